//! A hash of the order that is the same for any two states whose futures have the same races.
//!
//! Clocks grow for ever, but all that matters of one is which remembered accesses it knows of. So a time is hashed
//! as its rank among the times of those accesses, and a loop comes back to a hash that it has had before.

use super::{Channel, HappensBefore};
use crate::engine::action::{Cell, ObjectId};
use crate::explore::clock::{Epoch, VectorClock};
use crate::explore::fingerprint::UnorderedHash;

/// The epochs of all remembered accesses, in order.
struct Ranks(Vec<Epoch>);

impl Ranks {
    fn of(&self, epoch: Epoch) -> u64 {
        let rank = self.0.partition_point(|&other| other <= epoch);
        if self.0[..rank].last().is_some_and(|known| known.thread == epoch.thread) { rank as u64 } else { 0 }
    }

    fn of_clock(&self, clock: &VectorClock) -> impl Iterator<Item = u64> {
        clock.epochs().map(|epoch| self.of(epoch)).filter(|&rank| rank != 0)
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
        let writes = self.cells.values().flat_map(|history| history.writes.iter().flat_map(|writes| &writes.list));
        let accesses = self.cells.values().flat_map(|history| &history.accesses);
        let mut epochs: Vec<_> = accesses.map(|access| access.epoch).chain(writes.map(|write| write.epoch)).collect();
        epochs.retain(|epoch| epoch.time > 0);
        epochs.sort_unstable();
        epochs.dedup();
        let ranks = Ranks(epochs);

        self.discipline.iter().for_each(|discipline| discipline.hash(&number, hash));
        let mut add_clock = |name: [u64; 3], clock: &VectorClock| {
            if ranks.of_clock(clock).next().is_some() {
                hash.add(name.into_iter().chain(ranks.of_clock(clock)));
            }
        };
        for (thread, view) in (0..).zip(&self.threads).filter(|(_, view)| !view.has_ended) {
            add_clock([0, thread, 0], &view.clock);
        }
        for (&channel, clock) in &self.channels {
            let name = match channel {
                Channel::Monitor(object) => [1, number(object), 0],
                Channel::Library(object) => [2, number(object), 0],
                Channel::End(object) => [3, number(object), 0],
                Channel::Interrupt(object) => [4, number(object), 0],
                Channel::Class(key) => [5, key.0, 0],
                Channel::Volatile(cell) => [6, cell.words(&number)[0], cell.words(&number)[1]],
            };
            add_clock(name, clock);
        }
        self.finals.frozen.iter().for_each(|(&object, clock)| add_clock([7, number(object), 0], clock));
        for (&(thread, object), clock) in &self.finals.reached {
            add_clock([8, number(object), thread.0.into()], clock);
        }
        for &(_, object, exposure) in &self.finals.constructing {
            hash.add([9, number(object), exposure as u64]);
        }

        for (&cell, history) in &self.cells {
            let [object, part] = cell.words(&number);
            for access in &history.accesses {
                let thread = u64::from(access.epoch.thread.0);
                hash.add([
                    10 + u64::from(access.is_write),
                    object,
                    part,
                    thread,
                    ranks.of(access.epoch),
                    access.place.0,
                ]);
            }
            for writes in history.writes.iter() {
                for (place, write) in (0..).zip(&writes.list) {
                    let value = if writes.is_reference { number(ObjectId(write.value as u32)) } else { write.value };
                    let name = [12, object, part, place, value, write.epoch.thread.0.into(), ranks.of(write.epoch)];
                    hash.add(name.into_iter().chain(ranks.of_clock(&write.clock)));
                }
            }
        }
    }
}
