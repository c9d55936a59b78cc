//! What the sources declare and what their types mean.
//!
//! Symbols and types live in one arena and are completed on demand, so only the library classes in use are read.
//!
//! [`Model`] answers the questions that the JLS asks about types, and they refer to one another freely: `hierarchy`,
//! `members`, `overriding`, `substitution`, `subtyping`, `conversion`, `lattice` and `functional`. Everything else is a client of
//! those answers: `declare` and `binary` make the symbols, `type_resolver` and `imports` give names their meaning,
//! and `inference` solves for type arguments. Each piece of mutable state is private to the module of its type.

pub mod access;
mod binary;
mod bound_checks;
mod budget;
mod class_table;
pub mod constant;
mod conversion;
pub mod declare;
mod functional;
mod hierarchy;
mod imports;
pub mod inference;
pub mod jdk;
mod lattice;
mod members;
mod name_table;
pub mod newer;
mod overload_index;
mod overriding;
mod scope;
mod substitution;
mod subtyping;
mod symbols;
mod type_annotations;
mod type_resolver;
mod types;

use std::cell::{Cell, OnceCell};

use bumpalo::Bump;

pub use self::binary::constant_of_compiled_field;
use self::bound_checks::BoundChecks;
pub use self::budget::DepthLimit;
use self::budget::SubtypingBudget;
use self::class_table::{ClassTable, Lookup};
pub use self::conversion::{ConversionContext, binary_promotion, unary_promotion};
pub use self::functional::FunctionType;
use self::imports::ImportedNames;
pub use self::imports::{ImportKind, Imports};
use self::inference::Trail;
use self::overriding::MethodCache;
pub use self::scope::{Barriers, LexicalScope, ScopeEntry};
pub use self::symbols::*;
use self::type_annotations::TypeAnnotations;
pub use self::type_resolver::{PackageOrType, TypeResolver};
pub use self::types::{Type, TypeVariable, comma_separated};
use super::report::{Reported, Reporter, Span};
use crate::limits;
use crate::program::Program;

pub struct Model<'a> {
    pub arena: &'a Bump,
    pub reporter: &'a Reporter,
    pub trail: Trail<'a>,
    pub bound_checks: BoundChecks<'a>,
    pub type_annotations: TypeAnnotations<'a>,
    /// The compiled classes that the sources may use.
    environment: &'a Program,
    classes: ClassTable<'a>,
    imported_names: ImportedNames<'a>,
    method_cache: MethodCache<'a>,
    subtyping_budget: SubtypingBudget,
    /// Classes whose completion waits for that of another.
    completion_depth: DepthLimit,
    /// Captures whose bounds are being worked out.
    capture_depth: DepthLimit,
    object_class: OnceCell<&'a Class<'a>>,
    string_class: OnceCell<&'a Class<'a>>,
}

impl<'a> Model<'a> {
    pub fn new(arena: &'a Bump, reporter: &'a Reporter, environment: &'a Program) -> Self {
        Self {
            arena,
            reporter,
            trail: Trail::default(),
            bound_checks: BoundChecks::default(),
            type_annotations: TypeAnnotations::default(),
            environment,
            classes: ClassTable::default(),
            imported_names: ImportedNames::default(),
            method_cache: MethodCache::default(),
            subtyping_budget: SubtypingBudget::default(),
            completion_depth: DepthLimit::new(limits::HEADER_DEPTH),
            capture_depth: DepthLimit::new(lattice::NESTED_CAPTURES),
            object_class: OnceCell::new(),
            string_class: OnceCell::new(),
        }
    }

    pub fn error(&self, span: Span, message: impl Into<String>) -> Reported<'a> {
        self.reporter.error(span, message)
    }

    pub fn alloc<T>(&self, value: T) -> &'a T {
        self.arena.alloc(value)
    }

    pub fn alloc_str(&self, text: &str) -> &'a str {
        self.arena.alloc_str(text)
    }

    pub fn alloc_slice<T: Copy>(&self, items: &[T]) -> &'a [T] {
        self.arena.alloc_slice_copy(items)
    }

    pub fn alloc_iter<T: Copy>(&self, items: impl IntoIterator<Item = T>) -> &'a [T] {
        let items: Vec<T> = items.into_iter().collect();
        self.alloc_slice(&items)
    }

    pub fn alloc_map<S, T>(&self, items: &[S], convert: impl FnMut(&S) -> T) -> &'a [T] {
        self.arena.alloc_slice_fill_iter(items.iter().map(convert))
    }

    /// Adds to a short list that is kept in a cell, by copying it.
    pub fn append<T: Copy>(&self, list: &Cell<&'a [T]>, item: T) {
        let old = list.get();
        let new = self.arena.alloc_slice_fill_copy(old.len() + 1, item);
        new[..old.len()].copy_from_slice(old);
        list.set(new);
    }

    /// The class of this binary name, from the sources or else from the environment.
    pub fn find_class(&self, name: &str) -> Option<&'a Class<'a>> {
        match self.classes.look_up(name) {
            Lookup::Found(class) => return Some(class),
            Lookup::Absent => return None,
            Lookup::NotSearched => {}
        }
        // Noting the miss first ends the recursion for a class that claims to enclose itself.
        let name = self.alloc_str(name);
        self.classes.note_absent(name);
        let class = binary::read_class(self, name)?;
        self.classes.insert(class);
        Some(class)
    }

    /// A class that something depends on. If it is missing, a stand-in without members takes its place.
    pub fn class(&self, name: &str) -> &'a Class<'a> {
        if let Some(class) = self.find_class(name) {
            return class;
        }
        let stand_in = self.alloc(Class::missing(self.alloc_str(name)));
        self.classes.insert(stand_in);
        stand_in
    }

    /// The top-level class of this simple name.
    fn class_in_package(&self, package: &str, name: &str) -> Option<&'a Class<'a>> {
        let class = self.find_class(&qualified_name(package, name))?;
        let is_implicit = class.declaration().is_some_and(|declaration| declaration.is_implicit);
        (class.nesting == Nesting::TopLevel && !class.is_missing() && !is_implicit).then_some(class)
    }

    fn has_package(&self, package: &str) -> bool {
        self.classes.has_source_package(package) || self.environment.has_package(package) || jdk::has_package(package)
    }

    /// The raw type of a class.
    pub fn named(&self, name: &str) -> Type<'a> {
        self.class(name).raw()
    }

    pub fn object_class(&self) -> &'a Class<'a> {
        self.object_class.get_or_init(|| self.class("java.lang.Object"))
    }

    pub fn object(&self) -> Type<'a> {
        self.object_class().raw()
    }

    pub fn string(&self) -> Type<'a> {
        self.string_class.get_or_init(|| self.class("java.lang.String")).raw()
    }

    pub fn throwable(&self) -> Type<'a> {
        self.named("java.lang.Throwable")
    }

    pub fn array_of(&self, element: Type<'a>) -> Type<'a> {
        if element.is_error() { element } else { Type::Array(self.alloc(element)) }
    }

    /// `Class<T>`, `Enum<T>` and the like.
    pub fn parameterized(&self, name: &str, argument: Type<'a>) -> Type<'a> {
        Type::Class(self.class(name), self.alloc_slice(&[argument]))
    }
}

fn qualified_name(package: &str, name: &str) -> String {
    if package.is_empty() { name.to_owned() } else { format!("{package}.{name}") }
}
