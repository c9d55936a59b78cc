//! Must-aliases through the heap: when two expressions name the same object in every run.
//!
//! Each value is named by a [`Term`]: a root, such as an argument, and the fields that are read from it. Only fields
//! that never change after construction ([`stability`]) appear in terms, so a term means one object for as long as its
//! root does. Where a field is known to hold what another term names, it is rewritten to that term. Two values are
//! aliases if their terms have the same *normal form*, in which nothing is left to rewrite.
//!
//! ```java
//! class Table {
//!     final Object lock = new Object();
//!     final Object mutex = lock;              // a definition: `mutex` is `this.lock`
//!     Object getMutex() { return mutex; }     // a summary: the result is `this.mutex`
//! }
//! ```
//!
//! Here `t.getMutex()`, `t.mutex` and `t.lock` all have the normal form `t.lock`. Rewrites come from the
//! [`definitions`] of fields, which hold everywhere, and from the equalities in [`Facts`], which hold at one point.

mod constructions;
mod definitions;
mod elements;
mod may_alias;
mod stability;
pub mod summaries;
mod term;

pub use definitions::{Definitions, Invariant, find_invariants};
pub use elements::find_element_invariants;
pub use may_alias::{may_be_read_side, may_be_same_lock};
pub use stability::{Stabilities, Stability, is_constructing};
pub use term::{Equality, Link, Shape, Term, Terms};

use super::held::Facts;
use super::tracer::Tracer;
use crate::program::{MethodHandle, Pc};
use crate::verifier::locks::Alias;

/// The fields that one chain of links may be rewritten through, which ends a cycle of definitions.
const REWRITES: usize = 32;

impl<'p> Tracer<'p> {
    /// The normal form of the value that `links` lead to from `start`.
    pub fn follow(&mut self, start: Term, links: &[Link<'p>], facts: &Facts) -> Term {
        let mut term = start;
        // The next link is last.
        let mut pending: Vec<_> = links.iter().rev().copied().collect();
        let mut rewrites = 0;
        while let Some(link) = pending.pop() {
            let plain = self.terms.linked(term, link);
            if let Some(value) = facts.value_of(plain) {
                term = value;
            } else if let Some(rewrite) = definitions::rewrite(self, term, link)
                && rewrites < REWRITES
            {
                rewrites += 1;
                term = rewrite.start;
                pending.extend(rewrite.links.into_iter().rev());
            } else {
                term = plain;
            }
        }
        term
    }

    /// The normal form of a term, with all that has been learnt since it was made.
    pub fn normalize(&mut self, term: Term, facts: &Facts) -> Term {
        let root = self.terms.root(term);
        let start = facts.value_of(root).unwrap_or(root);
        self.follow(start, &self.terms.links(term), facts)
    }

    /// A callee's term as the caller knows it: at `a.close()`, the callee's `this.lock` is `a.lock`.
    pub fn in_caller(&mut self, term: Term, call: Pc, arguments: &[Term], facts: &Facts) -> Term {
        let root = self.terms.root(term);
        let passed = self.terms.argument_of(term).and_then(|position| arguments.get(position));
        let start = match (passed, self.terms.shape(root)) {
            (Some(&argument), _) => argument,
            (None, Shape::Constant(_) | Shape::Any(_) | Shape::Named(Alias::ClassLiteral(_))) => root,
            (None, _) => self.terms.intern(Shape::InCallee(call, root)),
        };
        self.follow(start, &self.terms.links(term), facts)
    }

    /// Adds to the caller's facts what a constructor leaves in the fields.
    pub fn apply_constructor(
        &mut self,
        constructor: MethodHandle<'p>,
        call: Pc,
        arguments: &[Term],
        facts: &mut Facts,
    ) {
        for equality in self.constructor_equalities(constructor).iter() {
            let Some((holder, link)) = self.terms.last_link(equality.place) else { continue };
            let holder = self.in_caller(holder, call, arguments, facts);
            let value = self.in_caller(equality.value, call, arguments, facts);
            let place = self.terms.linked(holder, link);
            facts.equate(place, value);
        }
    }
}
