//! Where a method's labels and loops lie.
//!
//! Compilers put a loop's test at its top, which costs a branch and a jump in every round. *Loop inversion* repeats
//! a short test at the bottom, where it branches back to the first instruction after the original test:
//!
//! ```text
//! head: test; IfFalse exit            head: test; if false go to exit
//!       body                          body: body
//!       Goto head                           test; if true go to body
//! exit:                               exit:
//! ```

use fixedbitset::FixedBitSet;

use crate::program::{Code, Instruction, Pc};

/// The longest loop test that is repeated, in stack instructions.
const LOOP_TEST_LENGTH: usize = 12;

pub(super) struct Blocks {
    targets: Places,
    /// The starts and ends of the handlers' ranges.
    handler_edges: Places,
    loop_heads: Places,
}

impl Blocks {
    pub fn of(code: &Code) -> Self {
        let mut blocks =
            Self { targets: Places::of(code), handler_edges: Places::of(code), loop_heads: Places::of(code) };
        for handler in &code.handlers {
            blocks.targets.insert(handler.target);
            blocks.handler_edges.insert(handler.from);
            blocks.handler_edges.insert(handler.to);
        }
        for (pc, instruction) in (0..).map(Pc).zip(&code.instructions) {
            for target in instruction.jump_targets() {
                blocks.targets.insert(target);
                if target > pc {
                    continue;
                }
                blocks.loop_heads.insert(target);
                if !instruction.falls_through()
                    && let Some(test) = LoopTest::find(code, target, pc)
                {
                    blocks.targets.insert(test.body());
                    blocks.loop_heads.insert(test.body());
                }
            }
        }
        blocks
    }

    pub fn is_target(&self, pc: Pc) -> bool {
        self.targets.contains(pc)
    }

    pub fn is_handler_edge(&self, pc: Pc) -> bool {
        self.handler_edges.contains(pc)
    }

    pub fn is_loop_head(&self, pc: Pc) -> bool {
        self.loop_heads.contains(pc)
    }
}

/// A short run of instructions at the head of a loop that ends in the `IfFalse` which leaves the loop.
#[derive(Clone, Copy)]
pub(super) struct LoopTest {
    pub branch: Pc,
    pub exit: Pc,
}

impl LoopTest {
    /// `end` is the jump back to `head`.
    pub fn find(code: &Code, head: Pc, end: Pc) -> Option<Self> {
        for pc in (head.0..end.0).map(Pc).take(LOOP_TEST_LENGTH) {
            match code.instructions[pc.index()] {
                Instruction::IfFalse(exit) if exit > end => return Some(Self { branch: pc, exit }),
                Instruction::IfFalse(_) => return None,
                ref other if !other.falls_through() => return None,
                _ => {}
            }
        }
        None
    }

    pub fn body(self) -> Pc {
        self.branch.next()
    }
}

/// A set of a method's instructions.
struct Places(FixedBitSet);

impl Places {
    fn of(code: &Code) -> Self {
        Self(FixedBitSet::with_capacity(code.instructions.len()))
    }

    /// Unreachable code is not verified, so a place that it names may lie anywhere.
    fn insert(&mut self, pc: Pc) {
        if pc.index() < self.0.len() {
            self.0.insert(pc.index());
        }
    }

    fn contains(&self, pc: Pc) -> bool {
        self.0.contains(pc.index())
    }
}
