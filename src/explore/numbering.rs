//! Names for objects that do not depend on their addresses.

use crate::engine::action::ObjectId;

/// Numbers objects from 1, in the order in which a walk of the heap first reaches them. Null is 0.
#[derive(Default)]
pub struct Numbering {
    /// An object's number is one more than its place here.
    objects: Vec<ObjectId>,
    /// By address; 0 for an object that has not been reached.
    numbers: Vec<u32>,
}

impl Numbering {
    /// Forgets all numbers, and makes room for the addresses below `extent`.
    pub fn reset(&mut self, extent: usize) {
        for object in self.objects.drain(..) {
            self.numbers[object.0 as usize] = 0;
        }
        if self.numbers.len() < extent {
            self.numbers.resize(extent, 0);
        }
    }

    /// The object's number, which is the next free one if it has not been reached before.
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
}
