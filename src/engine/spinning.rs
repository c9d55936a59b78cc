//! Notices that all threads that can run only spin, so that the virtual clock may jump to the next timeout.
//!
//! If the whole state recurs, and each runnable thread has had a turn in between, nothing will happen until a timeout
//! does. Hashing the heap is dear, so a *probe* of a few turns is made only now and then, and first compares the stacks
//! alone.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;
use xxhash_rust::xxh3::xxh3_64;

use super::machine::NANOS_PER_STEP;
use super::{Engine, Machine};
use crate::threads::{Status, ThreadId};

/// The steps between two probes.
const INTERVAL: u64 = 100_000;
/// A probe's turns for each runnable thread. A turn ends anywhere in a loop, so its state may take a few to recur.
const TURNS_PER_THREAD: usize = 8;
/// With more threads than this, nothing is looked for.
const THREADS: usize = 256;

#[derive(Default)]
pub struct SpinDetector {
    /// In steps.
    next_probe: u64,
    /// The turns of the current probe: whose each was, and the hash of the state after it.
    turns: Vec<(ThreadId, u64)>,
    includes_heap: bool,
}

impl SpinDetector {
    /// To be asked after each turn.
    pub fn all_spin<'p, E: Engine<'p>>(
        &mut self,
        machine: &Machine<'p>,
        engine: &E,
        stacks: &[Option<E::Stack>],
    ) -> bool {
        if machine.steps < self.next_probe {
            return false;
        }
        let threads = &machine.state.threads;
        if threads.next_alarm().is_none() || threads.alive() > THREADS {
            return self.give_up(machine);
        }
        let runnable: Vec<_> =
            threads.living().filter(|(_, thread)| thread.status == Status::Runnable).map(|(id, _)| id).collect();
        let of_stack = |id: &ThreadId| engine.hash_stack(&machine.linker, stacks.get(id.index())?.as_ref()?);
        let Some(of_stacks) = runnable.iter().map(of_stack).collect::<Option<Vec<_>>>() else {
            return self.give_up(machine);
        };
        let state = FxBuildHasher.hash_one((of_stacks, self.hash_of_rest(machine)));
        self.turns.push((machine.current, state));

        let first = self.turns.iter().position(|&(_, earlier)| earlier == state).unwrap_or_default();
        let since = &self.turns[first + 1..];
        let has_recurred = !since.is_empty() && runnable.iter().all(|&id| since.iter().any(|&(ran, _)| ran == id));
        if has_recurred {
            self.turns.clear();
            self.includes_heap = !self.includes_heap;
            return !self.includes_heap;
        }
        self.turns.len() > TURNS_PER_THREAD * runnable.len() && self.give_up(machine)
    }

    fn hash_of_rest(&self, machine: &Machine) -> (u64, u64, u64) {
        let state = &machine.state;
        // Reading the clock moves it, and a loop that does so may be waiting for it.
        let clock_reads = state.threads.now.0.wrapping_sub(machine.steps.wrapping_mul(NANOS_PER_STEP));
        let contents = match self.includes_heap {
            true => xxh3_64(bytemuck::cast_slice(&state.statics)) ^ state.heap.hash_of_contents(),
            false => 0,
        };
        (clock_reads, state.heap.used_bytes(), contents)
    }

    /// Waits the longer, the more the probe has cost.
    fn give_up(&mut self, machine: &Machine) -> bool {
        let cost = if self.includes_heap { machine.state.heap.used_bytes() * self.turns.len() as u64 } else { 0 };
        let looked_at = (self.turns.len() * machine.state.threads.alive()) as u64;
        self.next_probe = machine.steps + INTERVAL + cost + 1_000 * looked_at;
        self.turns.clear();
        self.includes_heap = false;
        false
    }
}
