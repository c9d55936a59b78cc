//! What a call tells about aliases: the result of a getter, the fields that a constructor sets, a lambda's captures.
//!
//! A method's *summary* is what all its returns agree on, in terms of its arguments.

use std::cmp::Reverse;
use std::rc::Rc;

use super::{Equality, Term, Terms};
use crate::guards::held::{Facts, Snapshot};
use crate::guards::index::Probes;
use crate::guards::tracer::Tracer;
use crate::program::{MethodFlags, MethodHandle};

/// A longer method is not searched for a result that aliases an argument.
const GETTER_INSTRUCTIONS: usize = 24;

pub fn may_be_getter(method: MethodHandle) -> bool {
    method.code.as_deref().is_some_and(|code| Probes::of(code).others().nth(GETTER_INSTRUCTIONS).is_none())
}

/// The value that each of these returns gives, if a caller can name it.
pub fn common_result(terms: &Terms, returns: &[&Snapshot]) -> Option<Term> {
    let result = returns.first()?.operands[0];
    let is_common = returns.iter().all(|snapshot| snapshot.operands[0] == result);
    (is_common && terms.can_export(result)).then_some(result)
}

pub fn common_equalities(returns: &[&Snapshot]) -> Rc<[Equality]> {
    let Some(first) = returns.first() else { return Rc::default() };
    let is_common = |equality: &&Equality| returns.iter().all(|snapshot| snapshot.facts.equalities.contains(equality));
    first.facts.equalities.iter().filter(is_common).copied().collect()
}

/// The terms that a method starts with.
///
/// In a lambda's body, one captured value may be reached from another: if `a` and `a.lock` are captured, the second
/// argument is named as the field `lock` of the first.
pub fn entry_terms<'p>(tracer: &mut Tracer<'p>, method: MethodHandle<'p>) -> Vec<Term> {
    let mut arguments = Vec::new();
    for (position, ty) in method.argument_types().enumerate() {
        arguments.push(if ty.is_reference() { tracer.terms.argument(position) } else { Term::PRIMITIVE });
    }
    let captures = captures(tracer, method).unwrap_or_default();
    for (position, &value) in captures.iter().enumerate() {
        if value != Term::PRIMITIVE
            && let Some(term) = name_capture(&mut tracer.terms, &captures, value)
        {
            arguments[position] = term;
        }
    }
    arguments
}

/// A captured value in the terms of the lambda's body: by the longest route from any of the captures.
fn name_capture(terms: &mut Terms, captures: &[Term], value: Term) -> Option<Term> {
    if terms.is_global(value) {
        return Some(value);
    }
    let routes =
        captures.iter().enumerate().filter_map(|(position, &base)| Some((position, terms.route(base, value)?)));
    let (position, links) = routes.min_by_key(|(_, links)| Reverse(links.len()))?;
    let root = terms.argument(position);
    Some(terms.chain(root, &links))
}

/// What the only call of a lambda's body passes; `None` for any other method.
fn captures<'p>(tracer: &mut Tracer<'p>, method: MethodHandle<'p>) -> Option<Vec<Term>> {
    if tracer.is_nested() || !method.flags.contains(MethodFlags::PRIVATE | MethodFlags::SYNTHETIC) {
        return None;
    }
    let [call] = *tracer.index.callers(method) else { return None };
    if !call.is_hidden() {
        return None;
    }
    let trace = tracer.trace_without_definitions(call.method)?;
    let mut captures = Vec::new();
    for &operand in trace.snapshot(call.pc)?.operands.iter() {
        if tracer.terms.is_portable(operand) {
            captures.push(tracer.normalize(operand, &Facts::default()));
        } else {
            captures.push(Term::PRIMITIVE);
        }
    }
    Some(captures)
}
