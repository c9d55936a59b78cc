//! From register code to Cranelift's, one instruction at a time.
//!
//! Each instruction makes all its checks before it has any effect. A check that fails stops at the instruction, and the
//! slow path does it in full. So machine code has no exceptions, and the code of handlers is the interpreter's, up to
//! the next call or the next head of a loop.

mod arithmetic;
mod calls;
mod control;
mod emitter;
mod frame;
mod intrinsics;
mod objects;
mod operands;
mod stops;

use cranelift_codegen::ir::{self, InstBuilder, Value, types::I64};
use cranelift_codegen::isa::TargetFrontendConfig;
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext, Variable};

use self::control::Targets;
use self::emitter::Emitter;
use self::frame::Frame;
use self::operands::Proofs;
use self::stops::Stops;
use super::context::Runtime;
use super::facts::{self, Facts};
use super::graph::Graph;
use crate::dataflow::Node;
use crate::engine::Machine;
use crate::engine::aggressive::functions::Function;
use crate::engine::aggressive::ir::{Op, RegisterCode};
use crate::engine::aggressive::liveness::Liveness;
use crate::engine::aggressive::tables::Tables;

/// Cranelift would take seconds over a larger function.
const MOST_INSTRUCTIONS: usize = 8_000;
const MOST_SLOTS: usize = 2_000;

pub struct Surroundings<'a, 'p> {
    pub machine: &'a Machine<'p>,
    pub tables: &'a mut Tables,
    pub runtime: &'a mut Runtime,
    pub target: TargetFrontendConfig,
}

pub struct Lowered {
    pub code: ir::Function,
    /// The labels at which it can be entered, by instruction: the function's entry, and the heads of loops.
    pub entries: Vec<usize>,
}

struct Lowering<'a, 'p> {
    function: &'a Function<'p>,
    code: &'a RegisterCode<'p>,
    machine: &'a Machine<'p>,
    tables: &'a mut Tables,
    runtime: &'a mut Runtime,
    graph: &'a Graph,
    /// By block.
    starts: &'a [Option<Facts>],
    liveness: &'a Liveness,

    out: Emitter<'a>,
    frame: Frame,
    fuel: Variable,
    targets: Targets,
    stops: Stops,
    proofs: Proofs,
    /// The block at hand, and the instruction. There is no block in the prologue.
    node: Option<Node>,
    place: usize,
}

pub fn lower(function: &Function, surroundings: Surroundings) -> Option<Lowered> {
    let Surroundings { machine, tables, runtime, target } = surroundings;
    let code = &function.registers;
    if code.instructions.len() > MOST_INSTRUCTIONS || code.frame_slots > MOST_SLOTS {
        return None;
    }
    let graph = Graph::of(code);
    let starts = facts::solve(code, &graph, machine);

    let mut lowered = ir::Function::with_name_signature(Default::default(), calls::signature(target.default_call_conv));
    let mut builder_context = FunctionBuilderContext::new();
    let mut out = Emitter::new(FunctionBuilder::new(&mut lowered, &mut builder_context), runtime.context());
    let parameters: Vec<Value> = out.begin_function();
    let mut lowering = Lowering {
        function,
        code,
        machine,
        tables,
        runtime,
        graph: &graph,
        starts: &starts,
        liveness: function.needed_slots(),
        frame: Frame::new(parameters[0], Facts::at_entry(code, machine), code.frame_slots),
        fuel: out.builder.declare_var(I64),
        out,
        targets: Targets::default(),
        stops: Stops::default(),
        proofs: Proofs::default(),
        node: None,
        place: 0,
    };
    let heads = lowering.heads_of_loops();
    lowering.prologue(parameters[1], &parameters[2..], &heads);
    let mut entries = vec![Node(0)];
    entries.extend(heads);
    for block in graph.reachable_from(entries.iter().copied()).ones() {
        lowering.block(Node(block as u32));
    }
    lowering.finish(target);

    let entries = entries.iter().filter_map(|block| graph.blocks[block.index()].label).collect();
    Some(Lowered { code: lowered, entries })
}

impl Lowering<'_, '_> {
    /// Those with a map, which says what the interpreter has in the frame.
    fn heads_of_loops(&self) -> Vec<Node> {
        let has_map = |head: &Node| {
            let label = self.graph.blocks[head.index()].label;
            label.is_some_and(|label| self.code.instructions[label].map.is_some())
        };
        let heads = self.graph.loops.iter().map(|found| found.head);
        heads.filter(has_map).filter(|&head| !self.leads_to_replacement(head)).collect()
    }

    /// A function that has been replaced is still compiled if a thread stays long in a loop of an inlined method.
    fn leads_to_replacement(&self, block: Node) -> bool {
        self.function.is_replaced.get() && self.code.loops.iter().any(|&(_, head)| self.graph.block_at(head) == block)
    }

    fn block(&mut self, node: Node) {
        let block = &self.graph.blocks[node.index()];
        self.node = Some(node);
        if block.label.is_some() {
            self.begin_labelled(node);
        } else if let Some(facts) = &self.starts[node.index()] {
            self.frame.facts.clone_from(facts);
        }
        for place in block.instructions.clone() {
            if !self.out.is_open {
                return;
            }
            self.place = place;
            self.stops.begin_instruction();
            let instruction = &self.code.instructions[place];
            self.operation(&instruction.op);
            self.frame.facts.apply(instruction, &self.machine.linker);
        }
        let next = Node(node.0 + 1);
        if self.out.is_open && self.graph.blocks[next.index()].label.is_some() {
            self.fall_into(next);
        }
    }

    fn operation(&mut self, op: &Op) {
        match *op {
            Op::Label(_) => {}
            Op::Reserve => self.reserve(),
            Op::Load { target, number, source } => self.load(target, number, source),
            Op::Literal { target, slot, .. } => self.literal(target, slot),
            Op::Binary { target, op, number, left, right } => self.binary(target, op, number, left, right),
            Op::Compare { target, test } => self.compare(target, test),
            Op::Unary { target, op, source } => self.unary(target, op, source),
            Op::Store { place, value, ty } => self.store(place, value, ty),
            Op::Update { place, op, number, value } => self.update(place, op, number, value),
            Op::CompareAndSet { target, place, expected, value } => {
                self.compare_and_set(target, place, expected, value)
            }
            Op::New { target, class, words } => self.new_instance(target, class, words),
            Op::NewArray { target, class, storage, length } => self.new_array(target, class, storage, length),
            Op::CheckCast { target, object, class } => self.check_cast(target, object, class),
            Op::InstanceOf { target, object, class } => self.instance_of(target, object, class),
            Op::NullCheck { object, .. } => _ = self.non_null(object),
            Op::Enter(object) => self.enter_monitor(object),
            Op::Exit(object) => self.exit_monitor(object),
            Op::Initialize { class, .. } => self.check_initialized(class),

            Op::Jump(to) => self.jump(to),
            Op::Branch { test, to, .. } => self.branch(test, to),
            Op::Step { counter, step, test, to } => self.step(counter, step, test, to),
            Op::Guard { object, class, otherwise } => self.guard(object, class, otherwise),
            Op::Switch { key, ref cases, default } => self.switch(key, cases, default),
            Op::Call(ref call) => self.call(call),
            Op::Return(number, value) => self.leave(number, value),
            Op::Throw(_) | Op::Fail(_) | Op::UserCode | Op::Lend(_) | Op::Construction { .. } => self.stop(),
        }
    }

    fn finish(mut self, target: TargetFrontendConfig) {
        self.emit_backward_edges();
        self.stops.emit(&mut self.out, self.frame.address);
        self.out.builder.seal_all_blocks();
        self.out.builder.finalize(target);
    }

    fn leave_with(&mut self, value: Value, fuel: Value) {
        self.out.ins().return_(&[value, fuel]);
        self.out.is_open = false;
    }
}
