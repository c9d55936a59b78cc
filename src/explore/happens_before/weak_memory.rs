//! The older writes that a plain read may return under the Java memory model.
//!
//! The heap holds only the latest value of a cell. For a racy cell, the writes before it are kept here, and the search
//! tries a read once for each that is *visible*. A write is visible unless it is hidden: another write happens after it
//! and before the read (JLS 17.4.5).
//!
//! ```text
//! thread 0:  x = 1;  x = 2;  unlock m;  x = 3;
//! thread 1:                                     lock m;  read x
//! ```
//!
//! The read may return 3 or 2. The write of 2 hides that of 1 and the initial zero; the write of 3 hides nothing,
//! because it does not happen before the read. The latest write is always visible.
//!
//! An atomic that is used in a weak mode has stale values too, but is *coherent*: its writes have one order, and a
//! write hides the earlier ones from whoever knows of it or of a read of it. A volatile write hides them from every
//! volatile read.

use std::rc::Rc;

use smallvec::SmallVec;

use super::HappensBefore;
use crate::engine::action::{Access, AccessMode, Cell, ObjectId};
use crate::explore::clock::{Epoch, VectorClock};
use crate::threads::ThreadId;

#[derive(Clone)]
pub(super) struct Write {
    pub value: u64,
    pub epoch: Epoch,
    /// What happens before it.
    pub clock: VectorClock,
    pub mode: AccessMode,
    /// Of an atomic: each thread's first read of it.
    pub reads: SmallVec<[Epoch; 2]>,
}

/// The writes to one cell that some thread may still see.
#[derive(Clone)]
pub(super) struct Writes {
    /// In the order in which they were made. The first may be one that happens before everything.
    pub list: Vec<Write>,
    pub is_reference: bool,
    is_final: bool,
    is_coherent: bool,
}

impl Writes {
    /// The writes of a cell up to this access, when none has been kept: its value so far, which every thread knows.
    pub fn before(access: &Access, is_final: bool) -> Self {
        let initial = Write {
            value: access.previous,
            epoch: Epoch::default(),
            clock: VectorClock::default(),
            mode: AccessMode::Plain,
            reads: SmallVec::new(),
        };
        Self { list: vec![initial], is_reference: access.ty.is_reference(), is_final, is_coherent: access.volatile }
    }

    pub fn add(&mut self, &Access { value, mode, .. }: &Access, epoch: Epoch, clock: &VectorClock) {
        // No other thread can tell two writes of one epoch apart, but by their values.
        self.list.retain(|write| write.epoch != epoch || write.value != value);
        self.list.push(Write { value, epoch, clock: clock.clone(), mode, reads: SmallVec::new() });
    }

    /// Notes a read of an atomic, and returns the write that it has seen: the latest of that value.
    pub fn read(&mut self, value: u64, epoch: Epoch) -> Option<&Write> {
        let write = self.list.iter_mut().rfind(|write| write.value == value)?;
        if write.reads.iter().all(|read| read.thread != epoch.thread) {
            write.reads.push(epoch);
        }
        Some(write)
    }

    /// Without the writes that no thread can see any more; `None` if every read must return the latest.
    pub fn pruned(self: Rc<Self>, common: &VectorClock) -> Option<Rc<Self>> {
        let visible = self.visible_to(common).count();
        if visible <= 1 {
            return None;
        }
        if visible == self.list.len() {
            return Some(self);
        }
        let list = self.visible_to(common).cloned().collect();
        Some(Rc::new(Self { list, ..*self }))
    }

    /// Oldest first.
    fn visible_to(&self, reader: &VectorClock) -> impl DoubleEndedIterator<Item = &Write> {
        let places = (0..self.list.len()).filter(|&place| !self.is_hidden(place, reader));
        places.map(|place| &self.list[place])
    }

    fn is_hidden(&self, place: usize, reader: &VectorClock) -> bool {
        let epoch = self.list[place].epoch;
        self.list[place + 1..].iter().any(|later| {
            if self.is_coherent {
                reader.knows(later.epoch) || later.reads.iter().any(|&read| reader.knows(read))
            } else {
                later.clock.knows(epoch) && reader.knows(later.epoch)
            }
        })
    }
}

impl HappensBefore {
    /// The values besides the latest that this thread's read of the cell may return, newest first.
    pub fn stale_values(&self, thread: ThreadId, cell: Cell, mode: AccessMode) -> Vec<u64> {
        let Some(history) = self.histories.get(&cell) else { return Vec::new() };
        let Some(writes) = &history.writes else { return Vec::new() };
        let extended_clock = self.finals.extend(self.clock(thread), thread, cell.object(), writes.is_final);
        let reader = extended_clock.as_ref().unwrap_or(self.clock(thread));

        let mut values = Vec::new();
        for write in writes.visible_to(reader).rev() {
            if !values.contains(&write.value) {
                values.push(write.value);
            }
            if mode == AccessMode::Volatile && write.mode == AccessMode::Volatile {
                break;
            }
        }
        // The first is the latest.
        values.remove(0);
        values
    }

    /// For each cell that holds references, the objects that a stale read could return.
    pub fn stale_references(&self) -> impl Iterator<Item = (Cell, impl Iterator<Item = ObjectId>)> {
        self.histories.iter().filter_map(|(&cell, history)| {
            let writes = history.writes.as_ref().filter(|writes| writes.is_reference)?;
            let objects = writes.list.iter().map(|write| ObjectId(write.value as u32));
            Some((cell, objects))
        })
    }
}
