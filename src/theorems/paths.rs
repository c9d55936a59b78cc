//! Monitor safety without joins: follows each path of a well-typed method with a distinct object for each fresh value.

use rustc_hash::{FxHashMap, FxHashSet};

use super::wt_method::{Effect, MethodType, Rules};
use crate::program::{Constant, Instruction, Pc, names};
use crate::verifier::operand_count;

/// The search gives up after this many states.
const STATES: usize = 4_000;
/// Any value that is not a reference.
const PRIMITIVE: u32 = 0;
/// Objects are renumbered from 1 at each step, so these are unused.
const FRESH: u32 = u32::MAX;
const FIRST_LITERAL: u32 = 1 << 20;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Path {
    pc: Pc,
    stack: Vec<u32>,
    registers: Vec<u32>,
    held: Vec<u32>,
}

/// An instruction at which some path leaves a monitor that is not its innermost, or the method while it holds one.
pub fn find_violation(rules: &Rules, typing: &MethodType) -> Option<Pc> {
    let registers = (1..).take(typing[0].as_ref()?.registers.len()).collect();
    let mut pending = vec![Path { pc: Pc(0), stack: Vec::new(), registers, held: Vec::new() }];
    let mut seen = FxHashSet::default();
    while let Some(mut path) = pending.pop().filter(|_| seen.len() < STATES) {
        let types = typing[path.pc.index()].as_ref()?;
        for (object, ty) in path.registers.iter_mut().zip(&types.registers) {
            *object = if ty.is_some_and(|ty| ty.is_reference()) { *object } else { PRIMITIVE };
        }
        path.renumber();
        if seen.insert(path.clone()) && !step(rules, &rules.effect(path.pc, types)?, path.clone(), &mut pending) {
            return Some(path.pc);
        }
    }
    None
}

/// Adds the path's continuations, and says whether the step is safe.
fn step(rules: &Rules, effect: &Effect, mut path: Path, pending: &mut Vec<Path>) -> bool {
    use Instruction as I;
    let instruction = &rules.code.instructions[path.pc.index()];
    let first = path.stack.len() - operand_count(instruction);
    let operands = path.stack[first..].to_vec();
    let is_harmless = matches!(instruction, I::MEnter | I::MExit | I::Getfield(_) | I::Putfield(_) | I::Cas(_))
        && path.held.contains(&operands[0]);
    if effect.raised.as_ref().is_none_or(|raised| !raised.is_empty() && !is_harmless) {
        let mut entries = rules.relevant(path.pc, &effect.raised);
        let is_caught = entries.any(|entry| {
            let stack = [&path.stack[..entry.depth as usize], &[FRESH]].concat();
            pending.push(Path { pc: entry.target, stack, ..path.clone() });
            entry.class.is_none_or(|class| class == names::throwable())
        });
        if !is_caught && !path.held.is_empty() {
            return false;
        }
    }
    path.stack.truncate(first);
    match *instruction {
        I::Load(register) => path.stack.push(path.registers[register.index()]),
        I::Store(register) => path.registers[register.index()] = operands[0],
        I::Dup => path.stack.extend([operands[0]; 2]),
        I::Swap => path.stack.extend([operands[1], operands[0]]),
        I::DupUnder { under, .. } => path.stack.extend([&operands[under.into()..], &operands].concat()),
        I::Checkcast(_) if operands[0] != PRIMITIVE => path.stack.push(operands[0]),
        I::Push(Constant::Class(_)) => {
            let same = rules.code.instructions.iter().position(|other| other == instruction);
            path.stack.extend(same.map(|pc| FIRST_LITERAL + pc as u32));
        }
        I::MEnter => path.held.push(operands[0]),
        I::MExit if path.held.pop() != Some(operands[0]) => return false,
        I::Return => return path.held.is_empty(),
        _ => {}
    }
    if let Some(after) = &effect.after {
        let results = after.stack.iter().skip(path.stack.len());
        path.stack.extend(results.map(|ty| if ty.is_reference() { FRESH } else { PRIMITIVE }));
        pending.extend(rules.successors(path.pc).map(|pc| Path { pc, ..path.clone() }));
    }
    true
}

impl Path {
    /// Gives equal numbers to paths that differ only in the names of their objects.
    fn renumber(&mut self) {
        let mut numbers = FxHashMap::default();
        let objects = self.held.iter_mut().chain(&mut self.registers).chain(&mut self.stack);
        for object in objects.filter(|object| **object != PRIMITIVE && !(FIRST_LITERAL..FRESH).contains(*object)) {
            let next = numbers.len() as u32 + 1;
            *object = *numbers.entry(*object).or_insert(next);
        }
    }
}
