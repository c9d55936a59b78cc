//! The framework without any language: monitors, and deadlock against its definition.

use super::monitors::NotOwner;
use super::*;
use crate::heap::Collection;

fn world(count: usize) -> (Heap, Threads, Vec<Ref>) {
    let mut heap = Heap::new(1 << 20, Collection::OnRequest);
    let mut threads = Threads::new(Policy::Random, false);
    let objects: Vec<_> = (0..count).map(|_| heap.allocate(ClassId(1), 2)).collect();
    for &object in &objects {
        threads.spawn(&mut heap, object, Kind::User, 0).unwrap();
    }
    (heap, threads, objects)
}

#[test]
fn holds_beyond_the_lock_word_survive_a_wait() {
    let (mut heap, mut threads, objects) = world(2);
    let monitor = objects[0];
    let me = ThreadId(0);
    let other = ThreadId(1);
    assert!((0..10_000).all(|_| threads.enter(&mut heap, me, monitor, 1)));
    threads.wait(&mut heap, me, monitor, true, None);
    assert_eq!(threads.exit(&mut heap, other, monitor), Err(NotOwner));
    assert!(threads.enter(&mut heap, other, monitor, 1));
    threads.wake(&mut heap, me, Wake::Signalled);
    assert_eq!(threads[me].status, Status::Entering(monitor));
    threads.exit(&mut heap, other, monitor).unwrap();
    assert_eq!(threads[me].status, Status::Runnable);
    assert!(threads.enter(&mut heap, me, monitor, threads[me].suspended_holds));
    assert!((0..10_000).all(|_| threads.exit(&mut heap, me, monitor).is_ok()));
    assert_eq!(heap.lock_word(monitor), 0);
}

/// The article's Lemmas 8 and 9 and Theorem 10, over random thread actions.
#[test]
fn deadlocked_threads_stay_stuck_and_otherwise_some_thread_can_move() {
    let mut partial = 0;
    let mut total = 0;
    for seed in 0..2_000 {
        let mut random = fastrand::Rng::with_seed(seed);
        let (mut heap, mut threads, objects) = world(4);
        let mut before = Vec::new();
        for _ in 0..40 {
            let deadlocked = threads.deadlocked(|id| threads.obstacle(&heap, id, threads[id].status));
            let runnable: Vec<_> =
                threads.living().filter(|(_, t)| t.status == Status::Runnable).map(|t| t.0).collect();
            assert!(before.iter().all(|id| deadlocked.contains(id)), "seed {seed}");
            assert!(runnable.iter().all(|id| !deadlocked.contains(id)), "seed {seed}");
            assert_eq!(runnable.is_empty(), deadlocked.len() == threads.alive(), "seed {seed}");
            partial += usize::from(!deadlocked.is_empty() && !runnable.is_empty());
            total += usize::from(!deadlocked.is_empty() && runnable.is_empty());
            before = deadlocked;

            let Some(&id) = random.choice(&runnable) else { break };
            let other = ThreadId(random.u32(..4));
            let monitor = objects[other.index()];
            let owns = Threads::owner(&heap, monitor) == Some(id);
            match random.u8(..16) {
                0 => threads.end(&mut heap, id),
                1 if threads[other].status != Status::Ended => threads.block(id, Status::Joining(other), None),
                2..4 if owns => threads.wait(&mut heap, id, monitor, true, None),
                4..7 if owns => {
                    let waiter = threads.waiters(monitor).next();
                    waiter.into_iter().for_each(|waiter| threads.wake(&mut heap, waiter, Wake::Signalled));
                }
                7..12 if owns => assert!(threads.exit(&mut heap, id, monitor).is_ok()),
                _ => _ = threads.enter(&mut heap, id, monitor, 1),
            }
        }
    }
    assert!(partial > 100 && total > 100, "{partial} partial and {total} total deadlocks");
}
