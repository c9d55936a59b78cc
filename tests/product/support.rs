//! A scratch folder to run `jtvm` in, and what came of a run.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use serde_json::Value;
use tempfile::TempDir;

pub const JTVM: &str = env!("CARGO_BIN_EXE_jtvm");

pub const HELLO: &str = r#"public class Hello {
    public static void main(String[] args) { System.out.println("hello " + String.join("|", args)); }
}
"#;

/// A path in the project.
pub fn project(path: &str) -> String {
    format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))
}

/// The files below a folder of the project that have one of the extensions, sorted.
pub fn files_in(folder: &str, extensions: &[&str]) -> Vec<PathBuf> {
    let (mut files, mut pending) = (Vec::new(), vec![PathBuf::from(project(folder))]);
    while let Some(folder) = pending.pop() {
        for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
            if path.is_dir() {
                pending.push(path);
            } else if extensions.iter().any(|&wanted| path.extension().unwrap_or_default() == wanted) {
                files.push(path);
            }
        }
    }
    files.sort();
    assert!(!files.is_empty(), "{folder} has no {extensions:?} file");
    files
}

pub struct Scratch(TempDir);

impl Scratch {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn with(name: &str, contents: impl AsRef<[u8]>) -> Self {
        let scratch = Self::new();
        scratch.write(name, contents);
        scratch
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    /// Runs in this folder with an empty environment, so that no JDK is found.
    pub fn command(&self, program: impl AsRef<Path>) -> Command {
        let mut command = Command::new(program.as_ref());
        command.current_dir(self.0.path()).env_clear().stdin(Stdio::null());
        command
    }

    pub fn jtvm(&self, arguments: &[&str]) -> Run {
        Run::of(self.command(JTVM).args(arguments))
    }

    /// A shell script, with `jtvm` and the usual tools on the path.
    pub fn shell(&self, script: &str) -> Run {
        let path = format!("{}:/usr/bin:/bin", Path::new(JTVM).parent().unwrap().display());
        Run::of(self.command("/bin/sh").env("PATH", path).env("HOME", self.0.path()).args(["-c", script]))
    }
}

#[derive(Debug)]
pub struct Run {
    /// `None` after a signal.
    pub status: Option<i32>,
    pub out: String,
    pub err: String,
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        let out = String::from_utf8_lossy(&output.stdout).into_owned();
        let err = String::from_utf8_lossy(&output.stderr).into_owned();
        Self { status: output.status.code(), out, err }
    }
}

impl Run {
    pub fn of(command: &mut Command) -> Self {
        command.output().unwrap().into()
    }

    /// The standard output of a run that succeeded.
    #[track_caller]
    pub fn ok(self) -> String {
        assert_eq!(self.status, Some(0), "{}{}", self.out, self.err);
        self.out
    }

    /// Asserts the status, and that standard error has each of the phrases.
    #[track_caller]
    pub fn says(self, status: i32, phrases: &[&str]) -> Self {
        assert_eq!(self.status, Some(status), "{}{}", self.out, self.err);
        phrases.iter().for_each(|phrase| assert!(self.err.contains(phrase), "no `{phrase}` in: {}", self.err));
        self
    }

    /// As [`Self::says`], of standard output.
    #[track_caller]
    pub fn prints(self, status: i32, phrases: &[&str]) {
        for phrase in phrases {
            assert!(self.out.contains(phrase), "no `{phrase}` in: {}", self.out);
        }
        self.says(status, &[]);
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|_| panic!("no JSON: {}{}", self.out, self.err))
    }
}
