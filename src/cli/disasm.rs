//! `jtvm disasm`.

use std::path::PathBuf;

use clap::Args;

use super::inputs::Inputs;
use super::report::Format;
use super::{Outcome, Status, output, terminal};
use crate::assembly;
use crate::input::Options;

/// Print assembly text that `compile` turns into the same container
#[derive(Args)]
#[command(after_help = "Examples:\n  jtvm disasm Bank.java\n  jtvm disasm app.jtc -o app.jta")]
pub struct Arguments {
    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "OUT.jta")]
    output: Option<PathBuf>,
    #[command(flatten)]
    inputs: Inputs,
}

impl Arguments {
    pub fn run(&self) -> Outcome {
        let loaded = self.inputs.load(Options::default(), Format::Text)?;
        let text = assembly::disassemble(&loaded.program);
        match &self.output {
            Some(path) => output::write_file(path, text.as_bytes(), &loaded.files)?,
            None => terminal::print(&text)?,
        }
        Ok(Status::YES)
    }
}
