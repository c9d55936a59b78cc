//! Diagnostics as JSON. A field that does not apply is left out.

use serde_json::{Value, json};

use super::{Diagnostic, Note, Place, SourceFile};
use crate::program::{Symbol, source_name};

type Field = (&'static str, Value);

pub fn to_json(diagnostic: &Diagnostic, sources: &[SourceFile]) -> Value {
    let mut fields = vec![
        ("kind", json!(diagnostic.kind.name())),
        ("severity", json!(diagnostic.severity.name())),
        ("message", json!(diagnostic.message)),
    ];
    fields.extend(place_fields(&diagnostic.place, sources));
    if !diagnostic.notes.is_empty() {
        let notes = diagnostic.notes.iter().map(|note| note_to_json(note, sources));
        fields.push(("notes", notes.collect()));
    }
    fields.push(("hint", json!(diagnostic.hint)));
    object(fields)
}

pub fn place_to_json(place: &Place, sources: &[SourceFile]) -> Value {
    object(place_fields(place, sources))
}

fn note_to_json(note: &Note, sources: &[SourceFile]) -> Value {
    let mut fields = vec![("message", json!(note.message))];
    if let Some(place) = &note.place {
        fields.extend(place_fields(place, sources));
    }
    object(fields)
}

fn place_fields(place: &Place, sources: &[SourceFile]) -> [Field; 7] {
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
pub fn object(fields: impl IntoIterator<Item = Field>) -> Value {
    fields.into_iter().filter(|(_, value)| !value.is_null()).collect()
}
