//! The paper's thread actions: what a step does that another thread could notice.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Frame;
use super::linker::{FieldId, Key};
use crate::heap::{ClassId, Offset};
use crate::program::Type;
use crate::threads::{Nanos, ThreadId};

/// An object's name, which stays the same when it moves. Where objects never move, it is the reference.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub struct ObjectId(pub u32);

impl ObjectId {
    pub const NULL: Self = Self(0);
}

/// A field or an element in memory.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub enum Cell {
    Of(ObjectId, Offset),
    Static(Key),
}

impl Cell {
    /// Null for a static.
    pub fn object(self) -> ObjectId {
        if let Self::Of(object, _) = self { object } else { ObjectId::NULL }
    }
}

/// The cells that a reader of the source would call by one name.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Variable {
    Field(FieldId),
    /// The elements of the arrays of one class.
    Element(ClassId),
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum AccessKind {
    Read,
    Write,
    /// A `CAS` that succeeded. One that failed is a read.
    Update,
}

/// How much an access to a volatile field orders. The atomics offer modes that are weaker than the field's own.
#[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
pub enum AccessMode {
    /// As if the field were not volatile, so it can race.
    Plain,
    /// It cannot race, but orders nothing.
    Opaque,
    Acquire,
    Release,
    #[default]
    Volatile,
}

/// Whose object a plain access touches.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Owner {
    /// The library's, which keeps it safe.
    Library,
    /// The user's code has passed it to the library.
    Caller,
    /// The library's if the access is made under a gate on the library's behalf, and otherwise the user's.
    Unknown,
}

#[derive(Clone, Copy, Debug)]
pub struct Access {
    pub kind: AccessKind,
    pub cell: Cell,
    pub variable: Variable,
    pub ty: Type,
    pub volatile: bool,
    /// Matters only if the field is volatile.
    pub mode: AccessMode,
    /// Matters only if it is not.
    pub owner: Owner,
    /// Whether another thread could have run just before it.
    pub visible: bool,
    /// What the cell held before, and what was read or written. A reference is an [`ObjectId`].
    pub previous: u64,
    pub value: u64,
}

/// An object as a report shows it. A gate is shown as the lock or the queue that it belongs to.
#[derive(Clone, Copy, Debug)]
pub struct Shown {
    pub object: ObjectId,
    /// For a `Class` object, the class that it stands for.
    pub class: ClassId,
    pub is_class_object: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Monitor {
    pub object: ObjectId,
    pub shown: Shown,
    /// One of the library's gates, which excludes other threads but orders nothing.
    pub is_gate: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum JoinResult {
    NotStarted,
    Ended,
    Alive,
}

/// A thread is named by its `Thread` object.
#[derive(Clone, Debug)]
pub enum Action {
    Access(Access),
    /// A constructor of a class with final fields begins, and ends.
    Construct(ObjectId),
    Freeze(ObjectId),
    /// The first hold is taken, and the last is given up.
    Lock(Monitor),
    Unlock(Monitor),
    /// The monitor is taken and given up at once. The thread learns what its holders knew, and adds nothing to that.
    Pass(ObjectId),
    Wait(Monitor),
    Notify {
        monitor: Monitor,
        all: bool,
    },
    /// A thread's rest is ended: by this thread, or by a timeout if it is this thread.
    Wake {
        id: ThreadId,
        thread: ObjectId,
        wait_set: Option<ObjectId>,
    },
    /// `id` is `None` if the thread had been started before.
    Start {
        thread: ObjectId,
        id: Option<ThreadId>,
    },
    End(ObjectId),
    /// `awaited` if the thread could not have gone on with any other result.
    Join {
        thread: ObjectId,
        joiner: ObjectId,
        result: JoinResult,
        awaited: bool,
    },
    Interrupt(ObjectId),
    /// The interrupt flag is read, and cleared if asked.
    CheckInterrupt {
        thread: ObjectId,
        was_set: bool,
        clear: bool,
    },
    Sleep,
    Park(ObjectId),
    Unpark(ObjectId),
    CheckPermit(ObjectId),
    /// A happens-before edge that the library states.
    Release(ObjectId),
    Acquire(ObjectId),
    /// One of the library's explicit locks is taken or given up.
    Own {
        lock: Shown,
        held: bool,
    },
    /// A class's initialisation begins or ends, or is found to have begun.
    BeginClass(ClassId),
    EndClass(ClassId),
    UseClass(ClassId),
    Output(Box<[u8]>),
    ErrorOutput(Box<[u8]>),
    Input,
    /// The step depends on the time, and perhaps changes it.
    Clock {
        moves: bool,
    },
    /// An object's identity hash is read. The first thread to do so decides it.
    IdentityHash {
        object: ObjectId,
        is_first: bool,
    },
    /// The reads that follow are optimistic ones under this `StampedLock`, or those so far have been validated.
    BeginOptimisticRead(ObjectId),
    Validate(ObjectId),
    /// The step looked at what any other thread is doing, or ended them all.
    Survey,
    /// The library has left a choice to the search.
    Choose {
        branch: u32,
        count: u32,
    },
    /// An exception ends the thread.
    Uncaught(Rc<Thrown>),
    /// A future keeps what its task has thrown, and hands that to the user's code.
    FailureStored(Rc<Thrown>),
    FailureRead(ObjectId),
    /// A part of a test that may take only so long begins, and the innermost such part ends.
    BeginTimeLimit(Nanos),
    EndTimeLimit,
    /// A test has come to its end without a failure.
    Conclude(Conclusion),
}

#[derive(Clone, PartialEq, Eq, Debug)]
pub enum Conclusion {
    Passed,
    /// For this reason, such as an assumption that does not hold.
    Skipped(String),
}

/// An exception, as it was when a thread or a task ended with it.
#[derive(Debug)]
pub struct Thrown {
    pub object: ObjectId,
    pub class: ClassId,
    pub is_assertion: bool,
    /// Its class and message.
    pub description: String,
    /// The stack on which it was made.
    pub frames: Vec<Frame>,
    /// The same two of its cause, of that one's cause, and so on.
    pub causes: Vec<(String, Vec<Frame>)>,
}

impl Action {
    /// Whether a report could ever ask where it happened.
    pub fn needs_stack(&self) -> bool {
        match self {
            Self::Access(access) => access.volatile || access.owner != Owner::Library,
            Self::Construct(_) | Self::Freeze(_) | Self::Release(_) | Self::Acquire(_) | Self::UseClass(_) => false,
            _ => true,
        }
    }

    /// The monitor or explicit lock that the thread holds from now on, or holds no more.
    pub fn change_of_lock(&self) -> Option<(Shown, bool)> {
        match *self {
            Self::Lock(monitor) if !monitor.is_gate => Some((monitor.shown, true)),
            Self::Unlock(monitor) if !monitor.is_gate => Some((monitor.shown, false)),
            Self::Own { lock, held } => Some((lock, held)),
            _ => None,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Event {
    pub action: Action,
    pub stack: StackId,
}

/// A call stack in [`Stacks`].
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug, Default)]
pub struct StackId(u32);

/// Call stacks, each stored once as its top frame and the stack below.
#[derive(Default)]
pub struct Stacks {
    nodes: Vec<(Frame, StackId)>,
    index: FxHashMap<(Frame, StackId), StackId>,
    /// A recent stack and all those below it, the shortest first.
    last: Vec<StackId>,
}

impl Stacks {
    /// Deeper frames are left out.
    pub const DEPTH: usize = 32;

    /// The frames are innermost first.
    pub fn intern(&mut self, frames: impl IntoIterator<Item = Frame>) -> StackId {
        let frames: SmallVec<[Frame; Self::DEPTH]> = frames.into_iter().take(Self::DEPTH).collect();
        let mut stack = StackId::default();
        for (depth, &frame) in frames.iter().rev().enumerate() {
            // Most frames are those of the last stack, and need no look-up.
            if let Some(&known) = self.last.get(depth)
                && self.nodes[known.0 as usize - 1].0 == frame
            {
                stack = known;
                continue;
            }
            let below = stack;
            stack = *self.index.entry((frame, below)).or_insert_with(|| {
                self.nodes.push((frame, below));
                StackId(self.nodes.len() as u32)
            });
            self.last.truncate(depth);
            self.last.push(stack);
        }
        stack
    }

    pub fn frames(&self, stack: StackId) -> impl Iterator<Item = Frame> + Clone {
        let node = |stack: StackId| Some(self.nodes[stack.0.checked_sub(1)? as usize]);
        std::iter::successors(node(stack), move |&(_, below)| node(below)).map(|(frame, _)| frame)
    }
}
