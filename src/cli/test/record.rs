//! A run of tests as data. It is the JSON report, from which the text and the XML are made, so that `merge` has both.

use std::time::Duration;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::cli::Status;
use crate::cli::explore::{Identity, to_json};
use crate::diagnostic::printable;
use crate::explore::{Finding, Report};
use crate::junit::{Invocation, Judgement};

/// Of a longer output, only the end is kept.
const OUTPUT_CHARACTERS: usize = 10_000;

#[derive(Serialize, Deserialize)]
pub struct Run {
    pub ok: bool,
    pub passed: usize,
    pub failed: usize,
    pub skipped: usize,
    pub seconds: f64,
    pub interrupted: bool,
    pub tests: Vec<Entry>,
    pub search: Identity,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum TestStatus {
    Passed,
    Failed,
    Skipped,
}

/// One invocation.
#[derive(Clone, Serialize, Deserialize)]
pub struct Entry {
    pub class: String,
    pub method: String,
    pub name: String,
    pub id: String,
    pub status: TestStatus,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    pub findings_complete: bool,
    /// Whether any execution has come to the end of the test, or to a finding.
    pub ended: bool,
    pub executions: u64,
    pub seconds: f64,
    pub findings: Vec<Value>,
    pub warnings: Vec<Value>,
    pub assumptions: Vec<String>,
    /// Both standard streams of one execution: the one that fails, if any does.
    pub output: String,
    /// The failure, as the terminal shows it below its message.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub details: Option<String>,
    /// A shell command.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub replay: Option<String>,
    /// For a repetition that has had no search of its own, the id of the one that stands for it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub repeats: Option<String>,
    /// The place of its search among those of all shards.
    pub position: usize,
}

impl Run {
    pub fn new(tests: Vec<Entry>, time: Duration, interrupted: bool, search: Identity) -> Self {
        let count = |status| tests.iter().filter(|test| test.status == status).count();
        Self {
            ok: count(TestStatus::Failed) == 0 && !interrupted,
            passed: count(TestStatus::Passed),
            failed: count(TestStatus::Failed),
            skipped: count(TestStatus::Skipped),
            seconds: seconds(time),
            interrupted,
            tests,
            search,
        }
    }

    /// Of all the shards of one run, of which there is at least one. They are taken to have run side by side.
    pub fn join(shards: Vec<Self>) -> Self {
        let longest = shards.iter().filter_map(|shard| Duration::try_from_secs_f64(shard.seconds).ok()).max();
        let interrupted = shards.iter().any(|shard| shard.interrupted);
        let search = Identity { shard: 1, shards: 1, ..shards[0].search.clone() };
        let mut tests: Vec<_> = shards.into_iter().flat_map(|shard| shard.tests).collect();
        tests.sort_by_key(|test| test.position);
        Self::new(tests, longest.unwrap_or_default(), interrupted, search)
    }

    pub fn status(&self) -> Status {
        if self.failed > 0 {
            Status::NO
        } else if self.interrupted {
            Status::OUT_OF_BUDGET
        } else {
            Status::YES
        }
    }

    /// Without the repetitions that another stands for.
    pub fn searched(&self) -> impl Iterator<Item = &Entry> {
        self.tests.iter().filter(|test| test.repeats.is_none())
    }
}

/// To the millisecond.
fn seconds(time: Duration) -> f64 {
    time.as_millis() as f64 / 1e3
}

/// An invocation whose search is over.
pub struct Ended<'i> {
    pub position: usize,
    pub invocation: &'i Invocation<'i>,
    pub judgement: Judgement,
    pub time: Duration,
    pub replay: Option<String>,
}

impl Ended<'_> {
    fn report(&self) -> Option<&Report> {
        match &self.judgement {
            Judgement::Passed(report) | Judgement::Failed(report) => Some(report),
            Judgement::Skipped(_) => None,
        }
    }

    pub fn failure(&self) -> Option<&Finding> {
        self.report()?.findings.first()
    }

    /// The warnings too.
    pub fn findings(&self) -> impl Iterator<Item = &Finding> {
        self.report().into_iter().flat_map(|report| report.findings.iter().chain(&report.warnings))
    }

    pub fn entry(&self) -> Entry {
        let Invocation { test, id, name, .. } = self.invocation;
        let (status, reason) = match &self.judgement {
            Judgement::Passed(_) => (TestStatus::Passed, None),
            Judgement::Failed(_) => (TestStatus::Failed, None),
            Judgement::Skipped(reason) => (TestStatus::Skipped, Some(reason.clone())),
        };
        let report = self.report();
        let of_failure = self.failure().and_then(|failure| failure.counterexample.as_ref()).map(|it| &it.output);
        Entry {
            class: test.class.clone(),
            method: test.method.to_owned(),
            name: name.clone(),
            id: id.clone(),
            status,
            reason,
            findings_complete: report.is_some_and(|report| report.findings_are_complete),
            ended: report.is_some_and(|report| report.conclusion.is_some()) || self.failure().is_some(),
            executions: report.map_or(0, |report| report.coverage.executions),
            seconds: seconds(self.time),
            findings: report.iter().flat_map(|report| &report.findings).map(to_json).collect(),
            warnings: report.iter().flat_map(|report| &report.warnings).map(to_json).collect(),
            assumptions: report.map(|report| report.assumptions.clone()).unwrap_or_default(),
            output: of_failure.or(report.and_then(|it| it.outcomes.first())).map(|it| end_of(it)).unwrap_or_default(),
            details: self.failure().map(Finding::to_string),
            replay: self.replay.clone(),
            repeats: None,
            position: self.position,
        }
    }

    /// One for each repetition.
    pub fn entries(&self) -> Vec<Entry> {
        let whole = self.entry();
        if self.invocation.repetitions == 1 {
            return vec![whole];
        }
        let numbered = |number, entry: &Entry| Entry {
            id: format!("{}[{number}]", whole.id),
            name: format!("{}[{number}]", whole.name),
            ..entry.clone()
        };
        let first = numbered(1, &whole);
        let mut brief =
            Entry { repeats: Some(first.id.clone()), executions: 0, seconds: 0.0, details: None, ..whole.clone() };
        brief.output.clear();
        for finding in brief.findings.iter_mut().chain(&mut brief.warnings) {
            *finding = serde_json::json!({"kind": finding["kind"], "message": finding["message"]});
        }
        std::iter::once(first).chain((2..=self.invocation.repetitions).map(|number| numbered(number, &brief))).collect()
    }
}

fn end_of(output: &str) -> String {
    match output.char_indices().nth_back(OUTPUT_CHARACTERS) {
        Some((start, _)) => format!("...{}", &output[start..]),
        None => output.to_owned(),
    }
}

impl Entry {
    /// Its class and name, safe for a terminal.
    pub fn title(&self) -> String {
        one_line(&format!("{}#{}", self.class, self.name))
    }
}

/// For a terminal.
pub fn one_line(text: &str) -> String {
    printable(text).replace('\n', "\\n")
}

pub fn message_of(finding: &Value) -> &str {
    finding["message"].as_str().unwrap_or_default()
}

pub fn kind_of(finding: &Value) -> &str {
    finding["kind"].as_str().unwrap_or_default()
}
