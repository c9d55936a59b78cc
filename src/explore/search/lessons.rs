//! What a search has learnt about its program, and has to heed from then on. Each lesson starts something again.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use crate::engine::linker::Key;
use crate::explore::happens_before::Suspicions;
use crate::explore::session::Patience;

#[derive(Clone, Default, PartialEq)]
pub struct Lessons {
    /// A change here gives states and schedules another meaning, so that no finished state is of any more use.
    pub steps: StepRules,
    /// A change here leaves finished states finished, since no violation of the locking discipline follows them.
    pub suspicions: Suspicions,
    /// So does a change here: a field that had been left out of the states is not read after a finished one.
    pub fields_read: FxHashSet<Key>,
}

/// What a state and a step are, and when a step can be taken.
#[derive(Clone, Default, PartialEq)]
pub struct StepRules {
    /// Their accesses are steps of their own.
    pub racy_variables: BTreeSet<String>,
    /// Whether the program can tell threads apart that do the same, so that they are not symmetric.
    pub threads_differ: bool,
    /// It grows if it would keep a thread that spins or polls waiting for ever.
    pub patience: Patience,
    /// Where threads have been seen to spin while they kept a punctual timeout waiting.
    pub spin_places: BTreeSet<Key>,
}
