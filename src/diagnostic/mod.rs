//! One diagnostic type for the compiler, the assembler and the verifier.

use std::ops::Range;
use std::sync::Arc;

use crate::program::Symbol;

/// A text input, decoded.
#[derive(Clone, Debug)]
pub struct SourceFile {
    /// As the user gave it.
    pub path: Arc<str>,
    pub text: Arc<str>,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Kind {
    Source,
    Class,
    Type,
    Lock,
    Guard,
    Owner,
    /// The input is past one of [`crate::limits`], so the job could not be done.
    Limit,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Severity {
    Error,
    Warning,
    Note,
}

/// Where something is, as far as that is known.
#[derive(Clone, PartialEq, Eq, Debug, Default)]
pub struct Place {
    pub class: Option<Symbol>,
    /// A selector.
    pub method: Option<Symbol>,
    /// The instruction's number, or its bytecode offset if it came from a class file.
    pub pc: Option<u32>,
    /// A source's path as given, or a class's source file name.
    pub file: Option<Arc<str>>,
    /// From 1.
    pub line: Option<u32>,
    /// The bytes of the source text to underline.
    pub span: Option<Range<usize>>,
}

/// A further fact, such as where a monitor was entered.
#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Note {
    pub message: String,
    pub place: Option<Place>,
}

#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Diagnostic {
    pub kind: Kind,
    pub severity: Severity,
    pub message: String,
    pub place: Place,
    pub notes: Vec<Note>,
    /// What to do about it.
    pub hint: Option<String>,
}

impl Diagnostic {
    pub fn error(kind: Kind, place: Place, message: impl Into<String>) -> Self {
        Self { kind, severity: Severity::Error, message: message.into(), place, notes: Vec::new(), hint: None }
    }

    pub fn with_note(mut self, place: Option<Place>, message: impl Into<String>) -> Self {
        self.notes.push(Note { message: message.into(), place });
        self
    }

    pub fn with_hint(mut self, hint: impl Into<String>) -> Self {
        self.hint = Some(hint.into());
        self
    }
}
