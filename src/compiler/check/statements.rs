//! Statements, with their reachability (JLS 14.22) and the scopes of pattern variables (JLS 6.3.2).

use super::tree::{Declaration, Expr, Jump, Loop, LoopControl, Stmt, StmtKind, TargetId};
use super::{Checker, Code, Env, Returns, Target, TargetKind};
use crate::compiler::model::constant::Constant;
use crate::compiler::model::{Entry, Type, VariableKind};
use crate::compiler::report::Span;
use crate::compiler::syntax::ast::{self, Name};

impl<'a> Stmt<'a> {
    pub(super) fn new(kind: StmtKind<'a>, completes: bool, span: Span) -> Self {
        Self { kind, span, completes }
    }

    pub(super) fn empty(span: Span) -> Self {
        Self::new(StmtKind::Block(&[]), true, span)
    }
}

impl<'a> Checker<'a> {
    pub(super) fn flow_error(&self, span: Span, message: &'static str, hint: &'static str) {
        self.reachability_errors.borrow_mut().push((span, message, hint));
    }

    fn report_unreachable(&self, span: Span) {
        self.flow_error(span, "unreachable statement", "the code before it never gets here");
    }

    pub(super) fn block(&self, env: &Env<'a>, block: ast::Block<'a>) -> Stmt<'a> {
        let (statements, completes) = self.statements(&mut { *env }, block.statements);
        Stmt::new(StmtKind::Block(self.slice(&statements)), completes, block.open)
    }

    /// Also says whether the last one can complete normally.
    pub(super) fn statements(&self, env: &mut Env<'a>, statements: &'a [ast::Stmt<'a>]) -> (Vec<Stmt<'a>>, bool) {
        let mut checked: Vec<Stmt> = Vec::with_capacity(statements.len());
        for statement in statements {
            if checked.last().is_some_and(|previous| !previous.completes) {
                self.report_unreachable(statement.span);
            }
            checked.push(self.statement(env, statement));
        }
        let completes = checked.last().is_none_or(|last| last.completes);
        (checked, completes)
    }

    fn substatement(&self, mut env: Env<'a>, statement: &'a ast::Stmt<'a>) -> Stmt<'a> {
        self.statement(&mut env, statement)
    }

    /// Adds to `env` what the statement declares for those after it.
    fn statement(&self, env: &mut Env<'a>, statement: &'a ast::Stmt<'a>) -> Stmt<'a> {
        use ast::StmtKind as S;
        let span = statement.span;
        let (kind, completes) = match statement.kind {
            S::Empty => return Stmt::empty(span),
            S::Block(block) => return self.block(env, block),
            S::Variables(variables) => (
                StmtKind::Declare(self.map(variables, |variable| self.declaration(env, variable, VariableKind::Local))),
                true,
            ),
            S::Class(declaration) => {
                let Some((class, scope)) = self.declare_local_class(declaration, env.scope) else {
                    return Stmt::empty(span);
                };
                env.scope = scope;
                (StmtKind::Class(self.class_body(class, None)), true)
            }
            S::Expr(expr) => (StmtKind::Expr(self.settle(self.prepare(env, expr))), true),
            S::If(condition, then, otherwise) => self.if_statement(env, condition, then, otherwise),
            S::While(condition, body) => {
                return self.for_loop(
                    env,
                    &ast::For { initializers: &[], condition: Some(condition), updates: &[], body },
                    span,
                );
            }
            S::For(parts) => return self.for_loop(env, parts, span),
            S::Do(body, condition) => self.do_loop(env, body, condition, span),
            S::ForEach(variable, source, body) => (self.for_each(env, variable, source, body, span), true),
            S::Labeled(label, body) => self.labeled(env, label, body),
            S::Switch(switch) => self.switch_statement(env, switch, span),
            S::Break(label) => (self.jump(env, label, false, span), false),
            S::Continue(label) => (self.jump(env, label, true, span), false),
            S::Yield(value) => (self.yield_statement(env, value, span), false),
            S::Return(value) => (self.return_statement(env, value, span), false),
            S::Throw(exception) => {
                (StmtKind::Throw(self.complete(self.value(env, exception).into(), self.throwable())), false)
            }
            S::Synchronized(monitor, body) => {
                let (monitor, body) = (self.value(env, monitor), self.block(env, body));
                if monitor.ty().is_primitive() || monitor.ty() == Type::Null {
                    self.error(span, format!("unexpected type: a monitor is an object, not {}", monitor.ty()));
                }
                (StmtKind::Synchronized(monitor, self.alloc(body)), body.completes)
            }
            S::Try(parts) => self.try_statement(env, parts),
            S::Assert(condition, detail) => {
                (StmtKind::Assert(self.condition(env, condition), detail.map(|detail| self.value(env, detail))), true)
            }
        };
        Stmt::new(kind, completes, span)
    }

    pub(super) fn declaration(
        &self,
        env: &mut Env<'a>,
        syntax: &ast::Variable<'a>,
        kind: VariableKind,
    ) -> Declaration<'a> {
        let inferred = syntax.ty.is_none().then(|| self.inferred_initializer(env, syntax));
        let ty = match syntax.ty {
            Some(ty) => self.resolve_type(env.scope, &ty),
            None => inferred.map_or(Type::Error, |value| self.project_upward(value.ty())),
        };
        let variable = self.new_variable(env, syntax.name, syntax.modifiers, ty, kind);
        self.bring_into_scope(env, variable);
        let value = inferred.or_else(|| syntax.initializer.map(|value| self.expect(env, value, ty)));
        variable.constant.set(value.filter(|_| variable.is_final()).and_then(|value| self.constant_of_type(value, ty)));
        (variable, value)
    }

    fn inferred_initializer(&self, env: &Env<'a>, syntax: &ast::Variable<'a>) -> &'a Expr<'a> {
        use ast::ExprKind as E;
        let name = syntax.name;
        let cause = match syntax.initializer.map(|value| (value, value.without_parentheses().kind)) {
            None => "it has no initializer",
            Some((_, E::ArrayInitializer(None, _) | E::Lambda(_) | E::MethodReference(..))) => {
                "its initializer needs a target type"
            }
            Some((value, _)) => {
                match self.settle(self.prepare(&self.with_entry(env, Entry::UntypedVariable(name.text)), value)) {
                    value if value.ty() == Type::Null => "its initializer is null",
                    value if value.ty() == Type::Void => "its initializer is void",
                    value => return value,
                }
            }
        };
        self.fail(name.span, format!("cannot infer type for local variable {}: {cause}", name.text))
    }

    fn if_statement(
        &self,
        env: &mut Env<'a>,
        condition: &'a ast::Expr<'a>,
        then: &'a ast::Stmt<'a>,
        otherwise: Option<&'a ast::Stmt<'a>>,
    ) -> (StmtKind<'a>, bool) {
        let condition = self.condition(env, condition);
        let (if_true, if_false) = (self.assuming(env, condition, true), self.assuming(env, condition, false));
        let then = self.alloc(self.substatement(if_true, then));
        let otherwise = otherwise.map(|otherwise| self.alloc(self.substatement(if_false, otherwise)));
        let otherwise_completes = otherwise.is_none_or(|otherwise| otherwise.completes);
        if then.completes != otherwise_completes {
            *env = if then.completes { if_true } else { if_false };
        }
        (StmtKind::If(condition, then, otherwise), then.completes || otherwise_completes)
    }

    /// A statement's target is named by its offset, which no other statement has.
    pub(super) fn enter_target(&self, env: &Env<'a>, kind: TargetKind<'a>, span: Span) -> (Env<'a>, TargetId) {
        let id = TargetId(span.start);
        (Env { targets: Some(self.alloc(Target { id, kind, outer: env.targets })), ..*env }, id)
    }

    /// Whether this jump has been made. It is then forgotten.
    pub(super) fn take_jump(&self, jump: Jump) -> bool {
        let mut jumps = self.jumps.borrow_mut();
        let before = jumps.len();
        jumps.retain(|&other| other != jump);
        jumps.len() < before
    }

    /// Whether a loop can complete normally, and the bindings that its failed condition gives to what follows.
    fn leave_loop(&self, env: &mut Env<'a>, target: TargetId, condition: &'a Expr<'a>, tests: bool) -> bool {
        let is_broken = self.take_jump(Jump::Break(target));
        if !is_broken {
            *env = self.assuming(env, condition, false);
        }
        is_broken || (tests && !condition.is_constant(true))
    }

    fn for_loop(&self, env: &mut Env<'a>, parts: &ast::For<'a>, span: Span) -> Stmt<'a> {
        let (mut inner, outside) = (*env, env.scope);
        let (mut statements, _) = self.statements(&mut inner, parts.initializers);
        let condition = parts.condition.map_or_else(
            || self.constant(Constant::boolean(true), span),
            |condition| self.condition(&inner, condition),
        );
        let (mut inner, target) = self.enter_target(&self.assuming(&inner, condition, true), TargetKind::Loop, span);
        if condition.is_constant(false) {
            self.report_unreachable(parts.body.span);
        }
        let body = self.substatement(inner, parts.body);
        let (updates, _) = self.statements(&mut inner, parts.updates);
        self.take_jump(Jump::Continue(target));
        let completes = self.leave_loop(env, target, condition, true);
        let control = LoopControl::Before(condition, self.slice(&updates));
        let repetition = Stmt::new(StmtKind::Loop(self.alloc(Loop { target, control, body })), completes, span);
        if statements.is_empty() {
            return repetition;
        }
        statements.push(repetition);
        let leaks_bindings = !env.scope.is_same(outside);
        let kind = if leaks_bindings { StmtKind::Unscoped } else { StmtKind::Block };
        Stmt::new(kind(self.slice(&statements)), completes, span)
    }

    fn do_loop(
        &self,
        env: &mut Env<'a>,
        body: &'a ast::Stmt<'a>,
        condition: &'a ast::Expr<'a>,
        span: Span,
    ) -> (StmtKind<'a>, bool) {
        let (inner, target) = self.enter_target(env, TargetKind::Loop, span);
        let (body, condition) = (self.substatement(inner, body), self.condition(env, condition));
        let tests = self.take_jump(Jump::Continue(target)) || body.completes;
        (
            StmtKind::Loop(self.alloc(Loop { target, control: LoopControl::After(condition), body })),
            self.leave_loop(env, target, condition, tests),
        )
    }

    fn for_each(
        &self,
        env: &Env<'a>,
        syntax: &ast::Variable<'a>,
        source: &'a ast::Expr<'a>,
        body: &'a ast::Stmt<'a>,
        span: Span,
    ) -> StmtKind<'a> {
        let source = self.value(env, source);
        let iterated = || {
            let iterable = self.as_super(self.receiver_type(source.ty()), self.class("java.lang.Iterable"))?;
            Some(iterable.arguments().first().copied().unwrap_or(self.object()))
        };
        let element = source.ty().element().or_else(iterated).unwrap_or_else(|| {
            if !source.ty().is_error() {
                self.error(source.span, format!("for-each not applicable to expression type {}", source.ty()))
                    .hint("it takes an array or an Iterable");
            }
            Type::Error
        });
        let ty = syntax.ty.map_or_else(|| self.project_upward(element), |ty| self.resolve_type(env.scope, &ty));
        self.complete(self.node(source.kind, element, source.span).into(), ty);
        let variable = self.new_variable(env, syntax.name, syntax.modifiers, ty, VariableKind::Parameter);
        let (mut inner, target) = self.enter_target(env, TargetKind::Loop, span);
        self.bring_into_scope(&mut inner, variable);
        let body = self.substatement(inner, body);
        self.take_jump(Jump::Continue(target));
        self.take_jump(Jump::Break(target));
        StmtKind::Loop(self.alloc(Loop { target, control: LoopControl::Each { variable, source, element }, body }))
    }

    fn labeled(&self, env: &mut Env<'a>, label: Name<'a>, body: &'a ast::Stmt<'a>) -> (StmtKind<'a>, bool) {
        use ast::StmtKind as S;
        if env.targets().any(|target| matches!(target.kind, TargetKind::Label(name, _) if name == label.text)) {
            self.error(label.span, format!("label {} already in use", label.text));
        }
        let marked = std::iter::successors(Some(body), |statement| {
            if let S::Labeled(_, inner) = statement.kind { Some(inner) } else { None }
        })
        .last();
        let marked_loop =
            marked.filter(|marked| matches!(marked.kind, S::While(..) | S::Do(..) | S::For(_) | S::ForEach(..)));
        let (mut inner, target) = self.enter_target(
            env,
            TargetKind::Label(label.text, marked_loop.map(|marked| TargetId(marked.span.start))),
            label.span,
        );
        let body = self.alloc(self.statement(&mut inner, body));
        let is_broken = self.take_jump(Jump::Break(target));
        if !is_broken {
            env.scope = inner.scope;
        }
        (StmtKind::Labeled(target, body), body.completes || is_broken)
    }

    fn jump(&self, env: &Env<'a>, label: Option<Name<'a>>, continues: bool, span: Span) -> StmtKind<'a> {
        let keyword = if continues { "continue" } else { "break" };
        let found = env.targets().find_map(|target| match (target.kind, label) {
            (TargetKind::SwitchExpression(_), _) => {
                Some(Err(format!("attempt to {keyword} out of a switch expression")))
            }
            (TargetKind::Loop, None) => Some(Ok(target.id)),
            (TargetKind::Switch, None) if !continues => Some(Ok(target.id)),
            (TargetKind::Label(name, marked), Some(label)) if name == label.text => {
                Some(if continues { marked.ok_or_else(|| format!("not a loop label: {name}")) } else { Ok(target.id) })
            }
            _ => None,
        });
        let missing = || match label {
            Some(label) => format!("undefined label: {}", label.text),
            None if continues => "continue outside of loop".to_owned(),
            None => "break outside switch or loop".to_owned(),
        };
        match found.unwrap_or_else(|| Err(missing())) {
            Ok(target) => self.record_jump(if continues { Jump::Continue(target) } else { Jump::Break(target) }),
            Err(message) => StmtKind::Expr(self.fail(span, message)),
        }
    }

    pub(super) fn record_jump(&self, jump: Jump) -> StmtKind<'a> {
        self.jumps.borrow_mut().push(jump);
        StmtKind::Jump(jump)
    }

    fn return_statement(&self, env: &Env<'a>, value: Option<&'a ast::Expr<'a>>, span: Span) -> StmtKind<'a> {
        let in_switch_expression = env.targets().any(|target| matches!(target.kind, TargetKind::SwitchExpression(_)));
        StmtKind::Return(match (env.returns, value) {
            _ if in_switch_expression => Some(self.fail(span, "attempt to return out of a switch expression")),
            (Returns::Forbidden, _) => Some(self.fail(span, "return outside method")),
            (Returns::Method(_), _) if env.code == (Code::Constructor { is_compact: true }) => {
                Some(self.fail(span, "a compact constructor must not have return statements"))
            }
            (Returns::Method(Type::Void), Some(value)) => {
                Some(self.fail(value.span, "incompatible types: unexpected return value"))
            }
            (Returns::Method(Type::Void | Type::Error) | Returns::Lambda(_), None) => None,
            (Returns::Method(_), None) => Some(self.fail(span, "incompatible types: missing return value")),
            (Returns::Method(result), Some(value)) => Some(self.expect(env, value, result)),
            (Returns::Lambda(results), Some(value)) => {
                let result = self.prepare(env, value);
                results.borrow_mut().push(result);
                Some(result.expr)
            }
        })
    }
}
