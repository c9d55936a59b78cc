//! The locking discipline: accesses that are race-free for a simple reason, and so need not be remembered.
//!
//! Let three threads each run `synchronized (m) { count++; }`. All six orders end with the same heap, but not with the
//! same happens-before order, since any of the threads may have written last. Remembering the accesses would keep those
//! states apart, and all that follows would be searched once for each.
//!
//! So the search assumes that the conflicting accesses to a cell are ordered by starts and joins, or hold a common
//! lock. It checks that with a *lock set* for the cell's reads and one for its writes: the locks that were held at all
//! of them. In the example that is `{m}`, whichever thread came first.
//!
//! The invariant is that an access which races with a forgotten one is a *violation* of the discipline. The reverse
//! does not hold, since a volatile flag or a queue may order the two. So a violation is no finding. It raises the
//! [`Suspicion`] of the forgotten access's [`Usage`]: the search restarts, and remembers more of such accesses.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::SyncObject;
use super::canonical::{Clocks, Tag, cell_words, object_word};
use crate::engine::action::{Cell, ObjectId};
use crate::engine::linker::Key;
use crate::explore::clock::{Epoch, VectorClock};
use crate::explore::hashing::UnorderedHash;
use crate::explore::numbering::Numbering;
use crate::threads::ThreadId;

/// All the reads, or all the writes, of one variable.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Usage {
    pub variable: Key,
    pub is_write: bool,
}

/// How much of a usage's accesses is remembered. The less, the more states match.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug, Default)]
pub enum Suspicion {
    /// Of an access under a lock, only the lock set. Of another, only its thread. Of a frozen final field, nothing.
    #[default]
    None,
    /// Also which threads it precedes by starts and joins. That tells threads apart which are otherwise alike.
    HandedOver,
    /// Everything: the usage is exempt from the discipline.
    Undisciplined,
}

/// Of the usages that have violated the discipline.
pub type Suspicions = FxHashMap<Usage, Suspicion>;

/// A synchronisation object that may exclude threads from each other.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Lock {
    object: ObjectId,
    is_monitor: bool,
}

impl Lock {
    fn of(sync: SyncObject) -> Option<Self> {
        match sync {
            SyncObject::Monitor(object) => Some(Self { object, is_monitor: true }),
            SyncObject::Library(object) => Some(Self { object, is_monitor: false }),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Holder {
    Thread(ThreadId),
    /// A second thread acquired it before the first had released it, as with a latch. So it is no lock, for good.
    Several,
}

/// Who holds which lock. A lock that is free has no entry.
#[derive(Clone, Default)]
struct Holders(Vec<(Lock, Holder)>);

impl Holders {
    fn acquire(&mut self, thread: ThreadId, lock: Lock) {
        let Some((_, holder)) = self.0.iter_mut().find(|(other, _)| *other == lock) else {
            self.0.push((lock, Holder::Thread(thread)));
            return;
        };
        if *holder != Holder::Thread(thread) {
            *holder = Holder::Several;
        }
    }

    fn release(&mut self, thread: ThreadId, lock: Lock) {
        self.0.retain(|&entry| entry != (lock, Holder::Thread(thread)));
    }

    fn holds(&self, thread: ThreadId, lock: Lock) -> bool {
        self.0.contains(&(lock, Holder::Thread(thread)))
    }

    fn held_by(&self, thread: ThreadId) -> impl Iterator<Item = Lock> {
        self.0.iter().filter(move |&&(_, holder)| holder == Holder::Thread(thread)).map(|&(lock, _)| lock)
    }

    fn is_exclusive(&self, lock: Lock) -> bool {
        !self.0.contains(&(lock, Holder::Several))
    }
}

/// Whether a cell is a final field, and if so, whether its object's constructors have ended.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Finality {
    None,
    Unfrozen,
    Frozen,
}

/// What forgotten accesses are known to precede, without the help of a lock.
#[derive(Clone, Copy)]
enum Precedence {
    Nothing,
    /// What their one thread does later.
    Thread(ThreadId),
    /// All that starts and joins order after the last of them, which follows the others.
    Epoch(Epoch),
}

/// What the forgotten reads, or writes, of a cell have in common.
#[derive(Clone)]
struct Protection {
    precedence: Precedence,
    lock_set: SmallVec<[Lock; 2]>,
}

impl Protection {
    /// Whether they all come before what a thread with this fork-join clock does next.
    fn precedes(&self, thread: ThreadId, clock: &VectorClock) -> bool {
        match self.precedence {
            Precedence::Nothing => false,
            Precedence::Thread(own) => own == thread,
            Precedence::Epoch(last) => clock.knows(last),
        }
    }
}

#[derive(Clone, Default)]
struct CellProtection {
    reads: Option<Protection>,
    writes: Option<Protection>,
}

fn note(violations: &mut Vec<Usage>, usage: Usage) {
    if !violations.contains(&usage) {
        violations.push(usage);
    }
}

#[derive(Clone)]
pub(super) struct Discipline {
    suspicions: Rc<Suspicions>,
    /// For each thread, a clock that only starts and joins move. It hardly depends on the schedule.
    fork_join_clocks: Vec<VectorClock>,
    /// The threads that have ended, by their `Thread` objects.
    ended: Vec<(ObjectId, ThreadId)>,
    /// Whether one thread has joined all the others, so that nothing it does can race.
    is_single_threaded: bool,
    holders: Holders,
    cells: FxHashMap<Cell, CellProtection>,
    /// The final fields that have been written by constructors which are still running.
    unfrozen: Vec<Cell>,
    violations: Vec<Usage>,
}

impl Discipline {
    pub fn new(suspicions: Rc<Suspicions>) -> Self {
        let mut main_clock = VectorClock::default();
        main_clock.tick(ThreadId::MAIN);
        Self {
            suspicions,
            fork_join_clocks: vec![main_clock],
            ended: Vec::new(),
            is_single_threaded: true,
            holders: Holders::default(),
            cells: FxHashMap::default(),
            unfrozen: Vec::new(),
            violations: Vec::new(),
        }
    }

    /// Each usage with the suspicion that it has earned.
    pub fn take_violations(&mut self) -> Vec<(Usage, Suspicion)> {
        let raised = |usage| match self.suspicions.get(&usage) {
            None => (usage, Suspicion::HandedOver),
            Some(_) => (usage, Suspicion::Undisciplined),
        };
        self.violations.drain(..).map(raised).collect()
    }

    pub fn is_single_threaded(&self) -> bool {
        self.is_single_threaded
    }

    /// Checks an access against the forgotten ones, and returns whether it can be forgotten itself.
    pub fn access(&mut self, thread: ThreadId, cell: Cell, usage: Usage, finality: Finality) -> bool {
        if self.is_single_threaded {
            return true;
        }
        let suspicion = self.suspicion(usage);
        if finality == Finality::Frozen {
            if usage.is_write {
                self.suspect_final(usage);
            } else if suspicion == Suspicion::None && !self.cells.contains_key(&cell) {
                return true;
            }
        }

        let clock = &self.fork_join_clocks[thread.index()];
        let CellProtection { reads, writes } = self.cells.entry(cell).or_default();
        let is_ordered_after = |earlier: &Protection| {
            earlier.precedes(thread, clock) || earlier.lock_set.iter().any(|&lock| self.holders.holds(thread, lock))
        };
        if usage.is_write && !reads.as_ref().is_none_or(is_ordered_after) {
            note(&mut self.violations, Usage { is_write: false, ..usage });
        }
        if !writes.as_ref().is_none_or(is_ordered_after) {
            note(&mut self.violations, Usage { is_write: true, ..usage });
        }
        if suspicion == Suspicion::Undisciplined {
            return false;
        }

        let protection = if usage.is_write { writes } else { reads };
        if let Some(earlier) = protection
            && !earlier.precedes(thread, clock)
        {
            // Only a lock that they all held can order a later access after them all.
            earlier.lock_set.retain(|&mut lock| self.holders.holds(thread, lock));
            earlier.precedence = Precedence::Nothing;
        } else {
            // This access follows all the earlier ones, and so stands for them.
            let lock_set: SmallVec<_> = self.holders.held_by(thread).collect();
            let precedence = match suspicion {
                Suspicion::None if lock_set.is_empty() || finality != Finality::None => Precedence::Thread(thread),
                Suspicion::None => Precedence::Nothing,
                _ => Precedence::Epoch(clock.now(thread)),
            };
            *protection = Some(Protection { precedence, lock_set });
        }
        if finality == Finality::Unfrozen && usage.is_write && suspicion == Suspicion::None {
            self.unfrozen.push(cell);
        }
        true
    }

    fn suspicion(&self, usage: Usage) -> Suspicion {
        self.suspicions.get(&usage).copied().unwrap_or_default()
    }

    /// Bytecode has written a final field after its constructor, so what was left unremembered of it may race.
    fn suspect_final(&mut self, usage: Usage) {
        for is_write in [false, true] {
            let usage = Usage { is_write, ..usage };
            if self.suspicion(usage) == Suspicion::None {
                note(&mut self.violations, usage);
            }
        }
    }

    /// A constructor has ended. Any read follows its writes to final fields, unless the object has escaped.
    pub fn freeze(&mut self, thread: ThreadId, object: ObjectId, has_escaped: bool) {
        for cell in self.unfrozen.extract_if(.., |cell| cell.object() == object) {
            let is_own =
                |protection: &Protection| matches!(protection.precedence, Precedence::Thread(own) if own == thread);
            let is_private = |cell: &CellProtection| cell.writes.iter().chain(&cell.reads).all(is_own);
            if !has_escaped && self.cells.get(&cell).is_some_and(is_private) {
                self.cells.remove(&cell);
            }
        }
    }

    pub fn acquire(&mut self, thread: ThreadId, sync: SyncObject) {
        if let Some(lock) = Lock::of(sync) {
            self.holders.acquire(thread, lock);
        }
    }

    pub fn release(&mut self, thread: ThreadId, sync: SyncObject) {
        if let Some(lock) = Lock::of(sync) {
            self.holders.release(thread, lock);
        }
    }

    pub fn start(&mut self, parent: ThreadId, child: ThreadId) {
        let clocks = &mut self.fork_join_clocks;
        if clocks.len() <= child.index() {
            clocks.resize_with(child.index() + 1, VectorClock::default);
        }
        clocks[child.index()] = clocks[parent.index()].clone();
        clocks[child.index()].tick(child);
        clocks[parent.index()].tick(parent);
        self.is_single_threaded = false;
    }

    pub fn end(&mut self, thread: ThreadId, object: ObjectId) {
        self.ended.push((object, thread));
    }

    pub fn join(&mut self, thread: ThreadId, joined: ObjectId) {
        let Some(&(_, joined)) = self.ended.iter().find(|&&(object, _)| object == joined) else { return };
        let clocks = &mut self.fork_join_clocks;
        let joined_clock = clocks[joined.index()].clone();
        clocks[thread.index()].join(&joined_clock);

        let is_last_alive = self.ended.len() + 1 == clocks.len();
        self.is_single_threaded = is_last_alive && clocks.iter().all(|other| clocks[thread.index()].covers(other));
        if self.is_single_threaded {
            self.cells.clear();
        }
    }

    pub fn prune(&mut self, is_live: impl Fn(ObjectId) -> bool) {
        // What a thread has acquired and never releases, such as a future that it has seen done, protects nothing.
        let ended = &self.ended;
        let has_ended = |holder| ended.iter().any(|&(_, thread)| holder == Holder::Thread(thread));
        for (_, holder) in self.holders.0.iter_mut().filter(|(_, holder)| has_ended(*holder)) {
            *holder = Holder::Several;
        }
        self.holders.0.retain(|(lock, _)| is_live(lock.object));
        self.unfrozen.retain(|cell| is_live(cell.object()));
        self.cells.retain(|cell, CellProtection { reads, writes }| {
            is_live(cell.object()) && (reads.is_some() || writes.is_some())
        });
        // A lock that can never be held again protects nothing.
        for CellProtection { reads, writes } in self.cells.values_mut() {
            for protection in [reads, writes].into_iter().flatten() {
                protection.lock_set.retain(|&mut lock| is_live(lock.object) && self.holders.is_exclusive(lock));
            }
        }
    }

    pub fn hash(&self, numbering: &Numbering, hash: &mut UnorderedHash) {
        let lock_word = |lock: &Lock| (object_word(numbering, lock.object) << 1) | u64::from(lock.is_monitor);
        let mut clocks = self.named_clocks(numbering);
        hash.add([Tag::SingleThreaded as u64, self.is_single_threaded.into()]);
        for &(_, thread) in &self.ended {
            // Who has joined it decides when one thread will have joined all.
            let [low, high] = clocks.that_know(self.fork_join_clocks[thread.index()].now(thread));
            hash.add([Tag::EndedThread as u64, low, high]);
        }
        for (lock, holder) in &self.holders.0 {
            let holder = match *holder {
                Holder::Thread(thread) => numbering.rank(thread),
                Holder::Several => u64::MAX,
            };
            hash.add([Tag::LockHolder as u64, lock_word(lock), holder]);
        }
        for &cell in &self.unfrozen {
            let [object, part] = cell_words(numbering, cell);
            hash.add([Tag::UnfrozenCell as u64, object, part]);
        }
        for (&cell, CellProtection { reads, writes }) in &self.cells {
            let [object, part] = cell_words(numbering, cell);
            for (tag, protection) in [(Tag::ReadProtection, reads), (Tag::WriteProtection, writes)] {
                let Some(Protection { precedence, lock_set }) = protection else { continue };
                let [low, high] = match *precedence {
                    Precedence::Thread(thread) if !self.has_ended(thread) => [1, numbering.rank(thread)],
                    Precedence::Thread(_) | Precedence::Nothing => [0, 0],
                    Precedence::Epoch(last) => clocks.that_know(last),
                };
                let mut locks: SmallVec<[_; 4]> = lock_set.iter().map(lock_word).collect();
                locks.sort_unstable();
                hash.add([tag as u64, object, part, low, high].into_iter().chain(locks));
            }
        }
    }

    fn has_ended(&self, thread: ThreadId) -> bool {
        self.ended.iter().any(|&(_, ended)| ended == thread)
    }

    /// The fork-join clocks of the living threads, and of those that can still be joined.
    fn named_clocks(&self, numbering: &Numbering) -> Clocks<'_> {
        let mut clocks = Clocks::default();
        for &thread in numbering.threads().iter().filter(|&&thread| !self.has_ended(thread)) {
            clocks.add(Tag::Thread, [numbering.rank(thread), 0], &self.fork_join_clocks[thread.index()]);
        }
        for &(object, thread) in self.ended.iter().filter(|&&(object, _)| numbering.is_reached(object)) {
            clocks.add(Tag::End, [object_word(numbering, object), 0], &self.fork_join_clocks[thread.index()]);
        }
        clocks
    }
}
