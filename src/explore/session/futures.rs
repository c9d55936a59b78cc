//! The exceptions that tasks have thrown into futures, and that the user's code has not been given yet.

use std::rc::Rc;

use crate::engine::action::{ObjectId, Thrown};
use crate::explore::finding_id::FindingId;
use crate::threads::ThreadId;

#[derive(Clone)]
pub struct UnreadFailure {
    /// What it is reported as, if nobody ever reads it.
    pub id: FindingId,
    /// The thread that ran the task.
    pub thread: ThreadId,
    pub thrown: Rc<Thrown>,
    /// The exception; null once it has been collected.
    pub object: ObjectId,
}

#[derive(Clone, Default)]
pub struct UnreadFailures(Vec<UnreadFailure>);

impl UnreadFailures {
    pub fn all(&self) -> &[UnreadFailure] {
        &self.0
    }

    pub(super) fn store(&mut self, failure: UnreadFailure) {
        self.0.push(failure);
    }

    /// Forgets the exceptions that are gone, and keeps one failure of each kind among them.
    pub(super) fn prune(&mut self, is_live: impl Fn(ObjectId) -> bool) {
        let mut gone = Vec::new();
        self.0.retain_mut(|failure| {
            if failure.object != ObjectId::NULL && is_live(failure.object) {
                return true;
            }
            failure.object = ObjectId::NULL;
            let is_first = !gone.contains(&failure.id);
            gone.push(failure.id);
            is_first
        });
    }

    pub(super) fn read(&mut self, object: ObjectId) {
        self.0.retain(|failure| failure.object != object);
    }
}
