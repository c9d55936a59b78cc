//! Java's happens-before order (JLS 17.4.5), kept in vector clocks, and the data races that it leaves.

mod accesses;
mod canonical;
mod discipline;
mod finals;
mod weak_memory;

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

pub use accesses::{PastAccess, Race};
pub use discipline::Usage;

use self::accesses::History;
use self::discipline::Discipline;
use self::finals::Finals;
use super::Memory;
use super::clock::{Epoch, VectorClock};
use super::places::user_frame;
use crate::engine::action::{Action, Cell, Event, JoinResult, Monitor, ObjectId, Shown};
use crate::engine::linker::Key;
use crate::engine::{Frame, Machine};
use crate::heap::ClassId;
use crate::threads::ThreadId;

/// What carries an edge from a release to the later acquires.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
enum Channel {
    Monitor(ObjectId),
    Volatile(Cell),
    Library(ObjectId),
    End(ObjectId),
    Interrupt(ObjectId),
    Class(Key),
}

#[derive(Clone, Default)]
struct ThreadView {
    clock: VectorClock,
    has_ended: bool,
    locks: Rc<Vec<Shown>>,
    /// For each gate that it holds, the user's frame on whose behalf the library took it.
    gates: Vec<Option<Frame>>,
}

#[derive(Clone)]
pub struct HappensBefore {
    memory: Memory,
    threads: Vec<ThreadView>,
    alive: usize,
    channels: FxHashMap<Channel, VectorClock>,
    cells: FxHashMap<Cell, History>,
    finals: Finals,
    discipline: Option<Discipline>,
    /// The trusted accesses that may have raced, until somebody takes them from here.
    pub lapses: Vec<Usage>,
}

impl HappensBefore {
    pub fn new(memory: Memory) -> Self {
        let mut order = Self {
            memory,
            threads: vec![ThreadView::default()],
            alive: 1,
            channels: FxHashMap::default(),
            cells: FxHashMap::default(),
            finals: Finals::default(),
            discipline: None,
            lapses: Vec::new(),
        };
        order.tick(ThreadId::MAIN);
        order
    }

    /// Before the first action: forgets any other access, and reports a lapse where it could have shown a race.
    pub fn remember_only(&mut self, usages: Rc<FxHashSet<Usage>>) {
        self.discipline = Some(Discipline::new(usages));
    }

    /// The monitors and explicit locks that a thread holds.
    pub fn locks(&self, thread: ThreadId) -> &[Shown] {
        &self.threads[thread.index()].locks
    }

    /// How much is remembered, in entries.
    pub fn size(&self) -> usize {
        self.cells.len() + self.channels.len() + self.finals.size()
    }

    /// Takes in a thread's next action, and reports the races that it completes.
    pub fn apply(&mut self, machine: &Machine, thread: ThreadId, event: &Event, races: &mut Vec<Race>) {
        let class = |class: ClassId| Channel::Class(machine.linker[class].key);
        event.action.change_of_lock().inspect(|&(lock, held)| self.hold(thread, lock, held));
        match event.action {
            Action::Access(ref access) => self.access(machine, thread, access, event.stack, races),
            Action::Construct(object) => self.finals.begin(thread, object),
            Action::Freeze(object) => self.freeze(thread, object),
            Action::Lock(Monitor { is_gate: true, .. }) => {
                let caller = user_frame(&machine.linker, machine.observer.stacks.frames(event.stack));
                self.view(thread).gates.push(caller);
            }
            Action::Unlock(Monitor { is_gate: true, .. }) => _ = self.view(thread).gates.pop(),
            Action::Lock(monitor) => self.acquire(thread, Channel::Monitor(monitor.object)),
            Action::Unlock(monitor) => self.release(thread, Channel::Monitor(monitor.object)),
            Action::Start { thread: object, id: Some(child) } => self.start(thread, child, object),
            Action::End(object) => {
                self.release(thread, Channel::End(object));
                self.view(thread).has_ended = true;
                self.alive -= 1;
                self.discipline.iter_mut().for_each(|discipline| discipline.end(thread, object));
            }
            Action::Join { thread: other, result: JoinResult::Ended, .. } => {
                self.acquire(thread, Channel::End(other));
                self.discipline.iter_mut().for_each(|discipline| discipline.join(thread, other));
            }
            Action::Interrupt(other) => self.release(thread, Channel::Interrupt(other)),
            Action::CheckInterrupt { thread: other, was_set: true, .. } => {
                self.acquire(thread, Channel::Interrupt(other))
            }
            Action::Release(key) => self.release(thread, Channel::Library(key)),
            Action::Acquire(key) => self.acquire(thread, Channel::Library(key)),
            Action::EndClass(id) => self.release(thread, class(id)),
            Action::UseClass(id) => self.acquire(thread, class(id)),
            _ => {}
        }
    }

    pub fn anticipate_entry(&mut self, thread: ThreadId, monitor: ObjectId) {
        self.learn_from(thread, Channel::Monitor(monitor));
    }

    /// Forgets what can no longer matter: what every thread knows of, and what concerns objects that are gone.
    pub fn prune(&mut self, is_live: impl Fn(ObjectId) -> bool) {
        let mut living = self.threads.iter().filter(|view| !view.has_ended).map(|view| &view.clock);
        let mut common = living.next().cloned().unwrap_or_default();
        living.for_each(|clock| common.meet(clock));
        let is_live = |object| object == ObjectId::NULL || is_live(object);
        self.channels.retain(|channel, clock| !common.covers(clock) && is_live(channel.object()));
        self.cells.retain(|cell, history| is_live(cell.object()) && history.prune(&common));
        self.discipline.iter_mut().for_each(|discipline| discipline.prune(is_live));
        self.finals.prune(&common, &self.threads, is_live);
    }

    fn view(&mut self, thread: ThreadId) -> &mut ThreadView {
        &mut self.threads[thread.index()]
    }

    fn now(&self, thread: ThreadId) -> Epoch {
        Epoch { thread, time: self.threads[thread.index()].clock.time(thread) }
    }

    fn tick(&mut self, thread: ThreadId) {
        let time = self.now(thread).time.saturating_add(1);
        self.view(thread).clock.learn(Epoch { thread, time });
    }

    fn release(&mut self, thread: ThreadId, channel: Channel) {
        self.discipline.iter_mut().for_each(|discipline| discipline.release(thread, channel));
        self.finals.publish(thread);
        self.channels.entry(channel).or_default().join(&self.threads[thread.index()].clock);
        self.tick(thread);
    }

    fn acquire(&mut self, thread: ThreadId, channel: Channel) {
        self.discipline.iter_mut().for_each(|discipline| discipline.acquire(thread, channel));
        self.learn_from(thread, channel);
    }

    fn learn_from(&mut self, thread: ThreadId, channel: Channel) {
        if let Some(released) = self.channels.get(&channel) {
            self.threads[thread.index()].clock.join(released);
        }
    }

    fn start(&mut self, parent: ThreadId, child: ThreadId, object: ObjectId) {
        self.discipline.iter_mut().for_each(|discipline| discipline.start(parent, child));
        self.finals.store(parent, object);
        self.finals.publish(parent);
        self.threads.resize_with(self.threads.len().max(child.index() + 1), ThreadView::default);
        self.view(child).clock = self.threads[parent.index()].clock.clone();
        self.alive += 1;
        self.tick(child);
        self.tick(parent);
    }

    fn hold(&mut self, thread: ThreadId, lock: Shown, held: bool) {
        let locks = Rc::make_mut(&mut self.view(thread).locks);
        locks.retain(|other| other.object != lock.object);
        locks.extend(held.then_some(lock));
    }
}

impl Channel {
    fn object(self) -> ObjectId {
        match self {
            Self::Monitor(object) | Self::Library(object) | Self::End(object) | Self::Interrupt(object) => object,
            Self::Volatile(cell) => cell.object(),
            Self::Class(_) => ObjectId::NULL,
        }
    }
}
