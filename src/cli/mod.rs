//! The command line, one file a command. Only this folder prints or exits.

mod bench;
mod bundle;
mod compile;
mod disasm;
mod execution;
mod explore;
mod infer;
mod inputs;
mod manual;
mod merge;
mod output;
mod perf_map;
mod repeated_input;
mod report;
mod run;
mod search_options;
mod signals;
mod terminal;
mod test;
mod verify;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::diagnostic::Severity;
use crate::input;

const AFTER_HELP: &str = "\
An INPUT is Java source (.java, or a folder), assembly (.jta), a container (.jtc), class files (.class, .jar, .jmod,
or a folder), or an executable made by `jtvm bundle`.

Examples:
  jtvm run Bank.java
  jtvm verify app.jar
  jtvm explore Bank.java
  jtvm test

Exit status: 0 yes, 1 no (a compile error, a rejection, an uncaught exception, a finding), 2 the job could not be
done, 3 deadlock, 4 a budget ran out.";

/// Verifies, runs and explores concurrent Java programs
#[derive(Parser)]
#[command(name = "jtvm", version, after_help = AFTER_HELP)]
struct CommandLine {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Compile(compile::Arguments),
    Verify(verify::Arguments),
    Run(run::Arguments),
    Explore(explore::Arguments),
    Test(test::Arguments),
    Merge(merge::Arguments),
    Infer(infer::Arguments),
    Bench(bench::Arguments),
    Disasm(disasm::Arguments),
    Bundle(bundle::Arguments),
    Completions(manual::Completions),
    Man(manual::Man),
}

/// The exit status of a command.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
struct Status(u8);

impl Status {
    const YES: Self = Self(0);
    const NO: Self = Self(1);
    const UNABLE: Self = Self(2);
    const DEADLOCK: Self = Self(3);
    const OUT_OF_BUDGET: Self = Self(4);
}

/// Why a command ended early.
enum Stop {
    /// The job could not be done, for this reason.
    Unable(String),
    /// What there is to say has been printed.
    Reported(Status),
}

impl From<String> for Stop {
    fn from(message: String) -> Self {
        Self::Unable(message)
    }
}

type Outcome<T = Status> = Result<T, Stop>;

pub fn main() -> ExitCode {
    let outcome = match CommandLine::parse_from(arguments()).command {
        Command::Compile(arguments) => arguments.run(),
        Command::Verify(arguments) => arguments.run(),
        Command::Run(arguments) => arguments.run(),
        Command::Explore(arguments) => arguments.run(),
        Command::Test(arguments) => arguments.run(),
        Command::Merge(arguments) => arguments.run(),
        Command::Infer(arguments) => arguments.run(),
        Command::Bench(arguments) => arguments.run(),
        Command::Disasm(arguments) => arguments.run(),
        Command::Bundle(arguments) => arguments.run(),
        Command::Completions(arguments) => arguments.run(),
        Command::Man(arguments) => arguments.run(),
    };
    let status = match outcome {
        Ok(status) | Err(Stop::Reported(status)) => status,
        Err(Stop::Unable(message)) => {
            terminal::say(Severity::Error, &message);
            Status::UNABLE
        }
    };
    status.0.into()
}

/// A bundle runs its own program, which gets all the arguments. Elsewhere Java's `-ea` stands for `--ea`.
fn arguments() -> Vec<OsString> {
    let mut arguments: Vec<_> = std::env::args_os().collect();
    if let Some(bundle) = input::bundled_container() {
        let run = ["jtvm".into(), "run".into(), bundle.into(), "--".into()];
        return run.into_iter().chain(arguments.into_iter().skip(1)).collect();
    }
    let options = arguments.iter_mut().take_while(|argument| *argument != "--");
    for option in options.filter(|option| *option == "-ea") {
        *option = "--ea".into();
    }
    arguments
}
