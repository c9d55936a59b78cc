//! Shortens a schedule, for as long as it still leads to its finding.
//!
//! The search finds a schedule with whatever switches it happened to be trying. Here that schedule is cut into *runs*,
//! each the consecutive steps of one thread, and the runs are visited in turn. With `a` and `A` for runs of one thread,
//! four variations of `a b c A` are tried at `a`:
//!
//! ```text
//! b c A        the run is dropped
//! a A b c      the thread's next run is brought forward
//! b c a A      the run is put off until then
//! a a b c A    the thread goes on for some steps more, in case it then ends or blocks
//! ```
//!
//! Each is executed, and replaces the schedule if it shows the same finding at a lower cost. So the schedule is always
//! one that has really been executed. It ends as a local minimum, and need not be the shortest there is.

use crate::engine::aggressive::Stack;
use crate::explore::Options;
use crate::explore::hang::{self, Future};
use crate::explore::schedule::{Choice, Step};
use crate::explore::search::Witness;
use crate::explore::session::{Saved, Session};
use crate::explore::work::Work;

/// What may be spent on all findings together.
pub const BUDGET: Work = Work::millis(400);
/// The default steps that are taken after a variation, in which the finding may still come about.
const EXTRA_STEPS: usize = 16;

/// The order of the fields is that of their importance.
#[derive(PartialEq, Eq, PartialOrd, Ord, Clone, Copy)]
struct Cost {
    has_early_timeout: bool,
    preemptions: u32,
    switches: usize,
    steps: usize,
}

/// An execution that ends in the finding.
struct Execution {
    steps: Vec<Step>,
    cost: Cost,
}

pub fn minimize(
    session: &mut Session,
    initial_state: &Saved<Stack>,
    witness: &Witness,
    budget: Work,
    options: &Options,
) -> Vec<Step> {
    let end = session.work + budget;
    let mut minimizer = Minimizer { session, initial_state, witness, end, options };
    let Some(mut best) = minimizer.execute(&witness.steps) else { return witness.steps.clone() };
    if witness.trap_states.is_some() {
        best = minimizer.shortest_prefix(best);
    }
    let mut place = 0;
    let mut runs_without_gain = 0;
    // There is one run more than there are switches.
    while minimizer.may_go_on() && !best.steps.is_empty() && runs_without_gain <= best.cost.switches {
        if let Some(better) = minimizer.improve(&best, place) {
            best = better;
            runs_without_gain = 0;
        } else {
            place += 1;
            runs_without_gain += 1;
        }
    }
    best.steps
}

struct Minimizer<'s, 'p> {
    session: &'s mut Session<'p>,
    initial_state: &'s Saved<Stack>,
    witness: &'s Witness,
    /// The session's work at which the budget is used up.
    end: Work,
    options: &'s Options<'s>,
}

impl Minimizer<'_, '_> {
    fn may_go_on(&self) -> bool {
        self.session.work < self.end && self.options.reason_to_stop().is_none()
    }

    /// A sample may have gone round in its trap for a long time.
    fn shortest_prefix(&mut self, mut best: Execution) -> Execution {
        let mut too_short = 0;
        while too_short + 1 < best.steps.len() && self.may_go_on() {
            let length = too_short.midpoint(best.steps.len());
            match self.execute(&best.steps[..length]) {
                Some(shorter) => best = shorter,
                None => too_short = length,
            }
        }
        best
    }

    /// The first variation at one run that costs less. `place` goes round the runs.
    fn improve(&mut self, best: &Execution, place: usize) -> Option<Execution> {
        let runs: Vec<_> = best.steps.chunk_by(|a, b| a.thread == b.thread).collect();
        for steps in variations(&runs, place % runs.len()) {
            if let Some(execution) = self.execute(&steps)
                && execution.cost < best.cost
            {
                return Some(execution);
            }
        }
        None
    }

    /// Takes those of the steps that are possible and then some default ones, until the finding comes about.
    fn execute(&mut self, planned: &[Step]) -> Option<Execution> {
        self.session.restore(self.initial_state.clone());
        let shows_in_trap = self.witness.trap_states.is_some();
        let extra_steps = if shows_in_trap { 0 } else { EXTRA_STEPS };
        let mut preemptions = 0;
        for place in 0..planned.len() + extra_steps {
            let step = match planned.get(place) {
                Some(&step) => step,
                None => self.session.default_step()?,
            };
            if !hang::is_possible(self.session, step) {
                continue;
            }
            if !self.may_go_on() {
                return None;
            }
            preemptions += u32::from(self.session.is_preemption(step));
            self.session.take(step);
            if !shows_in_trap && self.session.findings.contains(&self.witness.id) {
                return Some(self.execution(preemptions));
            }
        }
        self.is_trapped().then(|| self.execution(preemptions))
    }

    fn is_trapped(&mut self) -> bool {
        let Some(states) = self.witness.trap_states else { return false };
        let future = hang::examine(self.session, states, &mut || self.options.reason_to_stop().is_none());
        matches!(future, Future::Trapped(trap) if trap.findings().any(|id| id == self.witness.id))
    }

    fn execution(&self, preemptions: u32) -> Execution {
        let steps = self.session.path.clone();
        let switches = steps.windows(2).filter(|pair| pair[0].thread != pair[1].thread).count();
        let has_early_timeout = self.session.has_early_timeout;
        Execution { cost: Cost { has_early_timeout, preemptions, switches, steps: steps.len() }, steps }
    }
}

/// Those of the module's example, for the run at `place`.
fn variations(runs: &[&[Step]], place: usize) -> Vec<Vec<Step>> {
    let mut dropped = runs.to_vec();
    dropped.remove(place);

    let thread = runs[place][0].thread;
    let more_steps = [Step { thread, choice: Choice::Run }; EXTRA_STEPS];
    let mut extended = runs.to_vec();
    extended.insert(place + 1, &more_steps);

    let Some(next) = (place + 1..runs.len()).find(|&later| runs[later][0].thread == thread) else {
        return vec![dropped.concat(), extended.concat()];
    };
    let mut brought_forward = runs.to_vec();
    brought_forward[place + 1..=next].rotate_right(1);
    let mut put_off = runs.to_vec();
    put_off[place..next].rotate_left(1);
    vec![dropped.concat(), brought_forward.concat(), put_off.concat(), extended.concat()]
}
