//! Shortens a schedule, by moving and dropping a thread's runs of steps for as long as the finding stays.

use crate::engine::aggressive::Stack;
use crate::explore::schedule::Step;
use crate::explore::search::Witness;
use crate::explore::session::{FindingId, Saved, Session};

/// The steps that may be spent on all findings together.
const BUDGET: usize = 200_000;

/// An execution that ends in the finding. The order of the fields is that of their importance.
#[derive(PartialEq, Eq, PartialOrd, Ord, Clone, Copy)]
struct Cost {
    preemptions: u32,
    switches: usize,
    steps: usize,
}

struct Minimizer<'s, 'p> {
    session: &'s mut Session<'p>,
    start: &'s Saved<Stack>,
    id: FindingId,
    budget: usize,
}

/// Returns the steps and their pre-emptions. `findings` is how many share the budget.
pub fn minimize(session: &mut Session, start: &Saved<Stack>, witness: &Witness, findings: usize) -> (Vec<Step>, u32) {
    let mut minimizer = Minimizer { session, start, id: witness.id, budget: BUDGET / findings };
    let mut cost = minimizer.attempt(&witness.steps).expect("an execution repeats");
    let mut best = minimizer.session.path.clone();
    let mut place = 0;
    let mut unimproved = 0;
    while minimizer.budget > 0 && unimproved <= cost.switches {
        let runs: Vec<_> = best.chunk_by(|a, b| a.thread == b.thread).collect();
        let better = variations(&runs, place % runs.len())
            .find_map(|steps| minimizer.attempt(&steps).filter(|&other| other < cost));
        match better {
            Some(lower) => (cost, best, unimproved) = (lower, minimizer.session.path.clone(), 0),
            None => (place, unimproved) = (place + 1, unimproved + 1),
        }
    }
    (best, cost.preemptions)
}

/// The schedule without one run, with the thread's next run brought forward to it, and with it put off until then.
fn variations(runs: &[&[Step]], place: usize) -> impl Iterator<Item = Vec<Step>> {
    let next = (place + 1..runs.len()).find(|&later| runs[later][0].thread == runs[place][0].thread);
    let moved = |from: usize, to: Option<usize>| {
        let mut runs = runs.to_vec();
        let run = runs.remove(from);
        to.into_iter().for_each(|to| runs.insert(to, run));
        runs.concat()
    };
    let merges = next.into_iter().flat_map(move |next| [(next, Some(place + 1)), (place, Some(next - 1))]);
    [(place, None)].into_iter().chain(merges).map(move |(from, to)| moved(from, to))
}

impl Minimizer<'_, '_> {
    /// Takes those of the steps that are possible, and lets the last thread go on for a while after them.
    fn attempt(&mut self, steps: &[Step]) -> Option<Cost> {
        let session = &mut *self.session;
        session.restore(self.start.clone());
        let mut preemptions = 0;
        for planned in steps.iter().copied().map(Some).chain(std::iter::repeat_n(None, 16)) {
            let Some(step) = planned.or_else(|| session.usual_step()).filter(|step| session.enabled.contains(step))
            else {
                continue;
            };
            preemptions += u32::from(session.is_preemption(step));
            let fuel = session.vm.machine.steps;
            session.take(step);
            self.budget = self.budget.saturating_sub(1 + (session.vm.machine.steps - fuel) as usize / 16);
            if session.findings.contains(&self.id) {
                let switches = session.path.windows(2).filter(|pair| pair[0].thread != pair[1].thread).count();
                return Some(Cost { preemptions, switches, steps: session.path.len() });
            }
        }
        None
    }
}
