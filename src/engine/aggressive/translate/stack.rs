//! The simulated operand stack, and the maps of the slots in use.
//!
//! An entry is a constant, a register, its own slot, or the slot of an entry below it that is in its own slot.

use super::{Inlined, Translator};
use crate::engine::aggressive::ir::{MapId, Number, Op, Operand, Position, Slot, SlotMap};
use crate::program::{Code, Instruction, Type};
use crate::verifier::TypeState;

pub(super) fn assigns(code: &Code, register: usize) -> bool {
    code.instructions
        .iter()
        .any(|instruction| matches!(instruction, Instruction::Store(own) if own.index() == register))
}

pub(super) fn mark(map: &mut SlotMap, operand: Operand, ty: Type) {
    if let Operand::Slot(slot) = operand
        && ty != Type::VOID
    {
        if ty.is_reference() { &mut map.references } else { &mut map.primitives }.grow_and_insert(slot.index());
    }
}

impl Translator<'_, '_> {
    pub(super) fn register(&self, index: usize) -> Operand {
        self.arguments.get(index).copied().unwrap_or(Operand::Slot(self.base.plus(index + 1)))
    }

    pub(super) fn stack_slot(&self, position: usize) -> Slot {
        self.stack_base.plus(position)
    }

    pub(super) fn pop(&mut self) -> Operand {
        self.stack.pop().expect("well-typed code has its operands")
    }

    /// Pops an operand that has to be in a slot.
    pub(super) fn pop_slot(&mut self) -> Slot {
        let operand = self.pop();
        self.in_slot(operand, self.stack.len())
    }

    /// Puts an operand that was popped from this position into a slot, if it is not in one.
    pub(super) fn in_slot(&mut self, operand: Operand, position: usize) -> Slot {
        let Operand::Slot(slot) = operand else {
            self.copy(self.stack_slot(position), operand);
            return self.stack_slot(position);
        };
        slot
    }

    /// Pushes the result of the operation that is emitted next, and returns the slot for it.
    pub(super) fn push_result(&mut self) -> Slot {
        let slot = self.stack_slot(self.stack.len());
        self.stack.push(Operand::Slot(slot));
        slot
    }

    /// Copies all 64 bits of a slot or a constant.
    pub(super) fn copy(&mut self, target: Slot, source: Operand) {
        if source != Operand::Slot(target) {
            self.emit(Op::Load { target, number: Number::Long, source });
        }
    }

    /// Puts the lowest `count` entries into their own slots.
    pub(super) fn settle(&mut self, count: usize) {
        for position in 0..count {
            let slot = self.stack_slot(position);
            let entry = std::mem::replace(&mut self.stack[position], Operand::Slot(slot));
            self.copy(slot, entry);
        }
    }

    /// Whether an operand popped from this position was computed just for the instruction that popped it.
    pub(super) fn is_temporary(&self, operand: Operand, position: usize) -> bool {
        operand == Operand::Slot(self.stack_slot(position)) && position >= self.kept
    }

    /// What the last instruction loaded, if it made this operand and could be folded into the next.
    pub(super) fn foldable(&mut self, operand: Operand, position: usize) -> Option<(Operand, Position)> {
        let slot = self.is_temporary(operand, position).then(|| self.stack_slot(position))?;
        let last = self.out.producer(slot).filter(|last| !last.is_observed)?;
        if let Op::Load { source, .. } = last.op { Some((source, last.position)) } else { None }
    }

    /// Whether an exception has the same stack trace at these two positions.
    pub(super) fn same_line(&self, a: Position, b: Position) -> bool {
        let lines = &self.out.scopes[a.scope.0 as usize].code.lines;
        a.scope == b.scope && lines.get(a.pc) == lines.get(b.pc)
    }

    pub(super) fn store_register(&mut self, index: usize, ty: Type) {
        let (value, register) = (self.pop(), self.register(index));
        let Operand::Slot(target) = register else { unreachable!("an assigned argument has a slot") };
        if value == register {
            return;
        }
        for position in 0..self.stack.len() {
            if self.stack[position] == register {
                self.stack[position] = Operand::Slot(self.stack_slot(position));
                self.copy(self.stack_slot(position), register);
            }
        }
        match value {
            // The last instruction can write the register itself, unless a copy above has come between.
            Operand::Slot(slot) if slot >= self.stack_slot(self.kept) && self.out.retarget(slot, target) => {
                self.stack.iter_mut().filter(|entry| **entry == value).for_each(|entry| *entry = register);
            }
            _ => self.emit(Op::Load { target, number: Number::of(ty), source: value }),
        }
    }

    /// Replaces the top `count` entries by those at these places among them.
    pub(super) fn rearrange(&mut self, count: usize, order: &[usize]) {
        let floor = self.stack.len() - count;
        let old = self.stack.split_off(floor);
        let mut moves: Vec<(Slot, Slot)> = Vec::new();
        for &place in order {
            let entry = match old[place] {
                Operand::Slot(source) if source >= self.stack_slot(floor) => {
                    let first = moves.iter().find(|(_, moved)| *moved == source).map(|&(target, _)| target);
                    Operand::Slot(first.unwrap_or_else(|| {
                        moves.push((self.stack_slot(self.stack.len()), source));
                        self.stack_slot(self.stack.len())
                    }))
                }
                entry => entry,
            };
            self.stack.push(entry);
        }

        moves.retain(|(target, source)| target != source);
        while let Some(&(_, blocked)) = moves.first() {
            match moves.iter().position(|(target, _)| moves.iter().all(|(_, source)| source != target)) {
                Some(free) => {
                    let (target, source) = moves.swap_remove(free);
                    self.copy(target, Operand::Slot(source));
                }
                None => {
                    moves[0].1 = self.stack_slot(self.stack.len());
                    self.copy(moves[0].1, Operand::Slot(blocked));
                }
            }
            // The move's source now belongs to another entry, so reading it cannot be put off by folding.
            self.out.separate();
        }
    }

    /// The slots in use now, leaving out the stack entries from `height` on.
    pub(super) fn slots_in_use(&mut self, state: &TypeState, height: usize) -> SlotMap {
        let (earlier, locals) = &mut self.mapped;
        state.registers.changes(earlier, |index, ty| {
            if index >= self.arguments.len() {
                let slot = self.base.plus(index + 1);
                let sets = [&mut locals.references, &mut locals.primitives];
                sets.into_iter().filter(|set| set.contains(slot.index())).for_each(|set| set.remove(slot.index()));
                mark(locals, Operand::Slot(slot), ty.unwrap_or(Type::VOID));
            }
        });
        earlier.clone_from(&state.registers);

        let mut map = locals.clone();
        if let Some(Inlined { outer, .. }) = &self.inlined {
            map.references.union_with(&outer.references);
            map.primitives.union_with(&outer.primitives);
        }
        for (index, &argument) in self.arguments.iter().enumerate() {
            mark(&mut map, argument, state.registers[index].unwrap_or(Type::VOID));
        }
        for (&entry, &ty) in self.stack[..height].iter().zip(&state.stack) {
            mark(&mut map, entry, ty);
        }
        map
    }

    /// The map for the instruction at hand, which has not popped anything yet.
    pub(super) fn safepoint(&mut self, state: &TypeState) -> MapId {
        let map = self.slots_in_use(state, self.stack.len());
        self.out.add_map(map)
    }
}
