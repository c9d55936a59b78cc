//! A finding as it is reported, in names and lines of the source.

use std::fmt;

use crate::engine::Frame;
use crate::engine::linker::Linker;
use crate::explore::finding_id::{FindingId, FindingKind};
use crate::explore::places::user_frame;
use crate::explore::schedule::Schedule;
use crate::program::Symbol;
use crate::threads::ThreadId;

#[derive(Clone, Debug)]
pub struct Finding {
    pub id: FindingId,
    /// What it is about, in words that depend neither on the schedule nor on line numbers.
    pub subject: String,
    /// One line.
    pub message: String,
    /// The two accesses, the deadlocked threads, or the thread that the exception ends.
    pub parties: Vec<Party>,
    /// Names of threads that each wait for the next, and the last for the first.
    pub cycles: Vec<Vec<String>>,
    /// How it comes about; `None` for a race that was seen in a plain run.
    pub counterexample: Option<Counterexample>,
}

/// One thread's part in a finding.
#[derive(Clone, Debug)]
pub struct Party {
    pub thread: String,
    /// As `writes Counter.count`.
    pub action: String,
    pub line: Option<SourceLine>,
    pub locks: Vec<String>,
    /// Its stack, as lines of a stack trace.
    pub trace: Vec<String>,
    /// Of the exception that it throws.
    pub causes: Vec<Cause>,
}

#[derive(Clone, Debug)]
pub struct Cause {
    /// Its class and message.
    pub description: String,
    pub trace: Vec<String>,
}

/// How much of an execution gets rows.
#[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
pub enum Extent {
    /// The visible operations, and of a long execution only the last.
    #[default]
    Short,
    /// All of those, and each access that the inputs make to a field or an element.
    EveryStep,
}

/// An execution that leads to a finding.
#[derive(Clone, Debug)]
pub struct Counterexample {
    /// The names of all threads, by their ids.
    pub threads: Vec<String>,
    pub rows: Vec<Row>,
    pub extent: Extent,
    /// The steps before those that the rows show.
    pub skipped_steps: usize,
    pub preemptions: u32,
    /// Whether a timeout in it fires although a thread could go on, or another is due sooner.
    pub has_early_timeout: bool,
    /// What the program has printed up to the finding.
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
    /// A selector.
    pub method: Symbol,
}

impl SourceLine {
    /// The line of the innermost frame that the user wrote.
    pub(super) fn of(linker: &Linker, frames: impl IntoIterator<Item = Frame>) -> Option<Self> {
        let frame = user_frame(linker, frames)?;
        let method = linker[frame.method].handle;
        Some(Self { file: method.class.source_file?, class: method.class.name, line: frame.line?, method: method.name })
    }
}

impl fmt::Display for SourceLine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.file, self.line)
    }
}

impl Finding {
    pub fn kind(&self) -> FindingKind {
        self.id.kind
    }

    pub fn needs_early_timeout(&self) -> bool {
        self.counterexample.as_ref().is_some_and(|example| example.has_early_timeout)
    }

    /// The class and message of its exception, and of each cause of that.
    pub fn exceptions(&self) -> impl Iterator<Item = &str> {
        self.parties.iter().flat_map(|party| {
            let causes = party.causes.iter().map(|cause| cause.description.as_str());
            party.action.strip_prefix("throws ").into_iter().chain(causes)
        })
    }

    /// A place that does not depend on which of the threads at fault came first.
    pub fn steady_line(&self) -> Option<SourceLine> {
        let is_in_cycle = |party: &&Party| self.cycles.iter().flatten().any(|name| *name == party.thread);
        let causes = self.parties.iter().filter(|party| self.cycles.is_empty() || is_in_cycle(party));
        causes.filter_map(|party| party.line).min_by_key(|line| (line.class.as_str(), line.line))
    }

    /// The place to send the reader to first.
    pub fn line(&self) -> Option<SourceLine> {
        self.parties.iter().find_map(|party| party.line)
    }
}

impl Counterexample {
    /// A test with one thread has no schedule to speak of.
    pub(super) fn is_worth_showing(&self) -> bool {
        self.threads.len() > 1 || self.schedule.test_patience.is_none() || self.extent == Extent::EveryStep
    }

    /// The threads that do anything in these rows, each of which gets a column.
    pub(super) fn lanes(&self, rows: &[Row]) -> Vec<ThreadId> {
        let threads = (0..self.threads.len() as u32).map(ThreadId);
        threads.filter(|&thread| rows.iter().any(|row| row.thread == thread)).collect()
    }
}
