//! The strategies, and what their workers share: budgets, findings, outcomes and the watched variables.

mod depth_first;
mod footprint;
mod frontier;
mod sampling;
mod table;
mod trace;

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use rustc_hash::FxHashSet;

use self::table::Table;
use super::fingerprint::Fingerprinter;
use super::happens_before::Usage;
use super::schedule::Step;
use super::session::{FindingId, Saved, Session, THREAD_STATES};
use super::{Coverage, Gap, Options, Shard, Strategy};
use crate::engine::Ending;
use crate::engine::aggressive::{Aggressive, Stack};
use crate::limits;
use crate::verifier::Verified;

/// An execution whose last step brings a finding to light.
#[derive(Clone)]
pub struct Witness {
    pub id: FindingId,
    pub steps: Vec<Step>,
    pub watched: Vec<String>,
}

pub struct Results {
    pub gaps: Vec<Gap>,
    pub coverage: Coverage,
    pub witnesses: Vec<Witness>,
    pub outcomes: Vec<String>,
}

#[derive(Default)]
struct Found {
    witnesses: BTreeMap<FindingId, Witness>,
    outcomes: BTreeSet<Vec<u8>>,
    watched: BTreeSet<String>,
    /// The accesses that have been seen to keep to no simple discipline.
    distrusted: FxHashSet<Usage>,
    gaps: BTreeSet<Gap>,
    failure: Option<String>,
}

struct Search<'a> {
    verified: Verified<'a>,
    options: &'a Options<'a>,
    started: Instant,
    found: Mutex<Found>,
    executions: AtomicU64,
    states: AtomicU64,
    /// The whole search is over.
    is_stopped: AtomicBool,
    /// The workers have too few switch points, or remember too few accesses.
    is_outdated: AtomicBool,
}

pub fn search(verified: Verified, options: &Options) -> Result<Results, String> {
    let search = Search {
        verified,
        options,
        started: Instant::now(),
        found: Mutex::default(),
        executions: AtomicU64::new(0),
        states: AtomicU64::new(0),
        is_stopped: AtomicBool::new(false),
        is_outdated: AtomicBool::new(false),
    };
    match options.strategy {
        Strategy::Dpor => search.exhaustively(),
        Strategy::Pct | Strategy::Random => search.by_sampling(),
    }
    let coverage = search.coverage();
    let found = search.found.into_inner().unwrap_or_else(PoisonError::into_inner);
    found.failure.map_or(Ok(()), Err)?;
    Ok(Results {
        gaps: found.gaps.into_iter().collect(),
        coverage,
        witnesses: found.witnesses.into_values().collect(),
        outcomes: found.outcomes.iter().map(|output| String::from_utf8_lossy(output).into_owned()).collect(),
    })
}

impl<'a> Search<'a> {
    fn exhaustively(&self) {
        let (mut first, mut shard) = (Worker::new(self), self.options.shard);
        if shard.count > 1 {
            first.scout();
        }
        loop {
            self.is_outdated.store(false, Relaxed);
            self.states.store(0, Relaxed);
            first.refresh();
            let parts =
                if shard.count * self.options.jobs == 1 { vec![Vec::new()] } else { first.frontier(shard.count) };
            let parts: Vec<_> = parts.into_iter().skip(shard.index).step_by(shard.count).collect();
            self.search_parts(&mut first, &parts);
            if self.is_stopped.load(Relaxed) || !self.is_outdated.load(Relaxed) {
                return;
            }
            // The other shards may not come upon this race, and would divide the search without its switch points.
            shard = Shard { index: 0, count: 1 };
            self.found().gaps.clear();
        }
    }

    /// Ends early if another variable has to be watched.
    fn search_parts(&self, first: &mut Worker, parts: &[Vec<Step>]) {
        // No lapse follows a state that is finished, so it stays so when more accesses are remembered.
        let table = Table::default();
        loop {
            let (next, distrusted) = (AtomicUsize::new(0), self.found().distrusted.clone());
            self.in_parallel(first, |worker| {
                let distrusted = Rc::new(distrusted.clone());
                while let Some(prefix) = parts.get(next.fetch_add(1, Relaxed)).filter(|_| !self.should_stop()) {
                    worker.search_below(prefix, &table, distrusted.clone());
                }
            });
            if self.found().watched.len() > first.watched.len() || !self.is_outdated.swap(false, Relaxed) {
                return;
            }
        }
    }

    fn by_sampling(&self) {
        let (&Options { shard, strategy, .. }, next) = (self.options, AtomicU64::new(0));
        self.in_parallel(&mut Worker::new(self), |worker| {
            while self.may_start_execution() {
                worker.sample(
                    strategy,
                    next.fetch_add(1, Relaxed) * shard.count as u64 + shard.index as u64,
                    usize::MAX,
                );
                worker.end_execution();
            }
        });
    }

    fn in_parallel(&self, first: &mut Worker, work: impl Fn(&mut Worker) + Sync) {
        std::thread::scope(|scope| {
            for _ in 1..self.options.jobs {
                // A thread that the system refuses leaves its share to the others.
                let _ = std::thread::Builder::new().spawn_scoped(scope, || work(&mut Worker::new(self)));
            }
            work(first);
        });
    }

    fn found(&self) -> MutexGuard<'_, Found> {
        self.found.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn watch(&self, variable: String) {
        self.found().watched.insert(variable);
        self.is_outdated.store(true, Relaxed);
    }

    fn should_stop(&self) -> bool {
        self.is_stopped.load(Relaxed) || self.is_outdated.load(Relaxed)
    }

    fn leave_out(&self, gap: Gap) {
        self.found().gaps.insert(gap);
    }

    fn stop(&self, gap: Gap) {
        if !self.is_stopped.swap(true, Relaxed) {
            self.leave_out(gap);
        }
    }

    fn coverage(&self) -> Coverage {
        let [executions, states] = [&self.executions, &self.states].map(|count| count.load(Relaxed));
        Coverage { executions, states, findings: self.found().witnesses.len() }
    }

    /// Stops the search if it has had all the executions that it may.
    fn may_start_execution(&self) -> bool {
        let default = (self.options.strategy != Strategy::Dpor).then_some(Options::DEFAULT_SAMPLES);
        if self.options.max_executions.or(default).is_some_and(|budget| self.executions.load(Relaxed) >= budget) {
            self.stop(Gap::ExecutionBudget);
        }
        !self.is_stopped.load(Relaxed)
    }
}

/// One core's share of a search, with a VM of its own.
struct Worker<'a> {
    search: &'a Search<'a>,
    session: Session<'a>,
    start: Saved<Stack>,
    fingerprinter: Fingerprinter,
    watched: Vec<String>,
    reported: FxHashSet<FindingId>,
    heap_work: u64,
    next_check: u64,
    /// The steps of the longest execution so far.
    longest: usize,
}

impl<'a> Worker<'a> {
    fn new(search: &'a Search<'a>) -> Self {
        let session = Session::silent(search.verified.program(), Aggressive::new(search.verified), search.options);
        let mut worker = Self {
            search,
            start: session.save(),
            session,
            fingerprinter: Fingerprinter::default(),
            watched: Vec::new(),
            reported: FxHashSet::default(),
            heap_work: 0,
            next_check: 0,
            longest: 1,
        };
        worker.refresh();
        worker
    }

    /// Takes over the variables that have been found to race. That changes what a step is, so it is done between executions.
    fn refresh(&mut self) {
        self.watched = self.search.found().watched.iter().cloned().collect();
        self.session.watch(&self.watched);
    }

    fn rewind(&mut self) {
        self.session.restore(self.start.clone());
    }

    /// Takes steps that have been looked at before. Returns their pre-emptions.
    fn replay(&mut self, steps: &[Step]) -> u32 {
        let mut preemptions = 0;
        for &step in steps {
            preemptions += u32::from(self.session.is_preemption(step));
            self.session.take(step);
        }
        preemptions
    }

    /// Takes a step, and passes on what it shows.
    fn take(&mut self, step: Step) {
        self.session.take(step);
        let (search, session) = (self.search, &self.session);
        let machine = &session.vm.machine;
        for race in &session.races {
            if !machine.observer.watched.contains(&machine.linker.variable_key(race.variable)) {
                search.watch(machine.linker.variable_name(race.variable));
            }
        }
        if machine.observer.has_read_states && !machine.observer.watches_states {
            search.watch(THREAD_STATES.into());
        }
        for &id in session.findings.iter().filter(|&&id| self.reported.insert(id)) {
            let mut found = search.found();
            if search.options.keep_going || found.witnesses.is_empty() {
                found.witnesses.entry(id).or_insert_with(|| Witness {
                    id,
                    steps: session.path.clone(),
                    watched: self.watched.clone(),
                });
            }
            drop(found);
            if !search.options.keep_going {
                search.stop(Gap::StoppedAtFinding);
            }
        }
        if session.path.len().is_power_of_two() {
            // The execution may never end.
            self.report_lapses();
        }
        self.note_ending();
        self.check_budget();
    }

    fn note_ending(&self) {
        let failure = match &self.session.ending {
            None => return,
            Some(Ending::Finished { .. } | Ending::Exited(_)) => {
                let outcomes = &mut self.search.found().outcomes;
                if !outcomes.contains(&self.session.output) {
                    outcomes.insert(self.session.output.clone());
                }
                return;
            }
            Some(Ending::HeapFull) => return self.search.leave_out(Gap::Memory),
            Some(Ending::TypeError(diagnostic)) => diagnostic.message.clone(),
            Some(Ending::Failed(message)) => message.clone(),
            Some(other) => unreachable!("a controlled run does not end in {other:?}"),
        };
        self.search.found().failure = Some(failure);
        self.search.is_stopped.store(true, Relaxed);
    }

    /// Looks at the clock now and then.
    fn check_budget(&mut self) {
        /// In words of heap and units of fuel, either of which takes some nanoseconds.
        const WORK_BETWEEN_CHECKS: u64 = 200_000;
        let machine = &self.session.vm.machine;
        self.heap_work += 1_000 + machine.state.heap.top as u64;
        if self.heap_work + machine.steps < self.next_check {
            return;
        }
        self.next_check = self.heap_work + machine.steps + WORK_BETWEEN_CHECKS;
        self.search.options.progress.inspect(|progress| progress(self.search.coverage()));
        if self.search.options.max_time.is_some_and(|budget| self.search.started.elapsed() >= budget) {
            self.search.stop(Gap::TimeBudget);
        }
    }

    /// The steps that the search may take now, the usual one first.
    fn allowed_steps(&self, preemptions: u32) -> Vec<Step> {
        let session = &self.session;
        if session.path.len() >= limits::EXPLORED_DEPTH && !session.enabled.is_empty() {
            self.search.leave_out(Gap::Depth);
            return Vec::new();
        }
        if session.withholds_timeout {
            self.search.leave_out(Gap::Patience);
        }
        let mut steps = session.enabled.clone();
        if let Some(usual) = session.usual_step().and_then(|usual| steps.iter().position(|&step| step == usual)) {
            steps.rotate_left(usual);
        }
        if self.search.options.max_preemptions.is_some_and(|bound| preemptions >= bound) {
            steps.retain(|&step| !session.is_preemption(step));
            if steps.len() < session.enabled.len() {
                self.search.leave_out(Gap::PreemptionBound);
            }
        }
        steps
    }

    /// Each report starts the search again, so lapses are gathered for a while.
    fn report_lapses(&mut self) {
        if !self.session.order.lapses.is_empty() {
            self.search.found().distrusted.extend(self.session.order.lapses.drain(..));
            self.search.is_outdated.store(true, Relaxed);
        }
    }

    fn end_execution(&mut self) {
        self.report_lapses();
        self.longest = self.longest.max(self.session.path.len());
        self.search.executions.fetch_add(1, Relaxed);
    }
}
