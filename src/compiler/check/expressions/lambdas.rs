//! Lambda expressions (JLS 15.27, 18.2.1).
//!
//! A body is checked once, as soon as the parameter types are known, and its results then wait for the target. An
//! explicitly typed lambda knows them from the start, so its results take part in overload resolution. An implicitly
//! typed one takes part only with its shape.

use std::cell::Cell;

use crate::compiler::check::env::{Env, Results, Returns};
use crate::compiler::check::jumps::JumpTargets;
use crate::compiler::check::poly::{Compatibility, Mismatch, Obligation, Poly, PolyForm, Reduction};
use crate::compiler::check::tree::{ExprKind, Function, FunctionBody};
use crate::compiler::check::{Checker, statements};
use crate::compiler::flow;
use crate::compiler::model::inference::open_variables;
use crate::compiler::model::{ConversionContext, FunctionType, Model, Signature, Type, Variable, access};
use crate::compiler::report::Span;
use crate::compiler::syntax::ast::{self, LambdaBody, Literal, StmtKind};

const LACKS_VALUE: &str = "the lambda body can end without the value that % needs";

/// A lambda that waits for its target.
pub struct PendingLambda<'a> {
    env: Env<'a>,
    syntax: &'a ast::Lambda<'a>,
    /// The body, if the parameters have declared types or there are none.
    pub explicit_body: Option<CheckedLambdaBody<'a>>,
}

#[derive(Clone, Copy)]
pub struct CheckedLambdaBody<'a> {
    parameters: &'a [&'a Variable<'a>],
    code: FunctionBody<'a>,
    pub results: &'a [Poly<'a>],
}

impl<'a> PendingLambda<'a> {
    pub(super) fn prepare(checker: &Checker<'a>, env: &Env<'a>, syntax: &'a ast::Lambda<'a>, span: Span) -> Poly<'a> {
        let mut lambda = Self { env: *env, syntax, explicit_body: None };
        if let Some(types) = lambda.declared_parameter_types(checker) {
            lambda.explicit_body = Some(lambda.check_body(checker, &types));
        }
        checker.lambdas.borrow_mut().entry(env.class).or_default().push(span);
        function_node(checker, PolyForm::Lambda(checker.alloc(lambda)), span)
    }

    fn declared_parameter_types(&self, checker: &Checker<'a>) -> Option<Vec<Type<'a>>> {
        let mut types = Vec::new();
        for parameter in self.syntax.parameters {
            types.push(checker.types(&self.env).resolve(&parameter.ty?));
        }
        Some(types)
    }

    fn check_body(&self, checker: &Checker<'a>, parameter_types: &[Type<'a>]) -> CheckedLambdaBody<'a> {
        let results = Results::new_in(checker.arena);
        let mut env = Env { returns: Returns::Lambda(results), targets: JumpTargets::default(), ..self.env };
        let parameters = checker.parameters(&mut env, self.syntax.parameters, parameter_types);
        let code = match self.syntax.body {
            LambdaBody::Expr(expr) => {
                let result = checker.prepare(&env, expr);
                results.push(result);
                FunctionBody::Expr(result.expr)
            }
            LambdaBody::Block(block) => {
                let block = statements::block(checker, &env, block);
                FunctionBody::Block(checker.alloc(block))
            }
        };
        CheckedLambdaBody { parameters, code, results: results.to_slice(checker.arena) }
    }

    /// `poly` is this lambda, and `target` is no inference variable itself.
    pub fn constrain(
        &self,
        checker: &Checker<'a>,
        poly: Poly<'a>,
        target: Type<'a>,
        reduction: &mut Reduction<'a, '_>,
    ) -> Compatibility<'a> {
        let span = poly.expr.span;
        let function_type = self.function_type(checker, target).ok_or(Mismatch::not_functional(span, target))?;
        let signature = function_type.signature;
        check_shape(self.syntax, signature).map_err(|message| Mismatch::other(span, target, message))?;
        // Once the body is checked, it is known for certain whether it can end without a value.
        let is_guess_needed = self.explicit_body.is_none() && reduction.is_trial() && signature.result != Type::Void;
        if is_guess_needed && plainly_ends_without_value(self.syntax) {
            return Err(Mismatch::other(span, target, LACKS_VALUE));
        }

        let body = if let Some(body) = self.explicit_body {
            if !has_parameters_of(checker, body, function_type, target) {
                return Err(Mismatch::other(span, target, "the lambda's parameter types are not those of %"));
            }
            body
        } else if reduction.is_trial() {
            // It is not pertinent to applicability (JLS 15.12.2.2).
            return Ok(());
        } else if signature.parameters.iter().all(|ty| ty.is_proper()) {
            let types = checker.alloc_map(signature.parameters, |&ty| checker.instantiated(ty));
            self.check_body(checker, types)
        } else {
            reduction.defer(&[Obligation::Stuck(poly, target)]);
            return Ok(());
        };

        if signature.result != Type::Void {
            if matches!(body.code, FunctionBody::Block(block) if block.completes) {
                return Err(Mismatch::other(span, target, LACKS_VALUE));
            }
            for &result in body.results {
                checker.constrain(result, signature.result, ConversionContext::Assignment, reduction)?;
            }
        }
        if reduction.is_trial() {
            return Ok(());
        }
        for parameter in body.parameters.iter().filter(|parameter| !matches!(parameter.ty, Type::Variable(_))) {
            access::check_implicit_type(checker, self.env.scope, parameter.ty, span);
        }
        if signature.result == Type::Void {
            for &discarded in body.results {
                checker.settle(discarded);
            }
        }
        let function =
            Function { function_type, parameters: body.parameters, body: body.code, is_reference: false, bound: None };
        define_function(checker, poly, target, function);
        Ok(())
    }

    fn function_type(&self, model: &Model<'a>, target: Type<'a>) -> Option<FunctionType<'a>> {
        let Some(body) = self.explicit_body else { return model.function_type(target) };
        let declared = model.alloc_map(body.parameters, |parameter| parameter.ty);
        model.function_type_with_parameters(target, declared)
    }
}

fn has_parameters_of<'a>(
    model: &Model<'a>,
    body: CheckedLambdaBody<'a>,
    function_type: FunctionType<'a>,
    target: Type<'a>,
) -> bool {
    let mut pairs = body.parameters.iter().zip(function_type.signature.parameters);
    if !pairs.all(|(declared, &wanted)| model.is_same_type(declared.ty, wanted)) {
        return false;
    }
    if !target.has_wildcards() {
        return true;
    }
    // What the parameters have made of the wildcards must lie within them, and within the declared bounds.
    let ground = function_type.interface;
    let is_well_formed = !ground.is_proper()
        || model
            .argument_out_of_bounds(ground)
            .is_none_or(|(_, misfit)| !body.parameters.iter().any(|parameter| parameter.ty == misfit));
    is_well_formed && model.is_subtype(ground, target)
}

/// The node of a lambda or method reference, which `define_function` fills in.
pub fn function_node<'a>(checker: &Checker<'a>, form: PolyForm<'a>, span: Span) -> Poly<'a> {
    let slot = checker.alloc(Cell::new(None));
    Poly { expr: checker.node(ExprKind::Function(slot), Type::Error, span), form }
}

/// Completes a lambda or method reference.
pub fn define_function<'a>(model: &Model<'a>, poly: Poly<'a>, target: Type<'a>, function: Function<'a>) {
    let ExprKind::Function(slot) = poly.expr.kind else { unreachable!("it comes from `function_node`") };
    slot.set(Some(function));
    poly.expr.ty.set(target);
    infer_thrown_types(model, function);
}

/// JLS 18.2.5: what the body throws, and no proper type in the `throws` clause covers, bounds the clause's variables.
fn infer_thrown_types<'a>(model: &Model<'a>, function: Function<'a>) {
    let clause = function.function_type.signature.throws;
    let variables = open_variables(clause.iter().copied());
    if variables.is_empty() {
        return;
    }
    let is_covered = |thrown| clause.iter().any(|&allowed| allowed.is_proper() && model.is_subtype(thrown, allowed));
    let mut uncovered = flow::thrown_by(model, function.body);
    uncovered.retain(|&thrown| !is_covered(thrown));
    for variable in variables {
        variable.is_thrown.set(true);
        for &thrown in &uncovered {
            // If it does not fit, flow analysis will report it as not caught.
            model.trail.attempt(|| model.is_subtype(thrown, Type::Inference(variable)));
        }
    }
}

/// Whether the lambda is potentially compatible (JLS 15.12.2.1), which its form alone decides.
fn check_shape(lambda: &ast::Lambda, signature: Signature) -> Result<(), &'static str> {
    if lambda.parameters.len() != signature.parameters.len() {
        return Err("the lambda's number of parameters is not that of %");
    }
    if !signature.type_parameters.is_empty() {
        return Err("a lambda cannot implement the generic method of %");
    }
    let wants_value = signature.result != Type::Void;
    match lambda.body {
        LambdaBody::Expr(expr) if !wants_value && !expr.is_statement() => {
            Err("bad return type in lambda expression: % returns nothing")
        }
        LambdaBody::Block(_) if !wants_value && lambda.returns_value => {
            Err("unexpected return value: % returns nothing")
        }
        LambdaBody::Block(_) if wants_value && lambda.returns_nothing => Err(LACKS_VALUE),
        _ => Ok(()),
    }
}

fn plainly_ends_without_value(lambda: &ast::Lambda) -> bool {
    matches!(lambda.body, LambdaBody::Block(block) if !lambda.returns_value && plainly_completes(block.statements))
}

/// Whether statements without a `return` can complete normally, as far as that shows before they are checked.
fn plainly_completes(statements: &[ast::Stmt]) -> bool {
    let Some(last) = statements.last() else { return true };
    let completes = |statement: &ast::Stmt| plainly_completes(std::slice::from_ref(statement));
    let is_true = |condition: &ast::Expr| matches!(condition.kind, ast::ExprKind::Literal(Literal::Boolean(true)));
    match last.kind {
        StmtKind::Throw(_) => false,
        StmtKind::Block(block) | StmtKind::Synchronized(_, block) => plainly_completes(block.statements),
        StmtKind::If(_, then, Some(otherwise)) => completes(then) || completes(otherwise),
        StmtKind::While(condition, body) | StmtKind::Do(body, condition) => !is_true(condition) || has_break(body),
        StmtKind::For(head) => head.condition.is_some_and(|condition| !is_true(condition)) || has_break(head.body),
        StmtKind::Labeled(_, body) => completes(body),
        StmtKind::Try(parts) if parts.finally.is_some_and(|block| !plainly_completes(block.statements)) => false,
        StmtKind::Try(parts) => {
            plainly_completes(parts.body.statements)
                || parts.catches.iter().any(|catch| plainly_completes(catch.body.statements))
        }
        StmtKind::Switch(switch) => {
            let mut labels = switch.cases.iter().flat_map(|case| case.labels);
            let is_exhaustive = labels.any(|label| !matches!(label, ast::Label::Constant(_)));
            let leaves =
                |case: &ast::Case| (case.is_arrow && plainly_completes(case.body)) || case.body.iter().any(has_break);
            !is_exhaustive
                || switch.cases.iter().any(leaves)
                || switch.cases.last().is_some_and(|last| plainly_completes(last.body))
        }
        _ => true,
    }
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
