//! One run of a program, on the engine of choice.

use crate::compiler::core_tree::CoreMethod;
use crate::engine::aggressive::Aggressive;
use crate::engine::defensive::Defensive;
use crate::engine::source::Source;
use crate::engine::stepper::Stepper;
use crate::engine::{Console, Ending, Engine, Machine, Settings, Statistics, Switching, Vm};
use crate::explore::{self, Finding, RaceDetector, Schedule};
use crate::program::Program;
use crate::threads::Policy;
use crate::verifier::Verified;

/// An engine, with what it needs of the program.
#[derive(Clone, Copy)]
pub enum Runnable<'p> {
    Aggressive(Verified<'p>),
    Defensive { program: &'p Program, trace: bool },
    Source { verified: Verified<'p>, trees: &'p [CoreMethod], trace: bool },
}

pub struct Report {
    pub ending: Ending,
    pub statistics: Statistics,
    /// Looked for only when asked, and in a replay.
    pub races: Vec<Finding>,
}

impl Settings {
    /// Lets the seed choose the next thread before every shared access.
    pub fn with_random_scheduler(self) -> Self {
        Self { policy: Policy::Random, switching: Switching::Everywhere, ..self }
    }
}

pub fn run<'p>(runnable: Runnable<'p>, settings: Settings, console: Console<'p>) -> Report {
    run_with(runnable, settings, console, None)
}

pub fn run_detecting_races<'p>(runnable: Runnable<'p>, settings: Settings, console: Console<'p>) -> Report {
    run_with(runnable, settings, console, Some(RaceDetector::default()))
}

/// Repeats an execution that a search has found.
pub fn replay<'p>(verified: Verified<'p>, schedule: &Schedule, settings: &Settings, console: Console<'p>) -> Report {
    let (ending, statistics, races) = explore::replay(verified, schedule, settings, console);
    Report { ending, statistics, races }
}

fn run_with<'p>(
    runnable: Runnable<'p>,
    mut settings: Settings,
    console: Console<'p>,
    detector: Option<RaceDetector>,
) -> Report {
    let traces = matches!(runnable, Runnable::Defensive { trace: true, .. } | Runnable::Source { trace: true, .. });
    settings.recording |= traces || detector.is_some();
    let machine = |program| Machine::new(program, settings, console);
    match runnable {
        Runnable::Aggressive(verified) => drive(machine(verified.program()), Aggressive::new(verified), detector),
        Runnable::Defensive { program, trace } => {
            drive(machine(program), Stepper::new(Defensive::default(), trace), detector)
        }
        Runnable::Source { verified, trees, trace } => {
            drive(machine(verified.program()), Stepper::new(Source::new(trees), trace), detector)
        }
    }
}

fn drive<'p, E: Engine<'p>>(machine: Machine<'p>, engine: E, mut detector: Option<RaceDetector>) -> Report {
    let mut vm = Vm::new(machine, engine);
    let ending = vm.run(|machine| {
        if let Some(detector) = &mut detector {
            detector.after_turn(machine);
        }
        machine.observer.events.clear();
    });
    Report { ending, statistics: vm.statistics(), races: detector.map_or_else(Vec::new, RaceDetector::into_findings) }
}
