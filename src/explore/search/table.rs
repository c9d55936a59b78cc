//! The states whose search is finished, which all workers share.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::{FxHashMap, FxHashSet};

use super::footprint::Touch;
use crate::explore::fingerprint::Fingerprint;

/// Every touch that can follow a state, with objects named by their numbers in its fingerprint.
pub type Summary = Arc<[Touch]>;

const PARTS: usize = 16;

#[derive(Default)]
pub struct Table {
    states: [Mutex<FxHashMap<Fingerprint, Summary>>; PARTS],
    /// Many states have the same summary.
    summaries: Mutex<FxHashSet<Summary>>,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Table {
    pub fn get(&self, state: Fingerprint) -> Option<Summary> {
        lock(&self.states[state.0 as usize % PARTS]).get(&state).cloned()
    }

    pub fn insert(&self, states: impl IntoIterator<Item = Fingerprint>, touches: &[Touch]) {
        let mut summaries = lock(&self.summaries);
        let summary = summaries.get(touches).cloned().unwrap_or_else(|| {
            let summary = Summary::from(touches);
            summaries.insert(summary.clone());
            summary
        });
        drop(summaries);
        for state in states {
            lock(&self.states[state.0 as usize % PARTS]).insert(state, summary.clone());
        }
    }
}
