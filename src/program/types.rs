//! Types, each one machine word.

use std::fmt;
use std::num::NonZeroU64;

use super::{Symbol, names};

/// What is left of a type without its array dimensions.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Base {
    Void,
    Boolean,
    Byte,
    Char,
    Short,
    Int,
    Long,
    Float,
    Double,
    Null,
    Class(Symbol),
}

/// `byte`, `char` and `short` are only declared: a value of one is an `int` (see [`Type::on_stack`]).
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Type(NonZeroU64);

// From the top, a type's bits are its class if it has one, its dimensions and its kind.
const CLASS_SHIFT: u32 = 32;
const DIMENSIONS_SHIFT: u32 = 16;
const DIMENSIONS: u64 = (u16::MAX as u64) << DIMENSIONS_SHIFT;

#[derive(Clone, Copy)]
enum Kind {
    Void = 1,
    Boolean,
    Byte,
    Char,
    Short,
    Int,
    Long,
    Float,
    Double,
    Reference,
}

impl Type {
    pub const VOID: Self = Self::scalar(Kind::Void);
    pub const BOOLEAN: Self = Self::scalar(Kind::Boolean);
    pub const BYTE: Self = Self::scalar(Kind::Byte);
    pub const CHAR: Self = Self::scalar(Kind::Char);
    pub const SHORT: Self = Self::scalar(Kind::Short);
    pub const INT: Self = Self::scalar(Kind::Int);
    pub const LONG: Self = Self::scalar(Kind::Long);
    pub const FLOAT: Self = Self::scalar(Kind::Float);
    pub const DOUBLE: Self = Self::scalar(Kind::Double);
    pub const NULL: Self = Self::scalar(Kind::Reference);

    /// The types that have a keyword.
    pub const PRIMITIVES: [(&str, Self); 9] = [
        ("void", Self::VOID),
        ("boolean", Self::BOOLEAN),
        ("byte", Self::BYTE),
        ("char", Self::CHAR),
        ("short", Self::SHORT),
        ("int", Self::INT),
        ("long", Self::LONG),
        ("float", Self::FLOAT),
        ("double", Self::DOUBLE),
    ];

    const fn scalar(kind: Kind) -> Self {
        Self::from_bits(kind as u64)
    }

    const fn from_bits(bits: u64) -> Self {
        Self(NonZeroU64::new(bits).expect("no kind is 0"))
    }

    pub const fn class(name: Symbol) -> Self {
        Self::from_bits(((name.number() as u64) << CLASS_SHIFT) | Kind::Reference as u64)
    }

    pub fn object() -> Self {
        Self::class(names::object())
    }

    pub fn primitive(keyword: &str) -> Option<Self> {
        Self::PRIMITIVES.iter().find(|(name, _)| *name == keyword).map(|&(_, ty)| ty)
    }

    /// The primitive type that has this letter in the JVM's descriptors and signatures. `V` is not one.
    pub fn from_descriptor_letter(letter: u8) -> Option<Self> {
        match letter {
            b'Z' => Some(Self::BOOLEAN),
            b'B' => Some(Self::BYTE),
            b'C' => Some(Self::CHAR),
            b'S' => Some(Self::SHORT),
            b'I' => Some(Self::INT),
            b'J' => Some(Self::LONG),
            b'F' => Some(Self::FLOAT),
            b'D' => Some(Self::DOUBLE),
            _ => None,
        }
    }

    /// The array of this type. Readers check [`crate::limits::ARRAY_DIMENSIONS`], far below where this saturates.
    pub const fn array(self) -> Self {
        self.with_dimensions(self.dimensions().saturating_add(1))
    }

    pub const fn with_dimensions(self, dimensions: u16) -> Self {
        Self::from_bits((self.0.get() & !DIMENSIONS) | ((dimensions as u64) << DIMENSIONS_SHIFT))
    }

    pub const fn dimensions(self) -> u16 {
        (self.0.get() >> DIMENSIONS_SHIFT) as u16
    }

    pub fn base(self) -> Base {
        match self.with_dimensions(0) {
            Self::VOID => Base::Void,
            Self::BOOLEAN => Base::Boolean,
            Self::BYTE => Base::Byte,
            Self::CHAR => Base::Char,
            Self::SHORT => Base::Short,
            Self::INT => Base::Int,
            Self::LONG => Base::Long,
            Self::FLOAT => Base::Float,
            Self::DOUBLE => Base::Double,
            _ => self.base_class().map_or(Base::Null, Base::Class),
        }
    }

    /// The element type, if this is an array.
    pub fn element(self) -> Option<Self> {
        self.dimensions().checked_sub(1).map(|dimensions| self.with_dimensions(dimensions))
    }

    /// The class, if this is a class type.
    pub fn class_name(self) -> Option<Symbol> {
        self.base_class().filter(|_| !self.is_array())
    }

    /// The class in this type, under any array dimensions.
    pub fn base_class(self) -> Option<Symbol> {
        Symbol::from_number((self.0.get() >> CLASS_SHIFT) as u32)
    }

    pub fn is_array(self) -> bool {
        self.dimensions() > 0
    }

    /// True of null, classes and arrays.
    pub fn is_reference(self) -> bool {
        // `Reference` is the highest kind, and a class or a dimension sets a bit above the kind.
        self.0 >= Self::NULL.0
    }

    pub fn is_numeric(self) -> bool {
        !self.is_reference() && self != Self::VOID && self != Self::BOOLEAN
    }

    /// The type of a value that was declared with this type.
    pub fn on_stack(self) -> Self {
        match self {
            Self::BYTE | Self::CHAR | Self::SHORT => Self::INT,
            _ => self,
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let scalar = self.with_dimensions(0);
        let keyword = Self::PRIMITIVES.iter().find(|(_, ty)| *ty == scalar).map_or("null", |(name, _)| name);
        f.write_str(self.base_class().map_or(keyword, Symbol::as_str))?;
        for _ in 0..self.dimensions() {
            f.write_str("[]")?;
        }
        Ok(())
    }
}

impl fmt::Debug for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
