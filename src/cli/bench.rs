//! `jtvm bench`.

use std::io;
use std::time::Instant;

use clap::Args;
use serde_json::json;

use super::execution::{EngineName, Execution, Format, JitName};
use super::{Outcome, Status, Stop, inputs, terminal};
use crate::diagnostic::Severity;
use crate::engine::{Console, Ending, Settings, Statistics};
use crate::run;

/// Time a program over repeated runs, with its output discarded
#[derive(Args)]
#[command(after_help = "Example:\n  jtvm bench Sieve.java --runs 10 --engine aggressive,defensive --jit on,off")]
pub struct Arguments {
    /// The engines to compare
    #[arg(long, value_enum, value_delimiter = ',', default_value = "aggressive")]
    engine: Vec<EngineName>,
    /// The settings of the aggressive VM's native tier to compare, as in `on,off`
    #[arg(long, value_enum, value_delimiter = ',', default_value = "on")]
    jit: Vec<JitName>,
    /// The timed runs on each engine, each on a fresh VM
    #[arg(long, value_name = "N", default_value_t = 5, value_parser = clap::value_parser!(u32).range(1..))]
    runs: u32,
    /// The runs before those, which are not timed
    #[arg(long, value_name = "N", default_value_t = 1)]
    warmup: u32,
    /// How to print the results
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    #[command(flatten)]
    execution: Execution,
}

struct Timing {
    engine: EngineName,
    jit: JitName,
    /// In ascending order.
    seconds: Vec<f64>,
    statistics: Statistics,
}

impl Timing {
    fn median(&self) -> f64 {
        self.seconds[(self.seconds.len() - 1) / 2].midpoint(self.seconds[self.seconds.len() / 2])
    }

    fn extremes(&self) -> (f64, f64) {
        (self.seconds[0], self.seconds[self.seconds.len() - 1])
    }
}

impl Arguments {
    pub fn run(&self) -> Outcome {
        let loaded = self.execution.load(self.engine.contains(&EngineName::Source))?;
        let verified = inputs::admit(&loaded, self.execution.locks)?;
        let settings = self.execution.settings(&loaded)?;
        let mut timings = Vec::new();
        for (engine, jit) in self.contestants() {
            let runnable = engine.runnable(&loaded, verified, false)?;
            let mut timing = Timing { engine, jit, seconds: Vec::new(), statistics: Statistics::default() };
            for round in 0..u64::from(self.warmup) + u64::from(self.runs) {
                let start = Instant::now();
                let report = run::run(
                    runnable,
                    Settings { jit: jit.into(), ..settings.clone() },
                    Console::new(Box::new(|_, _| Ok(0)), io::sink(), io::stderr(), false),
                );
                if round >= self.warmup.into() {
                    timing.seconds.push(start.elapsed().as_secs_f64());
                }
                timing.statistics = report.statistics;
                if !matches!(report.ending, Ending::Finished { main_failed: false } | Ending::Exited(0)) {
                    let status = super::run::conclude(report.ending, &loaded, report.statistics)?;
                    terminal::say(Severity::Error, "the program failed, so its time means nothing");
                    return Err(Stop::Reported(status));
                }
            }
            timing.seconds.sort_by(f64::total_cmp);
            timings.push(timing);
        }
        terminal::print(&if self.format == Format::Json { to_json(&timings) } else { to_table(&timings) })?;
        Ok(Status::YES)
    }

    /// Only the aggressive VM has a native tier.
    fn contestants(&self) -> Vec<(EngineName, JitName)> {
        let tiers = |engine| if engine == EngineName::Aggressive { &self.jit[..] } else { &[JitName::Off] };
        self.engine.iter().flat_map(|&engine| tiers(engine).iter().map(move |&jit| (engine, jit))).collect()
    }
}

fn to_table(timings: &[Timing]) -> String {
    let row = |timing: &Timing| {
        let [median, fastest, slowest] =
            [timing.median(), timing.extremes().0, timing.extremes().1].map(|seconds| seconds * 1e3);
        let relative = timing.median() / timings[0].median();
        let peak = timing.statistics.heap.peak_bytes as f64 / f64::from(1 << 20);
        format!(
            "{:<11}{median:>11.2}{fastest:>11.2}{slowest:>11.2}{relative:>10.2}{peak:>10.1}  {}\n",
            timing.engine.name(),
            timing.jit.name(),
        )
    };
    let header = format!(
        "{:<11}{:>11}{:>11}{:>11}{:>10}{:>10}  jit\n",
        "engine", "median ms", "min ms", "max ms", "relative", "heap MB"
    );
    [header].into_iter().chain(timings.iter().map(row)).collect()
}

fn to_json(timings: &[Timing]) -> String {
    let entry = |timing: &Timing| {
        json!({
            "engine": timing.engine.name(),
            "jit": timing.jit.name(),
            "runs": timing.seconds.len(),
            "median_seconds": timing.median(),
            "min_seconds": timing.extremes().0,
            "max_seconds": timing.extremes().1,
            "steps": timing.statistics.steps,
            "peak_heap_bytes": timing.statistics.heap.peak_bytes,
        })
    };
    format!("{}\n", json!({"engines": timings.iter().map(entry).collect::<Vec<_>>()}))
}
