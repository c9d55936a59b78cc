//! Whether an exception needs an unusual schedule at all.

use std::cell::Cell;
use std::io::ErrorKind;

use crate::engine::aggressive::Aggressive;
use crate::engine::{Console, Machine, Settings, Vm};
use crate::explore::finding_id::FindingId;
use crate::explore::{Finding, Options};
use crate::verifier::Verified;

/// The run is given up after so many calls and rounds of loops.
const MAX_STEPS: u64 = 3_000_000;

/// What `jtvm run -ea` makes of the program.
pub struct OrdinaryRun {
    exceptions: Vec<FindingId>,
    has_read_empty_input: bool,
}

impl OrdinaryRun {
    /// Unless it `may_read`, the run ends where it would wait for input.
    pub fn of(verified: Verified, options: &Options, may_read: bool) -> Self {
        let has_read_empty_input = Cell::new(false);
        let read = |position, target: &mut [u8]| {
            if !may_read {
                return Err(ErrorKind::WouldBlock.into());
            }
            let count = (options.input)(position, target);
            has_read_empty_input.set(position == 0 && count == 0);
            Ok(count)
        };
        let settings = Settings {
            assertions: true,
            spurious_wakeups: false,
            max_steps: Some(MAX_STEPS),
            ..options.settings.clone()
        };
        let mut machine = Machine::new(verified.program(), settings, Console::silent().with_input(Box::new(read)));
        machine.observer.uncaught = Some(Vec::new());
        let mut vm = Vm::new(machine, Aggressive::new(verified));
        vm.run(|_| {});

        let uncaught = vm.machine.observer.uncaught.iter().flatten();
        let exceptions = uncaught.map(|thrown| FindingId::of_exception(&vm.machine.linker, thrown)).collect();
        Self { exceptions, has_read_empty_input: has_read_empty_input.get() }
    }

    /// Says so in the messages of the findings that this run has too.
    pub fn remark_on(&self, findings: &mut [Finding]) {
        for finding in findings.iter_mut().filter(|finding| self.exceptions.contains(&finding.id)) {
            finding.message += if self.has_read_empty_input {
                "; an ordinary run throws it too, most likely because standard input is empty"
            } else {
                "; an ordinary run with -ea throws it too"
            };
        }
    }
}
