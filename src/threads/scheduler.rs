//! The round-robin and the seeded random scheduler.

use super::{Nanos, Policy, Status, ThreadId, Threads};

/// Makes every choice of a plain run, as a function of its seed.
#[derive(Clone)]
pub struct Scheduler {
    random: fastrand::Rng,
}

impl Scheduler {
    pub fn new(seed: u64) -> Self {
        Self { random: fastrand::Rng::with_seed(seed) }
    }

    /// The next thread to run, after the turn of `previous`.
    pub fn next_thread(&mut self, threads: &mut Threads, previous: Option<ThreadId>) -> Option<ThreadId> {
        if let Some(previous) = previous
            && threads[previous].status == Status::Runnable
        {
            threads.ready.push_back(previous);
        }
        match self.choose(threads.policy, threads.ready.len()) {
            0 => threads.ready.pop_front(),
            place => threads.ready.swap_remove_back(place),
        }
    }

    /// One of `count` alternatives, such as the waiter that `notify` takes.
    pub fn choose(&mut self, policy: Policy, count: usize) -> usize {
        if policy == Policy::Random && count > 1 { self.random.u32(..count as u32) as usize } else { 0 }
    }

    /// How soon a wait that is starting wakes spuriously, if it does.
    pub fn spurious_delay(&mut self) -> Option<Nanos> {
        if !self.random.bool() {
            return None;
        }
        Some(Nanos(1 << self.random.u32(..24)))
    }
}
