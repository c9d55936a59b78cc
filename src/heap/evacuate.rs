//! The minor collection: Cheney's algorithm, from the nursery to the top of the old space.
//!
//! What the roots and the remembered cells refer to is copied first. The copies themselves are the queue: scanning
//! them in order copies what they refer to, until the scan catches up. So no recursion and no stack are needed.

use std::mem;

use super::{ClassId, Heap, NULL_WORDS, Ref, RootSet, Roots, Shapes, WeakTable};

/// The class of an object that has been copied. Its lock word then says where to.
const FORWARDED: ClassId = ClassId(u32::MAX);

impl Heap {
    pub(super) fn evacuate_nursery(&mut self, shapes: &Shapes, roots: &mut Roots) {
        self.statistics.minor_collections += 1;
        let mut scanned = self.old_top;
        roots(RootSet::Young { end: self.young_end }, &mut |root| *root = self.evacuate(shapes, *root));
        let mut remembered = mem::take(&mut self.remembered);
        for cell in remembered.drain(..) {
            self.evacuate_cell(shapes, cell);
        }
        self.remembered = remembered;
        while scanned < self.old_top {
            let object = Ref(scanned as u32);
            scanned += self.size_of(shapes, object);
            self.each_cell(shapes, object, |heap, cell| heap.evacuate_cell(shapes, cell));
        }

        self.promote_weak_table(|heap| &mut heap.identity_hashes);
        self.promote_weak_table(|heap| &mut heap.serials);
        self.promote_weak_table(|heap| &mut heap.lent);
        self.words[NULL_WORDS..self.top].fill(0);
        self.top = NULL_WORDS;
    }

    fn promote_weak_table(&mut self, table: fn(&mut Self) -> &mut WeakTable) {
        let mut promoted = mem::take(table(self));
        promoted.promote(self.young_end, |object| self.forwarding(object));
        *table(self) = promoted;
    }

    #[inline]
    fn evacuate_cell(&mut self, shapes: &Shapes, cell: usize) {
        let object = self.cell(cell);
        if self.is_young(object) {
            let moved = self.evacuate(shapes, object);
            self.set_cell(cell, moved);
        }
    }

    #[inline]
    fn evacuate(&mut self, shapes: &Shapes, object: Ref) -> Ref {
        if !self.is_young(object) {
            return object;
        }
        if let Some(moved) = self.forwarding(object) {
            return moved;
        }
        let words = self.size_of(shapes, object);
        let moved = Ref(self.old_top as u32);
        self.old_top += words;
        if self.old_top > self.words.len() {
            const STEP: usize = 4096;
            self.words.resize((self.old_top + STEP).min(self.words.capacity()).max(self.old_top), 0);
        }
        self.words.copy_within(object.index()..object.index() + words, moved.index());
        self.set_class(object, FORWARDED);
        self.set_lock_word(object, moved.0);
        moved
    }

    #[inline]
    fn forwarding(&self, object: Ref) -> Option<Ref> {
        (self.class_of(object) == FORWARDED).then(|| Ref(self.lock_word(object)))
    }
}
