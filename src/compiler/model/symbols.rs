//! Classes, fields, methods and variables. Each is allocated once and compared by identity.

use std::cell::{Cell, OnceCell};
use std::fmt;

use bumpalo::Bump;

use super::constant::ConstantValue;
use super::imports::Import;
use super::inference::InferenceVariable;
use super::{LexicalScope, Type, TypeVariable, access};
use crate::compiler::report::Span;
use crate::compiler::syntax::ast::{self, ClassKind, Flags};
use crate::program::{self, Symbol, names};

pub const CONSTRUCTOR: &str = "<init>";

macro_rules! compare_by_identity {
    ($($symbol:ident),*) => {$(
        impl PartialEq for $symbol<'_> {
            fn eq(&self, other: &Self) -> bool {
                std::ptr::eq(self, other)
            }
        }

        impl Eq for $symbol<'_> {}

        impl std::hash::Hash for $symbol<'_> {
            fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
                std::ptr::hash(self, state);
            }
        }
    )*};
}

compare_by_identity!(CompilationUnit, Class, Field, Method, Variable, TypeVariable, InferenceVariable);

/// A source file.
pub struct CompilationUnit<'a> {
    pub package: &'a str,
    pub(super) imports: &'a [Import<'a>],
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Nesting {
    TopLevel,
    Member,
    Local,
    Anonymous,
}

#[derive(Clone, Copy)]
pub enum ClassOrigin<'a> {
    /// A declaration, and the scope in which it stands.
    Source(&'a ast::Class<'a>, LexicalScope<'a>),
    Binary(&'a program::Class),
    /// Something refers to it, but no input has it.
    Missing,
}

#[derive(Clone, Copy, Default)]
pub struct Supertypes<'a> {
    /// `Object` for an interface, and `None` for `Object`.
    pub superclass: Option<Type<'a>>,
    pub interfaces: &'a [Type<'a>],
}

impl<'a> Supertypes<'a> {
    pub fn iter(self) -> impl DoubleEndedIterator<Item = Type<'a>> {
        self.superclass.into_iter().chain(self.interfaces.iter().copied())
    }

    pub fn classes(self) -> impl Iterator<Item = &'a Class<'a>> {
        self.iter().filter_map(Type::class)
    }

    pub fn interface_classes(self) -> impl Iterator<Item = &'a Class<'a>> {
        self.interfaces.iter().filter_map(|interface| interface.class())
    }
}

#[derive(Clone, Copy, Default)]
pub struct Members<'a> {
    pub fields: &'a [&'a Field<'a>],
    pub methods: &'a [&'a Method<'a>],
    fields_by_name: &'a [&'a Field<'a>],
    methods_by_name: &'a [&'a Method<'a>],
}

impl<'a> Members<'a> {
    pub(super) fn new(arena: &'a Bump, fields: &[&'a Field<'a>], methods: &[&'a Method<'a>]) -> Self {
        let fields_by_name = arena.alloc_slice_copy(fields);
        fields_by_name.sort_by_key(|field| field.name);
        let methods_by_name = arena.alloc_slice_copy(methods);
        methods_by_name.sort_by_key(|method| method.name);
        Self {
            fields: arena.alloc_slice_copy(fields),
            methods: arena.alloc_slice_copy(methods),
            fields_by_name,
            methods_by_name,
        }
    }

    pub(super) fn field_named(self, name: &str) -> Option<&'a Field<'a>> {
        let index = self.fields_by_name.binary_search_by_key(&name, |field| field.name).ok()?;
        Some(self.fields_by_name[index])
    }

    pub(super) fn methods_named(self, name: &str) -> &'a [&'a Method<'a>] {
        let first = self.methods_by_name.partition_point(|method| method.name < name);
        let rest = &self.methods_by_name[first..];
        if rest.first().is_none_or(|method| method.name != name) {
            return &[];
        }
        &rest[..rest.partition_point(|method| method.name == name)]
    }
}

/// What is worked out about a class after it has been entered.
#[derive(Default)]
pub struct Completion<'a> {
    pub(super) supertypes: Cell<Option<Supertypes<'a>>>,
    pub(super) ancestors: OnceCell<&'a [&'a Class<'a>]>,
    pub(super) members: OnceCell<Members<'a>>,
    pub(super) body_scope: OnceCell<LexicalScope<'a>>,
    pub(super) functional_methods: OnceCell<&'a [&'a Method<'a>]>,
    pub member_classes: Cell<&'a [&'a Class<'a>]>,
    pub permitted: Cell<&'a [&'a Class<'a>]>,
    /// The local variables of enclosing code that its instances carry, as `val$` fields.
    pub captures: Cell<&'a [&'a Variable<'a>]>,
}

pub struct Class<'a> {
    /// The binary name.
    pub name: &'a str,
    pub symbol: Symbol,
    pub simple_name: &'a str,
    pub kind: ClassKind,
    pub flags: Flags,
    pub nesting: Nesting,
    pub outer: Option<&'a Class<'a>>,
    /// The class of `this$0`. For a class inside the arguments of `super(..)` it is not `outer`.
    pub outer_instance: Option<&'a Class<'a>>,
    /// For an inner member class, those of its outer class come first, so that `A<T>.B<U>` is one list.
    pub all_type_parameters: &'a [&'a TypeVariable<'a>],
    pub type_parameters: &'a [&'a TypeVariable<'a>],
    pub origin: ClassOrigin<'a>,
    pub completion: Completion<'a>,
}

impl<'a> Class<'a> {
    pub(super) fn missing(name: &'a str) -> Self {
        Self {
            name,
            symbol: Symbol::new(name),
            simple_name: names::without_package(name),
            kind: ClassKind::Class,
            flags: Flags::PUBLIC,
            nesting: Nesting::TopLevel,
            outer: None,
            outer_instance: None,
            all_type_parameters: &[],
            type_parameters: &[],
            origin: ClassOrigin::Missing,
            completion: Completion::default(),
        }
    }

    pub fn package(&self) -> &'a str {
        names::package_of(self.name)
    }

    pub fn is_interface(&self) -> bool {
        matches!(self.kind, ClassKind::Interface | ClassKind::Annotation)
    }

    pub fn is_abstract(&self) -> bool {
        self.flags.contains(Flags::ABSTRACT)
    }

    pub fn is_object(&self) -> bool {
        self.symbol == names::object()
    }

    pub fn is_missing(&self) -> bool {
        matches!(self.origin, ClassOrigin::Missing)
    }

    /// Whether it has type parameters, if only those of its outer class.
    pub fn is_generic(&self) -> bool {
        !self.all_type_parameters.is_empty()
    }

    /// Whether it is generic, or lies inside an instance of a generic class, as a local class can.
    pub fn has_generic_context(&'a self) -> bool {
        std::iter::successors(Some(self), |class| class.outer_instance).any(Self::is_generic)
    }

    /// Those of a record that is declared in the sources.
    pub fn components(&self) -> &'a [ast::Variable<'a>] {
        self.declaration().map_or(&[], |declaration| declaration.components)
    }

    pub fn is_inner_member(&self) -> bool {
        self.nesting == Nesting::Member && self.outer_instance.is_some()
    }

    pub fn declaration(&self) -> Option<&'a ast::Class<'a>> {
        match self.origin {
            ClassOrigin::Source(declaration, _) => Some(declaration),
            _ => None,
        }
    }

    pub fn span(&self) -> Span {
        self.declaration().map_or_else(Span::default, |declaration| declaration.span)
    }

    /// The class and those that lexically enclose it, innermost first.
    pub fn enclosing(&'a self) -> impl Iterator<Item = &'a Self> {
        std::iter::successors(Some(self), |class| class.outer)
    }

    pub fn top_level(&'a self) -> &'a Self {
        self.enclosing().last().unwrap_or(self)
    }

    pub fn raw(&'a self) -> Type<'a> {
        Type::Class(self, &[])
    }
}

impl fmt::Display for Class<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.nesting {
            Nesting::Anonymous => write!(f, "<anonymous {}>", names::without_package(self.name)),
            _ => f.write_str(self.simple_name),
        }
    }
}

#[derive(Clone, Copy)]
pub enum FieldOrigin<'a> {
    Source(&'a ast::Variable<'a>),
    Component(&'a ast::Variable<'a>),
    Binary(&'a program::Field),
}

pub struct Field<'a> {
    pub name: &'a str,
    pub owner: &'a Class<'a>,
    pub flags: Flags,
    pub origin: FieldOrigin<'a>,
    pub(super) ty: OnceCell<Type<'a>>,
    /// `None` until it is known whether this is a constant variable.
    pub constant: Cell<Option<Option<ConstantValue<'a>>>>,
}

impl<'a> Field<'a> {
    pub fn is_static(&self) -> bool {
        self.flags.contains(Flags::STATIC)
    }

    pub fn declaration(&self) -> Option<&'a ast::Variable<'a>> {
        match self.origin {
            FieldOrigin::Source(declaration) | FieldOrigin::Component(declaration) => Some(declaration),
            FieldOrigin::Binary(_) => None,
        }
    }

    pub fn is_inherited_by(&self, heir: &'a Class<'a>) -> bool {
        access::is_inherited(self.flags, self.owner, heir)
    }

    /// Whether it is final, and left to constructors or initialisers to assign.
    pub fn is_blank_final(&self) -> bool {
        self.flags.contains(Flags::FINAL) && self.declaration().is_some_and(|field| field.initializer.is_none())
    }
}

/// A method that the language declares.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ImplicitMethod {
    /// A default constructor, an anonymous class's, or a record's canonical one.
    Constructor,
    Values,
    ValueOf,
    Accessor,
    ToString,
    HashCode,
    Equals,
}

#[derive(Clone, Copy)]
pub enum MethodOrigin<'a> {
    /// A declaration, and the scope that holds its type parameters.
    Source(&'a ast::Method<'a>, LexicalScope<'a>),
    Implicit(ImplicitMethod),
    Binary(&'a program::Method),
}

#[derive(Clone, Copy)]
pub struct Signature<'a> {
    pub type_parameters: &'a [&'a TypeVariable<'a>],
    /// As declared, without what a constructor is passed besides.
    pub parameters: &'a [Type<'a>],
    pub result: Type<'a>,
    pub throws: &'a [Type<'a>],
}

impl<'a> Signature<'a> {
    pub fn plain(parameters: &'a [Type<'a>], result: Type<'a>) -> Self {
        Self { type_parameters: &[], parameters, result, throws: &[] }
    }
}

pub struct Method<'a> {
    pub name: &'a str,
    pub owner: &'a Class<'a>,
    pub flags: Flags,
    pub origin: MethodOrigin<'a>,
    pub(super) signature: OnceCell<Signature<'a>>,
}

impl<'a> Method<'a> {
    pub fn is_static(&self) -> bool {
        self.flags.contains(Flags::STATIC)
    }

    pub fn is_abstract(&self) -> bool {
        self.flags.contains(Flags::ABSTRACT)
    }

    pub fn is_private(&self) -> bool {
        self.flags.contains(Flags::PRIVATE)
    }

    pub fn is_virtual(&self) -> bool {
        !self.is_static() && !self.is_private() && !self.is_constructor()
    }

    /// Whether it is the one method of the library whose `throws` clause has grown since Java 17.
    pub fn throws_only_since_17(&self) -> bool {
        self.name == "invokeAll" && self.owner.name == "java.util.concurrent.ForkJoinPool"
    }

    pub fn is_varargs(&self) -> bool {
        self.flags.contains(Flags::VARARGS)
    }

    pub fn is_inherited_by(&self, heir: &'a Class<'a>) -> bool {
        access::is_inherited(self.flags, self.owner, heir)
    }

    /// Nothing inherits such a method (JLS 8.4.8).
    pub fn is_static_in_interface(&self) -> bool {
        self.is_static() && self.owner.is_interface()
    }

    /// `clone` and `finalize`, which are no members of an interface (JLS 9.2).
    pub fn is_protected_in_object(&self) -> bool {
        self.owner.is_object() && !self.flags.contains(Flags::PUBLIC)
    }

    /// For a constructor, the name of its class.
    pub fn written_name(&self) -> &'a str {
        if self.is_constructor() { self.owner.simple_name } else { self.name }
    }

    pub fn is_constructor(&self) -> bool {
        self.name == CONSTRUCTOR
    }

    pub fn declaration(&self) -> Option<&'a ast::Method<'a>> {
        match self.origin {
            MethodOrigin::Source(declaration, _) => Some(declaration),
            _ => None,
        }
    }

    pub fn span(&self) -> Span {
        self.declaration().map_or_else(|| self.owner.span(), |declaration| declaration.name.span)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum VariableKind {
    Local,
    Parameter,
    Resource,
    MultiCatch,
    /// A pattern variable.
    Binding,
}

/// A local variable or parameter.
pub struct Variable<'a> {
    pub name: ast::Name<'a>,
    pub ty: Type<'a>,
    pub kind: VariableKind,
    pub modifiers: ast::Modifiers<'a>,
    /// The class in whose code it is declared.
    pub owner: &'a Class<'a>,
    pub constant: Cell<Option<ConstantValue<'a>>>,
    /// Whether flow analysis has found that it is not effectively final.
    pub is_reassigned: Cell<bool>,
}

impl Variable<'_> {
    pub fn is_final(&self) -> bool {
        self.modifiers.flags.contains(Flags::FINAL)
            || matches!(self.kind, VariableKind::Resource | VariableKind::MultiCatch)
    }
}
