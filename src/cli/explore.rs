//! `jtvm explore`.

use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::time::{Duration, Instant};

use clap::{Args, ValueEnum};
use serde_json::{Value, json};

use super::execution::{Execution, Format};
use super::report::counted;
use super::terminal::{self, Progress};
use super::{Outcome, Status, inputs, output};
use crate::diagnostic::{self, Severity, printable};
use crate::explore::{self, Coverage, Finding, FindingKind, Gap, Memory, Options, Report, Shard, Strategy};
use crate::input::Loaded;
use crate::limits;

/// The outcomes that the text report lists.
const OUTCOMES_SHOWN: usize = 20;

#[derive(Clone, Copy, ValueEnum)]
enum MemoryName {
    /// Sequential consistency: a read returns the latest write
    Sc,
    /// A plain read may also return an older write, as the Java memory model allows
    Jmm,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum StrategyName {
    /// All schedules, with partial-order reduction and state matching
    Dpor,
    /// Random priorities with a few changes; good at bugs that need few orderings
    Pct,
    /// A random thread at every step
    Random,
}

/// Search every schedule for deadlocks, uncaught exceptions and data races
#[derive(Args)]
#[command(
    after_help = "Examples:\n  jtvm explore Bank.java --schedule-out bug.json && jtvm run Bank.java --replay bug.json\n  \
    jtvm explore Server.java --strategy pct --max-time 5m --jobs 4"
)]
pub struct Arguments {
    /// Go on after a finding
    #[arg(long)]
    keep_going: bool,
    /// What a read may return
    #[arg(long, value_enum, default_value = "sc")]
    memory: MemoryName,
    /// Which schedules are tried
    #[arg(long, value_enum, default_value = "dpor")]
    strategy: StrategyName,
    /// Try only schedules that stop a thread which could go on at most this often
    #[arg(long, value_name = "N", help_heading = "Budget")]
    max_preemptions: Option<u32>,
    /// Fire a timeout or sleep of at least this length only when nothing else can happen, as in 1s
    #[arg(long, value_name = "TIME", value_parser = duration, help_heading = "Budget")]
    patience: Option<Duration>,
    /// Stop after this long, in seconds or with ms, s, m or h; 0 for never
    #[arg(long, value_name = "TIME", default_value = "60s", value_parser = duration, help_heading = "Budget")]
    max_time: Duration,
    /// Stop after this many executions [default: 10000 for pct and random]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..), help_heading = "Budget")]
    max_executions: Option<u64>,
    /// The cores to use; 0 for all
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u16).range(..=1024), help_heading = "Budget")]
    jobs: u16,
    /// Do the I-th of N parts of the search, from 1
    #[arg(long, value_name = "I/N", default_value = "1/1", value_parser = shard, help_heading = "Budget")]
    shard: Shard,
    /// How to print the report
    #[arg(long, value_enum, default_value = "text", help_heading = "Output")]
    format: Format,
    /// Save the first finding's schedule for `run --replay`, and further ones as FILE-2, FILE-3 and so on
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    schedule_out: Option<PathBuf>,
    /// Write the findings as a self-contained web page
    #[arg(long, value_name = "FILE.html", help_heading = "Output")]
    report: Option<PathBuf>,
    #[command(flatten)]
    execution: Execution,
}

impl Arguments {
    pub fn run(&self) -> Outcome {
        let loaded = self.execution.inputs.load_to_run(false)?;
        let verified = inputs::admit(&loaded, self.execution.locks)?;
        let (start, stdin) = (Instant::now(), OnceLock::new());
        let input = |position: usize, target: &mut [u8]| {
            stdin.get_or_init(read_standard_input).get(position..).unwrap_or_default().read(target).unwrap_or(0)
        };
        let report = {
            let progress = Progress::start();
            let show = |coverage: Coverage| {
                progress.line(|| format!("{}, {}", covered(coverage), counted(coverage.findings, "finding")))
            };
            explore::explore(verified, &Options { input: &input, progress: Some(&show), ..self.options(&loaded)? })?
        };

        let summary = self.summary(&report, start.elapsed());
        match self.format {
            Format::Text => print_text(&report, &summary)?,
            Format::Json => terminal::print(&format!("{}\n", self.to_json(&report)))?,
        }
        self.write_files(&loaded, &report, &summary)?;
        Ok(match (report.findings.is_empty(), report.gaps.is_empty()) {
            (false, _) => Status::NO,
            (true, true) => Status::YES,
            (true, false) => Status::OUT_OF_BUDGET,
        })
    }

    fn options(&self, loaded: &Loaded) -> Outcome<Options<'static>> {
        let mut settings = self.execution.settings(loaded)?;
        settings.max_heap_bytes = settings.max_heap_bytes.min(limits::EXPLORED_BYTES as u64);
        Ok(Options {
            memory: match self.memory {
                MemoryName::Sc => Memory::Sc,
                MemoryName::Jmm => Memory::Jmm,
            },
            strategy: match self.strategy {
                StrategyName::Dpor => Strategy::Dpor,
                StrategyName::Pct => Strategy::Pct,
                StrategyName::Random => Strategy::Random,
            },
            keep_going: self.keep_going,
            max_preemptions: self.max_preemptions,
            patience: self.patience,
            max_time: Some(self.max_time).filter(|time| !time.is_zero()),
            max_executions: self.max_executions,
            jobs: if self.jobs == 0 {
                std::thread::available_parallelism().map_or(1, usize::from)
            } else {
                self.jobs.into()
            },
            shard: self.shard,
            ..Options::new(settings)
        })
    }

    fn is_race_free(&self, report: &Report) -> bool {
        report.gaps.is_empty()
            && self.shard.count == 1
            && report.findings.iter().all(|finding| finding.kind != FindingKind::Race)
    }

    fn summary(&self, report: &Report, time: Duration) -> Vec<String> {
        let Shard { index, count } = self.shard;
        let search = if count == 1 { "search".into() } else { format!("shard {} of {count}", index + 1) };
        let reasons: Vec<_> = report.gaps.iter().map(|gap| gap.describe()).collect();
        let verdict = if reasons.is_empty() {
            "complete".into()
        } else {
            format!("incomplete, because {}", reasons.join(" and "))
        };
        let findings =
            if report.findings.is_empty() { "no finding".into() } else { counted(report.findings.len(), "finding") };
        let mut lines =
            vec![format!("{findings}; {search} {verdict} ({}, {:.2} s)", covered(report.coverage), time.as_secs_f64())];
        if self.is_race_free(report) {
            lines.push(
                "no data race: the program is correctly synchronised, so the Java memory model adds no behaviour"
                    .into(),
            );
        } else if report.gaps == [Gap::StoppedAtFinding] {
            lines.push("--keep-going looks for more".into());
        } else if self.strategy == StrategyName::Dpor && report.gaps.contains(&Gap::TimeBudget) {
            lines.push(
                "raise --max-time, or sample with --strategy pct, or bound the search with --max-preemptions 2".into(),
            );
        }
        lines
    }

    fn to_json(&self, report: &Report) -> Value {
        json!({
            "complete": report.gaps.is_empty(),
            "executions": report.coverage.executions,
            "states": report.coverage.states,
            "race_free": self.is_race_free(report),
            "incomplete_because": report.gaps.iter().map(|gap| gap.name()).collect::<Vec<_>>(),
            "findings": report.findings.iter().map(finding_to_json).collect::<Vec<_>>(),
            "outcomes": report.outcomes,
        })
    }

    fn write_files(&self, loaded: &Loaded, report: &Report, summary: &[String]) -> Outcome<()> {
        let stories = report.findings.iter().filter_map(|finding| finding.story.as_ref());
        for ((number, story), path) in (1..).zip(stories).zip(self.schedule_out.iter().cycle()) {
            output::write_file(&numbered(path, number), story.schedule.to_text().as_bytes(), &loaded.files)?;
        }
        if let Some(path) = &self.report {
            let names: Vec<_> = self.execution.inputs.paths.iter().map(|path| path.display().to_string()).collect();
            output::write_file(
                path,
                explore::html(&names.join(" "), summary, report, &loaded.sources).as_bytes(),
                &loaded.files,
            )?;
        }
        Ok(())
    }
}

/// Every execution reads the same input, so it is read once and whole. What cannot be read counts as its end.
fn read_standard_input() -> Vec<u8> {
    let mut bytes = Vec::new();
    let _ = io::stdin().take(limits::FILE_BYTES as u64).read_to_end(&mut bytes);
    bytes
}

fn covered(coverage: Coverage) -> String {
    let executions = counted(coverage.executions as usize, "execution");
    if coverage.states == 0 {
        executions
    } else {
        format!("{executions}, {}", counted(coverage.states as usize, "state"))
    }
}

/// `bug.json`, `bug-2.json`, and so on.
fn numbered(path: &Path, number: usize) -> PathBuf {
    if number == 1 {
        return path.into();
    }
    let mut name = path.file_stem().unwrap_or_default().to_owned();
    name.push(format!("-{number}"));
    path.with_file_name(name).with_added_extension(path.extension().unwrap_or_default())
}

/// A finding under a heading of this severity, with ANSI styles.
pub fn styled(finding: &Finding, severity: Severity) -> String {
    let style = diagnostic::style(severity);
    format!("{style}{}{style:#}: {}\n{finding}\n", severity.name(), printable(&finding.message))
}

fn print_text(report: &Report, summary: &[String]) -> Outcome<()> {
    let mut text: String = report.findings.iter().map(|finding| styled(finding, Severity::Error)).collect();
    let outcomes = &report.outcomes;
    if outcomes.iter().any(|outcome| !outcome.is_empty()) {
        text += &format!("{}:\n", counted(outcomes.len(), "outcome"));
        text.extend(outcomes.iter().take(OUTCOMES_SHOWN).map(|outcome| format!("  {outcome:?}\n")));
        text.extend((outcomes.len() > OUTCOMES_SHOWN).then_some("  and more, which --format json lists\n"));
    }
    text.extend(summary.iter().map(|line| format!("{line}\n")));
    terminal::print_result_styled(&text)
}

fn finding_to_json(finding: &Finding) -> Value {
    let threads = finding.parties.iter().map(
        |party| json!({"thread": party.thread, "action": party.action, "locks": party.locks, "stack": party.trace}),
    );
    let mut object = json!({"kind": finding.kind, "message": finding.message, "threads": threads.collect::<Vec<_>>()});
    if let Some(line) = finding.line() {
        (object["file"], object["line"]) = (line.file.as_str().into(), line.line.into());
    }
    if let Some(story) = &finding.story {
        (object["preemptions"], object["schedule"]) = (story.preemptions.into(), story.schedule.to_json());
    }
    object
}

fn duration(text: &str) -> Result<Duration, String> {
    let number = text.trim_end_matches(|c: char| c.is_ascii_alphabetic());
    let seconds = match &text[number.len()..] {
        "ms" => 0.001,
        "" | "s" => 1.0,
        "m" => 60.0,
        "h" => 3600.0,
        unit => return Err(format!("`{unit}` is not a unit; use ms, s, m or h")),
    };
    let time = number.parse::<f64>().ok().and_then(|number| Duration::try_from_secs_f64(number * seconds).ok());
    time.ok_or_else(|| "expected a time, as in 90s or 5m".into())
}

fn shard(text: &str) -> Result<Shard, String> {
    let parts =
        text.split_once('/').and_then(|(index, count)| Some((index.parse::<u16>().ok()?, count.parse::<u16>().ok()?)));
    match parts {
        Some((index, count)) if (1..=count).contains(&index) => {
            Ok(Shard { index: usize::from(index) - 1, count: count.into() })
        }
        _ => Err("expected I/N with I from 1 to N, as in 2/8".into()),
    }
}
