//! `jtvm verify`.

use std::collections::BTreeSet;
use std::mem::ManuallyDrop;
use std::path::PathBuf;

use clap::{Args, ValueEnum};

use super::inputs::{Inputs, References, Switch};
use super::report::{Format, Report, counted};
use super::terminal::{self, Progress};
use super::{Outcome, output};
use crate::diagnostic::{Baseline, Diagnostic, Severity, printable};
use crate::input::{self, Loaded, Purpose};
use crate::program::Detail;
use crate::verifier::{self, Assumption, Counts};
use crate::{check, guards};

/// Check class files as the JVM does, and declarations, types, balanced monitors and @GuardedBy
#[derive(Args)]
#[command(after_help = "Examples:
  jtvm verify Bank.java
  jtvm verify app.jar --classpath 'lib/*' --baseline known.json --format sarif")]
pub struct Arguments {
    /// Check class files by the JVM's own rules of format and verification
    #[arg(long, value_enum, default_value = "on")]
    jvm: Switch,
    /// Check that each method leaves the monitors that it enters
    #[arg(long, value_enum, default_value = "on")]
    locks: Switch,
    /// The meaning of @GuardedBy to check
    #[arg(long, value_enum, default_value = "name")]
    guards: Protection,
    /// Also prove, by ownership and lock levels, that there is no race and no lock-order deadlock
    #[arg(long)]
    safe: bool,
    /// Print the stack, registers, aliases and held monitors at each instruction
    #[arg(long, conflicts_with = "format")]
    dump: bool,
    /// List what had to be assumed about missing classes
    #[arg(long)]
    assumptions: bool,
    /// How to report
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    /// Set aside the findings listed in this file
    #[arg(long, value_name = "FILE")]
    baseline: Option<PathBuf>,
    /// List today's findings in this file, and set them aside
    #[arg(long, value_name = "FILE", conflicts_with = "baseline")]
    write_baseline: Option<PathBuf>,
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    references: References,
}

#[derive(Clone, Copy, ValueEnum)]
enum Protection {
    /// The lock is held at each use of the annotated name
    Name,
    /// The lock is held at each use of an object that the annotated name ever holds
    Value,
    Off,
}

impl Arguments {
    pub fn run(&self) -> Outcome {
        self.format.or_report_failure(self.verify())
    }

    fn verify(&self) -> Outcome {
        let mut options = self.references.options(Purpose::Check);
        options.checks_as_jvm = self.jvm == Switch::On;
        if matches!(self.guards, Protection::Off) && !self.safe && !self.dump {
            options.detail = Detail::CodeAndLines;
        }
        let loaded = self.inputs.load(options, self.format)?;
        let check::Answer { mut diagnostics, counts, assumptions, translated } = self.check(&loaded)?;
        // The process ends with the command, so freeing a program would only take time.
        let translated = ManuallyDrop::new(translated);
        if counts.classes == 0 && diagnostics.is_empty() {
            terminal::say(Severity::Warning, "the inputs hold no class, so there was nothing to check");
        }
        if self.dump {
            terminal::write_out(|out| verifier::dump(translated.as_ref().unwrap_or(&loaded.program), out))?;
        }
        let mut set_aside = None;
        if let Some(baseline) = self.baseline(&diagnostics, &loaded)? {
            set_aside = Some(baseline.set_aside(&mut diagnostics));
        }

        let mut report = Report::new(&diagnostics, &loaded.sources);
        report.counts = counts;
        let mut lines = Vec::new();
        if !assumptions.is_empty() {
            report.add_detail("assumed", assumptions.len());
        }
        if self.assumptions {
            lines.extend(assumptions.iter().map(Assumption::to_string));
            report.add_detail("assumptions", lines.clone());
        }
        if let Some(count) = set_aside {
            report.add_detail("baselined", count);
        }
        let status = report.print(self.format)?;
        if self.format == Format::Text {
            lines.push(summary(&diagnostics, counts, set_aside) + &self.assumed(&assumptions));
            terminal::print(&printable(&(lines.join("\n") + "\n")))?;
        }
        Ok(status)
    }

    fn check(&self, loaded: &Loaded) -> Result<check::Answer, String> {
        let guards = match self.guards {
            Protection::Name => Some(guards::Protection::Name),
            Protection::Value => Some(guards::Protection::Value),
            Protection::Off => None,
        };
        let progress = Progress::start();
        let show = |done, total| progress.show("verifying", done, total);
        let verifier = verifier::Options { locks: self.locks == Switch::On, vouched_for: 0, progress: Some(&show) };
        let jvm = self.jvm == Switch::On;
        let show_stage = |stage: guards::Stage| progress.line(|| stage.to_string());
        let options =
            check::Options { jvm, verifier, guards, safe: self.safe, translates_all: self.dump, progress: &show_stage };
        check::check_all(&loaded.subject(), &options)
    }

    fn baseline(&self, diagnostics: &[Diagnostic], loaded: &Loaded) -> Outcome<Option<Baseline>> {
        if let Some(path) = &self.write_baseline {
            let baseline = Baseline::of(diagnostics);
            output::write_file(path, baseline.to_text().as_bytes(), &loaded.files)?;
            return Ok(Some(baseline));
        }
        let Some(path) = &self.baseline else { return Ok(None) };
        Ok(Some(Baseline::parse(&input::read_text(path)?).map_err(|cause| input::about(path, cause))?))
    }

    fn assumed(&self, assumptions: &[Assumption]) -> String {
        let missing: BTreeSet<_> = assumptions.iter().map(|assumption| assumption.missing_class()).collect();
        let advice = if self.assumptions { "" } else { " (--assumptions lists them)" };
        let count = counted(assumptions.len(), "assumption");
        let classes = counted(missing.len(), "missing class");
        if assumptions.is_empty() { String::new() } else { format!("; {count} about {classes}{advice}") }
    }
}

fn summary(diagnostics: &[Diagnostic], counts: Counts, set_aside: Option<usize>) -> String {
    let verdict = match diagnostics.iter().filter(|diagnostic| diagnostic.is_error()).count() {
        0 => "verified".to_owned(),
        errors => format!("rejected: {} in", counted(errors, "error")),
    };
    let sizes = [(counts.classes, "class"), (counts.methods, "method"), (counts.instructions, "instruction")];
    let known =
        set_aside.map_or(String::new(), |count| format!("; {} set aside by the baseline", counted(count, "finding")));
    format!("{verdict} {}{known}", sizes.map(|(count, noun)| counted(count, noun)).join(", "))
}
