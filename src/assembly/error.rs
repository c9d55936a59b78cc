//! What is wrong with assembly text, and where.

use std::ops::Range;

use crate::diagnostic::Kind;

/// Where something stands in the file.
#[derive(Clone, Debug)]
pub struct Position {
    pub line: u32,
    pub span: Range<usize>,
}

#[derive(Debug)]
pub struct SyntaxError {
    pub kind: Kind,
    pub position: Position,
    pub message: String,
}

pub type Parsed<T> = Result<T, SyntaxError>;

impl Position {
    pub fn error(&self, message: impl Into<String>) -> SyntaxError {
        SyntaxError { kind: Kind::Source, position: self.clone(), message: message.into() }
    }

    /// Refuses `count` of `what` if that is more than `limit`.
    pub fn within(&self, count: usize, limit: usize, what: &str) -> Parsed<()> {
        if count <= limit {
            return Ok(());
        }
        Err(SyntaxError { kind: Kind::Limit, ..self.error(format!("past the limit of {limit} {what}")) })
    }
}
