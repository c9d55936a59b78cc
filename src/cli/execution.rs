//! The arguments that every command which executes a program takes.

use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::{Args, ValueEnum};

use super::Outcome;
use super::inputs::{self, ClassPath, Inputs, Switch};
use super::terminal;
use crate::diagnostic::{Severity, printable};
use crate::engine::{HostFolders, Jit, Settings};
use crate::input::Loaded;
use crate::limits;
use crate::program::EntryPoint;
use crate::run::Runnable;
use crate::verifier::Verified;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum EngineName {
    /// Register code with no run-time type checks
    Aggressive,
    /// The stack code, checked before each step
    Defensive,
    /// The compiler's core tree; needs Java source
    Source,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum JitName {
    /// Where jtvm has a native tier for this machine
    On,
    Off,
    /// Every method at its first call; slow, and meant for testing the compiler
    Eager,
}

impl JitName {
    pub fn name(self) -> String {
        self.to_possible_value().map_or_else(String::new, |value| value.get_name().into())
    }
}

impl From<JitName> for Jit {
    fn from(name: JitName) -> Self {
        match name {
            JitName::On => Self::On,
            JitName::Off => Self::Off,
            JitName::Eager => Self::Eager,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Text,
    Json,
}

impl EngineName {
    pub fn name(self) -> String {
        self.to_possible_value().map_or_else(String::new, |value| value.get_name().into())
    }

    pub fn runnable<'p>(self, loaded: &'p Loaded, verified: Verified<'p>, trace: bool) -> Outcome<Runnable<'p>> {
        Ok(match self {
            Self::Aggressive => Runnable::Aggressive(verified),
            Self::Defensive => Runnable::Defensive { program: verified.program(), trace },
            Self::Source if loaded.trees.is_empty() => {
                return Err(String::from("the source engine runs Java source, and none of the inputs is").into());
            }
            Self::Source => Runnable::Source { verified, trees: &loaded.trees, trace },
        })
    }
}

#[derive(Args)]
pub struct Execution {
    /// Where the program starts [default: its `main` method]
    #[arg(long, value_name = "CLASS[.METHOD]")]
    entry: Option<String>,
    /// Whether the verifier checks that monitors are balanced
    #[arg(long, value_enum, default_value = "on")]
    pub locks: Switch,
    /// Decides the random scheduler's choices, identity hashes and unseeded random numbers
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// Let `wait` and `park` return, and a weak compare-and-set fail, for no reason, as Java allows
    #[arg(long)]
    spurious: bool,
    /// The most live data, in bytes or with k, m or g; past it the program gets an OutOfMemoryError [default: 4g]
    #[arg(long, value_name = "SIZE", value_parser = heap_size)]
    max_heap: Option<u64>,
    /// A folder of the host that the program may use; may be repeated. Only `run` lets writes reach it
    #[arg(long = "dir", value_name = "PATH")]
    folders: Vec<PathBuf>,
    #[command(flatten)]
    pub inputs: Inputs,
    #[command(flatten)]
    class_path: ClassPath,
    /// The program's own arguments
    #[arg(last = true, value_name = "ARG")]
    arguments: Vec<String>,
}

impl Execution {
    /// `keep_trees` is for the source engine.
    pub fn load(&self, keep_trees: bool) -> Outcome<ManuallyDrop<Loaded>> {
        self.inputs.load_to_run(&self.class_path, self.entry.as_deref(), keep_trees)
    }

    pub fn settings(&self, loaded: &Loaded) -> Outcome<Settings> {
        self.settings_from(inputs::entry(loaded, self.entry.as_deref())?)
    }

    pub fn settings_from(&self, entry: EntryPoint) -> Outcome<Settings> {
        Ok(Settings {
            arguments: self.arguments.clone(),
            seed: self.seed,
            spurious_wakeups: self.spurious,
            max_heap_bytes: self.max_heap.unwrap_or(limits::DEFAULT_HEAP_BYTES),
            monitors_are_balanced: self.locks == Switch::On,
            folders: Arc::new(HostFolders::grant(&self.folders, suggest_grant)?),
            ..Settings::new(entry)
        })
    }
}

pub fn suggest_grant(missed: &Path) {
    let folder = if missed.is_dir() { Some(missed) } else { missed.parent() };
    let folder = folder.filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let message = format!(
        "the program did not find {}, which the host has; `--dir {}` would let it in",
        missed.display(),
        folder.display()
    );
    terminal::say(Severity::Note, &printable(&message));
}

fn heap_size(text: &str) -> Result<u64, String> {
    let digits = text.trim_end_matches(|c: char| c.is_ascii_alphabetic());
    let shift = match text[digits.len()..].to_ascii_lowercase().as_str() {
        "" | "b" => 0,
        "k" | "kb" | "kib" => 10,
        "m" | "mb" | "mib" => 20,
        "g" | "gb" | "gib" => 30,
        unit => return Err(format!("`{unit}` is not a unit; use k, m or g")),
    };
    let bytes = digits.parse::<u64>().map_err(|_| "expected a whole number, as in 64m")?.checked_mul(1 << shift);
    let allowed = limits::MIN_HEAP_BYTES..=limits::HEAP_BYTES;
    bytes
        .filter(|bytes| allowed.contains(bytes))
        .ok_or_else(|| format!("a heap has from {}k to {}g", allowed.start() >> 10, allowed.end() >> 30))
}
