//! The JVM's own checks: which classes they refuse, and what they say.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::class_builder::{ClassBuilder, STATIC, jar};
use crate::class_files::leaking;
use crate::support::{Scratch, project};

const RETURN: &[u8] = &[0xb1];
/// `fconst_0`, `ireturn`.
const RETURN_FLOAT_AS_INT: &[u8] = &[0x0b, 0xac];

/// The classes with an error of this kind.
fn refused(report: &Value, kind: &str) -> BTreeSet<String> {
    let diagnostics = report["diagnostics"].as_array().unwrap().iter();
    let errors = diagnostics.filter(|diagnostic| diagnostic["kind"] == kind && diagnostic["severity"] == "error");
    errors.map(|error| error["class"].as_str().unwrap_or("?").to_owned()).collect()
}

fn verify_fixture(name: &str) -> Value {
    Scratch::new().jtvm(&["verify", &project(&format!("fixtures/class-files/{name}")), "--format", "json"]).json()
}

/// HotSpot refused half of the classes in this jar when it was made, and loaded the twin of each.
#[test]
fn each_fault_is_refused_and_its_twin_is_not() {
    let report = verify_fixture("faults.jar");
    let refused = refused(&report, "jvm");
    assert!(refused.iter().all(|class| !class.ends_with("Ok")), "{refused:?}");
    // The supertypes of these are the JDK's alone, and the tests have none.
    let only_assumed = ["InaccessibleSuperclass", "SealedInterface", "UnexportedInterface"];
    assert_eq!(report["classes"], 2 * (refused.len() + only_assumed.len()), "{refused:?}");
}

#[test]
fn legal_oddities_are_not_refused() {
    let report = verify_fixture("legal.jar");
    assert_eq!(refused(&report, "jvm"), BTreeSet::new());
    assert_eq!(refused(&report, "class"), BTreeSet::new());
    assert_eq!(refused(&report, "type"), BTreeSet::from(["NewOfAbstractClass".to_owned()]));
}

#[test]
fn a_wrong_frame_is_shown_beside_what_the_edge_brings() {
    let run = Scratch::new().jtvm(&["verify", &project("fixtures/class-files/faults.jar")]);
    run.says(1, &["declared at", "brought by the jump from", "COMPUTE_FRAMES", "COMPUTE_MAXS"]);
}

#[test]
fn every_faulty_method_is_reported_with_its_code() {
    let class = ClassBuilder::plain("T")
        .method(STATIC, "first", "()I", &[&[0x00], RETURN_FLOAT_AS_INT], &[])
        .method(STATIC, "right", "()V", &[RETURN], &[])
        .method(STATIC, "second", "()V", &[&[0xfe]], &[]);
    let scratch = Scratch::with("T.class", class.build());
    let report = scratch.jtvm(&["verify", "T.class", "--format", "json"]).says(1, &[]).json();
    let places =
        report["diagnostics"].as_array().unwrap().iter().map(|fault| format!("{} {}", fault["method"], fault["pc"]));
    assert_eq!(places.collect::<Vec<_>>(), ["\"first\" 2", "\"second\" 0"]);
    scratch.jtvm(&["verify", "T.class"]).says(1, &["error[jvm]", "1: fconst_0", ">     2: ireturn"]);
}

#[test]
fn what_only_the_jvm_refuses_still_runs() {
    let add_floats_as_ints: &[u8] = &[0x0c, 0x0d, 0x60, 0x8b, 0xac];
    let scratch = Scratch::with("T.class", ClassBuilder::plain("T").value(&[add_floats_as_ints]).build());
    scratch.jtvm(&["verify", "T.class"]).says(1, &["error[jvm]"]);
    scratch.jtvm(&["verify", "T.class", "--jvm", "off"]).ok();
    assert_eq!(scratch.jtvm(&["run", "T.class", "--entry", "T.value"]).ok(), "3\n");
}

#[test]
fn one_bad_entry_does_not_stop_the_check_of_the_others() {
    let entries: [(&str, &[u8]); 3] =
        [("._Locks.class", b"\0\x05\x16\x07"), ("Cut.class", &leaking()[..40]), ("Locks.class", &leaking())];
    let run = Scratch::with("a.jar", jar(&entries)).jtvm(&["verify", "a.jar"]);
    run.says(1, &["._Locks.class: left out", "error[jvm]: a.jar: Cut.class", "error[lock]"]);
}

#[test]
fn the_jars_inside_a_jar_are_checked() {
    let inner = jar(&[("Locks.class", &leaking())]);
    let scratch = Scratch::with("fat.jar", jar(&[("BOOT-INF/lib/inner.jar", &inner)]));
    scratch.jtvm(&["verify", "fat.jar"]).says(1, &["Locks.locked"]);
}

#[test]
fn a_class_is_refused_with_its_supertype_on_the_class_path() {
    let scratch = Scratch::with("Sub.class", ClassBuilder::new("Sub", "Base").build());
    scratch.write("lib/Base.class", ClassBuilder::plain("Base").value(&[RETURN_FLOAT_AS_INT]).build());
    scratch.jtvm(&["verify", "Sub.class", "--classpath", "lib"]).says(1, &["the supertype `Base`", "Base.value"]);
}

#[test]
fn lines_are_mapped_through_the_source_debug_extension() {
    let map = "SMAP\nT.kt\nKotlin\n*S Kotlin\n*F\n+ 1 T.kt\nT\n+ 2 Util.kt\nUtilKt\n*L\n1#1,20:1\n7#2,3:21\n*E\n";
    let mut class = ClassBuilder::plain("T");
    class.line = Some(22);
    let class = class.value(&[RETURN_FLOAT_AS_INT]).attribute("SourceDebugExtension", map.as_bytes());
    let report = Scratch::with("T.class", class.build()).jtvm(&["verify", "T.class", "--format", "json"]).json();
    let fault = &report["diagnostics"][0];
    assert_eq!(format!("{} {}", fault["file"], fault["line"]), "\"Util.kt\" 8");
}

#[test]
fn source_beside_class_files_is_checked_too() {
    let scratch = Scratch::with("Locks.class", leaking());
    scratch.write(
        "Use.java",
        "class Use { @interface GuardedBy { String value(); }
           @GuardedBy(\"this\") int n; void f() { Locks.probe(); n = 1; } }",
    );
    scratch.jtvm(&["verify", "Use.java", "Locks.class"]).says(1, &["error[lock]", "error[guard]"]);
}

#[test]
fn kotlins_inline_markers_cannot_throw() {
    let with_call_of = |class: &str| {
        let mut builder = ClassBuilder::plain("T");
        let call = builder.call(class, "finallyStart", "(I)V");
        let code: [&[u8]; 4] = [&[0x2a, 0xc2, 0x04], &call, &[0x2a, 0xc3], RETURN];
        let class = builder.method(STATIC, "locked", "(Ljava/lang/Object;)V", &code, &[]).build();
        Scratch::with("T.class", class).jtvm(&["verify", "T.class"])
    };
    with_call_of("kotlin/jvm/internal/InlineMarker").ok();
    with_call_of("kotlin/jvm/internal/Other").says(1, &["error[lock]"]);
}

#[test]
fn a_baseline_of_the_models_verifier_covers_the_same_method() {
    let scratch = Scratch::with("T.class", ClassBuilder::plain("T").value(&[RETURN_FLOAT_AS_INT]).build());
    scratch.jtvm(&["verify", "T.class", "--jvm", "off", "--write-baseline", "known.json"]).ok();
    assert!(scratch.jtvm(&["verify", "T.class", "--baseline", "known.json"]).ok().contains("1 finding set aside"));
}
