//! State hashing: a 128-bit hash of all that an execution's future depends on.
//!
//! The search takes two states with one fingerprint for the same, so nothing that matters may be left out: the statics,
//! the threads and their stacks, the reachable heap, and for some purposes the output and the happens-before order. And
//! the less else goes in, the more states match.
//!
//! **Addresses** must not go in. If two threads each run `new Object()`, the one that comes first gets the lower
//! address, though the program cannot tell. So the heap is walked breadth first from the roots, in a fixed order, and a
//! reference is hashed as the number that its object has in that walk. Garbage is never reached, and so does not count.
//! Nor does the order in which classes were linked: classes and statics are hashed by their keys, not by their ids.
//!
//! **Thread ids** need not go in either. If one worker of a pool is busy and the other idle, it does not matter which
//! is which. So the threads are sorted by what they are doing, and each is hashed as its *rank* in that order. Any order
//! would be sound, since equal words mean equal states up to a renaming of threads; a good one makes more states match.
//! A thread's name, its id and its random numbers are left out for as long as the program has not asked for any.
//!
//! **Unread fields** may keep a whole history alive, as one that still names the first node of a linked queue does.
//! So a final reference is left out for as long as no execution has read it since a second thread was started.

mod objects;

use std::collections::BTreeSet;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use self::objects::ObjectWalk;
use super::hashing::{UnorderedHash, halves, hash_words};
use super::numbering::Numbering;
use super::session::Session;
use super::work::Work;
use crate::engine::action::{Cell, ObjectId};
use crate::engine::aggressive::StackWord;
use crate::engine::linker::{Key, ThreadIdentity};
use crate::engine::{Initialization, Machine, Pending};
use crate::heap::{ClassId, Ref};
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

/// Which differences between states are passed over. By default, none of these.
#[derive(Clone, Default)]
pub struct Reductions {
    /// The slots of a frame that are never read again.
    pub dead_slots: bool,
    /// Which thread is which.
    pub symmetry: bool,
    /// The fields that may go unread, other than these.
    pub unread_fields_but: Option<Rc<FxHashSet<Key>>>,
}

/// Keeps its buffers from one state to the next.
#[derive(Default)]
pub struct Fingerprinter {
    pub reductions: Reductions,
    /// The parts of the state that have a fixed order.
    words: Vec<u64>,
    /// The parts that have none.
    unordered: UnorderedHash,
    numbering: Numbering,
    walk: ObjectWalk,
    /// By thread: its state and its stack.
    thread_words: Vec<Vec<StackWord>>,
    /// The slots of the statics, in the order of their keys.
    static_slots: Vec<usize>,
    thread_identity: Option<ThreadIdentity>,
}

impl Fingerprinter {
    /// Of the last state.
    pub fn numbering(&self) -> &Numbering {
        &self.numbering
    }

    /// `preemptions` are those so far, if they are bounded. Prunes the session's happens-before order.
    pub fn fingerprint(&mut self, session: &mut Session, likeness: Likeness, preemptions: Option<u32>) -> Fingerprint {
        let machine = &mut session.vm.machine;
        let identity = *self.thread_identity.get_or_insert_with(|| machine.linker.thread_identity());
        machine.fit_statics();
        self.numbering.reset(machine.state.heap.extent());
        let has_second_thread = machine.state.threads.iter().len() > 1;
        let fields_read = self.reductions.unread_fields_but.as_ref().filter(|_| has_second_thread);
        self.walk.begin(self.reductions.symmetry.then_some(identity), fields_read);
        self.words.clear();

        self.add_statics(machine);
        self.add_surroundings(machine);
        self.add_threads(session);
        self.add_remaining_objects(session);
        self.add_class_states(&session.vm.machine);
        self.add_unread_failures(session);
        self.words.extend(session.test.iter().flat_map(|test| test.words()));
        if let Some(preemptions) = preemptions {
            // Under a bound, what may follow depends on the pre-emptions so far, and on which steps would be one.
            let running = session.running().map_or(u64::MAX, |thread| self.numbering.rank(thread));
            self.words.extend([preemptions.into(), running]);
        }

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

    fn add_statics(&mut self, Machine { linker, state, .. }: &Machine) {
        let statics = linker.statics();
        if self.static_slots.len() != statics.len() {
            self.static_slots = (0..statics.len()).collect();
            self.static_slots.sort_unstable_by_key(|&slot| statics[slot].key);
        }
        for &slot in &self.static_slots {
            let mut value = state.statics[slot];
            // A static that is still zero must look like one that has not been linked yet.
            if value == 0 {
                continue;
            }
            if statics[slot].is_reference {
                value = self.numbering.reach(ObjectId(Ref::from_bits(value).0)).into();
            }
            self.words.extend([statics[slot].key.0, value]);
        }
    }

    /// The clock, the input, and what the machine knows of threads that have ended.
    fn add_surroundings(&mut self, Machine { state, .. }: &Machine) {
        // Until the program reads the clock, the time is left out, so that a loop that sleeps can repeat a state.
        let time = if state.clock_was_read { state.threads.now.0 } else { u64::MAX };
        let has_had_daemon = state.threads.iter().any(|(_, thread)| thread.is_daemon());
        let thread_count = state.threads.iter().len() as u64;
        self.words.extend([time, state.input_position as u64, has_had_daemon.into(), thread_count]);
    }

    fn add_threads(&mut self, session: &mut Session) {
        let gate = session.vm.machine.linker.gate_layout().class;
        let machine = &session.vm.machine;
        let threads = &machine.state.threads;
        self.thread_words.resize_with(threads.iter().len().max(self.thread_words.len()), Vec::new);
        for (id, _) in threads.iter() {
            self.gather_thread(session, gate, id);
        }

        // What the statics and the main thread refer to has numbers by which the other threads can be told apart.
        self.add_thread(machine, ThreadId::MAIN);
        let mut others: Vec<_> = threads.living().map(|(id, _)| id).filter(|&id| id != ThreadId::MAIN).collect();
        if self.reductions.symmetry {
            others.sort_by_cached_key(|&id| self.signature(machine, id));
        }
        for id in others {
            self.add_thread(machine, id);
        }
    }

    /// Fills in the thread's words, of which an ended thread has none.
    fn gather_thread(&mut self, session: &Session, gate: ClassId, id: ThreadId) {
        let Machine { linker, state, .. } = &session.vm.machine;
        let thread = &state.threads[id];
        let words = &mut self.thread_words[id.index()];
        words.clear();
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
        let flags = [status, pending, woken, thread.permit.into(), thread.kind as u8, has_deadline.into(), 0, 0];
        let deadline = match thread.deadline {
            Some(deadline) if state.clock_was_read => deadline.0,
            // Punctual timeouts fire in the order of the times that they have left.
            Some(deadline) if session.enabled.patience.is_punctual() => deadline.minus(state.threads.now).0,
            _ => 0,
        };
        // Any waiter of a monitor may be notified, but a gate's are in order.
        let place_at_gate = match thread.status {
            Status::Waiting { monitor, .. } if state.heap.class_of(monitor) == gate => {
                state.threads.waiters(monitor).take_while(|&waiter| waiter != id).count() as u64
            }
            _ => 0,
        };
        let identity = if self.reductions.symmetry { [0, 0] } else { [id.0.into(), thread.random] };
        let primitives = [u64::from_le_bytes(flags), thread.suspended_holds, deadline, place_at_gate];
        words.push(StackWord::Reference(thread.object));
        words.extend(primitives.into_iter().chain(identity).map(StackWord::Primitive));
        if let Some(Some(stack)) = session.vm.stacks.get(id.index()) {
            session.vm.engine.append_words(linker, stack, self.reductions.dead_slots, words);
        }
    }

    /// What threads are sorted by. An object without a number yet stands for its class.
    fn signature(&self, Machine { linker, state, .. }: &Machine, id: ThreadId) -> u64 {
        self.thread_words[id.index()].iter().fold(0, |hash: u64, &word| {
            let value = match word {
                StackWord::Primitive(bits) => bits,
                StackWord::Reference(object) => match self.numbering.number(ObjectId(object.0)) {
                    0 => linker[state.heap.class_of(object)].key.0,
                    number => number.into(),
                },
            };
            (hash.rotate_left(23) ^ value).wrapping_mul(0x9e37_79b9_7f4a_7c15)
        })
    }

    fn add_thread(&mut self, machine: &Machine, id: ThreadId) {
        self.numbering.add_thread(id);
        for &word in &self.thread_words[id.index()] {
            self.words.push(match word {
                StackWord::Primitive(bits) => bits,
                StackWord::Reference(object) => self.numbering.reach(ObjectId(object.0)).into(),
            });
        }
        self.words.push(END_OF_THREAD);
        self.walk.add_reached(machine, &mut self.numbering, &mut self.words);
    }

    /// Under the weak memory model, an old value of a reachable cell is reachable too.
    fn add_remaining_objects(&mut self, session: &Session) {
        loop {
            self.walk.add_rest(&session.vm.machine, &mut self.numbering, &mut self.words);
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
            // The cells of the objects just reached may have old values in turn.
            if self.walk.is_done(&self.numbering) {
                return;
            }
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

    fn add_class_states(&mut self, Machine { linker, state, .. }: &Machine) {
        for (class, &initialization) in (0..).map(ClassId).zip(&state.classes) {
            match initialization {
                Initialization::NotStarted => {}
                Initialization::Done => self.unordered.add([linker[class].key.0]),
                Initialization::Failed => self.unordered.add([linker[class].key.0, u64::MAX]),
                Initialization::Running(thread) => {
                    self.unordered.add([linker[class].key.0, self.numbering.rank(thread)])
                }
            }
        }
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
}
