//! Code under construction: instructions with symbolic jump targets, the stack depth, and reachability.

use std::ops::Range;
use std::sync::Arc;

use crate::limits;
use crate::program::{Code, Handler, Instruction, Pc, Symbol};

/// A jump to a jump is redirected, through at most this many of them.
const THREADED_JUMPS: usize = 8;

/// A place in the code that jumps can name before it is known.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Mark(u32);

pub struct Buffer {
    /// Until `finish`, a jump's `Pc` is the number of a mark.
    code: Code,
    places: Vec<Pc>,
    targeted: Vec<bool>,
    reachable: bool,
    pub depth: u32,
    pub line: u32,
}

impl Buffer {
    pub fn new() -> Self {
        Self { code: Code::default(), places: Vec::new(), targeted: Vec::new(), reachable: true, depth: 0, line: 0 }
    }

    pub fn pc(&self) -> Pc {
        Pc(self.code.instructions.len() as u32)
    }

    /// False too once the code is too long, which stops nested `finally` blocks from multiplying for ever.
    pub fn is_reachable(&self) -> bool {
        self.reachable && self.code.instructions.len() <= limits::CODE_LENGTH
    }

    pub fn push(&mut self, instruction: Instruction, pops: u32, pushes: u32) {
        self.depth = self.depth - pops + pushes;
        if self.is_reachable() {
            self.code.max_stack = self.code.max_stack.max(self.depth);
            self.code.lines.mark(self.pc(), self.line);
            self.reachable = instruction.falls_through();
            self.code.instructions.push(instruction);
        }
    }

    pub fn mark(&mut self) -> Mark {
        self.places.push(Pc(0));
        self.targeted.push(false);
        Mark(self.places.len() as u32 - 1)
    }

    pub fn is_targeted(&self, mark: Mark) -> bool {
        self.targeted[mark.0 as usize]
    }

    pub fn place(&mut self, mark: Mark) {
        self.places[mark.0 as usize] = self.pc();
        self.reachable |= self.is_targeted(mark);
    }

    /// The operand of a jump from here to `mark`.
    pub fn refer_to(&mut self, mark: Mark) -> Pc {
        self.targeted[mark.0 as usize] |= self.reachable;
        Pc(mark.0)
    }

    pub fn jump(&mut self, mark: Mark) {
        let target = self.refer_to(mark);
        self.push(Instruction::Goto(target), 0, 0);
    }

    pub fn jump_if_false(&mut self, mark: Mark) {
        let target = self.refer_to(mark);
        self.push(Instruction::IfFalse(target), 1, 0);
    }

    /// Starts a handler here for exceptions of `classes` in `ranges`, with the exception above `depth` slots.
    pub fn start_handler(&mut self, ranges: &[Range<Pc>], classes: &[Option<Symbol>], depth: u32) {
        let target = self.pc();
        for range in ranges {
            let entries =
                classes.iter().map(|&class| Handler { from: range.start, to: range.end, class, target, depth });
            self.code.handlers.extend(entries.take((limits::HANDLERS + 1).saturating_sub(self.code.handlers.len())));
        }
        self.reachable = !ranges.is_empty();
        self.depth = depth + 1;
        self.code.max_stack = self.code.max_stack.max(self.depth);
    }

    pub fn finish(self) -> Code {
        let Self { mut code, mut places, .. } = self;
        for mark in 0..places.len() {
            for _ in 0..THREADED_JUMPS {
                let Some(Instruction::Goto(next)) = code.instructions.get(places[mark].index()) else { break };
                places[mark] = places[next.index()];
            }
        }
        let resolve = |target: &mut Pc| *target = places[target.index()];
        for instruction in &mut code.instructions {
            match instruction {
                Instruction::Goto(target) | Instruction::IfFalse(target) => resolve(target),
                Instruction::Switch(table) => {
                    let table = Arc::make_mut(table);
                    table.cases.iter_mut().for_each(|(_, target)| resolve(target));
                    resolve(&mut table.default);
                }
                _ => {}
            }
        }
        code
    }
}
