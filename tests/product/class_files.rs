//! Class files: broken monitors, old and rare bytecode, what `javac` emits, and what is missing.

use std::fs;

use crate::class_builder::{ClassBuilder, STATIC};
use crate::support::{Run, Scratch, project};

/// `aload_0`, then `monitorenter` or `monitorexit`.
const ENTER: &[u8] = &[0x2a, 0xc2];
const EXIT: &[u8] = &[0x2a, 0xc3];
const RETURN: &[u8] = &[0xb1];
const THROW: &[u8] = &[0xbf];
const RETURN_INT: &[u8] = &[0xac];

/// A class with `static void locked(Object)`, whose code is made around a call of a probe.
pub fn locking(code: impl Fn(&[u8]) -> Vec<u8>, handlers: &[[u16; 3]]) -> Vec<u8> {
    let mut class = ClassBuilder::plain("Locks").method(STATIC, "probe", "()V", &[RETURN], &[]);
    let probe = class.call("Locks", "probe", "()V");
    class.method(STATIC, "locked", "(Ljava/lang/Object;)V", &[&code(&probe)], handlers).build()
}

pub fn leaking() -> Vec<u8> {
    locking(|probe| [ENTER, probe, EXIT, RETURN].concat(), &[])
}

#[track_caller]
fn assert_lock_fault(class: Vec<u8>, offset: u32, path: &str) {
    let scratch = Scratch::with("Locks.class", class);
    let report = scratch.jtvm(&["verify", "Locks.class", "--format", "json"]).says(1, &[]).json();
    let fault = &report["diagnostics"][0];
    assert_eq!([&fault["kind"], &fault["method"]], ["lock", "locked"]);
    assert_eq!(fault["pc"], offset, "{fault}");
    scratch.jtvm(&["verify", "Locks.class"]).says(1, &[path]);
    scratch.jtvm(&["verify", "Locks.class", "--locks", "off"]).ok();
}

#[test]
fn a_covered_call_is_accepted() {
    let class = locking(|probe| [ENTER, probe, EXIT, RETURN, EXIT, THROW].concat(), &[[2, 7, 8]]);
    Scratch::with("Locks.class", class).jtvm(&["verify", "Locks.class"]).ok();
}

#[test]
fn a_monitor_leaked_on_an_exception_path_is_rejected() {
    let handler_only_rethrows = locking(|probe| [ENTER, probe, EXIT, RETURN, THROW].concat(), &[[2, 5, 8]]);
    assert_lock_fault(handler_only_rethrows, 8, "1-2 -> exception -> 8");
}

#[test]
fn a_probe_outside_the_catch_all_is_rejected() {
    let class = locking(|probe| [ENTER, probe, probe, EXIT, RETURN, EXIT, THROW].concat(), &[[5, 10, 11]]);
    assert_lock_fault(class, 2, "path: 1-2");
}

#[test]
fn a_double_exit_is_rejected() {
    assert_lock_fault(locking(|_| [ENTER, EXIT, EXIT, RETURN].concat(), &[]), 5, "0-5");
}

#[test]
fn an_enter_inside_its_own_try_is_rejected() {
    let class = locking(|probe| [ENTER, probe, EXIT, RETURN, EXIT, THROW].concat(), &[[0, 7, 8]]);
    assert_lock_fault(class, 8, "0-1 -> exception -> 8");
}

fn run_value(class: ClassBuilder) -> Run {
    Scratch::with("T.class", class.build()).jtvm(&["run", "T.class", "--entry", "T.value"])
}

/// Pushes digits, `L` making the last one a `long`, and applies the opcode. Returns the stack's digits, top first.
fn shuffle(before: &str, opcode: u8, widths_after: &str) -> String {
    let pushes = before.bytes().flat_map(|value| if value == b'L' { vec![0x85] } else { vec![0x10, value - b'0'] });
    // value = value * 10 + top, with the value in local 0.
    let append: &[u8] = &[0x1a, 0x10, 10, 0x68, 0x60, 0x3b];
    let pops = widths_after.bytes().flat_map(|width| [if width == b'L' { &[0x88][..] } else { &[] }, append].concat());
    let code: Vec<u8> = [0x03, 0x3b].into_iter().chain(pushes).chain([opcode]).chain(pops).chain([0x1a]).collect();
    run_value(ClassBuilder::plain("T").value(&[&code, RETURN_INT])).ok().trim().to_owned()
}

#[test]
fn every_form_of_the_dup_family_moves_whole_values() {
    let (pop2, dup_x2, dup2, dup2_x1, dup2_x2) = (0x58, 0x5b, 0x5c, 0x5d, 0x5e);
    let forms = [
        ("123", pop2, "I", "1"),
        ("12L", pop2, "I", "1"),
        ("123", dup_x2, "IIII", "3213"),
        ("1L2", dup_x2, "ILI", "212"),
        ("12", dup2, "IIII", "2121"),
        ("1L", dup2, "LL", "11"),
        ("123", dup2_x1, "IIIII", "32132"),
        ("12L", dup2_x1, "LIL", "212"),
        ("1234", dup2_x2, "IIIIII", "432143"),
        ("123L", dup2_x2, "LIIL", "3213"),
        ("1L23", dup2_x2, "IILII", "32132"),
        ("1L2L", dup2_x2, "LLL", "212"),
    ];
    for (before, opcode, widths, after) in forms {
        assert_eq!(shuffle(before, opcode, widths), after, "{before} {opcode:#x}");
    }
    run_value(ClassBuilder::plain("T").value(&[&[0x0a, 0x04, pop2], RETURN_INT]))
        .says(2, &["offset 2", "splits a `long`"]);
}

#[test]
fn subroutines_are_inlined() {
    let code: [&[u8]; 6] = [
        &[0x03, 0x3b],                            // 0: x = 0
        &[0xa8, 0, 8, 0xa8, 0, 5],                // 2: jsr 10, twice
        &[0x1a, 0xac],                            // 8: return x
        &[0x4c, 0x84, 0, 1, 0xa8, 0, 5, 0xa9, 1], // 10: x += 1; jsr 19; ret
        &[0x4d, 0x1a, 0x10, 10, 0x68, 0x3b],      // 19: x *= 10
        &[0xa9, 2],
    ];
    assert_eq!(run_value(ClassBuilder::plain("T").value(&code)).ok(), "110\n");
    let recursive: [&[u8]; 2] = [&[0xa8, 0, 4, 0xac], &[0x4c, 0xa8, 0xff, 0xff]];
    run_value(ClassBuilder::plain("T").value(&recursive)).says(2, &["a subroutine calls itself"]);
}

#[test]
fn a_monitor_may_be_left_in_a_subroutine() {
    let (on_return, on_throw, finally): (&[u8], &[u8], &[u8]) =
        (&[0xa8, 0, 10, 0xb1], &[0x4c, 0xa8, 0, 5, 0x2b, 0xbf], &[0x4d, 0x2a, 0xc3, 0xa9, 2]);
    let class = locking(|probe| [ENTER, probe, on_return, on_throw, finally].concat(), &[[2, 5, 9]]);
    Scratch::with("Locks.class", class).jtvm(&["verify", "Locks.class"]).ok();
}

#[test]
fn what_javac_emits_runs_and_survives_disassembly() {
    let (scratch, jar) = (Scratch::new(), project("fixtures/class-files/tour.jar"));
    let expected = fs::read_to_string(project("fixtures/class-files/Tour.out")).unwrap();
    assert_eq!(scratch.jtvm(&["run", &jar]).ok(), expected);
    scratch.jtvm(&["compile", &jar]).ok();
    scratch.write("again.jta", scratch.jtvm(&["disasm", "tour.jtc"]).ok());
    scratch.jtvm(&["compile", "again.jta"]).ok();
    assert!(scratch.read("again.jtc") == scratch.read("tour.jtc"));
    let text = String::from_utf8(scratch.read("again.jta")).unwrap();
    for kept in
        ["field\")\n  field static marked int", "(@Tour$Mark(value = \"parameter\") int", "local\")\n    variable"]
    {
        assert!(text.contains(kept), "{kept}");
    }
}

#[test]
fn versions_and_damage_are_refused_with_their_offset() {
    let mut newer = ClassBuilder::plain("T");
    newer.version = 70;
    run_value(newer).says(2, &["T.class", "version 70", "at byte 6"]);
    run_value(ClassBuilder::plain("T").value(&[&[0xfe]])).says(2, &["method value", "offset 0", "unknown opcode 254"]);
    run_value(ClassBuilder::plain("T").value(&[&[0xa7, 0, 1]])).says(2, &["no instruction starts at the target 1"]);
    let (scratch, whole) = (Scratch::new(), leaking());
    for length in (0..whole.len()).step_by(7) {
        scratch.write("T.class", &whole[..length]);
        scratch.jtvm(&["verify", "T.class"]).says(2, &["T.class", "at byte"]);
    }
}

#[test]
fn a_missing_class_is_named_before_the_run_only_if_it_is_certain_to_be_needed() {
    let calling = |class: &str, guard: &[u8]| {
        let mut caller = ClassBuilder::plain("T");
        let call = caller.call(class, "gone", "()V");
        run_value(caller.value(&[guard, &call, &[0x08], RETURN_INT]))
    };
    calling("lib/Absent", &[]).says(2, &["T.value needs the class lib.Absent"]);
    calling("java/lang/Math", &[]).says(2, &["the method java.lang.Math.gone"]);
    let (skipped, reached) = ([0x03, 0x99, 0, 6], [0x04, 0x99, 0, 6]);
    assert_eq!(calling("lib/Absent", &skipped).ok(), "5\n");
    calling("lib/Absent", &reached).says(1, &["java.lang.NoClassDefFoundError"]);
    calling("java/lang/Math", &reached).says(1, &["java.lang.NoSuchMethodError"]);
}
