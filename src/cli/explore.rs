//! `jtvm explore`.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use clap::{Args, ValueEnum};
use serde_json::{Value, json};

use super::execution::{Execution, Format};
use super::repeated_input::RepeatedInput;
use super::report::counted;
use super::terminal::{self, Progress};
use super::{Outcome, Status, inputs, output};
use crate::diagnostic::{self, Severity, printable};
use crate::explore::{self, Coverage, Finding, FindingKind, Gap, Memory, Options, Report, Shard, Strategy};
use crate::input::Loaded;
use crate::limits;
use crate::verifier::Verified;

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
        let start = Instant::now();
        let report = self.explore(&loaded, verified)?;

        let summary = self.summary(&report, start.elapsed());
        match self.format {
            Format::Text => print_text(&report, &summary)?,
            Format::Json => terminal::print(&format!("{}\n", self.to_json(&report)))?,
        }
        self.write_files(&loaded, &report, &summary)?;
        if !report.findings.is_empty() {
            Ok(Status::NO)
        } else if report.gaps.is_empty() {
            Ok(Status::YES)
        } else {
            Ok(Status::OUT_OF_BUDGET)
        }
    }

    /// Searches, with a line of progress on the terminal meanwhile.
    fn explore(&self, loaded: &Loaded, verified: Verified) -> Outcome<Report> {
        let stdin = RepeatedInput::default();
        let input = |position: usize, target: &mut [u8]| stdin.read(position, target);
        let progress = Progress::start();
        let show_progress = |coverage: Coverage| {
            progress.line(|| format!("{}, {}", covered(coverage), counted(coverage.findings, "finding")));
        };
        let options = Options { input: &input, progress: Some(&show_progress), ..self.options(loaded)? };
        Ok(explore::explore(verified, &options)?)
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
            jobs: match self.jobs {
                0 => std::thread::available_parallelism().map_or(1, usize::from),
                jobs => jobs.into(),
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
        let coverage = covered(report.coverage);
        let seconds = time.as_secs_f64();
        let mut lines = vec![format!("{findings}; {search} {verdict} ({coverage}, {seconds:.2} s)")];
        if let Some(remark) = self.remark(report) {
            lines.push(remark.into());
        }
        lines
    }

    /// What follows from the verdict, or what to try next.
    fn remark(&self, report: &Report) -> Option<&'static str> {
        if self.is_race_free(report) {
            Some("no data race: the program is correctly synchronised, so the Java memory model adds no behaviour")
        } else if report.gaps == [Gap::StoppedAtFinding] {
            Some("--keep-going looks for more")
        } else if self.strategy == StrategyName::Dpor && report.gaps.contains(&Gap::TimeBudget) {
            Some("raise --max-time, or sample with --strategy pct, or bound the search with --max-preemptions 2")
        } else {
            None
        }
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
        if let Some(path) = &self.schedule_out {
            let counterexamples = report.findings.iter().filter_map(|finding| finding.counterexample.as_ref());
            for (number, counterexample) in (1..).zip(counterexamples) {
                let text = counterexample.schedule.to_text();
                output::write_file(&numbered(path, number), text.as_bytes(), &loaded.files)?;
            }
        }
        if let Some(path) = &self.report {
            let names: Vec<_> = self.execution.inputs.paths.iter().map(|path| path.display().to_string()).collect();
            let page = explore::html(&names.join(" "), summary, report, &loaded.sources);
            output::write_file(path, page.as_bytes(), &loaded.files)?;
        }
        Ok(())
    }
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
        if outcomes.len() > OUTCOMES_SHOWN {
            text += "  and more, which --format json lists\n";
        }
    }
    text.extend(summary.iter().map(|line| format!("{line}\n")));
    terminal::print_result_styled(&text)
}

fn finding_to_json(finding: &Finding) -> Value {
    let mut threads = Vec::new();
    for party in &finding.parties {
        threads
            .push(json!({"thread": party.thread, "action": party.action, "locks": party.locks, "stack": party.trace}));
    }
    let mut object = json!({"kind": finding.kind, "message": finding.message, "threads": threads});
    if let Some(line) = finding.line() {
        object["file"] = line.file.as_str().into();
        object["line"] = line.line.into();
    }
    if let Some(counterexample) = &finding.counterexample {
        object["preemptions"] = counterexample.preemptions.into();
        object["schedule"] = counterexample.schedule.to_json();
    }
    object
}

fn duration(text: &str) -> Result<Duration, String> {
    let number = text.trim_end_matches(|c: char| c.is_ascii_alphabetic());
    let unit_seconds = match &text[number.len()..] {
        "ms" => 0.001,
        "" | "s" => 1.0,
        "m" => 60.0,
        "h" => 3600.0,
        unit => return Err(format!("`{unit}` is not a unit; use ms, s, m or h")),
    };
    let expected = "expected a time, as in 90s or 5m";
    let number: f64 = number.parse().map_err(|_| expected)?;
    Duration::try_from_secs_f64(number * unit_seconds).map_err(|_| expected.into())
}

fn shard(text: &str) -> Result<Shard, String> {
    if let Some((number, count)) = text.split_once('/')
        && let Ok(number) = number.parse::<u16>()
        && let Ok(count) = count.parse::<u16>()
        && (1..=count).contains(&number)
    {
        return Ok(Shard { index: usize::from(number) - 1, count: count.into() });
    }
    Err("expected I/N with I from 1 to N, as in 2/8".into())
}
