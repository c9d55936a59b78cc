//! One run of a program, on the engine of choice.

use crate::compiler::core_tree::CoreMethod;
use crate::engine::aggressive::Aggressive;
use crate::engine::defensive::Defensive;
use crate::engine::stepper::Stepper;
use crate::engine::{Console, Ending, Engine, Machine, Settings, Statistics, Switching, Vm};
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
}

impl Settings {
    /// Lets the seed choose the next thread before every shared access.
    pub fn with_random_scheduler(self) -> Self {
        Self { policy: Policy::Random, switching: Switching::Everywhere, ..self }
    }
}

pub fn run<'p>(runnable: Runnable<'p>, mut settings: Settings, console: Console<'p>) -> Report {
    settings.recording |= matches!(runnable, Runnable::Defensive { trace: true, .. } | Runnable::Source { trace: true, .. });
    match runnable {
        Runnable::Aggressive(verified) => drive(Machine::new(verified.program(), settings, console), Aggressive::new(verified)),
        Runnable::Defensive { program, trace } => {
            drive(Machine::new(program, settings, console), Stepper::new(Defensive::default(), trace))
        }
        Runnable::Source { verified, trace, .. } => {
            drive(Machine::new(verified.program(), settings, console), Stepper::new(Defensive::default(), trace))
        }
    }
}

fn drive<'p, E: Engine<'p>>(machine: Machine<'p>, engine: E) -> Report {
    let mut vm = Vm::new(machine, engine);
    let ending = vm.run(|machine| machine.observer.events.clear());
    Report { ending, statistics: vm.statistics() }
}
