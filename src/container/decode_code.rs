//! Reading method bodies and their tables.

use std::sync::Arc;

use super::decoder::Decoder;
use super::layout::opcode as op;
use crate::bytes::{Cursor, Decoded};
use crate::limits;
use crate::program::{
    BinOp, Code, FieldRef, Handler, Instruction as I, LocalVariable, OpaqueCall, Pc, PcTable, Register, SwitchTable,
};

impl Decoder<'_, '_> {
    pub(super) fn code(&mut self, at: &mut Cursor) -> Decoded<Code> {
        let max_stack = at.count(limits::REGISTERS, "stack slots")? as u32;
        let locals = at.count(limits::REGISTERS, "registers")? as u32;
        let instructions = at.limited_list(limits::CODE_LENGTH, "instructions", |at| self.instruction(at))?;
        let handlers = at.limited_list(limits::HANDLERS, "exception handlers", |at| self.handler(at))?;
        Ok(Code { max_stack, locals, instructions, handlers, ..Code::default() })
    }

    fn handler(&mut self, at: &mut Cursor) -> Decoded<Handler> {
        let from = pc(at)?;
        let to = pc(at)?;
        let target = pc(at)?;
        let depth = at.unsigned()?;
        let class = self.optional_name(at)?;
        Ok(Handler { from, to, target, depth, class })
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
                let number = usize::from(at.u8()?);
                let operator = BinOp::ALL.get(number).ok_or_else(|| start.fault("unknown operator"))?;
                I::BinOp(*operator)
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
                if !cases.is_sorted_by(|(key, _), (next_key, _)| key < next_key) {
                    return Err(start.fault("the keys of a switch do not ascend"));
                }
                I::Switch(Arc::new(SwitchTable { cases: cases.into(), default: pc(at)? }))
            }
            opcode => return Err(start.fault(format!("unknown opcode {opcode}"))),
        })
    }

    fn field_ref(&mut self, at: &mut Cursor) -> Decoded<FieldRef> {
        let class = self.name(at)?;
        let name = self.name(at)?;
        let ty = at.option(|at| self.ty(at))?;
        Ok(FieldRef { class, name, ty })
    }

    pub(super) fn positions(at: &mut Cursor, code: &mut Code) -> Decoded<()> {
        code.lines = pc_table(at, code.instructions.len())?;
        code.offsets = pc_table(at, code.instructions.len())?;
        Ok(())
    }

    pub(super) fn variable(&mut self, at: &mut Cursor) -> Decoded<LocalVariable> {
        let register = Register(at.unsigned()?);
        let from = pc(at)?;
        let to = pc(at)?;
        let name = self.name(at)?;
        let annotations = self.annotations(at)?;
        Ok(LocalVariable { register, from, to, name, annotations })
    }
}

/// Each entry is stored as its difference from the one before.
fn pc_table(at: &mut Cursor, code_length: usize) -> Decoded<PcTable> {
    let mut pc = Pc(0);
    let mut value: u32 = 0;
    let mut is_first = true;
    let entries = at.list(|at| {
        let distance = at.unsigned()?;
        pc = Pc(pc.0.saturating_add(distance));
        if pc.index() >= code_length || (distance == 0 && !is_first) {
            return Err(at.fault("a line table does not ascend within its method's code"));
        }
        is_first = false;
        value = value.wrapping_add_signed(at.signed()?);
        Ok((pc, value))
    })?;
    Ok(PcTable(entries))
}

fn pc(at: &mut Cursor) -> Decoded<Pc> {
    at.unsigned().map(Pc)
}
