//! What the workers of one search share: its budgets, what it has found, and whether it has to stop or restart.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::lessons::Lessons;
use super::{Results, Witness};
use crate::engine::Assumption;
use crate::engine::action::Conclusion;
use crate::explore::finding_id::FindingId;
use crate::explore::session::Patience;
use crate::explore::{Coverage, Gap, Options, Strategy, Subject};
use crate::verifier::Verified;

/// A worker's panic is passed on when its thread is joined, so the others need not mind it.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[derive(Default)]
struct Found {
    witnesses: BTreeMap<FindingId, Witness>,
    /// Whether one of them is a reason to stop.
    has_new_finding: bool,
    /// Executions that stay busy for ever. They become findings as soon as another has ended.
    endless: BTreeMap<FindingId, Witness>,
    outcomes: BTreeSet<Vec<u8>>,
    /// Of a test: how an execution has ended, and one that has passed if any has. Its output is the only outcome.
    conclusion: Option<Conclusion>,
    assumptions: BTreeSet<Assumption>,
    /// Those of [`Options::ignored_races`] that have matched a race.
    used_ignores: BTreeSet<String>,
    has_withheld_timeout: bool,
    /// Why the search was stopped.
    stopped_by: Option<Gap>,
    /// Why the program cannot be run.
    failure: Option<String>,
    covered_preemptions: Option<u32>,
}

pub struct Search<'a> {
    pub verified: Verified<'a>,
    pub options: &'a Options<'a>,
    found: Mutex<Found>,
    lessons: Mutex<Lessons>,
    /// Counts the changes to the lessons.
    edition: AtomicU64,
    executions: AtomicU64,
    samples: AtomicU64,
    pub states: AtomicU64,
    /// The whole search is over.
    is_stopped: AtomicBool,
}

impl<'a> Search<'a> {
    pub fn new(verified: Verified<'a>, options: &'a Options<'a>, patience: Patience) -> Self {
        let mut lessons = Lessons::default();
        lessons.steps.patience = patience;
        Self {
            verified,
            options,
            found: Mutex::default(),
            lessons: Mutex::new(lessons),
            edition: AtomicU64::new(0),
            executions: AtomicU64::new(0),
            samples: AtomicU64::new(0),
            states: AtomicU64::new(0),
            is_stopped: AtomicBool::new(false),
        }
    }

    /// `gaps` are those that the strategy knows of.
    pub fn results(&self, mut gaps: BTreeSet<Gap>, findings_are_complete: bool) -> Result<Results, String> {
        let coverage = self.coverage();
        let found = std::mem::take(&mut *lock(&self.found));
        if let Some(failure) = found.failure {
            return Err(failure);
        }
        gaps.extend(found.stopped_by);
        let held_back_from = match self.lessons().0.steps.patience {
            Patience::From(length) | Patience::Punctual(length) if found.has_withheld_timeout => Some(length),
            _ => None,
        };
        Ok(Results {
            gaps,
            findings_are_complete,
            coverage,
            witnesses: found.witnesses.into_values().collect(),
            endless: found.endless.into_values().collect(),
            outcomes: found.outcomes.iter().map(|output| String::from_utf8_lossy(output).into_owned()).collect(),
            conclusion: found.conclusion,
            assumptions: found.assumptions,
            used_ignores: found.used_ignores,
            held_back_from,
        })
    }

    /// Keeps the first witness of each finding. Without `keep_going`, the first that is new stops the search.
    pub fn add_witness(&self, witness: Witness) {
        if self.options.wanted.is_some_and(|schedule| !schedule.leads_to(witness.id)) {
            return;
        }
        let is_wanted_warning = self.options.wanted.is_some();
        let stops = !self.options.keep_going && !witness.is_known && (!witness.id.is_warning || is_wanted_warning);
        let mut found = lock(&self.found);
        if stops && std::mem::replace(&mut found.has_new_finding, true) {
            return;
        }
        let kept = found.witnesses.entry(witness.id).or_insert_with(|| witness.clone());
        if kept.has_early_timeout && !witness.has_early_timeout {
            *kept = witness;
        }
        drop(found);
        if stops {
            self.stop(Gap::StoppedAtFinding);
        }
    }

    pub fn add_endless(&self, witness: Witness) {
        let mut found = lock(&self.found);
        if found.outcomes.is_empty() {
            found.endless.entry(witness.id).or_insert(witness);
        } else {
            drop(found);
            self.add_witness(witness);
        }
    }

    pub fn add_outcome(&self, output: &[u8]) {
        let mut found = lock(&self.found);
        if !found.outcomes.contains(output) {
            found.outcomes.insert(output.to_vec());
        }
        let endless = std::mem::take(&mut found.endless);
        drop(found);
        for witness in endless.into_values() {
            self.add_witness(witness);
        }
    }

    pub fn add_conclusion(&self, conclusion: &Conclusion, output: &[u8]) {
        let mut found = lock(&self.found);
        let is_first_to_pass = *conclusion == Conclusion::Passed && found.conclusion != Some(Conclusion::Passed);
        if found.conclusion.is_none() || is_first_to_pass {
            found.conclusion = Some(conclusion.clone());
            found.outcomes = BTreeSet::from([output.to_vec()]);
        }
    }

    pub fn has_outcome(&self) -> bool {
        !lock(&self.found).outcomes.is_empty()
    }

    pub fn add_assumptions(&self, assumptions: &BTreeSet<Assumption>) {
        lock(&self.found).assumptions.extend(assumptions.iter().cloned());
        // A test that has run into a gap in the library can no longer pass.
        if self.options.subject == Subject::Test && assumptions.iter().any(|it| matches!(it, Assumption::Refused(_))) {
            self.stop(Gap::StoppedAtFinding);
        }
    }

    pub fn has_assumed(&self, assumption: &Assumption) -> bool {
        lock(&self.found).assumptions.contains(assumption)
    }

    pub fn note_ignored_race(&self, pattern: &str) {
        lock(&self.found).used_ignores.insert(pattern.into());
    }

    pub fn note_withheld_timeout(&self) {
        lock(&self.found).has_withheld_timeout = true;
    }

    /// All schedules with up to so many pre-emptions have been searched, or with `None`, that no longer holds.
    pub fn note_covered_preemptions(&self, bound: Option<u32>) {
        lock(&self.found).covered_preemptions = bound;
    }

    /// With their edition.
    pub fn lessons(&self) -> (Lessons, u64) {
        let lessons = lock(&self.lessons);
        (lessons.clone(), self.edition())
    }

    pub fn edition(&self) -> u64 {
        self.edition.load(Relaxed)
    }

    pub fn learn(&self, change: impl FnOnce(&mut Lessons)) {
        let mut lessons = lock(&self.lessons);
        let before = lessons.clone();
        change(&mut lessons);
        if *lessons != before {
            self.edition.fetch_add(1, Relaxed);
        }
    }

    pub fn is_stopped(&self) -> bool {
        self.is_stopped.load(Relaxed)
    }

    /// Stops the search, because the program cannot be run.
    pub fn fail(&self, message: &str) {
        lock(&self.found).failure = Some(message.to_owned());
        self.is_stopped.store(true, Relaxed);
    }

    /// Only the first reason to stop is reported.
    fn stop(&self, reason: Gap) {
        lock(&self.found).stopped_by.get_or_insert(reason);
        self.is_stopped.store(true, Relaxed);
    }

    pub fn stopped_by(&self) -> Option<Gap> {
        lock(&self.found).stopped_by
    }

    pub fn count_execution(&self) {
        self.executions.fetch_add(1, Relaxed);
    }

    pub fn count_sample(&self) {
        self.samples.fetch_add(1, Relaxed);
    }

    /// Stops the search if it has had all the executions that it may.
    pub fn may_start_execution(&self) -> bool {
        let budget = match self.options.strategy {
            Strategy::Auto | Strategy::Dpor => self.options.max_executions,
            Strategy::Pct | Strategy::Random => self.options.max_executions.or(Some(Options::DEFAULT_SAMPLES)),
        };
        if budget.is_some_and(|budget| self.executions.load(Relaxed) >= budget) {
            self.stop(Gap::ExecutionBudget);
        }
        !self.is_stopped()
    }

    /// Shows the progress, and stops the search if its time has run out or the user has had enough.
    pub fn check_time(&self) {
        if let Some(show_progress) = self.options.progress {
            show_progress(self.coverage());
        }
        if let Some(reason) = self.options.reason_to_stop() {
            self.stop(reason);
        }
    }

    fn coverage(&self) -> Coverage {
        let found = lock(&self.found);
        Coverage {
            executions: self.executions.load(Relaxed),
            samples: self.samples.load(Relaxed),
            states: self.states.load(Relaxed),
            preemptions: found.covered_preemptions,
            findings: found.witnesses.keys().filter(|id| !id.is_warning).count(),
        }
    }
}
