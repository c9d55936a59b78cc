//! Saves the schedule of a failure, words the command that repeats it, and carries that command out.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use xxhash_rust::xxh3::xxh3_64;

use super::loading::Code;
use super::record::Ended;
use super::text;
use crate::cli::explore::{heading, styled};
use crate::cli::{Outcome, Status, Stop, output, terminal};
use crate::diagnostic::Severity;
use crate::explore::{self, Extent, Options, Schedule};
use crate::verifier::Verified;
use crate::{input, junit};

/// The options that a replay needs as its search had them. Each takes a value.
const KEPT_OPTIONS: [&str; 6] = ["--classpath", "--class-path", "--dir", "--encoding", "--release", "--locks"];
/// The characters of a test's id that the name of its file keeps.
const FILE_NAME_LENGTH: usize = 120;

pub struct Schedules {
    folder: PathBuf,
    /// How a command that replays begins.
    command: String,
}

impl Schedules {
    pub fn new(folder: Option<PathBuf>, code: &Code, inputs: &[PathBuf]) -> Self {
        let default_folder = || code.project.map_or(".jtvm".into(), |project| project.output_folder().join("jtvm"));
        let mut words = vec!["jtvm".to_owned(), "test".to_owned()];
        words.extend(inputs.iter().map(|input| input.display().to_string()));
        words.extend(kept_options(std::env::args_os()));
        let command = words.iter().map(|word| quoted(word)).collect::<Vec<_>>().join(" ");
        Self { folder: folder.unwrap_or_else(default_folder), command }
    }

    /// Returns the command that replays the test's failure, if it has one. A folder that cannot be written is no reason
    /// to lose the run.
    pub fn save(&self, ended: &Ended) -> Option<String> {
        let schedule = &ended.failure()?.counterexample.as_ref()?.schedule;
        let path = self.folder.join(file_name(&ended.invocation.id));
        if let Err(Stop::Unable(problem)) = output::write_in_new_folder(&path, schedule.to_text().as_bytes(), &[]) {
            terminal::say(Severity::Warning, &format!("{problem}; --schedules names another folder"));
            return None;
        }
        Some(format!("{} --replay {}", self.command, quoted(&path.display().to_string())))
    }
}

fn kept_options(arguments: impl Iterator<Item = OsString>) -> Vec<String> {
    let mut arguments = arguments.map(|argument| argument.to_string_lossy().into_owned());
    let mut kept = Vec::new();
    while let Some(argument) = arguments.next() {
        if KEPT_OPTIONS.contains(&argument.as_str()) {
            kept.push(argument);
            kept.extend(arguments.next());
        } else if argument.split_once('=').is_some_and(|(option, _)| KEPT_OPTIONS.contains(&option)) {
            kept.push(argument);
        }
    }
    kept
}

/// For a POSIX shell.
fn quoted(word: &str) -> String {
    let is_plain = |character: char| character.is_ascii_alphanumeric() || "_-./:@=+,".contains(character);
    if !word.is_empty() && word.chars().all(is_plain) {
        return word.to_owned();
    }
    format!("'{}'", word.replace('\'', r"'\''"))
}

/// `shop.CartTest.adds.2.json` for `shop.CartTest#adds[2]`. An id that loses anything by that gets a hash too.
fn file_name(id: &str) -> String {
    let dotted = id.replace(['#', '$', '['], ".").replace(']', "");
    let is_kept = |character: &char| character.is_ascii_alphanumeric() || "_.".contains(*character);
    let stem: String = dotted.chars().filter(is_kept).take(FILE_NAME_LENGTH).collect();
    if stem == dotted { format!("{stem}.json") } else { format!("{stem}-{:08x}.json", xxh3_64(id.as_bytes()) as u32) }
}

pub fn replay(verified: Verified, options: &Options, path: &Path, extent: Extent) -> Outcome {
    let mut schedule = Schedule::parse(&input::read_text(path)?).map_err(|problem| input::about(path, problem))?;
    if schedule.test_patience.is_none() || schedule.entry() != junit::runner() {
        return Err(input::about(path, "this is the schedule of a program; `jtvm run --replay` repeats it").into());
    }
    let id = junit::id_in(&schedule.arguments).to_owned();
    // The test's methods may have moved within their classes, and its steps may hold all the same.
    let tests = junit::discover(verified.program());
    schedule.arguments = junit::arguments_for(verified, &options.settings, &tests, &id)
        .ok_or_else(|| input::about(path, format!("there is no test {id} to run any more")))?;

    let Some(finding) = explore::explain_again(verified, options, &schedule, extent) else {
        let problem = "the schedule no longer leads to its failure, since the code or jtvm has changed";
        return Err(
            input::about(path, format!("{problem}; search the test again with --filter {}", quoted(&id))).into()
        );
    };
    let mut report = heading(&format!("{id} fails"), Severity::Note) + &styled(&finding, Severity::Error);
    report += text::output(finding.counterexample.as_ref().map_or("", |it| &it.output)).trim_start_matches('\n');
    terminal::print_result_styled(&report)?;
    Ok(Status::NO)
}
