//! The scopes of declarations (JLS 6.3).
//!
//! A scope is a persistent list, innermost entry first. Extending one leaves it intact, so a lambda can keep the
//! scope in which it stands, and have its body checked long after the code around it.

use bumpalo::Bump;

use super::{Class, ClassOrigin, CompilationUnit, Nesting, TypeVariable, Variable};
use crate::compiler::syntax::ast::Flags;

#[derive(Clone, Copy)]
pub enum ScopeEntry<'a> {
    Variable(&'a Variable<'a>),
    /// A `var` inside its own initialiser.
    UntypedVariable(&'a str),
    LocalClass(&'a Class<'a>),
    TypeParameters(&'a [&'a TypeVariable<'a>]),
    /// The members of a class, inside its body.
    Members(&'a Class<'a>),
    /// A static context (JLS 8.1.3): instances, locals and type parameters from further out are not available.
    Static,
    /// The arguments of `this(..)` or `super(..)`: the next class's instance is not available yet.
    Prologue,
}

struct Link<'a> {
    entry: ScopeEntry<'a>,
    outer: Option<&'a Link<'a>>,
}

#[derive(Clone, Copy)]
pub struct LexicalScope<'a> {
    pub unit: &'a CompilationUnit<'a>,
    /// The innermost class whose declaration this is in.
    pub class: Option<&'a Class<'a>>,
    innermost: Option<&'a Link<'a>>,
}

/// What lies between a use and an entry of its scope.
#[derive(Clone, Copy, Default)]
pub struct Barriers {
    pub static_context: bool,
    /// Set only up to the class whose constructor has not yet called its superclass's.
    pub prologue: bool,
    /// The use is in a class that is declared within the entry's scope.
    pub class_body: bool,
}

impl Barriers {
    /// The barriers before the entries that lie further out than `entry`.
    fn past(self, entry: ScopeEntry) -> Self {
        match entry {
            ScopeEntry::Static => Self { static_context: true, ..self },
            ScopeEntry::Prologue => Self { prologue: true, ..self },
            ScopeEntry::Members(_) => Self { prologue: false, class_body: true, ..self },
            _ => self,
        }
    }
}

impl<'a> LexicalScope<'a> {
    pub(super) fn of_unit(unit: &'a CompilationUnit<'a>) -> Self {
        Self { unit, class: None, innermost: None }
    }

    /// The scope of a source class's `extends` and `implements` clauses, which do not see its members.
    pub fn of_header(arena: &'a Bump, class: &'a Class<'a>) -> Self {
        Self::around(arena, class).with_type_parameters(arena, class.type_parameters)
    }

    pub fn of_body(arena: &'a Bump, class: &'a Class<'a>) -> Self {
        *class.completion.body_scope.get_or_init(|| {
            let with_members = Self::around(arena, class).with(arena, ScopeEntry::Members(class));
            with_members.with_type_parameters(arena, class.type_parameters)
        })
    }

    /// What a source class sees of the code around it.
    fn around(arena: &'a Bump, class: &'a Class<'a>) -> Self {
        let ClassOrigin::Source(_, mut scope) = class.origin else { unreachable!("only source classes have scopes") };
        scope.class = Some(class);
        if class.nesting == Nesting::Local {
            scope = scope.with(arena, ScopeEntry::LocalClass(class));
        }
        scope.static_if(arena, class.flags.contains(Flags::STATIC))
    }

    pub fn with(self, arena: &'a Bump, entry: ScopeEntry<'a>) -> Self {
        let link = arena.alloc(Link { entry, outer: self.innermost });
        Self { innermost: Some(link), ..self }
    }

    pub fn static_if(self, arena: &'a Bump, is_static: bool) -> Self {
        if is_static { self.with(arena, ScopeEntry::Static) } else { self }
    }

    pub(super) fn with_type_parameters(self, arena: &'a Bump, parameters: &'a [&'a TypeVariable<'a>]) -> Self {
        if parameters.is_empty() { self } else { self.with(arena, ScopeEntry::TypeParameters(parameters)) }
    }

    pub fn is_same(self, other: Self) -> bool {
        self.innermost.map(std::ptr::from_ref) == other.innermost.map(std::ptr::from_ref)
    }

    /// The entries, innermost first.
    pub fn entries(self) -> impl Iterator<Item = (ScopeEntry<'a>, Barriers)> {
        let first = self.innermost.map(|link| (link, Barriers::default()));
        let links = std::iter::successors(first, |(link, barriers)| Some((link.outer?, barriers.past(link.entry))));
        links.map(|(link, barriers)| (link.entry, barriers))
    }

    /// The classes whose bodies enclose this place, innermost first.
    pub fn enclosing_classes(self) -> impl Iterator<Item = (&'a Class<'a>, Barriers)> {
        self.entries().filter_map(|(entry, barriers)| match entry {
            ScopeEntry::Members(class) => Some((class, barriers)),
            _ => None,
        })
    }

    /// The local variables and parameters, innermost first.
    pub fn variables(self) -> impl Iterator<Item = (&'a Variable<'a>, Barriers)> {
        self.entries().filter_map(|(entry, barriers)| match entry {
            ScopeEntry::Variable(variable) => Some((variable, barriers)),
            _ => None,
        })
    }
}
