//! What is known of the variables at one point of a method.

/// A variable's place in a [`State`]. Places are reused when a scope ends.
#[derive(Clone, Copy)]
pub struct Slot(pub usize);

#[derive(Clone, Default)]
pub struct SlotSet(Vec<u64>);

impl SlotSet {
    pub fn contains(&self, Slot(slot): Slot) -> bool {
        self.0.get(slot / 64).is_some_and(|word| word >> (slot % 64) & 1 == 1)
    }

    pub fn set(&mut self, Slot(slot): Slot, is_member: bool) {
        if is_member && self.0.len() <= slot / 64 {
            self.0.resize(slot / 64 + 1, 0);
        }
        if let Some(word) = self.0.get_mut(slot / 64) {
            *word = *word & !(1 << (slot % 64)) | u64::from(is_member) << (slot % 64);
        }
    }

    pub fn add_all(&mut self, other: &Self) {
        self.0.resize(self.0.len().max(other.0.len()), 0);
        self.0.iter_mut().zip(&other.0).for_each(|(word, other)| *word |= other);
    }

    pub fn keep_only(&mut self, other: &Self) {
        self.0.truncate(other.0.len());
        self.0.iter_mut().zip(&other.0).for_each(|(word, other)| *word &= other);
    }
}

/// The complements of JLS 16's two sets, so that unreachable code, where all holds vacuously, is the default.
#[derive(Clone, Default)]
pub struct State {
    pub maybe_unassigned: SlotSet,
    pub maybe_assigned: SlotSet,
}

impl State {
    pub fn join(&mut self, other: &Self) {
        self.maybe_unassigned.add_all(&other.maybe_unassigned);
        self.maybe_assigned.add_all(&other.maybe_assigned);
    }

    pub fn joined(mut self, other: &Self) -> Self {
        self.join(other);
        self
    }

    pub fn set(&mut self, slot: Slot, is_assigned: bool) {
        self.maybe_unassigned.set(slot, !is_assigned);
        self.maybe_assigned.set(slot, is_assigned);
    }

    /// The state after a `finally` block that ended in `cleanup`, for a path that was in this one before it.
    pub fn pass_through(&mut self, cleanup: &Self) {
        self.maybe_unassigned.keep_only(&cleanup.maybe_unassigned);
        self.maybe_assigned.add_all(&cleanup.maybe_assigned);
    }
}
