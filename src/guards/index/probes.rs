//! JaCoCo's coverage probes, which the checks look past.
//!
//! An instrumented method starts by putting its class's array of flags in a register of its own, and each probe is
//! `flags[n] = true`. A probe never throws, and is no part of what the method does.

use crate::program::{Code, Constant, Instruction, Pc, Register, Type, source_name};

const PROBE_INSTRUCTIONS: usize = 4;
/// The array comes from a call, or from a dynamic constant and a cast. A synchronized method first enters its monitor.
const LONGEST_PROLOGUE: usize = 10;

#[derive(Clone, Copy)]
pub struct Probes<'p> {
    instructions: &'p [Instruction],
    /// The instructions that fetch the array and store it, and the register.
    prologue: Option<(Pc, Pc, Register)>,
}

impl<'p> Probes<'p> {
    pub fn of(code: &'p Code) -> Self {
        let instructions = &code.instructions[..];
        Self { instructions, prologue: find_prologue(instructions) }
    }

    pub fn contains(self, pc: Pc) -> bool {
        let Some((first, last, register)) = self.prologue else { return false };
        let starts_probe = |start: usize| {
            use Instruction as I;
            matches!(self.instructions[start..], [I::Load(array), I::Push(Constant::Int(_)), I::Push(Constant::Int(1)), I::AStore, ..] if array == register)
        };
        (first..=last).contains(&pc)
            || (pc.index().saturating_sub(PROBE_INSTRUCTIONS - 1)..=pc.index()).any(starts_probe)
    }

    /// The instructions that the method had before it was instrumented, and the jumps that were added.
    pub fn others(self) -> impl Iterator<Item = &'p Instruction> {
        (0..).map(Pc).zip(self.instructions).filter(move |&(pc, _)| !self.contains(pc)).map(|(_, other)| other)
    }
}

fn find_prologue(instructions: &[Instruction]) -> Option<(Pc, Pc, Register)> {
    use Instruction as I;
    (0..instructions.len().min(LONGEST_PROLOGUE)).find_map(|first| {
        let (last, register) = match &instructions[first..] {
            [I::InvokeStatic(callee), I::Store(register), ..] if source_name(callee.name) == "$jacocoInit" => {
                (first + 1, register)
            }
            [I::InvokeOpaque(constant), I::Checkcast(ty), I::Store(register), ..]
                if constant.parameters.is_empty() && *ty == Type::BOOLEAN.array() =>
            {
                (first + 2, register)
            }
            _ => return None,
        };
        Some((Pc(first as u32), Pc(last as u32), *register))
    })
}
