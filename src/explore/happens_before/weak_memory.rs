//! The older writes that a plain read may return under the Java memory model.
//!
//! A read may see any earlier write, unless another write lies between the two in happens-before (JLS 17.4.5).

use std::rc::Rc;

use super::HappensBefore;
use crate::engine::action::{Access, Cell, ObjectId};
use crate::explore::clock::{Epoch, VectorClock};
use crate::threads::ThreadId;

#[derive(Clone)]
pub(super) struct Write {
    pub value: u64,
    pub epoch: Epoch,
    pub clock: VectorClock,
}

#[derive(Clone)]
pub(super) struct Writes {
    /// In the order in which they were made. The first may be one that happens before everything.
    pub list: Vec<Write>,
    pub is_reference: bool,
    is_final: bool,
}

impl Writes {
    pub fn add(writes: &mut Option<Rc<Self>>, access: &Access, is_final: bool, epoch: Epoch, clock: &VectorClock) {
        let writes = Rc::make_mut(writes.get_or_insert_with(|| {
            let first = Write { value: access.previous, epoch: Epoch::default(), clock: VectorClock::default() };
            Rc::new(Self { list: vec![first], is_reference: access.ty.is_reference(), is_final })
        }));
        // No other thread can tell two writes of one epoch apart, but by their values.
        writes.list.retain(|write| (write.epoch, write.value) != (epoch, access.value));
        writes.list.push(Write { value: access.value, epoch, clock: clock.clone() });
    }

    fn visible(&self, reader: &VectorClock) -> impl Iterator<Item = &Write> {
        let is_hidden = move |place: usize, write: &Write| {
            self.list[place + 1..].iter().any(|later| later.clock.knows(write.epoch) && reader.knows(later.epoch))
        };
        self.list.iter().enumerate().filter(move |&(place, write)| !is_hidden(place, write)).map(|(_, write)| write)
    }

    /// Without the writes that no thread can see any more; `None` if every read must return the latest.
    pub fn pruned(self: Rc<Self>, common: &VectorClock) -> Option<Rc<Self>> {
        match self.visible(common).count() {
            ..=1 => None,
            count if count == self.list.len() => Some(self),
            _ => Some(Rc::new(Self { list: self.visible(common).cloned().collect(), ..*self })),
        }
    }
}

impl HappensBefore {
    /// The values besides the latest that this thread's read of the cell may return, newest first.
    pub fn stale_values(&self, thread: ThreadId, cell: Cell) -> Vec<u64> {
        let Some(writes) = self.cells.get(&cell).and_then(|history| history.writes.as_ref()) else { return Vec::new() };
        let clock = &self.threads[thread.index()].clock;
        let extended = self.finals.view_of(thread, clock, cell.object(), writes.is_final);
        let visible: Vec<_> = writes.visible(extended.as_ref().unwrap_or(clock)).map(|write| write.value).collect();
        let mut values = Vec::new();
        for value in visible.into_iter().rev() {
            if !values.contains(&value) {
                values.push(value);
            }
        }
        values.split_off(1)
    }

    /// The objects that only a stale read could still reach, for each cell.
    pub fn stale_references(&self) -> impl Iterator<Item = (Cell, impl Iterator<Item = ObjectId>)> {
        self.cells.iter().filter_map(|(&cell, history)| {
            let writes = history.writes.as_ref().filter(|writes| writes.is_reference)?;
            Some((cell, writes.list.iter().map(|write| ObjectId(write.value as u32))))
        })
    }
}
