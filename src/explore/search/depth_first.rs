//! The exhaustive search: dynamic partial-order reduction (DPOR) over a graph of matched states.
//!
//! **Reduction.** In a new state only one thread is tried. When a step further down conflicts with an earlier one, and
//! the two could have come the other way round, the state before the earlier one gets another thread to try; `trace`
//! says which. Steps that commute are so taken in one order only. There are no sleep sets: a state that is reached a
//! second time is cut off by its fingerprint.
//!
//! **Summaries.** Stopping at a finished state would hide the conflicts that lie beyond it. Say that thread 0 has just
//! written `x` and so come to a known state, from which thread 1 will at some time read `x`. That read is not taken
//! again, but it is the reason to try thread 1 before the write. So each finished state keeps a *summary* of all that
//! can be touched after it, which is checked against the trace in place of the steps themselves.
//!
//! **Cycles.** An open state has no summary yet. So in a state that leads back to an open one, every step is tried;
//! that also keeps a spinning thread from putting off the others for ever. The summary of the whole cycle is checked
//! against the trace when its first state is finished.
//!
//! **Hangs.** A cycle from which no step leads out is a trap, and every execution that cannot end comes into one. The
//! reduction does not hide it: a step that was skipped on the way commutes with those taken, and is tried there at last.
//!
//! The invariant is that, before a node is left for good, every touch that can follow it has been checked against the
//! steps that lead to it: as a step that was taken, or as part of a summary.

use std::sync::atomic::Ordering::Relaxed;

use super::backtrack::BacktrackSet;
use super::exhaustive::{Progress, Scope};
use super::footprint::{self, Footprint, Touch};
use super::states::{Arrival, OpenIndex, OpenStates};
use super::trace::Trace;
use super::worker::Worker;
use crate::engine::action::{Action, ObjectId};
use crate::engine::aggressive::Stack;
use crate::explore::Gap;
use crate::explore::fingerprint::Likeness;
use crate::explore::numbering::Numbering;
use crate::explore::schedule::Step;
use crate::explore::session::Saved;
use crate::limits;
use crate::threads::ThreadId;

/// A state with only one step is fingerprinted once in this many steps, which is enough to notice a cycle.
const FINGERPRINT_INTERVAL: u32 = 16;
const MAX_SAVED_WORDS: usize = limits::EXPLORED_BYTES / size_of::<u64>();
/// About what a saved state takes for a thread's stack and clocks.
const WORDS_PER_THREAD: usize = 200;

/// A state on the current path. The node at some depth is the state before the trace's step at that depth.
struct Node {
    backtrack: BacktrackSet,
    /// Kept while there is another step to come back for.
    saved: Option<Saved<Stack>>,
    /// What that copy counts against [`MAX_SAVED_WORDS`].
    saved_words: usize,
    /// The reachable objects in the order of their numbers, if the state has been fingerprinted.
    objects: Option<Vec<ObjectId>>,
    steps_since_fingerprint: u32,
    /// Those of the path that leads here.
    preemptions: u32,
    /// What has been touched after it so far.
    summary: Vec<Touch>,
    /// Objects from this address on, and threads from this number on, do not exist yet.
    heap_extent: usize,
    thread_count: usize,
    /// The index that it has among the open states, or would have if it had been fingerprinted.
    index: OpenIndex,
    /// The earliest open state that it has been seen to lead to: Tarjan's low link.
    low_link: Option<OpenIndex>,
    /// Whether some step from it, or from a later state of its component, leads out of that component.
    has_way_out: bool,
    /// Whether such a step has led back to an open state with threads in each other's roles.
    exchanges_threads: bool,
}

impl Node {
    fn is_on_cycle(&self) -> bool {
        self.low_link.is_some()
    }

    /// Whether it is the first state of its strongly connected component, which is then finished with it.
    fn is_root(&self) -> bool {
        match self.low_link {
            None => true,
            // Without a fingerprint, its index is that of a later state, which is not what a cycle leads back to.
            Some(low_link) => low_link >= self.index && self.objects.is_some(),
        }
    }

    /// Puts the summary in terms of what exists in this state, and in order.
    fn complete_summary(&mut self) {
        let is_on_cycle = self.is_on_cycle();
        self.summary.retain_mut(|touch| {
            if touch.thread.index() >= self.thread_count || self.exchanges_threads {
                touch.thread = Touch::UNKNOWN_THREAD;
            }
            let Some(object) = touch.object() else { return true };
            if is_on_cycle {
                touch.location.object = Touch::ANY_OBJECT;
                return true;
            }
            // An object that is yet to be made cannot have been touched before.
            (object.0 as usize) < self.heap_extent
        });
        Touch::sort_into_set(&mut self.summary);
    }
}

/// Searches all that can follow these steps. Returns whether it came to the end of that.
pub fn search_below(worker: &mut Worker, prefix: &[Step], scope: Scope, progress: &Progress) -> bool {
    worker.rewind_with_discipline();
    let preemptions = worker.replay(prefix);
    let mut search = DepthFirst {
        reduces: scope.max_preemptions.is_none(),
        worker,
        scope,
        progress,
        prefix_length: prefix.len(),
        open: OpenStates::default(),
        path: Vec::new(),
        trace: Trace::default(),
        saved_words: 0,
    };
    search.run(preemptions);
    search.path.is_empty() && !search.worker.lacks_lessons() && !search.worker.search.is_stopped()
}

struct DepthFirst<'w, 'a> {
    worker: &'w mut Worker<'a>,
    /// Under a pre-emption bound, two orders of the same steps may differ in cost, so every step is tried.
    reduces: bool,
    scope: Scope,
    progress: &'w Progress,
    /// The steps before the first node.
    prefix_length: usize,
    open: OpenStates,
    path: Vec<Node>,
    trace: Trace,
    /// Of all the nodes of the path.
    saved_words: usize,
}

impl DepthFirst<'_, '_> {
    fn run(&mut self, preemptions: u32) {
        let search = self.worker.search;
        // Whether the session is in the state of the last node, and so need not be restored.
        let mut is_at_node = self.enter_state(preemptions, FINGERPRINT_INTERVAL);
        while !self.worker.should_unwind() {
            let Some(node) = self.path.last_mut() else { break };
            if node.is_on_cycle() {
                node.backtrack.add_all();
            }
            let Some(step) = node.backtrack.take_next() else {
                self.leave_node();
                is_at_node = false;
                continue;
            };

            let session = &mut self.worker.session;
            if !is_at_node {
                let saved = if node.backtrack.is_all_done() { node.saved.take() } else { node.saved.clone() };
                session.restore(saved.expect("a state with several steps is saved"));
                if !search.may_start_execution() {
                    return;
                }
            }
            let preemptions = node.preemptions + u32::from(session.is_preemption(step));
            let steps_since_fingerprint = node.steps_since_fingerprint + 1;
            self.take(step);

            is_at_node = self.enter_state(preemptions, steps_since_fingerprint);
            if !is_at_node {
                self.worker.end_execution();
                self.undo_step();
            }
        }
        if is_at_node {
            // The execution was cut short, and counts all the same.
            self.worker.end_execution();
        }
    }

    /// Takes a step from the last node, and plans the reversal of each race that it has with an earlier step.
    fn take(&mut self, step: Step) {
        self.worker.take(step);
        let session = &self.worker.session;
        let mut footprint = if self.reduces {
            Footprint::of_step(&session.vm.machine.linker, step.thread, &session.events)
        } else {
            Footprint::default()
        };
        let has_printed = session.events.iter().any(|event| matches!(event.action, Action::Output(_)));
        if has_printed && self.scope.likeness != Likeness::Outcomes {
            footprint.ignore_output();
            if !session.happens_before.is_single_threaded() {
                self.progress.note_printer(step.thread);
            }
        }
        let racing_steps = self.trace.push(step.thread, footprint);
        for depth in racing_steps {
            let backtrack = &mut self.path[depth.index()].backtrack;
            if !backtrack.is_full() {
                backtrack.add_one_of(&self.trace.initials_for_last(depth));
            }
        }
        if let Some(node) = self.path.last_mut() {
            node.backtrack.add_disabled(step, &session.enabled.steps);
        }
    }

    /// Plans the reversal of the races that a touch in the future may have with the steps so far. `next_step_of` is its
    /// thread, if the touch is known to be in that thread's very next step.
    fn check_future_touch(&mut self, touch: Touch, next_step_of: Option<ThreadId>) {
        self.trace.visit_races_with_future(touch, |depth| {
            let backtrack = &mut self.path[depth.index()].backtrack;
            if !backtrack.is_full() {
                backtrack.add_one_of(&self.trace.initials_for_future(depth, next_step_of));
            }
        });
    }

    /// Looks at the state that the session has come to. Returns whether it has become the last node. It does not if it
    /// has no step or has been reached before, and then the execution ends here.
    fn enter_state(&mut self, preemptions: u32, mut steps_since_fingerprint: u32) -> bool {
        let blocked = self.check_blocked_threads();
        let mut steps = self.worker.allowed_steps(self.scope.may_preempt(preemptions));
        if self.path.len() >= limits::EXPLORED_DEPTH && !steps.is_empty() {
            self.worker.gaps.insert(Gap::Depth);
            steps.clear();
        }
        if steps.is_empty() {
            self.pass_up(&blocked);
            self.note_way_out();
            return false;
        }

        let index = self.open.next_index();
        let mut objects = None;
        if steps.len() > 1 || steps_since_fingerprint >= FINGERPRINT_INTERVAL {
            if !self.open_if_new(preemptions) {
                return false;
            }
            objects = Some(self.worker.numbering().objects().to_vec());
            steps_since_fingerprint = 0;
        }

        let session = &self.worker.session;
        let heap_extent = session.vm.machine.state.heap.extent();
        let thread_count = session.vm.machine.state.threads.iter().len();
        let saved = if steps.len() > 1 { Some(session.save()) } else { None };
        let copied_words = if saved.is_some() { heap_extent + WORDS_PER_THREAD * thread_count } else { 0 };
        let saved_words = copied_words + objects.as_ref().map_or(0, |objects| objects.len() / 2);
        if self.saved_words + saved_words > MAX_SAVED_WORDS {
            steps.clear();
            self.worker.gaps.insert(Gap::Depth);
        }
        self.saved_words += saved_words;

        // A thread's first step does nothing visible. Taking it at once spares the states in which it is put off.
        let first_step = steps.iter().find(|step| session.is_unborn(step.thread)).or(steps.first());
        let first_thread = first_step.map(|step| step.thread);
        let has_way_out = steps.len() < session.enabled.steps.len();
        let mut backtrack = BacktrackSet::new(steps);
        match first_thread {
            Some(thread) if self.reduces => backtrack.add_thread(thread),
            _ => backtrack.add_all(),
        }
        self.path.push(Node {
            backtrack,
            saved,
            saved_words,
            objects,
            steps_since_fingerprint,
            preemptions,
            summary: blocked,
            heap_extent,
            thread_count,
            index,
            low_link: None,
            has_way_out,
            exchanges_threads: false,
        });
        true
    }

    /// A blocked thread may never take its next step on this path, so what it would touch is checked now, and returned.
    fn check_blocked_threads(&mut self) -> Vec<Touch> {
        if !self.reduces {
            return Vec::new();
        }
        let touches = footprint::touches_of_blocked_threads(&self.worker.session.vm.machine);
        for &touch in &touches {
            self.check_future_touch(touch, Some(touch.thread));
        }
        touches
    }

    /// Opens the present state and returns true, or else applies what is known of it.
    fn open_if_new(&mut self, preemptions: u32) -> bool {
        let state = self.worker.fingerprint(self.scope.likeness, self.scope.counted(preemptions));
        let numbering = self.worker.numbering();
        let arrival = Arrival::new(self.worker.session.output.hash(), numbering.threads());
        if let Some((index, first_arrival)) = self.open.get(state) {
            self.progress.note_match(first_arrival, arrival);
            self.link_back_to(index, first_arrival.ranking != arrival.ranking);
            return false;
        }
        if let Some((summary, first_arrival)) = self.progress.finished.get(state) {
            self.progress.note_match(first_arrival, arrival);
            let touches = with_addresses(&summary, numbering);
            for &touch in &touches {
                self.check_future_touch(touch, None);
            }
            self.pass_up(&touches);
            self.note_way_out();
            return false;
        }
        self.open.push(state, arrival, numbering.threads());
        let states = self.progress.states.fetch_add(1, Relaxed) + 1;
        self.worker.search.states.fetch_max(states, Relaxed);
        true
    }

    /// Leaves the last node, whose backtrack set is done.
    fn leave_node(&mut self) {
        let is_trap = |node: &Node| node.is_root() && node.is_on_cycle() && !node.has_way_out;
        if self.path.last().is_some_and(is_trap) && !self.examine_trap() {
            return;
        }
        let Some(mut node) = self.path.pop() else { return };
        self.saved_words -= node.saved_words;
        node.complete_summary();

        if node.is_root() || node.has_way_out {
            self.note_way_out();
        }
        if node.is_root() {
            self.finish_component(&node);
        } else if let Some(low_link) = node.low_link {
            self.link_back_to(low_link, node.exchanges_threads);
        }
        self.pass_up(&node.summary);
        self.undo_step();
    }

    /// Reports the trap that the last node lies in. Returns false if the search has to unwind instead of finishing it.
    fn examine_trap(&mut self) -> bool {
        let steps = self.worker.session.path[..self.prefix_length + self.path.len() - 1].to_vec();
        // The node's copy of its state has been used up.
        self.worker.rewind_with_discipline();
        self.worker.replay(&steps);
        let is_decided = self.worker.look_for_hang(usize::MAX);
        if self.worker.search.is_stopped() {
            return false;
        }
        if !is_decided {
            self.worker.gaps.insert(Gap::Depth);
        }
        !self.worker.lacks_lessons()
    }

    /// Tells the last node that the step that it is trying leads out of its component.
    fn note_way_out(&mut self) {
        if let Some(node) = self.path.last_mut() {
            node.has_way_out = true;
        }
    }

    fn finish_component(&mut self, root: &Node) {
        // A state without a fingerprint was never opened.
        let Some(objects) = &root.objects else { return };
        self.open.finish_component(root.index, &with_numbers(&root.summary, objects), &self.progress.finished);
        if root.is_on_cycle() {
            // This is the check that could not be made where the cycle closed.
            for &touch in &root.summary {
                self.check_future_touch(touch, None);
            }
        }
    }

    /// Tells the last node that these touches can follow the step that it is trying.
    fn pass_up(&mut self, touches: &[Touch]) {
        if let Some(node) = self.path.last_mut() {
            node.summary.extend_from_slice(touches);
        }
    }

    /// Tells the last node that the step that it is trying leads to an open state.
    fn link_back_to(&mut self, index: OpenIndex, exchanges_threads: bool) {
        if let Some(node) = self.path.last_mut() {
            node.exchanges_threads |= exchanges_threads;
            node.low_link = Some(node.low_link.map_or(index, |low_link| low_link.min(index)));
        }
    }

    /// Takes the step that the last node is trying off the trace, and into that node's summary.
    fn undo_step(&mut self) {
        if let Some(node) = self.path.last_mut() {
            node.summary.extend(self.trace.last_touches().iter().filter(|touch| touch.can_race()));
            self.trace.pop();
        }
    }
}

/// A summary as it is stored, so that it fits a matching state whose objects lie at other addresses.
fn with_numbers(touches: &[Touch], objects: &[ObjectId]) -> Vec<Touch> {
    let mut summary = Vec::with_capacity(touches.len());
    for of_one_object in touches.chunk_by(|a, b| a.location.object == b.location.object) {
        let mut name = of_one_object[0].location.object;
        if let Some(object) = of_one_object[0].object() {
            let Some(place) = objects.iter().position(|&other| other == object) else { continue };
            name = ObjectId(place as u32 + 1);
        }
        for mut touch in of_one_object.iter().copied() {
            touch.location.object = name;
            summary.push(touch);
        }
    }
    summary
}

/// A stored summary in terms of the objects and threads of a state that has this numbering.
fn with_addresses(summary: &[Touch], numbering: &Numbering) -> Vec<Touch> {
    let mut touches = summary.to_vec();
    for touch in &mut touches {
        if let Some(number) = touch.object() {
            touch.location.object = numbering.objects()[number.0 as usize - 1];
        }
        touch.thread = numbering.threads().get(touch.thread.index()).copied().unwrap_or(Touch::UNKNOWN_THREAD);
    }
    touches
}
