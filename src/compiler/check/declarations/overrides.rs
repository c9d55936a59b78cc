//! The rules of overriding, hiding and implementing (JLS 8.4.8, 9.4.1).

use crate::compiler::model::{Class, Method, Model, Type, access};
use crate::compiler::report::Span;
use crate::compiler::syntax::ast::Flags;

/// Checks a declared method against the inherited ones of its name. Returns whether it overrides or hides any.
pub fn check_declared_method<'a>(model: &Model<'a>, method: &'a Method<'a>) -> bool {
    let class = method.owner;
    let site = model.this_type(class);
    let mut overrides_any = false;
    for other in model.methods_above(class, method.name) {
        let is_unseen_by_interface = class.is_interface() && other.is_protected_in_object();
        if !other.is_inherited_by(class) || other.is_static_in_interface() || is_unseen_by_interface {
            continue;
        }
        if model.is_subsignature(site, method, other) {
            overrides_any = true;
            check_override(model, class, method, other, method.span());
        } else if model.have_same_erasure(model.signature(method).parameters, model.signature(other).parameters) {
            let own = model.describe(method);
            let theirs = describe_with_owner(model, other);
            let message = format!("name clash: {own} has the same erasure as {theirs}, yet does not override it");
            model.error(method.span(), message);
        }
    }
    overrides_any
}

fn describe_with_owner<'a>(model: &Model<'a>, method: &'a Method<'a>) -> String {
    format!("{} in {}", model.describe(method), method.owner)
}

/// Checks that `method` may override `other` in `class`.
fn check_override<'a>(
    model: &Model<'a>,
    class: &'a Class<'a>,
    method: &'a Method<'a>,
    other: &'a Method<'a>,
    span: Span,
) {
    let Some(reason) = override_obstacle(model, class, method, other) else { return };
    let verb = if other.owner.is_interface() && !method.owner.is_interface() { "implement" } else { "override" };
    let own = describe_with_owner(model, method);
    let theirs = describe_with_owner(model, other);
    let error = model.error(span, format!("{own} cannot {verb} {theirs}: {reason}"));
    if other.owner.is_interface() && !method.flags.contains(Flags::PUBLIC) {
        error.hint("an interface's methods are public, so declare it `public`");
    }
}

/// JLS 8.4.8.1 to 8.4.8.3.
fn override_obstacle<'a>(
    model: &Model<'a>,
    class: &'a Class<'a>,
    method: &'a Method<'a>,
    other: &'a Method<'a>,
) -> Option<String> {
    if method.is_static() != other.is_static() {
        let which = if method.is_static() { "overriding" } else { "overridden" };
        return Some(format!("{which} method is static"));
    }
    if other.flags.contains(Flags::FINAL) {
        return Some("overridden method is final".to_owned());
    }
    if method.flags.contains(Flags::DEFAULT) && other.owner.is_object() {
        return Some("a default method cannot override a method of Object".to_owned());
    }
    if access::is_weaker(method.flags, other.flags) {
        let access = other.flags & Flags::ACCESS;
        let was = if access.is_empty() { "package-private".to_owned() } else { access.keyword() };
        return Some(format!("attempting to assign weaker access privileges; was {was}"));
    }

    let site = model.this_type(class);
    let own = model.signature_in(site, method);
    let theirs = model.signature_in(site, other);
    // A type of `other` in terms of the type parameters of `method` (JLS 8.4.4).
    let adapt = |ty| {
        if own.type_parameters.len() == theirs.type_parameters.len() {
            model.substitute(ty, theirs.type_parameters, model.as_types(own.type_parameters))
        } else {
            model.erasure(ty)
        }
    };
    if !is_return_substitutable(model, own.result, adapt(theirs.result)) {
        return Some(format!("return type {} is not compatible with {}", own.result, theirs.result));
    }
    let is_declared = |thrown| theirs.throws.iter().any(|&allowed| model.is_subtype(thrown, adapt(allowed)));
    let undeclared = own.throws.iter().find(|&&thrown| model.is_checked(thrown) && !is_declared(thrown))?;
    Some(format!("overridden method does not throw {undeclared}"))
}

/// JLS 8.4.5.
fn is_return_substitutable<'a>(model: &Model<'a>, result: Type<'a>, inherited: Type<'a>) -> bool {
    if result.is_reference() && inherited.is_reference() {
        model.is_subtype_unchecked(result, inherited)
    } else {
        model.is_same_type(result, inherited)
    }
}

/// Checks what a class inherits from several sides, and that a concrete one leaves nothing abstract.
pub fn check_inherited_methods<'a>(model: &Model<'a>, class: &'a Class<'a>) {
    if !class.is_abstract() {
        check_all_implemented(model, class);
    }
    for interface in model.interface_ancestors(class).filter(|ancestor| ancestor.is_interface()) {
        for method in model.members(interface).methods {
            if !method.is_static() && !method.is_private() {
                check_interface_method(model, class, method);
            }
        }
    }
}

/// JLS 8.1.1.1.
fn check_all_implemented<'a>(model: &Model<'a>, class: &'a Class<'a>) {
    let mut abstract_methods = model.declared_abstract_methods(class);
    let Some(missing) = abstract_methods.find(|method| is_unimplemented(model, class, method)) else { return };
    let missing = describe_with_owner(model, missing);
    let is_anonymous = class.simple_name.is_empty();
    let hint =
        if is_anonymous { "implement it".to_owned() } else { format!("implement it, or declare {class} abstract") };
    model
        .error(class.span(), format!("{class} is not abstract and does not override abstract method {missing}"))
        .hint(hint);
}

/// As for javac, a method with a wrong result type does not count as an implementation.
fn is_unimplemented<'a>(model: &Model<'a>, class: &'a Class<'a>, method: &'a Method<'a>) -> bool {
    let Some(found) = model.implementation(class, method) else { return false };
    let has_generic_result = matches!(model.signature(method).result, Type::Variable(_));
    if found.is_abstract() {
        return true;
    }
    if found.owner != class || has_generic_result {
        return false;
    }
    let site = model.this_type(class);
    !is_return_substitutable(model, model.erased_result_in(site, found), model.erased_result_in(site, method))
}

/// Checks the member that stands for an interface's method in `class`, unless the class declares it (JLS 8.4.8.4).
fn check_interface_method<'a>(model: &Model<'a>, class: &'a Class<'a>, promised: &'a Method<'a>) {
    let Some(found) = model.implementation(class, promised) else { return };
    if found.owner == class {
        return;
    }
    // A superclass's method may meet the interface for the first time here.
    if found != promised && !found.owner.is_interface() && !model.is_subclass(found.owner, promised.owner) {
        check_override(model, class, found, promised, class.span());
    }

    let site = model.this_type(class);
    let mut namesakes = model.methods(class, promised.name).iter();
    let rival = namesakes.find(|other| other.owner != found.owner && model.is_subsignature(site, other, found));
    let Some(rival) = rival else { return };
    let own_result = model.erased_result_in(site, found);
    let rival_result = model.erased_result_in(site, rival);
    let have_common_result = is_return_substitutable(model, own_result, rival_result)
        || is_return_substitutable(model, rival_result, own_result);
    if found.is_abstract() && rival.is_abstract() && have_common_result {
        return;
    }
    let both = format!("types {} and {}", found.owner, rival.owner);
    model
        .error(class.span(), format!("{both} are incompatible: {class} inherits {} from both", model.describe(found)))
        .hint(format!("override it in {class}"));
}
