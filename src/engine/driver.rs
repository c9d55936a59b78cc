//! Gives threads their turns, collects garbage between instructions, and notices when the run is over.

use std::convert::Infallible;
use std::time::{Duration, Instant};

use super::action::Action;
use super::spinning::SpinDetector;
use super::{Clock, Ending, Engine, Frame, Grant, Machine, Names, Pause, Signal, State};
use crate::diagnostic::printable;
use crate::heap::{self, ClassId, Heap, Ref, Roots, Shapes, Storage};
use crate::program::{Type, names};
use crate::threads::{Kind, Status, ThreadId, Wake};

/// The fuel of one turn.
const TIME_SLICE: i64 = 10_000;
/// Among more threads than this, the memory of a resting one matters more than the time that it takes to wake.
const CROWD: usize = 10_000;
/// Under the real clock, the longest sleep between two looks for a signal.
const LONGEST_NAP: Duration = Duration::from_millis(20);

pub struct Vm<'p, E: Engine<'p>> {
    pub machine: Machine<'p>,
    pub engine: E,
    /// By thread; `None` before its first turn and after its last.
    pub stacks: Vec<Option<E::Stack>>,
    switches: u64,
    collecting: Duration,
    reported_deadlock: bool,
    answered_signal: bool,
    spinning: SpinDetector,
}

/// A moment of a run, to come back to.
#[derive(Clone)]
pub struct Snapshot<Stack> {
    state: State,
    stacks: Vec<Option<Stack>>,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Statistics {
    pub heap: heap::Statistics,
    pub steps: u64,
    pub thread_switches: u64,
    pub collecting: Duration,
    pub compilation: Compilation,
}

/// What the native tier has done.
#[derive(Clone, Copy, Debug, Default)]
pub struct Compilation {
    pub functions: usize,
    pub bytes: usize,
    /// The time that it took from the running program, and Cranelift's own.
    pub preparing: Duration,
    pub compiling: Duration,
}

impl<'p, E: Engine<'p>> Vm<'p, E> {
    /// A VM whose main thread is about to start.
    pub fn new(mut machine: Machine<'p>, engine: E) -> Self {
        let class = machine.linker.library_class(Type::class(names::thread()));
        let main = new_thread_object(&mut machine, class, "main");
        machine.spawn(main, Kind::User, machine.settings.seed).expect("the first thread is within the limit");
        Self {
            machine,
            engine,
            stacks: Vec::new(),
            switches: 0,
            collecting: Duration::ZERO,
            reported_deadlock: false,
            answered_signal: false,
            spinning: SpinDetector::default(),
        }
    }

    /// Runs to the end under the machine's own scheduler. `after_turn` can take the log of actions.
    pub fn run(&mut self, after_turn: impl FnMut(&mut Machine<'p>)) -> Ending {
        let Err(ending) = self.schedule(after_turn);
        self.machine.console.flush().err().unwrap_or(ending)
    }

    fn schedule(&mut self, mut after_turn: impl FnMut(&mut Machine<'p>)) -> Result<Infallible, Ending> {
        let mut preempted = None;
        loop {
            self.answer_signal()?;
            let machine = &mut self.machine;
            let Some(thread) = machine.scheduler.next_thread(&mut machine.state.threads, preempted.take()) else {
                self.await_alarm()?;
                continue;
            };
            let steps_left = machine.settings.max_steps.map_or(u64::MAX, |limit| limit.saturating_sub(machine.steps));
            if steps_left == 0 {
                return Err(Ending::OutOfSteps);
            }
            let fuel = steps_left.min(TIME_SLICE as u64) as i64;
            let result = self.turn(thread, fuel, Some(Grant::default()));
            after_turn(&mut self.machine);
            // Asked before the clock moves: a thread that the clock wakes is queued by that.
            if self.machine.thread().status == Status::Runnable {
                preempted = Some(thread);
            } else if self.machine.state.threads.alive() > CROWD
                && let Some(stack) = &mut self.stacks[thread.index()]
            {
                self.engine.trim(stack);
            }
            self.machine.settle_clock();
            result?;
            self.warn_of_deadlock(thread)?;
            if preempted.is_some() && self.only_time_can_help() {
                self.await_alarm()?;
            }
        }
    }

    fn only_time_can_help(&mut self) -> bool {
        self.machine.settings.clock == Clock::Virtual
            && self.spinning.all_spin(&self.machine, &self.engine, &self.stacks)
    }

    /// Does once what `java` does on a signal: starts a thread that runs the shutdown hooks and then exits.
    fn answer_signal(&mut self) -> Result<(), Ending> {
        let Some(signal) = (self.machine.console.signal)() else { return Ok(()) };
        if self.answered_signal {
            return Ok(());
        }
        self.answered_signal = true;
        self.machine.console.flush()?;
        if signal == Signal::Interrupt {
            let mut text = String::from("\ninterrupted; the threads stood here:\n");
            for line in self.thread_dump().to_string().lines() {
                text += &printable(line);
                text.push('\n');
            }
            self.machine.console.write_error(text.as_bytes())?;
        }

        let status = signal.exit_status();
        // A replay's threads are those of its schedule, so it cannot take in another.
        if self.machine.is_controlled() {
            return Err(Ending::Exited(status));
        }
        let (class, status_field) = self.machine.linker.terminator_layout();
        let terminator = new_thread_object(&mut self.machine, class, "signal");
        self.machine.state.heap.store(terminator, status_field, Storage::Word, status as u64);
        match self.machine.spawn(terminator, Kind::User, self.machine.settings.seed) {
            Ok(_) => Ok(()),
            Err(_) => Err(Ending::Exited(status)),
        }
    }

    /// Runs one thread until it has to give way. The error is how the whole run ended.
    pub fn turn(&mut self, thread: ThreadId, fuel: i64, grant: Option<Grant>) -> Result<(), Ending> {
        if self.machine.is_controlled() {
            self.answer_signal()?;
        }
        self.switches += u64::from(thread != self.machine.current);
        self.machine.current = thread;
        self.machine.state.threads.note_activity(thread);
        self.machine.refuel(fuel);
        self.machine.observer.grant = grant;
        self.machine.observer.gates = std::mem::take(&mut self.machine.context().gates_at_choice);
        self.machine.observer.gates_held = self.machine.observer.gates;
        self.machine.observer.has_only_entered = false;
        self.machine.out_of_memory = false;
        self.machine.context().pending = None;
        if self.machine.state.heap.is_overdrawn() {
            self.collect(0, false);
        }
        loop {
            match self.resume().unwrap_or_else(|pause| pause) {
                Pause::Switch => return Ok(()),
                Pause::Collect { words, .. } if self.machine.state.heap.only_garbage_is_in_the_way(words) => {
                    return Err(Ending::HeapFull);
                }
                Pause::Collect { words, thorough } => {
                    let has_room = self.collect(words, thorough);
                    self.machine.out_of_memory = !has_room && words > 0;
                }
                Pause::Halt(ending) => return Err(*ending),
                Pause::ThreadEnded => break,
            }
        }
        self.stacks[thread.index()] = None;
        self.machine.begin_observing();
        self.machine.end_thread();
        self.machine.end_observing(Vec::new);
        let State { threads, main_failed, .. } = &self.machine.state;
        if threads.all_done() { Err(Ending::Finished { main_failed: *main_failed }) } else { Ok(()) }
    }

    /// Ends a thread's rest for a reason that no other thread gave: its timeout, or none at all.
    pub fn wake_from_outside(&mut self, thread: ThreadId, reason: Wake) {
        let frames = self.frames(thread);
        let machine = &mut self.machine;
        machine.current = thread;
        if let Some(deadline) = machine.thread().deadline.filter(|_| reason == Wake::TimedOut) {
            machine.state.threads.advance_clock(&mut machine.state.heap, deadline);
        }
        machine.begin_observing();
        if reason == Wake::TimedOut {
            machine.record(|machine| Action::Clock { moves: machine.state.clock_was_read });
        }
        if reason == Wake::Spurious {
            // Whether the threads were deadlocked just before it depends on what every one of them had done.
            machine.record(|_| Action::Survey);
        }
        machine.wake(thread, reason);
        machine.end_observing(|| frames);
    }

    pub fn frames(&self, thread: ThreadId) -> Vec<Frame> {
        self.stacks
            .get(thread.index())
            .and_then(Option::as_ref)
            .map_or_else(Vec::new, |stack| self.engine.frames(stack))
    }

    pub fn save(&self) -> Snapshot<E::Stack> {
        Snapshot { state: self.machine.state.clone(), stacks: self.stacks.clone() }
    }

    pub fn restore(&mut self, snapshot: Snapshot<E::Stack>) {
        self.machine.state = snapshot.state;
        self.stacks = snapshot.stacks;
    }

    /// Gives a collector that moves no object all roots, and these further ones. To be called between turns.
    pub fn with_roots<T>(&mut self, further: &[Ref], collector: impl FnOnce(&mut Heap, &Shapes, &mut Roots) -> T) -> T {
        let engine = &self.engine;
        let stacks = &mut self.stacks;
        let mut roots = |threads: &[ThreadId], visit: &mut dyn FnMut(&mut Ref)| {
            visit_stacks(engine, stacks, threads, visit);
            for mut root in further.iter().copied() {
                visit(&mut root);
            }
        };
        self.machine.with_roots(&mut roots, collector)
    }

    pub fn statistics(&self) -> Statistics {
        Statistics {
            heap: self.machine.state.heap.statistics(),
            steps: self.machine.steps,
            thread_switches: self.switches,
            collecting: self.collecting,
            compilation: self.engine.compilation(),
        }
    }

    fn resume(&mut self) -> Result<Pause, Pause> {
        let thread = self.machine.current;
        let machine = &mut self.machine;
        if self.stacks.len() <= thread.index() {
            self.stacks.resize(thread.index() + 1, None);
        }
        let stack = match &mut self.stacks[thread.index()] {
            Some(stack) => stack,
            unborn => {
                let name = if thread == ThreadId::MAIN { "runMain" } else { "runThread" };
                let method = machine.linker.system_method("Launcher", name);
                let object = machine.thread().object;
                unborn.insert(self.engine.begin(machine, method, object)?)
            }
        };
        Ok(self.engine.resume(machine, stack))
    }

    fn collect(&mut self, words: usize, thorough: bool) -> bool {
        let engine = &self.engine;
        let stacks = &mut self.stacks;
        let mut roots = |threads: &[ThreadId], visit: &mut dyn FnMut(&mut Ref)| {
            visit_stacks(engine, stacks, threads, visit);
        };
        let start = Instant::now();
        let has_room = self.machine.collect(&mut roots, words, thorough);
        self.collecting += start.elapsed();
        has_room
    }

    /// Lets time pass while no thread can run, or none to any effect.
    fn await_alarm(&mut self) -> Result<(), Ending> {
        let Some(alarm) = self.machine.state.threads.next_alarm() else {
            return Err(Ending::Deadlock(self.deadlock_report(&mut Names::default())));
        };
        if self.machine.settings.clock == Clock::Real {
            self.machine.console.flush()?;
            let wait = Duration::from_nanos(alarm.0.saturating_sub(self.machine.settle_clock().0));
            std::thread::sleep(wait.min(LONGEST_NAP));
            if wait > LONGEST_NAP {
                return Ok(());
            }
        }
        self.machine.state.threads.advance_clock(&mut self.machine.state.heap, alarm);
        Ok(())
    }

    /// Says so, once, if the turn just ended has left some threads deadlocked while others go on.
    fn warn_of_deadlock(&mut self, thread: ThreadId) -> Result<(), Ending> {
        if self.reported_deadlock || self.machine.thread().status == Status::Runnable {
            return Ok(());
        }
        let gate = self.machine.linker.gate_layout();
        let machine = &self.machine;
        let threads = &self.machine.state.threads;
        let obstacle = |id| machine.lasting_obstacle(gate, id);
        let stuck = match threads[thread].status {
            // A thread that ends can leave a lock held. Looking at all threads each time would be quadratic.
            Status::Ended => {
                threads.iter().len() <= 64 && threads.living().any(|(id, _)| threads.is_stuck(id, obstacle))
            }
            _ => threads.is_stuck(thread, obstacle),
        };
        if !stuck {
            return Ok(());
        }
        let others_run = threads.deadlocked(|id| machine.obstacle(gate, id)).len() < threads.alive();
        if others_run {
            self.reported_deadlock = true;
            let report = self.deadlock_report(&mut Names::default());
            self.machine.console.write_error(format!("warning: {}\n", report.summary()).as_bytes())?;
        }
        Ok(())
    }
}

fn visit_stacks<'p, E: Engine<'p>>(
    engine: &E,
    stacks: &mut [Option<E::Stack>],
    threads: &[ThreadId],
    visit: &mut dyn FnMut(&mut Ref),
) {
    for thread in threads {
        if let Some(Some(stack)) = stacks.get_mut(thread.index()) {
            engine.visit_roots(stack, visit);
        }
    }
}

/// The object of a thread that the VM starts itself, and for which no constructor runs.
fn new_thread_object(machine: &mut Machine, class: ClassId, name: &str) -> Ref {
    let thread = machine.overdraw_instance(class);
    let name: Vec<u16> = name.encode_utf16().collect();
    let name = machine.overdraw_string(&name);
    let name_field = machine.linker.thread_name_offset();
    machine.state.heap.store_reference(thread, name_field, name);
    thread
}
