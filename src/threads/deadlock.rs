//! Deadlock, as section 3.3 of the JinjaThreads article defines it.
//!
//! While any thread runs, it might notify, interrupt or unpark any other. So only a thread that waits for a
//! particular thread can be deadlocked before they all are.

use super::{Status, ThreadId, Threads};
use crate::heap::Heap;

/// What keeps a thread from its next step.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Obstacle {
    /// Nothing that time does not remove.
    None,
    /// This thread has to move first.
    Thread(ThreadId),
    /// Any thread could end the wait.
    Anyone,
    /// The one thread that could have ended the wait is gone.
    Abandoned,
}

impl Threads {
    pub fn obstacle(&self, heap: &Heap, id: ThreadId, status: Status) -> Obstacle {
        let thread = |other: ThreadId| match self[other].status {
            Status::Ended => Obstacle::Abandoned,
            _ => Obstacle::Thread(other),
        };
        match status {
            Status::Runnable | Status::Ended => Obstacle::None,
            Status::Entering(monitor) => Self::owner(heap, monitor).map_or(Obstacle::None, thread),
            Status::AwaitingClass { initializer, .. } => Obstacle::Thread(initializer),
            _ if self[id].deadline.is_some() => Obstacle::None,
            Status::Joining(other) => Obstacle::Thread(other),
            Status::Waiting { .. } | Status::Sleeping | Status::Parked { .. } => Obstacle::Anyone,
        }
    }

    /// The paper's `deadlocked`: the greatest set whose threads each wait for one that is in it or has ended.
    ///
    /// It starts from all threads, and frees those without an obstacle, then those that wait for a freed one.
    pub fn deadlocked(&self, obstacle: impl Fn(ThreadId) -> Obstacle) -> Vec<ThreadId> {
        let mut stuck = vec![true; self.table.len()];
        let mut dependants = vec![Vec::new(); self.table.len()];
        let mut free = Vec::new();
        let mut hopeful = Vec::new();
        for (id, _) in self.living() {
            match obstacle(id) {
                Obstacle::None => free.push(id),
                Obstacle::Thread(other) => dependants[other.index()].push(id),
                Obstacle::Anyone => hopeful.push(id),
                Obstacle::Abandoned => {}
            }
        }
        if !free.is_empty() {
            free.append(&mut hopeful);
        }
        while let Some(id) = free.pop() {
            stuck[id.index()] = false;
            free.append(&mut dependants[id.index()]);
        }
        self.living().map(|(id, _)| id).filter(|id| stuck[id.index()]).collect()
    }

    /// Whether following this thread's obstacles leads round in a circle, or to a thread that has ended.
    pub fn is_stuck(&self, id: ThreadId, obstacle: impl Fn(ThreadId) -> Obstacle) -> bool {
        let mut next = id;
        for _ in 0..self.alive {
            match obstacle(next) {
                Obstacle::None | Obstacle::Anyone => return false,
                Obstacle::Abandoned => return true,
                Obstacle::Thread(other) => next = other,
            }
        }
        true
    }

    /// The cycles among threads that wait for each other, each from its lowest thread.
    pub fn cycles(&self, obstacle: impl Fn(ThreadId) -> Obstacle) -> Vec<Vec<ThreadId>> {
        let mut visited = vec![false; self.table.len()];
        let mut cycles = Vec::new();
        for (start, _) in self.living() {
            let mut path = Vec::new();
            let mut next = Obstacle::Thread(start);
            while let Obstacle::Thread(id) = next {
                if visited[id.index()] {
                    let mut cycle: Vec<_> = path.into_iter().skip_while(|&earlier| earlier != id).collect();
                    if let Some(lowest) = (0..cycle.len()).min_by_key(|&place| cycle[place]) {
                        cycle.rotate_left(lowest);
                        cycles.push(cycle);
                    }
                    break;
                }
                visited[id.index()] = true;
                path.push(id);
                next = obstacle(id);
            }
        }
        cycles
    }
}
