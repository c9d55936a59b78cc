//! Must-aliases through the heap: which fields never change, and which of them hold the same object.
//!
//! What is learnt of another method is its *summary*. Summaries are traced without the [`definitions`] of fields,
//! which are made from them, and are brought to normal form where they are used.

mod definitions;
mod stability;
mod summaries;
mod term;

pub use stability::Stability;
pub use term::{Link, Shape, Term, Terms};

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Analysis;
use super::held::Facts;
use crate::limits;
use crate::program::{FieldHandle, MethodHandle, Pc, Symbol, Type};
use crate::verifier::locks::Alias;
use definitions::Definitions;

/// The fields that one chain of links may be rewritten through, which ends a cycle of definitions.
const REWRITES: usize = 32;

#[derive(Default)]
pub struct Knowledge<'p> {
    stability: FxHashMap<FieldHandle<'p>, Stability<'p>>,
    writes_to_this: FxHashMap<MethodHandle<'p>, FxHashSet<Pc>>,
    /// By class, and by whether they are of its static fields.
    definitions: FxHashMap<(Symbol, bool), Rc<Definitions<'p>>>,
    invariants: FxHashMap<FieldHandle<'p>, Rc<[(FieldHandle<'p>, Term)]>>,
    results: FxHashMap<MethodHandle<'p>, Option<Term>>,
    constructions: FxHashMap<MethodHandle<'p>, Rc<[(Term, Term)]>>,
    /// The summaries in the making.
    nesting: usize,
}

impl<'p> Analysis<'p> {
    /// The normal form of the value that `links` lead to from `term`.
    pub(super) fn follow(&mut self, mut term: Term, links: &[Link<'p>], facts: &Facts) -> Term {
        let mut pending: Vec<_> = links.iter().rev().copied().collect();
        let mut rewrites = 0;
        while let Some(link) = pending.pop() {
            let plain = self.terms.linked(term, link);
            term = if let Some(value) = facts.value_of(plain) {
                value
            } else if let Some((holder, definition)) = self.definition(term, link).filter(|_| rewrites < REWRITES) {
                rewrites += 1;
                pending.extend(self.terms.links(definition).into_iter().rev());
                if self.terms.is_global(definition) { self.terms.root(definition) } else { holder }
            } else {
                plain
            };
        }
        term
    }

    /// The normal form of a term, with all that has been learnt since it was made.
    pub(super) fn normalize(&mut self, term: Term, facts: &Facts) -> Term {
        let root = self.terms.root(term);
        self.follow(facts.value_of(root).unwrap_or(root), &self.terms.links(term), facts)
    }

    /// A callee's term as the caller knows it.
    pub(super) fn import(&mut self, term: Term, call: Pc, arguments: &[Term], facts: &Facts) -> Term {
        let root = self.terms.root(term);
        let root = match (self.terms.argument_of(term).and_then(|index| arguments.get(index)), self.terms.shape(root)) {
            (Some(&argument), _) => argument,
            (_, Shape::Constant(_) | Shape::Any(_) | Shape::Named(Alias::ClassLiteral(_))) => root,
            _ => self.terms.intern(Shape::InCallee(call, root)),
        };
        self.follow(root, &self.terms.links(term), facts)
    }

    /// Whether a caller can be asked about the term.
    pub(super) fn can_export(&self, term: Term) -> bool {
        self.terms.is_portable(term) && self.terms.depth(term) <= limits::GUARD_LINKS
    }

    /// False only if the two are different locks in every run of `method`.
    pub(super) fn may_be_same_lock(&mut self, method: MethodHandle<'p>, left: Term, right: Term) -> bool {
        let [left, right] = [left, right].map(|lock| self.wrapper_of(lock).unwrap_or(lock));
        let ((left, left_side), (right, right_side)) = (self.terms.without_side(left), self.terms.without_side(right));
        match (left_side, right_side) {
            _ if left_side == right_side => self.may_be_same(method, left, right),
            (Some(Link::Monitor), _) | (_, Some(Link::Monitor)) | (Some(_), Some(_)) => false,
            // A lock of unknown descent may be a side of any read-write lock.
            (None, _) => self.exact_class(left).is_none() || self.may_be_same(method, left, right),
            (_, None) => self.exact_class(right).is_none() || self.may_be_same(method, left, right),
        }
    }

    fn may_be_same(&mut self, method: MethodHandle<'p>, left: Term, right: Term) -> bool {
        let types = (self.type_of(method, left), self.type_of(method, right));
        let program = self.program;
        let is_class = |ty: Type| {
            ty.class_name().is_some_and(|class| !program.is_interface(class) && self.index.has_whole_hierarchy(class))
        };
        let are_classes = (is_class(types.0), is_class(types.1));
        match (self.exact_class(left), self.exact_class(right)) {
            // Each was made for its field alone.
            (Some(_), Some(_)) => {
                let field = |term| self.terms.last_link(term).map(|(_, link)| link);
                field(left) == field(right)
            }
            (Some(exact), None) => !are_classes.1 || program.is_subtype(exact, types.1),
            (None, Some(exact)) => !are_classes.0 || program.is_subtype(exact, types.0),
            _ if are_classes == (true, true) => {
                program.is_subtype(types.0, types.1) || program.is_subtype(types.1, types.0)
            }
            _ => true,
        }
    }

    /// The declared type, as far as the term tells it.
    pub(super) fn type_of(&self, method: MethodHandle<'p>, term: Term) -> Type {
        match self.terms.shape(term) {
            Shape::Linked(_, Link::Field(field)) => field.ty,
            Shape::New(_, ty) | Shape::Any(ty) => ty,
            Shape::Named(Alias::Argument(register)) => {
                method.argument_types().nth(register.index()).unwrap_or_else(Type::object)
            }
            _ => Type::object(),
        }
    }
}
