//! A hash of the happens-before order that is the same for any two states whose futures have the same races.
//!
//! The clocks cannot be hashed as they are. They grow for ever, so a thread that locks and unlocks in a loop would
//! never come back to a state that it has been in. But a time is only ever used to ask whether some clock knows it. So
//! the epoch of a remembered access is hashed as the set of the clocks that know it, and the times are left out:
//!
//! ```text
//! thread 0 wrote x at time 3;  thread 0 has [4, 0], monitor m has [3, 0], thread 1 has [0, 1]
//! thread 0 wrote x at time 8;  thread 0 has [9, 0], monitor m has [8, 0], thread 1 has [5, 2]
//! ```
//!
//! Both are hashed as "a write to x that thread 0 and m know of". In both, thread 1 races with it unless it locks m.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::accesses::{Excuse, History, Race};
use super::weak_memory::Writes;
use super::{HappensBefore, SyncObject};
use crate::engine::action::{Cell, ObjectId};
use crate::explore::clock::{Epoch, VectorClock};
use crate::explore::hashing::{UnorderedHash, halves, hash_words};
use crate::explore::numbering::Numbering;
use crate::threads::ThreadId;

/// The first word of each hashed entry, which keeps entries of different kinds apart.
#[derive(Clone, Copy)]
pub(super) enum Tag {
    // The owners of clocks.
    Thread,
    Monitor,
    Library,
    End,
    Interrupt,
    Class,
    Volatile,
    Frozen,
    Reached,
    // What the order remembers.
    Construction,
    Read,
    Write,
    VisibleWrite,
    OptimisticRead,
    UnvalidatedRace,
    // What the locking discipline remembers.
    SingleThreaded,
    EndedThread,
    LockHolder,
    UnfrozenCell,
    ReadProtection,
    WriteProtection,
}

pub(super) fn object_word(numbering: &Numbering, object: ObjectId) -> u64 {
    numbering.number(object).into()
}

/// A cell's object, and its place in that object.
pub(super) fn cell_words(numbering: &Numbering, cell: Cell) -> [u64; 2] {
    match cell {
        Cell::Of(object, offset) => [object_word(numbering, object), offset.0],
        Cell::Static(key) => [0, key.0],
    }
}

/// Every clock that can pass on what it knows.
#[derive(Default)]
pub(super) struct Clocks<'a> {
    /// Each with a hash of the name of its owner.
    named: Vec<(u128, &'a VectorClock)>,
    /// The answers of [`Self::that_know`] so far.
    cache: FxHashMap<Epoch, [u64; 2]>,
}

impl<'a> Clocks<'a> {
    pub fn add(&mut self, tag: Tag, [first, second]: [u64; 2], clock: &'a VectorClock) {
        self.named.push((hash_words(&[tag as u64, first, second]), clock));
    }

    /// A hash of the set of the clocks that know the epoch.
    pub fn that_know(&mut self, epoch: Epoch) -> [u64; 2] {
        // Every clock knows time 0, so the set would say only which clocks there are.
        if epoch.time == 0 {
            return [0, 0];
        }
        *self.cache.entry(epoch).or_insert_with(|| {
            let names = self.named.iter().filter(|(_, clock)| clock.knows(epoch)).map(|&(name, _)| name);
            halves(names.fold(0, u128::wrapping_add))
        })
    }
}

impl HappensBefore {
    /// The order must just have been pruned to the objects of the numbering.
    pub fn hash(&self, numbering: &Numbering, hash: &mut UnorderedHash) {
        if let Some(discipline) = &self.discipline {
            discipline.hash(numbering, hash);
        }
        for construction in &self.finals.constructions {
            let object = object_word(numbering, construction.object);
            hash.add([Tag::Construction as u64, object, construction.exposure as u64]);
        }
        for (thread, state) in (0..).map(ThreadId).zip(&self.threads) {
            let thread = numbering.rank(thread);
            if let Some(lock) = state.optimistic_lock {
                hash.add([Tag::OptimisticRead as u64, thread, object_word(numbering, lock)]);
            }
            for [earlier, later] in state.unvalidated_races.iter().map(Race::places) {
                hash.add([Tag::UnvalidatedRace as u64, thread, earlier.0, later.0]);
            }
        }
        if self.histories.is_empty() {
            return;
        }
        let mut clocks = self.all_clocks(numbering);
        for (&cell, history) in &self.histories {
            let cell = cell_words(numbering, cell);
            hash_accesses(cell, history, numbering, &mut clocks, hash);
            if let Some(writes) = &history.writes {
                hash_writes(cell, writes, numbering, &mut clocks, hash);
            }
        }
    }

    /// Only what decides the values that reads may return, and not which of them race.
    pub fn hash_visible_writes(&self, numbering: &Numbering, hash: &mut UnorderedHash) {
        let mut clocks = self.all_clocks(numbering);
        for (&cell, history) in &self.histories {
            if let Some(writes) = &history.writes {
                hash_writes(cell_words(numbering, cell), writes, numbering, &mut clocks, hash);
            }
        }
    }

    fn all_clocks(&self, numbering: &Numbering) -> Clocks<'_> {
        let number = |object| object_word(numbering, object);
        let mut clocks = Clocks::default();
        for (thread, state) in (0..).map(ThreadId).zip(&self.threads) {
            if !state.has_ended {
                clocks.add(Tag::Thread, [numbering.rank(thread), 0], &state.clock);
            }
        }
        for (&sync, clock) in &self.released {
            match sync {
                SyncObject::Monitor(object) => clocks.add(Tag::Monitor, [number(object), 0], clock),
                SyncObject::Library(object) => clocks.add(Tag::Library, [number(object), 0], clock),
                SyncObject::End(object) => clocks.add(Tag::End, [number(object), 0], clock),
                SyncObject::Interrupt(object) => clocks.add(Tag::Interrupt, [number(object), 0], clock),
                SyncObject::Class(key) => clocks.add(Tag::Class, [key.0, 0], clock),
                SyncObject::Volatile(cell) => clocks.add(Tag::Volatile, cell_words(numbering, cell), clock),
            }
        }
        for (&object, clock) in &self.finals.frozen {
            clocks.add(Tag::Frozen, [number(object), 0], clock);
        }
        for (&(thread, object), clock) in &self.finals.reached {
            clocks.add(Tag::Reached, [number(object), numbering.rank(thread)], clock);
        }
        clocks
    }
}

fn hash_accesses(
    [object, part]: [u64; 2],
    history: &History,
    numbering: &Numbering,
    clocks: &mut Clocks,
    hash: &mut UnorderedHash,
) {
    let mut added = SmallVec::<[_; 4]>::new();
    for access in &history.accesses {
        let tag = if access.is_write { Tag::Write } else { Tag::Read };
        // The first race on a variable starts the search again, so until then only its existence matters.
        let thread = if history.is_racy { numbering.rank(access.epoch.thread) } else { 0 };
        let place = if history.is_racy { access.place.0 } else { 0 };
        let [low, high] = clocks.that_know(access.epoch);
        let excuse = match access.excuse {
            Excuse::None => 0,
            Excuse::Atomic => 1,
            Excuse::Optimistic { lock, is_validated } => {
                (object_word(numbering, lock) << 2) | 2 | u64::from(is_validated)
            }
        };
        let entry = [tag as u64, object, part, thread, place, excuse, low, high];
        if !added.contains(&entry) {
            added.push(entry);
            hash.add(entry);
        }
    }
}

fn hash_writes(
    [object, part]: [u64; 2],
    writes: &Writes,
    numbering: &Numbering,
    clocks: &mut Clocks,
    hash: &mut UnorderedHash,
) {
    for (place, write) in writes.list.iter().enumerate() {
        let value =
            if writes.is_reference { object_word(numbering, ObjectId(write.value as u32)) } else { write.value };
        let is_initial = write.epoch.time == 0;
        let [low, high] = clocks.that_know(write.epoch);
        let entry = [Tag::VisibleWrite as u64, object, part, value, is_initial.into(), write.mode as u64, low, high];
        for &read in &write.reads {
            hash.add([Tag::Read as u64, object, part, place as u64].into_iter().chain(clocks.that_know(read)));
        }
        // Which of the earlier writes it hides from a reader that knows of it.
        let hides = writes.list[..place].iter().map(|earlier| u64::from(write.clock.knows(earlier.epoch)));
        hash.add(entry.into_iter().chain(hides));
    }
}
