//! Class files whose dependencies are absent.

use crate::verifier::testing::{assemble, link};
use crate::verifier::{Options, verify};

/// What verifying the code assumes.
fn assumptions(code: &str) -> Vec<String> {
    let text = format!("class jvm_linkage A {{;method m(Gone, boolean) Thread stack 2 locals 0 {{;{code};Return;}};}}");
    let program = link(assemble(&text.replace(';', "\n")));
    let report = verify(&program, &Options::default());
    assert_eq!(report.diagnostics, []);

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
    assert!(report.is_ok());
    assert_eq!(report.assumptions[0].missing_class().as_str(), "Gone");
}

/// The missing class for which a run refuses to call a method with this code, if it does.
fn refusal_in_a_run(result: &str, code: &str) -> Option<String> {
    let method = format!("method m(Gone, boolean) {result} stack 2 locals 0 {{;{code};Return;}}");
    let program = link(assemble(&format!("class jvm_linkage A {{;{method};}}").replace(';', "\n")));
    let verified = verify(&program, &Options::default()).verified().unwrap();
    let refusal = verified.typing(program.inputs()[0].method_handles().next().unwrap()).err()?;
    Some(refusal.missing.map_or(refusal.diagnostic.message, |class| class.to_string()))
}

#[test]
fn in_a_run_the_type_of_a_missing_class_holds_only_null() {
    assert_eq!(refusal_in_a_run("Thread", "Load 1"), None);
    assert_eq!(refusal_in_a_run("Gone", "Push null"), None);
    assert_eq!(refusal_in_a_run("Thread", "Load 2;IfFalse +3;Load 1;Goto +2;New Thread"), None);
    assert_eq!(refusal_in_a_run("Gone", "New Object").as_deref(), Some("Gone"));
    // Through a join, any object could otherwise pass for any other.
    let laundering = refusal_in_a_run("Thread", "Load 2;IfFalse +3;Load 1;Goto +2;New Exception");
    assert!(laundering.is_some_and(|message| message.contains("found `java.lang.Exception`")));
}
