//! The strategies of the search, and how their work is divided among cores and shards.
//!
//! The exhaustive search learns two things as it goes, and either makes what it has done so far incomplete:
//!
//! - A variable races. Its accesses become steps of their own, so states and schedules mean something else than they
//!   did. Everything but the findings and outcomes is thrown away.
//! - A usage violates the locking discipline, and is remembered in full from then on. The steps stay the same. No
//!   violation follows a state that was finished, so those stay finished, and only the others are searched again.
//!
//! There are only so many variables, so the restarts come to an end.

mod backtrack;
mod depth_first;
mod footprint;
mod frontier;
mod sampling;
mod shared;
mod states;
mod trace;
mod worker;

use std::rc::Rc;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};

use self::shared::Search;
use self::states::FinishedStates;
use self::worker::Worker;
use super::finding_id::FindingId;
use super::schedule::Step;
use super::{Coverage, Gap, Options, Shard, Strategy};
use crate::verifier::Verified;

/// An execution whose last step brings a finding to light.
#[derive(Clone)]
pub struct Witness {
    pub id: FindingId,
    pub steps: Vec<Step>,
    /// Those that were known when the steps were taken, and so say what a step is.
    pub racy_variables: Vec<String>,
}

pub struct Results {
    pub gaps: Vec<Gap>,
    pub coverage: Coverage,
    pub witnesses: Vec<Witness>,
    pub outcomes: Vec<String>,
}

pub fn search(verified: Verified, options: &Options) -> Result<Results, String> {
    let search = Search::new(verified, options);
    match options.strategy {
        Strategy::Dpor => search_exhaustively(&search),
        Strategy::Pct | Strategy::Random => search_by_sampling(&search),
    }
    search.into_results()
}

/// Starts again for each new racy variable.
fn search_exhaustively<'a>(search: &'a Search<'a>) {
    let mut first = Worker::new(search);
    let mut shard = search.options.shard;
    if shard.count > 1 {
        sampling::probe_for_races(&mut first);
    }
    loop {
        search.take_restart_request();
        search.reset_state_count();
        first.adopt_racy_variables();
        let prefixes = frontier::prefixes_of(&mut first, shard);
        search_below_prefixes(&mut first, &prefixes);
        if search.is_stopped() || !search.is_restart_requested() {
            return;
        }
        // The other shards may not come upon this race, and would divide the search without its steps.
        shard = Shard::WHOLE;
        search.clear_gaps();
    }
}

/// Starts again for violations of the locking discipline. Ends early if there is a new racy variable.
fn search_below_prefixes(first: &mut Worker, prefixes: &[Vec<Step>]) {
    let search = first.search;
    let finished = FinishedStates::default();
    loop {
        let next_prefix = AtomicUsize::new(0);
        let exempt = search.exempt_usages();
        in_parallel(first, |worker| {
            let exempt = Rc::new(exempt.clone());
            while !search.should_unwind() {
                let Some(prefix) = prefixes.get(next_prefix.fetch_add(1, Relaxed)) else { break };
                depth_first::search_below(worker, prefix, &finished, exempt.clone());
            }
        });
        if first.lacks_racy_variables() {
            return;
        }
        let has_new_violations = search.take_restart_request();
        if !has_new_violations {
            return;
        }
    }
}

fn search_by_sampling<'a>(search: &'a Search<'a>) {
    let Options { shard, strategy, .. } = *search.options;
    let next_sample = AtomicU64::new(0);
    in_parallel(&mut Worker::new(search), |worker| {
        while search.may_start_execution() {
            // The shards take turns in one sequence of samples.
            let number = next_sample.fetch_add(1, Relaxed) * shard.count as u64 + shard.index as u64;
            sampling::sample(worker, strategy, number, usize::MAX);
            worker.end_execution();
        }
    });
}

/// Does the work with `first` on this native thread, and with a new worker on each further one.
fn in_parallel(first: &mut Worker, work: impl Fn(&mut Worker) + Sync) {
    let search = first.search;
    std::thread::scope(|scope| {
        for _ in 1..search.options.jobs {
            // A thread that the system refuses leaves its share to the others.
            let _ = std::thread::Builder::new().spawn_scoped(scope, || work(&mut Worker::new(search)));
        }
        work(first);
    });
}
