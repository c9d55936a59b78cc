//! Whose object an access touches: the library's own, or one that the user's code has lent to it.
//!
//! The concurrent classes, `String`, and whatever runs under a gate keep their own data safe, so those accesses are
//! not checked for races. But the same code also copies a caller's array, or drains a queue into a caller's list. So an
//! object is marked as *lent* when the user's code passes it to the library, and so is what the library reads from its
//! fields, such as the array inside that list. Accesses to a lent object are always checked.

use super::Machine;
use crate::engine::action::Owner;
use crate::engine::linker::{Linker, Mark};
use crate::heap::Ref;
use crate::program::{Field, Origin, Type};

impl Linker<'_> {
    /// Whether the library could be given changeable data, which it does not protect itself, in an argument of this type.
    pub fn may_lend(&self, ty: Type) -> bool {
        let Some(name) = ty.class_name() else { return ty.is_array() };
        let mut superclasses = self.program.superclasses(name);
        let Some(class) = superclasses.find(|class| self.program.origin(class.name) == Some(Origin::Library)) else {
            return false;
        };
        !self.is_marked(class, Mark::Unobserved)
    }
}

impl Machine<'_> {
    /// Marks an object that the user's code passes to the library.
    pub fn lend(&mut self, object: Ref) {
        if object.is_null() || self.is_lent(object) {
            return;
        }
        let class = self.state.heap.class_of(object);
        let gate = self.linker.gate_layout().class;
        let linker = &self.linker;
        let is_open = *self
            .observer
            .open_classes
            .entry(class)
            .or_insert_with(|| has_open_data(linker, linker[class].ty, linker[gate].ty));
        if is_open {
            self.state.heap.lent.get_or_insert_with(object, || 0);
        }
    }

    pub fn is_lent(&self, object: Ref) -> bool {
        self.state.heap.lent.get(object).is_some()
    }

    /// Of the plain cells of an object, as the running code touches them. A static's object is null.
    pub(super) fn owner(&self, object: Ref) -> Owner {
        if self.is_lent(object) {
            Owner::Caller
        } else if self.observer.is_in_safe_class || self.observer.gates > 0 {
            Owner::Library
        } else {
            Owner::Unknown
        }
    }
}

/// Whether objects of this type have cells that the library's code may touch, and that no concurrent class protects.
fn has_open_data(linker: &Linker, ty: Type, gate: Type) -> bool {
    let Some(name) = ty.class_name() else { return true };
    let program = linker.program;
    let mut classes = program.superclasses(name).filter(|class| program.origin(class.name) == Some(Origin::Library));
    classes.any(|class| {
        // A class with a gate guards its fields itself, and so does one of the VM's own, such as `Thread`.
        let is_safe = linker.is_concurrent(class)
            || class.fields.iter().any(|field| field.ty == gate)
            || linker.is_marked(class, Mark::Unobserved)
            || linker.is_marked(class, Mark::VmCells);
        let may_change = |field: &Field| !field.is_final() || field.ty.is_reference();
        !is_safe && class.fields.iter().any(|field| !field.is_static() && may_change(field))
    })
}
