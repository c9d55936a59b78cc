//! Overload resolution: choosing among methods or constructors of one name (JLS 15.12.2).
//!
//! There are three [`Phase`]s, and the first in which any candidate is applicable decides. So for `f(1)`, `f(long)`
//! wins over `f(Integer)`, which wins over `f(int...)`. Among several applicable ones the most specific is chosen.
//!
//! The arguments have been prepared once, before. Trying a candidate only adds bounds to their inference variables
//! and its own, which the trail undoes. The winner is then applied a second time, for good.

mod errors;
mod specificity;

pub use self::errors::describe_arguments;
use super::Checker;
use super::poly::{InferenceContext, Mismatch, Obligation, Poly, PolyForm, Reduction};
use super::tree::Invocation;
use crate::compiler::model::{ConversionContext, Method, Model, Signature, Type, inference};
use crate::compiler::report::Span;

/// A method, with its signature as a member of the receiver's type.
#[derive(Clone, Copy)]
pub struct Candidate<'a> {
    pub method: &'a Method<'a>,
    pub signature: Signature<'a>,
}

#[derive(Clone, Copy)]
pub struct Arguments<'a> {
    /// The explicit type arguments.
    pub types: &'a [Type<'a>],
    pub values: &'a [Poly<'a>],
    /// Where an error of the call as a whole is reported.
    pub span: Span,
}

impl Arguments<'_> {
    pub fn none(span: Span) -> Self {
        Self { types: &[], values: &[], span }
    }
}

/// JLS 15.12.2.2 to 15.12.2.4.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    /// Without boxing or unboxing.
    Strict,
    Loose,
    /// The trailing arguments are the elements of the last parameter.
    VariableArity,
}

impl Phase {
    const IN_ORDER: [Self; 3] = [Self::Strict, Self::Loose, Self::VariableArity];

    fn conversion(self) -> ConversionContext {
        match self {
            Self::Strict => ConversionContext::Strict,
            Self::Loose | Self::VariableArity => ConversionContext::Loose,
        }
    }

    /// The type that the argument at `index` must fit.
    fn parameter<'a>(self, parameters: &[Type<'a>], index: usize) -> Type<'a> {
        if self == Self::VariableArity
            && let Some((last, leading)) = parameters.split_last()
            && index >= leading.len()
        {
            return last.element().unwrap_or(Type::Error);
        }
        parameters[index]
    }
}

impl Candidate<'_> {
    fn has_arity(&self, count: usize, phase: Phase) -> bool {
        let declared = self.signature.parameters.len();
        match phase {
            Phase::Strict | Phase::Loose => count == declared,
            Phase::VariableArity => self.method.is_varargs() && declared > 0 && count >= declared - 1,
        }
    }

    /// Whether it takes so many arguments in some phase (JLS 15.12.2.1).
    pub fn may_take(&self, count: usize) -> bool {
        self.has_arity(count, Phase::Loose) || self.has_arity(count, Phase::VariableArity)
    }
}

/// A candidate, and the phase in which it is applied.
#[derive(Clone, Copy)]
pub struct Choice<'a> {
    pub candidate: Candidate<'a>,
    phase: Phase,
}

pub enum Unresolved<'a> {
    NoneApplicable,
    Ambiguous(&'a Method<'a>, &'a Method<'a>),
}

/// A call whose method is chosen. Its types may mention open inference variables of its context.
pub struct ResolvedCall<'a> {
    pub invocation: Invocation<'a>,
    pub result: Type<'a>,
    pub context: InferenceContext<'a>,
}

/// The resolution of one call.
#[derive(Clone, Copy)]
pub struct OverloadResolution<'a, 'c> {
    checker: &'c Checker<'a>,
    arguments: Arguments<'a>,
}

impl<'a, 'c> OverloadResolution<'a, 'c> {
    pub fn new(checker: &'c Checker<'a>, arguments: Arguments<'a>) -> Self {
        Self { checker, arguments }
    }

    /// Chooses among the accessible candidates and commits to the choice, or reports why that fails.
    pub fn resolve(
        self,
        candidates: &[Candidate<'a>],
        is_accessible: impl Fn(&'a Method<'a>) -> bool,
    ) -> Option<ResolvedCall<'a>> {
        let mut accessible = candidates.to_vec();
        accessible.retain(|candidate| is_accessible(candidate.method));
        match self.choose(&accessible) {
            Ok(choice) => match self.commit(choice) {
                Ok(resolved) => return Some(resolved),
                Err(mismatch) => mismatch.report(self.checker),
            },
            Err(failure) => self.report(failure, candidates),
        }
        None
    }

    /// It leaves no trace in the arguments.
    pub fn choose(self, candidates: &[Candidate<'a>]) -> Result<Choice<'a>, Unresolved<'a>> {
        let choice = self.choose_by_phase(candidates);
        let is_in_doubt = match choice {
            Ok(chosen) => {
                candidates.iter().any(|other| !other.method.owner.is_in_library()) && chosen.candidate.method.is_newer()
            }
            Err(Unresolved::Ambiguous(first, second)) => first.is_newer() || second.is_newer(),
            Err(Unresolved::NoneApplicable) => false,
        };
        if !is_in_doubt {
            return choice;
        }
        // A call that had a meaning in Java 17 keeps it.
        let mut older = candidates.to_vec();
        older.retain(|candidate| !candidate.method.is_newer());
        self.choose_by_phase(&older).or(choice)
    }

    fn choose_by_phase(self, candidates: &[Candidate<'a>]) -> Result<Choice<'a>, Unresolved<'a>> {
        for phase in Phase::IN_ORDER {
            let mut applicable = Vec::new();
            for &candidate in candidates {
                let choice = Choice { candidate, phase };
                if candidate.has_arity(self.arguments.values.len(), phase) && self.try_out(choice).is_ok() {
                    applicable.push(choice);
                }
            }
            match applicable[..] {
                [] => {}
                [only] => return Ok(only),
                _ => return specificity::most_specific(self.checker, &applicable, self.arguments.values),
            }
        }
        Err(Unresolved::NoneApplicable)
    }

    fn try_out(self, choice: Choice<'a>) -> Result<Signature<'a>, Mismatch<'a>> {
        self.checker.trail.tentatively(|| self.apply(choice, &mut Reduction::Trial))
    }

    /// Constrains each argument to its parameter (JLS 18.5.1), and returns the opened signature.
    pub fn apply(self, choice: Choice<'a>, reduction: &mut Reduction<'a, '_>) -> Result<Signature<'a>, Mismatch<'a>> {
        let Choice { candidate, phase } = choice;
        let Some(signature) = open_signature(self.checker, candidate.signature, self.arguments.types, reduction) else {
            let message = "the type arguments do not fit the method's type parameters";
            return Err(Mismatch::other(self.arguments.span, Type::Void, message));
        };
        for (index, &argument) in self.arguments.values.iter().enumerate() {
            let parameter = phase.parameter(signature.parameters, index);
            self.checker.constrain(argument, parameter, phase.conversion(), reduction)?;
        }
        Ok(signature)
    }

    /// Applies the chosen method for good (JLS 15.12.2.6), which also checks the lambdas that need not wait.
    pub fn commit(self, choice: Choice<'a>) -> Result<ResolvedCall<'a>, Mismatch<'a>> {
        let checker = self.checker;
        let Choice { candidate, phase } = choice;
        let mut context = InferenceContext::default();
        let signature = self.apply(choice, &mut Reduction::Commit(&mut context))?;
        let mut result = signature.result;
        let mut throws = signature.throws;
        // An unchecked conversion of an argument erases the call's type, which then waits for no target.
        if self.needs_unchecked_conversion(signature, phase) {
            context.solve(checker, self.arguments.span);
            let is_written_after_new = candidate.method.is_constructor()
                && candidate.signature.type_parameters.is_empty()
                && result.is_proper();
            if !is_written_after_new {
                result = checker.erasure(result);
            }
            throws = checker.alloc_map(throws, |&thrown| checker.erasure(thrown));
        }
        let invocation = Invocation {
            method: candidate.method,
            arguments: checker.alloc_map(self.arguments.values, |argument| argument.expr),
            parameters: signature.parameters,
            packed: if phase == Phase::VariableArity { signature.parameters.last().copied() } else { None },
            throws,
        };
        Ok(ResolvedCall { invocation, result, context })
    }

    fn needs_unchecked_conversion(self, signature: Signature<'a>, phase: Phase) -> bool {
        self.arguments.values.iter().enumerate().any(|(index, &argument)| {
            let parameter = phase.parameter(signature.parameters, index);
            !parameter.is_reifiable() && is_raw_for(self.checker, argument, parameter)
        })
    }
}

/// Whether the argument, which has been constrained to the parameter, fits it only by unchecked conversion.
fn is_raw_for<'a>(model: &Model<'a>, argument: Poly<'a>, parameter: Type<'a>) -> bool {
    match argument.form {
        PolyForm::Standalone | PolyForm::Call(_) => model.needs_unchecked_conversion(argument.expr.ty(), parameter),
        PolyForm::Branches(branches) => branches.iter().any(|&branch| is_raw_for(model, branch, parameter)),
        PolyForm::Lambda(_) | PolyForm::Reference(_) => false,
    }
}

/// The signature with its type parameters replaced by the `explicit` type arguments, or if there are none by fresh
/// inference variables. `None` if the explicit ones do not fit.
fn open_signature<'a>(
    model: &Model<'a>,
    signature: Signature<'a>,
    explicit: &[Type<'a>],
    reduction: &mut Reduction<'a, '_>,
) -> Option<Signature<'a>> {
    let parameters = signature.type_parameters;
    if parameters.is_empty() {
        return Some(signature);
    }
    let arguments = if explicit.is_empty() { inference::fresh_variables(model, parameters) } else { explicit };
    if arguments.len() != parameters.len() {
        return None;
    }
    let substitute = |ty| model.substitute(ty, parameters, arguments);
    for (parameter, &argument) in parameters.iter().zip(explicit) {
        if !model.is_subtype_unchecked(argument, substitute(parameter.upper.get())) {
            return None;
        }
    }
    let opened = model.map_signature(signature, &[], substitute);
    for argument in arguments {
        if let Type::Inference(variable) = *argument {
            variable.is_thrown.set(opened.throws.contains(argument));
            reduction.defer(&[Obligation::Resolve(variable)]);
        }
    }
    Some(opened)
}
