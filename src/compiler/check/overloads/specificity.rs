//! The most specific of several applicable methods (JLS 15.12.2.5).
//!
//! One method is more specific than another if the other could take whatever it takes: `f(String)` is more specific
//! than `f(Object)` and than `<T> f(T)`. The call is ambiguous unless the methods that no other one beats all have the
//! same signature.

use super::{Candidate, Choice, Phase, Unresolved, open_signature};
use crate::compiler::check::poly::{Poly, PolyForm, Reduction};
use crate::compiler::model::{Model, Type};

pub fn most_specific<'a>(
    model: &Model<'a>,
    applicable: &[Choice<'a>],
    arguments: &[Poly<'a>],
) -> Result<Choice<'a>, Unresolved<'a>> {
    let beats = |a: Choice<'a>, b: Choice<'a>| model.trail.tentatively(|| is_more_specific(model, a, b, arguments));
    let strictly_beats =
        |a: Choice<'a>, b: Choice<'a>| a.candidate.method != b.candidate.method && beats(a, b) && !beats(b, a);
    let mut maximal = applicable.to_vec();
    maximal.retain(|&choice| !applicable.iter().any(|&other| strictly_beats(other, choice)));

    let tied = maximal.clone();
    maximal.retain(|choice| !tied.iter().any(|other| implements(model, other.candidate, choice.candidate)));

    let first = maximal.first().unwrap_or(&applicable[0]).candidate;
    if let Some(rival) = maximal.iter().find(|other| are_rivals(model, first, other.candidate)) {
        return Err(Unresolved::Ambiguous(first.method, rival.candidate.method));
    }
    // They are override-equivalent: one has a body, or they merge into one abstract method.
    if let Some(&concrete) = maximal.iter().find(|choice| !choice.candidate.method.is_abstract()) {
        return Ok(concrete);
    }
    let signatures: Vec<_> = maximal.iter().map(|choice| choice.candidate.signature).collect();
    let preferred = model.most_specific_result(&signatures).map(|index| maximal[index]);
    let mut choice = preferred.unwrap_or(applicable[0]);
    if maximal.len() > 1 && choice.candidate.method.is_abstract() {
        choice.candidate.signature.throws = model.thrown_by_all(choice.candidate.signature, &signatures);
    }
    Ok(choice)
}

/// In an intersection type, the body that its class gives a method overrides an interface's default (JLS 4.9).
fn implements<'a>(model: &Model<'a>, body: Candidate<'a>, declaration: Candidate<'a>) -> bool {
    !body.method.is_abstract()
        && !body.method.owner.is_interface()
        && declaration.method.owner.is_interface()
        && model.have_same_erasure(body.signature.parameters, declaration.signature.parameters)
}

fn are_rivals<'a>(model: &Model<'a>, a: Candidate<'a>, b: Candidate<'a>) -> bool {
    if a.method == b.method {
        return false;
    }
    let are_two_bodies = !a.method.is_abstract() && !b.method.is_abstract();
    // Type arguments can make two abstract methods alike, but javac merges them only if they are declared alike.
    let are_declared_alike =
        model.have_same_erasure(model.signature(a.method).parameters, model.signature(b.method).parameters);
    let are_abstract_overloads = !are_declared_alike && a.method.is_abstract() && b.method.is_abstract();
    are_two_bodies || are_abstract_overloads || !model.have_same_erasure(a.signature.parameters, b.signature.parameters)
}

/// If `general` is generic, its type arguments are inferred from the parameters of `specific` (JLS 18.5.4).
fn is_more_specific<'a>(model: &Model<'a>, specific: Choice<'a>, general: Choice<'a>, arguments: &[Poly<'a>]) -> bool {
    let Some(general) = open_signature(model, general.candidate.signature, &[], &mut Reduction::Trial) else {
        return false;
    };
    let phase = specific.phase;
    let specific = specific.candidate.signature;
    let mut count = specific.parameters.len();
    if phase == Phase::VariableArity {
        count = count.max(general.parameters.len()).max(arguments.len());
    }
    (0..count).all(|index| {
        let first = phase.parameter(specific.parameters, index);
        let second = phase.parameter(general.parameters, index);
        if let Some(&argument) = arguments.get(index)
            && let Some(verdict) = is_more_specific_function(model, first, second, argument)
        {
            return verdict;
        }
        model.is_subtype(first, second)
    })
}

/// Of two unrelated functional interfaces with the same parameters, the one whose result suits the argument better
/// is the more specific: `IntSupplier` beats `Supplier<Integer>` for `() -> 1`. `None` where subtyping decides.
fn is_more_specific_function<'a>(
    model: &Model<'a>,
    first: Type<'a>,
    second: Type<'a>,
    argument: Poly<'a>,
) -> Option<bool> {
    if let PolyForm::Branches(branches) = argument.form {
        let mut verdicts = branches.iter().map(|&branch| is_more_specific_function(model, first, second, branch));
        return verdicts.try_fold(true, |all, verdict| Some(verdict? && all));
    }
    if !argument.has_own_parameter_types() {
        return None;
    }
    let first_class = first.class()?;
    let second_class = second.class()?;
    if model.is_subclass(first_class, second_class) || model.is_subclass(second_class, first_class) {
        return None;
    }
    let first = model.function_type(first)?.signature;
    let second = model.function_type(second)?.signature;
    if !first.parameters.iter().zip(second.parameters).all(|(&a, &b)| model.is_same_type(b, a)) {
        return Some(false);
    }
    if second.result == Type::Void {
        return Some(true);
    }
    if first.result == Type::Void {
        return Some(false);
    }
    let primitive_results = which_results_are_primitive(argument)?;
    if first.result.is_primitive() != second.result.is_primitive() && !primitive_results.is_empty() {
        let avoids_boxing = primitive_results.iter().all(|&is_primitive| is_primitive == first.result.is_primitive());
        return Some(avoids_boxing);
    }
    Some(model.is_subtype(first.result, second.result))
}

/// For each result of an explicitly typed lambda or an exact method reference, whether it has a primitive type.
fn which_results_are_primitive(function: Poly) -> Option<Vec<bool>> {
    match function.form {
        PolyForm::Lambda(lambda) => {
            let results = lambda.explicit_body?.results.iter();
            Some(results.map(|result| result.standalone_type().is_some_and(Type::is_primitive)).collect())
        }
        PolyForm::Reference(reference) => Some(vec![reference.exact?.signature.result.is_primitive()]),
        _ => None,
    }
}
