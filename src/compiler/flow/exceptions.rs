//! Checked exceptions: each is caught or declared, and each catch clause can catch something (JLS 11.2).

use crate::compiler::check::tree::{
    Catch, ClassBody, Expr, ExprKind, FunctionBody, LoopControl, Stmt, StmtKind, Switch, Try,
};
use crate::compiler::model::{Model, Nesting, Type, Variable};
use crate::compiler::report::Span;

pub fn check<'a>(model: &Model<'a>, class: &'a ClassBody<'a>) {
    Analysis { model, reports: true, thrown: Vec::new(), rethrown: Vec::new() }.class(class);
}

/// The checked exceptions that can leave a function's body, as far as they are known yet.
pub fn thrown_by<'a>(model: &Model<'a>, body: FunctionBody<'a>) -> Vec<Type<'a>> {
    let mut analysis = Analysis { model, reports: false, thrown: Vec::new(), rethrown: Vec::new() };
    analysis.function_body(body);
    analysis.thrown.into_iter().map(|(ty, _)| ty).collect()
}

struct Analysis<'a, 'm> {
    model: &'m Model<'a>,
    reports: bool,
    /// The checked exceptions that nothing has handled so far.
    thrown: Vec<(Type<'a>, Span)>,
    /// What each enclosing catch parameter can hold, for a precise rethrow.
    rethrown: Vec<(&'a Variable<'a>, Vec<Type<'a>>)>,
}

impl<'a> Analysis<'a, '_> {
    fn throw(&mut self, types: &[Type<'a>], span: Span) {
        let checked = types.iter().filter(|ty| ty.is_proper() && self.model.is_checked(**ty));
        self.thrown.extend(checked.map(|&ty| (ty, span)));
    }

    fn is_covered(&self, thrown: Type<'a>, handled: &[Type<'a>]) -> bool {
        handled.iter().any(|&handled| self.model.is_subtype(thrown, handled))
    }

    /// Reports what `analyze` throws, unless `is_allowed`.
    fn confined(&mut self, is_allowed: impl Fn(&Self, Type<'a>) -> bool, analyze: impl FnOnce(&mut Self)) {
        if !self.reports {
            return;
        }
        let outside = self.thrown.len();
        analyze(self);
        for (ty, span) in self.thrown.split_off(outside) {
            if !is_allowed(self, ty) {
                self.model
                    .error(span, format!("unreported exception {ty}; must be caught or declared to be thrown"))
                    .hint(format!(
                        "wrap it in `try {{ .. }} catch ({ty} e) {{ .. }}`, or add `throws {ty}` to the method"
                    ));
            }
        }
    }

    fn class(&mut self, body: &'a ClassBody<'a>) {
        let model = self.model;
        for initializer in body.initializers {
            // What an anonymous class's initialisers throw, its `new` does.
            if !initializer.is_static && body.class.nesting == Nesting::Anonymous {
                self.statement(&initializer.code);
                continue;
            }
            let constructors = body.methods.iter().filter(|method| method.initializes());
            let all_declare = |this: &Self, ty| {
                constructors.clone().all(|constructor| this.is_covered(ty, model.signature(constructor.method).throws))
            };
            self.confined(
                |this, ty| !initializer.is_static && all_declare(this, ty),
                |this| this.statement(&initializer.code),
            );
        }
        for method in body.methods {
            self.confined(
                |this, ty| this.is_covered(ty, model.signature(method.method).throws),
                |this| {
                    method.delegation.into_iter().for_each(|call| this.expr(call));
                    this.statement(&method.body);
                },
            );
        }
        body.member_classes.iter().for_each(|member| self.class(member));
    }

    fn function_body(&mut self, body: FunctionBody<'a>) {
        match body {
            FunctionBody::Expr(expr) => self.expr(expr),
            FunctionBody::Block(block) => self.statement(block),
        }
    }

    fn expr(&mut self, expr: &'a Expr<'a>) {
        expr.for_each_operand(|operand| self.expr(operand));
        match expr.kind {
            ExprKind::Call { invocation, .. } => self.throw(invocation.throws, expr.span),
            ExprKind::New(new) | ExprKind::Delegation(new) => {
                self.throw(new.invocation.throws, expr.span);
                new.anonymous.get().into_iter().for_each(|body| self.class(body));
            }
            ExprKind::Switch(switch) => self.cases(switch),
            ExprKind::Function(function) => {
                let Some(function) = function.get() else { return };
                self.confined(
                    |this, ty| this.is_covered(ty, function.function_type.signature.throws),
                    |this| this.function_body(function.body),
                );
            }
            _ => {}
        }
    }

    fn cases(&mut self, switch: &Switch<'a>) {
        switch.cases.iter().for_each(|case| self.statements(case.body));
    }

    fn statements(&mut self, statements: &[Stmt<'a>]) {
        statements.iter().for_each(|statement| self.statement(statement));
    }

    fn statement(&mut self, statement: &Stmt<'a>) {
        match statement.kind {
            StmtKind::Block(statements) | StmtKind::Unscoped(statements) => self.statements(statements),
            StmtKind::Declare(declarations) => {
                declarations.iter().filter_map(|declaration| declaration.value).for_each(|value| self.expr(value))
            }
            StmtKind::Class(body) => self.class(body),
            StmtKind::Expr(expr) | StmtKind::Yield(_, expr) | StmtKind::Return(Some(expr)) => self.expr(expr),
            StmtKind::Jump(_) | StmtKind::Return(None) => {}
            StmtKind::If(condition, then, otherwise) => {
                self.expr(condition);
                [then].into_iter().chain(otherwise).for_each(|branch| self.statement(branch));
            }
            StmtKind::Loop(repetition) => {
                let (LoopControl::Before(head, _) | LoopControl::After(head) | LoopControl::Each { source: head, .. }) =
                    repetition.control;
                self.expr(head);
                self.statement(&repetition.body);
                if let LoopControl::Before(_, updates) = repetition.control {
                    self.statements(updates);
                }
            }
            StmtKind::Labeled(_, body) => self.statement(body),
            StmtKind::Switch(switch) => {
                self.expr(switch.selector);
                self.cases(switch);
            }
            StmtKind::Throw(exception) => {
                self.expr(exception);
                let is_thrown = |variable: &Variable<'a>| matches!(exception.kind, ExprKind::Local(thrown) if thrown == variable && !thrown.is_reassigned.get());
                let precise = self.rethrown.iter().find(|(variable, _)| is_thrown(variable));
                self.throw(&precise.map_or_else(|| vec![exception.ty()], |(_, types)| types.clone()), statement.span);
            }
            StmtKind::Synchronized(monitor, body) => {
                self.expr(monitor);
                self.statement(body);
            }
            StmtKind::Try(parts) => self.try_statement(parts),
            StmtKind::Assert(condition, detail) => {
                [condition].into_iter().chain(detail).for_each(|part| self.expr(part))
            }
        }
    }

    fn try_statement(&mut self, parts: &Try<'a>) {
        let outside = self.thrown.len();
        parts.resources.iter().flat_map(|resource| [resource.value, resource.close]).for_each(|expr| self.expr(expr));
        self.statement(&parts.body);
        let from_body = self.thrown.split_off(outside);
        let mut caught: Vec<Type> = Vec::new();
        for catch in parts.catches {
            let uncaught: Vec<Type> =
                from_body.iter().map(|&(ty, _)| ty).filter(|&ty| !self.is_covered(ty, &caught)).collect();
            if self.reports {
                self.check_catch(catch, &caught, &from_body);
            }
            let held = uncaught
                .iter()
                .flat_map(|&thrown| catch.types.iter().map(move |&ty| (thrown, ty)))
                .filter_map(|(thrown, ty)| self.narrower(thrown, ty));
            self.rethrown.push((catch.variable, held.collect()));
            self.statement(&catch.body);
            self.rethrown.pop();
            caught.extend(catch.types);
        }
        let escaping: Vec<_> = from_body.into_iter().filter(|&(ty, _)| !self.is_covered(ty, &caught)).collect();
        self.thrown.extend(escaping);
        if let Some(finally) = &parts.finally {
            if !finally.completes {
                self.thrown.truncate(outside);
            }
            self.statement(finally);
        }
    }

    /// The one of two related types that lies below the other.
    fn narrower(&self, a: Type<'a>, b: Type<'a>) -> Option<Type<'a>> {
        [(a, b), (b, a)]
            .into_iter()
            .find(|&(sub, sup)| self.model.is_subtype(sub, self.model.erasure(sup)))
            .map(|(sub, _)| sub)
    }

    fn check_catch(&self, catch: &Catch<'a>, caught: &[Type<'a>], thrown: &[(Type<'a>, Span)]) {
        for &ty in catch.types {
            let may_be_unchecked =
                !self.model.is_checked(ty) || ty.is_class("java.lang.Exception") || ty.is_class("java.lang.Throwable");
            if self.is_covered(ty, caught) {
                self.model
                    .error(catch.span, format!("exception {ty} has already been caught"))
                    .hint("put the clause for a subclass before that for its superclass");
            } else if !may_be_unchecked && thrown.iter().all(|&(thrown, _)| self.narrower(thrown, ty).is_none()) {
                self.model
                    .error(catch.span, format!("exception {ty} is never thrown in body of corresponding try statement"))
                    .hint("remove the catch clause");
            }
        }
    }
}
