//! What the search lends to `run`: race detection on one execution, and the replay of a schedule.

use rustc_hash::FxHashSet;

use super::Memory;
use super::explain::{Finding, describe_race};
use super::happens_before::HappensBefore;
use super::schedule::Schedule;
use super::session::{FindingId, Session, controlled};
use crate::engine::action::ObjectId;
use crate::engine::aggressive::Aggressive;
use crate::engine::{Console, Ending, Machine, Names, Settings, Statistics};
use crate::verifier::Verified;

/// The order is first pruned at this size, and then whenever it has doubled.
const FIRST_PRUNING: usize = 1 << 16;

pub struct RaceDetector {
    order: HappensBefore,
    next_pruning: usize,
    reported: FxHashSet<FindingId>,
    names: Names,
    pub findings: Vec<Finding>,
}

impl Default for RaceDetector {
    fn default() -> Self {
        let (reported, names, findings) = Default::default();
        Self { order: HappensBefore::new(Memory::Sc), next_pruning: FIRST_PRUNING, reported, names, findings }
    }
}

impl RaceDetector {
    /// Takes in what the current thread has done in its turn.
    pub fn after_turn(&mut self, machine: &mut Machine) {
        let mut races = Vec::new();
        machine.observer.events.iter().for_each(|event| self.order.apply(machine, machine.current, event, &mut races));
        for race in races.iter().filter(|race| self.reported.insert(FindingId::of_race(race))) {
            self.findings.push(describe_race(machine, &mut self.names, race));
        }
        if self.order.size() >= self.next_pruning {
            let live: FxHashSet<_> = machine.state.heap.serials.values().map(ObjectId).collect();
            self.order.prune(|object| live.contains(&object));
            self.next_pruning = FIRST_PRUNING.max(2 * self.order.size());
        }
    }
}

/// Follows a schedule, and then goes on to the end of the program in the usual way. Returns the races on the way too.
pub fn replay<'p>(
    verified: Verified<'p>,
    schedule: &Schedule,
    settings: &Settings,
    console: Console<'p>,
) -> (Ending, Statistics, Vec<Finding>) {
    let settings = Settings {
        entry: schedule.entry(),
        arguments: schedule.arguments.clone(),
        seed: schedule.seed,
        spurious_wakeups: schedule.spurious,
        ..controlled(settings)
    };
    let mut session =
        Session::new(Machine::new(verified.program(), settings, console), Aggressive::new(verified), schedule.memory);
    session.watch(&schedule.watched);
    let mut detector = RaceDetector::default();
    let ending = follow(&mut session, schedule, &mut detector);
    let ending = session.vm.machine.console.flush().err().unwrap_or(ending);
    (ending, session.vm.statistics(), detector.findings)
}

fn follow(session: &mut Session, schedule: &Schedule, detector: &mut RaceDetector) -> Ending {
    let diverged = |place: usize| {
        let cause = "its standard input, or jtvm's library, is not what it was when the schedule was recorded";
        Ending::Failed(format!("the program has changed: it leaves the schedule at step {place}; {cause}"))
    };
    if Schedule::hash_of(session.vm.machine.linker.program) != schedule.program {
        return Ending::Failed("the program has changed since this schedule was recorded; explore it again".into());
    }
    loop {
        let place = session.path.len();
        if place == schedule.steps.len() && !session.findings.iter().any(|id| id.0 == schedule.finding) {
            return diverged(place);
        }
        let step = match schedule.steps.get(place) {
            Some(step) if session.enabled.contains(step) => *step,
            Some(_) => return diverged(place + 1),
            None if session.is_stuck() => return Ending::Deadlock(session.vm.deadlock_report(&mut detector.names)),
            None => match session.usual_step() {
                Some(step) => step,
                None => return session.ending.take().expect("a run that is not stuck has a step, or has ended"),
            },
        };
        let machine = &session.vm.machine;
        if machine.settings.max_steps.is_some_and(|limit| machine.steps >= limit) {
            return Ending::OutOfSteps;
        }
        session.take(step);
        for race in session.races.iter().filter(|race| detector.reported.insert(FindingId::of_race(race))) {
            detector.findings.push(describe_race(&mut session.vm.machine, &mut detector.names, race));
        }
    }
}
