//! The lambdas and anonymous classes that one method creates.

use std::ops::{Index, IndexMut};

use rustc_hash::FxHashMap;

use super::{Position, Value};
use crate::ownership::graph::ClosureId;
use crate::ownership::types::OwnedType;
use crate::program::{Class, ClassFlags, Symbol};

pub(super) struct Closure<'p> {
    pub class: &'p Class,
    pub ty: OwnedType,
    pub created: Position,
    pub fields: FxHashMap<Symbol, Value>,
    /// Whether calls that do not know the closure may reach it.
    pub escapes: bool,
}

pub(super) struct Closures<'p> {
    /// Closures are numbered throughout the program.
    first: ClosureId,
    closures: Vec<Closure<'p>>,
}

impl<'p> Closures<'p> {
    pub fn starting_at(first: ClosureId) -> Self {
        Self { first, closures: Vec::new() }
    }

    pub fn len(&self) -> usize {
        self.closures.len()
    }

    pub fn nth(&self, position: usize) -> Option<ClosureId> {
        (position < self.len()).then_some(ClosureId(self.first.0 + position))
    }

    pub fn add(&mut self, class: &'p Class, ty: OwnedType, created: Position) -> ClosureId {
        let id = ClosureId(self.first.0 + self.len());
        // Unlike a lambda, an anonymous class can hand out its `this`.
        let escapes = !class.flags.contains(ClassFlags::HIDDEN);
        self.closures.push(Closure { class, ty, created, fields: FxHashMap::default(), escapes });
        id
    }

    /// Notes that the value goes where it is no longer known for the closure that it may be.
    pub fn let_escape(&mut self, value: &Value) {
        if let Some(id) = value.closure {
            self[id].escapes = true;
        }
    }
}

impl<'p> Index<ClosureId> for Closures<'p> {
    type Output = Closure<'p>;

    fn index(&self, id: ClosureId) -> &Closure<'p> {
        &self.closures[id.0 - self.first.0]
    }
}

impl IndexMut<ClosureId> for Closures<'_> {
    fn index_mut(&mut self, id: ClosureId) -> &mut Self::Output {
        &mut self.closures[id.0 - self.first.0]
    }
}
