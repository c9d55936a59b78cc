//! What a search has learnt about its program, and has to heed from then on. Each lesson starts something again.

use std::collections::BTreeSet;

use crate::explore::happens_before::Suspicions;
use crate::explore::session::Patience;

#[derive(Clone, Default, PartialEq)]
pub struct Lessons {
    /// A change here gives states and schedules another meaning, so that no finished state is of any more use.
    pub steps: StepRules,
    /// A change here leaves finished states finished, since no violation of the locking discipline follows them.
    pub suspicions: Suspicions,
}

/// What a step is, and when it can be taken.
#[derive(Clone, Default, PartialEq)]
pub struct StepRules {
    /// Their accesses are steps of their own.
    pub racy_variables: BTreeSet<String>,
    /// It grows if it would keep a thread that spins or polls waiting for ever.
    pub patience: Patience,
}
