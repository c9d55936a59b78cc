//! What the search lends to `run`: race detection on one execution, and the replay of a schedule.

use rustc_hash::FxHashSet;

use super::explain::{self, Finding, describe_race};
use super::finding_id::{FindingId, FindingKind};
use super::happens_before::{HappensBefore, Race};
use super::schedule::Schedule;
use super::session::{Session, controlled};
use super::{Memory, hang};
use crate::diagnostic::printable;
use crate::engine::action::ObjectId;
use crate::engine::aggressive::Aggressive;
use crate::engine::{Console, Ending, Machine, Names, Settings, Statistics};
use crate::verifier::Verified;

/// The happens-before order is first pruned at this size, and then whenever it has doubled.
const FIRST_PRUNING: usize = 1 << 16;

/// A replay lets the threads that a deadlock has spared take so many steps, since they may never stop.
const STEPS_AFTER_DEADLOCK: usize = 10_000;

/// The races of one run, each described once.
#[derive(Default)]
struct RaceLog {
    reported: FxHashSet<FindingId>,
    names: Names,
    findings: Vec<Finding>,
}

impl RaceLog {
    fn add(&mut self, machine: &mut Machine, races: &[Race]) {
        for race in races {
            if !race.is_benign && self.reported.insert(FindingId::of_race(race)) {
                self.findings.push(describe_race(machine, &mut self.names, race));
            }
        }
    }
}

pub struct RaceDetector {
    happens_before: HappensBefore,
    next_pruning: usize,
    log: RaceLog,
}

impl Default for RaceDetector {
    fn default() -> Self {
        Self { happens_before: HappensBefore::new(Memory::Sc), next_pruning: FIRST_PRUNING, log: RaceLog::default() }
    }
}

impl RaceDetector {
    /// Takes in what the current thread has done in its turn.
    pub fn after_turn(&mut self, machine: &mut Machine) {
        let mut races = Vec::new();
        for event in &machine.observer.events {
            self.happens_before.apply(machine, machine.current, event, &mut races);
        }
        self.log.add(machine, &races);

        if self.happens_before.size() >= self.next_pruning {
            let live: FxHashSet<_> = machine.state.heap.serials.values().map(ObjectId).collect();
            self.happens_before.prune(|object| live.contains(&object));
            self.next_pruning = FIRST_PRUNING.max(2 * self.happens_before.size());
        }
    }

    pub fn into_findings(self) -> Vec<Finding> {
        self.log.findings
    }
}

/// Follows a schedule, and then goes on to the end of the program in the usual way. Returns the races on the way too.
pub fn replay<'p>(
    verified: Verified<'p>,
    schedule: &Schedule,
    settings: &Settings,
    console: Console<'p>,
) -> (Ending, Statistics, Vec<Finding>) {
    let settings = controlled(&schedule.settings(settings));
    let machine = Machine::new(verified.program(), settings, console);
    let mut session = Session::new(machine, Aggressive::new(verified), schedule.memory);
    session.set_racy_variables(&schedule.racy_variables);

    let mut log = RaceLog::default();
    let mut ending = follow(&mut session, schedule, &mut log);
    if let Err(failure) = session.vm.machine.console.flush() {
        ending = failure;
    }
    (ending, session.vm.statistics(), log.findings)
}

fn follow(session: &mut Session, schedule: &Schedule, log: &mut RaceLog) -> Ending {
    if Schedule::hash_of(session.vm.machine.linker.program) != schedule.program {
        return Ending::Failed("the program has changed since this schedule was recorded; explore it again".into());
    }
    loop {
        let taken = session.path.len();
        if taken == schedule.steps.len()
            && let Some(ending) = check_finding(session, schedule, log)
        {
            return ending;
        }
        if taken == schedule.steps.len() + STEPS_AFTER_DEADLOCK
            && let Some(&id) = session.findings.iter().find(|id| id.kind == FindingKind::Deadlock)
        {
            return hang_ending(&explain::describe(session, id, None));
        }
        let step = if let Some(&step) = schedule.steps.get(taken) {
            if !session.enabled.steps.contains(&step) {
                return diverged(taken + 1);
            }
            step
        } else if session.is_stuck() {
            return Ending::Deadlock(session.vm.deadlock_report(&mut log.names));
        } else if let Some(step) = session.default_step() {
            step
        } else {
            return session.ending.take().expect("a run that is not stuck has a step, or has ended");
        };

        let machine = &session.vm.machine;
        if machine.settings.max_steps.is_some_and(|limit| machine.steps >= limit) {
            return Ending::OutOfSteps;
        }
        session.take(step);
        log.add(&mut session.vm.machine, &session.races);
    }
}

/// After the last step of the schedule. Returns how the run ends, unless it can go on.
fn check_finding(session: &mut Session, schedule: &Schedule, log: &mut RaceLog) -> Option<Ending> {
    let shown = session.findings.iter().copied().find(|&id| schedule.leads_to(id));
    if let Some(id) = shown {
        // The program itself says nothing of an exception that it never reads.
        if session.unread_failures.all().iter().any(|failure| failure.id == id) {
            log.findings.push(explain::describe(session, id, None));
        }
        return None;
    }
    // Looking ahead must not print.
    let console = std::mem::replace(&mut session.vm.machine.console, Console::silent());
    let trap = hang::trap_of(session, schedule);
    session.vm.machine.console = console;
    let Some(trap) = trap else { return Some(diverged(session.path.len())) };
    let id = trap.findings().find(|&id| schedule.leads_to(id))?;
    Some(hang_ending(&explain::describe(session, id, Some(&trap))))
}

fn hang_ending(finding: &Finding) -> Ending {
    Ending::Hang(format!("{}\n{finding}", printable(&finding.message)))
}

/// Steps are numbered from 1 here.
fn diverged(step: usize) -> Ending {
    let cause = "its standard input is not what it was when the schedule was recorded";
    Ending::Failed(format!("the program has changed: it leaves the schedule at step {step}; {cause}"))
}
