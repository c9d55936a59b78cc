//! The paper's rule for `invokevirtual`, on the program's own methods.

use super::super::declarations::{Signature, is_closure};
use super::super::duties::{Target, Timing};
use super::super::terms::{Mapping, Owned, Substitution};
use super::activation::Operation;
use super::{At, Checked, Unit, Value};
use crate::program::{Instruction, MethodFlags, MethodHandle, names};

/// Whether the compiler made the method, or its class. Such a method is checked wherever it is called.
pub fn has_no_signature(method: MethodHandle) -> bool {
    let is_helper = method.flags.contains(MethodFlags::SYNTHETIC) && !method.is_virtual();
    let is_inferred =
        is_helper || method.flags.contains(MethodFlags::BRIDGE) || is_closure(method.class) && !method.is_static();
    is_inferred && method.code.is_some() && method.name != names::static_initializer()
}

impl<'p> Unit<'_, 'p> {
    pub(super) fn call(&mut self, operation: &Operation<'_, 'p>, instruction: &Instruction) -> Checked<Owned> {
        let Operation { at, operands, step, .. } = operation;
        let has_receiver = !matches!(instruction, Instruction::InvokeStatic(_));
        if has_receiver && operands[0].ty == Owned::Plain {
            return Ok(Owned::Plain);
        }
        let Some(method) = self.flows.callee(instruction, step.operands.first().map(|slot| slot.ty)) else {
            return Err(self.error(at, "the method that is called here is missing"));
        };
        if method.name == names::static_initializer()
            || method.is_constructor() && (method.is_static() || !step.operands[0].awaits_constructor || step.reassigns)
        {
            return Err(self.error(at, format!("`{method}` is called on something that may be in use already")));
        }
        let is_dispatched = method.is_virtual() && !matches!(instruction, Instruction::InvokeSpecial(_));
        if !self.declarations.program.is_input(method.class.name) {
            return self.library_call(operation, method);
        }
        if method.flags.contains(MethodFlags::NATIVE) {
            return Err(self.error(at, format!("`--safe` has no rule for the native method `{method}`")));
        }
        if method.is_static() {
            self.initialize(at, method.class.name);
        }
        if has_no_signature(method) {
            if is_dispatched && self.flows.overridden.contains(&method) {
                return Err(
                    self.error(at, format!("`--safe` has no rule for calling `{method}`, which has no signature"))
                );
            }
            return self.inline(at, method, operands.clone());
        }
        let signature = self.declarations.signature(method);
        if has_receiver {
            let types = signature.arguments[1..].iter().chain([&signature.result]);
            self.check_encapsulation(operation, &method.to_string(), method.class, &operands[0], types)?;
        }
        let target = if is_dispatched { self.dispatch(method, &operands[0]) } else { Target::Method(method) };
        self.apply(at, method, target, operands)
    }

    /// Passes the operands to a method with a signature, and gives its result.
    pub(super) fn apply(
        &mut self,
        at: &At,
        method: MethodHandle<'p>,
        target: Target<'p>,
        operands: &[Value],
    ) -> Checked<Owned> {
        let signature = self.declarations.signature(method);
        let substitution = self.instantiate(method, &signature, operands);
        let first = usize::from(!method.is_static());
        // The method may pass `this` on.
        if !matches!(target, Target::Closure { .. }) || method.code.is_some() {
            operands[..first].iter().for_each(|receiver| self.escape(receiver));
        }
        for (position, (operand, declared)) in (1..).zip(operands.iter().zip(&signature.arguments).skip(first)) {
            self.flow(at, &format!("argument {position} of `{method}`"), operand, &substitution.ty(declared))?;
        }
        let result = substitution.ty(&signature.result);
        self.link(at, &format!("calling `{method}`"), target, substitution, Timing::Now);
        Ok(result)
    }

    /// The receiver gives the class's formals, and the method's own are inferred.
    pub(super) fn instantiate(
        &mut self,
        method: MethodHandle<'p>,
        signature: &Signature,
        operands: &[Value],
    ) -> Substitution {
        let mut substitution = match operands.first().filter(|_| !method.is_static()) {
            Some(receiver) => self.substitution(receiver, method.class.name, operands),
            None => Substitution {
                arguments: operands.iter().map(|operand| operand.path.clone()).collect(),
                ..Substitution::default()
            },
        };
        substitution.formals.extend(signature.formals.iter().map(|&formal| (formal, self.variables.fresh())));
        substitution
    }

    pub(super) fn dispatch(&self, method: MethodHandle<'p>, receiver: &Value) -> Target<'p> {
        // The verifier lets any object pass for an interface, and a `Runnable` may be a thread that runs another.
        let class = receiver.java.class_name().filter(|&class| !self.declarations.program.is_interface(class));
        match receiver.closure {
            Some(closure) => Target::Closure { method, closure },
            None => Target::Dispatch { method, class: class.unwrap_or_else(names::object) },
        }
    }
}
