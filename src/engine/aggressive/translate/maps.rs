//! The maps of the slots in use, read off the well-typing. The collector finds its roots by them.

use super::{Inlined, Translator};
use crate::engine::aggressive::ir::{MapId, Operand, SlotMap};
use crate::program::Type;
use crate::verifier::{Registers, TypeState};

/// The map of a method's locals at the last safepoint. Few of them change until the next, and a method may have
/// thousands, so only the changes are applied.
pub(super) struct MappedLocals {
    types: Registers<Type>,
    map: SlotMap,
}

impl MappedLocals {
    pub fn new(registers: usize) -> Self {
        Self { types: Registers::new([], registers), map: SlotMap::default() }
    }
}

impl Translator<'_, '_> {
    /// The map for the instruction at hand. It is taken before the operands are popped: a thread that stops here
    /// repeats the instruction, and needs them again.
    pub(super) fn safepoint(&mut self, state: &TypeState) -> MapId {
        let map = self.slots_in_use(state, self.stack.len());
        self.out.add_map(map)
    }

    /// The slots in use now, leaving out the stack entries from `height` on.
    pub(super) fn slots_in_use(&mut self, state: &TypeState, height: usize) -> SlotMap {
        self.update_mapped_locals(state);
        let mut map = self.mapped_locals.map.clone();
        if let Some(Inlined { outer, .. }) = &self.inlined {
            map.references.union_with(&outer.references);
            map.primitives.union_with(&outer.primitives);
        }
        for (index, &argument) in self.arguments.iter().enumerate() {
            if let Some(ty) = state.registers[index] {
                map.insert(argument, ty);
            }
        }
        for (&entry, &ty) in self.stack[..height].iter().zip(&state.stack) {
            map.insert(entry, ty);
        }
        map
    }

    fn update_mapped_locals(&mut self, state: &TypeState) {
        let MappedLocals { types, map } = &mut self.mapped_locals;
        state.registers.changes(types, |index, ty| {
            if index < self.arguments.len() {
                return;
            }
            let slot = self.base.plus(index + 1);
            map.remove(slot);
            if let Some(ty) = ty {
                map.insert(Operand::Slot(slot), ty);
            }
        });
        types.clone_from(&state.registers);
    }
}
