//! Accesses to volatile fields, in the field's own mode or in one of the weaker modes of the atomics.
//!
//! Only an acquiring read learns from the cell, and only a releasing write adds to it. An access in plain mode can
//! race, with one in any mode. So once a variable has been used in a weak mode, it is watched, and all accesses to it
//! are remembered.

use std::rc::Rc;

use super::accesses::{Excuse, PastAccess, Race};
use super::weak_memory::Writes;
use super::{HappensBefore, SyncObject};
use crate::engine::Machine;
use crate::engine::action::{Access, AccessKind, AccessMode, StackId};
use crate::explore::Memory;
use crate::explore::places::place_key;
use crate::threads::ThreadId;

impl HappensBefore {
    pub(super) fn volatile_access(
        &mut self,
        machine: &Machine,
        thread: ThreadId,
        access: &Access,
        stack: StackId,
        races: &mut Vec<Race>,
    ) {
        let sync = SyncObject::Volatile(access.cell);
        let acquires = matches!(access.mode, AccessMode::Acquire | AccessMode::Volatile);
        let releases = matches!(access.mode, AccessMode::Release | AccessMode::Volatile);
        let watched = &machine.observer.watched;
        let is_watched = !watched.is_empty() && watched.contains(&machine.linker.variable_key(access.variable));

        if access.kind != AccessKind::Write {
            let is_stale = access.kind == AccessKind::Read && access.value != access.previous;
            if is_watched {
                self.note_atomic_read(thread, access, acquires && is_stale);
            }
            if acquires && !is_stale {
                self.acquire(thread, sync);
            }
        }
        if is_watched && self.living_threads > 1 {
            self.remember_atomic(machine, thread, access, stack, races);
        } else if is_watched && access.kind != AccessKind::Read {
            self.histories.remove(&access.cell);
        }
        if access.kind != AccessKind::Read && releases {
            self.release(thread, sync);
        } else if access.kind == AccessKind::Write {
            // Who reads this value learns nothing from the writes before it. An update carries theirs on.
            self.released.remove(&sync);
        }
    }

    /// Notes which write a read has seen, since no later read may see an older one.
    fn note_atomic_read(&mut self, thread: ThreadId, access: &Access, learns_from_write: bool) {
        let Some(writes) = self.histories.get_mut(&access.cell).and_then(|history| history.writes.as_mut()) else {
            return;
        };
        let clock = &mut self.threads[thread.index()].clock;
        let value = if access.kind == AccessKind::Read { access.value } else { access.previous };
        let Some(write) = Rc::make_mut(writes).read(value, clock.now(thread)) else { return };
        if learns_from_write && matches!(write.mode, AccessMode::Release | AccessMode::Volatile) {
            clock.join(&write.clock);
        }
    }

    fn remember_atomic(
        &mut self,
        machine: &Machine,
        thread: ThreadId,
        access: &Access,
        stack: StackId,
        races: &mut Vec<Race>,
    ) {
        let state = &self.threads[thread.index()];
        let later = PastAccess {
            epoch: state.clock.now(thread),
            is_write: access.kind != AccessKind::Read,
            excuse: if access.mode == AccessMode::Plain { Excuse::None } else { Excuse::Atomic },
            place: place_key(&machine.linker, machine.observer.stacks.frames(stack)),
            stack,
            locks: state.locks.clone(),
        };
        let history = self.histories.entry(access.cell).or_default();
        history.is_racy = true;
        history.find_races(access, &later, &state.clock, races);
        history.forget_replaced(&later, &state.clock);
        if later.is_write && self.memory == Memory::Jmm {
            let writes = history.writes.get_or_insert_with(|| Rc::new(Writes::before(access, false)));
            Rc::make_mut(writes).add(access, later.epoch, &state.clock);
        }
        history.accesses.push(later);
    }
}
