//! Diagnostics as JSON. A field that does not apply is left out.

use serde_json::{Map, Value, json};

use super::{Diagnostic, Place, SourceFile};
use crate::program::{Symbol, source_name};

pub fn to_json(diagnostic: &Diagnostic, sources: &[SourceFile]) -> Value {
    let located = |message: &str, place: Option<&Place>| {
        [("message", json!(message))]
            .into_iter()
            .chain(place.into_iter().flat_map(|p| fields(p, sources)))
            .collect::<Vec<_>>()
    };
    let notes: Vec<_> =
        diagnostic.notes.iter().map(|note| object(located(&note.message, note.place.as_ref()))).collect();
    let head = [("kind", json!(diagnostic.kind.name())), ("severity", json!(diagnostic.severity.name()))];
    let tail = [("notes", json!((!notes.is_empty()).then_some(notes))), ("hint", json!(diagnostic.hint))];
    object(head.into_iter().chain(located(&diagnostic.message, Some(&diagnostic.place))).chain(tail))
}

pub fn place_to_json(place: &Place, sources: &[SourceFile]) -> Value {
    object(fields(place, sources))
}

fn fields(place: &Place, sources: &[SourceFile]) -> [(&'static str, Value); 7] {
    [
        ("class", json!(place.class.map(Symbol::as_str))),
        ("method", json!(place.method.map(source_name))),
        ("selector", json!(place.method.map(Symbol::as_str).filter(|selector| selector.contains('(')))),
        ("pc", json!(place.pc)),
        ("file", json!(place.file.as_deref())),
        ("line", json!(place.line)),
        ("column", json!(place.column(sources))),
    ]
}

/// Without the fields that are null.
pub fn object(fields: impl IntoIterator<Item = (&'static str, Value)>) -> Value {
    let present = fields.into_iter().filter(|(_, value)| !value.is_null());
    Value::Object(present.map(|(key, value)| (key.to_owned(), value)).collect::<Map<_, _>>())
}
