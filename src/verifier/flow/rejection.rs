//! Why a pass gives up on a method: a broken rule, or more work than the limits allow.

use std::rc::Rc;

use crate::limits;
use crate::program::Pc;

/// A rejection before it has a place. The analyzer adds the instruction and the paths that lead to it.
#[derive(Debug)]
pub struct Rejection(pub(super) Box<Details>);

#[derive(Debug, Default)]
pub(super) struct Details {
    pub message: String,
    pub notes: Vec<(Option<Pc>, String)>,
    pub hint: Option<&'static str>,
    /// The caption of the path to the rejection, and the instruction from which to show it.
    pub path: Option<(Pc, String)>,
    /// For a join, the same for the path that had arrived before.
    pub earlier_path: Option<(Pc, String)>,
    pub is_limit: bool,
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
        self.0.path = Some((since, caption.into()));
        self
    }

    /// Shows both paths into a join, each with what it brings.
    pub fn with_rival_paths(mut self, earlier: impl AsRef<str>, later: impl AsRef<str>) -> Self {
        self.0.earlier_path = Some((Pc(0), format!("one path brings {}", earlier.as_ref())));
        self.with_path(Pc(0), format!("another brings {}", later.as_ref()))
    }

    pub(super) fn limit(what: &str, limit: usize) -> Self {
        let mut rejection =
            Self::new(format!("the method is too complex to verify: it needs more than {limit} {what}"));
        rejection.0.is_limit = true;
        rejection.with_hint("split it into smaller methods")
    }
}

/// The time and memory that one pass has spent on one method.
#[derive(Default)]
pub struct Budget {
    steps: usize,
    bytes: usize,
}

impl Budget {
    /// Counts work, in units of about one instruction.
    pub fn work(&mut self, steps: usize) {
        self.steps += steps;
    }

    pub fn add(&mut self, other: &Self) {
        (self.steps, self.bytes) = (self.steps + other.steps, self.bytes + other.bytes);
    }

    pub fn keep(&mut self, bytes: usize) {
        self.bytes += bytes;
    }

    pub(super) fn allocate<T>(&mut self, value: T) -> Rc<T> {
        self.bytes += size_of::<T>();
        Rc::new(value)
    }

    pub(super) fn unshare<'a, T: Clone>(&mut self, shared: &'a mut Rc<T>) -> &'a mut T {
        if Rc::strong_count(shared) > 1 {
            self.bytes += size_of::<T>();
        }
        Rc::make_mut(shared)
    }

    pub(super) fn check(&self) -> Result<(), Rejection> {
        if self.steps > limits::VERIFIER_STEPS {
            return Err(Rejection::limit("steps", limits::VERIFIER_STEPS));
        }
        if self.bytes > limits::VERIFIER_BYTES {
            return Err(Rejection::limit("bytes of states", limits::VERIFIER_BYTES));
        }
        Ok(())
    }
}
