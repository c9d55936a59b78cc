//! The library calls that have a typing rule of their own, as an instruction does.
//!
//! The first three take or give an array as an `Object`, so their signatures say nothing of its elements. The compiler
//! emits the others for instructions that it lacks.

use super::activation::Operation;
use super::{Checked, OwnerInference, Position, Value};
use crate::ownership::types::{OwnedType, array_class};
use crate::program::{Instruction, MethodHandle, Type};

impl<'p> OwnerInference<'_, 'p> {
    /// Gives the type of the result; `None` for any other method.
    pub(super) fn intrinsic_call(
        &mut self,
        operation: &Operation<'_, 'p>,
        method: MethodHandle<'p>,
    ) -> Checked<Option<OwnedType>> {
        let Operation { at, operands, .. } = operation;
        let name = method.to_string();
        let what = format!("calling `{name}`");
        Ok(match name.as_str() {
            "java.lang.Object.clone" if operands[0].java.is_array() => Some(self.clone_array(at, &what, &operands[0])),
            "java.lang.System.arraycopy" => {
                self.copy_array(at, &what, &operands[0], &operands[2])?;
                Some(OwnedType::Ownerless)
            }
            "jtvm.lang.Support.newArrays" => self.create_arrays(operation, &what),
            "jtvm.lang.Vm.assertionsEnabled" | "jtvm.lang.Paper.print" | "jtvm.lang.Paper.yield" => {
                Some(OwnedType::Ownerless)
            }
            _ => None,
        })
    }

    fn clone_array(&mut self, at: &Position, what: &str, array: &Value) -> OwnedType {
        let element = self.unifier.element_of(&array.ty);
        let copy = self.unifier.fresh_array(element);
        self.access_inside(at, what, array, false);
        self.note_creation(at, "this copy", &copy);
        copy
    }

    fn copy_array(&mut self, at: &Position, what: &str, source: &Value, target: &Value) -> Checked {
        let java = source.java.element().unwrap_or_else(Type::object);
        let copied = Value::new(self.unifier.element_of(&source.ty), java);
        let target_element = self.unifier.element_of(&target.ty);
        self.flow(at, "the copied elements", &copied, &target_element)?;
        self.access_inside(at, what, source, false);
        self.access_inside(at, what, target, true);
        Ok(())
    }

    /// An array of arrays, whose type is that of the cast after the call. Each level is a new object.
    fn create_arrays(&mut self, operation: &Operation<'_, 'p>, what: &str) -> Option<OwnedType> {
        let Operation { at, method, step, operands, .. } = operation;
        let next = method.code.as_deref()?.instructions.get(step.pc.index() + 1)?;
        let Instruction::Checkcast(java) = *next else { return None };
        self.access_inside(at, what, &operands[1], false);
        let array = self.unifier.fresh_of(java);
        for level in std::iter::successors(Some(&array), |level| element_of(level)).take(java.dimensions().into()) {
            self.note_creation(at, "this array", level);
        }
        Some(array)
    }
}

fn element_of(array: &OwnedType) -> Option<&OwnedType> {
    match array {
        OwnedType::Object(object) if object.class == array_class() => object.arguments.first(),
        _ => None,
    }
}
