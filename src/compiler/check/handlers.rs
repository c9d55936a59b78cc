//! The `try` statement, with its resources and catch clauses (JLS 14.20).

use super::names::Qualifier;
use super::overloads::Arguments;
use super::tree::{Catch, ExprKind, Resource, StmtKind, Try};
use super::{Checker, Env};
use crate::compiler::model::{Type, VariableKind};
use crate::compiler::report::Span;
use crate::compiler::syntax::ast::{self, Flags};

impl<'a> Checker<'a> {
    pub(super) fn try_statement(&self, env: &Env<'a>, syntax: &'a ast::Try<'a>) -> (StmtKind<'a>, bool) {
        let earlier_jumps = self.jumps.borrow().len();
        let mut inner = *env;
        let resources =
            self.collect(syntax.resources.iter().filter_map(|&resource| self.resource(&mut inner, resource)));
        let body = self.block(&inner, syntax.body);
        let catches = self.map(syntax.catches, |catch| self.catch_clause(env, catch));
        let inner_jumps = self.jumps.borrow().len();
        let finally = syntax.finally.map(|block| self.block(env, block));
        let finally_completes = finally.is_none_or(|finally| finally.completes);
        if !finally_completes {
            self.jumps.borrow_mut().drain(earlier_jumps..inner_jumps);
        }
        let completes = finally_completes && (body.completes || catches.iter().any(|catch| catch.body.completes));
        (StmtKind::Try(self.alloc(Try { resources, body, catches, finally })), completes)
    }

    fn resource(&self, env: &mut Env<'a>, syntax: ast::Resource<'a>) -> Option<Resource<'a>> {
        let (variable, value) = match syntax {
            ast::Resource::Declared(variable) => self.declaration(env, variable, VariableKind::Resource),
            ast::Resource::Existing(expr) => {
                let value = self.value(env, expr);
                if matches!(value.kind, ExprKind::Field { field, .. } if !field.flags.contains(Flags::FINAL)) {
                    self.error(
                        expr.span,
                        "a variable used as a try-with-resources resource must be final or effectively final",
                    );
                }
                (self.hidden_variable(env, value.ty(), expr.span), Some(value))
            }
        };
        let span = variable.name.span;
        if !self.is_subtype(variable.ty, self.named("java.lang.AutoCloseable")) {
            self.error(span, format!("incompatible types: try-with-resources not applicable to {}", variable.ty))
                .hint("a resource must implement AutoCloseable");
            return None;
        }
        let close = self.qualified_call(
            env,
            Qualifier::Value(self.load(variable)),
            "close",
            Arguments { types: &[], values: &[], span },
            span,
        )?;
        Some(Resource {
            variable,
            value: value?,
            is_existing: matches!(syntax, ast::Resource::Existing(_)),
            close: self.settle(close),
        })
    }

    pub(super) fn check_throwable(&self, ty: Type<'a>, span: Span) {
        if !self.is_subtype(ty, self.throwable()) {
            self.error(span, format!("incompatible types: {ty} cannot be converted to Throwable"));
        }
    }

    fn catch_clause(&self, env: &Env<'a>, syntax: &ast::Catch<'a>) -> Catch<'a> {
        let types = self.map(syntax.types, |ty| self.resolve_reference(env.scope, ty));
        for (index, (&ty, written)) in types.iter().zip(syntax.types).enumerate().filter(|(_, (ty, _))| !ty.is_error())
        {
            self.check_throwable(ty, written.span);
            if ty.class().is_none() {
                self.error(written.span, format!("unexpected type: a class is required, not {ty}"));
            } else if types
                .iter()
                .enumerate()
                .any(|(other, &above)| other != index && !above.is_error() && self.is_subtype(ty, above))
            {
                self.error(written.span, "alternatives in a multi-catch statement cannot be related by subclassing")
                    .hint(format!("{ty} is covered already"));
            }
        }
        let kind = if types.len() > 1 { VariableKind::MultiCatch } else { VariableKind::Parameter };
        let variable = self.new_variable(env, syntax.name, syntax.modifiers, self.lub(types), kind);
        let mut inner = *env;
        self.bring_into_scope(&mut inner, variable);
        Catch { types, variable, body: self.block(&inner, syntax.body), span: syntax.span }
    }
}
