//! The diagnostics of both checks.

use rustc_hash::FxHashSet;

use super::aliases::{Link, Term};
use super::annotation::{Subject, guards_in};
use super::flow::Escape;
use super::guard::{Defect, Guard, Root, require_stable};
use super::held::Facts;
use super::index::{Access, Index, Site};
use super::name::{self, NameViolation, Uses};
use super::points_to::Agent;
use super::prover::LockProver;
use super::tracer::Tracer;
use super::value::{self, GuardedObjects, ValueCheck, ValueViolation};
use crate::diagnostic::{Diagnostic, Kind, Place};
use crate::limits;
use crate::program::{MethodHandle, Pc};

/// Of a longer chain of calls, the outermost are shown.
const CALLS_SHOWN: usize = 4;

/// One finding for each line on which a use lacks the guard.
pub fn by_name<'p>(prover: &mut LockProver<'p>, guard: &Guard<'p>, uses: &Uses<'p>) -> Vec<Diagnostic> {
    let mut violations = name::violations(prover, guard, uses);
    // Of a read and a write on one line, the write is shown.
    violations.sort_by_key(|violation| violation.usage.access == Access::Read);
    let mut lines = FxHashSet::default();
    let mut findings = Vec::new();
    for violation in &violations {
        let Place { class, method, line, pc, .. } = prover.tracer.index.line_of(violation.usage.site);
        if lines.insert((class, method, line, pc)) {
            findings.push(name_finding(prover, guard, violation));
        }
    }
    findings
}

fn name_finding<'p>(prover: &mut LockProver<'p>, guard: &Guard<'p>, violation: &NameViolation<'p>) -> Diagnostic {
    let usage = &violation.usage;
    let verb = match (guard.subject, usage.access) {
        (Subject::Method(_), _) if usage.is_callback => "may be called back by the library",
        (Subject::Method(_), _) if usage.site.is_hidden() => "is called through a reference",
        (Subject::Method(_), _) => "is called",
        (_, Access::Read) => "is read",
        (_, Access::Write) => "is written",
    };
    let message = format!("{} {verb} without its guard `{}`", guard.subject, guard.text);
    let mut finding = Diagnostic::error(Kind::Guard, prover.tracer.index.place(usage.site), message);
    if let Some(defect) = defect_by_name(&mut prover.tracer, guard) {
        return with_defect(&prover.tracer.index, finding, &defect);
    }
    if let Some(lock) = violation.lock
        && let Some(remark) = remark_on_lock_set(prover, usage.site.method, &usage.snapshot.facts, lock)
    {
        finding = finding.with_note(None, remark);
    }
    let index = &prover.tracer.index;
    let Some(Escape { site, how }) = &violation.failure.escape else {
        return with_calls(index, finding, &violation.failure.calls);
    };
    // The escape says what there is to say of the closure's own class.
    let calls: Vec<_> = violation.failure.calls.iter().copied().filter(|call| !call.is_hidden()).collect();
    let message = format!("the function cannot rely on the locks that are held where it is made: it is {how}");
    with_calls(index, finding, &calls).with_note(site.map(|site| index.place(site)), message)
}

/// Under name protection `itself` leads through the guarded field too.
fn defect_by_name<'p>(tracer: &mut Tracer<'p>, guard: &Guard<'p>) -> Option<Defect<'p>> {
    match (&guard.path, guard.subject) {
        (Err(defect), _) => Some(defect.clone()),
        (Ok(path), Subject::Field(field)) if path.root == Root::Itself => require_stable(tracer, field).err(),
        _ => None,
    }
}

/// Why a lock that looks right is not the `needed` one.
fn remark_on_lock_set<'p>(
    prover: &mut LockProver<'p>,
    method: MethodHandle<'p>,
    facts: &Facts,
    needed: Term,
) -> Option<&'static str> {
    let held = prover.lock_set(method, facts);
    let terms = &prover.tracer.terms;
    let (object, needed_side) = terms.without_side(needed);
    let on_same_object = held.iter().map(|&lock| terms.without_side(lock)).find(|&(other, _)| other == object);
    if let Some((_, held_side)) = on_same_object {
        if needed_side == Some(Link::WriteSide) && matches!(held_side, Some(Link::ReadSide) | None) {
            return Some("only the read lock is held, which allows no write");
        }
        if held_side == Some(Link::Monitor) {
            return Some("the guard's monitor is held, which does not exclude those who call `lock`");
        }
    }
    if facts.holds.iter().any(|hold| hold.lock == needed) {
        Some("the guard may not have been acquired on this path")
    } else if prover.may_have_released(method, facts, needed) {
        Some("the guard may have been released before this")
    } else if !held.is_empty() {
        Some("a lock is held here, but it is not known to be this object's guard")
    } else {
        None
    }
}

pub fn by_value<'p>(
    index: &mut Index<'p>,
    objects: &GuardedObjects<'_, 'p>,
    guard: &Guard<'p>,
    checked: &ValueCheck<'p>,
) -> Vec<Diagnostic> {
    let violations = checked.violations.iter();
    let mut findings: Vec<_> = violations.map(|violation| value_finding(index, objects, guard, violation)).collect();
    if let Some(last) = findings.get_mut(limits::VALUE_FINDINGS - 1) {
        last.hint = Some(format!("the search for uses of this value stops after {} findings", limits::VALUE_FINDINGS));
    }
    findings
}

fn value_finding<'p>(
    index: &mut Index<'p>,
    objects: &GuardedObjects<'_, 'p>,
    guard: &Guard<'p>,
    violation: &ValueViolation<'p>,
) -> Diagnostic {
    let dereference = violation.dereference;
    let verb = match (dereference.by, dereference.access) {
        (Agent::Instruction, Access::Read) => "read".to_owned(),
        (Agent::Instruction, Access::Write) => "written".to_owned(),
        _ => match index.call_at(dereference.site).and_then(|call| call.resolved) {
            Some(callee) => format!("used by `{callee}`"),
            None => "used by the library".to_owned(),
        },
    };
    let message = format!("the value of {} is {verb} without its guard `{}`", guard.subject, guard.text);
    let mut finding = Diagnostic::error(Kind::Guard, index.place(dereference.site), message);
    if let Err(defect) = &guard.path {
        return with_defect(index, finding, defect);
    }
    finding.notes = value::explain_escape(index, objects, violation);
    with_calls(index, finding, &violation.calls)
}

/// One finding for the members of a class that share a guard which cannot be resolved. It stands at their first use, or
/// at the first of them if they have none.
pub fn unresolved<'p>(prover: &mut LockProver<'p>, guards: &[&Guard<'p>]) -> Option<Diagnostic> {
    let (first, others) = guards.split_first()?;
    let Err(Defect::Unresolved(reason)) = &first.path else { return None };
    let mut sites = Vec::new();
    for guard in guards {
        sites.extend(name::uses(&mut prover.tracer, guard.subject).all.into_iter().map(|usage| usage.site));
    }
    let is_used = !sites.is_empty();
    sites.retain(|&site| !prover.excuses(site));
    let index = &prover.tracer.index;
    let place = match sites.first() {
        Some(&site) => index.place(site),
        None if !is_used && index.is_input(first.subject.class().name) => first.subject.place(),
        None => return None,
    };
    let message = format!("the guard `{}` of {} cannot be resolved: {reason}", first.text, first.subject);
    let mut finding = Diagnostic::error(Kind::Guard, place, message);
    if !others.is_empty() {
        let subjects: Vec<_> = others.iter().map(|guard| guard.subject.to_string()).collect();
        finding = finding.with_note(None, format!("it is also the guard of {}", subjects.join(", ")));
    }
    if sites.len() > 1 {
        finding = finding.with_note(None, format!("none of the {} uses that need it was checked", sites.len()));
    }
    Some(finding)
}

/// The library holds none of the inputs' locks when it calls an override.
pub fn unchecked_callers<'p>(prover: &mut LockProver<'p>, guard: &Guard<'p>) -> Option<Diagnostic> {
    let Subject::Method(method) = guard.subject else { return None };
    let is_unguarded = |inherited: &MethodHandle| guards_in(&inherited.annotations).all(|text| text != guard.text);
    let index = &mut prover.tracer.index;
    let methods = name::with_bridges(index, method);
    let inherited = methods.into_iter().flat_map(|method| index.overridden_outside(method)).find(is_unguarded)?;
    if method.code.is_some() && prover.excuses(Site { method, pc: Pc(0) }) {
        return None;
    }
    let message =
        format!("`{method}` needs `{}`, but overrides `{inherited}`, whose callers do not hold it", guard.text);
    let finding = Diagnostic::error(Kind::Guard, guard.subject.place(), message);
    Some(finding.with_hint("take the lock inside the method"))
}

fn with_calls<'p>(index: &Index<'p>, mut finding: Diagnostic, calls: &[Site<'p>]) -> Diagnostic {
    let first_shown = calls.len().saturating_sub(CALLS_SHOWN);
    for &call in &calls[first_shown..] {
        let message =
            if call.is_hidden() { "the function is made here" } else { "this call leads there without the guard" };
        finding = finding.with_note(Some(index.place(call)), message);
    }
    finding
}

fn with_defect<'p>(index: &Index<'p>, mut finding: Diagnostic, defect: &Defect<'p>) -> Diagnostic {
    match defect {
        Defect::Unresolved(reason) => finding.message += &format!(", which cannot be resolved: {reason}"),
        Defect::Reassigned(field, assignment) => {
            let verb = if assignment.is_some() { "is" } else { "may be" };
            finding.message += &format!(", which is never held: `{field}` {verb} reassigned after construction");
            finding = finding.with_hint("two threads may lock different objects; keep the lock in a final field");
            if let Some(site) = *assignment {
                finding = finding.with_note(Some(index.place(site)), "it is assigned here");
            }
        }
    }
    finding
}
