//! `--trace`: a line for each step of the user's code, and one for each thread action, in the paper's terms.

use std::fmt::Write;

use super::show_primitive;
use crate::engine::action::{Access, AccessKind, Action, Cell, JoinResult, Monitor, Shown};
use crate::engine::{Frame, Machine, Pause};
use crate::threads::Status;

/// Prints a step that has just been tried, with the actions logged from `logged` on.
/// One that `repeats` is shown only if it put its thread to rest, since it is shown again when it is taken.
pub(super) fn print(
    machine: &mut Machine,
    place: Frame,
    step: Option<String>,
    logged: usize,
    repeats: bool,
) -> Result<(), Pause> {
    let rests = !matches!(machine.thread().status, Status::Runnable | Status::Ended);
    let in_user_code = step.is_some();
    let object = machine.thread().object;
    let mut lines: Vec<_> = step
        .filter(|_| !repeats || rests)
        .into_iter()
        .map(|step| format!("{} {step}", machine.linker[place.method].handle))
        .collect();
    let actions =
        machine.observer.events[logged..].iter().filter_map(|event| describe(machine, &event.action, in_user_code));
    lines.extend(actions.chain(rests.then(|| "blocks".into())).map(|action| format!("    => {action}")));
    if lines.is_empty() {
        return Ok(());
    }
    let thread = machine.thread_name(object);
    let mut text = String::new();
    for line in lines {
        // Writing to a string cannot fail.
        let _ = writeln!(text, "[{}] {line}", thread.escape_debug());
    }
    Ok(machine.console.write_error(text.as_bytes())?)
}

fn describe(machine: &Machine, action: &Action, in_user_code: bool) -> Option<String> {
    let object = |shown: &Shown| {
        let class = machine.linker.short_name(shown.class);
        let suffix = if shown.is_class_object { ".class".into() } else { format!("#{}", shown.object.0) };
        format!("{class}{suffix}")
    };
    let monitor = |monitor: &Monitor| object(&monitor.shown);
    Some(match action {
        Action::Access(access) if in_user_code => describe_access(machine, access),
        Action::Lock(lock) if !lock.is_gate => format!("Lock {}", monitor(lock)),
        Action::Unlock(lock) if !lock.is_gate => format!("Unlock {}", monitor(lock)),
        Action::Own { lock, held } => format!("{} {}", if *held { "Lock" } else { "Unlock" }, object(lock)),
        Action::Wait(lock) => format!("Suspend {}", monitor(lock)),
        Action::Notify { monitor: lock, all } => {
            format!("{} {}", if *all { "NotifyAll" } else { "Notify" }, monitor(lock))
        }
        Action::Wake { thread, .. } => format!("WakeUp #{}", thread.0),
        Action::Start { thread, id: Some(_) } => format!("NewThread #{}", thread.0),
        Action::Start { thread, id: None } => format!("ThreadExists #{}", thread.0),
        Action::Join { thread, result: JoinResult::Ended | JoinResult::NotStarted, .. } => {
            format!("Join #{}", thread.0)
        }
        Action::Interrupt(thread) => format!("Interrupt #{}", thread.0),
        Action::CheckInterrupt { thread, was_set, .. } => format!("IsInterrupted #{} {was_set}", thread.0),
        Action::Output(bytes) => format!("Output {:?}", String::from_utf8_lossy(bytes)),
        _ => return None,
    })
}

fn describe_access(machine: &Machine, access: &Access) -> String {
    let verb = if access.kind == AccessKind::Read { "ReadMem" } else { "WriteMem" };
    let object = if let Cell::Of(object, _) = access.cell { format!("#{} ", object.0) } else { String::new() };
    let value = match access.value {
        0 if access.ty.is_reference() => "null".into(),
        id if access.ty.is_reference() => format!("#{id}"),
        bits => show_primitive(access.ty, bits),
    };
    format!("{verb} {object}{} {value}", machine.linker.variable_name(access.variable))
}
