//! Why a pass gives up on a method: a broken rule, or more work than the limits allow.

use crate::program::Pc;

/// A rejection before it has a place. The analyzer adds the instruction and the paths that lead to it.
#[derive(Debug)]
pub struct Rejection(pub(super) Box<Details>);

#[derive(Debug, Default)]
pub(super) struct Details {
    pub message: String,
    pub notes: Vec<(Option<Pc>, String)>,
    pub hint: Option<&'static str>,
    /// The path to the rejection.
    pub path: Option<PathNote>,
    /// For a join, the path that had arrived before.
    pub earlier_path: Option<PathNote>,
    pub is_limit: bool,
}

/// Asks for a note that shows a path from this instruction on.
#[derive(Debug)]
pub(super) struct PathNote {
    pub since: Pc,
    pub caption: String,
}

impl Rejection {
    #[cold]
    pub fn new(message: impl Into<String>) -> Self {
        Self(Box::new(Details { message: message.into(), ..Details::default() }))
    }

    pub fn with_note(mut self, pc: Option<Pc>, message: impl Into<String>) -> Self {
        self.0.notes.push((pc, message.into()));
        self
    }

    pub fn with_hint(mut self, hint: &'static str) -> Self {
        self.0.hint = Some(hint);
        self
    }

    pub fn with_path(mut self, since: Pc, caption: impl Into<String>) -> Self {
        self.0.path = Some(PathNote { since, caption: caption.into() });
        self
    }

    /// Shows both paths into a join, each with what it brings.
    pub fn with_rival_paths(mut self, earlier: impl AsRef<str>, later: impl AsRef<str>) -> Self {
        self.0.earlier_path = Some(PathNote { since: Pc(0), caption: format!("one path brings {}", earlier.as_ref()) });
        self.with_path(Pc(0), format!("another brings {}", later.as_ref()))
    }

    pub(super) fn limit(what: &str, limit: usize) -> Self {
        let mut rejection =
            Self::new(format!("the method is too complex to verify: it needs more than {limit} {what}"));
        rejection.0.is_limit = true;
        rejection.with_hint("split it into smaller methods")
    }
}
