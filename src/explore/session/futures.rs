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

    pub(super) fn read(&mut self, object: ObjectId) {
        self.0.retain(|failure| failure.object != object);
    }
}
