//! Well-typing, above all of the instructions beyond the paper's.

use super::{accepts, rejects};
use crate::diagnostic::Kind;

fn method(flags: &str, code: &str) -> String {
    let world = include_str!("../../../fixtures/verifier/world.jta");
    format!(
        "class Main {{;method {flags} m(Cat, boolean) void stack 4 locals 1 {{;{code};Push unit;Return;}};}};{world}"
    )
}

#[test]
fn a_rejection_names_its_place_and_both_types() {
    let found = rejects(&method("", "New Dog;Push 1;Putfield mate Animal"), Kind::Type, "");
    assert_eq!(found.message, "`Putfield mate Animal`: expected `Animal` as the value, found `int`");
    let place = found.place;
    assert_eq!((place.class, place.method), (Some("Main".into()), Some("m".into())));
    assert_eq!((place.pc, place.file.as_deref(), place.line), (Some(2), Some("test.jta"), Some(5)));
}

#[test]
fn a_conflict_shows_both_paths() {
    let found = rejects(&method("", "Load 2;IfFalse +3;Push 1;Goto +2;Push null;Pop"), Kind::Type, "have no join");
    let notes: Vec<_> = found.notes.iter().map(|note| note.message.as_str()).collect();
    assert_eq!(
        notes,
        [
            "one path brings `int`: 0-3 (lines 3-6) -> 5 (line 8)",
            "another brings `null`: 0-1 (lines 3-4) -> 4-5 (lines 7-8)"
        ]
    );
}

#[test]
fn ill_typed_extensions() {
    for (code, message) in [
        ("New Pet", "found the interface"),
        ("New Number", "found the abstract class"),
        ("Getstatic legs Animal", "expected a static field"),
        ("Load 1;Getfield population Animal", "expected an instance field"),
        ("Load 1;Getfield legs Dog long", "has no field `legs` of type `long`"),
        ("New Object;Getfield legs Dog int", "expected `Animal` as the object"),
        ("Push 1;Putstatic flag Animal", "expected `boolean`"),
        ("Load 1;InvokeVirtual report() void Sink", "expected an instance method"),
        ("InvokeStatic tricks() int Cat", "expected a static method"),
        ("New Dog;InvokeSpecial tricks() int Cat", "expected `Cat` as the receiver"),
        ("Load 1;InvokeSpecial tricks() int Pet", "found the abstract"),
        ("Push 1;InvokeVirtual tricks() int Pet", "as the receiver"),
        ("Load 1;InvokeVirtual tricks() long Cat", "has no method"),
        ("InvokeStatic m() void Missing", "unknown class"),
        ("Push 1;InvokeStatic number(long) void Sink", "as argument 1"),
        ("Load 1;Invoke tricks 0;Invoke tricks 0", "expected a reference"),
        ("Push class Missing", "unknown class"),
        ("Push 1;NewArray null", "no arrays of the null type"),
        ("Push true;Negate", "expected a number"),
        ("Push 1;Convert Object", "a numeric type"),
        ("Push 1;Push long 1;BinOp Add", "found `int` and `long`"),
        ("Push 1;DupUnder 1 1", "stack underflow"),
        ("Push 1;Switch 2: -9, default: +1", "control leaves the code"),
        ("Push null;ThrowExc;catch 0 2 Pet 0 0", "the interface `Pet`"),
        ("Load 1;ALength;catch 0 9 Any 77 0", "control leaves the code"),
    ] {
        rejects(&method("", code), Kind::Type, message);
    }
}

#[test]
fn any_reference_passes_for_an_interface() {
    accepts(&method("", "Push 1;NewArray int;InvokeVirtual tricks() int Pet"));
}

#[test]
fn whatever_may_initialise_a_class_makes_every_entry_relevant() {
    let with_bad_handler = |code| method("", &format!("{code};Push unit;Return;bad:;ALength;catch 0 1 Oops bad 0"));
    accepts(&with_bad_handler("New Cat"));
    for code in ["New Lazy", "New Heir", "Getstatic value Lazy"] {
        rejects(&with_bad_handler(code), Kind::Type, "expected an array");
    }
}

#[test]
fn booleans_of_class_files_are_ints() {
    let code = "Load 2;Push 1;BinOp Add;Dup;Putstatic flag Animal;IfFalse +1;Load 1;Instanceof Dog;Negate";
    accepts(&method("int_booleans", code));
    rejects(&method("", code), Kind::Type, "found `boolean` and `int`");
}
