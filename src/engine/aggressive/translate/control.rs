//! Labels, jumps and returns. At every label each stack entry is in its own slot, so all paths agree there.

use super::blocks::LoopTest;
use super::{Translated, Translator};
use crate::engine::aggressive::ir::{Label, Number, Op, Operand, Position, Test};
use crate::program::{BinOp, Instruction, Pc, SwitchTable, Type};
use crate::verifier::TypeState;

impl Translator<'_, '_> {
    pub(super) fn label(&mut self, pc: Pc) -> Label {
        *self.labels.entry(pc).or_insert_with(|| self.out.new_label())
    }

    pub(super) fn start_block(&mut self, state: &TypeState) {
        if self.is_live {
            self.settle(self.stack.len());
        }
        self.stack = (0..state.stack.len()).map(|position| Operand::Slot(self.stack_slot(position))).collect();
        self.out.use_slot(self.stack_slot(self.stack.len()));
        let pc = self.position.pc;
        let map = self.safepoint(state);
        let label = self.label(pc);
        self.emit_at_safepoint(Op::Label(label), map);
        if self.blocks.is_loop_head(pc) {
            self.loops.push((pc, label));
        }
    }

    pub(super) fn jump(&mut self, target: Pc) -> Translated {
        match LoopTest::find(self.code, target, self.position.pc) {
            Some(test) => self.repeat_loop_test(target, test),
            None => {
                self.jump_to(target);
                Ok(())
            }
        }
    }

    fn jump_to(&mut self, target: Pc) {
        self.settle(self.stack.len());
        let to = self.label(target);
        self.emit(Op::Jump(to));
    }

    /// Translates the test again in place of a jump to it. The types along the test are those of all the paths through
    /// it, so they cover this one, up to the first instruction that cannot complete.
    fn repeat_loop_test(&mut self, head: Pc, test: LoopTest) -> Translated {
        let mut cursor = self.typing.cursor();
        self.out.fence();
        for pc in (head.0..test.branch.0).map(Pc) {
            let state = cursor.seek(pc).expect("the typing reaches what follows an instruction that completes");
            self.instruction(pc, state)?;
            if !self.is_live {
                return Ok(());
            }
        }
        self.branch(true, test.body());
        if self.is_live {
            self.jump_to(test.exit);
        }
        Ok(())
    }

    /// Jumps if the condition on the stack is `when`.
    pub(super) fn branch(&mut self, when: bool, target: Pc) {
        let condition = self.pop();
        let to = self.label(target);
        if let Operand::Constant(value) = condition {
            if (value != 0) == when {
                self.jump_to(target);
            }
            return;
        }
        let (test, blamed) = self.take_test(condition);
        let height = self.stack.len();
        self.settle(height);
        let consumes = self.is_temporary(test.left, height);
        let test = if when { test } else { test.opposite() };
        self.out.emit(Op::Branch { test, to, consumes }, blamed, None, false);
    }

    /// The test that a popped condition stands for, and the position to blame if it throws. If the last instruction
    /// has compared just to make the condition, it is taken back.
    fn take_test(&mut self, condition: Operand) -> (Test, Position) {
        if let Some(last) = self.producer_of_temporary(condition, self.stack.len())
            && let Op::Compare { test, .. } = last.op
        {
            let blamed = last.position;
            self.out.take_back();
            return (test, blamed);
        }
        let folded = self.fold_operands(BinOp::NotEq, Number::Int, condition, Operand::Constant(0));
        (folded.test(), folded.blamed)
    }

    pub(super) fn switch(&mut self, table: &SwitchTable) {
        let key = self.pop_slot();
        self.settle(self.stack.len());
        let cases = table.cases.iter().map(|&(key, target)| (key, self.label(target))).collect();
        let default = self.label(table.default);
        self.emit(Op::Switch { key, cases, default });
    }

    /// Returns the top of the stack, which has this type.
    pub(super) fn leave(&mut self, ty: Type) {
        if self.is_int_boolean(self.method.result) {
            self.convert(Type::INT, Type::BOOLEAN);
        }
        self.log_construction(true);
        let value = self.pop();
        match &self.inlined {
            Some(inlined) => self.leave_inlined(value, ty, inlined.exit),
            None => self.leave_function(value, ty),
        }
    }

    fn leave_function(&mut self, mut value: Operand, ty: Type) {
        let mut blamed = self.position;
        if let Some(load) = self.foldable(value, self.stack.len())
            && !matches!(load.source, Operand::Element { .. })
        {
            value = load.source;
            blamed = load.position;
            self.out.take_back();
        }
        self.is_live = false;
        self.out.emit(Op::Return(Number::of(ty), value), blamed, None, false);
    }

    /// The result goes to the callee's first slot. Only a method whose one `Return` is its last instruction needs no
    /// jump, and can leave a constant or one of the caller's slots as it is.
    fn leave_inlined(&mut self, mut value: Operand, ty: Type, exit: Label) {
        let returns = self.code.instructions.iter().filter(|&instruction| *instruction == Instruction::Return).count();
        let is_only_exit = returns == 1 && self.position.pc.index() + 1 == self.code.instructions.len();
        let own_slot = value.slot().filter(|&slot| slot >= self.base);
        if ty != Type::VOID && (own_slot.is_some() || !is_only_exit) {
            // The callee's slots end here, so even one of its registers can be given up.
            match own_slot {
                Some(slot) if self.out.producer(slot).is_some() => self.out.retarget(slot, self.base),
                _ => self.copy(self.base, value),
            }
            value = Operand::Slot(self.base);
        }
        match &mut self.inlined {
            Some(inlined) if is_only_exit => inlined.result = Some(value),
            _ => self.emit(Op::Jump(exit)),
        }
    }
}
