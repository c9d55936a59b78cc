//! One execution that is taken a step at a time, and can be set back to an earlier state.
//!
//! An operation is *visible* if another thread may run just before it. A *step* is one visible operation and all that
//! its thread does from there to the next. Between steps, each thread is stopped before its *pending* operation.

mod enabled;
mod futures;
mod output;
mod stopwatch;
mod test_run;

use self::enabled::Enabled;
pub use self::enabled::Patience;
use self::futures::{UnreadFailure, UnreadFailures};
use self::output::Output;
use self::stopwatch::Stopwatch;
use self::test_run::TestRun;
use super::finding_id::FindingId;
use super::happens_before::{HappensBefore, Race};
use super::schedule::{Choice, Step};
use super::work::Work;
use super::{Memory, Options, Subject};
use crate::engine::action::{Action, Event, ObjectId};
use crate::engine::aggressive::Aggressive;
use crate::engine::linker::Key;
use crate::engine::{Clock, Console, Ending, Engine, Grant, Machine, Pending, Settings, Snapshot, Switching, Vm};
use crate::heap::{Collection, Heap, LiveObjects, Ref, Roots, Shapes};
use crate::program::Program;
use crate::threads::{Policy, Status, ThreadId, Wake};

/// Stands among the racy variables for what `Thread.getState` reads.
pub const THREAD_STATES: &str = "thread states";
/// And this for what `tryLock` and the like read.
pub const LOCK_STATES: &str = "lock states";
/// The fuel after which a thread that does nothing visible is stopped, so that a spin loop comes to a known state.
const STEP_FUEL: i64 = 2_000;
/// The steps in a row after which another thread is preferred.
const FAIR_STREAK: usize = 64;
/// After this many steps, and whenever they have doubled, a session looks for failures that can no longer be read.
const FIRST_LOOK_FOR_LOST_FAILURES: usize = 64;

pub struct Session<'p, E: Engine<'p> = Aggressive<'p>> {
    pub vm: Vm<'p, E>,
    pub happens_before: HappensBefore,
    /// The steps so far.
    pub path: Vec<Step>,
    pub output: Output,
    pub unread_failures: UnreadFailures,
    /// `None` for a program.
    pub test: Option<TestRun>,
    stopwatch: Stopwatch,
    /// How the run has ended, if it has. A deadlock is not an ending here, since a spurious wake-up may follow.
    pub ending: Option<Ending>,
    pub enabled: Enabled,
    /// What the last step did.
    pub events: Vec<Event>,
    /// The races whose second access is in the last step.
    pub races: Vec<Race>,
    /// What the last step brought to light, its races included.
    pub findings: Vec<FindingId>,
    /// Whether a timeout of the path has fired although a thread could go on, or another was due sooner.
    pub has_early_timeout: bool,
    /// Whether garbage is collected. If so, the objects that an earlier step's events name may be gone.
    pub collects: bool,
    /// Of all executions so far.
    pub work: Work,
}

/// A state of a session, which is good for as long as that session has not been set back to before it.
#[derive(Clone)]
pub struct Saved<Stack> {
    vm: Snapshot<Stack>,
    happens_before: HappensBefore,
    path_length: usize,
    has_early_timeout: bool,
    output: output::Mark,
    unread_failures: UnreadFailures,
    test: Option<TestRun>,
    stopwatch: Stopwatch,
}

/// The settings of a run whose every choice is made from outside.
pub fn controlled(settings: &Settings) -> Settings {
    Settings {
        policy: Policy::Controlled,
        switching: Switching::Synchronization,
        recording: true,
        assertions: true,
        clock: Clock::Virtual,
        collection: Collection::OnRequest,
        ..settings.clone()
    }
}

impl<'p, E: Engine<'p>> Session<'p, E> {
    pub fn new(machine: Machine<'p>, engine: E, memory: Memory) -> Self {
        let mut session = Self {
            vm: Vm::new(machine, engine),
            happens_before: HappensBefore::new(memory),
            path: Vec::new(),
            output: Output::new(),
            unread_failures: UnreadFailures::default(),
            test: None,
            stopwatch: Stopwatch::default(),
            ending: None,
            enabled: Enabled::default(),
            events: Vec::new(),
            races: Vec::new(),
            findings: Vec::new(),
            has_early_timeout: false,
            collects: true,
            work: Work::default(),
        };
        session.update_enabled();
        session
    }

    /// A session whose output goes nowhere but into [`Self::output`].
    pub fn silent(program: &'p Program, engine: E, options: &'p Options<'p>) -> Self {
        let read = |position, target: &mut [u8]| Ok((options.input)(position, target));
        let console = Console::silent().with_input(Box::new(read));
        let is_test = options.subject == Subject::Test;
        let settings = Settings { keeps_time: is_test, ..controlled(&options.settings) };
        let mut session = Self::new(Machine::new(program, settings, console), engine, options.memory);
        if is_test {
            session.test = Some(TestRun::default());
            session.enabled.patience = options.initial_patience();
        }
        session
    }

    /// Gives an execution that has yet to begin the random numbers and identity hashes of this seed.
    pub fn reseed(&mut self, seed: u64) {
        self.vm.machine.state.threads[ThreadId::MAIN].random = seed;
    }

    /// Makes the plain accesses to the variables of these names visible, and no others.
    pub fn set_racy_variables(&mut self, variables: &[String]) {
        let observer = &mut self.vm.machine.observer;
        observer.watched = variables.iter().map(Key::of).collect();
        observer.watches_states = variables.iter().any(|name| name == THREAD_STATES);
        observer.watches_locks = variables.iter().any(|name| name == LOCK_STATES);
    }

    pub fn save(&self) -> Saved<E::Stack> {
        Saved {
            vm: self.vm.save(),
            happens_before: self.happens_before.clone(),
            path_length: self.path.len(),
            has_early_timeout: self.has_early_timeout,
            output: self.output.mark(),
            unread_failures: self.unread_failures.clone(),
            test: self.test.clone(),
            stopwatch: self.stopwatch.clone(),
        }
    }

    pub fn restore(&mut self, saved: Saved<E::Stack>) {
        self.vm.restore(saved.vm);
        self.happens_before = saved.happens_before;
        self.path.truncate(saved.path_length);
        self.has_early_timeout = saved.has_early_timeout;
        self.output.cut_back_to(saved.output);
        self.unread_failures = saved.unread_failures;
        self.test = saved.test;
        self.stopwatch = saved.stopwatch;
        self.ending = None;
        self.update_enabled();
    }

    /// Takes one of the enabled steps.
    pub fn take(&mut self, step: Step) {
        if self.collects && self.vm.machine.state.heap.is_sweep_due() {
            self.collect_garbage();
        }
        let is_early_timeout = self.enabled.is_early_timeout(&self.vm.machine, step);
        self.has_early_timeout |= is_early_timeout;
        self.vm.machine.observer.stalls_clock = self.test.is_some() && self.keeps_others_waiting(step);
        self.path.push(step);
        if step.choice == Choice::Timeout && !is_early_timeout && self.runs_out_of_time(step.thread) {
            return;
        }
        let fuel_before = self.vm.machine.steps;
        self.ending = self.execute(step).err();
        self.vm.machine.settle_clock();
        let fuel = self.vm.machine.steps - fuel_before;
        if self.enabled.patience.is_punctual() {
            self.stopwatch.count_step(step.thread, fuel);
        }
        self.collect_events(step.thread);
        self.follow_test(step.thread);
        self.update_enabled();

        let machine = &self.vm.machine;
        self.work += Work::of_step(fuel, self.events.len(), machine.state.threads.iter().len());
        let is_stuck = self.is_stuck();
        if self.ending.is_none()
            && let Some(deadlock) = FindingId::of_deadlock(&mut self.vm, is_stuck)
        {
            self.findings.push(deadlock);
        }
        if !self.unread_failures.all().is_empty() {
            self.find_lost_failures(is_stuck);
        }
    }

    /// The race of the last step that is this finding.
    pub fn race(&self, id: FindingId) -> Option<&Race> {
        self.races.iter().find(|race| !race.is_benign && FindingId::of_race(race) == id)
    }

    /// Whether the program has come to its end, as opposed to jtvm having given up on it.
    pub fn has_finished(&self) -> bool {
        matches!(self.ending, Some(Ending::Finished { .. } | Ending::Exited(_)))
    }

    /// A failure is lost when the execution is over, or when nothing refers to it any more.
    fn find_lost_failures(&mut self, is_stuck: bool) {
        let steps = self.path.len();
        if is_stuck || self.has_finished() {
            self.findings.extend(self.unread_failures.all().iter().map(|failure| failure.id));
        } else if steps >= FIRST_LOOK_FOR_LOST_FAILURES && steps.is_power_of_two() && self.ending.is_none() {
            let live = self.run_collector(Heap::live_objects);
            self.unread_failures.prune(|object| live.contains(Ref(object.0)));
            let lost = self.unread_failures.all().iter().filter(|failure| failure.object == ObjectId::NULL);
            self.findings.extend(lost.map(|failure| failure.id));
        }
    }

    fn collect_garbage(&mut self) {
        let live = self.run_collector(Heap::sweep);
        let is_live = |object: ObjectId| live.contains(Ref(object.0));
        self.happens_before.prune(is_live);
        self.unread_failures.prune(is_live);
    }

    fn run_collector(&mut self, collector: fn(&mut Heap, &Shapes, &mut Roots) -> LiveObjects) -> LiveObjects {
        // Under the weak memory model, a read may still return an old value.
        let stale = self.happens_before.stale_references().flat_map(|(_, objects)| objects);
        let stale: Vec<_> = stale.map(|object| Ref(object.0)).collect();
        self.vm.with_roots(&stale, collector)
    }

    /// Lets each thread that is about to enter a monitor know now what it will learn there.
    ///
    /// The thread does nothing before it enters, so no race changes. But two states that differ only in whether it knew
    /// those things already get the same fingerprint.
    pub fn anticipate_entries(&mut self) {
        for (thread, _) in self.vm.machine.state.threads.living() {
            if let Some(Pending::Enter(monitor)) = self.pending(thread) {
                self.happens_before.anticipate_entry(thread, ObjectId(monitor.0));
            }
        }
    }

    /// Whether no thread can go on, unless one wakes spuriously.
    pub fn is_stuck(&self) -> bool {
        self.ending.is_none() && self.enabled.steps.iter().all(|step| step.choice == Choice::Spurious)
    }

    /// The thread that took the last step, if it could go on and has not offered to give way.
    pub fn running(&self) -> Option<ThreadId> {
        let thread = self.path.last()?.thread;
        if self.ending.is_some() || self.pending(thread).is_none() {
            return None;
        }
        (self.vm.machine.status(thread) == Status::Runnable).then_some(thread)
    }

    /// Whether the step would switch away from a thread that could go on.
    pub fn is_preemption(&self, step: Step) -> bool {
        self.running().is_some_and(|thread| thread != step.thread)
    }

    /// Whether one thread has had so many steps in a row that it may be spinning.
    pub fn is_unfair(&self) -> bool {
        let Some(streak) = self.path.last_chunk::<FAIR_STREAK>() else { return false };
        streak.iter().rev().all(|step| step.thread == streak[0].thread)
    }

    /// The step that an ordinary run would take: the running thread's, or the next thread's, or the earliest timeout.
    pub fn default_step(&self) -> Option<Step> {
        let last = self.path.last().map_or(ThreadId::MAIN, |step| step.thread);
        let is_unfair = self.is_unfair();
        let running = if is_unfair { None } else { self.running() };
        self.enabled.steps.iter().copied().min_by_key(|step| {
            let is_spurious = step.choice == Choice::Spurious;
            let is_spinning = is_unfair && step.thread == last;
            let deadline = match step.choice {
                Choice::Timeout => self.vm.machine.state.threads[step.thread].deadline,
                _ => None,
            };
            let is_switch = Some(step.thread) != running;
            let wraps_round = step.thread <= last;
            // The reasons against the step, the strongest first.
            (is_spurious, is_spinning, deadline, is_switch, wraps_round)
        })
    }

    /// Whether the thread has yet to take its first step, in which it does nothing visible.
    pub fn is_unborn(&self, thread: ThreadId) -> bool {
        self.vm.stacks.get(thread.index()).is_none_or(Option::is_none)
    }

    pub fn pending(&self, thread: ThreadId) -> Option<Pending> {
        self.vm.machine.state.contexts[thread.index()].pending
    }

    fn execute(&mut self, Step { thread, choice }: Step) -> Result<(), Ending> {
        let grant = match (choice, self.pending(thread)) {
            (Choice::Timeout, _) => return self.wake(thread, Wake::TimedOut),
            (Choice::Spurious, _) => return self.wake(thread, Wake::Spurious),
            (Choice::Waiter(place) | Choice::Branch(place), _) => {
                Some(Grant { alternative: Some(place as usize), stale_value: None })
            }
            (Choice::Stale(place), Some(Pending::Read(cell))) => {
                let mode = self.vm.machine.state.contexts[thread.index()].next_mode;
                let value = self.happens_before.stale_values(thread, cell, mode)[place as usize];
                Some(Grant { alternative: None, stale_value: Some(value) })
            }
            (_, Some(_)) => Some(Grant { alternative: Some(0), stale_value: None }),
            (_, None) => None,
        };
        self.vm.turn(thread, STEP_FUEL, grant)
    }

    fn wake(&mut self, thread: ThreadId, reason: Wake) -> Result<(), Ending> {
        let pending = self.pending(thread);
        self.vm.wake_from_outside(thread, reason);
        match pending {
            None => self.vm.turn(thread, STEP_FUEL, None),
            Some(Pending::Enter(gate)) if self.vm.machine.is_free_prompt_gate(gate) => {
                self.vm.turn(thread, STEP_FUEL, Some(Grant::default()))
            }
            // Taking the monitor back is a step of its own.
            Some(_) => Ok(()),
        }
    }

    fn forget_last_step(&mut self) {
        self.events.clear();
        self.races.clear();
        self.findings.clear();
    }

    /// Takes over what the machine has logged during a step of this thread.
    fn collect_events(&mut self, thread: ThreadId) {
        self.forget_last_step();
        std::mem::swap(&mut self.events, &mut self.vm.machine.observer.events);

        let machine = &self.vm.machine;
        for event in &self.events {
            self.happens_before.apply(machine, thread, event, &mut self.races);
            match &event.action {
                Action::Output(bytes) => self.output.append(bytes),
                Action::ErrorOutput(bytes) if self.test.is_some() => self.output.append(bytes),
                Action::Uncaught(thrown) => self.findings.push(FindingId::of_exception(&machine.linker, thrown)),
                Action::FailureStored(thrown) => {
                    let id = FindingId::of_lost_failure(&machine.linker, thrown);
                    self.unread_failures.store(UnreadFailure {
                        id,
                        thread,
                        thrown: thrown.clone(),
                        object: thrown.object,
                    });
                }
                Action::FailureRead(object) => self.unread_failures.read(*object),
                _ => {}
            }
        }
        if self.test.is_some() {
            self.mark_races_of_dependencies();
        }
        self.findings.extend(self.races.iter().filter(|race| !race.is_benign).map(FindingId::of_race));
    }

    fn update_enabled(&mut self) {
        if self.ending.is_some() {
            self.enabled.steps.clear();
            self.enabled.withheld.clear();
        } else {
            self.enabled.update(&mut self.vm.machine, &self.happens_before, &self.stopwatch);
        }
    }
}
