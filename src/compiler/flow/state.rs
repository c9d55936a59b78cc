//! What is known of the variables at one point of a method.

use fixedbitset::FixedBitSet;

/// A variable's place in an [`AssignmentState`]. Places are reused when a scope ends.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct VariableSlot(pub usize);

/// It grows as needed.
#[derive(Clone, Default)]
pub struct SlotSet(FixedBitSet);

impl SlotSet {
    pub fn contains(&self, slot: VariableSlot) -> bool {
        self.0.contains(slot.0)
    }

    pub fn insert(&mut self, slot: VariableSlot) {
        self.0.grow_and_insert(slot.0);
    }

    pub fn remove(&mut self, slot: VariableSlot) {
        if self.contains(slot) {
            self.0.remove(slot.0);
        }
    }

    pub fn add_all(&mut self, other: &Self) {
        self.0.union_with(&other.0);
    }

    fn keep_only(&mut self, other: &Self) {
        self.0.intersect_with(&other.0);
    }
}

/// The complements of JLS 16's two sets. Where paths meet, both are united.
#[derive(Clone)]
pub struct AssignmentState {
    /// The variables that are not definitely assigned, and so may not be read.
    pub maybe_unassigned: SlotSet,
    /// Those that are not definitely unassigned, and so may not be assigned if they are final.
    pub maybe_assigned: SlotSet,
}

impl AssignmentState {
    /// No path leads here, so every variable is vacuously both assigned and unassigned. Joining it changes nothing.
    pub fn unreachable() -> Self {
        Self { maybe_unassigned: SlotSet::default(), maybe_assigned: SlotSet::default() }
    }

    /// Gives the state away to a path that leaves from here, after which this point is unreachable.
    pub fn take(&mut self) -> Self {
        std::mem::replace(self, Self::unreachable())
    }

    pub fn join(&mut self, other: &Self) {
        self.maybe_unassigned.add_all(&other.maybe_unassigned);
        self.maybe_assigned.add_all(&other.maybe_assigned);
    }

    pub fn assign(&mut self, slot: VariableSlot) {
        self.maybe_unassigned.remove(slot);
        self.maybe_assigned.insert(slot);
    }

    pub fn unassign(&mut self, slot: VariableSlot) {
        self.maybe_unassigned.insert(slot);
        self.maybe_assigned.remove(slot);
    }

    /// The state after a `finally` block that ended in `cleanup`, for a path that was in this one before it.
    pub fn pass_through(&mut self, cleanup: &Self) {
        self.maybe_unassigned.keep_only(&cleanup.maybe_unassigned);
        self.maybe_assigned.add_all(&cleanup.maybe_assigned);
    }
}
