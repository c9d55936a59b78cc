//! The paper's rule for `invokevirtual`, on the program's own methods.

use super::activation::Operation;
use super::fields::MemberUse;
use super::{Checked, OwnerInference, Position, Value};
use crate::ownership::choices::{Declaration, Provenance};
use crate::ownership::declarations::{Signature, is_closure};
use crate::ownership::graph::{CallEdge, Callee};
use crate::ownership::origins::Step;
use crate::ownership::path::AccessPath;
use crate::ownership::substitution::{Mapping, Substitution};
use crate::ownership::types::OwnedType;
use crate::program::{Instruction, MethodFlags, MethodHandle, Symbol, Type, names};

/// Whether the compiler made the method, or its class. Such a method is checked wherever it is called.
pub fn has_no_signature(method: MethodHandle) -> bool {
    if method.code.is_none() || method.name == names::static_initializer() {
        return false;
    }
    let is_helper = method.flags.contains(MethodFlags::SYNTHETIC) && !method.is_virtual();
    is_helper || method.flags.contains(MethodFlags::BRIDGE) || is_closure(method.class) && !method.is_static()
}

/// Whether the call would initialise something a second time, and so change what is taken to be final.
fn reinitialises(step: &Step, method: MethodHandle) -> bool {
    if !method.is_constructor() {
        return method.name == names::static_initializer();
    }
    method.is_static() || !step.operands[0].awaits_constructor || step.reassigns_final
}

fn paths_of(operands: &[Value]) -> Vec<Option<AccessPath>> {
    operands.iter().map(|operand| operand.path.clone()).collect()
}

impl<'p> OwnerInference<'_, 'p> {
    /// Gives the type of the result.
    pub(super) fn call(&mut self, operation: &Operation<'_, 'p>) -> Checked<OwnedType> {
        let Operation { at, operands, step, .. } = operation;
        let has_receiver = !matches!(step.instruction, Instruction::InvokeStatic(_));
        // A call on null only throws.
        if has_receiver && operands[0].is_ownerless() {
            return Ok(OwnedType::Ownerless);
        }
        let Some(method) = self.origins.callee(step.instruction, step.operands.first().map(|operand| operand.ty))
        else {
            return Err(at.refusal("the method that is called here is missing"));
        };
        if reinitialises(step, method) {
            return Err(at.refusal(format!("`{method}` is called on something that may be in use already")));
        }
        if !self.program.is_input(method.class.name) {
            return self.library_call(operation, method);
        }
        if method.flags.contains(MethodFlags::NATIVE) {
            return Err(at.refusal(format!("`--safe` has no rule for the native method `{method}`")));
        }
        if method.is_static() {
            self.initialize(at, method.class.name);
        }

        let is_dispatched = method.is_virtual() && !matches!(step.instruction, Instruction::InvokeSpecial(_));
        if has_no_signature(method) {
            if is_dispatched && self.origins.is_overridden(method) {
                return Err(at.refusal(format!("`--safe` has no rule for calling `{method}`, which has no signature")));
            }
            return self.inline(at, method, operands.clone());
        }
        if has_receiver {
            let signature = self.declarations.signature(method);
            let name = method.to_string();
            for (index, ty) in signature.arguments.iter().enumerate().skip(1) {
                let declaration = Declaration::argument(method, index);
                let parameter = MemberUse { name: &name, class: method.class, declaration, ty, may_be_opened: false };
                self.check_encapsulation(at, &operands[0], &parameter)?;
            }
            let may_be_opened = crate::ownership::declarations::annotation(&method.annotations, "Owner").is_none();
            let declaration = Declaration::result(method);
            let result =
                MemberUse { name: &name, class: method.class, declaration, ty: &signature.result, may_be_opened };
            self.check_encapsulation(at, &operands[0], &result)?;
        }
        let callee = if is_dispatched { self.dispatch(method, &operands[0]) } else { Callee::Method(method) };
        self.apply(at, method, callee, operands)
    }

    /// Where the owners of a call's result come from. The library gives a view or an element of its first operand.
    pub(super) fn provenance_of_result(
        &self,
        Operation { step, operands, .. }: &Operation<'_, 'p>,
    ) -> Option<Provenance> {
        let method = self.origins.callee(step.instruction, step.operands.first().map(|operand| operand.ty))?;
        if self.program.is_input(method.class.name) {
            return Some(Provenance::of(Declaration::result(method)));
        }
        let source = operands.first()?.provenance?;
        Some(if method.result == Type::object() && !method.is_static() { source.element() } else { source })
    }

    /// Passes the operands to a method with a signature, and gives its result.
    pub(super) fn apply(
        &mut self,
        at: &Position,
        method: MethodHandle<'p>,
        callee: Callee<'p>,
        operands: &[Value],
    ) -> Checked<OwnedType> {
        let signature = self.declarations.signature(method);
        let substitution = self.instantiate(method, &signature, operands);
        // Any method may pass `this` on, except a lambda's own.
        let runs_only_closure = matches!(callee, Callee::Closure { .. }) && method.code.is_none();
        if !method.is_static() && !runs_only_closure {
            self.closures.let_escape(&operands[0]);
        }
        let parameters = operands.iter().zip(&signature.arguments).skip(usize::from(!method.is_static()));
        for (number, (operand, declared)) in (1..).zip(parameters) {
            let parameter = Declaration::argument(method, number - usize::from(method.is_static()));
            let at = &at.involving(Some(Provenance::of(parameter)));
            self.flow(at, &format!("argument {number} of `{method}`"), operand, &substitution.ty(declared))?;
        }
        let result = substitution.ty(&signature.result);
        self.add_call(at, &format!("calling `{method}`"), CallEdge::now(callee, substitution));
        Ok(result)
    }

    /// The receiver gives the class's formals, and the method's own are inferred.
    pub(super) fn instantiate(
        &mut self,
        method: MethodHandle<'p>,
        signature: &Signature,
        operands: &[Value],
    ) -> Substitution {
        let mut substitution = if method.is_static() {
            Substitution { arguments: paths_of(operands), ..Substitution::default() }
        } else {
            self.substitution_for(&operands[0], method.class.name, operands)
        };
        for &formal in &signature.formals {
            substitution.bind(formal, self.unifier.variables.fresh());
        }
        substitution
    }

    /// Takes the formals of `class` to those of the object, and the arguments to these operands.
    pub(super) fn substitution_for(&mut self, object: &Value, class: Symbol, operands: &[Value]) -> Substitution {
        let arguments = self.unifier.arguments_as(&object.ty, class);
        let substitution = self.declarations.instantiate(class, self.owner_of(object), arguments);
        Substitution { arguments: paths_of(operands), ..substitution }
    }

    pub(super) fn dispatch(&self, method: MethodHandle<'p>, receiver: &Value) -> Callee<'p> {
        if let Some(closure) = receiver.closure {
            return Callee::Closure { method, closure };
        }
        // The verifier lets any object pass for an interface, and a `Runnable` may be a thread that runs another.
        let class = receiver.java.class_name().filter(|&class| !self.program.is_interface(class));
        Callee::Dispatch { method, class: class.unwrap_or_else(names::object) }
    }
}
