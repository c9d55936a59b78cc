//! Fields and elements by an object and an offset, as `Unsafe` and `VarHandle` name them.
//!
//! An offset is never used to reach memory. It is looked up in the object's layout, and the field or element that is
//! found there is accessed as an instruction would, with its own type.

use super::Machine;
use super::memory::Location;
use crate::engine::action::AccessMode;
use crate::engine::linker::{FieldId, FieldPlace};
use crate::engine::{NullUse, Stop, VmException};
use crate::heap::{ARRAY_ELEMENTS, ClassId, Offset, Ref, Storage};
use crate::program::{Type, names, operators};

/// A static field's offset is this plus its place among its class's fields, and its object is the `Class`.
const STATICS: u64 = 1 << 40;

/// What a caller expects to find at an address.
#[derive(Clone, Copy)]
pub enum Width {
    Reference,
    Bytes(usize),
}

#[derive(Clone, Copy)]
pub struct Address {
    pub base: Ref,
    pub offset: u64,
    pub width: Width,
    /// `None` for what the variable is declared as.
    pub mode: Option<AccessMode>,
}

#[derive(Clone, Copy)]
enum Addressed {
    Field(FieldId),
    Element(usize),
}

impl Machine<'_> {
    pub fn field_offset(&self, class: ClassId, index: usize) -> Option<u64> {
        match self.linker[self.linker.own_fields(class).nth(index)?].place {
            FieldPlace::Instance(offset) => Some(offset.0),
            FieldPlace::Static(_) => Some(STATICS + index as u64),
        }
    }

    pub fn load_at(&mut self, address: Address) -> Result<u64, Stop> {
        let (addressed, target) = self.locate(address)?;
        if let Addressed::Field(field) = addressed
            && let Some(constant) = self.linker[field].constant()
        {
            return Ok(self.constant(constant)?);
        }
        self.in_mode(target, address.mode, Self::read)
    }

    pub fn store_at(&mut self, address: Address, value: u64) -> Result<(), Stop> {
        let (_, target) = self.locate(address)?;
        let value = self.fitted(value, target.ty)?;
        self.in_mode(target, address.mode, |machine, target| machine.write(target, value))
    }

    pub fn swap_at(&mut self, address: Address, expected: u64, value: u64) -> Result<bool, Stop> {
        let (_, mut target) = self.locate(address)?;
        let expected = if target.ty.is_reference() { expected } else { self.fitted(expected, target.ty)? };
        let value = self.fitted(value, target.ty)?;
        // Even in the plain mode it is one step.
        self.make_volatile(&mut target);
        self.in_mode(target, address.mode, |machine, target| machine.swap(target, expected, value))
    }

    fn in_mode<T>(
        &mut self,
        mut target: Location,
        mode: Option<AccessMode>,
        access: impl FnOnce(&mut Self, Location) -> Result<T, Stop>,
    ) -> Result<T, Stop> {
        if mode.is_some_and(|mode| mode != AccessMode::Plain) {
            self.make_volatile(&mut target);
        }
        if !self.is_recording() || !target.volatile {
            return access(self, target);
        }
        self.context().next_mode = mode.unwrap_or_default();
        let result = access(self, target);
        self.context().next_mode = AccessMode::default();
        result
    }

    fn make_volatile(&mut self, target: &mut Location) {
        if !target.volatile && self.is_recording() {
            self.note_mixed_modes(target.variable);
        }
        target.volatile = true;
    }

    /// The value as a variable of this type holds it.
    fn fitted(&mut self, value: u64, ty: Type) -> Result<u64, VmException> {
        Ok(match ty {
            Type::LONG | Type::DOUBLE => value,
            Type::BOOLEAN => u64::from(value as u8 != 0),
            Type::FLOAT => u64::from(value as u32),
            _ if ty.is_reference() => {
                if !Ref::from_bits(value).is_null() {
                    let class = self.linker.class(ty)?;
                    self.check_cast(Ref::from_bits(value), class)?;
                }
                value
            }
            _ => operators::convert(Type::INT, ty, operators::from_int(value as i32)),
        })
    }

    fn locate(&mut self, address: Address) -> Result<(Addressed, Location), VmException> {
        let Address { base, offset, width, .. } = address;
        if base.is_null() {
            return Err(VmException::new("NullPointerException", "jtvm has no memory outside the heap"));
        }
        let located = match self.addressed(base, offset) {
            Some(Addressed::Element(index)) => Some((Addressed::Element(index), self.element(base, index))),
            Some(Addressed::Field(field)) => {
                let handle = self.linker[field].handle;
                let object = if handle.is_static() { Ref::NULL } else { base };
                Some((Addressed::Field(field), self.field_target(object, field, NullUse::Read(handle.name))?))
            }
            None => None,
        };
        located.filter(|(_, target)| width.fits(target.ty)).ok_or_else(|| {
            let wanted = match width {
                Width::Reference => "reference".to_owned(),
                Width::Bytes(count) => format!("primitive value of {count} bytes"),
            };
            let message = format_args!("a {} has no {wanted} at the offset {offset}", self.type_of(base));
            VmException::new("IllegalArgumentException", message)
        })
    }

    fn addressed(&mut self, base: Ref, offset: u64) -> Option<Addressed> {
        let class = self.state.heap.class_of(base);
        if self.linker[class].element.is_some() {
            let bytes = self.element_storage(class).bytes() as u64;
            let distance = offset.checked_sub(ARRAY_ELEMENTS.0).filter(|distance| distance.is_multiple_of(bytes))?;
            let index = usize::try_from(distance / bytes).ok()?;
            return (index < self.state.heap.length(base)).then_some(Addressed::Element(index));
        }
        if offset >= STATICS && self.linker[class].ty == Type::class(names::class()) {
            let place = usize::try_from(offset - STATICS).ok()?;
            let field = self.linker.own_fields(self.mirrored(base).ok()?).nth(place)?;
            return self.linker[field].handle.is_static().then_some(Addressed::Field(field));
        }
        self.linker.field_at(class, Offset(offset)).map(Addressed::Field)
    }
}

impl Width {
    fn fits(self, ty: Type) -> bool {
        match self {
            Self::Reference => ty.is_reference(),
            // Assembly can declare a variable of type `void`.
            Self::Bytes(count) => !ty.is_reference() && ty != Type::VOID && Storage::of_element(ty).bytes() == count,
        }
    }
}
