//! The data-flow pass that finds which threads one method has started and not yet joined.

use super::code::{Edge, MethodCode};
use super::pools::{Pool, Pools};
use super::{Moment, StartSet};
use crate::program::{Instruction, Pc};
use crate::verifier::locks::Alias;

/// The threads that an instruction or a method starts.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Leftovers {
    /// Those that may still run when it completes.
    running: StartSet,
    /// All, since any may still run if it throws.
    started: StartSet,
}

#[derive(Clone, Default, PartialEq)]
struct State {
    /// On some path here.
    running: Vec<Running>,
    /// The objects that are in a pool, on every path here.
    pooled: Vec<(Alias, Pool)>,
    joined: Vec<Alias>,
}

/// Threads that have been started, with the ways in which the method can still join them.
#[derive(Clone, Copy, PartialEq)]
struct Running {
    starts: StartSet,
    object: Option<Alias>,
    pool: Option<Pool>,
    /// The beginning of the last sweep of the pool, if they were in it by then.
    swept_since: Option<Pc>,
}

impl Leftovers {
    pub fn of_start(start: StartSet) -> Self {
        Self { running: start, started: start }
    }

    pub fn union(self, other: &Self) -> Self {
        Self { running: self.running.union(other.running), started: self.started.union(other.started) }
    }

    pub fn is_empty(&self) -> bool {
        self.started.is_empty()
    }
}

/// The moment before each instruction, and what the method leaves to its caller. `started` is by instruction.
pub fn analyse(code: &MethodCode, pools: &Pools, started: &[Leftovers]) -> (Vec<Moment>, Leftovers) {
    let mut states: Vec<Option<State>> = vec![None; started.len()];
    states[0] = Some(State::default());
    let mut pending = std::collections::BTreeSet::from([Pc(0)]);
    while let Some(pc) = pending.pop_first() {
        for edge in code.edges(pc) {
            let mut state = states[pc.index()].clone().unwrap_or_default();
            state.follow(code, pools, started[pc.index()], edge);
            let known = &mut states[edge.to.index()];
            if let Some(known) = known {
                state.join(known);
            }
            if known.as_ref() != Some(&state) {
                *known = Some(state);
                pending.insert(edge.to);
            }
        }
    }

    let mut left = Leftovers::default();
    let mut moments = Vec::new();
    for ((pc, state), started) in code.pcs().zip(states).zip(started) {
        let State { running, mut joined, .. } = state.unwrap_or_default();
        let running = running.iter().fold(StartSet::default(), |all, threads| all.union(threads.starts));
        left.started = left.started.union(started.started);
        if *code.instruction(pc) == Instruction::Return {
            left.running = left.running.union(running);
        }
        if !started.is_empty() {
            joined.clear();
        }
        moments.push(Moment { running, joined });
    }
    (moments, left)
}

impl State {
    /// Keeps the order of `known`, so that a state which adds nothing to it becomes equal to it.
    fn join(&mut self, known: &Self) {
        let mut joined = known.clone();
        for &threads in &self.running {
            if !joined.running.contains(&threads) {
                joined.running.push(threads);
            }
        }
        joined.pooled.retain(|entry| self.pooled.contains(entry));
        joined.joined.retain(|thread| self.joined.contains(thread));
        *self = joined;
    }

    fn follow(&mut self, code: &MethodCode, pools: &Pools, started: Leftovers, edge: Edge) {
        let pc = edge.from;
        if !started.is_empty() {
            self.joined.clear();
            let object = if code.starts_thread(pc) { code.alias(pc, 0) } else { None };
            let pool = self.pooled.iter().find(|&&(pooled, _)| Some(pooled) == object).map(|&(_, pool)| pool);
            let starts = if edge.is_thrown { started.started } else { started.running };
            self.running.push(Running { starts, object, pool, swept_since: None });
        }
        if edge.is_thrown {
            return;
        }
        self.forget_result_of(pc);
        if let Some(thread) = code.alias(pc, 0).filter(|_| code.joins_thread(pc)) {
            self.running.retain(|threads| threads.object != Some(thread));
            self.joined.push(thread);
        }
        self.use_pools(code, pools, edge);
    }

    /// The instruction's name now stands for another object.
    fn forget_result_of(&mut self, pc: Pc) {
        let name = Alias::Made(pc);
        self.empty_pool(Pool(pc));
        self.pooled.retain(|&(object, _)| object != name);
        self.joined.retain(|&thread| thread != name);
        for threads in &mut self.running {
            threads.object.take_if(|object| *object == name);
        }
    }

    fn empty_pool(&mut self, pool: Pool) {
        self.pooled.retain(|&(_, known)| known != pool);
        for threads in self.running.iter_mut().filter(|threads| threads.pool == Some(pool)) {
            threads.pool = None;
            threads.swept_since = None;
        }
    }

    fn use_pools(&mut self, code: &MethodCode, pools: &Pools, Edge { from: pc, to, .. }: Edge) {
        if let Some(store) = pools.stores.iter().find(|store| store.pc == pc) {
            if store.may_overwrite {
                self.empty_pool(store.pool);
            }
            if let Some(object) = code.alias(pc, store.position) {
                self.pooled.push((object, store.pool));
                for threads in self.running.iter_mut().filter(|threads| threads.object == Some(object)) {
                    threads.pool = threads.pool.or(Some(store.pool));
                }
            }
        }
        self.pooled
            .extend(pools.loads.iter().filter(|&&(load, _)| load == pc).map(|&(_, pool)| (Alias::Made(pc), pool)));
        for sweep in &pools.sweeps {
            if sweep.beginning == pc {
                for threads in self.running.iter_mut().filter(|threads| threads.pool == Some(sweep.pool)) {
                    threads.swept_since = Some(pc);
                }
            }
            if sweep.test == pc && to != pc.next() {
                self.running
                    .retain(|threads| threads.pool != Some(sweep.pool) || threads.swept_since != Some(sweep.beginning));
            }
        }
    }
}
