//! Checked exceptions: each is caught or declared, and each catch clause can catch something (JLS 11.2).
//!
//! The walk keeps a stack of the exceptions that nothing has handled so far. A `try` statement takes off those that it
//! catches, and a method or lambda all that are left, which its `throws` clause must cover.

use crate::compiler::check::tree::{
    Catch, ClassBody, Expr, ExprKind, FunctionBody, Invocation, LoopControl, MethodBody, Stmt, StmtKind, Switch, Try,
};
use crate::compiler::model::{Model, Nesting, Type, Variable};
use crate::compiler::report::Span;

pub fn check<'a>(model: &Model<'a>, class: &'a ClassBody<'a>) {
    let mut analysis = ExceptionAnalysis { model, reports: true, unhandled: Vec::new(), catch_parameters: Vec::new() };
    analysis.class(class);
}

/// The checked exceptions that can leave a function's body, as far as they are known yet.
pub fn thrown_by<'a>(model: &Model<'a>, body: FunctionBody<'a>) -> Vec<Type<'a>> {
    let mut analysis = ExceptionAnalysis { model, reports: false, unhandled: Vec::new(), catch_parameters: Vec::new() };
    analysis.function_body(body);
    analysis.unhandled.into_iter().filter(|thrown| !thrown.is_optional).map(|thrown| thrown.ty).collect()
}

/// A checked exception, and where it is thrown.
#[derive(Clone, Copy)]
struct ThrowSite<'a> {
    ty: Type<'a>,
    span: Span,
    /// It may be caught, but need not be, since Java 17 does not declare it.
    is_optional: bool,
}

struct CatchParameter<'a> {
    variable: &'a Variable<'a>,
    /// The checked exceptions that can reach it. Unless it is reassigned, throwing it throws only these (JLS 11.2.2).
    may_hold: Vec<Type<'a>>,
}

struct ExceptionAnalysis<'a, 'm> {
    model: &'m Model<'a>,
    /// False when inference only asks what a body throws.
    reports: bool,
    unhandled: Vec<ThrowSite<'a>>,
    /// Those of the enclosing catch clauses.
    catch_parameters: Vec<CatchParameter<'a>>,
}

fn is_covered<'a>(model: &Model<'a>, thrown: Type<'a>, handled: &[Type<'a>]) -> bool {
    handled.iter().any(|&handled| model.is_subtype(thrown, handled))
}

/// The one of two related types that lies below the other.
fn narrower<'a>(model: &Model<'a>, a: Type<'a>, b: Type<'a>) -> Option<Type<'a>> {
    if model.is_subtype(a, model.erasure(b)) {
        Some(a)
    } else if model.is_subtype(b, model.erasure(a)) {
        Some(b)
    } else {
        None
    }
}

impl<'a> ExceptionAnalysis<'a, '_> {
    fn throw(&mut self, types: &[Type<'a>], span: Span) {
        for &ty in types {
            if ty.is_proper() && self.model.is_checked(ty) {
                self.unhandled.push(ThrowSite { ty, span, is_optional: false });
            }
        }
    }

    fn call(&mut self, invocation: &Invocation<'a>, span: Span) {
        let earlier = self.unhandled.len();
        self.throw(invocation.throws, span);
        for thrown in &mut self.unhandled[earlier..] {
            thrown.is_optional = invocation.method.throws_only_since_17();
        }
    }

    /// Analyses code from which no exception gets to the code around it, and reports those that are not allowed.
    fn confined(&mut self, is_allowed: impl Fn(Type<'a>) -> bool, analyze: impl FnOnce(&mut Self)) {
        if !self.reports {
            return;
        }
        let earlier = self.unhandled.len();
        analyze(self);
        for ThrowSite { ty, span, is_optional } in self.unhandled.split_off(earlier) {
            if !is_optional && !is_allowed(ty) {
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
        let declares = |method: &MethodBody<'a>, ty| is_covered(model, ty, model.signature(method.method).throws);
        let constructors = || body.methods.iter().filter(|method| method.initializes());
        // JLS 11.2.3.
        for initializer in body.initializers {
            let analyze = |this: &mut Self| this.statement(&initializer.code);
            if initializer.is_static {
                self.confined(|_| false, analyze);
            } else if body.class.nesting == Nesting::Anonymous {
                // What an anonymous class's initialisers throw, its `new` does.
                analyze(self);
            } else {
                self.confined(|ty| constructors().all(|constructor| declares(constructor, ty)), analyze);
            }
        }
        for method in body.methods {
            self.confined(|ty| declares(method, ty), |this| this.method(method));
        }
        for member in body.member_classes {
            self.class(member);
        }
    }

    fn method(&mut self, method: &MethodBody<'a>) {
        self.statements(method.prologue);
        if let Some(call) = method.delegation {
            self.expr(call);
        }
        self.statement(&method.body);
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
            ExprKind::Call { invocation, .. } => self.call(invocation, expr.span),
            ExprKind::New(new) | ExprKind::Delegation(new) => {
                self.throw(new.invocation.throws, expr.span);
                if let Some(body) = new.anonymous.get() {
                    self.class(body);
                }
            }
            ExprKind::Switch(switch) => self.cases(switch),
            ExprKind::Function(function) => {
                let Some(function) = function.get() else { return };
                let model = self.model;
                let allowed = function.function_type.signature.throws;
                self.confined(|ty| is_covered(model, ty, allowed), |this| this.function_body(function.body));
            }
            _ => {}
        }
    }

    fn cases(&mut self, switch: &Switch<'a>) {
        for case in switch.cases {
            if let Some(guard) = case.guard {
                self.expr(guard);
            }
            self.statements(case.body);
        }
    }

    fn statements(&mut self, statements: &[Stmt<'a>]) {
        for statement in statements {
            self.statement(statement);
        }
    }

    fn statement(&mut self, statement: &Stmt<'a>) {
        match statement.kind {
            StmtKind::Block(statements) | StmtKind::Unscoped(statements) => self.statements(statements),
            StmtKind::Declare(declarations) => {
                for value in declarations.iter().filter_map(|declaration| declaration.value) {
                    self.expr(value);
                }
            }
            StmtKind::Class(body) => self.class(body),
            StmtKind::Expr(expr) | StmtKind::Yield(_, expr) | StmtKind::Return(Some(expr)) => self.expr(expr),
            StmtKind::Jump(_) | StmtKind::Return(None) => {}
            StmtKind::If(condition, then, otherwise) => {
                self.expr(condition);
                self.statement(then);
                if let Some(otherwise) = otherwise {
                    self.statement(otherwise);
                }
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
                let types = self.thrown_types(exception);
                self.throw(&types, statement.span);
            }
            StmtKind::Synchronized(monitor, body) => {
                self.expr(monitor);
                self.statement(body);
            }
            StmtKind::Try(parts) => self.try_statement(parts),
            StmtKind::Assert(condition, detail) => {
                self.expr(condition);
                if let Some(detail) = detail {
                    self.expr(detail);
                }
            }
        }
    }

    /// What `throw exception` throws.
    fn thrown_types(&self, exception: &Expr<'a>) -> Vec<Type<'a>> {
        if let ExprKind::Local(variable) = exception.kind
            && !variable.is_reassigned.get()
            && let Some(parameter) = self.catch_parameters.iter().find(|parameter| parameter.variable == variable)
        {
            return parameter.may_hold.clone();
        }
        vec![exception.ty()]
    }

    fn try_statement(&mut self, parts: &Try<'a>) {
        let earlier = self.unhandled.len();
        for resource in parts.resources {
            self.expr(resource.value);
            self.expr(resource.close);
        }
        self.statement(&parts.body);
        let from_body = self.unhandled.split_off(earlier);
        let mut uncaught = from_body.clone();
        let mut caught: Vec<Type> = Vec::new();
        for catch in parts.catches {
            if self.reports {
                self.check_catch(catch, &caught, &from_body);
            }
            self.catch_body(catch, &uncaught);
            uncaught.retain(|thrown| !is_covered(self.model, thrown.ty, catch.types));
            caught.extend(catch.types);
        }
        self.unhandled.extend(uncaught);
        if let Some(finally) = &parts.finally {
            // A block that completes abruptly discards the exception that was on its way.
            if !finally.completes {
                self.unhandled.truncate(earlier);
            }
            self.statement(finally);
        }
    }

    /// `uncaught` is what the `try` block throws past the earlier clauses.
    fn catch_body(&mut self, catch: &Catch<'a>, uncaught: &[ThrowSite<'a>]) {
        let mut may_hold = Vec::new();
        for thrown in uncaught.iter().filter(|thrown| !thrown.is_optional) {
            may_hold.extend(catch.types.iter().filter_map(|&ty| narrower(self.model, thrown.ty, ty)));
        }
        self.catch_parameters.push(CatchParameter { variable: catch.variable, may_hold });
        self.statement(&catch.body);
        self.catch_parameters.pop();
    }

    /// JLS 11.2.3. `caught` has the types of the earlier clauses.
    fn check_catch(&self, catch: &Catch<'a>, caught: &[Type<'a>], from_body: &[ThrowSite<'a>]) {
        let model = self.model;
        for &ty in catch.types {
            let may_catch_unchecked =
                !model.is_checked(ty) || ty.is_class("java.lang.Exception") || ty.is_class("java.lang.Throwable");
            if is_covered(model, ty, caught) {
                model
                    .error(catch.span, format!("exception {ty} has already been caught"))
                    .hint("put the clause for a subclass before that for its superclass");
            } else if !may_catch_unchecked && from_body.iter().all(|thrown| narrower(model, thrown.ty, ty).is_none()) {
                model
                    .error(catch.span, format!("exception {ty} is never thrown in body of corresponding try statement"))
                    .hint("remove the catch clause");
            }
        }
    }
}
