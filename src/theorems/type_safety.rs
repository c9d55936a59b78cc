//! What the verifier accepts raises no type error, keeps its monitors balanced, and runs alike on every engine.
//! Each translation to register code on the way is validated, stage by stage.

use std::io;

use super::generator::{METHODS, WORLD};
use super::{listing, seeds};
use crate::engine::aggressive::Aggressive;
use crate::engine::{Console, Ending, Machine, Settings, Vm};
use crate::heap::Collection;
use crate::program::{Class, Member, Program};
use crate::run::{Runnable, run};
use crate::verifier::testing::infer;
use crate::verifier::{Options, Verified, verify};

/// A mutant may loop for ever.
const STEPS: u64 = 100_000;
const HEAP_BYTES: u64 = 16 << 20;

#[derive(Clone, Copy, Debug)]
enum Way {
    Defensive,
    Aggressive,
    AlwaysCollecting,
    AlwaysInlining,
}

/// The digests that the program prints, one after each method, and how it ends.
fn observe(verified: Verified, way: Way) -> (Vec<String>, Ending) {
    let program = verified.program();
    let mut settings = Settings::new(program.entry.expect("a generated entry point"));
    settings.max_steps = Some(STEPS);
    settings.max_heap_bytes = HEAP_BYTES;
    settings.monitors_are_balanced = true;
    let mut output = Vec::new();
    let console = Console::new(Box::new(|_, _| Ok(0)), &mut output, io::sink(), false);
    let ending = match way {
        Way::Defensive => run(Runnable::Defensive { program, trace: false }, settings, console).ending,
        Way::Aggressive => run(Runnable::Aggressive(verified), settings, console).ending,
        Way::AlwaysCollecting => {
            run(Runnable::Aggressive(verified), Settings { collection: Collection::Always, ..settings }, console).ending
        }
        Way::AlwaysInlining => {
            Vm::new(Machine::new(program, settings, console), Aggressive::eager(verified)).run(|_| ())
        }
    };
    (String::from_utf8_lossy(&output).lines().map(str::to_owned).collect(), ending)
}

/// Gives the number of methods that ran to their end on every engine, or the first method that shows a fault.
fn compare(program: &Program) -> Result<usize, (usize, String)> {
    let report = verify(program, &Options::default());
    let verified = report.verified().ok_or_else(|| (0, format!("rejected: {:?}", report.diagnostics)))?;
    let (expected, ending) = observe(verified, Way::Defensive);
    if let Ending::TypeError(error) = &ending {
        return Err((expected.len(), format!("a type error: {error:?}")));
    }
    let mut completed = expected.len();
    for way in [Way::Aggressive, Way::AlwaysCollecting, Way::AlwaysInlining] {
        let (found, other_ending) = observe(verified, way);
        let agreed = expected.iter().zip(&found).take_while(|(expected, found)| expected == found).count();
        // The engines count steps differently.
        let is_cut_short = matches!(ending, Ending::OutOfSteps) || matches!(other_ending, Ending::OutOfSteps);
        let ends_alike =
            expected.len() == found.len() && std::mem::discriminant(&ending) == std::mem::discriminant(&other_ending);
        if agreed < expected.len().min(found.len()) || !is_cut_short && !ends_alike {
            return Err((agreed, format!("{way:?} differs: {ending:?} against {other_ending:?}")));
        }
        completed = completed.min(found.len());
    }
    Ok(completed)
}

/// Replaces each method by the first of its mutants that the verifier accepts, and counts them.
pub(super) fn mutate(class: &mut Class, rng: &mut fastrand::Rng) -> usize {
    let original = WORLD.program(class.clone(), rng);
    let checked = original.inputs().last().expect("the generated class");
    let mut accepted = 0;
    for method in &mut class.methods {
        let mut mutants = (0..8).map(|_| WORLD.mutate(method, rng));
        let is_accepted = |declaration: &_| {
            infer(&original, Member { class: checked, declaration }, None)
                .is_some_and(|inferred| inferred.aliases.is_some())
        };
        if let Some(mutant) = mutants.find(is_accepted) {
            *method = mutant;
            accepted += 1;
        }
    }
    accepted
}

#[test]
fn verified_code_is_safe_and_the_engines_agree() {
    let mut methods = 0;
    let mut mutants = 0;
    let mut completed = 0;
    for (seed, mut rng) in seeds(60) {
        let mut class = WORLD.generate(&mut rng);
        if seed % 2 == 1 {
            mutants += mutate(&mut class, &mut rng);
        }
        match compare(&WORLD.program(class.clone(), &mut rng)) {
            Ok(count) => completed += count,
            Err((index, problem)) => {
                panic!("seed {seed}: {problem}\n{}", listing(&class, &class.methods[index.min(METHODS - 1)]))
            }
        }
        methods += METHODS;
    }
    println!("{methods} methods, {mutants} of them mutants; {completed} ran to their end on every engine");
    assert!(2 * completed > methods);
}
