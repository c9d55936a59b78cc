//! What a guard check accepts performs no unguarded access, and what `infer` prints passes the check.

mod generator;
mod witness;

use super::seeds;
use crate::check::{self, check};
use crate::compiler;
use crate::diagnostic::SourceFile;
use crate::guards::{self, Member, Protection};
use crate::program::{Annotation, AnnotationValue, Class, Constant, Symbol};
use crate::verifier;
use crate::verifier::testing::link;
use generator::{GUARDS, Generator};
use witness::Witness;

const CHECKS: [(Protection, &str); 4] =
    [(Protection::Name, "count"), (Protection::Name, "box"), (Protection::Value, "box"), (Protection::Value, "fixed")];

/// Annotations whose field the run used, under one semantics.
#[derive(Default, Debug)]
struct Tally {
    accepted: usize,
    /// Of the rejected ones, those for which the run shows an unguarded access, and the others.
    confirmed: usize,
    unconfirmed: usize,
    inferred: usize,
}

fn annotate(classes: &mut [Class], class: Symbol, member: Member, guard: &str) {
    let class = classes.iter_mut().find(|it| it.name == class).unwrap();
    let annotations = match member {
        Member::Field(name) => &mut class.fields.iter_mut().find(|it| it.name == name).unwrap().annotations,
        Member::Method(name) => &mut class.methods.iter_mut().find(|it| it.name == name).unwrap().annotations,
    };
    let elements = vec![("value".into(), AnnotationValue::Constant(Constant::string(guard)))];
    annotations.push(Annotation { class: "net.jcip.annotations.GuardedBy".into(), elements });
}

fn errors(classes: Vec<Class>, protection: Protection) -> Vec<String> {
    let options = check::Options { guards: Some(protection), ..check::Options::default() };
    let report = check(&link(classes), &options).diagnostics;
    report
        .into_iter()
        .filter(|each| each.is_error())
        .map(|each| format!("{:?}: {}", each.place.line, each.message))
        .collect()
}

/// `None` if the run did not use the field, or if the log cannot tell a `synchronized` header from an access.
fn is_kept(witness: &Witness, semantics: Protection, field: &str, guard: &str) -> Option<bool> {
    let accesses = match semantics {
        Protection::Name if guard == "itself" => return None,
        Protection::Name => witness.by_name(field, guard),
        _ => witness.by_value(field, guard),
    };
    (!accesses.is_empty()).then(|| accesses.into_iter().all(|is_guarded| is_guarded))
}

#[test]
fn accepted_and_inferred_guards_are_held_at_run_time() {
    let mut tallies = [Tally::default(), Tally::default()];
    let mut programs = 0;
    for (seed, mut rng) in seeds(30) {
        let (text, intended) = Generator::program(&mut rng);
        let source = SourceFile { path: "Cell.java".into(), text: text.as_str().into() };
        let compiled = compiler::compile(&[source], &link(Vec::new()), compiler::Options::default());
        let classes = compiled.unwrap_or_else(|errors| panic!("seed {seed}: {errors:?}\n{text}")).classes;
        let program = link(classes.clone());
        let verified = verifier::verify(&program, &verifier::Options::default()).verified();
        let witness = Witness::of_run(verified.unwrap(), seed);
        let others: Vec<_> = GUARDS.into_iter().filter(|&guard| guard != intended).collect();
        let guards = [intended, others[rng.usize(..others.len())]];
        programs += 1;

        for ((semantics, field), guard) in CHECKS.into_iter().flat_map(|check| guards.map(|guard| (check, guard))) {
            let Some(is_kept) = is_kept(&witness, semantics, field, guard) else { continue };
            let mut annotated = classes.clone();
            annotate(&mut annotated, "Cell".into(), Member::Field(field.into()), guard);
            let tally = &mut tallies[usize::from(semantics == Protection::Value)];
            match (errors(annotated, semantics).is_empty(), is_kept) {
                (true, false) => panic!("seed {seed}: {semantics:?} accepts `{guard}` for `{field}`\n{text}"),
                (true, true) => tally.accepted += 1,
                (false, false) => tally.confirmed += 1,
                (false, true) => tally.unconfirmed += 1,
            }
        }

        let inference = guards::infer(&program, true).unwrap();
        for (semantics, tally) in [Protection::Name, Protection::Value].into_iter().zip(&mut tallies) {
            // Inference takes the guards of the program's own methods on trust, so their faults stay.
            let known_faults = errors(classes.clone(), semantics);
            let mut annotated = classes.clone();
            for each in inference
                .annotations
                .iter()
                .filter(|it| if semantics == Protection::Name { it.by_name } else { it.by_value })
            {
                annotate(&mut annotated, each.class, each.member, &each.guard);
                tally.inferred += 1;
                if let (Member::Field(field), true) = (each.member, known_faults.is_empty()) {
                    assert_ne!(
                        is_kept(&witness, semantics, field.as_str(), &each.guard),
                        Some(false),
                        "seed {seed}: {each:?}\n{text}"
                    );
                }
            }
            let new_faults = errors(annotated, semantics).into_iter().filter(|fault| !known_faults.contains(fault));
            assert_eq!(Vec::from_iter(new_faults), [""; 0], "seed {seed}: {semantics:?} {inference:?}\n{text}");
        }
    }
    println!("{programs} programs; by name {:?}; by value {:?}", tallies[0], tallies[1]);
    assert!(tallies.iter().all(|tally| tally.accepted.min(tally.confirmed).min(tally.inferred) >= programs / 4));
}
