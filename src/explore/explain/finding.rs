//! A finding as it is reported, in names and lines of the source.

use std::fmt;

use crate::engine::Frame;
use crate::engine::linker::Linker;
use crate::explore::finding_id::FindingKind;
use crate::explore::places::user_frame;
use crate::explore::schedule::Schedule;
use crate::program::Symbol;
use crate::threads::ThreadId;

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
}

/// An execution that leads to a finding.
#[derive(Clone, Debug)]
pub struct Counterexample {
    /// The names of all threads, by their ids.
    pub threads: Vec<String>,
    pub rows: Vec<Row>,
    pub preemptions: u32,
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
}

impl SourceLine {
    /// The line of the innermost frame that the user wrote.
    pub(super) fn of(linker: &Linker, frames: impl IntoIterator<Item = Frame>) -> Option<Self> {
        let frame = user_frame(linker, frames)?;
        let class = linker[frame.method].handle.class;
        Some(Self { file: class.source_file?, class: class.name, line: frame.line? })
    }
}

impl fmt::Display for SourceLine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.file, self.line)
    }
}

impl Finding {
    /// The place to send the reader to first.
    pub fn line(&self) -> Option<SourceLine> {
        self.parties.iter().find_map(|party| party.line)
    }
}

impl Counterexample {
    /// The threads that do anything in these rows, each of which gets a column.
    pub(super) fn lanes(&self, rows: &[Row]) -> Vec<ThreadId> {
        let threads = (0..self.threads.len() as u32).map(ThreadId);
        threads.filter(|&thread| rows.iter().any(|row| row.thread == thread)).collect()
    }
}
