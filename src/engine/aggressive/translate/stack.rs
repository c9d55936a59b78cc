//! The simulated operand stack.
//!
//! Each position of the stack has a slot of its own. An entry is a constant, a register, its own slot, or the slot of
//! an entry below it that is in its own slot. So writing a position's own slot can disturb only entries above it.

use super::Translator;
use crate::engine::aggressive::ir::{self, Number, Op, Operand, Position, Slot};
use crate::program::{Code, Instruction, Type};
/// A load that the next operation can do itself.
#[derive(Clone, Copy)]
pub(super) struct FoldableLoad {
    pub source: Operand,
    pub position: Position,
}

#[derive(Clone, Copy)]
struct Move {
    target: Slot,
    source: Slot,
}

pub(super) fn assigns(code: &Code, register: usize) -> bool {
    code.instructions
        .iter()
        .any(|instruction| matches!(instruction, Instruction::Store(own) if own.index() == register))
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

    /// The last instruction, if it can still be changed and made this operand just for the instruction that popped it.
    pub(super) fn producer_of_temporary(&mut self, operand: Operand, position: usize) -> Option<&mut ir::Instruction> {
        if !self.is_temporary(operand, position) {
            return None;
        }
        self.out.producer(self.stack_slot(position))
    }

    pub(super) fn foldable(&mut self, operand: Operand, position: usize) -> Option<FoldableLoad> {
        let last = self.producer_of_temporary(operand, position)?;
        match last.op {
            Op::Load { source, .. } if !last.is_observed => Some(FoldableLoad { source, position: last.position }),
            _ => None,
        }
    }

    /// Whether an exception has the same stack trace at these two positions.
    pub(super) fn same_line(&self, a: Position, b: Position) -> bool {
        let lines = &self.out.scopes[a.scope.index()].code.lines;
        a.scope == b.scope && lines.get(a.pc) == lines.get(b.pc)
    }

    pub(super) fn store_register(&mut self, index: usize, ty: Type) {
        let value = self.pop();
        let register = self.register(index);
        let Operand::Slot(target) = register else { unreachable!("an assigned argument has a slot") };
        if value == register {
            return;
        }
        self.detach(register, 0);

        // The last instruction can write the register itself, unless a copy has just come between.
        let temporary = value.slot().filter(|&slot| slot >= self.stack_slot(self.kept));
        if let Some(slot) = temporary
            && self.out.producer(slot).is_some()
        {
            self.out.retarget(slot, target);
            for entry in self.stack.iter_mut().filter(|entry| **entry == value) {
                *entry = register;
            }
        } else {
            self.emit(Op::Load { target, number: Number::of(ty), source: value });
        }
    }

    /// Copies the entries from position `from` on that name a slot which is about to be overwritten to their own slots.
    pub(super) fn detach(&mut self, doomed: Operand, from: usize) {
        for position in from..self.stack.len() {
            if self.stack[position] == doomed {
                let slot = self.stack_slot(position);
                self.stack[position] = Operand::Slot(slot);
                self.copy(slot, doomed);
            }
        }
    }

    /// Replaces the top `count` entries by those at these places among them.
    pub(super) fn rearrange(&mut self, count: usize, order: &[usize]) {
        let floor = self.stack.len() - count;
        let old = self.stack.split_off(floor);
        let mut moves: Vec<Move> = Vec::new();
        for &place in order {
            // Only a value in one of the rearranged slots has to move, and only to its lowest new position.
            let Some(source) = old[place].slot().filter(|&slot| slot >= self.stack_slot(floor)) else {
                self.stack.push(old[place]);
                continue;
            };
            match moves.iter().find(|earlier| earlier.source == source) {
                Some(earlier) => self.stack.push(Operand::Slot(earlier.target)),
                None => {
                    let target = self.push_result();
                    moves.push(Move { target, source });
                }
            }
        }
        moves.retain(|Move { target, source }| target != source);
        self.move_in_parallel(moves);
    }

    /// Does each move once no other needs what it overwrites. A cycle is broken through the slot above the stack.
    fn move_in_parallel(&mut self, mut moves: Vec<Move>) {
        while !moves.is_empty() {
            let is_free = |one: &Move| moves.iter().all(|other| other.source != one.target);
            if let Some(free) = moves.iter().position(is_free) {
                let Move { target, source } = moves.swap_remove(free);
                self.copy(target, Operand::Slot(source));
            } else {
                let spare = self.stack_slot(self.stack.len());
                self.copy(spare, Operand::Slot(moves[0].source));
                moves[0].source = spare;
            }
            // The move's source now belongs to another entry, so reading it cannot be put off by folding.
            self.out.fence();
        }
    }
}
