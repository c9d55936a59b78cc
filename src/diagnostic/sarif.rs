//! Diagnostics as a SARIF 2.1.0 log, for code scanning services and editors.

use serde_json::{Value, json};

use super::json::object;
use super::{Diagnostic, Kind, Place, SourceFile, baseline};
use crate::program::source_name;

const RULES: [(Kind, &str); 12] = [
    (Kind::Source, "The source compiles."),
    (Kind::Jvm, "The JVM loads and verifies the class file."),
    (Kind::Class, "Declarations are well-formed."),
    (Kind::Type, "Code is well-typed."),
    (Kind::Lock, "Each method leaves the monitors that it enters, in reverse order, on every path."),
    (Kind::Guard, "What is annotated with @GuardedBy is used only with its lock held."),
    (Kind::Owner, "Objects are used under the lock of their owner, and locks are taken in the order of their levels."),
    (Kind::Deadlock, "No schedule leaves threads blocked for ever."),
    (Kind::Livelock, "No schedule leaves threads spinning or polling for ever."),
    (Kind::Exception, "No schedule ends a thread with an exception, or leaves one unread in a future."),
    (Kind::Race, "Happens-before orders all conflicting accesses to a field or an element."),
    (Kind::Limit, "The input is within the limits of jtvm."),
];

/// `failure` says why the job could not be done, if so.
pub fn to_sarif(diagnostics: &[Diagnostic], sources: &[SourceFile], failure: Option<&str>) -> Value {
    let rules = RULES.map(|(kind, text)| json!({"id": kind.name(), "shortDescription": {"text": text}}));
    let notifications = match failure {
        Some(text) => json!([{"level": "error", "message": message(text)}]),
        None => json!([]),
    };
    json!({
        "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
        "version": "2.1.0",
        "runs": [{
            "tool": {"driver": {"name": "jtvm", "version": env!("CARGO_PKG_VERSION"), "rules": rules}},
            "invocations": [{"executionSuccessful": failure.is_none(), "toolExecutionNotifications": notifications}],
            "columnKind": "unicodeCodePoints",
            "results": diagnostics.iter().map(|diagnostic| result(diagnostic, sources)).collect::<Vec<_>>(),
        }],
    })
}

fn result(diagnostic: &Diagnostic, sources: &[SourceFile]) -> Value {
    // A note with a place is a related location, and one without is a further line of the message.
    let mut lines = vec![diagnostic.message.as_str()];
    let mut related = Vec::new();
    for (id, note) in diagnostic.notes.iter().enumerate() {
        let Some(place) = &note.place else {
            lines.push(&note.message);
            continue;
        };
        let mut location = location(place, sources);
        location["id"] = json!(id);
        location["message"] = message(&note.message);
        related.push(location);
    }
    if let Some(hint) = &diagnostic.hint {
        lines.push(hint);
    }
    json!({
        "ruleId": diagnostic.kind.name(),
        "level": diagnostic.severity.name(),
        "message": message(&lines.join("\n")),
        "locations": [location(&diagnostic.place, sources)],
        "relatedLocations": related,
        "partialFingerprints": {"jtvm/v1": baseline::fingerprint(diagnostic)},
    })
}

/// In a SARIF message braces are placeholders, and `[text](target)` is a link.
fn message(text: &str) -> Value {
    let mut text = text.replace('{', "{{").replace('}', "}}");
    if text.contains("](") {
        text = text.replace('[', "\\[").replace(']', "\\]");
    }
    json!({"text": text})
}

fn location(place: &Place, sources: &[SourceFile]) -> Value {
    object([
        ("physicalLocation", json!(physical_location(place, sources))),
        ("logicalLocations", json!(logical_locations(place))),
        ("properties", json!(place.pc.map(|pc| json!({"pc": pc})))),
    ])
}

fn physical_location(place: &Place, sources: &[SourceFile]) -> Option<Value> {
    let path = if let Some(source) = place.source(sources) {
        source.path.to_string()
    } else if let Some(path) = place.path_in_package() {
        path
    } else {
        place.class?.as_str().replace('.', "/") + ".class"
    };
    let mut location = json!({"artifactLocation": {"uri": uri(&path)}});
    if place.file.is_some()
        && let Some(line @ 1..) = place.line
    {
        location["region"] = object([("startLine", json!(line)), ("startColumn", json!(place.column(sources)))]);
    }
    Some(location)
}

fn logical_locations(place: &Place) -> Option<Value> {
    let class = place.class?;
    Some(match place.method {
        Some(method) => {
            json!([{"kind": "member", "name": source_name(method), "fullyQualifiedName": format!("{class}.{method}")}])
        }
        None => json!([{"kind": "type", "fullyQualifiedName": class.as_str()}]),
    })
}

fn uri(path: &str) -> String {
    let mut uri = String::new();
    if path.starts_with('/') {
        uri += "file://";
    }
    for byte in path.bytes() {
        if char::from(byte) == std::path::MAIN_SEPARATOR {
            uri.push('/');
        } else if byte.is_ascii_alphanumeric() || b"/-._~$".contains(&byte) {
            uri.push(char::from(byte));
        } else {
            uri += &format!("%{byte:02X}");
        }
    }
    uri
}
