//! The meaning of type names and of types as written (JLS 6.5.4, 6.5.5).

use super::{Class, Imports, LexicalScope, Model, ScopeEntry, Type, access, jdk};
use crate::compiler::report::{Span, closest_name};
use crate::compiler::syntax::ast::{self, Flags, Name, Segment, TypeKind, Wildcard};

/// What a name that is not a variable stands for.
#[derive(Clone, Copy)]
pub enum PackageOrType<'a> {
    /// A package, or nothing at all: that shows only when a class is looked for in it.
    Package(&'a str),
    Type(Type<'a>),
}

/// Resolves the types that are written at one place. After reporting an error it gives [`Type::Error`].
#[derive(Clone, Copy)]
pub struct TypeResolver<'a, 'm> {
    model: &'m Model<'a>,
    scope: LexicalScope<'a>,
}

impl<'a, 'm> TypeResolver<'a, 'm> {
    pub fn new(model: &'m Model<'a>, scope: LexicalScope<'a>) -> Self {
        Self { model, scope }
    }

    pub fn resolve(self, written: &ast::Type<'a>) -> Type<'a> {
        let resolve_bound = |bound| self.model.alloc(self.resolve_reference(bound));
        match written.kind {
            TypeKind::Void => Type::Void,
            TypeKind::Primitive(primitive) => Type::Primitive(primitive),
            TypeKind::Array(_) => self.resolve_array(written),
            TypeKind::Named(segments) => self.resolve_segments(None, segments, false),
            TypeKind::Wildcard(Wildcard::Unbounded) => Type::Wildcard(Wildcard::Unbounded),
            TypeKind::Wildcard(Wildcard::Extends(bound)) => Type::Wildcard(Wildcard::Extends(resolve_bound(bound))),
            TypeKind::Wildcard(Wildcard::Super(bound)) => Type::Wildcard(Wildcard::Super(resolve_bound(bound))),
        }
    }

    /// In a loop, so that only type arguments add to the depth of the native stack.
    fn resolve_array(self, mut written: &ast::Type<'a>) -> Type<'a> {
        let mut dimensions = 0;
        while let TypeKind::Array(component) = written.kind {
            written = component;
            dimensions += 1;
        }
        let mut ty = self.resolve(written);
        for _ in 0..dimensions {
            ty = self.model.array_of(ty);
        }
        ty
    }

    /// Resolves a type where a primitive one is not allowed.
    pub fn resolve_reference(self, written: &ast::Type<'a>) -> Type<'a> {
        let ty = self.resolve(written);
        if ty.is_reference() {
            return ty;
        }
        self.model
            .error(written.span, format!("unexpected type: a reference type is required, not {ty}"))
            .hint(format!("use {}", self.model.boxed(ty)));
        Type::Error
    }

    /// Resolves a name without type arguments.
    pub fn resolve_path(self, path: &[Name<'a>]) -> Type<'a> {
        let segments: Vec<Segment> = path.iter().map(|&name| Segment { name, arguments: None }).collect();
        self.resolve_segments(None, &segments, false)
    }

    /// Resolves the class after `new`, as a member of `outer` if that is given. With a diamond, the result lacks the
    /// class's own type arguments.
    pub fn resolve_instantiated(self, outer: Option<Type<'a>>, segments: &[Segment<'a>]) -> Type<'a> {
        self.resolve_segments(outer, segments, true)
    }

    fn resolve_segments(self, outer: Option<Type<'a>>, segments: &[Segment<'a>], allows_diamond: bool) -> Type<'a> {
        let mut prefix = outer.map(PackageOrType::Type);
        for segment in segments {
            let meaning = match prefix {
                None => Some(self.simple_name(segment.name)),
                Some(qualifier) => self.qualified_name(qualifier, segment.name),
            };
            let Some(mut meaning) = meaning else {
                self.report_unknown_member(prefix, segment.name);
                return Type::Error;
            };
            if let PackageOrType::Type(ty) = meaning {
                meaning = PackageOrType::Type(self.apply_arguments(ty, segment, allows_diamond));
            }
            prefix = Some(meaning);
        }
        let span = segments.last().map(|last| last.name.span).unwrap_or_default();
        match prefix {
            Some(PackageOrType::Type(ty)) => return ty,
            Some(PackageOrType::Package("var")) => {
                self.model.error(span, "'var' is not allowed here").hint("it is only for local variables");
            }
            Some(PackageOrType::Package(path)) => self.report_unknown_class(path, span),
            None => {}
        }
        Type::Error
    }

    /// A class here is raw, but for the type arguments that an inner class has from the enclosing instance.
    pub fn simple_name(self, name: Name<'a>) -> PackageOrType<'a> {
        if let Some(ty) = self.declared_in_scope(name) {
            return PackageOrType::Type(ty);
        }
        match Imports::of(self.model, self.scope.unit).class_named(name) {
            Some(class) => PackageOrType::Type(class.raw()),
            None => PackageOrType::Package(name.text),
        }
    }

    /// The innermost local class, type parameter or member class of this name.
    fn declared_in_scope(self, name: Name<'a>) -> Option<Type<'a>> {
        for (entry, barriers) in self.scope.entries() {
            match entry {
                ScopeEntry::LocalClass(class) if class.simple_name == name.text => return Some(class.raw()),
                ScopeEntry::TypeParameters(variables) => {
                    let Some(variable) = variables.iter().find(|variable| variable.name == name.text) else { continue };
                    if barriers.static_context {
                        let what = format!("non-static type variable {}", name.text);
                        self.model
                            .error(name.span, format!("{what} cannot be referenced from a static context"))
                            .hint("a static method can declare a type parameter of its own");
                    }
                    return Some(Type::Variable(variable));
                }
                ScopeEntry::Members(class) => {
                    let Some(member) = self.model.member_class(class, name.text) else { continue };
                    let outer = if barriers.static_context { class.raw() } else { self.model.this_type(class) };
                    return Some(self.member_type(outer, member));
                }
                _ => {}
            }
        }
        None
    }

    /// The member class, with only the type arguments that it has from `outer`.
    fn member_type(self, outer: Type<'a>, member: &'a Class<'a>) -> Type<'a> {
        if member.is_inner_member()
            && let Some(owner) = member.outer_instance
            && owner.is_generic()
            && let Some(view) = self.model.as_super_in_header(outer, owner)
        {
            return Type::Class(member, view.arguments());
        }
        member.raw()
    }

    /// The meaning of `qualifier.name`; `None` if the qualifier is a type without such a member class.
    pub fn qualified_name(self, qualifier: PackageOrType<'a>, name: Name<'a>) -> Option<PackageOrType<'a>> {
        let model = self.model;
        let ty = match qualifier {
            PackageOrType::Package(package) => {
                let Some(class) = model.class_in_package(package, name.text) else {
                    let subpackage = model.alloc_str(&format!("{package}.{}", name.text));
                    return Some(PackageOrType::Package(subpackage));
                };
                class.raw()
            }
            PackageOrType::Type(Type::Error) => return Some(qualifier),
            PackageOrType::Type(outer) => {
                let member = model.member_class(outer.class()?, name.text)?;
                self.member_type(outer, member)
            }
        };
        let class = ty.class()?;
        if !class.flags.contains(Flags::PROTECTED) && !access::is_class_accessible(model, self.scope, class) {
            model.error(name.span, access::denial(name.text, class.flags, class.outer.unwrap_or(class)));
        }
        Some(PackageOrType::Type(ty))
    }

    fn report_unknown_member(self, qualifier: Option<PackageOrType<'a>>, name: Name<'a>) {
        if let Some(PackageOrType::Type(outer)) = qualifier
            && let Some(outer) = outer.class()
            && jdk::has_member_class(outer, name.text)
        {
            jdk::report_lack(self.model, name.span, &format!("the class {}.{}", outer.name, name.text));
        } else {
            self.model.error(name.span, format!("cannot find symbol: class {}", name.text));
        }
    }

    /// Gives `ty` the type arguments of its segment, after those that it has from its enclosing type.
    fn apply_arguments(self, ty: Type<'a>, segment: &Segment<'a>, allows_diamond: bool) -> Type<'a> {
        let model = self.model;
        let required = ty.class().map_or(0, |class| class.type_parameters.len());
        let Some(written) = segment.arguments else {
            return if required == 0 { ty } else { model.erasure(ty) };
        };
        let own: Vec<Type> = written.iter().map(|argument| self.resolve_reference(argument)).collect();
        let reject = |message: String| {
            model.error(segment.name.span, message);
            Type::Error
        };
        let (class, inherited) = match ty {
            Type::Error => return ty,
            Type::Class(class, inherited) if required > 0 => (class, inherited),
            _ => return reject(format!("type {ty} does not take parameters")),
        };
        if own.is_empty() && !allows_diamond {
            return reject("the diamond `<>` is allowed only after `new`".to_owned());
        }
        if !own.is_empty() && own.len() != required {
            return reject(format!("wrong number of type arguments; required {required}"));
        }
        // Of a raw outer class nothing is known.
        let unknown_count = (class.all_type_parameters.len() - required).saturating_sub(inherited.len());
        let unknown = std::iter::repeat_n(Type::Wildcard(Wildcard::Unbounded), unknown_count);
        let arguments = model.alloc_iter(inherited.iter().copied().chain(unknown).chain(own));
        let parameterized = Type::Class(class, arguments);
        if let Some(first) = written.first() {
            model.bound_checks.defer(parameterized, first.span);
        }
        parameterized
    }

    /// Reports that `path`, which ends at `span`, is not a class.
    pub fn report_unknown_class(self, path: &'a str, span: Span) {
        let model = self.model;
        let first = first_identifier(path);
        if Imports::of(model, self.scope.unit).explain_unknown(Name { text: first, span }) {
            return;
        }
        for (dot, _) in path.match_indices('.') {
            let package = &path[..dot];
            let name = first_identifier(&path[dot + 1..]);
            if jdk::has_class(package, name) {
                jdk::report_lack(model, span, &format!("the class {package}.{name}"));
                return;
            }
        }
        let message = match path.rsplit_once('.') {
            Some((package, name)) if model.has_package(package) => {
                model.error(span, format!("cannot find symbol: class {name} in package {package}"));
                return;
            }
            Some((package, _)) => format!("package {package} does not exist"),
            None => format!("cannot find symbol: class {path}"),
        };
        model.error(span, message).maybe_hint(self.class_hint(first));
    }

    /// An import to add, or a class with a similar name.
    pub fn class_hint(self, name: &str) -> Option<String> {
        if let Some(package) = jdk::package_with(name)
            && self.model.class_in_package(package, name).is_some()
        {
            return Some(format!("add `import {package}.{name};`"));
        }
        let mut known = self.model.classes.simple_names();
        known.extend(self.scope.unit.imports.iter().map(|import| import.last_name().text));
        known.extend(["String", "System"]);
        known.sort_unstable();
        closest_name(name, known.into_iter())
    }
}

fn first_identifier(path: &str) -> &str {
    path.split_once('.').map_or(path, |(first, _)| first)
}
