//! The states that the exhaustive search has reached.
//!
//! A state is *open* from when it is first reached until all that can follow it has been searched, and then *finished*.
//! States that lead to each other, as those of a spin loop do, can only be finished together. They are a strongly
//! connected component, and the open states are the stack on which Tarjan's algorithm keeps those.

use std::hash::BuildHasher;
use std::sync::{Arc, Mutex};

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::footprint::Touch;
use super::shared::lock;
use super::trace::Threads;
use crate::explore::fingerprint::Fingerprint;
use crate::threads::ThreadId;

/// Every touch that can follow a state, with objects and threads named by their numbers and ranks in its fingerprint.
pub type Summary = Arc<[Touch]>;

/// Hashes of what a state's fingerprint may leave out, as that was when the state was first reached.
#[derive(Clone, Copy)]
pub struct Arrival {
    pub output: u64,
    /// Which thread had which rank.
    pub ranking: u64,
}

impl Arrival {
    pub fn new(output: u128, threads: &[ThreadId]) -> Self {
        Self { output: (output >> 64) as u64, ranking: FxBuildHasher.hash_one(threads) }
    }
}

/// The table is locked in this many parts, so that workers seldom wait for each other.
const STRIPES: usize = 16;

type Stripe = Mutex<FxHashMap<Fingerprint, (Summary, Arrival)>>;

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

    pub fn get(&self, state: Fingerprint) -> Option<(Summary, Arrival)> {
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

struct OpenState {
    fingerprint: Fingerprint,
    arrival: Arrival,
    /// In the order of their ranks.
    threads: Threads,
}

/// Those of one worker.
#[derive(Default)]
pub struct OpenStates {
    stack: Vec<OpenState>,
    indices: FxHashMap<Fingerprint, OpenIndex>,
}

impl OpenStates {
    /// The index that the next state will get.
    pub fn next_index(&self) -> OpenIndex {
        OpenIndex(self.stack.len())
    }

    pub fn get(&self, state: Fingerprint) -> Option<(OpenIndex, Arrival)> {
        let index = *self.indices.get(&state)?;
        Some((index, self.stack[index.0].arrival))
    }

    pub fn push(&mut self, fingerprint: Fingerprint, arrival: Arrival, threads: &[ThreadId]) {
        self.indices.insert(fingerprint, self.next_index());
        self.stack.push(OpenState { fingerprint, arrival, threads: Threads::from_slice(threads) });
    }

    /// Finishes the state at `root` and all above it, which are its component and so have one summary. That names
    /// objects by their numbers already, but threads by their ids.
    pub fn finish_component(&mut self, root: OpenIndex, summary: &[Touch], finished: &FinishedStates) {
        for state in self.stack.drain(root.0..) {
            let with_rank = |&touch: &Touch| {
                let rank = state.threads.iter().position(|&thread| thread == touch.thread);
                Touch { thread: rank.map_or(Touch::UNKNOWN_THREAD, |rank| ThreadId(rank as u32)), ..touch }
            };
            let mut touches: Vec<_> = summary.iter().map(with_rank).collect();
            Touch::sort_into_set(&mut touches);
            self.indices.remove(&state.fingerprint);
            let summary = finished.intern(&touches);
            lock(finished.stripe(state.fingerprint)).insert(state.fingerprint, (summary, state.arrival));
        }
    }
}
