//! The rules of overriding, hiding and implementing (JLS 8.4.8, 9.4.1).
//!
//! None of them is held against a program where the other method is one that the library has gained since Java 17.

use crate::compiler::model::{Class, Method, Model, access};
use crate::compiler::report::Span;
use crate::compiler::syntax::ast::{ClassKind, Flags};

/// Checks a declared method against the inherited ones of its name. Returns whether it overrides or hides any.
pub fn check_declared_method<'a>(model: &Model<'a>, method: &'a Method<'a>) -> bool {
    let class = method.owner;
    let site = model.this_type(class);
    let (overridden, others): (Vec<_>, Vec<_>) =
        model.related_above(method).into_iter().partition(|other| model.is_subsignature(site, method, other));
    for other in &overridden {
        check_override(model, class, method, other, method.span());
    }
    // The method answers for the erasures of all that it overrides, so none of those may be another method's.
    let erasure_of = |method| model.signature(method).parameters;
    let mut erasures = vec![method];
    for &other in &overridden {
        if !erasures.iter().any(|known| model.have_same_erasure(erasure_of(known), erasure_of(other))) {
            erasures.push(other);
        }
    }
    for &claimed in &erasures {
        let rivals = if claimed == method { others.clone() } else { rivals_of_bridge(model, method, claimed) };
        for rival in rivals {
            let clashes = model.have_same_erasure(erasure_of(claimed), erasure_of(rival));
            if clashes && !claimed.is_newer() && !rival.is_newer() {
                let own = describe_with_owner(model, claimed);
                let theirs = describe_with_owner(model, rival);
                let message = format!("name clash: {own} has the same erasure as {theirs}, yet does not override it");
                model.error(method.span(), message);
            }
        }
    }
    !overridden.is_empty()
}

/// The inherited methods that might have the erasure of `overridden`, and that `method` does not override.
fn rivals_of_bridge<'a>(model: &Model<'a>, method: &'a Method<'a>, overridden: &'a Method<'a>) -> Vec<&'a Method<'a>> {
    let class = method.owner;
    let mut rivals = model.related_members(class, overridden);
    rivals.retain(|rival| rival.owner != class && !model.is_subsignature(model.this_type(class), method, rival));
    rivals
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
    if other.is_newer() {
        return;
    }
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
    if class.kind == ClassKind::Annotation {
        return Some("an annotation's element overrides nothing".to_owned());
    }
    if access::is_weaker(method.flags, other.flags) {
        let access = other.flags & Flags::ACCESS;
        let was = if access.is_empty() { "package-private".to_owned() } else { access.keyword() };
        return Some(format!("attempting to assign weaker access privileges; was {was}"));
    }
    let site = model.this_type(class);
    let own = model.signature_in(site, method);
    let theirs = model.signature_in(site, other);
    if !model.is_return_substitutable(own, theirs) {
        return Some(format!("return type {} is not compatible with {}", own.result, theirs.result));
    }
    let is_declared =
        |thrown| theirs.throws.iter().any(|&allowed| model.is_subtype(thrown, model.adapt(allowed, theirs, own)));
    let undeclared = own.throws.iter().find(|&&thrown| model.is_checked(thrown) && !is_declared(thrown))?;
    Some(format!("overridden method does not throw {undeclared}"))
}

/// Checks what a class inherits from several sides, and that a concrete one leaves nothing abstract.
pub fn check_inherited_methods<'a>(model: &Model<'a>, class: &'a Class<'a>, span: Span) {
    if !class.is_abstract() {
        check_all_implemented(model, class);
    }
    for method in model.newly_met_methods(class) {
        check_inherited_method(model, class, method, span);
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
    if found.is_abstract() {
        return true;
    }
    if found.owner != class || method.is_newer() {
        return false;
    }
    let site = model.this_type(class);
    !model.is_return_substitutable(model.signature_in(site, found), model.signature_in(site, method))
}

/// Checks the member that stands for an ancestor's method in `class`, unless the class declares it (JLS 8.4.8.4).
fn check_inherited_method<'a>(model: &Model<'a>, class: &'a Class<'a>, promised: &'a Method<'a>, span: Span) {
    let Some(found) = model.implementation(class, promised) else { return };
    if found.owner == class {
        return;
    }
    // A superclass's method may meet the other one for the first time here.
    if found != promised && !found.owner.is_interface() && !model.overrides_in_own_class(found, promised) {
        check_override(model, class, found, promised, span);
    }

    let site = model.this_type(class);
    let mut equivalents = vec![found];
    for other in model.related_members(class, found) {
        if other == found || other.owner == class || other.is_newer() || found.is_newer() {
            continue;
        }
        if model.is_subsignature(site, other, found) || model.is_subsignature(site, found, other) {
            equivalents.push(other);
        } else if model.have_same_erasure(model.signature(found).parameters, model.signature(other).parameters) {
            let both = format!("{} and {}", describe_with_owner(model, found), describe_with_owner(model, other));
            model.error(span, format!("name clash: {both} have the same erasure, yet neither overrides the other"));
        }
    }
    if let [_, rival, ..] = equivalents[..]
        && !can_inherit_all(model, class, &equivalents)
    {
        let method = model.describe(found);
        let message = if found.owner == rival.owner {
            format!("{class} inherits both {method} and {} with the same signature", model.describe(rival))
        } else {
            format!("types {} and {} are incompatible: {class} inherits {method} from both", found.owner, rival.owner)
        };
        model.error(span, message).hint(format!("override it in {class}"));
    }
}

/// Whether one class can inherit all these override-equivalent methods.
fn can_inherit_all<'a>(model: &Model<'a>, class: &'a Class<'a>, methods: &[&'a Method<'a>]) -> bool {
    let concrete_count = methods.iter().filter(|method| !method.is_abstract()).count();
    if concrete_count > 0 {
        // A class's method may implement an overload of its own class that type arguments have made alike.
        return concrete_count == 1 && methods.iter().all(|method| !method.owner.is_interface());
    }
    let signatures: Vec<_> = methods.iter().map(|method| model.signature_in(model.this_type(class), method)).collect();
    model.most_specific_result(&signatures).is_some()
}
