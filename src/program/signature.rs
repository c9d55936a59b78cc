//! The grammar of the JVM's generic signatures (JVMS 4.7.9.1).
//!
//! `<T:Ljava/lang/Object;>(Ljava/util/List<+TT;>;)TT;` is the signature of `<T> T first(List<? extends T> list)`.
//! Nothing checks a signature when its class is loaded, so a malformed one is no error: parsing it gives `None`.

use nom::bytes::complete::take_till1;
use nom::character::complete::{anychar, char};
use nom::combinator::{all_consuming, fail, opt};
use nom::multi::{many_till, many0, separated_list1};
use nom::sequence::{preceded, terminated};
use nom::{IResult, Parser};

use super::Type;
use crate::limits;

/// Each type argument, wildcard bound and array element lies one level deeper.
const MAX_DEPTH: usize = limits::TYPE_DEPTH + limits::ARRAY_DIMENSIONS;

#[derive(PartialEq, Debug)]
pub enum TypeSignature<'t> {
    /// A primitive type, or `void`.
    Primitive(Type),
    Variable(&'t str),
    Array(Box<Self>),
    Class {
        /// The binary name, as `java.util.Map$Entry`.
        name: String,
        /// Those of the enclosing classes come first.
        arguments: Vec<Self>,
    },
    /// `?`
    Unbounded,
    /// `? extends T`
    Extends(Box<Self>),
    /// `? super T`
    Super(Box<Self>),
}

#[derive(PartialEq, Debug)]
pub struct TypeParameter<'t> {
    pub name: &'t str,
    pub bounds: Vec<TypeSignature<'t>>,
}

#[derive(PartialEq, Debug)]
pub struct ClassSignature<'t> {
    pub type_parameters: Vec<TypeParameter<'t>>,
    pub superclass: TypeSignature<'t>,
    pub interfaces: Vec<TypeSignature<'t>>,
}

#[derive(PartialEq, Debug)]
pub struct MethodSignature<'t> {
    pub type_parameters: Vec<TypeParameter<'t>>,
    pub parameters: Vec<TypeSignature<'t>>,
    pub result: TypeSignature<'t>,
    /// May be empty even if the method declares exceptions, as long as none of them is a type variable.
    pub throws: Vec<TypeSignature<'t>>,
}

impl<'t> TypeSignature<'t> {
    /// The signature of a field.
    pub fn parse(text: &'t str) -> Option<Self> {
        parse_whole(outer_type, text)
    }
}

impl<'t> TypeParameter<'t> {
    /// Those that a class's or a method's signature begins with. The rest is not looked at.
    pub fn parse_leading(text: &'t str) -> Option<Vec<Self>> {
        let (_, parameters) = type_parameters(text).ok()?;
        Some(parameters)
    }
}

impl<'t> ClassSignature<'t> {
    pub fn parse(text: &'t str) -> Option<Self> {
        let grammar = (type_parameters, outer_type, many0(outer_type));
        let (type_parameters, superclass, interfaces) = parse_whole(grammar, text)?;
        Some(Self { type_parameters, superclass, interfaces })
    }
}

impl<'t> MethodSignature<'t> {
    pub fn parse(text: &'t str) -> Option<Self> {
        let parameters = enclosed('(', outer_type, ')');
        let throws = many0(preceded(char('^'), outer_type));
        let grammar = (type_parameters, parameters, outer_type, throws);
        let (type_parameters, parameters, result, throws) = parse_whole(grammar, text)?;
        Some(Self { type_parameters, parameters, result, throws })
    }
}

type Parsed<'t, T> = IResult<&'t str, T, ()>;

fn parse_whole<'t, T>(grammar: impl Parser<&'t str, Output = T, Error = ()>, text: &'t str) -> Option<T> {
    let (_, parsed) = all_consuming(grammar).parse(text).ok()?;
    Some(parsed)
}

/// Any number of items between two brackets.
fn enclosed<'t, T>(
    open: char,
    item: impl Parser<&'t str, Output = T, Error = ()>,
    close: char,
) -> impl Parser<&'t str, Output = Vec<T>, Error = ()> {
    preceded(char(open), many_till(item, char(close))).map(|(items, _close)| items)
}

fn identifier(input: &str) -> Parsed<'_, &str> {
    take_till1(|character| matches!(character, ':' | ';' | '<' | '.')).parse(input)
}

/// `<K:Ljava/lang/Object;V::Ljava/lang/Runnable;>`, or nothing. A second colon stands for an absent class bound.
fn type_parameters(input: &str) -> Parsed<'_, Vec<TypeParameter<'_>>> {
    let bound = preceded((char(':'), opt(char(':'))), outer_type);
    let parameter = (identifier, many0(bound)).map(|(name, bounds)| TypeParameter { name, bounds });
    opt(enclosed('<', parameter, '>')).map(Option::unwrap_or_default).parse(input)
}

fn outer_type(input: &str) -> Parsed<'_, TypeSignature<'_>> {
    nested_type(input, 0)
}

fn nested_type<'t>(input: &'t str, depth: usize) -> Parsed<'t, TypeSignature<'t>> {
    if depth > MAX_DEPTH {
        return fail().parse(input);
    }
    let inner = (|input| nested_type(input, depth + 1)).map(Box::new);
    let (rest, letter) = anychar(input)?;
    match letter {
        'L' => terminated(|input| class_type(input, depth), char(';')).parse(rest),
        'T' => terminated(identifier, char(';')).map(TypeSignature::Variable).parse(rest),
        '[' => inner.map(TypeSignature::Array).parse(rest),
        '+' => inner.map(TypeSignature::Extends).parse(rest),
        '-' => inner.map(TypeSignature::Super).parse(rest),
        '*' => Ok((rest, TypeSignature::Unbounded)),
        'V' => Ok((rest, TypeSignature::Primitive(Type::VOID))),
        _ => primitive_type(input),
    }
}

fn primitive_type(input: &str) -> Parsed<'_, TypeSignature<'_>> {
    let letter = anychar.map_res(u8::try_from);
    letter.map_opt(Type::from_descriptor_letter).map(TypeSignature::Primitive).parse(input)
}

/// `pkg/Outer<TT;>.Inner<TU;>`.
fn class_type<'t>(input: &'t str, depth: usize) -> Parsed<'t, TypeSignature<'t>> {
    let type_arguments = enclosed('<', |input| nested_type(input, depth + 1), '>');
    let (rest, segments) = separated_list1(char('.'), (identifier, opt(type_arguments))).parse(input)?;

    let mut name = String::new();
    let mut arguments = Vec::new();
    for (segment, segment_arguments) in segments {
        if !name.is_empty() {
            name.push('$');
        }
        name += &segment.replace('/', ".");
        arguments.extend(segment_arguments.unwrap_or_default());
    }
    Ok((rest, TypeSignature::Class { name, arguments }))
}

#[cfg(test)]
mod tests {
    use super::TypeSignature::{Array, Class, Extends, Primitive, Unbounded, Variable};
    use super::{ClassSignature, MethodSignature, Type, TypeParameter, TypeSignature};

    fn class<'t>(name: &str, arguments: Vec<TypeSignature<'t>>) -> TypeSignature<'t> {
        Class { name: name.into(), arguments }
    }

    #[test]
    fn every_part_of_a_method_is_read() {
        let expected = MethodSignature {
            type_parameters: vec![
                TypeParameter { name: "T", bounds: vec![class("a.I", vec![]), class("J", vec![])] },
                TypeParameter { name: "L", bounds: vec![Variable("T")] },
            ],
            parameters: vec![
                Array(Box::new(Primitive(Type::INT))),
                class("a.Outer$Inner", vec![Extends(Box::new(Variable("T"))), Unbounded]),
            ],
            result: Primitive(Type::VOID),
            throws: vec![Variable("L")],
        };
        assert_eq!(MethodSignature::parse("<T::La/I;:LJ;L:TT;>([ILa/Outer<+TT;>.Inner<*>;)V^TL;"), Some(expected));
    }

    #[test]
    fn no_truncation_is_a_signature() {
        let text = "<T:LA;>LB<[TT;>;";
        assert!(ClassSignature::parse(text).is_some());
        for length in 0..text.len() {
            assert_eq!(ClassSignature::parse(&text[..length]), None, "{length}");
        }
    }

    #[test]
    fn nesting_is_limited() {
        let nested = |depth| format!("{}I{}", "LA<".repeat(depth), ">;".repeat(depth));
        assert!(TypeSignature::parse(&nested(super::MAX_DEPTH)).is_some());
        assert_eq!(TypeSignature::parse(&nested(100_000)), None);
        assert_eq!(TypeSignature::parse(&"[".repeat(100_000)), None);
    }
}
