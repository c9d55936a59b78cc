//! Small edits that leave a method on either side of the verifier's rules.

use std::sync::Arc;

use fastrand::Rng;

use super::World;
use crate::program::{Code, Constant, Instruction, Method, MethodFlags, Pc, Register};
use crate::verifier::operand_count;

impl World {
    /// The method with one to three edits. Its signature stays, so its callers remain well-typed.
    pub fn mutate(&self, method: &Method, rng: &mut Rng) -> Method {
        let mut mutant = method.clone();
        let arguments = method.argument_count() as u32;
        for _ in 0..[1, 1, 1, 2, 3][rng.usize(..5)] {
            let Some(code) = mutant.code.as_deref_mut().filter(|code| code.instructions.len() > 1) else { break };
            match rng.u32(..28) {
                0 => mutant.flags.toggle(MethodFlags::INT_BOOLEANS),
                1 => code.max_stack = code.max_stack.saturating_sub(1),
                2 => code.locals = code.locals.saturating_sub(1),
                3..8 if !code.handlers.is_empty() => self.edit_handler(code, rng),
                8..11 => edit_monitor(code, arguments, rng),
                11..15 => (0..4).for_each(|_| shuffle_stack(code, arguments, rng)),
                _ => self.edit_instruction(code, arguments, rng),
            }
        }
        mutant
    }

    fn edit_handler(&self, code: &mut Code, rng: &mut Rng) {
        let index = rng.usize(..code.handlers.len());
        let other = rng.usize(..code.handlers.len());
        let other_target = code.handlers[other].target;
        let entry = &mut code.handlers[index];
        match rng.u32(..7) {
            0 => entry.from.0 = nudge(entry.from.0, rng),
            1 => entry.to.0 = nudge(entry.to.0, rng),
            2 => entry.target = if rng.bool() { other_target } else { Pc(nudge(entry.target.0, rng)) },
            3 => entry.depth = nudge(entry.depth, rng),
            4 => entry.class = self.exceptions.get(rng.usize(..=self.exceptions.len())).copied(),
            5 => code.handlers.swap(index, other),
            _ => drop(code.handlers.remove(index)),
        }
    }

    fn edit_instruction(&self, code: &mut Code, arguments: u32, rng: &mut Rng) {
        use Instruction as I;
        let at = rng.usize(..code.instructions.len() - 1);
        let register = Register(rng.u32(..=arguments + code.locals));
        let anywhere = Pc(rng.u32(..=code.instructions.len() as u32));
        let family = &self.families[rng.usize(..self.families.len())];
        let operation = family[rng.usize(..family.len())].instruction.clone();
        let others = [I::Pop, I::Dup, I::Swap, I::Load(register), I::Store(register), I::Push(Constant::Null)];
        let control = [I::MEnter, I::MExit, I::Return, I::ThrowExc, I::Goto(anywhere), I::IfFalse(anywhere)];
        let any = match rng.u32(..4) {
            0 => others[rng.usize(..others.len())].clone(),
            1 => control[rng.usize(..control.len())].clone(),
            _ => operation,
        };
        match (rng.u32(..8), &mut code.instructions[at]) {
            (0..4, I::Load(named) | I::Store(named)) => *named = register,
            (0..4, I::Goto(target) | I::IfFalse(target)) => {
                *target = if rng.bool() { anywhere } else { Pc(nudge(target.0, rng)) };
            }
            (0..4, I::Switch(table)) => Arc::make_mut(table).cases.reverse(),
            (0..4, I::New(class)) => *class = self.program.inputs()[rng.usize(..self.program.inputs().len())].name,
            (0..4, I::NewArray(ty) | I::Checkcast(ty)) => *ty = self.types[rng.usize(..self.types.len())],
            (0..4, I::Getfield(field)) => code.instructions[at] = I::Getstatic(*field),
            (0..4, I::Putstatic(field)) => code.instructions[at] = I::Putfield(*field),
            (0..4, I::InvokeVirtual(method)) => code.instructions[at] = I::InvokeSpecial(method.clone()),
            (4, _) => code.instructions.swap(at, at + 1),
            (5, instruction) => *instruction = I::Goto(Pc(at as u32 + 1)),
            (6, _) => insert(code, at, [any]),
            (_, instruction) => *instruction = any,
        }
    }
}

/// Edits that mostly keep the typing, so that the lock check has to decide.
fn edit_monitor(code: &mut Code, arguments: u32, rng: &mut Rng) {
    use Instruction as I;
    let is_monitor = |&at: &usize| matches!(code.instructions[at], I::MEnter | I::MExit);
    let monitors: Vec<_> = (1..code.instructions.len()).filter(is_monitor).collect();
    let Some(at) = rng.choice(monitors) else { return };
    let register = Register(rng.u32(..=arguments + code.locals));
    let anywhere = rng.usize(at.saturating_sub(12)..=at);
    match (rng.u32(..4), code.instructions[at - 1].clone()) {
        (0, _) => code.instructions[at] = I::Pop,
        (1, I::Load(_)) => code.instructions[at - 1] = I::Load(register),
        (_, I::Load(monitor)) => {
            code.max_stack += 1;
            insert(code, anywhere, [I::Load(register), I::Store(monitor)]);
        }
        _ => {
            code.max_stack += 1;
            insert(code, at, [I::Dup, I::MEnter]);
        }
    }
}

/// Edits that often keep the typing, and leave values where a translation to registers does not expect them.
fn shuffle_stack(code: &mut Code, arguments: u32, rng: &mut Rng) {
    use Instruction as I;
    let takes_two = |&at: &usize| operand_count(&code.instructions[at]) >= 2;
    let Some(at) = rng.choice((0..code.instructions.len()).filter(takes_two).collect::<Vec<_>>()) else { return };
    let register = Register(arguments + code.locals);
    code.max_stack += 2;
    code.locals += 1;
    match rng.u32(..4) {
        0 => insert(code, at, [I::Swap, I::Swap]),
        1 => insert(code, at, [I::DupUnder { count: 1, under: 1 }, I::Pop, I::Swap]),
        2 => insert(code, at, [I::Swap, I::Store(register), I::Load(register), I::Swap]),
        _ => insert(
            code,
            at,
            [I::DupUnder { count: 2, under: 0 }, I::Store(register), I::Pop, I::Pop, I::Load(register)],
        ),
    }
}

fn nudge(number: u32, rng: &mut Rng) -> u32 {
    number.saturating_add_signed([-2, -1, 1, 2][rng.usize(..4)])
}

/// Inserts before the instruction `at`; what led to that one leads to the new ones.
fn insert<const COUNT: usize>(code: &mut Code, at: usize, instructions: [Instruction; COUNT]) {
    let shift = |pc: &mut Pc| pc.0 += if pc.index() > at { COUNT as u32 } else { 0 };
    for instruction in &mut code.instructions {
        match instruction {
            Instruction::Goto(target) | Instruction::IfFalse(target) => shift(target),
            Instruction::Switch(table) => {
                let table = Arc::make_mut(table);
                table.cases.iter_mut().map(|(_, target)| target).chain([&mut table.default]).for_each(shift);
            }
            _ => {}
        }
    }
    code.handlers.iter_mut().flat_map(|entry| [&mut entry.from, &mut entry.to, &mut entry.target]).for_each(shift);
    code.instructions.splice(at..at, instructions);
}
