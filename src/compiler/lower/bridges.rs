//! Bridge methods, for overriding that erasure would otherwise turn into overloading (JLS 15.12.4.5).
//!
//! In `class Name implements Comparable<Name>`, `compareTo(Name)` overrides `compareTo(T)`, whose erasure is
//! `compareTo(Object)`. The VM dispatches on erased parameter types, so `Name` gets a `compareTo(Object)` that casts
//! its argument and calls the other. The VM lets a narrower result override, so a covariant result alone needs none.

use rustc_hash::FxHashSet;

use super::Lowerer;
use super::build::method_header;
use super::hidden::erased_parameters;
use crate::compiler::model::{Class, Method, Model, Type};
use crate::compiler::report::Span;
use crate::program::{self, Instruction, MethodFlags, Symbol, selector};

/// The methods from above whose implementation may be new in `class`, be that its own or an inherited one.
fn possibly_overridden<'a>(model: &Model<'a>, class: &'a Class<'a>) -> Vec<&'a Method<'a>> {
    let own = model.members(class).methods.iter().filter(|method| method.is_virtual());
    let mut found: Vec<_> = own.flat_map(|method| model.related_above(method)).collect();
    found.retain(|method| method.is_virtual());
    found.extend(model.newly_met_methods(class));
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
        && model.is_erased_subtype(own.result, theirs.result);
    let is_left_to_classes = target.is_abstract() && target.owner.is_interface();
    if overrides_in_vm || is_left_to_classes {
        return false;
    }
    // A program's method may share no more than its name with one that the library has gained since Java 17.
    let site = model.this_type(class);
    let fits = model.is_return_substitutable(model.signature_in(site, target), model.signature_in(site, inherited));
    let is_bridged_above = target.owner != class && model.overrides_in_own_class(target, inherited);
    fits && target.is_virtual() && !is_bridged_above
}

impl<'a> Lowerer<'a, '_> {
    pub(super) fn add_bridges(&mut self, methods: &mut Vec<program::Method>) {
        let model = self.model;
        let class = self.class;
        let mut selectors: FxHashSet<Symbol> = methods.iter().map(|method| method.name).collect();
        for inherited in possibly_overridden(model, class) {
            let Some(target) = model.implementation(class, inherited) else { continue };
            if !needs_bridge(model, class, inherited, target) {
                continue;
            }
            let name = selector(inherited.name, &erased_parameters(model, inherited));
            if selectors.insert(name) {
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
