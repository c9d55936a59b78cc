//! Race detection: each access is compared with the earlier accesses to its cell that could still race.
//!
//! Not all of those have to be remembered. If access `a` happens before `b`, then a later access that is unordered with
//! `a` is unordered with `b` too. So `b` can stand for `a`, provided that it conflicts with all that `a` does: a write
//! replaces every access that it follows, and a read replaces its own thread's last read.

use std::rc::Rc;

use smallvec::SmallVec;

use super::discipline::Finality;
use super::weak_memory::Writes;
use super::{HappensBefore, Usage};
use crate::engine::Machine;
use crate::engine::action::{Access, AccessKind, Cell, ObjectId, Owner, Shown, StackId, Variable};
use crate::engine::linker::Key;
use crate::explore::Memory;
use crate::explore::clock::{Epoch, VectorClock};
use crate::explore::places::{calling_frame, place_key};
use crate::threads::ThreadId;

/// Why an access that nothing orders may still be no part of a data race.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Excuse {
    None,
    /// It does not race with other atomic ones.
    Atomic,
    /// A read under this `StampedLock`.
    Optimistic {
        lock: ObjectId,
        is_validated: bool,
    },
}

impl Excuse {
    /// Whether an access with this excuse races wherever one with the other does.
    fn is_no_better_than(self, other: Self) -> bool {
        match (self, other) {
            (Self::None, _) | (Self::Atomic, Self::Atomic) => true,
            (Self::Optimistic { lock, .. }, Self::Optimistic { lock: other, .. }) => lock == other,
            _ => false,
        }
    }
}

#[derive(Clone, Debug)]
pub struct PastAccess {
    pub epoch: Epoch,
    pub is_write: bool,
    pub excuse: Excuse,
    /// Its line in the user's source.
    pub place: Key,
    pub stack: StackId,
    /// What its thread held.
    pub locks: Rc<Vec<Shown>>,
}

/// Two accesses to one cell, at least one a write, of which neither happens before the other.
#[derive(Clone, Debug)]
pub struct Race {
    pub cell: Cell,
    pub variable: Variable,
    pub earlier: PastAccess,
    pub later: PastAccess,
    /// It makes its variable racy, but is no finding.
    pub is_benign: bool,
    /// Both accesses are made by the dependencies of a test's project, so it is only a warning.
    pub is_in_dependency: bool,
}

impl Race {
    pub fn places(&self) -> [Key; 2] {
        [self.earlier.place, self.later.place]
    }
}

/// What is remembered of one cell.
#[derive(Clone, Default)]
pub(super) struct History {
    /// At most a read and a write for each thread.
    pub accesses: SmallVec<[PastAccess; 2]>,
    /// Whether the search already knows its variable to race.
    pub is_racy: bool,
    /// Kept only under the weak memory model.
    pub writes: Option<Rc<Writes>>,
}

impl History {
    /// Forgets what cannot matter to threads that all know `common`.
    pub fn prune(&mut self, common: &VectorClock) {
        self.accesses.retain(|access| !common.knows(access.epoch));
        self.writes = self.writes.take().and_then(|writes| writes.pruned(common));
    }

    pub fn is_empty(&self) -> bool {
        self.accesses.is_empty() && self.writes.is_none()
    }

    /// `clock` is what is known at `later`.
    pub fn find_races(&self, access: &Access, later: &PastAccess, clock: &VectorClock, races: &mut Vec<Race>) {
        for earlier in &self.accesses {
            let are_atomic = earlier.excuse == Excuse::Atomic && later.excuse == Excuse::Atomic;
            let conflicts = (earlier.is_write || later.is_write) && !are_atomic;
            if conflicts && !clock.knows(earlier.epoch) {
                let Access { cell, variable, .. } = *access;
                races.push(Race {
                    cell,
                    variable,
                    earlier: earlier.clone(),
                    later: later.clone(),
                    is_benign: false,
                    is_in_dependency: false,
                });
            }
        }
    }

    /// Forgets the accesses that `later` can stand for.
    pub fn forget_replaced(&mut self, later: &PastAccess, clock: &VectorClock) {
        self.accesses.retain(|earlier| {
            let is_own_read = !earlier.is_write && earlier.epoch.thread == later.epoch.thread;
            let is_replaced = clock.knows(earlier.epoch) && (later.is_write || is_own_read);
            !(is_replaced && later.excuse.is_no_better_than(earlier.excuse))
        });
    }
}

/// The object that the access has read or written, if the cell holds references.
fn referent(access: &Access) -> Option<ObjectId> {
    access.ty.is_reference().then_some(ObjectId(access.value as u32))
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
        if is_write && let Some(stored) = referent(access) {
            self.finals.store(thread, stored);
            if matches!(access.cell, Cell::Static(_)) {
                self.finals.publish(thread);
            }
        }

        if access.volatile {
            self.volatile_access(machine, thread, access, stack, races);
        } else if self.is_library_data(machine, thread, access, stack) {
            // The library keeps it safe, so this cannot race, and no thread can read an older value.
            if is_write && let Some(history) = self.histories.get_mut(&access.cell) {
                history.writes = None;
            }
        } else {
            let known_races = races.len();
            self.plain_access(machine, thread, access, stack, races);
            self.excuse_optimistic_reads(&mut races[known_races..]);
        }
    }

    /// Whether a plain access is to the library's own data.
    pub fn is_library_data(&self, machine: &Machine, thread: ThreadId, access: &Access, stack: StackId) -> bool {
        match access.owner {
            Owner::Library => true,
            Owner::Caller => false,
            Owner::Unknown => self.is_behind_gate(machine, thread, stack),
        }
    }

    /// Whether the library is working on its own state inside a gate. If it has called back into the user's code, as
    /// `ConcurrentHashMap.compute` does, the innermost frame of the user's is no longer the one that took the gate.
    fn is_behind_gate(&self, machine: &Machine, thread: ThreadId, stack: StackId) -> bool {
        let Some(&caller) = self.threads[thread.index()].gate_callers.last() else { return false };
        caller == calling_frame(&machine.linker, machine.observer.stacks.frames(stack))
    }

    fn plain_access(
        &mut self,
        machine: &Machine,
        thread: ThreadId,
        access: &Access,
        stack: StackId,
        races: &mut Vec<Race>,
    ) {
        let linker = &machine.linker;
        let state = &self.threads[thread.index()];
        let is_write = access.kind != AccessKind::Read;
        let is_final = matches!(access.variable, Variable::Field(field) if linker[field].handle.is_final());
        let usage = Usage { variable: linker.variable_key(access.variable), is_write };

        // A read through a final field may know more than its thread does.
        let extended_clock =
            if is_write { None } else { self.finals.extend(&state.clock, thread, access.cell.object(), is_final) };
        let clock = extended_clock.as_ref().unwrap_or(&state.clock);

        let is_disciplined = match &mut self.discipline {
            Some(discipline) => {
                let finality = match access.cell {
                    Cell::Of(object, _) if is_final && self.finals.is_under_construction(object) => Finality::Unfrozen,
                    Cell::Of(..) if is_final => Finality::Frozen,
                    _ => Finality::None,
                };
                discipline.access(thread, access.cell, usage, finality)
            }
            None => false,
        };
        let may_be_read_stale = is_write && access.visible && self.memory == Memory::Jmm;
        // With no other thread alive, every later access to the cell happens after this one.
        let needs_history = self.living_threads > 1 && (!is_disciplined || may_be_read_stale);

        if needs_history || self.histories.contains_key(&access.cell) {
            let epoch = state.clock.now(thread);
            let place = place_key(linker, machine.observer.stacks.frames(stack));
            let excuse = match state.optimistic_lock {
                Some(lock) if !is_write => Excuse::Optimistic { lock, is_validated: false },
                _ => Excuse::None,
            };
            let later = PastAccess { epoch, is_write, excuse, place, stack, locks: state.locks.clone() };

            let history = self.histories.entry(access.cell).or_default();
            history.is_racy = machine.observer.watched.contains(&usage.variable);
            history.find_races(access, &later, clock, races);
            history.forget_replaced(&later, clock);
            if !is_disciplined {
                history.accesses.push(later);
            }
            if may_be_read_stale || (is_write && history.writes.is_some()) {
                let writes = history.writes.get_or_insert_with(|| Rc::new(Writes::before(access, is_final)));
                Rc::make_mut(writes).add(access, epoch, clock);
            }
        }

        if let Some(clock) = &extended_clock
            && let Some(object) = referent(access)
        {
            self.finals.reach(thread, object, clock);
        }
    }
}
