//! One thread's numbers for class names, and the types that descriptors stand for.
//!
//! Names are borrowed from the class files, and no lock is taken. Descriptors have passed the format check.

use rustc_hash::FxHashMap;

use super::fault::shown_class;
use super::types::{Reference, Ty};
use crate::classfile::binary_name;
use crate::program::{Symbol, Type};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub struct NameId(u32);

/// The letters of the primitive types, which have the first numbers.
const PRIMITIVES: &[u8; 8] = b"ZBCSIJFD";
/// The classes that have the next numbers.
const WELL_KNOWN: [&str; 8] = [
    "java/lang/Object",
    "java/lang/String",
    "java/lang/Class",
    "java/lang/Throwable",
    "java/lang/Cloneable",
    "java/io/Serializable",
    "java/lang/invoke/MethodType",
    "java/lang/invoke/MethodHandle",
];

impl NameId {
    pub const BOOLEAN: Self = Self(0);
    pub const BYTE: Self = Self(1);
    pub const CHAR: Self = Self(2);
    pub const SHORT: Self = Self(3);
    pub const INT: Self = Self(4);
    pub const LONG: Self = Self(5);
    pub const FLOAT: Self = Self(6);
    pub const DOUBLE: Self = Self(7);
    pub const OBJECT: Self = Self(8);
    pub const STRING: Self = Self(9);
    pub const CLASS: Self = Self(10);
    pub const THROWABLE: Self = Self(11);
    pub const CLONEABLE: Self = Self(12);
    pub const SERIALIZABLE: Self = Self(13);
    pub const METHOD_TYPE: Self = Self(14);
    pub const METHOD_HANDLE: Self = Self(15);

    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub fn is_primitive(self) -> bool {
        self < Self::OBJECT
    }

    /// The type that a value has on the stack, if this is the whole of its declared type.
    pub const fn on_stack(self) -> Ty {
        match self {
            Self::BOOLEAN | Self::BYTE | Self::CHAR | Self::SHORT | Self::INT => Ty::Int,
            Self::LONG => Ty::Long,
            Self::FLOAT => Ty::Float,
            Self::DOUBLE => Ty::Double,
            _ => Ty::class(self),
        }
    }
}

/// The types of a method's descriptor. A field's has only a result.
#[derive(Clone, Copy)]
pub struct Signature {
    first_parameter: u32,
    parameter_count: u32,
    /// `None` for `void`.
    pub result: Option<Ty>,
}

pub struct Names<'h> {
    ids: FxHashMap<&'h [u8], NameId>,
    texts: Vec<&'h [u8]>,
    signatures: FxHashMap<&'h [u8], Signature>,
    /// Those of all signatures, one after the other.
    parameters: Vec<Ty>,
}

impl<'h> Names<'h> {
    pub fn new() -> Self {
        let texts = PRIMITIVES.chunks(1).collect();
        let mut names =
            Self { ids: FxHashMap::default(), texts, signatures: FxHashMap::default(), parameters: Vec::new() };
        for name in WELL_KNOWN {
            names.intern(name.as_bytes());
        }
        names
    }

    pub fn intern(&mut self, name: &'h [u8]) -> NameId {
        *self.ids.entry(name).or_insert_with(|| {
            self.texts.push(name);
            NameId(self.texts.len() as u32 - 1)
        })
    }

    pub fn text(&self, name: NameId) -> &'h [u8] {
        self.texts[name.index()]
    }

    /// From a class's name, or an array's descriptor.
    pub fn reference(&mut self, name: &'h [u8]) -> Reference {
        if name.starts_with(b"[") { self.next_type(&mut &*name) } else { Reference::class(self.intern(name)) }
    }

    pub fn field_type(&mut self, descriptor: &'h [u8]) -> Ty {
        self.next_value(&mut &*descriptor)
    }

    pub fn field_signature(&mut self, descriptor: &'h [u8]) -> Signature {
        Signature { first_parameter: 0, parameter_count: 0, result: Some(self.field_type(descriptor)) }
    }

    pub fn method_signature(&mut self, descriptor: &'h [u8]) -> Signature {
        if let Some(&known) = self.signatures.get(descriptor) {
            return known;
        }
        let first = self.parameters.len();
        let mut rest = &descriptor[1..];
        while rest[0] != b')' {
            let parameter = self.next_value(&mut rest);
            self.parameters.push(parameter);
        }
        let result = if rest == b")V" { None } else { Some(self.field_type(&rest[1..])) };
        let parameter_count = (self.parameters.len() - first) as u32;
        let signature = Signature { first_parameter: first as u32, parameter_count, result };
        self.signatures.insert(descriptor, signature);
        signature
    }

    pub fn parameters(&self, signature: Signature) -> &[Ty] {
        &self.parameters[signature.first_parameter as usize..][..signature.parameter_count as usize]
    }

    fn next_value(&mut self, rest: &mut &'h [u8]) -> Ty {
        let ty = self.next_type(rest);
        if ty.is_array() { Ty::Object(ty) } else { ty.base.on_stack() }
    }

    /// A primitive type comes out as its name.
    fn next_type(&mut self, rest: &mut &'h [u8]) -> Reference {
        let dimensions = rest.iter().take_while(|&&byte| byte == b'[').count();
        let letter = rest[dimensions];
        *rest = &rest[dimensions + 1..];
        let base = match PRIMITIVES.iter().position(|&primitive| primitive == letter) {
            Some(primitive) => NameId(primitive as u32),
            None => {
                let length = rest.iter().position(|&byte| byte == b';').expect("the descriptor is well-formed");
                let name = &rest[..length];
                *rest = &rest[length + 1..];
                self.intern(name)
            }
        };
        Reference { base, dimensions: dimensions as u8 }
    }

    pub fn symbol(&self, class: NameId) -> Symbol {
        binary_name(self.text(class))
    }

    /// The type as the rest of jtvm knows it.
    pub fn model_type(&self, ty: Reference) -> Type {
        let primitive = PRIMITIVES.get(ty.base.index()).and_then(|&letter| Type::from_descriptor_letter(letter));
        primitive.unwrap_or_else(|| Type::class(self.symbol(ty.base))).with_dimensions(ty.dimensions.into())
    }

    /// As `java.lang.String[]`.
    pub fn show(&self, ty: Reference) -> String {
        if ty.base.is_primitive() {
            return self.model_type(ty).to_string();
        }
        shown_class(self.text(ty.base)) + &"[]".repeat(ty.dimensions.into())
    }
}
