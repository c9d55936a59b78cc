//! The arguments that name a program, and the steps from them to a program that may run.

use std::mem::ManuallyDrop;
use std::path::PathBuf;

use clap::{Args, ValueEnum, ValueHint};

use super::report::{self, Format};
use super::terminal::{self, Progress};
use super::{Outcome, Stop};
use crate::diagnostic::Severity;
use crate::input::{self, Encoding, Input, Jdk, Loaded, Options, Purpose};
use crate::program::EntryPoint;
use crate::verifier::{self, Verified};

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Switch {
    On,
    Off,
}

#[derive(Args)]
pub struct Inputs {
    /// Java source, assembly, containers, class files, jars, jmods, bundles, or folders of source or class files
    #[arg(value_name = "INPUT", required = true, value_hint = ValueHint::AnyPath)]
    pub paths: Vec<PathBuf>,
    /// The encoding of text without a byte-order mark [default: utf-8]
    #[arg(long, value_name = "NAME", help_heading = "Input")]
    encoding: Option<Encoding>,
    /// The Java release to take from a multi-release jar [default: 17]
    #[arg(long, value_name = "N", help_heading = "Input")]
    release: Option<u32>,
}

#[derive(Args)]
pub struct ClassPath {
    /// Folders, jars and containers whose classes are read when they are needed; `DIR/*` is every jar in DIR, and
    /// `@FILE` the path in FILE
    #[arg(long, alias = "class-path", value_name = "PATH[:PATH...]", help_heading = "Input")]
    classpath: Vec<PathBuf>,
}

impl ClassPath {
    pub fn entries(&self) -> Vec<PathBuf> {
        self.classpath.iter().flat_map(std::env::split_paths).collect()
    }
}

/// Where the classes are that the inputs only refer to.
#[derive(Args)]
pub struct References {
    #[command(flatten)]
    class_path: ClassPath,
    /// The JDK that class files refer to, or `none` [default: JAVA_HOME, then the `java` on the path]
    #[arg(long, value_name = "DIR", help_heading = "Input")]
    jdk: Option<PathBuf>,
}

impl References {
    pub fn options(&self, purpose: Purpose) -> Options<'static> {
        let jdk = match &self.jdk {
            None => Jdk::Search,
            Some(home) if home.as_os_str() == "none" => Jdk::None,
            Some(home) => Jdk::At(home.clone()),
        };
        Options { purpose, class_path: self.class_path.entries(), jdk, ..Options::default() }
    }
}

impl Inputs {
    /// Reports compile errors in `format`. The program is never freed, since the process ends with its command.
    pub fn load(&self, options: Options, format: Format) -> Outcome<ManuallyDrop<Loaded>> {
        report_loading(self.read(&self.paths, options), format)
    }

    /// Reads these paths, which need not be its own, in its encoding and for its release.
    pub fn read(&self, paths: &[PathBuf], options: Options) -> Result<Loaded, input::Error> {
        let inputs: Vec<_> = paths.iter().cloned().map(Input::Path).collect();
        let progress = Progress::start();
        let show = |done, total| progress.show("reading", done, total);
        input::load(
            &inputs,
            &Options { encoding: self.encoding, release: self.release, progress: Some(&show), ..options },
        )
    }

    /// For a command that runs the program; `keep_trees` is for the source engine.
    pub fn load_to_run(
        &self,
        class_path: &ClassPath,
        entry: Option<&str>,
        keep_trees: bool,
    ) -> Outcome<ManuallyDrop<Loaded>> {
        let mut options =
            Options { purpose: Purpose::Run, class_path: class_path.entries(), entry, ..Options::default() };
        options.compiler.keep_trees = keep_trees;
        self.load(options, Format::Text)
    }
}

/// Prints the warnings, or in `format` the compile errors.
pub fn report_loading(loaded: Result<Loaded, input::Error>, format: Format) -> Outcome<ManuallyDrop<Loaded>> {
    match loaded {
        Ok(loaded) => {
            for warning in &loaded.warnings {
                terminal::say(Severity::Warning, warning);
            }
            Ok(ManuallyDrop::new(loaded))
        }
        Err(input::Error::Unusable(message)) => Err(Stop::Unable(message)),
        Err(input::Error::Rejected { diagnostics, sources }) => {
            Err(Stop::Reported(report::Report::new(&diagnostics, &sources).print(format)?))
        }
    }
}

/// Verifies as `verify --guards off` does, and reports a rejection.
pub fn admit(loaded: &Loaded, locks: Switch) -> Outcome<Verified<'_>> {
    let options = verifier::Options { locks: locks == Switch::On, ..verifier::Options::default() };
    let report = verifier::verify(&loaded.program, &options);
    let status = report::Report::new(&report.diagnostics, &loaded.sources).print(Format::Text)?;
    report.verified().ok_or(Stop::Reported(status))
}

/// The entry point, unless the run is certain to need something that is missing.
pub fn entry(loaded: &Loaded, requested: Option<&str>) -> Outcome<EntryPoint> {
    Ok(input::starting_point(&loaded.program, requested)?)
}
