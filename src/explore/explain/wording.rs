//! Threads, locks, variables and events in the words of the user's source.

use crate::engine::action::{Access, AccessKind, Action, Cell, Event, JoinResult, ObjectId, Shown, Variable};
use crate::engine::stepper::show_primitive;
use crate::engine::{Machine, Names};
use crate::explore::places::library_call;
use crate::explore::schedule::{Choice, Step};
use crate::heap::{ARRAY_ELEMENTS, Ref};
use crate::program::names::string;
use crate::threads::{Nanos, ThreadId};

/// The characters of a string or of output that a row shows.
const SHOWN_CHARACTERS: usize = 24;

pub fn thread_name(machine: &mut Machine, id: ThreadId) -> String {
    machine.thread_name(machine.state.threads[id].object)
}

pub fn lock_names(machine: &mut Machine, names: &mut Names, locks: &[Shown]) -> Vec<String> {
    locks.iter().map(|&lock| names.of(machine, lock)).collect()
}

/// As the command line takes it, such as `1s` or `0.5ms`.
pub fn time_text(Nanos(nanos): Nanos) -> String {
    const SECOND: u64 = 1_000_000_000;
    if nanos > 0 && nanos.is_multiple_of(SECOND) {
        return format!("{}s", nanos / SECOND);
    }
    format!("{}ms", nanos as f64 / 1e6)
}

/// As `Counter.count`, or `int[3]` for an element.
pub fn variable_name(machine: &Machine, variable: Variable, cell: Cell) -> String {
    let array_class = match variable {
        Variable::Field(field) => return machine.linker.short_field_name(field),
        Variable::Element(class) => class,
    };
    let name = machine.linker.short_name(array_class);
    if let Cell::Of(_, offset) = cell
        && let Some(up_to_index) = name.strip_suffix(']')
    {
        let element_bytes = machine.element_storage(array_class).bytes() as u64;
        let index = (offset.0 - ARRAY_ELEMENTS.0) / element_bytes;
        return format!("{up_to_index}{index}]");
    }
    name
}

/// `None` for an event that tells the reader nothing. With `shows_access`, no access is such an event.
pub fn describe_event(
    machine: &mut Machine,
    names: &mut Names,
    step: Step,
    event: &Event,
    shows_access: bool,
) -> Option<String> {
    let call = library_call(&machine.linker, machine.observer.stacks.frames(event.stack));
    let text = match &event.action {
        Action::Access(access) => {
            let is_library_synchronisation = access.volatile && call.is_some();
            if shows_access || (access.visible && !is_library_synchronisation) {
                describe_access(machine, names, access)
            } else if access.visible {
                describe_call(call)?
            } else {
                return None;
            }
        }
        Action::Unpark(_) | Action::Park(_) => describe_call(call)?,
        Action::Lock(monitor) | Action::Wait(monitor) if monitor.is_gate => describe_call(call)?,
        Action::Lock(monitor) => format!("locks {}", names.of(machine, monitor.shown)),
        Action::Unlock(monitor) if !monitor.is_gate => format!("unlocks {}", names.of(machine, monitor.shown)),
        Action::Wait(monitor) => format!("waits on {}", names.of(machine, monitor.shown)),
        Action::Notify { monitor, all } if !monitor.is_gate => {
            let verb = if *all { "notifies all" } else { "notifies" };
            format!("{verb} on {}", names.of(machine, monitor.shown))
        }
        Action::Wake { id, .. } if *id != step.thread => format!("wakes {:?}", thread_name(machine, *id)),
        Action::Wake { .. } if step.choice == Choice::Spurious => "wakes spuriously".into(),
        Action::Wake { .. } => "its time runs out".into(),
        Action::Start { thread, .. } => format!("starts {}", quoted_thread(machine, *thread)),
        Action::End(_) => "ends".into(),
        Action::Join { thread, result: JoinResult::Ended, .. } => format!("joins {}", quoted_thread(machine, *thread)),
        Action::Join { thread, result: JoinResult::NotStarted, awaited: true, .. } => {
            format!("joins {}, not yet started", quoted_thread(machine, *thread))
        }
        Action::Interrupt(thread) => format!("interrupts {}", quoted_thread(machine, *thread)),
        Action::CheckInterrupt { was_set: true, .. } => "sees an interrupt".into(),
        Action::Sleep => "sleeps".into(),
        Action::BeginClass(class) => format!("initialises {}", machine.linker.short_name(*class)),
        Action::Output(bytes) => {
            let output = String::from_utf8_lossy(bytes);
            format!("prints {:?}", abridge(output.trim_end_matches('\n')))
        }
        Action::Input => "reads input".into(),
        Action::Choose { branch, count } if *branch > 0 => {
            format!("{} goes way {} of {count}", call.as_deref().unwrap_or("the library"), branch + 1)
        }
        Action::Uncaught(thrown) => format!("throws {}", machine.linker.short_name(thrown.class)),
        Action::FailureStored(thrown) => format!("throws {} into a future", machine.linker.short_name(thrown.class)),
        _ => return None,
    };
    Some(text)
}

/// Synchronisation inside the library is shown as the user's call that led to it.
fn describe_call(call: Option<String>) -> Option<String> {
    let call = call?;
    // Making and naming a thread synchronises too, but tells the reader nothing.
    if call.starts_with("Thread.") || call == "new Thread" {
        return None;
    }
    Some(format!("calls {call}"))
}

fn describe_access(machine: &mut Machine, names: &mut Names, access: &Access) -> String {
    let value = describe_value(machine, names, access);
    let variable = variable_name(machine, access.variable, access.cell);
    match access.kind {
        AccessKind::Read if access.value != access.previous => format!("reads {variable}: {value} (stale)"),
        AccessKind::Read => format!("reads {variable}: {value}"),
        AccessKind::Write | AccessKind::Update => format!("writes {variable} = {value}"),
    }
}

fn describe_value(machine: &mut Machine, names: &mut Names, access: &Access) -> String {
    if !access.ty.is_reference() {
        return show_primitive(access.ty, access.value);
    }
    let object = Ref::from_bits(access.value);
    if object.is_null() {
        return "null".into();
    }
    if machine.type_of(object).class_name() == Some(string()) {
        let text = machine.string_text(object).unwrap_or_default();
        return format!("{:?}", abridge(&text));
    }
    let shown = machine.shown(object);
    names.numbered(machine, shown)
}

fn quoted_thread(machine: &mut Machine, thread: ObjectId) -> String {
    format!("{:?}", machine.thread_name(Ref(thread.0)))
}

fn abridge(text: &str) -> String {
    match text.char_indices().nth(SHOWN_CHARACTERS) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text.to_owned(),
    }
}
