//! Poly expressions: those whose type depends on their target (JLS 15.2).
//!
//! An expression is checked in two steps.
//!
//! 1. `prepare` does all that needs no target, and gives a [`Poly`]. A call chooses its method, and leaves the
//!    method's type arguments as open inference variables. An explicitly typed lambda checks its body.
//! 2. `constrain` adds the bounds under which the `Poly` fits a target. If the target is a parameter of an enclosing
//!    call, that call takes over what is left to do, and may be a poly expression itself. The outermost expression
//!    finally meets a target in `complete`, or does without one in `settle`. Both solve the [`InferenceContext`].
//!
//! In `List<Long> x = copy(of(1L))`, preparing `of(1L)` gives `List<α>` with `Long <: α`. Preparing `copy(..)`
//! constrains that to its parameter `Collection<β>`, which adds `α = β`, and gives `List<β>`. The assignment adds
//! `β = Long`, and both variables are resolved.
//!
//! A `Poly` may be constrained in any number of trials, which the trail undoes, but is committed to only one target.

mod context;
mod mismatch;

pub use self::context::{InferenceContext, Obligation, Reduction};
pub use self::mismatch::{Compatibility, Mismatch, MismatchCause};
use super::Checker;
use super::env::Env;
use super::expressions::{PendingLambda, PendingReference, common_type};
use super::tree::Expr;
use crate::compiler::model::inference::{self, BoundKind, InferenceVariable};
use crate::compiler::model::{ConversionContext, Model, Type};
use crate::compiler::syntax::ast::{self, Primitive};

/// An expression that has been checked as far as it can be without a target.
#[derive(Clone, Copy)]
pub struct Poly<'a> {
    pub expr: &'a Expr<'a>,
    pub form: PolyForm<'a>,
}

#[derive(Clone, Copy)]
pub enum PolyForm<'a> {
    /// Its type is final.
    Standalone,
    /// A generic call whose method is chosen, and whose type mentions inference variables that are still open.
    Call(&'a [Obligation<'a>]),
    /// The results of a conditional or a switch.
    Branches(&'a [Poly<'a>]),
    Lambda(&'a PendingLambda<'a>),
    Reference(&'a PendingReference<'a>),
}

impl<'a> Poly<'a> {
    pub fn standalone(expr: &'a Expr<'a>) -> Self {
        Self { expr, form: PolyForm::Standalone }
    }

    /// Its type, if it is a standalone expression.
    pub fn standalone_type(self) -> Option<Type<'a>> {
        matches!(self.form, PolyForm::Standalone).then(|| self.expr.ty())
    }

    /// An explicitly typed lambda, or an exact method reference: its parameter types do not come from its target.
    pub fn has_own_parameter_types(self) -> bool {
        match self.form {
            PolyForm::Lambda(lambda) => lambda.explicit_body.is_some(),
            PolyForm::Reference(reference) => reference.exact.is_some(),
            _ => false,
        }
    }
}

impl<'a> Checker<'a> {
    /// Checks an expression in an assignment context (JLS 5.2).
    pub fn expect(&self, env: &Env<'a>, expr: &'a ast::Expr<'a>, target: Type<'a>) -> &'a Expr<'a> {
        if let ast::ExprKind::ArrayInitializer(None, elements) = expr.kind {
            return self.array_initializer(env, target, elements, expr.span);
        }
        let poly = self.prepare(env, expr);
        self.complete(poly, target)
    }

    /// Checks an expression that has no target, and must have a value.
    pub fn value(&self, env: &Env<'a>, expr: &'a ast::Expr<'a>) -> &'a Expr<'a> {
        let poly = self.prepare(env, expr);
        self.settle_value(poly)
    }

    /// Finishes an outermost expression that is assigned to `target`.
    pub fn complete(&self, poly: Poly<'a>, target: Type<'a>) -> &'a Expr<'a> {
        let mut context = InferenceContext::default();
        match self.constrain(poly, target, ConversionContext::Assignment, &mut Reduction::Commit(&mut context)) {
            Ok(()) => {
                context.solve(self, poly.expr.span);
            }
            Err(mismatch) => mismatch.report(self),
        }
        poly.expr
    }

    /// Finishes an expression that has no target.
    pub fn settle(&self, poly: Poly<'a>) -> &'a Expr<'a> {
        let expr = poly.expr;
        let needs_target = |what: &str| {
            self.error(expr.span, format!("{what} not expected here"))
                .hint("it needs a functional interface as its target type");
            self.erroneous(expr.span)
        };
        match poly.form {
            PolyForm::Standalone => {}
            PolyForm::Call(obligations) => {
                let is_solved = InferenceContext::resume(obligations).solve(self, expr.span);
                let ty = if is_solved { self.capture(self.instantiated(expr.ty())) } else { Type::Error };
                expr.ty.set(ty);
            }
            PolyForm::Branches(branches) => {
                let settled: Vec<&Expr> = branches.iter().map(|&branch| self.settle_value(branch)).collect();
                expr.ty.set(common_type(self, &settled));
            }
            PolyForm::Lambda(_) => return needs_target("lambda expression"),
            PolyForm::Reference(_) => return needs_target("method reference"),
        }
        expr
    }

    pub fn settle_value(&self, poly: Poly<'a>) -> &'a Expr<'a> {
        let expr = self.settle(poly);
        if expr.ty() == Type::Void {
            return self.fail(expr.span, "'void' type not allowed here");
        }
        expr
    }

    /// A call is a poly expression only if its type depends on inference. Any other is finished at once.
    pub fn await_target(&self, call: &'a Expr<'a>, context: InferenceContext<'a>) -> Poly<'a> {
        let poly = Poly { expr: call, form: PolyForm::Call(context.suspend(self.arena)) };
        if call.ty().is_proper() { Poly::standalone(self.settle(poly)) } else { poly }
    }

    /// Adds the bounds under which `poly` is compatible with `target`: the reduction of JLS 18.2.1.
    pub fn constrain(
        &self,
        poly: Poly<'a>,
        target: Type<'a>,
        conversion: ConversionContext,
        reduction: &mut Reduction<'a, '_>,
    ) -> Compatibility<'a> {
        let expr = poly.expr;
        let target = target.actual();
        let is_compatible = match poly.form {
            PolyForm::Standalone => {
                self.trail.attempt(|| self.is_convertible(expr.ty(), target, conversion))
                    || (conversion == ConversionContext::Assignment && is_narrowable_constant(self, expr, target))
            }
            PolyForm::Call(obligations) => {
                reduction.defer(obligations);
                self.trail.attempt(|| is_result_compatible(self, expr.ty(), target, conversion))
            }
            PolyForm::Branches(branches) => {
                expr.ty.set(target);
                for &branch in branches {
                    self.constrain(branch, target, conversion, reduction)?;
                }
                true
            }
            PolyForm::Lambda(_) | PolyForm::Reference(_) if target.is_error() => true,
            // It has no function type to fit until the variable is resolved.
            PolyForm::Lambda(_) | PolyForm::Reference(_) if matches!(target, Type::Inference(_)) => {
                reduction.defer(&[Obligation::Stuck(poly, target)]);
                true
            }
            PolyForm::Lambda(lambda) => return lambda.constrain(self, poly, target, reduction),
            PolyForm::Reference(reference) => return reference.constrain(self, poly, target, reduction),
        };
        if is_compatible { Ok(()) } else { Err(Mismatch::of_types(expr.span, expr.ty(), target)) }
    }
}

/// JLS 5.2: `byte b = 1` and `Byte b = 1`.
fn is_narrowable_constant<'a>(model: &Model<'a>, expr: &Expr<'a>, target: Type<'a>) -> bool {
    let Some(constant) = expr.constant() else { return false };
    let Some(narrow) = model.unboxed(target) else { return false };
    (target.is_primitive() || narrow < Primitive::Int) && constant.narrows_to(narrow)
}

/// JLS 18.5.2.1: a generic call's result against its target.
fn is_result_compatible<'a>(
    model: &Model<'a>,
    result: Type<'a>,
    target: Type<'a>,
    conversion: ConversionContext,
) -> bool {
    if let Type::Inference(variable) = result
        && must_resolve_before_conversion(model, variable, target)
        && !inference::resolve(model, &[variable])
    {
        return false;
    }
    model.is_convertible(model.capture(result), target, conversion)
}

/// Whether the result may need unboxing, capture or unchecked conversion, none of which a bound can express.
fn must_resolve_before_conversion<'a>(model: &Model<'a>, result: &InferenceVariable<'a>, target: Type<'a>) -> bool {
    match target {
        Type::Primitive(_) => result.proper_bounds().any(|bound| model.unboxed(bound).is_some()),
        Type::Class(_, arguments) => {
            let types_below = || result.bounds().filter(|bound| bound.kind != BoundKind::Upper).map(|bound| bound.ty);
            let wants_exact_arguments = !arguments.is_empty() && !target.has_wildcards();
            // The common supertype of `List<A>` and `List<B>` will have a wildcard.
            let disagree = |a: Type<'a>| types_below().any(|b| model.are_different_parameterizations(a, b));
            let needs_capture =
                wants_exact_arguments && types_below().any(|below| below.has_wildcards() || disagree(below));
            needs_capture || types_below().any(|below| model.needs_unchecked_conversion(below, target))
        }
        _ => false,
    }
}
