//! The steps that can be taken in a state.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::stopwatch::Stopwatch;
use crate::engine::linker::Key;
use crate::engine::{Machine, Pending};
use crate::explore::happens_before::HappensBefore;
use crate::explore::schedule::{Choice, Step};
use crate::threads::{Nanos, Status, ThreadId};

/// When a timeout may fire.
#[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
pub enum Patience {
    /// At any moment.
    #[default]
    None,
    /// If it is at least this long, only when nothing else can happen.
    From(Nanos),
    /// If it is at least this long, only when its time has come. The time passes when no thread can go on, or when
    /// those that can [only spin](crate::explore::hang::possible_steps), or [have long been busy](Stopwatch).
    Punctual(Nanos),
}

impl Patience {
    pub fn is_punctual(self) -> bool {
        matches!(self, Self::Punctual(_))
    }
}

#[derive(Default)]
pub struct Enabled {
    /// In the order of their threads.
    pub steps: Vec<Step>,
    /// The timeouts that the patience keeps out of the steps.
    pub withheld: Vec<Step>,
    pub patience: Patience,
    /// The only places at which threads are suspected of spinning, or `None` for all. It saves work elsewhere.
    pub spin_places: Option<Rc<BTreeSet<Key>>>,
}

impl Enabled {
    /// Replaces the steps by those of the machine's present state.
    pub(super) fn update(&mut self, machine: &mut Machine, happens_before: &HappensBefore, stopwatch: &Stopwatch) {
        self.steps.clear();
        let gate = machine.linker.gate_layout().class;
        let allows_spurious = machine.settings.spurious_wakeups;
        for (thread, state) in machine.state.threads.living() {
            let wakes_spuriously = match machine.status(thread) {
                Status::Runnable => {
                    self.add_runnable(machine, happens_before, thread);
                    continue;
                }
                Status::Entering(_) | Status::AwaitingClass { .. } => continue,
                Status::Waiting { monitor, .. } => allows_spurious && machine.state.heap.class_of(monitor) != gate,
                Status::Parked { .. } => allows_spurious,
                _ => false,
            };
            if state.deadline.is_some() {
                self.steps.push(Step { thread, choice: Choice::Timeout });
            } else if wakes_spuriously {
                self.steps.push(Step { thread, choice: Choice::Spurious });
            }
        }
        self.withhold_timeouts(machine, stopwatch);
    }

    /// Adds the thread's next operation, once for each result that it may have.
    fn add_runnable(&mut self, machine: &Machine, happens_before: &HappensBefore, thread: ThreadId) {
        self.steps.push(Step { thread, choice: Choice::Run });
        match machine.state.contexts[thread.index()].pending {
            Some(Pending::Notify(monitor)) => {
                // `Run` takes the waiter at place 0.
                let waiters = machine.state.threads.waiters(monitor).count() as u32;
                self.steps.extend((1..waiters).map(|place| Step { thread, choice: Choice::Waiter(place) }));
            }
            Some(Pending::Read(cell)) => {
                let mode = machine.state.contexts[thread.index()].next_mode;
                let values = happens_before.stale_values(thread, cell, mode).len() as u32;
                self.steps.extend((0..values).map(|place| Step { thread, choice: Choice::Stale(place) }));
            }
            Some(Pending::Choose(count)) => {
                self.steps.extend((1..count).map(|branch| Step { thread, choice: Choice::Branch(branch) }));
            }
            _ => {}
        }
    }

    /// Whether the step is a timeout that the patience does not cover, and that fires although a thread could go on,
    /// or another is due sooner.
    pub fn is_early_timeout(&self, machine: &Machine, step: Step) -> bool {
        if step.choice != Choice::Timeout {
            return false;
        }
        let length = machine.state.threads[step.thread].timeout;
        let is_punctual = matches!(self.patience, Patience::Punctual(shortest) if length >= shortest);
        !is_punctual && self.has_step_before(machine, step)
    }

    /// Whether a thread can go on, or another timeout is due sooner than this one.
    fn has_step_before(&self, machine: &Machine, timeout: Step) -> bool {
        let deadline = |step: Step| machine.state.threads[step.thread].deadline;
        self.steps.iter().any(|&other| match other.choice {
            Choice::Timeout => deadline(other) < deadline(timeout),
            choice => choice != Choice::Spurious,
        })
    }

    /// Those of the withheld timeouts that are due first.
    pub fn next_withheld(&self, machine: &Machine) -> Vec<Step> {
        let deadline = |step: &Step| machine.state.threads[step.thread].deadline;
        let first = self.withheld.iter().map(deadline).min();
        self.withheld.iter().copied().filter(|step| Some(deadline(step)) == first).collect()
    }

    fn withhold_timeouts(&mut self, machine: &Machine, stopwatch: &Stopwatch) {
        let threads = &machine.state.threads;
        let is_long =
            |step: &Step, shortest| step.choice == Choice::Timeout && threads[step.thread].timeout >= shortest;
        let mut withheld = std::mem::take(&mut self.withheld);
        withheld.clear();
        match self.patience {
            Patience::None => {}
            Patience::From(shortest) => {
                if self.steps.iter().any(|step| !is_long(step, shortest) && step.choice != Choice::Spurious) {
                    withheld.extend(self.steps.iter().filter(|step| is_long(step, shortest)));
                }
            }
            Patience::Punctual(shortest) => {
                // Shorter timeouts, if there can be any, may have fired early and put the clock forward.
                let is_clock_right = shortest == Nanos(0);
                let is_due = |&Step { thread, .. }: &Step| {
                    let has_run_out = is_clock_right && threads[thread].deadline <= Some(threads.now);
                    has_run_out || stopwatch.is_overdue(thread, &threads[thread])
                };
                let long = self.steps.iter().filter(|step| is_long(step, shortest));
                withheld.extend(long.filter(|step| !is_due(step) && self.has_step_before(machine, **step)));
            }
        }
        self.steps.retain(|step| !withheld.contains(step));
        self.withheld = withheld;
    }
}
