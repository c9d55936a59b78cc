//! What the workers of one search share: its budgets, what it has found, and whether it has to stop or restart.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use rustc_hash::FxHashSet;

use super::{Results, Witness};
use crate::explore::finding_id::FindingId;
use crate::explore::happens_before::Usage;
use crate::explore::{Coverage, Gap, Options, Strategy};
use crate::verifier::Verified;

/// A worker's panic is passed on when its thread is joined, so the others need not mind it.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[derive(Default)]
struct Found {
    witnesses: BTreeMap<FindingId, Witness>,
    outcomes: BTreeSet<Vec<u8>>,
    racy_variables: BTreeSet<String>,
    /// The usages that have violated the locking discipline.
    exempt_usages: FxHashSet<Usage>,
    gaps: BTreeSet<Gap>,
    /// Why the program cannot be run.
    failure: Option<String>,
}

pub struct Search<'a> {
    pub verified: Verified<'a>,
    pub options: &'a Options<'a>,
    started: Instant,
    found: Mutex<Found>,
    executions: AtomicU64,
    states: AtomicU64,
    /// The whole search is over.
    is_stopped: AtomicBool,
    /// The workers do not know of a racy variable, or of an exempt usage.
    is_restart_requested: AtomicBool,
}

impl<'a> Search<'a> {
    pub fn new(verified: Verified<'a>, options: &'a Options<'a>) -> Self {
        Self {
            verified,
            options,
            started: Instant::now(),
            found: Mutex::default(),
            executions: AtomicU64::new(0),
            states: AtomicU64::new(0),
            is_stopped: AtomicBool::new(false),
            is_restart_requested: AtomicBool::new(false),
        }
    }

    pub fn into_results(self) -> Result<Results, String> {
        let coverage = self.coverage();
        let found = self.found.into_inner().unwrap_or_else(PoisonError::into_inner);
        if let Some(failure) = found.failure {
            return Err(failure);
        }
        Ok(Results {
            gaps: found.gaps.into_iter().collect(),
            coverage,
            witnesses: found.witnesses.into_values().collect(),
            outcomes: found.outcomes.iter().map(|output| String::from_utf8_lossy(output).into_owned()).collect(),
        })
    }

    /// Keeps the first witness of each finding. Without `keep_going`, keeps only the very first, and stops.
    pub fn add_witness(&self, witness: Witness) {
        if self.options.wanted.is_some_and(|schedule| !schedule.leads_to(witness.id)) {
            return;
        }
        let mut found = lock(&self.found);
        if self.options.keep_going || found.witnesses.is_empty() {
            found.witnesses.entry(witness.id).or_insert(witness);
        }
        drop(found);
        if !self.options.keep_going {
            self.stop(Gap::StoppedAtFinding);
        }
    }

    pub fn add_outcome(&self, output: &[u8]) {
        let outcomes = &mut lock(&self.found).outcomes;
        if !outcomes.contains(output) {
            outcomes.insert(output.to_vec());
        }
    }

    pub fn add_gap(&self, gap: Gap) {
        lock(&self.found).gaps.insert(gap);
    }

    pub fn clear_gaps(&self) {
        lock(&self.found).gaps.clear();
    }

    /// Requests a restart.
    pub fn add_racy_variable(&self, variable: String) {
        lock(&self.found).racy_variables.insert(variable);
        self.is_restart_requested.store(true, Relaxed);
    }

    pub fn racy_variables(&self) -> Vec<String> {
        lock(&self.found).racy_variables.iter().cloned().collect()
    }

    /// Requests a restart.
    pub fn add_exempt_usages(&self, usages: Vec<Usage>) {
        lock(&self.found).exempt_usages.extend(usages);
        self.is_restart_requested.store(true, Relaxed);
    }

    pub fn exempt_usages(&self) -> FxHashSet<Usage> {
        lock(&self.found).exempt_usages.clone()
    }

    pub fn is_restart_requested(&self) -> bool {
        self.is_restart_requested.load(Relaxed)
    }

    /// Clears the request, and returns whether there was one.
    pub fn take_restart_request(&self) -> bool {
        self.is_restart_requested.swap(false, Relaxed)
    }

    pub fn is_stopped(&self) -> bool {
        self.is_stopped.load(Relaxed)
    }

    /// Whether an exhaustive search should drop what it is doing, to stop or to restart.
    pub fn should_unwind(&self) -> bool {
        self.is_stopped() || self.is_restart_requested()
    }

    /// Stops the search, because the program cannot be run.
    pub fn fail(&self, message: &str) {
        lock(&self.found).failure = Some(message.to_owned());
        self.is_stopped.store(true, Relaxed);
    }

    /// Only the first reason to stop is reported.
    fn stop(&self, reason: Gap) {
        let was_stopped = self.is_stopped.swap(true, Relaxed);
        if !was_stopped {
            self.add_gap(reason);
        }
    }

    pub fn count_execution(&self) {
        self.executions.fetch_add(1, Relaxed);
    }

    pub fn count_state(&self) {
        self.states.fetch_add(1, Relaxed);
    }

    pub fn reset_state_count(&self) {
        self.states.store(0, Relaxed);
    }

    /// Stops the search if it has had all the executions that it may.
    pub fn may_start_execution(&self) -> bool {
        let budget = match self.options.strategy {
            Strategy::Dpor => self.options.max_executions,
            Strategy::Pct | Strategy::Random => self.options.max_executions.or(Some(Options::DEFAULT_SAMPLES)),
        };
        if budget.is_some_and(|budget| self.executions.load(Relaxed) >= budget) {
            self.stop(Gap::ExecutionBudget);
        }
        !self.is_stopped()
    }

    /// Shows the progress, and stops the search if its time has run out.
    pub fn check_time(&self) {
        if let Some(show_progress) = self.options.progress {
            show_progress(self.coverage());
        }
        if self.options.max_time.is_some_and(|budget| self.started.elapsed() >= budget) {
            self.stop(Gap::TimeBudget);
        }
    }

    fn coverage(&self) -> Coverage {
        Coverage {
            executions: self.executions.load(Relaxed),
            states: self.states.load(Relaxed),
            findings: lock(&self.found).witnesses.len(),
        }
    }
}
