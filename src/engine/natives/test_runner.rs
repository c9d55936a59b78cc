//! What the runner of a JUnit test tells the search. `jtvm/test/Verdicts.java` documents each.

use super::process::report_uncaught;
use super::{Function, UNIT};
use crate::engine::action::{Action, Conclusion};
use crate::engine::{Ending, Pending};
use crate::threads::Nanos;

pub(super) fn find(name: &str) -> Option<Function> {
    Some(match name {
        "beginTimeLimit" => |machine, arguments| {
            machine.record(|_| Action::BeginTimeLimit(Nanos(arguments.long(0).max(0).cast_unsigned())));
            UNIT
        },
        "endTimeLimit" => |machine, _| {
            machine.record(|_| Action::EndTimeLimit);
            UNIT
        },
        "failTest" => |machine, arguments| {
            let description = machine.string_text(arguments.nullable(1));
            report_uncaught(machine, arguments.object(0)?, description);
            UNIT
        },
        "endTest" => |machine, arguments| {
            machine.visible(Pending::Step)?;
            let conclusion = machine.string_text(arguments.nullable(0)).map_or(Conclusion::Passed, Conclusion::Skipped);
            machine.record(|_| Action::Survey);
            machine.record(|_| Action::Conclude(conclusion));
            Err(Ending::Exited(0).into())
        },
        _ => return None,
    })
}
