//! An abstract frame, and how an instruction moves values through it.

use super::{Budget, Outcome, Registers, Rejection, Transfer};
use crate::program::{Instruction, Pc, Register};

/// The top of the stack is last.
#[derive(PartialEq, Debug)]
pub struct Frame<V: Copy + PartialEq, F = ()> {
    pub stack: Vec<V>,
    pub registers: Registers<V>,
    pub facts: F,
}

/// An instruction with its [`operand_count`], which costs a badly predicted jump to find.
#[derive(Clone, Copy)]
pub(super) struct Step<'p> {
    pc: Pc,
    instruction: &'p Instruction,
    operands: usize,
}

impl<'p> Step<'p> {
    pub fn new(pc: Pc, instruction: &'p Instruction) -> Self {
        Self { pc, instruction, operands: operand_count(instruction) }
    }
}

/// The stack slots that an instruction reads.
pub fn operand_count(instruction: &Instruction) -> usize {
    use Instruction as I;
    match instruction {
        I::Load(_) | I::Push(_) | I::New(_) | I::Goto(_) | I::Getstatic(_) => 0,
        I::Store(_) | I::Pop | I::Dup | I::Return | I::IfFalse(_) | I::Switch(_) | I::ThrowExc => 1,
        I::NewArray(_) | I::ALength | I::Getfield(_) | I::Putstatic(_) | I::Checkcast(_) | I::Instanceof(_) => 1,
        I::MEnter | I::MExit | I::Negate | I::Convert(_) => 1,
        I::Swap | I::BinOp(_) | I::ALoad | I::Putfield(_) => 2,
        I::AStore | I::Cas(_) => 3,
        I::DupUnder { count, under } => usize::from(*count) + usize::from(*under),
        I::Invoke { arguments, .. } => usize::from(*arguments) + 1,
        I::InvokeStatic(method) => method.parameters.len(),
        I::InvokeSpecial(method) | I::InvokeVirtual(method) => method.parameters.len() + 1,
        I::InvokeOpaque(call) => call.parameters.len(),
    }
}

impl<V: Copy + PartialEq, F: Clone> Frame<V, F> {
    /// The operands of an instruction that the pass has accepted in this state.
    pub fn operands(&self, instruction: &Instruction) -> &[V] {
        &self.stack[self.stack.len() - operand_count(instruction)..]
    }

    /// The state with only the lowest `depth` stack slots.
    pub(super) fn cut(&self, depth: usize) -> Self {
        Self { stack: self.stack[..depth].to_vec(), registers: self.registers.clone(), facts: self.facts.clone() }
    }

    /// The paper's `app`: checks an instruction without changing the frame.
    #[inline]
    pub(super) fn evaluate<T>(&self, transfer: &mut T, step: Step) -> Result<Outcome<V>, Rejection>
    where
        T: Transfer<Value = V, Facts = F>,
    {
        let Step { pc, instruction, operands: needed } = step;
        let height = self.stack.len();
        let Some(first) = height.checked_sub(needed) else {
            let values = if needed == 1 { "value" } else { "values" };
            return Err(Rejection::new(format!("stack underflow: expected {needed} {values}, found {height}")));
        };
        match instruction {
            Instruction::Load(register) => match self.register(*register)? {
                None => Err(Rejection::new(format!("expected a value in register {}, found `Err`", register.0))
                    .with_hint("on some path here the register is not written, or holds a type that has no join")),
                result => Ok(Outcome { result, ..Outcome::NOTHING }),
            },
            Instruction::Store(register) => {
                self.register(*register)?;
                Ok(Outcome::NOTHING)
            }
            Instruction::Pop | Instruction::Dup | Instruction::Swap | Instruction::DupUnder { .. } => {
                Ok(Outcome::NOTHING)
            }
            _ => transfer.evaluate(pc, instruction, &self.stack[first..], self),
        }
    }

    /// The paper's `eff`: moves on to the state after an instruction that [`Self::evaluate`] has accepted.
    #[inline]
    pub(super) fn advance<T>(
        &mut self,
        transfer: &mut T,
        Step { pc, instruction, operands }: Step,
        result: Option<V>,
        budget: &mut Budget,
    ) where
        T: Transfer<Value = V, Facts = F>,
    {
        let height = self.stack.len();
        let first = height - operands;
        match *instruction {
            Instruction::Load(_) => self.stack.extend(result),
            Instruction::Store(register) => {
                let value = self.stack.pop();
                self.registers.set(register.index(), value, budget);
            }
            Instruction::Pop => self.stack.truncate(first),
            Instruction::Dup => self.stack.push(self.stack[first]),
            Instruction::Swap => self.stack.swap(first, first + 1),
            Instruction::DupUnder { count, .. } => {
                self.stack.extend_from_within(height - usize::from(count)..);
                self.stack[first..].rotate_right(count.into());
            }
            _ => {
                transfer.update(pc, instruction, &self.stack[first..], &mut self.facts);
                self.stack.truncate(first);
                self.stack.extend(result);
            }
        }
    }

    fn register(&self, register: Register) -> Result<Option<V>, Rejection> {
        let count = self.registers.len();
        if register.index() >= count {
            return Err(Rejection::new(format!("expected a register below {count}, found register {}", register.0)));
        }
        Ok(self.registers[register.index()])
    }
}

impl<V: Copy + PartialEq, F: Clone> Clone for Frame<V, F> {
    fn clone(&self) -> Self {
        self.cut(self.stack.len())
    }

    /// Keeps the buffers, since the solver and the cursor load one block after another into the same frame.
    fn clone_from(&mut self, source: &Self) {
        self.stack.clone_from(&source.stack);
        self.registers.clone_from(&source.registers);
        self.facts.clone_from(&source.facts);
    }
}
