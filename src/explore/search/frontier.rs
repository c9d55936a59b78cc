//! Divides an exhaustive search into parts, for several cores or shards.
//!
//! Every step is tried from the start, breadth first and without reduction, until there are enough different states.
//! A part is all that follows one of them, and is named by its *prefix*: the steps that lead there.

use std::collections::VecDeque;

use super::exhaustive::Scope;
use super::worker::Worker;
use crate::explore::Shard;
use crate::explore::fingerprint::Likeness;
use crate::explore::graph::{StateGraph, StateId};
use crate::explore::schedule::Step;

/// Parts differ much in size, so there are many for each shard or core.
const PARTS_EACH: usize = 16;
/// A program that takes this much effort to branch out is not worth following breadth first. A new step counts 1.
const MAX_EFFORT: usize = 2_000;
/// Replaying this many steps of a prefix counts as much as one new step.
const REPLAYED_STEPS_PER_EFFORT: usize = 16;

/// The prefixes of the parts that fall to this shard.
pub fn prefixes_of(worker: &mut Worker, scope: Scope, shard: Shard) -> Vec<Vec<Step>> {
    // All shards must divide the search alike, however many cores each has.
    let takers = if shard.count > 1 { shard.count } else { worker.search.options.jobs };
    if takers == 1 {
        return vec![Vec::new()];
    }
    let mut frontier = Frontier::new(scope);
    worker.rewind();
    frontier.reach(worker, 0);
    while frontier.queue.len() < takers * PARTS_EACH && frontier.effort < MAX_EFFORT && !worker.should_unwind() {
        let Some(state) = frontier.queue.pop_front() else { break };
        frontier.expand(worker, state);
    }
    frontier.into_prefixes().into_iter().skip(shard.index).step_by(shard.count).collect()
}

struct Frontier {
    scope: Scope,
    graph: StateGraph,
    /// By state.
    prefixes: Vec<Vec<Step>>,
    /// The states whose steps have not been tried.
    queue: VecDeque<StateId>,
    /// The states from which a step ends the execution, or that have none.
    last_states: Vec<StateId>,
    effort: usize,
}

impl Frontier {
    fn new(scope: Scope) -> Self {
        Self {
            scope,
            graph: StateGraph::default(),
            prefixes: Vec::new(),
            queue: VecDeque::new(),
            last_states: Vec::new(),
            effort: 0,
        }
    }

    /// Adds the worker's present state.
    fn reach(&mut self, worker: &mut Worker, preemptions: u32) -> StateId {
        // The output counts, so that a search for findings and one for outcomes have the same parts.
        let fingerprint = worker.lasting_fingerprint(Likeness::Outcomes, self.scope.counted(preemptions));
        let (state, is_new) = self.graph.add_state(fingerprint);
        if is_new {
            self.prefixes.push(worker.session.path.clone());
            self.queue.push_back(state);
        }
        state
    }

    fn expand(&mut self, worker: &mut Worker, state: StateId) {
        worker.rewind();
        let preemptions = worker.replay(&self.prefixes[state.index()]);
        let effort_each = worker.session.path.len().div_ceil(REPLAYED_STEPS_PER_EFFORT).max(1);
        let saved = worker.session.save();
        let steps = worker.allowed_steps(self.scope.may_preempt(preemptions));
        if steps.is_empty() {
            worker.end_execution();
            self.last_states.push(state);
        }
        for step in steps {
            worker.session.restore(saved.clone());
            let preemptions = preemptions + u32::from(worker.session.is_preemption(step));
            worker.take(step);
            self.effort += effort_each;
            if worker.session.ending.is_some() {
                worker.end_execution();
                self.last_states.push(state);
            } else {
                let next = self.reach(worker, preemptions);
                self.graph.add_step(state, step.thread, next);
            }
        }
    }

    fn into_prefixes(mut self) -> Vec<Vec<Step>> {
        // A state that leads neither to an end nor into a part may hang, which only a search of it can tell.
        let is_accounted_for = self.graph.leading_to(self.queue.iter().chain(&self.last_states).copied());
        let trapped = self.graph.states().filter(|state| !is_accounted_for[state.index()]);
        let parts = self.queue.into_iter().chain(trapped);
        parts.map(|state| std::mem::take(&mut self.prefixes[state.index()])).collect()
    }
}
