//! The one execution of a test that has one thread. It needs no saved states and no turns between strategies.

use super::worker::Worker;
use crate::explore::hang;

/// A look for a hang takes at most one state for so many steps of the execution so far.
const STEPS_PER_HANG_STATE: usize = 16;

/// Goes on for as long as there is one thread and no choice. Returns whether that has left nothing to search.
pub fn run(worker: &mut Worker) -> bool {
    // Only a race asks where an action was, and a finding is executed again to be explained.
    worker.session.vm.machine.observer.skips_stacks = true;
    let is_all = follow(worker);
    worker.session.vm.machine.observer.skips_stacks = false;
    is_all
}

fn follow(worker: &mut Worker) -> bool {
    worker.rewind();
    while !worker.search.is_stopped() && !worker.session.enabled.steps.is_empty() {
        let is_alone = worker.session.vm.machine.state.threads.iter().len() == 1;
        match worker.session.enabled.steps[..] {
            [step] if is_alone => worker.take(step),
            _ => return false,
        }
        let steps = worker.session.path.len();
        if steps.is_power_of_two() && steps >= STEPS_PER_HANG_STATE {
            worker.look_for_hang(hang::SPIN_STATES.min(steps / STEPS_PER_HANG_STATE));
        }
    }
    worker.end_execution();
    true
}
