//! A method's code, cut into blocks.

use super::handlers::HandlerTable;
use super::{Raises, Rejection};
use crate::dataflow::{Node, reverse_postorder};
use crate::diagnostic::{Diagnostic, Kind, Place};
use crate::program::{Code, Instruction, MethodHandle, Pc, Program, Symbol};
use crate::verifier::place;

/// What every pass over one method shares.
pub struct FlowGraph<'p> {
    pub program: &'p Program,
    pub method: MethodHandle<'p>,
    pub code: &'p Code,
    /// The first instruction of each block, ascending.
    starts: Vec<Pc>,
    /// The order in which the solver prefers to visit the blocks.
    pub order: Vec<Node>,
    pub(super) handlers: HandlerTable<'p>,
}

impl<'p> FlowGraph<'p> {
    /// `catches` gives the exceptions that make an entry for a class relevant.
    pub fn new(
        program: &'p Program,
        method: MethodHandle<'p>,
        catches: impl FnMut(Symbol) -> Raises,
    ) -> Result<Self, Box<Diagnostic>> {
        let refuse = |kind, message| Box::new(Diagnostic::error(kind, place::of_method(method), message));
        let Some(code) = method.declaration.code.as_deref().filter(|code| !code.instructions.is_empty()) else {
            return Err(refuse(Kind::Type, "the method has no instructions".to_owned()));
        };
        let handlers =
            HandlerTable::new(code, catches).map_err(|Rejection(rejection)| refuse(Kind::Limit, rejection.message))?;
        let (starts, jumps_back) = block_starts(code);
        let mut graph = Self { program, method, code, starts, order: Vec::new(), handlers };
        // Without a jump back, the order of the code is a reverse postorder already.
        graph.order =
            if jumps_back { graph.visiting_order() } else { (0..graph.starts.len() as u32).map(Node).collect() };
        Ok(graph)
    }

    pub fn register_count(&self) -> usize {
        self.method.argument_count() + self.code.locals as usize
    }

    pub fn instructions(&self) -> impl Iterator<Item = (Pc, &'p Instruction)> + use<'p> {
        (0..).map(Pc).zip(&self.code.instructions)
    }

    /// The instructions, block by block in the order of visits.
    pub fn instructions_in_order(&self) -> impl Iterator<Item = (Pc, &'p Instruction)> {
        let pcs = self.order.iter().flat_map(|&block| self.start(block).0..self.end(block).0).map(Pc);
        pcs.map(|pc| (pc, &self.code.instructions[pc.index()]))
    }

    pub fn place(&self, pc: Pc) -> Place {
        place::of_instruction(self.method, pc)
    }

    /// The number that the user knows an instruction by: for a class file, its bytecode offset.
    pub fn number(&self, pc: Pc) -> u32 {
        self.code.offsets.get(pc).unwrap_or(pc.0)
    }

    /// The block that holds an instruction; `None` outside the code.
    pub(super) fn block_of(&self, pc: Pc) -> Option<Node> {
        let after = self.starts.partition_point(|&start| start <= pc);
        (pc.index() < self.code.instructions.len()).then(|| Node(after as u32 - 1))
    }

    pub(super) fn start(&self, block: Node) -> Pc {
        self.starts[block.index()]
    }

    /// The instruction after the block's last.
    pub(super) fn end(&self, block: Node) -> Pc {
        self.starts.get(block.index() + 1).copied().unwrap_or(Pc(self.code.instructions.len() as u32))
    }

    /// One edge for each entry, from where its range starts, is enough to put a handler between the code that it
    /// covers and the code after it.
    fn visiting_order(&self) -> Vec<Node> {
        let ends = self.code.handlers.iter().map(|entry| self.block_of(entry.from).zip(self.block_of(entry.target)));
        let mut handler_edges: Vec<_> = ends.flatten().collect();
        handler_edges.sort_by_key(|(from, _)| from.0);
        reverse_postorder(self.starts.len(), |block, successors| {
            let end = self.end(block);
            let last = &self.code.instructions[end.index() - 1];
            if last.falls_through() {
                successors.extend(self.block_of(end));
            }
            successors.extend(last.jump_targets().filter_map(|target| self.block_of(target)));
            let first_edge = handler_edges.partition_point(|(from, _)| from.0 < block.0);
            let own_edges = handler_edges[first_edge..].iter().take_while(|(from, _)| *from == block);
            successors.extend(own_edges.map(|&(_, handler)| handler));
        })
    }
}

/// The first instruction of each block, and whether any jump goes back.
fn block_starts(code: &Code) -> (Vec<Pc>, bool) {
    let mut starts = Vec::with_capacity(2 + code.instructions.len() / 4);
    starts.push(Pc(0));
    let mut jumps_back = false;
    for (next, instruction) in (1..).map(Pc).zip(&code.instructions) {
        if !instruction.falls_through() || matches!(instruction, Instruction::IfFalse(_)) {
            starts.push(next);
            for target in instruction.jump_targets() {
                jumps_back |= target < next;
                starts.push(target);
            }
        }
    }
    starts.extend(code.handlers.iter().map(|handler| handler.target));
    starts.retain(|start| start.index() < code.instructions.len());
    starts.sort_unstable();
    starts.dedup();
    (starts, jumps_back)
}
