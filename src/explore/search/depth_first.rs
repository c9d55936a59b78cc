//! The exhaustive search: source-set DPOR over a graph of matched states.
//!
//! DPOR decides what to try in a state from the conflicts that it meets further down. Stopping at a known state would
//! hide those, so each finished state keeps a summary of all that can be touched after it, which is then checked
//! against the trace in their place. Where states form a cycle no summary is ready yet; there every step is tried,
//! and the cycle's summary is applied when Tarjan's algorithm finds it complete.

use std::rc::Rc;
use std::sync::atomic::Ordering::Relaxed;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Worker;
use super::footprint::{Footprint, Touch};
use super::table::Table;
use super::trace::{Reversal, Threads, Trace};
use crate::engine::action::ObjectId;
use crate::engine::aggressive::Stack;
use crate::explore::Gap;
use crate::explore::fingerprint::Fingerprint;
use crate::explore::happens_before::Usage;
use crate::explore::schedule::{Move, Step};
use crate::explore::session::Saved;
use crate::limits;
use crate::threads::ThreadId;

/// A state with one way on is matched only this often, which is enough to notice a cycle.
const UNMATCHED_STATES: u32 = 16;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mark {
    Unneeded,
    Wanted,
    Taken,
}

/// A state on the current path.
struct Node {
    steps: Vec<(Step, Mark)>,
    /// Kept if there is more than one step.
    saved: Option<Saved<Stack>>,
    /// The reachable objects in the order of their numbers, if the state has been fingerprinted.
    objects: Option<Vec<ObjectId>>,
    /// What has been touched after it so far.
    summary: Vec<Touch>,
    heap_top: usize,
    thread_count: usize,
    preemptions: u32,
    unmatched: u32,
    /// Tarjan's: the place that it has or would have among the open states, and the lowest that it leads back to.
    index: usize,
    leads_back_to: Option<usize>,
}

impl Node {
    fn want(&mut self, wanted: impl Fn(ThreadId) -> bool) {
        for (_, mark) in self.steps.iter_mut().filter(|(step, mark)| *mark == Mark::Unneeded && wanted(step.thread)) {
            *mark = Mark::Wanted;
        }
    }

    fn is_exhausted(&self) -> bool {
        self.steps.iter().all(|&(_, mark)| mark != Mark::Unneeded)
    }

    fn reverse(&mut self, initials: &[ThreadId]) {
        let mut candidates = self.steps.iter().filter(|(step, _)| initials.contains(&step.thread));
        if candidates.clone().all(|&(_, mark)| mark == Mark::Unneeded) {
            let chosen = candidates.next().map(|(step, _)| step.thread);
            self.want(|thread| chosen.is_none_or(|chosen| chosen == thread));
        }
    }

    fn lead_back(&mut self, index: Option<usize>) {
        self.leads_back_to = self.leads_back_to.into_iter().chain(index).min();
    }
}

struct DepthFirst<'w, 'a> {
    worker: &'w mut Worker<'a>,
    table: &'w Table,
    /// Under a pre-emption bound, two orders of the same steps may differ in cost, so nothing is reduced.
    reduces: bool,
    path: Vec<Node>,
    trace: Trace,
    /// The fingerprinted states whose component is not finished, in the order in which they were reached.
    open: Vec<Fingerprint>,
    open_places: FxHashMap<Fingerprint, usize>,
    saved_words: usize,
}

impl Worker<'_> {
    /// Searches all that can follow these steps.
    pub(super) fn search_below(&mut self, prefix: &[Step], table: &Table, distrusted: Rc<FxHashSet<Usage>>) {
        self.rewind();
        self.session.order.remember_only(distrusted);
        let (preemptions, reduces) = (self.replay(prefix), self.search.options.max_preemptions.is_none());
        let (path, trace, open, open_places) = Default::default();
        DepthFirst { worker: self, table, reduces, path, trace, open, open_places, saved_words: 0 }.run(preemptions);
    }

    pub(super) fn fingerprint(&mut self, preemptions: u32) -> Fingerprint {
        let running = self.session.running().map_or(0, |thread| thread.0 + 1);
        let context = self.search.options.max_preemptions.map(|_| u64::from(preemptions) << 32 | u64::from(running));
        self.fingerprinter.fingerprint(&mut self.session, context.unwrap_or(0))
    }
}

impl DepthFirst<'_, '_> {
    fn run(&mut self, preemptions: u32) {
        let search = self.worker.search;
        // Whether the session is in the state of the last node.
        let mut is_there = self.arrive(preemptions, UNMATCHED_STATES);
        while let Some(node) = self.path.last_mut().filter(|_| !search.should_stop()) {
            if node.leads_back_to.is_some() {
                node.want(|_| true);
            }
            let Some(place) = node.steps.iter().position(|&(_, mark)| mark == Mark::Wanted) else {
                self.finish_node();
                continue;
            };
            node.steps[place].1 = Mark::Taken;
            let (step, session) = (node.steps[place].0, &mut self.worker.session);
            if !is_there {
                let is_last_use = node.steps.iter().all(|&(_, mark)| mark == Mark::Taken);
                let saved = if is_last_use { node.saved.take() } else { node.saved.clone() };
                session.restore(saved.expect("a state with several steps is saved"));
                if !search.may_start_execution() {
                    return;
                }
            }
            let (preemptions, unmatched) =
                (node.preemptions + u32::from(session.is_preemption(step)), node.unmatched + 1);
            self.take(step);
            is_there = self.arrive(preemptions, unmatched);
            if !is_there {
                self.worker.end_execution();
                self.undo_step();
            }
        }
        if is_there {
            self.worker.end_execution();
        }
    }

    fn take(&mut self, step: Step) {
        self.worker.take(step);
        let session = &self.worker.session;
        let footprint = if self.reduces {
            Footprint::of_step(&session.vm.machine.linker, step.thread, &session.events)
        } else {
            Footprint::default()
        };
        for depth in self.trace.push(step.thread, footprint) {
            if !self.path[depth].is_exhausted() {
                let Reversal { depth, initials } = self.trace.reversal_of_last(depth);
                self.path[depth].reverse(&initials);
            }
        }
        // A step that has been disabled may never be taken on this path, and so never show its conflict.
        if let Some(node) = self.path.last_mut() {
            let is_choice = |how| matches!(how, Move::Waiter(_) | Move::Stale(_));
            let is_disabled =
                |other: &Step| other.thread != step.thread && !is_choice(other.how) && !session.enabled.contains(other);
            let disabled: Threads = node
                .steps
                .iter()
                .map(|(other, _)| other)
                .filter(|other| is_disabled(other))
                .map(|other| other.thread)
                .collect();
            node.want(|thread| disabled.contains(&thread));
        }
    }

    /// Looks at the state that the session has come to. Returns whether it is new, and has become the last node.
    fn arrive(&mut self, preemptions: u32, mut unmatched: u32) -> bool {
        let blocked: Vec<_> =
            Footprint::of_blocked_threads(&self.worker.session.vm.machine).filter(|_| self.reduces).collect();
        blocked.iter().for_each(|&touch| self.foresee(touch, Some(touch.thread)));
        let mut steps: Vec<_> =
            self.worker.allowed_steps(preemptions).into_iter().map(|step| (step, Mark::Unneeded)).collect();
        let Some(&(Step { thread: first, .. }, _)) = steps.first() else {
            self.pass_up(&blocked, None);
            return false;
        };

        let (index, mut objects) = (self.open.len(), None);
        if steps.len() > 1 || unmatched >= UNMATCHED_STATES {
            let state = self.worker.fingerprint(preemptions);
            if let Some(&place) = self.open_places.get(&state) {
                self.pass_up(&[], Some(place));
                return false;
            }
            if let Some(summary) = self.table.get(state) {
                let objects = self.worker.fingerprinter.objects();
                let touches: Vec<_> = summary
                    .iter()
                    .filter_map(|&touch| rename(touch, |number| Some(objects[number.0 as usize - 1])))
                    .collect();
                touches.iter().for_each(|&touch| self.foresee(touch, None));
                self.pass_up(&touches, None);
                return false;
            }
            self.open_places.insert(state, index);
            self.open.push(state);
            self.worker.search.states.fetch_add(1, Relaxed);
            (objects, unmatched) = (Some(self.worker.fingerprinter.objects().to_vec()), 0);
        }

        let session = &self.worker.session;
        let (heap_top, thread_count) =
            (session.vm.machine.state.heap.top, session.vm.machine.state.threads.iter().len());
        if steps.len() > 1 && self.saved_words + heap_top > limits::EXPLORED_BYTES / size_of::<u64>() {
            self.worker.search.leave_out(Gap::Memory);
            steps.truncate(1);
        }
        let saved = (steps.len() > 1).then(|| session.save());
        self.saved_words += if saved.is_some() { heap_top } else { 0 };
        let mut node = Node {
            steps,
            saved,
            objects,
            summary: blocked,
            heap_top,
            thread_count,
            preemptions,
            unmatched,
            index,
            leads_back_to: None,
        };
        node.want(|thread| thread == first || !self.reduces);
        self.path.push(node);
        true
    }

    /// Prepares the reversal of the races that a touch in the future may have with the trace.
    fn foresee(&mut self, touch: Touch, next_step_of: Option<ThreadId>) {
        let (trace, path) = (&self.trace, &mut self.path);
        trace.races_with_future(touch, |depth| {
            if !path[depth].is_exhausted() {
                path[depth].reverse(&trace.reversal_of_future(depth, next_step_of).initials);
            }
        });
    }

    /// Tells the last node what lies beyond the step that it is trying.
    fn pass_up(&mut self, touches: &[Touch], leads_back_to: Option<usize>) {
        if let Some(node) = self.path.last_mut() {
            node.summary.extend_from_slice(touches);
            node.lead_back(leads_back_to);
        }
    }

    fn undo_step(&mut self) {
        if let Some(node) = self.path.last_mut() {
            node.summary.extend(self.trace.last_touches().iter().filter(|touch| touch.can_race()));
            self.trace.pop();
        }
    }

    fn finish_node(&mut self) {
        let Some(mut node) = self.path.pop() else { return };
        self.saved_words -= if node.steps.len() > 1 { node.heap_top } else { 0 };
        let is_cyclic = node.leads_back_to.is_some();
        node.summary.retain_mut(|touch| {
            if touch.thread.index() >= node.thread_count {
                touch.thread = Touch::UNBORN;
            }
            // An object that is yet to be made cannot have been touched before.
            let renamed = rename(*touch, |object| {
                if is_cyclic {
                    Some(Touch::ANY_OBJECT)
                } else {
                    Some(object).filter(|object| (object.0 as usize) < node.heap_top)
                }
            });
            renamed.map(|renamed| *touch = renamed).is_some()
        });
        node.summary.sort_unstable();
        node.summary.dedup();

        let is_root =
            node.leads_back_to.is_none_or(|place| place >= node.index) && (node.objects.is_some() || !is_cyclic);
        if let Some(objects) = node.objects.filter(|_| is_root) {
            let number =
                |object| objects.iter().position(|&other| other == object).map(|place| ObjectId(place as u32 + 1));
            let mut summary: Vec<_> = node.summary.iter().filter_map(|&touch| rename(touch, number)).collect();
            summary.sort_unstable();
            self.table
                .insert(self.open.drain(node.index..).inspect(|state| _ = self.open_places.remove(state)), &summary);
            if is_cyclic {
                node.summary.iter().for_each(|&touch| self.foresee(touch, None));
            }
        }
        self.pass_up(&node.summary, node.leads_back_to.filter(|_| !is_root));
        self.undo_step();
    }
}

/// The touch with another name for its object, if it has one that can be renamed.
fn rename(mut touch: Touch, name: impl Fn(ObjectId) -> Option<ObjectId>) -> Option<Touch> {
    if touch.location.object != ObjectId::NULL && touch.location.object != Touch::ANY_OBJECT {
        touch.location.object = name(touch.location.object)?;
    }
    Some(touch)
}
