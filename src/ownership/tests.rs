//! The rules by example. A line that `--safe` must reject ends in `// unsafe:` and a part of the finding.

use crate::check::{Options, check};
use crate::diagnostic::{Diagnostic, Kind, Severity};
use crate::verifier::testing::{assemble, compile, files_in, link};

fn findings(source: &str) -> Vec<Diagnostic> {
    let program = compile(source).unwrap_or_else(|errors| panic!("{errors:?}\n{source}"));
    check(&program, &Options { safe: true, ..Options::default() }).diagnostics
}

/// A line that must be rejected, with a part of the finding.
#[derive(Debug)]
struct Mark<'a> {
    line: u32,
    text: &'a str,
}

impl Mark<'_> {
    /// A finding without a line may lie anywhere.
    fn may_hold(&self, finding: &Diagnostic) -> bool {
        finding.place.line.is_none_or(|line| line == self.line)
    }

    fn is_met_by(&self, finding: &Diagnostic) -> bool {
        let mut texts = [&finding.message].into_iter().chain(finding.notes.iter().map(|note| &note.message));
        finding.kind == Kind::Owner && self.may_hold(finding) && texts.any(|text| text.contains(self.text))
    }
}

/// What differs from the source's marks.
fn surprises(source: &str) -> Vec<String> {
    let mark = |(line, text): (u32, _)| Some(Mark { line, text: str::split_once(text, "// unsafe: ")?.1 });
    let marks: Vec<_> = (1..).zip(source.lines()).filter_map(mark).collect();
    let mut errors = findings(source);
    errors.retain(|finding| finding.severity == Severity::Error);

    let mut surprises = Vec::new();
    for mark in &marks {
        if !errors.iter().any(|error| mark.is_met_by(error)) {
            surprises.push(format!("missed {mark:?} among {errors:?}"));
        }
    }
    for error in &errors {
        if !marks.iter().any(|mark| mark.may_hold(error)) {
            surprises.push(format!("line {:?}: {}", error.place.line, error.message));
        }
    }
    surprises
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
fn what_was_inferred_is_given_as_annotations() {
    let inferred = |source| {
        let proof = super::prove(&compile(source).unwrap());
        proof.annotations.iter().map(|it| format!("{} {} {}", it.class, it.target, it.text)).collect::<Vec<_>>()
    };
    assert_eq!(
        inferred(include_str!("../../fixtures/safe/accepted/PrintSpooler.java")),
        [
            "PrintSpooler the class @Shared(lock = \"lock\")",
            "PrintSpooler the class @LockLevels(\"PrintSpooler.lock\")",
            "PrintSpooler lock @Owner(\"world:PrintSpooler.lock\")",
            "PrintSpooler$Job the class @Immutable",
        ]
    );
    let of_bank = inferred(include_str!("../../fixtures/safe/accepted/PlainBank.java"));
    let levels = "PlainBank the class @LockLevels({\"PlainBank > Account\", \"System.out > Account\"})";
    assert!(of_bank.iter().any(|line| line == levels), "{of_bank:?}");
}

#[test]
fn printf_takes_only_the_locks_of_what_it_prints() {
    let source = "@jtvm.safe.Shared class A {
        public synchronized String toString() { return \"a\"; }
        synchronized void report(int count) { System.out.printf(\"%s %d\", \"count\", count); System.out.printf(\"\"); }
    }";
    assert_eq!(surprises(source), [""; 0]);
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
        (r#"@Shared(lock = "f") class A { Object f; }"#, "must be a final instance field"),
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

#[test]
fn an_equals_that_hands_its_argument_to_the_library_is_followed_once() {
    let source = "import java.util.*; class A {
        final String name = \"a\";
        public boolean equals(Object other) { return name.equals(other); }
        public static void main(String[] args) { new HashSet<A>().add(new A()); }
    }";
    assert_eq!(surprises(source), [""; 0]);
}

/// Each statement makes a type one level deeper: by binding its innermost variable, or by reading a field.
#[test]
fn a_type_that_grows_with_the_method_is_refused() {
    let classes = "class Box<T> { T value; Box<Box<T>> outer; }";
    for statement in ["b = new Box(); a.value = b; a = b;", "a = a.outer;"] {
        let code = statement.repeat(2_000);
        let found = findings(&format!("{classes} class A {{ void m() {{ Box a = new Box(), b; {code} }} }}"));
        let is_limit = |finding: &Diagnostic| finding.kind == Kind::Limit && finding.message.contains("256 classes");
        assert!(found.iter().any(is_limit), "{statement}");
    }
}
