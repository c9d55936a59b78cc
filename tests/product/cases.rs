//! The folders of cases. Each case states what it expects in `// key: value` lines and in marks at the ends of lines.
//!
//! `CASE=Name cargo test cases` runs only the cases whose file name contains `Name`.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::path::PathBuf;
use std::{env, thread};

use serde_json::Value;

use crate::support::{JTVM, Run, Scratch, files_in};

const CONTAINER: &str = "case.jtc";

struct Case {
    path: PathBuf,
    text: String,
    scratch: Scratch,
}

impl Case {
    fn header(&self, key: &str) -> Option<&str> {
        self.text.lines().find_map(|line| match line.trim().strip_prefix("// ")?.strip_prefix(key)? {
            "" => Some(""),
            rest => rest.strip_prefix(':').map(str::trim),
        })
    }

    fn marked(&self, mark: &str) -> BTreeSet<String> {
        let lines = self.text.lines().zip(1..).filter(|(line, _)| line.trim_end().ends_with(&format!("// {mark}")));
        lines.map(|(_, number): (_, u32)| number.to_string()).collect()
    }

    fn source(&self) -> &str {
        self.path.to_str().unwrap()
    }

    fn compile(&self) {
        self.scratch.jtvm(&["compile", self.source(), "-o", CONTAINER]).ok();
    }

    /// The status of a command, and one field of each error that it reports.
    fn errors(&self, arguments: &[&str], field: &str) -> (Option<i32>, Vec<String>) {
        let run = self.scratch.jtvm(&[arguments, &["--format", "json"]].concat());
        let report = run.json();
        let errors = report["diagnostics"].as_array().unwrap().iter().filter(|each| each["severity"] == "error");
        (run.status, errors.map(|error| text(&error[field])).collect())
    }

    fn assert_errors(&self, options: &[&str], field: &str, expected: BTreeSet<String>) {
        let (status, found) = self.errors(&[&["verify", CONTAINER], options].concat(), field);
        assert_eq!(
            (status, BTreeSet::from_iter(found)),
            (Some((!expected.is_empty()).into()), expected),
            "{options:?}"
        );
    }

    fn assert_output(&self, program: &str, options: &[&str]) {
        let mut command = self.scratch.command(JTVM);
        command
            .args(["run", program])
            .args(options)
            .arg("--")
            .args(self.header("args").unwrap_or("").split_whitespace());
        if let Ok(input) = File::open(self.path.with_extension("in")) {
            command.stdin(input);
        }
        let run = Run::of(&mut command).says(self.header("exit").map_or(0, |status| status.parse().unwrap()), &[]);
        assert_eq!(run.out, fs::read_to_string(self.path.with_extension("out")).unwrap(), "{options:?}");
    }
}

fn text(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), str::to_owned)
}

fn set<'a>(items: impl IntoIterator<Item = &'a str>) -> BTreeSet<String> {
    items.into_iter().map(|item| item.trim().to_owned()).collect()
}

/// Checks every case, and then names all that failed.
fn suite(folder: &str, check: fn(&Case)) {
    let wanted = env::var("CASE").unwrap_or_default();
    let mut failed = Vec::new();
    for path in files_in(folder, &["java", "jta"]) {
        let name = path.file_name().unwrap().to_string_lossy().into_owned();
        if name.contains(&wanted) {
            let case = Case { text: fs::read_to_string(&path).unwrap(), path, scratch: Scratch::new() };
            let outcome = thread::Builder::new().name(name.clone()).spawn(move || check(&case)).unwrap().join();
            failed.extend(outcome.is_err().then_some(name));
        }
    }
    assert!(failed.is_empty(), "{} failed in {folder}: {}", failed.len(), failed.join(" "));
}

fn prints_what_java_prints(case: &Case) {
    case.compile();
    case.assert_output(CONTAINER, &[]);
}

fn prints_it_under_any_schedule(case: &Case) {
    prints_what_java_prints(case);
    case.assert_output(CONTAINER, &["--scheduler", "random", "--seed", "1"]);
}

fn prints_it_on_the_defensive_engine(case: &Case) {
    if case.header("heavy").is_none() {
        case.assert_output(case.source(), &["--engine", "defensive"]);
    }
}

#[test]
fn basic_java() {
    suite("javac-tests/basic", prints_it_under_any_schedule);
}

#[test]
fn basic_java_on_the_defensive_engine() {
    suite("javac-tests/basic", prints_it_on_the_defensive_engine);
}

#[test]
fn basic_java_on_the_source_engine() {
    suite("javac-tests/basic", |case| {
        if case.header("heavy").is_none() {
            case.assert_output(case.source(), &["--engine", "source"]);
        }
    });
}

#[test]
fn modern_java() {
    suite("javac-tests/modern", prints_it_under_any_schedule);
}

#[test]
fn modern_java_on_the_defensive_engine() {
    suite("javac-tests/modern", prints_it_on_the_defensive_engine);
}

#[test]
fn java_25() {
    suite("javac-tests/java-25", prints_it_under_any_schedule);
}

#[test]
fn java_25_on_the_other_engines() {
    suite("javac-tests/java-25", |case| {
        prints_it_on_the_defensive_engine(case);
        if case.header("heavy").is_none() {
            case.assert_output(case.source(), &["--engine", "source"]);
        }
    });
}

#[test]
fn further_programs() {
    suite("javac-tests/programs", |case| case.assert_output(case.source(), &["-ea"]));
}

#[test]
fn the_runtime_library() {
    suite("javac-tests/library", |case| case.assert_output(case.source(), &["-ea"]));
}

#[test]
fn corners_of_the_language_on_every_engine() {
    suite("javac-tests/language", |case| {
        ["aggressive", "defensive", "source"]
            .iter()
            .for_each(|engine| case.assert_output(case.source(), &["--engine", engine]));
    });
}

#[test]
fn benchmark_programs() {
    suite("benches/programs", prints_what_java_prints);
}

#[test]
fn invalid_java() {
    suite("javac-tests/invalid", |case| {
        let (status, lines) = case.errors(&["compile", case.source(), "-o", CONTAINER], "line");
        assert_eq!((status, lines.into_iter().take(1).collect()), (Some(1), case.marked("error")));
        assert!(!case.scratch.path(CONTAINER).exists());
    });
}

#[test]
fn bytecode() {
    suite("fixtures/bytecode", |case| {
        case.compile();
        let kinds = set(case.header("expect").unwrap().split_whitespace().skip(1));
        if !kinds.is_empty() {
            case.scratch.jtvm(&["run", CONTAINER, "--entry", "Main.main"]).says(1, &["error["]);
        }
        case.assert_errors(&[], "kind", kinds);
        for (key, locks) in [("run", "on"), ("run-unchecked", "off")] {
            let Some((entry, result)) = case.header(key).and_then(|wanted| wanted.split_once("=>")) else { continue };
            for engine in ["aggressive", "defensive"] {
                let arguments = ["run", CONTAINER, "--entry", entry.trim(), "--locks", locks, "--engine", engine];
                assert_eq!(case.scratch.jtvm(&arguments).ok().trim(), result.trim(), "{engine}");
            }
        }
    });
}

#[test]
fn guards() {
    suite("fixtures/guards", |case| {
        case.compile();
        case.assert_errors(&["--guards", "name"], "line", case.marked("unguarded"));
        if let Some(verdict) = case.header("value") {
            case.assert_errors(&["--guards", "value"], "kind", set((verdict != "accept").then_some("guard")));
        }
    });
}

#[test]
fn exploration() {
    suite("fixtures/explore", |case| {
        case.compile();
        let expected =
            set(case.header("findings").unwrap().split([',', ' ']).filter(|kind| !matches!(*kind, "" | "none")));
        for (memory, outcomes) in [("sc", case.header("outcomes")), ("jmm", case.header("outcomes-jmm"))] {
            if memory == "jmm" && outcomes.is_none() {
                continue;
            }
            let run =
                case.scratch.jtvm(&["explore", CONTAINER, "--keep-going", "--memory", memory, "--format", "json"]);
            let report = run.json();
            let list = |key: &str| report[key].as_array().unwrap().iter();
            assert_eq!(report["complete"], true, "{memory}");
            if memory == "sc" {
                assert_eq!(set(list("findings").filter_map(|finding| finding["kind"].as_str())), expected);
                assert_eq!(run.status, Some((!expected.is_empty()).into()));
            }
            if let Some(outcomes) = outcomes {
                assert_eq!(set(list("outcomes").filter_map(Value::as_str)), set(outcomes.split('|')), "{memory}");
            }
        }
    });
}

#[test]
fn disassembly_compiles_to_the_same_container() {
    for folder in ["fixtures/bytecode", "fixtures/guards", "javac-tests/modern"] {
        suite(folder, |case| {
            case.compile();
            case.scratch.write("again.jta", case.scratch.jtvm(&["disasm", CONTAINER]).ok());
            case.scratch.jtvm(&["compile", "again.jta"]).ok();
            assert!(case.scratch.read("again.jtc") == case.scratch.read(CONTAINER));
        });
    }
}
