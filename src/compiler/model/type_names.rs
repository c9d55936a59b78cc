//! The meaning of type names and of types as written (JLS 6.5.4, 6.5.5).

use super::{Class, Entry, Model, Scope, Type, jdk, list};
use crate::compiler::report::Span;
use crate::compiler::syntax::ast::{self, Name, Segment, TypeKind, Wildcard};

/// What a name that is not a variable stands for.
#[derive(Clone, Copy)]
pub enum Meaning<'a> {
    Type(Type<'a>),
    /// A package, or nothing at all: that shows only when a class is looked for in it.
    Package(&'a str),
}

/// The candidate that `name` is most likely a misspelling of, as a hint.
pub fn closest_name<'n>(name: &str, candidates: impl Iterator<Item = &'n str>) -> Option<String> {
    let distance = |candidate: &str| strsim::osa_distance(&name.to_lowercase(), &candidate.to_lowercase());
    let near = candidates.filter(|&candidate| candidate != name && distance(candidate) <= name.len() / 3);
    near.min_by_key(|candidate| distance(candidate)).map(|candidate| format!("did you mean `{candidate}`?"))
}

impl<'a> Model<'a> {
    /// A class here is raw, but for the type arguments that an inner class has from the enclosing instance.
    pub fn simple_meaning(&self, scope: Scope<'a>, name: Name<'a>) -> Meaning<'a> {
        for (entry, walk) in scope.entries() {
            match entry {
                Entry::LocalClass(class) if class.simple_name == name.text => return Meaning::Type(class.raw()),
                Entry::TypeParameters(variables) => {
                    let Some(variable) = variables.iter().find(|variable| variable.name == name.text) else { continue };
                    if walk.is_static {
                        self.error(
                            name.span,
                            format!(
                                "non-static type variable {} cannot be referenced from a static context",
                                name.text
                            ),
                        )
                        .hint("a static method can declare a type parameter of its own");
                    }
                    return Meaning::Type(Type::Variable(variable));
                }
                Entry::Body(class) => {
                    if let Some(member) = self.member_class(class, name.text) {
                        return Meaning::Type(
                            self.member_type(if walk.is_static { class.raw() } else { self.this_type(class) }, member),
                        );
                    }
                }
                _ => {}
            }
        }
        self.top_level_name(scope.unit, name).map_or(Meaning::Package(name.text), |class| Meaning::Type(class.raw()))
    }

    /// The member class, with only the type arguments that it has from `outer`.
    pub fn member_type(&self, outer: Type<'a>, member: &'a Class<'a>) -> Type<'a> {
        let generic_outer =
            member.outer_instance.filter(|outer| member.is_inner_member() && !outer.all_type_parameters.is_empty());
        Type::Class(
            member,
            generic_outer.and_then(|owner| self.view_in_header(outer, owner)).map_or(&[], Type::arguments),
        )
    }

    /// As `as_super`, but without caching anything about a hierarchy that may still be incomplete.
    fn view_in_header(&self, ty: Type<'a>, ancestor: &'a Class<'a>) -> Option<Type<'a>> {
        let Type::Class(class, arguments) = ty.upper_bound() else { return self.as_super(ty, ancestor) };
        if class == ancestor || ty.is_raw() {
            return Some(ty.upper_bound()).filter(|_| class == ancestor);
        }
        self.supertypes(class).iter().find_map(|above| {
            self.view_in_header(self.substitute(above, class.all_type_parameters, arguments), ancestor)
        })
    }

    /// The meaning of `qualifier.name`; `None` if the qualifier is a type without such a member class.
    pub fn member_meaning(&self, scope: Scope<'a>, qualifier: Meaning<'a>, name: Name<'a>) -> Option<Meaning<'a>> {
        let ty = match qualifier {
            Meaning::Package(package) => match self.class_in_package(package, name.text) {
                Some(class) => class.raw(),
                None => return Some(Meaning::Package(self.text(&format!("{package}.{}", name.text)))),
            },
            Meaning::Type(Type::Error) => return Some(qualifier),
            Meaning::Type(outer) => self.member_type(outer, self.member_class(outer.class()?, name.text)?),
        };
        let class = ty.class()?;
        let is_protected = class.flags.contains(ast::Flags::PROTECTED);
        if !is_protected && !self.is_accessible(scope, class.flags, class, None) {
            self.error(name.span, self.access_message(name.text, class.flags, class.outer.unwrap_or(class)));
        }
        Some(Meaning::Type(ty))
    }

    /// Reports that `path`, which ends at `span`, is not a class.
    pub fn report_unknown_class(&self, scope: Scope<'a>, path: &'a str, span: Span) {
        let (first, _) = path.split_once('.').unwrap_or((path, ""));
        if self.blame_imports(scope.unit, Name { text: first, span }) {
            return;
        }
        let mut splits =
            path.match_indices('.').map(|(dot, _)| (&path[..dot], path[dot + 1..].split('.').next().unwrap_or("")));
        match (splits.find(|(package, name)| jdk::has_class(package, name)), path.rsplit_once('.')) {
            (Some((package, name)), _) => self.report_lack(span, &format!("the class {package}.{name}")),
            (_, Some((package, name))) if self.has_package(package) => {
                _ = self.error(span, format!("cannot find symbol: class {name} in package {package}"))
            }
            (_, Some((package, _))) => {
                self.error(span, format!("package {package} does not exist")).maybe_hint(self.class_hint(scope, first))
            }
            (_, None) => {
                self.error(span, format!("cannot find symbol: class {path}")).maybe_hint(self.class_hint(scope, path))
            }
        }
    }

    /// An import to add, or a class with a similar name.
    pub fn class_hint(&self, scope: Scope<'a>, name: &str) -> Option<String> {
        if let Some(package) = jdk::package_with(name).filter(|package| self.class_in_package(package, name).is_some())
        {
            return Some(format!("add `import {package}.{name};`"));
        }
        let mut known: Vec<&str> = self.classes.borrow().values().flatten().map(|class| class.simple_name).collect();
        known.extend(
            scope
                .unit
                .imports
                .iter()
                .filter_map(|import| import.path.last())
                .map(|name| name.text)
                .chain(["String", "System"]),
        );
        known.sort_unstable();
        closest_name(name, known.into_iter())
    }

    /// Reports that `outer` has no member class `name`, if the JDK's has. Returns whether it did.
    pub fn report_lacking_member_class(&self, outer: &'a Class<'a>, name: Name<'a>) -> bool {
        let in_jdk = jdk::has_class(outer.package(), &format!("{}.{}", outer.simple_name, name.text));
        in_jdk.then(|| self.report_lack(name.span, &format!("the class {}.{}", outer.name, name.text))).is_some()
    }

    pub fn resolve_type(&self, scope: Scope<'a>, ty: &ast::Type<'a>) -> Type<'a> {
        match ty.kind {
            TypeKind::Void => Type::Void,
            TypeKind::Primitive(primitive) => Type::Primitive(primitive),
            TypeKind::Array(element) => self.array_of(self.resolve_type(scope, element)),
            TypeKind::Named(segments) => self.resolve_segments(scope, None, segments, false),
            TypeKind::Wildcard(wildcard) => Type::Wildcard(match wildcard {
                Wildcard::Unbounded => Wildcard::Unbounded,
                Wildcard::Extends(bound) => Wildcard::Extends(self.alloc(self.resolve_reference(scope, bound))),
                Wildcard::Super(bound) => Wildcard::Super(self.alloc(self.resolve_reference(scope, bound))),
            }),
        }
    }

    /// Resolves a type where a primitive one is not allowed.
    pub fn resolve_reference(&self, scope: Scope<'a>, ty: &ast::Type<'a>) -> Type<'a> {
        let resolved = self.resolve_type(scope, ty);
        if resolved.is_reference() {
            return resolved;
        }
        self.error(ty.span, format!("unexpected type: a reference type is required, not {resolved}"))
            .hint(format!("use {}", self.boxed(resolved)));
        Type::Error
    }

    /// Resolves a class type, as a member of `outer` if that is given. With a diamond, its own arguments are left out.
    pub fn resolve_segments(
        &self,
        scope: Scope<'a>,
        outer: Option<Type<'a>>,
        segments: &[Segment<'a>],
        allows_diamond: bool,
    ) -> Type<'a> {
        let mut meaning = outer.map(Meaning::Type);
        for segment in segments {
            let next = meaning.map_or_else(
                || Some(self.simple_meaning(scope, segment.name)),
                |qualifier| self.member_meaning(scope, qualifier, segment.name),
            );
            meaning = Some(match (next, meaning) {
                (Some(Meaning::Type(ty)), _) => Meaning::Type(self.apply_arguments(scope, ty, segment, allows_diamond)),
                (Some(package), _) => package,
                (None, Some(Meaning::Type(outer)))
                    if outer.class().is_some_and(|outer| self.report_lacking_member_class(outer, segment.name)) =>
                {
                    return Type::Error;
                }
                (None, _) => {
                    self.error(segment.name.span, format!("cannot find symbol: class {}", segment.name.text));
                    return Type::Error;
                }
            });
        }
        match (meaning, segments.last()) {
            (Some(Meaning::Type(ty)), _) => return ty,
            (Some(Meaning::Package("var")), Some(last)) => {
                self.error(last.name.span, "'var' is not allowed here").hint("it is only for local variables")
            }
            (Some(Meaning::Package(path)), Some(last)) => self.report_unknown_class(scope, path, last.name.span),
            _ => {}
        }
        Type::Error
    }

    fn apply_arguments(&self, scope: Scope<'a>, ty: Type<'a>, segment: &Segment<'a>, allows_diamond: bool) -> Type<'a> {
        let own = ty.class().map_or(0, |class| class.type_parameters.len());
        let Some(written) = segment.arguments else { return if own == 0 { ty } else { self.erasure(ty) } };
        let arguments: Vec<Type> = written.iter().map(|argument| self.resolve_reference(scope, argument)).collect();
        let fault = match ty {
            Type::Error => return ty,
            Type::Class(class, inherited)
                if own > 0 && (arguments.len() == own || (arguments.is_empty() && allows_diamond)) =>
            {
                // Of a raw outer class nothing is known.
                let unknown = (inherited.len()..class.all_type_parameters.len() - own)
                    .map(|_| Type::Wildcard(Wildcard::Unbounded));
                let ty = Type::Class(class, self.collect(inherited.iter().copied().chain(unknown).chain(arguments)));
                if let Some(first) = written.first() {
                    self.unvalidated.borrow_mut().push((ty, first.span));
                }
                return ty;
            }
            _ if own == 0 => format!("type {ty} does not take parameters"),
            _ if arguments.is_empty() => "the diamond `<>` is allowed only after `new`".to_owned(),
            _ => format!("wrong number of type arguments; required {own}"),
        };
        self.error(segment.name.span, fault);
        Type::Error
    }

    /// Checks the type arguments written so far against the bounds of their parameters.
    pub fn validate_types(&self) {
        for (ty, span) in self.unvalidated.take() {
            let Type::Class(class, arguments) = ty else { continue };
            let parameters = self.bounded_parameters(class);
            for (parameter, &argument) in parameters.iter().zip(arguments) {
                let bound = self.substitute(parameter.upper.get(), parameters, arguments);
                let fits = match argument {
                    Type::Wildcard(Wildcard::Extends(&upper)) => {
                        self.is_castable(self.erasure(upper), self.erasure(bound))
                    }
                    Type::Wildcard(Wildcard::Super(&lower)) => {
                        self.is_castable(self.erasure(lower), self.erasure(bound))
                    }
                    Type::Wildcard(_) => true,
                    _ if ty.has_wildcards() => {
                        self.is_subtype(self.erasure(argument), self.erasure(bound)) || self.is_subtype(argument, bound)
                    }
                    _ => self.is_subtype_unchecked(argument, bound),
                };
                if !fits {
                    self.error(
                        span,
                        format!("type argument {argument} is not within bounds of type-variable {}", parameter.name),
                    )
                    .hint(format!(
                        "{class} declares `{} extends {}`",
                        parameter.name,
                        list(&[parameter.upper.get()])
                    ));
                }
            }
        }
    }
}
