//! The scopes of declarations (JLS 6.3).
//!
//! A scope is a persistent list, innermost entry first. Extending one leaves it intact, so a lambda can keep the
//! scope in which it stands, and have its body checked long after the code around it.
//!
//! A method may have thousands of variables, so they are not in the list but in a persistent table by name. Each
//! points to the entry that it follows, which is where a search for its name meets it.

use bumpalo::Bump;

use super::name_table::NameTable;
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
    /// A constructor up to its `this(..)` or `super(..)`: the next class's instance is not available yet.
    Prologue,
    /// The rest of that constructor, where the prologue's variables are still in scope.
    Epilogue,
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
    variables: NameTable<'a, &'a Link<'a>>,
}

/// What lies between a use and an entry of its scope.
#[derive(Clone, Copy, Default)]
pub struct Barriers {
    pub static_context: bool,
    /// Set only up to the class whose constructor has not yet called its superclass's.
    pub prologue: bool,
    /// The use is in a class that is declared within the entry's scope.
    pub class_body: bool,
    /// The next class's prologue is over.
    epilogue: bool,
}

impl Barriers {
    /// The barriers before the entries that lie further out than `entry`.
    fn past(self, entry: ScopeEntry) -> Self {
        match entry {
            ScopeEntry::Static => Self { static_context: true, ..self },
            ScopeEntry::Prologue => Self { prologue: !self.epilogue, ..self },
            ScopeEntry::Epilogue => Self { epilogue: true, ..self },
            ScopeEntry::Members(_) => Self { prologue: false, epilogue: false, class_body: true, ..self },
            _ => self,
        }
    }
}

impl<'a> LexicalScope<'a> {
    pub(super) fn of_unit(unit: &'a CompilationUnit<'a>) -> Self {
        Self { unit, class: None, innermost: None, variables: NameTable::default() }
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
        let link = &*arena.alloc(Link { entry, outer: self.innermost });
        let name = match entry {
            ScopeEntry::Variable(variable) => variable.name.text,
            ScopeEntry::UntypedVariable(name) => name,
            _ => return Self { innermost: Some(link), ..self },
        };
        Self { variables: self.variables.with(arena, name, link), ..self }
    }

    pub fn static_if(self, arena: &'a Bump, is_static: bool) -> Self {
        if is_static { self.with(arena, ScopeEntry::Static) } else { self }
    }

    pub(super) fn with_type_parameters(self, arena: &'a Bump, parameters: &'a [&'a TypeVariable<'a>]) -> Self {
        if parameters.is_empty() { self } else { self.with(arena, ScopeEntry::TypeParameters(parameters)) }
    }

    pub fn is_same(self, other: Self) -> bool {
        is_same_link(self.innermost, other.innermost) && self.variables.is_same(other.variables)
    }

    /// The entries other than variables, innermost first.
    pub fn entries(self) -> impl Iterator<Item = (ScopeEntry<'a>, Barriers)> {
        self.entries_around(None)
    }

    /// As `entries`, with the innermost variable of this name in its place.
    pub fn entries_for_variable(self, name: &str) -> impl Iterator<Item = (ScopeEntry<'a>, Barriers)> + use<'a> {
        self.entries_around(self.variables.get(name))
    }

    fn entries_around(self, mut variable: Option<&'a Link<'a>>) -> impl Iterator<Item = (ScopeEntry<'a>, Barriers)> {
        let mut next = self.innermost;
        let mut barriers = Barriers::default();
        std::iter::from_fn(move || {
            let link = variable.take_if(|variable| is_same_link(variable.outer, next)).or(next)?;
            let found = (link.entry, barriers);
            next = link.outer;
            barriers = barriers.past(link.entry);
            Some(found)
        })
    }

    /// Whether this is in the early construction context of the innermost class (JLS 8.8.7).
    pub fn is_in_prologue(self) -> bool {
        self.enclosing_classes().next().is_some_and(|(_, barriers)| barriers.prologue)
    }

    /// The classes whose bodies enclose this place, innermost first.
    pub fn enclosing_classes(self) -> impl Iterator<Item = (&'a Class<'a>, Barriers)> {
        self.entries().filter_map(|(entry, barriers)| match entry {
            ScopeEntry::Members(class) => Some((class, barriers)),
            _ => None,
        })
    }

    /// The names of the local variables and parameters, in the order of the alphabet.
    pub fn variable_names(self) -> Vec<&'a str> {
        self.variables.names()
    }
}

fn is_same_link<'a>(a: Option<&'a Link<'a>>, b: Option<&'a Link<'a>>) -> bool {
    a.map(std::ptr::from_ref) == b.map(std::ptr::from_ref)
}
