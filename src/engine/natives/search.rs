//! What the library tells a search, and asks of it.

use super::{Arguments, Function, Outcome, UNIT};
use crate::engine::action::{AccessMode, Action};
use crate::engine::{Assumption, Grant, Machine, Pending, Stop, VmException};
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
        "lacks" => |machine, arguments| {
            if let Some(what) = machine.string_text(arguments.nullable(0)) {
                machine.assume(Assumption::Refused(what));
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
                machine.record(|machine| Action::FailureStored(machine.describe_thrown(failure).into()));
            }
            UNIT
        },
        "failureRead" => failure_read,
        "tellThreadsApart" => |machine, _| {
            machine.observer.has_told_threads_apart = true;
            UNIT
        },
        "nextAccess" => next_access,
        "keepTurn" => |machine, _| keep_turn(machine),
        "beforeUnlock" => |machine, _| {
            let is_step = machine.observer.watches_locks || machine.observer.watches_states;
            if is_step { UNIT } else { keep_turn(machine) }
        },
        "readLockState" => |machine, _| {
            machine.observer.has_read_locks = true;
            UNIT
        },
        "beginOptimisticRead" => |machine, arguments| {
            machine.record(|machine| Action::BeginOptimisticRead(machine.object_id(arguments.nullable(0))));
            UNIT
        },
        "validateOptimisticRead" => |machine, arguments| {
            machine.record(|machine| Action::Validate(machine.object_id(arguments.nullable(0))));
            UNIT
        },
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

fn keep_turn(machine: &mut Machine) -> Outcome {
    // A thread that is alone never stops, and would keep the grant for some later operation.
    let is_alone = machine.state.threads.iter().len() == 1;
    if machine.is_controlled() && machine.is_observing() && !is_alone {
        machine.observer.grant = Some(Grant::default());
    }
    UNIT
}

fn next_access(machine: &mut Machine, arguments: Arguments) -> Outcome {
    use AccessMode::{Acquire, Opaque, Plain, Release, Volatile};
    if machine.is_recording() {
        let mode = [Plain, Opaque, Acquire, Release].get(arguments.int(0) as usize).copied();
        machine.context().next_mode = mode.unwrap_or(Volatile);
    }
    UNIT
}

fn failure_read(machine: &mut Machine, arguments: Arguments) -> Outcome {
    for failure in machine.with_causes(arguments.nullable(0)) {
        machine.record(|machine| Action::FailureRead(machine.object_id(failure)));
    }
    UNIT
}
