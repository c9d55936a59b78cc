//! Shortens a schedule, for as long as it still leads to its finding.
//!
//! The search finds a schedule with whatever switches it happened to be trying. Here that schedule is cut into *runs*,
//! each the consecutive steps of one thread, and the runs are visited in turn. With `a` and `A` for runs of one thread,
//! three variations of `a b c A` are tried at `a`:
//!
//! ```text
//! b c A        the run is dropped
//! a A b c      the thread's next run is brought forward
//! b c a A      the run is put off until then
//! ```
//!
//! Each is executed, and replaces the schedule if it shows the same finding at a lower cost. So the schedule is always
//! one that has really been executed. It ends as a local minimum, and need not be the shortest there is.

use crate::engine::aggressive::Stack;
use crate::explore::finding_id::FindingId;
use crate::explore::schedule::Step;
use crate::explore::search::Witness;
use crate::explore::session::{Saved, Session};

/// The steps that may be spent on all findings together.
pub const BUDGET: usize = 200_000;
/// A long step counts once more against the budget for each so much fuel.
const FUEL_PER_STEP: usize = 16;
/// The default steps that are taken after a variation, in which the finding may still come about.
const EXTRA_STEPS: usize = 16;

/// The order of the fields is that of their importance.
#[derive(PartialEq, Eq, PartialOrd, Ord, Clone, Copy)]
pub struct Cost {
    pub preemptions: u32,
    switches: usize,
    steps: usize,
}

/// An execution that ends in the finding.
pub struct Execution {
    pub steps: Vec<Step>,
    pub cost: Cost,
}

pub fn minimize(session: &mut Session, initial_state: &Saved<Stack>, witness: &Witness, budget: usize) -> Execution {
    let mut minimizer = Minimizer { session, initial_state, finding: witness.id, budget };
    let mut best = minimizer.execute(&witness.steps).expect("an execution repeats");
    let mut place = 0;
    let mut runs_without_gain = 0;
    // There is one run more than there are switches.
    while minimizer.budget > 0 && runs_without_gain <= best.cost.switches {
        if let Some(better) = minimizer.improve(&best, place) {
            best = better;
            runs_without_gain = 0;
        } else {
            place += 1;
            runs_without_gain += 1;
        }
    }
    best
}

struct Minimizer<'s, 'p> {
    session: &'s mut Session<'p>,
    initial_state: &'s Saved<Stack>,
    finding: FindingId,
    budget: usize,
}

impl Minimizer<'_, '_> {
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
        let mut preemptions = 0;
        for place in 0..planned.len() + EXTRA_STEPS {
            let step = match planned.get(place) {
                Some(&step) => step,
                None => self.session.default_step()?,
            };
            if !self.session.enabled.steps.contains(&step) {
                continue;
            }
            preemptions += u32::from(self.session.is_preemption(step));
            self.take(step);
            if self.session.findings.contains(&self.finding) {
                let steps = self.session.path.clone();
                let switches = steps.windows(2).filter(|pair| pair[0].thread != pair[1].thread).count();
                let cost = Cost { preemptions, switches, steps: steps.len() };
                return Some(Execution { steps, cost });
            }
        }
        None
    }

    fn take(&mut self, step: Step) {
        let fuel_before = self.session.vm.machine.steps;
        self.session.take(step);
        let fuel = (self.session.vm.machine.steps - fuel_before) as usize;
        self.budget = self.budget.saturating_sub(1 + fuel / FUEL_PER_STEP);
    }
}

/// Those of the module's example, for the run at `place`.
fn variations(runs: &[&[Step]], place: usize) -> Vec<Vec<Step>> {
    let mut dropped = runs.to_vec();
    dropped.remove(place);

    let thread = runs[place][0].thread;
    let Some(next) = (place + 1..runs.len()).find(|&later| runs[later][0].thread == thread) else {
        return vec![dropped.concat()];
    };
    let mut brought_forward = runs.to_vec();
    brought_forward[place + 1..=next].rotate_right(1);
    let mut put_off = runs.to_vec();
    put_off[place..next].rotate_left(1);
    vec![dropped.concat(), brought_forward.concat(), put_off.concat()]
}
