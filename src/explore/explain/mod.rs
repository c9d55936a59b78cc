//! Turns an execution that shows a fault into a finding that a person can follow.

mod describe;
mod finding;
mod html;
mod minimize;
mod ordinary_run;
mod rows;
mod text;
mod wording;

pub use describe::describe_race;
pub use finding::{Finding, SourceLine};
pub use html::html;
pub use wording::time_text;

use self::finding::Counterexample;
use self::minimize::minimize;
use self::ordinary_run::OrdinaryRun;
use self::rows::{EarlyTimeout, EventLog};
use super::Options;
use super::finding_id::{FindingId, FindingKind};
use super::hang::{self, Trap};
use super::schedule::Schedule;
use super::search::Witness;
use super::session::Session;
use crate::engine::aggressive::Aggressive;
use crate::engine::{Assumption, Names};
use crate::threads::ThreadId;
use crate::verifier::Verified;

/// Those that need no timeout to fire early come first, and then they are in the order of their kinds and places.
pub fn explain_all(verified: Verified, options: &Options, witnesses: Vec<Witness>) -> Vec<Finding> {
    if witnesses.is_empty() {
        return Vec::new();
    }
    let mut session = Session::silent(verified.program(), Aggressive::new(verified), options);
    let unseeded = session.save();
    let program_hash = Schedule::hash_of(verified.program());
    let budget_each = minimize::BUDGET / witnesses.len() as u64;
    let settings = &options.settings;

    let mut findings = Vec::new();
    for witness in witnesses {
        session.set_racy_variables(&witness.racy_variables);
        session.restore(unseeded.clone());
        session.reseed(witness.seed);
        let initial_state = session.save();
        let steps = minimize(&mut session, &initial_state, &witness, budget_each, options);
        let schedule = Schedule {
            program: program_hash.clone(),
            recorded_by: Some(Schedule::this_recorder()),
            entry_class: settings.entry.class.to_string(),
            entry_method: settings.entry.method.to_string(),
            arguments: settings.arguments.clone(),
            seed: witness.seed,
            memory: options.memory,
            spurious: settings.spurious_wakeups,
            racy_variables: witness.racy_variables,
            finding: witness.id.kind,
            finding_id: Some(witness.id.to_string()),
            trap_states: witness.trap_states,
            steps,
        };
        session.restore(initial_state);
        let mut finding = explain(&mut session, witness.id, schedule);
        if witness.seed != settings.seed {
            finding.message += &format!("; with --seed {}", witness.seed);
        }
        findings.push(finding);
    }
    if findings.iter().any(|finding| finding.kind() == FindingKind::Exception) {
        let may_read = session.vm.machine.observer.assumptions.contains(&Assumption::Input);
        OrdinaryRun::of(verified, options, may_read).remark_on(&mut findings);
    }
    findings.sort_by_cached_key(|it| (it.needs_early_timeout(), it.kind(), it.line(), it.message.clone()));
    findings
}

/// Of the finding that the session's last step shows, or the trap that follows it, without the way there.
pub fn describe(session: &mut Session, id: FindingId, trap: Option<&Trap>) -> Finding {
    describe::describe_with_rows(session, id, trap, &mut Names::default(), &mut Vec::new())
}

/// Runs the schedule in a session that is at its start, and describes the finding that it ends in.
fn explain(session: &mut Session, id: FindingId, schedule: Schedule) -> Finding {
    let log = EventLog::record(session, &schedule.steps);
    let race = session.race(id).cloned();
    let mut names = Names::default();
    let mut rows = log.rows(&mut session.vm.machine, &mut names, race.as_ref());
    let trap = hang::trap_of(session, &schedule);
    let mut finding = describe::describe_with_rows(session, id, trap.as_ref(), &mut names, &mut rows);

    let machine = &mut session.vm.machine;
    if let Some(EarlyTimeout { length, thread, line }) = log.early_timeout {
        let length = time_text(length);
        finding.message += &format!(
            "; this needs the timeout or sleep of {:?}{} to run out while another thread could go on, \
             which --patience {length} rules out",
            wording::thread_name(machine, thread),
            describe::at(line),
        );
    }
    let thread_count = machine.state.threads.iter().len() as u32;
    finding.counterexample = Some(Counterexample {
        threads: (0..thread_count).map(|id| wording::thread_name(machine, ThreadId(id))).collect(),
        rows,
        skipped_steps: log.skipped_steps,
        preemptions: log.preemptions,
        has_early_timeout: session.has_early_timeout,
        output: String::from_utf8_lossy(session.output.bytes()).into_owned(),
        schedule,
    });
    finding
}
