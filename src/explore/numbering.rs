//! Names for objects and threads that depend neither on addresses nor on the order in which threads were started.

use crate::engine::action::ObjectId;
use crate::threads::ThreadId;

/// Numbers objects from 1, in the order in which a walk of the heap first reaches them. Null is 0.
#[derive(Default)]
pub struct Numbering {
    /// An object's number is one more than its place here.
    objects: Vec<ObjectId>,
    /// By address; 0 for an object that has not been reached.
    numbers: Vec<u32>,
    /// A thread's *rank* is its place here. The main thread has the first, and no other that has ended has any.
    threads: Vec<ThreadId>,
    /// By thread.
    ranks: Vec<u64>,
}

impl Numbering {
    const NO_RANK: u64 = u32::MAX as u64;

    /// Forgets all numbers, and makes room for the addresses below `extent`.
    pub fn reset(&mut self, extent: usize) {
        for object in self.objects.drain(..) {
            self.numbers[object.0 as usize] = 0;
        }
        if self.numbers.len() < extent {
            self.numbers.resize(extent, 0);
        }
        self.threads.clear();
        self.ranks.clear();
    }

    /// The object's number, which is the next free one if it has not been reached before.
    #[inline]
    pub fn reach(&mut self, object: ObjectId) -> u32 {
        let number = &mut self.numbers[object.0 as usize];
        if *number == 0 && object != ObjectId::NULL {
            self.objects.push(object);
            *number = self.objects.len() as u32;
        }
        *number
    }

    /// 0 for null, and for an object that has not been reached.
    pub fn number(&self, object: ObjectId) -> u32 {
        self.numbers.get(object.0 as usize).copied().unwrap_or(0)
    }

    pub fn is_reached(&self, object: ObjectId) -> bool {
        self.number(object) != 0
    }

    /// In the order of their numbers.
    pub fn objects(&self) -> &[ObjectId] {
        &self.objects
    }

    /// Gives the thread the next rank.
    pub fn add_thread(&mut self, thread: ThreadId) {
        if self.ranks.len() <= thread.index() {
            self.ranks.resize(thread.index() + 1, Self::NO_RANK);
        }
        self.ranks[thread.index()] = self.threads.len() as u64;
        self.threads.push(thread);
    }

    /// The same for all threads that have none.
    pub fn rank(&self, thread: ThreadId) -> u64 {
        self.ranks.get(thread.index()).copied().unwrap_or(Self::NO_RANK)
    }

    /// In the order of their ranks.
    pub fn threads(&self) -> &[ThreadId] {
        &self.threads
    }
}
