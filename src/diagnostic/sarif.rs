//! Diagnostics as a SARIF 2.1.0 log, for code scanning services and editors.

use serde_json::{Value, json};

use super::json::object;
use super::{Diagnostic, Kind, Place, SourceFile, baseline};
use crate::program::source_name;

const RULES: [(Kind, &str); 7] = [
    (Kind::Source, "The source compiles."),
    (Kind::Class, "Declarations are well-formed."),
    (Kind::Type, "Code is well-typed."),
    (Kind::Lock, "Each method leaves the monitors that it enters, in reverse order, on every path."),
    (Kind::Guard, "What is annotated with @GuardedBy is used only with its lock held."),
    (Kind::Owner, "Objects are used under the lock of their owner, and locks are taken in the order of their levels."),
    (Kind::Limit, "The input is within the limits of jtvm."),
];

/// `failure` says why the job could not be done, if so.
pub fn to_sarif(diagnostics: &[Diagnostic], sources: &[SourceFile], failure: Option<&str>) -> Value {
    let rules = RULES.map(|(kind, text)| json!({"id": kind.name(), "shortDescription": {"text": text}}));
    let notifications: Vec<_> =
        failure.map(|text| json!({"level": "error", "message": message(text)})).into_iter().collect();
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
    let unplaced = diagnostic.notes.iter().filter(|note| note.place.is_none()).map(|note| &note.message);
    let lines: Vec<&str> =
        [&diagnostic.message].into_iter().chain(unplaced).chain(&diagnostic.hint).map(|s| &**s).collect();
    let related = diagnostic.notes.iter().enumerate().filter_map(|(id, note)| {
        let mut location = location(note.place.as_ref()?, sources);
        (location["id"], location["message"]) = (json!(id), message(&note.message));
        Some(location)
    });
    json!({
        "ruleId": diagnostic.kind.name(),
        "level": diagnostic.severity.name(),
        "message": message(&lines.join("\n")),
        "locations": [location(&diagnostic.place, sources)],
        "relatedLocations": related.collect::<Vec<_>>(),
        "partialFingerprints": {"jtvm/v1": baseline::fingerprint(diagnostic)},
    })
}

/// In a SARIF message braces are placeholders, and `[text](target)` is a link.
fn message(text: &str) -> Value {
    let text = text.replace('{', "{{").replace('}', "}}");
    json!({"text": if text.contains("](") { text.replace('[', "\\[").replace(']', "\\]") } else { text }})
}

fn location(place: &Place, sources: &[SourceFile]) -> Value {
    let class_file = || place.class.map(|class| class.as_str().replace('.', "/") + ".class");
    let path =
        place.source(sources).map(|source| source.path.to_string()).or(place.path_in_package()).or_else(class_file);
    let region = place.line.filter(|&line| line > 0 && place.file.is_some());
    let region = region.map(|line| object([("startLine", json!(line)), ("startColumn", json!(place.column(sources)))]));
    let physical =
        path.map(|path| object([("artifactLocation", json!({"uri": uri(&path)})), ("region", json!(region))]));
    let logical = place.class.map(|class| match place.method {
        Some(method) => {
            json!([{"kind": "member", "name": source_name(method), "fullyQualifiedName": format!("{class}.{method}")}])
        }
        None => json!([{"kind": "type", "fullyQualifiedName": class.as_str()}]),
    });
    let properties = place.pc.map(|pc| json!({"pc": pc}));
    object([
        ("physicalLocation", json!(physical)),
        ("logicalLocations", json!(logical)),
        ("properties", json!(properties)),
    ])
}

fn uri(path: &str) -> String {
    let encoded = path.bytes().map(|byte| match byte {
        _ if char::from(byte) == std::path::MAIN_SEPARATOR => "/".to_owned(),
        _ if byte.is_ascii_alphanumeric() || b"/-._~$".contains(&byte) => char::from(byte).into(),
        _ => format!("%{byte:02X}"),
    });
    (if path.starts_with('/') { "file://" } else { "" }).to_owned() + &encoded.collect::<String>()
}
