//! Inputs, outputs, entry points and help.

use std::fs;
use std::process::Stdio;

use crate::class_builder::{ClassBuilder, jar};
use crate::support::{HELLO, JTVM, Run, Scratch, project};

#[test]
fn source_assembly_and_containers_link_into_one_program() {
    let user = "class A { public static void main(String[] a) { System.out.println(new B().get().n); } }";
    let scratch = Scratch::with("src/A.java", user);
    scratch.write("Box.java", "public class Box { public int n = 42; }");
    scratch.jtvm(&["compile", "Box.java", "-o", "named.java"]).ok();
    let assembly = "class public B {
        method public <init>() void stack 1 locals 0 {\nPush unit\nReturn\n}
        method public get() Box stack 2 locals 0 {\nNew Box\nDup\nInvokeSpecial <init>() void Box\nPop\nReturn\n}\n}";
    scratch.write("b.jta", assembly);
    assert_eq!(scratch.jtvm(&["run", "src", "b.jta", "named.java", "./b.jta"]).ok(), "42\n");
}

#[test]
fn unusable_inputs_are_named_with_the_cause() {
    let scratch = Scratch::with("notes.txt", "words");
    scratch.write("foreign.jtc", "not a container at all");
    scratch.write("empty/.keep", "");
    scratch.jtvm(&["verify", "absent.java"]).says(2, &["absent.java", "No such file"]);
    scratch.jtvm(&["verify", "notes.txt"]).says(2, &["notes.txt", "magic number"]);
    scratch.jtvm(&["verify", "foreign.jtc"]).says(2, &["foreign.jtc", "not a jtvm container", "at byte 0"]);
    scratch.jtvm(&["verify", "empty"]).says(2, &["no .java or .class file"]);
    let report = scratch.jtvm(&["verify", "foreign.jtc", "--format", "json"]).says(2, &[]).json();
    assert!(report["ok"] == false && report["error"].as_str().unwrap().contains("foreign.jtc"));
}

#[test]
fn an_output_is_whole_or_absent_and_never_an_input() {
    let scratch = Scratch::with("dir/v1.2.jta", "class A {}");
    scratch.jtvm(&["compile", "dir/v1.2.jta"]).ok();
    let written = scratch.read("v1.2.jtc");
    scratch.jtvm(&["compile", "v1.2.jtc"]).says(2, &["is an input"]);
    scratch.shell("ln -s dir/v1.2.jta link && jtvm compile dir/v1.2.jta -o link").says(2, &["is an input"]);
    scratch.jtvm(&["compile", "v1.2.jtc", "-o", "absent/out.jtc"]).says(2, &["cannot write absent/out.jtc"]);
    scratch.write("dir/v1.2.jta", "class A {");
    scratch.jtvm(&["compile", "dir/v1.2.jta"]).says(1, &["dir/v1.2.jta:1:1"]);
    assert_eq!(scratch.read("v1.2.jtc"), written);
    assert_eq!(fs::read_dir(scratch.path("")).unwrap().count(), 3);
}

#[test]
fn an_unclear_entry_point_gets_the_choices() {
    let main =
        |name| format!("class {name} {{ public static void main(String[] a) {{ System.out.print(\"{name}\"); }} }}");
    let scratch = Scratch::with("Two.java", format!("package p; {} {}", main("A"), main("B")));
    scratch.jtvm(&["run", "Two.java"]).says(2, &["--entry p.A", "--entry p.B"]);
    scratch.jtvm(&["run", "Two.java", "--entry", "A.absent"]).says(2, &["class p.A has no"]);
    assert_eq!(scratch.jtvm(&["run", "Two.java", "--entry", "B"]).ok(), "B");
    scratch.jtvm(&["compile", "Two.java", "--entry", "p.A.main"]).ok();
    assert_eq!(scratch.jtvm(&["run", "Two.jtc"]).ok(), "A");
    scratch.write("None.java", "class None { int answer() { return 1; } }");
    scratch.jtvm(&["run", "None.java"]).says(2, &["no class has", "--entry None.answer"]);
}

#[test]
fn a_library_class_can_be_replaced_for_checking_only() {
    let scratch = Scratch::with("own.jta", "class java.util.Stack {}");
    scratch.jtvm(&["verify", "own.jta"]).ok();
    scratch.jtvm(&["run", "own.jta"]).says(2, &["cannot replace `java.util.Stack`"]);
}

#[test]
fn core_refuses_what_the_paper_lacks() {
    let scratch = Scratch::with("Plain.java", "class Plain { int n; int next() { n = n + 1; return n; } }");
    scratch.jtvm(&["compile", "--core", "Plain.java"]).ok();
    assert!(scratch.jtvm(&["compile", "--emit", "core", "Plain.java"]).ok().contains("next"));
    scratch.write("wide.jta", "class A {\nmethod m() int stack 1 locals 0 {\nPush long 1\nReturn\n}\n}");
    scratch.jtvm(&["compile", "--core", "wide.jta"]).says(1, &["`Push long 1`", "wide.jta:3"]);
}

#[test]
fn a_closed_pipe_is_quiet() {
    let scratch = Scratch::with("Hello.java", HELLO);
    let library = project("src/runtime/library.jtc");
    for arguments in [&["disasm", &library][..], &["verify", "--dump", "Hello.java"], &["run", "Hello.java"], &["man"]]
    {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let run = Run::of(scratch.command(JTVM).args(arguments).stdout(writer));
        assert_eq!((run.status, &*run.err), (Some(0), ""), "{arguments:?}");
    }
}

#[test]
fn colour_follows_the_environment() {
    let scratch = Scratch::with("a.jta", "nonsense");
    let is_coloured = |variables: &[&str]| {
        let variables = variables.iter().map(|name| (name, "1"));
        Run::of(scratch.command(JTVM).args(["verify", "a.jta"]).envs(variables)).err.contains('\x1b')
    };
    assert!(!is_coloured(&[]) && is_coloured(&["CLICOLOR_FORCE"]) && !is_coloured(&["CLICOLOR_FORCE", "NO_COLOR"]));
}

#[test]
fn every_command_has_an_example_a_completion_and_a_part_of_the_manual() {
    let scratch = Scratch::new();
    let [help, manual, completions] =
        [&["--help"][..], &["man"], &["completions", "fish"]].map(|a| scratch.jtvm(a).ok());
    let listed =
        help.lines().skip_while(|line| *line != "Commands:").skip(1).map_while(|line| line.split_whitespace().next());
    let commands: Vec<_> = listed.filter(|&command| command != "help").collect();
    assert!(commands.len() >= 7, "{help}");
    for command in commands {
        assert!(scratch.jtvm(&[command, "--help"]).ok().contains(&format!("\n  jtvm {command} ")), "{command}");
        assert!(manual.contains(&format!(".SH {}", command.to_uppercase())), "{command}");
        assert!(completions.contains(&format!("-a \"{command}\"")), "{command}");
    }
}

#[test]
fn the_embedded_library_is_what_its_source_compiles_to() {
    let scratch = Scratch::new();
    scratch.jtvm(&["compile", "--no-library", &project("src/runtime/java"), "-o", "library.jtc"]).ok();
    let embedded = fs::read(project("src/runtime/library.jtc")).unwrap();
    assert!(scratch.read("library.jtc") == embedded, "the library is stale: run tools/build-runtime");
    assert!(!scratch.jtvm(&["verify", "library.jtc"]).ok().contains("assumption"));
}

#[test]
fn verifying_nothing_gives_a_warning() {
    for name in ["Empty.java", "empty.jta"] {
        Scratch::with(name, "").jtvm(&["verify", name]).says(0, &["warning", "nothing to check"]);
    }
}

#[test]
fn a_jar_that_is_cut_short_during_the_check_gives_an_error_or_a_verdict() {
    let classes: Vec<_> =
        (0..3_000).map(|n| (format!("C{n}.class"), ClassBuilder::plain(&format!("C{n}")).build())).collect();
    let archive = jar(&classes.iter().map(|(name, bytes)| (name.as_str(), bytes.as_slice())).collect::<Vec<_>>());
    let scratch = Scratch::new();
    for micros in (0..20_000).step_by(1_000) {
        scratch.write("a.jar", &archive);
        let mut child = scratch
            .command(JTVM)
            .args(["verify", "a.jar"])
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        std::thread::sleep(std::time::Duration::from_micros(micros));
        scratch.write("a.jar", "");
        assert!(matches!(child.wait().unwrap().code(), Some(0 | 2)));
    }
}
