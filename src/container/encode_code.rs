//! Writing method bodies and their tables.

use super::encoder::Encoder;
use super::layout::opcode as op;
use crate::program::{BinOp, Code, Instruction as I, LocalVariable, Pc, PcTable};

impl Encoder {
    pub(super) fn code(&mut self, code: &Code) {
        self.unsigned(code.max_stack);
        self.unsigned(code.locals);
        self.list(&code.instructions, |this, instruction| {
            this.byte(opcode(instruction));
            this.operands(instruction);
        });
        self.list(&code.handlers, |this, entry| {
            this.unsigned(entry.from.0);
            this.unsigned(entry.to.0);
            this.unsigned(entry.target.0);
            this.unsigned(entry.depth);
            this.option(entry.class, Self::name);
        });
    }

    fn operands(&mut self, instruction: &I) {
        match instruction {
            I::Pop | I::Dup | I::Swap | I::ALoad | I::AStore | I::ALength => {}
            I::Return | I::ThrowExc | I::MEnter | I::MExit | I::Negate => {}
            I::Load(register) | I::Store(register) => self.unsigned(register.0),
            I::Push(constant) => self.constant(constant),
            I::BinOp(operator) => {
                let number = BinOp::ALL.iter().position(|other| other == operator);
                self.byte(number.expect("every operator is listed") as u8);
            }
            I::New(class) => self.name(*class),
            I::NewArray(ty) | I::Checkcast(ty) | I::Instanceof(ty) | I::Convert(ty) => self.ty(*ty),
            I::Getfield(field) | I::Putfield(field) | I::Cas(field) | I::Getstatic(field) | I::Putstatic(field) => {
                self.name(field.class);
                self.name(field.name);
                self.option(field.ty, Self::ty);
            }
            I::Invoke { name, arguments } => {
                self.name(*name);
                self.unsigned(*arguments);
            }
            I::Goto(target) | I::IfFalse(target) => self.unsigned(target.0),
            I::DupUnder { count, under } => {
                self.byte(*count);
                self.byte(*under);
            }
            I::InvokeStatic(method) | I::InvokeSpecial(method) | I::InvokeVirtual(method) => self.method_ref(method),
            I::InvokeOpaque(call) => {
                self.name(call.description);
                self.method_type(&call.parameters, call.result);
            }
            I::Switch(table) => {
                self.list(&table.cases, |this, &(key, target)| {
                    this.signed(key);
                    this.unsigned(target.0);
                });
                self.unsigned(table.default.0);
            }
        }
    }

    pub(super) fn positions(&mut self, code: &Code) {
        self.pc_table(&code.lines, code.instructions.len());
        self.pc_table(&code.offsets, code.instructions.len());
    }

    /// Each entry is written as its difference from the one before.
    fn pc_table(&mut self, table: &PcTable, code_length: usize) {
        // Without entries that say nothing, equal meanings have equal bytes.
        let mut shortest = PcTable::default();
        for &(pc, value) in &table.0 {
            if pc.index() < code_length {
                shortest.mark(pc, value);
            }
        }
        let mut previous_pc = Pc(0);
        let mut previous_value = 0;
        self.list(&shortest.0, |this, &(pc, value)| {
            this.unsigned(pc.0.wrapping_sub(previous_pc.0));
            this.signed(value.wrapping_sub(previous_value).cast_signed());
            previous_pc = pc;
            previous_value = value;
        });
    }

    pub(super) fn variable(&mut self, variable: &LocalVariable) {
        self.unsigned(variable.register.0);
        self.unsigned(variable.from.0);
        self.unsigned(variable.to.0);
        self.name(variable.name);
        self.list(&variable.annotations, Self::annotation);
    }
}

fn opcode(instruction: &I) -> u8 {
    match instruction {
        I::Load(_) => op::LOAD,
        I::Store(_) => op::STORE,
        I::Push(_) => op::PUSH,
        I::Pop => op::POP,
        I::Dup => op::DUP,
        I::Swap => op::SWAP,
        I::BinOp(_) => op::BIN_OP,
        I::New(_) => op::NEW,
        I::NewArray(_) => op::NEW_ARRAY,
        I::ALoad => op::A_LOAD,
        I::AStore => op::A_STORE,
        I::ALength => op::A_LENGTH,
        I::Getfield(_) => op::GETFIELD,
        I::Putfield(_) => op::PUTFIELD,
        I::Cas(_) => op::CAS,
        I::Checkcast(_) => op::CHECKCAST,
        I::Instanceof(_) => op::INSTANCEOF,
        I::Invoke { .. } => op::INVOKE,
        I::Return => op::RETURN,
        I::Goto(_) => op::GOTO,
        I::IfFalse(_) => op::IF_FALSE,
        I::ThrowExc => op::THROW_EXC,
        I::MEnter => op::M_ENTER,
        I::MExit => op::M_EXIT,
        I::Negate => op::NEGATE,
        I::Convert(_) => op::CONVERT,
        I::DupUnder { .. } => op::DUP_UNDER,
        I::Getstatic(_) => op::GETSTATIC,
        I::Putstatic(_) => op::PUTSTATIC,
        I::InvokeStatic(_) => op::INVOKE_STATIC,
        I::InvokeSpecial(_) => op::INVOKE_SPECIAL,
        I::InvokeVirtual(_) => op::INVOKE_VIRTUAL,
        I::InvokeOpaque(_) => op::INVOKE_OPAQUE,
        I::Switch(_) => op::SWITCH,
    }
}
