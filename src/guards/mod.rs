//! `@GuardedBy` under name and value protection, and its inference. See `docs/guarded-by.md`.
//!
//! After Ernst, Macedonio, Merro and Spoto, "Semantics for Locking Specifications". Three types hold the state. Each
//! owns the one before it, works its answers out on demand, and remembers them:
//!
//! | type | answers |
//! | --- | --- |
//! | [`Index`] | who accesses a field or calls a method |
//! | [`Tracer`] | which values are [`aliases`] at an instruction, and which locks its method has [`held`] there |
//! | [`LockProver`] | whether a lock is held there, counting the method's own guards and its callers |
//!
//! [`resolve`] turns a guard's text into a path of fields. [`name`] and [`value`] say which instructions need which
//! lock, the former with the help of [`flow`] and the latter with that of [`points_to`]. [`infer`] tries guards that
//! nobody has written.

mod aliases;
mod annotation;
mod call_search;
mod closures;
mod findings;
mod flow;
mod guard;
mod held;
mod index;
mod infer;
mod lock_api;
mod name;
mod points_to;
mod prover;
mod resolve;
mod suppression;
#[cfg(test)]
mod tests;
mod tracer;
mod value;

pub use annotation::may_describe_guard;
pub use infer::{Inference, Inferred, Member, NearMiss, infer};

use std::fmt;
use std::hash::Hash;

use rustc_hash::FxHashSet;

use crate::classfile::ClassSet;
use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::program::{Class, MethodFlags, MethodHandle, Program};
use annotation::{Subject, has_guarded_members};
use guard::{Defect, Guard};
use held::Interest;
use index::Index;
use points_to::PointsTo;
use prover::{LockProver, Purpose};
use tracer::Tracer;
use value::GuardedObjects;

/// What `@GuardedBy` means.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Protection {
    /// The guard is held at each use of the annotated field, method or variable.
    Name,
    /// The guard is held at each dereference of any object that the annotated field or variable ever holds.
    Value,
}

/// The code that is checked.
#[derive(Clone, Copy)]
pub struct Inputs<'p> {
    pub program: &'p Program,
    /// Further inputs, which the program loads on demand. Only name protection can be checked then.
    pub class_files: Option<&'p ClassSet>,
    /// False for the methods that the verifier has rejected.
    pub accepts: &'p dyn Fn(MethodHandle) -> bool,
    pub progress: Progress<'p>,
}

pub type Progress<'a> = &'a dyn Fn(Stage);

/// How far the work has come.
#[derive(Clone, Copy)]
pub enum Stage {
    PointsTo { methods: usize, steps: usize },
    Guards { done: usize, total: usize },
    Fields { done: usize, total: usize },
}

impl fmt::Display for Stage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::PointsTo { methods, steps } => {
                write!(f, "following objects through {methods} methods, {} million steps", steps / 1_000_000)
            }
            Self::Guards { done, total } => write!(f, "checking {done} of {total} guards"),
            Self::Fields { done, total } => write!(f, "inferring the guards of {done} of {total} fields"),
        }
    }
}

pub fn declares_any(class: &Class) -> bool {
    !annotation::declared_in(class).is_empty()
}

/// Checks the guards that `classes` declare, which are inputs or classes whose members the inputs use.
/// `monitors_are_balanced` says whether the verifier has checked that too.
pub fn check<'p>(
    inputs: &Inputs<'p>,
    classes: &[&'p Class],
    protection: Protection,
    monitors_are_balanced: bool,
) -> Vec<Diagnostic> {
    let mut declared: Vec<_> = classes.iter().flat_map(|class| annotation::declared_in(class)).collect();
    if declared.is_empty() {
        return Vec::new();
    }
    let mut tracer = Tracer::new(Index::new(inputs), protection);
    declared.retain(|(subject, _)| match *subject {
        Subject::Method(method) => !method.flags.contains(MethodFlags::BRIDGE),
        Subject::Local(local) => tracer.index.is_analysed(local.method),
        Subject::Field(_) => true,
    });
    let guards: Vec<_> = declared.into_iter().map(|(subject, text)| Guard::new(&mut tracer, subject, text)).collect();
    let interest = if monitors_are_balanced { Interest::in_guards(&mut tracer, &guards) } else { Interest::AllLocks };
    held::find_effects(&mut tracer, &interest);
    let points_to = match protection {
        Protection::Name => None,
        Protection::Value => match PointsTo::solve(&mut tracer.index, inputs.progress) {
            Ok(points_to) => Some(points_to),
            Err(limit) => return vec![*limit],
        },
    };

    let mut prover = LockProver::new(tracer, Purpose::Check);
    let mut findings = check_unresolved(&mut prover, &guards);
    let mut verdicts = Vec::new();
    for (done, guard) in guards.iter().enumerate() {
        (inputs.progress)(Stage::Guards { done, total: guards.len() });
        let (found, verdict) = check_guard(&mut prover, points_to.as_ref(), guard);
        findings.extend(found);
        verdicts.extend(verdict);
    }
    let input_order = prover.tracer.index.input_order();
    findings.sort_by_cached_key(|Diagnostic { place, .. }| (place.class.and_then(&input_order), place.line));
    drop(input_order);
    [prover.tracer.into_limits_reached(), findings, verdicts].concat()
}

/// The findings, and under value protection whether the annotation rules out races.
fn check_guard<'p>(
    prover: &mut LockProver<'p>,
    points_to: Option<&PointsTo<'p>>,
    guard: &Guard<'p>,
) -> (Vec<Diagnostic>, Option<Diagnostic>) {
    let subject = guard.subject;
    let is_resolved = !matches!(guard.path, Err(Defect::Unresolved(_)));
    let mut found = Vec::new();
    // A method has no value, so its guard always goes by name.
    if is_resolved && (points_to.is_none() || matches!(subject, Subject::Method(_))) {
        let uses = name::uses(&mut prover.tracer, subject);
        found = findings::by_name(prover, guard, &uses);
        if uses.may_be_called_back && prover.tracer.index.is_input(subject.class().name) {
            found.extend(findings::unchecked_callers(prover, guard));
        }
    }
    let Some(points_to) = points_to else { return (found, None) };
    let objects = GuardedObjects::of(points_to, subject);
    let checked = value::check(prover, &objects, guard, limits::VALUE_FINDINGS);
    if is_resolved {
        found.extend(findings::by_value(&mut prover.tracer.index, &objects, guard, &checked));
    }
    (found, Some(value::verdict(prover, &objects, guard, &checked)))
}

fn check_unresolved<'p>(prover: &mut LockProver<'p>, guards: &[Guard<'p>]) -> Vec<Diagnostic> {
    let unresolved: Vec<_> = guards.iter().filter(|guard| matches!(guard.path, Err(Defect::Unresolved(_)))).collect();
    let mut findings = Vec::new();
    for of_class in unresolved.chunk_by(|left, right| left.subject.class().name == right.subject.class().name) {
        for text in distinct(of_class.iter().map(|guard| guard.text.as_str())) {
            let alike: Vec<_> = of_class.iter().copied().filter(|guard| guard.text == text).collect();
            findings.extend(findings::unresolved(prover, &alike));
        }
    }
    findings
}

/// The first of each group of equal items, in order.
fn distinct<T: Copy + Eq + Hash>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut seen = FxHashSet::default();
    items.into_iter().filter(|&item| seen.insert(item)).collect()
}
