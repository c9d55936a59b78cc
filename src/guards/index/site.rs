//! One instruction of the inputs, and what it does to memory.

use super::Operand;
use crate::program::{ClassFlags, Instruction, MethodHandle, Pc};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Site<'p> {
    pub method: MethodHandle<'p>,
    pub pc: Pc,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Access {
    Read,
    Write,
}

impl<'p> Site<'p> {
    pub fn instruction(self) -> &'p Instruction {
        let code = self.method.declaration.code.as_deref().expect("a site lies in code");
        &code.instructions[self.pc.index()]
    }

    pub fn operand(self, position: usize) -> Operand {
        Operand { pc: self.pc, position }
    }

    pub fn writes(self) -> bool {
        use Instruction as I;
        matches!(self.instruction(), I::Putfield(_) | I::Putstatic(_) | I::Cas(_) | I::AStore | I::Store(_))
    }

    pub fn access(self) -> Access {
        if self.writes() { Access::Write } else { Access::Read }
    }

    /// Whether it lies in the class of a lambda or method reference.
    pub fn is_hidden(self) -> bool {
        self.method.class.flags.contains(ClassFlags::HIDDEN)
    }
}
