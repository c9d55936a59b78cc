//! The basic blocks of register code, and its loops.

use std::ops::Range;

use fixedbitset::FixedBitSet;

use crate::dataflow::Node;
use crate::engine::aggressive::ir::{Label, Op, Operand, RegisterCode};

pub struct Block {
    /// With the labels at its start. Those take no room in threaded code, so they are one place.
    pub instructions: Range<usize>,
    /// The last of those labels, whose map is the one that holds.
    pub label: Option<usize>,
    pub successors: Vec<Node>,
}

pub struct Loop {
    pub head: Node,
    pub blocks: FixedBitSet,
    /// The slots that its instructions read or write, and those that they write.
    pub used: FixedBitSet,
    pub written: FixedBitSet,
}

pub struct Graph {
    pub blocks: Vec<Block>,
    by_label: Vec<Node>,
    /// The smallest first.
    pub loops: Vec<Loop>,
}

impl Graph {
    pub fn of(code: &RegisterCode) -> Self {
        let mut graph = Self { blocks: Vec::new(), by_label: vec![Node(0); code.label_count], loops: Vec::new() };
        graph.cut(code);
        graph.connect(code);
        graph.find_loops(code);
        graph
    }

    pub fn block_at(&self, label: Label) -> Node {
        self.by_label[label.index()]
    }

    /// The blocks to which only the interpreter comes by an exception.
    pub fn handlers(&self, code: &RegisterCode) -> Vec<Node> {
        let entries = code.scopes.iter().flat_map(|scope| scope.handlers.iter().flatten());
        entries.map(|entry| self.block_at(entry.label)).collect()
    }

    pub fn innermost_loop(&self, block: Node) -> Option<&Loop> {
        self.loops.iter().find(|candidate| candidate.blocks.contains(block.index()))
    }

    pub fn reachable_from(&self, roots: impl IntoIterator<Item = Node>) -> FixedBitSet {
        let mut reached = FixedBitSet::with_capacity(self.blocks.len());
        let mut pending = Vec::from_iter(roots);
        while let Some(block) = pending.pop() {
            if !reached.put(block.index()) {
                pending.extend(&self.blocks[block.index()].successors);
            }
        }
        reached
    }

    fn cut(&mut self, code: &RegisterCode) {
        let mut previous: Option<&Op> = None;
        for (place, instruction) in code.instructions.iter().enumerate() {
            let begins = match (previous, &instruction.op) {
                (None, _) => true,
                (Some(Op::Label(_)), _) => false,
                (_, Op::Label(_)) => true,
                (Some(previous), _) => ends_block(previous),
            };
            if begins {
                self.blocks.push(Block { instructions: place..place, label: None, successors: Vec::new() });
            }
            let node = Node(self.blocks.len() as u32 - 1);
            let block = &mut self.blocks[node.index()];
            block.instructions.end = place + 1;
            if let Op::Label(label) = instruction.op {
                block.label = Some(place);
                self.by_label[label.index()] = node;
            }
            previous = Some(&instruction.op);
        }
    }

    fn connect(&mut self, code: &RegisterCode) {
        for (next, block) in (1..).map(Node).zip(&mut self.blocks) {
            let last = &code.instructions[block.instructions.end - 1].op;
            if last.falls_through() {
                block.successors.push(next);
            }
            last.each_label(|label| block.successors.push(self.by_label[label.index()]));
        }
    }

    /// An edge to a block on the path of a depth-first search closes a loop, whose head is that block. The loop has the
    /// blocks below the head from which the edge can be reached. Only speed depends on getting odd loops right.
    fn find_loops(&mut self, code: &RegisterCode) {
        let search = DepthFirst::of(self, [vec![Node(0)], self.handlers(code)].concat());
        let mut predecessors = vec![Vec::new(); self.blocks.len()];
        for (from, block) in (0..).map(Node).zip(&self.blocks) {
            for to in &block.successors {
                predecessors[to.index()].push(from);
            }
        }
        for head in (0..self.blocks.len() as u32).map(Node) {
            let below_head = |block: &&Node| search.is_ancestor(head, **block);
            let mut pending: Vec<Node> = predecessors[head.index()].iter().filter(below_head).copied().collect();
            if pending.is_empty() {
                continue;
            }
            let mut blocks = FixedBitSet::with_capacity(self.blocks.len());
            blocks.insert(head.index());
            while let Some(block) = pending.pop() {
                if !blocks.put(block.index()) {
                    pending.extend(predecessors[block.index()].iter().filter(below_head));
                }
            }
            self.loops.push(self.describe_loop(code, head, blocks));
        }
        self.loops.sort_by_key(|found| found.blocks.count_ones(..));
    }

    fn describe_loop(&self, code: &RegisterCode, head: Node, blocks: FixedBitSet) -> Loop {
        let mut used = FixedBitSet::with_capacity(code.frame_slots);
        let mut written = used.clone();
        for block in blocks.ones() {
            for instruction in &code.instructions[self.blocks[block].instructions.clone()] {
                let read = instruction.op.operands().into_iter().flat_map(Operand::slots);
                used.extend(read.map(|slot| slot.index()));
                written.extend(instruction.op.written().map(|(slot, _)| slot.index()));
            }
        }
        used.union_with(&written);
        Loop { head, blocks, used, written }
    }
}

fn ends_block(op: &Op) -> bool {
    !op.falls_through() || matches!(op, Op::Branch { .. } | Op::Step { .. } | Op::Guard { .. })
}

/// For each block, the times at which the search entered and left it. Empty for one that it did not reach.
struct DepthFirst(Vec<Range<usize>>);

impl DepthFirst {
    fn of(graph: &Graph, roots: Vec<Node>) -> Self {
        let mut visits = vec![0..0; graph.blocks.len()];
        let mut time = 0;
        // Each block on the path, with the successors that it has yet to try.
        let mut path = vec![(None, roots.iter())];
        while let Some((block, successors)) = path.last_mut() {
            time += 1;
            match successors.next() {
                Some(next) if visits[next.index()].start == 0 => {
                    visits[next.index()].start = time;
                    path.push((Some(*next), graph.blocks[next.index()].successors.iter()));
                }
                Some(_) => {}
                None => {
                    if let Some(block) = block {
                        visits[block.index()].end = time;
                    }
                    path.pop();
                }
            }
        }
        Self(visits)
    }

    /// A block is its own ancestor.
    fn is_ancestor(&self, upper: Node, lower: Node) -> bool {
        self.0[upper.index()].contains(&self.0[lower.index()].start)
    }
}
