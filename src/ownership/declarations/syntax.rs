//! The two notations in declarations: Java's generic signatures, and the owners written in annotations.

use super::super::terms::array_class;
use crate::limits;
use crate::program::{Symbol, Type};

/// A Java type with its type arguments. A wildcard with a bound counts as its bound.
#[derive(Clone, PartialEq, Debug)]
pub enum Generic {
    Primitive,
    Variable(Symbol),
    Wildcard,
    /// An array is the class of arrays, applied to its element.
    Class(Symbol, Vec<Generic>),
}

impl Generic {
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
    pub types: Vec<Generic>,
}

impl GenericSignature {
    /// A malformed signature counts as none. Signatures only suggest owners, which are then checked.
    pub fn parse(signature: Option<Symbol>) -> Self {
        signature.and_then(|text| Self::try_parse(text.as_str())).unwrap_or_default()
    }

    fn try_parse(mut text: &str) -> Option<Self> {
        let mut signature = Self::default();
        if eat(&mut text, '<') {
            while !eat(&mut text, '>') {
                signature.variables.push(Symbol::new(until(&mut text, &[':'])?));
                while eat(&mut text, ':') {
                    if !text.starts_with(':') {
                        generic(&mut text, 0)?;
                    }
                }
            }
        }
        while !text.is_empty() && !text.starts_with('^') {
            if !eat(&mut text, '(') && !eat(&mut text, ')') {
                signature.types.push(generic(&mut text, 0)?);
            }
        }
        Some(signature)
    }
}

fn eat(text: &mut &str, expected: char) -> bool {
    text.strip_prefix(expected).map(|rest| *text = rest).is_some()
}

fn until<'a>(text: &mut &'a str, ends: &[char]) -> Option<&'a str> {
    let (word, rest) = text.split_at(text.find(ends)?);
    *text = rest;
    Some(word)
}

fn generic(text: &mut &str, depth: usize) -> Option<Generic> {
    let first = text.chars().next().filter(|_| depth < limits::OWNER_DEPTH)?;
    eat(text, first);
    Some(match first {
        '*' => Generic::Wildcard,
        '+' | '-' => generic(text, depth + 1)?,
        '[' => Generic::Class(array_class(), vec![generic(text, depth + 1)?]),
        'T' => Generic::Variable(Symbol::new(until(text, &[';']).filter(|_| eat(text, ';'))?)),
        'L' => {
            let mut name = String::new();
            loop {
                name += &until(text, &['<', '.', ';'])?.replace('/', ".");
                let mut arguments = Vec::new();
                if eat(text, '<') {
                    while !eat(text, '>') {
                        arguments.push(generic(text, depth + 1)?);
                    }
                }
                if eat(text, ';') {
                    break Generic::Class(Symbol::new(&name), arguments);
                }
                name.push(eat(text, '.').then_some('$')?);
            }
        }
        _ => Generic::Primitive,
    })
}

/// An owner with the owners of its arguments: `this, T`, which may also be written `this<T>`.
#[derive(Clone, PartialEq, Debug)]
pub struct Written {
    pub name: String,
    pub arguments: Vec<Written>,
}

impl Written {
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

    fn list(text: &mut &str, depth: usize) -> Option<Vec<Self>> {
        let mut list = Vec::new();
        while list.is_empty() || eat(text, ',') {
            let name = until(text, &[',', '<', '>']).unwrap_or_else(|| std::mem::take(text)).trim().to_owned();
            let mut arguments = Vec::new();
            if depth < limits::OWNER_DEPTH && eat(text, '<') {
                arguments = Self::list(text, depth + 1).filter(|_| eat(text, '>'))?;
                *text = text.trim_start();
            }
            list.push(Some(Self { name, arguments }).filter(|written| !written.name.is_empty())?);
        }
        Some(list)
    }
}
