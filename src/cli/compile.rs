//! `jtvm compile`.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};

use super::inputs::{Inputs, References};
use super::report::{Format, Report};
use super::{Outcome, Status, output, terminal};
use crate::input::{self, Purpose};
use crate::{compiler, container, verifier};

/// Write the inputs as one container, without verifying them
#[derive(Args)]
#[command(after_help = "Examples:\n  jtvm compile Bank.java\n  jtvm compile src lib.jar --entry shop.Main -o shop.jtc")]
pub struct Arguments {
    /// The file to write [default: the first input's stem with .jtc, in the current folder]
    #[arg(short, long, value_name = "OUT.jtc")]
    output: Option<PathBuf>,
    /// Record where the program starts
    #[arg(long, value_name = "CLASS[.METHOD]")]
    entry: Option<String>,
    /// Refuse any instruction or type beyond the paper's
    #[arg(long)]
    core: bool,
    /// What to produce
    #[arg(long, value_enum, default_value = "container")]
    emit: Emit,
    /// How to report
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    /// Link no runtime library, in order to compile the library itself
    #[arg(long, hide = true)]
    no_library: bool,
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    references: References,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Emit {
    Container,
    /// The compiler's core tree, on standard output unless -o is given
    Core,
}

impl Arguments {
    pub fn run(&self) -> Outcome {
        self.format.or_report_failure(self.compile())
    }

    fn compile(&self) -> Outcome {
        let mut options =
            self.references.options(if self.no_library { Purpose::BuildLibrary } else { Purpose::Translate });
        options.compiler = compiler::Options { core: self.core, keep_trees: self.emit == Emit::Core };
        let mut loaded = self.inputs.load(options, self.format)?;
        if let Some(requested) = &self.entry {
            loaded.program.entry = Some(input::choose_entry(&loaded.program, Some(requested))?);
        }
        let bytes = match self.emit {
            Emit::Container if self.no_library => container::write_for_lazy_reading(&loaded.program),
            Emit::Container => container::write(&loaded.program),
            Emit::Core if loaded.trees.is_empty() => return Err("`--emit core` needs Java source".to_owned().into()),
            Emit::Core => compiler::print_trees(&loaded.trees).map_err(|error| error.to_string())?.into(),
        };
        if self.emit == Emit::Core && self.output.is_none() {
            return terminal::write_out(|out| out.write_all(&bytes)).map(|()| Status::YES);
        }
        let path = self.output.clone().unwrap_or_else(|| default_output(&self.inputs.paths[0]));
        output::write_file(&path, &bytes, &loaded.files)?;
        let mut report = Report::new(&[], &[]);
        report.counts = verifier::count(loaded.program.inputs());
        report.print(self.format)
    }
}

fn default_output(first_input: &Path) -> PathBuf {
    // `.` and `..` have a stem only once they are resolved.
    let resolved = || first_input.canonicalize().ok()?.file_stem().map(ToOwned::to_owned);
    let mut name = first_input.file_stem().map(ToOwned::to_owned).or_else(resolved).unwrap_or_else(|| "out".into());
    name.push(".jtc");
    name.into()
}
