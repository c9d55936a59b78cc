//! What a report calls an object.

use rustc_hash::FxHashMap;

use super::Machine;
use super::action::{ObjectId, Shown};
use crate::heap::Ref;

/// Numbers objects in the order in which a report mentions them.
#[derive(Default)]
pub struct Names(FxHashMap<ObjectId, usize>);

impl Names {
    /// As `Bank.class`, as `Bank.lock` if that static field of the user's refers to it, or else as `Account#2`.
    pub fn of(&mut self, machine: &mut Machine, shown: Shown) -> String {
        for (slot, field) in machine.linker.final_static_references() {
            let value = machine.state.statics.get(slot.0 as usize).map_or(Ref::NULL, |&bits| Ref::from_bits(bits));
            if !value.is_null() && machine.object_id(value) == shown.object {
                return machine.linker.short_field_name(field);
            }
        }
        self.numbered(machine, shown)
    }

    pub fn numbered(&mut self, machine: &Machine, shown: Shown) -> String {
        let class = machine.linker.short_name(shown.class);
        let next = self.0.len() + 1;
        match shown.is_class_object {
            true => format!("{class}.class"),
            false => format!("{class}#{}", self.0.entry(shown.object).or_insert(next)),
        }
    }
}
