//! Entering source classes, and resolving their headers.

use std::cell::Cell;

use super::symbols::Imported;
use super::{Class, ClassOrigin, Completion, Entry, Model, Nesting, Scope, Supertypes, Type, TypeVariable, Unit};
use crate::compiler::syntax::ast::{self, ClassKind, Flags, Member, dotted};
use crate::limits;
use crate::program::Symbol;

impl<'a> Model<'a> {
    /// Declares everything outside method bodies, and returns the top-level classes.
    pub fn declare_units(&self, units: &[ast::Unit<'a>]) -> Vec<&'a Class<'a>> {
        let (mut classes, mut entered) = (Vec::new(), Vec::new());
        for unit in units {
            let package = self.text(&dotted(unit.package));
            self.source_packages.borrow_mut().push(package);
            let scope = Scope::of_unit(self.alloc(Unit {
                package,
                imports: unit.imports,
                imported: self.map(unit.imports, |_| Cell::new(Imported::Unresolved)),
            }));
            classes.extend(unit.classes.iter().filter_map(|class| self.enter_class(class, scope, Nesting::TopLevel)));
            entered.push(scope.unit);
        }
        entered.iter().for_each(|unit| self.check_imported_classes(unit));
        classes.iter().for_each(|class| self.complete(class));
        entered.iter().for_each(|unit| self.check_imported_members(unit));
        classes
    }

    /// Declares a local class, and returns it with the scope that follows it.
    pub fn declare_local_class(
        &self,
        declaration: &'a ast::Class<'a>,
        scope: Scope<'a>,
    ) -> Option<(&'a Class<'a>, Scope<'a>)> {
        let name = declaration.name.text;
        if scope.entries().any(|(entry, walk)| {
            !walk.left_class && matches!(entry, Entry::LocalClass(other) if other.simple_name == name)
        }) {
            self.error(declaration.span, format!("class {name} is already defined in this method"));
        }
        let class = self.enter_class(declaration, scope, Nesting::Local)?;
        self.complete(class);
        Some((class, self.extend(scope, Entry::LocalClass(class))))
    }

    /// Declares an anonymous class. Its one constructor takes these parameters.
    pub fn declare_anonymous_class(
        &self,
        declaration: &'a ast::Class<'a>,
        scope: Scope<'a>,
        supertype: Type<'a>,
        constructor: super::Signature<'a>,
    ) -> Option<&'a Class<'a>> {
        let class = self.enter_class(declaration, scope, Nesting::Anonymous)?;
        let (superclass, interfaces) =
            if supertype.is_interface() { (self.object(), self.slice(&[supertype])) } else { (supertype, &[][..]) };
        class.completion.supertypes.set(Some(Supertypes { superclass: Some(superclass), interfaces }));
        self.complete_member_classes(class);
        self.declare_members(class, declaration, Some(constructor));
        Some(class)
    }

    fn binary_name(&self, simple_name: &'a str, scope: Scope<'a>, nesting: Nesting) -> String {
        match (scope.class, scope.unit.package) {
            (None, "") => simple_name.to_owned(),
            (None, package) => format!("{package}.{simple_name}"),
            (Some(outer), _) if nesting == Nesting::Member => format!("{}${simple_name}", outer.name),
            (Some(outer), _) => loop {
                let number = *self
                    .local_classes
                    .borrow_mut()
                    .entry((outer, simple_name))
                    .and_modify(|count| *count += 1)
                    .or_insert(1);
                let name = format!("{}${number}{simple_name}", outer.name);
                if !self.is_declared(&name) {
                    break name;
                }
            },
        }
    }

    fn is_declared(&self, name: &str) -> bool {
        self.classes.borrow().get(name).is_some_and(|class| class.is_some_and(|class| class.declaration().is_some()))
    }

    /// Makes the symbols of a class and of its member classes, without looking up any name.
    fn enter_class(
        &self,
        declaration: &'a ast::Class<'a>,
        scope: Scope<'a>,
        nesting: Nesting,
    ) -> Option<&'a Class<'a>> {
        let (simple_name, outer) = (declaration.name.text, scope.class);
        let name = self.text(&self.binary_name(simple_name, scope, nesting));
        let shadows_outer = nesting != Nesting::Anonymous
            && outer.is_some_and(|outer| outer.enclosing().any(|class| class.simple_name == simple_name));
        if self.is_declared(name) || shadows_outer {
            self.error(
                declaration.span,
                format!("duplicate class: {}", if outer.is_some() { simple_name } else { name }),
            );
            return None;
        }
        if outer.is_some_and(|outer| outer.enclosing().count() >= limits::CLASS_NESTING) {
            self.reporter
                .limit(declaration.span, &format!("classes are nested more than {} deep", limits::CLASS_NESTING));
            return None;
        }
        let flags = self.class_flags(declaration, nesting, outer);
        let instance = scope
            .bodies()
            .find(|(_, walk)| !walk.in_prologue)
            .filter(|(_, walk)| !walk.is_static && !flags.contains(Flags::STATIC));
        let outer_instance = instance.map(|(class, _)| class);
        let type_parameters = self.enter_type_parameters(declaration.type_parameters);
        let inherited =
            outer_instance.filter(|_| nesting == Nesting::Member).map_or(&[][..], |outer| outer.all_type_parameters);
        let class = self.alloc(Class {
            name,
            symbol: Symbol::new(name),
            simple_name,
            kind: declaration.kind,
            flags,
            nesting,
            outer,
            outer_instance,
            all_type_parameters: self.collect(inherited.iter().chain(type_parameters).copied()),
            type_parameters,
            origin: ClassOrigin::Source(declaration, scope),
            completion: Completion::default(),
        });
        self.classes.borrow_mut().insert(name, Some(class));
        let members = declaration.members.iter().filter_map(|member| match member {
            Member::Class(member) => self.enter_class(member, self.body_scope(class), Nesting::Member),
            _ => None,
        });
        class.completion.member_classes.set(self.collect(members));
        Some(class)
    }

    pub(super) fn enter_type_parameters(&self, parameters: &[ast::TypeParameter<'a>]) -> &'a [&'a TypeVariable<'a>] {
        for (index, parameter) in parameters.iter().enumerate() {
            if parameters[..index].iter().any(|earlier| earlier.name.text == parameter.name.text) {
                self.error(parameter.name.span, format!("type-variable {} is already defined", parameter.name.text));
            }
        }
        self.map(parameters, |parameter| self.alloc(TypeVariable::new(parameter.name.text)))
    }

    pub(super) fn resolve_bounds(
        &self,
        scope: Scope<'a>,
        variables: &[&'a TypeVariable<'a>],
        parameters: &[ast::TypeParameter<'a>],
    ) {
        for (variable, parameter) in variables.iter().zip(parameters) {
            let bounds: Vec<Type> = parameter.bounds.iter().map(|bound| self.resolve_reference(scope, bound)).collect();
            for (index, (bound, written)) in bounds.iter().zip(parameter.bounds).enumerate() {
                if matches!(bound, Type::Array(_)) || (index > 0 && !bound.is_interface() && !bound.is_error()) {
                    self.error(
                        written.span,
                        if index > 0 {
                            "interface expected here"
                        } else {
                            "a bound must be a class, an interface or a type variable"
                        },
                    );
                }
            }
            if !self.set_bounds(variable, &bounds) {
                self.error(parameter.name.span, format!("cyclic inheritance involving {}", variable.name));
            }
        }
    }

    /// Resolves the header and the members of a class, and then those of its member classes, which is javac's order.
    fn complete(&self, class: &'a Class<'a>) {
        let Some(declaration) = class.declaration() else { return };
        let (scope, errors) = (self.header_scope(class), self.reporter.count());
        let supertypes = self.supertypes(class);
        self.resolve_bounds(self.body_scope(class), class.type_parameters, declaration.type_parameters);
        if !declaration.permits.is_empty() {
            class
                .completion
                .permitted
                .set(self.collect(declaration.permits.iter().filter_map(|ty| self.resolve_type(scope, ty).class())));
        }
        let permits_implicitly = |above: &&'a Class<'a>| {
            above.flags.contains(Flags::SEALED)
                && above.declaration().is_some_and(|above| above.permits.is_empty())
                && self.header_scope(above).unit == scope.unit
                && class.nesting != Nesting::Local
        };
        supertypes
            .iter()
            .filter_map(Type::class)
            .filter(permits_implicitly)
            .for_each(|above| self.append(&above.completion.permitted, class));
        self.declare_members(class, declaration, None);
        self.reporter.sort_by_position_from(errors);
        self.complete_member_classes(class);
    }

    fn complete_member_classes(&self, class: &'a Class<'a>) {
        class.completion.member_classes.get().iter().for_each(|member| self.complete(member));
    }

    pub(super) fn resolve_supertypes(&self, class: &'a Class<'a>, declaration: &ast::Class<'a>) -> Supertypes<'a> {
        let scope = self.header_scope(class);
        let implicit = || match class.kind {
            ClassKind::Enum => Some(self.parameterized("java.lang.Enum", class.raw())),
            ClassKind::Record => Some(self.named("java.lang.Record")),
            _ => (!class.is_object()).then(|| self.object()),
        };
        let superclass =
            declaration.superclass.and_then(|written| self.resolve_supertype(scope, &written, false)).or_else(implicit);
        let mut interfaces: Vec<Type> = Vec::new();
        for written in declaration.interfaces {
            let interface = self.resolve_supertype(scope, written, true);
            if interface.is_some_and(|interface| interfaces.iter().any(|earlier| earlier.class() == interface.class()))
            {
                self.error(written.span, "repeated interface");
            }
            interfaces.extend(interface);
        }
        if class.kind == ClassKind::Annotation {
            interfaces.extend(self.find_class("java.lang.annotation.Annotation").map(Class::raw));
        }
        Supertypes { superclass, interfaces: self.slice(&interfaces) }
    }

    fn resolve_supertype(&self, scope: Scope<'a>, written: &ast::Type<'a>, wants_interface: bool) -> Option<Type<'a>> {
        let ty = self.resolve_type(scope, written);
        let (fault, hint) = match ty.class() {
            None if ty.is_error() => return None,
            None => (format!("unexpected type: a class is required, not {ty}"), None),
            Some(_) if ty.has_wildcards() => {
                ("a supertype may not have a wildcard as a type argument".to_owned(), None)
            }
            Some(class) if class.is_interface() && !wants_interface => {
                ("no interface expected here".to_owned(), Some("a class `implements` an interface"))
            }
            Some(class) if !class.is_interface() && wants_interface => {
                ("interface expected here".to_owned(), Some("a class `extends` another class"))
            }
            Some(_) => return Some(ty),
        };
        self.error(written.span, fault).maybe_hint(hint);
        None
    }
}
