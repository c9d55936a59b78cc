//! Scopes, as persistent lists, so that a lambda body can be checked long after its surroundings.

use super::{Class, ClassOrigin, Model, Nesting, TypeVariable, Unit, Variable};
use crate::compiler::syntax::ast::Flags;

#[derive(Clone, Copy)]
pub enum Entry<'a> {
    Variable(&'a Variable<'a>),
    /// A `var` inside its own initialiser.
    UntypedVariable(&'a str),
    LocalClass(&'a Class<'a>),
    TypeParameters(&'a [&'a TypeVariable<'a>]),
    /// The members of a class.
    Body(&'a Class<'a>),
    /// Instances, locals and type parameters from further out are not available.
    Static,
    /// The arguments of `this(..)` or `super(..)`: the next class's instance is not available yet.
    Prologue,
}

struct Link<'a> {
    entry: Entry<'a>,
    parent: Option<&'a Link<'a>>,
}

#[derive(Clone, Copy)]
pub struct Scope<'a> {
    pub unit: &'a Unit<'a>,
    /// The innermost class whose declaration this is in.
    pub class: Option<&'a Class<'a>>,
    innermost: Option<&'a Link<'a>>,
}

/// What lies between a use and an entry of its scope.
#[derive(Clone, Copy, Default)]
pub struct Walk {
    pub is_static: bool,
    /// Set only for the `Body` whose constructor has not yet called its superclass's.
    pub in_prologue: bool,
    pub left_class: bool,
}

impl Walk {
    pub fn has_instance(self) -> bool {
        !self.is_static && !self.in_prologue
    }
}

impl<'a> Scope<'a> {
    pub(super) fn of_unit(unit: &'a Unit<'a>) -> Self {
        Self { unit, class: None, innermost: None }
    }

    pub fn is_same(self, other: Self) -> bool {
        self.innermost.map(std::ptr::from_ref) == other.innermost.map(std::ptr::from_ref)
    }

    /// The entries, innermost first.
    pub fn entries(self) -> impl Iterator<Item = (Entry<'a>, Walk)> {
        let links = std::iter::successors(self.innermost, |link| link.parent);
        links.scan(Walk::default(), |walk, link| {
            let here = *walk;
            match link.entry {
                Entry::Static => walk.is_static = true,
                Entry::Prologue => walk.in_prologue = true,
                Entry::Body(_) => *walk = Walk { in_prologue: false, left_class: true, ..here },
                _ => {}
            }
            Some((link.entry, here))
        })
    }

    /// The classes whose bodies enclose this place, innermost first.
    pub fn bodies(self) -> impl Iterator<Item = (&'a Class<'a>, Walk)> {
        self.entries().filter_map(|(entry, walk)| match entry {
            Entry::Body(class) => Some((class, walk)),
            _ => None,
        })
    }
}

impl<'a> Model<'a> {
    pub fn extend(&self, scope: Scope<'a>, entry: Entry<'a>) -> Scope<'a> {
        Scope { innermost: Some(self.alloc(Link { entry, parent: scope.innermost })), ..scope }
    }

    pub fn static_if(&self, is_static: bool, scope: Scope<'a>) -> Scope<'a> {
        if is_static { self.extend(scope, Entry::Static) } else { scope }
    }

    fn class_scope(&self, class: &'a Class<'a>, body: Option<Entry<'a>>) -> Scope<'a> {
        let ClassOrigin::Source(_, outside) = class.origin else { unreachable!("only source classes have scopes") };
        let outside =
            if class.nesting == Nesting::Local { self.extend(outside, Entry::LocalClass(class)) } else { outside };
        let scope = self.static_if(class.flags.contains(Flags::STATIC), Scope { class: Some(class), ..outside });
        let scope = body.map_or(scope, |body| self.extend(scope, body));
        if class.type_parameters.is_empty() {
            scope
        } else {
            self.extend(scope, Entry::TypeParameters(class.type_parameters))
        }
    }

    /// The scope of a source class's `extends` and `implements` clauses.
    pub fn header_scope(&self, class: &'a Class<'a>) -> Scope<'a> {
        self.class_scope(class, None)
    }

    pub fn body_scope(&self, class: &'a Class<'a>) -> Scope<'a> {
        *class.completion.body_scope.get_or_init(|| self.class_scope(class, Some(Entry::Body(class))))
    }
}
