//! The file in which Linux's `perf` looks for the names of code that a process has made itself.

use std::fs::File;
use std::io::Write;
use std::ops::Range;
use std::sync::OnceLock;

use crate::diagnostic::printable;

static MAP: OnceLock<File> = OnceLock::new();

/// Gives the function that adds a method to it.
pub fn open() -> Result<fn(Range<usize>, &str), String> {
    let path = format!("/tmp/perf-{}.map", std::process::id());
    // One may be left from an earlier process. The folder is everyone's, so nothing is written through what lies there.
    let _ = std::fs::remove_file(&path);
    let file = File::create_new(&path).map_err(|error| format!("{path}: {error}"))?;
    MAP.get_or_init(|| file);
    Ok(add)
}

fn add(code: Range<usize>, name: &str) {
    let Some(mut file) = MAP.get() else { return };
    let line = format!("{:x} {:x} {}\n", code.start, code.len(), printable(name).replace('\n', " "));
    // A profile with a name missing is no reason to end the run.
    let _ = file.write_all(line.as_bytes());
}
