//! Divides an exhaustive search into parts, for several cores or shards.
//!
//! Every step is tried from the start, breadth first and without reduction, until there are enough different states.
//! A part is all that follows one of them, and is named by its *prefix*: the steps that lead there.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::worker::Worker;
use crate::explore::Shard;
use crate::explore::schedule::Step;

/// Parts differ much in size, so there are many for each shard or core.
const PARTS_EACH: usize = 16;
/// A program that takes this much work to branch out is not worth following breadth first. A new step counts 1.
const MAX_WORK: usize = 2_000;
/// Replaying this many steps of a prefix counts as much as one new step.
const REPLAYED_STEPS_PER_WORK: usize = 16;

/// The prefixes of the parts that fall to this shard.
pub fn prefixes_of(worker: &mut Worker, shard: Shard) -> Vec<Vec<Step>> {
    // All shards must divide the search alike, however many cores each has.
    let takers = if shard.count > 1 { shard.count } else { worker.search.options.jobs };
    if takers == 1 {
        return vec![Vec::new()];
    }
    let prefixes = divide(worker, takers * PARTS_EACH);
    prefixes.into_iter().skip(shard.index).step_by(shard.count).collect()
}

fn divide(worker: &mut Worker, wanted: usize) -> VecDeque<Vec<Step>> {
    let mut prefixes = VecDeque::from([Vec::new()]);
    let mut seen = FxHashSet::default();
    let mut work = 0;
    while prefixes.len() < wanted && work < MAX_WORK && !worker.search.should_unwind() {
        let Some(prefix) = prefixes.pop_front() else { break };
        worker.rewind();
        let preemptions = worker.replay(&prefix);
        let state = worker.session.save();
        let steps = worker.allowed_steps(preemptions);
        if steps.is_empty() {
            worker.end_execution();
        }
        for step in steps {
            worker.session.restore(state.clone());
            let preemptions = preemptions + u32::from(worker.session.is_preemption(step));
            worker.take(step);
            work += prefix.len().div_ceil(REPLAYED_STEPS_PER_WORK).max(1);
            if worker.session.ending.is_some() {
                worker.end_execution();
            } else if seen.insert(worker.fingerprint(preemptions)) {
                prefixes.push_back(worker.session.path.clone());
            }
        }
    }
    prefixes
}
