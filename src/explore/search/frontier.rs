//! Divides a search into parts, by trying every step from the start until there are enough different states.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::Worker;
use crate::explore::schedule::Step;

/// Parts differ much in size, so there are many for each shard and core.
const PARTS_EACH: usize = 16;
/// A program that is so long in branching out is not worth following breadth first.
const MAX_STEPS: usize = 2_000;

impl Worker<'_> {
    /// The steps that lead to each part. With several shards they do not depend on the number of cores.
    pub(super) fn frontier(&mut self, shards: usize) -> Vec<Vec<Step>> {
        let wanted = PARTS_EACH * if shards > 1 { shards } else { self.search.options.jobs };
        let (mut parts, mut seen, mut taken) = (VecDeque::from([Vec::new()]), FxHashSet::default(), 0);
        while parts.len() < wanted && taken < MAX_STEPS && !self.search.should_stop() {
            let Some(prefix) = parts.pop_front() else { break };
            self.rewind();
            let (preemptions, saved) = (self.replay(&prefix), self.session.save());
            let steps = self.allowed_steps(preemptions);
            if steps.is_empty() {
                self.end_execution();
            }
            for step in steps {
                self.session.restore(saved.clone());
                let preemptions = preemptions + u32::from(self.session.is_preemption(step));
                self.take(step);
                taken += prefix.len().div_ceil(16).max(1);
                if self.session.ending.is_some() {
                    self.end_execution();
                } else if seen.insert(self.fingerprint(preemptions)) {
                    parts.push_back(self.session.path.clone());
                }
            }
        }
        parts.into()
    }
}
