//! The guarantee of final fields (JLS 17.5).
//!
//! A thread that reads a final field sees at least what the constructor had done by its end, in that field and in
//! whatever it reaches through it. That holds only if the object did not escape from its constructor.

use rustc_hash::FxHashMap;

use super::{HappensBefore, ThreadView};
use crate::engine::action::ObjectId;
use crate::explore::clock::VectorClock;
use crate::threads::ThreadId;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Exposure {
    Private,
    /// A reference to it has been stored, perhaps only in an object of its own.
    Stored,
    /// And then its thread did something that lets others look.
    Escaped,
}

#[derive(Clone, Default)]
pub(super) struct Finals {
    pub constructing: Vec<(ThreadId, ObjectId, Exposure)>,
    /// What the constructing thread knew at the end of the constructor.
    pub frozen: FxHashMap<ObjectId, VectorClock>,
    /// What a thread knows, beyond its own clock, of an object that it reached through a final field.
    pub reached: FxHashMap<(ThreadId, ObjectId), VectorClock>,
}

impl Finals {
    pub fn size(&self) -> usize {
        self.constructing.len() + self.frozen.len() + self.reached.len()
    }

    pub fn begin(&mut self, thread: ThreadId, object: ObjectId) {
        self.constructing.push((thread, object, Exposure::Private));
    }

    pub fn store(&mut self, thread: ThreadId, stored: ObjectId) {
        for (_, _, exposure) in
            self.constructing.iter_mut().filter(|entry| **entry == (thread, stored, Exposure::Private))
        {
            *exposure = Exposure::Stored;
        }
    }

    pub fn publish(&mut self, thread: ThreadId) {
        for (_, _, exposure) in
            self.constructing.iter_mut().filter(|entry| entry.0 == thread && entry.2 == Exposure::Stored)
        {
            *exposure = Exposure::Escaped;
        }
    }

    /// What a thread with this clock knows when it reads a field of the object, if that is more than the clock.
    pub fn view_of(
        &self,
        thread: ThreadId,
        clock: &VectorClock,
        object: ObjectId,
        is_final: bool,
    ) -> Option<VectorClock> {
        let frozen = is_final.then(|| self.frozen.get(&object)).flatten();
        let mut more =
            frozen.into_iter().chain(self.reached.get(&(thread, object))).filter(|more| !clock.covers(more)).peekable();
        more.peek()?;
        let mut view = clock.clone();
        more.for_each(|more| view.join(more));
        Some(view)
    }

    pub fn reach(&mut self, thread: ThreadId, object: ObjectId, view: &VectorClock) {
        if object != ObjectId::NULL {
            self.reached.entry((thread, object)).or_default().join(view);
        }
    }

    pub fn prune(&mut self, common: &VectorClock, threads: &[ThreadView], is_live: impl Fn(ObjectId) -> bool) {
        self.constructing.retain(|&(thread, object, _)| is_live(object) && !threads[thread.index()].has_ended);
        self.frozen.retain(|&object, clock| is_live(object) && !common.covers(clock));
        self.reached.retain(|&(thread, object), clock| {
            let view = &threads[thread.index()];
            is_live(object) && !view.has_ended && !view.clock.covers(clock)
        });
    }
}

impl HappensBefore {
    pub(super) fn freeze(&mut self, thread: ThreadId, object: ObjectId) {
        let constructing = &mut self.finals.constructing;
        let place = constructing.iter().rposition(|entry| (entry.0, entry.1) == (thread, object));
        let has_escaped = place.is_none_or(|place| constructing.remove(place).2 == Exposure::Escaped);
        self.discipline.iter_mut().for_each(|discipline| discipline.freeze(thread, object, has_escaped));
        if !has_escaped && self.alive > 1 {
            self.finals.frozen.insert(object, self.threads[thread.index()].clock.clone());
            self.tick(thread);
        }
    }
}
