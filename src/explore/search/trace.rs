//! The steps of the current execution in their causal order, and the conflicts that could go the other way round.
//!
//! This is the race detection of source-set DPOR (Abdulla, Aronis, Jonsson and Sagonas, POPL 2014).

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::footprint::{Footprint, Location, Mode, Touch};
use crate::explore::clock::{Epoch, VectorClock};
use crate::threads::ThreadId;

/// A step's place in the trace, from 0.
pub type Depth = usize;
pub type Threads = SmallVec<[ThreadId; 8]>;

/// A conflict that can be reversed by trying any one of some threads in place of the step at `depth`.
pub struct Reversal {
    pub depth: Depth,
    /// Empty if it is not known which, and then every thread has to be tried.
    pub initials: Threads,
}

struct Entry {
    thread: ThreadId,
    clock: VectorClock,
    touches: Vec<Touch>,
    /// The clocks that threads had before this step.
    undo: SmallVec<[(ThreadId, VectorClock); 1]>,
}

#[derive(Default)]
pub struct Trace {
    entries: Vec<Entry>,
    /// What must come before each thread's next step. The time of a step is its depth plus one.
    clocks: Vec<VectorClock>,
    histories: FxHashMap<Location, History>,
}

#[derive(Default)]
struct History {
    touches: Vec<(Depth, Mode)>,
    writes: Vec<Depth>,
}

impl Trace {
    pub fn last_touches(&self) -> &[Touch] {
        self.entries.last().map_or(&[], |entry| &entry.touches)
    }

    /// Adds a step, and gives the depths of the earlier steps that it races with.
    pub fn push(&mut self, thread: ThreadId, Footprint { touches, enables }: Footprint) -> Vec<Depth> {
        let depth = self.entries.len();
        let needed = enables.iter().chain([&thread]).map(|thread| thread.index() + 1).max().unwrap_or(0);
        self.clocks.resize_with(self.clocks.len().max(needed), VectorClock::default);

        let (mut before, mut races) = (self.clocks[thread.index()].clone(), Vec::new());
        let mut clock = before.clone();
        for touch in &touches {
            self.each_predecessor(touch.location, touch.mode, |earlier, mode| {
                clock.join(&self.entries[earlier].clock);
                if touch.mode == Mode::Await {
                    before.join(&self.entries[earlier].clock);
                } else if touch.can_race()
                    && mode != Mode::Release
                    && !before.knows(self.epoch(earlier))
                    && !races.contains(&earlier)
                {
                    races.push(earlier);
                }
            });
        }
        clock.learn(Epoch { thread, time: depth as u32 + 1 });

        for touch in &touches {
            let history = self.histories.entry(touch.location).or_default();
            history.touches.push((depth, touch.mode));
            history.writes.extend((touch.mode == Mode::Write).then_some(depth));
        }
        let mut undo = SmallVec::new();
        for affected in enables.into_iter().chain([thread]) {
            undo.push((affected, self.clocks[affected.index()].clone()));
            self.clocks[affected.index()].join(&clock);
        }
        self.entries.push(Entry { thread, clock, touches, undo });
        races
    }

    pub fn pop(&mut self) {
        let Some(entry) = self.entries.pop() else { return };
        entry.undo.into_iter().rev().for_each(|(thread, clock)| self.clocks[thread.index()] = clock);
        for touch in entry.touches {
            let history = self.histories.entry(touch.location).or_default();
            history.touches.pop();
            history.writes.pop_if(|_| touch.mode == Mode::Write);
        }
    }

    /// The depths of the steps that a touch some time in the future may race with.
    pub fn races_with_future(&self, touch: Touch, mut visit: impl FnMut(Depth)) {
        let before = self.clocks.get(touch.thread.index());
        let mut look_at = |location| {
            self.each_predecessor(location, touch.mode, |earlier, mode| {
                if mode != Mode::Release && !before.is_some_and(|before| before.knows(self.epoch(earlier))) {
                    visit(earlier);
                }
            });
        };
        match touch.location.object {
            Touch::ANY_OBJECT => {
                self.histories.keys().filter(|location| location.part == touch.location.part).copied().for_each(look_at)
            }
            _ => look_at(touch.location),
        }
    }

    /// How to reverse the race of the last step with the one at `depth`.
    pub fn reversal_of_last(&self, depth: Depth) -> Reversal {
        let (last, earlier) = self.entries.split_last().expect("the last step has been pushed");
        self.reversal(depth, earlier, Some((last.thread, &last.clock)))
    }

    /// How to reverse a race with the one at `depth` of a thread's very next step, or of some later step.
    pub fn reversal_of_future(&self, depth: Depth, next_step_of: Option<ThreadId>) -> Reversal {
        self.reversal(
            depth,
            &self.entries,
            next_step_of.and_then(|thread| Some((thread, self.clocks.get(thread.index())?))),
        )
    }

    /// The threads that can start the sequence of the steps after `depth` that do not depend on it, and then `last`.
    fn reversal(&self, depth: Depth, entries: &[Entry], last: Option<(ThreadId, &VectorClock)>) -> Reversal {
        let racing = self.epoch(depth);
        let (mut firsts, mut initials) = (SmallVec::<[Epoch; 8]>::new(), Threads::new());
        let independent = (depth + 1..).zip(&entries[depth + 1..]).filter(|(_, entry)| !entry.clock.knows(racing));
        let sequence = independent.map(|(depth, entry)| (depth, entry.thread, &entry.clock));
        for (depth, thread, clock) in sequence.chain(last.map(|(thread, clock)| (entries.len(), thread, clock))) {
            if firsts.iter().all(|first| first.thread != thread) {
                initials.extend(firsts.iter().all(|&first| !clock.knows(first)).then_some(thread));
                firsts.push(Epoch { thread, time: depth as u32 + 1 });
            }
        }
        Reversal { depth, initials }
    }

    fn epoch(&self, depth: Depth) -> Epoch {
        Epoch { thread: self.entries[depth].thread, time: depth as u32 + 1 }
    }

    /// Visits the latest steps that conflict with a touch: the last write, and for a write each thread's last since.
    fn each_predecessor(&self, location: Location, mode: Mode, mut visit: impl FnMut(Depth, Mode)) {
        let Some(history) = self.histories.get(&location).filter(|_| mode != Mode::Release) else { return };
        if mode != Mode::Write {
            return history.writes.last().into_iter().for_each(|&depth| visit(depth, Mode::Write));
        }
        let mut seen = Threads::new();
        for &(depth, mode) in history.touches.iter().rev() {
            let thread = self.entries[depth].thread;
            if mode == Mode::Write {
                return visit(depth, mode);
            } else if !seen.contains(&thread) {
                seen.push(thread);
                visit(depth, mode);
            }
        }
    }
}
