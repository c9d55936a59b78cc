//! The limits on one pass over one method.

use std::rc::Rc;

use super::Rejection;
use crate::limits;

/// The time and memory that one pass has spent on one method.
#[derive(Default)]
pub struct Budget {
    steps: usize,
    bytes: usize,
}

impl Budget {
    /// Counts work, in units of about one instruction.
    pub fn work(&mut self, steps: usize) {
        self.steps += steps;
    }

    pub fn add(&mut self, other: &Self) {
        self.steps += other.steps;
        self.bytes += other.bytes;
    }

    /// Counts memory that stays in use until the pass ends.
    pub fn keep(&mut self, bytes: usize) {
        self.bytes += bytes;
    }

    pub(super) fn allocate<T>(&mut self, value: T) -> Rc<T> {
        self.bytes += size_of::<T>();
        Rc::new(value)
    }

    pub(super) fn unshare<'a, T: Clone>(&mut self, shared: &'a mut Rc<T>) -> &'a mut T {
        if Rc::strong_count(shared) > 1 {
            self.bytes += size_of::<T>();
        }
        Rc::make_mut(shared)
    }

    pub(super) fn check(&self) -> Result<(), Rejection> {
        if self.steps > limits::VERIFIER_STEPS {
            return Err(Rejection::limit("steps", limits::VERIFIER_STEPS));
        }
        if self.bytes > limits::VERIFIER_BYTES {
            return Err(Rejection::limit("bytes of states", limits::VERIFIER_BYTES));
        }
        Ok(())
    }
}
