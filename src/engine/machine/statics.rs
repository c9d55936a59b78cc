//! The machine's statics: static fields, interned strings and `Class` objects.
//!
//! The linker hands out the slots and is shared by all snapshots, while the values are part of each [`super::State`].
//! So a state can have fewer slots than the linker, and catches up when it needs to.

use super::Machine;
use crate::engine::VmException;
use crate::engine::linker::{FieldId, FieldPlace, StaticSlot};
use crate::heap::{ClassId, Offset, Ref, Storage};
use crate::program::operators::from_int;
use crate::program::{Constant, Type, Utf16, names};

/// The hidden cell of a `Class` object that says which class it stands for; 0 in one that bytecode made.
const MIRRORED: Offset = Offset(8);

impl Machine<'_> {
    /// Gives their initial values to the statics that have been linked since this state last looked.
    #[inline]
    pub fn fit_statics(&mut self) {
        // An initial value is a string or a class, which may link further statics. They join the end of the queue.
        while self.state.fitted_statics < self.linker.statics().len() {
            self.fit_next_static();
        }
    }

    fn fit_next_static(&mut self) {
        let slot = StaticSlot(self.state.fitted_statics as u32);
        self.state.fitted_statics += 1;
        self.extend_statics();
        if let Some(constant) = self.linker.statics()[slot.index()].initial.clone()
            && let Ok(value) = self.constant(&constant)
        {
            self.state.statics[slot.index()] = value;
        }
    }

    fn extend_statics(&mut self) {
        self.state.statics.resize(self.linker.statics().len(), 0);
    }

    pub(super) fn static_field(&mut self, slot: StaticSlot) -> &mut u64 {
        if slot.index() >= self.state.fitted_statics {
            self.fit_statics();
        }
        &mut self.state.statics[slot.index()]
    }

    /// Overwrites a `static final` field, unobserved. The value must have the field's type.
    pub(in crate::engine) fn replace_constant(&mut self, field: FieldId, value: Ref) {
        if let FieldPlace::Static(slot) = self.linker[field].place {
            *self.static_field(slot) = value.bits();
        }
    }

    /// The object in a slot that starts as null, made on the first request.
    fn memoized(&mut self, slot: StaticSlot, make: impl FnOnce(&mut Self) -> Ref) -> Ref {
        self.extend_statics();
        if self.state.statics[slot.index()] == Ref::NULL.bits() {
            self.state.statics[slot.index()] = make(self).bits();
        }
        Ref::from_bits(self.state.statics[slot.index()])
    }

    /// The interned string of this text. If there is none yet, it is `candidate` or else a new one.
    pub fn intern(&mut self, text: &Utf16, candidate: Option<Ref>) -> Ref {
        let slot = self.linker.literal_slot(text);
        self.memoized(slot, |machine| candidate.unwrap_or_else(|| machine.overdraw_string(text)))
    }

    /// A class's `Class` object.
    pub fn mirror(&mut self, class: ClassId) -> Ref {
        self.memoized(self.linker[class].mirror, |machine| {
            let class_class = machine.linker.library_class(Type::class(names::class()));
            let mirror = machine.overdraw_instance(class_class);
            machine.state.heap.store(mirror, MIRRORED, Storage::Word, class.0.into());
            mirror
        })
    }

    /// The class that a `Class` object stands for.
    pub fn mirrored(&self, mirror: Ref) -> Result<ClassId, VmException> {
        if mirror.is_null() {
            return Err(VmException::null_argument());
        }
        match self.state.heap.load(mirror, MIRRORED, Storage::Word) {
            0 => Err(VmException::new("IllegalArgumentException", "this Class object stands for no class")),
            class => Ok(ClassId(class as u32)),
        }
    }

    pub fn constant(&mut self, constant: &Constant) -> Result<u64, VmException> {
        Ok(match constant {
            Constant::String(text) => self.intern(text, None).bits(),
            Constant::Class(ty) => {
                let class = self.linker.class(*ty)?;
                self.mirror(class).bits()
            }
            _ => Self::primitive_constant(constant).unwrap_or(0),
        })
    }

    /// The bits of a constant that needs no object.
    pub fn primitive_constant(constant: &Constant) -> Option<u64> {
        match *constant {
            Constant::Unit | Constant::Null => Some(0),
            Constant::Boolean(value) => Some(value.into()),
            Constant::Int(value) => Some(from_int(value)),
            Constant::Long(value) => Some(value.cast_unsigned()),
            Constant::Float(bits) => Some(bits.into()),
            Constant::Double(bits) => Some(bits),
            Constant::String(_) | Constant::Class(_) => None,
        }
    }
}
