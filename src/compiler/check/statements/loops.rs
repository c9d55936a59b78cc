//! `while`, `do` and `for` (JLS 14.12 to 14.14).

use super::StatementChecker;
use crate::compiler::check::jumps::TargetKind;
use crate::compiler::check::poly::Poly;
use crate::compiler::check::tree::{Expr, Jump, Loop, LoopControl, Stmt, StmtKind, TargetId};
use crate::compiler::model::constant::ConstantValue;
use crate::compiler::model::{Type, VariableKind};
use crate::compiler::report::Span;
use crate::compiler::syntax::ast;

impl<'a> StatementChecker<'a, '_> {
    /// A basic `for`, or a `while` as one without initialisers and updates.
    pub(super) fn for_loop(&mut self, parts: &ast::For<'a>, span: Span) -> Stmt<'a> {
        let checker = self.checker;
        let scope_before = self.env.scope;
        let mut header = *self;
        let mut statements = header.statements(parts.initializers);
        let condition = match parts.condition {
            Some(condition) => checker.condition(&header.env, condition),
            None => checker.constant(ConstantValue::boolean(true), span),
        };
        if condition.is_constant(false) {
            checker.reachability.add_unreachable(parts.body.span);
        }
        let target = TargetId::at(span);
        let mut inner = header.assuming(condition, true).inside(target, TargetKind::Loop);
        let body = inner.substatement(parts.body);
        let updates = inner.statements(parts.updates);
        checker.jumps.take(Jump::Continue(target));
        let completes = self.leave_loop(target, condition, true);

        let control = LoopControl::Before(condition, checker.alloc_slice(&updates));
        let repetition = Stmt { kind: StmtKind::Loop(checker.alloc(Loop { target, control, body })), span, completes };
        if statements.is_empty() {
            return repetition;
        }
        statements.push(repetition);
        let statements = checker.alloc_slice(&statements);
        let introduces_variables = !self.env.scope.is_same(scope_before);
        let kind = if introduces_variables { StmtKind::Unscoped(statements) } else { StmtKind::Block(statements) };
        Stmt { kind, span, completes }
    }

    pub(super) fn do_loop(&mut self, body: &'a ast::Stmt<'a>, condition: &'a ast::Expr<'a>, span: Span) -> Stmt<'a> {
        let checker = self.checker;
        let target = TargetId::at(span);
        let body = self.inside(target, TargetKind::Loop).substatement(body);
        let condition = checker.condition(&self.env, condition);
        let is_continued = checker.jumps.take(Jump::Continue(target));
        let completes = self.leave_loop(target, condition, is_continued || body.completes);
        let repetition = checker.alloc(Loop { target, control: LoopControl::After(condition), body });
        Stmt { kind: StmtKind::Loop(repetition), span, completes }
    }

    /// Returns whether the loop can complete normally. If no `break` leaves it, what follows may assume that its
    /// condition is false.
    fn leave_loop(&mut self, target: TargetId, condition: &'a Expr<'a>, is_condition_reachable: bool) -> bool {
        let is_broken = self.checker.jumps.take(Jump::Break(target));
        if is_broken {
            return true;
        }
        *self = self.assuming(condition, false);
        is_condition_reachable && !condition.is_constant(true)
    }

    pub(super) fn enhanced_for(
        &self,
        syntax: &ast::Variable<'a>,
        source: &'a ast::Expr<'a>,
        body: &'a ast::Stmt<'a>,
        span: Span,
    ) -> Stmt<'a> {
        let checker = self.checker;
        let source = checker.value(&self.env, source);
        let element = self.iterated_type(source);
        let ty = match &syntax.ty {
            Some(written) => checker.types(&self.env).resolve(written),
            None => checker.project_upward(element),
        };
        // An expression of the element type stands in for the elements, to see that they can be assigned.
        let any_element = checker.node(source.kind, element, source.span);
        checker.complete(Poly::standalone(any_element), ty);

        let variable = checker.new_variable(&self.env, syntax, ty, VariableKind::Local);
        let target = TargetId::at(span);
        let mut inner = self.inside(target, TargetKind::Loop);
        checker.locals.bring_into_scope(&mut inner.env, variable);
        let body = inner.substatement(body);
        checker.jumps.take(Jump::Continue(target));
        checker.jumps.take(Jump::Break(target));
        let control = LoopControl::Each { variable, source, element };
        Stmt::completing(StmtKind::Loop(checker.alloc(Loop { target, control, body })), span)
    }

    /// The type of the elements of an array or an `Iterable`.
    fn iterated_type(&self, source: &Expr<'a>) -> Type<'a> {
        let checker = self.checker;
        let ty = source.ty();
        if let Some(element) = ty.element() {
            return element;
        }
        if let Some(iterable) = checker.as_super(checker.receiver_type(ty), checker.class("java.lang.Iterable")) {
            return iterable.arguments().first().copied().unwrap_or(checker.object());
        }
        if !ty.is_error() {
            checker
                .error(source.span, format!("for-each not applicable to expression type {ty}"))
                .hint("it takes an array or an Iterable");
        }
        Type::Error
    }
}
