//! What a class may extend, implement and permit (JLS 8.1, 9.1).

use rustc_hash::FxHashSet;

use crate::compiler::check::annotations::AnnotationTable;
use crate::compiler::model::{Class, Method, Model, Type};
use crate::compiler::report::Span;
use crate::compiler::syntax::ast::{self, ClassKind, Flags};

pub fn check<'a>(model: &Model<'a>, annotations: &AnnotationTable, class: &'a Class<'a>, declaration: &ast::Class<'a>) {
    if let Some(span) = annotations.find(declaration.modifiers, "java.lang.FunctionalInterface")
        && model.functional_methods(class).is_empty()
    {
        model.error(span, format!("unexpected @FunctionalInterface annotation: {class} is not a functional interface"));
    }
    check_superclass(model, class, declaration);
    if let Some(message) = sealing_error(model, class, declaration) {
        model.error(class.span(), message);
    }
    check_parameterizations(model, class, class.span());
    // A class depends on those that enclose its supertypes too (JLS 8.1.4).
    let mut enclosing = model.supertypes(class).classes().filter_map(|above| above.outer).flat_map(Class::enclosing);
    if enclosing.any(|outer| model.is_subclass(outer, class)) {
        model.error(class.span(), format!("cyclic inheritance involving {class}"));
    }
    if class.kind == ClassKind::Annotation {
        check_no_element_cycle(model, class);
    }
    if declaration.is_implicit && !has_main(model, class) {
        model
            .error(class.span(), "compact source file does not have a main method")
            .hint("declare `void main()`; or, if this was meant for a class, look for a `}` too many before it");
    }
}

/// JLS 12.1.4.
fn has_main<'a>(model: &Model<'a>, class: &'a Class<'a>) -> bool {
    model.declared_methods(class, "main").any(|method| {
        let signature = model.signature(method);
        let has_right_parameters =
            signature.parameters.is_empty() || signature.parameters == [model.array_of(model.string())];
        has_right_parameters && signature.result == Type::Void && !method.is_private()
    })
}

/// JLS 8.1.2 and 8.1.4.
fn check_superclass<'a>(model: &Model<'a>, class: &'a Class<'a>, declaration: &ast::Class<'a>) {
    let Some(above) = model.superclass(class) else { return };
    let written_span = declaration.superclass.map_or(class.span(), |written| written.span);
    let is_extended_implicitly =
        above.kind == ClassKind::Enum || matches!(above.name, "java.lang.Enum" | "java.lang.Record");
    if above.flags.contains(Flags::FINAL) {
        model.error(written_span, format!("cannot inherit from final {above}"));
    } else if is_extended_implicitly && declaration.superclass.is_some() {
        model.error(class.span(), format!("classes cannot directly extend {above}"));
    } else if class.has_generic_context() && model.is_subtype(above.raw(), model.throwable()) {
        model.error(written_span, "a generic class may not extend java.lang.Throwable");
    }
}

/// JLS 8.1.1.2 and 8.1.6.
fn sealing_error<'a>(model: &Model<'a>, class: &'a Class<'a>, declaration: &ast::Class<'a>) -> Option<String> {
    let mut has_sealed_supertype = false;
    for above in model.supertypes(class).classes().filter(|above| above.flags.contains(Flags::SEALED)) {
        if !model.permitted_subclasses(above).contains(&class) {
            return Some(format!("class is not allowed to extend sealed class {above}, which does not permit it"));
        }
        has_sealed_supertype = true;
    }
    let states_sealing = class.flags.intersects(Flags::FINAL | Flags::SEALED | Flags::NON_SEALED);
    if has_sealed_supertype && !states_sealing && class.kind != ClassKind::Enum {
        return Some("sealed, non-sealed or final modifiers expected".to_owned());
    }
    if !has_sealed_supertype && class.flags.contains(Flags::NON_SEALED) {
        return Some(format!("non-sealed modifier not allowed here: {class} has no sealed supertype"));
    }

    let is_sealed = class.flags.contains(Flags::SEALED);
    let permitted = model.permitted_subclasses(class);
    if is_sealed && permitted.is_empty() && declaration.permits.is_empty() {
        return Some("sealed class must have subclasses".to_owned());
    }
    if permitted.len() < declaration.permits.len() {
        return Some("invalid permits clause: it must name classes, and each only once".to_owned());
    }
    if let Some(foreign) = permitted.iter().find(|below| below.package() != class.package() && !class.is_in_library()) {
        return Some(format!("invalid permits clause: {foreign} is in another package"));
    }
    let stranger = permitted.iter().find(|below| !model.supertypes(below).classes().any(|above| above == class))?;
    Some(format!("invalid permits clause: {stranger} must extend {class}"))
}

/// A class inherits each generic interface with one list of arguments (JLS 8.1.5).
pub fn check_parameterizations<'a>(model: &Model<'a>, class: &'a Class<'a>, span: Span) {
    let supertypes = model.supertypes(class);
    for generic in model.interface_ancestors(class).filter(|ancestor| !ancestor.type_parameters.is_empty()) {
        let inherited: Vec<Type> = supertypes.iter().filter_map(|above| model.as_super(above, generic)).collect();
        if let Some([first, second]) = inherited.windows(2).find(|pair| !model.is_same_type(pair[0], pair[1])) {
            let message = format!("{generic} cannot be inherited with different arguments: {first} and {second}");
            model.error(span, message);
        }
    }
}

/// An annotation cannot contain itself, however indirectly (JLS 9.6.1).
fn check_no_element_cycle<'a>(model: &Model<'a>, annotation: &'a Class<'a>) {
    let nested = |element: &'a Method<'a>| {
        let ty = model.signature(element).result;
        ty.element().unwrap_or(ty).class().filter(|class| class.kind == ClassKind::Annotation)
    };
    let mut seen = FxHashSet::default();
    for element in model.members(annotation).methods {
        let mut pending = Vec::from_iter(nested(element));
        while let Some(class) = pending.pop() {
            if class == annotation {
                model.error(element.span(), format!("type of element {} is cyclic", element.name));
            } else if seen.insert(class.symbol) {
                pending.extend(model.members(class).methods.iter().copied().filter_map(nested));
            }
        }
    }
}
