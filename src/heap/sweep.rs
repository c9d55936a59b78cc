//! The collector of a heap whose objects never move: it marks what lives, and allocates in the gaps between.
//!
//! A search names objects by their addresses, so it needs them to stay put. It sweeps between two steps, and never
//! because an allocation has failed. A gap is zeroed when it is found, so a header of zero is no object's.

use std::ops::Range;

use super::compact::Marks;
use super::{Heap, NULL_WORDS, Ref, Roots, Shapes};

/// A sweep is due once this much has been allocated, or as much as lived after the last one if that is more.
const WORDS_BETWEEN_SWEEPS: usize = 32 << 10;

#[derive(Clone)]
pub(super) struct Gaps {
    /// Those that allocation has not come to yet, the lowest last.
    unused: Vec<Range<usize>>,
    /// The end of the last object, while allocation is in a gap before it.
    tail: Option<usize>,
    /// Where allocation began in the present gap, or after the last object.
    start: usize,
    /// The words allocated in the earlier gaps.
    filled: usize,
    /// The words that lived after the last sweep.
    live: usize,
}

impl Default for Gaps {
    fn default() -> Self {
        Self { unused: Vec::new(), tail: None, start: NULL_WORDS, filled: 0, live: 0 }
    }
}

/// The objects that could be reached at some moment.
pub struct LiveObjects {
    marks: Marks,
    extent: usize,
}

impl LiveObjects {
    pub fn contains(&self, object: Ref) -> bool {
        object.is_null() || (object.index() < self.extent && self.marks.is_marked(object))
    }
}

impl Heap {
    /// In a heap whose objects never move, every object lies before this word.
    pub fn extent(&self) -> usize {
        self.gaps.tail.unwrap_or(self.top)
    }

    pub fn is_sweep_due(&self) -> bool {
        let allowance = WORDS_BETWEEN_SWEEPS.max(self.gaps.live).min(self.max_words / 4);
        self.allocated_since_sweep() > allowance
    }

    pub fn live_objects(&mut self, shapes: &Shapes, roots: &mut Roots) -> LiveObjects {
        assert!(!self.moves_objects());
        let extent = self.extent();
        LiveObjects { marks: self.mark(shapes, roots, NULL_WORDS..extent), extent }
    }

    /// Frees all that the roots do not reach.
    pub fn sweep(&mut self, shapes: &Shapes, roots: &mut Roots) -> LiveObjects {
        let live = self.live_objects(shapes, roots);
        self.statistics.major_collections += 1;
        for table in [&mut self.identity_hashes, &mut self.lent] {
            table.retain(|object| live.contains(object));
        }

        let mut gaps = Gaps::default();
        let mut end = NULL_WORDS;
        while let Some(object) = live.marks.next_live(end) {
            if object.index() > end {
                self.words[end..object.index()].fill(0);
                gaps.unused.push(end..object.index());
            }
            let words = self.size_of(shapes, object);
            gaps.live += words;
            end = object.index() + words;
        }
        gaps.unused.reverse();
        gaps.tail = Some(end);
        self.words.truncate(end);
        self.top = gaps.start;
        self.limit = gaps.start;
        self.gaps = gaps;
        live
    }

    /// Moves on to a gap with room for so many words. If there is none, allocation goes on after the last object.
    pub(super) fn find_gap(&mut self, words: usize) -> bool {
        let Some(tail) = self.gaps.tail else { return false };
        while self.top + words > self.limit {
            self.gaps.filled += self.top - self.gaps.start;
            let gap = self.gaps.unused.pop();
            let Range { start, end } = gap.clone().unwrap_or(tail..tail);
            self.gaps.start = start;
            self.top = start;
            self.limit = end;
            if gap.is_none() {
                self.gaps.tail = None;
                return false;
            }
        }
        true
    }

    /// The words in use, garbage since the last sweep included.
    pub(super) fn unmoved_words(&self) -> usize {
        self.gaps.live + self.allocated_since_sweep()
    }

    fn allocated_since_sweep(&self) -> usize {
        self.gaps.filled + self.top - self.gaps.start
    }
}
