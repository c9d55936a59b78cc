//! The states that the exhaustive search has reached.
//!
//! A state is *open* from when it is first reached until all that can follow it has been searched, and then *finished*.
//! States that lead to each other, as those of a spin loop do, can only be finished together. They are a strongly
//! connected component, and the open states are the stack on which Tarjan's algorithm keeps those.

use std::sync::{Arc, Mutex};

use rustc_hash::{FxHashMap, FxHashSet};

use super::footprint::Touch;
use super::shared::lock;
use crate::explore::fingerprint::Fingerprint;

/// Every touch that can follow a state, with objects named by their numbers in its fingerprint.
pub type Summary = Arc<[Touch]>;

/// A hash of the output with which a state was first reached.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct OutputHash(pub u64);

/// The table is locked in this many parts, so that workers seldom wait for each other.
const STRIPES: usize = 16;

type Stripe = Mutex<FxHashMap<Fingerprint, (Summary, OutputHash)>>;

/// Shared by all workers.
#[derive(Default)]
pub struct FinishedStates {
    stripes: [Stripe; STRIPES],
    /// Many states have the same summary, so each is stored once.
    summaries: Mutex<FxHashSet<Summary>>,
}

impl FinishedStates {
    pub fn len(&self) -> usize {
        self.stripes.iter().map(|stripe| lock(stripe).len()).sum()
    }

    pub fn get(&self, state: Fingerprint) -> Option<(Summary, OutputHash)> {
        lock(self.stripe(state)).get(&state).cloned()
    }

    fn stripe(&self, state: Fingerprint) -> &Stripe {
        &self.stripes[state.0 as usize % STRIPES]
    }

    fn intern(&self, touches: &[Touch]) -> Summary {
        let mut summaries = lock(&self.summaries);
        if let Some(summary) = summaries.get(touches) {
            return summary.clone();
        }
        let summary = Summary::from(touches);
        summaries.insert(summary.clone());
        summary
    }
}

/// A place on the stack of open states. A state that was reached earlier has a lower one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct OpenIndex(usize);

/// Those of one worker.
#[derive(Default)]
pub struct OpenStates {
    stack: Vec<Fingerprint>,
    indices: FxHashMap<Fingerprint, (OpenIndex, OutputHash)>,
}

impl OpenStates {
    /// The index that the next state will get.
    pub fn next_index(&self) -> OpenIndex {
        OpenIndex(self.stack.len())
    }

    pub fn get(&self, state: Fingerprint) -> Option<(OpenIndex, OutputHash)> {
        self.indices.get(&state).copied()
    }

    pub fn push(&mut self, state: Fingerprint, output: OutputHash) {
        self.indices.insert(state, (self.next_index(), output));
        self.stack.push(state);
    }

    /// Finishes the state at `root` and all above it, which are its component and so have one summary.
    pub fn finish_component(&mut self, root: OpenIndex, summary: &[Touch], finished: &FinishedStates) {
        let summary = finished.intern(summary);
        for state in self.stack.drain(root.0..) {
            let (_, output) = self.indices.remove(&state).expect("a state on the stack has its index");
            lock(finished.stripe(state)).insert(state, (summary.clone(), output));
        }
    }
}
