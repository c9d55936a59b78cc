//! The two notations in declarations: Java's generic signatures, and the owners written in annotations.

use crate::limits;
use crate::ownership::types::array_class;
use crate::program::{Symbol, Type};

/// A Java type with its type arguments. A wildcard with a bound counts as its bound.
#[derive(Clone, PartialEq, Debug)]
pub enum GenericType {
    Primitive,
    Variable(Symbol),
    Wildcard,
    /// An array is the class of arrays, applied to its element.
    Class(Symbol, Vec<GenericType>),
}

impl GenericType {
    /// What a signature states, unless it is absent or takes a primitive type for a reference or the reverse.
    pub fn stated_or_erased(stated: Option<Self>, erased: Type) -> Self {
        match stated {
            Some(stated) if (stated != Self::Primitive) == erased.is_reference() => stated,
            _ => Self::erased(erased),
        }
    }

    pub fn erased(ty: Type) -> Self {
        match ty.element() {
            Some(element) => Self::Class(array_class(), vec![Self::erased(element)]),
            None => ty.class_name().map_or(Self::Primitive, |class| Self::Class(class, Vec::new())),
        }
    }
}

/// A signature in the JVM's notation: its type parameters, and then its types in order.
#[derive(Default)]
pub struct GenericSignature {
    pub variables: Vec<Symbol>,
    /// A class's supertypes, a field's type, or a method's parameters and result.
    pub types: Vec<GenericType>,
}

impl GenericSignature {
    /// A malformed signature counts as none. Signatures only suggest owners, which are then checked.
    pub fn parse(signature: Option<Symbol>) -> Self {
        signature.and_then(|text| Self::try_parse(text.as_str())).unwrap_or_default()
    }

    /// The type arguments with which a class's signature names one of its supertypes.
    pub fn arguments_of(&self, supertype: Symbol) -> &[GenericType] {
        let arguments = self.types.iter().find_map(|ty| match ty {
            GenericType::Class(class, arguments) if *class == supertype => Some(arguments.as_slice()),
            _ => None,
        });
        arguments.unwrap_or_default()
    }

    fn try_parse(mut text: &str) -> Option<Self> {
        let mut signature = Self::default();
        if eat(&mut text, '<') {
            while !eat(&mut text, '>') {
                signature.variables.push(Symbol::new(until(&mut text, &[':'])?));
                // The bounds are skipped. The first is empty if the others are interfaces.
                while eat(&mut text, ':') {
                    if !text.starts_with(':') {
                        generic_type(&mut text, 0)?;
                    }
                }
            }
        }
        // After `^` come the exceptions that a method throws.
        while !text.is_empty() && !text.starts_with('^') {
            if !eat(&mut text, '(') && !eat(&mut text, ')') {
                signature.types.push(generic_type(&mut text, 0)?);
            }
        }
        Some(signature)
    }
}

/// Takes the character off the text, if it comes next.
fn eat(text: &mut &str, expected: char) -> bool {
    let Some(rest) = text.strip_prefix(expected) else { return false };
    *text = rest;
    true
}

fn expect(text: &mut &str, expected: char) -> Option<()> {
    eat(text, expected).then_some(())
}

/// Takes all that comes before the first of these characters.
fn until<'a>(text: &mut &'a str, ends: &[char]) -> Option<&'a str> {
    let (word, rest) = text.split_at(text.find(ends)?);
    *text = rest;
    Some(word)
}

fn generic_type(text: &mut &str, depth: usize) -> Option<GenericType> {
    if depth >= limits::OWNER_DEPTH {
        return None;
    }
    let first = text.chars().next()?;
    expect(text, first)?;
    match first {
        '*' => Some(GenericType::Wildcard),
        '+' | '-' => generic_type(text, depth + 1),
        '[' => Some(GenericType::Class(array_class(), vec![generic_type(text, depth + 1)?])),
        'T' => {
            let name = until(text, &[';'])?;
            expect(text, ';')?;
            Some(GenericType::Variable(Symbol::new(name)))
        }
        'L' => class_type(text, depth),
        _ => Some(GenericType::Primitive),
    }
}

/// `p/Outer<..>.Inner<..>;`, of which only the last arguments are kept.
fn class_type(text: &mut &str, depth: usize) -> Option<GenericType> {
    let mut name = String::new();
    loop {
        name += &until(text, &['<', '.', ';'])?.replace('/', ".");
        let mut arguments = Vec::new();
        if eat(text, '<') {
            while !eat(text, '>') {
                arguments.push(generic_type(text, depth + 1)?);
            }
        }
        if eat(text, ';') {
            return Some(GenericType::Class(Symbol::new(&name), arguments));
        }
        expect(text, '.')?;
        name.push('$');
    }
}

/// An owner with the owners of its arguments: `this, T`, which may also be written `this<T>`.
#[derive(Clone, PartialEq, Debug)]
pub struct WrittenOwner {
    pub name: String,
    pub arguments: Vec<WrittenOwner>,
}

impl WrittenOwner {
    pub fn parse(text: &str) -> Result<Self, String> {
        let mut rest = text;
        match Self::list(&mut rest, 0).as_deref() {
            Some([only]) if rest.is_empty() => Ok(only.clone()),
            Some([first, others @ ..]) if rest.is_empty() && first.arguments.is_empty() => {
                Ok(Self { name: first.name.clone(), arguments: others.to_vec() })
            }
            _ => Err(format!("expected owners such as `this, world:level`, found `{text}`")),
        }
    }

    /// Whether it is `_`, which leaves the owner to the defaults.
    pub fn is_skipped(&self) -> bool {
        self.name == "_"
    }

    fn list(text: &mut &str, depth: usize) -> Option<Vec<Self>> {
        let mut list = Vec::new();
        while list.is_empty() || eat(text, ',') {
            let name = until(text, &[',', '<', '>']).unwrap_or_else(|| std::mem::take(text)).trim().to_owned();
            if name.is_empty() {
                return None;
            }
            let mut arguments = Vec::new();
            if depth < limits::OWNER_DEPTH && eat(text, '<') {
                arguments = Self::list(text, depth + 1)?;
                expect(text, '>')?;
                *text = text.trim_start();
            }
            list.push(Self { name, arguments });
        }
        Some(list)
    }
}
