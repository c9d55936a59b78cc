//! The steps that can be taken in a state.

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
    /// Only when no thread can go on, and no other is due sooner.
    Punctual,
}

#[derive(Default)]
pub struct Enabled {
    /// In the order of their threads.
    pub steps: Vec<Step>,
    /// The length of the shortest timeout that has been kept out of the steps, if any has.
    pub shortest_withheld: Option<Nanos>,
    pub patience: Patience,
}

impl Enabled {
    /// Replaces the steps by those of the machine's present state.
    pub(super) fn update(&mut self, machine: &mut Machine, happens_before: &HappensBefore) {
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
        self.withhold_timeouts(machine);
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

    /// Whether the step is a timeout that fires although a thread could go on, or another is due sooner.
    pub fn is_early_timeout(&self, machine: &Machine, step: Step) -> bool {
        let deadline = |step: Step| machine.state.threads[step.thread].deadline;
        let comes_first = |&other: &Step| match other.choice {
            Choice::Timeout => deadline(other) < deadline(step),
            choice => choice != Choice::Spurious,
        };
        step.choice == Choice::Timeout && self.steps.iter().any(comes_first)
    }

    fn withhold_timeouts(&mut self, machine: &Machine) {
        let length = |step: &Step| machine.state.threads[step.thread].timeout;
        let withheld: Vec<Step> = match self.patience {
            Patience::None => Vec::new(),
            Patience::From(patience) => {
                let is_long = |step: &Step| step.choice == Choice::Timeout && length(step) >= patience;
                let has_other_step = self.steps.iter().any(|step| !is_long(step) && step.choice != Choice::Spurious);
                self.steps.iter().copied().filter(|step| has_other_step && is_long(step)).collect()
            }
            Patience::Punctual => {
                self.steps.iter().copied().filter(|&step| self.is_early_timeout(machine, step)).collect()
            }
        };
        self.shortest_withheld = withheld.iter().map(length).min();
        self.steps.retain(|step| !withheld.contains(step));
    }
}
