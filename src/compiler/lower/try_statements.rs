//! `try` statements, as nests of the core's two forms: one with handlers, and one with a cleanup (JLS 14.20).

use super::Lowerer;
use super::hidden::Capturable;
use crate::compiler::check::tree::{self, Resource, Stmt, Try};
use crate::compiler::core_tree::{Catch, Expr, Kind, VariableId};
use crate::program::{self, Constant, names};

impl<'a> Lowerer<'a, '_> {
    pub(super) fn try_statement(&mut self, parts: &Try<'a>) -> Expr {
        let mut lowered = self.with_resources(parts.resources, &parts.body);
        if !parts.catches.is_empty() {
            let catches = parts.catches.iter().map(|catch| self.catch_clause(catch)).collect();
            lowered = self.node(Kind::Try(Box::new(lowered), catches));
        }
        if let Some(finally) = &parts.finally {
            let cleanup = self.statement(finally);
            lowered = self.node(Kind::Finally(Box::new(lowered), Box::new(cleanup)));
        }
        lowered
    }

    fn catch_clause(&mut self, catch: &tree::Catch<'a>) -> Catch {
        let classes = catch.types.iter().filter_map(|ty| ty.class()).map(|class| class.symbol).collect();
        let variable = self.bind(Capturable::Variable(catch.variable));
        let body = self.statement(&catch.body);
        Catch { classes, variable, body }
    }

    /// `try { body } catch (Throwable thrown) { handler(thrown) }`.
    pub(super) fn catch_any(&mut self, body: Expr, handler: impl FnOnce(&Self, VariableId) -> Expr) -> Expr {
        let variable = self.temporary(self.throwable());
        let catch = Catch { classes: vec![names::throwable()], variable, body: handler(self, variable) };
        self.node(Kind::Try(Box::new(body), vec![catch]))
    }

    /// Each resource encloses those after it, so they are closed in reverse (JLS 14.20.3.1). The body's exception is
    /// noted on its way out, and one from `close` is then added to it as suppressed.
    fn with_resources(&mut self, resources: &[Resource<'a>], body: &Stmt<'a>) -> Expr {
        let Some((resource, rest)) = resources.split_first() else { return self.statement(body) };
        self.scoped(|this| {
            let open = this.initialized_variable(resource.variable, resource.value);
            let inner = this.with_resources(rest, body);
            let guarded = this.with_temporary(this.throwable(), this.literal(Constant::Null), |this, failure| {
                let noting_failure = this.catch_any(inner, |this, thrown| {
                    this.sequence([this.store(failure, this.load(thrown)), this.throw(this.load(thrown))])
                });
                let cleanup = this.close_resource(resource, failure);
                this.node(Kind::Finally(Box::new(noting_failure), Box::new(cleanup)))
            });
            this.sequence([open, guarded])
        })
    }

    /// `failure` holds the exception that is leaving the body, or null.
    fn close_resource(&mut self, resource: &Resource<'a>, failure: VariableId) -> Expr {
        let close = self.effect(resource.close);
        let close_quietly = self.catch_any(close.clone(), |this, thrown| {
            let throwable = program::Type::class(names::throwable());
            let operands = [this.load(failure), this.load(thrown)];
            this.invoke_virtual(throwable, "addSuppressed", &[throwable], program::Type::VOID, operands)
        });
        let close_either_way = self.choice(self.is_not_null(failure), close_quietly, close);
        let variable = self.variable(Capturable::Variable(resource.variable));
        self.when(self.is_not_null(variable), close_either_way)
    }
}
