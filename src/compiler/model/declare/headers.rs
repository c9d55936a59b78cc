//! The header of a source class: its supertypes, the bounds of its type parameters, and its permitted subclasses.

use rustc_hash::FxHashSet;

use crate::compiler::model::{
    Class, ClassOrigin, LexicalScope, Model, Nesting, Supertypes, Type, TypeResolver, TypeVariable,
};
use crate::compiler::syntax::ast::{self, ClassKind, Flags, TypeKind, Wildcard};

pub fn complete<'a>(model: &Model<'a>, class: &'a Class<'a>, declaration: &ast::Class<'a>) {
    let supertypes = model.supertypes(class);
    let body_scope = LexicalScope::of_body(model.arena, class);
    resolve_bounds(model, body_scope, class.type_parameters, declaration.type_parameters);
    if !declaration.permits.is_empty() {
        let resolver = TypeResolver::new(model, LexicalScope::of_header(model.arena, class));
        let permitted = declaration.permits.iter().filter_map(|written| resolver.resolve(written).class());
        let mut seen = FxHashSet::default();
        class.completion.permitted.set(model.alloc_iter(permitted.filter(|below| seen.insert(below.symbol))));
    }
    if class.nesting == Nesting::Local {
        return;
    }
    // Without a `permits` clause, a sealed class permits its subclasses in the same file (JLS 8.1.6).
    for above in supertypes.classes() {
        if let ClassOrigin::Source(above_declaration, above_scope) = above.origin
            && above.flags.contains(Flags::SEALED)
            && above_declaration.permits.is_empty()
            && above_scope.unit == body_scope.unit
        {
            model.append(&above.completion.permitted, class);
        }
    }
}

/// JLS 4.4.
pub fn resolve_bounds<'a>(
    model: &Model<'a>,
    scope: LexicalScope<'a>,
    variables: &[&'a TypeVariable<'a>],
    parameters: &[ast::TypeParameter<'a>],
) {
    let resolver = TypeResolver::new(model, scope);
    for (variable, parameter) in variables.iter().zip(parameters) {
        let bounds: Vec<Type> = parameter.bounds.iter().map(|bound| resolver.resolve_reference(bound)).collect();
        super::check_intersection(model, &bounds, parameter.bounds);
        let is_acyclic = model.set_bounds(variable, &bounds);
        if !is_acyclic {
            model.error(parameter.name.span, format!("cyclic inheritance involving {}", variable.name));
        }
    }
}

/// JLS 8.1.4, 8.1.5 and 9.1.3. A supertype with an error is left out.
pub fn resolve_supertypes<'a>(model: &Model<'a>, class: &'a Class<'a>, declaration: &ast::Class<'a>) -> Supertypes<'a> {
    let resolver = TypeResolver::new(model, LexicalScope::of_header(model.arena, class));
    let mut superclass = None;
    if let Some(written) = &declaration.superclass {
        superclass = resolve_supertype(model, resolver, written, false);
    }
    let superclass = superclass.or_else(|| implicit_superclass(model, class));

    let mut interfaces: Vec<Type> = Vec::new();
    for written in declaration.interfaces {
        let Some(interface) = resolve_supertype(model, resolver, written, true) else { continue };
        if interfaces.iter().any(|earlier| earlier.class() == interface.class()) {
            model.error(written.span, "repeated interface");
        }
        interfaces.push(interface);
    }
    if class.kind == ClassKind::Annotation
        && let Some(annotation) = model.find_class("java.lang.annotation.Annotation")
    {
        interfaces.push(annotation.raw());
    }
    Supertypes { superclass, interfaces: model.alloc_slice(&interfaces) }
}

/// How deep the type arguments of the written supertypes are nested, and so how deep `resolve_supertypes` recurses.
pub fn supertypes_height(declaration: &ast::Class) -> usize {
    declaration.superclass.iter().chain(declaration.interfaces).map(height).max().unwrap_or(0)
}

fn height(written: &ast::Type) -> usize {
    match written.kind {
        TypeKind::Named(segments) => {
            let arguments = segments.iter().filter_map(|segment| segment.arguments).flatten();
            arguments.map(|argument| 1 + height(argument)).max().unwrap_or(0)
        }
        TypeKind::Array(inner) | TypeKind::Wildcard(Wildcard::Extends(inner) | Wildcard::Super(inner)) => height(inner),
        TypeKind::Void | TypeKind::Primitive(_) | TypeKind::Wildcard(Wildcard::Unbounded) => 0,
    }
}

fn implicit_superclass<'a>(model: &Model<'a>, class: &'a Class<'a>) -> Option<Type<'a>> {
    match class.kind {
        ClassKind::Enum => Some(model.parameterized("java.lang.Enum", class.raw())),
        ClassKind::Record => Some(model.named("java.lang.Record")),
        _ if class.is_object() => None,
        _ => Some(model.object()),
    }
}

fn resolve_supertype<'a>(
    model: &Model<'a>,
    resolver: TypeResolver<'a, '_>,
    written: &ast::Type<'a>,
    wants_interface: bool,
) -> Option<Type<'a>> {
    let ty = resolver.resolve(written);
    if ty.is_error() {
        return None;
    }
    if ty.class().is_none() {
        model.error(written.span, format!("unexpected type: a class is required, not {ty}"));
    } else if ty.has_wildcards() {
        model.error(written.span, "a supertype may not have a wildcard as a type argument");
    } else if ty.is_interface() && !wants_interface {
        model.error(written.span, "no interface expected here").hint("a class `implements` an interface");
    } else if !ty.is_interface() && wants_interface {
        model.error(written.span, "interface expected here").hint("a class `extends` another class");
    } else {
        return Some(ty);
    }
    None
}
