//! `jtvm run`.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use clap::{Args, ValueEnum};

use super::execution::{EngineName, Execution, JitName};
use super::repeated_input::RepeatedInput;
use super::report::{Format, Report};
use super::{Outcome, Status, inputs, perf_map, signals, terminal};
use crate::diagnostic::{Severity, printable};
use crate::engine::{Clock, Ending, Settings, Statistics};
use crate::explore::{self, Schedule};
use crate::input::{self, Loaded};
use crate::run::{self, Runnable};
use crate::verifier::Verified;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum SchedulerName {
    /// Threads take turns of equal length
    RoundRobin,
    /// The seed picks a thread before every shared access
    Random,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum ClockName {
    /// Advances with the work done, and jumps when every thread waits
    Virtual,
    /// The machine's; a run no longer repeats exactly
    Real,
}

/// Verify a program and run it
#[derive(Args)]
#[command(after_help = "Examples:\n  jtvm run Bank.java -- 100\n  jtvm run Bank.java --scheduler random --seed 7")]
pub struct Arguments {
    /// What executes the program
    #[arg(long, value_enum, default_value = "aggressive")]
    engine: EngineName,
    /// How the next thread is chosen
    #[arg(long, value_enum, default_value = "round-robin")]
    scheduler: SchedulerName,
    /// What `sleep`, timeouts and `System.nanoTime` go by
    #[arg(long, value_enum, default_value = "virtual")]
    clock: ClockName,
    /// Stop with status 4 after this many calls and rounds of loops
    #[arg(long, value_name = "N")]
    max_steps: Option<u64>,
    /// Check `assert` statements; `-ea` works too
    #[arg(long)]
    ea: bool,
    /// Report the data races of this run on standard error, and end with status 1 if there are any
    #[arg(long)]
    races: bool,
    /// Repeat the execution that `explore --schedule-out` saved, with its arguments, seed and memory model
    #[arg(long, value_name = "FILE", conflicts_with_all = ["engine", "scheduler", "clock", "seed", "spurious", "no_verify", "trace", "arguments"])]
    replay: Option<PathBuf>,
    /// Run without verifying, and stop at the first type error; needs `--engine defensive`
    #[arg(long)]
    no_verify: bool,
    /// Print each step on standard error; needs the defensive or the source engine
    #[arg(long)]
    trace: bool,
    /// Whether hot methods are compiled to machine code, which never changes what a run does
    #[arg(long, value_enum, default_value = "on")]
    jit: JitName,
    /// Name the compiled methods in /tmp/perf-PID.map, where `perf` looks for them
    #[arg(long)]
    perf_map: bool,
    /// Print times, collections, thread switches and what was compiled on standard error
    #[arg(long)]
    stats: bool,
    #[command(flatten)]
    execution: Execution,
}

impl Arguments {
    pub fn run(&self) -> Outcome {
        self.check_combination()?;
        let schedule = self.replay.as_deref().map(read_schedule).transpose()?;
        let start = Instant::now();
        let loaded = self.execution.load(self.engine == EngineName::Source)?;
        let loaded_at = start.elapsed();
        let runnable = match self.no_verify {
            true => Runnable::Defensive { program: &loaded.program, trace: self.trace },
            false => self.engine.runnable(&loaded, inputs::admit(&loaded, self.execution.locks)?, self.trace)?,
        };
        let settings = self.settings(&loaded, schedule.as_ref())?;
        let verified_at = start.elapsed();

        let report = match (schedule, runnable) {
            (Some(schedule), Runnable::Aggressive(verified)) => replay(verified, schedule, &settings)?,
            _ if self.races => run::run_detecting_races(runnable, settings, signals::console()),
            _ => run::run(runnable, settings, signals::console()),
        };
        for race in &report.races {
            terminal::print_styled(&super::explore::styled(race, Severity::Warning));
        }
        if self.stats {
            print_statistics([loaded_at, verified_at - loaded_at, start.elapsed() - verified_at], report.statistics);
        }
        let status = conclude(report.ending, &loaded, report.statistics)?;
        Ok(if self.races && !report.races.is_empty() && status == Status::YES { Status::NO } else { status })
    }

    fn check_combination(&self) -> Result<(), String> {
        if self.no_verify && self.engine != EngineName::Defensive {
            return Err("only the defensive VM can run unverified code; add `--engine defensive`".into());
        }
        if self.trace && self.engine == EngineName::Aggressive {
            return Err("the aggressive VM has no single steps to trace; add `--engine defensive`".into());
        }
        Ok(())
    }

    fn settings(&self, loaded: &Loaded, schedule: Option<&Schedule>) -> Outcome<Settings> {
        let common = match schedule {
            Some(schedule) => self.execution.settings_from(schedule.entry())?,
            None => self.execution.settings(loaded)?,
        };
        let settings = Settings {
            assertions: self.ea,
            jit: self.jit.into(),
            on_machine_code: if self.perf_map { Some(perf_map::open()?) } else { None },
            changes_host: schedule.is_none(),
            max_steps: self.max_steps,
            clock: if self.clock == ClockName::Real { Clock::Real } else { Clock::Virtual },
            monitors_are_balanced: common.monitors_are_balanced && !self.no_verify,
            ..common
        };
        Ok(if self.scheduler == SchedulerName::Random { settings.with_random_scheduler() } else { settings })
    }
}

fn read_schedule(path: &Path) -> Result<Schedule, String> {
    let schedule = Schedule::parse(&input::read_text(path)?).map_err(|problem| input::about(path, problem))?;
    if schedule.test_patience.is_some() {
        return Err(input::about(path, "this is the schedule of a test; `jtvm test --replay` repeats it"));
    }
    Ok(schedule)
}

fn replay(verified: Verified, mut schedule: Schedule, settings: &Settings) -> Outcome<run::Report> {
    let stdin = RepeatedInput::default();
    let input = |position: usize, target: &mut [u8]| stdin.read(position, target);
    if let Some(recovered) = explore::recover(verified, &schedule, settings, &input)? {
        let mut message = String::from(
            "this schedule was recorded by another version of jtvm, whose library took other steps; \
             its finding has been searched for again",
        );
        if recovered.candidates > 1 {
            message +=
                &format!(", and of {} of its kind, this one has the most similar schedule", recovered.candidates);
        }
        terminal::say(Severity::Warning, &message);
        schedule = recovered.schedule;
    }

    let mut console = signals::console();
    if stdin.bytes().is_some() {
        console = console.with_input(Box::new(move |position, target| Ok(stdin.read(position, target))));
    }
    Ok(run::replay(verified, &schedule, settings, console))
}

/// Says how the run ended, unless the program has said it all.
pub fn conclude(ending: Ending, loaded: &Loaded, statistics: Statistics) -> Outcome {
    match ending {
        Ending::Finished { main_failed: false } | Ending::OutputClosed => Ok(Status::YES),
        Ending::Finished { main_failed: true } => Ok(Status::NO),
        Ending::Exited(status) => Ok(Status(status as u8)),
        Ending::Deadlock(report) => {
            terminal::say(Severity::Error, "deadlock: no thread can go on");
            for line in report.to_string().lines() {
                terminal::print_styled(&format!("{}\n", printable(line)));
            }
            Ok(Status::DEADLOCK)
        }
        Ending::Hang(report) => {
            let (heading, details) = report.split_once('\n').unwrap_or((&report, ""));
            terminal::say(Severity::Error, heading);
            terminal::print_styled(details);
            Ok(Status::DEADLOCK)
        }
        Ending::OutOfSteps => {
            terminal::say(Severity::Error, &format!("stopped by --max-steps after {} steps", statistics.steps));
            Ok(Status::OUT_OF_BUDGET)
        }
        Ending::HeapFull => Err(String::from("the replay has run out of memory").into()),
        Ending::TypeError(diagnostic) => Report::new(&[*diagnostic], &loaded.sources).print(Format::Text),
        Ending::Failed(message) => Err(message.into()),
    }
}

fn print_statistics(phases: [Duration; 3], statistics: Statistics) {
    let Statistics { heap, steps, thread_switches, collecting, compilation } = statistics;
    let [preparing, compiling] = [compilation.preparing, compilation.compiling].map(|time| time.as_secs_f64() * 1e3);
    let [load, verify, run, collecting] =
        [phases[0], phases[1], phases[2], collecting].map(|time| time.as_secs_f64() * 1e3);
    let [peak, live] = [heap.peak_bytes, heap.peak_live_bytes].map(|bytes| bytes as f64 / f64::from(1 << 20));
    terminal::print_styled(&format!(
        "load             {load:.2} ms\n\
         verify           {verify:.2} ms\n\
         run              {run:.2} ms, of which {collecting:.2} ms collecting\n\
         steps            {steps}\n\
         thread switches  {thread_switches}\n\
         collections      {} minor, {} major\n\
         peak heap        {peak:.1} MB, and {live:.1} MB after a major collection\n\
         compiled         {} methods to {} KB, in {preparing:.2} ms and {compiling:.2} ms of Cranelift's\n",
        heap.minor_collections,
        heap.major_collections,
        compilation.functions,
        compilation.bytes.div_ceil(1024),
    ));
}
