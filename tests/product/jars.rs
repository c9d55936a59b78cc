//! Jars and jmods, the class path, and the reports that a build uses.

use crate::class_builder::{ClassBuilder, STATIC, jar, jar_stating};
use crate::class_files::leaking;
use crate::support::Scratch;

const MANIFEST: &str = "META-INF/MANIFEST.MF";

/// A class whose `main` exits with the status.
fn exiting(name: &str, status: u8) -> Vec<u8> {
    let mut class = ClassBuilder::plain(name);
    let exit = class.call("java/lang/System", "exit", "(I)V");
    class.method(STATIC, "main", "([Ljava/lang/String;)V", &[&[0x10, status], &exit, &[0xb1]], &[]).build()
}

#[test]
fn the_manifest_names_the_main_class() {
    let manifest = b"Manifest-Version: 1.0\r\nMain-Class: p.Sec\r\n ond\r\n\r\nName: x\r\nMain-Class: First\r\n";
    let (first, second) = (exiting("First", 11), exiting("p/Second", 12));
    let archive = jar(&[(MANIFEST, manifest), ("First.class", &first), ("p/Second.class", &second)]);
    let scratch = Scratch::with("any name", &archive);
    scratch.jtvm(&["run", "any name"]).says(12, &[]);
    scratch.jtvm(&["run", "any name", "--entry", "First"]).says(11, &[]);
    scratch.write("launcher", [&b"#!/bin/sh\nexec java -jar $0\n"[..], &archive].concat());
    scratch.jtvm(&["run", "launcher"]).says(12, &[]);
}

#[test]
fn a_run_takes_the_classes_that_java_takes() {
    let right = exiting("A", 11);
    let wrong = exiting("A", 12);
    let multi_release = (MANIFEST, &b"Multi-Release: true\n"[..]);
    let archives = [
        jar(&[("._A.class", b"\0\x05\x16\x07"), ("Empty.class", b""), ("A.class", &right)]),
        jar(&[("A.class", &wrong), ("A.class", &right)]),
        jar(&[("Backup/A.class", &wrong), ("A.class", &right), ("copy/A.class", &wrong)]),
        jar(&[multi_release, ("A.class", &right), ("META-INF/versions/7/A.class", &wrong)]),
        [&b"MZ"[..], &[0; 510], &jar(&[("A.class", &right)])].concat(),
    ];
    for archive in archives {
        Scratch::with("a.jar", archive).jtvm(&["run", "a.jar"]).says(11, &[]);
    }
}

#[test]
fn a_multi_release_jar_gives_the_classes_of_one_release() {
    let classes = [10, 11, 21].map(|status| exiting("A", status));
    let paths = ["A.class", "META-INF/versions/11/A.class", "META-INF/versions/21/A.class"];
    let entries: Vec<_> = paths.into_iter().zip(classes.iter().map(Vec::as_slice)).collect();
    let scratch = Scratch::with("plain.jar", jar(&entries));
    scratch.write("multi.jar", jar(&[&entries[..], &[(MANIFEST, b"Multi-Release: true\n")]].concat()));
    scratch.jtvm(&["run", "plain.jar"]).says(10, &[]);
    scratch.jtvm(&["run", "multi.jar"]).says(11, &["left out 1 of its class files"]);
    scratch.jtvm(&["run", "multi.jar", "--release", "8"]).says(10, &[]);
    scratch.jtvm(&["run", "multi.jar", "--release", "25"]).says(21, &[]);
}

#[test]
fn a_jmod_keeps_its_classes_in_a_folder() {
    let archive = jar(&[("classes/Locks.class", &leaking()), ("lib/Junk.class", b"junk")]);
    Scratch::with("m.jmod", [&b"JM\x01\0"[..], &archive].concat())
        .jtvm(&["verify", "m.jmod"])
        .says(1, &["Locks.locked"]);
}

#[test]
fn a_jar_that_inflates_too_far_or_is_damaged_is_refused() {
    let refused =
        |archive: &[u8], phrases: &[&str]| Scratch::with("a.jar", archive).jtvm(&["verify", "a.jar"]).says(2, phrases);
    let zeros = vec![0; 1 << 20];
    refused(&jar_stating(&[("A.class", &zeros)], Some(100)), &["A.class", "inflates past its stated 100 bytes"]);
    refused(&jar_stating(&[("A.class", &zeros)], Some(100 << 20)), &["A.class", "past the limit"]);
    refused(&jar_stating(&[("A.class", b"")], Some(u32::MAX - 1)), &["class files inflate to", "past the limit"]);
    let mut whole = jar(&[("Locks.class", &leaking())]);
    refused(&whole[..whole.len() - 5], &["a.jar", "truncated"]);
    whole[60] ^= 0x10;
    Scratch::with("a.jar", whole).jtvm(&["verify", "a.jar"]).says(1, &["Locks.class", "its checksum is wrong"]);
}

#[test]
fn what_a_missing_class_leaves_open_is_assumed_until_the_class_path_has_it() {
    let upcast =
        ClassBuilder::plain("App").method(STATIC, "up", "(Llib/Sub;)Ljava/lang/Thread;", &[&[0x2a, 0xb0]], &[]);
    let scratch = Scratch::with("app.jar", jar(&[("App.class", &upcast.value(&[&[0x03, 0xac]]).build())]));
    assert!(scratch.jtvm(&["verify", "app.jar"]).ok().contains("1 assumption about 1 missing class"));
    assert!(scratch.jtvm(&["verify", "app.jar", "--assumptions"]).ok().starts_with("lib.Sub is missing"));
    assert_eq!(scratch.jtvm(&["run", "app.jar", "--entry", "App.value"]).ok(), "0\n");

    scratch
        .write("jars/right.jar", jar(&[("lib/Sub.class", &ClassBuilder::new("lib/Sub", "java/lang/Thread").build())]));
    scratch.write("wrong/lib/Sub.class", ClassBuilder::plain("lib/Sub").build());
    scratch.write("damaged/lib/Sub.class", b"\xca\xfe\xba\xbe");
    let with = |path| scratch.jtvm(&["verify", "app.jar", "--classpath", path]);
    assert_eq!(with("jars/*:wrong").ok(), "verified 1 class, 2 methods, 4 instructions\n");
    with("wrong:jars/right.jar").says(1, &["error[jvm]"]);
    with("damaged").says(2, &["lib/Sub.class", "at byte 4"]);
    with("absent.jar").says(2, &["absent.jar"]);
}

#[test]
fn a_baseline_sets_old_findings_aside_in_every_format() {
    let scratch = Scratch::with("Locks.class", leaking());
    let results = |more: &[&str]| {
        let run = scratch.jtvm(&[&["verify", ".", "--format", "sarif"], more].concat());
        assert_eq!(run.json()["version"], "2.1.0");
        let rule = |result: &serde_json::Value| result["ruleId"].as_str().unwrap().to_owned();
        (run.status, run.json()["runs"][0]["results"].as_array().unwrap().iter().map(rule).collect::<String>())
    };
    assert_eq!(results(&[]), (Some(1), "lock".into()));
    scratch.jtvm(&["verify", ".", "--write-baseline", "known.json"]).ok();
    assert!(scratch.jtvm(&["verify", ".", "--baseline", "known.json"]).ok().contains("1 finding set aside"));
    scratch.write("T.class", ClassBuilder::plain("T").value(&[&[0x01, 0xac]]).build());
    assert_eq!(results(&["--baseline", "known.json"]), (Some(1), "jvm".into()));
    scratch.jtvm(&["verify", ".", "--baseline", "absent.json"]).says(2, &["absent.json"]);
}
