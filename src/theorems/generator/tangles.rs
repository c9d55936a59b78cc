//! Shapes that the verifier accepts and no Java compiler emits: jumps into loops, values that cross labels on the
//! stack, and instructions on the null type, whose successor is typed by other paths or not at all.

use super::code::Builder;
use crate::program::{Constant, Instruction, Symbol, Type};

impl Builder<'_> {
    pub(super) fn tangle(&mut self) {
        match self.rng.u32(..5) {
            0 => self.loop_entered_in_its_body(),
            1 | 2 => self.loop_entered_in_its_test(),
            3 => self.loop_on_the_stack(),
            _ => self.branch_that_replaces_a_value(),
        }
    }

    fn loop_entered_in_its_body(&mut self) {
        let counter = self.declare_counter();
        self.block(Some(Type::BOOLEAN));
        self.push(Type::BOOLEAN);
        let side_entry = self.jump(Instruction::IfFalse);
        let head = self.here();
        self.load(counter);
        let end = self.leave_unless_positive();
        self.block(None);
        self.land(side_entry);
        self.block(None);
        self.count_down(counter);
        self.emit(Instruction::Goto(head), 0, None);
        self.land(end);
        self.variables.pop();
    }

    /// The test is short enough to be repeated, and has a label in its middle, where some values wait on the stack.
    /// From the head it either pushes other such values, or never gets there.
    fn loop_entered_in_its_test(&mut self) {
        let counter = self.declare_counter();
        let height = self.stack.len();
        let mut waiting = Vec::new();
        for _ in 0..self.rng.u32(..4) {
            let ty = self.any_type();
            self.literal(ty);
            waiting.push(ty);
        }
        let entry = self.jump(Instruction::Goto);

        self.stack.truncate(height);
        let head = self.here();
        if self.rng.u32(..3) == 0 {
            self.dead_end();
        } else {
            for &ty in &waiting {
                self.literal(ty);
            }
        }

        self.land(entry);
        self.stack.truncate(height);
        for &ty in &waiting {
            self.push(ty);
        }
        for _ in &waiting {
            if self.rng.u32(..4) == 0 { self.observe() } else { self.emit(Instruction::Pop, 1, None) }
        }
        self.load(counter);
        let end = self.leave_unless_positive();
        self.block(None);
        self.count_down(counter);
        self.emit(Instruction::Goto(head), 0, None);
        self.land(end);
        self.variables.pop();
    }

    /// The counter and a value that changes in each round never leave the stack.
    fn loop_on_the_stack(&mut self) {
        let ty = self.any_type();
        self.block(Some(ty));
        self.push(ty);
        self.constant(Constant::Int(2));
        let head = self.here();
        self.emit(Instruction::Dup, 0, Type::INT);
        let end = self.leave_unless_positive();
        self.swap();
        self.replace_top(ty);
        self.swap();
        self.subtract_one();
        self.emit(Instruction::Goto(head), 0, None);
        self.land(end);
        self.emit(Instruction::Pop, 1, None);
    }

    /// One arm leaves the value below the condition as it is. The other replaces it, or runs into a dead end.
    fn branch_that_replaces_a_value(&mut self) {
        let ty = self.any_type();
        self.block(Some(ty));
        self.push(ty);
        self.block(Some(Type::BOOLEAN));
        self.push(Type::BOOLEAN);
        let end = self.jump(Instruction::IfFalse);
        if self.rng.u32(..3) == 0 {
            let height = self.stack.len();
            self.dead_end();
            self.stack.truncate(height);
        } else {
            self.replace_top(ty);
        }
        self.land(end);
    }

    fn replace_top(&mut self, ty: Type) {
        self.observe();
        self.block(Some(ty));
        self.push(ty);
    }

    fn swap(&mut self) {
        let height = self.stack.len();
        self.stack.swap(height - 1, height - 2);
        self.code.instructions.push(Instruction::Swap);
    }

    /// An instruction on the null type, which has no successor. It leaves the stack at any height.
    fn dead_end(&mut self) {
        let (instruction, further_operands) = self.pick(&[
            (Instruction::ALength, 0),
            (Instruction::ALoad, 1),
            (Instruction::AStore, 2),
            (Instruction::Invoke { name: Symbol::new("hashCode"), arguments: 0 }, 0),
            (Instruction::MEnter, 0),
        ]);
        self.constant(Constant::Null);
        for _ in 0..further_operands {
            self.constant(Constant::Int(0));
        }
        self.emit(instruction, 1 + further_operands, None);
    }
}
