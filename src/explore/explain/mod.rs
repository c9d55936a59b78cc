//! Turns an execution that shows a fault into a finding that a person can follow.

mod describe;
mod finding;
mod html;
mod minimize;
mod rows;
mod text;
mod wording;

pub use describe::describe_race;
pub use finding::Finding;
pub use html::html;

use self::finding::Counterexample;
use self::minimize::minimize;
use self::rows::EventLog;
use super::Options;
use super::finding_id::{FindingId, FindingKind};
use super::schedule::Schedule;
use super::search::Witness;
use super::session::Session;
use crate::engine::Names;
use crate::engine::aggressive::Aggressive;
use crate::threads::ThreadId;
use crate::verifier::Verified;

/// In the order of their kinds and places.
pub fn explain_all(verified: Verified, options: &Options, witnesses: Vec<Witness>) -> Vec<Finding> {
    if witnesses.is_empty() {
        return Vec::new();
    }
    let mut session = Session::silent(verified.program(), Aggressive::new(verified), options);
    let initial_state = session.save();
    let program_hash = Schedule::hash_of(verified.program());
    let budget_each = minimize::BUDGET / witnesses.len();
    let settings = &options.settings;

    let mut findings = Vec::new();
    for witness in witnesses {
        session.set_racy_variables(&witness.racy_variables);
        let shortest = minimize(&mut session, &initial_state, &witness, budget_each);
        let schedule = Schedule {
            program: program_hash.clone(),
            recorded_by: Some(Schedule::this_recorder()),
            entry_class: settings.entry.class.to_string(),
            entry_method: settings.entry.method.to_string(),
            arguments: settings.arguments.clone(),
            seed: settings.seed,
            memory: options.memory,
            spurious: settings.spurious_wakeups,
            racy_variables: witness.racy_variables,
            finding: witness.id.kind,
            finding_id: Some(witness.id.to_string()),
            steps: shortest.steps,
        };
        session.restore(initial_state.clone());
        findings.push(explain(&mut session, witness.id, schedule, shortest.cost.preemptions));
    }
    findings.sort_by_cached_key(|finding| (finding.kind, finding.line(), finding.message.clone()));
    findings
}

/// Runs the schedule in a session that is at its start, and describes the finding that it ends in.
fn explain(session: &mut Session, id: FindingId, schedule: Schedule, preemptions: u32) -> Finding {
    let log = EventLog::record(session, &schedule.steps);
    let race = session.races.iter().find(|race| FindingId::of_race(race) == id).cloned();
    let mut names = Names::default();
    let mut rows = log.rows(&mut session.vm.machine, &mut names, race.as_ref());
    let mut finding = match race {
        Some(race) => describe_race(&mut session.vm.machine, &mut names, &race),
        None if id.kind == FindingKind::Deadlock => describe::describe_deadlock(session, &mut names, &mut rows),
        None => describe::describe_exception(session, id, &mut names, &mut rows),
    };

    let machine = &mut session.vm.machine;
    let thread_count = machine.state.threads.iter().len() as u32;
    let threads = (0..thread_count).map(|id| wording::thread_name(machine, ThreadId(id))).collect();
    let output = String::from_utf8_lossy(session.output.bytes()).into_owned();
    finding.counterexample = Some(Counterexample { threads, rows, preemptions, output, schedule });
    finding
}
