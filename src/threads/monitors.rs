//! Re-entrant monitors and their wait sets. Only a monitor that has queues is known outside its lock word.

use std::collections::VecDeque;

use super::{LockWord, Nanos, Policy, Status, ThreadId, Threads};
use crate::heap::{Heap, Ref};

#[derive(Clone, Default)]
pub(super) struct Queues {
    entrants: VecDeque<ThreadId>,
    waiters: VecDeque<ThreadId>,
    /// The holds that do not fit the lock word.
    spilled: u64,
}

#[derive(Debug, PartialEq, Eq)]
pub struct NotOwner;

impl Threads {
    pub fn owner(heap: &Heap, monitor: Ref) -> Option<ThreadId> {
        LockWord(heap.lock_word(monitor)).owner()
    }

    pub fn holds(&self, heap: &Heap, monitor: Ref) -> u64 {
        let word = LockWord(heap.lock_word(monitor));
        let spilled = if word.0 & LockWord::SPILLED == 0 { 0 } else { self.contended[&monitor].spilled };
        u64::from(word.holds()) + spilled
    }

    /// The wait set, longest waiter first.
    pub fn waiters(&self, monitor: Ref) -> impl Iterator<Item = ThreadId> {
        self.contended.get(&monitor).into_iter().flat_map(|queues| queues.waiters.iter().copied())
    }

    /// Takes the monitor `holds` more times, or blocks the thread and returns false.
    pub fn enter(&mut self, heap: &mut Heap, id: ThreadId, monitor: Ref, holds: u64) -> bool {
        if Self::owner(heap, monitor).is_some_and(|owner| owner != id) {
            self[id].status = Status::Entering(monitor);
            let lost_race = self[id].lost_race;
            self.update_queues(heap, monitor, |queues| match lost_race {
                true => queues.entrants.push_front(id),
                false => queues.entrants.push_back(id),
            });
            return false;
        }
        self[id].lost_race = false;
        self.set_holds(heap, monitor, id, self.holds(heap, monitor) + holds);
        true
    }

    /// Gives up one hold. Returns whether the thread should also end its turn, so that a rival does not starve.
    pub fn exit(&mut self, heap: &mut Heap, id: ThreadId, monitor: Ref) -> Result<bool, NotOwner> {
        if Self::owner(heap, monitor) != Some(id) {
            return Err(NotOwner);
        }
        let holds = self.holds(heap, monitor) - 1;
        self.set_holds(heap, monitor, id, holds);
        if holds > 0 {
            return Ok(false);
        }
        Ok(self.admit_entrants(heap, monitor))
    }

    /// Gives up all holds on a monitor that the thread owns, and joins its wait set.
    pub fn wait(&mut self, heap: &mut Heap, id: ThreadId, monitor: Ref, interruptible: bool, timeout: Option<Nanos>) {
        self[id].suspended_holds = self.holds(heap, monitor);
        self.update_queues(heap, monitor, |queues| queues.waiters.push_back(id));
        self.set_holds(heap, monitor, id, 0);
        self.admit_entrants(heap, monitor);
        self.block(id, Status::Waiting { monitor, interruptible }, timeout);
    }

    /// A waiter cannot go on while the monitor is held, so it moves straight to the entry queue.
    pub(super) fn leave_wait_set(&mut self, heap: &mut Heap, id: ThreadId, monitor: Ref) {
        let queue_up = Self::owner(heap, monitor).is_some() && self.policy != Policy::Controlled;
        self.update_queues(heap, monitor, |queues| {
            if let Some(place) = queues.waiters.iter().position(|&waiter| waiter == id) {
                queues.waiters.remove(place);
            }
            if queue_up {
                queues.entrants.push_back(id);
            }
        });
        if queue_up {
            self[id].status = Status::Entering(monitor);
        } else {
            self.make_ready(id);
        }
    }

    /// Wakes who wants a monitor that has just been freed. Returns whether one of them has been overtaken before.
    fn admit_entrants(&mut self, heap: &mut Heap, monitor: Ref) -> bool {
        while heap.lock_word(monitor) & LockWord::ENTRANTS != 0 {
            let Some(entrant) = self.update_queues(heap, monitor, |queues| queues.entrants.pop_front()) else { break };
            self.make_ready(entrant);
            if self.policy == Policy::RoundRobin {
                let overtaken = std::mem::replace(&mut self[entrant].lost_race, true);
                if overtaken {
                    self.ready.rotate_right(1);
                }
                return overtaken;
            }
        }
        false
    }

    fn set_holds(&mut self, heap: &mut Heap, monitor: Ref, id: ThreadId, holds: u64) {
        let in_word = holds.min(LockWord::HOLDS.into());
        let flags = heap.lock_word(monitor) & (LockWord::ENTRANTS | LockWord::WAITERS | LockWord::SPILLED);
        let owner = if holds == 0 { 0 } else { LockWord::owned_by(id).0 };
        heap.set_lock_word(monitor, owner | flags | in_word as u32);
        if holds > in_word || flags & LockWord::SPILLED != 0 {
            self.update_queues(heap, monitor, |queues| queues.spilled = holds - in_word);
        }
    }

    /// Changes a monitor's queues, and keeps the flags of its lock word true.
    fn update_queues<T>(&mut self, heap: &mut Heap, monitor: Ref, change: impl FnOnce(&mut Queues) -> T) -> T {
        let queues = self.contended.entry(monitor).or_default();
        let result = change(queues);
        let flag = |flag, set: bool| if set { flag } else { 0 };
        let flags = flag(LockWord::ENTRANTS, !queues.entrants.is_empty())
            | flag(LockWord::WAITERS, !queues.waiters.is_empty())
            | flag(LockWord::SPILLED, queues.spilled > 0);
        let rest = heap.lock_word(monitor) & !(LockWord::ENTRANTS | LockWord::WAITERS | LockWord::SPILLED);
        heap.set_lock_word(monitor, rest | flags);
        if flags == 0 {
            self.contended.remove(&monitor);
        }
        result
    }
}
