//! The rules by example. A line that `--safe` must reject ends in `// unsafe:` and a part of the finding.

use crate::check::{Options, check};
use crate::diagnostic::{Diagnostic, Kind, Severity};
use crate::verifier::testing::{assemble, compile, files_in, link};

fn findings(source: &str) -> Vec<Diagnostic> {
    let program = compile(source).unwrap_or_else(|errors| panic!("{errors:?}\n{source}"));
    check(&program, &Options { safe: true, ..Options::default() }).diagnostics
}

/// What differs from the source's marks.
fn surprises(source: &str) -> Vec<String> {
    let marks: Vec<_> =
        (1..).zip(source.lines()).filter_map(|(line, text)| Some((line, text.split_once("// unsafe: ")?.1))).collect();
    let mut found = findings(source);
    found.retain(|finding| finding.severity == Severity::Error);
    let is_marked = |finding: &Diagnostic, &(line, text): &(u32, &str)| {
        let mut texts = [&finding.message].into_iter().chain(finding.notes.iter().map(|note| &note.message));
        finding.kind == Kind::Owner
            && finding.place.line.is_none_or(|at| at == line)
            && texts.any(|it| it.contains(text))
    };
    let missed = marks.iter().filter(|mark| !found.iter().any(|finding| is_marked(finding, mark)));
    let extra =
        found.iter().filter(|finding| marks.iter().all(|&(line, _)| finding.place.line.is_some_and(|at| at != line)));
    let extra = extra.map(|finding| format!("line {:?}: {}", finding.place.line, finding.message));
    missed.map(|mark| format!("missed {mark:?} among {found:?}")).chain(extra).collect()
}

#[test]
fn the_fixtures_get_the_findings_that_they_mark() {
    let fixtures =
        ["accepted", "rejected", "rules"].into_iter().flat_map(|folder| files_in(&format!("fixtures/safe/{folder}")));
    let failures: Vec<_> =
        fixtures.map(|(name, source)| (name, surprises(&source))).filter(|(_, it)| !it.is_empty()).collect();
    assert!(failures.is_empty(), "{failures:#?}");
}

#[test]
fn a_proof_names_the_waits_outside_it() {
    let [proof] = &findings(include_str!("../../fixtures/safe/accepted/BoundedBuffer.java"))[..] else { panic!() };
    assert!(proof.severity == Severity::Note && proof.message.contains("no data race"));
    let methods: Vec<_> = proof.notes.iter().filter_map(|note| note.message.split('`').nth(1)).collect();
    assert_eq!(methods, ["java.lang.Object.wait", "java.lang.Object.wait", "java.lang.Thread.join"]);
}

#[test]
fn faulty_declarations_are_named() {
    for (declaration, message) in [
        (r#"@LockLevels({"a > b", "b > c > a"}) class A {}"#, "form a cycle (D6)"),
        (r#"@LockLevels("a < b") class A {}"#, "expected lock levels"),
        (r#"class A { @Owner("world:missing") Object f; }"#, "unknown lock level `missing`"),
        (r#"class A { @Owner("nobody") Object f; }"#, "no owner `nobody`"),
        (r#"class A { @Owner("this<") A f; }"#, "expected owners such as"),
        (r#"class A { @Owner("this, world") A f; }"#, "at most 1 owners"),
        (r#"class A { @Owner("world") int f; }"#, "has no owner"),
        (r#"class A { static @Owner("thisThread") A f; }"#, "(R5)"),
        (r#"class A { static @Owner("this") A f; }"#, "no owner `this`"),
        (r#"@Shared class A { @Owner("thisThread") A f; }"#, "every `A` has the owner `world:A`"),
        (r#"@Where("thisOwner") class A {}"#, "expected a constraint"),
        (r#"class A { @Requires("x1") void m() {} }"#, "in `@Requires`"),
        ("@Shared interface A {}", "only a class"),
        ("class A extends java.util.ArrayList<A> {}", "no rule for a class that extends"),
    ] {
        let found = findings(&format!("import jtvm.safe.*; {declaration}"));
        assert!(found[0].severity == Severity::Error && found[0].message.contains(message), "{found:?}");
    }
}

/// What `javac` would not emit.
#[test]
fn bytecode_cannot_reopen_an_object() {
    let constructor = "method <init>() void stack 2 locals 0 {;Load 0;Push null;Putfield f A;Push unit;Return;}";
    for (member, message) in [
        (
            "method m() void stack 2 locals 0 {;Load 0;Push null;Putfield f A;Push unit;Return;}",
            "outside its initialisation",
        ),
        ("method m() void stack 1 locals 0 {;Load 0;InvokeSpecial <init>() void A;Return;}", "may be in use"),
        ("method m() void stack 2 locals 0 {;New A;Dup;Invoke <init> 0;Pop;Invoke <init> 0;Return;}", "may be in use"),
        (
            "method public <init>(int) void stack 2 locals 0 {;Load 0;Load 0;Putfield f A;Goto -3;}",
            "outside its initialisation",
        ),
    ] {
        let program =
            link(assemble(&format!("class A {{;field final f Object;{constructor};{member};}}").replace(';', "\n")));
        let found = check(&program, &Options { safe: true, ..Options::default() }).diagnostics;
        assert!(found[0].kind == Kind::Owner && found[0].message.contains(message), "{found:?}");
    }
}
