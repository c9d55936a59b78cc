//! One core's share of a search: a session of its own, whose discoveries are passed on to the others.

use rustc_hash::FxHashSet;

use super::Witness;
use super::shared::Search;
use crate::engine::Ending;
use crate::engine::action::ObjectId;
use crate::engine::aggressive::{Aggressive, Stack};
use crate::explore::Gap;
use crate::explore::finding_id::FindingId;
use crate::explore::fingerprint::{Fingerprint, Fingerprinter};
use crate::explore::schedule::Step;
use crate::explore::session::{Saved, Session, THREAD_STATES};
use crate::limits;

/// Work is counted in words of heap and units of fuel, either of which takes some nanoseconds.
const WORK_BETWEEN_TIME_CHECKS: u64 = 200_000;
/// What a step costs, beside its fuel and the copying or hashing of its heap.
const WORK_PER_STEP: u64 = 1_000;

pub struct Worker<'a> {
    pub search: &'a Search<'a>,
    pub session: Session<'a>,
    initial_state: Saved<Stack>,
    fingerprinter: Fingerprinter,
    /// Those that the session has been told of. The search may know more by now.
    racy_variables: Vec<String>,
    /// The findings that have been passed on.
    reported: FxHashSet<FindingId>,
    /// The work so far, but for the fuel, which the machine counts.
    step_work: u64,
    next_time_check: u64,
    /// The steps of the longest execution so far.
    pub longest_execution: usize,
}

impl<'a> Worker<'a> {
    pub fn new(search: &'a Search<'a>) -> Self {
        let session = Session::silent(search.verified.program(), Aggressive::new(search.verified), search.options);
        let mut worker = Self {
            search,
            initial_state: session.save(),
            session,
            fingerprinter: Fingerprinter::default(),
            racy_variables: Vec::new(),
            reported: FxHashSet::default(),
            step_work: 0,
            next_time_check: 0,
            longest_execution: 1,
        };
        worker.adopt_racy_variables();
        worker
    }

    /// Takes over the variables that any worker has seen race. That changes what a step is, so it is done only between
    /// executions.
    pub fn adopt_racy_variables(&mut self) {
        self.racy_variables = self.search.racy_variables();
        self.session.set_racy_variables(&self.racy_variables);
    }

    pub fn lacks_racy_variables(&self) -> bool {
        self.search.racy_variables().len() > self.racy_variables.len()
    }

    /// Goes back to the start of the program.
    pub fn rewind(&mut self) {
        self.session.restore(self.initial_state.clone());
    }

    /// Takes steps that have been looked at before. Returns their pre-emptions.
    pub fn replay(&mut self, steps: &[Step]) -> u32 {
        let mut preemptions = 0;
        for &step in steps {
            preemptions += u32::from(self.session.is_preemption(step));
            self.session.take(step);
        }
        preemptions
    }

    /// The steps that the search may take now, the default one first. `preemptions` are those of the path so far.
    pub fn allowed_steps(&self, preemptions: u32) -> Vec<Step> {
        let session = &self.session;
        let mut steps = session.enabled.steps.clone();
        if session.path.len() >= limits::EXPLORED_DEPTH && !steps.is_empty() {
            self.search.add_gap(Gap::Depth);
            return Vec::new();
        }
        if session.enabled.withholds_timeout {
            self.search.add_gap(Gap::Patience);
        }
        let default_step = session.default_step();
        if let Some(place) = steps.iter().position(|&step| Some(step) == default_step) {
            steps.rotate_left(place);
        }
        if self.search.options.max_preemptions.is_some_and(|bound| preemptions >= bound) {
            steps.retain(|&step| !session.is_preemption(step));
            if steps.len() < session.enabled.steps.len() {
                self.search.add_gap(Gap::PreemptionBound);
            }
        }
        steps
    }

    /// Takes a step, and passes on what it shows.
    pub fn take(&mut self, step: Step) {
        self.session.take(step);
        self.report_racy_variables();
        self.report_findings();
        // Violations are reported at the end of an execution, but this one may never end.
        if self.session.path.len().is_power_of_two() {
            self.report_violations();
        }
        self.report_ending();
        self.check_time_now_and_then();
    }

    pub fn end_execution(&mut self) {
        self.report_violations();
        self.longest_execution = self.longest_execution.max(self.session.path.len());
        self.search.count_execution();
    }

    /// Of the present state, reached with this many pre-emptions.
    pub fn fingerprint(&mut self, preemptions: u32) -> Fingerprint {
        // Under a bound, what may follow depends on the pre-emptions so far, and on which steps would be one.
        let context = if self.search.options.max_preemptions.is_some() {
            let running = self.session.running().map_or(0, |thread| thread.0 + 1);
            (u64::from(preemptions) << 32) | u64::from(running)
        } else {
            0
        };
        self.fingerprinter.fingerprint(&mut self.session, context)
    }

    /// The reachable objects of the state that was fingerprinted last, in the order of their numbers.
    pub fn fingerprinted_objects(&self) -> &[ObjectId] {
        self.fingerprinter.objects()
    }

    fn report_racy_variables(&self) {
        let machine = &self.session.vm.machine;
        for race in &self.session.races {
            let is_known = machine.observer.watched.contains(&machine.linker.variable_key(race.variable));
            if !is_known {
                self.search.add_racy_variable(machine.linker.variable_name(race.variable));
            }
        }
        if machine.observer.has_read_states && !machine.observer.watches_states {
            self.search.add_racy_variable(THREAD_STATES.into());
        }
    }

    fn report_findings(&mut self) {
        for &id in &self.session.findings {
            if self.reported.insert(id) {
                let steps = self.session.path.clone();
                self.search.add_witness(Witness { id, steps, racy_variables: self.racy_variables.clone() });
            }
        }
    }

    /// Each report restarts the search, which is why violations are gathered for a while.
    fn report_violations(&mut self) {
        let violations = self.session.happens_before.take_violations();
        if !violations.is_empty() {
            self.search.add_exempt_usages(violations);
        }
    }

    fn report_ending(&self) {
        let Some(ending) = &self.session.ending else { return };
        match ending {
            Ending::Finished { .. } | Ending::Exited(_) => self.search.add_outcome(self.session.output.bytes()),
            Ending::HeapFull => self.search.add_gap(Gap::Memory),
            Ending::TypeError(diagnostic) => self.search.fail(&diagnostic.message),
            Ending::Failed(message) => self.search.fail(message),
            other => unreachable!("a controlled run does not end in {other:?}"),
        }
    }

    fn check_time_now_and_then(&mut self) {
        let machine = &self.session.vm.machine;
        self.step_work += WORK_PER_STEP + machine.state.heap.top as u64;
        let work = self.step_work + machine.steps;
        if work >= self.next_time_check {
            self.next_time_check = work + WORK_BETWEEN_TIME_CHECKS;
            self.search.check_time();
        }
    }
}
