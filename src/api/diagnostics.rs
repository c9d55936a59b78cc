//! What goes wrong.

use std::fmt;

use crate::diagnostic::{self, SourceFile};
use crate::program::source_name;

/// A finding of the compiler, the assembler or the verifier. It displays as the command line prints it.
#[derive(Clone, PartialEq, Eq, Debug)]
#[non_exhaustive]
pub struct Diagnostic {
    /// `source`, `jvm`, `class`, `type`, `lock`, `guard`, `owner` or `limit`.
    pub kind: &'static str,
    /// `error`, `warning` or `note`.
    pub severity: &'static str,
    /// One sentence, without the place.
    pub message: String,
    /// The binary name of the class.
    pub class: Option<String>,
    /// The name of the method, without its parameter types.
    pub method: Option<String>,
    /// The number of the instruction, or its bytecode offset if it came from a class file.
    pub pc: Option<u32>,
    /// The source file.
    pub file: Option<String>,
    /// The line in it, from 1.
    pub line: Option<u32>,
    text: String,
}

impl Diagnostic {
    pub(super) fn all(diagnostics: &[diagnostic::Diagnostic], sources: &[SourceFile]) -> Vec<Self> {
        let convert = |inner: &diagnostic::Diagnostic| Self {
            kind: inner.kind.name(),
            severity: inner.severity.name(),
            message: inner.message.clone(),
            class: inner.place.class.map(|class| class.to_string()),
            method: inner.place.method.map(|method| source_name(method).to_owned()),
            pc: inner.place.pc,
            file: inner.place.file.as_deref().map(str::to_owned),
            line: inner.place.line,
            text: anstream::adapter::strip_str(&diagnostic::render(inner, sources)).to_string(),
        };
        diagnostics.iter().map(convert).collect()
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

/// Why a program could not be loaded or started.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The compiler, the assembler or the verifier refused the program.
    #[error("{}", .0.iter().map(Diagnostic::to_string).collect::<Vec<_>>().join("\n"))]
    Rejected(Vec<Diagnostic>),
    /// The job could not be done: a file is missing, malformed or past a limit, or there is no entry point.
    #[error("{0}")]
    Unable(String),
}
