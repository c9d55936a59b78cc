//! A run of tests for the terminal. The text has ANSI styles, and what came from the tests is made printable.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::fmt::Write;

use anstyle::{AnsiColor, Style};

use super::record::{Entry, Run, TestStatus, kind_of, message_of, one_line};
use crate::cli::explore::{heading, with_commas};
use crate::cli::report::counted;
use crate::diagnostic::{self, Severity, printable};

/// The summary names so many reasons for skipping.
const REASONS_SHOWN: usize = 10;

/// In one word, how much is known of a test.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Grade {
    Proved,
    Sampled,
    /// It has no finding, but the budget has run out before any execution came to its end.
    Unfinished,
    Failed,
    Skipped,
}

impl Grade {
    pub fn of(entry: &Entry) -> Self {
        match entry.status {
            TestStatus::Passed if entry.findings_complete => Self::Proved,
            TestStatus::Passed if entry.ended => Self::Sampled,
            TestStatus::Passed => Self::Unfinished,
            TestStatus::Failed => Self::Failed,
            TestStatus::Skipped => Self::Skipped,
        }
    }

    pub fn word(self) -> &'static str {
        match self {
            Self::Proved => "proved",
            Self::Sampled => "sampled",
            Self::Unfinished => "unfinished",
            Self::Failed => "FAILED",
            Self::Skipped => "skipped",
        }
    }

    fn style(self) -> Style {
        match self {
            Self::Proved | Self::Sampled => AnsiColor::Green.on_default(),
            Self::Unfinished | Self::Skipped => AnsiColor::Yellow.on_default(),
            Self::Failed => diagnostic::style(Severity::Error),
        }
    }
}

/// What is printed when a test ends.
pub fn line(entry: &Entry, repetitions: usize) -> String {
    let grade = Grade::of(entry);
    let style = grade.style();
    let repeated = if repetitions > 1 { format!("; for all {repetitions} repetitions") } else { String::new() };
    format!("{style}{:<7}{style:#} {} ({}{repeated})\n", grade.word(), entry.title(), one_line(&remark(entry)))
}

/// Why it was skipped, or else what its search has found and taken.
pub fn remark(entry: &Entry) -> String {
    if let Some(reason) = &entry.reason {
        return reason.clone();
    }
    let mut parts: Vec<String> = entry.findings.iter().map(|finding| kind_of(finding).to_owned()).collect();
    if !entry.ended {
        parts.push("no execution has come to its end".into());
    }
    let plural = if entry.executions == 1 { "" } else { "s" };
    parts.push(format!("{} execution{plural}", with_commas(entry.executions)));
    parts.push(format!("{:.2} s", entry.seconds));
    if !entry.warnings.is_empty() {
        parts.push(counted(entry.warnings.len(), "warning"));
    }
    parts.join(", ")
}

/// What follows the lines: the warnings, the failures, and the summary.
pub fn conclusion(run: &Run) -> String {
    let mut text = String::from("\n");
    for (message, tests) in warnings(run) {
        text += &heading(message, Severity::Warning);
        let others =
            if tests.len() > 1 { format!(", and {}", counted(tests.len() - 1, "other test")) } else { String::new() };
        let _ = writeln!(text, "  in {}{others}\n", tests[0].title());
    }
    for entry in run.searched().filter(|entry| entry.status == TestStatus::Failed) {
        let style = Grade::Failed.style();
        let _ = writeln!(text, "{style}FAILED{style:#} {}", entry.title());
        text.extend(entry.findings.first().map(|finding| heading(message_of(finding), Severity::Error)));
        text += &failure(entry);
        text.push('\n');
    }
    text.extend(summary(run).iter().map(|line| format!("{}\n", one_line(line))));
    text
}

/// All that follows a failure's message.
pub fn failure(entry: &Entry) -> String {
    let mut text = String::new();
    for line in entry.details.iter().flat_map(|details| details.lines()) {
        let _ = writeln!(text, "{}", printable(line));
    }
    text += &output(&entry.output);
    if let Some(command) = &entry.replay {
        let _ = writeln!(text, "\n  replay: {}", printable(command));
    }
    text
}

pub fn output(output: &str) -> String {
    if output.is_empty() {
        return String::new();
    }
    let lines: String = output.lines().map(|line| format!("    {}\n", printable(line))).collect();
    format!("\n  output:\n{lines}")
}

/// Each message once, with the tests that have it.
fn warnings(run: &Run) -> BTreeMap<&str, Vec<&Entry>> {
    let mut warnings: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for entry in run.searched() {
        for warning in &entry.warnings {
            warnings.entry(message_of(warning)).or_default().push(entry);
        }
    }
    warnings
}

pub fn summary(run: &Run) -> Vec<String> {
    let count = |grade| run.tests.iter().filter(|entry| Grade::of(entry) == grade).count();
    let grades = [Grade::Proved, Grade::Sampled, Grade::Unfinished].into_iter().filter(|&grade| count(grade) > 0);
    let grades: Vec<_> = grades.map(|grade| format!("{} {}", count(grade), grade.word())).collect();
    let grades = if grades.is_empty() { String::new() } else { format!(" ({})", grades.join(", ")) };
    let Run { passed, failed, skipped, seconds, search, .. } = run;
    let shard =
        if search.shards > 1 { format!("shard {} of {}: ", search.shard, search.shards) } else { String::new() };

    let mut lines = reasons_for_skipping(run);
    if run.tests.iter().any(|entry| Grade::of(entry) == Grade::Proved && !entry.assumptions.is_empty()) {
        lines.push("some proofs rest on assumptions, which --report and --format json list".into());
    }
    if count(Grade::Unfinished) > 0 {
        lines.push("an unfinished test has not been seen to pass: it may need more --max-time, or never end".into());
    }
    lines.push(format!("{shard}{passed} passed{grades}, {failed} failed, {skipped} skipped, in {seconds:.2} s"));
    lines
}

/// The commonest first.
fn reasons_for_skipping(run: &Run) -> Vec<String> {
    let mut counts: BTreeMap<_, usize> = BTreeMap::new();
    for reason in run.tests.iter().filter_map(|entry| entry.reason.as_deref()) {
        *counts.entry(reason).or_default() += 1;
    }
    let mut counts: Vec<_> = counts.into_iter().collect();
    counts.sort_by_key(|&(_, count)| Reverse(count));
    let others: usize = counts.iter().skip(REASONS_SHOWN).map(|&(_, count)| count).sum();
    let mut lines: Vec<_> =
        counts.iter().take(REASONS_SHOWN).map(|(reason, count)| format!("{count} skipped: {reason}")).collect();
    if others > 0 {
        lines.push(format!("{others} skipped for other reasons, which their lines give"));
    }
    lines
}
