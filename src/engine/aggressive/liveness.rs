//! Which slots of a frame may still be read. A search leaves the others out of its states, and machine code does not
//! write them out.
//!
//! The maps of the register code list every slot that has a type, such as a variable after its last use. Two states
//! that differ only there have the same future.

use fixedbitset::FixedBitSet;

use super::ir::{Op, Operand, Position, RegisterCode};

/// A function whose instructions times slots are more than this is not worth the table.
const MAX_BITS: usize = 1 << 24;

/// By instruction, the slots that are live before it. Empty if all count as live.
pub struct Liveness(Vec<FixedBitSet>);

impl Liveness {
    pub fn of(code: &RegisterCode) -> Self {
        Self::solve(code, false)
    }

    /// The collector reads the references that a map lists, and so they count too.
    pub fn with_mapped_references(code: &RegisterCode) -> Self {
        Self::solve(code, true)
    }

    fn solve(code: &RegisterCode, counts_maps: bool) -> Self {
        if code.instructions.len() * code.frame_slots > MAX_BITS {
            return Self(Vec::new());
        }
        let mut labels = vec![0; code.label_count];
        for (index, instruction) in code.instructions.iter().enumerate() {
            if let Op::Label(label) = instruction.op {
                labels[label.index()] = index;
            }
        }
        let mut liveness = Self(vec![FixedBitSet::with_capacity(code.frame_slots); code.instructions.len()]);
        let mut has_changed = true;
        while has_changed {
            has_changed = false;
            for index in (0..code.instructions.len()).rev() {
                let mut live = liveness.work_out(code, &labels, index);
                if let Some(map) = code.instructions[index].map.filter(|_| counts_maps) {
                    live.union_with(&code.map(map).references);
                }
                has_changed |= live != liveness.0[index];
                liveness.0[index] = live;
            }
        }
        liveness
    }

    pub fn is_live(&self, instruction: usize, slot: usize) -> bool {
        self.0.get(instruction).is_none_or(|live| live.contains(slot))
    }

    /// For a function that is small enough to have the table.
    #[cfg(native_tier)]
    pub fn before(&self, instruction: usize) -> &FixedBitSet {
        &self.0[instruction]
    }

    /// Whether a slot below the callee's frame is needed while the call at this instruction runs. A number that is only
    /// an argument is not.
    pub fn is_live_across(&self, code: &RegisterCode, call: usize, slot: usize) -> bool {
        let instruction = &code.instructions[call];
        let is_covered = |position: Position| {
            code.scope(position.scope).code.handlers.iter().any(|handler| handler.covers(position.pc))
        };
        let is_result = instruction.op.written().is_some_and(|(target, _)| target.index() == slot);
        self.is_live(call, slot)
            && (self.is_live(call + 1, slot) && !is_result
                || instruction.map.is_some_and(|map| code.map(map).references.contains(slot))
                || code.inline_chain(instruction.position).any(is_covered))
    }

    /// From what is known so far of the instructions that may follow this one.
    fn work_out(&self, code: &RegisterCode, labels: &[usize], index: usize) -> FixedBitSet {
        let instruction = &code.instructions[index];
        let op = &instruction.op;
        let mut live = FixedBitSet::with_capacity(code.frame_slots);
        if let Some(next) = self.0.get(index + 1).filter(|_| op.falls_through()) {
            live.union_with(next);
        }
        op.each_label(|label| live.union_with(&self.0[labels[label.index()]]));
        if let Some((target, _)) = op.written() {
            live.remove(target.index());
        }

        // An instruction that throws has written nothing.
        for position in code.inline_chain(instruction.position) {
            let scope = code.scope(position.scope);
            for (handler, entry) in scope.code.handlers.iter().zip(&scope.handlers) {
                if let Some(entry) = entry.filter(|_| handler.covers(position.pc)) {
                    let at_handler = self.0[labels[entry.label.index()]].ones();
                    live.extend(at_handler.filter(|&slot| slot != entry.exception.index()));
                }
            }
        }
        live.extend(op.operands().into_iter().flat_map(Operand::slots).map(|slot| slot.index()));
        live
    }
}
