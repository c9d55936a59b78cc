//! Single executions chosen at random, for programs too large to finish.
//!
//! PCT (Burckhardt, Kothari, Musuvathi and Nagarakatte, ASPLOS 2010) always runs the enabled thread of highest
//! priority, and demotes the running thread at a few random steps. A bug that needs `d` orderings is then hit with a
//! probability that falls only polynomially with the length of the execution.

use std::sync::atomic::Ordering::Relaxed;

use fastrand::Rng;

use super::Worker;
use crate::explore::Strategy;
use crate::explore::schedule::{Move, Step};

/// The demotions in one execution, where no pre-emption bound says otherwise, go round from none to this many.
const DEMOTIONS: u32 = 3;

struct Priorities {
    by_thread: Vec<i64>,
    /// The steps after which the running thread is demoted.
    change_points: Vec<usize>,
    lowest: i64,
}

impl Worker<'_> {
    /// Looks for racing variables in a few short executions, which are the same in every shard.
    pub(super) fn scout(&mut self) {
        const EXECUTIONS: u64 = 32;
        const STEPS: usize = 200;
        (0..EXECUTIONS).for_each(|number| self.sample(Strategy::Random, number, STEPS));
    }

    /// Runs the execution of this number.
    pub(super) fn sample(&mut self, strategy: Strategy, number: u64, max_steps: usize) {
        let options = self.search.options;
        let mut random = Rng::with_seed(Rng::with_seed(options.settings.seed).u64(..).wrapping_add(number));
        let demotions = number % (u64::from(options.max_preemptions.unwrap_or(DEMOTIONS).min(1_000)) + 1);
        let change_points = (0..demotions).map(|_| random.u64(..self.longest as u64) as usize).collect();
        let mut priorities = Priorities { by_thread: Vec::new(), change_points, lowest: 0 };

        self.refresh();
        self.rewind();
        let mut preemptions = 0;
        while !self.search.is_stopped.load(Relaxed) && !self.session.is_stuck() && self.session.path.len() < max_steps {
            let mut steps = self.allowed_steps(preemptions);
            if strategy == Strategy::Pct {
                self.keep_most_urgent(&mut steps, &mut priorities, &mut random);
            }
            let Some(step) = random.choice(steps) else { break };
            preemptions += u32::from(self.session.is_preemption(step));
            self.take(step);
        }
    }

    fn keep_most_urgent(&self, steps: &mut Vec<Step>, priorities: &mut Priorities, random: &mut Rng) {
        let session = &self.session;
        priorities.by_thread.resize_with(session.vm.machine.state.threads.iter().len(), || random.i64(1..));
        if let Some(last) = session.path.last() {
            // A thread that spins or polls would otherwise keep the others from ever ending its wait.
            let gives_way = session.is_unfair() || matches!(last.how, Move::Timeout | Move::Spurious);
            if gives_way || priorities.change_points.contains(&session.path.len()) {
                priorities.lowest -= 1;
                priorities.by_thread[last.thread.index()] = priorities.lowest;
            }
        }
        let priority = |step: &Step| priorities.by_thread[step.thread.index()];
        let highest = steps.iter().map(priority).max();
        steps.retain(|step| Some(priority(step)) == highest);
    }
}
