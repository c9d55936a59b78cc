//! Operators, with the meaning that `program::operators` gives them.

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::types::{F32, F64, I8, I16, I32, I64};
use cranelift_codegen::ir::{InstBuilder, Value};

use super::Lowering;
use crate::engine::aggressive::ir::{Number, Operand, Slot, Test, Unary};
use crate::engine::aggressive::native::facts::Shapes;
use crate::program::{BinOp, Type};

extern "C" fn float_remainder(dividend: f32, divisor: f32) -> f32 {
    dividend % divisor
}

extern "C" fn double_remainder(dividend: f64, divisor: f64) -> f64 {
    dividend % divisor
}

impl Lowering<'_, '_> {
    pub(super) fn binary(&mut self, target: Slot, op: BinOp, number: Number, left: Operand, right: Operand) {
        let shape = Shapes::of_number(number);
        let is_shift = matches!(op, BinOp::ShiftLeft | BinOp::ShiftRightZeros | BinOp::ShiftRightSigned);
        let right_shape = if is_shift { Shapes::I32 } else { shape };
        let is_safe_divisor = matches!(right, Operand::Constant(divisor) if (1..=i32::MAX as u64).contains(&divisor));
        let left = self.read(left, shape);
        let right = self.read(right, right_shape);
        match op {
            BinOp::Compare | BinOp::CompareNanHigh => {
                let order = self.three_way(op, number, left, right);
                self.define(target, Shapes::I32, order);
            }
            BinOp::Div | BinOp::Mod if number.is_integer() && !is_safe_divisor => {
                let result = self.guarded_division(op, left, right);
                self.define(target, shape, result);
            }
            _ => {
                let result = self.arithmetic(op, number, left, right);
                self.define(target, shape, result);
            }
        }
    }

    /// An integer divisor is positive.
    pub(super) fn arithmetic(&mut self, op: BinOp, number: Number, left: Value, right: Value) -> Value {
        let emit = self.out.ins();
        match (op, number.is_integer()) {
            (BinOp::Add, true) => emit.iadd(left, right),
            (BinOp::Subtract, true) => emit.isub(left, right),
            (BinOp::Mult, true) => emit.imul(left, right),
            (BinOp::Div, true) => emit.sdiv(left, right),
            (BinOp::Mod, true) => emit.srem(left, right),
            (BinOp::Add, false) => emit.fadd(left, right),
            (BinOp::Subtract, false) => emit.fsub(left, right),
            (BinOp::Mult, false) => emit.fmul(left, right),
            (BinOp::Div, false) => emit.fdiv(left, right),
            (BinOp::Mod, false) if number == Number::Float => {
                self.call_function(float_remainder as *const (), &[left, right], &[F32])[0]
            }
            (BinOp::Mod, false) => self.call_function(double_remainder as *const (), &[left, right], &[F64])[0],
            (BinOp::BinAnd, _) => emit.band(left, right),
            (BinOp::BinOr, _) => emit.bor(left, right),
            (BinOp::BinXor, _) => emit.bxor(left, right),
            // Cranelift cuts a count to the operand's width, as Java does.
            (BinOp::ShiftLeft, _) => emit.ishl(left, right),
            (BinOp::ShiftRightZeros, _) => emit.ushr(left, right),
            (BinOp::ShiftRightSigned, _) => emit.sshr(left, right),
            _ => unreachable!("{op:?} is no arithmetic"),
        }
    }

    /// The processor would trap on 0, and on the least number divided by -1. The slow path has both divisors.
    fn guarded_division(&mut self, op: BinOp, dividend: Value, divisor: Value) -> Value {
        let shifted = self.out.add(divisor, 1);
        let is_unusual = self.out.compare(IntCC::UnsignedLessThanOrEqual, shifted, 1);
        self.stop_if(is_unusual);
        if op == BinOp::Div { self.out.ins().sdiv(dividend, divisor) } else { self.out.ins().srem(dividend, divisor) }
    }

    fn three_way(&mut self, op: BinOp, number: Number, left: Value, right: Value) -> Value {
        let [above, below] = if number.is_integer() {
            [IntCC::SignedGreaterThan, IntCC::SignedLessThan].map(|order| self.out.ins().icmp(order, left, right))
        } else if op == BinOp::CompareNanHigh {
            [FloatCC::UnorderedOrGreaterThan, FloatCC::LessThan].map(|order| self.out.ins().fcmp(order, left, right))
        } else {
            [FloatCC::GreaterThan, FloatCC::UnorderedOrLessThan].map(|order| self.out.ins().fcmp(order, left, right))
        };
        let [above, below] = [above, below].map(|holds| self.out.ins().uextend(I32, holds));
        self.out.ins().isub(above, below)
    }

    pub(super) fn compare(&mut self, target: Slot, test: Test) {
        let holds = self.test(test);
        let result = self.out.ins().uextend(I32, holds);
        self.define(target, Shapes::I32, result);
    }

    pub(super) fn test(&mut self, test: Test) -> Value {
        let mut shape = Shapes::of_number(test.number);
        // References are compared as `Int`.
        if !(self.shapes_of(test.left, test.number) & self.shapes_of(test.right, test.number)).contains(shape) {
            shape = Shapes::REFERENCE;
        }
        let left = self.read(test.left, shape);
        let right = self.read(test.right, shape);
        self.condition(test, left, right)
    }

    pub(super) fn condition(&mut self, test: Test, left: Value, right: Value) -> Value {
        use cranelift_codegen::ir::condcodes::CondCode;
        let (of_integers, of_floats) = match test.op {
            BinOp::Eq => (IntCC::Equal, FloatCC::Equal),
            BinOp::NotEq => (IntCC::NotEqual, FloatCC::NotEqual),
            BinOp::LessThan => (IntCC::SignedLessThan, FloatCC::LessThan),
            BinOp::LessOrEqual => (IntCC::SignedLessThanOrEqual, FloatCC::LessThanOrEqual),
            BinOp::GreaterThan => (IntCC::SignedGreaterThan, FloatCC::GreaterThan),
            _ => (IntCC::SignedGreaterThanOrEqual, FloatCC::GreaterThanOrEqual),
        };
        match (test.number.is_integer(), test.negated) {
            (true, _) => self.out.ins().icmp(of_integers, left, right),
            (false, false) => self.out.ins().fcmp(of_floats, left, right),
            (false, true) => self.out.ins().fcmp(of_floats.complement(), left, right),
        }
    }

    pub(super) fn unary(&mut self, target: Slot, op: Unary, source: Slot) {
        let shape = Shapes::of_number(op.operand());
        let value = self.frame.get(&mut self.out, source, shape);
        let (result, shape) = match op {
            Unary::Negate(number) if number.is_integer() => (self.out.ins().ineg(value), shape),
            Unary::Negate(_) => (self.out.ins().fneg(value), shape),
            Unary::SquareRoot => (self.out.ins().sqrt(value), shape),
            Unary::Convert(from, to) => (self.convert(value, from, to), Shapes::of_number(Number::of(to))),
        };
        self.define(target, shape, result);
    }

    fn convert(&mut self, value: Value, from: Number, to: Type) -> Value {
        let emit = self.out.ins();
        let wide = match (from, Number::of(to)) {
            (Number::Int, Number::Long) => emit.sextend(I64, value),
            (Number::Long, Number::Int) => emit.ireduce(I32, value),
            (Number::Int | Number::Long, Number::Float) => emit.fcvt_from_sint(F32, value),
            (Number::Int | Number::Long, Number::Double) => emit.fcvt_from_sint(F64, value),
            (Number::Float | Number::Double, Number::Int) => emit.fcvt_to_sint_sat(I32, value),
            (Number::Float | Number::Double, Number::Long) => emit.fcvt_to_sint_sat(I64, value),
            (Number::Float, Number::Double) => emit.fpromote(F64, value),
            (Number::Double, Number::Float) => emit.fdemote(F32, value),
            _ => value,
        };
        match to {
            Type::BOOLEAN => self.out.mask(wide, 1),
            Type::CHAR => self.out.mask(wide, u16::MAX.into()),
            Type::BYTE | Type::SHORT => {
                let narrow = self.out.ins().ireduce(if to == Type::BYTE { I8 } else { I16 }, wide);
                self.out.ins().sextend(I32, narrow)
            }
            _ => wide,
        }
    }
}
