//! The complete search against the random scheduler of `jtvm run`, which knows nothing of steps, states or reduction,
//! may switch before any access, and keeps a clock of its own.

use super::programs::{self, Mix, Size};
use super::{Behaviour, load, prepare, program_count, reduced};
use crate::engine::aggressive::Aggressive;
use crate::engine::{Console, Ending, Machine, Settings, Switching, Vm};
use crate::explore::finding_id::{FindingId, FindingKind};
use crate::explore::{Options, RaceDetector};
use crate::threads::Policy;
use crate::verifier::Verified;

const RUNS_EACH: u64 = 12;

fn check_run(verified: Verified, options: &Options, seed: u64, complete: &Behaviour) -> Result<(), String> {
    let settings = Settings {
        policy: Policy::Random,
        switching: Switching::Everywhere,
        recording: true,
        assertions: true,
        max_steps: Some(50_000),
        seed,
        ..options.settings.clone()
    };
    let mut output = Vec::new();
    let console = Console::new(Box::new(|_, _| Ok(0)), &mut output, std::io::sink(), false);
    let mut vm = Vm::new(Machine::new(verified.program(), settings, console), Aggressive::new(verified));
    vm.machine.observer.uncaught = Some(Vec::new());
    let mut detector = RaceDetector::default();
    let ending = vm.run(|machine| {
        detector.after_turn(machine);
        machine.observer.events.clear();
    });

    let uncaught = vm.machine.observer.uncaught.iter().flatten();
    let mut findings: Vec<_> =
        uncaught.map(|it| (FindingId::of_exception(&vm.machine.linker, it), it.description.clone())).collect();
    findings.extend(detector.into_findings().into_iter().map(|race| (race.id, race.message)));
    drop(vm);
    if let Some((_, message)) = findings.iter().find(|(id, _)| !complete.findings.contains(id)) {
        return Err(message.clone());
    }
    let output = String::from_utf8(output).unwrap();
    match ending {
        Ending::Finished { .. } | Ending::Exited(_) if !complete.outcomes.contains(&output) => Err(output),
        Ending::Deadlock(report) if complete.findings.iter().all(|id| id.kind != FindingKind::Deadlock) => {
            Err(report.summary())
        }
        _ => Ok(()),
    }
}

#[test]
fn the_complete_search_has_whatever_the_random_scheduler_finds() {
    let count = program_count(24);
    let mut with_several_times = 0;
    for seed in 0..count {
        let mix = [Mix::Timed, Mix::Basic, Mix::Timed, Mix::Locking][seed as usize % 4];
        let threads = if seed % 3 == 0 { 3 } else { 2 };
        let text = programs::generate(seed, Size { threads, statements: 5 - threads, loops: true, mix });
        let loaded = load(&text);
        let (verified, options) = prepare(&loaded);
        let complete = reduced(verified, &options);
        assert!(!complete.is_incomplete, "seed {seed}\n{text}");
        with_several_times += u64::from(text.contains("+ millis()") && complete.outcomes.len() > 1);
        for run in 0..RUNS_EACH {
            if let Err(missed) = check_run(verified, &options, run, &complete) {
                panic!("the search lacks {missed:?} of run {run}, seed {seed}\n{text}");
            }
        }
    }
    assert!(with_several_times > count / 8, "{with_several_times}");
}
