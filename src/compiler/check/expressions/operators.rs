//! Unary, binary and assignment operators, with constant folding (JLS 15.14 to 15.26).

use super::names::{NameResolver, Usage};
use super::operator_types;
use crate::compiler::check::Checker;
use crate::compiler::check::env::{EnclosingMember, Env, Returns};
use crate::compiler::check::poly::Mismatch;
use crate::compiler::check::tree::{Expr, ExprKind, Operator};
use crate::compiler::model::constant::ConstantValue;
use crate::compiler::model::{Field, ScopeEntry, Type, unary_promotion};
use crate::compiler::report::Span;
use crate::compiler::syntax::ast::{self, BinaryOp, Flags, UnaryOp};

/// One `op right` of a chain such as `a + b - c`.
struct ChainLink<'a> {
    op: BinaryOp,
    right: &'a ast::Expr<'a>,
    /// Of the chain up to here.
    span: Span,
}

impl<'a> Checker<'a> {
    fn bad_operand(&self, symbol: &str, operand: &'a Expr<'a>, span: Span) -> &'a Expr<'a> {
        if operand.ty().is_error() {
            return operand;
        }
        self.fail(span, format!("bad operand type {} for unary operator '{symbol}'", operand.ty()))
    }

    pub(super) fn unary(&self, env: &Env<'a>, op: UnaryOp, operand: &'a ast::Expr<'a>, span: Span) -> &'a Expr<'a> {
        let operand = self.value(env, operand);
        let promoted = self.unboxed(operand.ty()).and_then(|primitive| operator_types::unary(op, primitive));
        let Some(promoted) = promoted else { return self.bad_operand(op.symbol(), operand, span) };
        match operand.constant().and_then(|constant| constant.unary(op, promoted)) {
            Some(folded) => self.constant(folded, span),
            None => self.node(ExprKind::Unary(op, operand), Type::Primitive(promoted), span),
        }
    }

    /// Checks `a op b op c ..` from left to right in a loop, so that a long concatenation stays flat and linear.
    pub(super) fn binary_chain(&self, env: &Env<'a>, chain: &'a ast::Expr<'a>) -> &'a Expr<'a> {
        // The tree leans to the left, so the leftmost link ends up on top.
        let mut links = Vec::new();
        let mut leftmost = chain;
        while let ast::ExprKind::Binary(op, left, right) = leftmost.kind {
            links.push(ChainLink { op, right, span: leftmost.span });
            leftmost = left;
        }
        let mut left = self.value(env, leftmost);
        while let Some(ChainLink { op, right, mut span }) = links.pop() {
            let right = match op {
                BinaryOp::AndAlso => self.value(&self.locals.assuming(env, left, true), right),
                BinaryOp::OrElse => self.value(&self.locals.assuming(env, left, false), right),
                _ => self.value(env, right),
            };
            if matches!(op, BinaryOp::AndAlso | BinaryOp::OrElse) {
                let shortcut = op == BinaryOp::OrElse;
                self.locals.check_alternatives((left, shortcut), (right, shortcut));
            }
            if !self.is_concatenation(op, left, right) {
                left = self.binary(op, left, right, span);
                continue;
            }
            let mut parts = vec![left, right];
            while let Some(next) = links.pop_if(|link| link.op == BinaryOp::Add) {
                parts.push(self.value(env, next.right));
                span = next.span;
            }
            left = self.concatenation(&parts, span);
        }
        left
    }

    fn is_concatenation(&self, op: BinaryOp, left: &Expr<'a>, right: &Expr<'a>) -> bool {
        let is_string = |operand: &Expr<'a>| operand.ty().upper_bound() == self.string();
        op == BinaryOp::Add && (is_string(left) || is_string(right))
    }

    /// Constants that follow one another are joined into one.
    fn concatenation(&self, operands: &[&'a Expr<'a>], span: Span) -> &'a Expr<'a> {
        let mut parts = Vec::new();
        for run in operands.chunk_by(|a, b| a.constant().is_some() && b.constant().is_some()) {
            if let [single] = *run {
                parts.push(single);
                continue;
            }
            let mut text = Vec::new();
            for constant in run.iter().filter_map(|operand| operand.constant()) {
                constant.append_to(&mut text);
            }
            parts.push(self.constant(ConstantValue::String(self.alloc_slice(&text)), span));
        }
        match parts[..] {
            [folded] => folded,
            _ => self.node(ExprKind::Concatenation(self.alloc_slice(&parts)), self.string(), span),
        }
    }

    fn binary(&self, op: BinaryOp, left: &'a Expr<'a>, right: &'a Expr<'a>, span: Span) -> &'a Expr<'a> {
        let Some(operator) = operator_types::binary(self, op, left.ty(), right.ty(), span) else {
            return self.erroneous(span);
        };
        if let Some(folded) = fold(operator, left, right) {
            return self.constant(folded, span);
        }
        let ty = match operator.operands {
            Some(promoted) if !op.is_comparison() => Type::Primitive(promoted),
            _ => Type::BOOLEAN,
        };
        self.node(ExprKind::Binary(operator, left, right), ty, span)
    }

    /// The variable on the left of an assignment. Flow analysis judges assignments to final locals.
    fn assigned_variable(&self, env: &Env<'a>, target: &'a ast::Expr<'a>, usage: Usage) -> &'a Expr<'a> {
        let target = target.without_parentheses();
        let variable = match target.kind {
            ast::ExprKind::Index(array, index) => self.array_element(env, array, index, target.span),
            _ if usage == Usage::Write && self.is_early_assignable(env, target) => {
                NameResolver::new(self, &env.with(self.arena, ScopeEntry::Epilogue)).variable(target, usage)
            }
            _ => NameResolver::new(self, env).variable(target, usage),
        };
        let is_qualified =
            matches!(target.kind, ast::ExprKind::Select(ast::Expr { kind: ast::ExprKind::This(Some(_)), .. }, _));
        let final_name = match variable.kind {
            ExprKind::Length(_) => "length",
            ExprKind::Field { field, is_direct: true, .. } if !is_qualified && may_initialize(env, field) => {
                return variable;
            }
            ExprKind::Field { field, .. } if field.flags.contains(Flags::FINAL) => field.name,
            _ => return variable,
        };
        self.error(variable.span, format!("cannot assign a value to final variable {final_name}"))
            .hint("a final field is assigned once, by its initialiser or a constructor");
        variable
    }

    /// Before its `super(..)`, a constructor may assign those fields of its own class that have no initialiser, as
    /// `f` or `this.f` (JLS 6.5.6.1).
    fn is_early_assignable(&self, env: &Env<'a>, target: &ast::Expr<'a>) -> bool {
        let name = match target.kind {
            ast::ExprKind::Name(name) => name,
            ast::ExprKind::Select(ast::Expr { kind: ast::ExprKind::This(_), .. }, name) => name.text,
            _ => return false,
        };
        if !env.scope.is_in_prologue() || matches!(env.returns, Returns::Lambda(_)) {
            return false;
        }
        let is_blank = |field: &Field| field.declaration().is_some_and(|syntax| syntax.initializer.is_none());
        self.fields_named(env.class, name).iter().any(|field| field.owner == env.class && is_blank(field))
    }

    pub(super) fn assignment(
        &self,
        env: &Env<'a>,
        target: &'a ast::Expr<'a>,
        value: &'a ast::Expr<'a>,
        span: Span,
    ) -> &'a Expr<'a> {
        let target = self.assigned_variable(env, target, Usage::Write);
        let value = self.expect(env, value, target.ty());
        self.node(ExprKind::Assign(target, value), self.capture(target.ty()), span)
    }

    /// JLS 15.26.2: `a op= b` is `a = (T) (a op b)`.
    pub(super) fn compound_assignment(
        &self,
        env: &Env<'a>,
        op: BinaryOp,
        target: &'a ast::Expr<'a>,
        value: &'a ast::Expr<'a>,
        span: Span,
    ) -> &'a Expr<'a> {
        let target = self.assigned_variable(env, target, Usage::Update);
        let ty = target.ty();
        let value = self.value(env, value);
        let operator = if self.is_concatenation(op, target, value) {
            Some(Operator { op, operands: None })
        } else {
            operator_types::binary(self, op, ty, value.ty(), span)
        };
        let Some(operator) = operator else { return self.erroneous(span) };
        let result = operator.operands.map_or(self.string(), Type::Primitive);
        if !self.is_castable(result, ty) {
            Mismatch::of_types(value.span, result, ty).report(self);
        }
        self.node(ExprKind::Update { operator, target, value, is_postfix: false }, ty, span)
    }

    /// `++` or `--`.
    pub(super) fn step(
        &self,
        env: &Env<'a>,
        op: BinaryOp,
        is_postfix: bool,
        target: &'a ast::Expr<'a>,
        span: Span,
    ) -> &'a Expr<'a> {
        let target = self.assigned_variable(env, target, Usage::Update);
        let Some(primitive) = self.unboxed(target.ty()).filter(|primitive| primitive.is_numeric()) else {
            return self.bad_operand(&op.symbol().repeat(2), target, span);
        };
        let operator = Operator { op, operands: Some(unary_promotion(primitive)) };
        let value = self.constant(ConstantValue::int(1), span);
        self.node(ExprKind::Update { operator, target, value, is_postfix }, target.ty(), span)
    }
}

fn fold<'a>(operator: Operator, left: &Expr<'a>, right: &Expr<'a>) -> Option<ConstantValue<'a>> {
    let left = left.constant()?;
    let right = right.constant()?;
    match operator.operands {
        Some(promoted) => left.binary(operator.op, promoted, right),
        // Constant strings are interned, so equal ones are the same object.
        None if operator.op == BinaryOp::Equal => Some(ConstantValue::boolean(left == right)),
        None => Some(ConstantValue::boolean(left != right)),
    }
}

/// Whether `field` is a blank final that code in `env` may assign. Flow analysis sees to it that it does so once.
fn may_initialize<'a>(env: &Env<'a>, field: &Field<'a>) -> bool {
    let initializes_such_fields = match env.member {
        EnclosingMember::Method => false,
        EnclosingMember::Constructor { is_compact } => !is_compact && !field.is_static(),
        EnclosingMember::Initializer { is_static, .. } => is_static == field.is_static(),
    };
    let in_lambda = matches!(env.returns, Returns::Lambda(_));
    initializes_such_fields && !in_lambda && field.is_blank_final() && field.owner == env.class
}
