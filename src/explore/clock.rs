//! Vector clocks, which represent a partial order on the actions of threads.
//!
//! Each thread counts its own time. Its clock also holds the latest time of every other thread that it has heard of,
//! directly or through others. An action is ordered before the present if the clock *knows* the action's epoch: a
//! thread with the clock `[2, 5]` comes after what thread 0 did at time 2, and not after what it did at time 3.

use smallvec::SmallVec;

use crate::threads::ThreadId;

/// A moment in one thread's life. Time starts at 1, so 0 lies before everything.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug, Default)]
pub struct Epoch {
    pub thread: ThreadId,
    pub time: u32,
}

/// For each thread, the latest of its moments that is known to lie in the past.
#[derive(PartialEq, Eq, Debug, Default)]
pub struct VectorClock(SmallVec<[u32; 6]>);

impl Clone for VectorClock {
    // The derived one would copy the times one by one.
    fn clone(&self) -> Self {
        Self(SmallVec::from_slice(&self.0))
    }
}

impl VectorClock {
    fn time(&self, thread: ThreadId) -> u32 {
        self.0.get(thread.index()).copied().unwrap_or(0)
    }

    /// The present moment of the thread whose clock this is.
    pub fn now(&self, owner: ThreadId) -> Epoch {
        Epoch { thread: owner, time: self.time(owner) }
    }

    /// Begins a new epoch of the thread whose clock this is. No other clock knows it yet.
    pub fn tick(&mut self, owner: ThreadId) {
        self.learn(Epoch { thread: owner, time: self.time(owner).saturating_add(1) });
    }

    pub fn knows(&self, epoch: Epoch) -> bool {
        self.time(epoch.thread) >= epoch.time
    }

    /// Whether it knows all that `other` does.
    pub fn covers(&self, other: &Self) -> bool {
        other.epochs().all(|epoch| self.knows(epoch))
    }

    pub fn learn(&mut self, Epoch { thread, time }: Epoch) {
        if self.0.len() <= thread.index() {
            self.0.resize(thread.index() + 1, 0);
        }
        self.0[thread.index()] = self.0[thread.index()].max(time);
    }

    /// Learns all that `other` knows.
    pub fn join(&mut self, other: &Self) {
        if self.0.len() < other.0.len() {
            self.0.resize(other.0.len(), 0);
        }
        for (own, &time) in self.0.iter_mut().zip(&other.0) {
            *own = (*own).max(time);
        }
    }

    /// Keeps only what `other` knows too.
    pub fn meet(&mut self, other: &Self) {
        self.0.truncate(other.0.len());
        for (own, &time) in self.0.iter_mut().zip(&other.0) {
            *own = (*own).min(time);
        }
    }

    pub fn epochs(&self) -> impl Iterator<Item = Epoch> {
        (0..).zip(&self.0).map(|(thread, &time)| Epoch { thread: ThreadId(thread), time })
    }
}
