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
//! lock, the latter with the help of [`points_to`]. [`infer`] tries guards that nobody has written.

mod aliases;
mod annotation;
mod call_search;
mod findings;
mod guard;
mod held;
mod index;
mod infer;
mod lock_api;
mod name;
mod points_to;
mod prover;
mod resolve;
#[cfg(test)]
mod tests;
mod tracer;
mod value;

pub use annotation::may_describe_guard;
pub use infer::{Inference, Inferred, Member, NearMiss, infer};

use std::hash::Hash;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::program::{Class, MethodFlags, MethodHandle, Program, Symbol};
use crate::verifier::Report;
use annotation::Subject;
use guard::Guard;
use index::Index;
use points_to::PointsTo;
use prover::LockProver;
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

/// Checks the inputs' methods that the verifier accepted. `monitors_are_balanced` says whether it checked that too.
pub fn check<'p>(
    program: &'p Program,
    report: &Report<'p>,
    protection: Protection,
    monitors_are_balanced: bool,
) -> Vec<Diagnostic> {
    let declared = declared_guards(program, report);
    if declared.is_empty() {
        return Vec::new();
    }
    let methods = methods_with_code(program).filter(|&method| report.accepts(method)).collect();
    let mut tracer = Tracer::new(Index::new(program, methods), protection, monitors_are_balanced);
    let points_to = match protection {
        Protection::Name => None,
        Protection::Value => match PointsTo::solve(&mut tracer.index) {
            Ok(points_to) => Some(points_to),
            Err(limit) => return vec![*limit],
        },
    };
    let mut prover = LockProver::new(tracer);

    let mut findings = Vec::new();
    let mut verdicts = Vec::new();
    for (subject, text) in declared {
        let guard = Guard::new(&mut prover.tracer, subject, text);
        let mut found = Vec::new();
        // A method has no value, so its guard always goes by name.
        if protection == Protection::Name || matches!(subject, Subject::Method(_)) {
            found = findings::by_name(&mut prover, &guard);
        }
        if let Some(points_to) = &points_to {
            let objects = GuardedObjects::of(points_to, subject);
            let checked = value::check(&mut prover, &objects, &guard, limits::VALUE_FINDINGS);
            found.extend(findings::by_value(&mut prover.tracer.index, &objects, &guard, &checked));
            verdicts.push(value::verdict(&mut prover, &objects, &guard, &checked));
        }
        if program.is_input(subject.class().name) {
            if found.is_empty() {
                found.extend(findings::unresolved(&guard));
            }
            found.extend(findings::unchecked_callers(&prover.tracer.index, &guard));
        }
        findings.extend(found);
    }

    let positions = input_positions(program);
    findings.sort_by_key(|Diagnostic { place, .. }| (place.class.and_then(|class| positions.get(&class)), place.line));
    [prover.tracer.into_limits_reached(), findings, verdicts].concat()
}

/// The annotations that bind the inputs: their own, and those of the members that they use.
fn declared_guards<'p>(program: &'p Program, report: &Report<'p>) -> Vec<(Subject<'p>, String)> {
    let classes = program.inputs().iter().chain(report.used_classes());
    let mut declared: Vec<_> = classes.flat_map(annotation::declared_in).collect();
    declared.retain(|(subject, _)| match *subject {
        Subject::Method(method) => !method.flags.contains(MethodFlags::BRIDGE),
        Subject::Local(local) => program.is_input(local.method.class.name) && report.accepts(local.method),
        Subject::Field(_) => true,
    });
    declared
}

fn methods_with_code(program: &Program) -> impl Iterator<Item = MethodHandle<'_>> {
    program.inputs().iter().flat_map(Class::method_handles).filter(|method| method.code.is_some())
}

fn input_positions(program: &Program) -> FxHashMap<Symbol, usize> {
    program.inputs().iter().enumerate().map(|(position, class)| (class.name, position)).collect()
}

/// The first of each group of equal items, in order.
fn distinct<T: Copy + Eq + Hash>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut seen = FxHashSet::default();
    items.into_iter().filter(|&item| seen.insert(item)).collect()
}
