//! From a test to its invocations.
//!
//! Arguments may come from any Java code, so they are listed by an ordinary run of the test's plan. The search of an
//! invocation then runs its source again, and takes the arguments at its place.

use super::plan::{Framework, Plan, Words};
use super::{Multiplicity, Skip, Test};
use crate::engine::{Console, Settings};
use crate::limits;
use crate::run::{self, Runnable};
use crate::verifier::Verified;

/// The separators of the list that `jtvm/test/Invocations.java` prints.
const LIST: char = '\u{1d}';
const INVOCATION: char = '\u{1e}';
const ARGUMENT: char = '\u{1f}';
const END: char = '\u{1c}';

/// The calls and rounds of loops that listing may take.
const LISTING_STEPS: u64 = 200_000_000;

/// What one search is about.
pub struct Invocation<'t> {
    pub test: &'t Test,
    /// That of the test, followed by `[N]` if it has several invocations.
    pub id: String,
    /// For a reader.
    pub name: String,
    /// The repetitions that it stands for, which nothing tells apart.
    pub repetitions: usize,
    pub(super) job: Job,
}

pub(super) enum Job {
    /// With the runner's arguments.
    Search(Vec<String>),
    /// The same for a listing that has gone wrong. A search shows how.
    Diagnose(Vec<String>),
    Skip(Skip),
}

/// The `settings` are those of the runner, but for its arguments.
pub fn invocations_of<'t>(verified: Verified, settings: &Settings, test: &'t Test) -> Vec<Invocation<'t>> {
    let script = match &test.script {
        Ok(script) => script,
        Err(skip) => return vec![whole(test, Job::Skip(skip.clone()))],
    };
    let plan = &script.plan;
    match script.multiplicity {
        Multiplicity::Once => vec![once(test, plan)],
        Multiplicity::Repeated { count, .. } if !(1..=limits::INVOCATIONS).contains(&count) => {
            vec![whole(test, Job::Skip(Skip::unsupported(format_args!("a test of {count} repetitions"))))]
        }
        Multiplicity::Repeated { count, differ: false } => vec![Invocation { repetitions: count, ..once(test, plan) }],
        Multiplicity::Repeated { count, differ: true } => {
            (1..=count).map(|number| repetition(test, plan.clone(), number, count)).collect()
        }
        Multiplicity::Parameterized { ref sources, ref pattern } => {
            Parameterized { test, plan, sources, pattern }.invocations(verified, settings)
        }
    }
}

/// The runner's arguments for the invocation of this id, unless there is none or it is skipped.
pub fn arguments_for(verified: Verified, settings: &Settings, tests: &[Test], id: &str) -> Option<Vec<String>> {
    let has_id = |test: &&Test| id.strip_prefix(&test.id).is_some_and(|rest| rest.is_empty() || rest.starts_with('['));
    let mut invocations = tests.iter().filter(has_id).flat_map(|test| invocations_of(verified, settings, test));
    match invocations.find(|invocation| invocation.id == id)?.job {
        Job::Search(arguments) | Job::Diagnose(arguments) => Some(arguments),
        Job::Skip(_) => None,
    }
}

fn whole(test: &Test, job: Job) -> Invocation<'_> {
    Invocation { test, id: test.id.clone(), name: test.display_name.clone(), repetitions: 1, job }
}

fn once<'t>(test: &'t Test, plan: &Plan) -> Invocation<'t> {
    let mut plan = plan.clone();
    let name = test.name_in_junit(plan.framework);
    plan.entry("displayName").word(name);
    whole(test, Job::Search(plan.into_arguments(&test.id)))
}

fn repetition(test: &Test, mut plan: Plan, number: usize, count: usize) -> Invocation<'_> {
    plan.entry("repetition").word(number).word(count);
    plan.entry("displayName").word(format_args!("repetition {number} of {count}"));
    numbered(test, plan, number, "")
}

fn numbered<'t>(test: &'t Test, plan: Plan, number: usize, label: &str) -> Invocation<'t> {
    let id = format!("{}[{number}]", test.id);
    let name = format!("{}[{number}] {label}", test.display_name).trim_end().to_owned();
    Invocation { test, name, repetitions: 1, job: Job::Search(plan.into_arguments(&id)), id }
}

struct Parameterized<'t> {
    test: &'t Test,
    plan: &'t Plan,
    sources: &'t [Words],
    pattern: &'t str,
}

/// One invocation in a listing.
struct Row {
    source: usize,
    /// As `toString` shows them.
    arguments: Vec<String>,
}

impl<'t> Parameterized<'t> {
    fn invocations(&self, verified: Verified, settings: &Settings) -> Vec<Invocation<'t>> {
        let mut listing = self.plan.clone();
        listing.entry("displayName").word(&self.test.display_name);
        listing.entry("list");
        for source in self.sources {
            listing.entry("source").words(source);
        }
        let arguments = listing.into_arguments(&self.test.id);
        let Some(rows) = list(verified, settings, arguments.clone(), self.sources.len()) else {
            return vec![whole(self.test, Job::Diagnose(arguments))];
        };
        if rows.len() > limits::INVOCATIONS {
            let skip = Skip::unsupported(format_args!("a test of {} invocations", rows.len()));
            return vec![whole(self.test, Job::Skip(skip))];
        }

        // JUnit 4 counts from 0, and JUnit 5 from 1.
        let first_number = usize::from(self.plan.framework == Framework::Junit5);
        let of_sources = rows.chunk_by(|a, b| a.source == b.source);
        let placed = of_sources.flat_map(|rows| rows.iter().enumerate());
        (first_number..).zip(placed).map(|(number, (place, row))| self.invocation(number, place, row)).collect()
    }

    /// `place` is that of the row in its own source.
    fn invocation(&self, number: usize, place: usize, row: &Row) -> Invocation<'t> {
        let title = format_name(self.pattern, number, &self.test.name_in_junit(self.plan.framework), &row.arguments);
        let mut plan = self.plan.clone();
        plan.entry("source").words(&self.sources[row.source]);
        plan.entry("invocation").word(place);
        match plan.framework {
            Framework::Junit5 => plan.entry("displayName").word(&title),
            Framework::Junit3 | Framework::Junit4 => {
                plan.entry("displayName").word(format_args!("{}[{title}]", self.test.method))
            }
        };
        // The number is in the name already.
        let label = title.strip_prefix(&format!("[{number}] ")).unwrap_or(&title);
        numbered(self.test, plan, number, if label == number.to_string() { "" } else { label })
    }
}

fn list(verified: Verified, settings: &Settings, arguments: Vec<String>, sources: usize) -> Option<Vec<Row>> {
    let settings = Settings { arguments, assertions: true, max_steps: Some(LISTING_STEPS), ..settings.clone() };
    let mut output = Vec::new();
    let console = Console::new(Box::new(|_, _| Ok(0)), &mut output, std::io::sink(), false);
    run::run(Runnable::Aggressive(verified), settings, console);

    let output = String::from_utf8_lossy(&output);
    let (_, list) = output.rsplit_once(LIST)?;
    let (list, _) = list.split_once(END)?;
    let row = |text: &str| {
        let mut fields = text.split(ARGUMENT);
        let source = fields.next()?.parse().ok().filter(|&source| source < sources)?;
        Some(Row { source, arguments: fields.map(String::from).collect() })
    };

    list.split(INVOCATION).skip(1).map(row).collect()
}

/// Fills in a pattern such as `[{index}] {0} is in row {1}`. As in a `MessageFormat`, two quotes stand for one.
fn format_name(pattern: &str, number: usize, display_name: &str, arguments: &[String]) -> String {
    let mut name = String::new();
    let pattern = pattern.trim().replace("''", "'");
    let mut rest = pattern.as_str();
    while let Some((before, after)) = rest.split_once('{')
        && let Some((key, after)) = after.split_once('}')
    {
        name += before;
        let place = key.split(',').next().and_then(|place| place.parse::<usize>().ok());
        match (key, place.and_then(|place| arguments.get(place))) {
            ("index", _) => name += &number.to_string(),
            ("displayName", _) => name += display_name,
            ("arguments" | "argumentsWithNames" | "argumentSetNameOrArgumentsWithNames", _) => {
                name += &arguments.join(", ")
            }
            (_, Some(argument)) => name += argument,
            (_, None) => name += &format!("{{{key}}}"),
        }
        rest = after;
    }
    name + rest
}
