//! A pass's result, and reading it instruction by instruction.

use super::frame::Step;
use super::{Budget, FlowGraph, Frame, State, Transfer};
use crate::dataflow::Node;
use crate::program::Pc;

/// The state at the start of each block; `None` where it is unreachable.
pub struct Solution<V: Copy + PartialEq, F>(pub(super) Vec<Option<Frame<V, F>>>);

impl<V: Copy + PartialEq, F: Clone> Solution<V, F> {
    /// `graph` is the one that was solved, and `transfer` agrees with the domain that solved it.
    pub fn cursor<'a, T>(&'a self, graph: &'a FlowGraph<'a>, transfer: T) -> Cursor<'a, T>
    where
        T: Transfer<Value = V, Facts = F>,
    {
        Cursor { graph, solution: self, transfer, block: None, pc: Pc(0), frame: None }
    }
}

/// Replays a block from its start, since the solution keeps no states inside blocks.
pub struct Cursor<'a, T: Transfer> {
    graph: &'a FlowGraph<'a>,
    solution: &'a Solution<T::Value, T::Facts>,
    transfer: T,
    block: Option<Node>,
    pc: Pc,
    /// The state before `pc`.
    frame: Option<State<T>>,
}

impl<T: Transfer> Cursor<'_, T> {
    /// The state before an instruction; `None` if it is unreachable. Cheap when the instructions ascend.
    pub fn seek(&mut self, pc: Pc) -> Option<&State<T>> {
        let lies_ahead_in_block = self.block.is_some_and(|block| self.pc <= pc && pc < self.graph.end(block));
        if !lies_ahead_in_block {
            let block = self.graph.block_of(pc)?;
            self.block = Some(block);
            self.pc = self.graph.start(block);
            self.frame.clone_from(&self.solution.0[block.index()]);
        }
        while self.pc < pc {
            let frame = self.frame.as_mut()?;
            let step = Step::new(self.pc, &self.graph.code.instructions[self.pc.index()]);
            match frame.evaluate(&mut self.transfer, step) {
                Ok(outcome) if outcome.completes => {
                    frame.advance(&mut self.transfer, step, outcome.result, &mut Budget::default());
                }
                _ => self.frame = None,
            }
            self.pc = self.pc.next();
        }
        self.frame.as_ref()
    }
}
