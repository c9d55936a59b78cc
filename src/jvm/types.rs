//! Verification types (JVMS 4.10.1.2).

use std::mem::discriminant;

use super::names::NameId;
use crate::program::Pc;

/// A class, an interface or an array.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Reference {
    /// A primitive type's name only in an array.
    pub base: NameId,
    pub dimensions: u8,
}

impl Reference {
    pub const OBJECT: Self = Self::class(NameId::OBJECT);

    pub const fn class(name: NameId) -> Self {
        Self { base: name, dimensions: 0 }
    }

    pub const fn array_of(base: NameId) -> Self {
        Self { base, dimensions: 1 }
    }

    pub fn is_array(self) -> bool {
        self.dimensions > 0
    }

    /// `None` unless this is an array of references.
    pub fn component(self) -> Option<Self> {
        let dimensions = self.dimensions.checked_sub(1)?;
        if dimensions == 0 && self.base.is_primitive() { None } else { Some(Self { dimensions, ..self }) }
    }
}

/// What one slot holds. `boolean`, `byte`, `char` and `short` are all [`Ty::Int`].
#[derive(Clone, Copy, Eq, Debug)]
pub enum Ty {
    /// Nothing that can be used. In a local, it also follows a `long` or `double`.
    Top,
    Int,
    Float,
    Long,
    Double,
    /// The second stack slot of a `long` or `double`.
    Upper,
    Null,
    Object(Reference),
    /// A constructor's `this`, until it has called another constructor.
    UninitializedThis,
    /// What the `new` at this step has made, until its constructor is called.
    Uninitialized(Pc),
    /// What a `jsr` to the subroutine at this step pushes.
    ReturnAddress(Pc),
}

/// The derived comparison jumps through a table.
impl PartialEq for Ty {
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        match (*self, *other) {
            (Self::Object(left), Self::Object(right)) => left == right,
            (Self::Uninitialized(left), Self::Uninitialized(right))
            | (Self::ReturnAddress(left), Self::ReturnAddress(right)) => left == right,
            _ => discriminant(self) == discriminant(other),
        }
    }
}

impl Ty {
    pub const OBJECT: Self = Self::Object(Reference::OBJECT);

    pub const fn class(name: NameId) -> Self {
        Self::Object(Reference::class(name))
    }

    pub fn is_wide(self) -> bool {
        matches!(self, Self::Long | Self::Double)
    }

    pub fn slots(self) -> usize {
        1 + usize::from(self.is_wide())
    }

    pub fn is_uninitialized(self) -> bool {
        matches!(self, Self::UninitializedThis | Self::Uninitialized(_))
    }

    /// Initialised or not.
    pub fn is_reference(self) -> bool {
        matches!(self, Self::Null | Self::Object(_)) || self.is_uninitialized()
    }

    pub fn is_primitive(self) -> bool {
        matches!(self, Self::Int | Self::Float | Self::Long | Self::Double)
    }
}
