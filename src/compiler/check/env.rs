//! What an expression or statement knows of the code around it.

use std::cell::RefCell;

use bumpalo::Bump;

use super::jumps::JumpTargets;
use super::poly::Poly;
use crate::compiler::model::{Class, LexicalScope, ScopeEntry, Type};

/// Where an expression or statement stands. It is a value, so a lambda can keep one until its body is checked.
#[derive(Clone, Copy)]
pub struct Env<'a> {
    pub scope: LexicalScope<'a>,
    pub class: &'a Class<'a>,
    pub member: EnclosingMember,
    pub returns: Returns<'a>,
    pub targets: JumpTargets<'a>,
}

/// The kind of member whose code this is, even if a lambda lies between.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum EnclosingMember {
    Method,
    Constructor {
        is_compact: bool,
    },
    /// Of a field or a block, which starts at this offset.
    Initializer {
        is_static: bool,
        start: u32,
    },
}

/// What a `return` statement does here.
#[derive(Clone, Copy)]
pub enum Returns<'a> {
    Forbidden,
    /// It gives a value of this type.
    Method(Type<'a>),
    Lambda(&'a Results<'a>),
}

impl<'a> Env<'a> {
    /// In the initialiser of a field, or in an initialiser block, that starts at the offset `start`.
    pub fn of_initializer(arena: &'a Bump, class: &'a Class<'a>, is_static: bool, start: u32) -> Self {
        Self {
            scope: LexicalScope::of_body(arena, class).static_if(arena, is_static),
            class,
            member: EnclosingMember::Initializer { is_static, start },
            returns: Returns::Forbidden,
            targets: JumpTargets::default(),
        }
    }

    /// In the annotations of a record's components, where no reference to a field is a forward one.
    pub fn of_components(arena: &'a Bump, class: &'a Class<'a>) -> Self {
        Self::of_initializer(arena, class, true, u32::MAX)
    }

    /// In a class's own annotations, which do not see its members.
    pub fn of_header(arena: &'a Bump, class: &'a Class<'a>) -> Self {
        Self { scope: LexicalScope::of_header(arena, class), ..Self::of_components(arena, class) }
    }

    /// In an annotation inside a type that is written in `scope`; `None` outside any class.
    pub fn of_type(arena: &'a Bump, scope: LexicalScope<'a>) -> Option<Self> {
        Some(Self { scope, ..Self::of_components(arena, scope.class?) })
    }

    pub fn with(&self, arena: &'a Bump, entry: ScopeEntry<'a>) -> Self {
        Self { scope: self.scope.with(arena, entry), ..*self }
    }
}

/// The result expressions of a lambda body or switch expression, which wait for their target.
pub struct Results<'a>(RefCell<bumpalo::collections::Vec<'a, Poly<'a>>>);

impl<'a> Results<'a> {
    pub fn new_in(arena: &'a Bump) -> &'a Self {
        arena.alloc(Self(RefCell::new(bumpalo::collections::Vec::new_in(arena))))
    }

    pub fn push(&self, result: Poly<'a>) {
        self.0.borrow_mut().push(result);
    }

    pub fn to_slice(&self, arena: &'a Bump) -> &'a [Poly<'a>] {
        arena.alloc_slice_copy(&self.0.borrow())
    }
}
