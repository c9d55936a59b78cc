//! The annotations inside written types. Their values are expressions, so they wait for the checker.

use std::cell::RefCell;

use super::LexicalScope;
use crate::compiler::syntax::ast::Annotation;

#[derive(Default)]
pub struct TypeAnnotations<'a> {
    waiting: RefCell<Vec<(&'a [Annotation<'a>], LexicalScope<'a>)>>,
}

impl<'a> TypeAnnotations<'a> {
    pub(super) fn defer(&self, annotations: &'a [Annotation<'a>], scope: LexicalScope<'a>) {
        if !annotations.is_empty() {
            self.waiting.borrow_mut().push((annotations, scope));
        }
    }

    /// Those of each place that has been resolved since the last call, with its scope.
    pub fn take(&self) -> Vec<(&'a [Annotation<'a>], LexicalScope<'a>)> {
        self.waiting.take()
    }
}
