//! The checks before a call, and finding the method that it runs.

use std::sync::Arc;

use super::instructions::{Execution, Stepped};
use crate::engine::linker::MethodId;
use crate::engine::stepper::{Step, Value};
use crate::engine::{NullUse, Stop, VmException};
use crate::program::{Instruction, Invoked, MethodRef, OpaqueCall, Symbol, Type};

impl Execution<'_, '_> {
    /// The paper's `Invoke`, which looks the name up in the receiver's own class.
    pub(super) fn invoke_by_name(&mut self, name: Symbol, operands: usize) -> Stepped {
        let receiver = self.reference(operands - 1)?;
        if receiver.is_null() {
            return Err(VmException::null(NullUse::InvokeByName(name)).into());
        }
        let ty = self.machine.type_of(receiver);
        let Some(Invoked::Method(method) | Invoked::PaperNative(method)) =
            self.machine.linker.program.resolve_invoke(ty, name)
        else {
            return Err(self.frame.ill_typed(format!("`{ty}` has no method `{name}`")));
        };
        if method.argument_count() != operands {
            return Err(self.frame.ill_typed(format!("`{method}` takes {} arguments", method.argument_count() - 1)));
        }
        let method = self.machine.linker.method(method);
        Ok(Step::Call { method, arguments: self.arguments(method)? })
    }

    pub(super) fn invoke(&mut self, instruction: &Instruction, reference: &Arc<MethodRef>) -> Stepped {
        let mut method = self.resolve(reference)?;
        let handle = self.machine.linker[method].handle;
        if handle.is_static() != matches!(instruction, Instruction::InvokeStatic(_)) {
            return Err(self
                .frame
                .ill_typed(format!("`{handle}` is {}static", if handle.is_static() { "" } else { "not " })));
        }
        let arguments = self.arguments(method)?;
        if handle.is_static() {
            let class = self.machine.linker.class(Type::class(handle.class.name))?;
            if let Some(step) = self.initialization(class) {
                return Ok(step);
            }
        } else {
            let receiver = self.reference(arguments.len() - 1)?;
            if receiver.is_null() {
                return Err(VmException::null(NullUse::Invoke(handle)).into());
            }
            if matches!(instruction, Instruction::InvokeVirtual(_)) && !handle.is_final() {
                method = self.machine.linker.select(self.machine.state.heap.class_of(receiver), method)?;
            }
        }
        Ok(Step::Call { method, arguments })
    }

    pub(super) fn invoke_call_site(&mut self, call: &OpaqueCall) -> Stepped {
        let method = self.machine.linker.call_site(call)?;
        Ok(Step::Call { method, arguments: self.arguments(method)? })
    }

    fn resolve(&mut self, reference: &Arc<MethodRef>) -> Result<MethodId, Stop> {
        if let Some(&method) = self.engine.resolved.get(&Arc::as_ptr(reference)) {
            return Ok(method);
        }
        let method = self.machine.linker.resolve_method(reference).map_err(|fault| self.unlinked(fault))?;
        self.engine.resolved.insert(Arc::as_ptr(reference), method);
        Ok(method)
    }

    fn arguments(&mut self, method: MethodId) -> Result<Vec<Value>, Stop> {
        let handle = self.machine.linker[method].handle;
        handle
            .argument_types()
            .zip((0..handle.argument_count()).rev())
            .map(|(ty, depth)| self.typed(depth, ty))
            .collect()
    }
}
