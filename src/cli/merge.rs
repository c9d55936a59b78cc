//! `jtvm merge`.

use std::mem::discriminant;
use std::path::{Path, PathBuf};

use clap::Args;
use serde_json::{Value, json};

use super::execution::Format;
use super::explore::{Identity, Verdict, heading};
use super::test::{self, Run};
use super::{Outcome, output, terminal};
use crate::diagnostic::Severity;
use crate::input;

/// Make one verdict from the JSON reports of all shards of a search or a test run
#[derive(Args)]
#[command(after_help = "Example:
  jtvm explore Bank.java --shard 1/2 --format json > shard-1.json
  jtvm explore Bank.java --shard 2/2 --format json > shard-2.json
  jtvm merge shard-*.json")]
pub struct Arguments {
    /// What `explore` or `test` has printed with `--shard I/N --format json`, for each I
    #[arg(required = true, value_name = "REPORT.json")]
    reports: Vec<PathBuf>,
    /// How to print the verdict
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    /// Write the results of the tests as JUnit XML
    #[arg(long, value_name = "FILE")]
    junit_xml: Option<PathBuf>,
}

struct Shard<'a> {
    path: &'a Path,
    search: Identity,
    report: Report,
}

enum Report {
    Search(Box<Verdict>),
    Tests(Run),
}

impl Arguments {
    pub fn run(&self) -> Outcome {
        let mut shards = self.reports.iter().map(|path| read(path)).collect::<Result<Vec<_>, _>>()?;
        check_one_search(&shards)?;
        shards.sort_by_key(|shard| shard.search.shard);
        check_each_once(&shards)?;

        let mut verdicts = Vec::new();
        let mut runs = Vec::new();
        for shard in shards {
            match shard.report {
                Report::Search(verdict) => verdicts.push(*verdict),
                Report::Tests(run) => runs.push(run),
            }
        }
        if runs.is_empty() { self.merge_searches(verdicts) } else { self.merge_tests(runs) }
    }

    fn merge_searches(&self, verdicts: Vec<Verdict>) -> Outcome {
        if self.junit_xml.is_some() {
            return Err(
                String::from("--junit-xml is for the reports of `jtvm test`, and these are of `explore`").into()
            );
        }
        let count = verdicts.len();
        let verdict = combine(verdicts.into_iter());
        match self.format {
            Format::Json => terminal::print(&format!("{}\n", json!(verdict)))?,
            Format::Text => terminal::print_result_styled(&text(&verdict, count))?,
        }
        Ok(verdict.status())
    }

    fn merge_tests(&self, runs: Vec<Run>) -> Outcome {
        let run = Run::join(runs);
        match self.format {
            Format::Json => terminal::print(&format!("{}\n", json!(run)))?,
            Format::Text => terminal::print_result_styled(test::conclusion(&run).trim_start())?,
        }
        if let Some(path) = &self.junit_xml {
            output::write_in_new_folder(path, test::to_xml(&run).as_bytes(), &self.reports)?;
        }
        Ok(run.status())
    }
}

fn read(path: &Path) -> Result<Shard<'_>, String> {
    let not_a_report =
        |command, error| input::about(path, format!("not a report of `{command} --format json`: {error}"));
    let json: Value = serde_json::from_str(&input::read_text(path)?).map_err(|error| not_a_report("explore", error))?;
    if let Some(error) = json["error"].as_str() {
        return Err(input::about(path, format!("this shard could not do its job: {error}")));
    }
    let (search, report) = if json.get("tests").is_some() {
        let run: Run = serde_json::from_value(json).map_err(|error| not_a_report("test", error))?;
        (run.search.clone(), Report::Tests(run))
    } else {
        let verdict: Verdict = serde_json::from_value(json).map_err(|error| not_a_report("explore", error))?;
        (verdict.search.clone(), Report::Search(Box::new(verdict)))
    };
    if !(1..=search.shards).contains(&search.shard) {
        return Err(input::about(path, format!("there is no shard {} of {}", search.shard, search.shards)));
    }
    Ok(Shard { path, search, report })
}

fn check_one_search(shards: &[Shard]) -> Result<(), String> {
    let first = &shards[0];
    // A shard that never came to read its input has none to compare.
    let reader = shards.iter().find(|shard| shard.search.input.is_some()).unwrap_or(first);
    for shard in shards {
        let search = &shard.search;
        let (difference, other) = if discriminant(&shard.report) != discriminant(&first.report) {
            ("is of another command", first)
        } else if search.program != first.search.program {
            ("is of another program", first)
        } else if search.options != first.search.options {
            ("was made with other options or arguments, or by another jtvm,", first)
        } else if search.shards != first.search.shards {
            ("is of a search with another number of shards", first)
        } else if search.input.is_some() && search.input != reader.search.input {
            ("was made with another standard input", reader)
        } else {
            continue;
        };
        return Err(input::about(shard.path, format!("this report {difference} than {}", other.path.display())));
    }
    Ok(())
}

/// The shards are in order.
fn check_each_once(shards: &[Shard]) -> Result<(), String> {
    let number = |shard: &Shard| shard.search.shard;
    if let Some([first, second]) = shards.array_windows().find(|[first, second]| number(first) == number(second)) {
        return Err(input::about(second.path, format!("shard {} is in {} too", number(first), first.path.display())));
    }
    let count = shards[0].search.shards;
    let in_place = (1..).zip(shards).take_while(|(expected, shard)| number(shard) == *expected).count();
    match count - shards.len() {
        0 => Ok(()),
        1 => Err(format!("the report of shard {} of {count} is missing", in_place + 1)),
        missing => Err(format!(
            "the reports of {missing} of the {count} shards are missing, first that of shard {}",
            in_place + 1
        )),
    }
}

fn combine(mut verdicts: impl Iterator<Item = Verdict>) -> Verdict {
    let mut whole = verdicts.next().expect("the command takes at least one report");
    for mut part in verdicts {
        // A shard that is complete has covered every bound.
        whole.preemptions_covered = match (whole.findings_complete, part.findings_complete) {
            (true, _) => part.preemptions_covered,
            (_, true) => whole.preemptions_covered,
            _ => whole.preemptions_covered.min(part.preemptions_covered),
        };
        whole.findings_complete &= part.findings_complete;
        whole.has_races |= part.has_races;
        whole.executions = whole.executions.saturating_add(part.executions);
        whole.samples = whole.samples.saturating_add(part.samples);
        whole.states = whole.states.saturating_add(part.states);
        whole.baselined = whole.baselined.max(part.baselined);
        whole.search.input = whole.search.input.or(part.search.input);
        whole.incomplete_because.append(&mut part.incomplete_because);
        whole.assumptions.append(&mut part.assumptions);
        whole.outcomes.append(&mut part.outcomes);
        whole.findings.append(&mut part.findings);
        whole.warnings.append(&mut part.warnings);
        whole.endless.append(&mut part.endless);
    }
    if !whole.outcomes.is_empty() {
        // One shard has seen an execution end, which another's never can.
        whole.findings.append(&mut whole.endless);
    }
    for findings in [&mut whole.findings, &mut whole.warnings, &mut whole.endless] {
        keep_best_of_each(findings);
    }
    sort_into_set(&mut whole.incomplete_because);
    sort_into_set(&mut whole.assumptions);
    sort_into_set(&mut whole.outcomes);
    whole.search.shard = 1;
    whole.search.shards = 1;
    whole.settle();
    whole
}

fn sort_into_set<T: Ord>(items: &mut Vec<T>) {
    items.sort();
    items.dedup();
}

/// Keeps the schedule that needs no timeout, or else the one with the fewest pre-emptions.
fn keep_best_of_each(findings: &mut Vec<Value>) {
    let identity = |finding: &Value| (finding["kind"].to_string(), finding["id"].to_string());
    let needs_timeout = |finding: &Value| finding["needs_timeout"] == true;
    findings.sort_by_cached_key(|finding| (identity(finding), needs_timeout(finding), finding["preemptions"].as_u64()));
    findings.dedup_by_key(|finding| identity(finding));
    findings.sort_by_cached_key(|it| {
        (needs_timeout(it), it["kind"].to_string(), it["file"].to_string(), it["line"].as_u64())
    });
}

fn text(verdict: &Verdict, shards: usize) -> String {
    let mut text = String::new();
    for (findings, severity) in [(&verdict.findings, Severity::Error), (&verdict.warnings, Severity::Warning)] {
        text.extend(findings.iter().map(|finding| heading(finding["message"].as_str().unwrap_or_default(), severity)));
    }
    text += &verdict.outcomes_text();
    let effort = format!(", {}", super::report::counted(shards, "shard"));
    text.extend(verdict.summary(&effort).iter().map(|line| format!("{line}\n")));
    text
}
