//! May-aliases of locks: which holds an `unlock` may end, if it matches none of them for certain.
//!
//! Two objects differ if their types exclude each other, or if each was created for a field of its own.

use super::{Link, Term};
use crate::guards::tracer::Tracer;
use crate::program::{MethodHandle, Type};

/// False only if the two are different locks in every run of `method`.
pub fn may_be_same_lock<'p>(tracer: &mut Tracer<'p>, method: MethodHandle<'p>, left: Term, right: Term) -> bool {
    let left = tracer.effects.wrapper_of(&tracer.terms, left).unwrap_or(left);
    let right = tracer.effects.wrapper_of(&tracer.terms, right).unwrap_or(right);
    let (left, left_side) = tracer.terms.without_side(left);
    let (right, right_side) = tracer.terms.without_side(right);
    if left_side == right_side {
        return may_be_same_object(tracer, method, left, right);
    }
    let whole_lock = match (left_side, right_side) {
        (Some(Link::Monitor), _) | (_, Some(Link::Monitor)) | (Some(_), Some(_)) => return false,
        (None, _) => left,
        (_, None) => right,
    };
    // A lock of unknown descent may be a side of any read-write lock.
    exact_class(tracer, whole_lock).is_none() || may_be_same_object(tracer, method, left, right)
}

fn may_be_same_object<'p>(tracer: &mut Tracer<'p>, method: MethodHandle<'p>, left: Term, right: Term) -> bool {
    let program = tracer.index.program;
    let left_bound = class_bound(tracer, method, left);
    let right_bound = class_bound(tracer, method, right);
    let left_exact = exact_class(tracer, left);
    let right_exact = exact_class(tracer, right);
    match (left_exact, right_exact) {
        // Each was made for its field alone.
        (Some(_), Some(_)) => tracer.terms.last_field(left) == tracer.terms.last_field(right),
        (Some(exact), None) => may_have_type(tracer, exact, tracer.terms.declared_type(method, right)),
        (None, Some(exact)) => may_have_type(tracer, exact, tracer.terms.declared_type(method, left)),
        (None, None) => match (left_bound, right_bound) {
            (Some(left), Some(right)) => program.is_subtype(left, right) || program.is_subtype(right, left),
            _ => true,
        },
    }
}

fn may_have_type(tracer: &Tracer, exact: Type, declared: Type) -> bool {
    let is_known = |ty: Type| ty.class_name().is_none_or(|class| tracer.index.has_whole_hierarchy(class));
    tracer.index.program.is_subtype(exact, declared) || !is_known(exact) || !is_known(declared)
}

/// The term's declared type, if that rules objects out: it is no interface, and none of its supertypes is missing.
fn class_bound<'p>(tracer: &Tracer<'p>, method: MethodHandle<'p>, term: Term) -> Option<Type> {
    let ty = tracer.terms.declared_type(method, term);
    let class = ty.class_name()?;
    let rules_out = !tracer.index.program.is_interface(class) && tracer.index.has_whole_hierarchy(class);
    rules_out.then_some(ty)
}

/// The class of a value that is read from a field which shares its object with no other such field.
fn exact_class(tracer: &mut Tracer, term: Term) -> Option<Type> {
    let field = tracer.terms.last_field(term)?;
    tracer.definitions(field)?.exclusive_class(field)
}

/// Whether the term is read from a field that some constructor sets to the read side of a read-write lock.
pub fn may_be_read_side(tracer: &mut Tracer, term: Term) -> bool {
    let Some(field) = tracer.terms.last_field(term) else { return false };
    tracer.definitions(field).is_some_and(|definitions| definitions.may_hold_read_side(field))
}
