//! Reading method bodies and their tables.

use std::sync::Arc;

use super::layout::opcode as op;
use super::pool::Decoder;
use crate::bytes::{Cursor, Decoded};
use crate::limits;
use crate::program::{
    BinOp, Code, FieldRef, Handler, Instruction as I, LocalVariable, OpaqueCall, Pc, Register, SwitchTable,
};

impl Decoder<'_, '_> {
    pub(super) fn code(&mut self, at: &mut Cursor) -> Decoded<Code> {
        Ok(Code {
            max_stack: at.count(limits::REGISTERS, "stack slots")? as u32,
            locals: at.count(limits::REGISTERS, "registers")? as u32,
            instructions: at.limited_list(limits::CODE_LENGTH, "instructions", |at| self.instruction(at))?,
            handlers: at.limited_list(limits::HANDLERS, "exception handlers", |at| {
                let (from, to, target, depth) = (pc(at)?, pc(at)?, pc(at)?, at.unsigned()?);
                Ok(Handler { from, to, target, depth, class: self.optional_name(at)? })
            })?,
            ..Code::default()
        })
    }

    fn instruction(&mut self, at: &mut Cursor) -> Decoded<I> {
        let start = *at;
        Ok(match at.u8()? {
            op::LOAD => I::Load(Register(at.unsigned()?)),
            op::STORE => I::Store(Register(at.unsigned()?)),
            op::PUSH => I::Push(self.constant(at)?),
            op::POP => I::Pop,
            op::DUP => I::Dup,
            op::SWAP => I::Swap,
            op::BIN_OP => {
                I::BinOp(*BinOp::ALL.get(usize::from(at.u8()?)).ok_or_else(|| start.fault("unknown operator"))?)
            }
            op::NEW => I::New(self.name(at)?),
            op::NEW_ARRAY => I::NewArray(self.ty(at)?),
            op::A_LOAD => I::ALoad,
            op::A_STORE => I::AStore,
            op::A_LENGTH => I::ALength,
            op::GETFIELD => I::Getfield(self.field_ref(at)?),
            op::PUTFIELD => I::Putfield(self.field_ref(at)?),
            op::CAS => I::Cas(self.field_ref(at)?),
            op::CHECKCAST => I::Checkcast(self.ty(at)?),
            op::INSTANCEOF => I::Instanceof(self.ty(at)?),
            op::INVOKE => I::Invoke { name: self.name(at)?, arguments: at.unsigned()? },
            op::RETURN => I::Return,
            op::GOTO => I::Goto(pc(at)?),
            op::IF_FALSE => I::IfFalse(pc(at)?),
            op::THROW_EXC => I::ThrowExc,
            op::M_ENTER => I::MEnter,
            op::M_EXIT => I::MExit,
            op::NEGATE => I::Negate,
            op::CONVERT => I::Convert(self.ty(at)?),
            op::DUP_UNDER => I::DupUnder { count: at.u8()?, under: at.u8()? },
            op::GETSTATIC => I::Getstatic(self.field_ref(at)?),
            op::PUTSTATIC => I::Putstatic(self.field_ref(at)?),
            op::INVOKE_STATIC => I::InvokeStatic(self.method_ref(at)?),
            op::INVOKE_SPECIAL => I::InvokeSpecial(self.method_ref(at)?),
            op::INVOKE_VIRTUAL => I::InvokeVirtual(self.method_ref(at)?),
            op::INVOKE_OPAQUE => I::InvokeOpaque(Arc::new(OpaqueCall {
                description: self.name(at)?,
                parameters: self.parameters(at)?.into(),
                result: self.ty(at)?,
            })),
            op::SWITCH => {
                let cases: Vec<(i32, Pc)> = at.list(|at| Ok((at.signed()?, pc(at)?)))?;
                if !cases.is_sorted_by(|earlier, later| earlier.0 < later.0) {
                    return Err(start.fault("the keys of a switch do not ascend"));
                }
                I::Switch(Arc::new(SwitchTable { cases: cases.into(), default: pc(at)? }))
            }
            opcode => return Err(start.fault(format!("unknown opcode {opcode}"))),
        })
    }

    fn field_ref(&mut self, at: &mut Cursor) -> Decoded<FieldRef> {
        Ok(FieldRef { class: self.name(at)?, name: self.name(at)?, ty: at.option(|at| self.ty(at))? })
    }

    pub(super) fn positions(at: &mut Cursor, code: &mut Code) -> Decoded<()> {
        let length = code.instructions.len();
        for table in [&mut code.lines, &mut code.offsets] {
            let mut previous: Option<(Pc, u32)> = None;
            table.0 = at.list(|at| {
                let (last_pc, last_value) = previous.unwrap_or_default();
                let pc = Pc(last_pc.0.saturating_add(at.unsigned()?));
                if pc.index() >= length || previous.is_some() && pc == last_pc {
                    return Err(at.fault("a line table does not ascend within its method's code"));
                }
                Ok(*previous.insert((pc, last_value.wrapping_add_signed(at.signed()?))))
            })?;
        }
        Ok(())
    }

    pub(super) fn variables(&mut self, at: &mut Cursor, code: &mut Code) -> Decoded<()> {
        code.variables = at.list(|at| {
            let (register, from, to) = (Register(at.unsigned()?), pc(at)?, pc(at)?);
            Ok(LocalVariable { register, from, to, name: self.name(at)?, annotations: self.annotations(at)? })
        })?;
        Ok(())
    }
}

fn pc(at: &mut Cursor) -> Decoded<Pc> {
    at.unsigned().map(Pc)
}
