//! A search of all schedules, or of all within a bound on pre-emptions, that can be done a slice at a time.
//!
//! Between slices only the finished states are kept. The next slice starts from the beginning of the program, and is
//! back where the last one stopped as soon as it has walked one path, since all beside that path is finished.

use std::collections::BTreeSet;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering::Relaxed};

use super::lessons::StepRules;
use super::shared::lock;
use super::states::{Arrival, FinishedStates};
use super::worker::{Worker, in_parallel};
use super::{depth_first, frontier};
use crate::explore::fingerprint::Likeness;
use crate::explore::schedule::Step;
use crate::explore::work::Work;
use crate::explore::{Gap, Shard};
use crate::threads::ThreadId;

/// Which executions are searched, and what is asked of them.
#[derive(Clone, Copy)]
pub struct Scope {
    pub likeness: Likeness,
    pub max_preemptions: Option<u32>,
}

impl Scope {
    pub fn may_preempt(self, preemptions: u32) -> bool {
        self.max_preemptions.is_none_or(|bound| preemptions < bound)
    }

    /// The pre-emptions so far, if the future depends on them.
    pub fn counted(self, preemptions: u32) -> Option<u32> {
        self.max_preemptions.and(Some(preemptions))
    }
}

/// What the workers of one exhaustive search have done, under one set of rules.
#[derive(Default)]
pub struct Progress {
    pub finished: FinishedStates,
    /// The states that are finished, or that the present or last slice has opened.
    pub states: AtomicU64,
    gaps: Mutex<BTreeSet<Gap>>,
    /// The threads that have printed while others ran.
    printers: Mutex<BTreeSet<ThreadId>>,
    has_matched_other_output: AtomicBool,
    has_exchanged_threads: AtomicBool,
}

impl Progress {
    pub fn note_printer(&self, thread: ThreadId) {
        lock(&self.printers).insert(thread);
    }

    /// A state has been reached a second time.
    pub fn note_match(&self, first: Arrival, second: Arrival) {
        if first.output != second.output {
            self.has_matched_other_output.store(true, Relaxed);
        }
        if first.ranking != second.ranking {
            self.has_exchanged_threads.store(true, Relaxed);
        }
    }
}

/// All that follows some steps.
struct Part {
    prefix: Vec<Step>,
    is_done: AtomicBool,
}

pub struct Exhaustive {
    pub scope: Scope,
    /// The rules by which the shards agree to divide the search.
    agreed_rules: StepRules,
    /// The rules under which the parts were made; `None` before that.
    rules: Option<StepRules>,
    parts: Vec<Part>,
    progress: Progress,
}

impl Exhaustive {
    pub fn new(scope: Scope, agreed_rules: &StepRules) -> Self {
        Self {
            scope,
            agreed_rules: agreed_rules.clone(),
            rules: None,
            parts: Vec::new(),
            progress: Progress::default(),
        }
    }

    /// Goes on for so much work, and returns whether it is done. It starts again for each lesson that calls for it.
    pub fn advance(&mut self, first: &mut Worker, work: Work) -> bool {
        let end = first.session.work + work;
        while first.session.work < end && !first.search.is_stopped() {
            first.adopt_lessons();
            if self.rules.as_ref() != Some(&first.rules) {
                self.divide(first);
                continue;
            }
            first.begin_slice(end - first.session.work);
            self.search_parts(first);
            if !first.lacks_lessons() {
                return self.parts.iter().all(|part| part.is_done.load(Relaxed));
            }
        }
        false
    }

    /// What it has left out so far, apart from what it has yet to come to.
    pub fn gaps(&self) -> BTreeSet<Gap> {
        lock(&self.progress.gaps).clone()
    }

    /// Whether ignoring the output may have cost it an outcome.
    pub fn may_lack_outcomes(&self) -> bool {
        // Where threads have changed roles, one that was seen to print stands for several.
        let harmless_printers = usize::from(!self.progress.has_exchanged_threads.load(Relaxed));
        let has_rival_printers = lock(&self.progress.printers).len() > harmless_printers;
        has_rival_printers || self.progress.has_matched_other_output.load(Relaxed)
    }

    fn divide(&mut self, first: &mut Worker) {
        // Other shards may not have learnt what this one has, and would divide the search in another way.
        let shard = if first.rules == self.agreed_rules { first.search.options.shard } else { Shard::WHOLE };
        first.begin_slice(Work::UNLIMITED);
        first.gaps.clear();
        let prefixes = frontier::prefixes_of(first, self.scope, shard);
        self.rules = (!first.should_unwind()).then(|| first.rules.clone());
        self.parts = prefixes.into_iter().map(|prefix| Part { prefix, is_done: AtomicBool::new(false) }).collect();
        self.progress = Progress { gaps: Mutex::new(std::mem::take(&mut first.gaps)), ..Progress::default() };
    }

    fn search_parts(&self, first: &mut Worker) {
        let next_part = AtomicUsize::new(0);
        let rules = first.rules.clone();
        self.progress.states.store(self.progress.finished.len() as u64, Relaxed);
        in_parallel(first, |worker| {
            worker.gaps.clear();
            while worker.rules == rules && !worker.should_unwind() {
                let Some(part) = self.parts.get(next_part.fetch_add(1, Relaxed)) else { break };
                if !part.is_done.load(Relaxed) {
                    let is_done = depth_first::search_below(worker, &part.prefix, self.scope, &self.progress);
                    part.is_done.store(is_done, Relaxed);
                }
            }
            lock(&self.progress.gaps).append(&mut worker.gaps);
        });
    }
}
