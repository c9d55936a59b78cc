//! What inference finds.

use crate::diagnostic::Place;
use crate::program::Symbol;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Member {
    Field(Symbol),
    /// A selector.
    Method(Symbol),
}

/// An annotation that holds.
#[derive(Debug)]
pub struct Inferred {
    pub class: Symbol,
    pub member: Member,
    pub guard: String,
    pub by_name: bool,
    pub by_value: bool,
    /// Whether the program has it already.
    pub is_declared: bool,
}

/// A field whose name is protected everywhere but in a few places.
#[derive(Debug)]
pub struct NearMiss {
    pub class: Symbol,
    pub field: Symbol,
    pub guard: String,
    /// The accesses that hold the guard.
    pub guarded: usize,
    pub unguarded: Vec<Place>,
}

/// In the order of the inputs.
#[derive(Default, Debug)]
pub struct Inference {
    pub annotations: Vec<Inferred>,
    pub near_misses: Vec<NearMiss>,
}

impl Inference {
    /// Drops what is said under name protection alone.
    pub fn keep_value_protection(&mut self) {
        self.annotations.retain(|annotation| annotation.by_value);
        for annotation in &mut self.annotations {
            annotation.by_name = false;
        }
        self.near_misses.clear();
    }
}
