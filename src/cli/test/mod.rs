//! `jtvm test`.

mod loading;
mod page;
mod record;
mod replay;
mod text;
mod xml;

use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, mpsc};
use std::thread;
use std::time::{Duration, Instant};

use clap::Args;
use serde_json::json;
use xxhash_rust::xxh3::xxh3_128;

use self::loading::Code;
pub use self::record::Run;
use self::record::{Ended, Entry};
use self::replay::Schedules;
pub use self::text::conclusion;
pub use self::xml::to_xml;
use super::explore::{Identity, place_of, to_diagnostic};
use super::inputs::{self, ClassPath, Inputs, Switch};
use super::report::Format;
use super::search_options::{MemoryName, cores, duration, shard};
use super::{Outcome, Status, execution, output, signals, terminal};
use crate::diagnostic::{self, printable};
use crate::engine::{HostFolders, Settings};
use crate::explore::{Extent, Options, Schedule, Shard};
use crate::junit::{self, Invocation, Judgement, Selection, Test};
use crate::verifier::Verified;
use crate::{limits, parallel};

/// Search the schedules of a project's JUnit tests
#[derive(Args)]
#[command(
    mut_arg("paths", |paths| paths.required(false).help("Sources or classes [default: those of the Maven or Gradle project here]")),
    after_help = "Examples:\n  jtvm test\n  jtvm test --filter CacheTest --max-time 1m\n  \
    jtvm test src --classpath 'lib/*' --junit-xml results.xml"
)]
pub struct Arguments {
    /// Only the tests whose `Class#method` holds this text, in which * stands for any; may be repeated
    #[arg(long, value_name = "TEXT", help_heading = "Selection")]
    filter: Vec<String>,
    /// Only the tests with this tag or category, or with !TAG those without; may be repeated
    #[arg(long, value_name = "TAG", help_heading = "Selection")]
    tag: Vec<String>,
    /// Print the chosen tests, and search none
    #[arg(long, help_heading = "Selection")]
    list: bool,
    /// Take the I-th of N parts of the tests, from 1
    #[arg(long, value_name = "I/N", default_value = "1/1", value_parser = shard, help_heading = "Selection")]
    shard: Shard,
    /// Repeat the one execution that a failure has saved
    #[arg(long, value_name = "FILE", conflicts_with_all = ["filter", "tag", "list", "shard", "format", "junit_xml", "report"])]
    replay: Option<PathBuf>,
    /// Show every step of the replay, with each access of the project's code to a field or an element
    #[arg(long, requires = "replay")]
    trace: bool,
    /// What a read may return
    #[arg(long, value_enum, default_value = "sc")]
    memory: MemoryName,
    /// Take the races on a field, or on all fields of a class, for harmless
    #[arg(long, value_name = "CLASS[.FIELD]")]
    ignore_race: Vec<String>,
    /// Let `wait` and `park` return, and a weak compare-and-set fail, for no reason, as Java allows
    #[arg(long)]
    spurious: bool,
    /// Decides the samples, identity hashes and unseeded random numbers
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Whether the verifier checks that monitors are balanced
    #[arg(long, value_enum, default_value = "on")]
    locks: Switch,
    /// A folder of the host that the tests may read; may be repeated
    #[arg(long = "dir", value_name = "PATH")]
    folders: Vec<PathBuf>,
    /// Let a timeout or sleep shorter than this fire at any moment [default: none does]
    #[arg(long, value_name = "TIME", value_parser = duration, help_heading = "Budget")]
    patience: Option<Duration>,
    /// For each test, in seconds or with ms, s, m or h; 0 for no limit
    #[arg(long, value_name = "TIME", default_value = "5s", value_parser = duration, help_heading = "Budget")]
    max_time: Duration,
    /// For each test
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..), help_heading = "Budget")]
    max_executions: Option<u64>,
    /// The tests to search at once; 0 for one on each core
    #[arg(long, value_name = "N", default_value_t = 0, value_parser = clap::value_parser!(u16).range(..=1024), help_heading = "Budget")]
    jobs: u16,
    /// How to print the report
    #[arg(long, value_enum, default_value = "text", help_heading = "Output")]
    format: Format,
    /// Write the results as JUnit XML, for a CI server
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    junit_xml: Option<PathBuf>,
    /// Write the whole run as a self-contained web page
    #[arg(long, value_name = "FILE.html", help_heading = "Output")]
    report: Option<PathBuf>,
    /// Where the schedules of failures are saved [default: target/jtvm, build/jtvm or .jtvm]
    #[arg(long, value_name = "DIR", help_heading = "Output")]
    schedules: Option<PathBuf>,
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    class_path: ClassPath,
}

impl Arguments {
    pub fn run(&self) -> Outcome {
        let outcome = self.test();
        match (&outcome, self.format) {
            (Err(super::Stop::Unable(message)), Format::Json) => {
                terminal::print(&format!("{}\n", json!({"ok": false, "tests": [], "error": message})))?;
                outcome
            }
            _ => self.format.or_report_failure(outcome),
        }
    }

    fn test(&self) -> Outcome {
        let started = Instant::now();
        let code = Code::load(&self.inputs, &self.class_path, self.format)?;
        let verified = inputs::admit(&code.loaded, self.locks)?;
        let options = self.options()?;
        if let Some(path) = &self.replay {
            return replay::replay(
                verified,
                &options,
                path,
                if self.trace { Extent::EveryStep } else { Extent::Short },
            );
        }

        let tests = junit::discover(verified.program());
        let invocations = self.choose(verified, &options.settings, &tests)?;
        let Shard { index, count } = self.shard;
        let share: Vec<_> = invocations.iter().enumerate().skip(index).step_by(count).collect();
        if self.list {
            return self.print_list(&share);
        }

        signals::catch();
        let schedules = Schedules::new(self.schedules.clone(), &code, &self.inputs.paths);
        let ended = self.search_all(verified, &options, &share, &schedules)?;
        let entries = ended.iter().flat_map(Ended::entries).collect();
        let run = Run::new(entries, started.elapsed(), signals::has_arrived(), self.identity(verified, &options));
        self.report(&run, &ended, &code)?;
        Ok(run.status())
    }

    fn options(&self) -> Outcome<Options<'static>> {
        let settings = Settings {
            seed: self.seed,
            spurious_wakeups: self.spurious,
            max_heap_bytes: limits::EXPLORED_BYTES as u64,
            monitors_are_balanced: self.locks == Switch::On,
            folders: Arc::new(HostFolders::grant(&self.folders, execution::suggest_grant)?),
            ..Settings::new(junit::runner())
        };
        Ok(Options {
            memory: self.memory.into(),
            ignored_races: self.ignore_race.clone(),
            patience: self.patience,
            max_time: Some(self.max_time).filter(|time| !time.is_zero()),
            max_executions: self.max_executions,
            is_interrupted: signals::has_arrived,
            ..Options::new(settings)
        })
    }

    /// It is an error if there are none.
    fn choose<'t>(
        &self,
        verified: Verified,
        settings: &Settings,
        tests: &'t [Test],
    ) -> Result<Vec<Invocation<'t>>, String> {
        if tests.is_empty() {
            return Err("there is no JUnit test among the inputs".into());
        }
        let selection = Selection { filters: &self.filter, tags: &self.tag };
        let candidates: Vec<_> = tests.iter().filter(|test| selection.may_choose(test)).collect();
        let listed = parallel::map(&candidates, |(): &mut (), &test| junit::invocations_of(verified, settings, test));
        let chosen: Vec<_> = listed.into_iter().flatten().filter(|invocation| selection.chooses(invocation)).collect();
        if chosen.is_empty() {
            return Err("no test is chosen; `jtvm test --list` without --filter and --tag shows them all".into());
        }
        Ok(chosen)
    }

    fn print_list(&self, share: &[(usize, &Invocation)]) -> Outcome {
        let invocations = share.iter().map(|&(_, invocation)| invocation);
        if self.format == Format::Text {
            terminal::print(&invocations.map(|it| format!("{}\n", printable(&it.id))).collect::<String>())?;
        } else {
            let entry = |it: &Invocation| json!({"class": it.test.class, "method": it.test.method, "name": it.name, "id": it.id});
            terminal::print(&format!(
                "{}\n",
                json!({"ok": true, "tests": invocations.map(entry).collect::<Vec<_>>()})
            ))?;
        }
        Ok(Status::YES)
    }

    /// Prints a line for each as it ends, and returns them in their own order.
    fn search_all<'i>(
        &self,
        verified: Verified,
        options: &Options,
        share: &[(usize, &'i Invocation<'i>)],
        schedules: &Schedules,
    ) -> Outcome<Vec<Ended<'i>>> {
        let next = AtomicUsize::new(0);
        let search_some = |results: mpsc::Sender<Ended<'i>>| {
            while let Some(&(position, invocation)) = share.get(next.fetch_add(1, Ordering::Relaxed)) {
                let started = Instant::now();
                let judgement = if signals::has_arrived() {
                    Judgement::interrupted()
                } else {
                    junit::judge(verified, options, invocation)
                };
                if results
                    .send(Ended { position, invocation, judgement, time: started.elapsed(), replay: None })
                    .is_err()
                {
                    return;
                }
            }
        };
        thread::scope(|scope| {
            let (sender, results) = mpsc::channel();
            for _ in 0..cores(self.jobs).min(share.len()) {
                let sender = sender.clone();
                let spawned = thread::Builder::new().spawn_scoped(scope, || search_some(sender));
                spawned.map_err(|error| format!("cannot start a thread for the tests: {error}; try fewer --jobs"))?;
            }
            drop(sender);

            let mut all = Vec::new();
            for mut ended in results {
                ended.replay = schedules.save(&ended);
                self.print_progress(&ended.entry(), ended.invocation.repetitions)?;
                all.push(ended);
            }
            all.sort_by_key(|ended| ended.position);
            Ok(all)
        })
    }

    /// Standard output may be taken by a report for programs.
    fn print_progress(&self, entry: &Entry, repetitions: usize) -> Outcome<()> {
        let line = text::line(entry, repetitions);
        if self.format == Format::Text {
            return terminal::print_result_styled(&line);
        }
        terminal::print_styled(&line);
        Ok(())
    }

    fn report(&self, run: &Run, ended: &[Ended], code: &Code) -> Outcome<()> {
        match self.format {
            Format::Text => terminal::print_result_styled(&conclusion(run))?,
            Format::Json => terminal::print(&format!("{}\n", json!(run)))?,
            Format::Sarif => terminal::print(&format!("{:#}\n", sarif(run, ended, code)))?,
        }
        code.advise_on_missing_classes(ended.iter().flat_map(Ended::findings));
        if let Some(path) = &self.junit_xml {
            output::write_in_new_folder(path, to_xml(run).as_bytes(), &code.loaded.files)?;
        }
        if let Some(path) = &self.report {
            let page = page::Page { title: &code.title, run, ended, sources: &code.sources() };
            output::write_in_new_folder(path, page.to_string().as_bytes(), &code.loaded.files)?;
        }
        Ok(())
    }

    fn identity(&self, verified: Verified, options: &Options) -> Identity {
        let deciding = json!([
            Schedule::this_recorder(),
            self.filter,
            self.tag,
            self.seed,
            self.spurious,
            options.memory,
            options.patience,
            options.ignored_races,
        ]);
        Identity {
            shard: self.shard.index + 1,
            shards: self.shard.count,
            program: Schedule::hash_of(verified.program()),
            options: format!("{:032x}", xxh3_128(deciding.to_string().as_bytes())),
            input: None,
        }
    }
}

fn sarif(run: &Run, ended: &[Ended], code: &Code) -> serde_json::Value {
    let mut diagnostics = Vec::new();
    for each in ended {
        let test_place = each.invocation.test.line.map(place_of);
        for finding in each.findings() {
            let mut diagnostic = to_diagnostic(finding);
            if finding.line().is_none() {
                diagnostic.place = test_place.clone().unwrap_or_default();
            }
            diagnostic.message += &format!(", in the test {}", each.invocation.id);
            diagnostic.hint = each.replay.clone().filter(|_| diagnostic.is_error());
            diagnostics.push(diagnostic.with_note(test_place.clone(), "the test"));
        }
    }
    let mut log = diagnostic::to_sarif(&diagnostics, &code.sources(), None);
    log["runs"][0]["properties"] = json!({"passed": run.passed, "failed": run.failed, "skipped": run.skipped});
    log
}
