//! Turns an execution that shows a fault into a finding that a person can follow.

mod html;
mod minimize;
mod rows;
mod text;

pub use html::html;

use super::Options;
use super::happens_before::{PastAccess, Race};
use super::places::{library_call, user_frame};
use super::schedule::Schedule;
use super::search::Witness;
use super::session::{FindingId, FindingKind, Session};
use crate::engine::action::Action;
use crate::engine::aggressive::Aggressive;
use crate::engine::linker::Linker;
use crate::engine::{Frame, Machine, Names};
use crate::program::Symbol;
use crate::threads::ThreadId;
use crate::verifier::Verified;

#[derive(Clone, Debug)]
pub struct Finding {
    pub kind: FindingKind,
    /// One line.
    pub message: String,
    /// The two accesses, the deadlocked threads, or the thread that the exception ends.
    pub parties: Vec<Party>,
    /// Names of threads that each wait for the next, and the last for the first.
    pub cycles: Vec<Vec<String>>,
    /// How it comes about; `None` for a race that was seen in a plain run.
    pub story: Option<Story>,
}

#[derive(Clone, Debug)]
pub struct Party {
    pub thread: String,
    /// As `writes Counter.count`.
    pub action: String,
    pub line: Option<SourceLine>,
    pub locks: Vec<String>,
    pub trace: Vec<String>,
}

#[derive(Clone, Debug)]
pub struct Story {
    pub threads: Vec<String>,
    pub rows: Vec<Row>,
    pub preemptions: u32,
    pub output: String,
    pub schedule: Schedule,
}

/// One visible operation.
#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Row {
    pub thread: ThreadId,
    pub text: String,
    pub line: Option<SourceLine>,
    /// What the thread holds afterwards.
    pub locks: Vec<String>,
    /// Whether it is part of the fault itself.
    pub is_marked: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub struct SourceLine {
    pub file: Symbol,
    pub class: Symbol,
    pub line: u32,
}

impl SourceLine {
    fn of(linker: &Linker, frames: impl IntoIterator<Item = Frame>) -> Option<Self> {
        let frame = user_frame(linker, frames)?;
        let class = linker[frame.method].handle.class;
        Some(Self { file: class.source_file?, class: class.name, line: frame.line? })
    }
}

impl std::fmt::Display for SourceLine {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}:{}", self.file, self.line)
    }
}

impl Finding {
    /// The place to send the reader to first.
    pub fn line(&self) -> Option<SourceLine> {
        self.parties.iter().find_map(|party| party.line)
    }
}

/// In the order of their kinds and places.
pub fn explain_all(verified: Verified, options: &Options, witnesses: Vec<Witness>) -> Vec<Finding> {
    if witnesses.is_empty() {
        return Vec::new();
    }
    let mut session = Session::silent(verified.program(), Aggressive::new(verified), options);
    let (start, program, count) = (session.save(), Schedule::hash_of(verified.program()), witnesses.len());
    let explain = |witness: Witness| {
        session.watch(&witness.watched);
        let (steps, preemptions) = minimize::minimize(&mut session, &start, &witness, count);
        let settings = &options.settings;
        let schedule = Schedule {
            program: program.clone(),
            entry_class: settings.entry.class.to_string(),
            entry_method: settings.entry.method.to_string(),
            arguments: settings.arguments.clone(),
            seed: settings.seed,
            memory: options.memory,
            spurious: settings.spurious_wakeups,
            watched: witness.watched,
            finding: witness.id.0,
            steps,
        };
        session.restore(start.clone());
        tell(&mut session, witness.id, schedule, preemptions)
    };
    let mut findings: Vec<_> = witnesses.into_iter().map(explain).collect();
    findings.sort_by(|a, b| (a.kind, a.line(), &a.message).cmp(&(b.kind, b.line(), &b.message)));
    findings
}

fn tell(session: &mut Session, id: FindingId, schedule: Schedule, preemptions: u32) -> Finding {
    let mut narrator = rows::Narrator::default();
    schedule.steps.iter().for_each(|&step| narrator.take(session, step));
    let mut names = Names::default();
    let race = session.races.iter().find(|race| FindingId::of_race(race) == id).cloned();
    let mut rows = narrator.rows(&mut session.vm.machine, &mut names, race.as_ref());
    let finding = match race {
        Some(race) => describe_race(&mut session.vm.machine, &mut names, &race),
        None if id.0 == FindingKind::Deadlock => describe_deadlock(session, &mut names, &mut rows),
        None => describe_exception(session, &mut names, &mut rows),
    };
    let machine = &mut session.vm.machine;
    let count = machine.state.threads.iter().len() as u32;
    let threads = (0..count).map(|id| thread_name(machine, ThreadId(id))).collect();
    let output = String::from_utf8_lossy(&session.output).into_owned();
    Finding { story: Some(Story { threads, rows, preemptions, output, schedule }), ..finding }
}

fn thread_name(machine: &mut Machine, id: ThreadId) -> String {
    machine.thread_name(machine.state.threads[id].object)
}

pub fn describe_race(machine: &mut Machine, names: &mut Names, race: &Race) -> Finding {
    let variable = rows::variable_name(machine, race.variable, race.cell);
    let party = |access: &PastAccess| {
        let frames: Vec<_> = machine.observer.stacks.frames(access.stack).collect();
        let verb = if access.is_write { "writes" } else { "reads" };
        let call = library_call(&machine.linker, frames.iter().copied()).map(|call| format!(" in {call}"));
        Party {
            thread: thread_name(machine, access.epoch.thread),
            action: format!("{verb} {variable}{}", call.unwrap_or_default()),
            line: SourceLine::of(&machine.linker, frames.iter().copied()),
            locks: access.locks.iter().map(|&lock| names.of(machine, lock)).collect(),
            trace: machine.linker.stack_trace(frames),
        }
    };
    let parties = [&race.earlier, &race.later].map(party).to_vec();
    let brief = |party: &Party| {
        let place = party.line.map(|line| format!(" at {line}")).unwrap_or_default();
        format!("{:?} {}{place}", party.thread, party.action.replacen(&variable, "it", 1))
    };
    let message = format!("data race on {variable}: {}, and {}", brief(&parties[0]), brief(&parties[1]));
    Finding { kind: FindingKind::Race, message, parties, cycles: Vec::new(), story: None }
}

fn describe_deadlock(session: &mut Session, names: &mut Names, rows: &mut Vec<Row>) -> Finding {
    let report = session.vm.deadlock_report(names);
    let cycles =
        report.cycles.iter().map(|cycle| cycle.iter().map(|&place| report.threads[place].name.clone()).collect());
    let (message, cycles, mut parties) = (report.summary(), cycles.collect(), Vec::new());
    for (place, stuck) in report.threads.into_iter().enumerate() {
        let (action, line) =
            (format!("waits for {}", stuck.waits_for), SourceLine::of(&session.vm.machine.linker, stuck.frames));
        let text =
            action.split_once(", held by").map_or(action.as_str(), |(what, _)| what).replace("the monitor of ", "");
        rows.push(Row { thread: stuck.id, text, line, locks: stuck.holds.clone(), is_marked: true });
        parties.push((
            report.cycles.iter().all(|cycle| !cycle.contains(&place)),
            Party { thread: stuck.name, action, line, locks: stuck.holds, trace: stuck.trace },
        ));
    }
    // The threads of a cycle are the cause, and the others follow from it.
    parties.sort_by_key(|&(is_bystander, _)| is_bystander);
    Finding {
        kind: FindingKind::Deadlock,
        message,
        parties: parties.into_iter().map(|(_, party)| party).collect(),
        cycles,
        story: None,
    }
}

fn describe_exception(session: &mut Session, names: &mut Names, rows: &mut [Row]) -> Finding {
    let uncaught = session.events.iter().find_map(|event| match &event.action {
        Action::Uncaught { description, frames, .. } => Some((description, frames)),
        _ => None,
    });
    let (description, frames) = uncaught.expect("the last step of the witness ends a thread with an exception");
    let machine = &mut session.vm.machine;
    let (thread, line) =
        (thread_name(machine, machine.current), SourceLine::of(&machine.linker, frames.iter().copied()));
    rows.iter_mut().rfind(|row| row.text.starts_with("throws")).into_iter().for_each(|row| row.is_marked = true);
    let place = line.map(|line| format!(" at {line}")).unwrap_or_default();
    let message = format!("uncaught exception in {thread:?}{place}: {description}");
    let locks = session.order.locks(machine.current).iter().map(|&lock| names.of(machine, lock)).collect();
    let party = Party {
        thread,
        action: format!("throws {description}"),
        line,
        locks,
        trace: machine.linker.stack_trace(frames.iter().copied()),
    };
    Finding { kind: FindingKind::Exception, message, parties: vec![party], cycles: Vec::new(), story: None }
}
