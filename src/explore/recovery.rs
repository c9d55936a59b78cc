//! Finds the way to a schedule's finding again, where the library no longer takes the steps that were recorded.

use super::schedule::{Schedule, Step};
use super::session::Session;
use super::{Options, Outcomes, explain, hang, search};
use crate::engine::Settings;
use crate::engine::aggressive::Aggressive;
use crate::verifier::Verified;

/// The executions in which all findings that fit the schedule are gathered, to choose among them.
const EXECUTIONS_FOR_CANDIDATES: u64 = 3_000;
/// Of two schedules, so many switches are compared.
const COMPARED_SWITCHES: usize = 500;

pub struct Recovered {
    pub schedule: Schedule,
    /// How many findings fit what the old schedule says of its own.
    pub candidates: usize,
}

/// `None` if the schedule needs no new steps, or if it is for a replay to say what is wrong with it.
pub fn recover(
    verified: Verified,
    old: &Schedule,
    settings: &Settings,
    input: &(dyn Fn(usize, &mut [u8]) -> usize + Sync),
) -> Result<Option<Recovered>, String> {
    let is_own = old.recorded_by == Some(Schedule::this_recorder());
    if is_own || old.program != Schedule::hash_of(verified.program()) {
        return Ok(None);
    }
    let options = Options {
        memory: old.memory,
        outcomes: Outcomes::Few,
        wanted: Some(old),
        input,
        ..Options::new(old.settings(settings))
    };
    if still_leads_to_finding(verified, old, &options) {
        return Ok(None);
    }

    let gathering = Options { keep_going: true, max_executions: Some(EXECUTIONS_FOR_CANDIDATES), ..options.clone() };
    let mut results = search::search(verified, &gathering)?;
    if results.witnesses.is_empty() && !results.findings_are_complete {
        results = search::search(verified, &options)?;
    }
    let findings = explain::explain_all(verified, &options, results.witnesses);
    let candidates = findings.len();
    let schedules = findings.into_iter().filter_map(|finding| Some(finding.counterexample?.schedule));
    let Some(schedule) = schedules.min_by_key(|new| distance(&old.steps, &new.steps)) else {
        let problem =
            "this schedule was recorded by another version of jtvm, and a search has not met its finding again";
        return Err(format!("{problem}; give the same standard input, or explore the program again"));
    };
    Ok(Some(Recovered { schedule, candidates }))
}

fn still_leads_to_finding(verified: Verified, schedule: &Schedule, options: &Options) -> bool {
    let mut session = Session::silent(verified.program(), Aggressive::new(verified), options);
    session.set_racy_variables(&schedule.racy_variables);
    for &step in &schedule.steps {
        if !session.enabled.steps.contains(&step) {
            return false;
        }
        session.take(step);
    }
    session.findings.iter().any(|&id| schedule.leads_to(id)) || hang::trap_of(&mut session, schedule).is_some()
}

/// How much two schedules differ in the order of their threads and choices, however many steps each turn has.
fn distance(old: &[Step], new: &[Step]) -> usize {
    let turns = |steps: &[Step]| {
        let mut turns = steps.to_vec();
        turns.dedup();
        turns.truncate(COMPARED_SWITCHES);
        turns
    };
    strsim::generic_levenshtein::<Vec<_>, Vec<_>, _, _>(&turns(old), &turns(new))
}
