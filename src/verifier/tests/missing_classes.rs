//! Class files whose dependencies are absent.

use crate::verifier::testing::{assemble, link};
use crate::verifier::{Options, verify};

/// What verifying the code assumes. Only a program without assumptions may run.
fn assumptions(code: &str) -> Vec<String> {
    let text = format!("class jvm_linkage A {{;method m(Gone, boolean) Thread stack 2 locals 0 {{;{code};Return;}};}}");
    let program = link(assemble(&text.replace(';', "\n")));
    let report = verify(&program, &Options::default());
    assert_eq!(report.diagnostics, []);
    assert_eq!(report.verified().is_some(), report.assumptions.is_empty());
    report.assumptions.iter().map(ToString::to_string).collect()
}

#[test]
fn a_stated_signature_needs_no_assumption() {
    for code in ["Load 1;InvokeVirtual get() Thread Gone", "New Gone;Getfield f Gone Thread", "Getstatic f A Thread"] {
        assert_eq!(assumptions(code), [""; 0]);
    }
}

#[test]
fn an_assignment_or_a_join_that_needs_the_class_is_assumed() {
    let assignable = "Gone is missing: assumed that Gone is assignable to java.lang.Thread";
    assert_eq!(assumptions("Load 1"), [assignable]);
    let join = "Gone is missing: assumed that the join of Gone and java.lang.Thread fits its uses";
    assert_eq!(assumptions("Load 2;IfFalse +3;Load 1;Goto +2;New Thread"), [assignable, join]);
}

#[test]
fn a_missing_superclass_is_assumed() {
    let program = link(assemble("class jvm_linkage A extends Gone {\n}"));
    let report = verify(&program, &Options::default());
    assert!(report.is_ok() && report.verified().is_none());
    assert_eq!(report.assumptions[0].missing_class().as_str(), "Gone");
}
