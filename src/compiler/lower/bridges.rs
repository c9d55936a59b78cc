//! Bridge methods, for overriding that erasure would otherwise turn into overloading.
//!
//! The VM lets a narrower result override, so a covariant result alone needs no bridge.

use super::Lowerer;
use super::frame::Frame;
use crate::compiler::core_tree::Expr;
use crate::compiler::model::{Method, Type};
use crate::compiler::report::Span;
use crate::program::{self, Instruction, MethodFlags, Symbol, selector};

impl<'a> Lowerer<'a, '_> {
    pub(super) fn add_bridges(&mut self, methods: &mut Vec<program::Method>) {
        let (model, class) = (self.model, self.class);
        let is_virtual =
            |method: &&'a Method<'a>| !method.is_static() && !method.is_private() && !method.is_constructor();
        let own = model.members(class).methods.iter().copied().filter(is_virtual);
        let overridden = own.flat_map(|own| {
            model.ancestors(class)[1..].iter().flat_map(move |ancestor| model.declared_methods(ancestor, own.name))
        });
        let interfaces = model.supertypes(class).interfaces.iter().filter_map(|interface| interface.class());
        let promised = interfaces
            .flat_map(|interface| model.ancestors(interface))
            .flat_map(|ancestor| model.members(ancestor).methods)
            .copied();
        for inherited in overridden.chain(promised).filter(is_virtual).filter(|method| method.is_inherited_by(class)) {
            let Some(target) =
                model.implementation(class, inherited).filter(|&target| self.needs_bridge(inherited, target))
            else {
                continue;
            };
            let name = selector(inherited.name, &self.erased_parameters(inherited));
            if methods.iter().all(|method| method.name != name) {
                methods.push(self.bridge(class.symbol, inherited, target, class.span()));
            }
        }
    }

    fn needs_bridge(&self, inherited: &'a Method<'a>, target: &'a Method<'a>) -> bool {
        let (theirs, own) = (self.signature(inherited), self.signature(target));
        let fits = self.have_same_erasure(own.parameters, theirs.parameters)
            && self.is_subtype(self.erasure(own.result), self.erasure(theirs.result));
        let is_bridged_above = target.owner != self.class && self.is_subclass(target.owner, inherited.owner);
        let is_left_to_classes = target.is_abstract() && target.owner.is_interface();
        !(fits || is_bridged_above || is_left_to_classes)
    }

    /// A method of `class` with the erasure of `inherited`, which calls `target`.
    pub(super) fn bridge(
        &mut self,
        class: Symbol,
        inherited: &'a Method<'a>,
        target: &'a Method<'a>,
        span: Span,
    ) -> program::Method {
        let (theirs, own) = (*self.signature(inherited), *self.signature(target));
        let (frame, body) = self.in_frame(Frame::new("", Type::Void), |this| {
            let mut operands: Vec<Expr> = vec![this.hidden_this(class)];
            for (&actual, &wanted) in theirs.parameters.iter().zip(own.parameters) {
                let argument = this.unnamed_parameter(actual);
                operands.push(this.cast(argument, actual, wanted));
            }
            // With the same parameters the bridge overrides its target, so the call must not dispatch.
            let invoke = if this.have_same_erasure(own.parameters, theirs.parameters) {
                Instruction::InvokeSpecial
            } else {
                Instruction::InvokeVirtual
            };
            let call = invoke(this.reference(target.owner, target));
            this.cast(this.apply(call, operands), own.result, theirs.result)
        });
        let flags = (target.flags.to_method_flags()
            & (MethodFlags::PUBLIC | MethodFlags::PROTECTED | MethodFlags::PACKAGE))
            | MethodFlags::BRIDGE
            | MethodFlags::SYNTHETIC;
        let parameters = self.erased_parameters(inherited);
        let method = program::Method::new(
            selector(inherited.name, &parameters),
            flags,
            parameters,
            self.erased(theirs.result),
            None,
        );
        self.with_code(class, method, frame.into_body(body), span)
    }
}
