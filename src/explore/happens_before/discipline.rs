//! Accesses that are race-free for a simple reason, and so need not be remembered.
//!
//! Who knows of which access depends on the order in which threads took their turns, and telling states apart by that
//! multiplies them. So a search begins by trusting that a cell's conflicting accesses are all ordered by starts and
//! joins, or by a common lock. What it takes to check this hardly depends on the schedule. A race would be a lapse from
//! that discipline too; after one, the accesses of that kind are remembered in full.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::Channel;
use crate::engine::action::{Cell, ObjectId};
use crate::engine::linker::Key;
use crate::explore::clock::{Epoch, VectorClock};
use crate::explore::fingerprint::UnorderedHash;
use crate::threads::ThreadId;

/// The reads, or the writes, of one variable.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Usage {
    pub variable: Key,
    pub is_write: bool,
}

/// A channel is a lock for as long as nobody acquires it before the last thread that did has released it.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Lock {
    object: ObjectId,
    is_monitor: bool,
}

impl Lock {
    fn of(channel: Channel) -> Option<Self> {
        match channel {
            Channel::Monitor(object) => Some(Self { object, is_monitor: true }),
            Channel::Library(object) => Some(Self { object, is_monitor: false }),
            _ => None,
        }
    }
}

/// What the trusted reads, or writes, of a cell have in common.
#[derive(Clone, Default)]
struct Trusted {
    /// The last one, if starts and joins order the others before it.
    last: Option<Epoch>,
    locks: SmallVec<[Lock; 2]>,
    /// The writes of a final field, which any read follows.
    is_frozen: bool,
}

#[derive(Clone)]
pub(super) struct Discipline {
    distrusted: Rc<FxHashSet<Usage>>,
    /// For each thread, a clock that only starts and joins move.
    lineage: Vec<VectorClock>,
    ended: Vec<(ObjectId, ThreadId)>,
    /// Whether one thread has joined all the others.
    is_alone: bool,
    /// `None` for a channel that has turned out to be no lock.
    holders: Vec<(Lock, Option<ThreadId>)>,
    /// The reads and the writes.
    cells: FxHashMap<Cell, [Option<Trusted>; 2]>,
    unfrozen: Vec<Cell>,
}

impl Discipline {
    pub fn new(distrusted: Rc<FxHashSet<Usage>>) -> Self {
        let (ended, holders, cells, unfrozen) = Default::default();
        let lineage = vec![VectorClock::default()];
        let mut discipline = Self { distrusted, lineage, ended, is_alone: true, holders, cells, unfrozen };
        discipline.tick(ThreadId::MAIN);
        discipline
    }

    /// Checks an access against the trusted ones, and returns whether it is trusted itself.
    pub fn access(
        &mut self,
        thread: ThreadId,
        cell: Cell,
        usage: Usage,
        is_final: bool,
        lapses: &mut Vec<Usage>,
    ) -> bool {
        if self.is_alone {
            return true;
        }
        let (now, clock) = (self.now(thread), &self.lineage[thread.index()]);
        let holds = |lock: &Lock| self.holders.contains(&(*lock, Some(thread)));
        let follows = |earlier: &Trusted| earlier.last.is_some_and(|last| clock.knows(last));
        let kinds = self.cells.entry(cell).or_default();
        for (earlier, is_write) in kinds.iter().zip([false, true]).filter(|&(_, is_write)| is_write || usage.is_write) {
            let is_ordered = |earlier: &Trusted| {
                follows(earlier) || earlier.locks.iter().any(holds) || earlier.is_frozen && !usage.is_write
            };
            lapses.extend((!earlier.as_ref().is_none_or(is_ordered)).then_some(Usage { is_write, ..usage }));
        }
        if self.distrusted.contains(&usage) {
            return false;
        }
        match &mut kinds[usize::from(usage.is_write)] {
            Some(earlier) if !follows(earlier) => {
                earlier.locks.retain(|lock| holds(lock));
                (earlier.last, earlier.is_frozen) = (None, false);
            }
            kind => {
                let locks = self.holders.iter().filter(|entry| entry.1 == Some(thread)).map(|entry| entry.0).collect();
                *kind = Some(Trusted { last: Some(now), locks, is_frozen: false });
            }
        }
        self.unfrozen.extend((is_final && usage.is_write && cell.object() != ObjectId::NULL).then_some(cell));
        true
    }

    /// A constructor has ended.
    pub fn freeze(&mut self, thread: ThreadId, object: ObjectId, has_escaped: bool) {
        for cell in self.unfrozen.extract_if(.., |cell| cell.object() == object) {
            if let Some([_, Some(writes)]) = self.cells.get_mut(&cell) {
                writes.is_frozen = !has_escaped && writes.last.is_some_and(|last| last.thread == thread);
            }
        }
    }

    pub fn acquire(&mut self, thread: ThreadId, channel: Channel) {
        let Some(lock) = Lock::of(channel) else { return };
        match self.holders.iter_mut().find(|entry| entry.0 == lock) {
            Some((_, holder)) => *holder = holder.filter(|&holder| holder == thread),
            None => self.holders.push((lock, Some(thread))),
        }
    }

    pub fn release(&mut self, thread: ThreadId, channel: Channel) {
        self.holders.retain(|&(lock, holder)| (Some(lock), holder) != (Lock::of(channel), Some(thread)));
    }

    pub fn start(&mut self, parent: ThreadId, child: ThreadId) {
        self.lineage.resize_with(self.lineage.len().max(child.index() + 1), VectorClock::default);
        self.lineage[child.index()] = self.lineage[parent.index()].clone();
        self.is_alone = false;
        self.tick(child);
        self.tick(parent);
    }

    pub fn end(&mut self, thread: ThreadId, object: ObjectId) {
        self.ended.push((object, thread));
    }

    pub fn join(&mut self, thread: ThreadId, joined: ObjectId) {
        let Some(&(_, joined)) = self.ended.iter().find(|entry| entry.0 == joined) else { return };
        let past = self.lineage[joined.index()].clone();
        self.lineage[thread.index()].join(&past);
        let clock = &self.lineage[thread.index()];
        self.is_alone =
            self.ended.len() + 1 == self.lineage.len() && self.lineage.iter().all(|other| clock.covers(other));
        if self.is_alone {
            self.cells.clear();
        }
    }

    pub fn prune(&mut self, is_live: impl Fn(ObjectId) -> bool) {
        self.holders.retain(|(lock, _)| is_live(lock.object));
        self.unfrozen.retain(|cell| is_live(cell.object()));
        self.cells.retain(|cell, kinds| {
            for trusted in kinds.iter_mut().flatten() {
                trusted.locks.retain(|lock| is_live(lock.object) && !self.holders.contains(&(*lock, None)));
            }
            is_live(cell.object()) && kinds.iter().any(Option::is_some)
        });
    }

    /// The first word of each entry is one that the order's own entries do not start with.
    pub fn hash(&self, number: impl Fn(ObjectId) -> u64, hash: &mut UnorderedHash) {
        let lock_word = |lock: &Lock| number(lock.object) << 1 | u64::from(lock.is_monitor);
        let epoch_word = |epoch: Epoch| u64::from(epoch.thread.0) << 32 | u64::from(epoch.time);
        for (thread, clock) in (0..).zip(&self.lineage) {
            hash.add([20, thread].into_iter().chain(clock.epochs().map(epoch_word)));
        }
        for (lock, holder) in &self.holders {
            hash.add([21, lock_word(lock), holder.map_or(u64::MAX, |holder| holder.0.into())]);
        }
        for &cell in &self.unfrozen {
            hash.add([22].into_iter().chain(cell.words(&number)));
        }
        for (&cell, kinds) in &self.cells {
            for (kind, trusted) in (23..).zip(kinds) {
                let Some(Trusted { last, locks, is_frozen }) = trusted else { continue };
                let mut locks: SmallVec<[_; 4]> = locks.iter().map(lock_word).collect();
                locks.sort_unstable();
                let [object, part] = cell.words(&number);
                hash.add(
                    [kind, object, part, last.map_or(0, epoch_word), u64::from(*is_frozen)].into_iter().chain(locks),
                );
            }
        }
    }

    fn now(&self, thread: ThreadId) -> Epoch {
        Epoch { thread, time: self.lineage[thread.index()].time(thread) }
    }

    fn tick(&mut self, thread: ThreadId) {
        let time = self.now(thread).time + 1;
        self.lineage[thread.index()].learn(Epoch { thread, time });
    }
}
