//! Searching a program's schedules.

use std::io::Read;
use std::time::Duration;

use super::{Error, Program};
use crate::engine::Settings;
use crate::explore::{self, Memory};
use crate::limits;

/// How to [`explore`] a program.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ExploreOptions {
    /// `CLASS` or `CLASS.METHOD`; by default the program's `main` method.
    pub entry: Option<String>,
    /// The arguments of `main`.
    pub arguments: Vec<String>,
    /// The standard input of every execution.
    pub input: Vec<u8>,
    /// Whether to go on after a finding.
    pub keep_going: bool,
    /// Whether a plain read may also return an older write, as the Java memory model allows.
    pub weak_memory: bool,
    /// The time after which the search stops; a minute by default.
    pub max_time: Option<Duration>,
    /// The executions after which the search stops.
    pub max_executions: Option<u64>,
}

impl Default for ExploreOptions {
    fn default() -> Self {
        Self {
            entry: None,
            arguments: Vec::new(),
            input: Vec::new(),
            keep_going: false,
            weak_memory: false,
            max_time: Some(explore::Options::DEFAULT_TIME),
            max_executions: None,
        }
    }
}

/// A bug that some schedule shows.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Finding {
    /// `deadlock`, `livelock`, `race` or `exception`.
    pub kind: &'static str,
    /// One sentence about it.
    pub message: String,
    /// The contents of a file for `jtvm run --replay`.
    pub schedule: Option<String>,
}

/// What a search found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Exploration {
    /// Whether no schedule was left out.
    pub complete: bool,
    /// Whether no finding is left to find, even if some outcome is.
    pub findings_complete: bool,
    /// What that rests on, each as a clause that can follow "assuming that".
    pub assumptions: Vec<String>,
    /// The executions that were followed.
    pub executions: u64,
    /// One for each place in the program.
    pub findings: Vec<Finding>,
    /// The exceptions, other than failed assertions, that are left in futures which nobody reads.
    pub warnings: Vec<Finding>,
    /// Each distinct standard output of the executions that came to their end.
    pub outcomes: Vec<String>,
}

/// Verifies the program and searches all its schedules, with assertions on.
///
/// ```
/// use jtvm::{ExploreOptions, Input, LoadOptions};
///
/// let text = "class A {
///   static int count;
///   public static void main(String[] a) {
///     new Thread(() -> count++).start();
///     count++;
///   }
/// }";
/// let program = jtvm::load([Input::bytes("A.java", text)], &LoadOptions::default())?;
/// let exploration = jtvm::explore(&program, &ExploreOptions::default())?;
/// assert_eq!(exploration.findings[0].kind, "race");
/// # Ok::<(), jtvm::Error>(())
/// ```
pub fn explore(program: &Program, options: &ExploreOptions) -> Result<Exploration, Error> {
    let (verified, defaults) = program.admit(options.entry.as_deref())?;
    let max_heap_bytes = limits::EXPLORED_BYTES as u64;
    let settings = Settings { arguments: options.arguments.clone(), max_heap_bytes, ..defaults };
    let input = |position: usize, target: &mut [u8]| {
        options.input.get(position..).unwrap_or_default().read(target).unwrap_or(0)
    };
    let search = explore::Options {
        memory: if options.weak_memory { Memory::Jmm } else { Memory::Sc },
        keep_going: options.keep_going,
        max_time: options.max_time,
        max_executions: options.max_executions,
        input: &input,
        ..explore::Options::new(settings)
    };
    let report = explore::explore(verified, &search).map_err(Error::Unable)?;
    let finding = |finding: explore::Finding| Finding {
        kind: finding.kind().name(),
        schedule: finding.counterexample.as_ref().map(|example| example.schedule.to_text()),
        message: finding.message,
    };
    Ok(Exploration {
        complete: report.gaps.is_empty(),
        findings_complete: report.findings_are_complete,
        assumptions: report.assumptions,
        warnings: report.warnings.into_iter().map(finding).collect(),
        executions: report.coverage.executions,
        findings: report.findings.into_iter().map(finding).collect(),
        outcomes: report.outcomes,
    })
}
