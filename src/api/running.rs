//! Running a program.

use std::io::Read;

use super::{Diagnostic, Error, Program};
use crate::engine::{self, Console, Settings};
use crate::input;
use crate::run::Runnable;
use crate::verifier::{self, Verified};

/// How to [`run`] a program.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct RunOptions {
    /// `CLASS` or `CLASS.METHOD`; by default the program's `main` method.
    pub entry: Option<String>,
    /// The arguments of `main`.
    pub arguments: Vec<String>,
    /// The program's standard input.
    pub input: Vec<u8>,
    /// `Some` lets this seed pick a thread before every shared access. Otherwise threads take turns.
    pub seed: Option<u64>,
    /// Whether `assert` statements are checked.
    pub assertions: bool,
    /// The most calls and rounds of loops.
    pub max_steps: Option<u64>,
    /// The most live data, past which the program gets an `OutOfMemoryError`.
    pub max_heap_bytes: Option<u64>,
}

/// How a run ended.
#[derive(Clone, PartialEq, Eq, Debug)]
#[non_exhaustive]
pub enum Ending {
    /// Every thread that keeps the program alive has ended.
    Finished,
    /// The same, but the main thread ended with an exception.
    Uncaught,
    /// The program called `System.exit`.
    Exited(i32),
    /// No thread can go on. The text says what each holds and waits for.
    Deadlock(String),
    /// [`RunOptions::max_steps`] ran out.
    OutOfSteps,
}

/// What a run did.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Run {
    /// How it ended.
    pub ending: Ending,
    /// Its standard output.
    pub output: String,
    /// Its standard error, with the traces of uncaught exceptions.
    pub errors: String,
}

impl Program {
    /// Verifies as `jtvm run` does, and finds the entry point.
    pub(super) fn admit(&self, entry: Option<&str>) -> Result<(Verified<'_>, Settings), Error> {
        if !self.may_run {
            return Err(Error::Unable("a program that was loaded with a class path cannot be run".into()));
        }
        let program = &self.loaded.program;
        let report = verifier::verify(program, &verifier::Options::default());
        let Some(verified) = report.verified() else {
            return Err(Error::Rejected(Diagnostic::all(&report.diagnostics, &self.loaded.sources)));
        };
        let entry = input::starting_point(program, entry).map_err(Error::Unable)?;
        Ok((verified, Settings { monitors_are_balanced: true, ..Settings::new(entry) }))
    }
}

/// Verifies the program and runs it on the virtual clock. The same options give the same run.
///
/// ```
/// use jtvm::{Ending, Input, LoadOptions, RunOptions};
///
/// let text = "class A { public static void main(String[] a) { System.out.print(a[0] + 1); } }";
/// let program = jtvm::load([Input::bytes("A.java", text)], &LoadOptions::default())?;
/// let mut options = RunOptions::default();
/// options.arguments.push("take ".into());
/// let run = jtvm::run(&program, &options)?;
/// assert_eq!((run.ending, &*run.output), (Ending::Finished, "take 1"));
/// # Ok::<(), jtvm::Error>(())
/// ```
pub fn run(program: &Program, options: &RunOptions) -> Result<Run, Error> {
    let (verified, defaults) = program.admit(options.entry.as_deref())?;
    let heap_sizes = crate::limits::MIN_HEAP_BYTES..=crate::limits::HEAP_BYTES;
    let max_heap_bytes = options.max_heap_bytes.unwrap_or(defaults.max_heap_bytes);
    if !heap_sizes.contains(&max_heap_bytes) {
        return Err(Error::Unable(format!("a heap has from {} to {} bytes", heap_sizes.start(), heap_sizes.end())));
    }
    let settings = Settings {
        arguments: options.arguments.clone(),
        seed: options.seed.unwrap_or_default(),
        assertions: options.assertions,
        max_steps: options.max_steps,
        max_heap_bytes,
        ..defaults
    };
    let settings = if options.seed.is_some() { settings.with_random_scheduler() } else { settings };
    let mut unread = &options.input[..];
    let mut output = Vec::new();
    let mut errors = Vec::new();
    let console = Console::new(Box::new(|_, target| unread.read(target)), &mut output, &mut errors, false);
    let ending = match crate::run::run(Runnable::Aggressive(verified), settings, console).ending {
        engine::Ending::Finished { main_failed: false } | engine::Ending::OutputClosed => Ending::Finished,
        engine::Ending::Finished { main_failed: true } => Ending::Uncaught,
        engine::Ending::Exited(status) => Ending::Exited(status),
        engine::Ending::Deadlock(report) => Ending::Deadlock(report.to_string()),
        engine::Ending::OutOfSteps => Ending::OutOfSteps,
        engine::Ending::TypeError(fault) => {
            return Err(Error::Rejected(Diagnostic::all(&[*fault], &program.loaded.sources)));
        }
        engine::Ending::Failed(message) => return Err(Error::Unable(message)),
        engine::Ending::HeapFull | engine::Ending::Hang(_) => {
            return Err(Error::Unable("the heap is full".into()));
        }
    };
    let [output, errors] = [output, errors].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    Ok(Run { ending, output, errors })
}
