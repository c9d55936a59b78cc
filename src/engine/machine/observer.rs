//! Switch points before visible operations, and the log of actions. A plain run uses neither.

use std::collections::BTreeSet;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Machine;
use crate::engine::action::{Action, Cell, Event, Monitor, ObjectId, Shown, StackId, Stacks, Thrown, Variable};
use crate::engine::linker::Key;
use crate::engine::{Assumption, Frame, Pause, Stop, Switching};
use crate::heap::{ClassId, Ref, Storage};
use crate::program::{Type, names};
use crate::threads::Threads;

/// The visible operation that a thread is about to do, as far as a search needs to know beforehand.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Pending {
    Step,
    /// Not enabled while another thread holds the monitor.
    Enter(Ref),
    /// Without a timeout, and so not enabled until the thread ends or the joiner is interrupted.
    Join(Ref),
    /// Has an alternative for each waiter.
    Notify(Ref),
    /// Any access but a `Read`.
    Access(Cell),
    /// Of a watched cell, which under a weak memory model has an alternative for each write that it may see.
    Read(Cell),
    /// Has this many alternatives.
    Choose(u32),
}

/// Leave to do one visible operation.
#[derive(Clone, Copy, Default, Debug)]
pub struct Grant {
    /// The waiter that `notify` takes, or the branch of a choice, if the scheduler is not to choose.
    pub alternative: Option<usize>,
    /// What a read returns, if not the latest write.
    pub stale_value: Option<u64>,
}

#[derive(Default)]
pub struct Observer {
    /// Whether the instruction now running is observed.
    active: bool,
    /// Whether it belongs to a class that keeps its own data safe: a concurrent one, or one whose objects never change.
    pub is_in_safe_class: bool,
    /// Whether objects of a class are worth marking as lent, for the classes asked about so far.
    pub(super) open_classes: FxHashMap<ClassId, bool>,
    pub grant: Option<Grant>,
    /// The gates that the thread has entered in this turn and not left, since it last ran the user's code.
    /// Whatever the library does under a gate is one step.
    pub gates: u32,
    /// The gates that it has entered in this turn and not left, whatever has run since.
    pub gates_held: u32,
    /// Whether entering a monitor is the only visible thing that the thread has done in this turn.
    pub has_only_entered: bool,
    /// The variables whose plain accesses are visible under [`Switching::Synchronization`].
    pub watched: FxHashSet<Key>,
    /// The volatile variables that have been accessed in a weaker mode, and so have to be watched.
    pub weakened: FxHashSet<Variable>,
    /// Whether the program has asked for a thread's state, which can tell that a monitor is held by its being wanted.
    pub has_read_states: bool,
    /// Whether a search therefore stops in every critical section.
    pub watches_states: bool,
    /// Whether the program could tell for how long a `ReentrantLock` is held, and whether its release is therefore a step.
    pub has_read_locks: bool,
    pub watches_locks: bool,
    /// Whether the program has asked for what differs between threads that do the same: a name, an id, a random number.
    pub has_told_threads_apart: bool,
    /// Of the fields that [may go unread](crate::engine::linker::Linker::may_go_unread), those that have been read
    /// after the start of a second thread.
    pub fields_read: FxHashSet<Key>,
    /// Those of all executions so far.
    pub assumptions: BTreeSet<Assumption>,
    /// The exceptions that have ended threads, if anyone has asked for them in a run that logs nothing.
    pub uncaught: Option<Vec<Rc<Thrown>>>,
    /// Whether events go without their stacks, which take most of the time of an observed run.
    pub skips_stacks: bool,
    /// Whether reading the clock takes as good as no time, since the reader has long kept other threads waiting.
    pub stalls_clock: bool,
    pub events: Vec<Event>,
    pub stacks: Stacks,
    /// The events from this one on have no stack yet.
    unstamped: usize,
    serials: u32,
}

impl Machine<'_> {
    /// Whether the current thread's next instruction has to be observed.
    pub fn wants_to_observe(&self) -> bool {
        self.settings.recording || self.settings.switching != Switching::Nowhere && self.state.threads.alive() > 1
    }

    /// Puts the next instruction under observation.
    pub fn begin_observing(&mut self) {
        self.observer.active = self.context().quiet == 0;
        self.observer.unstamped = self.observer.events.len();
    }

    /// `frames` gives the thread's stack at that instruction, innermost first, if it is needed.
    pub fn end_observing<F: IntoIterator<Item = Frame>>(&mut self, frames: impl FnOnce() -> F) {
        let Observer { active, is_in_safe_class, events, stacks, unstamped, skips_stacks, .. } = &mut self.observer;
        if *active && !*skips_stacks && events[*unstamped..].iter().any(|event| event.action.needs_stack()) {
            let stack = stacks.intern(frames());
            for event in &mut events[*unstamped..] {
                event.stack = stack;
            }
        }
        *active = false;
        *is_in_safe_class = false;
    }

    pub fn is_observing(&self) -> bool {
        self.observer.active
    }

    pub fn is_recording(&self) -> bool {
        self.observer.active && self.settings.recording
    }

    /// Stops the thread before a visible operation, unless it has just been given its turn to do it.
    pub fn visible(&mut self, pending: Pending) -> Result<Grant, Stop> {
        let is_choice = matches!(pending, Pending::Choose(_));
        let alone = self.state.threads.iter().len() == 1 && !is_choice;
        if !self.observer.active || self.settings.switching == Switching::Nowhere || alone {
            return Ok(Grant::default());
        }
        if let Some(grant) = self.observer.grant.take() {
            return Ok(grant);
        }
        let is_atomic = match pending {
            Pending::Step | Pending::Access(_) | Pending::Read(_) => true,
            Pending::Enter(monitor) => Threads::owner(&self.state.heap, monitor).is_none(),
            Pending::Join(_) | Pending::Notify(_) | Pending::Choose(_) => false,
        };
        if is_atomic && self.observer.gates > 0 {
            return Ok(Grant::default());
        }
        if self.observer.gates_held > self.observer.gates {
            self.assume(Assumption::CallbackUnderGate);
        }
        if is_choice {
            self.context().gates_at_choice = self.observer.gates;
        }
        self.announce(pending);
        Err(Pause::Switch.into())
    }

    /// Notes that a verdict on this execution rests on an assumption.
    pub fn assume(&mut self, assumption: Assumption) {
        if self.is_controlled() {
            // Each thread draws these from a generator of its own.
            let is_drawn = matches!(assumption, Assumption::RandomNumbers | Assumption::IdentityHashes);
            self.observer.has_told_threads_apart |= is_drawn;
            self.observer.assumptions.insert(assumption);
        }
    }

    /// Whether a search may take the next operation, which involves no choice, in the step that entered a monitor.
    /// What other threads do while it is held could as well have come before the entry (Lipton's reduction).
    pub(in crate::engine) fn joins_entry(&mut self) -> bool {
        let has_only_entered = std::mem::take(&mut self.observer.has_only_entered);
        has_only_entered && self.is_controlled() && !self.observer.watches_states
    }

    pub(in crate::engine) fn announce(&mut self, pending: Pending) {
        if self.is_controlled() {
            self.context().pending = Some(pending);
        }
    }

    pub fn record(&mut self, action: impl FnOnce(&mut Self) -> Action) {
        if self.is_recording() {
            let action = action(self);
            self.observer.events.push(Event { action, stack: StackId::default() });
        }
    }

    pub fn object_id(&mut self, object: Ref) -> ObjectId {
        if object.is_null() || !self.state.heap.moves_objects() {
            return ObjectId(object.0);
        }
        let serials = &mut self.observer.serials;
        ObjectId(self.state.heap.serials.get_or_insert_with(object, || {
            *serials = serials.wrapping_add(1);
            *serials
        }))
    }

    pub fn current_thread_id(&mut self) -> ObjectId {
        let object = self.thread().object;
        self.object_id(object)
    }

    pub fn describe_monitor(&mut self, object: Ref) -> Monitor {
        Monitor { object: self.object_id(object), shown: self.shown(object), is_gate: self.is_gate(object) }
    }

    pub fn shown(&mut self, mut object: Ref) -> Shown {
        if self.is_gate(object) {
            let subject = self.state.heap.load_reference(object, self.linker.gate_layout().subject);
            object = if subject.is_null() { object } else { subject };
        }
        let is_mirror = self.type_of(object) == Type::class(names::class());
        let mirrored = if is_mirror { self.mirrored(object).ok() } else { None };
        let class = mirrored.unwrap_or(self.state.heap.class_of(object));
        Shown { object: self.object_id(object), class, is_class_object: mirrored.is_some() }
    }

    /// Whether this is a free gate that a waiter takes back in the step in which its time runs out.
    pub fn is_free_prompt_gate(&mut self, object: Ref) -> bool {
        let gate = self.linker.gate_layout();
        let heap = &self.state.heap;
        heap.class_of(object) == gate.class
            && heap.load(object, gate.is_prompt, Storage::of_field(Type::BOOLEAN)) != 0
            && Threads::owner(heap, object).is_none()
    }

    pub fn is_gate(&mut self, object: Ref) -> bool {
        self.state.heap.class_of(object) == self.linker.gate_layout().class
    }
}
