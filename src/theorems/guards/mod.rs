//! What a guard check accepts performs no unguarded access, and what `infer` prints passes the check.

mod generator;
mod witness;

use super::seeds;
use crate::check::{self, check};
use crate::compiler;
use crate::diagnostic::SourceFile;
use crate::guards::{self, Inference, Inferred, Member, Protection};
use crate::program::{Annotation, AnnotationValue, Class, Constant, Symbol};
use crate::verifier;
use crate::verifier::testing::link;
use generator::{GUARDS, Generator};
use witness::Witness;

/// The fields whose guards are tried under each meaning.
const CHECKS: [(Protection, [&str; 2]); 2] =
    [(Protection::Name, ["count", "box"]), (Protection::Value, ["box", "fixed"])];

/// Annotations whose field the run used, under one meaning.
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

/// One generated program, and what one run of it did.
struct Sample {
    seed: u64,
    text: String,
    classes: Vec<Class>,
    witness: Witness,
}

impl Sample {
    fn new(seed: u64, text: String) -> Self {
        let source = SourceFile { path: "Cell.java".into(), text: text.as_str().into() };
        let compiled = compiler::compile(&[source], &link(Vec::new()), compiler::Options::default());
        let classes = compiled.unwrap_or_else(|errors| panic!("seed {seed}: {errors:?}\n{text}")).classes;
        let program = link(classes.clone());
        let verified = verifier::verify(&program, &verifier::Options::default()).verified();
        let witness = Witness::of_run(verified.unwrap(), seed);
        Self { seed, text, classes, witness }
    }

    /// Whether the run held the guard at each access. `None` if it did not use the field, or if the log cannot tell a
    /// `synchronized` header from an access.
    fn run_holds(&self, protection: Protection, field: &str, guard: &str) -> Option<bool> {
        let accesses = match protection {
            Protection::Name if guard == "itself" => return None,
            Protection::Name => self.witness.by_name(field, guard),
            Protection::Value => self.witness.by_value(field, guard),
        };
        if accesses.is_empty() { None } else { Some(accesses.into_iter().all(|is_guarded| is_guarded)) }
    }

    fn compare_with_run(&self, protection: Protection, field: &str, guard: &str, tally: &mut Tally) {
        let Self { seed, text, .. } = self;
        let Some(run_holds) = self.run_holds(protection, field, guard) else { return };
        let mut annotated = self.classes.clone();
        annotate(&mut annotated, "Cell".into(), Member::Field(field.into()), guard);
        let is_accepted = errors(annotated, protection).is_empty();
        match (is_accepted, run_holds) {
            (true, false) => panic!("seed {seed}: {protection:?} accepts `{guard}` for `{field}`\n{text}"),
            (true, true) => tally.accepted += 1,
            (false, false) => tally.confirmed += 1,
            (false, true) => tally.unconfirmed += 1,
        }
    }

    fn check_inference(&self, protection: Protection, inference: &Inference, tally: &mut Tally) {
        let Self { seed, text, .. } = self;
        // Inference takes the guards of the program's own methods on trust, so their faults stay.
        let known_faults = errors(self.classes.clone(), protection);
        let applies = |inferred: &&Inferred| match protection {
            Protection::Name => inferred.by_name,
            Protection::Value => inferred.by_value,
        };
        let mut annotated = self.classes.clone();
        for inferred in inference.annotations.iter().filter(applies) {
            annotate(&mut annotated, inferred.class, inferred.member, &inferred.guard);
            tally.inferred += 1;
            if let Member::Field(field) = inferred.member
                && known_faults.is_empty()
            {
                let run_holds = self.run_holds(protection, field.as_str(), &inferred.guard);
                assert_ne!(run_holds, Some(false), "seed {seed}: {inferred:?}\n{text}");
            }
        }
        let mut new_faults = errors(annotated, protection);
        new_faults.retain(|fault| !known_faults.contains(fault));
        assert_eq!(new_faults, [""; 0], "seed {seed}: {protection:?} {inference:?}\n{text}");
    }
}

#[test]
fn accepted_and_inferred_guards_are_held_at_run_time() {
    let mut tallies = [Tally::default(), Tally::default()];
    let mut programs = 0;
    for (seed, mut rng) in seeds(30) {
        let (text, intended) = Generator::program(&mut rng);
        let others: Vec<_> = GUARDS.into_iter().filter(|&guard| guard != intended).collect();
        let guards = [intended, others[rng.usize(..others.len())]];
        let sample = Sample::new(seed, text);
        let inference = guards::infer(&link(sample.classes.clone()), true, &|_| {}).unwrap();
        for ((protection, fields), tally) in CHECKS.into_iter().zip(&mut tallies) {
            for field in fields {
                for guard in guards {
                    sample.compare_with_run(protection, field, guard, tally);
                }
            }
            sample.check_inference(protection, &inference, tally);
        }
        programs += 1;
    }
    println!("{programs} programs; by name {:?}; by value {:?}", tallies[0], tallies[1]);
    assert!(tallies.iter().all(|tally| tally.accepted.min(tally.confirmed).min(tally.inferred) >= programs / 4));
}
