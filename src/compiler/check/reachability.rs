//! Errors of reachability (JLS 14.22).
//!
//! The checker finds them, since the scopes of pattern variables depend on reachability. But javac reports them with
//! flow analysis, only in well-typed code, so they are held back until then.

use std::cell::RefCell;

use crate::compiler::report::{Reporter, Span};

struct HeldError {
    span: Span,
    message: &'static str,
    hint: &'static str,
}

#[derive(Default)]
pub struct ReachabilityErrors(RefCell<Vec<HeldError>>);

impl ReachabilityErrors {
    pub fn add(&self, span: Span, message: &'static str, hint: &'static str) {
        self.0.borrow_mut().push(HeldError { span, message, hint });
    }

    pub fn add_unreachable(&self, statement: Span) {
        self.add(statement, "unreachable statement", "the code before it never gets here");
    }

    /// Reports those that have been added since the last call.
    pub fn report(&self, reporter: &Reporter) {
        for error in self.0.take() {
            reporter.error(error.span, error.message).hint(error.hint);
        }
    }
}
