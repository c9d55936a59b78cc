//! Keeps the handler edges of a method with many handlers from costing instructions times handlers.
//!
//! All the instructions of a segment that raise the same exceptions have the same handlers. So their states are joined
//! in one *funnel* first, and that join is passed on only when a handler is about to be visited. With 1,000 handlers
//! over 1,000 instructions, that is about 2,000 joins in place of a million.

use std::mem;

use rustc_hash::FxHashMap;

use super::Raises;
use super::handlers::Segment;
use crate::program::Pc;

/// From this many covering entries on, a segment's handler edges go through a funnel.
pub const FUNNEL_ENTRIES: usize = 4;

/// The instructions that have the same handler edges.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Throwers {
    pub segment: Segment,
    pub raises: Raises,
}

/// How far one instruction's handler edges go.
#[derive(Clone, Copy)]
pub struct Reach {
    /// The most stack slots that a handler keeps.
    pub depth: usize,
    /// Whether an exception may leave the method.
    pub escapes: bool,
}

impl Reach {
    pub const NO_HANDLER: Self = Self { depth: 0, escapes: true };
}

pub struct Funnel<S> {
    /// With the stack cut to the deepest handler's depth.
    pub joined: S,
    pub reach: Reach,
    /// Whether it has changed since the handlers last heard of it.
    is_due: bool,
}

pub struct Funnels<S> {
    funnels: FxHashMap<Throwers, Funnel<S>>,
    /// Each with an instruction that changed it.
    due: Vec<(Throwers, Pc)>,
}

impl<S: Clone> Funnels<S> {
    pub fn new() -> Self {
        Self { funnels: FxHashMap::default(), due: Vec::new() }
    }

    pub fn get_mut(&mut self, throwers: Throwers) -> Option<&mut Funnel<S>> {
        self.funnels.get_mut(&throwers)
    }

    /// The handlers have heard of this first state.
    pub fn open(&mut self, throwers: Throwers, joined: S, reach: Reach) {
        self.funnels.insert(throwers, Funnel { joined, reach, is_due: false });
    }

    pub fn note_change(&mut self, throwers: Throwers, by: Pc) {
        if let Some(funnel) = self.funnels.get_mut(&throwers)
            && !funnel.is_due
        {
            funnel.is_due = true;
            self.due.push((throwers, by));
        }
    }

    pub fn has_due(&self) -> bool {
        !self.due.is_empty()
    }

    /// Each funnel that has changed, with an instruction that changed it and its state.
    pub fn take_due(&mut self) -> Vec<(Throwers, Pc, S)> {
        let mut states = Vec::new();
        for (throwers, by) in mem::take(&mut self.due) {
            let funnel = self.funnels.get_mut(&throwers).expect("only an open funnel is due");
            funnel.is_due = false;
            states.push((throwers, by, funnel.joined.clone()));
        }
        states
    }
}
