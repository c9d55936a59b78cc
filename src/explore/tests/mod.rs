//! The reduced search against searches that take every step, on generated programs.
//!
//! `JTVM_EXPLORE_PROGRAMS=N` tries that many programs, for a long run.

mod arrays;
mod programs;
mod random_runs;

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use self::programs::{Mix, Size};
use super::finding_id::{FindingId, FindingKind};
use super::fingerprint::{Fingerprinter, Likeness};
use super::schedule::Step;
use super::session::{Saved, Session, THREAD_STATES};
use super::{Memory, Options, Shard, Strategy, Subject, hang, search};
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
    /// Whether there is a state from which no execution ends or deadlocks.
    hangs: bool,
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
    (verified, Options { strategy: Strategy::Dpor, keep_going: true, max_time: None, ..Options::new(settings) })
}

fn reduced(verified: Verified, options: &Options) -> Behaviour {
    let results = search::search(verified, options).unwrap();
    let (in_traps, others): (Vec<_>, Vec<_>) = results.witnesses.iter().partition(|it| it.trap_states.is_some());
    Behaviour {
        outcomes: results.outcomes.into_iter().collect(),
        findings: others.iter().map(|witness| witness.id).collect(),
        hangs: !in_traps.is_empty() || !results.endless.is_empty(),
        is_incomplete: !results.gaps.is_empty(),
    }
}

fn enabled_steps<'p, E: Engine<'p>>(session: &mut Session<'p, E>) -> Vec<Step> {
    session.enabled.steps.clone()
}

/// Takes every step in every state, with all variables racy from the start. `name` tells which states are the
/// same: it gives each new one the next number from 1, or else `None` to end the execution.
fn exhaustive<'p, E: Engine<'p>>(
    mut session: Session<'p, E>,
    steps_of: impl Fn(&mut Session<'p, E>) -> Vec<Step>,
    mut name: impl FnMut(&mut Session<'p, E>) -> Option<usize>,
) -> Behaviour {
    let variables: Vec<_> = programs::VARIABLES.into_iter().chain([THREAD_STATES]).map(String::from).collect();
    session.set_racy_variables(&variables);
    let mut behaviour = Behaviour::default();
    let mut predecessors = vec![Vec::new()];
    let mut before_an_end = Vec::new();
    let mut path: Vec<(usize, Saved<E::Stack>, Vec<_>)> = vec![(0, session.save(), steps_of(&mut session))];
    while let Some((state, saved, steps)) = path.last_mut() {
        let state = *state;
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
        let Some(next) = session.ending.is_none().then(|| name(&mut session)).flatten() else {
            before_an_end.push(state);
            continue;
        };
        if session.findings.iter().any(|id| id.kind == FindingKind::Deadlock) {
            before_an_end.push(next);
        }
        if next == predecessors.len() {
            predecessors.push(Vec::new());
            path.push((next, session.save(), steps_of(&mut session)));
        }
        predecessors[next].push(state);
    }

    let mut can_end = vec![false; predecessors.len()];
    while let Some(state) = before_an_end.pop() {
        can_end[state] = true;
        before_an_end.append(&mut predecessors[state]);
    }
    behaviour.hangs = can_end.contains(&false);
    behaviour
}

fn every_state(verified: Verified, options: &Options) -> Behaviour {
    let mut fingerprinter = Fingerprinter::default();
    let mut numbers = FxHashMap::default();
    let session = Session::silent(verified.program(), Aggressive::new(verified), options);
    exhaustive(session, hang::possible_steps, |session| {
        let next = numbers.len() + 1;
        Some(*numbers.entry(fingerprinter.fingerprint(session, Likeness::Outcomes, None)).or_insert(next))
    })
}

/// Numbers every state anew, up to a limit.
fn unmatched<S>(limit: usize, count: &mut usize) -> impl FnMut(&mut S) -> Option<usize> {
    move |_| {
        *count += 1;
        (*count <= limit).then_some(*count)
    }
}

/// Checks every way of searching a program against the reference, whose behaviour it returns.
fn compare_searches(seed: u64, text: &str) -> Behaviour {
    let loaded = load(text);
    let (verified, mut options) = prepare(&loaded);
    // A loop that writes leaves ever more old values behind.
    options.memory = if seed % 3 == 1 && !text.contains("y = 1 - y") { Memory::Jmm } else { Memory::Sc };
    options.settings.spurious_wakeups = seed % 5 == 1;
    let expected = every_state(verified, &options);

    assert_eq!(reduced(verified, &options), expected, "seed {seed}\n{text}");
    assert_eq!(reduced(verified, &Options { jobs: 3, ..options.clone() }), expected, "jobs, seed {seed}\n{text}");
    // Other seeds would add their own findings.
    if !text.contains("hashCode") {
        let auto = Options { strategy: Strategy::Auto, ..options.clone() };
        assert_eq!(reduced(verified, &auto), expected, "auto, seed {seed}\n{text}");
    }
    let mut together = Behaviour::default();
    for index in 0..2 {
        let part = reduced(verified, &Options { shard: Shard { index, count: 2 }, ..options.clone() });
        together.outcomes.extend(part.outcomes);
        together.findings.extend(part.findings);
        together.hangs |= part.hangs;
        together.is_incomplete |= part.is_incomplete;
    }
    assert_eq!(together, expected, "shards, seed {seed}\n{text}");

    for strategy in [Strategy::Pct, Strategy::Random].into_iter().filter(|_| !text.contains("while")) {
        let sampled = reduced(verified, &Options { strategy, max_executions: Some(10), ..options.clone() });
        assert!(
            sampled.outcomes.is_subset(&expected.outcomes) && sampled.findings.is_subset(&expected.findings),
            "{strategy:?}, seed {seed}\n{text}"
        );
    }
    expected
}

#[test]
fn reduction_loses_nothing_with_any_jobs_or_shards() {
    let count = program_count(24);
    let mut with_findings = 0;
    let mut with_choices = 0;
    for seed in (0..count).chain(HARD_SEEDS) {
        let threads = if seed % 4 == 0 { 3 } else { 2 };
        let mix = if seed % 7 > 4 { Mix::Locking } else { Mix::Basic };
        let text = programs::generate(seed, Size { threads, statements: 5 - threads, loops: true, mix });
        let behaviour = compare_searches(seed, &text);
        with_findings += u64::from(!behaviour.findings.is_empty());
        with_choices += u64::from(behaviour.outcomes.len() > 1);
    }
    println!("of {count} programs, {with_findings} have findings and {with_choices} several outcomes");
    assert!(with_findings > count / 4 && with_choices > count / 4);
}

#[test]
fn reduction_loses_nothing_of_clocks_weak_modes_and_optimistic_reads() {
    let count = program_count(24);
    let mut with_choices = 0;
    for seed in 0..count {
        let mix = if seed % 2 == 0 { Mix::Timed } else { Mix::Subtle };
        let text = programs::generate(seed, Size { threads: 2, statements: 3, loops: false, mix });
        with_choices += u64::from(compare_searches(seed, &text).outcomes.len() > 1);
    }
    assert!(with_choices > count / 4, "{with_choices}");
}

/// The reference tells threads apart, and hashes dead slots too.
#[test]
fn symmetry_loses_nothing() {
    let count = program_count(24) / 2;
    let mut with_choices = 0;
    for seed in 0..count {
        let threads = if seed % 3 == 0 { 3 } else { 2 };
        let text = programs::generate(seed, Size { threads, statements: 4 - threads, loops: true, mix: Mix::Alike });
        let behaviour = compare_searches(seed, &text);
        with_choices += u64::from(behaviour.outcomes.len() + behaviour.findings.len() > 1);
    }
    assert!(with_choices > count / 4, "{with_choices}");
}

#[test]
fn reduction_loses_no_hang() {
    let count = program_count(24);
    let mut hanging = 0;
    for seed in 0..count {
        let threads = if seed % 4 == 0 { 3 } else { 2 };
        let text = programs::generate(seed, Size { threads, statements: 5 - threads, loops: true, mix: Mix::Looping });
        hanging += u64::from(compare_searches(seed, &text).hangs);
    }
    assert!(hanging > count / 8 && hanging < count, "{hanging}");
}

/// A search of a test lists no outcomes, so each result is thrown from a line of its own. The reference looks for
/// starvation in every state, and not only where it has learnt to.
#[test]
fn reduction_loses_nothing_under_punctual_timeouts() {
    let count = program_count(24);
    let throws: String = (0..31).map(|case| format!("case {case}: throw new Error();\n")).collect();
    let mut with_choices = 0;
    for seed in 0..count {
        let mix = [Mix::Timed, Mix::Sleeping, Mix::Sleeping, Mix::Basic][seed as usize % 4];
        let threads = if seed % 5 == 0 { 3 } else { 2 };
        let text = programs::generate(seed, Size { threads, statements: 5 - threads, loops: true, mix })
            .replace("System.out.println(r0", "String result = (r0")
            .replace(
                "+ v);\n",
                &format!("+ v);\nswitch (Math.floorMod(result.hashCode() * 0x9e3779b9 >> 8, 31)) {{\n{throws}}}"),
            );
        let loaded = load(&text);
        let (verified, mut options) = prepare(&loaded);
        options.subject = Subject::Test;
        let expected = Behaviour { outcomes: BTreeSet::new(), ..every_state(verified, &options) };
        for strategy in [Strategy::Dpor, Strategy::Auto] {
            let found = reduced(verified, &Options { strategy, ..options.clone() });
            assert_eq!(found, expected, "{strategy:?}, seed {seed}\n{text}");
        }
        with_choices += u64::from(expected.findings.len() > 1);
    }
    assert!(with_choices > count / 8, "{with_choices}");
}

/// Neither reference matches states. That the source engine agrees with the bytecode is the papers' compiler theorem.
#[test]
fn every_schedule_of_the_source_and_of_the_bytecode_gives_the_same() {
    const MAX_STEPS: usize = 4_000;
    let count = program_count(24) / 3;
    let mut compared = 0;
    for seed in 0..count {
        let text = programs::generate(seed, Size { threads: 2, statements: 1, loops: false, mix: Mix::Basic });
        let loaded = load(&text);
        let (verified, options) = prepare(&loaded);
        let program = verified.program();
        let mut steps = 0;
        let session = Session::silent(program, Aggressive::new(verified), &options);
        let bytecode = exhaustive(session, enabled_steps, unmatched(MAX_STEPS, &mut steps));
        if steps >= MAX_STEPS {
            continue;
        }
        compared += 1;
        let engine = Stepper::new(Source::new(&loaded.trees), false);
        assert_eq!(reduced(verified, &options), bytecode, "seed {seed}\n{text}");
        let source =
            exhaustive(Session::silent(program, engine, &options), enabled_steps, unmatched(usize::MAX, &mut 0));
        assert_eq!(source.outcomes, bytecode.outcomes, "seed {seed}\n{text}");
    }
    println!("{compared} of {count} programs were small enough");
    assert!(compared > count / 4);
}
