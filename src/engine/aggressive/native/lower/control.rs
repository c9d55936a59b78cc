//! The prologue, labels and jumps. As in threaded code, a backward jump spends fuel.
//!
//! A loop spends it at its head, so that its last branch can go straight there, and a forward jump to the head brings
//! one unit more. All ways into a loop meet in a block before it, into which Cranelift hoists what does not change.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{Block, InstBuilder, Value};
use cranelift_frontend::Switch;
use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::Lowering;
use super::emitter::type_of;
use super::frame::{self, Residence, slots_in};
use super::stops::return_stopped;
use crate::dataflow::Node;
use crate::engine::aggressive::ir::{Label, Op, Operand, Slot, Test};
use crate::engine::aggressive::native::context::Context;
use crate::engine::aggressive::native::facts::{Facts, Shapes};
use crate::engine::aggressive::native::graph::Loop;
use crate::heap::ClassId;

/// A block with a label, as the edges to it see it.
#[derive(Clone)]
struct Target {
    block: Block,
    /// Of the head of a loop.
    preheader: Option<Block>,
    /// Of any other: where backward jumps go, to spend their fuel.
    backward: Option<Block>,
    /// The slots that are live and hold something.
    live: FixedBitSet,
    residence: Residence,
}

#[derive(Default)]
pub struct Targets(FxHashMap<u32, Target>);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Direction {
    Forward,
    Backward,
}

impl<'a> Lowering<'a, '_> {
    pub(super) fn prologue(&mut self, fuel: Value, arguments: &[Value], heads: &[Node]) {
        self.out.builder.def_var(self.fuel, fuel);
        if !heads.is_empty() {
            self.dispatch_to_loops(heads);
        }
        let arguments: Vec<_> = (0..self.code.link.0).map(Slot).zip(arguments.iter().copied()).collect();

        // A call that lacks room or fuel is handed to the interpreter.
        let refusal = self.out.new_cold_block();
        let limit = self.out.context_constant(I64, offset_of!(Context, call_limit));
        let lacks_room = self.out.ins().icmp(IntCC::UnsignedGreaterThan, self.frame.address, limit);
        self.out.jump_if(lacks_room, refusal, &[]);
        let lacks_fuel = self.out.compare(IntCC::Equal, fuel, 0);
        let body = self.out.new_block();
        self.out.ins().brif(lacks_fuel, refusal, &[], body, &[]);
        self.out.continue_in(refusal);
        frame::write(&mut self.out, self.frame.address, &arguments);
        return_stopped(&mut self.out, self.frame.address, fuel);

        self.out.continue_in(body);
        self.add_fuel(-1);
        for (slot, bits) in arguments {
            for shape in self.frame.facts[slot].shapes {
                let value = self.out.value_of(type_of(shape), bits);
                self.frame.set(&mut self.out, slot, shape, value);
            }
        }
        self.fall_into(Node(0));
    }

    /// Lets the interpreter hand over a running loop, whose slots are all in the frame.
    fn dispatch_to_loops(&mut self, heads: &[Node]) {
        let number = self.out.context_variable(offset_of!(Context, entry));
        let dispatch = self.out.new_cold_block();
        let call = self.out.new_block();
        self.out.ins().brif(number, dispatch, &[], call, &[]);

        self.out.continue_in(dispatch);
        self.out.is_cold = true;
        let zero = self.out.constant(I64, 0);
        self.out.set_context_variable(offset_of!(Context, entry), zero);
        for (own_number, &head) in (1..).zip(heads) {
            if own_number == heads.len() as i64 {
                let edge = self.edge_to(head, Direction::Forward);
                self.take_edge(edge);
            } else {
                let is_own = self.out.compare(IntCC::Equal, number, own_number);
                self.branch_to(is_own, head, Direction::Forward);
            }
        }
        self.out.is_cold = false;
        self.out.continue_in(call);
    }

    pub(super) fn add_fuel(&mut self, amount: i64) {
        let fuel = self.out.builder.use_var(self.fuel);
        let sum = self.out.add(fuel, amount);
        self.out.builder.def_var(self.fuel, sum);
    }

    fn loop_at(&self, head: Node) -> Option<&'a Loop> {
        self.graph.loops.iter().find(|found| found.head == head)
    }

    fn facts_at(&self, node: Node) -> &'a Facts {
        self.starts[node.index()].as_ref().expect("a block that is jumped to has been reached")
    }

    fn target(&mut self, node: Node) -> &mut Target {
        if !self.targets.0.contains_key(&node.0) {
            let target = self.new_target(node);
            self.targets.0.insert(node.0, target);
        }
        self.targets.0.get_mut(&node.0).expect("it has just been made")
    }

    fn new_target(&mut self, node: Node) -> Target {
        let label = self.graph.blocks[node.index()].label.expect("only a block with a label is jumped to");
        let facts = self.facts_at(node);
        let mut live = self.liveness.before(label).clone();
        for slot in slots_in(self.liveness.before(label)) {
            live.set(slot.index(), !facts[slot].shapes.is_empty());
        }
        let mut residence = Residence { held: live.clone(), dirty: live.clone() };
        if let Some(around) = self.graph.innermost_loop(node) {
            residence.held.intersect_with(&around.used);
            residence.dirty.intersect_with(&around.written);
        }
        let block = if self.is_rare(node) { self.out.new_cold_block() } else { self.out.builder.create_block() };
        let preheader = self.loop_at(node).map(|_| self.out.builder.create_block());
        Target { block, preheader, backward: None, live, residence }
    }

    /// Whether the block throws, or makes the call that a failed guard falls back on.
    fn is_rare(&self, node: Node) -> bool {
        let block = &self.graph.blocks[node.index()];
        let instructions = &self.code.instructions[block.instructions.clone()];
        instructions.iter().any(|instruction| match &instruction.op {
            Op::Call(call) => call.is_fallback,
            op => matches!(op, Op::Throw(_) | Op::Fail(_)),
        })
    }

    pub(super) fn begin_labelled(&mut self, node: Node) {
        let target = self.target(node).clone();
        if let Some(preheader) = target.preheader {
            self.out.switch_to(preheader);
            self.add_fuel(1);
            self.out.jump(target.block, &[]);
        }
        self.out.switch_to(target.block);
        self.out.is_cold = self.is_rare(node);
        self.stand_at(node, target.residence);
        if target.preheader.is_some() {
            self.spend_fuel_or_stop();
        }
        if self.leads_to_replacement(node) {
            self.stop_for_replacement();
        }
    }

    fn stand_at(&mut self, node: Node, residence: Residence) {
        self.place = self.graph.blocks[node.index()].label.expect("it is a target");
        self.frame.facts.clone_from(self.facts_at(node));
        self.frame.residence = residence;
        self.proofs.clear();
    }

    pub(super) fn fall_into(&mut self, node: Node) {
        let edge = self.edge_to(node, Direction::Forward);
        self.take_edge(edge);
    }

    fn direction_of(&self, label: Label) -> (Node, Direction) {
        let is_behind = self.function.code.instruction_of(label) <= self.place;
        (self.graph.block_at(label), if is_behind { Direction::Backward } else { Direction::Forward })
    }

    fn edge_to(&mut self, node: Node, direction: Direction) -> Edge {
        let target = self.target(node).clone();
        let is_inside =
            self.loop_at(node).zip(self.node).is_some_and(|(around, from)| around.blocks.contains(from.index()));
        let block = match (target.preheader, direction) {
            (Some(preheader), Direction::Forward) if !is_inside => preheader,
            (None, Direction::Backward) => {
                let block = target.backward.unwrap_or_else(|| self.out.builder.create_block());
                *self.target(node).backward.insert(block)
            }
            _ => target.block,
        };
        let brings_fuel = is_inside && direction == Direction::Forward;
        Edge { node, block, brings_fuel, target }
    }

    /// The slots stay where they were, as far as the code after a branch can tell.
    fn take_edge(&mut self, Edge { node, block, brings_fuel, target }: Edge) {
        let before = self.frame.residence.clone();
        let facts = self.facts_at(node);
        self.frame.move_to(&mut self.out, &target.residence, &target.live, facts);
        if brings_fuel {
            self.add_fuel(1);
        }
        self.out.jump(block, &[]);
        self.frame.residence = before;
    }

    fn branch_to(&mut self, condition: Value, node: Node, direction: Direction) {
        let edge = self.edge_to(node, direction);
        if !edge.brings_fuel && !self.frame.differs_from(&edge.target.residence, &edge.target.live) {
            self.out.jump_if(condition, edge.block, &[]);
            return;
        }
        let taken = if self.is_rare(node) { self.out.new_cold_block() } else { self.out.new_block() };
        let next = self.out.new_block();
        self.out.ins().brif(condition, taken, &[], next, &[]);
        self.out.continue_in(taken);
        self.take_edge(edge);
        self.out.continue_in(next);
    }

    /// The blocks in which backward jumps spend their fuel, unless they go to the head of a loop.
    pub(super) fn emit_backward_edges(&mut self) {
        for node in (0..self.graph.blocks.len() as u32).map(Node) {
            let Some(target @ Target { backward: Some(block), .. }) = self.targets.0.get(&node.0).cloned() else {
                continue;
            };
            self.out.continue_in(block);
            self.out.is_cold = false;
            self.stand_at(node, target.residence);
            self.spend_fuel_or_stop();
            self.out.jump(target.block, &[]);
        }
    }

    pub(super) fn jump(&mut self, to: Label) {
        let (node, direction) = self.direction_of(to);
        let edge = self.edge_to(node, direction);
        self.take_edge(edge);
    }

    pub(super) fn branch(&mut self, test: Test, to: Label) {
        let holds = self.test(test);
        let (node, direction) = self.direction_of(to);
        self.branch_to(holds, node, direction);
    }

    pub(super) fn step(&mut self, counter: Slot, step: Operand, test: Test, to: Label) {
        let before = self.frame.get(&mut self.out, counter, Shapes::I32);
        let step = self.read(step, Shapes::I32);
        let limit = self.read(test.right, Shapes::I32);
        let after = self.out.ins().iadd(before, step);
        self.frame.set(&mut self.out, counter, Shapes::I32, after);
        // The edge needs the counter's new shape.
        self.frame.facts.apply(&self.code.instructions[self.place], &self.machine.linker);
        let holds = self.condition(test, after, limit);
        let (node, direction) = self.direction_of(to);
        self.branch_to(holds, node, direction);
    }

    /// A guard spends no fuel, wherever its label is.
    pub(super) fn guard(&mut self, object: Slot, class: ClassId, otherwise: Label) {
        let object = self.reference(object);
        let found = self.class_of(object);
        let differs = self.out.compare(IntCC::NotEqual, found, class.0.into());
        self.branch_to(differs, self.graph.block_at(otherwise), Direction::Forward);
        self.proofs.add_class(object, class);
    }

    pub(super) fn switch(&mut self, key: Slot, cases: &[(i32, Label)], default: Label) {
        let key = self.frame.get(&mut self.out, key, Shapes::I32);
        let mut arms: Vec<(Label, Block)> = Vec::new();
        let mut by_label = FxHashMap::default();
        for label in cases.iter().map(|&(_, label)| label).chain([default]) {
            by_label.entry(label).or_insert_with(|| {
                let block = self.out.new_block();
                arms.push((label, block));
                block
            });
        }
        // The table's keys have no sign.
        let lowest = cases.first().map_or(0, |&(key, _)| key);
        let mut switch = Switch::new();
        for (case, label) in cases {
            switch.set_entry(case.abs_diff(lowest).into(), by_label[label]);
        }
        let lowest = self.out.constant(I32, lowest.cast_unsigned().into());
        let distance = self.out.ins().isub(key, lowest);
        switch.emit(&mut self.out.builder, distance, by_label[&default]);
        for (label, block) in arms {
            self.out.continue_in(block);
            self.jump(label);
        }
    }
}

struct Edge {
    node: Node,
    block: Block,
    brings_fuel: bool,
    target: Target,
}
