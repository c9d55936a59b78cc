//! SafeJVML's theorem against the explorer: what `--safe` accepts has no race and no deadlock among monitors.

use fastrand::Rng;

use super::seeds;
use crate::check::{Options, check};
use crate::engine::Settings;
use crate::explore::{self, Finding, FindingKind};
use crate::program::Program;
use crate::verifier::testing::{compile, files_in};

/// A mutant may loop for ever.
const EXECUTIONS: u64 = 20_000;
/// Rejected programs are searched only among this many first ones.
const SAMPLE: usize = 200;
const STEPS: u64 = 200_000;

#[derive(Default, Debug)]
struct Tally {
    compiled: usize,
    accepted: usize,
    /// Of the accepted ones.
    searched_completely: usize,
    /// Of the rejected ones in the sample, which shows that the search can find what the check must exclude.
    rejected_and_faulty: usize,
}

fn is_excluded(finding: &Finding) -> bool {
    let enters = |thread: &String| {
        ["the monitor", "the initialisation"]
            .iter()
            .any(|what| finding.message.contains(&format!("{thread:?} waits for {what}")))
    };
    finding.kind() == FindingKind::Race || finding.cycles.iter().any(|cycle| cycle.iter().all(enters))
}

/// The first race or monitor deadlock, and whether the search was complete.
fn search(program: &Program, keep_going: bool) -> (Option<Finding>, bool) {
    let Some(verified) = check(program, &Options::default()).verified() else { return (None, false) };
    let Some(entry) = program.entry else { return (None, false) };
    let options = explore::Options::new(Settings { max_steps: Some(STEPS), ..Settings::new(entry) });
    let options = explore::Options { keep_going, max_time: None, max_executions: Some(EXECUTIONS), ..options };
    let report = explore::explore(verified, &options).expect("a search");
    (report.findings.into_iter().find(is_excluded), report.gaps.is_empty())
}

impl Tally {
    fn add(&mut self, source: &str) {
        let Some(rejected) = self.add_if_accepted(source) else { return };
        if self.compiled < SAMPLE && search(&rejected, false).0.is_some() {
            self.rejected_and_faulty += 1;
        }
    }

    /// Gives the program back if it is rejected.
    fn add_if_accepted(&mut self, source: &str) -> Option<Program> {
        let program = compile(source).ok()?;
        self.compiled += 1;
        if !check(&program, &Options { safe: true, ..Options::default() }).is_ok() {
            return Some(program);
        }
        let (finding, is_complete) = search(&program, true);
        assert!(finding.is_none(), "accepted, but: {:?}\n{source}", finding.map(|finding| finding.message));
        self.accepted += 1;
        self.searched_completely += usize::from(is_complete);
        None
    }
}

#[test]
fn the_accepted_fixtures_are_free_of_races_and_monitor_deadlocks() {
    let fixtures = files_in("fixtures/safe/accepted");
    let mut tally = Tally::default();
    for (_, source) in &fixtures {
        tally.add(source);
    }
    assert_eq!(tally.searched_completely, fixtures.len(), "{tally:?}");
}

/// These were written for the search, with no regard for owners, and use all parts of the library.
#[test]
fn no_fixture_of_the_search_is_accepted_with_a_race() {
    let mut tally = Tally::default();
    for (_, source) in files_in("fixtures/explore") {
        tally.add_if_accepted(&source);
    }
    assert!(tally.accepted > 0 && tally.accepted < tally.compiled, "{tally:?}");
}

#[test]
fn the_explorer_finds_the_deadlock_of_the_papers_transfer() {
    let program = compile(include_str!("../../fixtures/safe/rejected/Transfer.java")).unwrap();
    let finding = search(&program, false).0.expect("a finding");
    assert_eq!((finding.kind(), finding.cycles[0].len()), (FindingKind::Deadlock, 2));
}

/// A random text of the rule. The grammar's file says how it is written.
fn expand(grammar: &str, rule: &str, rng: &mut Rng) -> String {
    let mut alternatives = Vec::new();
    for (head, body) in grammar.lines().filter_map(|line| line.split_once('=')) {
        if let Some(weight) = head.strip_prefix(rule).filter(|rest| rest.starts_with(' ')) {
            alternatives.extend(std::iter::repeat_n(body, weight.trim().parse().unwrap_or(1)));
        }
    }
    let mut parts = rng.choice(alternatives).unwrap_or_else(|| panic!("no rule `{rule}`")).split('$');
    let mut text = parts.next().unwrap_or_default().replace("; ", ";\n");
    for part in parts {
        let (name, rest) = part.split_at(part.find(|it: char| !it.is_alphabetic()).unwrap_or(part.len()));
        text += &(expand(grammar, name, rng) + &rest.replace("; ", ";\n"));
    }
    text
}

#[test]
fn generated_programs() {
    let mut tally = Tally::default();
    for (_, mut rng) in seeds(60) {
        tally.add(&expand(include_str!("../../fixtures/safe/programs.grammar"), "program", &mut rng));
    }
    println!("generated: {tally:?}");
    assert!(tally.searched_completely > 0 && tally.rejected_and_faulty > 0);
}

#[test]
fn generated_programs_without_annotations() {
    let mut tally = Tally::default();
    for (_, mut rng) in seeds(60) {
        tally.add(&expand(include_str!("../../fixtures/safe/whole.grammar"), "program", &mut rng));
    }
    println!("without annotations: {tally:?}");
    assert!(tally.searched_completely > 0 && tally.rejected_and_faulty > 0);
}

/// The line without `synchronized` and `volatile`, and without its annotation or else its `final`.
fn without_protection(line: &str) -> String {
    let line = line.replace("synchronized (", "if (null != ").replace("synchronized ", "").replace("volatile ", "");
    if let Some((start, end)) = line.find('@').zip(line.find(')'))
        && start < end
    {
        format!("{}{}", &line[..start], &line[end + 1..])
    } else if line.starts_with('@') {
        String::new()
    } else {
        line.replace("final ", "")
    }
}

/// Drops a modifier or a line, moves a line, or exchanges one word of the program for another.
fn mutate(source: &str, rng: &mut Rng) -> String {
    let mut lines: Vec<_> = source.lines().filter(|line| !line.starts_with("//")).map(str::to_owned).collect();
    let mut pick =
        |test: &dyn Fn(&str) -> bool| rng.choice((0..lines.len()).filter(|&at| test(&lines[at])).collect::<Vec<_>>());
    let is_statement = |line: &str| line.starts_with("        ") && line.ends_with(';');
    let statement = pick(&is_statement).unwrap_or(0);
    let other = pick(&is_statement).unwrap_or(0);
    let guard =
        pick(&|line| ["synchronized", "volatile", "final ", "@"].iter().any(|word| line.contains(word))).unwrap_or(0);
    let words = |line: &str| -> Vec<String> {
        line.split(|it: char| !it.is_alphanumeric())
            .filter(|word| word.starts_with(char::is_alphabetic))
            .map(str::to_owned)
            .collect()
    };
    match rng.u32(..8) {
        0..3 => lines[guard] = without_protection(&lines[guard]),
        3 => {
            lines.remove(statement);
        }
        4 => lines.insert(other, lines[statement].clone()),
        5 => {
            let moved = lines.remove(statement);
            lines.insert((statement + rng.usize(..5)).saturating_sub(2).min(lines.len()), moved);
        }
        _ => {
            let at = if rng.bool() { guard } else { statement };
            let nearby = words(&lines[at.saturating_sub(2)..lines.len().min(at + 3)].join(" "));
            if let Some((old, new)) = rng.choice(words(&lines[at])).zip(rng.choice(nearby)) {
                lines[at] = lines[at].replacen(&old, &new, 1);
            }
        }
    }
    lines.join("\n")
}

#[test]
fn mutants_of_the_fixtures() {
    let fixtures = files_in("fixtures/safe/accepted");
    let mut tally = Tally::default();
    let mut seen = rustc_hash::FxHashSet::default();
    for (seed, mut rng) in seeds(40) {
        let original = &fixtures[seed as usize % fixtures.len()].1;
        let mut mutant = original.clone();
        for _ in 0..rng.u32(1..3) {
            mutant = mutate(&mutant, &mut rng);
        }
        if !original.trim_end().ends_with(&mutant) && seen.insert(mutant.clone()) {
            tally.add(&mutant);
        }
    }
    println!("mutants: {tally:?}");
    assert!(tally.searched_completely > 0 && tally.rejected_and_faulty > 0);
}
