//! The steps that can be taken in a state.

use crate::engine::{Machine, Pending};
use crate::explore::happens_before::HappensBefore;
use crate::explore::schedule::{Choice, Step};
use crate::threads::{Nanos, Status, ThreadId};

#[derive(Default)]
pub struct Enabled {
    /// In the order of their threads.
    pub steps: Vec<Step>,
    /// Whether a timeout has been kept out of the steps for being long.
    pub withholds_timeout: bool,
    /// A timeout at least this long fires only when nothing else can happen.
    pub(super) patience: Option<Nanos>,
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
        self.withhold_long_timeouts(machine);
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
                let values = happens_before.stale_values(thread, cell).len() as u32;
                self.steps.extend((0..values).map(|place| Step { thread, choice: Choice::Stale(place) }));
            }
            Some(Pending::Choose(count)) => {
                self.steps.extend((1..count).map(|branch| Step { thread, choice: Choice::Branch(branch) }));
            }
            _ => {}
        }
    }

    fn withhold_long_timeouts(&mut self, machine: &Machine) {
        let Some(patience) = self.patience else { return };
        let threads = &machine.state.threads;
        let is_long = |step: &Step| step.choice == Choice::Timeout && threads[step.thread].timeout >= patience;
        let has_other_step = self.steps.iter().any(|step| !is_long(step) && step.choice != Choice::Spurious);
        self.withholds_timeout = has_other_step && self.steps.iter().any(is_long);
        if self.withholds_timeout {
            self.steps.retain(|step| !is_long(step));
        }
    }
}
