//! Well-formed classes.

use super::{accepts, diagnostics, rejects};
use crate::diagnostic::Kind;

const BODY: &str = "stack 1 locals 0 {;Push unit;Return;}";

#[test]
fn ill_formed_hierarchies() {
    for (text, message) in [
        ("class A {;};class A {;}", "declared twice"),
        ("class A extends null {;}", "has no superclass"),
        ("class A extends A {;}", "run in a cycle"),
        ("class A extends B {;};class B extends C {;};class C extends B {;}", "run in a cycle"),
        ("class A extends Missing {;}", "unknown class `Missing`"),
        ("class A extends String {;}", "the final class"),
        ("class A extends Runnable {;}", "extends the interface"),
        ("class A extends Object implements Thread {;}", "not an interface"),
        ("class A extends Object implements Missing {;}", "the unknown `Missing`"),
        ("class interface I extends Thread {;}", "superclass of an interface"),
        ("class interface final I {;}", "is final"),
        (
            "class interface I extends Object implements J {;};class interface J extends Object implements I {;}",
            "itself",
        ),
    ] {
        rejects(text, Kind::Class, message);
    }
}

#[test]
fn ill_formed_members() {
    for (member, message) in [
        ("field f Missing[]", "the unknown class"),
        ("field f null[]", "array of the null type"),
        ("field static f String = 1", "does not fit"),
        ("field static f byte = 128", "does not fit"),
        ("field static f int[] = \"text\"", "does not fit"),
        ("method m() void", "has no code"),
        ("method native m(Missing) void", "in its signature"),
        ("method abstract static m() void", "nothing can override"),
        (&format!("method native m() void {BODY}"), "but has code"),
        (&format!("method <clinit>() void {BODY}"), "must be `static void`"),
        (&format!("method getClass() void {BODY}"), "overrides the final"),
        (&format!("method toString() void {BODY}"), "cannot override"),
    ] {
        rejects(&format!("class A {{;{member};}}"), Kind::Class, message);
    }
    rejects("class interface I {;field f int;}", Kind::Class, "not static");
}

#[test]
fn private_and_static_methods_override_nothing() {
    accepts(
        "class A {;method native private m(int) int;method native static s() int;};class B extends A {;method native m() void;method native s() void;}",
    );
}

#[test]
fn class_files_tell_members_apart_by_type() {
    let members = "field f int;field f long;method native m() int;method native m() long;method native toString() int";
    accepts(&format!("class jvm_linkage A {{;{members};}}"));
    rejects(&format!("class A {{;{members};}}"), Kind::Class, "declared twice");
}

#[test]
fn code_is_checked_unless_it_uses_a_rejected_class() {
    let user = "method uses() void stack 1 locals 0 {;New A;Return;}";
    let other = "method other() void stack 1 locals 0 {;Return;}";
    let found = diagnostics(&format!("class A extends Missing {{;}};class B {{;{user};{other};}}"));
    let summary: Vec<_> =
        found.iter().map(|found| (found.kind, found.place.method.map(|name| name.as_str()))).collect();
    assert_eq!(summary, [(Kind::Class, None), (Kind::Type, Some("other"))]);
}
