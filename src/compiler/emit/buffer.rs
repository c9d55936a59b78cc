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

#[derive(Clone, Copy)]
struct MarkState {
    place: Pc,
    /// Whether reachable code jumps to it.
    is_targeted: bool,
}

/// Instructions that cannot be reached are dropped as they come, so its user need not know which those are.
pub struct CodeBuffer {
    /// Until `finish`, a jump's `Pc` is the number of a mark.
    code: Code,
    marks: Vec<MarkState>,
    reachable: bool,
    /// Of the operand stack.
    pub depth: u32,
    /// The line that new instructions get.
    pub line: u32,
}

impl CodeBuffer {
    pub fn new() -> Self {
        Self { code: Code::default(), marks: Vec::new(), reachable: true, depth: 0, line: 0 }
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
        let mark = Mark(self.marks.len() as u32);
        self.marks.push(MarkState { place: Pc(0), is_targeted: false });
        mark
    }

    pub fn is_targeted(&self, mark: Mark) -> bool {
        self.marks[mark.0 as usize].is_targeted
    }

    pub fn place(&mut self, mark: Mark) {
        self.marks[mark.0 as usize].place = self.pc();
        self.reachable |= self.is_targeted(mark);
    }

    /// The operand of a jump from here to `mark`.
    pub fn refer_to(&mut self, mark: Mark) -> Pc {
        self.marks[mark.0 as usize].is_targeted |= self.reachable;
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
            for &class in classes {
                // One entry past the limit is enough for the error.
                if self.code.handlers.len() <= limits::HANDLERS {
                    self.code.handlers.push(Handler { from: range.start, to: range.end, class, target, depth });
                }
            }
        }
        self.reachable = !ranges.is_empty();
        self.depth = depth + 1;
        self.code.max_stack = self.code.max_stack.max(self.depth);
    }

    /// Replaces the marks in jumps by their places.
    pub fn finish(self) -> Code {
        let mut code = self.code;
        let mut places: Vec<Pc> = self.marks.iter().map(|mark| mark.place).collect();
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
                    for (_, target) in table.cases.iter_mut() {
                        resolve(target);
                    }
                    resolve(&mut table.default);
                }
                _ => {}
            }
        }
        code
    }
}
