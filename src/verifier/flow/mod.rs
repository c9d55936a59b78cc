//! The stack plumbing that every pass shares: blocks, edges, and the moves between stack and registers.
//!
//! A pass is a [`Domain`], which gives values their meaning and never sees a `Load`, `Store`, `Dup`, `Swap` or `Pop`.
//! [`FlowGraph::solve`] finds its state at the start of each block, and a [`Cursor`] replays a block for the states
//! inside.

mod analyzer;
mod budget;
mod cursor;
mod frame;
mod funnels;
mod graph;
mod handlers;
mod registers;
mod rejection;
mod trail;

pub use budget::Budget;
pub use cursor::{Cursor, Solution};
pub use frame::{Frame, operand_count};
pub use graph::FlowGraph;
pub use handlers::Raises;
pub use registers::Registers;
pub use rejection::Rejection;

use crate::diagnostic::Kind;
use crate::program::{Handler, Instruction, Pc};

/// The state of a pass before one instruction.
pub type State<T> = Frame<<T as Transfer>::Value, <T as Transfer>::Facts>;

/// What an instruction does with its operands.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Outcome<V> {
    /// The value that it pushes.
    pub result: Option<V>,
    pub raises: Raises,
    /// False if it is certain to throw, as the paper's † instructions are on the null type.
    pub completes: bool,
}

impl<V> Outcome<V> {
    pub const NOTHING: Self = Self { result: None, raises: Raises::empty(), completes: true };

    pub fn map<W>(self, result: impl FnOnce(V) -> W) -> Outcome<W> {
        Outcome { result: self.result.map(result), raises: self.raises, completes: self.completes }
    }
}

/// The meaning of single instructions, which is all that a replay needs.
pub trait Transfer {
    type Value: Copy + PartialEq;
    /// What the pass knows beside the slots, such as the held monitors.
    type Facts: Clone;

    /// Checks an instruction in the state before it. `operands` is the top of that state's stack.
    fn evaluate(
        &mut self,
        pc: Pc,
        instruction: &Instruction,
        operands: &[Self::Value],
        frame: &State<Self>,
    ) -> Result<Outcome<Self::Value>, Rejection>;

    /// Changes the facts once an instruction other than `IfFalse` has completed.
    fn update(&mut self, _pc: Pc, _instruction: &Instruction, _operands: &[Self::Value], _facts: &mut Self::Facts) {}
}

/// Which exception table entries give an instruction an edge.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum HandlerEdges {
    /// The paper's relevant entries: an `Any` counts for every instruction, and no entry shadows another.
    /// Only for a domain without facts.
    Relevant,
    /// The relevant entries of an instruction that may throw, up to the first that catches everything.
    Feasible,
}

/// One pass over a method's code.
pub trait Domain: Transfer {
    const KIND: Kind;
    const EDGES: HandlerEdges = HandlerEdges::Feasible;

    fn entry(&mut self) -> State<Self>;

    /// The exception as the handler receives it.
    fn caught(&mut self, handler: &Handler) -> Result<Self::Value, Rejection>;

    /// The facts on one edge of an `IfFalse`, if the condition's value adds to them.
    fn assume(&mut self, _condition: Self::Value, _is_true: bool, _facts: &Self::Facts) -> Option<Self::Facts> {
        None
    }

    /// Under feasible edges, the facts that a handler receives if the instruction may change them before it throws.
    fn interrupted(
        &mut self,
        _pc: Pc,
        _instruction: &Instruction,
        _operands: &[Self::Value],
        _facts: &Self::Facts,
    ) -> Option<Self::Facts> {
        None
    }

    /// Under feasible edges, checks a state from which an exception may leave the method.
    fn escapes(&mut self, _pc: Pc, _frame: &State<Self>) -> Result<(), Rejection> {
        Ok(())
    }

    /// Joins two states with equally high stacks that meet at `at`, and says whether `into` changed.
    fn join(
        &mut self,
        at: Pc,
        into: &mut State<Self>,
        other: &State<Self>,
        budget: &mut Budget,
    ) -> Result<bool, Rejection>;

    /// The bytes that a copy of the facts takes.
    fn size_of(_facts: &Self::Facts) -> usize {
        0
    }
}
