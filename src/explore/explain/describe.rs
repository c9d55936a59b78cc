//! The message and the parties of each kind of finding.

use super::finding::{Cause, Finding, Party, Row, SourceLine};
use super::wording::{lock_names, thread_name, variable_name};
use crate::engine::action::Action;
use crate::engine::linker::Linker;
use crate::engine::{DeadlockReport, Frame, Machine, Names};
use crate::explore::finding_id::{FindingId, FindingKind};
use crate::explore::hang::Trap;
use crate::explore::happens_before::{PastAccess, Race};
use crate::explore::places::library_call;
use crate::explore::session::Session;

/// Of the finding that the session's last step shows, or the trap that follows it. Marks its rows, or adds them.
pub fn describe_with_rows(
    session: &mut Session,
    id: FindingId,
    trap: Option<&Trap>,
    names: &mut Names,
    rows: &mut Vec<Row>,
) -> Finding {
    if let Some(race) = session.race(id).cloned() {
        return describe_race(&mut session.vm.machine, names, &race);
    }
    match trap {
        _ if id.kind == FindingKind::Exception => describe_exception(session, id, trap.is_some(), names, rows),
        Some(trap) => describe_trap(session, trap, names, rows),
        None => {
            let report = session.vm.deadlock_report(names);
            describe_waits(session, id, report.summary(), report, rows)
        }
    }
}

pub fn describe_race(machine: &mut Machine, names: &mut Names, race: &Race) -> Finding {
    let variable = variable_name(machine, race.variable, race.cell);
    let earlier = accessing_party(machine, names, &race.earlier, &variable);
    let later = accessing_party(machine, names, &race.later, &variable);
    let in_brief = |party: &Party| {
        let action = party.action.replacen(&variable, "it", 1);
        format!("{:?} {action}{}", party.thread, at(party.line))
    };
    Finding {
        id: FindingId::of_race(race),
        subject: format!("data race on {}", machine.linker.variable_name(race.variable)),
        message: format!("data race on {variable}: {}, and {}", in_brief(&earlier), in_brief(&later)),
        parties: vec![earlier, later],
        cycles: Vec::new(),
        counterexample: None,
    }
}

fn accessing_party(machine: &mut Machine, names: &mut Names, access: &PastAccess, variable: &str) -> Party {
    let frames: Vec<_> = machine.observer.stacks.frames(access.stack).collect();
    let verb = if access.is_write { "writes" } else { "reads" };
    let action = match library_call(&machine.linker, frames.iter().copied()) {
        Some(call) => format!("{verb} {variable} in {call}"),
        None => format!("{verb} {variable}"),
    };
    Party {
        thread: thread_name(machine, access.epoch.thread),
        action,
        line: SourceLine::of(&machine.linker, frames.iter().copied()),
        locks: lock_names(machine, names, &access.locks),
        trace: machine.linker.stack_trace(frames),
        causes: Vec::new(),
    }
}

fn describe_trap(session: &mut Session, trap: &Trap, names: &mut Names, rows: &mut Vec<Row>) -> Finding {
    let threads = session.vm.machine.state.threads.living();
    let keepers: Vec<_> = threads.filter(|(_, thread)| !thread.is_daemon()).map(|(id, _)| id).collect();
    let mut report = session.vm.report_on(&keepers, names);
    if trap.active.is_empty() {
        return describe_waits(session, trap.id, report.summary(), report, rows);
    }

    // The threads that go round come first, and no cycle of waits explains them.
    report.cycles.clear();
    report.threads.sort_by_key(|thread| !trap.active.contains(&thread.id));
    let action = if trap.is_busy { "runs for ever" } else { "spins or polls for ever" };
    let mut finding = describe_waits(session, trap.id, String::new(), report, rows);
    let first_new_row = rows.len() - finding.parties.len();
    for (party, row) in finding.parties.iter_mut().zip(&mut rows[first_new_row..]).take(trap.active.len()) {
        party.action = action.into();
        row.text = action.into();
    }
    let first = &finding.parties[0];
    let others = match trap.active.len() {
        1 => String::new(),
        2 => ", as does 1 other thread".into(),
        count => format!(", as do {} other threads", count - 1),
    };
    let why = match (trap.is_busy, &session.test) {
        (false, _) => "and nothing changes any more",
        (true, None) => "although another schedule ends",
        (true, Some(_)) => "and the test never ends",
    };
    finding.message = format!("livelock: {:?} {action}{}{others}, {why}", first.thread, at(first.line));
    finding
}

/// Adds a marked row for each thread of the report.
fn describe_waits(
    session: &Session,
    id: FindingId,
    message: String,
    report: DeadlockReport,
    rows: &mut Vec<Row>,
) -> Finding {
    let subject = if report.forgotten_shutdown().is_some() { "forgotten shutdown" } else { id.kind.name() };
    let names_in = |cycle: &Vec<usize>| cycle.iter().map(|&place| report.threads[place].name.clone()).collect();
    let cycles = report.cycles.iter().map(names_in).collect();

    // The threads of a cycle are the cause and come first. The others follow from it.
    let mut parties = Vec::new();
    let mut bystanders = Vec::new();
    for (place, stuck) in report.threads.into_iter().enumerate() {
        // A thread that only ever wakes spuriously may be awake just now.
        let awaited = if stuck.waits_for.is_empty() { "a wake-up that is not spurious" } else { &stuck.waits_for };
        let action = format!("waits for {awaited}");
        let line = SourceLine::of(&session.vm.machine.linker, stuck.frames);
        let text = shorten_wait(&action);
        rows.push(Row { thread: stuck.id, text, line, locks: stuck.holds.clone(), is_marked: true });

        let party =
            Party { thread: stuck.name, action, line, locks: stuck.holds, trace: stuck.trace, causes: Vec::new() };
        if report.cycles.iter().any(|cycle| cycle.contains(&place)) {
            parties.push(party);
        } else {
            bystanders.push(party);
        }
    }
    parties.append(&mut bystanders);
    Finding { id, subject: subject.into(), message, parties, cycles, counterexample: None }
}

/// `waits for the monitor of Fork#2, held by "Hume"` becomes `waits for Fork#2`, to fit a column.
fn shorten_wait(action: &str) -> String {
    let without_holder = action.split_once(", held by").map_or(action, |(wait, _)| wait);
    without_holder.replace("the monitor of ", "")
}

/// Of an exception that has ended a thread in the session's last step, or is lost in a future. Marks its row.
fn describe_exception(
    session: &mut Session,
    id: FindingId,
    is_in_trap: bool,
    names: &mut Names,
    rows: &mut [Row],
) -> Finding {
    let machine = &mut session.vm.machine;
    let last_events = if is_in_trap { &[] } else { &session.events[..] };
    let uncaught = last_events.iter().find_map(|event| match &event.action {
        Action::Uncaught(thrown) if FindingId::of_exception(&machine.linker, thrown) == id => Some(thrown),
        _ => None,
    });
    let (thread, thrown) = match uncaught {
        Some(thrown) => (machine.current, thrown),
        None => {
            let unread = session.unread_failures.all().iter().find(|failure| failure.id == id);
            let failure = unread.expect("the witness ends a thread with its exception, or leaves it unread");
            (failure.thread, &failure.thrown)
        }
    };
    let line = SourceLine::of(&machine.linker, thrown.frames.iter().copied());
    let is_throw = |row: &Row| row.thread == thread && row.line == line && row.text.starts_with("throws");
    if let Some(row) = rows.iter_mut().rfind(|row| is_throw(row)) {
        row.is_marked = true;
    }

    let description = &thrown.description;
    let locks = if uncaught.is_some() { session.happens_before.locks(thread) } else { &[] };
    let party = Party {
        thread: thread_name(machine, thread),
        action: format!("throws {description}"),
        line,
        locks: lock_names(machine, names, locks),
        trace: if thrown.is_assertion {
            trace_of_assertion(&machine.linker, &thrown.frames)
        } else {
            machine.linker.stack_trace(thrown.frames.iter().copied())
        },
        causes: thrown.causes.iter().map(|(description, frames)| cause(&machine.linker, description, frames)).collect(),
    };
    let description = description.lines().map(str::trim).filter(|line| !line.is_empty()).collect::<Vec<_>>().join(" ");
    let heading =
        if uncaught.is_some() { "uncaught exception" } else { "exception in a future that nobody reads, thrown" };
    Finding {
        id,
        subject: format!(
            "{} {}",
            if uncaught.is_some() { "uncaught" } else { "unread" },
            machine.linker[thrown.class].ty
        ),
        message: format!("{heading} in {:?}{}: {description}", party.thread, at(party.line)),
        parties: vec![party],
        cycles: Vec::new(),
        counterexample: None,
    }
}

fn cause(linker: &Linker, description: &str, frames: &[Frame]) -> Cause {
    Cause { description: description.to_owned(), trace: linker.stack_trace(frames.iter().copied()) }
}

/// Of an assertion library's frames, only the one that the inputs have called.
fn trace_of_assertion(linker: &Linker, frames: &[Frame]) -> Vec<String> {
    let first_own = frames.iter().position(|frame| linker[frame.method].is_input).unwrap_or(0);
    linker.stack_trace(frames[first_own.saturating_sub(1)..].iter().copied())
}

/// ` at Bank.java:7`, or nothing.
pub fn at(line: Option<SourceLine>) -> String {
    line.map_or_else(String::new, |line| format!(" at {line}"))
}
