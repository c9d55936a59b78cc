//! Turns an execution that shows a fault into a finding that a person can follow.

mod describe;
mod finding;
pub mod html;
mod minimize;
mod ordinary_run;
mod rows;
mod text;
mod wording;

pub use describe::describe_race;
pub use finding::{Extent, Finding, SourceLine};
pub use wording::time_text;

use std::time::Duration;

use self::finding::Counterexample;
use self::minimize::minimize;
use self::ordinary_run::OrdinaryRun;
use self::rows::{EarlyTimeout, EventLog};
use super::finding_id::{FindingId, FindingKind};
use super::hang::{self, Trap};
use super::schedule::Schedule;
use super::search::Witness;
use super::session::{Patience, Session};
use super::{Options, Subject};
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
            test_patience: match options.initial_patience() {
                Patience::Punctual(length) => Some(length.0),
                Patience::None | Patience::From(_) => None,
            },
            racy_variables: witness.racy_variables,
            finding: witness.id.kind,
            finding_id: Some(witness.id.to_string()),
            trap_states: witness.trap_states,
            steps,
        };
        session.restore(initial_state);
        let mut finding = explain(&mut session, witness.id, schedule, Extent::Short);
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

/// The finding of a test's schedule, unless the schedule no longer leads to it.
pub fn explain_again(verified: Verified, options: &Options, schedule: &Schedule, extent: Extent) -> Option<Finding> {
    let options = Options {
        settings: schedule.settings(&options.settings),
        subject: Subject::Test,
        memory: schedule.memory,
        patience: schedule.test_patience.map(Duration::from_nanos),
        ..options.clone()
    };
    let mut session = Session::silent(verified.program(), Aggressive::new(verified), &options);
    session.set_racy_variables(&schedule.racy_variables);
    let initial_state = session.save();
    for &step in &schedule.steps {
        if !hang::is_possible(&mut session, step) {
            return None;
        }
        session.take(step);
    }
    let mut ids = session.findings.clone();
    ids.extend(hang::trap_of(&mut session, schedule).iter().flat_map(Trap::findings));
    let id = ids.into_iter().filter(|&id| schedule.leads_to(id)).min_by_key(|id| id.is_warning)?;
    session.restore(initial_state);
    Some(explain(&mut session, id, schedule.clone(), extent))
}

/// Of the finding that the session's last step shows, or the trap that follows it, without the way there.
pub fn describe(session: &mut Session, id: FindingId, trap: Option<&Trap>) -> Finding {
    describe::describe_with_rows(session, id, trap, &mut Names::default(), &mut Vec::new())
}

/// Runs the schedule in a session that is at its start, and describes the finding that it ends in.
fn explain(session: &mut Session, id: FindingId, schedule: Schedule, extent: Extent) -> Finding {
    let log = EventLog::record(session, &schedule.steps, extent);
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
        extent,
        skipped_steps: log.skipped_steps,
        preemptions: log.preemptions,
        has_early_timeout: session.has_early_timeout,
        output: String::from_utf8_lossy(session.output.bytes()).into_owned(),
        schedule,
    });
    finding
}
