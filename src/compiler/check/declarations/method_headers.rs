//! The rules for the header of a method or constructor (JLS 8.4, 9.4).

use super::overrides;
use crate::compiler::check::annotations::AnnotationTable;
use crate::compiler::check::statements::check_throwable;
use crate::compiler::model::{Class, Method, MethodOrigin, Model, TypeResolver, jdk};
use crate::compiler::report::Span;
use crate::compiler::syntax::ast::{self, ClassKind, Flags};

pub fn check<'a>(model: &Model<'a>, annotations: &AnnotationTable, method: &'a Method<'a>, syntax: &ast::Method<'a>) {
    if method.owner.kind == ClassKind::Annotation {
        check_annotation_element(model, method);
    }
    if annotations.find(syntax.modifiers, "java.lang.SafeVarargs").is_some() {
        check_safe_varargs(model, method);
    }
    check_presence_of_body(model, method, syntax.body.is_some());
    check_receiver_parameter(model, method);
    if syntax.default_value.is_some() && method.owner.kind != ClassKind::Annotation {
        model.error(method.span(), "default value only allowed in an annotation interface declaration");
    }
    for (&thrown, written) in model.signature(method).throws.iter().zip(syntax.throws) {
        check_throwable(model, thrown, written.span);
    }
    if method.is_constructor() {
        return;
    }
    let overrides_or_hides = overrides::check_declared_method(model, method);
    let overrides = overrides_or_hides && !method.is_static();
    if let Some(span) = annotations.find(syntax.modifiers, "java.lang.Override")
        && !overrides
        && !is_accessor(model, method, syntax)
    {
        report_false_override(model, method, span);
    }
}

/// JLS 9.6.1.
fn check_annotation_element<'a>(model: &Model<'a>, method: &'a Method<'a>) {
    if model.declared_methods(model.object_class(), method.name).next().is_some() {
        model.error(
            method.span(),
            format!("an annotation's element cannot be named like Object's method {}", method.name),
        );
    }
    let signature = model.signature(method);
    let ty = signature.result.element().unwrap_or(signature.result);
    let is_allowed_class = |class: &Class| {
        matches!(class.kind, ClassKind::Enum | ClassKind::Annotation)
            || matches!(class.name, "java.lang.String" | "java.lang.Class")
    };
    let is_allowed_type = ty.is_primitive() || ty.is_error() || ty.class().is_some_and(is_allowed_class);
    let is_plain =
        signature.parameters.is_empty() && signature.type_parameters.is_empty() && signature.throws.is_empty();
    if !is_allowed_type || !is_plain {
        model.error(method.span(), "invalid annotation element").hint(
            "it has no parameters, and its type is primitive, String, Class, an enum, an annotation, or an array of one",
        );
    }
}

/// JLS 9.6.4.7.
fn check_safe_varargs(model: &Model, method: &Method) {
    let is_overridable =
        !method.is_constructor() && !method.flags.intersects(Flags::STATIC | Flags::FINAL | Flags::PRIVATE);
    if is_overridable || !method.is_varargs() {
        model
            .error(method.span(), "invalid SafeVarargs annotation")
            .hint("it is for a varargs method that is static, final or private");
    }
}

/// JLS 8.4.
fn check_receiver_parameter<'a>(model: &Model<'a>, method: &'a Method<'a>) {
    let MethodOrigin::Source(ast::Method { receiver: Some(receiver), .. }, scope) = method.origin else { return };
    let Some(written) = &receiver.ty else { return };
    let class = if method.is_constructor() { method.owner.outer_instance } else { Some(method.owner) };
    let Some(class) = class.filter(|_| !method.is_static()) else {
        model.error(receiver.name.span, "receiver parameter not applicable here: there is no such object");
        return;
    };
    let expected = model.this_type(class);
    if !model.is_same_type(TypeResolver::new(model, scope).resolve(written), expected) {
        model.error(written.span, format!("the receiver type does not match the enclosing class type {expected}"));
    }
}

/// JLS 8.4.7.
fn check_presence_of_body(model: &Model, method: &Method, has_body: bool) {
    let span = method.span();
    let bodiless_flags = method.flags & (Flags::ABSTRACT | Flags::NATIVE);
    let needs_body = bodiless_flags.is_empty();
    if has_body == needs_body {
        return;
    }
    if needs_body {
        model.error(span, "missing method body, or declare abstract").hint("there may be a stray `;` before the body");
    } else if method.owner.is_interface() {
        model.error(span, "interface abstract methods cannot have body").hint("declare it `default` or `static`");
    } else {
        model.error(span, format!("{} methods cannot have a body", bodiless_flags.keyword()));
    }
}

/// A record's accessor may have `@Override` (JLS 9.6.4.4).
fn is_accessor<'a>(model: &Model<'a>, method: &Method<'a>, syntax: &ast::Method<'a>) -> bool {
    method.owner.kind == ClassKind::Record
        && syntax.parameters.is_empty()
        && model.members(method.owner).fields.iter().any(|field| field.name == method.name)
}

fn report_false_override<'a>(model: &Model<'a>, method: &Method<'a>, annotation: Span) {
    match jdk::lacking_method(model, method.owner, method.name) {
        Some(owner) => jdk::report_lack(model, annotation, &format!("the method {}.{}", owner.name, method.name)),
        None => model
            .error(annotation, "method does not override or implement a method from a supertype")
            .hint("check its name and parameter types"),
    }
}
