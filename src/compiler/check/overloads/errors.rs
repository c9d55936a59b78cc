//! Explaining a call that overload resolution has failed on.

use super::{Arguments, Candidate, Choice, OverloadResolution, Phase, Unresolved};
use crate::compiler::check::poly::{Mismatch, MismatchCause, Poly, PolyForm, Reduction};
use crate::compiler::model::{ConversionContext, Method, Type, access, jdk};

impl<'a> OverloadResolution<'a, '_> {
    /// `candidates` has the inaccessible ones too.
    pub(super) fn report(self, failure: Unresolved<'a>, candidates: &[Candidate<'a>]) {
        let checker = self.checker;
        let span = self.arguments.span;
        let mut known_types = self.arguments.values.iter().filter_map(|argument| argument.standalone_type());
        if known_types.any(Type::mentions_error) {
            return;
        }
        if let Unresolved::Ambiguous(first, second) = failure {
            let both = format!("both {} and {}", checker.describe(first), checker.describe(second));
            checker
                .error(span, format!("reference to {} is ambiguous", first.written_name()))
                .hint(format!("{both} match; a cast on an argument chooses one"));
        } else if let Ok(inaccessible) = self.choose(candidates) {
            let method = inaccessible.candidate.method;
            checker.error(span, access::denial(&checker.describe(method), method.flags, method.owner));
        } else {
            self.report_inapplicable(candidates);
        }
    }

    fn report_inapplicable(self, candidates: &[Candidate<'a>]) {
        let checker = self.checker;
        let span = self.arguments.span;
        let Some(&Candidate { method, .. }) = candidates.first() else { return };
        if let Some(overload) = self.overload_in_jdk(candidates) {
            jdk::report_lack(checker, span, &overload);
            return;
        }
        let count = self.arguments.values.len();
        let of_right_arity: Vec<_> = candidates.iter().filter(|candidate| candidate.may_take(count)).collect();
        if let [&only] = of_right_arity[..] {
            self.report_misfit(only);
            return;
        }
        let kind = kind_of(method);
        let given = describe_arguments(self.arguments);
        if candidates.len() == 1 {
            let subject = format!("{kind} {} in {}", checker.describe(method), method.owner);
            checker
                .error(span, format!("{subject} cannot be applied to ({given})"))
                .hint("the numbers of arguments and of parameters differ");
        } else {
            let offered: Vec<String> = candidates.iter().map(|candidate| checker.describe(candidate.method)).collect();
            checker
                .error(span, format!("no suitable {kind} found for {}({given})", method.written_name()))
                .hint(format!("there are {}", offered.join(", ")));
        }
    }

    /// Describes an overload that would fit, and that the JDK has but the library lacks.
    fn overload_in_jdk(self, candidates: &[Candidate<'a>]) -> Option<String> {
        let checker = self.checker;
        let values = self.arguments.values;
        let fits = |(&argument, &parameter): (&Poly<'a>, &Type<'a>)| {
            checker.constrain(argument, parameter, ConversionContext::Loose, &mut Reduction::Trial).is_ok()
        };
        let all_fit = |parameters: &[Type<'a>]| {
            parameters.len() == values.len() && checker.trail.tentatively(|| values.iter().zip(parameters).all(fits))
        };
        let mut methods = candidates.iter().map(|candidate| candidate.method);
        methods.find_map(|method| jdk::lacking_overload(checker, method.owner, method.name, all_fit))
    }

    /// Says why the one candidate that takes so many arguments does not take these.
    fn report_misfit(self, candidate: Candidate<'a>) {
        let checker = self.checker;
        let Arguments { values, span, .. } = self.arguments;
        let is_variadic = candidate.has_arity(values.len(), Phase::VariableArity);
        let phase = if is_variadic { Phase::VariableArity } else { Phase::Loose };
        let Err(mismatch) = self.try_out(Choice { candidate, phase }) else { return };

        // javac blames the argument, unless it is inference that fails.
        if matches!(mismatch.cause, MismatchCause::Type(_)) && !mismatch.target.is_proper() {
            let subject = format!("{} {}", kind_of(candidate.method), checker.describe(candidate.method));
            checker
                .error(span, format!("{subject} cannot be applied to ({})", describe_arguments(self.arguments)))
                .hint("no type arguments fit all of these");
            return;
        }
        let is_blamed_call = |value: &Poly| matches!(value.form, PolyForm::Call(_)) && value.expr.span == mismatch.span;
        let span = if values.iter().any(is_blamed_call) { span } else { mismatch.span };
        Mismatch { span, ..mismatch }.report(checker);
    }
}

fn kind_of(method: &Method) -> &'static str {
    if method.is_constructor() { "constructor" } else { "method" }
}

pub fn describe_arguments(arguments: Arguments) -> String {
    let describe = |argument: &Poly| match argument.form {
        PolyForm::Lambda(_) => "a lambda".to_owned(),
        PolyForm::Reference(_) => "a method reference".to_owned(),
        PolyForm::Branches(_) => "a conditional".to_owned(),
        PolyForm::Standalone | PolyForm::Call(_) => argument.expr.ty().to_string(),
    };
    let described: Vec<String> = arguments.values.iter().map(describe).collect();
    described.join(", ")
}
