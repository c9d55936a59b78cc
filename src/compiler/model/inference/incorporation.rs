//! Incorporation (JLS 18.3): what a new bound implies together with each earlier bound of its variable.
//!
//! From `String <: α` and `α <: Comparable<β>` follows `String <: Comparable<β>`. Testing that adds `β = String`,
//! which is incorporated in its turn. A bound between two variables is kept by both.

use super::{Bound, BoundKind, InferenceVariable};
use crate::compiler::model::{Model, Type};

/// Adds a bound and all that follows from it; false if that is a contradiction.
pub fn add_bound<'a>(model: &Model<'a>, variable: &'a InferenceVariable<'a>, kind: BoundKind, ty: Type<'a>) -> bool {
    if kind == BoundKind::Upper
        && let Type::Intersection(parts) = ty
    {
        return parts.iter().all(|&part| model.is_subtype(Type::Inference(variable), part));
    }
    let bound = Bound { kind, ty };
    let is_trivial = kind == BoundKind::Upper && ty.is_object();
    if is_trivial || variable.bounds().any(|known| known == bound) {
        return true;
    }
    let mut pairs: Vec<(Bound, Bound)> = variable.bounds().map(|earlier| (bound, earlier)).collect();
    model.trail.push_bound(model.arena, variable, bound);
    if let Type::Inference(partner) = ty {
        let mirrored = Bound { kind: opposite(kind), ty: Type::Inference(variable) };
        pairs.extend(partner.bounds().map(|earlier| (mirrored, earlier)));
        model.trail.push_bound(model.arena, partner, mirrored);
    }
    model.subtyping_budget.step(|| pairs.into_iter().all(|(new, earlier)| incorporate(model, new, earlier)))
}

/// Closes the variable; false if `ty` contradicts one of its bounds.
pub fn instantiate<'a>(model: &Model<'a>, variable: &'a InferenceVariable<'a>, ty: Type<'a>) -> bool {
    model.trail.set_instantiation(variable, ty);
    let equality = Bound { kind: BoundKind::Equal, ty };
    variable.bounds().all(|bound| incorporate(model, equality, bound))
}

fn opposite(kind: BoundKind) -> BoundKind {
    match kind {
        BoundKind::Equal => BoundKind::Equal,
        BoundKind::Lower => BoundKind::Upper,
        BoundKind::Upper => BoundKind::Lower,
    }
}

/// Tests what two bounds of one variable imply (JLS 18.3.1).
fn incorporate<'a>(model: &Model<'a>, first: Bound<'a>, second: Bound<'a>) -> bool {
    use BoundKind::{Equal, Lower, Upper};
    match (first.kind, second.kind) {
        (Equal, Equal) => model.is_same_type(first.ty, second.ty),
        (Lower, Lower) => true,
        (Upper, Upper) => agree_on_type_arguments(model, first.ty, second.ty),
        (Lower, _) | (Equal, Upper) => model.is_subtype_unchecked(first.ty, second.ty),
        (Upper, _) | (Equal, Lower) => model.is_subtype_unchecked(second.ty, first.ty),
    }
}

/// No class has two parameterisations of one supertype, so `α <: List<β>` and `α <: Collection<String>` imply
/// `β = String`.
fn agree_on_type_arguments<'a>(model: &Model<'a>, first: Type<'a>, second: Type<'a>) -> bool {
    let (Some(first_class), Some(_)) = (first.class(), second.class()) else { return true };
    // Without capture, a wildcard of either type may have been substituted into a supertype's arguments.
    let substitutes_wildcards = first.has_wildcards() || second.has_wildcards();
    let is_inexact = |argument: Type<'a>| argument.is_wildcard() || (substitutes_wildcards && argument.has_wildcards());
    for ancestor in model.ancestors(first_class).iter().filter(|ancestor| ancestor.is_generic()) {
        let from_second = model.arguments_as_super(second, ancestor);
        let from_first = model.arguments_as_super(first, ancestor);
        for (&a, &b) in from_second.iter().zip(from_first) {
            if !is_inexact(a) && !is_inexact(b) && !model.is_same_type(a, b) {
                return false;
            }
        }
    }
    true
}
