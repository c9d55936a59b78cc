//! Standard output and standard error: colour, progress, and pipes that close early.

use std::io::{self, BufWriter, ErrorKind, IsTerminal, Write};
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Instant;

use super::Outcome;
use crate::diagnostic::{self, Severity};

/// Writes a command's result. A reader that has gone away is no error.
pub fn write_out(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Outcome<()> {
    let mut out = BufWriter::new(io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(format!("cannot write the output: {error}").into()),
        _ => Ok(()),
    }
}

pub fn print(text: &str) -> Outcome<()> {
    write_out(|out| out.write_all(text.as_bytes()))
}

/// As [`print`], with the text's ANSI styles only if the terminal and `NO_COLOR` allow them.
pub fn print_result_styled(text: &str) -> Outcome<()> {
    match anstream::stdout().current_choice() {
        anstream::ColorChoice::Never => print(&anstream::adapter::strip_str(text).to_string()),
        _ => print(text),
    }
}

/// Writes to standard error, with the text's ANSI styles only if the terminal and `NO_COLOR` allow them.
pub fn print_styled(text: &str) {
    let plain;
    let text = if anstream::stderr().current_choice() == anstream::ColorChoice::Never {
        plain = anstream::adapter::strip_str(text).to_string();
        &plain
    } else {
        text
    };
    // There is nowhere left to report a failure to.
    let _ = anstream::stderr().write_all(text.as_bytes());
}

/// One message on standard error.
pub fn say(severity: Severity, message: &str) {
    let style = diagnostic::style(severity);
    print_styled(&format!("{style}{}{style:#}: {}\n", severity.name(), diagnostic::printable(message)));
}

/// A line on standard error that counts, if that is a terminal and the job takes a while. Dropping it erases it.
pub struct Progress {
    started: Option<Instant>,
    shown_at_millis: AtomicU64,
}

impl Progress {
    const INTERVAL_MILLIS: u64 = 100;

    pub fn start() -> Self {
        Self { started: io::stderr().is_terminal().then(Instant::now), shown_at_millis: AtomicU64::new(0) }
    }

    pub fn show(&self, activity: &str, done: usize, total: usize) {
        self.line(|| format!("{activity} {done} of {total} classes"));
    }

    pub fn line(&self, text: impl FnOnce() -> String) {
        let Some(now) = self.started.map(|started| started.elapsed().as_millis() as u64) else { return };
        let is_due = |shown| (now >= shown + Self::INTERVAL_MILLIS).then_some(now);
        if self.shown_at_millis.fetch_update(Ordering::Relaxed, Ordering::Relaxed, is_due).is_ok() {
            Self::overwrite(&text());
        }
    }

    fn overwrite(text: &str) {
        let _ = io::stderr().write_all(format!("\r{text:78.78}\r").as_bytes());
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if *self.shown_at_millis.get_mut() > 0 {
            Self::overwrite("");
        }
    }
}
