//! One execution that is taken a step at a time, and can be set back.
//!
//! A step is a visible operation and all that its thread does from there to the next.

use std::io;

use super::happens_before::{HappensBefore, Race};
use super::places::place_key;
use super::schedule::{Move, Step};
use super::{Memory, Options};
use crate::engine::action::{Action, Event, ObjectId};
use crate::engine::aggressive::Aggressive;
use crate::engine::linker::Key;
use crate::engine::{Clock, Console, Ending, Engine, Grant, Machine, Pending, Settings, Snapshot, Switching, Vm};
use crate::heap::Collection;
use crate::program::Program;
use crate::threads::{Nanos, Obstacle, Policy, Status, ThreadId, Wake};

/// Stands among the watched variables for what `Thread.getState` reads.
pub const THREAD_STATES: &str = "thread states";
/// The fuel after which a thread that does nothing visible is stopped, so that a spin loop comes to a known state.
const STEP_FUEL: i64 = 2_000;
/// The steps in a row after which another thread is preferred.
const FAIR_STREAK: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum FindingKind {
    Deadlock,
    Exception,
    Race,
}

/// What a finding is told from others by: its kind and its places in the source.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub struct FindingId(pub FindingKind, pub Key);

impl FindingId {
    fn new(kind: FindingKind, mut places: Vec<Key>) -> Self {
        places.sort_unstable();
        places.dedup();
        Self(kind, Key(places.iter().fold(0, |hash: u64, place| hash.rotate_left(17).wrapping_add(place.0))))
    }

    pub fn of_race(race: &Race) -> Self {
        Self::new(FindingKind::Race, vec![race.earlier.place, race.later.place])
    }
}

pub struct Session<'p, E: Engine<'p> = Aggressive<'p>> {
    pub vm: Vm<'p, E>,
    pub order: HappensBefore,
    /// The steps so far.
    pub path: Vec<Step>,
    pub output: Vec<u8>,
    output_hash: u128,
    /// How the run has ended, if it has. A deadlock is not an ending here, since a spurious wake-up may follow.
    pub ending: Option<Ending>,
    /// The steps that can be taken now, by thread.
    pub enabled: Vec<Step>,
    /// Whether a timeout has been kept out of them, for being longer than `patience`.
    pub withholds_timeout: bool,
    patience: Option<Nanos>,
    /// What the last step did, and what it brought to light.
    pub events: Vec<Event>,
    pub races: Vec<Race>,
    pub findings: Vec<FindingId>,
}

/// A state of a session, which is good for as long as that session has not been set back to before it.
#[derive(Clone)]
pub struct Saved<Stack> {
    vm: Snapshot<Stack>,
    order: HappensBefore,
    steps: usize,
    output: (usize, u128),
}

/// The settings of a run whose every choice is made from outside.
pub fn controlled(settings: &Settings) -> Settings {
    Settings {
        policy: Policy::Controlled,
        switching: Switching::Synchronization,
        recording: true,
        assertions: true,
        clock: Clock::Virtual,
        collection: Collection::Never,
        ..settings.clone()
    }
}

impl<'p, E: Engine<'p>> Session<'p, E> {
    /// A session whose output goes nowhere but into [`Self::output`].
    pub fn silent(program: &'p Program, engine: E, options: &'p Options<'p>) -> Self {
        let read = |position, target: &mut [u8]| Ok((options.input)(position, target));
        let console = Console::new(Box::new(read), io::sink(), io::sink(), false);
        let patience = options.patience.map(|time| Nanos(time.as_nanos().try_into().unwrap_or(u64::MAX)));
        Self {
            patience,
            ..Self::new(Machine::new(program, controlled(&options.settings), console), engine, options.memory)
        }
    }

    pub fn new(machine: Machine<'p>, engine: E, memory: Memory) -> Self {
        let mut session = Self {
            vm: Vm::new(machine, engine),
            order: HappensBefore::new(memory),
            path: Vec::new(),
            output: Vec::new(),
            output_hash: 1,
            ending: None,
            enabled: Vec::new(),
            withholds_timeout: false,
            patience: None,
            events: Vec::new(),
            races: Vec::new(),
            findings: Vec::new(),
        };
        session.find_enabled();
        session
    }

    /// Makes the accesses to the variables of these names visible, and no others.
    pub fn watch(&mut self, variables: &[String]) {
        let observer = &mut self.vm.machine.observer;
        observer.watched = variables.iter().map(Key::of).collect();
        observer.watches_states = variables.iter().any(|name| name == THREAD_STATES);
    }

    pub fn output_hash(&self) -> u128 {
        self.output_hash
    }

    pub fn save(&self) -> Saved<E::Stack> {
        Saved {
            vm: self.vm.save(),
            order: self.order.clone(),
            steps: self.path.len(),
            output: (self.output.len(), self.output_hash),
        }
    }

    pub fn restore(&mut self, saved: Saved<E::Stack>) {
        self.vm.restore(saved.vm);
        (self.order, self.output_hash, self.ending) = (saved.order, saved.output.1, None);
        self.path.truncate(saved.steps);
        self.output.truncate(saved.output.0);
        self.find_enabled();
    }

    /// Takes one of the enabled steps.
    pub fn take(&mut self, step: Step) {
        self.path.push(step);
        self.ending = self.execute(step).err();
        self.events.clear();
        self.races.clear();
        self.findings.clear();
        std::mem::swap(&mut self.events, &mut self.vm.machine.observer.events);

        let machine = &self.vm.machine;
        for event in &self.events {
            self.order.apply(machine, step.thread, event, &mut self.races);
            match &event.action {
                Action::Output(bytes) => {
                    const MULTIPLIER: u128 = 0x2360_ed05_1fc6_5da4_4385_df64_9fcc_f645;
                    let mix = |hash: u128, &byte: &u8| (hash ^ hash >> 64 ^ u128::from(byte)).wrapping_mul(MULTIPLIER);
                    self.output_hash = bytes.iter().fold(self.output_hash, mix);
                    self.output.extend_from_slice(bytes);
                }
                Action::Uncaught { class, frames, .. } => {
                    let places = vec![machine.linker[*class].key, place_key(&machine.linker, frames.iter().copied())];
                    self.findings.push(FindingId::new(FindingKind::Exception, places));
                }
                _ => {}
            }
        }
        self.findings.extend(self.races.iter().map(FindingId::of_race));
        self.find_enabled();
        if self.ending.is_none() {
            let deadlock = self.deadlock();
            self.findings.extend(deadlock);
        }
    }

    /// A thread that will do nothing before it has entered a monitor may as well know now what it will learn there.
    pub fn anticipate_entries(&mut self) {
        for (thread, _) in self.vm.machine.state.threads.living() {
            if let Some(Pending::Enter(monitor)) = self.vm.machine.state.contexts[thread.index()].pending {
                self.order.anticipate_entry(thread, ObjectId(monitor.0));
            }
        }
    }

    /// Whether no thread can go on, unless one wakes spuriously.
    pub fn is_stuck(&self) -> bool {
        self.ending.is_none() && self.enabled.iter().all(|step| step.how == Move::Spurious)
    }

    /// The thread that took the last step, if it could go on and has not offered to give way.
    pub fn running(&self) -> Option<ThreadId> {
        let thread = self.path.last()?.thread;
        let is_ready = self.vm.machine.state.contexts[thread.index()].pending.is_some();
        (is_ready && self.ending.is_none() && self.vm.machine.status(thread) == Status::Runnable).then_some(thread)
    }

    pub fn is_preemption(&self, step: Step) -> bool {
        self.running().is_some_and(|thread| thread != step.thread)
    }

    /// Whether one thread has had so many steps in a row that it may be spinning.
    pub fn is_unfair(&self) -> bool {
        let last = self.path.last().map(|step| step.thread);
        self.path.len() >= FAIR_STREAK && self.path.iter().rev().take(FAIR_STREAK).all(|step| Some(step.thread) == last)
    }

    /// The step that an ordinary run would take: the running thread's, or the next thread's, or the earliest timeout.
    pub fn usual_step(&self) -> Option<Step> {
        let (last, unfair) = (self.path.last().map_or(ThreadId::MAIN, |step| step.thread), self.is_unfair());
        let running = self.running().filter(|_| !unfair);
        self.enabled.iter().copied().min_by_key(|step| {
            let deadline = self.vm.machine.state.threads[step.thread].deadline.filter(|_| step.how == Move::Timeout);
            let is_spinning = unfair && step.thread == last;
            (step.how == Move::Spurious, is_spinning, deadline, Some(step.thread) != running, step.thread <= last)
        })
    }

    fn execute(&mut self, Step { thread, how }: Step) -> Result<(), Ending> {
        let pending = self.vm.machine.state.contexts[thread.index()].pending;
        let grant = match (how, pending) {
            (Move::Timeout | Move::Spurious, _) => {
                self.vm.wake_from_outside(thread, if how == Move::Timeout { Wake::TimedOut } else { Wake::Spurious });
                if pending.is_some() {
                    // It was in a wait set, and taking the monitor back is a step of its own.
                    return Ok(());
                }
                None
            }
            (Move::Waiter(waiter), _) => Some(Grant { waiter: Some(waiter as usize), stale_value: None }),
            (Move::Stale(place), Some(Pending::Read(cell))) => {
                Some(Grant { waiter: None, stale_value: Some(self.order.stale_values(thread, cell)[place as usize]) })
            }
            _ => pending.map(|_| Grant { waiter: Some(0), stale_value: None }),
        };
        self.vm.turn(thread, STEP_FUEL, grant)
    }

    fn find_enabled(&mut self) {
        self.enabled.clear();
        if self.ending.is_some() {
            return;
        }
        let gate = self.vm.machine.linker.gate_layout().class;
        let (machine, enabled) = (&self.vm.machine, &mut self.enabled);
        let (threads, spurious) = (&machine.state.threads, machine.settings.spurious_wakeups);
        for (thread, state) in threads.living() {
            let mut add = |how| enabled.push(Step { thread, how });
            match (machine.status(thread), machine.state.contexts[thread.index()].pending) {
                (Status::Runnable, pending) => {
                    add(Move::Run);
                    match pending {
                        Some(Pending::Notify(monitor)) => {
                            (1..threads.waiters(monitor).count() as u32).map(Move::Waiter).for_each(add)
                        }
                        Some(Pending::Read(cell)) => {
                            (0..self.order.stale_values(thread, cell).len() as u32).map(Move::Stale).for_each(add)
                        }
                        _ => {}
                    }
                }
                (Status::Entering(_) | Status::AwaitingClass { .. }, _) => {}
                _ if state.deadline.is_some() => add(Move::Timeout),
                (Status::Waiting { monitor, .. }, _) if spurious && machine.state.heap.class_of(monitor) != gate => {
                    add(Move::Spurious)
                }
                (Status::Parked { .. }, _) if spurious => add(Move::Spurious),
                _ => {}
            }
        }
        let is_long = |step: &Step| {
            step.how == Move::Timeout && self.patience.is_some_and(|long| threads[step.thread].timeout >= long)
        };
        self.withholds_timeout =
            enabled.iter().any(is_long) && enabled.iter().any(|step| !is_long(step) && step.how != Move::Spurious);
        if self.withholds_timeout {
            enabled.retain(|step| !is_long(step));
        }
    }

    /// A deadlock is known by where its causes stand: the threads of its cycles, and those that nobody will wake.
    fn deadlock(&mut self) -> Option<FindingId> {
        let gate = self.vm.machine.linker.gate_layout();
        let (machine, threads) = (&self.vm.machine, &self.vm.machine.state.threads);
        let is_stuck = self.is_stuck();
        // While others run, an interrupt could still end a join. Nothing ends a wait for a monitor or a class.
        let obstacle = |id| match machine.status(id) {
            Status::Entering(_) | Status::AwaitingClass { .. } => machine.obstacle(gate, id),
            _ if is_stuck => machine.obstacle(gate, id),
            _ => Obstacle::None,
        };
        if !is_stuck && !threads.living().any(|(id, _)| threads.is_stuck(id, obstacle)) {
            return None;
        }
        let forsaken = threads
            .living()
            .map(|(id, _)| id)
            .filter(|&id| matches!(obstacle(id), Obstacle::Anyone | Obstacle::Abandoned));
        let causes = threads.cycles(obstacle).into_iter().flatten().chain(forsaken);
        let places = causes.map(|id| place_key(&machine.linker, self.vm.frames(id))).collect();
        Some(FindingId::new(FindingKind::Deadlock, places))
    }
}
