//! The major collection: marks the old space in a bitmap and slides what lives towards its start.
//!
//! Every word of a live object is marked, so an object's new place is the number of marks before it.
//! The nursery is empty throughout.

use std::ops::Range;

use super::{Heap, Ref, RootSet, Roots, Shapes};

const BLOCK_WORDS: usize = u64::BITS as usize;

pub(super) struct Marks {
    /// The first word of the space that is marked.
    start: usize,
    blocks: Vec<u64>,
    /// For each block, the marks in the blocks before it.
    earlier: Vec<u32>,
}

impl Marks {
    pub fn is_marked(&self, object: Ref) -> bool {
        let word = object.index() - self.start;
        self.blocks[word / BLOCK_WORDS] >> (word % BLOCK_WORDS) & 1 == 1
    }

    fn mark(&mut self, object: Ref, words: usize) {
        let mut word = object.index() - self.start;
        let end = word + words;
        while word < end {
            let count = (end - word).min(BLOCK_WORDS - word % BLOCK_WORDS);
            self.blocks[word / BLOCK_WORDS] |= u64::MAX >> (BLOCK_WORDS - count) << (word % BLOCK_WORDS);
            word += count;
        }
    }

    fn count(&mut self) {
        let mut total = 0;
        for block in &self.blocks {
            self.earlier.push(total);
            total += block.count_ones();
        }
    }

    fn destination(&self, object: Ref) -> Ref {
        if object.is_null() {
            return object;
        }
        let word = object.index() - self.start;
        let before = self.blocks[word / BLOCK_WORDS] & !(u64::MAX << (word % BLOCK_WORDS));
        Ref(self.start as u32 + self.earlier[word / BLOCK_WORDS] + before.count_ones())
    }

    /// The first live object at or after a word.
    pub fn next_live(&self, from: usize) -> Option<Ref> {
        let mut word = from - self.start;
        loop {
            let rest = self.blocks.get(word / BLOCK_WORDS)? >> (word % BLOCK_WORDS);
            if rest != 0 {
                return Some(Ref((self.start + word) as u32 + rest.trailing_zeros()));
            }
            word = (word / BLOCK_WORDS + 1) * BLOCK_WORDS;
        }
    }
}

impl Heap {
    pub(super) fn compact_old_space(&mut self, shapes: &Shapes, roots: &mut Roots) {
        debug_assert!(self.remembered.is_empty());
        self.statistics.major_collections += 1;
        let marks = self.mark(shapes, roots, self.young_end..self.old_top);
        roots(RootSet::All, &mut |root| *root = marks.destination(*root));
        for table in [&mut self.identity_hashes, &mut self.serials, &mut self.lent] {
            table.relocate(|object| marks.is_marked(object).then(|| marks.destination(object)));
        }

        let mut from = self.young_end;
        let mut to = self.young_end;
        while let Some(object) = marks.next_live(from) {
            let words = self.size_of(shapes, object);
            self.each_cell(shapes, object, |heap, cell| heap.set_cell(cell, marks.destination(heap.cell(cell))));
            from = object.index() + words;
            if object.index() != to {
                self.words.copy_within(object.index()..from, to);
            }
            to += words;
        }
        self.old_top = to;
    }

    /// Every object that the roots reach lies in `space`.
    pub(super) fn mark(&mut self, shapes: &Shapes, roots: &mut Roots, space: Range<usize>) -> Marks {
        let blocks = vec![0; space.len().div_ceil(BLOCK_WORDS)];
        let mut marks = Marks { start: space.start, blocks, earlier: Vec::new() };
        let mut unscanned = Vec::new();
        let mut reach = |heap: &Self, unscanned: &mut Vec<Ref>, object: Ref| {
            if !object.is_null() && !marks.is_marked(object) {
                marks.mark(object, heap.size_of(shapes, object));
                unscanned.push(object);
            }
        };
        roots(RootSet::All, &mut |root| reach(self, &mut unscanned, *root));
        while let Some(object) = unscanned.pop() {
            self.each_cell(shapes, object, |heap, cell| reach(heap, &mut unscanned, heap.cell(cell)));
        }
        marks.count();
        marks
    }
}
