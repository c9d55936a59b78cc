//! The rules of overriding, hiding and implementing (JLS 8.4.8, 9.4.1).

use super::Checker;
use crate::compiler::model::{Class, Method, Type};
use crate::compiler::report::Span;
use crate::compiler::syntax::ast::{self, ClassKind, Flags};

pub(super) fn access_rank(flags: Flags) -> usize {
    [Flags::PRIVATE, Flags::empty(), Flags::PROTECTED, Flags::PUBLIC]
        .iter()
        .position(|&access| access == flags & Flags::ACCESS)
        .unwrap_or(0)
}

impl<'a> Checker<'a> {
    /// Checks a declared method against the inherited ones of its name.
    pub(super) fn check_overriding(&self, method: &'a Method<'a>, syntax: &'a ast::Method<'a>) {
        let (class, mut overrides) = (method.owner, false);
        let site = self.this_type(class);
        let is_inherited = |other: &&'a Method<'a>| {
            let is_hidden_by_interface =
                class.is_interface() && other.owner.is_object() && !other.flags.contains(Flags::PUBLIC);
            self.is_inherited(other.flags, other.owner, class)
                && !(other.is_static() && other.owner.is_interface())
                && !is_hidden_by_interface
        };
        for other in self.ancestors(class)[1..]
            .iter()
            .flat_map(|ancestor| self.declared_methods(ancestor, method.name))
            .filter(is_inherited)
        {
            if self.is_subsignature(site, method, other) {
                overrides = true;
                self.check_override(class, method, other, method.span());
            } else if self.have_same_erasure(self.signature(method).parameters, self.signature(other).parameters) {
                self.error(
                    method.span(),
                    format!(
                        "name clash: {} has the same erasure as {} in {}, yet does not override it",
                        self.describe(method),
                        self.describe(other),
                        other.owner
                    ),
                );
            }
        }
        let is_accessor = || {
            class.kind == ClassKind::Record
                && syntax.parameters.is_empty()
                && self.members(class).fields.iter().any(|field| field.name == method.name)
        };
        if let Some(annotation) = self
            .find_annotation(syntax.modifiers, "java.lang.Override")
            .filter(|_| (!overrides || method.is_static()) && !is_accessor())
        {
            match self.lacking_method(class, method.name) {
                Some(owner) => self.report_lack(annotation, &format!("the method {}.{}", owner.name, method.name)),
                None => self
                    .error(annotation, "method does not override or implement a method from a supertype")
                    .hint("check its name and parameter types"),
            }
        }
    }

    fn check_override(&self, class: &'a Class<'a>, method: &'a Method<'a>, other: &'a Method<'a>, span: Span) {
        let site = self.this_type(class);
        let (own, theirs) = (self.signature_in(site, method), self.signature_in(site, other));
        let adapted = |ty| match own.type_parameters.len() == theirs.type_parameters.len() {
            true => self.substitute(ty, theirs.type_parameters, self.as_types(own.type_parameters)),
            false => self.erasure(ty),
        };
        let is_allowed = |&thrown: &Type<'a>| {
            !self.is_checked(thrown) || theirs.throws.iter().any(|&allowed| self.is_subtype(thrown, adapted(allowed)))
        };
        let fault = if method.is_static() != other.is_static() {
            format!("{} method is static", if method.is_static() { "overriding" } else { "overridden" })
        } else if other.flags.contains(Flags::FINAL) {
            "overridden method is final".to_owned()
        } else if method.flags.contains(Flags::DEFAULT) && other.owner.is_object() {
            "a default method cannot override a method of Object".to_owned()
        } else if access_rank(method.flags) < access_rank(other.flags) {
            let was = if other.flags.intersects(Flags::ACCESS) {
                (other.flags & Flags::ACCESS).keyword()
            } else {
                "package-private".to_owned()
            };
            format!("attempting to assign weaker access privileges; was {was}")
        } else if !self.is_substitutable(own.result, adapted(theirs.result)) {
            format!("return type {} is not compatible with {}", own.result, theirs.result)
        } else if let Some(thrown) = own.throws.iter().find(|thrown| !is_allowed(thrown)) {
            format!("overridden method does not throw {thrown}")
        } else {
            return;
        };
        let verb = if other.owner.is_interface() && !method.owner.is_interface() { "implement" } else { "override" };
        self.error(
            span,
            format!(
                "{} in {} cannot {verb} {} in {}: {fault}",
                self.describe(method),
                method.owner,
                self.describe(other),
                other.owner
            ),
        )
        .maybe_hint(
            (other.owner.is_interface() && !method.flags.contains(Flags::PUBLIC))
                .then_some("an interface's methods are public, so declare it `public`"),
        );
    }

    fn is_substitutable(&self, result: Type<'a>, inherited: Type<'a>) -> bool {
        if result.is_reference() && inherited.is_reference() {
            self.is_subtype_unchecked(result, inherited)
        } else {
            self.is_same_type(result, inherited)
        }
    }

    /// Checks what a class inherits from several sides, and that a concrete one leaves nothing abstract.
    pub(super) fn check_inherited_methods(&self, class: &'a Class<'a>) {
        let (site, span) = (self.this_type(class), class.span());
        if !class.is_abstract()
            && let Some(missing) = self.unimplemented_method(class)
        {
            self.error(
                span,
                format!(
                    "{class} is not abstract and does not override abstract method {} in {}",
                    self.describe(missing),
                    missing.owner
                ),
            )
            .hint(if class.simple_name.is_empty() {
                "implement it".to_owned()
            } else {
                format!("implement it, or declare {class} abstract")
            });
        }
        let interfaces = self.supertypes(class).interfaces.iter().filter_map(|interface| interface.class());
        let ancestors =
            interfaces.flat_map(|interface| self.ancestors(interface)).filter(|ancestor| ancestor.is_interface());
        for &promised in ancestors
            .flat_map(|ancestor| self.members(ancestor).methods)
            .filter(|method| !method.is_static() && !method.is_private())
        {
            let Some(found) = self.implementation(class, promised).filter(|found| found.owner != class) else {
                continue;
            };
            if found != promised && !found.owner.is_interface() && !self.is_subclass(found.owner, promised.owner) {
                self.check_override(class, found, promised, span);
            }
            let is_rival = |other: &&&'a Method<'a>| {
                **other != found && other.owner != found.owner && self.is_subsignature(site, other, found)
            };
            let Some(rival) = self.methods(class, promised.name).iter().find(is_rival) else { continue };
            let results = [found, rival].map(|method| self.erasure(self.signature_in(site, method).result));
            let is_compatible =
                self.is_substitutable(results[0], results[1]) || self.is_substitutable(results[1], results[0]);
            if !found.is_abstract() || !rival.is_abstract() || !is_compatible {
                self.error(
                    span,
                    format!(
                        "types {} and {} are incompatible: {class} inherits {} from both",
                        found.owner,
                        rival.owner,
                        self.describe(found)
                    ),
                )
                .hint(format!("override it in {class}"));
            }
        }
    }

    /// An abstract method that is left over. One with a wrong result type is, as for javac, not implemented.
    fn unimplemented_method(&self, class: &'a Class<'a>) -> Option<&'a Method<'a>> {
        let site = self.this_type(class);
        let result = |method| self.erasure(self.signature_in(site, method).result);
        let ancestors = self.ancestors(class).iter().filter(|&&ancestor| ancestor.is_abstract() || ancestor == class);
        ancestors
            .flat_map(|ancestor| self.members(ancestor).methods)
            .copied()
            .filter(|method| method.is_abstract())
            .find(|&method| {
                self.implementation(class, method).is_some_and(|found| {
                    let is_generic = matches!(self.signature(method).result, Type::Variable(_));
                    found.is_abstract()
                        || (found.owner == class
                            && !is_generic
                            && !self.is_substitutable(result(found), result(method)))
                })
            })
    }
}
