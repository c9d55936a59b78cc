//! Kildall's algorithm finds the least well-typing, exactly when there is one; the lock check misses no path.

use fastrand::Rng;

use super::generator::{METHODS, WORLD};
use super::wt_method::{MethodType, Rules, StateType};
use super::{listing, paths, seeds};
use crate::diagnostic::SourceFile;
use crate::program::{Member, MethodHandle, Part, Pc, Program};
use crate::verifier::testing::{Inferred, infer};
use crate::verifier::{Options, verify};
use crate::{assembly, container};

fn method_type(inferred: &Inferred, length: usize) -> MethodType {
    let mut cursor = inferred.typing.cursor();
    let state = |pc| {
        let state = cursor.seek(Pc(pc))?;
        Some(StateType { stack: state.stack.clone(), registers: state.registers.iter().copied().collect() })
    };
    (0..length as u32).map(state).collect()
}

#[derive(Default, Debug)]
struct Tally {
    ill_typed: usize,
    unbalanced: usize,
    accepted: usize,
}

/// Compares the verifier, in its own order of visits and in a random one, with the independent checkers.
fn compare(program: &Program, method: MethodHandle, rng: &mut Rng, tally: &mut Tally) -> Result<(), String> {
    let rules = Rules { program, method, code: method.declaration.code.as_deref().expect("generated code") };
    let verdict = |order| {
        let inferred = infer(program, method, order)?;
        Some((method_type(&inferred, rules.code.instructions.len()), inferred.aliases))
    };
    let found = verdict(None);
    let shuffled = verdict(Some(rng));
    if found != shuffled {
        return Err("the result depends on the order of visits".to_owned());
    }
    let typing = found.as_ref().map(|(typing, _)| typing);
    let least = rules.least_typing();
    if typing != least.as_ref() {
        let states = typing.into_iter().flatten().zip(least.iter().flatten()).enumerate();
        let difference = states.into_iter().find(|(_, (found, least))| found != least);
        return Err(format!("the verifier's typing (found: {}) is not the least one: {difference:?}", found.is_some()));
    }
    match found {
        Some((typing, _)) if !rules.wt_method(&typing) => return Err("the typing fails wt-method".to_owned()),
        None => tally.ill_typed += 1,
        Some((_, None)) => tally.unbalanced += 1,
        Some((typing, Some(_))) => match paths::find_violation(&rules, &typing) {
            Some(pc) => return Err(format!("the lock check accepts, but a path breaks its rules at {pc}")),
            None => tally.accepted += 1,
        },
    }
    Ok(())
}

#[test]
fn the_verifier_agrees_with_the_independent_checkers() {
    let mut generated = Tally::default();
    let mut mutated = Tally::default();
    for (seed, mut rng) in seeds(100) {
        let program = WORLD.program(WORLD.generate(&mut rng), &mut rng);
        assert_eq!(verify(&program, &Options::default()).diagnostics, [], "seed {seed}");
        let class = program.inputs().last().expect("the generated class");
        for method in &class.methods[..METHODS] {
            let mutants: Vec<_> = (0..4).map(|_| WORLD.mutate(method, &mut rng)).collect();
            for (index, declaration) in [method].into_iter().chain(&mutants).enumerate() {
                let tally = if index == 0 { &mut generated } else { &mut mutated };
                if let Err(problem) = compare(&program, Member { class, declaration }, &mut rng, tally) {
                    panic!("seed {seed}: {problem}\n{}", listing(class, declaration));
                }
            }
        }
    }
    println!("generated: {generated:?}\nmutated: {mutated:?}");
    assert!(mutated.ill_typed > 0 && mutated.unbalanced > 0 && mutated.accepted > 0);
}

#[test]
fn generated_programs_survive_text_and_container() {
    for (seed, mut rng) in seeds(20) {
        let program = WORLD.program(WORLD.generate(&mut rng), &mut rng);
        let part = Part { classes: program.inputs().to_vec(), entry: program.entry };
        let bytes = container::write(&program);
        assert!(container::read(&bytes).is_ok_and(|read| read == part), "seed {seed}: the container differs");

        let text = SourceFile { path: "generated.jta".into(), text: assembly::disassemble(&program).into() };
        let library = Program::new(Vec::new(), program.sources().to_vec());
        let assembled =
            assembly::assemble(&[text], &library).unwrap_or_else(|errors| panic!("seed {seed}: {errors:?}"));
        assert!(assembled == part, "seed {seed}: the text differs");
    }
}
