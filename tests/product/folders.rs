//! What a program can reach of the host's files, with and without `--dir`.

use std::fs;

use crate::support::{Scratch, project};

const IMPORTS: &str = "import java.io.*; import java.nio.file.*;";

/// A scratch folder with the program, the file `data/in.txt`, and `secret.txt` beside that folder.
fn scratch(body: &str) -> Scratch {
    let program =
        format!("{IMPORTS} class Main {{ public static void main(String[] a) throws Exception {{ {body} }} }}");
    let scratch = Scratch::with("Main.java", program);
    fs::create_dir(scratch.path("data")).unwrap();
    scratch.write("data/in.txt", "given");
    scratch.write("secret.txt", "secret");
    scratch
}

const CHANGES: &str = r#"
    Path in = Path.of("data/in.txt");
    Files.writeString(Path.of("data/out.txt"), Files.readString(in) + "!");
    Files.delete(in);
    Files.writeString(Path.of("beside.txt"), "in memory");
    Files.move(Path.of("beside.txt"), Path.of("data/moved.txt"));
    File.createTempFile("brief", null, new File("data")).deleteOnExit();
    System.out.print(Files.readString(Path.of("data/out.txt")) + new File("data").list().length);"#;

#[test]
fn a_run_changes_a_granted_folder_and_nothing_else() {
    let scratch = scratch(CHANGES);
    assert_eq!(scratch.jtvm(&["run", "Main.java", "--dir", "data"]).ok(), "given!3");
    assert_eq!(scratch.read("data/out.txt"), b"given!");
    assert_eq!(scratch.read("data/moved.txt"), b"in memory");
    assert_eq!(fs::read_dir(scratch.path("data")).unwrap().count(), 2);
    assert!(!scratch.path("beside.txt").exists());
}

#[test]
fn a_search_keeps_its_changes_in_memory() {
    let scratch = scratch(CHANGES);
    let report = scratch.jtvm(&["explore", "Main.java", "--dir", "data", "--format", "json"]).json();
    assert_eq!(report["outcomes"], serde_json::json!(["given!3"]));
    assert_eq!(scratch.read("data/in.txt"), b"given");
    assert_eq!(fs::read_dir(scratch.path("data")).unwrap().count(), 1);
}

#[test]
fn the_hosts_files_behave_as_those_in_memory() {
    let scratch = Scratch::new();
    let program = project("javac-tests/library/FilesInAFolder.java");
    let expected = fs::read_to_string(project("javac-tests/library/FilesInAFolder.out")).unwrap();
    assert_eq!(scratch.jtvm(&["run", &program, "--dir", ".", "--", "."]).ok(), expected);
}

#[test]
fn a_missed_file_of_the_host_is_mentioned_once() {
    let scratch = scratch(
        r#"for (String name : "none data/in.txt secret.txt".split(" ")) System.out.print(new File(name).exists());"#,
    );
    for command in ["run", "explore"] {
        let run = scratch.jtvm(&[command, "Main.java"]).says(0, &["did not find data/in.txt", "`--dir data`"]);
        assert_eq!(run.err.matches("--dir").count(), 1, "{}", run.err);
        assert!(run.out.contains("falsefalsefalse"), "{}", run.out);
    }
}

#[cfg(unix)]
#[test]
fn no_path_or_link_leads_out_of_a_granted_folder() {
    let scratch = scratch(
        r#"
        for (String name : "data/inside data/../secret.txt data/up/secret.txt data/link data/whole".split(" ")) {
            try { System.out.println(Files.readString(Path.of(name))); } catch (IOException e) { System.out.println("no"); }
            try { Files.writeString(Path.of(name), "changed"); } catch (IOException e) {}
        }"#,
    );
    let links = [("in.txt".into(), "inside"), ("..".into(), "up"), ("../secret.txt".into(), "link")];
    for (target, name) in links.into_iter().chain([(scratch.path("secret.txt"), "whole")]) {
        std::os::unix::fs::symlink(target, scratch.path("data").join(name)).unwrap();
    }
    let expected = "given\nno\nno\nno\nno\n";
    let report = scratch.jtvm(&["explore", "Main.java", "--dir", "data", "--format", "json"]).json();
    assert_eq!(report["outcomes"], serde_json::json!([expected]));
    assert_eq!(scratch.jtvm(&["run", "Main.java", "--dir", "data"]).out, expected);
    assert_eq!(scratch.read("secret.txt"), b"secret");
}

/// Any bytecode may call the natives, so they must hold without the library's own care.
#[test]
fn the_natives_keep_to_the_grant() {
    let scratch = scratch(
        r#"
        String data = new File("data").getAbsolutePath();
        System.out.print(jtvm.lang.Vm.hostOpen(data + "/../secret.txt", false) < 0);
        System.out.print(jtvm.lang.Vm.hostKind(new File("secret.txt").getAbsolutePath()) < 0);
        System.out.print(jtvm.lang.Vm.hostRead(7, 0, new byte[1], 1) < 0);
        System.out.print(jtvm.lang.Vm.hostDelete(data + "/in.txt") < 0);"#,
    );
    let report = scratch.jtvm(&["explore", "Main.java", "--dir", "data", "--format", "json"]).json();
    assert_eq!(report["outcomes"], serde_json::json!(["truetruetruetrue"]));
    assert_eq!(scratch.jtvm(&["run", "Main.java", "--dir", "data"]).ok(), "truetruetruefalse");
}

#[test]
fn a_grant_must_be_a_folder() {
    for path in ["none", "secret.txt"] {
        scratch("").jtvm(&["run", "Main.java", "--dir", path]).says(2, &["cannot open the folder", path]);
    }
}
