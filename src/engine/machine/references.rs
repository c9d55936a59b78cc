//! Clearing weak, soft and phantom references.
//!
//! An ordinary collection comes at a moment that depends on the engine, so it clears none. That is left to
//! `System.gc()`, and to the last collection before the heap runs out.

use super::{Machine, StackRoots};
use crate::engine::Assumption;
use crate::engine::linker::ReferenceLayout;
use crate::heap::{Heap, Ref};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Cleared {
    AllButSoft,
    All,
}

impl Machine<'_> {
    /// Says whether it cleared any. A search clears none: what is reachable depends on every thread at once.
    pub(super) fn clear_references(&mut self, stacks: &mut StackRoots, which: Cleared) -> bool {
        let Some(layout) = self.linker.reference_layout() else { return false };
        if self.is_controlled() {
            self.assume(Assumption::IdleCollector);
            return false;
        }
        let mut weak = self.linker.subclasses(layout.class);
        if which == Cleared::AllButSoft {
            weak = &weak - &self.linker.subclasses(layout.soft);
        }
        let dangling = self.with_roots(stacks, |heap, shapes, roots| {
            heap.dangling_references(shapes, roots, layout.referent, |class| weak.contains(&class))
        });
        for &reference in &dangling {
            clear_and_enqueue(&mut self.state.heap, layout, reference);
        }
        !dangling.is_empty()
    }
}

fn clear_and_enqueue(heap: &mut Heap, layout: ReferenceLayout, reference: Ref) {
    heap.store_reference(reference, layout.referent, Ref::NULL);
    let queue = heap.load_reference(reference, layout.queue);
    if !queue.is_null() {
        heap.store_reference(reference, layout.queue, Ref::NULL);
        heap.store_reference(reference, layout.next, heap.load_reference(queue, layout.head));
        heap.store_reference(queue, layout.head, reference);
    }
}
