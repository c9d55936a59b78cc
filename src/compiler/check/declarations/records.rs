//! The rules for records (JLS 8.10).

use crate::compiler::check::tree::MethodBody;
use crate::compiler::model::declare::modifiers;
use crate::compiler::model::{Field, Method, Model, access};
use crate::compiler::syntax::ast::{self, Flags};

/// The methods of `Object` without parameters, with which an accessor would clash.
const RESERVED_NAMES: [&str; 8] =
    ["clone", "finalize", "getClass", "hashCode", "notify", "notifyAll", "toString", "wait"];

pub fn check_component(model: &Model, component: &ast::Variable) {
    let name = component.name;
    modifiers::check(model.reporter, component.modifiers.flags, Flags::empty(), name.span);
    if RESERVED_NAMES.contains(&name.text) {
        model.error(name.span, format!("illegal record component name {}", name.text));
    }
}

/// Checks a method or constructor that a record declares itself.
pub fn check_method<'a>(model: &Model<'a>, body: &MethodBody<'a>) {
    let method = body.method;
    // The components' fields come first, less any duplicates.
    let fields = model.members(method.owner).fields;
    let components = &fields[..method.owner.components().len().min(fields.len())];
    let error = if method.is_constructor() {
        constructor_error(model, body, components)
    } else {
        accessor_error(model, method, components)
    };
    if let Some(message) = error {
        model.error(method.span(), message);
    }
}

/// JLS 8.10.3.
fn accessor_error<'a>(model: &Model<'a>, method: &'a Method<'a>, components: &[&'a Field<'a>]) -> Option<&'static str> {
    let signature = model.signature(method);
    if !signature.parameters.is_empty() {
        return None;
    }
    let component = components.iter().find(|field| field.name == method.name)?;
    let is_valid = method.flags.contains(Flags::PUBLIC)
        && !method.is_static()
        && signature.throws.is_empty()
        && signature.type_parameters.is_empty()
        && model.is_same_type(signature.result, model.field_type(component));
    (!is_valid).then_some("invalid accessor method: it must be public, return the component's type, and throw nothing")
}

/// JLS 8.10.4.
fn constructor_error<'a>(
    model: &Model<'a>,
    body: &MethodBody<'a>,
    components: &[&'a Field<'a>],
) -> Option<&'static str> {
    let record = body.method.owner;
    let signature = model.signature(body.method);
    let calls_this = body.alternate_constructor().is_some();
    let component_types = model.alloc_map(components, |field| model.field_type(field));
    let is_canonical = model.have_same_erasure(signature.parameters, component_types);
    if !is_canonical {
        let message = "constructor is not canonical, so it must invoke another constructor";
        return (!calls_this).then_some(message);
    }
    if body.parameters.iter().zip(components).any(|(parameter, field)| parameter.name.text != field.name) {
        return Some("invalid canonical constructor: its parameters must have the components' names");
    }
    if access::is_weaker(body.method.flags, record.flags) {
        return Some("invalid canonical constructor: it must be at least as accessible as the record");
    }
    let statements = body.method.declaration().and_then(|syntax| syntax.body).map_or(&[][..], |block| block.statements);
    if statements.iter().any(|statement| statement.as_constructor_call().is_some()) {
        return Some("invalid canonical constructor: it cannot call `this(..)` or `super(..)`");
    }
    if !signature.throws.is_empty() || !signature.type_parameters.is_empty() {
        return Some("invalid canonical constructor: it can declare neither exceptions nor type parameters");
    }
    let has_same_types = signature.parameters.iter().zip(component_types).all(|(&a, &b)| model.is_same_type(a, b));
    if !has_same_types
        || body.method.is_varargs() != modifiers::variable_arity(record.components()).contains(Flags::VARARGS)
    {
        return Some("invalid canonical constructor: its parameters must have the components' types");
    }
    None
}
