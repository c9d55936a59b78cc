//! Single executions chosen at random, for programs too large to finish.
//!
//! A random thread at every step keeps the threads roughly abreast, and so almost never finds a bug that needs one of
//! them to get far ahead. PCT (Burckhardt, Kothari, Musuvathi and Nagarakatte, ASPLOS 2010) gives the threads random
//! priorities, always runs the enabled thread of the highest, and demotes the running thread at a few random steps.
//!
//! Say that a bug needs thread 1 to run from start to end between two steps of thread 0. PCT finds it if thread 0 has
//! the higher priority, and is demoted just there. Among `k` steps that has a probability of about `1 / 2k`, however
//! long thread 1 is. Each further switch that a bug needs costs another factor of `k`.

use fastrand::Rng;

use super::worker::Worker;
use crate::explore::Strategy;
use crate::explore::schedule::{Choice, Step};
use crate::explore::session::Session;

/// The most demotions in one execution, unless a pre-emption bound gives the number.
const DEFAULT_DEMOTIONS: u32 = 3;
const MAX_DEMOTIONS: u32 = 1_000;

/// Looks for racy variables in a few short executions, which are the same in every shard.
///
/// A shard that finds a new one later has to do the whole search alone.
pub fn probe_for_races(worker: &mut Worker) {
    const EXECUTIONS: u64 = 32;
    const STEPS: usize = 200;
    for number in 0..EXECUTIONS {
        sample(worker, Strategy::Random, number, STEPS);
    }
}

/// Runs the execution of this number.
pub fn sample(worker: &mut Worker, strategy: Strategy, number: u64, max_steps: usize) {
    let options = worker.search.options;
    // The seed is scrambled, or else the seeds 1 and 2 would share all their executions but one.
    let first_seed = Rng::with_seed(options.settings.seed).u64(..);
    let mut random = Rng::with_seed(first_seed.wrapping_add(number));

    // From one execution to the next, the demotions go round from none to the most.
    let most_demotions = options.max_preemptions.unwrap_or(DEFAULT_DEMOTIONS).min(MAX_DEMOTIONS);
    let demotions = number % (u64::from(most_demotions) + 1);
    let mut priorities = Priorities::new(demotions, worker.longest_execution, &mut random);

    worker.adopt_racy_variables();
    worker.rewind();
    let mut preemptions = 0;
    while !worker.search.is_stopped() && !worker.session.is_stuck() && worker.session.path.len() < max_steps {
        let mut steps = worker.allowed_steps(preemptions);
        if strategy == Strategy::Pct {
            priorities.update(&worker.session, &mut random);
            priorities.keep_highest(&mut steps);
        }
        let Some(step) = random.choice(steps) else { break };
        preemptions += u32::from(worker.session.is_preemption(step));
        worker.take(step);
    }
}

/// PCT's state in one execution.
struct Priorities {
    /// A thread begins with a positive one, and each demotion gives a negative one below all others.
    by_thread: Vec<i64>,
    lowest: i64,
    /// The lengths of the path at which the running thread is demoted.
    change_points: Vec<usize>,
}

impl Priorities {
    fn new(demotions: u64, expected_steps: usize, random: &mut Rng) -> Self {
        let change_points = (0..demotions).map(|_| random.u64(..expected_steps as u64) as usize).collect();
        Self { by_thread: Vec::new(), lowest: 0, change_points }
    }

    /// Gives new threads their priorities, and demotes the thread of the last step if it is time to.
    fn update(&mut self, session: &Session, random: &mut Rng) {
        let thread_count = session.vm.machine.state.threads.iter().len();
        self.by_thread.resize_with(thread_count, || random.i64(1..));

        let Some(last) = session.path.last() else { return };
        // A thread that spins or polls would otherwise keep the others from ever ending its wait.
        let is_waiting = session.is_unfair() || matches!(last.choice, Choice::Timeout | Choice::Spurious);
        if is_waiting || self.change_points.contains(&session.path.len()) {
            self.lowest -= 1;
            self.by_thread[last.thread.index()] = self.lowest;
        }
    }

    fn keep_highest(&self, steps: &mut Vec<Step>) {
        let priority = |step: &Step| self.by_thread[step.thread.index()];
        let Some(highest) = steps.iter().map(priority).max() else { return };
        steps.retain(|step| priority(step) == highest);
    }
}
