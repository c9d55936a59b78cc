//! The JVM's spellings of text, class names, types and method types.

use std::borrow::Cow;
use std::rc::Rc;
use std::sync::Arc;

use nom::branch::alt;
use nom::bytes::complete::{tag, take_till, take_while_m_n};
use nom::combinator::{all_consuming, value};
use nom::multi::many_m_n;
use nom::number::complete::u8 as any_byte;
use nom::sequence::delimited;
use nom::{IResult, Parser};
use rustc_hash::FxHashMap;

use crate::limits;
use crate::program::{MethodRef, Symbol, Type, Utf16, parameter_list};

/// Decodes the JVM's "modified UTF-8", which spells each UTF-16 unit on its own.
pub fn utf16(mut bytes: &[u8]) -> Option<Utf16> {
    if bytes.is_ascii() {
        return Some(bytes.iter().map(|&byte| u16::from(byte)).collect());
    }
    let mut units = Vec::with_capacity(bytes.len());
    let bits = |byte: u8, mask: u8| u16::from(byte & mask);
    loop {
        let (unit, length) = match *bytes {
            [] => return Some(units.into()),
            [a @ 0x01..=0x7f, ..] => (a.into(), 1),
            [a @ 0xc0..=0xdf, b @ 0x80..=0xbf, ..] => (bits(a, 0x1f) << 6 | bits(b, 0x3f), 2),
            [a @ 0xe0..=0xef, b @ 0x80..=0xbf, c @ 0x80..=0xbf, ..] => {
                (bits(a, 0x0f) << 12 | bits(b, 0x3f) << 6 | bits(c, 0x3f), 3)
            }
            _ => return None,
        };
        units.push(unit);
        bytes = &bytes[length..];
    }
}

/// A name as text. Half of a surrogate pair, which is legal in a name, is written as its escape.
pub fn text(bytes: &[u8]) -> Cow<'_, str> {
    if let Ok(text) = str::from_utf8(bytes) {
        return text.into();
    }
    let Some(units) = utf16(bytes) else { return String::from_utf8_lossy(bytes) };
    let mut text = String::new();
    for decoded in char::decode_utf16(units.iter().copied()) {
        match decoded {
            Ok(character) => text.push(character),
            Err(lone) => text += &format!("\\u{:04x}", lone.unpaired_surrogate()),
        }
    }
    text.into()
}

/// From `java/lang/Object` to `java.lang.Object`.
pub fn binary_name(internal: &[u8]) -> Symbol {
    Symbol::new(&text(internal).replace('/', "."))
}

/// A descriptor is either well-formed or not, and the caller knows where it stands.
type Parsed<'b, T> = IResult<&'b [u8], T, ()>;

/// A type whose class, if it has one, is still the bytes of its name.
#[derive(Clone, Copy)]
enum RawType<'b> {
    Primitive(Type),
    Class { name: &'b [u8], dimensions: u16 },
}

/// `I`, `[[D` or `Ljava/lang/String;` (JVMS 4.3.2).
fn field_descriptor(input: &[u8]) -> Parsed<'_, RawType<'_>> {
    let (input, brackets) = take_while_m_n(0, limits::ARRAY_DIMENSIONS, |byte| byte == b'[').parse(input)?;
    let dimensions = brackets.len() as u16;
    let primitive = any_byte.map_opt(Type::from_descriptor_letter);
    let class_name = delimited(tag("L"), take_till(|byte| byte == b';'), tag(";"));
    alt((
        primitive.map(|ty| RawType::Primitive(ty.with_dimensions(dimensions))),
        class_name.map(|name| RawType::Class { name, dimensions }),
    ))
    .parse(input)
}

fn return_descriptor(input: &[u8]) -> Parsed<'_, RawType<'_>> {
    let void = value(RawType::Primitive(Type::VOID), tag("V"));
    alt((void, field_descriptor)).parse(input)
}

/// `(I[J)V` (JVMS 4.3.3). Gives the parameters and the result.
fn method_descriptor(input: &[u8]) -> Parsed<'_, (Vec<RawType<'_>>, RawType<'_>)> {
    let parameters = delimited(tag("("), many_m_n(0, limits::PARAMETERS, field_descriptor), tag(")"));
    (parameters, return_descriptor).parse(input)
}

pub struct MethodType {
    pub parameters: Box<[Type]>,
    pub result: Type,
    /// What a selector has after the method's name.
    suffix: Box<str>,
}

/// The descriptors that one thread has parsed. The classes of a library repeat each other's.
#[derive(Default)]
pub struct Descriptors {
    classes: FxHashMap<Box<[u8]>, Symbol>,
    methods: FxHashMap<Box<[u8]>, Rc<MethodType>>,
    /// By owner, selector and the address of one of `methods`.
    references: FxHashMap<(Type, Symbol, usize), Arc<MethodRef>>,
    scratch: String,
}

impl Descriptors {
    /// From `java/lang/Object`.
    fn class_name(&mut self, bytes: &[u8]) -> Option<Symbol> {
        if let Some(&name) = self.classes.get(bytes) {
            return Some(name);
        }
        if bytes.is_empty() || bytes.iter().any(|byte| b".;[".contains(byte)) {
            return None;
        }
        let name = binary_name(bytes);
        self.classes.insert(bytes.into(), name);
        Some(name)
    }

    /// From a class's name, or an array's descriptor.
    pub fn class_or_array(&mut self, bytes: &[u8]) -> Option<Type> {
        if bytes.starts_with(b"[") { self.field_type(bytes) } else { self.class_name(bytes).map(Type::class) }
    }

    pub fn field_type(&mut self, bytes: &[u8]) -> Option<Type> {
        let (_, ty) = all_consuming(field_descriptor).parse(bytes).ok()?;
        self.intern(ty)
    }

    pub fn result_type(&mut self, bytes: &[u8]) -> Option<Type> {
        let (_, ty) = all_consuming(return_descriptor).parse(bytes).ok()?;
        self.intern(ty)
    }

    pub fn method_type(&mut self, bytes: &[u8]) -> Option<Rc<MethodType>> {
        if let Some(known) = self.methods.get(bytes) {
            return Some(known.clone());
        }
        let (_, (parameters, result)) = all_consuming(method_descriptor).parse(bytes).ok()?;
        let parameters: Box<[Type]> = parameters.into_iter().map(|ty| self.intern(ty)).collect::<Option<_>>()?;
        let result = self.intern(result)?;
        let suffix = parameter_list(&parameters).into();
        let parsed = Rc::new(MethodType { parameters, result, suffix });
        self.methods.insert(bytes.into(), parsed.clone());
        Some(parsed)
    }

    fn intern(&mut self, ty: RawType) -> Option<Type> {
        match ty {
            RawType::Primitive(ty) => Some(ty),
            RawType::Class { name, dimensions } => {
                let class = self.class_name(name)?;
                Some(Type::class(class).with_dimensions(dimensions))
            }
        }
    }

    pub fn method_ref(&mut self, owner: Type, name: Symbol, ty: &MethodType) -> Arc<MethodRef> {
        let fresh = || Arc::new(MethodRef { owner, name, parameters: ty.parameters.clone(), result: ty.result });
        let key = (owner, name, std::ptr::from_ref(ty).addr());
        self.references.entry(key).or_insert_with(fresh).clone()
    }

    pub fn selector(&mut self, name: &str, ty: &MethodType) -> Symbol {
        self.scratch.clear();
        self.scratch.extend([name, &ty.suffix]);
        Symbol::new(&self.scratch)
    }
}
