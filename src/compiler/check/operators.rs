//! Unary, binary and assignment operators, with constant folding (JLS 15.14 to 15.26).

use super::names::Access;
use super::poly::{Cause, Mismatch};
use super::tree::{Expr, ExprKind, Operator};
use super::{Checker, Code, Env, Returns};
use crate::compiler::model::constant::Constant;
use crate::compiler::model::{Type, promote, promote_both};
use crate::compiler::report::Span;
use crate::compiler::syntax::ast::{self, BinaryOp, Flags, Primitive, UnaryOp};

impl<'a> Checker<'a> {
    fn bad_operand(&self, symbol: &str, operand: &'a Expr<'a>, span: Span) -> &'a Expr<'a> {
        if operand.ty().is_error() {
            operand
        } else {
            self.fail(span, format!("bad operand type {} for unary operator '{symbol}'", operand.ty()))
        }
    }

    pub(super) fn unary(&self, op: UnaryOp, operand: &'a Expr<'a>, span: Span) -> &'a Expr<'a> {
        let primitive = self.unboxed(operand.ty()).and_then(|primitive| match op {
            UnaryOp::Not => (primitive == Primitive::Boolean).then_some(primitive),
            UnaryOp::Complement => primitive.is_integral().then(|| promote(primitive)),
            UnaryOp::Plus | UnaryOp::Minus => primitive.is_numeric().then(|| promote(primitive)),
        });
        let Some(primitive) = primitive else { return self.bad_operand(op.symbol(), operand, span) };
        match operand.constant().and_then(|constant| constant.unary(op, primitive)) {
            Some(folded) => self.constant(folded, span),
            None => self.node(ExprKind::Unary(op, operand), Type::Primitive(primitive), span),
        }
    }

    /// Checks `a op b op c ..` from left to right in a loop, so that a long concatenation stays flat and linear.
    pub(super) fn binary_chain(&self, env: &Env<'a>, mut expr: &'a ast::Expr<'a>) -> &'a Expr<'a> {
        let mut links = Vec::new();
        while let ast::ExprKind::Binary(op, left, right) = expr.kind {
            links.push((op, right, expr.span));
            expr = left;
        }
        let mut left = self.value(env, expr);
        while let Some((op, right, mut span)) = links.pop() {
            let right = match op {
                BinaryOp::AndAlso | BinaryOp::OrElse => {
                    self.value(&self.assuming(env, left, op == BinaryOp::AndAlso), right)
                }
                _ => self.value(env, right),
            };
            if !self.concatenates(op, left, right) {
                left = self.binary(op, left, right, span);
                continue;
            }
            let mut parts = vec![left, right];
            while let Some((_, next, next_span)) = links.pop_if(|link| link.0 == BinaryOp::Add) {
                parts.push(self.value(env, next));
                span = next_span;
            }
            left = self.concatenation(&parts, span);
        }
        left
    }

    fn concatenates(&self, op: BinaryOp, left: &Expr<'a>, right: &Expr<'a>) -> bool {
        op == BinaryOp::Add && [left, right].iter().any(|operand| operand.ty().upper_bound() == self.string())
    }

    /// Joins the constants that follow one another.
    fn concatenation(&self, parts: &[&'a Expr<'a>], span: Span) -> &'a Expr<'a> {
        let runs = parts.chunk_by(|a, b| a.constant().is_some() && b.constant().is_some()).map(|run| {
            let mut text = Vec::new();
            run.iter().filter_map(|part| part.constant()).for_each(|constant| constant.append_to(&mut text));
            if run.len() == 1 { run[0] } else { self.constant(Constant::String(self.slice(&text)), span) }
        });
        match self.collect(runs) {
            [folded] => folded,
            parts => self.node(ExprKind::Concatenation(parts), self.string(), span),
        }
    }

    /// How `op` applies to these operands; `None` after an error.
    fn operator(&self, op: BinaryOp, left: Type<'a>, right: Type<'a>, span: Span) -> Option<Operator> {
        use BinaryOp as Op;
        if left.is_error() || right.is_error() {
            return None;
        }
        let is_equality = matches!(op, Op::Equal | Op::NotEqual);
        let is_logical = matches!(op, Op::And | Op::Or | Op::Xor);
        let operands = match self.unboxed(left).zip(self.unboxed(right)) {
            _ if is_equality && left.is_reference() && right.is_reference() => None,
            Some((Primitive::Boolean, Primitive::Boolean))
                if is_equality || is_logical || matches!(op, Op::AndAlso | Op::OrElse) =>
            {
                Some(Primitive::Boolean)
            }
            _ if matches!(op, Op::AndAlso | Op::OrElse) => None,
            Some((a, b)) if (is_logical || op.is_shift()) && !(a.is_integral() && b.is_integral()) => None,
            Some((a, _)) if op.is_shift() => Some(promote(a)),
            Some((a, b)) if a.is_numeric() && b.is_numeric() => Some(promote_both(a, b)),
            _ => None,
        };
        if operands.is_some() {
            return Some(Operator { op, operands });
        }
        if is_equality && left.is_reference() && right.is_reference() {
            if self.is_castable(left, right) {
                return Some(Operator { op, operands });
            }
            self.error(span, format!("incomparable types: {left} and {right}"));
        } else if let Some(primitive) = left
            .primitive()
            .or(right.primitive())
            .filter(|_| is_equality && left.is_primitive() != right.is_primitive())
            && ![left, right].contains(&Type::Null)
            && self.is_castable(self.boxed(left), self.boxed(right))
        {
            // `object == 1` casts the object to the primitive type.
            return Some(Operator { op, operands: Some(primitive) });
        } else {
            self.error(span, format!("bad operand types for binary operator '{}': {left} and {right}", op.symbol()));
        }
        None
    }

    fn binary(&self, op: BinaryOp, left: &'a Expr<'a>, right: &'a Expr<'a>, span: Span) -> &'a Expr<'a> {
        let Some(operator) = self.operator(op, left.ty(), right.ty(), span) else { return self.erroneous(span) };
        let folded = left.constant().zip(right.constant()).and_then(|(a, b)| match operator.operands {
            Some(primitive) => a.binary(op, primitive, b),
            None => Some(Constant::boolean((a == b) == (op == BinaryOp::Equal))),
        });
        let ty = operator.operands.filter(|_| !op.is_comparison()).map_or(Type::BOOLEAN, Type::Primitive);
        folded.map_or_else(
            || self.node(ExprKind::Binary(operator, left, right), ty, span),
            |constant| self.constant(constant, span),
        )
    }

    /// The variable on the left of an assignment. Flow analysis judges assignments to final locals.
    fn assigned_variable(&self, env: &Env<'a>, target: &'a ast::Expr<'a>, access: Access) -> &'a Expr<'a> {
        let target = target.without_parentheses();
        let variable = match target.kind {
            ast::ExprKind::Index(array, index) => self.array_element(env, array, index, target.span),
            _ => self.variable(env, target, access),
        };
        let name = match variable.kind {
            ExprKind::Length(_) => "length",
            ExprKind::Field { field, is_direct, .. } if field.flags.contains(Flags::FINAL) => {
                let initializes = match env.code {
                    Code::Method => false,
                    Code::Constructor { is_compact } => !is_compact && !field.is_static(),
                    Code::Initializer { is_static, .. } => is_static == field.is_static(),
                };
                if initializes
                    && is_direct
                    && field.is_blank_final()
                    && field.owner == env.class
                    && !matches!(env.returns, Returns::Lambda(_))
                {
                    return variable;
                }
                field.name
            }
            _ => return variable,
        };
        self.error(variable.span, format!("cannot assign a value to final variable {name}"))
            .hint("a final field is assigned once, by its initialiser or a constructor");
        variable
    }

    pub(super) fn assignment(
        &self,
        env: &Env<'a>,
        op: Option<BinaryOp>,
        target: &'a ast::Expr<'a>,
        value: &'a ast::Expr<'a>,
        span: Span,
    ) -> &'a Expr<'a> {
        let target = self.assigned_variable(env, target, if op.is_some() { Access::Update } else { Access::Write });
        let ty = target.ty();
        let Some(op) = op else {
            return self.node(ExprKind::Assign(target, self.expect(env, value, ty)), self.capture(ty), span);
        };
        let value = self.value(env, value);
        let operator = if self.concatenates(op, target, value) {
            Some(Operator { op, operands: None })
        } else {
            self.operator(op, ty, value.ty(), span)
        };
        let Some(operator) = operator else { return self.erroneous(span) };
        let result = operator.operands.map_or(self.string(), Type::Primitive);
        if !self.is_castable(result, ty) {
            self.reported(Err(Mismatch { span: value.span, target: ty, cause: Cause::Type(result) }));
        }
        self.node(ExprKind::Update { operator, target, value, is_postfix: false }, ty, span)
    }

    pub(super) fn step(
        &self,
        env: &Env<'a>,
        op: BinaryOp,
        is_postfix: bool,
        target: &'a ast::Expr<'a>,
        span: Span,
    ) -> &'a Expr<'a> {
        let target = self.assigned_variable(env, target, Access::Update);
        let Some(primitive) = self.unboxed(target.ty()).filter(|primitive| primitive.is_numeric()) else {
            return self.bad_operand(&op.symbol().repeat(2), target, span);
        };
        let operator = Operator { op, operands: Some(promote(primitive)) };
        self.node(
            ExprKind::Update { operator, target, value: self.constant(Constant::int(1), span), is_postfix },
            target.ty(),
            span,
        )
    }
}
