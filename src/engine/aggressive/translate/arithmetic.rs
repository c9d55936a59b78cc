//! Operators: constants are folded, and the loads of operands become part of the operation.

use super::Translator;
use crate::engine::aggressive::ir::{Number, Op, Operand, Position, Test, Unary};
use crate::program::{BinOp, Type, operators};

/// The operator that gives the same result with its operands exchanged.
fn mirrored(op: BinOp) -> Option<BinOp> {
    use BinOp::*;
    match op {
        Eq | NotEq | Add | Mult | BinAnd | BinOr | BinXor => Some(op),
        LessThan => Some(GreaterThan),
        LessOrEqual => Some(GreaterOrEqual),
        GreaterThan => Some(LessThan),
        GreaterOrEqual => Some(LessOrEqual),
        _ => None,
    }
}

impl Translator<'_, '_> {
    pub(super) fn binary(&mut self, op: BinOp, left_type: Type, right_type: Type) {
        let (right, left) = (self.pop(), self.pop());
        let comparable = left_type == right_type || left_type.is_reference() && right_type.is_reference();
        if matches!(op, BinOp::Eq | BinOp::NotEq) && (!comparable || left_type == Type::VOID) {
            return self.stack.push(Operand::Constant((comparable == (op == BinOp::Eq)).into()));
        }
        let number = Number::of(left_type);
        if let (Operand::Constant(left), Operand::Constant(right)) = (left, right)
            && let Some(result) = operators::binary(op, number.ty(), left, right)
        {
            return self.stack.push(Operand::Constant(result));
        }
        if op.is_comparison() && number == Number::Int && right == Operand::Constant(0) && self.refine_test(op, left) {
            return self.stack.push(left);
        }

        let (op, left, right, position) = self.fold_operands(op, number, left, right);
        let target = self.push_result();
        let op = if op.is_comparison() {
            Op::Compare { target, test: Test { op, negated: false, number, left, right } }
        } else {
            Op::Binary { target, op, number, left, right }
        };
        self.out.emit(op, position, None, false);
    }

    /// Turns a comparison of the last instruction's result with 0 into a change of that instruction.
    fn refine_test(&mut self, op: BinOp, result: Operand) -> bool {
        let (slot, is_temporary) = (self.stack_slot(self.stack.len()), self.is_temporary(result, self.stack.len()));
        let Some(last) = self.out.producer(slot).filter(|_| is_temporary) else { return false };
        let test = match last.op {
            Op::Compare { test, .. } if op == BinOp::Eq => test.opposite(),
            Op::Compare { test, .. } if op == BinOp::NotEq => test,
            Op::Binary { op: three_way @ (BinOp::Compare | BinOp::CompareNanHigh), number, left, right, .. } => {
                let holds_for_nan = match op {
                    BinOp::LessThan | BinOp::LessOrEqual => three_way == BinOp::Compare,
                    BinOp::GreaterThan | BinOp::GreaterOrEqual => three_way == BinOp::CompareNanHigh,
                    _ => false,
                };
                let as_integers = Test { op, negated: false, number: Number::Int, left, right };
                if holds_for_nan {
                    Test { number, ..as_integers.opposite() }.opposite()
                } else {
                    Test { number, ..as_integers }
                }
            }
            _ => return false,
        };
        last.op = Op::Compare { target: slot, test };
        true
    }

    /// Takes back the loads of two popped operands where the operation can do them itself.
    /// Returns the operation as it is then to be done, and the position to blame for an exception.
    pub(super) fn fold_operands(
        &mut self,
        mut op: BinOp,
        number: Number,
        mut left: Operand,
        mut right: Operand,
    ) -> (BinOp, Operand, Operand, Position) {
        let at = self.stack.len();
        let divides = matches!(op, BinOp::Div | BinOp::Mod) && number.is_integer();
        let mut blamed = (divides && !matches!(right, Operand::Constant(1..))).then_some(self.position);
        // A shift count is narrower than a `long`, so it is not read from the heap as one.
        let is_wide_shift =
            number == Number::Long && matches!(op, BinOp::ShiftLeft | BinOp::ShiftRightZeros | BinOp::ShiftRightSigned);
        let fits = |op, left, right| {
            Operand::can_pair(op, number, left, right)
                || mirrored(op).is_some()
                    && (left.is_simple() || right.is_simple())
                    && Operand::can_pair(op, number, right, left)
        };
        let mut fold = |this: &mut Self, operand: Operand, position: usize, fits: &dyn Fn(Operand) -> bool| {
            let (source, from) = this.foldable(operand, position).filter(|&(source, _)| fits(source))?;
            if source.can_throw() {
                blamed.is_none_or(|other| this.same_line(from, other)).then_some(())?;
                blamed = Some(from);
            }
            this.out.instructions.pop();
            Some(source)
        };
        if !is_wide_shift {
            right = fold(self, right, at + 1, &|source| fits(op, left, source)).unwrap_or(right);
        }
        if !right.reads(self.stack_slot(at)) {
            left = fold(self, left, at, &|source| fits(op, source, right)).unwrap_or(left);
        }

        if !Operand::can_pair(op, number, left, right) {
            match mirrored(op).filter(|_| Operand::can_pair(op, number, right, left)) {
                Some(mirror) => (op, left, right) = (mirror, right, left),
                None => left = Operand::Slot(self.in_slot(left, at)),
            }
        }
        (op, left, right, blamed.unwrap_or(self.position))
    }

    pub(super) fn unary(&mut self, op: Unary) {
        let result = match self.pop() {
            Operand::Constant(value) => return self.stack.push(Operand::Constant(op.apply(value))),
            operand => self.in_slot(operand, self.stack.len()),
        };
        let target = self.push_result();
        self.emit(Op::Unary { target, op, source: result });
    }

    /// Converts the top of the stack, unless it is known to be in range.
    pub(super) fn convert(&mut self, from: Type, to: Type) {
        let in_range = match self.stack.last().copied() {
            Some(Operand::Slot(slot)) => self.out.producer(slot).is_some_and(|last| match last.op {
                Op::Unary { op: Unary::Convert(_, earlier), .. } => earlier == to,
                Op::Compare { .. } | Op::InstanceOf { .. } => from == Type::INT && to == Type::BOOLEAN,
                _ => false,
            }),
            _ => false,
        };
        if from != to && !in_range {
            self.unary(Unary::Convert(Number::of(from), to));
        }
    }
}
