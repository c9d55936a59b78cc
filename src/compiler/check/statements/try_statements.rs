//! The `try` statement, with its resources and catch clauses (JLS 14.20).

use super::StatementChecker;
use crate::compiler::check::expressions::Qualifier;
use crate::compiler::check::overloads::Arguments;
use crate::compiler::check::tree::{Catch, Declaration, ExprKind, Resource, Stmt, StmtKind, Try};
use crate::compiler::model::{Model, Type, VariableKind};
use crate::compiler::report::Span;
use crate::compiler::syntax::ast::{self, Flags};

impl<'a> StatementChecker<'a, '_> {
    pub(super) fn try_statement(&self, syntax: &'a ast::Try<'a>, span: Span) -> Stmt<'a> {
        let checker = self.checker;
        let (mut parts, passing_jumps) = checker.jumps.leaving(|| self.try_and_catches(syntax));
        let mut completes = parts.body.completes || parts.catches.iter().any(|catch| catch.body.completes);
        if let Some(block) = syntax.finally {
            let finally = self.block(block);
            if !finally.completes {
                checker.jumps.cancel(passing_jumps);
                completes = false;
            }
            parts.finally = Some(finally);
        }
        Stmt { kind: StmtKind::Try(checker.alloc(parts)), span, completes }
    }

    fn try_and_catches(&self, syntax: &'a ast::Try<'a>) -> Try<'a> {
        let checker = self.checker;
        let mut inner = *self;
        let mut resources = Vec::new();
        for &resource in syntax.resources {
            if let Some(checked) = inner.resource(resource) {
                resources.push(checked);
            }
        }
        let body = inner.block(syntax.body);
        let catches = checker.alloc_map(syntax.catches, |catch| self.catch_clause(catch));
        Try { resources: checker.alloc_slice(&resources), body, catches, finally: None }
    }

    /// `None` after an error.
    fn resource(&mut self, syntax: ast::Resource<'a>) -> Option<Resource<'a>> {
        let checker = self.checker;
        let Declaration { variable, value } = match syntax {
            ast::Resource::Declared(variable) => self.declaration(variable, VariableKind::Resource),
            ast::Resource::Existing(expr) => self.existing_resource(expr),
        };
        let span = variable.name.span;
        if !checker.is_subtype(variable.ty, checker.named("java.lang.AutoCloseable")) {
            checker
                .error(span, format!("incompatible types: try-with-resources not applicable to {}", variable.ty))
                .hint("a resource must implement AutoCloseable");
            return None;
        }
        let receiver = Qualifier::Value(checker.load(variable));
        let close = checker.qualified_call(&self.env, receiver, "close", Arguments::none(span), span)?;
        let is_existing = matches!(syntax, ast::Resource::Existing(_));
        Some(Resource { variable, value: value?, is_existing, close: checker.settle(close) })
    }

    /// Flow analysis sees to it that a local variable is effectively final.
    fn existing_resource(&self, expr: &'a ast::Expr<'a>) -> Declaration<'a> {
        let checker = self.checker;
        let value = checker.value(&self.env, expr);
        if let ExprKind::Field { field, .. } = value.kind
            && !field.flags.contains(Flags::FINAL)
        {
            let message = "a variable used as a try-with-resources resource must be final or effectively final";
            checker.error(expr.span, message);
        }
        Declaration { variable: checker.hidden_variable(&self.env, value.ty(), expr.span), value: Some(value) }
    }

    fn catch_clause(mut self, syntax: &ast::Catch<'a>) -> Catch<'a> {
        let checker = self.checker;
        let types = checker.alloc_map(syntax.types, |written| checker.types(&self.env).resolve_reference(written));
        for (index, written) in syntax.types.iter().enumerate() {
            check_alternative(checker, types, index, written.span);
        }
        let kind = if types.len() > 1 { VariableKind::MultiCatch } else { VariableKind::Parameter };
        let parameter = ast::Variable {
            modifiers: syntax.modifiers,
            ty: Some(syntax.types[0]),
            ..ast::Variable::bare(syntax.name)
        };
        let variable = checker.new_variable(&self.env, &parameter, checker.lub(types), kind);
        checker.locals.bring_into_scope(&mut self.env, variable);
        Catch { types, variable, body: self.block(syntax.body), span: syntax.span }
    }
}

/// Checks the type at `index` of a catch clause's `A | B | C`.
fn check_alternative<'a>(model: &Model<'a>, alternatives: &[Type<'a>], index: usize, span: Span) {
    let ty = alternatives[index];
    if ty.is_error() {
        return;
    }
    check_throwable(model, ty, span);
    let mut others = alternatives[..index].iter().chain(&alternatives[index + 1..]);
    if ty.class().is_none() {
        model.error(span, format!("unexpected type: a class is required, not {ty}"));
    } else if others.any(|&other| !other.is_error() && model.is_subtype(ty, other)) {
        model
            .error(span, "alternatives in a multi-catch statement cannot be related by subclassing")
            .hint(format!("{ty} is covered already"));
    }
}

pub fn check_throwable<'a>(model: &Model<'a>, ty: Type<'a>, span: Span) {
    if !model.is_subtype(ty, model.throwable()) {
        model.error(span, format!("incompatible types: {ty} cannot be converted to Throwable"));
    }
}
