//! Labels, jumps and returns. A loop's test is repeated at its bottom, so that a round takes one jump.

use fixedbitset::FixedBitSet;

use super::{Translated, Translator};
use crate::engine::aggressive::ir::{Label, Number, Op, Operand, Test};
use crate::program::{BinOp, Code, Instruction, Pc, SwitchTable, Type};
use crate::verifier::TypeState;

/// The longest loop test that is repeated, in stack instructions.
const LOOP_TEST_LENGTH: usize = 12;

pub(super) struct Blocks {
    targets: FixedBitSet,
    /// The starts and ends of the handlers' ranges.
    handler_edges: FixedBitSet,
    loop_heads: FixedBitSet,
    loops: Vec<(Pc, Label)>,
}

impl Blocks {
    pub fn of(code: &Code) -> Self {
        let empty = FixedBitSet::with_capacity(code.instructions.len() + 1);
        let mut blocks =
            Self { targets: empty.clone(), handler_edges: empty.clone(), loop_heads: empty, loops: Vec::new() };
        // Unreachable code is not verified, so a place may lie anywhere.
        let mark = |set: &mut FixedBitSet, pc: Pc| set.insert(pc.index().min(code.instructions.len()));
        for handler in &code.handlers {
            mark(&mut blocks.targets, handler.target);
            mark(&mut blocks.handler_edges, handler.from);
            mark(&mut blocks.handler_edges, handler.to);
        }
        for (pc, instruction) in code.instructions.iter().enumerate() {
            for target in instruction.jump_targets() {
                mark(&mut blocks.targets, target);
                if target.index() <= pc {
                    let body = loop_test(code, target, pc)
                        .filter(|_| !instruction.falls_through())
                        .map(|(test, _)| test.next());
                    for head in body.into_iter().chain([target]) {
                        mark(&mut blocks.targets, head);
                        mark(&mut blocks.loop_heads, head);
                    }
                }
            }
        }
        blocks
    }

    pub fn is_target(&self, pc: Pc) -> bool {
        self.targets.contains(pc.index())
    }

    pub fn is_handler_edge(&self, pc: Pc) -> bool {
        self.handler_edges.contains(pc.index())
    }

    pub fn loops(self) -> Vec<(Pc, Label)> {
        self.loops
    }
}

/// The `IfFalse` that ends a short test at the head of a loop whose last instruction is `end`, and its target.
fn loop_test(code: &Code, head: Pc, end: usize) -> Option<(Pc, Pc)> {
    let test = code.instructions[head.index()..end].iter().take(LOOP_TEST_LENGTH);
    let (length, last) = test.enumerate().find(|(_, i)| !i.falls_through() || matches!(i, Instruction::IfFalse(_)))?;
    match last {
        Instruction::IfFalse(exit) if exit.index() > end => Some((Pc(head.0 + length as u32), *exit)),
        _ => None,
    }
}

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
        let (pc, map) = (self.position.pc, self.safepoint(state));
        let label = self.label(pc);
        self.emit_at_safepoint(Op::Label(label), map);
        if self.blocks.loop_heads.contains(pc.index()) {
            self.blocks.loops.push((pc, label));
        }
    }

    pub(super) fn jump(&mut self, mut target: Pc) -> Translated {
        let (end, mut cursor) = (self.position.pc, self.typing.cursor());
        let test = (target <= end).then(|| loop_test(self.code, target, end.index())).flatten();
        // The types along the test are those of all its paths, so they cover this one.
        if let Some((test, exit)) = test.filter(|&(test, _)| cursor.seek(test).is_some()) {
            self.out.separate();
            for pc in (target.0..test.0).map(Pc) {
                if let Some(state) = cursor.seek(pc).filter(|_| self.is_live) {
                    self.instruction(pc, state)?;
                }
            }
            if self.is_live {
                self.branch(true, test.next());
            }
            target = exit;
        }
        if self.is_live {
            self.settle(self.stack.len());
            let to = self.label(target);
            self.emit(Op::Jump(to));
        }
        Ok(())
    }

    /// Jumps if the condition on the stack is `when`.
    pub(super) fn branch(&mut self, when: bool, target: Pc) {
        let (condition, to) = (self.pop(), self.label(target));
        if let Operand::Constant(value) = condition {
            if (value != 0) == when {
                self.settle(self.stack.len());
                self.emit(Op::Jump(to));
            }
            return;
        }
        let at = self.stack.len();
        let (slot, is_temporary) = (self.stack_slot(at), self.is_temporary(condition, at));
        let (test, position) =
            match self.out.producer(slot).filter(|_| is_temporary).map(|last| (&last.op, last.position)) {
                Some((&Op::Compare { test, .. }, position)) => {
                    self.out.instructions.pop();
                    (test, position)
                }
                _ => {
                    let (op, left, right, position) =
                        self.fold_operands(BinOp::NotEq, Number::Int, condition, Operand::Constant(0));
                    (Test { op, negated: false, number: Number::Int, left, right }, position)
                }
            };
        self.settle(at);
        let (test, consumes) = (if when { test } else { test.opposite() }, self.is_temporary(test.left, at));
        self.out.emit(Op::Branch { test, to, consumes }, position, None, false);
    }

    pub(super) fn switch(&mut self, table: &SwitchTable) {
        let key = self.pop_slot();
        self.settle(self.stack.len());
        let cases = table.cases.iter().map(|&(key, target)| (key, self.label(target))).collect();
        let default = self.label(table.default);
        self.emit(Op::Switch { key, cases, default });
    }

    pub(super) fn leave(&mut self, ty: Type) {
        if self.is_int_boolean(self.method.result) {
            self.convert(Type::INT, Type::BOOLEAN);
        }
        self.log_construction(true);
        let (mut value, number, at) = (self.pop(), Number::of(ty), self.stack.len());
        let Some(exit) = self.inlined.as_ref().map(|inlined| inlined.exit) else {
            let mut position = self.position;
            if let Some((source, from)) =
                self.foldable(value, at).filter(|(source, _)| !matches!(source, Operand::Element { .. }))
            {
                (value, position) = (source, from);
                self.out.instructions.pop();
            }
            self.is_live = false;
            return self.out.emit(Op::Return(number, value), position, None, false);
        };

        let returns = self.code.instructions.iter().filter(|&instruction| *instruction == Instruction::Return).count();
        let is_last = returns == 1 && self.position.pc.index() + 1 == self.code.instructions.len();
        let stays_valid = !matches!(value, Operand::Slot(slot) if slot >= self.base);
        if ty != Type::VOID && !(is_last && stays_valid) {
            // The callee's slots end here, so even one of its registers can be given up.
            if !matches!(value, Operand::Slot(slot) if slot >= self.base && self.out.retarget(slot, self.base)) {
                self.copy(self.base, value);
            }
            value = Operand::Slot(self.base);
        }
        match &mut self.inlined {
            Some(inlined) if is_last => inlined.result = Some(value),
            _ => self.emit(Op::Jump(exit)),
        }
    }
}
