//! The steps of the current execution in their causal order, and the conflicts that could go the other way round.
//!
//! This is the race detection of source-set DPOR (Abdulla, Aronis, Jonsson and Sagonas, POPL 2014). A step *depends* on
//! the earlier steps of its thread, on those that it conflicts with, on the one that enabled it, and on all that those
//! depend on. Two conflicting steps *race* if the later one's thread did not depend on the earlier one already. That is
//! not Java's data race: two entries to one monitor race in this sense.
//!
//! To reverse a race, the later step has to be taken without the earlier one, but with the steps in between that do not
//! depend on the earlier one. The *initials* are the threads that can begin that sequence, and trying any one of them
//! in place of the earlier step is enough:
//!
//! ```text
//! depth 0   thread 0: x = 1
//! depth 1   thread 1: y = 1
//! depth 2   thread 2: read y
//! depth 3   thread 2: read x      races with depth 0
//! ```
//!
//! The sequence is depths 1, 2 and 3. Thread 2 cannot begin it, since its read of `y` depends on depth 1. So the only
//! initial is thread 1.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::footprint::{Footprint, Location, Mode, Touch};
use crate::explore::clock::{Epoch, VectorClock};
use crate::threads::ThreadId;

pub type Threads = SmallVec<[ThreadId; 8]>;

/// A step's place in the trace, from 0.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Depth(usize);

impl Depth {
    pub fn index(self) -> usize {
        self.0
    }

    /// The epoch of a step of this thread at this depth. Times start at 1.
    fn epoch(self, thread: ThreadId) -> Epoch {
        Epoch { thread, time: self.0 as u32 + 1 }
    }
}

struct Entry {
    thread: ThreadId,
    /// Knows this step, and all that it depends on.
    clock: VectorClock,
    touches: Vec<Touch>,
    /// The clocks that threads had before this step changed them.
    replaced_clocks: SmallVec<[(ThreadId, VectorClock); 1]>,
}

/// The steps that have touched one location, oldest first.
#[derive(Default)]
struct LocationHistory {
    touches: Vec<(Depth, Mode)>,
    /// Of those, the writes.
    writes: Vec<Depth>,
}

#[derive(Default)]
pub struct Trace {
    entries: Vec<Entry>,
    /// For each thread, what its next step depends on, whatever that step touches.
    thread_clocks: Vec<VectorClock>,
    histories: FxHashMap<Location, LocationHistory>,
}

impl Trace {
    pub fn last_touches(&self) -> &[Touch] {
        self.entries.last().map_or(&[], |entry| &entry.touches)
    }

    /// Adds a step, and gives the depths of the earlier steps that it races with.
    pub fn push(&mut self, thread: ThreadId, Footprint { touches, enables }: Footprint) -> Vec<Depth> {
        let depth = Depth(self.entries.len());
        let (mut clock, races) = self.dependencies(thread, &touches);
        clock.learn(depth.epoch(thread));

        for touch in &touches {
            let history = self.histories.entry(touch.location).or_default();
            history.touches.push((depth, touch.mode));
            if touch.mode == Mode::Write {
                history.writes.push(depth);
            }
        }

        let mut replaced_clocks = SmallVec::new();
        for successor in enables.into_iter().chain([thread]) {
            if self.thread_clocks.len() <= successor.index() {
                self.thread_clocks.resize_with(successor.index() + 1, VectorClock::default);
            }
            let thread_clock = &mut self.thread_clocks[successor.index()];
            replaced_clocks.push((successor, thread_clock.clone()));
            thread_clock.join(&clock);
        }
        self.entries.push(Entry { thread, clock, touches, replaced_clocks });
        races
    }

    pub fn pop(&mut self) {
        let Some(entry) = self.entries.pop() else { return };
        for (thread, clock) in entry.replaced_clocks.into_iter().rev() {
            self.thread_clocks[thread.index()] = clock;
        }
        for touch in entry.touches {
            let history = self.histories.entry(touch.location).or_default();
            history.touches.pop();
            if touch.mode == Mode::Write {
                history.writes.pop();
            }
        }
    }

    /// Visits the depths of the steps that a touch some time in the future may race with.
    pub fn visit_races_with_future(&self, touch: Touch, mut visit: impl FnMut(Depth)) {
        let thread_clock = self.thread_clocks.get(touch.thread.index());
        let mut visit_races_at = |location| {
            self.visit_conflicts(location, touch.mode, |earlier, earlier_mode| {
                let is_ordered = thread_clock.is_some_and(|clock| clock.knows(self.epoch(earlier)));
                if earlier_mode != Mode::Release && !is_ordered {
                    visit(earlier);
                }
            });
        };
        if touch.location.object != Touch::ANY_OBJECT {
            visit_races_at(touch.location);
            return;
        }
        for &location in self.histories.keys() {
            if location.part == touch.location.part {
                visit_races_at(location);
            }
        }
    }

    /// The initials for the race of the last step with the one at `depth`.
    pub fn initials_for_last(&self, depth: Depth) -> Threads {
        let (last, before_last) = self.entries.split_last().expect("the last step has been pushed");
        let mut sequence = Sequence::independent_of(depth, before_last);
        sequence.push(Depth(before_last.len()), last.thread, &last.clock);
        sequence.initials
    }

    /// The initials for a race with the step at `depth` of a thread's very next step, or of some unknown later step.
    /// Empty if no thread is known to be one.
    pub fn initials_for_future(&self, depth: Depth, next_step_of: Option<ThreadId>) -> Threads {
        let mut sequence = Sequence::independent_of(depth, &self.entries);
        if let Some(thread) = next_step_of
            && let Some(clock) = self.thread_clocks.get(thread.index())
        {
            sequence.push(Depth(self.entries.len()), thread, clock);
        }
        sequence.initials
    }

    /// All that a next step with these touches depends on, and of that, the steps that it races with.
    fn dependencies(&self, thread: ThreadId, touches: &[Touch]) -> (VectorClock, Vec<Depth>) {
        // What the step could not be moved ahead of.
        let mut prerequisites = self.thread_clocks.get(thread.index()).cloned().unwrap_or_default();
        let mut clock = prerequisites.clone();
        let mut races = Vec::new();
        for touch in touches {
            self.visit_conflicts(touch.location, touch.mode, |earlier, earlier_mode| {
                let earlier_clock = &self.entries[earlier.0].clock;
                clock.join(earlier_clock);
                if touch.mode == Mode::Await {
                    prerequisites.join(earlier_clock);
                    return;
                }
                let is_reversible = earlier_mode != Mode::Release && !prerequisites.knows(self.epoch(earlier));
                if is_reversible && !races.contains(&earlier) {
                    races.push(earlier);
                }
            });
        }
        (clock, races)
    }

    /// Visits the latest steps that conflict with a touch: the last write, and for a write also each thread's last
    /// touch since then. Those depend on all the earlier ones.
    fn visit_conflicts(&self, location: Location, mode: Mode, mut visit: impl FnMut(Depth, Mode)) {
        let Some(history) = self.histories.get(&location) else { return };
        match mode {
            Mode::Release => {}
            Mode::Read | Mode::Await => {
                if let Some(&depth) = history.writes.last() {
                    visit(depth, Mode::Write);
                }
            }
            Mode::Write => {
                let mut visited = Threads::new();
                for &(depth, earlier_mode) in history.touches.iter().rev() {
                    if earlier_mode == Mode::Write {
                        visit(depth, earlier_mode);
                        break;
                    }
                    let thread = self.entries[depth.0].thread;
                    if !visited.contains(&thread) {
                        visited.push(thread);
                        visit(depth, earlier_mode);
                    }
                }
            }
        }
    }

    fn epoch(&self, depth: Depth) -> Epoch {
        depth.epoch(self.entries[depth.0].thread)
    }
}

/// The sequence of steps that reverses a race, of which only each thread's first matters.
#[derive(Default)]
struct Sequence {
    first_steps: SmallVec<[Epoch; 8]>,
    /// The threads whose first step depends on no other step of the sequence.
    initials: Threads,
}

impl Sequence {
    /// The entries after the one at `racing` that do not depend on it.
    fn independent_of(racing: Depth, entries: &[Entry]) -> Self {
        let racing_epoch = racing.epoch(entries[racing.0].thread);
        let mut sequence = Self::default();
        for (depth, entry) in entries.iter().enumerate().skip(racing.0 + 1) {
            if !entry.clock.knows(racing_epoch) {
                sequence.push(Depth(depth), entry.thread, &entry.clock);
            }
        }
        sequence
    }

    fn push(&mut self, depth: Depth, thread: ThreadId, clock: &VectorClock) {
        if self.first_steps.iter().any(|first| first.thread == thread) {
            return;
        }
        let depends_on_sequence = self.first_steps.iter().any(|&first| clock.knows(first));
        if !depends_on_sequence {
            self.initials.push(thread);
        }
        self.first_steps.push(depth.epoch(thread));
    }
}
