//! The reduced search against searches that take every step, on generated programs.
//!
//! `JTVM_EXPLORE_PROGRAMS=N` tries that many programs, for a long run.

mod programs;

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use self::programs::Size;
use super::finding_id::FindingId;
use super::fingerprint::Fingerprinter;
use super::session::{Saved, Session, THREAD_STATES};
use super::{Memory, Options, Shard, Strategy, search};
use crate::engine::aggressive::Aggressive;
use crate::engine::source::Source;
use crate::engine::stepper::Stepper;
use crate::engine::{Ending, Engine, Settings};
use crate::input::{self, Input, Loaded};
use crate::verifier::{self, Verified};

const HARD_SEEDS: [u64; 3] = [
    372,  // A thread is seen blocked by a critical section that has no switch point of its own.
    471,  // Only a spurious wake-up leads into a deadlock, and a second one would end it.
    1481, // The program's end cuts a daemon short, which in the first execution had ended before.
];

#[derive(PartialEq, Eq, Debug, Default)]
struct Behaviour {
    outcomes: BTreeSet<String>,
    findings: BTreeSet<FindingId>,
    is_incomplete: bool,
}

fn program_count(quick: u64) -> u64 {
    std::env::var("JTVM_EXPLORE_PROGRAMS").map_or(quick, |count| count.parse().unwrap())
}

fn load(text: &str) -> Loaded {
    let mut options = input::Options::default();
    options.compiler.keep_trees = true;
    input::load(&[Input::Bytes("P.java".into(), text.into())], &options).unwrap_or_else(|error| panic!("{error:?}"))
}

fn prepare(loaded: &Loaded) -> (Verified<'_>, Options<'static>) {
    let verified = verifier::verify(&loaded.program, &verifier::Options::default()).verified().unwrap();
    let settings = Settings::new(input::choose_entry(&loaded.program, None).unwrap());
    (verified, Options { keep_going: true, max_time: None, ..Options::new(settings) })
}

fn reduced(verified: Verified, options: &Options) -> Behaviour {
    let results = search::search(verified, options).unwrap();
    Behaviour {
        outcomes: results.outcomes.into_iter().collect(),
        findings: results.witnesses.iter().map(|witness| witness.id).collect(),
        is_incomplete: !results.gaps.is_empty(),
    }
}

/// Takes every enabled step in every state for which `is_new` holds, with all variables racy from the start.
fn exhaustive<'p, E: Engine<'p>>(
    mut session: Session<'p, E>,
    mut is_new: impl FnMut(&mut Session<'p, E>) -> bool,
) -> Behaviour {
    let variables: Vec<_> = programs::VARIABLES.into_iter().chain([THREAD_STATES]).map(String::from).collect();
    session.set_racy_variables(&variables);
    let mut behaviour = Behaviour::default();
    let mut path: Vec<(Saved<E::Stack>, Vec<_>)> = vec![(session.save(), session.enabled.steps.clone())];
    while let Some((saved, steps)) = path.last_mut() {
        let Some(step) = steps.pop() else {
            path.pop();
            continue;
        };
        session.restore(saved.clone());
        session.take(step);
        behaviour.findings.extend(&session.findings);
        match session.ending {
            Some(Ending::Finished { .. } | Ending::Exited(_)) => {
                behaviour.outcomes.insert(String::from_utf8(session.output.bytes().to_vec()).unwrap());
            }
            Some(ref other) => panic!("{other:?}"),
            None => {}
        }
        if session.ending.is_none() && is_new(&mut session) {
            path.push((session.save(), session.enabled.steps.clone()));
        }
    }
    behaviour
}

fn every_state(verified: Verified, options: &Options) -> Behaviour {
    let mut fingerprinter = Fingerprinter::default();
    let mut seen = FxHashSet::default();
    let session = Session::silent(verified.program(), Aggressive::new(verified), options);
    exhaustive(session, |session| seen.insert(fingerprinter.fingerprint(session, 0)))
}

#[test]
fn reduction_loses_nothing_with_any_jobs_or_shards() {
    let count = program_count(24);
    let mut with_findings = 0;
    let mut with_choices = 0;
    for seed in (0..count).chain(HARD_SEEDS) {
        let threads = if seed % 4 == 0 { 3 } else { 2 };
        let text =
            programs::generate(seed, Size { threads, statements: 5 - threads, loops: true, locking: seed % 7 > 4 });
        let loaded = load(&text);
        let (verified, mut options) = prepare(&loaded);
        options.memory = if seed % 3 == 1 { Memory::Jmm } else { Memory::Sc };
        options.settings.spurious_wakeups = seed % 5 == 1;
        let expected = every_state(verified, &options);
        with_findings += u64::from(!expected.findings.is_empty());
        with_choices += u64::from(expected.outcomes.len() > 1);

        assert_eq!(reduced(verified, &options), expected, "seed {seed}\n{text}");
        assert_eq!(reduced(verified, &Options { jobs: 3, ..options.clone() }), expected, "jobs, seed {seed}\n{text}");
        let mut together = Behaviour::default();
        for index in 0..2 {
            let part = reduced(verified, &Options { shard: Shard { index, count: 2 }, ..options.clone() });
            together.outcomes.extend(part.outcomes);
            together.findings.extend(part.findings);
            together.is_incomplete |= part.is_incomplete;
        }
        assert_eq!(together, expected, "shards, seed {seed}\n{text}");

        if text.contains("while") {
            continue;
        }
        let sampled = reduced(verified, &Options { strategy: Strategy::Pct, max_executions: Some(10), ..options });
        assert!(
            sampled.outcomes.is_subset(&expected.outcomes) && sampled.findings.is_subset(&expected.findings),
            "pct, seed {seed}\n{text}"
        );
    }
    println!("of {count} programs, {with_findings} have findings and {with_choices} several outcomes");
    assert!(with_findings > count / 4 && with_choices > count / 4);
}

/// Neither reference matches states. That the source engine agrees with the bytecode is the papers' compiler theorem.
#[test]
fn every_schedule_of_the_source_and_of_the_bytecode_gives_the_same() {
    const MAX_STEPS: u32 = 4_000;
    let count = program_count(24) / 3;
    let mut compared = 0;
    for seed in 0..count {
        let text = programs::generate(seed, Size { threads: 2, statements: 1, loops: false, locking: false });
        let loaded = load(&text);
        let (verified, options) = prepare(&loaded);
        let program = verified.program();
        let mut steps = 0;
        let bytecode = exhaustive(Session::silent(program, Aggressive::new(verified), &options), |_| {
            steps += 1;
            steps <= MAX_STEPS
        });
        if steps >= MAX_STEPS {
            continue;
        }
        compared += 1;
        let engine = Stepper::new(Source::new(&loaded.trees), false);
        assert_eq!(reduced(verified, &options), bytecode, "seed {seed}\n{text}");
        let source = exhaustive(Session::silent(program, engine, &options), |_| true);
        assert_eq!(source.outcomes, bytecode.outcomes, "seed {seed}\n{text}");
    }
    println!("{compared} of {count} programs were small enough");
    assert!(compared > count / 4);
}
