//! The diagnostics of both checks.

use super::aliases::{Link, Term};
use super::annotation::{Subject, guards_in};
use super::duty::Access;
use super::guard::{Defect, Guard, Root};
use super::held::Facts;
use super::name::Lapse;
use super::points_to::Agent;
use super::value::{Exposure, Values};
use super::{Analysis, Site};
use crate::diagnostic::{Diagnostic, Kind, Note, Place};
use crate::program::MethodHandle;

/// Of a longer chain of calls, the outermost are shown.
const CALLS_SHOWN: usize = 4;

impl<'p> Analysis<'p> {
    /// The place of a site as far as a reader tells places apart: by line, if there are lines.
    pub fn line_of(&self, site: Site<'p>) -> Place {
        let place = self.index.place(site);
        Place { pc: place.pc.filter(|_| place.line.is_none()), ..place }
    }

    pub fn name_finding(&mut self, guard: &Guard<'p>, lapse: &Lapse<'p>) -> Diagnostic {
        let (site, facts) = (lapse.at.site, &lapse.at.step.facts);
        let verb = match (guard.subject, lapse.at.access) {
            (Subject::Method(_), _) if site.is_hidden() => "is called through a reference",
            (Subject::Method(_), _) => "is called",
            (_, Access::Read) => "is read",
            (_, Access::Write) => "is written",
        };
        let message = format!("{} {verb} without its guard `{}`", guard.subject, guard.text);
        let mut finding = Diagnostic::error(Kind::Guard, self.index.place(site), message);
        if let Some(defect) = self.defect_by_name(guard) {
            return self.explain(finding, &defect);
        }
        if let Some(lock) = lapse.lock {
            let remark = self.near_lock(site.method, facts, lock);
            finding.notes.extend(remark.map(|message| Note { message: message.to_owned(), place: None }));
        }
        self.with_calls(finding, &lapse.calls)
    }

    /// Under name protection `itself` leads through the guarded field too.
    fn defect_by_name(&mut self, guard: &Guard<'p>) -> Option<Defect<'p>> {
        match (&guard.path, guard.subject) {
            (Err(defect), _) => Some(defect.clone()),
            (Ok(path), Subject::Field(field)) if path.root == Root::Itself => self.require_stable(field).err(),
            _ => None,
        }
    }

    /// Why a lock that looks right is not.
    fn near_lock(&mut self, method: MethodHandle<'p>, facts: &Facts, lock: Term) -> Option<&'static str> {
        let held = self.locks_at(method, facts);
        let (object, side) = self.terms.without_side(lock);
        let on_same_object = held.iter().map(|&other| self.terms.without_side(other)).find(|other| other.0 == object);
        Some(match (side, on_same_object.map(|(_, side)| side)) {
            (Some(Link::WriteSide), Some(Some(Link::ReadSide) | None)) => {
                "only the read lock is held, which allows no write"
            }
            (_, Some(Some(Link::Monitor))) => {
                "the guard's monitor is held, which does not exclude those who call `lock`"
            }
            _ if facts.holds.iter().any(|hold| hold.lock == lock) => {
                "the guard may not have been acquired on this path"
            }
            _ if self.may_have_released(method, facts, lock) => "the guard may have been released before this",
            _ if !held.is_empty() => "a lock is held here, but it is not known to be this object's guard",
            _ => return None,
        })
    }

    pub fn value_finding(&mut self, guard: &Guard<'p>, values: &Values<'_, 'p>, exposure: &Exposure<'p>) -> Diagnostic {
        let site = exposure.dereference.site;
        let verb = match (exposure.dereference.by, exposure.dereference.access) {
            (Agent::Instruction, Access::Read) => "read".to_owned(),
            (Agent::Instruction, Access::Write) => "written".to_owned(),
            _ => match self.call_at(site).and_then(|call| call.resolved) {
                Some(callee) => format!("used by `{callee}`"),
                None => "used by the library".to_owned(),
            },
        };
        let message = format!("the value of {} is {verb} without its guard `{}`", guard.subject, guard.text);
        let mut finding = Diagnostic::error(Kind::Guard, self.index.place(site), message);
        if let Err(defect) = &guard.path {
            return self.explain(finding, defect);
        }
        finding.notes = values.escape(self, exposure);
        self.with_calls(finding, &exposure.calls)
    }

    fn with_calls(&self, mut finding: Diagnostic, calls: &[Site<'p>]) -> Diagnostic {
        for &call in &calls[calls.len().saturating_sub(CALLS_SHOWN)..] {
            let message = match call.is_hidden() {
                true => "this runs later, without the locks that are held where it is made",
                false => "this call leads there without the guard",
            };
            finding = finding.with_note(Some(self.index.place(call)), message);
        }
        finding
    }

    /// For a guard that is wrong although no use shows it.
    pub fn unresolved(&self, guard: &Guard<'p>) -> Option<Diagnostic> {
        let Err(Defect::Unresolved(reason)) = &guard.path else { return None };
        let message = format!("the guard `{}` of {} cannot be resolved: {reason}", guard.text, guard.subject);
        Some(Diagnostic::error(Kind::Guard, guard.subject.place(), message))
    }

    /// The library holds none of the inputs' locks when it calls an override.
    pub fn unchecked_callers(&self, guard: &Guard<'p>) -> Option<Diagnostic> {
        let Subject::Method(method) = guard.subject else { return None };
        let is_unguarded = |inherited: &MethodHandle| guards_in(&inherited.annotations).all(|text| text != guard.text);
        let inherited = self.overridden_outside(method).into_iter().find(is_unguarded)?;
        let message =
            format!("`{method}` needs `{}`, but overrides `{inherited}`, whose callers do not hold it", guard.text);
        Some(
            Diagnostic::error(Kind::Guard, guard.subject.place(), message).with_hint("take the lock inside the method"),
        )
    }

    fn explain(&self, mut finding: Diagnostic, defect: &Defect<'p>) -> Diagnostic {
        match defect {
            Defect::Unresolved(reason) => {
                finding.message += &format!(", which cannot be resolved: {reason}");
                finding
            }
            Defect::Moving(field, site) => {
                let is_seen = if site.is_some() { "is" } else { "may be" };
                finding.message += &format!(", which is never held: `{field}` {is_seen} reassigned after construction");
                let finding =
                    finding.with_hint("two threads may lock different objects; keep the lock in a final field");
                site.iter().fold(finding, |finding, &site| {
                    finding.with_note(Some(self.index.place(site)), "it is assigned here")
                })
            }
        }
    }
}
