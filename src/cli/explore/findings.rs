//! One finding as text, as JSON, and as a diagnostic for SARIF and baselines.

use serde_json::{Value, json};

use crate::diagnostic::{self, Diagnostic, Kind, Place, Severity, printable};
use crate::explore::{Finding, FindingKind, SourceLine};

/// A finding under a heading of this severity, with ANSI styles.
pub fn styled(finding: &Finding, severity: Severity) -> String {
    format!("{}{finding}\n", heading(&finding.message, severity))
}

pub fn heading(message: &str, severity: Severity) -> String {
    let style = diagnostic::style(severity);
    format!("{style}{}{style:#}: {}\n", severity.name(), printable(message))
}

pub fn to_json(finding: &Finding) -> Value {
    let mut threads = Vec::new();
    for party in &finding.parties {
        let mut thread =
            json!({"thread": party.thread, "action": party.action, "locks": party.locks, "stack": party.trace});
        if !party.causes.is_empty() {
            let causes = party.causes.iter().map(|cause| json!({"exception": cause.description, "stack": cause.trace}));
            thread["causes"] = causes.collect();
        }
        threads.push(thread);
    }
    let mut object = json!({"kind": finding.kind(), "message": finding.message, "threads": threads});
    if let Some(line) = finding.line() {
        object["file"] = line.file.as_str().into();
        object["line"] = line.line.into();
    }
    object["id"] = finding.id.to_string().into();
    if let Some(counterexample) = &finding.counterexample {
        object["needs_timeout"] = counterexample.has_early_timeout.into();
        object["preemptions"] = counterexample.preemptions.into();
        object["schedule"] = counterexample.schedule.to_json();
    }
    object
}

/// A baseline knows a diagnostic by its method and message, so neither may depend on the schedule that was found.
pub fn to_diagnostic(finding: &Finding) -> Diagnostic {
    let kind = match finding.kind() {
        FindingKind::Deadlock => Kind::Deadlock,
        FindingKind::Livelock => Kind::Livelock,
        FindingKind::Exception => Kind::Exception,
        FindingKind::Race => Kind::Race,
    };
    let place = finding.steady_line().map(place_of).unwrap_or_default();
    let mut diagnostic = Diagnostic::error(kind, place, &finding.subject).with_note(None, &finding.message);
    if finding.id.is_warning {
        diagnostic.severity = Severity::Warning;
    }
    for party in &finding.parties {
        diagnostic = diagnostic.with_note(party.line.map(place_of), format!("{:?} {}", party.thread, party.action));
    }
    diagnostic
}

pub fn place_of(line: SourceLine) -> Place {
    Place {
        class: Some(line.class),
        method: Some(line.method),
        file: Some(line.file.as_str().into()),
        line: Some(line.line),
        ..Place::default()
    }
}
