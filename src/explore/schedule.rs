//! A schedule, and the file that holds one. `docs/explore.md` specifies the format.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::finding_id::FindingId;
use super::{FindingKind, Memory};
use crate::engine::Settings;
use crate::program::{EntryPoint, Program};
use crate::threads::ThreadId;
use crate::{container, runtime};

const FORMAT: &str = "jtvm-schedule";
const VERSION: u64 = 1;

/// Which of its possible steps a thread takes.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Choice {
    /// Its next operation; `notify` takes the longest waiter, a read the latest write, and a choice branch 0.
    Run,
    /// A `notify` that takes the waiter at this place.
    Waiter(u32),
    /// A read that returns the value at this place among the older ones.
    Stale(u32),
    /// A choice of the library's that takes this branch.
    Branch(u32),
    /// The time of a `sleep`, or of a `wait`, `join` or `park` with a timeout, runs out.
    Timeout,
    /// A `wait` or `park` returns for no reason.
    Spurious,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Step {
    pub thread: ThreadId,
    pub choice: Choice,
}

/// All that is needed to repeat an execution, but for the program and its standard input.
#[derive(Clone, PartialEq, Eq, Debug, Serialize, Deserialize)]
pub struct Schedule {
    /// A hash of the program's classes.
    pub program: String,
    /// Names the jtvm whose steps these are. Another may divide the same execution into other steps.
    #[serde(default)]
    pub recorded_by: Option<String>,
    pub entry_class: String,
    pub entry_method: String,
    pub arguments: Vec<String>,
    pub seed: u64,
    pub memory: Memory,
    pub spurious: bool,
    /// Only for a test, which it is the mark of: the nanoseconds from which timeouts are punctual.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub test_patience: Option<u64>,
    /// The variables whose accesses are steps of their own.
    #[serde(rename = "watched")]
    pub racy_variables: Vec<String>,
    /// What the last step brings to light.
    pub finding: FindingKind,
    /// Tells that finding from the program's others of its kind.
    #[serde(default)]
    pub finding_id: Option<String>,
    /// If the finding is that the execution cannot end after the last step, the number of states that it goes round in.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub trap_states: Option<usize>,
    #[serde(with = "words")]
    pub steps: Vec<Step>,
}

#[derive(Serialize)]
struct File<'a> {
    format: &'a str,
    version: u64,
    #[serde(flatten)]
    schedule: &'a Schedule,
}

impl Schedule {
    pub fn hash_of(program: &Program) -> String {
        let classes = Program::new(program.inputs().to_vec(), Vec::new());
        format!("{:032x}", xxhash_rust::xxh3::xxh3_128(&container::write(&classes)))
    }

    /// The version and the library of this jtvm.
    pub fn this_recorder() -> String {
        format!("{}+{:016x}", env!("CARGO_PKG_VERSION"), runtime::library_hash())
    }

    /// Whether this is the finding that the schedule leads to, as far as the file says.
    pub(super) fn leads_to(&self, id: FindingId) -> bool {
        id.kind == self.finding && self.finding_id.as_ref().is_none_or(|wanted| *wanted == id.to_string())
    }

    pub fn entry(&self) -> EntryPoint {
        EntryPoint { class: self.entry_class.as_str().into(), method: self.entry_method.as_str().into() }
    }

    /// The given settings, with those that the schedule fixes.
    pub(super) fn settings(&self, others: &Settings) -> Settings {
        Settings {
            entry: self.entry(),
            arguments: self.arguments.clone(),
            seed: self.seed,
            spurious_wakeups: self.spurious,
            ..others.clone()
        }
    }

    pub fn to_json(&self) -> serde_json::Value {
        serde_json::json!(File { format: FORMAT, version: VERSION, schedule: self })
    }

    pub fn to_text(&self) -> String {
        format!("{:#}\n", self.to_json())
    }

    pub fn parse(text: &str) -> Result<Self, String> {
        let file: serde_json::Value = serde_json::from_str(text).map_err(|error| format!("not a schedule: {error}"))?;
        if file["format"] != FORMAT {
            return Err(format!("not a schedule: its `format` is not \"{FORMAT}\""));
        }
        if file["version"] != VERSION {
            return Err(format!("a schedule of version {}, and this jtvm reads version {VERSION}", file["version"]));
        }
        serde_json::from_str(text).map_err(|error| format!("a damaged schedule: {error}"))
    }
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.thread.0)?;
        match self.choice {
            Choice::Run => Ok(()),
            Choice::Waiter(place) => write!(f, ":waiter:{place}"),
            Choice::Stale(place) => write!(f, ":stale:{place}"),
            Choice::Branch(branch) => write!(f, ":branch:{branch}"),
            Choice::Timeout => write!(f, ":timeout"),
            Choice::Spurious => write!(f, ":spurious"),
        }
    }
}

impl FromStr for Step {
    type Err = String;

    fn from_str(word: &str) -> Result<Self, String> {
        let malformed = || format!("`{word}` is not a step");
        let number = |digits: &str| digits.parse().map_err(|_| malformed());
        let parts: Vec<_> = word.split(':').collect();
        let choice = match parts[1..] {
            [] => Choice::Run,
            ["waiter", place] => Choice::Waiter(number(place)?),
            ["stale", place] => Choice::Stale(number(place)?),
            ["branch", branch] => Choice::Branch(number(branch)?),
            ["timeout"] => Choice::Timeout,
            ["spurious"] => Choice::Spurious,
            _ => return Err(malformed()),
        };
        Ok(Self { thread: ThreadId(number(parts[0])?), choice })
    }
}

/// Steps as one string of words.
mod words {
    use serde::{Deserialize, Deserializer, Serializer, de};

    use super::Step;

    pub fn serialize<S: Serializer>(steps: &[Step], serializer: S) -> Result<S::Ok, S::Error> {
        let words: Vec<_> = steps.iter().map(Step::to_string).collect();
        serializer.serialize_str(&words.join(" "))
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<Step>, D::Error> {
        let text = String::deserialize(deserializer)?;
        text.split_whitespace().map(|word| word.parse().map_err(de::Error::custom)).collect()
    }
}
