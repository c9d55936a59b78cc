//! What nested generic calls leave to be done when the outermost one has met its target (JLS 18.5.2.2).
//!
//! An implicitly typed lambda cannot be checked until its parameter types are proper, and is *stuck* until then. In
//! `map(list, x -> x.length())` with the parameter `Function<α, β>`, the lambda's *input variable* `α` is resolved from
//! what the other arguments say. Then the body is checked, which gives a bound to its *output variable* `β`. Variables
//! are resolved as late as possible, so that they have all the bounds that they can get.

use bumpalo::Bump;

use super::Poly;
use crate::compiler::check::Checker;
use crate::compiler::check::expressions::PendingAnonymous;
use crate::compiler::model::inference::{self, InferenceVariable, open_variables};
use crate::compiler::model::{ConversionContext, Model, Type};
use crate::compiler::report::Span;

#[derive(Clone, Copy)]
pub enum Obligation<'a> {
    Resolve(&'a InferenceVariable<'a>),
    /// A lambda or method reference that waits for its parameter types, and its target.
    Stuck(Poly<'a>, Type<'a>),
    /// An anonymous class that waits for the arguments of its diamond.
    Anonymous(&'a PendingAnonymous<'a>),
}

/// Why an expression is being constrained.
pub enum Reduction<'a, 'c> {
    /// To test applicability. A trial checks no implicit lambda, reports nothing, and is undone.
    Trial,
    /// For good. What cannot be done yet goes into the context.
    Commit(&'c mut InferenceContext<'a>),
}

impl<'a> Reduction<'a, '_> {
    pub fn is_trial(&self) -> bool {
        matches!(self, Self::Trial)
    }

    pub fn defer(&mut self, obligations: &[Obligation<'a>]) {
        if let Self::Commit(context) = self {
            context.obligations.extend(obligations);
        }
    }
}

/// The obligations of one expression and of the poly expressions in it. The bounds are kept by the variables.
#[derive(Default)]
pub struct InferenceContext<'a> {
    obligations: Vec<Obligation<'a>>,
}

impl<'a> InferenceContext<'a> {
    pub fn add(&mut self, obligation: Obligation<'a>) {
        self.obligations.push(obligation);
    }

    /// The obligations, for a call that waits for its target.
    pub(super) fn suspend(self, arena: &'a Bump) -> &'a [Obligation<'a>] {
        arena.alloc_slice_copy(&self.obligations)
    }

    pub(super) fn resume(obligations: &[Obligation<'a>]) -> Self {
        Self { obligations: obligations.to_vec() }
    }

    /// Checks what was stuck, resolves the variables, and declares anonymous classes, which leaves the context empty.
    /// Returns false after an error.
    pub fn solve(&mut self, checker: &Checker<'a>, span: Span) -> bool {
        let is_solved = self.check_stuck(checker, span) && resolve(checker, &self.variables(), span);
        let obligations = std::mem::take(&mut self.obligations);
        if !is_solved {
            return false;
        }
        for obligation in obligations {
            if let Obligation::Anonymous(pending) = obligation {
                pending.declare(checker);
            }
        }
        true
    }

    /// Checking one body may add further stuck expressions, from the calls among its results.
    fn check_stuck(&mut self, checker: &Checker<'a>, span: Span) -> bool {
        while let Some(stuck) = self.next_stuck(checker) {
            self.obligations.remove(stuck.position);
            if !resolve(checker, &stuck.input_variables(checker), span) {
                return false;
            }
            let reduction = &mut Reduction::Commit(self);
            if let Err(mismatch) = checker.constrain(stuck.poly, stuck.target, ConversionContext::Loose, reduction) {
                mismatch.report(checker);
                return false;
            }
        }
        true
    }

    fn variables(&self) -> Vec<&'a InferenceVariable<'a>> {
        let variables = self.obligations.iter().filter_map(|obligation| match *obligation {
            Obligation::Resolve(variable) => Some(variable),
            _ => None,
        });
        variables.collect()
    }

    fn stuck(&self) -> impl Iterator<Item = StuckExpression<'a>> {
        self.obligations.iter().enumerate().filter_map(|(position, obligation)| match *obligation {
            Obligation::Stuck(poly, target) => Some(StuckExpression { position, poly, target }),
            _ => None,
        })
    }

    /// The first stuck expression that waits for no other one. If they all do, the first breaks the cycle.
    fn next_stuck(&self, model: &Model<'a>) -> Option<StuckExpression<'a>> {
        let ready = self.stuck().find(|&stuck| !self.waits_for_another(model, stuck));
        ready.or_else(|| self.stuck().next())
    }

    /// Whether the output of another stuck expression could still give a bound to one of its inputs.
    fn waits_for_another(&self, model: &Model<'a>, stuck: StuckExpression<'a>) -> bool {
        let inputs = stuck.input_variables(model);
        let others = self.stuck().filter(|other| other.position != stuck.position);
        let outputs: Vec<_> = others.flat_map(|other| other.output_variables(model)).collect();
        inputs.iter().any(|input| input.proper_equal().is_none() && input.depends_on_any(&outputs))
    }
}

#[derive(Clone, Copy)]
struct StuckExpression<'a> {
    /// Among the obligations.
    position: usize,
    poly: Poly<'a>,
    target: Type<'a>,
}

impl<'a> StuckExpression<'a> {
    /// The variables that must be resolved before it can be checked.
    fn input_variables(self, model: &Model<'a>) -> Vec<&'a InferenceVariable<'a>> {
        if let Type::Inference(variable) = self.target.actual() {
            return vec![variable];
        }
        if self.poly.has_own_parameter_types() {
            return Vec::new();
        }
        let Some(function_type) = model.function_type(self.target) else { return Vec::new() };
        open_variables(function_type.signature.parameters.iter().copied())
    }

    /// The other variables to which checking it may give bounds.
    fn output_variables(self, model: &Model<'a>) -> Vec<&'a InferenceVariable<'a>> {
        let inputs = self.input_variables(model);
        let Some(function_type) = model.function_type(self.target) else { return Vec::new() };
        let mut outputs = open_variables([function_type.signature.result]);
        outputs.retain(|variable| !inputs.contains(variable));
        outputs
    }
}

/// Returns false after an error.
fn resolve<'a>(model: &Model<'a>, variables: &[&'a InferenceVariable<'a>], span: Span) -> bool {
    let is_resolved = inference::resolve(model, variables);
    if !is_resolved {
        model
            .error(span, "incompatible types: an inferred type argument has incompatible bounds")
            .hint("state the type arguments, to see which one does not fit");
    }
    is_resolved
}
