//! A step's *footprint*: the shared locations that it touches, and how.
//!
//! Two steps of different threads *conflict* if they touch one location, and one of them writes it. Otherwise they
//! commute: either order leads to the same state. Locations are more than fields. A monitor is one, and so is the
//! standard output, which is why two `print`s are tried in both orders, and two entries to different monitors are not.
//!
//! A footprint may say too much, which costs executions. If it said too little, schedules would be missed. Accesses
//! that are not visible are left out all the same: they have no race, so other touches order them.

use crate::engine::action::{AccessKind, Action, Cell, Event, JoinResult, ObjectId};
use crate::engine::linker::{Key, Linker};
use crate::engine::{Machine, Pending};
use crate::heap::{Offset, Ref};
use crate::threads::{Status, ThreadId};

/// Which part of an object, or of the global state.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub enum Part {
    Field(Offset),
    Monitor,
    WaitSet,
    /// Of a `Thread`: whether it has been started.
    Started,
    /// Of a `Thread`: whether it has ended.
    Ended,
    /// Of a `Thread`: what it waits for, its interrupt flag and its permit.
    Status,
    /// Of a `Thread`: its permit alone, for a wait that only looks whether there is one.
    Permit,
    Static(Key),
    /// How far the initialisation of a class has come.
    Class(Key),
    Output,
    Input,
    Clock,
    IdentityHash,
    /// Every step reads this, so a step that writes it conflicts with all.
    Everything,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub struct Location {
    /// Null for what belongs to no object.
    pub object: ObjectId,
    pub part: Part,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub enum Mode {
    Read,
    Write,
    /// Comes before the next write, which cannot be moved ahead of it: giving up a monitor.
    Release,
    /// Comes after the last write, and cannot be moved ahead of it: the end of a join.
    Await,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub struct Touch {
    pub location: Location,
    pub thread: ThreadId,
    pub mode: Mode,
}

impl Touch {
    /// In a summary: any object, where a cycle of states may have exchanged their roles.
    pub const ANY_OBJECT: ObjectId = ObjectId(u32::MAX);
    /// In a summary: a thread that is yet to be started, or any thread, where a cycle has exchanged their roles.
    pub const UNKNOWN_THREAD: ThreadId = ThreadId(u32::MAX);

    /// Summaries are mostly made of sorted runs, which this sort merges.
    pub fn sort_into_set(touches: &mut Vec<Self>) {
        touches.sort();
        touches.dedup();
    }

    /// Whether it could be moved ahead of an earlier touch that it conflicts with.
    pub fn can_race(&self) -> bool {
        matches!(self.mode, Mode::Read | Mode::Write)
    }

    /// The one object that it touches, if there is one.
    pub fn object(&self) -> Option<ObjectId> {
        match self.location.object {
            ObjectId::NULL | Self::ANY_OBJECT => None,
            object => Some(object),
        }
    }
}

#[derive(Default)]
pub struct Footprint {
    pub touches: Vec<Touch>,
    /// The threads whose next step it has made possible.
    pub enables: Vec<ThreadId>,
}

impl Footprint {
    /// For a search to which the order of the output does not matter.
    pub fn ignore_output(&mut self) {
        self.touches.retain(|touch| touch.location.part != Part::Output);
    }
    pub fn of_step(linker: &Linker, thread: ThreadId, events: &[Event]) -> Self {
        let mut builder = Builder { thread, footprint: Self::default() };
        builder.touch_global(Part::Everything, Mode::Read);
        for event in events {
            builder.add(linker, &event.action);
        }
        builder.footprint.touches.dedup();
        builder.footprint
    }
}

struct Builder {
    thread: ThreadId,
    footprint: Footprint,
}

impl Builder {
    fn touch(&mut self, object: ObjectId, part: Part, mode: Mode) {
        self.footprint.touches.push(Touch { thread: self.thread, location: Location { object, part }, mode });
    }

    fn touch_global(&mut self, part: Part, mode: Mode) {
        self.touch(ObjectId::NULL, part, mode);
    }

    fn add(&mut self, linker: &Linker, action: &Action) {
        use Mode::{Await, Read, Release, Write};
        match *action {
            Action::Access(access) if access.visible => {
                let mode = if access.kind == AccessKind::Read { Read } else { Write };
                match access.cell {
                    Cell::Of(object, offset) => self.touch(object, Part::Field(offset), mode),
                    Cell::Static(key) => self.touch_global(Part::Static(key), mode),
                }
            }
            Action::Lock(monitor) => self.touch(monitor.object, Part::Monitor, Write),
            Action::Unlock(monitor) => self.touch(monitor.object, Part::Monitor, Release),
            Action::Pass(monitor) => self.touch(monitor, Part::Monitor, Read),
            Action::CheckPermit(thread) => self.touch(thread, Part::Permit, Read),
            Action::Notify { monitor, .. } => self.touch(monitor.object, Part::WaitSet, Write),
            Action::Wake { id, thread: woken, wait_set } => {
                self.touch(woken, Part::Status, Write);
                if let Some(monitor) = wait_set {
                    self.touch(monitor, Part::WaitSet, Write);
                }
                self.footprint.enables.push(id);
            }
            Action::Start { thread: started, id } => {
                self.touch(started, Part::Started, Write);
                self.touch(started, Part::Status, Write);
                if let Some(id) = id {
                    self.footprint.enables.push(id);
                }
            }
            Action::End(thread) => self.touch(thread, Part::Ended, Write),
            Action::Join { thread: joined, joiner, result, awaited } => {
                // The start must be looked at first: once the end is awaited, it lies in the past.
                self.touch(joined, Part::Started, Read);
                self.touch(joiner, Part::Status, Read);
                let mode = if awaited && result == JoinResult::Ended { Await } else { Read };
                self.touch(joined, Part::Ended, mode);
            }
            Action::CheckInterrupt { thread, was_set, clear } => {
                let mode = if was_set && clear { Write } else { Read };
                self.touch(thread, Part::Status, mode);
            }
            Action::Interrupt(thread) | Action::Park(thread) => self.touch(thread, Part::Status, Write),
            Action::Unpark(thread) => {
                self.touch(thread, Part::Status, Write);
                self.touch(thread, Part::Permit, Write);
            }
            Action::BeginClass(class) | Action::EndClass(class) => {
                self.touch_global(Part::Class(linker[class].key), Write);
            }
            Action::UseClass(class) => self.touch_global(Part::Class(linker[class].key), Read),
            Action::Output(_) => self.touch_global(Part::Output, Write),
            Action::Input => self.touch_global(Part::Input, Write),
            Action::Clock { moves } => self.touch_global(Part::Clock, if moves { Write } else { Read }),
            Action::IdentityHash { object, is_first } => {
                self.touch(object, Part::IdentityHash, if is_first { Write } else { Read });
            }
            Action::Survey => self.touch_global(Part::Everything, Write),
            _ => {}
        }
    }
}

/// What the threads that are held back before an operation that would block would touch, were they to go on.
pub fn touches_of_blocked_threads(machine: &Machine) -> Vec<Touch> {
    let mut touches = Vec::new();
    for (thread, state) in machine.state.threads.living() {
        let is_held_back = state.status == Status::Runnable && machine.status(thread) != Status::Runnable;
        if !is_held_back {
            continue;
        }
        let touch =
            |object: Ref, part, mode| Touch { thread, location: Location { object: ObjectId(object.0), part }, mode };
        match machine.state.contexts[thread.index()].pending {
            Some(Pending::Enter(monitor)) => touches.push(touch(monitor, Part::Monitor, Mode::Write)),
            Some(Pending::Join(joined)) => touches.push(touch(joined, Part::Started, Mode::Read)),
            _ => {}
        }
    }
    touches
}
