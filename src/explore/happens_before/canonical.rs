//! A hash of the order that is the same for any two states whose futures have the same races.
//!
//! Clocks grow for ever, but all that matters of a remembered access is which of them know of it. So an epoch is hashed
//! as the set of those clocks, and a loop comes back to a hash that it has had before.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Channel, HappensBefore};
use crate::engine::action::{Cell, ObjectId};
use crate::explore::clock::{Epoch, VectorClock};
use crate::explore::fingerprint::{UnorderedHash, halves, hash_words};

/// Every clock that can pass on what it knows, with a hash of its name.
struct Audience<'a> {
    clocks: Vec<(u128, &'a VectorClock)>,
    known: FxHashMap<Epoch, [u64; 2]>,
}

impl Audience<'_> {
    fn of(&mut self, epoch: Epoch) -> [u64; 2] {
        *self.known.entry(epoch).or_insert_with(|| {
            let informed = self.clocks.iter().filter(|(_, clock)| epoch.time > 0 && clock.knows(epoch));
            halves(informed.fold(0, |sum, &(name, _)| name.wrapping_add(sum)))
        })
    }
}

impl Cell {
    pub(super) fn words(self, number: impl Fn(ObjectId) -> u64) -> [u64; 2] {
        match self {
            Self::Of(object, offset) => [number(object), offset.0],
            Self::Static(key) => [0, key.0],
        }
    }
}

impl HappensBefore {
    /// The order has just been pruned, and `number` names objects in a way that does not depend on their addresses.
    pub fn hash(&self, number: impl Fn(ObjectId) -> u64, hash: &mut UnorderedHash) {
        self.discipline.iter().for_each(|discipline| discipline.hash(&number, hash));
        for &(_, object, exposure) in &self.finals.constructing {
            hash.add([9, number(object), exposure as u64]);
        }
        if self.cells.is_empty() {
            return;
        }
        let mut audience = self.audience(&number);
        for (&cell, history) in &self.cells {
            let [object, part] = cell.words(&number);
            let mut accesses = SmallVec::<[_; 4]>::new();
            for access in &history.accesses {
                // The first race on a variable starts the search again, so until then only its existence matters.
                let [thread, place] =
                    if history.is_watched { [access.epoch.thread.0.into(), access.place.0] } else { [0; 2] };
                let [low, high] = audience.of(access.epoch);
                let entry = [10 + u64::from(access.is_write), object, part, thread, place, low, high];
                accesses.extend((!accesses.contains(&entry)).then_some(entry));
            }
            accesses.into_iter().for_each(|entry| hash.add(entry));

            let Some(writes) = &history.writes else { continue };
            for (place, write) in writes.list.iter().enumerate() {
                let value = if writes.is_reference { number(ObjectId(write.value as u32)) } else { write.value };
                let [low, high] = audience.of(write.epoch);
                let hidden = writes.list[..place].iter().map(|earlier| u64::from(write.clock.knows(earlier.epoch)));
                hash.add(
                    [12, object, part, value, u64::from(write.epoch.time == 0), low, high].into_iter().chain(hidden),
                );
            }
        }
    }

    fn audience(&self, number: impl Fn(ObjectId) -> u64) -> Audience<'_> {
        let threads = (0..).zip(&self.threads).filter(|(_, view)| !view.has_ended);
        let threads = threads.map(|(thread, view)| ([0, thread, 0], &view.clock));
        let channels = self.channels.iter().map(|(&channel, clock)| {
            let name = match channel {
                Channel::Monitor(object) => [1, number(object), 0],
                Channel::Library(object) => [2, number(object), 0],
                Channel::End(object) => [3, number(object), 0],
                Channel::Interrupt(object) => [4, number(object), 0],
                Channel::Class(key) => [5, key.0, 0],
                Channel::Volatile(cell) => [6, cell.words(&number)[0], cell.words(&number)[1]],
            };
            (name, clock)
        });
        let frozen = self.finals.frozen.iter().map(|(&object, clock)| ([7, number(object), 0], clock));
        let reached =
            self.finals.reached.iter().map(|(&(thread, object), clock)| ([8, number(object), thread.0.into()], clock));
        let clocks =
            threads.chain(channels).chain(frozen).chain(reached).map(|(name, clock)| (hash_words(&name), clock));
        Audience { clocks: clocks.collect(), known: FxHashMap::default() }
    }
}
