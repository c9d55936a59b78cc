//! The search over schedules. `docs/explore.md` says what it covers, and introduces the terms used here.
//!
//! | module | its job |
//! | --- | --- |
//! | `session` | one execution, taken a step at a time, that can be saved and restored |
//! | `happens_before` | which actions of that execution are ordered, and which accesses race |
//! | `fingerprint` | a hash by which a state is recognised when it is reached again |
//! | `search` | which executions are tried |
//! | `hang` | whether an execution can still end, and what its threads do if not |
//! | `explain` | from an execution that goes wrong to a short one, told in the words of the source |
//! | `single_run` | race detection and replay for `jtvm run` |
//! | `recovery` | new steps for a schedule that another version of jtvm recorded |
//!
//! At first, threads are switched only before synchronisation and output. That loses nothing as long as no access
//! races, because a switch cannot change what an access without a race reads. A variable that does race is *racy* from
//! then on: threads are switched before its accesses too, and the search starts again.

mod clock;
mod explain;
mod finding_id;
mod fingerprint;
mod graph;
mod hang;
mod happens_before;
mod hashing;
mod ignored;
mod numbering;
mod places;
mod recovery;
mod schedule;
mod search;
mod session;
mod single_run;
#[cfg(test)]
mod tests;
mod work;

use std::collections::BTreeSet;
use std::time::{Duration, Instant};

pub use explain::{Extent, Finding, SourceLine, explain_again, html};
pub use finding_id::FindingKind;
pub use recovery::recover;
pub use schedule::Schedule;
pub use single_run::{RaceDetector, replay};

use self::session::Patience;
use crate::engine::action::Conclusion;
use crate::engine::{Assumption, Settings};
use crate::threads::Nanos;
use crate::verifier::Verified;

#[derive(Clone, Copy, PartialEq, Eq, Debug, Default, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Memory {
    /// A read returns the latest write.
    #[default]
    Sc,
    /// A plain read may also return any older write that happens-before allows.
    Jmm,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
pub enum Strategy {
    /// The exhaustive search, in turns with sampling of several kinds.
    #[default]
    Auto,
    /// Every schedule, with partial-order reduction and state matching.
    Dpor,
    /// Probabilistic concurrency testing: random priorities, of which a few change on the way.
    Pct,
    /// A random thread at every step.
    Random,
}

/// What is searched, which decides what counts as a finding.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Subject {
    Program,
    /// A JUnit test under the library's runner. Its timeouts are punctual, it has to end, only one of its outputs is
    /// kept, and a race inside its dependencies is a warning.
    Test,
}

/// Whether a search goes on listing outputs once it knows its findings.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Outcomes {
    All,
    Few,
}

/// One of `count` parts of a search, from 0.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Shard {
    pub index: usize,
    pub count: usize,
}

impl Shard {
    pub const WHOLE: Self = Self { index: 0, count: 1 };
}

#[derive(Clone)]
pub struct Options<'a> {
    /// Of these, a search takes the entry point, the arguments, the seed, spurious wake-ups and the heap's size.
    pub settings: Settings,
    pub subject: Subject,
    pub memory: Memory,
    pub strategy: Strategy,
    pub outcomes: Outcomes,
    /// Races that are no findings, as `CLASS` or `CLASS.FIELD`.
    pub ignored_races: Vec<String>,
    /// Says of a finding whether it is known already, and so no reason to stop.
    pub is_known: Option<&'a (dyn Fn(&Finding) -> bool + Sync)>,
    /// Whether the search goes on after its first finding.
    pub keep_going: bool,
    /// If given, the search passes over every finding but those that this schedule may lead to.
    pub wanted: Option<&'a Schedule>,
    pub max_preemptions: Option<u32>,
    /// A timeout at least this long fires only when nothing else can happen.
    pub patience: Option<Duration>,
    /// The moment from which `max_time` counts.
    pub started: Instant,
    pub max_time: Option<Duration>,
    /// Says whether the user wants the report so far.
    pub is_interrupted: fn() -> bool,
    pub max_executions: Option<u64>,
    /// The number of workers, each on a native thread.
    pub jobs: usize,
    pub shard: Shard,
    /// Reads standard input from a position. Every execution has to find the same there.
    pub input: &'a (dyn Fn(usize, &mut [u8]) -> usize + Sync),
    pub progress: Option<&'a (dyn Fn(Coverage) + Sync)>,
}

impl Options<'_> {
    pub const DEFAULT_TIME: Duration = Duration::from_secs(60);
    /// For the strategies that never run out of schedules.
    pub const DEFAULT_SAMPLES: u64 = 10_000;

    pub fn new(settings: Settings) -> Self {
        Self {
            settings,
            subject: Subject::Program,
            memory: Memory::Sc,
            strategy: Strategy::Auto,
            outcomes: Outcomes::All,
            ignored_races: Vec::new(),
            is_known: None,
            started: Instant::now(),
            is_interrupted: || false,
            keep_going: false,
            wanted: None,
            max_preemptions: None,
            patience: None,
            max_time: Some(Self::DEFAULT_TIME),
            max_executions: None,
            jobs: 1,
            shard: Shard::WHOLE,
            input: &|_, _| 0,
            progress: None,
        }
    }

    fn initial_patience(&self) -> Patience {
        let length = self.patience.map(|time| Nanos(time.as_nanos().try_into().unwrap_or(u64::MAX)));
        match self.subject {
            Subject::Program => length.map_or(Patience::None, Patience::From),
            Subject::Test => Patience::Punctual(length.unwrap_or_default()),
        }
    }

    fn reason_to_stop(&self) -> Option<Gap> {
        if (self.is_interrupted)() {
            return Some(Gap::Interrupted);
        }
        self.max_time.is_some_and(|budget| self.started.elapsed() >= budget).then_some(Gap::TimeBudget)
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Coverage {
    /// Paths that were followed to their end, or to a state that had been seen before.
    pub executions: u64,
    /// Those of them that were chosen at random.
    pub samples: u64,
    /// Of the largest exhaustive search.
    pub states: u64,
    /// All schedules with up to so many pre-emptions have been searched.
    pub preemptions: Option<u32>,
    pub findings: usize,
}

/// Why a search left something out.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Gap {
    #[serde(rename = "finding")]
    StoppedAtFinding,
    #[serde(rename = "time")]
    TimeBudget,
    #[serde(rename = "executions")]
    ExecutionBudget,
    Interrupted,
    #[serde(rename = "preemptions")]
    PreemptionBound,
    /// Only a few outcomes were asked for.
    Outcomes,
    /// An execution took more than [`crate::limits::EXPLORED_DEPTH`] steps, or too many states of it had to be saved.
    Depth,
    /// An execution has filled its heap.
    Memory,
}

pub struct Report {
    /// Empty if no finding and no outcome is missing.
    pub gaps: Vec<Gap>,
    pub findings_are_complete: bool,
    pub coverage: Coverage,
    pub findings: Vec<Finding>,
    pub warnings: Vec<Finding>,
    /// Executions that stay busy for ever. They would be findings, had any execution been seen to end.
    pub endless: Vec<Finding>,
    /// What the verdict rests on, each as a clause that can follow "assuming that".
    pub assumptions: Vec<String>,
    /// Those of [`Options::ignored_races`] that have matched a race.
    pub used_ignores: Vec<String>,
    /// Each distinct standard output of the executions that came to their end, in order.
    pub outcomes: Vec<String>,
    /// How a test has ended, if any execution of it has.
    pub conclusion: Option<Conclusion>,
    /// Those of the assumptions that the executions have met, as data.
    pub met: BTreeSet<Assumption>,
}

/// The error says why the program cannot be run.
pub fn explore(verified: Verified, options: &Options) -> Result<Report, String> {
    let mut results = search::search(verified, options)?;
    let assumptions = list_assumptions(&results, options);
    prefer_punctual_witnesses(verified, options, &mut results.witnesses)?;

    let explained = explain::explain_all(verified, options, results.witnesses);
    let (warnings, findings) = explained.into_iter().partition(|finding| finding.id.is_warning);
    Ok(Report {
        gaps: results.gaps.into_iter().collect(),
        findings_are_complete: results.findings_are_complete,
        coverage: results.coverage,
        findings,
        warnings,
        endless: explain::explain_all(verified, options, results.endless),
        assumptions,
        used_ignores: results.used_ignores.into_iter().collect(),
        outcomes: results.outcomes,
        conclusion: results.conclusion,
        met: results.assumptions,
    })
}

/// A finding that needs a timeout to fire early may be one that the user is content with. So if there is such a
/// witness, those that need none are looked for too.
fn prefer_punctual_witnesses(
    verified: Verified,
    options: &Options,
    witnesses: &mut Vec<search::Witness>,
) -> Result<(), String> {
    if !witnesses.iter().any(|witness| witness.has_early_timeout && !witness.id.is_warning) {
        return Ok(());
    }
    for punctual in search::search_punctually(verified, options)? {
        witnesses.retain(|witness| witness.id != punctual.id);
        witnesses.push(punctual);
    }
    Ok(())
}

fn list_assumptions(results: &search::Results, options: &Options) -> Vec<String> {
    let holds =
        |assumption: &&Assumption| **assumption != Assumption::WeakModesAreOrdered || options.memory == Memory::Sc;
    let mut texts: Vec<_> = results.assumptions.iter().filter(holds).map(Assumption::to_string).collect();
    // A class may have been both looked for and used.
    let mut seen = BTreeSet::new();
    texts.retain(|text| seen.insert(text.clone()));
    if let Some(length) = results.held_back_from {
        let which =
            if length == Nanos(0) { String::new() } else { format!(" of {} or more", explain::time_text(length)) };
        texts.push(format!("a timeout or sleep{which} runs out only when nothing else can happen (--patience)"));
    }
    texts.extend(
        results.used_ignores.iter().map(|pattern| format!("the races on {pattern} are harmless (--ignore-race)")),
    );
    texts
}

impl Gap {
    pub fn describe(self) -> &'static str {
        match self {
            Self::StoppedAtFinding => "it stopped at the first finding",
            Self::TimeBudget => "the time ran out",
            Self::ExecutionBudget => "the executions ran out",
            Self::PreemptionBound => "schedules past the pre-emption bound were left out",
            Self::Interrupted => "it was interrupted",
            Self::Outcomes => "only a few outcomes were asked for",
            Self::Depth => "an execution was too long to follow to its end",
            Self::Memory => "an execution needed too much memory",
        }
    }
}
