//! Which steps have to be tried in one state: DPOR's backtrack set.

use super::trace::Threads;
use crate::explore::schedule::{Choice, Step};
use crate::threads::ThreadId;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mark {
    /// No conflict has called for it so far.
    Skipped,
    ToDo,
    Done,
}

/// The steps that are allowed in a state. A thread is added to the set with all its steps.
pub struct BacktrackSet {
    steps: Vec<(Step, Mark)>,
}

impl BacktrackSet {
    /// With none of the steps in the set yet.
    pub fn new(allowed: Vec<Step>) -> Self {
        Self { steps: allowed.into_iter().map(|step| (step, Mark::Skipped)).collect() }
    }

    pub fn add_thread(&mut self, thread: ThreadId) {
        for (step, mark) in &mut self.steps {
            if step.thread == thread && *mark == Mark::Skipped {
                *mark = Mark::ToDo;
            }
        }
    }

    pub fn add_all(&mut self) {
        for (_, mark) in &mut self.steps {
            if *mark == Mark::Skipped {
                *mark = Mark::ToDo;
            }
        }
    }

    /// Makes sure that one of these threads is tried. If none of them has a step here, every thread has to be.
    pub fn add_one_of(&mut self, threads: &[ThreadId]) {
        let mut candidates = self.steps.iter().filter(|(step, _)| threads.contains(&step.thread));
        let has_one = candidates.clone().any(|&(_, mark)| mark != Mark::Skipped);
        if has_one {
            return;
        }
        match candidates.next() {
            Some(&(step, _)) => self.add_thread(step.thread),
            None => self.add_all(),
        }
    }

    /// Adds the threads that have lost a step through `taken`, after which only `still_enabled` are left.
    ///
    /// Such a step may never be taken on this path, and so would never show its conflict with `taken`.
    pub fn add_disabled(&mut self, taken: Step, still_enabled: &[Step]) {
        let mut disabled = Threads::new();
        for (step, _) in &self.steps {
            // These come and go with their thread's `Run`, whose footprint shows the conflict.
            let is_variant_of_run = matches!(step.choice, Choice::Waiter(_) | Choice::Stale(_) | Choice::Branch(_));
            if step.thread != taken.thread && !is_variant_of_run && !still_enabled.contains(step) {
                disabled.push(step.thread);
            }
        }
        for thread in disabled {
            self.add_thread(thread);
        }
    }

    /// The next step to try, which counts as done from now on.
    pub fn take_next(&mut self) -> Option<Step> {
        let (step, mark) = self.steps.iter_mut().find(|(_, mark)| *mark == Mark::ToDo)?;
        *mark = Mark::Done;
        Some(*step)
    }

    /// Whether every step is in the set, so that nothing can be added.
    pub fn is_full(&self) -> bool {
        self.steps.iter().all(|&(_, mark)| mark != Mark::Skipped)
    }

    pub fn is_all_done(&self) -> bool {
        self.steps.iter().all(|&(_, mark)| mark == Mark::Done)
    }
}
