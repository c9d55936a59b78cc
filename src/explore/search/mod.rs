//! The strategies of the search, and how their work is divided among cores and shards.
//!
//! A search first looks for findings, to which the output makes no difference. Only if the order of the output may
//! have cost it an outcome is the program searched a second time, for those.
//!
//! It learns [`lessons`] as it goes, each of which makes what it has done so far incomplete. There are only so many
//! variables and timeouts, so the restarts come to an end.

mod auto;
mod backtrack;
mod depth_first;
mod exhaustive;
mod footprint;
mod frontier;
mod lessons;
mod sampling;
mod schedulers;
mod shared;
mod solo;
mod states;
mod trace;
mod worker;

use std::collections::BTreeSet;

use self::exhaustive::{Exhaustive, Scope};
use self::lessons::StepRules;
use self::sampling::{Sampler, Seeds};
use self::shared::Search;
use self::worker::Worker;
use super::finding_id::FindingId;
use super::fingerprint::Likeness;
use super::schedule::Step;
use super::session::Patience;
use super::work::Work;
use super::{Coverage, Gap, Options, Outcomes, Shard, Strategy, Subject};
use crate::engine::Assumption;
use crate::engine::action::Conclusion;
use crate::threads::Nanos;
use crate::verifier::Verified;

/// What the search for outcomes may take if only a few are asked for.
const WORK_FOR_FEW_OUTCOMES: Work = Work::millis(100);
/// What is spent on other seeds after a proof, and the most samples for a program that draws random numbers, and for
/// one that only reads identity hashes.
const WORK_FOR_OTHER_SEEDS: Work = Work::millis(1_000);
const SAMPLES_FOR_RANDOM_NUMBERS: u64 = 5_000;
const SAMPLES_FOR_IDENTITY_HASHES: u64 = 200;
/// What is spent on finding schedules in which no timeout fires early.
const WORK_FOR_PUNCTUAL_SCHEDULES: Work = Work::millis(400);

/// An execution that leads to a finding.
#[derive(Clone)]
pub struct Witness {
    pub id: FindingId,
    pub steps: Vec<Step>,
    /// Those that were known when the steps were taken, and so say what a step is.
    pub racy_variables: Vec<String>,
    pub seed: u64,
    pub has_early_timeout: bool,
    /// If the finding shows not in the last step but in the trap that follows it, the number of that trap's states.
    pub trap_states: Option<usize>,
    /// Whether [`Options::is_known`] holds of it.
    pub is_known: bool,
}

pub struct Results {
    /// Why findings or outcomes may be missing.
    pub gaps: BTreeSet<Gap>,
    pub findings_are_complete: bool,
    pub coverage: Coverage,
    pub witnesses: Vec<Witness>,
    /// Executions that stay busy for ever, if none has been seen to end.
    pub endless: Vec<Witness>,
    pub outcomes: Vec<String>,
    pub conclusion: Option<Conclusion>,
    pub assumptions: BTreeSet<Assumption>,
    pub used_ignores: BTreeSet<String>,
    /// The length from which timeouts have been held back, if any has.
    pub held_back_from: Option<Nanos>,
}

pub fn search(verified: Verified, options: &Options) -> Result<Results, String> {
    let search = Search::new(verified, options, options.initial_patience());
    let mut first = Worker::new(&search);
    if options.subject == Subject::Test && solo::run(&mut first) {
        let is_proof = first.gaps.is_empty() && !search.is_stopped();
        return search.results(first.gaps.clone(), is_proof);
    }
    if options.shard.count > 1 && matches!(options.strategy, Strategy::Auto | Strategy::Dpor) {
        sampling::probe_for_races(&mut first);
    }
    let agreed_rules = first.rules.clone();
    let mut gaps = BTreeSet::new();
    let done = match options.strategy {
        Strategy::Auto => auto::search(&mut first, &agreed_rules, Work::UNLIMITED),
        Strategy::Dpor => {
            let scope = Scope { likeness: Likeness::Findings, max_preemptions: options.max_preemptions };
            let mut exhaustive = Exhaustive::new(scope, &agreed_rules);
            let is_done = exhaustive.advance(&mut first, Work::UNLIMITED);
            gaps = exhaustive.gaps();
            is_done.then_some(exhaustive)
        }
        Strategy::Pct | Strategy::Random => {
            Sampler::default().sample(&mut first, Seeds::Given, Work::UNLIMITED, u64::MAX);
            None
        }
    };
    let Some(done) = done else { return search.results(gaps, false) };

    gaps = done.gaps();
    if gaps == BTreeSet::from([Gap::PreemptionBound]) {
        search.note_covered_preemptions(done.scope.max_preemptions);
    }
    let is_proof = gaps.is_empty();
    let may_lack_outcomes = options.subject == Subject::Program && done.may_lack_outcomes() && search.has_outcome();
    drop(done);
    if options.strategy == Strategy::Auto {
        try_other_seeds(&mut first);
    }
    let stopped_by = search.stopped_by();
    if may_lack_outcomes {
        gaps.extend(list_outcomes(&mut first, &agreed_rules));
    }
    let has_stopped_at_finding = stopped_by == Some(Gap::StoppedAtFinding);
    let mut results = search.results(gaps.clone(), is_proof && !has_stopped_at_finding)?;
    if !may_lack_outcomes && !has_stopped_at_finding {
        // A budget that ran out among the other seeds has taken nothing from the given one.
        results.gaps = gaps;
    }
    Ok(results)
}

/// Looks for findings that come about with no timeout firing early, for a short while.
pub fn search_punctually(verified: Verified, options: &Options) -> Result<Vec<Witness>, String> {
    let options = Options { strategy: Strategy::Auto, shard: Shard::WHOLE, progress: None, ..options.clone() };
    let search = Search::new(verified, &options, Patience::Punctual(Nanos(0)));
    let mut first = Worker::new(&search);
    let rules = first.rules.clone();
    auto::search(&mut first, &rules, WORK_FOR_PUNCTUAL_SCHEDULES);
    Ok(search.results(BTreeSet::new(), false)?.witnesses)
}

fn try_other_seeds(first: &mut Worker) {
    let samples = if first.search.has_assumed(&Assumption::RandomNumbers) {
        SAMPLES_FOR_RANDOM_NUMBERS
    } else if first.search.has_assumed(&Assumption::IdentityHashes) {
        SAMPLES_FOR_IDENTITY_HASHES
    } else {
        return;
    };
    Sampler::default().sample(first, Seeds::Others, WORK_FOR_OTHER_SEEDS, samples);
}

/// Searches again, with the output as part of each state. Returns what that has left out.
fn list_outcomes(first: &mut Worker, agreed_rules: &StepRules) -> BTreeSet<Gap> {
    let options = first.search.options;
    let work = if options.outcomes == Outcomes::All { Work::UNLIMITED } else { WORK_FOR_FEW_OUTCOMES };
    let scope = Scope { likeness: Likeness::Outcomes, max_preemptions: options.max_preemptions };
    let mut exhaustive = Exhaustive::new(scope, agreed_rules);
    let is_done = exhaustive.advance(first, work);
    let mut gaps = exhaustive.gaps();
    if !is_done && !first.search.is_stopped() {
        gaps.insert(Gap::Outcomes);
    }
    gaps
}
