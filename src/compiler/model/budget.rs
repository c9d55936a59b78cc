//! Bounds on the recursions that follow references between declarations, which the parser's limits do not reach.

use std::cell::Cell;

use crate::limits;

/// How deep one recursion may go.
pub struct DepthLimit {
    remaining: Cell<usize>,
}

impl DepthLimit {
    pub fn new(limit: usize) -> Self {
        Self { remaining: Cell::new(limit) }
    }

    /// Runs `job` so many `levels` deeper, or gives `None` if that is past the limit.
    pub fn descend<T>(&self, levels: usize, job: impl FnOnce() -> T) -> Option<T> {
        let before = self.remaining.get();
        self.remaining.set(before.checked_sub(levels)?);
        let result = job();
        self.remaining.set(before);
        Some(result)
    }
}

/// Java's subtyping is undecidable. Given `class C<T> implements N<N<? super C<C<T>>>>`, the question
/// `C<T> <: N<? super C<T>>` asks ever larger ones. So a test that goes implausibly deep or far fails.
#[derive(Default)]
pub struct SubtypingBudget {
    depth: Cell<usize>,
    /// Taken since the outermost test began.
    steps: Cell<usize>,
}

impl SubtypingBudget {
    /// Runs one recursive step of a test, if the budget allows it.
    pub fn step(&self, test: impl FnOnce() -> bool) -> bool {
        let depth = self.depth.get();
        let steps = if depth == 0 { 0 } else { self.steps.get() + 1 };
        self.steps.set(steps);
        if depth >= limits::SUBTYPING_DEPTH || steps >= limits::SUBTYPING_STEPS {
            return false;
        }
        self.depth.set(depth + 1);
        let holds = test();
        self.depth.set(depth);
        holds
    }
}
