//! Operators: constants are folded, and the loads of operands become part of the operation.

use super::Translator;
use super::stack::FoldableLoad;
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

/// A binary operation with the operands that it will read itself.
#[derive(Clone, Copy)]
pub(super) struct Folded {
    op: BinOp,
    number: Number,
    left: Operand,
    right: Operand,
    /// The position to blame for an exception.
    pub blamed: Position,
}

impl Folded {
    pub fn test(self) -> Test {
        Test { op: self.op, negated: false, number: self.number, left: self.left, right: self.right }
    }
}

/// Whether an operation can take these operands, as they are or exchanged. Two reads of the heap keep their order.
fn can_take(op: BinOp, number: Number, left: Operand, right: Operand) -> bool {
    let can_exchange = mirrored(op).is_some() && (left.is_simple() || right.is_simple());
    Operand::can_pair(op, number, left, right) || can_exchange && Operand::can_pair(op, number, right, left)
}

/// The one test for `compare(left, right) op 0`, where `three_way` says what the comparison gives for NaN.
fn test_of_three_way(three_way: BinOp, op: BinOp, number: Number, left: Operand, right: Operand) -> Test {
    let holds_for_nan = match op {
        BinOp::LessThan | BinOp::LessOrEqual => three_way == BinOp::Compare,
        BinOp::GreaterThan | BinOp::GreaterOrEqual => three_way == BinOp::CompareNanHigh,
        _ => false,
    };
    let as_integers = Test { op, negated: false, number: Number::Int, left, right };
    if holds_for_nan {
        // `a < b, or NaN` is `not (a >= b)`.
        Test { number, ..as_integers.opposite() }.opposite()
    } else {
        Test { number, ..as_integers }
    }
}

impl Translator<'_, '_> {
    pub(super) fn binary(&mut self, op: BinOp, left_type: Type, right_type: Type) {
        let right = self.pop();
        let left = self.pop();
        let comparable = left_type == right_type || left_type.is_reference() && right_type.is_reference();
        if matches!(op, BinOp::Eq | BinOp::NotEq) && (!comparable || left_type == Type::VOID) {
            // Values of different types are never equal, and two units always are.
            let holds = comparable == (op == BinOp::Eq);
            self.stack.push(Operand::Constant(holds.into()));
            return;
        }
        let number = Number::of(left_type);
        if let (Operand::Constant(left), Operand::Constant(right)) = (left, right)
            && let Some(result) = operators::binary(op, number.ty(), left, right)
        {
            self.stack.push(Operand::Constant(result));
            return;
        }
        let compares_with_zero = op.is_comparison() && number == Number::Int && right == Operand::Constant(0);
        if compares_with_zero && let Some(test) = self.refined_test(op, left) {
            let target = self.push_result();
            self.out.producer(target).expect("the test came from it").op = Op::Compare { target, test };
            return;
        }

        let folded = self.fold_operands(op, number, left, right);
        let target = self.push_result();
        let op = if op.is_comparison() {
            Op::Compare { target, test: folded.test() }
        } else {
            Op::Binary { target, op: folded.op, number, left: folded.left, right: folded.right }
        };
        self.out.emit(op, folded.blamed, None, false);
    }

    /// If the last instruction is a comparison that gave `result`, the one test that says `result op 0`.
    fn refined_test(&mut self, op: BinOp, result: Operand) -> Option<Test> {
        match self.producer_of_temporary(result, self.stack.len())?.op {
            Op::Compare { test, .. } if op == BinOp::Eq => Some(test.opposite()),
            Op::Compare { test, .. } if op == BinOp::NotEq => Some(test),
            Op::Binary { op: three_way @ (BinOp::Compare | BinOp::CompareNanHigh), number, left, right, .. } => {
                Some(test_of_three_way(three_way, op, number, left, right))
            }
            _ => None,
        }
    }

    /// Takes back the loads of two popped operands where the operation can do them itself.
    pub(super) fn fold_operands(&mut self, op: BinOp, number: Number, mut left: Operand, mut right: Operand) -> Folded {
        let at = self.stack.len();
        let divides = matches!(op, BinOp::Div | BinOp::Mod) && number.is_integer();
        let may_divide_by_zero = divides && !matches!(right, Operand::Constant(1..));
        let mut blamed = may_divide_by_zero.then_some(self.position);
        // A shift count is narrower than a `long`, so it is not read from the heap as one.
        let is_wide_shift =
            number == Number::Long && matches!(op, BinOp::ShiftLeft | BinOp::ShiftRightZeros | BinOp::ShiftRightSigned);

        if !is_wide_shift
            && let Some(load) = self.foldable(right, at + 1)
            && can_take(op, number, left, load.source)
            && self.can_share_blame(load, blamed)
        {
            right = self.take_load(load, &mut blamed);
        }
        if !right.reads(self.stack_slot(at))
            && let Some(load) = self.foldable(left, at)
            && can_take(op, number, load.source, right)
            && self.can_share_blame(load, blamed)
        {
            left = self.take_load(load, &mut blamed);
        }

        let blamed = blamed.unwrap_or(self.position);
        if Operand::can_pair(op, number, left, right) {
            return Folded { op, number, left, right, blamed };
        }
        if let Some(op) = mirrored(op)
            && Operand::can_pair(op, number, right, left)
        {
            return Folded { op, number, left: right, right: left, blamed };
        }
        let left = Operand::Slot(self.in_slot(left, at));
        Folded { op, number, left, right, blamed }
    }

    /// An instruction has one position, so all that can throw in it must give the same stack trace.
    fn can_share_blame(&self, load: FoldableLoad, blamed: Option<Position>) -> bool {
        !load.source.can_throw() || blamed.is_none_or(|other| self.same_line(load.position, other))
    }

    fn take_load(&mut self, load: FoldableLoad, blamed: &mut Option<Position>) -> Operand {
        if load.source.can_throw() {
            *blamed = Some(load.position);
        }
        self.out.take_back();
        load.source
    }

    pub(super) fn unary(&mut self, op: Unary) {
        let operand = self.pop();
        if let Operand::Constant(value) = operand {
            self.stack.push(Operand::Constant(op.apply(value)));
            return;
        }
        let source = self.in_slot(operand, self.stack.len());
        let target = self.push_result();
        self.emit(Op::Unary { target, op, source });
    }

    /// Converts the top of the stack, unless it is known to be in range.
    pub(super) fn convert(&mut self, from: Type, to: Type) {
        let top = self.stack.last().and_then(|top| top.slot());
        let producer = top.and_then(|slot| self.out.producer(slot));
        let is_in_range = producer.is_some_and(|last| match last.op {
            Op::Unary { op: Unary::Convert(_, earlier), .. } => earlier == to,
            Op::Compare { .. } | Op::InstanceOf { .. } => from == Type::INT && to == Type::BOOLEAN,
            _ => false,
        });
        if from != to && !is_in_range {
            self.unary(Unary::Convert(Number::of(from), to));
        }
    }
}
