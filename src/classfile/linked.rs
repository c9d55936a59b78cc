//! The instructions whose translation depends on the pool entry that they name: constants, calls and new arrays.

use std::sync::LazyLock;

use super::class::Translation;
use super::emit::{Emitter, class_type, opaque};
use super::opcodes::Op;
use super::pool::{Index, Loadable};
use crate::bytes::Decoded;
use crate::limits;
use crate::program::{Constant, Instruction as I, MethodRef, Type, names, source_name};

impl Translation<'_> {
    pub fn constant(&mut self, index: Index) -> Decoded<I> {
        Ok(match self.pool.loadable(index)? {
            Loadable::Constant(constant) => I::Push(constant),
            other => opaque(&format!("a dynamic constant of type {}", other.ty()), &[], other.ty()),
        })
    }

    pub fn invocation(&mut self, op: Op, index: Index, out: &mut Emitter) -> Decoded<()> {
        let method = self.pool.method(index)?;
        let result = method.result;
        let call = match op {
            _ if is_signature_polymorphic(&method) => {
                let receiver = (op != Op::InvokeStatic).then_some(method.owner);
                let parameters: Vec<_> = receiver.into_iter().chain(method.parameters.iter().copied()).collect();
                index.within(parameters.len(), limits::PARAMETERS, "arguments")?;
                opaque(&format!("{}.{}", method.owner, source_name(method.name)), &parameters, result)
            }
            Op::InvokeSpecial => I::InvokeSpecial(method),
            Op::InvokeStatic => I::InvokeStatic(method),
            _ => I::InvokeVirtual(method),
        };
        out.call(call, result);
        Ok(())
    }

    pub fn new_array(&mut self, index: Index) -> Decoded<I> {
        let element = self.pool.class_or_array(index)?;
        index.within(element.array().dimensions().into(), limits::ARRAY_DIMENSIONS, "array dimensions")?;
        Ok(I::NewArray(element))
    }

    pub fn new_arrays(&mut self, index: Index, lengths: u8, out: &mut Emitter) -> Decoded<()> {
        let ty = self.pool.class_or_array(index)?;
        if !(1..=ty.dimensions()).contains(&lengths.into()) {
            return Err(index.fault(format!("{ty} cannot be made from {lengths} lengths")));
        }
        self.spend(4 * usize::from(lengths), index.offset())?;
        let loads = out.spill(lengths.into());
        out.emit([I::Push(Constant::Class(ty)), I::Push(Constant::Int(lengths.into())), I::NewArray(Type::INT)]);
        for (load, index) in loads.into_iter().zip(0..) {
            out.emit([I::Dup, I::Push(Constant::Int(index)), load, I::AStore]);
        }
        let parameters = [Type::class(names::class()), Type::INT.array()];
        out.call_static(class_type("jtvm.lang.Support"), "newArrays", &parameters, Type::object());
        out.emit([I::Checkcast(ty)]);
        out.needs_stack(4);
        Ok(())
    }
}

/// Whether the method takes whatever arguments a call states (JVMS 2.9.3).
fn is_signature_polymorphic(method: &MethodRef) -> bool {
    static HANDLES: LazyLock<[Type; 2]> =
        LazyLock::new(|| ["java.lang.invoke.MethodHandle", "java.lang.invoke.VarHandle"].map(class_type));
    let Some(handle) = HANDLES.iter().position(|&class| method.owner == class) else { return false };
    let name = source_name(method.name);
    if handle == 0 {
        return matches!(name, "invoke" | "invokeExact" | "invokeBasic") || name.starts_with("linkTo");
    }
    let mode = name.strip_prefix("get").or_else(|| name.strip_prefix("set"));
    mode.is_some_and(|mode| {
        matches!(mode, "" | "Volatile" | "Opaque" | "Acquire" | "Release") || mode.starts_with("And")
    }) || name.starts_with("compareAnd")
        || name.starts_with("weakCompareAnd")
}
