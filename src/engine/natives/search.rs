//! What the library tells a search, and asks of it.

use super::{Arguments, Function, Outcome, UNIT};
use crate::engine::action::Action;
use crate::engine::{Assumption, Machine, Pending, Stop, VmException};
use crate::limits;

pub(super) fn find(name: &str) -> Option<Function> {
    Some(match name {
        "assume" => |machine, arguments| {
            // A plain run leaves the call out, so it must not throw.
            if let Some(text) = machine.string_text(arguments.nullable(0)) {
                machine.assume(Assumption::Library(text));
            }
            UNIT
        },
        "choose" => |machine, arguments| match u32::try_from(arguments.int(0)) {
            Ok(count @ 1..=limits::CHOICES) => Ok(choose(machine, count)?.into()),
            _ => Err(VmException::new("IllegalArgumentException", "no such number of choices").into()),
        },
        "failsSpuriously" => |machine, _| {
            if machine.settings.spurious_wakeups {
                return Ok(choose(machine, 2)?.into());
            }
            machine.assume(Assumption::NothingSpurious);
            Ok(false.into())
        },
        "failureStored" => |machine, arguments| {
            if let Ok(failure) = arguments.object(0) {
                machine.record(|machine| Action::FailureStored(machine.describe_thrown(failure)));
            }
            UNIT
        },
        "failureRead" => failure_read,
        _ => return None,
    })
}

fn choose(machine: &mut Machine, count: u32) -> Result<u32, Stop> {
    if count == 1 {
        return Ok(0);
    }
    if !machine.is_controlled() {
        return Ok(machine.scheduler.choose(machine.settings.policy, count as usize) as u32);
    }
    let branch = machine.visible(Pending::Choose(count))?.alternative.unwrap_or(0) as u32;
    machine.record(|_| Action::Choose { branch, count });
    Ok(branch)
}

fn failure_read(machine: &mut Machine, arguments: Arguments) -> Outcome {
    let cause = machine.linker.throwable_layout().cause;
    let mut chain = Vec::new();
    let mut failure = arguments.nullable(0);
    // Causes may form a cycle.
    while !failure.is_null() && !chain.contains(&failure) {
        chain.push(failure);
        machine.record(|machine| Action::FailureRead(machine.object_id(failure)));
        failure = machine.state.heap.load_reference(failure, cause);
    }
    UNIT
}
