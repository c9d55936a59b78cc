//! Fuses the load, the operation and the store of `place op= e` into one instruction.
//!
//! ```text
//! t ← this.sum;  u ← a * b;  t ← t + u;  this.sum ← t     becomes     u ← a * b;  this.sum += u
//! ```
//!
//! The load moves down past the code of `e`. That is sound if this code writes neither the heap nor a slot that the
//! place depends on, and if it cannot throw where the load could have thrown first.

use super::Translator;
use crate::engine::aggressive::ir::{Number, Op, Operand, Position, Slot};
use crate::program::{BinOp, Type};

/// How far back the load of the place may lie.
const UPDATE_WINDOW: usize = 8;

/// An update, and the instructions that it replaces.
pub(super) struct Update {
    op: BinOp,
    number: Number,
    value: Operand,
    /// Where the load of the place is among the recent instructions, unless the operation does that itself.
    earlier_load: Option<usize>,
    load_position: Position,
}

impl Translator<'_, '_> {
    /// The update that storing `value`, which was popped from position `at`, would complete.
    pub(super) fn find_update(&mut self, place: Operand, value: Operand, at: usize, declared: Type) -> Option<Update> {
        if self.is_observed() || !matches!(declared, Type::INT | Type::LONG | Type::DOUBLE) {
            return None;
        }
        let slot = self.stack_slot(at);
        let last = self.producer_of_temporary(value, at)?;
        let Op::Binary { op, number, left, right, .. } = last.op else { return None };
        let has_handler =
            matches!(op, BinOp::Add | BinOp::Subtract | BinOp::Mult | BinOp::BinAnd | BinOp::BinOr | BinOp::BinXor);
        if !has_handler || !right.is_simple() || right.reads(slot) || place.reads(slot) {
            return None;
        }
        if left == place {
            return Some(Update { op, number, value: right, earlier_load: None, load_position: last.position });
        }
        if left != value {
            return None;
        }
        let load = self.find_earlier_load(place, slot)?;
        let load_position = self.out.recent()[load].position;
        Some(Update { op, number, value: right, earlier_load: Some(load), load_position })
    }

    pub(super) fn emit_update(&mut self, place: Operand, update: Update) {
        self.out.take_back();
        if let Some(load) = update.earlier_load {
            self.out.remove_recent(load);
        }
        // The store cannot throw if the load did not.
        let blamed = if place.can_throw() { update.load_position } else { self.position };
        let op = Op::Update { place, op: update.op, number: update.number, value: update.value };
        self.out.emit(op, blamed, None, false);
    }

    /// The load of `place` into `slot`, if it can be put off until after the last instruction.
    fn find_earlier_load(&self, place: Operand, slot: Slot) -> Option<usize> {
        let load_can_throw = match place {
            Operand::Field { object, .. } => !self.out.receivers.contains(&object),
            _ => place.can_throw(),
        };
        let earlier = self.out.recent().iter().enumerate().rev().take(UPDATE_WINDOW).skip(1);
        for (index, instruction) in earlier {
            let (target, sources) = match instruction.op {
                Op::Load { target, source, .. } if target == slot && source == place => return Some(index),
                Op::Load { target, source, .. } => (target, [source; 2]),
                Op::Unary { target, source, .. } => (target, [Operand::Slot(source); 2]),
                Op::Binary { op: BinOp::Div | BinOp::Mod, .. } if load_can_throw => return None,
                Op::Binary { target, left, right, .. } => (target, [left, right]),
                _ => return None,
            };
            let stands_in_the_way = |source: &Operand| source.reads(slot) || source.can_throw() && load_can_throw;
            if target <= slot || sources.iter().any(stands_in_the_way) {
                return None;
            }
        }
        None
    }
}
