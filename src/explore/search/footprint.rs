//! What a step touches, by which two steps commute or conflict.

use crate::engine::action::{AccessKind, Action, Cell, Event, JoinResult, ObjectId};
use crate::engine::linker::{Key, Linker};
use crate::engine::{Machine, Pending};
use crate::heap::Offset;
use crate::threads::{Status, ThreadId};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub enum Part {
    Field(Offset),
    Monitor,
    WaitSet,
    /// Of a thread's object: whether it has been started, whether it has ended, and what it rests on,
    /// with its interrupt flag and its permit.
    Started,
    Ended,
    Status,
    Static(Key),
    Class(Key),
    Output,
    Input,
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
    pub thread: ThreadId,
    pub location: Location,
    pub mode: Mode,
}

impl Touch {
    /// Stands for any object, where a cycle of states may have exchanged their roles.
    pub const ANY_OBJECT: ObjectId = ObjectId(u32::MAX);
    /// Stands for a thread that is yet to be started.
    pub const UNBORN: ThreadId = ThreadId(u32::MAX);

    pub fn can_race(&self) -> bool {
        matches!(self.mode, Mode::Read | Mode::Write)
    }
}

#[derive(Default)]
pub struct Footprint {
    pub touches: Vec<Touch>,
    /// The threads whose next step it has made possible.
    pub enables: Vec<ThreadId>,
}

impl Footprint {
    pub fn of_step(linker: &Linker, thread: ThreadId, events: &[Event]) -> Self {
        use Mode::{Await, Read, Release, Write};
        let (mut touches, mut enables) = (Vec::new(), Vec::new());
        let mut touch = |object, part, mode| touches.push(Touch { thread, location: Location { object, part }, mode });
        let global = ObjectId::NULL;
        touch(global, Part::Everything, Read);
        for event in events {
            match event.action {
                Action::Access(access) if access.visible => {
                    let mode = if access.kind == AccessKind::Read { Read } else { Write };
                    match access.cell {
                        Cell::Of(object, offset) => touch(object, Part::Field(offset), mode),
                        Cell::Static(key) => touch(global, Part::Static(key), mode),
                    }
                }
                Action::Lock(monitor) => touch(monitor.object, Part::Monitor, Write),
                Action::Unlock(monitor) => touch(monitor.object, Part::Monitor, Release),
                Action::Notify { monitor, .. } => touch(monitor.object, Part::WaitSet, Write),
                Action::Wake { id, thread: object, wait_set } => {
                    touch(object, Part::Status, Write);
                    wait_set.inspect(|&monitor| touch(monitor, Part::WaitSet, Write));
                    enables.push(id);
                }
                Action::Start { thread: object, id } => {
                    touch(object, Part::Started, Write);
                    touch(object, Part::Status, Write);
                    enables.extend(id);
                }
                Action::End(object) => touch(object, Part::Ended, Write),
                Action::Join { thread: object, joiner, result, awaited } => {
                    // The start must be looked at first: once the end is awaited, it lies in the past.
                    touch(object, Part::Started, Read);
                    touch(joiner, Part::Status, Read);
                    touch(object, Part::Ended, if awaited && result == JoinResult::Ended { Await } else { Read });
                }
                Action::CheckInterrupt { thread: object, was_set, clear } => {
                    touch(object, Part::Status, if was_set && clear { Write } else { Read });
                }
                Action::Interrupt(object) | Action::Park(object) | Action::Unpark(object) => {
                    touch(object, Part::Status, Write)
                }
                Action::BeginClass(class) | Action::EndClass(class) => {
                    touch(global, Part::Class(linker[class].key), Write)
                }
                Action::UseClass(class) => touch(global, Part::Class(linker[class].key), Read),
                Action::Output(_) => touch(global, Part::Output, Write),
                Action::Input => touch(global, Part::Input, Write),
                Action::Survey => touch(global, Part::Everything, Write),
                _ => {}
            }
        }
        touches.dedup();
        Self { touches, enables }
    }

    /// What the threads that are held back would touch, were they to go on.
    pub fn of_blocked_threads<'a>(machine: &'a Machine) -> impl Iterator<Item = Touch> + 'a {
        machine.state.threads.living().filter_map(|(thread, state)| {
            let is_held_back = state.status == Status::Runnable && machine.status(thread) != Status::Runnable;
            let (object, part, mode) = match machine.state.contexts[thread.index()].pending.filter(|_| is_held_back)? {
                Pending::Enter(monitor) => (monitor, Part::Monitor, Mode::Write),
                Pending::Join(other) => (other, Part::Started, Mode::Read),
                _ => return None,
            };
            Some(Touch { thread, location: Location { object: ObjectId(object.0), part }, mode })
        })
    }
}
