//! Single executions chosen at random, for programs too large to finish.
//!
//! Nobody knows beforehand whether an execution that goes on and on will end. So each sample has a *horizon*, at which
//! it is cut off, and every horizon gets about the same number of steps in all: many samples are short, and a few are
//! very long. An execution that ends is followed to its end, and one that does not takes only its horizon's share.

use std::sync::Mutex;

use fastrand::Rng;

use super::schedulers::{Method, Scheduler, prefer};
use super::shared::lock;
use super::worker::{Worker, in_parallel};
use crate::engine::Assumption;
use crate::explore::schedule::Choice;
use crate::explore::work::Work;
use crate::explore::{Shard, Strategy, hang};
use crate::limits;

/// The most demotions in an execution of `--strategy pct`, unless a pre-emption bound gives the number.
const DEFAULT_DEMOTIONS: u32 = 3;
const MAX_DEMOTIONS: u32 = 1_000;
const HORIZONS: [usize; 4] = [1 << 11, 1 << 16, 1 << 20, limits::SAMPLED_DEPTH];
/// A horizon is first used when the others have each had this fraction of it.
const HEAD_START: usize = 16;
/// Of a sample that is cut off, so many further states are looked at to see whether it hangs.
const HANG_STATES: usize = 300;
/// That is done for one in so many.
const CUTS_PER_HANG_CHECK: u64 = 8;

/// Whose random numbers and identity hashes the samples have.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Seeds {
    Given,
    /// Half have other seeds, if that could make a difference.
    Mixed,
    Others,
}

/// How one execution is chosen.
struct Plan {
    method: Method,
    seed: u64,
    horizon: usize,
    /// The most steps for which timeouts are put off while threads can run; 0 if they compete with all other steps.
    timeout_delay: usize,
    /// How long the execution is thought to be.
    expected_steps: usize,
    random: Rng,
}

/// The samples so far.
#[derive(Default)]
struct Tally {
    count: u64,
    /// By horizon.
    steps: [usize; HORIZONS.len()],
    longest: usize,
    cuts: u64,
}

#[derive(Default)]
pub struct Sampler {
    tally: Mutex<Tally>,
}

impl Sampler {
    /// The steps of the longest sample so far.
    pub fn longest(&self) -> usize {
        lock(&self.tally).longest
    }

    /// Takes samples for so much work, or until there have been `max_count` more.
    pub fn sample(&self, first: &mut Worker, seeds: Seeds, work: Work, max_count: u64) {
        let last = lock(&self.tally).count.saturating_add(max_count);
        first.begin_slice(work);
        in_parallel(first, |worker| {
            while !worker.is_slice_over() && lock(&self.tally).count < last && worker.search.may_start_execution() {
                self.take_sample(worker, seeds);
            }
        });
    }

    fn take_sample(&self, worker: &mut Worker, seeds: Seeds) {
        let mut tally = lock(&self.tally);
        let horizons = 0..HORIZONS.len();
        let kind = horizons.min_by_key(|&kind| tally.steps[kind] + HORIZONS[kind] / HEAD_START).unwrap_or(0);
        // The shards take turns in one sequence of samples.
        let Shard { index, count } = worker.search.options.shard;
        let number = tally.count * count as u64 + index as u64;
        let plan = plan(worker, seeds, number, HORIZONS[kind], tally.longest);
        tally.count += 1;
        // Counted in advance, so that the other workers do not all take the longest horizon too.
        tally.steps[kind] += HORIZONS[kind];
        drop(tally);

        let is_cut_off = run(worker, plan);
        let steps = worker.session.path.len();
        worker.end_execution();
        worker.search.count_sample();

        let mut tally = lock(&self.tally);
        tally.steps[kind] -= HORIZONS[kind] - steps;
        tally.longest = tally.longest.max(steps);
        let looks_for_hang = is_cut_off && (kind > 0 || tally.cuts.is_multiple_of(CUTS_PER_HANG_CHECK));
        tally.cuts += u64::from(is_cut_off);
        drop(tally);
        if looks_for_hang {
            worker.look_for_hang(HANG_STATES);
        }
    }
}

/// Looks for racy variables in a few short executions, which are the same in every shard.
///
/// A shard that finds a new one later has to do the whole search alone.
pub fn probe_for_races(worker: &mut Worker) {
    const EXECUTIONS: u64 = 32;
    const STEPS: usize = 200;
    let seed = worker.search.options.settings.seed;
    for number in 0..EXECUTIONS {
        let method = Method::Walk { stride: 1 };
        let random = generator(seed, number);
        run(worker, Plan { method, seed, horizon: STEPS, timeout_delay: 0, expected_steps: STEPS, random });
        if worker.search.is_stopped() {
            worker.end_execution();
            break;
        }
    }
    worker.adopt_lessons();
}

fn generator(seed: u64, number: u64) -> Rng {
    // Both are scrambled, or else the seeds 1 and 2 would share all their executions but one.
    let first = Rng::with_seed(seed).u64(..);
    Rng::with_seed(Rng::with_seed(first.wrapping_add(number)).u64(..))
}

fn plan(worker: &Worker, seeds: Seeds, number: u64, horizon: usize, longest: usize) -> Plan {
    let search = worker.search;
    let options = search.options;
    let mut random = generator(options.settings.seed, number);
    let mut expected_steps = longest.clamp(1, horizon);
    let mut timeout_delay = 0;
    let method = match options.strategy {
        Strategy::Random => Method::Walk { stride: 1 },
        Strategy::Pct => {
            // From one execution to the next, the demotions go round from none to the most.
            let most = options.max_preemptions.unwrap_or(DEFAULT_DEMOTIONS).min(MAX_DEMOTIONS);
            Method::Pct { demotions: (number % (u64::from(most) + 1)) as u32 }
        }
        Strategy::Auto | Strategy::Dpor => {
            // Many bugs lie in the first steps of a long execution.
            if random.bool() {
                expected_steps = (expected_steps >> random.u32(..=expected_steps.ilog2() / 2)).max(1);
            }
            timeout_delay = if random.u32(..3) == 0 { 0 } else { horizon >> random.u32(2..8) };
            any_method(number, &mut random)
        }
    };
    let depends_on_seed =
        || [Assumption::RandomNumbers, Assumption::IdentityHashes].iter().any(|it| search.has_assumed(it));
    let has_other_seed = seeds == Seeds::Others || (seeds == Seeds::Mixed && random.bool() && depends_on_seed());
    // A short seed is easier to type in again.
    let seed = if has_other_seed { options.settings.seed.wrapping_add(number + 1) } else { options.settings.seed };
    Plan { method, seed, horizon, timeout_delay, expected_steps, random }
}

fn any_method(number: u64, random: &mut Rng) -> Method {
    // The depth grows with the number of samples: up to 2 at first, and up to 7 after a thousand.
    let most_demotions = 2 + (number + 1).ilog2() / 2;
    match random.u32(..8) {
        0 => Method::Walk { stride: 1 },
        1 => Method::Walk { stride: 2 << random.u32(..6) },
        2 | 3 => Method::Pct { demotions: random.u32(1..=most_demotions) },
        4 => Method::PartialOrder,
        5 => Method::WalkOverPlaces { main_first: random.u32(..4) > 0 },
        _ => Method::PlacePriorities { demotions: random.u32(..most_demotions) },
    }
}

/// Returns whether the execution was cut off at its horizon.
fn run(worker: &mut Worker, plan: Plan) -> bool {
    worker.adopt_lessons();
    worker.rewind_with_seed(plan.seed);
    let bound = worker.search.options.max_preemptions;
    let mut scheduler = Scheduler::new(plan.method, plan.expected_steps, plan.random);
    let mut preemptions = 0;
    let mut steps_with_timeouts_put_off = 0;

    while !worker.search.is_stopped() && worker.session.ending.is_none() && !worker.session.is_stuck() {
        if worker.session.path.len() >= plan.horizon {
            return true;
        }
        let mut steps = hang::possible_steps(&mut worker.session);
        let session = &worker.session;
        if bound.is_some_and(|bound| preemptions >= bound) {
            steps.retain(|&step| !session.is_preemption(step));
        }
        if plan.timeout_delay > 0 && steps.iter().any(|step| step.choice == Choice::Timeout) {
            steps_with_timeouts_put_off += 1;
            let is_on_time = |step: &_| !session.enabled.is_early_timeout(&session.vm.machine, *step);
            if steps_with_timeouts_put_off < plan.timeout_delay {
                prefer(&mut steps, is_on_time);
            } else {
                // The running threads may be waiting for one that sleeps.
                steps_with_timeouts_put_off = 0;
                prefer(&mut steps, |step| step.choice == Choice::Timeout);
            }
        }
        let step = scheduler.choose(session, &mut steps);
        preemptions += u32::from(session.is_preemption(step));
        worker.take(step);
    }
    false
}
