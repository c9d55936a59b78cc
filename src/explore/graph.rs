//! A small graph of states, for questions about where its paths lead.

use rustc_hash::FxHashMap;

use super::fingerprint::Fingerprint;
use crate::threads::ThreadId;

/// States are numbered from 0, in the order in which they were added.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct StateId(usize);

impl StateId {
    pub fn index(self) -> usize {
        self.0
    }
}

#[derive(Default)]
pub struct StateGraph {
    ids: FxHashMap<Fingerprint, StateId>,
    /// By state: the steps from it, each as its thread and the state that it leads to.
    steps: Vec<Vec<(ThreadId, StateId)>>,
}

impl StateGraph {
    pub fn len(&self) -> usize {
        self.steps.len()
    }

    pub fn states(&self) -> impl Iterator<Item = StateId> + use<> {
        (0..self.len()).map(StateId)
    }

    /// Also returns whether the state is new.
    pub fn add_state(&mut self, state: Fingerprint) -> (StateId, bool) {
        let next = StateId(self.len());
        let id = *self.ids.entry(state).or_insert(next);
        if id == next {
            self.steps.push(Vec::new());
        }
        (id, id == next)
    }

    pub fn add_step(&mut self, from: StateId, thread: ThreadId, to: StateId) {
        self.steps[from.0].push((thread, to));
    }

    pub fn has_step(&self, from: StateId, thread: ThreadId) -> bool {
        self.successors(from, thread).next().is_some()
    }

    /// For each state, whether a path leads from it to one of the targets.
    pub fn leading_to(&self, targets: impl IntoIterator<Item = StateId>) -> Vec<bool> {
        let mut predecessors = vec![Vec::new(); self.len()];
        for from in self.states() {
            for &(_, to) in &self.steps[from.0] {
                predecessors[to.0].push(from);
            }
        }
        let mut leads = vec![false; self.len()];
        let mut unvisited: Vec<_> = targets.into_iter().collect();
        while let Some(state) = unvisited.pop() {
            leads[state.0] = true;
            unvisited.append(&mut predecessors[state.0]);
        }
        leads
    }

    /// For each state, whether this thread alone can come to it again and again.
    ///
    /// A state into which no step of the thread leads is struck out, with its own steps, until none is left.
    pub fn revisited_by(&self, thread: ThreadId) -> Vec<bool> {
        let mut ways_in = vec![0_usize; self.len()];
        for to in self.states().flat_map(|from| self.successors(from, thread)) {
            ways_in[to.0] += 1;
        }
        let mut struck: Vec<_> = self.states().filter(|state| ways_in[state.0] == 0).collect();
        while let Some(from) = struck.pop() {
            for to in self.successors(from, thread) {
                ways_in[to.0] -= 1;
                if ways_in[to.0] == 0 {
                    struck.push(to);
                }
            }
        }
        ways_in.into_iter().map(|ways| ways > 0).collect()
    }

    fn successors(&self, from: StateId, thread: ThreadId) -> impl Iterator<Item = StateId> {
        self.steps[from.0].iter().filter(move |step| step.0 == thread).map(|step| step.1)
    }
}
