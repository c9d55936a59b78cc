//! One diagnostic type for the compiler, the assembler and the verifier.

mod baseline;
mod json;
mod sarif;
mod text;

#[cfg(test)]
mod tests;

pub use baseline::Baseline;
pub use json::{place_to_json, to_json};
pub use sarif::to_sarif;
pub use text::{printable, render, style};

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use crate::program::{Symbol, names};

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
    /// The JVM would refuse the class file.
    Jvm,
    Class,
    Type,
    Lock,
    Guard,
    Owner,
    /// What a search over schedules finds.
    Deadlock,
    Livelock,
    Exception,
    Race,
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

impl Kind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Source => "source",
            Self::Jvm => "jvm",
            Self::Class => "class",
            Self::Type => "type",
            Self::Lock => "lock",
            Self::Guard => "guard",
            Self::Owner => "owner",
            Self::Deadlock => "deadlock",
            Self::Livelock => "livelock",
            Self::Exception => "exception",
            Self::Race => "race",
            Self::Limit => "limit",
        }
    }
}

impl Severity {
    pub fn name(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Note => "note",
        }
    }
}

impl Place {
    /// The loaded text that the place lies in. A class knows only its file's name, so its package breaks ties.
    pub fn source<'s>(&self, sources: &'s [SourceFile]) -> Option<&'s SourceFile> {
        let file = self.file.as_deref()?;
        only_source_ending_with(sources, &self.path_in_package()?)
            .or_else(|| sources.iter().find(|source| *source.path == *file))
            .or_else(|| only_source_ending_with(sources, file))
    }

    /// The file, below the folders of its class's package if only its name is known.
    fn path_in_package(&self) -> Option<String> {
        let file = self.file.as_deref()?;
        let package = self.class.map_or("", |class| names::package_of(class.as_str()));
        if package.is_empty() || file.contains(['/', '\\']) {
            return Some(file.to_owned());
        }
        Some(format!("{}/{file}", package.replace('.', "/")))
    }

    /// From 1, in characters.
    fn column(&self, sources: &[SourceFile]) -> Option<usize> {
        let source = self.source(sources)?;
        let start = self.span.as_ref()?.start;
        let before = source.text.get(..start)?;
        let before_on_line = before.chars().rev().take_while(|&character| character != '\n');
        Some(before_on_line.count() + 1)
    }
}

/// `None` if several paths end so.
fn only_source_ending_with<'s>(sources: &'s [SourceFile], suffix: &str) -> Option<&'s SourceFile> {
    let mut matching = sources.iter().filter(|source| Path::new(&*source.path).ends_with(suffix));
    let first = matching.next()?;
    if matching.next().is_some() { None } else { Some(first) }
}

impl Diagnostic {
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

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
