//! The paper's interleaving framework: locks, wait sets, joins, interrupts and the clock. It knows no instruction.
//!
//! An operation that has to wait changes the thread's [`Status`] and says so. Once the thread is runnable again,
//! its engine repeats the instruction, which finds in [`Thread::woken`] why the wait ended.

mod deadlock;
mod lock_word;
mod monitors;
mod scheduler;
#[cfg(test)]
mod tests;

use std::collections::{BTreeSet, VecDeque};
use std::ops::{Index, IndexMut};

use rustc_hash::FxHashMap;

pub use deadlock::Obstacle;
pub use lock_word::LockWord;
pub use scheduler::Scheduler;

use crate::heap::{ClassId, Heap, Offset, Ref, RootSet, Storage};
use crate::limits;

/// Two cells of a `Thread` object that no bytecode can name: how far it has come, and its interrupt flag.
const LIFE: Offset = Offset(8);
const INTERRUPTED: Offset = Offset(12);
const ENDED: u64 = u32::MAX as u64;

/// A place in the table of threads. The main thread has the first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug, Default)]
pub struct ThreadId(pub u32);

impl ThreadId {
    pub const MAIN: Self = Self(0);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A time on the clock, or a span of it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug, Default)]
pub struct Nanos(pub u64);

impl Nanos {
    /// Zero if the other is larger.
    pub fn minus(self, other: Self) -> Self {
        Self(self.0.saturating_sub(other.0))
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Life {
    New,
    Alive(ThreadId),
    Ended,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Status {
    Runnable,
    Entering(Ref),
    Waiting {
        monitor: Ref,
        interruptible: bool,
    },
    Joining(ThreadId),
    Sleeping,
    Parked {
        blocker: Ref,
    },
    /// Another thread is running this class's static initialiser.
    AwaitingClass {
        class: ClassId,
        initializer: ThreadId,
    },
    Ended,
}

/// Why a wait ended.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Wake {
    Signalled,
    Interrupted,
    TimedOut,
    Spurious,
}

/// Who picks the next thread.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Policy {
    /// The threads queue up, and a freed monitor wakes the first that wants it.
    RoundRobin,
    /// Every runnable thread is a candidate, and a freed monitor wakes all that want it.
    Random,
    /// A search decides everything, timeouts included, so no queue or timer is kept.
    Controlled,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Kind {
    /// It keeps the program alive.
    User,
    Daemon,
    /// A daemon that no thread group lists, and whose start and end have nothing to do with its monitor.
    Virtual,
}

#[derive(Clone, Debug)]
pub struct Thread {
    pub object: Ref,
    pub kind: Kind,
    pub status: Status,
    pub woken: Option<Wake>,
    /// When the current wait runs out.
    pub deadline: Option<Nanos>,
    /// How long that was after it began.
    pub timeout: Nanos,
    /// The holds that `wait` gave up and has to take back.
    pub suspended_holds: u64,
    /// `LockSupport`'s permit.
    pub permit: bool,
    /// The state of the generator behind this thread's identity hashes and seeds.
    pub random: u64,
    /// It was woken for a monitor, and has not been seen to get one since.
    lost_race: bool,
    /// Whether it is in [`Threads::active`].
    is_active: bool,
    alarm: Option<Alarm>,
    /// The threads that are joining it, or waiting for a class that it initialises.
    dependants: Vec<ThreadId>,
}

impl Thread {
    pub fn is_daemon(&self) -> bool {
        self.kind != Kind::User
    }

    pub fn next_random(&mut self) -> u64 {
        let mut generator = fastrand::Rng::with_seed(self.random);
        let value = generator.u64(..);
        self.random = generator.get_seed();
        value
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
struct Alarm {
    at: Nanos,
    /// Alarms of one time ring in the order in which they were set.
    serial: u64,
    thread: ThreadId,
}

#[derive(Clone)]
pub struct Threads {
    table: Vec<Thread>,
    policy: Policy,
    /// Places of ended threads; `None` if a thread may end with a monitor, whose lock word still names it.
    reusable: Option<Vec<ThreadId>>,
    /// The runnable threads, but for the one that is running.
    ready: VecDeque<ThreadId>,
    contended: FxHashMap<Ref, monitors::Queues>,
    alarms: BTreeSet<Alarm>,
    alarms_set: u64,
    alive: usize,
    daemons: usize,
    virtual_threads: usize,
    /// The threads that have started or run since the last collection.
    active: Vec<ThreadId>,
    pub now: Nanos,
}

impl Threads {
    /// Where the `Thread` object of a living thread names its id.
    pub const LIFE: Offset = LIFE;

    pub fn new(policy: Policy, reuse_ids: bool) -> Self {
        Self {
            table: Vec::new(),
            policy,
            reusable: reuse_ids.then(Vec::new),
            ready: VecDeque::new(),
            contended: FxHashMap::default(),
            alarms: BTreeSet::new(),
            alarms_set: 0,
            alive: 0,
            daemons: 0,
            virtual_threads: 0,
            active: Vec::new(),
            now: Nanos(0),
        }
    }

    /// Every thread in the table, ended ones too.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (ThreadId, &Thread)> {
        self.table.iter().enumerate().map(|(index, thread)| (ThreadId(index as u32), thread))
    }

    pub fn living(&self) -> impl Iterator<Item = (ThreadId, &Thread)> {
        self.iter().filter(|(_, thread)| thread.status != Status::Ended)
    }

    pub fn alive(&self) -> usize {
        self.alive
    }

    /// Whether every thread that keeps the program alive has ended.
    pub fn all_done(&self) -> bool {
        self.alive == self.daemons
    }

    pub fn life(heap: &Heap, object: Ref) -> Life {
        match heap.load(object, LIFE, Storage::Word) {
            0 => Life::New,
            ENDED => Life::Ended,
            place => Life::Alive(ThreadId(place as u32 - 1)),
        }
    }

    /// Starts the thread of a new `Thread` object. The error is the limit that it would pass.
    pub fn spawn(&mut self, heap: &mut Heap, object: Ref, kind: Kind, seed: u64) -> Result<ThreadId, usize> {
        if kind != Kind::Virtual && self.alive - self.virtual_threads == limits::THREADS {
            return Err(limits::THREADS);
        }
        let thread = Thread {
            object,
            kind,
            status: Status::Runnable,
            woken: None,
            deadline: None,
            timeout: Nanos(0),
            suspended_holds: 0,
            permit: false,
            random: seed,
            lost_race: false,
            is_active: false,
            alarm: None,
            dependants: Vec::new(),
        };
        let id = if let Some(id) = self.reusable.as_mut().and_then(Vec::pop) {
            self[id] = Thread { is_active: self[id].is_active, ..thread };
            id
        } else if self.table.len() < limits::ALL_THREADS {
            self.table.push(thread);
            ThreadId(self.table.len() as u32 - 1)
        } else {
            return Err(limits::ALL_THREADS);
        };
        heap.store(object, LIFE, Storage::Word, u64::from(id.0) + 1);
        self.alive += 1;
        self.daemons += usize::from(self[id].is_daemon());
        self.virtual_threads += usize::from(kind == Kind::Virtual);
        self.note_activity(id);
        self.make_ready(id);
        Ok(id)
    }

    pub fn end(&mut self, heap: &mut Heap, id: ThreadId) {
        heap.store(self[id].object, LIFE, Storage::Word, ENDED);
        self[id].status = Status::Ended;
        self.alive -= 1;
        self.daemons -= usize::from(self[id].is_daemon());
        self.virtual_threads -= usize::from(self[id].kind == Kind::Virtual);
        self.wake_dependants(heap, id, |status| status == Status::Joining(id));
        // The main thread keeps its place, by which its uncaught exception is told from the others'.
        if let Some(reusable) = self.reusable.as_mut().filter(|_| id != ThreadId::MAIN) {
            reusable.push(id);
            self[id].object = Ref::NULL;
        }
    }

    /// Puts the running thread to rest, for anything but a monitor.
    pub fn block(&mut self, id: ThreadId, status: Status, timeout: Option<Nanos>) {
        if let Status::Joining(other) | Status::AwaitingClass { initializer: other, .. } = status {
            self[other].dependants.push(id);
        }
        self[id].status = status;
        self[id].timeout = timeout.unwrap_or_default();
        self[id].deadline = timeout.map(|timeout| Nanos(self.now.0.saturating_add(timeout.0)));
        if let Some(deadline) = self[id].deadline {
            self.set_alarm(id, deadline);
        }
    }

    /// Wakes a resting thread at this time: for its timeout, or spuriously if that is before its deadline.
    pub fn set_alarm(&mut self, thread: ThreadId, at: Nanos) {
        if self.policy != Policy::Controlled && self[thread].alarm.is_none_or(|alarm| at < alarm.at) {
            self.alarms_set += 1;
            let alarm = Alarm { at, serial: self.alarms_set, thread };
            if let Some(later) = self[thread].alarm.replace(alarm) {
                self.alarms.remove(&later);
            }
            self.alarms.insert(alarm);
        }
    }

    pub fn next_alarm(&self) -> Option<Nanos> {
        self.alarms.first().map(|alarm| alarm.at)
    }

    /// Moves the clock forward, and wakes the threads whose time has come.
    pub fn advance_clock(&mut self, heap: &mut Heap, to: Nanos) {
        self.now = self.now.max(to);
        while let Some(&Alarm { at, thread, .. }) = self.alarms.first().filter(|alarm| alarm.at <= self.now) {
            self.wake(heap, thread, if self[thread].deadline == Some(at) { Wake::TimedOut } else { Wake::Spurious });
        }
    }

    /// Sets the clock back to zero. Each wait keeps the time that it has left, or else is as if it had just begun.
    /// Only for a search, which keeps no alarms.
    pub fn restart_clock(&mut self, keeps_time_left: bool) {
        let now = std::mem::take(&mut self.now);
        for thread in &mut self.table {
            let Some(deadline) = &mut thread.deadline else { continue };
            *deadline = if keeps_time_left { deadline.minus(now) } else { thread.timeout };
        }
    }

    /// Ends the rest of a thread that is in a wait set, joining, sleeping, parked or waiting for a class.
    pub fn wake(&mut self, heap: &mut Heap, id: ThreadId, reason: Wake) {
        if let Some(alarm) = self[id].alarm.take() {
            self.alarms.remove(&alarm);
        }
        self[id].woken = Some(reason);
        match self[id].status {
            Status::Waiting { monitor, .. } => return self.leave_wait_set(heap, id, monitor),
            Status::Joining(other) => self[other].dependants.retain(|&dependant| dependant != id),
            Status::AwaitingClass { .. } => self[id].woken = None,
            _ => {}
        }
        self.make_ready(id);
    }

    pub fn class_initialized(&mut self, heap: &mut Heap, initializer: ThreadId, class: ClassId) {
        self.wake_dependants(heap, initializer, |status| status == Status::AwaitingClass { class, initializer });
    }

    fn wake_dependants(&mut self, heap: &mut Heap, id: ThreadId, ready: impl Fn(Status) -> bool) {
        for dependant in std::mem::take(&mut self[id].dependants) {
            if ready(self[dependant].status) {
                self.wake(heap, dependant, Wake::Signalled);
            } else {
                self[id].dependants.push(dependant);
            }
        }
    }

    pub fn is_interrupted(heap: &Heap, object: Ref) -> bool {
        heap.load(object, INTERRUPTED, Storage::Word) != 0
    }

    pub fn set_interrupted(heap: &mut Heap, object: Ref, flag: bool) {
        heap.store(object, INTERRUPTED, Storage::Word, flag.into());
    }

    /// The thread of this object, if it is at a rest that an interrupt ends.
    pub fn interruptible(&self, heap: &Heap, object: Ref) -> Option<ThreadId> {
        let Life::Alive(id) = Self::life(heap, object) else { return None };
        let rests = matches!(
            self[id].status,
            Status::Waiting { interruptible: true, .. } | Status::Joining(_) | Status::Sleeping | Status::Parked { .. }
        );
        rests.then_some(id)
    }

    fn make_ready(&mut self, id: ThreadId) {
        self[id].status = Status::Runnable;
        if self.policy != Policy::Controlled {
            self.ready.push_back(id);
        }
    }

    /// Notes that a thread is about to run, and so to take hold of young objects.
    pub fn note_activity(&mut self, id: ThreadId) {
        // A search copies this table at each step, and seldom collects.
        if self.policy != Policy::Controlled && !self[id].is_active {
            self[id].is_active = true;
            self.active.push(id);
        }
    }

    /// To be called when the nursery has been emptied.
    pub fn forget_activity(&mut self) {
        for id in self.active.drain(..) {
            self.table[id.index()].is_active = false;
        }
    }

    /// The threads that may hold roots of this set. Most of a million resting threads hold no young object.
    pub fn holders_of(&self, set: RootSet) -> Vec<ThreadId> {
        if set == RootSet::All || self.policy == Policy::Controlled {
            self.iter().map(|(id, _)| id).collect()
        } else {
            self.active.clone()
        }
    }

    pub fn visit_roots(&mut self, set: RootSet, holders: &[ThreadId], visit: &mut dyn FnMut(&mut Ref)) {
        for &id in holders {
            let thread = &mut self[id];
            visit(&mut thread.object);
            if let Status::Entering(object)
            | Status::Waiting { monitor: object, .. }
            | Status::Parked { blocker: object } = &mut thread.status
            {
                visit(object);
            }
        }
        // The order of the visits decides where objects are moved to, so it must not depend on a hash table's.
        let mut contended: Vec<_> = self.contended.extract_if(|&monitor, _| set.includes(monitor)).collect();
        contended.sort_unstable_by_key(|&(monitor, _)| monitor);
        for (monitor, _) in &mut contended {
            visit(monitor);
        }
        self.contended.extend(contended);
    }
}

impl Index<ThreadId> for Threads {
    type Output = Thread;

    fn index(&self, id: ThreadId) -> &Thread {
        &self.table[id.index()]
    }
}

impl IndexMut<ThreadId> for Threads {
    fn index_mut(&mut self, id: ThreadId) -> &mut Thread {
        &mut self.table[id.index()]
    }
}
