//! State hashing: a 128-bit hash of all that an execution's future depends on.
//!
//! The search takes two states with one fingerprint for the same, so nothing that matters may be left out: the statics,
//! the threads and their stacks, the reachable heap, and for some purposes the output and the happens-before order. And the less else
//! goes in, the more states match.
//!
//! Above all, addresses must not go in. If two threads each run `new Object()`, the one that comes first gets the lower
//! address, though the program cannot tell. So the heap is walked breadth first from the roots, in a fixed order, and a
//! reference is hashed as the number that its object has in that walk. Garbage is never reached, and so does not count.
//! Nor does the order in which classes were linked: classes and statics are hashed by their keys, not by their ids.

use std::collections::BTreeSet;

use bytemuck::cast_slice_mut;

use super::hashing::{UnorderedHash, halves, hash_words};
use super::numbering::Numbering;
use super::session::Session;
use super::work::Work;
use crate::engine::action::{Cell, ObjectId};
use crate::engine::aggressive::StackWord;
use crate::engine::{Initialization, Machine, Pending};
use crate::heap::{ARRAY_ELEMENTS, ClassId, Ref, Shape, Storage};
use crate::program::names;
use crate::threads::{Status, ThreadId};

/// Keeps the words of one thread from being taken for those of the next.
const END_OF_THREAD: u64 = u64::MAX;

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Fingerprint(pub u128);

/// What two states must have in common to match.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Likeness {
    /// The steps that can follow.
    Steps,
    /// Those, and their races.
    Findings,
    /// And the output so far.
    Outcomes,
}

/// Keeps its buffers from one state to the next.
#[derive(Default)]
pub struct Fingerprinter {
    /// The parts of the state that have a fixed order.
    words: Vec<u64>,
    /// The parts that have none.
    unordered: UnorderedHash,
    numbering: Numbering,
    /// How many of the numbered objects have had their contents added. The others are the queue of the walk.
    scanned: usize,
    /// The slots of the statics, in the order of their keys.
    static_slots: Vec<usize>,
}

impl Fingerprinter {
    /// The reachable objects of the last state, in the order of their numbers.
    pub fn objects(&self) -> &[ObjectId] {
        self.numbering.objects()
    }

    pub fn is_reached(&self, object: ObjectId) -> bool {
        self.numbering.is_reached(object)
    }

    /// `context` is whatever else the search's own future depends on. Prunes the session's happens-before order.
    pub fn fingerprint(&mut self, session: &mut Session, likeness: Likeness, context: u64) -> Fingerprint {
        session.vm.machine.fit_statics();
        self.numbering.reset(session.vm.machine.state.heap.extent());
        self.scanned = 0;
        self.words.clear();
        self.words.push(context);

        self.add_statics(&session.vm.machine);
        self.add_class_states(&session.vm.machine);
        self.add_clock_and_input(&session.vm.machine);
        self.add_threads(session);
        self.add_reached_objects(&session.vm.machine);
        self.add_stale_objects(session);

        self.add_unread_failures(session);

        session.anticipate_entries();
        session.happens_before.prune(|object| self.numbering.is_reached(object));
        if likeness == Likeness::Steps {
            session.happens_before.hash_visible_writes(&self.numbering, &mut self.unordered);
        } else {
            session.happens_before.hash(&self.numbering, &mut self.unordered);
        }

        self.words.extend(halves(self.unordered.finish()));
        if likeness == Likeness::Outcomes {
            self.words.extend(halves(session.output.hash()));
        }
        session.work += Work::of_state(self.words.len(), &session.vm.machine);
        Fingerprint(hash_words(&self.words))
    }

    /// Those that are garbage count once each, or a task that fails in a loop would never repeat a state.
    fn add_unread_failures(&mut self, session: &Session) {
        let failures = session.unread_failures.all().iter();
        let entries: BTreeSet<_> =
            failures.map(|failure| (failure.id, self.numbering.number(failure.object))).collect();
        for (id, number) in entries {
            self.words.extend([id.word(), number.into()]);
        }
    }

    fn add_reference(&mut self, object: Ref) {
        let number = self.numbering.reach(ObjectId(object.0));
        self.words.push(number.into());
    }

    fn add_statics(&mut self, Machine { linker, state, .. }: &Machine) {
        let statics = linker.statics();
        if self.static_slots.len() != statics.len() {
            self.static_slots = (0..statics.len()).collect();
            self.static_slots.sort_unstable_by_key(|&slot| statics[slot].key);
        }
        for place in 0..self.static_slots.len() {
            let slot = self.static_slots[place];
            let value = state.statics[slot];
            // A static that is still zero must look like one that has not been linked yet.
            if value == 0 {
                continue;
            }
            self.words.push(statics[slot].key.0);
            if statics[slot].is_reference {
                self.add_reference(Ref::from_bits(value));
            } else {
                self.words.push(value);
            }
        }
    }

    fn add_class_states(&mut self, Machine { linker, state, .. }: &Machine) {
        for (class, &initialization) in (0..).map(ClassId).zip(&state.classes) {
            match initialization {
                Initialization::NotStarted => {}
                Initialization::Done => self.unordered.add([linker[class].key.0]),
                Initialization::Failed => self.unordered.add([linker[class].key.0, u64::MAX]),
                Initialization::Running(thread) => self.unordered.add([linker[class].key.0, thread.0.into()]),
            }
        }
    }

    fn add_clock_and_input(&mut self, Machine { state, .. }: &Machine) {
        // Until the program reads the clock, the time is left out, so that a loop that sleeps can repeat a state.
        let time = if state.clock_was_read { state.threads.now.0 } else { u64::MAX };
        self.words.push(time);
        self.words.push(state.input_position as u64);
    }

    fn add_threads(&mut self, session: &mut Session) {
        let gate = session.vm.machine.linker.gate_layout().class;
        let machine = &session.vm.machine;
        for (id, thread) in machine.state.threads.iter() {
            self.add_thread_state(machine, id);
            // Any waiter of a monitor may be notified, but a gate's are in order.
            if let Status::Waiting { monitor, .. } = thread.status
                && machine.state.heap.class_of(monitor) == gate
            {
                self.words.extend(machine.state.threads.waiters(monitor).map(|waiter| u64::from(waiter.0)));
            }
            if let Some(Some(stack)) = session.vm.stacks.get(id.index()) {
                session.vm.engine.visit_words(&machine.linker, stack, |word| match word {
                    StackWord::Primitive(bits) => self.words.push(bits),
                    StackWord::Reference(object) => self.add_reference(object),
                });
            }
            self.words.push(END_OF_THREAD);
        }
    }

    fn add_thread_state(&mut self, Machine { state, .. }: &Machine, id: ThreadId) {
        let thread = &state.threads[id];
        self.add_reference(thread.object);
        // The object that a thread waits for, or is about to use, is left out: it is an argument on its stack too.
        let status = match thread.status {
            Status::Ended => return,
            Status::Runnable => 1,
            Status::Entering(_) => 2,
            Status::Waiting { .. } => 3,
            Status::Joining(_) | Status::Sleeping | Status::Parked { .. } | Status::AwaitingClass { .. } => 4,
        };
        let pending = match state.contexts[id.index()].pending {
            None => 0,
            Some(Pending::Enter(_)) => 1,
            Some(_) => 2,
        };
        let woken = thread.woken.map_or(0, |wake| wake as u8 + 1);
        let has_deadline = thread.deadline.is_some();
        let flags = [status, pending, woken, thread.permit.into(), thread.daemon.into(), has_deadline.into(), 0, 0];
        let deadline = match thread.deadline {
            Some(deadline) if state.clock_was_read => deadline.0,
            _ => 0,
        };
        self.words.extend([u64::from_le_bytes(flags), thread.suspended_holds, thread.random, deadline]);
    }

    /// Adds the contents of the objects that have been reached, and of all that they reach.
    fn add_reached_objects(&mut self, machine: &Machine) {
        while let Some(&object) = self.numbering.objects().get(self.scanned) {
            self.scanned += 1;
            self.add_object(machine, Ref(object.0));
        }
    }

    /// Adds a copy of the object's words, in which all that depends on addresses or ids has been replaced.
    fn add_object(&mut self, Machine { linker, state, .. }: &Machine, object: Ref) {
        let heap = &state.heap;
        let class = heap.class_of(object);
        self.words.push(linker[class].key.0);

        let start = self.words.len();
        self.words.extend_from_slice(heap.words_of(&linker.shapes, object));
        let copy = &mut self.words[start..];
        // The identity hash takes the place of the class's id in the header.
        let identity = heap.identity_hashes.get(object).map_or(0, |hash| u64::from(hash) + 1);
        copy[0] = (identity << 32) | u64::from(heap.lock_word(object));

        let half_words: &mut [u32] = cast_slice_mut(copy);
        let mut renumber = |byte_offset: usize| {
            let reference = &mut half_words[byte_offset / size_of::<Ref>()];
            *reference = self.numbering.reach(ObjectId(*reference));
        };
        match &linker.shapes[class] {
            Shape::Instance { references, .. } => {
                for offset in references.iter() {
                    renumber(offset.0 as usize);
                }
            }
            Shape::Array(Storage::Reference) => {
                for index in 0..heap.length(object) {
                    renumber(ARRAY_ELEMENTS.0 as usize + index * size_of::<Ref>());
                }
            }
            Shape::Array(_) => {}
        }

        // A `Class` object holds its class's id. The static that refers to it has said which class that is.
        if linker[class].ty.class_name() == Some(names::class()) {
            copy[1] = 0;
        }
    }

    /// Under the weak memory model, an old value of a reachable cell is reachable too.
    fn add_stale_objects(&mut self, session: &Session) {
        loop {
            let mut cells = Vec::new();
            for (cell, old_values) in session.happens_before.stale_references() {
                if let Some(cell) = self.numbered_cell(cell) {
                    cells.push((cell, old_values));
                }
            }
            // They come from a hash table, and the walk needs a fixed order.
            cells.sort_unstable_by_key(|&(cell, _)| cell);
            for object in cells.into_iter().flat_map(|(_, old_values)| old_values) {
                self.numbering.reach(object);
            }

            if self.scanned == self.numbering.objects().len() {
                return;
            }
            // The cells of the objects just reached may have old values in turn.
            self.add_reached_objects(&session.vm.machine);
        }
    }

    /// The cell with its object's number in place of its address; `None` if that object has not been reached.
    fn numbered_cell(&self, cell: Cell) -> Option<Cell> {
        let Cell::Of(object, offset) = cell else { return Some(cell) };
        match self.numbering.number(object) {
            0 => None,
            number => Some(Cell::Of(ObjectId(number), offset)),
        }
    }
}
