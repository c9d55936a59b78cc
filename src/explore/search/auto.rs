//! The default strategy: an attempt at a proof, sampling, and searches under a growing bound take turns.
//!
//! The first turn is the proof's, so a small program needs no other. Each round is longer than the last. Turns are
//! measured in [`Work`] and not in time, so with one job the same executions come in the same order in every run.

use super::exhaustive::{Exhaustive, Scope};
use super::lessons::StepRules;
use super::sampling::{Sampler, Seeds};
use super::worker::Worker;
use crate::explore::fingerprint::Likeness;
use crate::explore::work::Work;
use crate::explore::{Gap, Subject};

/// A round has about eight of these.
const FIRST_SHARE: Work = Work::millis(8);
/// From this share on, the proof gets most of the budget if no sample has had more than so many steps.
const PATIENT_SHARE: Work = Work::millis(25);
const SHORT_EXECUTION: usize = 300;
/// A test with an execution of more steps is a stress test. Its assertions come at the end, which only samples reach
/// with the threads in many orders, so they get most of the budget.
const STRESS_EXECUTION: usize = 2_000;

/// Returns the search that has settled the matter, or `None` if the search was stopped or `budget` is used up.
pub fn search(first: &mut Worker, agreed_rules: &StepRules, budget: Work) -> Option<Exhaustive> {
    let search = first.search;
    let highest_bound = search.options.max_preemptions;
    let exhaustive =
        |max_preemptions| Exhaustive::new(Scope { likeness: Likeness::Findings, max_preemptions }, agreed_rules);
    let mut proof = Some(exhaustive(highest_bound));
    let mut bounded = Ladder { search: Some(exhaustive(Some(0))), agreed_rules, rules: first.rules.clone() };
    let sampler = Sampler::default();

    let end = first.session.work + budget;
    let mut share = FIRST_SHARE;
    while !search.is_stopped() && first.session.work < end {
        let is_stress_test = search.options.subject == Subject::Test && sampler.longest() > STRESS_EXECUTION;
        if let Some(attempt) = &mut proof {
            // Samples soon have nothing more to say of a program whose executions are short.
            let is_promising = share >= PATIENT_SHARE && sampler.longest() <= SHORT_EXECUTION;
            let shares = match (is_promising, is_stress_test) {
                (true, _) => 25,
                (false, false) => 5,
                (false, true) => 1,
            };
            let is_done = attempt.advance(first, share * shares);
            let is_hopeless = attempt.gaps().contains(&Gap::Depth);
            if is_hopeless {
                proof = None;
            } else if is_done {
                return proof;
            }
        }
        sampler.sample(first, Seeds::Mixed, share * if is_stress_test { 12 } else { 2 }, u64::MAX);
        if let Some(complete) = bounded.climb(first, share) {
            return Some(complete);
        }
        share = share + share / 2;
    }
    None
}

/// The searches with up to 0, 1, 2 and more pre-emptions, one after another.
struct Ladder<'r> {
    /// `None` once there is no point in going on.
    search: Option<Exhaustive>,
    agreed_rules: &'r StepRules,
    /// Those under which the lower bounds were searched.
    rules: StepRules,
}

impl Ladder<'_> {
    /// Returns a search that has turned out to leave out nothing.
    fn climb(&mut self, first: &mut Worker, work: Work) -> Option<Exhaustive> {
        let end = first.session.work + work;
        loop {
            let search = self.search.as_mut()?;
            let is_done = search.advance(first, end - first.session.work);
            if self.rules != first.rules {
                self.rules = first.rules.clone();
                first.search.note_covered_preemptions(None);
            }
            let gaps = search.gaps();
            let scope = search.scope;
            if gaps.iter().any(|&gap| gap != Gap::PreemptionBound) {
                self.search = None;
            } else if is_done && gaps.is_empty() {
                return self.search.take();
            } else if is_done {
                first.search.note_covered_preemptions(scope.max_preemptions);
                let next = scope.max_preemptions.map(|bound| bound + 1);
                let is_needed = first.search.options.max_preemptions.is_none_or(|highest| next < Some(highest));
                let next_scope = Scope { max_preemptions: next, ..scope };
                self.search = is_needed.then(|| Exhaustive::new(next_scope, self.agreed_rules));
            } else {
                return None;
            }
        }
    }
}
