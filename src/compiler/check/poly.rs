//! Expressions whose type depends on their target, and the inference that joins them (JLS 15.2, 18.5).

use super::creation::PendingAnonymous;
use super::lambdas::PendingLambda;
use super::references::PendingReference;
use super::tree::Expr;
use super::{Checker, Env};
use crate::compiler::model::{InferenceVariable, Phase, Relation, Type, free_variables};
use crate::compiler::report::Span;
use crate::compiler::syntax::ast;

/// An expression that has been checked as far as it can be without a target.
#[derive(Clone, Copy)]
pub struct Poly<'a> {
    pub expr: &'a Expr<'a>,
    pub form: Form<'a>,
}

#[derive(Clone, Copy)]
pub enum Form<'a> {
    Standalone,
    /// A generic call whose method is chosen, and whose type mentions inference variables that are still open.
    Call(&'a [Obligation<'a>]),
    /// The results of a conditional or a switch.
    Branches(&'a [Poly<'a>]),
    Lambda(&'a PendingLambda<'a>),
    Reference(&'a PendingReference<'a>),
}

impl<'a> From<&'a Expr<'a>> for Poly<'a> {
    fn from(expr: &'a Expr<'a>) -> Self {
        Self { expr, form: Form::Standalone }
    }
}

/// What is left to do when the outermost expression has met its target.
#[derive(Clone, Copy)]
pub enum Obligation<'a> {
    Resolve(&'a InferenceVariable<'a>),
    /// A lambda or method reference that waits for its parameter types, and its target.
    Stuck(Poly<'a>, Type<'a>),
    /// An anonymous class that waits for the arguments of its diamond.
    Anonymous(&'a PendingAnonymous<'a>),
}

/// A trial only tests applicability: it checks no implicit lambda, reports nothing, and is undone.
pub enum Mode<'a, 'o> {
    Trial,
    Commit(&'o mut Vec<Obligation<'a>>),
}

impl<'a> Mode<'a, '_> {
    pub fn is_trial(&self) -> bool {
        matches!(self, Self::Trial)
    }

    pub fn owe(&mut self, obligations: impl IntoIterator<Item = Obligation<'a>>) {
        if let Self::Commit(owed) = self {
            owed.extend(obligations);
        }
    }
}

/// Why an expression does not fit its target. Most are never shown, so the text is made on demand.
#[derive(Clone, Copy)]
pub struct Mismatch<'a> {
    pub span: Span,
    pub target: Type<'a>,
    pub cause: Cause<'a>,
}

#[derive(Clone, Copy)]
pub enum Cause<'a> {
    Type(Type<'a>),
    NotFunctional,
    /// `%` stands for the target.
    Other(&'static str),
}

pub type Fit<'a> = Result<(), Mismatch<'a>>;

impl<'a> Checker<'a> {
    /// Checks an expression in an assignment context.
    pub(super) fn expect(&self, env: &Env<'a>, expr: &'a ast::Expr<'a>, target: Type<'a>) -> &'a Expr<'a> {
        match expr.kind {
            ast::ExprKind::ArrayInitializer(None, elements) => self.array_initializer(env, target, elements, expr.span),
            _ => self.complete(self.prepare(env, expr), target),
        }
    }

    pub(super) fn complete(&self, poly: Poly<'a>, target: Type<'a>) -> &'a Expr<'a> {
        let mut obligations = Vec::new();
        let fit = self.constrain(poly, target, Phase::Assignment, &mut Mode::Commit(&mut obligations));
        if self.reported(fit) {
            self.discharge(obligations, poly.expr.span);
        }
        poly.expr
    }

    /// Completes an expression that has no target.
    pub(super) fn settle(&self, poly: Poly<'a>) -> &'a Expr<'a> {
        let Poly { expr, form } = poly;
        match form {
            Form::Standalone => {}
            Form::Call(obligations) => {
                let solved = self.discharge(obligations.to_vec(), expr.span);
                expr.ty.set(if solved { self.capture(self.instantiated(expr.ty())) } else { Type::Error });
            }
            Form::Branches(branches) => {
                expr.ty.set(self.common_type(self.map(branches, |&branch| self.settle_value(branch))))
            }
            Form::Lambda(_) | Form::Reference(_) => {
                let what = if matches!(form, Form::Lambda(_)) { "lambda expression" } else { "method reference" };
                self.error(expr.span, format!("{what} not expected here"))
                    .hint("it needs a functional interface as its target type");
                return self.erroneous(expr.span);
            }
        }
        expr
    }

    pub(super) fn settle_value(&self, poly: Poly<'a>) -> &'a Expr<'a> {
        let expr = self.settle(poly);
        if expr.ty() == Type::Void { self.fail(expr.span, "'void' type not allowed here") } else { expr }
    }

    /// Adds the bounds under which `poly` is compatible with `target`.
    pub(super) fn constrain(&self, poly: Poly<'a>, target: Type<'a>, phase: Phase, mode: &mut Mode<'a, '_>) -> Fit<'a> {
        let (Poly { expr, form }, target) = (poly, target.actual());
        let fits = match form {
            Form::Standalone => {
                self.attempt(|| self.is_convertible(expr.ty(), target, phase))
                    || (phase == Phase::Assignment && self.narrows(expr, target))
            }
            Form::Call(obligations) => {
                mode.owe(obligations.iter().copied());
                self.attempt(|| self.constrain_result(expr.ty(), target, phase))
            }
            Form::Branches(branches) => {
                expr.ty.set(target);
                return branches.iter().try_for_each(|&branch| self.constrain(branch, target, phase, mode));
            }
            _ if target.is_error() => true,
            Form::Lambda(lambda) => return self.constrain_lambda(poly, lambda, target, mode),
            Form::Reference(reference) => return self.constrain_reference(poly, reference, target, mode),
        };
        if fits { Ok(()) } else { Err(Mismatch { span: expr.span, target, cause: Cause::Type(expr.ty()) }) }
    }

    fn narrows(&self, expr: &Expr<'a>, target: Type<'a>) -> bool {
        let narrow = self.unboxed(target).filter(|&primitive| target.is_primitive() || primitive < ast::Primitive::Int);
        expr.constant().zip(narrow).is_some_and(|(constant, narrow)| constant.narrows_to(narrow))
    }

    /// JLS 18.5.2.1: a generic call's result against its target.
    fn constrain_result(&self, result: Type<'a>, target: Type<'a>, phase: Phase) -> bool {
        if let Type::Inference(variable) = result {
            let below = || variable.bounds().filter(|(relation, _)| *relation != Relation::Upper).map(|(_, ty)| ty);
            let resolves_first = match target {
                Type::Primitive(_) => variable.proper_bounds().any(|bound| self.unboxed(bound).is_some()),
                Type::Class(..) => {
                    (!target.has_wildcards() && !target.arguments().is_empty() && below().any(Type::has_wildcards))
                        || below().any(|bound| self.needs_unchecked_conversion(bound, target))
                }
                _ => false,
            };
            if resolves_first && !self.resolve(&[variable]) {
                return false;
            }
        }
        self.is_convertible(self.capture(result), target, phase)
    }

    /// Returns whether there was nothing to report.
    pub(super) fn reported(&self, fit: Fit<'a>) -> bool {
        let Err(mut mismatch) = fit else { return true };
        mismatch.target = self.guessed(mismatch.target);
        if let Cause::Type(found) = &mut mismatch.cause {
            *found = self.guessed(*found);
        }
        let mentions_error = |ty: Type<'a>| ty.mentions(&mut Type::is_error);
        if !mentions_error(mismatch.target) && !matches!(mismatch.cause, Cause::Type(found) if mentions_error(found)) {
            self.error(mismatch.span, format!("incompatible types: {}", self.explain(mismatch)))
                .maybe_hint(self.mismatch_hint(mismatch));
        }
        false
    }

    pub(super) fn explain(&self, Mismatch { target, cause, .. }: Mismatch<'a>) -> String {
        match cause {
            Cause::Type(found) if self.is_lossy(found, target) => {
                format!("possible lossy conversion from {found} to {target}")
            }
            Cause::Type(found) => format!("{found} cannot be converted to {target}"),
            Cause::NotFunctional => format!("{target} is not a functional interface"),
            Cause::Other(message) => message.replace('%', &target.to_string()),
        }
    }

    fn is_lossy(&self, found: Type<'a>, target: Type<'a>) -> bool {
        found
            .primitive()
            .zip(target.primitive())
            .is_some_and(|(found, target)| found.is_numeric() && target.is_numeric())
    }

    fn mismatch_hint(&self, Mismatch { target, cause, .. }: Mismatch<'a>) -> Option<String> {
        match cause {
            Cause::Type(found) if self.is_lossy(found, target) => {
                Some(format!("if that is intended, cast it: `({target})`"))
            }
            Cause::Type(found) if found.class().is_some() && found.class() == target.class() => Some(
                "type arguments must match exactly, unless the target has a wildcard such as `? extends T`".to_owned(),
            ),
            Cause::Type(found)
                if found.is_reference()
                    && target.is_proper()
                    && found.is_proper()
                    && self.is_subtype(target, found) =>
            {
                Some(format!("if the value is known to have the type {target}, cast it"))
            }
            Cause::Type(Type::Primitive(_)) if target == Type::BOOLEAN => {
                Some("a condition needs a comparison, such as `==`".to_owned())
            }
            Cause::Type(Type::Primitive(_)) if target == self.string() => {
                Some("`String.valueOf(..)` makes a string of it".to_owned())
            }
            Cause::Type(found) if found == self.string() && target == Type::INT => {
                Some("`Integer.parseInt(..)` reads a number from a string".to_owned())
            }
            Cause::Type(Type::Variable(found)) if target.is_reference() && found.captured.is_some() => {
                Some("a wildcard stands for some unknown type".to_owned())
            }
            Cause::Type(_) if matches!(target, Type::Variable(wanted) if wanted.captured.is_some()) => {
                Some("a wildcard stands for some unknown type, so only null is sure to fit it".to_owned())
            }
            Cause::NotFunctional => {
                Some("a lambda or method reference needs an interface with exactly one abstract method".to_owned())
            }
            _ => None,
        }
    }

    /// Finishes an inference: checks what was stuck, resolves the variables, and declares anonymous classes.
    pub(super) fn discharge(&self, mut obligations: Vec<Obligation<'a>>, span: Span) -> bool {
        let unsolvable = || {
            self.error(span, "incompatible types: an inferred type argument has incompatible bounds")
                .hint("state the type arguments, to see which one does not fit");
            false
        };
        while let Some((index, poly, target)) = self.next_stuck(&obligations) {
            obligations.remove(index);
            if !self.resolve(&self.input_variables(poly, target)) {
                return unsolvable();
            }
            if !self.reported(self.constrain(poly, target, Phase::Loose, &mut Mode::Commit(&mut obligations))) {
                return false;
            }
        }
        let variables = obligations.iter().filter_map(|obligation| {
            if let Obligation::Resolve(variable) = obligation { Some(*variable) } else { None }
        });
        if !self.resolve(&variables.collect::<Vec<_>>()) {
            return unsolvable();
        }
        for obligation in obligations {
            if let Obligation::Anonymous(pending) = obligation {
                self.anonymous_class(pending);
            }
        }
        true
    }

    /// The first stuck expression whose parameter types wait for no other one's result (JLS 18.5.2.2).
    fn next_stuck(&self, obligations: &[Obligation<'a>]) -> Option<(usize, Poly<'a>, Type<'a>)> {
        let stuck = || {
            obligations.iter().enumerate().filter_map(|(index, obligation)| match *obligation {
                Obligation::Stuck(poly, target) => Some((index, poly, target)),
                _ => None,
            })
        };
        let outputs = |poly, target: Type<'a>| {
            let inputs = self.input_variables(poly, target);
            let mut outputs = free_variables(self.descriptor(target).map(|descriptor| descriptor.signature.result));
            outputs.retain(|variable| !inputs.contains(variable));
            outputs
        };
        let is_ready = |&(index, poly, target): &(usize, Poly<'a>, Type<'a>)| {
            let inputs = self.input_variables(poly, target);
            let awaited: Vec<_> =
                stuck().filter(|other| other.0 != index).flat_map(|(_, poly, target)| outputs(poly, target)).collect();
            !inputs.iter().any(|input| input.proper_equal().is_none() && input.depends_on_any(&awaited))
        };
        stuck().find(is_ready).or_else(|| stuck().next())
    }

    /// The variables that must be resolved before a lambda or method reference can be checked.
    pub(super) fn input_variables(&self, poly: Poly<'a>, target: Type<'a>) -> Vec<&'a InferenceVariable<'a>> {
        match target.actual() {
            Type::Inference(variable) => vec![variable],
            _ if self.is_self_describing(poly) => Vec::new(),
            _ => free_variables(
                self.descriptor(target).iter().flat_map(|descriptor| descriptor.signature.parameters).copied(),
            ),
        }
    }

    /// An explicitly typed lambda, or an exact method reference.
    pub(super) fn is_self_describing(&self, poly: Poly<'a>) -> bool {
        match poly.form {
            Form::Lambda(lambda) => lambda.explicit.is_some(),
            Form::Reference(reference) => reference.exact.is_some(),
            _ => false,
        }
    }
}
