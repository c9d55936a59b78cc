//! The lock check's own rules: aliases, exceptions and re-entry.

use super::{accepts, rejects};
use crate::diagnostic::Kind;

fn method(code: &str) -> String {
    format!("class A {{;field f int;method m(A, A, boolean) void stack 3 locals 3 {{;{code};Push unit;Return;}};}}")
}

#[test]
fn what_carries_an_alias() {
    accepts(&method("Push class A;MEnter;Push class A;MExit"));
    accepts(&method("Load 1;Checkcast Object;MEnter;Load 1;MExit"));
    accepts(&method("Push 0;Load 1;DupUnder 1 1;MEnter;Pop;MExit"));
    rejects(&method("Push class A;MEnter;Push class Object;MExit"), Kind::Lock, "may be another");
    rejects(&method("Load 1;MEnter;Load 2;MExit"), Kind::Lock, "may be another");
}

#[test]
fn aliases_that_part_only_on_a_third_path() {
    let copy = |first, second| format!("Load {first};Store 4;Load {second};Store 5;Load 3;IfFalse join");
    let code =
        |last| method(&format!("{};{};{};join:;Load 4;MEnter;Load 5;MExit", copy(1, 1), copy(2, 2), copy(0, last)));
    accepts(&code(0));
    rejects(&code(1), Kind::Lock, "may be another");
}

#[test]
fn an_alias_that_parts_in_a_later_round() {
    let code = "New A;Dup;Store 4;Dup;Store 5;Store 6;head:;Load 4;MEnter;Load 6;MExit";
    rejects(
        &method(&format!("{code};Load 5;Store 4;Load 5;Store 6;New A;Dup;Store 5;Store 6;Goto head")),
        Kind::Lock,
        "another",
    );
}

#[test]
fn a_leak_shows_the_entry_and_the_path() {
    let code = "Load 1;MEnter;a:;Load 2;Getfield f A;b:;Pop;Load 1;MExit;Goto end;caught:;Pop;end:;Load 0;Pop;catch a b Any caught 0";
    let found = rejects(&method(code), Kind::Lock, "disagree on what is held");
    assert_eq!((found.place.pc, found.notes[0].place.as_ref().and_then(|place| place.pc)), (Some(9), Some(1)));
    assert_eq!(found.notes[2].message, "another brings 1 monitor: 0-3 (lines 4-8) -> exception -> 8-9 (lines 15-17)");

    let found = rejects(&method("Load 1;MEnter;Goto +2;Pop"), Kind::Lock, "returns while it holds");
    assert_eq!(found.notes[1].message, "it leaks on the path: 1-2 (lines 5-6) -> 4-5 (lines 8-9)");
}

#[test]
fn only_a_handler_for_everything_stops_an_exception() {
    let code = |class| {
        method(&format!("Load 1;MEnter;a:;Load 2;Checkcast A;Invoke toString 0;b:;Load 1;MExit;catch a b {class} b 0"))
    };
    accepts(&code("Any"));
    accepts(&code("Throwable"));
    rejects(&code("Exception"), Kind::Lock, "an exception may leave");
}
