//! Which objects only weak references lead to.

use fixedbitset::FixedBitSet;

use super::{ClassId, Heap, Offset, Ref, RootSet, Roots, Shapes};

impl Heap {
    /// The reachable references whose referents are not. `is_weak` tells the classes of references, whose referent lies
    /// at that offset. They come in an order that depends on the roots' order, and on no address.
    pub fn dangling_references(
        &mut self,
        shapes: &Shapes,
        roots: &mut Roots,
        referent: Offset,
        is_weak: impl Fn(ClassId) -> bool,
    ) -> Vec<Ref> {
        let mut reached = FixedBitSet::with_capacity(self.words.len());
        reached.insert(Ref::NULL.index());
        let mut unscanned = Vec::new();
        let mut references = Vec::new();
        roots(RootSet::All, &mut |root| unscanned.push(*root));
        while let Some(object) = unscanned.pop() {
            if reached.put(object.index()) {
                continue;
            }
            let weak_cell = is_weak(self.class_of(object)).then(|| Self::position::<u32>(object, referent));
            references.extend(weak_cell.map(|_| object));
            self.each_cell(shapes, object, |heap, cell| {
                if Some(cell) != weak_cell && !reached.contains(heap.cell(cell).index()) {
                    unscanned.push(heap.cell(cell));
                }
            });
        }
        references.retain(|&reference| !reached.contains(self.load_reference(reference, referent).index()));
        references
    }
}
