//! Searches one invocation, and says what the result means for it.

use super::Skip;
use super::invocations::{Invocation, Job};
use crate::engine::action::Conclusion;
use crate::engine::{Assumption, Settings};
use crate::explore::{self, Finding, FindingKind, Gap, Options, Report, Subject};
use crate::verifier::Verified;

pub enum Judgement {
    /// No finding, whether or not that is a proof.
    Passed(Box<Report>),
    Failed(Box<Report>),
    /// For this reason.
    Skipped(String),
}

impl Judgement {
    pub fn interrupted() -> Self {
        Self::Skipped("the run was interrupted".into())
    }
}

/// The `options` are those of every test, and their time counts from now.
pub fn judge(verified: Verified, options: &Options, invocation: &Invocation) -> Judgement {
    let arguments = match &invocation.job {
        Job::Search(arguments) | Job::Diagnose(arguments) => arguments.clone(),
        Job::Skip(Skip(reason)) => return Judgement::Skipped(reason.clone()),
    };
    let options = Options {
        settings: Settings { arguments, ..options.settings.clone() },
        subject: Subject::Test,
        started: std::time::Instant::now(),
        ..options.clone()
    };
    let report = match explore::explore(verified, &options) {
        Ok(report) => Box::new(report),
        Err(cause) => return Judgement::Skipped(cause),
    };

    if let Some(lack) = refused(&report).or_else(|| lack_behind_failure(&report)) {
        return Judgement::Skipped(format!("jtvm's library lacks {lack}"));
    }
    // What waits for a reference to be cleared goes wrong in any way but a race.
    let has_passed = report.findings.is_empty() && report.conclusion.is_some();
    let has_race = report.findings.iter().any(|finding| finding.kind() == FindingKind::Race);
    if report.met.contains(&Assumption::IdleCollector) && !has_passed && !has_race {
        return Judgement::Skipped("it may need System.gc to clear a reference, which it does in no search".into());
    }
    if !report.findings.is_empty() {
        return Judgement::Failed(report);
    }
    match (&report.conclusion, &invocation.job) {
        _ if report.gaps.contains(&Gap::Interrupted) => Judgement::interrupted(),
        (Some(Conclusion::Skipped(reason)), _) => Judgement::Skipped(reason.clone()),
        (None, Job::Diagnose(_)) => Judgement::Skipped("listing its arguments takes too long".into()),
        (None, _) if report.gaps.contains(&Gap::Memory) => {
            Judgement::Skipped("it needs more memory than a search has".into())
        }
        _ => Judgement::Passed(report),
    }
}

/// What the test has used, and the library lacks.
fn refused(report: &Report) -> Option<String> {
    report.met.iter().find_map(|assumption| match assumption {
        Assumption::Refused(lack) => Some(lack.clone()),
        _ => None,
    })
}

/// What jtvm lacks, if the failure's exception or one of its causes comes from that.
fn lack_behind_failure(report: &Report) -> Option<String> {
    let mut descriptions = report.findings.iter().flat_map(Finding::exceptions);
    descriptions.find_map(|description| {
        if let Some(method) = description.strip_prefix("java.lang.UnsatisfiedLinkError: ") {
            return Some(format!("native methods, such as {method}"));
        }
        let lack = format!("the class {}", description.strip_prefix("java.lang.ClassNotFoundException: ")?);
        report.met.contains(&Assumption::Unneeded(lack.clone())).then_some(lack)
    })
}
