//! The collector against a model, on random object graphs.

use super::*;

const NEXT: Offset = Offset(8);
const NUMBER: Offset = Offset(12);

fn shapes() -> (Shapes, ClassId) {
    let mut shapes = Shapes::default();
    shapes.push(Shape::Instance { words: 2, references: Box::new([]) });
    let node = shapes.push(Shape::Instance { words: 2, references: Box::new([NEXT]) });
    (shapes, node)
}

fn allocate(heap: &mut Heap, shapes: &Shapes, class: ClassId, roots: &mut [Ref]) -> Option<Ref> {
    if !heap.has_room(2) && !heap.collect(shapes, &mut |_, visit| roots.iter_mut().for_each(visit), 2, false) {
        return None;
    }
    assert!(heap.has_room(2));
    Some(heap.allocate(class, 2))
}

#[test]
fn random_graphs_keep_their_shape_and_hashes() {
    for collection in [Collection::Generational, Collection::Always] {
        let (shapes, node) = shapes();
        let mut heap = Heap::new(16 << 10, collection);
        let mut random = fastrand::Rng::with_seed(1);
        let mut roots = [Ref::NULL; 16];
        let mut model_roots = [0; 16];
        let mut model_next = vec![0];
        for number in 1..20_000 {
            let object = allocate(&mut heap, &shapes, node, &mut roots).unwrap();
            heap.store(object, NUMBER, Storage::Word, number as u64);
            heap.identity_hashes.get_or_insert_with(object, || number as u32);
            model_next.push(0);
            let [replaced, from, to] = [(); 3].map(|()| random.usize(..16));
            roots[replaced] = object;
            model_roots[replaced] = number;
            if !roots[from].is_null() {
                heap.store_reference(roots[from], NEXT, roots[to]);
                model_next[model_roots[from]] = model_roots[to];
            }

            let mut object = roots[to];
            let mut expected = model_roots[to];
            for _ in 0..8 {
                assert_eq!(object.is_null(), expected == 0);
                if expected != 0 {
                    assert_eq!(heap.load(object, NUMBER, Storage::Word), expected as u64);
                    assert_eq!(heap.identity_hashes.get(object), Some(expected as u32));
                    object = heap.load_reference(object, NEXT);
                    expected = model_next[expected];
                }
            }
        }
        assert!(heap.statistics().major_collections > 0);
    }
}

#[test]
fn a_full_heap_refuses_and_recovers() {
    let (shapes, node) = shapes();
    let mut heap = Heap::new(64 << 10, Collection::Generational);
    let mut roots = [Ref::NULL];
    let mut count = 0;
    while let Some(object) = allocate(&mut heap, &shapes, node, &mut roots) {
        heap.store_reference(object, NEXT, roots[0]);
        roots[0] = object;
        count += 1;
    }
    assert!((4096..=5120).contains(&count), "{count}");
    assert!(allocate(&mut heap, &shapes, node, &mut [Ref::NULL]).is_some());
}

#[test]
fn overdrafts_that_stay_alive_exhaust_the_heap_until_they_die() {
    let (shapes, node) = shapes();
    let mut heap = Heap::new(64 << 10, Collection::Generational);
    let mut chain = Ref::NULL;
    while !heap.is_exhausted() {
        let object = heap.allocate(node, 2);
        heap.store_reference(object, NEXT, chain);
        chain = object;
        if heap.is_overdrawn() {
            heap.collect(&shapes, &mut |_, visit| visit(&mut chain), 0, false);
        }
        assert!(heap.used_bytes() < 96 << 10);
    }
    assert!(heap.collect(&shapes, &mut |_, _| (), 0, false));
    assert!(!heap.is_exhausted());
}

#[test]
fn no_limit_reaches_past_what_a_reference_can_name() {
    assert_eq!(Heap::new(u64::MAX, Collection::Generational).max_bytes(), limits::HEAP_BYTES);
}
