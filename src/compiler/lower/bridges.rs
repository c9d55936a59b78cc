//! Bridge methods, for overriding that erasure would otherwise turn into overloading (JLS 15.12.4.5).
//!
//! In `class Name implements Comparable<Name>`, `compareTo(Name)` overrides `compareTo(T)`, whose erasure is
//! `compareTo(Object)`. The VM dispatches on erased parameter types, so `Name` gets a `compareTo(Object)` that casts
//! its argument and calls the other. The VM lets a narrower result override, so a covariant result alone needs none.

use super::Lowerer;
use super::build::method_header;
use super::hidden::erased_parameters;
use crate::compiler::model::{Class, Method, Model, Type};
use crate::compiler::report::Span;
use crate::program::{self, Instruction, MethodFlags, Symbol, selector};

/// The methods from above whose implementation may be new in `class`: those with the name of one of its own, and those
/// of its direct interfaces, which an inherited method may implement.
fn possibly_overridden<'a>(model: &Model<'a>, class: &'a Class<'a>) -> Vec<&'a Method<'a>> {
    let is_virtual = |method: &Method| !method.is_static() && !method.is_private() && !method.is_constructor();
    let mut found = Vec::new();
    for own in model.members(class).methods {
        if is_virtual(own) {
            found.extend(model.methods_above(class, own.name));
        }
    }
    for ancestor in model.interface_ancestors(class) {
        found.extend(model.members(ancestor).methods);
    }
    found.retain(|method| is_virtual(method) && method.is_inherited_by(class));
    found
}

fn needs_bridge<'a>(
    model: &Model<'a>,
    class: &'a Class<'a>,
    inherited: &'a Method<'a>,
    target: &'a Method<'a>,
) -> bool {
    let theirs = model.signature(inherited);
    let own = model.signature(target);
    let overrides_in_vm = model.have_same_erasure(own.parameters, theirs.parameters)
        && model.is_subtype(model.erasure(own.result), model.erasure(theirs.result));
    let is_bridged_above = target.owner != class && model.is_subclass(target.owner, inherited.owner);
    let is_left_to_classes = target.is_abstract() && target.owner.is_interface();
    !overrides_in_vm && !is_bridged_above && !is_left_to_classes
}

impl<'a> Lowerer<'a, '_> {
    pub(super) fn add_bridges(&mut self, methods: &mut Vec<program::Method>) {
        let model = self.model;
        let class = self.class;
        for inherited in possibly_overridden(model, class) {
            let Some(target) = model.implementation(class, inherited) else { continue };
            if !needs_bridge(model, class, inherited, target) {
                continue;
            }
            let name = selector(inherited.name, &erased_parameters(model, inherited));
            if methods.iter().all(|method| method.name != name) {
                methods.push(self.bridge(class.symbol, inherited, target, class.span()));
            }
        }
    }

    /// A method of `class` with the erasure of `inherited`, which calls `target`.
    pub(super) fn bridge(
        &mut self,
        class: Symbol,
        inherited: &'a Method<'a>,
        target: &'a Method<'a>,
        span: Span,
    ) -> program::Method {
        let theirs = self.model.signature(inherited);
        let own = self.model.signature(target);
        let body = self.method_body("", Type::Void, |this| {
            let mut operands = vec![this.unnamed_parameter(program::Type::class(class))];
            for (&actual, &wanted) in theirs.parameters.iter().zip(own.parameters) {
                let argument = this.unnamed_parameter(this.erased(actual));
                operands.push(this.cast(argument, actual, wanted));
            }
            let reference = this.reference(target.owner, target);
            // With the same parameters the bridge overrides its target, so the call must not dispatch.
            let call = if this.have_same_erasure(own.parameters, theirs.parameters) {
                Instruction::InvokeSpecial(reference)
            } else {
                Instruction::InvokeVirtual(reference)
            };
            this.cast(this.apply(call, operands), own.result, theirs.result)
        });
        let access =
            target.flags.to_method_flags() & (MethodFlags::PUBLIC | MethodFlags::PROTECTED | MethodFlags::PACKAGE);
        let flags = access | MethodFlags::BRIDGE | MethodFlags::SYNTHETIC;
        let parameters = erased_parameters(self.model, inherited);
        let header = method_header(inherited.name, flags, parameters, self.erased(theirs.result));
        self.with_code(class, header, body, span)
    }
}
