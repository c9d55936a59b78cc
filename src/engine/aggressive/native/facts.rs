//! What each slot holds, as a data-flow problem: which machine types its value has, and whether it may be null.
//!
//! Slots have no types, and a copy moves 64 bits. Machine code wants an `int` in a 32-bit register and a `double` in a
//! floating-point one. A computed value has one such *shape*, and a constant has each that its bits fit. Where paths
//! meet, the shapes that both have are left, and the verifier has seen to it that a slot which is read has the right one.
//!
//! The facts are true of the program, however a thread has come to a label. So they hold when machine code takes over.

use bitflags::bitflags;

use super::graph::Graph;
use crate::dataflow::Node;
use crate::engine::Machine;
use crate::engine::aggressive::ir::{
    Call, Dispatch, Instruction, Number, Op, Operand, RegisterCode, Slot, SlotMap, Test,
};
use crate::engine::linker::Linker;
use crate::heap::Storage;
use crate::program::{BinOp, Type};

bitflags! {
    #[derive(Clone, Copy, PartialEq, Eq, Debug)]
    pub struct Shapes: u8 {
        /// Also a reference, which is so ready to be an index. The order is that of preference for keeping all bits.
        const I64 = 1;
        const F64 = 2;
        const I32 = 4;
        const F32 = 8;
    }
}

impl Shapes {
    pub const REFERENCE: Self = Self::I64;

    pub fn of_number(number: Number) -> Self {
        match number {
            Number::Int => Self::I32,
            Number::Long => Self::I64,
            Number::Float => Self::F32,
            Number::Double => Self::F64,
        }
    }

    /// Nobody looks at a unit.
    pub fn of_type(ty: Type) -> Self {
        match ty {
            Type::VOID => Self::empty(),
            _ if ty.is_reference() => Self::REFERENCE,
            _ => Self::of_number(Number::of(ty)),
        }
    }

    pub fn of_constant(bits: u64) -> Self {
        if bits <= u32::MAX.into() { Self::all() } else { Self::I64 | Self::F64 }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Fact {
    pub shapes: Shapes,
    pub is_non_null: bool,
}

impl Fact {
    const UNUSABLE: Self = Self::of(Shapes::empty());
    const OBJECT: Self = Self { shapes: Shapes::REFERENCE, is_non_null: true };

    const fn of(shapes: Shapes) -> Self {
        Self { shapes, is_non_null: false }
    }
}

/// By slot, before one instruction.
#[derive(Clone)]
pub struct Facts(Vec<Fact>);

impl std::ops::Index<Slot> for Facts {
    type Output = Fact;

    fn index(&self, slot: Slot) -> &Fact {
        &self.0[slot.index()]
    }
}

/// The facts at the start of each block that can be reached.
pub fn solve(code: &RegisterCode, graph: &Graph, machine: &Machine) -> Vec<Option<Facts>> {
    let mut solver =
        Solver { code, graph, starts: vec![None; graph.blocks.len()], is_due: vec![false; graph.blocks.len()] };
    solver.arrive(Node(0), &Facts::at_entry(code, machine));
    for handler in graph.handlers(code) {
        let map = solver.map_of(handler).expect("a handler has a map");
        solver.arrive(handler, &Facts::of_map(code, map));
    }
    while solver.is_due.contains(&true) {
        for block in 0..graph.blocks.len() {
            if std::mem::take(&mut solver.is_due[block]) {
                solver.visit(Node(block as u32), &machine.linker);
            }
        }
    }
    solver.starts
}

struct Solver<'a, 'p> {
    code: &'a RegisterCode<'p>,
    graph: &'a Graph,
    starts: Vec<Option<Facts>>,
    is_due: Vec<bool>,
}

impl<'a> Solver<'a, '_> {
    fn map_of(&self, block: Node) -> Option<&'a SlotMap> {
        let label = self.graph.blocks[block.index()].label?;
        Some(self.code.map(self.code.instructions[label].map?))
    }

    fn arrive(&mut self, block: Node, facts: &Facts) {
        let map = self.map_of(block);
        let has_changed = match &mut self.starts[block.index()] {
            Some(known) => known.meet(facts),
            unknown => {
                unknown.insert(facts.clone()).keep_mapped(map);
                true
            }
        };
        self.is_due[block.index()] |= has_changed;
    }

    fn visit(&mut self, node: Node, linker: &Linker) {
        let block = &self.graph.blocks[node.index()];
        let mut facts = self.starts[node.index()].clone().expect("a block is due once it has been reached");
        let instructions = &self.code.instructions[block.instructions.clone()];
        for instruction in instructions {
            facts.apply(instruction, linker);
        }
        let last = &instructions[instructions.len() - 1].op;
        for (place, &successor) in block.successors.iter().enumerate() {
            let falls_through = place == 0 && last.falls_through();
            match known_on_edge(last, falls_through) {
                Some(object) => self.arrive(successor, &facts.with_object(object)),
                None => self.arrive(successor, &facts),
            }
        }
    }
}

/// The slot that is not null if control leaves the operation this way.
fn known_on_edge(op: &Op, falls_through: bool) -> Option<Slot> {
    match *op {
        Op::Guard { object, .. } if falls_through => Some(object),
        Op::Branch { test: Test { op, number: Number::Int, left, right: Operand::Constant(0), .. }, .. } => {
            let is_not_zero = if falls_through { op == BinOp::Eq } else { op == BinOp::NotEq };
            left.slot().filter(|_| is_not_zero)
        }
        _ => None,
    }
}

impl Facts {
    pub fn at_entry(code: &RegisterCode, machine: &Machine) -> Self {
        let method = machine.linker[code.scopes[0].method].handle;
        let mut facts = vec![Fact::UNUSABLE; code.frame_slots];
        for (fact, ty) in facts.iter_mut().zip(method.argument_types()) {
            *fact = Fact::of(Shapes::of_type(ty));
        }
        if machine.has_receiver(method) {
            facts[0] = Fact::OBJECT;
        }
        Self(facts)
    }

    /// A map does not say which kind of number a slot holds, so its bits stand for each.
    fn of_map(code: &RegisterCode, map: &SlotMap) -> Self {
        let mut facts = vec![Fact::UNUSABLE; code.frame_slots];
        for slot in map.references.ones() {
            facts[slot] = Fact::of(Shapes::REFERENCE);
        }
        for slot in map.primitives.ones() {
            facts[slot] = Fact::of(Shapes::all());
        }
        Self(facts)
    }

    fn keep_mapped(&mut self, map: Option<&SlotMap>) {
        let Some(map) = map else { return };
        for (slot, fact) in self.0.iter_mut().enumerate() {
            if !map.references.contains(slot) && !map.primitives.contains(slot) {
                *fact = Fact::UNUSABLE;
            }
        }
    }

    fn meet(&mut self, other: &Self) -> bool {
        let mut has_changed = false;
        for (known, fact) in self.0.iter_mut().zip(&other.0) {
            let common =
                Fact { shapes: known.shapes & fact.shapes, is_non_null: known.is_non_null && fact.is_non_null };
            has_changed |= common != *known;
            *known = common;
        }
        has_changed
    }

    fn with_object(&self, slot: Slot) -> Self {
        let mut facts = self.clone();
        facts.0[slot.index()].is_non_null = true;
        facts
    }

    /// Turns the facts before an instruction into those after it has completed.
    pub fn apply(&mut self, instruction: &Instruction, linker: &Linker) {
        let op = &instruction.op;
        for object in dereferenced(op) {
            self.0[object.index()].is_non_null = true;
        }
        let result = self.result_of(op, linker);
        if let Op::Call(Call { frame, .. }) | Op::Initialize { frame, .. } = *op {
            self.0[frame.index()..].fill(Fact::UNUSABLE);
        }
        if let Some((target, _)) = op.written() {
            self.0[target.index()] = result;
        }
    }

    pub fn result_of(&self, op: &Op, linker: &Linker) -> Fact {
        match *op {
            Op::Load { source, number, .. } => self.of_operand(source, number, linker),
            Op::Literal { .. } | Op::New { .. } | Op::NewArray { .. } => Fact::OBJECT,
            Op::CheckCast { object, .. } => Fact { shapes: Shapes::REFERENCE, ..self[object] },
            Op::Call(ref call) => Fact::of(Shapes::of_type(linker[call.method].handle.result)),
            _ => op.written().map_or(Fact::UNUSABLE, |(_, number)| Fact::of(Shapes::of_number(number))),
        }
    }

    /// `number` is how the operation reads it, which is all that tells an element's type.
    pub fn of_operand(&self, operand: Operand, number: Number, linker: &Linker) -> Fact {
        match operand {
            Operand::Slot(slot) => self[slot],
            Operand::Constant(bits) => Fact::of(Shapes::of_constant(bits)),
            Operand::Field { field, .. } | Operand::Static { field, .. } => {
                Fact::of(Shapes::of_type(linker[field].handle.ty))
            }
            Operand::Element { storage: Storage::Reference, .. } => Fact::of(Shapes::REFERENCE),
            Operand::Element { storage: Storage::Wide, .. } if number == Number::Double => Fact::of(Shapes::F64),
            Operand::Element { storage: Storage::Wide, .. } => Fact::of(Shapes::I64),
            Operand::Element { .. } if number == Number::Float => Fact::of(Shapes::F32),
            Operand::Element { .. } | Operand::Length(_) => Fact::of(Shapes::I32),
        }
    }
}

/// The slots for which the operation throws if they are null.
fn dereferenced(op: &Op) -> Vec<Slot> {
    match *op {
        Op::NullCheck { object, .. } | Op::Enter(object) | Op::Exit(object) => vec![object],
        Op::Call(ref call) if call.dispatch != Dispatch::Direct => vec![call.arguments[0]],
        _ => {
            op.operands().into_iter().filter(|operand| operand.can_throw()).map(|operand| operand.slots()[0]).collect()
        }
    }
}
