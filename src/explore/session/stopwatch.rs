//! How long the threads of an execution have been busy.
//!
//! In a search, work takes no time, or no state would ever recur. But if timeouts wait until no thread can go on, a
//! thread that counts until it is told to stop would keep the one that tells it asleep for ever. So work is timed
//! here, apart from the clock and from the states, and only to let a timeout fire that is long overdue.

use smallvec::SmallVec;

use crate::engine::NANOS_PER_STEP;
use crate::threads::{Nanos, Status, Thread, ThreadId};

/// What a visible operation takes, beside the calls and rounds of loops that follow it.
const OPERATION: u64 = 100;
/// No wait is overdue before the others have worked for this long.
const SHORTEST_WAIT: u64 = 5_000_000;
/// A timeout is there in case something goes wrong, but a sleep has to end. So it ends this many times sooner.
const SLEEP_DIVISOR: u64 = 10;

#[derive(Clone, Default)]
pub struct Stopwatch {
    busy: Nanos,
    /// By thread, the reading after its last step.
    last_steps: SmallVec<[Nanos; 4]>,
}

impl Stopwatch {
    pub(super) fn count_step(&mut self, thread: ThreadId, fuel: u64) {
        self.busy.0 += OPERATION + fuel * NANOS_PER_STEP;
        if self.last_steps.len() <= thread.index() {
            self.last_steps.resize(thread.index() + 1, Nanos(0));
        }
        self.last_steps[thread.index()] = self.busy;
    }

    /// Whether the others have worked for longer than this thread meant to wait.
    pub(super) fn is_overdue(&self, id: ThreadId, thread: &Thread) -> bool {
        let Some(&began) = self.last_steps.get(id.index()) else { return false };
        let length =
            if thread.status == Status::Sleeping { thread.timeout.0 / SLEEP_DIVISOR } else { thread.timeout.0 };
        self.busy.minus(began).0 >= length.max(SHORTEST_WAIT)
    }
}
