//! One core's share of a search: a session of its own, whose discoveries are passed on to the others.

use std::collections::BTreeSet;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::Witness;
use super::lessons::StepRules;
use super::shared::Search;
use crate::engine::Ending;
use crate::engine::action::Action;
use crate::engine::aggressive::{Aggressive, Stack};
use crate::explore::finding_id::FindingId;
use crate::explore::fingerprint::{Fingerprint, Fingerprinter, Likeness, Reductions};
use crate::explore::hang::{self, Future, Starvation, Trap};
use crate::explore::happens_before::Suspicions;
use crate::explore::numbering::Numbering;
use crate::explore::schedule::Step;
use crate::explore::session::{LOCK_STATES, Patience, Saved, Session, THREAD_STATES};
use crate::explore::work::Work;
use crate::explore::{Gap, Subject, explain, ignored};
use crate::threads::Nanos;

const WORK_BETWEEN_TIME_CHECKS: Work = Work::millis(1);

pub struct Worker<'a> {
    pub search: &'a Search<'a>,
    pub session: Session<'a>,
    initial_state: Saved<Stack>,
    fingerprinter: Fingerprinter,
    /// The lessons that the session has been told of, and their edition. The search may know more by now.
    pub rules: StepRules,
    suspicions: Rc<Suspicions>,
    edition: u64,
    /// That of the present execution.
    seed: u64,
    /// What the executions since this was last emptied have left out.
    pub gaps: BTreeSet<Gap>,
    /// The findings that have been passed on, each with whether that was after an early timeout.
    reported: FxHashSet<(FindingId, bool)>,
    reported_assumptions: usize,
    reported_fields: usize,
    has_reported_withholding: bool,
    /// The session's work at which the present slice of the budget is used up.
    slice_end: Work,
    next_time_check: Work,
}

impl<'a> Worker<'a> {
    pub fn new(search: &'a Search<'a>) -> Self {
        let session = Session::silent(search.verified.program(), Aggressive::new(search.verified), search.options);
        let mut worker = Self {
            search,
            initial_state: session.save(),
            session,
            fingerprinter: Fingerprinter::default(),
            rules: StepRules::default(),
            suspicions: Rc::default(),
            edition: u64::MAX,
            seed: search.options.settings.seed,
            gaps: BTreeSet::new(),
            reported: FxHashSet::default(),
            reported_assumptions: 0,
            reported_fields: 0,
            has_reported_withholding: false,
            slice_end: Work::UNLIMITED,
            next_time_check: Work::default(),
        };
        worker.adopt_lessons();
        worker
    }

    /// Takes over what any worker has learnt. That may change what a step is, so it is done only between executions.
    pub fn adopt_lessons(&mut self) {
        if !self.lacks_lessons() {
            return;
        }
        let (lessons, edition) = self.search.lessons();
        self.edition = edition;
        self.rules = lessons.steps;
        self.suspicions = Rc::new(lessons.suspicions);
        self.session.set_racy_variables(&self.racy_variables());
        self.fingerprinter.reductions = Reductions {
            dead_slots: true,
            symmetry: !self.rules.threads_differ,
            unread_fields_but: Some(Rc::new(lessons.fields_read)),
        };
        self.session.enabled.patience = self.rules.patience;
        self.session.enabled.spin_places = Some(Rc::new(self.rules.spin_places.clone()));
    }

    pub fn lacks_lessons(&self) -> bool {
        self.edition != self.search.edition()
    }

    pub fn begin_slice(&mut self, work: Work) {
        self.slice_end = self.session.work + work;
    }

    pub fn rest_of_slice(&self) -> Work {
        self.slice_end - self.session.work
    }

    pub fn is_slice_over(&self) -> bool {
        self.session.work >= self.slice_end || self.search.is_stopped()
    }

    /// Whether an exhaustive search should drop what it is doing, to stop, to pause or to restart.
    pub fn should_unwind(&self) -> bool {
        self.is_slice_over() || self.lacks_lessons()
    }

    /// Goes back to the start of the program.
    pub fn rewind(&mut self) {
        self.rewind_with_seed(self.search.options.settings.seed);
    }

    pub fn rewind_with_seed(&mut self, seed: u64) {
        self.session.restore(self.initial_state.clone());
        self.session.reseed(seed);
        self.seed = seed;
    }

    /// Goes back to the start, and assumes the locking discipline from there.
    pub fn rewind_with_discipline(&mut self) {
        self.rewind();
        self.session.happens_before.assume_discipline(self.suspicions.clone());
    }

    /// Takes steps that have been looked at before. Returns their pre-emptions.
    pub fn replay(&mut self, steps: &[Step]) -> u32 {
        let mut preemptions = 0;
        for &step in steps {
            preemptions += u32::from(self.session.is_preemption(step));
            self.session.take(step);
        }
        self.report_violations();
        preemptions
    }

    /// The possible steps, the default one first; without those that would be a pre-emption, unless `may_preempt`.
    pub fn allowed_steps(&mut self, may_preempt: bool) -> Vec<Step> {
        let mut steps = hang::possible_steps(&mut self.session);
        let possible = steps.len();
        let session = &self.session;
        let default_step = session.default_step();
        if let Some(place) = steps.iter().position(|&step| Some(step) == default_step) {
            steps.rotate_left(place);
        }
        if !may_preempt {
            steps.retain(|&step| !session.is_preemption(step));
            if steps.len() < possible {
                self.gaps.insert(Gap::PreemptionBound);
            }
        }
        steps
    }

    /// Takes a step, and passes on what it shows.
    pub fn take(&mut self, step: Step) {
        self.session.take(step);
        // Whoever gives up waiting for input ends it early, and what the program makes of that is no finding.
        let has_read = self.session.events.iter().any(|event| matches!(event.action, Action::Input));
        if has_read || self.session.work >= self.next_time_check {
            self.next_time_check = self.session.work + WORK_BETWEEN_TIME_CHECKS;
            self.search.check_time();
        }
        if self.search.is_stopped() {
            return;
        }

        self.report_lessons();
        self.report_assumptions();
        self.pass_over_ignored_races();
        for place in 0..self.session.findings.len() {
            self.report(self.session.findings[place], None);
        }
        // Violations are reported at the end of an execution, but this one may never end.
        if self.session.path.len().is_power_of_two() {
            self.report_violations();
        }
        self.report_ending();
    }

    pub fn end_execution(&mut self) {
        self.report_violations();
        self.search.count_execution();
    }

    /// Reports the trap that the present state lies in, if it does. Returns false if that could not be decided.
    pub fn look_for_hang(&mut self, max_states: usize) -> bool {
        let search = self.search;
        let mut may_go_on = || {
            search.check_time();
            !search.is_stopped()
        };
        match hang::examine(&mut self.session, max_states, &mut may_go_on) {
            Future::Unknown => return false,
            Future::Open => {}
            Future::Starved(starvation) => return self.learn_to_end(starvation),
            Future::Trapped(trap) => {
                for id in trap.findings() {
                    self.report(id, Some(&trap));
                }
            }
        }
        true
    }

    /// Lets the timeout fire that the threads have kept waiting. Returns false if no lesson would.
    fn learn_to_end(&self, starvation: Starvation) -> bool {
        let Starvation { shortest_timeout, places, states } = starvation;
        if self.rules.patience.is_punctual()
            && (states > hang::SPIN_STATES || places.is_subset(&self.rules.spin_places))
        {
            return false;
        }
        self.search.learn(|lessons| match &mut lessons.steps.patience {
            Patience::From(patience) => *patience = Nanos(shortest_timeout.0.saturating_add(1)).max(*patience),
            Patience::None | Patience::Punctual(_) => lessons.steps.spin_places.extend(places),
        });
        true
    }

    /// `preemptions` are those that have led to the present state, if they are bounded.
    pub fn fingerprint(&mut self, likeness: Likeness, preemptions: Option<u32>) -> Fingerprint {
        self.fingerprinter.fingerprint(&mut self.session, likeness, preemptions)
    }

    /// A fingerprint that stays right whatever the search learns without starting from nothing.
    pub fn lasting_fingerprint(&mut self, likeness: Likeness, preemptions: Option<u32>) -> Fingerprint {
        let fields_read = self.fingerprinter.reductions.unread_fields_but.take();
        let fingerprint = self.fingerprint(likeness, preemptions);
        self.fingerprinter.reductions.unread_fields_but = fields_read;
        fingerprint
    }

    /// Of the state that was fingerprinted last.
    pub fn numbering(&self) -> &Numbering {
        self.fingerprinter.numbering()
    }

    fn racy_variables(&self) -> Vec<String> {
        self.rules.racy_variables.iter().cloned().collect()
    }

    fn report_lessons(&self) {
        let machine = &self.session.vm.machine;
        let observer = &machine.observer;
        let add = |name: String| {
            self.search.learn(|lessons| {
                lessons.steps.racy_variables.insert(name);
            });
        };
        let raced = self.session.races.iter().map(|race| race.variable);
        for variable in raced.chain(observer.weakened.iter().copied()) {
            if !observer.watched.contains(&machine.linker.variable_key(variable)) {
                add(machine.linker.variable_name(variable));
            }
        }
        if observer.has_read_states && !observer.watches_states {
            add(THREAD_STATES.into());
        }
        if observer.has_read_locks && !observer.watches_locks {
            add(LOCK_STATES.into());
        }
        if observer.has_told_threads_apart && !self.rules.threads_differ {
            self.search.learn(|lessons| lessons.steps.threads_differ = true);
        }
    }

    fn report_assumptions(&mut self) {
        let assumptions = &self.session.vm.machine.observer.assumptions;
        if assumptions.len() > self.reported_assumptions {
            self.reported_assumptions = assumptions.len();
            self.search.add_assumptions(assumptions);
        }
        if !self.session.enabled.withheld.is_empty() && !self.has_reported_withholding {
            self.has_reported_withholding = true;
            self.search.note_withheld_timeout();
        }
    }

    fn pass_over_ignored_races(&mut self) {
        let patterns = &self.search.options.ignored_races;
        if patterns.is_empty() || self.session.races.is_empty() {
            return;
        }
        let Session { vm, races, findings, .. } = &mut self.session;
        for race in races.iter().filter(|race| !race.is_benign) {
            let Some(pattern) = patterns.iter().find(|pattern| ignored::matches(pattern, &vm.machine, race)) else {
                continue;
            };
            self.search.note_ignored_race(pattern);
            // A race on another variable, between the same two lines, has the same id and must stay.
            if let Some(place) = findings.iter().position(|&id| id == FindingId::of_race(race)) {
                findings.remove(place);
            }
        }
    }

    /// `trap` is the one that shows the finding, unless the last step does.
    fn report(&mut self, id: FindingId, trap: Option<&Trap>) {
        // A program may be meant to run for ever, and a test is not.
        let may_be_meant = self.search.options.subject == Subject::Program;
        let is_endless = may_be_meant && trap.is_some_and(|trap| trap.is_busy && trap.id == id);
        // Whether another execution ends is known only of the given seed.
        if is_endless && self.seed != self.search.options.settings.seed {
            return;
        }
        let has_early_timeout = self.session.has_early_timeout;
        if self.reported.contains(&(id, false)) || !self.reported.insert((id, has_early_timeout)) {
            return;
        }
        let is_known = self.search.options.is_known;
        let witness = Witness {
            id,
            steps: self.session.path.clone(),
            racy_variables: self.racy_variables(),
            seed: self.seed,
            has_early_timeout,
            trap_states: trap.map(|trap| trap.states),
            is_known: is_known.is_some_and(|is_known| is_known(&explain::describe(&mut self.session, id, trap))),
        };
        if is_endless {
            self.search.add_endless(witness);
        } else {
            self.search.add_witness(witness);
        }
    }

    /// Of the locking discipline, and of the guess that a field goes unread.
    ///
    /// Each report restarts the search, which is why they are gathered for a while.
    fn report_violations(&mut self) {
        let fields_read = &self.session.vm.machine.observer.fields_read;
        if fields_read.len() > self.reported_fields {
            self.reported_fields = fields_read.len();
            self.search.learn(|lessons| lessons.fields_read.extend(fields_read));
        }
        let violations = self.session.happens_before.take_violations();
        if violations.is_empty() {
            return;
        }
        self.search.learn(|lessons| {
            for (usage, earned) in violations {
                let suspicion = lessons.suspicions.entry(usage).or_default();
                *suspicion = earned.max(*suspicion);
            }
        });
    }

    fn report_ending(&mut self) {
        let Some(ending) = &self.session.ending else { return };
        if let Some(test) = &self.session.test
            && self.session.has_finished()
        {
            if let Some(conclusion) = &test.conclusion {
                self.search.add_conclusion(conclusion, self.session.output.bytes());
            }
            return;
        }
        match ending {
            Ending::Finished { .. } | Ending::Exited(_) if self.seed != self.search.options.settings.seed => {}
            Ending::Finished { .. } | Ending::Exited(_) => self.search.add_outcome(self.session.output.bytes()),
            Ending::HeapFull => {
                self.gaps.insert(Gap::Memory);
            }
            Ending::TypeError(diagnostic) => self.search.fail(&diagnostic.message),
            Ending::Failed(message) => self.search.fail(message),
            other => unreachable!("a controlled run does not end in {other:?}"),
        }
    }
}

/// Does the job with `first` on this native thread, and with a new worker on each further one. Each has what is left
/// of the first's slice.
pub fn in_parallel(first: &mut Worker, job: impl Fn(&mut Worker) + Sync) {
    let search = first.search;
    let slice = first.rest_of_slice();
    let help = || {
        let mut worker = Worker::new(search);
        worker.begin_slice(slice);
        job(&mut worker);
    };
    std::thread::scope(|scope| {
        for _ in 1..search.options.jobs {
            // A thread that the system refuses leaves its share to the others.
            let _ = std::thread::Builder::new().spawn_scoped(scope, help);
        }
        job(first);
    });
}
