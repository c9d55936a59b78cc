//! The accesses that a later one could still race with.

use std::rc::Rc;

use smallvec::SmallVec;

use super::weak_memory::Writes;
use super::{Channel, HappensBefore, Usage};
use crate::engine::Machine;
use crate::engine::action::{Access, AccessKind, Cell, ObjectId, Shown, StackId, Variable};
use crate::engine::linker::Key;
use crate::explore::Memory;
use crate::explore::clock::{Epoch, VectorClock};
use crate::explore::places::{place_key, user_frame};
use crate::threads::ThreadId;

#[derive(Clone, Debug)]
pub struct PastAccess {
    pub epoch: Epoch,
    pub is_write: bool,
    pub place: Key,
    pub stack: StackId,
    pub locks: Rc<Vec<Shown>>,
}

/// Two accesses to one cell, at least one a write, of which neither happens before the other.
#[derive(Clone, Debug)]
pub struct Race {
    pub cell: Cell,
    pub variable: Variable,
    pub earlier: PastAccess,
    pub later: PastAccess,
}

#[derive(Clone, Default)]
pub(super) struct History {
    /// At most a read and a write for each thread.
    pub accesses: SmallVec<[PastAccess; 2]>,
    pub is_watched: bool,
    /// Kept only under the weak memory model.
    pub writes: Option<Rc<Writes>>,
}

impl History {
    /// Returns whether anything is left.
    pub fn prune(&mut self, common: &VectorClock) -> bool {
        self.accesses.retain(|access| !common.knows(access.epoch));
        self.writes = self.writes.take().and_then(|writes| writes.pruned(common));
        !self.accesses.is_empty() || self.writes.is_some()
    }
}

impl HappensBefore {
    pub(super) fn access(
        &mut self,
        machine: &Machine,
        thread: ThreadId,
        access: &Access,
        stack: StackId,
        races: &mut Vec<Race>,
    ) {
        let is_write = access.kind != AccessKind::Read;
        let target = access.ty.is_reference().then_some(ObjectId(access.value as u32));
        if let Some(target) = target.filter(|_| is_write) {
            self.finals.store(thread, target);
            if matches!(access.cell, Cell::Static(_)) {
                self.finals.publish(thread);
            }
        }
        if access.volatile {
            if access.kind != AccessKind::Write {
                self.acquire(thread, Channel::Volatile(access.cell));
            }
            if is_write {
                self.release(thread, Channel::Volatile(access.cell));
            }
            return;
        }

        let (linker, frames) = (&machine.linker, machine.observer.stacks.frames(stack));
        let view = &self.threads[thread.index()];
        if view.gates.last().is_some_and(|&caller| caller == user_frame(linker, frames.clone())) {
            // The library's own state, which the gate protects. No thread can read an older value of it.
            self.cells.get_mut(&access.cell).filter(|_| is_write).into_iter().for_each(|history| history.writes = None);
            return;
        }
        let is_final = matches!(access.variable, Variable::Field(field) if linker[field].handle.is_final());
        let extended =
            (!is_write).then(|| self.finals.view_of(thread, &view.clock, access.cell.object(), is_final)).flatten();
        let usage = Usage { variable: linker.variable_key(access.variable), is_write };
        let is_trusted = self
            .discipline
            .as_mut()
            .is_some_and(|discipline| discipline.access(thread, access.cell, usage, is_final, &mut self.lapses));
        let may_be_read_stale = is_write && self.memory == Memory::Jmm && access.visible;
        // With no other thread alive, every later access to the cell happens after this one.
        if self.alive > 1 && (!is_trusted || may_be_read_stale) || self.cells.contains_key(&access.cell) {
            let (epoch, place) = (self.now(thread), place_key(linker, frames));
            let later = PastAccess { epoch, is_write, place, stack, locks: view.locks.clone() };
            let (clock, history) =
                (extended.as_ref().unwrap_or(&view.clock), self.cells.entry(access.cell).or_default());
            history.is_watched = machine.observer.watched.contains(&usage.variable);
            let rivals = history.accesses.iter().filter(|past| (is_write || past.is_write) && !clock.knows(past.epoch));
            let Access { cell, variable, .. } = *access;
            races.extend(rivals.map(|earlier| Race { cell, variable, earlier: earlier.clone(), later: later.clone() }));

            // What races with an access that this one follows and covers, races with this one too.
            history.accesses.retain(|past| {
                !clock.knows(past.epoch) || past.is_write && !is_write || !is_write && past.epoch.thread != thread
            });
            history.accesses.extend((!is_trusted).then_some(later));
            if may_be_read_stale || is_write && history.writes.is_some() {
                Writes::add(&mut history.writes, access, is_final, epoch, clock);
            }
        }
        if let Some((target, clock)) = target.zip(extended) {
            self.finals.reach(thread, target, &clock);
        }
    }
}
