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
        self.model.type_annotations.defer(written.annotations, self.scope);
        match written.kind {
            TypeKind::Void => Type::Void,
            TypeKind::Primitive(primitive) => Type::Primitive(primitive),
            TypeKind::Array(component) => self.resolve_array_of(component),
            TypeKind::Named(segments) => self.resolve_segments(None, segments, false),
            TypeKind::Wildcard(Wildcard::Unbounded) => Type::Wildcard(Wildcard::Unbounded),
            TypeKind::Wildcard(Wildcard::Extends(bound)) => Type::Wildcard(Wildcard::Extends(resolve_bound(bound))),
            TypeKind::Wildcard(Wildcard::Super(bound)) => Type::Wildcard(Wildcard::Super(resolve_bound(bound))),
        }
    }

    /// In a loop, so that only type arguments add to the depth of the native stack.
    fn resolve_array_of(self, mut written: &ast::Type<'a>) -> Type<'a> {
        let mut dimensions = 1;
        while let TypeKind::Array(component) = written.kind {
            self.model.type_annotations.defer(written.annotations, self.scope);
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
        let segments: Vec<Segment> = path.iter().copied().map(Segment::plain).collect();
        self.resolve_segments(None, &segments, false)
    }

    /// Resolves the class after `new`, as a member of `outer` if that is given. With a diamond, the result lacks the
    /// class's own type arguments.
    pub fn resolve_instantiated(self, outer: Option<Type<'a>>, segments: &[Segment<'a>]) -> Type<'a> {
        self.resolve_segments(outer, segments, true)
    }

    fn resolve_segments(self, outer: Option<Type<'a>>, segments: &[Segment<'a>], allows_diamond: bool) -> Type<'a> {
        let mut prefix = outer.map(PackageOrType::Type);
        for (index, segment) in segments.iter().enumerate() {
            self.model.type_annotations.defer(segment.annotations, self.scope);
            let meaning = match prefix {
                None => Some(self.simple_name(segment.name)),
                Some(qualifier) => self.qualified_name(qualifier, segment.name),
            };
            let Some(mut meaning) = meaning else {
                self.report_unknown_member(prefix, segment.name);
                return Type::Error;
            };
            if let Some(annotation) = segments[..index].last().and_then(|previous| previous.annotations.first())
                && !is_inner_member(meaning)
            {
                self.model
                    .error(annotation.span, "a type annotation is not expected here")
                    .hint("put it right before the simple name of the class");
            }
            if let PackageOrType::Type(ty) = meaning {
                if index > 0
                    && let Some(PackageOrType::Type(qualifier)) = prefix
                {
                    self.check_selection(qualifier, &segments[index - 1], ty, segment);
                }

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

    /// Whether a type annotation can stand before the whole type. It cannot before a package, or before a class that
    /// only qualifies a static one (JLS 9.7.4).
    pub fn admits_leading_annotation(self, mut written: &ast::Type<'a>) -> bool {
        while let TypeKind::Array(component) = written.kind {
            written = component;
        }
        match written.kind {
            TypeKind::Void => false,
            TypeKind::Named([first, second, ..]) => {
                self.qualified_name(self.simple_name(first.name), second.name).is_none_or(is_inner_member)
            }
            _ => true,
        }
    }

    /// In `Outer<A>.Inner<B>`, either both classes have their type arguments or neither has (JLS 4.5, 4.8).
    fn check_selection(self, outer: Type<'a>, outer_segment: &Segment<'a>, member: Type<'a>, segment: &Segment<'a>) {
        let Some(class) = member.class() else { return };
        let lacks_arguments = !class.type_parameters.is_empty() && segment.arguments.is_none();
        let message = match (class.is_inner_member(), outer_segment.arguments) {
            (false, Some(_)) => "cannot select a static class from a parameterized type",
            (true, Some(_)) if lacks_arguments => "improperly formed type, some parameters are missing",
            (true, None) if outer.is_raw() && matches!(segment.arguments, Some([_, ..])) => {
                "improperly formed type, type arguments given on a raw type"
            }
            _ => return,
        };
        self.model.error(segment.name.span, message);
    }

    /// A class here is raw, but for the type arguments that an inner class has from the enclosing instance.
    pub fn simple_name(self, name: Name<'a>) -> PackageOrType<'a> {
        let imported = || Imports::of(self.model, self.scope.unit).class_named(name).map(Class::raw);
        let mut declared = self.declared_in_scope(name);
        let found = match declared.next() {
            // A member class that the library has gained since Java 17, such as `Thread.Builder`, hides no other.
            Some(newer) if newer.class().is_some_and(Class::is_newer) => {
                declared.next().or_else(imported).or(Some(newer))
            }
            innermost => innermost.or_else(imported),
        };
        found.map_or(PackageOrType::Package(name.text), PackageOrType::Type)
    }

    /// The local classes, type parameters and member classes of this name, innermost first.
    fn declared_in_scope(self, name: Name<'a>) -> impl Iterator<Item = Type<'a>> {
        self.scope.entries().filter_map(move |(entry, barriers)| match entry {
            ScopeEntry::LocalClass(class) => (class.simple_name == name.text).then(|| class.raw()),
            ScopeEntry::TypeParameters(variables) => {
                let variable = variables.iter().find(|variable| variable.name == name.text)?;
                if barriers.static_context {
                    self.report_static_context(
                        "type variable",
                        name,
                        "a static method can declare a type parameter of its own",
                    );
                }
                Some(Type::Variable(variable))
            }
            ScopeEntry::Members(class) => {
                let member = self.member_class(class, name)?;
                if barriers.static_context && member.outer_instance == Some(class) && class.is_generic() {
                    self.report_static_context(
                        "class",
                        name,
                        "it needs the type arguments of its outer class; declare it static",
                    );
                }
                let outer = if barriers.static_context { class.raw() } else { self.model.this_type(class) };
                Some(self.member_type(outer, member))
            }
            _ => None,
        })
    }

    fn report_static_context(self, what: &str, name: Name<'a>, hint: &str) {
        let message = format!("non-static {what} {} cannot be referenced from a static context", name.text);
        self.model.error(name.span, message).hint(hint);
    }

    fn member_class(self, class: &'a Class<'a>, name: Name<'a>) -> Option<&'a Class<'a>> {
        let members = self.model.member_classes(class, name.text);
        if let [first, second, ..] = members[..] {
            self.model
                .error(name.span, format!("reference to {} is ambiguous", name.text))
                .hint(format!("{class} inherits both {} and {}", first.name, second.name));
        }
        members.first().copied()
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
                let member = outer.component_classes().into_iter().find_map(|class| self.member_class(class, name))?;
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

fn is_inner_member(meaning: PackageOrType) -> bool {
    matches!(meaning, PackageOrType::Type(ty) if ty.is_error() || ty.class().is_some_and(Class::is_inner_member))
}

fn first_identifier(path: &str) -> &str {
    path.split_once('.').map_or(path, |(first, _)| first)
}
