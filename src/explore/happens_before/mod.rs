//! Java's happens-before order (JLS 17.4.5), kept in vector clocks, and the data races that it leaves.
//!
//! Every thread has a clock, and so has every synchronisation object, such as a monitor or a volatile field. A
//! *release* (an unlock, a volatile write) adds the thread's clock to the object's, and begins a new epoch of the
//! thread. An *acquire* (a lock, a volatile read) adds the object's clock to the thread's.
//!
//! The invariant is that a thread's clock knows the epoch of an action exactly if that action happens before what the
//! thread does next:
//!
//! ```text
//! thread 0        its clock      thread 1        its clock
//! x = 1           [1, 0]
//! unlock m        [2, 0]                         [0, 1]      m now has [1, 0]
//!                                lock m          [1, 1]
//! y = 1           [2, 0]         read x                      ordered: x was written at time 1, which is known
//!                                read y                      a race: y was written at time 2, which is not
//! ```

mod accesses;
mod atomics;
mod canonical;
mod discipline;
mod finals;
mod optimistic;
mod weak_memory;

use std::rc::Rc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

pub use accesses::{PastAccess, Race};
pub use discipline::{Suspicion, Suspicions, Usage};

use self::accesses::History;
use self::discipline::Discipline;
use self::finals::Finals;
use super::Memory;
use super::clock::VectorClock;
use super::places::calling_frame;
use crate::engine::action::{Action, Cell, Event, JoinResult, Monitor, ObjectId, Shown};
use crate::engine::linker::Key;
use crate::engine::{Frame, Machine};
use crate::threads::ThreadId;

/// What carries an edge from a release to the later acquires.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
enum SyncObject {
    Monitor(ObjectId),
    Volatile(Cell),
    /// An object on which `java.util.concurrent` states edges of its own.
    Library(ObjectId),
    /// From a thread's end to the joins that see it.
    End(ObjectId),
    /// From an interrupt of a thread to the checks that see it.
    Interrupt(ObjectId),
    /// From the end of a class's initialisation to its uses.
    Class(Key),
}

impl SyncObject {
    /// The object that it lives and dies with; null if there is none.
    fn object(self) -> ObjectId {
        match self {
            Self::Monitor(object) | Self::Library(object) | Self::End(object) | Self::Interrupt(object) => object,
            Self::Volatile(cell) => cell.object(),
            Self::Class(_) => ObjectId::NULL,
        }
    }
}

#[derive(Clone, Default)]
struct ThreadState {
    clock: VectorClock,
    has_ended: bool,
    /// The monitors and explicit locks that it holds. Its remembered accesses share the list.
    locks: Rc<Vec<Shown>>,
    /// For each gate that it holds, the user's frame on whose behalf the library took it.
    gate_callers: SmallVec<[Option<Frame>; 2]>,
    /// The `StampedLock` of its last optimistic read, and the races of the reads that it has yet to validate.
    optimistic_lock: Option<ObjectId>,
    unvalidated_races: Vec<Race>,
}

#[derive(Clone)]
pub struct HappensBefore {
    memory: Memory,
    threads: Vec<ThreadState>,
    living_threads: usize,
    /// All that has been released to each synchronisation object.
    released: FxHashMap<SyncObject, VectorClock>,
    histories: FxHashMap<Cell, History>,
    finals: Finals,
    /// Only the exhaustive search assumes one.
    discipline: Option<Discipline>,
}

/// Applies one entry of [`Action::change_of_lock`] to the list of the locks that a thread holds.
pub fn update_held_locks(locks: &mut Vec<Shown>, lock: Shown, is_held: bool) {
    locks.retain(|other| other.object != lock.object);
    if is_held {
        locks.push(lock);
    }
}

impl HappensBefore {
    pub fn new(memory: Memory) -> Self {
        let mut main = ThreadState::default();
        main.clock.tick(ThreadId::MAIN);
        Self {
            memory,
            threads: vec![main],
            living_threads: 1,
            released: FxHashMap::default(),
            histories: FxHashMap::default(),
            finals: Finals::default(),
            discipline: None,
        }
    }

    /// Assumes the locking discipline, as far as it has not been violated. To be called before the first action.
    pub fn assume_discipline(&mut self, suspicions: Rc<Suspicions>) {
        self.discipline = Some(Discipline::new(suspicions));
    }

    /// Whether one thread is known to have joined all the others.
    pub fn is_single_threaded(&self) -> bool {
        self.discipline.as_ref().map_or(self.threads.len() == 1, Discipline::is_single_threaded)
    }

    /// The usages that have violated the discipline since the last call. Their races may have gone unseen.
    pub fn take_violations(&mut self) -> Vec<(Usage, Suspicion)> {
        self.discipline.as_mut().map_or_else(Vec::new, Discipline::take_violations)
    }

    /// The monitors and explicit locks that a thread holds.
    pub fn locks(&self, thread: ThreadId) -> &[Shown] {
        &self.threads[thread.index()].locks
    }

    /// How much is remembered, in entries.
    pub fn size(&self) -> usize {
        self.histories.len() + self.released.len() + self.finals.size()
    }

    /// Takes in a thread's next action, and reports the races that it completes.
    pub fn apply(&mut self, machine: &Machine, thread: ThreadId, event: &Event, races: &mut Vec<Race>) {
        if let Some((lock, is_held)) = event.action.change_of_lock() {
            let locks = Rc::make_mut(&mut self.threads[thread.index()].locks);
            update_held_locks(locks, lock, is_held);
        }
        match event.action {
            Action::Access(ref access) => self.access(machine, thread, access, event.stack, races),
            Action::Construct(object) => self.finals.begin_constructor(thread, object),
            Action::Freeze(object) => self.freeze(thread, object),
            Action::Lock(Monitor { is_gate: true, .. }) => {
                let caller = calling_frame(&machine.linker, machine.observer.stacks.frames(event.stack));
                self.threads[thread.index()].gate_callers.push(caller);
            }
            Action::Unlock(Monitor { is_gate: true, .. }) => {
                self.threads[thread.index()].gate_callers.pop();
            }
            Action::Lock(monitor) => self.acquire(thread, SyncObject::Monitor(monitor.object)),
            Action::Unlock(monitor) => self.release(thread, SyncObject::Monitor(monitor.object)),
            Action::Pass(monitor) => self.learn_from(thread, SyncObject::Monitor(monitor)),
            Action::Start { thread: object, id: Some(child) } => self.start(thread, child, object),
            Action::End(object) => {
                self.end_optimistic_read(thread, None, races);
                self.end(thread, object);
            }
            Action::BeginOptimisticRead(lock) => self.end_optimistic_read(thread, Some(lock), races),
            Action::Validate(lock) => self.validate(thread, lock),
            Action::Join { thread: joined, result: JoinResult::Ended, .. } => self.join(thread, joined),
            Action::Interrupt(other) => self.release(thread, SyncObject::Interrupt(other)),
            Action::CheckInterrupt { thread: other, was_set: true, .. } => {
                self.acquire(thread, SyncObject::Interrupt(other));
            }
            Action::Release(object) => self.release(thread, SyncObject::Library(object)),
            Action::Acquire(object) => self.acquire(thread, SyncObject::Library(object)),
            Action::EndClass(class) => self.release(thread, SyncObject::Class(machine.linker[class].key)),
            Action::UseClass(class) => self.acquire(thread, SyncObject::Class(machine.linker[class].key)),
            _ => {}
        }
    }

    /// Adds the edge that a thread's entry to the monitor will add, without counting the monitor as held.
    pub fn anticipate_entry(&mut self, thread: ThreadId, monitor: ObjectId) {
        self.learn_from(thread, SyncObject::Monitor(monitor));
    }

    /// Forgets what can no longer matter: what every thread knows of, and what concerns objects that are gone.
    pub fn prune(&mut self, is_live: impl Fn(ObjectId) -> bool) {
        let common = self.common_knowledge();
        // What belongs to no object, such as a static, never goes.
        let is_live = |object| object == ObjectId::NULL || is_live(object);
        self.released.retain(|sync, clock| !common.covers(clock) && is_live(sync.object()));
        self.histories.retain(|cell, history| {
            if !is_live(cell.object()) {
                return false;
            }
            history.prune(&common);
            !history.is_empty()
        });
        if let Some(discipline) = &mut self.discipline {
            discipline.prune(is_live);
        }
        self.finals.prune(&common, &self.threads, is_live);
    }

    /// What all living threads know. It happens before everything that is still to come.
    fn common_knowledge(&self) -> VectorClock {
        let mut clocks = self.threads.iter().filter(|state| !state.has_ended).map(|state| &state.clock);
        let mut common = clocks.next().cloned().unwrap_or_default();
        for clock in clocks {
            common.meet(clock);
        }
        common
    }

    fn clock(&self, thread: ThreadId) -> &VectorClock {
        &self.threads[thread.index()].clock
    }

    fn tick(&mut self, thread: ThreadId) {
        self.threads[thread.index()].clock.tick(thread);
    }

    fn release(&mut self, thread: ThreadId, sync: SyncObject) {
        if let Some(discipline) = &mut self.discipline {
            discipline.release(thread, sync);
        }
        self.finals.publish(thread);
        self.released.entry(sync).or_default().join(&self.threads[thread.index()].clock);
        self.tick(thread);
    }

    fn acquire(&mut self, thread: ThreadId, sync: SyncObject) {
        if let Some(discipline) = &mut self.discipline {
            discipline.acquire(thread, sync);
        }
        self.learn_from(thread, sync);
    }

    fn learn_from(&mut self, thread: ThreadId, sync: SyncObject) {
        if let Some(released) = self.released.get(&sync) {
            self.threads[thread.index()].clock.join(released);
        }
    }

    /// `object` is the child's `Thread`.
    fn start(&mut self, parent: ThreadId, child: ThreadId, object: ObjectId) {
        if let Some(discipline) = &mut self.discipline {
            discipline.start(parent, child);
        }
        // A `Thread` that is started in its own constructor escapes from it.
        self.finals.store(parent, object);
        self.finals.publish(parent);

        if self.threads.len() <= child.index() {
            self.threads.resize_with(child.index() + 1, ThreadState::default);
        }
        self.threads[child.index()].clock = self.clock(parent).clone();
        self.living_threads += 1;
        self.tick(child);
        self.tick(parent);
    }

    fn end(&mut self, thread: ThreadId, object: ObjectId) {
        self.release(thread, SyncObject::End(object));
        self.threads[thread.index()].has_ended = true;
        self.living_threads -= 1;
        if let Some(discipline) = &mut self.discipline {
            discipline.end(thread, object);
        }
    }

    fn join(&mut self, thread: ThreadId, joined: ObjectId) {
        self.acquire(thread, SyncObject::End(joined));
        if let Some(discipline) = &mut self.discipline {
            discipline.join(thread, joined);
        }
    }

    /// The end of a constructor of a class with final fields.
    fn freeze(&mut self, thread: ThreadId, object: ObjectId) {
        let has_escaped = self.finals.end_constructor(thread, object);
        if let Some(discipline) = &mut self.discipline {
            discipline.freeze(thread, object, has_escaped);
        }
        // A thread that is started later learns of the constructor by that start.
        if !has_escaped && self.living_threads > 1 {
            self.finals.freeze(object, self.clock(thread).clone());
            // What the thread does after the constructor is no part of the guarantee.
            self.tick(thread);
        }
    }
}
