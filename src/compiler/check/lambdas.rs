//! Lambda expressions (JLS 15.27, 18.2.1).
//!
//! A body is checked as soon as the parameter types are known, and its results then wait for the target.

use std::cell::Cell;

use super::poly::{Cause, Fit, Form, Mismatch, Mode, Obligation, Poly};
use super::tree::{ExprKind, Function, FunctionBody};
use super::{Checker, Env, Returns};
use crate::compiler::flow;
use crate::compiler::model::{Descriptor, Phase, Type, Variable, VariableKind, free_variables};
use crate::compiler::report::Span;
use crate::compiler::syntax::ast::{self, LambdaBody, Literal, StmtKind};

pub struct PendingLambda<'a> {
    env: Env<'a>,
    syntax: &'a ast::Lambda<'a>,
    function: &'a Cell<Option<Function<'a>>>,
    /// The body, if the parameters have declared types or there are none.
    pub explicit: Option<CheckedBody<'a>>,
}

#[derive(Clone, Copy)]
pub struct CheckedBody<'a> {
    parameters: &'a [&'a Variable<'a>],
    body: FunctionBody<'a>,
    pub results: &'a [Poly<'a>],
}

impl<'a> Checker<'a> {
    pub(super) fn lambda(&self, env: &Env<'a>, syntax: &'a ast::Lambda<'a>, span: Span) -> Poly<'a> {
        let declared: Option<Vec<Type>> = syntax
            .parameters
            .iter()
            .map(|parameter| parameter.ty.map(|ty| self.resolve_type(env.scope, &ty)))
            .collect();
        let explicit = declared.map(|types| self.lambda_body(env, syntax, &types));
        self.lambdas.borrow_mut().entry(env.class).or_default().push(span);
        let function = self.alloc(Cell::new(None));
        let form = Form::Lambda(self.alloc(PendingLambda { env: *env, syntax, function, explicit }));
        Poly { expr: self.node(ExprKind::Function(function), Type::Error, span), form }
    }

    fn lambda_body(&self, env: &Env<'a>, syntax: &'a ast::Lambda<'a>, types: &[Type<'a>]) -> CheckedBody<'a> {
        let results = self.results();
        let mut env = Env { returns: Returns::Lambda(results), targets: None, ..*env };
        let parameters = self.parameters(&mut env, syntax.parameters, types);
        let body = match syntax.body {
            LambdaBody::Expr(expr) => {
                let result = self.prepare(&env, expr);
                results.borrow_mut().push(result);
                FunctionBody::Expr(result.expr)
            }
            LambdaBody::Block(block) => FunctionBody::Block(self.alloc(self.block(&env, block))),
        };
        CheckedBody { parameters, body, results: self.slice(&results.borrow()) }
    }

    pub(super) fn parameters(
        &self,
        env: &mut Env<'a>,
        parameters: &[ast::Variable<'a>],
        types: &[Type<'a>],
    ) -> &'a [&'a Variable<'a>] {
        self.collect(parameters.iter().zip(types).map(|(parameter, &ty)| {
            let variable = self.new_variable(env, parameter.name, parameter.modifiers, ty, VariableKind::Parameter);
            self.bring_into_scope(env, variable);
            variable
        }))
    }

    pub(super) fn constrain_lambda(
        &self,
        poly: Poly<'a>,
        lambda: &'a PendingLambda<'a>,
        target: Type<'a>,
        mode: &mut Mode<'a, '_>,
    ) -> Fit<'a> {
        let misfit = |cause| Mismatch { span: poly.expr.span, target, cause };
        if matches!(target, Type::Inference(_)) {
            mode.owe([Obligation::Stuck(poly, target)]);
            return Ok(());
        }
        let declared = lambda.explicit.map(|body| self.map(body.parameters, |parameter| parameter.ty));
        let descriptor = declared
            .map_or_else(|| self.descriptor(target), |declared| self.descriptor_for(target, declared))
            .ok_or(misfit(Cause::NotFunctional))?;
        let signature = descriptor.signature;
        check_shape(lambda, descriptor).map_err(|message| misfit(Cause::Other(message)))?;
        let checked = match lambda.explicit {
            Some(checked) => {
                let same = checked
                    .parameters
                    .iter()
                    .zip(signature.parameters)
                    .all(|(declared, &wanted)| self.is_same_type(declared.ty, wanted));
                if !same || (target.has_wildcards() && !self.is_subtype(descriptor.interface, target)) {
                    return Err(misfit(Cause::Other("the lambda's parameter types are not those of %")));
                }
                checked
            }
            None if mode.is_trial() => return Ok(()),
            None if signature.parameters.iter().all(|ty| ty.is_proper()) => self.lambda_body(
                &lambda.env,
                lambda.syntax,
                self.map(signature.parameters, |&ty| self.instantiated(ty)),
            ),
            None => {
                mode.owe([Obligation::Stuck(poly, target)]);
                return Ok(());
            }
        };
        if signature.result != Type::Void {
            if matches!(checked.body, FunctionBody::Block(block) if block.completes) {
                return Err(misfit(Cause::Other("the lambda body can end without the value that % needs")));
            }
            checked
                .results
                .iter()
                .try_for_each(|&result| self.constrain(result, signature.result, Phase::Assignment, mode))?;
        } else if !mode.is_trial() {
            checked.results.iter().for_each(|&result| _ = self.settle(result));
        }
        if !mode.is_trial() {
            self.define(
                poly,
                lambda.function,
                target,
                Function {
                    descriptor,
                    parameters: checked.parameters,
                    body: checked.body,
                    is_reference: false,
                    bound: None,
                },
            );
        }
        Ok(())
    }

    /// Completes a lambda or method reference, and infers the exceptions that its target may throw (JLS 18.2.5).
    pub(super) fn define(
        &self,
        poly: Poly<'a>,
        slot: &Cell<Option<Function<'a>>>,
        target: Type<'a>,
        function: Function<'a>,
    ) {
        slot.set(Some(function));
        poly.expr.ty.set(target);
        let allowed = function.descriptor.signature.throws;
        let open = free_variables(allowed.iter().copied());
        if open.is_empty() {
            return;
        }
        let is_allowed =
            |thrown| allowed.iter().any(|&allowed| allowed.is_proper() && self.is_subtype(thrown, allowed));
        let thrown = flow::thrown_by(self.model, function.body);
        for variable in open {
            variable.is_thrown.set(true);
            for &thrown in thrown.iter().filter(|&&thrown| !is_allowed(thrown)) {
                self.attempt(|| self.is_subtype(thrown, Type::Inference(variable)));
            }
        }
    }
}

/// Whether the lambda is potentially compatible (JLS 15.12.2.1), which its form alone decides.
fn check_shape(lambda: &PendingLambda, descriptor: Descriptor) -> Result<(), &'static str> {
    let (syntax, signature) = (lambda.syntax, descriptor.signature);
    match (syntax.body, signature.result == Type::Void) {
        _ if syntax.parameters.len() != signature.parameters.len() => {
            Err("the lambda's number of parameters is not that of %")
        }
        _ if !signature.type_parameters.is_empty() => Err("a lambda cannot implement the generic method of %"),
        (LambdaBody::Expr(expr), true) if !expr.is_statement() => {
            Err("bad return type in lambda expression: % returns nothing")
        }
        (LambdaBody::Block(_), true) if syntax.returns_value => Err("unexpected return value: % returns nothing"),
        (LambdaBody::Block(block), false)
            if syntax.returns_nothing || (!syntax.returns_value && plainly_completes(block.statements)) =>
        {
            Err("the lambda body can end without the value that % needs")
        }
        _ => Ok(()),
    }
}

/// Whether statements without a `return` can complete normally, as far as that shows before they are checked.
fn plainly_completes(statements: &[ast::Stmt]) -> bool {
    let completes = |statement: &ast::Stmt| plainly_completes(std::slice::from_ref(statement));
    let is_true = |condition: &ast::Expr| matches!(condition.kind, ast::ExprKind::Literal(Literal::Boolean(true)));
    statements.last().is_none_or(|last| match last.kind {
        StmtKind::Throw(_) => false,
        StmtKind::Block(block) | StmtKind::Synchronized(_, block) => plainly_completes(block.statements),
        StmtKind::If(_, then, Some(otherwise)) => completes(then) || completes(otherwise),
        StmtKind::While(condition, body) | StmtKind::Do(body, condition) => !is_true(condition) || has_break(body),
        StmtKind::For(head) => head.condition.is_some_and(|condition| !is_true(condition)) || has_break(head.body),
        StmtKind::Labeled(_, body) => completes(body),
        StmtKind::Try(parts) => {
            plainly_completes(parts.body.statements)
                || parts.catches.iter().any(|catch| plainly_completes(catch.body.statements))
        }
        StmtKind::Switch(switch) => {
            let has_default = switch.cases.iter().any(|case| case.labels.is_empty());
            let leaves =
                |case: &ast::Case| (case.is_arrow && plainly_completes(case.body)) || case.body.iter().any(has_break);
            !has_default
                || switch.cases.iter().any(leaves)
                || switch.cases.last().is_some_and(|last| plainly_completes(last.body))
        }
        _ => true,
    })
}

/// Whether a `break` in the statement leaves the loop or switch around it.
fn has_break(statement: &ast::Stmt) -> bool {
    let in_block = |block: ast::Block| block.statements.iter().any(has_break);
    match statement.kind {
        StmtKind::Break(_) => true,
        StmtKind::Block(block) | StmtKind::Synchronized(_, block) => in_block(block),
        StmtKind::If(_, then, otherwise) => has_break(then) || otherwise.is_some_and(has_break),
        StmtKind::Try(parts) => in_block(parts.body) || parts.catches.iter().any(|catch| in_block(catch.body)),
        _ => false,
    }
}
