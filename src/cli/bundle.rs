//! `jtvm bundle`.

use std::path::PathBuf;

use clap::Args;

use super::inputs::{self, ClassPath, Inputs, Switch};
use super::{Outcome, Status, output};
use crate::input;

/// Write a stand-alone executable that verifies and runs the program
#[derive(Args)]
#[command(after_help = "Example:\n  jtvm bundle Bank.java -o bank && ./bank 100")]
pub struct Arguments {
    /// The executable to write
    #[arg(short, long, value_name = "APP")]
    output: PathBuf,
    /// Where the program starts [default: its `main` method]
    #[arg(long, value_name = "CLASS[.METHOD]")]
    entry: Option<String>,
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    class_path: ClassPath,
}

impl Arguments {
    pub fn run(&self) -> Outcome {
        let mut loaded = self.inputs.load_to_run(&self.class_path, None, false)?;
        inputs::admit(&loaded, Switch::On)?;
        loaded.program.entry = Some(inputs::entry(&loaded, self.entry.as_deref())?);
        let executable = input::with_container(&loaded.bundled()?)?;
        loaded.files.extend(std::env::current_exe());
        output::write_executable(&self.output, &executable, &loaded.files)?;
        Ok(Status::YES)
    }
}
