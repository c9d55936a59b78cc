//! Statements (JLS 14), with their reachability (JLS 14.22) and the scopes of pattern variables (JLS 6.3.2).
//!
//! Each checked statement says whether it can complete normally. That also decides scopes: after
//! `if (!(a instanceof A x)) return;`, `x` is in scope because only the false branch completes.

mod constructors;
mod labels;
mod loops;
mod switches;
mod try_statements;

pub use self::constructors::{ConstructorBody, constructor_body};
pub use self::switches::switch_expression;
pub use self::try_statements::check_throwable;
use super::env::{EnclosingMember, Env, Returns};
use super::jumps::TargetKind;
use super::poly::Poly;
use super::tree::{Declaration, Expr, Jump, Stmt, StmtKind, TargetId};
use super::{Checker, constants, declarations};
use crate::compiler::model::{ScopeEntry, Type, VariableKind, declare};
use crate::compiler::report::Span;
use crate::compiler::syntax::ast::{self, Name};

pub fn block<'a>(checker: &Checker<'a>, env: &Env<'a>, block: ast::Block<'a>) -> Stmt<'a> {
    StatementChecker { checker, env: *env }.block(block)
}

/// Checks a sequence of statements. Each adds to `env` what it declares for those after it, and a nested scope gets a
/// copy of the checker.
#[derive(Clone, Copy)]
struct StatementChecker<'a, 'c> {
    checker: &'c Checker<'a>,
    env: Env<'a>,
}

impl<'a> StatementChecker<'a, '_> {
    /// For code that runs only if `condition` has the value `outcome`.
    fn assuming(&self, condition: &'a Expr<'a>, outcome: bool) -> Self {
        Self { env: self.checker.locals.assuming(&self.env, condition, outcome), ..*self }
    }

    /// For code inside a statement that jumps may refer to.
    fn inside(&self, target: TargetId, kind: TargetKind<'a>) -> Self {
        let targets = self.env.targets.with(self.checker.arena, target, kind);
        Self { env: Env { targets, ..self.env }, ..*self }
    }

    fn block(mut self, block: ast::Block<'a>) -> Stmt<'a> {
        let statements = self.statements(block.statements);
        let kind = StmtKind::Block(self.checker.alloc_slice(&statements));
        Stmt { kind, span: block.open, completes: complete_normally(&statements) }
    }

    fn statements(&mut self, statements: &'a [ast::Stmt<'a>]) -> Vec<Stmt<'a>> {
        let mut checked = Vec::with_capacity(statements.len());
        for statement in statements {
            if !complete_normally(&checked) {
                self.checker.reachability.add_unreachable(statement.span);
            }
            checked.push(self.statement(statement));
        }
        checked
    }

    /// A statement whose declarations do not outlive it.
    fn substatement(mut self, statement: &'a ast::Stmt<'a>) -> Stmt<'a> {
        self.statement(statement)
    }

    fn statement(&mut self, statement: &'a ast::Stmt<'a>) -> Stmt<'a> {
        use ast::StmtKind as S;
        let checker = self.checker;
        let span = statement.span;
        match statement.kind {
            S::Empty => Stmt::empty(span),
            S::Block(block) => self.block(block),
            S::Variables(variables) => {
                let declarations = checker.alloc_map(variables, |syntax| self.declaration(syntax, VariableKind::Local));
                Stmt::completing(StmtKind::Declare(declarations), span)
            }
            S::Class(declaration) => self.local_class(declaration, span),
            S::Expr(expr) => {
                let poly = checker.prepare(&self.env, expr);
                Stmt::completing(StmtKind::Expr(checker.settle(poly)), span)
            }
            S::If(condition, then, otherwise) => self.if_statement(condition, then, otherwise, span),
            S::While(condition, body) => {
                self.for_loop(&ast::For { initializers: &[], condition: Some(condition), updates: &[], body }, span)
            }
            S::For(parts) => self.for_loop(parts, span),
            S::Do(body, condition) => self.do_loop(body, condition, span),
            S::ForEach(variable, source, body) => self.enhanced_for(variable, source, body, span),
            S::Labeled(label, body) => self.labeled(label, body, span),
            S::Switch(switch) => self.switch_statement(switch, span),
            S::Break(label) => self.jump(self.env.targets.resolve_break(label.map(|label| label.text)), span),
            S::Continue(label) => self.jump(self.env.targets.resolve_continue(label.map(|label| label.text)), span),
            S::Yield(value) => self.yield_statement(value, span),
            S::Return(value) => Stmt::abrupt(StmtKind::Return(self.returned_value(value, span)), span),
            S::Throw(exception) => {
                // `Throwable` is no target, so it takes no part in inference.
                let exception = checker.value(&self.env, exception);
                checker.complete(Poly::standalone(exception), checker.throwable());
                Stmt::abrupt(StmtKind::Throw(exception), span)
            }
            S::Synchronized(monitor, body) => self.synchronized(monitor, body, span),
            S::Try(parts) => self.try_statement(parts, span),
            S::Assert(condition, detail) => {
                let condition = checker.condition(&self.env, condition);
                let detail = detail.map(|detail| checker.value(&self.env, detail));
                Stmt::completing(StmtKind::Assert(condition, detail), span)
            }
        }
    }

    fn local_class(&mut self, declaration: &'a ast::Class<'a>, span: Span) -> Stmt<'a> {
        let checker = self.checker;
        let Some(class) = declare::local_class(checker, declaration, self.env.scope) else { return Stmt::empty(span) };
        self.env = self.env.with(checker.arena, ScopeEntry::LocalClass(class));
        let body = declarations::check_class(checker, class, None);
        Stmt::completing(StmtKind::Class(body), span)
    }

    /// JLS 14.4. A variable is in scope in its own initialiser, unless its type comes from there.
    fn declaration(&mut self, syntax: &ast::Variable<'a>, kind: VariableKind) -> Declaration<'a> {
        let checker = self.checker;
        let mut value = None;
        let ty = match &syntax.ty {
            Some(written) => checker.types(&self.env).resolve(written),
            None => {
                let initializer = self.var_initializer(syntax);
                value = Some(initializer);
                checker.project_upward(initializer.ty())
            }
        };
        let variable = checker.new_variable(&self.env, syntax, ty, kind);
        checker.locals.bring_into_scope(&mut self.env, variable);
        if value.is_none()
            && let Some(initializer) = syntax.initializer
        {
            value = Some(checker.expect(&self.env, initializer, ty));
        }
        if variable.is_final()
            && let Some(value) = value
        {
            variable.constant.set(constants::converted(checker, value, ty));
        }
        Declaration { variable, value }
    }

    /// JLS 14.4.1.
    fn var_initializer(&self, syntax: &ast::Variable<'a>) -> &'a Expr<'a> {
        use ast::ExprKind as E;
        let checker = self.checker;
        let name = syntax.name;
        let fail =
            |cause| checker.fail(name.span, format!("cannot infer type for local variable {}: {cause}", name.text));
        let Some(initializer) = syntax.initializer else { return fail("it has no initializer") };
        if let E::ArrayInitializer(None, _) | E::Lambda(_) | E::MethodReference(..) =
            initializer.without_parentheses().kind
        {
            return fail("its initializer needs a target type");
        }
        let env = self.env.with(checker.arena, ScopeEntry::UntypedVariable(name.text));
        let value = checker.settle(checker.prepare(&env, initializer));
        match value.ty() {
            Type::Null => fail("its initializer is null"),
            Type::Void => fail("its initializer is void"),
            _ => value,
        }
    }

    fn if_statement(
        &mut self,
        condition: &'a ast::Expr<'a>,
        then: &'a ast::Stmt<'a>,
        otherwise: Option<&'a ast::Stmt<'a>>,
        span: Span,
    ) -> Stmt<'a> {
        let checker = self.checker;
        let condition = checker.condition(&self.env, condition);
        let if_true = self.assuming(condition, true);
        let if_false = self.assuming(condition, false);
        let then = checker.alloc(if_true.substatement(then));
        let otherwise = otherwise.map(|otherwise| checker.alloc(if_false.substatement(otherwise)));
        let otherwise_completes = otherwise.is_none_or(|otherwise| otherwise.completes);
        match (then.completes, otherwise_completes) {
            (true, false) => self.env = if_true.env,
            (false, true) => self.env = if_false.env,
            _ => {}
        }
        Stmt { kind: StmtKind::If(condition, then, otherwise), span, completes: then.completes || otherwise_completes }
    }

    fn synchronized(&self, monitor: &'a ast::Expr<'a>, body: ast::Block<'a>, span: Span) -> Stmt<'a> {
        let checker = self.checker;
        let monitor = checker.value(&self.env, monitor);
        let body = checker.alloc(self.block(body));
        if monitor.ty().is_primitive() || monitor.ty() == Type::Null {
            checker.error(span, format!("unexpected type: a monitor is an object, not {}", monitor.ty()));
        }
        Stmt { kind: StmtKind::Synchronized(monitor, body), span, completes: body.completes }
    }

    fn labeled(&mut self, label: Name<'a>, body: &'a ast::Stmt<'a>, span: Span) -> Stmt<'a> {
        let checker = self.checker;
        if self.env.targets.has_label(label.text) {
            checker.error(label.span, format!("label {} already in use", label.text));
        }
        let target = TargetId::at(label.span);
        let mut inner = self.inside(target, TargetKind::Label { name: label.text, labeled_loop: labeled_loop(body) });
        let body = checker.alloc(inner.statement(body));
        let is_broken = checker.jumps.take(Jump::Break(target));
        // The pattern variables that the body introduces are matched only if it has run to its end.
        if !is_broken {
            self.env.scope = inner.env.scope;
        }
        Stmt { kind: StmtKind::Labeled(target, body), span, completes: body.completes || is_broken }
    }

    fn jump(&self, resolved: Result<Jump, String>, span: Span) -> Stmt<'a> {
        match resolved {
            Ok(jump) => {
                self.checker.jumps.record(jump);
                Stmt::abrupt(StmtKind::Jump(jump), span)
            }
            Err(message) => Stmt::abrupt(StmtKind::Expr(self.checker.fail(span, message)), span),
        }
    }

    /// JLS 14.17.
    fn returned_value(&self, value: Option<&'a ast::Expr<'a>>, span: Span) -> Option<&'a Expr<'a>> {
        let checker = self.checker;
        if self.env.targets.switch_expression().is_some() {
            return Some(checker.fail(span, "attempt to return out of a switch expression"));
        }
        let result_type = match self.env.returns {
            Returns::Forbidden => return Some(checker.fail(span, "return outside method")),
            Returns::Lambda(results) => {
                let result = checker.prepare(&self.env, value?);
                results.push(result);
                return Some(result.expr);
            }
            Returns::Method(result_type) => result_type,
        };
        if self.env.member == (EnclosingMember::Constructor { is_compact: true }) {
            return Some(checker.fail(span, "a compact constructor must not have return statements"));
        }
        if self.env.scope.is_in_prologue() {
            return Some(checker.fail(span, "'return' not allowed before explicit constructor invocation"));
        }
        match (result_type, value) {
            (Type::Void, Some(value)) => Some(checker.fail(value.span, "incompatible types: unexpected return value")),
            (Type::Void | Type::Error, None) => None,
            (_, None) => Some(checker.fail(span, "incompatible types: missing return value")),
            (_, Some(value)) => Some(checker.expect(&self.env, value, result_type)),
        }
    }
}

/// Whether a sequence of statements can complete normally.
fn complete_normally(statements: &[Stmt]) -> bool {
    statements.last().is_none_or(|last| last.completes)
}

/// The loop that `statement` is, under any further labels.
fn labeled_loop(mut statement: &ast::Stmt) -> Option<TargetId> {
    use ast::StmtKind as S;
    while let S::Labeled(_, inner) = statement.kind {
        statement = inner;
    }
    let is_loop = matches!(statement.kind, S::While(..) | S::Do(..) | S::For(_) | S::ForEach(..));
    is_loop.then_some(TargetId::at(statement.span))
}
