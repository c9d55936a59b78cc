//! What a search, or several shards of one, says as a whole: in JSON, and in the last lines of the text.

use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::cli::Status;
use crate::cli::report::counted;
use crate::diagnostic::printable;
use crate::explore::{Coverage, Gap};

/// The outcomes that the text lists.
const OUTCOMES_SHOWN: usize = 20;

#[derive(Clone, Serialize, Deserialize)]
pub struct Verdict {
    pub complete: bool,
    pub findings_complete: bool,
    pub executions: u64,
    pub samples: u64,
    pub states: u64,
    /// All schedules with up to so many pre-emptions have been searched.
    pub preemptions_covered: Option<u32>,
    pub race_free: bool,
    pub incomplete_because: Vec<Gap>,
    pub assumptions: Vec<String>,
    pub findings: Vec<Value>,
    pub warnings: Vec<Value>,
    /// The executions that stay busy for ever, as the findings that they would be if another execution ended.
    pub endless: Vec<Value>,
    pub outcomes: Vec<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub baselined: Option<usize>,
    /// Whether any race was seen, even one that has been ignored or set aside.
    pub has_races: bool,
    pub search: Identity,
}

/// What tells the shards of one search from those of another.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Identity {
    /// From 1.
    pub shard: usize,
    pub shards: usize,
    /// Hashes: of the classes; of jtvm and the options that decide the executions; of standard input, if it was read.
    pub program: String,
    pub options: String,
    pub input: Option<String>,
}

impl Verdict {
    pub fn status(&self) -> Status {
        if !self.findings.is_empty() {
            Status::NO
        } else if self.findings_complete {
            Status::YES
        } else {
            Status::OUT_OF_BUDGET
        }
    }

    /// Sets the fields that follow from the others.
    pub fn settle(&mut self) {
        self.complete = self.findings_complete && self.incomplete_because.is_empty();
        self.race_free = self.findings_complete && self.search.shards == 1 && !self.has_races;
    }

    pub fn outcomes_text(&self) -> String {
        if self.outcomes.iter().all(String::is_empty) {
            return String::new();
        }
        let others = if self.complete { "" } else { " seen" };
        let mut text = format!("{}{others}:\n", counted(self.outcomes.len(), "outcome"));
        text.extend(self.outcomes.iter().take(OUTCOMES_SHOWN).map(|outcome| format!("  {}\n", abridged(outcome))));
        if self.outcomes.len() > OUTCOMES_SHOWN {
            text += "  and more, which --format json lists\n";
        }
        text
    }

    /// `effort` ends the first line's parentheses, as `, 0.25 s`.
    pub fn summary(&self, effort: &str) -> Vec<String> {
        let mut lines = vec![format!("{}; {} ({}{effort})", self.count_findings(), self.extent(), self.counts())];
        lines.extend(self.coverage());
        if self.findings_complete && self.outcomes.is_empty() && !self.endless.is_empty() {
            let scope = if self.search.shards == 1 { "" } else { " of this shard" };
            lines.push(format!("no execution{scope} ends: the program keeps busy for ever"));
        }
        let claim = "no data race: the program is correctly synchronised, so the Java memory model adds no behaviour";
        match (self.race_free, self.assumptions.is_empty()) {
            (true, true) => lines.push(claim.into()),
            (true, false) => lines.push(format!("{claim}, assuming that")),
            (false, false) if self.findings_complete || self.findings.is_empty() => {
                lines.push("this assumes that".into())
            }
            (false, _) => return lines.into_iter().chain(self.advice()).collect(),
        }
        lines.extend(self.assumptions.iter().map(|assumption| format!("  - {}", printable(assumption))));
        lines.extend(self.advice());
        lines
    }

    fn count_findings(&self) -> String {
        let mut text =
            if self.findings.is_empty() { "no finding".into() } else { counted(self.findings.len(), "finding") };
        if !self.warnings.is_empty() {
            text += &format!(", {}", counted(self.warnings.len(), "warning"));
        }
        if let Some(count) = self.baselined {
            text += &format!(", {} set aside by the baseline", counted(count, "finding"));
        }
        text
    }

    fn extent(&self) -> String {
        let Identity { shard, shards, .. } = self.search;
        let search = if shards == 1 { "search".into() } else { format!("shard {shard} of {shards}") };
        let reasons: Vec<_> = self.incomplete_because.iter().map(|gap| gap.describe()).collect();
        let reasons = reasons.join(" and ");
        if self.complete {
            format!("{search} complete")
        } else if self.findings_complete {
            format!("{search} complete, though outcomes may be missing, because {reasons}")
        } else {
            format!("{search} incomplete, because {reasons}")
        }
    }

    fn counts(&self) -> String {
        let executions = counted(self.executions as usize, "execution");
        if self.states == 0 { executions } else { format!("{executions}, {}", counted(self.states as usize, "state")) }
    }

    /// With neither a finding nor a proof, what is known all the same.
    fn coverage(&self) -> Option<String> {
        if self.findings_complete || !self.findings.is_empty() {
            return None;
        }
        let bounded = self.preemptions_covered.map(|bound| match bound {
            0 => "all schedules without pre-emption".into(),
            bound => format!("all schedules with up to {}", counted(bound as usize, "pre-emption")),
        });
        let plural = if self.samples == 1 { "" } else { "s" };
        let sampled = (self.samples > 0).then(|| format!("{} sample{plural}", with_commas(self.samples)));
        let parts: Vec<String> = bounded.into_iter().chain(sampled).collect();
        (!parts.is_empty()).then(|| format!("covered: {}", parts.join(", and ")))
    }

    fn advice(&self) -> Option<String> {
        let has = |gap| self.incomplete_because.contains(&gap);
        let advice = if has(Gap::StoppedAtFinding) {
            "--keep-going looks for more"
        } else if has(Gap::Outcomes) {
            "--outcomes all lists them all"
        } else if has(Gap::TimeBudget) && !self.findings_complete {
            "--max-time and --jobs let it go further, and a proof may need fewer threads or rounds"
        } else {
            return None;
        };
        Some(advice.into())
    }
}

/// The line that the terminal shows during a search.
pub fn progress_line(seconds: f64, coverage: Coverage) -> String {
    let mut line = format!("{seconds:.1} s, {} executions", with_commas(coverage.executions));
    if let Some(bound) = coverage.preemptions {
        line += &format!(", all up to {}", counted(bound as usize, "pre-emption"));
    }
    format!("{line}, {}", counted(coverage.findings, "finding"))
}

/// As `40,000`.
pub fn with_commas(number: u64) -> String {
    if number < 1_000 { number.to_string() } else { format!("{},{:03}", with_commas(number / 1_000), number % 1_000) }
}

/// In quotes. The output of a long execution would bury the report.
fn abridged(outcome: &str) -> String {
    const SHOWN_CHARACTERS: usize = 2_000;
    match outcome.char_indices().nth(SHOWN_CHARACTERS) {
        Some((end, _)) => format!("{:?} and {} bytes more", &outcome[..end], outcome.len() - end),
        None => format!("{outcome:?}"),
    }
}
