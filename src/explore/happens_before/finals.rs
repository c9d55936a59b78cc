//! The guarantee of final fields (JLS 17.5).
//!
//! A thread that reads a final field sees at least what the constructor had done by its end, in that field and in
//! whatever it reaches through it. That holds only if the object did not escape from its constructor.
//!
//! ```text
//! thread 0:  shared = new Box();      where Box() { this.items = new int[] { 7 }; }, and `items` is final
//! thread 1:  shared.items[0]
//! ```
//!
//! The read of `shared` races, but those of `items` and of its element do not. This is no happens-before edge, since it
//! orders no other access of thread 1. So the thread's own clock stays as it is. The constructor's clock is kept with
//! the object when it is *frozen*, and extends the reader's for the read of `items` alone. The extended clock is then
//! kept with the array, for that reader, and so on along each reference that it follows.

use rustc_hash::FxHashMap;

use super::ThreadState;
use crate::engine::action::ObjectId;
use crate::explore::clock::VectorClock;
use crate::threads::ThreadId;

/// How near an object under construction has come to being seen by another thread.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Exposure {
    Private,
    /// A reference to it has been stored, perhaps only in an object of its own.
    Stored,
    /// And then its thread did something that lets others look.
    Escaped,
}

/// A constructor that is running.
#[derive(Clone, Copy)]
pub(super) struct Construction {
    thread: ThreadId,
    pub object: ObjectId,
    pub exposure: Exposure,
}

#[derive(Clone, Default)]
pub(super) struct Finals {
    /// In the order in which they began.
    pub constructions: Vec<Construction>,
    /// What the constructing thread knew at the end of the constructor.
    pub frozen: FxHashMap<ObjectId, VectorClock>,
    /// What a thread knows, beyond its own clock, of an object that it reached through a final field.
    pub reached: FxHashMap<(ThreadId, ObjectId), VectorClock>,
}

impl Finals {
    pub fn size(&self) -> usize {
        self.constructions.len() + self.frozen.len() + self.reached.len()
    }

    pub fn begin_constructor(&mut self, thread: ThreadId, object: ObjectId) {
        self.constructions.push(Construction { thread, object, exposure: Exposure::Private });
    }

    pub fn is_under_construction(&self, object: ObjectId) -> bool {
        self.constructions.iter().any(|construction| construction.object == object)
    }

    /// Returns whether the object has escaped.
    pub fn end_constructor(&mut self, thread: ThreadId, object: ObjectId) -> bool {
        let innermost = self.constructions.iter().rposition(|it| it.thread == thread && it.object == object);
        let Some(place) = innermost else { return true };
        let construction = self.constructions.remove(place);
        construction.exposure == Exposure::Escaped
    }

    pub fn freeze(&mut self, object: ObjectId, constructor_clock: VectorClock) {
        self.frozen.insert(object, constructor_clock);
    }

    /// The thread has written a reference to the object into some cell.
    pub fn store(&mut self, thread: ThreadId, object: ObjectId) {
        for construction in &mut self.constructions {
            let is_stored = construction.thread == thread && construction.object == object;
            if is_stored && construction.exposure == Exposure::Private {
                construction.exposure = Exposure::Stored;
            }
        }
    }

    /// The thread has let others see what it has stored, by a release or by a write to a static.
    pub fn publish(&mut self, thread: ThreadId) {
        for construction in &mut self.constructions {
            if construction.thread == thread && construction.exposure == Exposure::Stored {
                construction.exposure = Exposure::Escaped;
            }
        }
    }

    /// What a thread with this clock knows when it reads a cell of the object, if that is more than the clock.
    pub fn extend(
        &self,
        clock: &VectorClock,
        thread: ThreadId,
        object: ObjectId,
        is_final: bool,
    ) -> Option<VectorClock> {
        let by_freeze = if is_final { self.frozen.get(&object) } else { None };
        let by_path = self.reached.get(&(thread, object));
        let mut extended = None;
        for guarantee in [by_freeze, by_path].into_iter().flatten() {
            if !clock.covers(guarantee) {
                extended.get_or_insert_with(|| clock.clone()).join(guarantee);
            }
        }
        extended
    }

    /// The thread has read a reference to the object with an extended clock.
    pub fn reach(&mut self, thread: ThreadId, object: ObjectId, extended: &VectorClock) {
        if object != ObjectId::NULL {
            self.reached.entry((thread, object)).or_default().join(extended);
        }
    }

    pub fn prune(&mut self, common: &VectorClock, threads: &[ThreadState], is_live: impl Fn(ObjectId) -> bool) {
        self.constructions.retain(|it| is_live(it.object) && !threads[it.thread.index()].has_ended);
        self.frozen.retain(|&object, clock| is_live(object) && !common.covers(clock));
        self.reached.retain(|&(thread, object), clock| {
            let reader = &threads[thread.index()];
            is_live(object) && !reader.has_ended && !reader.clock.covers(clock)
        });
    }
}
