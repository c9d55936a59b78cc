//! From files to a program, and from a program to a container.

use std::fmt;
use std::path::PathBuf;

use super::{Diagnostic, Error};
use crate::container;
use crate::input::{self, Loaded, Purpose};

/// A file of any kind that the command line takes.
#[derive(Clone, Debug)]
pub struct Input(input::Input);

impl Input {
    /// A file, or a folder of `.java` and `.class` files.
    pub fn path(path: impl Into<PathBuf>) -> Self {
        Self(input::Input::Path(path.into()))
    }

    /// A file in memory. Text is told apart by its name, which ends in `.java` or `.jta`.
    pub fn bytes(name: impl Into<PathBuf>, bytes: impl Into<Vec<u8>>) -> Self {
        Self(input::Input::Bytes(name.into(), bytes.into()))
    }
}

/// How to [`load`] a program.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct LoadOptions {
    /// The encoding of text without a byte-order mark, such as `windows-1252`. UTF-8 if not given.
    pub encoding: Option<String>,
    /// `Some` loads as `jtvm verify` does, with this class path and any JDK. Such a program cannot be run.
    pub class_path: Option<Vec<PathBuf>>,
}

/// Classes linked with the runtime library.
pub struct Program {
    pub(super) loaded: Loaded,
    pub(super) may_run: bool,
}

impl fmt::Debug for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.loaded.program.inputs().iter().map(|class| class.name)).finish()
    }
}

/// Reads, compiles, assembles or translates each input, and links them into one program.
///
/// ```
/// use jtvm::{Error, Input, LoadOptions};
///
/// let source = Input::bytes("A.java", "class A {\n  int n = true;\n}");
/// let Err(Error::Rejected(errors)) = jtvm::load([source], &LoadOptions::default()) else { panic!() };
/// assert_eq!(errors[0].line, Some(2));
/// ```
pub fn load(inputs: impl IntoIterator<Item = Input>, options: &LoadOptions) -> Result<Program, Error> {
    let inputs: Vec<_> = inputs.into_iter().map(|input| input.0).collect();
    let encoding = options.encoding.as_deref().map(str::parse).transpose();
    let may_run = options.class_path.is_none();
    let options = input::Options {
        purpose: if may_run { Purpose::Run } else { Purpose::Check },
        encoding: encoding.map_err(|cause| Error::Unable(format!("unknown encoding: {cause}")))?,
        class_path: options.class_path.clone().unwrap_or_default(),
        ..input::Options::default()
    };
    match input::load(&inputs, &options) {
        Ok(loaded) => Ok(Program { loaded, may_run }),
        Err(input::Error::Rejected { diagnostics, sources }) => {
            Err(Error::Rejected(Diagnostic::all(&diagnostics, &sources)))
        }
        Err(input::Error::Unusable(message)) => Err(Error::Unable(message)),
    }
}

/// The program as a `.jtc` container. The same program gives the same bytes.
///
/// ```
/// use jtvm::{Input, LoadOptions};
///
/// let program = jtvm::load([Input::bytes("A.java", "class A {}")], &LoadOptions::default())?;
/// let container = jtvm::compile(&program);
/// let again = jtvm::load([Input::bytes("A.jtc", container.clone())], &LoadOptions::default())?;
/// assert_eq!(jtvm::compile(&again), container);
/// # Ok::<(), jtvm::Error>(())
/// ```
pub fn compile(program: &Program) -> Vec<u8> {
    container::write(&program.loaded.program)
}
