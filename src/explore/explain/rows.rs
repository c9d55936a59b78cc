//! The visible operations of an execution, in the words of the user's source.

use super::{Row, SourceLine, thread_name};
use crate::engine::action::{Access, AccessKind, Action, Cell, Event, JoinResult, ObjectId, Shown, Variable};
use crate::engine::stepper::show_primitive;
use crate::engine::{Machine, Names};
use crate::explore::happens_before::{PastAccess, Race};
use crate::explore::places::{library_call, user_frame};
use crate::explore::schedule::{Move, Step};
use crate::explore::session::Session;
use crate::heap::{ARRAY_ELEMENTS, Ref};
use crate::program::names::string;

/// Collects what the steps do. The words come afterwards, when threads and locks have their names.
#[derive(Default)]
pub struct Narrator {
    events: Vec<(Step, Event)>,
    /// Where the events of the last step begin.
    last_step: usize,
}

impl Narrator {
    pub fn take(&mut self, session: &mut Session, step: Step) {
        session.take(step);
        self.last_step = self.events.len();
        self.events.extend(session.events.iter().map(|event| (step, event.clone())));
    }

    /// With a race, the rows end at its second access.
    pub fn rows(&self, machine: &mut Machine, names: &mut Names, race: Option<&Race>) -> Vec<Row> {
        let marked = race.and_then(|race| {
            let later =
                (self.last_step..self.events.len()).find(|&place| self.is_access(place, race.cell, &race.later))?;
            Some([(0..later).rfind(|&place| self.is_access(place, race.cell, &race.earlier))?, later])
        });
        let mut held = vec![Vec::<Shown>::new(); machine.state.threads.iter().len()];
        let (mut rows, mut dying) = (Vec::<Row>::new(), Vec::new());
        for (place, (step, event)) in
            self.events.iter().enumerate().take(marked.map_or(usize::MAX, |[_, later]| later + 1))
        {
            let locks = &mut held[step.thread.index()];
            if let Some((lock, is_held)) = event.action.change_of_lock() {
                locks.retain(|other| other.object != lock.object);
                locks.extend(is_held.then_some(lock));
            }
            let is_marked = marked.is_some_and(|marked| marked.contains(&place));
            let is_part_of_wait = place > 0 && matches!(self.events[place - 1].1.action, Action::Wait(_));
            // What the library does to report an uncaught exception is no part of the story.
            let is_dying = dying.contains(&step.thread) && !matches!(event.action, Action::End(_)) && !is_marked;
            let is_aftermath =
                is_dying && user_frame(&machine.linker, machine.observer.stacks.frames(event.stack)).is_none();
            dying.extend(matches!(event.action, Action::Uncaught { .. }).then_some(step.thread));
            let text = (!is_part_of_wait && !is_aftermath)
                .then(|| describe(machine, names, *step, event, is_marked))
                .flatten();
            let locks: Vec<_> = locks.iter().map(|&lock| names.of(machine, lock)).collect();
            let frames = match &event.action {
                Action::Uncaught { frames, .. } => frames.clone(),
                _ => machine.observer.stacks.frames(event.stack).collect(),
            };
            let line = SourceLine::of(&machine.linker, frames);
            match (rows.last_mut().filter(|last| last.thread == step.thread), text) {
                // One call of the library is one row, however much it does.
                (Some(last), Some(text)) if last.text == text && last.line == line && text.starts_with("calls") => {
                    last.locks = locks
                }
                (_, Some(text)) => rows.push(Row { thread: step.thread, text, line, locks, is_marked }),
                (Some(last), None) => last.locks = locks,
                (None, None) => {}
            }
        }
        rows
    }

    fn is_access(&self, place: usize, cell: Cell, wanted: &PastAccess) -> bool {
        let (step, Event { action: Action::Access(access), stack }) = &self.events[place] else { return false };
        let is_write = access.kind != AccessKind::Read;
        (step.thread, *stack, access.cell, is_write) == (wanted.epoch.thread, wanted.stack, cell, wanted.is_write)
    }
}

/// As `Counter.count`, or `int[3]` for an element.
pub fn variable_name(machine: &Machine, variable: Variable, cell: Cell) -> String {
    let name = match variable {
        Variable::Field(field) => machine.linker.short_field_name(field),
        Variable::Element(class) => machine.linker.short_name(class),
    };
    match (variable, cell, name.strip_suffix(']')) {
        (Variable::Element(class), Cell::Of(_, offset), Some(open)) => {
            format!("{open}{}]", (offset.0 - ARRAY_ELEMENTS.0) / machine.element_storage(class).bytes() as u64)
        }
        _ => name,
    }
}

fn describe(machine: &mut Machine, names: &mut Names, step: Step, event: &Event, is_marked: bool) -> Option<String> {
    let call = library_call(&machine.linker, machine.observer.stacks.frames(event.stack));
    // Making and naming a thread synchronises too, but tells the reader nothing.
    let calls = || {
        call.as_ref()
            .filter(|call| !call.starts_with("Thread.") && *call != "new Thread")
            .map(|call| format!("calls {call}"))
    };
    let thread = |machine: &mut Machine, object: ObjectId| format!("{:?}", machine.thread_name(Ref(object.0)));
    Some(match &event.action {
        Action::Access(access) if is_marked || access.visible && (call.is_none() || !access.volatile) => {
            describe_access(machine, names, access)
        }
        Action::Access(Access { visible: true, .. }) | Action::Unpark(_) | Action::Park(_) => calls()?,
        Action::Lock(monitor) | Action::Wait(monitor) if monitor.is_gate => calls()?,
        Action::Lock(monitor) => format!("locks {}", names.of(machine, monitor.shown)),
        Action::Unlock(monitor) if !monitor.is_gate => format!("unlocks {}", names.of(machine, monitor.shown)),
        Action::Wait(monitor) => format!("waits on {}", names.of(machine, monitor.shown)),
        Action::Notify { monitor, all } if !monitor.is_gate => {
            format!("notifies {}on {}", if *all { "all " } else { "" }, names.of(machine, monitor.shown))
        }
        Action::Wake { id, .. } if *id != step.thread => format!("wakes {:?}", thread_name(machine, *id)),
        Action::Wake { .. } if step.how == Move::Spurious => "wakes spuriously".into(),
        Action::Wake { .. } => "its time runs out".into(),
        Action::Start { thread: object, .. } => format!("starts {}", thread(machine, *object)),
        Action::End(_) => "ends".into(),
        Action::Join { thread: object, result: JoinResult::Ended, .. } => format!("joins {}", thread(machine, *object)),
        Action::Join { thread: object, result: JoinResult::NotStarted, awaited: true, .. } => {
            format!("joins {}, not yet started", thread(machine, *object))
        }
        Action::Interrupt(object) => format!("interrupts {}", thread(machine, *object)),
        Action::CheckInterrupt { was_set: true, .. } => "sees an interrupt".into(),
        Action::Sleep => "sleeps".into(),
        Action::BeginClass(class) => format!("initialises {}", machine.linker.short_name(*class)),
        Action::Output(bytes) => format!("prints {:?}", abridge(String::from_utf8_lossy(bytes).trim_end_matches('\n'))),
        Action::Input => "reads input".into(),
        Action::Uncaught { class, .. } => format!("throws {}", machine.linker.short_name(*class)),
        _ => return None,
    })
}

fn describe_access(machine: &mut Machine, names: &mut Names, access: &Access) -> String {
    let value = match Ref::from_bits(access.value) {
        _ if !access.ty.is_reference() => show_primitive(access.ty, access.value),
        Ref::NULL => "null".into(),
        object if machine.type_of(object).class_name() == Some(string()) => {
            format!("{:?}", abridge(&machine.string_text(object).unwrap_or_default()))
        }
        object => {
            let shown = machine.shown(object);
            names.numbered(machine, shown)
        }
    };
    let variable = variable_name(machine, access.variable, access.cell);
    match access.kind {
        AccessKind::Read if access.value != access.previous => format!("reads {variable}: {value} (stale)"),
        AccessKind::Read => format!("reads {variable}: {value}"),
        AccessKind::Write | AccessKind::Update => format!("writes {variable} = {value}"),
    }
}

fn abridge(text: &str) -> String {
    const SHOWN: usize = 24;
    text.char_indices().nth(SHOWN).map_or_else(|| text.to_owned(), |(end, _)| format!("{}...", &text[..end]))
}
