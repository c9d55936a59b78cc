//! Choosing among overloaded methods and constructors (JLS 15.12.2).

use super::Checker;
use super::poly::{Cause, Form, Mismatch, Mode, Obligation, Poly};
use super::tree::Invocation;
use crate::compiler::model::{Method, Phase, Signature, Type, list};
use crate::compiler::report::Span;

/// A method, with its signature as a member of the receiver's type.
#[derive(Clone, Copy)]
pub struct Candidate<'a> {
    pub method: &'a Method<'a>,
    pub signature: Signature<'a>,
}

#[derive(Clone, Copy)]
pub struct Arguments<'a> {
    pub types: &'a [Type<'a>],
    pub values: &'a [Poly<'a>],
    /// Where a fault of the call as a whole is reported.
    pub span: Span,
}

#[derive(Clone, Copy)]
pub struct Choice<'a> {
    pub candidate: Candidate<'a>,
    phase: Phase,
    is_variadic: bool,
}

pub enum Unresolved<'a> {
    NoneApplicable,
    Ambiguous(&'a Method<'a>, &'a Method<'a>),
}

/// A call whose method is chosen. Its types may mention open inference variables.
pub struct Resolved<'a> {
    pub invocation: Invocation<'a>,
    pub result: Type<'a>,
    pub obligations: Vec<Obligation<'a>>,
}

const PHASES: [(Phase, bool); 3] = [(Phase::Strict, false), (Phase::Loose, false), (Phase::Loose, true)];

impl<'a> Candidate<'a> {
    fn takes(&self, count: usize, is_variadic: bool) -> bool {
        let declared = self.signature.parameters.len();
        if is_variadic { self.method.is_varargs() && declared > 0 && count + 1 >= declared } else { count == declared }
    }

    pub fn may_take(&self, count: usize) -> bool {
        self.takes(count, false) || self.takes(count, true)
    }
}

fn parameter_at<'a>(parameters: &[Type<'a>], index: usize, is_variadic: bool) -> Type<'a> {
    match parameters.split_last() {
        Some((last, leading)) if is_variadic && index >= leading.len() => last.element().unwrap_or(Type::Error),
        _ => parameters[index],
    }
}

impl<'a> Checker<'a> {
    /// The signature with its type parameters replaced by the given arguments, or else by inference variables.
    fn open_signature(
        &self,
        signature: Signature<'a>,
        given: &[Type<'a>],
        mode: &mut Mode<'a, '_>,
    ) -> Option<Signature<'a>> {
        let parameters = signature.type_parameters;
        if parameters.is_empty() {
            return Some(signature);
        }
        let arguments = if given.is_empty() { self.fresh_variables(parameters) } else { given };
        let substitute = |ty| self.substitute(ty, parameters, arguments);
        let within_bounds = || {
            parameters
                .iter()
                .zip(given)
                .all(|(parameter, &argument)| self.is_subtype_unchecked(argument, substitute(parameter.upper.get())))
        };
        if arguments.len() != parameters.len() || !within_bounds() {
            return None;
        }
        let opened = self.map_signature(signature, &[], substitute);
        for argument in arguments {
            if let Type::Inference(variable) = *argument {
                variable.is_thrown.set(opened.throws.contains(argument));
                mode.owe([Obligation::Resolve(variable)]);
            }
        }
        Some(opened)
    }

    /// Matches the arguments to the parameters, and returns the opened signature.
    pub(super) fn apply(
        &self,
        choice: Choice<'a>,
        arguments: Arguments<'a>,
        mode: &mut Mode<'a, '_>,
    ) -> Result<Signature<'a>, Mismatch<'a>> {
        let misfit = Mismatch {
            span: arguments.span,
            target: Type::Void,
            cause: Cause::Other("the type arguments do not fit the method's type parameters"),
        };
        let signature = self.open_signature(choice.candidate.signature, arguments.types, mode).ok_or(misfit)?;
        for (index, &argument) in arguments.values.iter().enumerate() {
            self.constrain(
                argument,
                parameter_at(signature.parameters, index, choice.is_variadic),
                choice.phase,
                mode,
            )?;
        }
        Ok(signature)
    }

    pub(super) fn choose(
        &self,
        candidates: &[Candidate<'a>],
        arguments: Arguments<'a>,
    ) -> Result<Choice<'a>, Unresolved<'a>> {
        for (phase, is_variadic) in PHASES {
            let by_arity = candidates.iter().filter(|candidate| candidate.takes(arguments.values.len(), is_variadic));
            let choices = by_arity.map(|&candidate| Choice { candidate, phase, is_variadic });
            let applicable: Vec<_> = choices
                .filter(|&choice| self.tentatively(|| self.apply(choice, arguments, &mut Mode::Trial).is_ok()))
                .collect();
            match applicable[..] {
                [] => {}
                [only] => return Ok(only),
                _ => return self.most_specific(&applicable, arguments),
            }
        }
        Err(Unresolved::NoneApplicable)
    }

    fn most_specific(&self, applicable: &[Choice<'a>], arguments: Arguments<'a>) -> Result<Choice<'a>, Unresolved<'a>> {
        let beats = |a: &Choice<'a>, b: &Choice<'a>| self.tentatively(|| self.is_more_specific(a, b, arguments));
        let is_maximal = |a: &&Choice<'a>| {
            !applicable.iter().any(|b| a.candidate.method != b.candidate.method && beats(b, a) && !beats(a, b))
        };
        let maximal: Vec<_> = applicable.iter().filter(is_maximal).copied().collect();
        let first = maximal.first().unwrap_or(&applicable[0]).candidate;
        let differs = |other: &&Choice<'a>| {
            let both_concrete = !other.candidate.method.is_abstract()
                && !first.method.is_abstract()
                && other.candidate.method != first.method;
            both_concrete || !self.have_same_erasure(other.candidate.signature.parameters, first.signature.parameters)
        };
        if let Some(rival) = maximal.iter().find(differs) {
            return Err(Unresolved::Ambiguous(first.method, rival.candidate.method));
        }
        // They are override-equivalent: one has a body, or they merge into one abstract method.
        let result = |choice: &Choice<'a>| self.erasure(choice.candidate.signature.result);
        let has_best_result = |a: &&Choice<'a>| maximal.iter().all(|b| self.is_subtype(result(a), result(b)));
        let preferred = maximal
            .iter()
            .find(|choice| !choice.candidate.method.is_abstract())
            .or_else(|| maximal.iter().find(has_best_result));
        let mut choice = *preferred.unwrap_or(&applicable[0]);
        let all_throw = |&thrown: &Type<'a>| {
            maximal
                .iter()
                .all(|other| other.candidate.signature.throws.iter().any(|&allowed| self.is_subtype(thrown, allowed)))
        };
        if maximal.len() > 1 && choice.candidate.method.is_abstract() {
            choice.candidate.signature.throws = self
                .collect(maximal.iter().flat_map(|other| other.candidate.signature.throws).copied().filter(all_throw));
        }
        Ok(choice)
    }

    fn is_more_specific(&self, a: &Choice<'a>, b: &Choice<'a>, arguments: Arguments<'a>) -> bool {
        let Some(general) = self.open_signature(b.candidate.signature, &[], &mut Mode::Trial) else { return false };
        let specific = a.candidate.signature.parameters;
        let count = if a.is_variadic {
            arguments.values.len().max(specific.len()).max(general.parameters.len())
        } else {
            specific.len()
        };
        (0..count).all(|index| {
            let (first, second) =
                (parameter_at(specific, index, a.is_variadic), parameter_at(general.parameters, index, a.is_variadic));
            let by_function =
                arguments.values.get(index).and_then(|&argument| self.is_better_function(first, second, argument));
            by_function.unwrap_or_else(|| self.is_subtype(first, second))
        })
    }

    /// JLS 15.12.2.5 for unrelated functional interfaces; `None` where subtyping decides.
    fn is_better_function(&self, first: Type<'a>, second: Type<'a>, argument: Poly<'a>) -> Option<bool> {
        let (a, b) = first.class().zip(second.class()).filter(|_| self.is_self_describing(argument))?;
        if self.is_subclass(a, b) || self.is_subclass(b, a) {
            return None;
        }
        let (first, second) = (self.descriptor(first)?.signature, self.descriptor(second)?.signature);
        if !first.parameters.iter().zip(second.parameters).all(|(&a, &b)| self.is_same_type(b, a)) {
            return Some(false);
        }
        let gives_primitive: Vec<bool> = match argument.form {
            Form::Lambda(lambda) => lambda
                .explicit?
                .results
                .iter()
                .map(|result| matches!(result.form, Form::Standalone) && result.expr.ty().is_primitive())
                .collect(),
            Form::Reference(reference) => vec![reference.exact?.signature.result.is_primitive()],
            _ => return None,
        };
        Some(match (first.result, second.result) {
            (_, Type::Void) => true,
            (Type::Void, _) => false,
            (a, b) if a.is_primitive() != b.is_primitive() && !gives_primitive.is_empty() => {
                gives_primitive.iter().all(|&primitive| primitive == a.is_primitive())
            }
            (a, b) => self.is_subtype(a, b),
        })
    }

    /// Applies the chosen method for good, which also checks the lambdas that need not wait.
    pub(super) fn commit(&self, choice: Choice<'a>, arguments: Arguments<'a>) -> Result<Resolved<'a>, Mismatch<'a>> {
        let mut obligations = Vec::new();
        let signature = self.apply(choice, arguments, &mut Mode::Commit(&mut obligations))?;
        let is_unchecked = arguments.values.iter().enumerate().any(|(index, argument)| {
            let parameter = parameter_at(signature.parameters, index, choice.is_variadic);
            matches!(argument.form, Form::Standalone)
                && !parameter.is_reifiable()
                && self.needs_unchecked_conversion(argument.expr.ty(), parameter)
        });
        let (mut result, mut throws) = (signature.result, signature.throws);
        if is_unchecked {
            self.discharge(std::mem::take(&mut obligations), arguments.span);
            let keeps_arguments = choice.candidate.method.is_constructor()
                && result.is_proper()
                && choice.candidate.signature.type_parameters.is_empty();
            result = if keeps_arguments { result } else { self.erasure(result) };
            throws = self.map(throws, |&thrown| self.erasure(thrown));
        }
        let packed = signature.parameters.last().copied().filter(|_| choice.is_variadic);
        let invocation = Invocation {
            method: choice.candidate.method,
            arguments: self.map(arguments.values, |argument| argument.expr),
            packed,
            throws,
        };
        Ok(Resolved { invocation, result, obligations })
    }

    /// Resolves a call among `candidates`, of which `is_accessible` may be used, or reports why that fails.
    pub(super) fn resolve_call(
        &self,
        candidates: &[Candidate<'a>],
        arguments: Arguments<'a>,
        is_accessible: impl Fn(&'a Method<'a>) -> bool,
    ) -> Option<Resolved<'a>> {
        let accessible: Vec<_> =
            candidates.iter().copied().filter(|candidate| is_accessible(candidate.method)).collect();
        let follows_error = || {
            arguments.values.iter().any(|argument| {
                matches!(argument.form, Form::Standalone) && argument.expr.ty().mentions(&mut Type::is_error)
            })
        };
        match self.choose(&accessible, arguments) {
            Ok(choice) => return self.commit(choice, arguments).map_err(|mismatch| self.reported(Err(mismatch))).ok(),
            Err(_) if follows_error() => {}
            Err(Unresolved::Ambiguous(a, b)) => {
                let name = if a.is_constructor() { a.owner.simple_name } else { a.name };
                self.error(arguments.span, format!("reference to {name} is ambiguous")).hint(format!(
                    "both {} and {} match; a cast on an argument chooses one",
                    self.describe(a),
                    self.describe(b)
                ));
            }
            Err(Unresolved::NoneApplicable) => match self.choose(candidates, arguments) {
                Ok(Choice { candidate: Candidate { method, .. }, .. }) => {
                    _ = self
                        .error(arguments.span, self.access_message(&self.describe(method), method.flags, method.owner))
                }
                Err(_) => self.report_inapplicable(candidates, arguments),
            },
        }
        None
    }

    fn report_inapplicable(&self, candidates: &[Candidate<'a>], arguments: Arguments<'a>) {
        let Some(&Candidate { method, .. }) = candidates.first() else { return };
        let (count, given) = (arguments.values.len(), self.describe_arguments(arguments));
        let (what, name) =
            if method.is_constructor() { ("constructor", method.owner.simple_name) } else { ("method", method.name) };
        let by_arity: Vec<_> = candidates.iter().filter(|candidate| candidate.may_take(count)).collect();
        let offered =
            || candidates.iter().map(|candidate| self.describe(candidate.method)).collect::<Vec<_>>().join(", ");
        let fit = |parameters: &[Type<'a>]| {
            let fits = |(&argument, &parameter): (&Poly<'a>, &Type<'a>)| {
                self.constrain(argument, parameter, Phase::Loose, &mut Mode::Trial).is_ok()
            };
            parameters.len() == count && self.tentatively(|| arguments.values.iter().zip(parameters).all(fits))
        };
        if let Some(overload) =
            candidates.iter().find_map(|candidate| self.lacking_overload(candidate.method.owner, method.name, fit))
        {
            self.report_lack(arguments.span, &overload);
        } else if let [&candidate] = by_arity[..] {
            let choice = Choice { candidate, phase: Phase::Loose, is_variadic: candidate.takes(count, true) };
            let Err(mismatch) = self.tentatively(|| self.apply(choice, arguments, &mut Mode::Trial)) else { return };
            // javac blames the argument, unless it is inference that fails.
            if mismatch.target.is_proper() || !matches!(mismatch.cause, Cause::Type(_)) {
                let is_generic_call =
                    |argument: &Poly| matches!(argument.form, Form::Call(_)) && argument.expr.span == mismatch.span;
                let span = if arguments.values.iter().any(is_generic_call) { arguments.span } else { mismatch.span };
                self.reported(Err(Mismatch { span, ..mismatch }));
            } else {
                self.error(
                    arguments.span,
                    format!("{what} {} cannot be applied to ({given})", self.describe(candidate.method)),
                )
                .hint("no type arguments fit all of these");
            }
        } else if let [only] = candidates {
            self.error(
                arguments.span,
                format!(
                    "{what} {} in {} cannot be applied to ({given})",
                    self.describe(only.method),
                    only.method.owner
                ),
            )
            .hint("the numbers of arguments and of parameters differ");
        } else {
            self.error(arguments.span, format!("no suitable {what} found for {name}({given})"))
                .hint(format!("there are {}", offered()));
        }
    }

    pub(super) fn describe_arguments(&self, arguments: Arguments<'a>) -> String {
        let describe = |argument: &Poly<'a>| match argument.form {
            Form::Lambda(_) => "a lambda".to_owned(),
            Form::Reference(_) => "a method reference".to_owned(),
            Form::Branches(_) => "a conditional".to_owned(),
            _ => list(&[argument.expr.ty()]),
        };
        arguments.values.iter().map(describe).collect::<Vec<_>>().join(", ")
    }
}
