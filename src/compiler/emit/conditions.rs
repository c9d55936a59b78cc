//! Conditions as jumps.
//!
//! A condition is compiled for a `sense` and a `target`: the code jumps there if the condition has that value, and
//! otherwise falls through. `a && b`, which the core has as `if (a) b else false`, then needs no value on the stack.
//! The verifier depends on that: after `a && (x = f()) > 0` it sees `x` assigned on the true path, as JLS 16 does.

use super::buffer::Mark;
use super::{Emitter, Use};
use crate::compiler::core_tree::{Expr, Kind};
use crate::program::{BinOp, Constant, Instruction, Type};

impl<'t> Emitter<'t> {
    /// Jumps to `target` if `condition` has the value `sense`, and otherwise falls through.
    pub(super) fn branch(&mut self, condition: &'t Expr, sense: bool, target: Mark) {
        match &condition.kind {
            Kind::Value(constant) if *constant == Constant::Boolean(sense) => self.code.jump(target),
            Kind::Value(_) => {}
            Kind::If(test, then, otherwise) => self.branch_on_choice(test, then, otherwise, sense, target),
            Kind::Block(variables, body) => self.scope(variables, |this| this.branch(body, sense, target)),
            Kind::Sequence(parts) if let Some((last, leading)) = parts.split_last() => {
                self.effects(leading);
                self.branch(last, sense, target);
            }
            Kind::Labeled(label, body) => self.branch_on_exits(*label, body, sense, target),
            // The only conditional jump is on false, so a jump on true tests the opposite where it can.
            Kind::Apply(Instruction::BinOp(op), operands)
                if sense && let Some(opposite) = self.opposite(*op, operands) =>
            {
                self.apply(&Instruction::BinOp(opposite), 0, operands, condition.line);
                self.code.jump_if_false(target);
            }
            _ => {
                self.expr(condition, Use::Value);
                self.branch_on_stack(sense, target);
            }
        }
    }

    fn branch_on_stack(&mut self, sense: bool, target: Mark) {
        if !sense {
            return self.code.jump_if_false(target);
        }
        let skip = self.code.mark();
        self.code.jump_if_false(skip);
        self.code.jump(target);
        self.code.place(skip);
    }

    /// A constant arm, as `!`, `&&` and `||` have, needs no code of its own: the test jumps to where it would.
    fn branch_on_choice(&mut self, test: &'t Expr, then: &'t Expr, otherwise: &'t Expr, sense: bool, target: Mark) {
        let end = self.code.mark();
        let known_destination = |arm: &Expr| match &arm.kind {
            Kind::Value(constant) if *constant == Constant::Boolean(sense) => Some(target),
            Kind::Value(_) => Some(end),
            _ => None,
        };
        match (known_destination(then), known_destination(otherwise)) {
            (Some(if_true), Some(if_false)) if if_true != if_false => self.branch(test, if_true == target, target),
            (Some(if_true), _) => {
                self.branch(test, true, if_true);
                self.branch(otherwise, sense, target);
            }
            (None, Some(if_false)) => {
                self.branch(test, false, if_false);
                self.branch(then, sense, target);
            }
            (None, None) => {
                let second = self.code.mark();
                self.branch(test, false, second);
                self.branch(then, sense, target);
                self.code.jump(end);
                self.code.place(second);
                self.branch(otherwise, sense, target);
            }
        }
        self.code.place(end);
    }

    /// The comparison that is true exactly when `op` is false. NaN leaves an ordering of floats without one.
    fn opposite(&self, op: BinOp, operands: &[Expr]) -> Option<BinOp> {
        let opposite = match op {
            BinOp::Eq => return Some(BinOp::NotEq),
            BinOp::NotEq => return Some(BinOp::Eq),
            BinOp::LessThan => BinOp::GreaterOrEqual,
            BinOp::LessOrEqual => BinOp::GreaterThan,
            BinOp::GreaterThan => BinOp::LessOrEqual,
            BinOp::GreaterOrEqual => BinOp::LessThan,
            _ => return None,
        };
        operands.iter().any(|operand| self.is_plainly_integral(operand)).then_some(opposite)
    }

    /// Core nodes carry no types, so this knows only the forms that show theirs.
    fn is_plainly_integral(&self, expr: &Expr) -> bool {
        let ty = match &expr.kind {
            Kind::Value(constant) => constant.ty(),
            Kind::Variable(id) => self.body.variables[id.index()].ty,
            Kind::Apply(Instruction::ALength, _) => Type::INT,
            Kind::Apply(Instruction::Convert(ty), _) => *ty,
            Kind::Apply(Instruction::InvokeStatic(method) | Instruction::InvokeVirtual(method), _) => method.result,
            Kind::Apply(Instruction::BinOp(_), operands) => return self.is_plainly_integral(&operands[1]),
            _ => return false,
        };
        matches!(ty.on_stack(), Type::INT | Type::LONG)
    }
}
