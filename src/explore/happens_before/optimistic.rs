//! The optimistic reads of a `StampedLock`.
//!
//! Such a read races with the lock's writers on purpose, and `validate` then says whether to trust it. So that race
//! is *benign* if the reader validates: it is no finding, though the read still becomes a step of its own. Until then
//! the race is only a suspicion, which comes true if the reader ends, or begins another optimistic read, first.
//! A write that does not hold the write lock races as usual.

use super::HappensBefore;
use super::accesses::{Excuse, Race};
use crate::engine::action::ObjectId;
use crate::threads::ThreadId;

impl HappensBefore {
    /// Marks the races of optimistic reads as benign, and keeps those that have yet to be validated.
    pub(super) fn excuse_optimistic_reads(&mut self, races: &mut [Race]) {
        for race in races {
            let (read, write) =
                if race.later.is_write { (&race.earlier, &race.later) } else { (&race.later, &race.earlier) };
            let Excuse::Optimistic { lock, is_validated } = read.excuse else { continue };
            if !write.locks.iter().any(|held| held.object == lock) {
                continue;
            }
            let unvalidated = &mut self.threads[read.epoch.thread.index()].unvalidated_races;
            let is_known = unvalidated.iter().any(|other| other.places() == race.places());
            if !is_validated && !is_known {
                unvalidated.push(race.clone());
            }
            race.is_benign = true;
        }
    }

    pub(super) fn validate(&mut self, thread: ThreadId, lock: ObjectId) {
        let state = &mut self.threads[thread.index()];
        if state.optimistic_lock == Some(lock) {
            state.unvalidated_races.clear();
            self.settle_reads(thread, lock, Excuse::Optimistic { lock, is_validated: true });
        }
    }

    /// The thread's reads are from now on optimistic ones under `next`, or ordinary. Those not validated never will be.
    pub(super) fn end_optimistic_read(&mut self, thread: ThreadId, next: Option<ObjectId>, races: &mut Vec<Race>) {
        let state = &mut self.threads[thread.index()];
        races.append(&mut state.unvalidated_races);
        if let Some(lock) = std::mem::replace(&mut state.optimistic_lock, next) {
            self.settle_reads(thread, lock, Excuse::None);
        }
    }

    fn settle_reads(&mut self, thread: ThreadId, lock: ObjectId, excuse: Excuse) {
        for access in self.histories.values_mut().flat_map(|history| &mut history.accesses) {
            if access.epoch.thread == thread && access.excuse == (Excuse::Optimistic { lock, is_validated: false }) {
                access.excuse = excuse;
            }
        }
    }
}
