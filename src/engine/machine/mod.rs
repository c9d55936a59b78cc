//! The state that all threads share, and the operations on it that every engine uses.

mod addresses;
mod exceptions;
mod initialization;
mod lending;
mod memory;
mod objects;
mod observer;
mod references;
mod statics;
mod synchronization;

use std::time::Instant;

pub use addresses::{Address, Width};
#[cfg(debug_assertions)]
pub use exceptions::is_typed_for_out_of_memory;
pub use initialization::Initialization;
use observer::Observer;
pub use observer::{Grant, Pending};
use references::Cleared;

use super::action::AccessMode;
use super::linker::Linker;
use super::null_causes::NullCauses;
use super::{Clock, Console, Pause, Settings};
use crate::heap::{Heap, Ref, RootSet, Roots, Shapes};
use crate::program::{MethodHandle, Program};
use crate::threads::{Nanos, Policy, Scheduler, Thread, ThreadId, Threads};

/// The virtual time that one unit of fuel takes.
pub const NANOS_PER_STEP: u64 = 10;

/// All that a run changes, but for the threads' stacks.
#[derive(Clone)]
pub struct State {
    pub heap: Heap,
    pub threads: Threads,
    /// By [`super::linker::StaticSlot`], and possibly shorter than the linker's list.
    pub statics: Vec<u64>,
    /// The statics before this one have had their initial values.
    fitted_statics: usize,
    /// What the VM throws while the heap is exhausted, once it has been made.
    exhaustion_error: Ref,
    /// By class, and possibly shorter than the linker's list.
    pub classes: Vec<Initialization>,
    /// By thread.
    pub contexts: Vec<ThreadContext>,
    pub input_position: usize,
    pub main_failed: bool,
    /// Until the program reads the clock, the time makes no difference to it.
    pub clock_was_read: bool,
}

#[derive(Clone, Copy, Default)]
pub struct ThreadContext {
    /// Under a search, the visible operation before which the thread has stopped.
    pub pending: Option<Pending>,
    /// How many initialisers of library classes the thread is inside. They run unobserved.
    pub quiet: u32,
    /// The gates under which it has stopped for a choice, which does not end what it does there in one step.
    pub gates_at_choice: u32,
    /// The mode of its next access to a volatile field.
    pub next_mode: AccessMode,
}

/// Calls its second argument on every root on the stacks of these threads.
pub type StackRoots<'a> = dyn FnMut(&[ThreadId], &mut dyn FnMut(&mut Ref)) + 'a;

pub struct Machine<'p> {
    pub linker: Linker<'p>,
    pub state: State,
    pub settings: Settings,
    pub console: Console<'p>,
    pub scheduler: Scheduler,
    pub observer: Observer,
    pub current: ThreadId,
    /// The current turn ends when this drops below zero.
    pub fuel: i64,
    /// The fuel when the clock was last brought up to date.
    settled_fuel: i64,
    /// The fuel spent until then.
    pub steps: u64,
    /// The last collection found no room for the allocation that is about to be repeated.
    pub out_of_memory: bool,
    null_causes: NullCauses<'p>,
    started: Instant,
}

impl<'p> Machine<'p> {
    pub fn new(program: &'p Program, settings: Settings, console: Console<'p>) -> Self {
        // A log names a thread by its place, which must then not change hands.
        let reuse_thread_ids = settings.monitors_are_balanced && !settings.recording;
        Self {
            linker: Linker::new(program),
            state: State {
                heap: Heap::new(settings.max_heap_bytes, settings.collection),
                threads: Threads::new(settings.policy, reuse_thread_ids),
                statics: Vec::new(),
                fitted_statics: 0,
                exhaustion_error: Ref::NULL,
                classes: Vec::new(),
                contexts: Vec::new(),
                input_position: 0,
                main_failed: false,
                clock_was_read: false,
            },
            scheduler: Scheduler::new(settings.seed),
            settings,
            console,
            observer: Observer::default(),
            current: ThreadId::MAIN,
            fuel: 0,
            settled_fuel: 0,
            steps: 0,
            out_of_memory: false,
            null_causes: NullCauses::default(),
            started: Instant::now(),
        }
    }

    pub fn thread(&mut self) -> &mut Thread {
        &mut self.state.threads[self.current]
    }

    pub fn context(&mut self) -> &mut ThreadContext {
        &mut self.state.contexts[self.current.index()]
    }

    pub fn is_controlled(&self) -> bool {
        self.settings.policy == Policy::Controlled
    }

    /// Whether a running method's `this` is an object. Only the paper's entry method is ever given a null one.
    pub fn has_receiver(&self, method: MethodHandle) -> bool {
        !method.is_static() && method.name != self.settings.entry.method
    }

    /// Gives the current turn this much fuel from now on.
    pub fn refuel(&mut self, fuel: i64) {
        self.settle_clock();
        self.fuel = fuel;
        self.settled_fuel = fuel;
    }

    pub fn spend_fuel(&mut self) -> Result<(), Pause> {
        self.fuel -= 1;
        if self.fuel < 0 { Err(Pause::Switch) } else { Ok(()) }
    }

    /// Brings the clock up to date with the work done, which may wake threads.
    pub fn settle_clock(&mut self) -> Nanos {
        let spent = (self.settled_fuel - self.fuel).cast_unsigned();
        self.settled_fuel = self.fuel;
        self.steps += spent;
        let State { threads, heap, .. } = &mut self.state;
        let now = match self.settings.clock {
            // Under a search, work takes no time, or no state would ever recur.
            _ if self.settings.policy == Policy::Controlled => threads.now,
            Clock::Virtual => Nanos(threads.now.0.saturating_add(spent * NANOS_PER_STEP)),
            Clock::Real => Nanos(self.started.elapsed().as_nanos() as u64),
        };
        threads.advance_clock(heap, now);
        threads.now
    }

    /// Collects, given the roots on the stacks. Returns whether there is room.
    pub fn collect(&mut self, stacks: &mut StackRoots, words: usize, thorough: bool) -> bool {
        if thorough {
            self.clear_references(stacks, Cleared::AllButSoft);
        }
        let mut has_room = self.with_roots(stacks, |heap, shapes, roots| heap.collect(shapes, roots, words, thorough));
        if !has_room && self.clear_references(stacks, Cleared::All) {
            has_room = self.with_roots(stacks, |heap, shapes, roots| heap.collect(shapes, roots, words, true));
        }
        if has_room {
            self.state.exhaustion_error = Ref::NULL;
        }
        self.state.threads.forget_activity();
        self.state.threads.note_activity(self.current);
        has_room
    }

    /// Gives a collector the heap and all roots: those on the stacks, and the machine's own.
    pub fn with_roots<T>(
        &mut self,
        stacks: &mut StackRoots,
        collector: impl FnOnce(&mut Heap, &Shapes, &mut Roots) -> T,
    ) -> T {
        let State { heap, threads, statics, exhaustion_error, .. } = &mut self.state;
        let linker = &self.linker;
        let mut roots = |set: RootSet, visit: &mut dyn FnMut(&mut Ref)| {
            for (slot, linked) in statics.iter_mut().zip(linker.statics()) {
                if linked.is_reference {
                    Ref::visit_slot(slot, visit);
                }
            }
            visit(exhaustion_error);
            let holders = threads.holders_of(set);
            threads.visit_roots(set, &holders, visit);
            stacks(&holders, visit);
        };
        collector(heap, &linker.shapes, &mut roots)
    }
}
