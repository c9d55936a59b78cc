//! `jtvm explore`.

mod findings;
mod verdict;

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use clap::{Args, ValueEnum};
use serde_json::json;
use xxhash_rust::xxh3::xxh3_128;

pub use self::findings::{heading, place_of, styled, to_diagnostic, to_json};
pub use self::verdict::{Identity, Verdict, with_commas};
use super::execution::Execution;
use super::repeated_input::RepeatedInput;
use super::report::Format;
use super::search_options::{MemoryName, cores, duration, shard};
use super::terminal::{self, Progress};
use super::{Outcome, inputs, output, signals};
use crate::diagnostic::{self, Baseline, Severity};
use crate::explore::{self, Finding, FindingKind, Options, Outcomes, Report, Schedule, Shard, Strategy};
use crate::input::{self, Loaded};
use crate::limits;
use crate::verifier::Verified;

#[derive(Clone, Copy, ValueEnum)]
enum OutcomesName {
    /// Search on until every output is listed
    All,
    /// List the outputs that were seen on the way
    Few,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum StrategyName {
    /// A proof if one is within reach, in turns with sampling of several kinds
    Auto,
    /// All schedules, with partial-order reduction and state matching
    Dpor,
    /// Random priorities with a few changes; good at bugs that need few orderings
    Pct,
    /// A random thread at every step
    Random,
}

/// Search every schedule for deadlocks, livelocks, uncaught exceptions and data races
#[derive(Args)]
#[command(
    after_help = "Examples:\n  jtvm explore Bank.java --schedule-out bug.json && jtvm run Bank.java --replay bug.json\n  \
    jtvm explore Server.java --max-time 5m --jobs 4"
)]
pub struct Arguments {
    /// Go on after a finding
    #[arg(long)]
    keep_going: bool,
    /// What a read may return
    #[arg(long, value_enum, default_value = "sc")]
    memory: MemoryName,
    /// Which schedules are tried
    #[arg(long, value_enum, default_value = "auto")]
    strategy: StrategyName,
    /// Whether to go on listing outputs once the findings are known [default: all for JSON, else few]
    #[arg(long, value_enum)]
    outcomes: Option<OutcomesName>,
    /// Take the races on a field, or on all fields of a class, for harmless
    #[arg(long, value_name = "CLASS[.FIELD]")]
    ignore_race: Vec<String>,
    /// Set aside the findings listed in this file
    #[arg(long, value_name = "FILE")]
    baseline: Option<PathBuf>,
    /// List today's findings in this file, and set them aside; implies --keep-going
    #[arg(long, value_name = "FILE", conflicts_with = "baseline")]
    write_baseline: Option<PathBuf>,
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
        match self.format {
            Format::Sarif => self.format.or_report_failure(self.explore()),
            Format::Text | Format::Json => self.explore(),
        }
    }

    fn explore(&self) -> Outcome {
        let started = Instant::now();
        let baseline = self.baseline.as_deref().map(read_baseline).transpose()?;
        let loaded = self.execution.load(false)?;
        let verified = inputs::admit(&loaded, self.execution.locks)?;
        let options = Options { started, ..self.options(&loaded)? };
        let stdin = RepeatedInput::until(options.max_time.and_then(|time| started.checked_add(time)));
        let mut report = search(verified, &options, &stdin, baseline.as_ref())?;
        for pattern in self.ignore_race.iter().filter(|pattern| !report.used_ignores.contains(pattern)) {
            terminal::say(Severity::Warning, &format!("--ignore-race {pattern} has matched no race"));
        }

        let has_races = !report.used_ignores.is_empty()
            || report.findings.iter().any(|finding| finding.kind() == FindingKind::Race);
        let baselined = self.set_aside(&mut report, baseline, &loaded)?;
        let verdict = verdict(&report, identity(&loaded, &options, &stdin), has_races, baselined);
        let summary = verdict.summary(&format!(", {:.2} s", started.elapsed().as_secs_f64()));
        self.print(&report, &verdict, &summary, &loaded)?;
        self.write_files(&loaded, &report, &summary)?;
        Ok(verdict.status())
    }

    fn options(&self, loaded: &Loaded) -> Outcome<Options<'static>> {
        let mut settings = self.execution.settings(loaded)?;
        settings.max_heap_bytes = settings.max_heap_bytes.min(limits::EXPLORED_BYTES as u64);
        Ok(Options {
            memory: self.memory.into(),
            strategy: match self.strategy {
                StrategyName::Auto => Strategy::Auto,
                StrategyName::Dpor => Strategy::Dpor,
                StrategyName::Pct => Strategy::Pct,
                StrategyName::Random => Strategy::Random,
            },
            outcomes: match (self.outcomes, self.format) {
                (Some(OutcomesName::All), _) | (None, Format::Json) => Outcomes::All,
                (Some(OutcomesName::Few) | None, _) => Outcomes::Few,
            },
            ignored_races: self.ignore_race.clone(),
            keep_going: self.keep_going || self.write_baseline.is_some(),
            max_preemptions: self.max_preemptions,
            patience: self.patience,
            max_time: Some(self.max_time).filter(|time| !time.is_zero()),
            max_executions: self.max_executions,
            jobs: cores(self.jobs),
            shard: self.shard,
            ..Options::new(settings)
        })
    }

    /// Takes the findings of the baseline out of the report, and returns their number, if there is a baseline.
    fn set_aside(
        &self,
        report: &mut Report,
        mut baseline: Option<Baseline>,
        loaded: &Loaded,
    ) -> Outcome<Option<usize>> {
        if let Some(path) = &self.write_baseline {
            let diagnostics: Vec<_> = report.findings.iter().map(findings::to_diagnostic).collect();
            let text = baseline.insert(Baseline::of(&diagnostics)).to_text();
            output::write_file(path, text.as_bytes(), &loaded.files)?;
        }
        let Some(mut baseline) = baseline else { return Ok(None) };
        let count_before = report.findings.len();
        report.findings.retain(|finding| !baseline.take(&findings::to_diagnostic(finding)));
        Ok(Some(count_before - report.findings.len()))
    }

    fn print(&self, report: &Report, verdict: &Verdict, summary: &[String], loaded: &Loaded) -> Outcome<()> {
        match self.format {
            Format::Text => {
                let mut text: String = report.findings.iter().map(|finding| styled(finding, Severity::Error)).collect();
                text.extend(report.warnings.iter().map(|warning| styled(warning, Severity::Warning)));
                text += &verdict.outcomes_text();
                text.extend(summary.iter().map(|line| format!("{line}\n")));
                terminal::print_result_styled(&text)
            }
            Format::Json => terminal::print(&format!("{}\n", json!(verdict))),
            Format::Sarif => {
                let all = report.findings.iter().chain(&report.warnings);
                let diagnostics: Vec<_> = all.map(findings::to_diagnostic).collect();
                let mut log = diagnostic::to_sarif(&diagnostics, &loaded.sources, None);
                log["runs"][0]["properties"] =
                    json!({"findings_complete": verdict.findings_complete, "assumptions": verdict.assumptions});
                terminal::print(&format!("{log:#}\n"))
            }
        }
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
            let page = explore::html::page(&names.join(" "), summary, report, &loaded.sources);
            output::write_file(path, page.as_bytes(), &loaded.files)?;
        }
        Ok(())
    }
}

/// Searches, with a line of progress on the terminal meanwhile. A signal ends the search, and not the process.
fn search(
    verified: Verified,
    options: &Options,
    stdin: &RepeatedInput,
    baseline: Option<&Baseline>,
) -> Outcome<Report> {
    signals::catch();
    let input = |position: usize, target: &mut [u8]| stdin.read(position, target);
    let progress = Progress::start();
    let started = options.started;
    let show_progress = |coverage| progress.line(|| verdict::progress_line(started.elapsed().as_secs_f64(), coverage));
    let is_known = |finding: &Finding| baseline.is_some_and(|known| known.lists(&findings::to_diagnostic(finding)));
    let options = Options {
        input: &input,
        progress: Some(&show_progress),
        is_known: if baseline.is_some() { Some(&is_known) } else { None },
        is_interrupted: signals::has_arrived,
        ..options.clone()
    };
    Ok(explore::explore(verified, &options)?)
}

fn read_baseline(path: &Path) -> Result<Baseline, String> {
    Baseline::parse(&input::read_text(path)?).map_err(|cause| input::about(path, cause))
}

fn verdict(report: &Report, search: Identity, has_races: bool, baselined: Option<usize>) -> Verdict {
    let to_json = |findings: &[Finding]| findings.iter().map(findings::to_json).collect();
    let mut verdict = Verdict {
        complete: false,
        findings_complete: report.findings_are_complete,
        executions: report.coverage.executions,
        samples: report.coverage.samples,
        states: report.coverage.states,
        preemptions_covered: report.coverage.preemptions,
        race_free: false,
        incomplete_because: report.gaps.clone(),
        assumptions: report.assumptions.clone(),
        findings: to_json(&report.findings),
        warnings: to_json(&report.warnings),
        endless: to_json(&report.endless),
        outcomes: report.outcomes.clone(),
        baselined,
        has_races,
        search,
    };
    verdict.settle();
    verdict
}

fn identity(loaded: &Loaded, options: &Options, stdin: &RepeatedInput) -> Identity {
    let hash = |bytes: &[u8]| format!("{:032x}", xxh3_128(bytes));
    let settings = &options.settings;
    let deciding = json!([
        Schedule::this_recorder(),
        [settings.entry.class.as_str(), settings.entry.method.as_str()],
        settings.arguments,
        settings.seed,
        settings.spurious_wakeups,
        settings.max_heap_bytes,
        options.memory,
        format!("{:?}", options.strategy),
        options.max_preemptions,
        options.patience,
        options.ignored_races,
    ]);
    Identity {
        shard: options.shard.index + 1,
        shards: options.shard.count,
        program: Schedule::hash_of(&loaded.program),
        options: hash(deciding.to_string().as_bytes()),
        input: stdin.bytes().map(hash),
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
