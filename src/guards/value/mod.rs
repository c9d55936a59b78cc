//! Value protection: each dereference of an object that a guarded place ever holds has the guard held.
//!
//! The points-to analysis says which [`objects`] those are, and which instructions may dereference one. [`proof`] shows
//! for each such instruction that the guard is held, or finds the calls that get there without it. [`escape`] then
//! tells how the object got there, and [`verdict`] whether the annotation rules out races.

mod escape;
mod holders;
mod objects;
mod proof;
mod verdict;

pub use escape::explain_escape;
pub use objects::GuardedObjects;
pub use verdict::verdict;

use super::guard::Guard;
use super::index::Site;
use super::points_to::{Dereference, Pointer};
use super::prover::LockProver;
use proof::ValueProver;

/// A dereference without the guard.
pub struct ValueViolation<'p> {
    pub dereference: Dereference<'p>,
    /// The calls that get there without it, innermost first.
    pub calls: Vec<Site<'p>>,
    /// Where the object is in the outermost of these methods.
    pointer: Pointer,
}

pub struct ValueCheck<'p> {
    /// At most one for each line.
    pub violations: Vec<ValueViolation<'p>>,
    /// Whether any dereference was found to hold the guard, rather than to need none.
    pub is_ever_held: bool,
    /// Whether `@SuppressWarnings` has excused one.
    pub is_suppressed: bool,
}

/// Stops once `most` lines without the guard are known.
pub fn check<'p>(
    locks: &mut LockProver<'p>,
    objects: &GuardedObjects<'_, 'p>,
    guard: &Guard<'p>,
    most: usize,
) -> ValueCheck<'p> {
    let earlier_suppressions = locks.suppressions;
    let mut prover = ValueProver::new(locks, objects, guard.path.as_ref().ok());
    let mut violations = Vec::new();
    let mut lines = Vec::new();
    for dereference in objects.dereferences() {
        let Err(violation) = prover.prove(dereference) else { continue };
        let line = prover.locks.tracer.index.line_of(dereference.site);
        if lines.contains(&line) {
            continue;
        }
        lines.push(line);
        violations.push(violation);
        if violations.len() == most {
            break;
        }
    }
    ValueCheck {
        violations,
        is_ever_held: prover.is_ever_held,
        is_suppressed: prover.locks.suppressions > earlier_suppressions,
    }
}
