//! The verifier's rules by example. `crate::theorems` tests them on generated code.

mod declarations;
mod figures;
mod instructions;
mod laws;
mod missing_classes;
mod monitors;
mod scale;

use super::testing::{assemble, link};
use super::{Options, verify};
use crate::diagnostic::{Diagnostic, Kind};

/// Semicolons stand for line breaks.
fn diagnostics(text: &str) -> Vec<Diagnostic> {
    verify(&link(assemble(&text.replace(';', "\n"))), &Options::default()).diagnostics
}

#[track_caller]
fn accepts(text: &str) {
    assert_eq!(diagnostics(text), []);
}

#[track_caller]
fn rejects(text: &str, kind: Kind, message: &str) -> Diagnostic {
    let mut found = diagnostics(text);
    assert!(!found.is_empty(), "accepted: {text}");
    assert!(found.iter().all(|found| found.kind == kind) && found[0].message.contains(message), "{found:?}");
    found.swap_remove(0)
}

#[test]
fn every_library_method_is_well_typed_and_balanced() {
    let classes = crate::container::read(include_bytes!("../../runtime/library.jtc")).expect("a container").classes;
    let program = link(classes);
    let report = verify(&program, &Options::default());
    assert_eq!(report.diagnostics, []);
    assert!(report.verified().is_some() && report.counts.methods > 0);
}
