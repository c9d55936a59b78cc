//! What the sources declare and what their types mean: symbols, name look-up, subtyping and inference.
//!
//! Everything lives in one arena and is completed on demand, so only the library classes in use are read.

mod binary;
pub mod constant;
mod conversion;
mod declare;
mod functional;
mod hierarchy;
mod imports;
mod inference;
mod jdk;
mod lattice;
mod members;
mod modifiers;
mod scope;
mod signatures;
mod subtyping;
mod symbols;
mod type_names;
mod types;

use std::cell::{Cell, OnceCell, RefCell};

use bumpalo::Bump;
use rustc_hash::FxHashMap;

pub use self::conversion::{Phase, promote, promote_both};
pub use self::functional::Descriptor;
pub use self::inference::{InferenceVariable, Relation, free_variables};
pub use self::scope::{Entry, Scope, Walk};
pub use self::symbols::*;
pub use self::type_names::{Meaning, closest_name};
pub use self::types::{Type, TypeVariable, list};
use super::report::{Reported, Reporter, Span};
use crate::program::Program;

/// Classes that the language itself refers to, and that are needed often.
#[derive(Default)]
struct Known<'a> {
    object: OnceCell<&'a Class<'a>>,
    string: OnceCell<&'a Class<'a>>,
}

pub struct Model<'a> {
    pub arena: &'a Bump,
    pub reporter: &'a Reporter,
    environment: &'a Program,
    /// By binary name, with `None` for a name that is known to be missing.
    classes: RefCell<FxHashMap<&'a str, Option<&'a Class<'a>>>>,
    source_packages: RefCell<Vec<&'a str>>,
    /// How many local classes of each name, or anonymous ones, a class has so far.
    local_classes: RefCell<FxHashMap<(&'a Class<'a>, &'a str), u32>>,
    methods: RefCell<FxHashMap<(&'a Class<'a>, &'a str), &'a [&'a Method<'a>]>>,
    top_level_names: RefCell<FxHashMap<(&'a Unit<'a>, &'a str), Option<&'a Class<'a>>>>,
    /// Parameterised types as written, whose bounds are checked once all headers are known.
    unvalidated: RefCell<Vec<(Type<'a>, Span)>>,
    /// Changes to inference variables, so that an attempt can be undone.
    trail: RefCell<Vec<inference::Change<'a>>>,
    /// Bounds the recursion of subtyping, which F-bounded types can make infinite.
    subtyping_depth: Cell<usize>,
    subtyping_steps: Cell<usize>,
    known: Known<'a>,
}

impl<'a> Model<'a> {
    pub fn new(arena: &'a Bump, reporter: &'a Reporter, environment: &'a Program) -> Self {
        Self {
            arena,
            reporter,
            environment,
            classes: RefCell::default(),
            source_packages: RefCell::default(),
            local_classes: RefCell::default(),
            methods: RefCell::default(),
            top_level_names: RefCell::default(),
            unvalidated: RefCell::default(),
            trail: RefCell::default(),
            subtyping_depth: Cell::new(0),
            subtyping_steps: Cell::new(0),
            known: Known::default(),
        }
    }

    pub fn error(&self, span: Span, message: impl Into<String>) -> Reported<'a> {
        self.reporter.error(span, message)
    }

    pub fn alloc<T>(&self, value: T) -> &'a T {
        self.arena.alloc(value)
    }

    pub fn text(&self, text: &str) -> &'a str {
        self.arena.alloc_str(text)
    }

    pub fn slice<T: Copy>(&self, items: &[T]) -> &'a [T] {
        self.arena.alloc_slice_copy(items)
    }

    pub fn collect<T: Copy>(&self, items: impl IntoIterator<Item = T>) -> &'a [T] {
        self.slice(&items.into_iter().collect::<Vec<_>>())
    }

    pub fn map<S, T>(&self, items: &[S], convert: impl FnMut(&S) -> T) -> &'a [T] {
        self.arena.alloc_slice_fill_iter(items.iter().map(convert))
    }

    /// Adds to a short list that is kept in a cell.
    pub fn append<T: Copy>(&self, list: &Cell<&'a [T]>, item: T) {
        let old = list.get();
        list.set(self.arena.alloc_slice_fill_with(old.len() + 1, |index| old.get(index).copied().unwrap_or(item)));
    }

    /// The class of this binary name, from the sources or else from the environment.
    pub fn find_class(&self, name: &str) -> Option<&'a Class<'a>> {
        if let Some(&known) = self.classes.borrow().get(name) {
            return known;
        }
        // Noting the miss first ends the recursion for a class that claims to enclose itself.
        let name = self.text(name);
        self.classes.borrow_mut().insert(name, None);
        let class = self.load_class(name);
        self.classes.borrow_mut().insert(name, class);
        class
    }

    /// A class that something depends on. If it is missing, a stand-in without members takes its place.
    pub fn class(&self, name: &str) -> &'a Class<'a> {
        if let Some(class) = self.find_class(name) {
            return class;
        }
        let name = self.text(name);
        let class = self.alloc(Class::missing(name));
        self.classes.borrow_mut().insert(name, Some(class));
        class
    }

    /// The raw type of a class.
    pub fn named(&self, name: &str) -> Type<'a> {
        Type::Class(self.class(name), &[])
    }

    pub fn object_class(&self) -> &'a Class<'a> {
        self.known.object.get_or_init(|| self.class("java.lang.Object"))
    }

    pub fn object(&self) -> Type<'a> {
        Type::Class(self.object_class(), &[])
    }

    pub fn string(&self) -> Type<'a> {
        Type::Class(self.known.string.get_or_init(|| self.class("java.lang.String")), &[])
    }

    pub fn throwable(&self) -> Type<'a> {
        self.named("java.lang.Throwable")
    }

    pub fn array_of(&self, element: Type<'a>) -> Type<'a> {
        if element.is_error() { element } else { Type::Array(self.alloc(element)) }
    }

    /// `Class<T>`, `Enum<T>` and the like.
    pub fn parameterized(&self, name: &str, argument: Type<'a>) -> Type<'a> {
        Type::Class(self.class(name), self.slice(&[argument]))
    }
}
