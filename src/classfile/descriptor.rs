//! The JVM's spellings of text, class names, types and method types.

use std::borrow::Cow;
use std::rc::Rc;
use std::sync::Arc;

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

pub fn text(bytes: &[u8]) -> Option<Cow<'_, str>> {
    str::from_utf8(bytes).ok().map(Cow::from).or_else(|| Some(String::from_utf16(&utf16(bytes)?).ok()?.into()))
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
        let text = text(bytes).filter(|text| !text.is_empty() && !text.contains(['.', ';', '[']))?;
        let name = Symbol::new(&text.replace('/', "."));
        self.classes.insert(bytes.into(), name);
        Some(name)
    }

    /// From a class's name, or an array's descriptor.
    pub fn class_or_array(&mut self, bytes: &[u8]) -> Option<Type> {
        if bytes.starts_with(b"[") { self.field_type(bytes) } else { self.class_name(bytes).map(Type::class) }
    }

    pub fn field_type(&mut self, mut bytes: &[u8]) -> Option<Type> {
        self.next_type(&mut bytes).filter(|_| bytes.is_empty())
    }

    pub fn result_type(&mut self, bytes: &[u8]) -> Option<Type> {
        if bytes == b"V" { Some(Type::VOID) } else { self.field_type(bytes) }
    }

    fn next_type(&mut self, bytes: &mut &[u8]) -> Option<Type> {
        let dimensions = bytes.iter().take_while(|&&byte| byte == b'[').count();
        let (letter, rest) = bytes[dimensions..].split_first().filter(|_| dimensions <= limits::ARRAY_DIMENSIONS)?;
        *bytes = rest;
        let base = match letter {
            b'Z' => Type::BOOLEAN,
            b'B' => Type::BYTE,
            b'C' => Type::CHAR,
            b'S' => Type::SHORT,
            b'I' => Type::INT,
            b'J' => Type::LONG,
            b'F' => Type::FLOAT,
            b'D' => Type::DOUBLE,
            b'L' => {
                let length = rest.iter().position(|&byte| byte == b';')?;
                *bytes = &rest[length + 1..];
                Type::class(self.class_name(&rest[..length])?)
            }
            _ => return None,
        };
        Some(base.with_dimensions(dimensions as u16))
    }

    pub fn method_type(&mut self, bytes: &[u8]) -> Option<Rc<MethodType>> {
        if let Some(known) = self.methods.get(bytes) {
            return Some(known.clone());
        }
        let mut rest = bytes.strip_prefix(b"(")?;
        let mut parameters = Vec::new();
        while !rest.starts_with(b")") && parameters.len() < limits::PARAMETERS {
            parameters.push(self.next_type(&mut rest)?);
        }
        let result = self.result_type(rest.strip_prefix(b")")?)?;
        let suffix = parameter_list(&parameters).into();
        let parsed = Rc::new(MethodType { parameters: parameters.into(), result, suffix });
        self.methods.insert(bytes.into(), parsed.clone());
        Some(parsed)
    }

    pub fn method_ref(&mut self, owner: Type, name: Symbol, ty: &MethodType) -> Arc<MethodRef> {
        let fresh = || Arc::new(MethodRef { owner, name, parameters: ty.parameters.clone(), result: ty.result });
        self.references.entry((owner, name, std::ptr::from_ref(ty).addr())).or_insert_with(fresh).clone()
    }

    pub fn selector(&mut self, name: &str, ty: &MethodType) -> Symbol {
        self.scratch.clear();
        self.scratch.extend([name, &ty.suffix]);
        Symbol::new(&self.scratch)
    }
}
