//! `@GuardedBy` under name and value protection, and its inference. See `docs/guarded-by.md`.
//!
//! After Ernst, Macedonio, Merro and Spoto, "Semantics for Locking Specifications". [`held`] follows the locks through
//! each method, naming values by the terms of [`aliases`]; [`duty`] carries a needed lock up to the callers. [`name`]
//! and [`value`] say which instructions need which lock. Everything is worked out on demand, and only once.

mod aliases;
mod annotation;
mod duty;
mod findings;
mod guard;
mod held;
mod index;
mod infer;
mod name;
mod points_to;
mod value;

pub use infer::{Inference, Inferred, Member, NearMiss, infer};

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagnostic::{Diagnostic, Place};
use crate::limits;
use crate::program::{Class, MethodFlags, MethodHandle, Program, Symbol, Type};
use crate::verifier::{Report, Resolver};
use aliases::{Knowledge, Terms};
use annotation::Subject;
use duty::Access;
use guard::Guard;
use held::{Effects, LockKind, Trace};
use index::{Index, Site};
use points_to::PointsTo;
use value::Values;

/// What `@GuardedBy` means.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Protection {
    /// The guard is held at each use of the annotated field, method or variable.
    Name,
    /// The guard is held at each dereference of any object that the annotated field or variable ever holds.
    Value,
}

/// All that is known so far of one program.
struct Analysis<'p> {
    program: &'p Program,
    resolver: Resolver<'p>,
    index: Index<'p>,
    terms: Terms<'p>,
    knowledge: Knowledge<'p>,
    effects: Effects<'p>,
    traces: FxHashMap<MethodHandle<'p>, Option<Rc<Trace>>>,
    method_guards: FxHashMap<MethodHandle<'p>, Rc<[Guard<'p>]>>,
    lock_kinds: FxHashMap<Type, LockKind>,
    /// Whether traces note where values come from, which only value protection asks.
    tracks_origins: bool,
    limits_reached: Vec<Diagnostic>,
}

impl<'p> Analysis<'p> {
    fn new(
        program: &'p Program,
        methods: Vec<MethodHandle<'p>>,
        protection: Protection,
        monitors_are_balanced: bool,
    ) -> Self {
        let mut analysis = Self {
            program,
            resolver: Resolver::new(program),
            index: Index::new(program, methods),
            terms: Terms::new(),
            knowledge: Knowledge::default(),
            effects: Effects::default(),
            traces: FxHashMap::default(),
            method_guards: FxHashMap::default(),
            lock_kinds: FxHashMap::default(),
            tracks_origins: protection == Protection::Value,
            limits_reached: Vec::new(),
        };
        analysis.find_effects(monitors_are_balanced);
        analysis
    }

    /// One finding for each line on which a use lacks the guard.
    fn check_name(&mut self, guard: &Guard<'p>) -> Vec<Diagnostic> {
        let mut lapses = self.name_lapses(guard);
        // Of a read and a write on one line, the write is shown.
        lapses.sort_by_key(|lapse| lapse.at.access == Access::Read);
        let mut lines = FxHashSet::default();
        lapses.retain(|lapse| {
            let Place { class, method, line, pc, .. } = self.line_of(lapse.at.site);
            lines.insert((class, method, line, pc))
        });
        lapses.iter().map(|lapse| self.name_finding(guard, lapse)).collect()
    }
}

/// Checks the inputs' methods that the verifier accepted.
pub fn check<'p>(
    program: &'p Program,
    report: &Report<'p>,
    protection: Protection,
    monitors_are_balanced: bool,
) -> Vec<Diagnostic> {
    let mut declared: Vec<_> =
        program.inputs().iter().chain(report.used_classes()).flat_map(annotation::declared_in).collect();
    declared.retain(|(subject, _)| match *subject {
        Subject::Method(method) => !method.flags.contains(MethodFlags::BRIDGE),
        Subject::Local(local) => program.is_input(local.method.class.name) && report.accepts(local.method),
        Subject::Field(_) => true,
    });
    if declared.is_empty() {
        return Vec::new();
    }
    let mut analysis = Analysis::new(
        program,
        methods_with_code(program).filter(|&method| report.accepts(method)).collect(),
        protection,
        monitors_are_balanced,
    );
    let points_to = match (protection == Protection::Value).then(|| PointsTo::solve(&mut analysis)).transpose() {
        Ok(points_to) => points_to,
        Err(limit) => return vec![*limit],
    };
    let (mut findings, mut verdicts) = (Vec::new(), Vec::new());
    for (subject, text) in declared {
        let guard = analysis.guard(subject, text);
        let by_name = points_to.is_none() || matches!(subject, Subject::Method(_));
        let mut found = if by_name { analysis.check_name(&guard) } else { Vec::new() };
        if let Some(points_to) = &points_to {
            let values = Values::of(points_to, subject);
            let protection = values.check(&mut analysis, &guard, limits::VALUE_FINDINGS);
            found.extend(protection.exposures.iter().map(|exposure| analysis.value_finding(&guard, &values, exposure)));
            if let Some(last) = found.get_mut(limits::VALUE_FINDINGS - 1).filter(|_| !by_name) {
                last.hint =
                    Some(format!("the search for uses of this value stops after {} findings", limits::VALUE_FINDINGS));
            }
            verdicts.push(values.verdict(&mut analysis, &guard, &protection));
        }
        if program.is_input(subject.class().name) {
            found.extend(analysis.unresolved(&guard).filter(|_| found.is_empty()));
            found.extend(analysis.unchecked_callers(&guard));
        }
        findings.extend(found);
    }
    let positions = input_positions(program);
    findings.sort_by_key(|Diagnostic { place, .. }| (place.class.and_then(|class| positions.get(&class)), place.line));
    [analysis.limits_reached, findings, verdicts].concat()
}

fn methods_with_code(program: &Program) -> impl Iterator<Item = MethodHandle<'_>> {
    program.inputs().iter().flat_map(Class::method_handles).filter(|method| method.code.is_some())
}

fn input_positions(program: &Program) -> FxHashMap<Symbol, usize> {
    program.inputs().iter().enumerate().map(|(position, class)| (class.name, position)).collect()
}
