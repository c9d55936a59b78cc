//! The search over schedules. `docs/explore.md` says what it covers, and introduces the terms used here.
//!
//! | module | its job |
//! | --- | --- |
//! | `session` | one execution, taken a step at a time, that can be saved and restored |
//! | `happens_before` | which actions of that execution are ordered, and which accesses race |
//! | `fingerprint` | a hash by which a state is recognised when it is reached again |
//! | `search` | which executions are tried |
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
mod happens_before;
mod hashing;
mod numbering;
mod places;
mod recovery;
mod schedule;
mod search;
mod session;
mod single_run;
#[cfg(test)]
mod tests;

use std::time::Duration;

pub use explain::{Finding, html};
pub use finding_id::FindingKind;
pub use recovery::recover;
pub use schedule::Schedule;
pub use single_run::{RaceDetector, replay};

use crate::engine::Settings;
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
    /// Every schedule, with partial-order reduction and state matching.
    #[default]
    Dpor,
    /// Probabilistic concurrency testing: random priorities, of which a few change on the way.
    Pct,
    /// A random thread at every step.
    Random,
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
    pub memory: Memory,
    pub strategy: Strategy,
    /// Whether the search goes on after its first finding.
    pub keep_going: bool,
    /// If given, the search passes over every finding but those that this schedule may lead to.
    pub wanted: Option<&'a Schedule>,
    pub max_preemptions: Option<u32>,
    /// A timeout at least this long fires only when nothing else can happen.
    pub patience: Option<Duration>,
    pub max_time: Option<Duration>,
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
            memory: Memory::Sc,
            strategy: Strategy::Dpor,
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
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Coverage {
    /// Paths that were followed to their end, or to a state that had been seen before.
    pub executions: u64,
    pub states: u64,
    pub findings: usize,
}

/// Why a search left something out.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub enum Gap {
    StoppedAtFinding,
    TimeBudget,
    ExecutionBudget,
    PreemptionBound,
    Patience,
    /// An execution took more than [`crate::limits::EXPLORED_DEPTH`] steps.
    Depth,
    Memory,
}

pub struct Report {
    /// Empty if the search is complete.
    pub gaps: Vec<Gap>,
    pub coverage: Coverage,
    pub findings: Vec<Finding>,
    /// Each distinct standard output of the executions that came to their end, in order.
    pub outcomes: Vec<String>,
}

/// The error says why the program cannot be run.
pub fn explore(verified: Verified, options: &Options) -> Result<Report, String> {
    let results = search::search(verified, options)?;
    let findings = explain::explain_all(verified, options, results.witnesses);
    Ok(Report { gaps: results.gaps, coverage: results.coverage, findings, outcomes: results.outcomes })
}

impl Gap {
    pub fn name(self) -> &'static str {
        match self {
            Self::StoppedAtFinding => "finding",
            Self::TimeBudget => "time",
            Self::ExecutionBudget => "executions",
            Self::PreemptionBound => "preemptions",
            Self::Patience => "patience",
            Self::Depth => "depth",
            Self::Memory => "memory",
        }
    }

    pub fn describe(self) -> &'static str {
        match self {
            Self::StoppedAtFinding => "it stopped at the first finding",
            Self::TimeBudget => "the time ran out",
            Self::ExecutionBudget => "the executions ran out",
            Self::PreemptionBound => "schedules past the pre-emption bound were left out",
            Self::Patience => "long timeouts were not fired early",
            Self::Depth => "an execution was too long to follow to its end",
            Self::Memory => "an execution needed too much memory",
        }
    }
}
