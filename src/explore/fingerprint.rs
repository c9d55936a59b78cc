//! A 128-bit hash of all that an execution's future depends on.
//!
//! Objects are numbered in the order in which a fixed walk reaches them, so garbage and addresses make no difference.

use bytemuck::{cast_slice, cast_slice_mut};
use xxhash_rust::xxh3::xxh3_128;

use super::session::Session;
use crate::engine::action::{Cell, ObjectId};
use crate::engine::aggressive::StackWord;
use crate::engine::{Initialization, Machine, Pending};
use crate::heap::{ARRAY_ELEMENTS, ClassId, Ref, Shape, Storage};
use crate::program::names;
use crate::threads::{Status, ThreadId};

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Fingerprint(pub u128);

pub fn hash_words(words: &[u64]) -> u128 {
    xxh3_128(cast_slice(words))
}

pub fn halves(hash: u128) -> [u64; 2] {
    [hash as u64, (hash >> 64) as u64]
}

/// A hash of a set of entries.
#[derive(Default)]
pub struct UnorderedHash {
    sum: u128,
    entry: Vec<u64>,
}

impl UnorderedHash {
    pub fn add(&mut self, words: impl IntoIterator<Item = u64>) {
        self.entry.clear();
        self.entry.extend(words);
        self.sum = self.sum.wrapping_add(hash_words(&self.entry));
    }
}

/// Keeps its buffers from one state to the next.
#[derive(Default)]
pub struct Fingerprinter {
    words: Vec<u64>,
    /// The reachable objects of the last state. An object's number is one more than its place here.
    objects: Vec<ObjectId>,
    /// By address; 0 for an object that has not been reached.
    numbers: Vec<u32>,
    scanned: usize,
    /// The slots of the statics, in the order of their keys.
    statics: Vec<usize>,
    unordered: UnorderedHash,
}

impl Fingerprinter {
    pub fn objects(&self) -> &[ObjectId] {
        &self.objects
    }

    /// `context` is whatever else the search's own future depends on. Prunes the session's happens-before order.
    pub fn fingerprint(&mut self, session: &mut Session, context: u64) -> Fingerprint {
        self.objects.drain(..).for_each(|object| self.numbers[object.0 as usize] = 0);
        self.numbers.resize(self.numbers.len().max(session.vm.machine.state.heap.top), 0);
        (self.scanned, self.unordered.sum) = (0, 0);
        self.words.clear();
        self.words.push(context);

        session.vm.machine.fit_statics();
        let gate = session.vm.machine.linker.gate_layout().class;
        let machine = &session.vm.machine;
        self.add_globals(machine);
        for (id, thread) in machine.state.threads.iter() {
            self.add_thread(machine, id);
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
            self.words.push(u64::MAX);
        }
        self.add_objects(machine);
        self.add_stale_objects(session);

        session.anticipate_entries();
        session.order.prune(|object| self.numbers[object.0 as usize] != 0);
        session.order.hash(|object| self.numbers[object.0 as usize].into(), &mut self.unordered);
        self.words.extend([self.unordered.sum, session.output_hash()].into_iter().flat_map(halves));
        Fingerprint(hash_words(&self.words))
    }

    fn number(&mut self, object: Ref) -> u32 {
        if !object.is_null() && self.numbers[object.index()] == 0 {
            self.objects.push(ObjectId(object.0));
            self.numbers[object.index()] = self.objects.len() as u32;
        }
        self.numbers[object.index()]
    }

    fn add_reference(&mut self, object: Ref) {
        let number = self.number(object);
        self.words.push(number.into());
    }

    fn add_globals(&mut self, Machine { linker, state, .. }: &Machine) {
        let linked = linker.statics();
        if self.statics.len() != linked.len() {
            self.statics = (0..linked.len()).collect();
            self.statics.sort_unstable_by_key(|&slot| linked[slot].key);
        }
        for place in 0..self.statics.len() {
            let (slot, value) = (self.statics[place], state.statics[self.statics[place]]);
            if value != 0 {
                self.words.push(linked[slot].key.0);
                if linked[slot].is_reference {
                    self.add_reference(Ref::from_bits(value))
                } else {
                    self.words.push(value)
                }
            }
        }
        for (class, &initialization) in (0..).map(ClassId).zip(&state.classes) {
            match initialization {
                Initialization::NotStarted => {}
                Initialization::Done => self.unordered.add([linker[class].key.0]),
                Initialization::Failed => self.unordered.add([linker[class].key.0, u64::MAX]),
                Initialization::Running(thread) => self.unordered.add([linker[class].key.0, thread.0.into()]),
            }
        }
        let time = if state.clock_was_read { state.threads.now.0 } else { u64::MAX };
        self.words.extend([time, state.input_position as u64]);
    }

    fn add_thread(&mut self, machine: &Machine, id: ThreadId) {
        let (thread, context) = (&machine.state.threads[id], machine.state.contexts[id.index()]);
        self.add_reference(thread.object);
        // What a thread rests on, or is about to use, is an argument on its stack too.
        let status = match thread.status {
            Status::Ended => return,
            Status::Runnable => 1,
            Status::Entering(_) => 2,
            Status::Waiting { .. } => 3,
            Status::Joining(_) | Status::Sleeping | Status::Parked { .. } | Status::AwaitingClass { .. } => 4,
        };
        let pending = context.pending.map_or(0, |pending| if matches!(pending, Pending::Enter(_)) { 1 } else { 2 });
        let woken = thread.woken.map_or(0, |wake| wake as u8 + 1);
        let flags = [
            status,
            pending,
            woken,
            thread.permit.into(),
            thread.daemon.into(),
            thread.deadline.is_some().into(),
            0,
            0,
        ];
        let deadline = thread.deadline.filter(|_| machine.state.clock_was_read).unwrap_or_default();
        self.words.extend([u64::from_le_bytes(flags), thread.suspended_holds, thread.random, deadline.0]);
    }

    /// Adds the contents of the objects that have been reached, and of all that they reach.
    fn add_objects(&mut self, Machine { linker, state, .. }: &Machine) {
        while let Some(&ObjectId(address)) = self.objects.get(self.scanned) {
            self.scanned += 1;
            let (object, heap) = (Ref(address), &state.heap);
            let class = heap.class_of(object);
            let identity = heap.identity_hashes.get(object).map_or(0, |hash| u64::from(hash) + 1);
            self.words.push(linker[class].key.0);
            let start = self.words.len();
            self.words.extend_from_slice(heap.words_of(&linker.shapes, object));
            self.words[start] = identity << 32 | u64::from(heap.lock_word(object));
            let mut renumber = |offset: usize| {
                let target = Ref(cast_slice(&self.words[start..])[offset / 4]);
                cast_slice_mut(&mut self.words[start..])[offset / 4] = self.number(target);
            };
            match &linker.shapes[class] {
                Shape::Instance { references, .. } => references.iter().for_each(|offset| renumber(offset.0 as usize)),
                Shape::Array(Storage::Reference) => {
                    (0..heap.length(object)).for_each(|index| renumber(ARRAY_ELEMENTS.0 as usize + 4 * index));
                }
                Shape::Array(_) => {}
            }
            // A `Class` object holds its class's id. The static that refers to it has said which class that is.
            if linker[class].ty.class_name() == Some(names::class()) {
                self.words[start + 1] = 0;
            }
        }
    }

    /// Under the weak memory model, an old value of a reachable cell is reachable too.
    fn add_stale_objects(&mut self, session: &Session) {
        loop {
            let canonical = |cell| match cell {
                Cell::Of(object, offset) => Some(Cell::Of(ObjectId(self.numbers[object.0 as usize]), offset))
                    .filter(|cell| cell.object() != ObjectId::NULL),
                Cell::Static(_) => Some(cell),
            };
            let mut cells: Vec<_> = session
                .order
                .stale_references()
                .filter_map(|(cell, values)| Some((canonical(cell)?, values)))
                .collect();
            cells.sort_unstable_by_key(|&(cell, _)| cell);
            cells.into_iter().flat_map(|(_, values)| values).for_each(|object| _ = self.number(Ref(object.0)));
            if self.scanned == self.objects.len() {
                return;
            }
            self.add_objects(&session.vm.machine);
        }
    }
}
