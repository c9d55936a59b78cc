//! The types of register code, as a data-flow problem.
//!
//! For each slot it finds the kinds of value that the slot's bits can pass for. The constant 0 passes for all, and a
//! slot that has not been written for none. Where paths meet, only what holds on both is left. At a safepoint a slot
//! that the map leaves out loses its value, since the collector would not update it, nor would a search hash it.

use std::convert::Infallible;

use bitflags::bitflags;

use super::Flaw;
use crate::dataflow::{self, Node, Semilattice, Worklist};
use crate::engine::aggressive::ir::{
    Failure, Instruction, Label, Number, Op, Operand, RegisterCode, Slot, SlotMap, Test,
};
use crate::engine::linker::Linker;
use crate::engine::machine::is_typed_for_out_of_memory;
use crate::heap::Storage;
use crate::program::{BinOp, Symbol, Type, names};

/// Past this many labels times slots, the states would take too much memory, and only the structure is checked.
const LARGEST_PROBLEM: usize = 16 << 20;

bitflags! {
    #[derive(Clone, Copy, PartialEq, Eq, Debug)]
    struct Kinds: u8 {
        const INT = 1;
        const LONG = 2;
        const FLOAT = 4;
        const DOUBLE = 8;
        const REFERENCE = 16;
    }
}

impl Kinds {
    const PRIMITIVE: Self = Self::all().difference(Self::REFERENCE);

    fn of_number(number: Number) -> Self {
        match number {
            Number::Int => Self::INT,
            Number::Long => Self::LONG,
            Number::Float => Self::FLOAT,
            Number::Double => Self::DOUBLE,
        }
    }

    /// Nobody looks at the bits of a unit, so any will do, and are good for nothing else.
    fn of_type(ty: Type) -> Self {
        match ty {
            Type::VOID => Self::empty(),
            _ if ty.is_reference() => Self::REFERENCE,
            _ => Self::of_number(Number::of(ty)),
        }
    }

    fn of_constant(bits: u64) -> Self {
        match bits {
            0 => Self::all(),
            _ if bits <= u32::MAX.into() => Self::PRIMITIVE,
            _ => Self::LONG | Self::DOUBLE,
        }
    }

    fn of_element(storage: Storage) -> Self {
        match storage {
            Storage::Byte | Storage::Short | Storage::Char => Self::INT,
            Storage::Word => Self::INT | Self::FLOAT,
            Storage::Wide => Self::LONG | Self::DOUBLE,
            Storage::Reference => Self::REFERENCE,
        }
    }
}

/// By slot.
type Slots = Vec<Kinds>;

struct Intersection;

impl Semilattice for Intersection {
    type State = Slots;
    type Conflict = Infallible;

    fn join(&mut self, into: &mut Slots, other: &Slots) -> Result<bool, Infallible> {
        let mut changed = false;
        for (known, &kinds) in into.iter_mut().zip(other) {
            changed |= !kinds.contains(*known);
            *known &= kinds;
        }
        Ok(changed)
    }
}

/// The structure has been checked. `labels` says where each stands.
pub(super) fn check(code: &RegisterCode, linker: &Linker, labels: &[Option<usize>]) -> Result<(), Flaw> {
    if code.label_count * code.frame_slots > LARGEST_PROBLEM {
        return Ok(());
    }
    let mut entry = vec![Kinds::empty(); code.frame_slots];
    for (slot, ty) in linker[code.scopes[0].method].handle.argument_types().enumerate() {
        entry[slot] = Kinds::of_type(ty);
    }
    let mut order: Vec<_> = (0..code.label_count as u32).map(Node).collect();
    order.sort_by_key(|node| labels[node.index()].unwrap_or(usize::MAX));
    dataflow::solve(&order, entry, |node, slots, worklist| {
        let start = labels[node.index()].expect("only placed labels are reached");
        Block { code, linker, slots, worklist }.run(start)
    })?;
    Ok(())
}

/// The walk from one label to the next.
struct Block<'a, 'p> {
    code: &'a RegisterCode<'p>,
    linker: &'a Linker<'p>,
    slots: &'a mut Slots,
    worklist: &'a mut Worklist<Slots>,
}

impl Block<'_, '_> {
    fn run(&mut self, start: usize) -> Result<(), Flaw> {
        for (place, instruction) in self.code.instructions.iter().enumerate().skip(start) {
            if let Op::Label(label) = instruction.op
                && place > start
            {
                self.go_to(label);
                break;
            }
            self.step(instruction).map_err(|flaw| format!("at {place}: {flaw}"))?;
            if !instruction.op.falls_through() {
                break;
            }
        }
        Ok(())
    }

    fn go_to(&mut self, label: Label) {
        let Ok(()) = self.worklist.propagate(&mut Intersection, Node(label.0), self.slots);
    }

    fn step(&mut self, instruction: &Instruction) -> Result<(), Flaw> {
        let map = instruction.map.map(|map| self.code.map(map));
        if let Some(map) = map {
            self.check_map(map)?;
            // The instruction is repeated after a collection. A constant that it has put into a slot is still there.
            self.forget_unmapped(map, |kinds| kinds == Kinds::REFERENCE);
        }
        let result = self.result_of(&instruction.op)?;
        if let Some(map) = map {
            self.forget_unmapped(map, |_| true);
        }
        if let Op::Call(super::Call { frame, .. }) | Op::Initialize { frame, .. } = instruction.op {
            self.slots[frame.index()..].fill(Kinds::empty());
        }
        self.throw_from(instruction)?;
        if let Some((target, _)) = instruction.op.written() {
            self.slots[target.index()] = result;
        }
        instruction.op.each_label(|label| self.go_to(label));
        Ok(())
    }

    fn check_map(&self, map: &SlotMap) -> Result<(), Flaw> {
        for slot in map.references.ones() {
            self.expect_slot(Slot(slot as u32), Kinds::REFERENCE).map_err(|flaw| format!("in the map, {flaw}"))?;
        }
        for slot in map.primitives.ones() {
            self.expect_slot(Slot(slot as u32), Kinds::PRIMITIVE).map_err(|flaw| format!("in the map, {flaw}"))?;
        }
        Ok(())
    }

    fn forget_unmapped(&mut self, map: &SlotMap, is_lost: fn(Kinds) -> bool) {
        for (slot, kinds) in self.slots.iter_mut().enumerate() {
            if !map.references.contains(slot) && !map.primitives.contains(slot) && is_lost(*kinds) {
                *kinds = Kinds::empty();
            }
        }
    }

    /// Checks the operands, and gives the kinds of what the operation writes.
    fn result_of(&self, op: &Op) -> Result<Kinds, Flaw> {
        let written = op.written().map_or(Kinds::empty(), |(_, number)| Kinds::of_number(number));
        match *op {
            Op::Load { source, .. } => return self.kinds_of(source),
            Op::Literal { .. } | Op::New { .. } => return Ok(Kinds::REFERENCE),
            Op::NewArray { length, .. } => return self.expect_slot(length, Kinds::INT).and(Ok(Kinds::REFERENCE)),
            Op::CheckCast { object, .. } => {
                return self.expect_slot(object, Kinds::REFERENCE).and(Ok(Kinds::REFERENCE));
            }
            Op::Call(ref call) => {
                let callee = self.linker[call.method].handle;
                for (&argument, ty) in call.arguments.iter().zip(callee.argument_types()) {
                    self.expect_slot(argument, Kinds::of_type(ty))?;
                }
                return Ok(Kinds::of_type(callee.result));
            }

            Op::Binary { op, number, left, right, .. } => {
                let is_shift = matches!(op, BinOp::ShiftLeft | BinOp::ShiftRightZeros | BinOp::ShiftRightSigned);
                self.expect(left, Kinds::of_number(number))?;
                self.expect(right, if is_shift { Kinds::INT } else { Kinds::of_number(number) })?;
            }
            Op::Compare { test, .. } | Op::Branch { test, .. } => self.check_test(test)?,
            Op::Step { step, test, .. } => {
                self.expect(step, Kinds::INT)?;
                self.expect(test.left, Kinds::INT)?;
                self.expect(test.right, Kinds::INT)?;
            }
            Op::Unary { op, source, .. } => self.expect_slot(source, Kinds::of_number(op.operand()))?,
            Op::Store { place, value, ty } => {
                self.expect(place, Kinds::of_type(ty))?;
                self.expect(value, Kinds::of_type(ty))?;
            }
            Op::Update { place, number, value, .. } => {
                self.expect(place, Kinds::of_number(number))?;
                self.expect(value, Kinds::of_number(number))?;
            }
            Op::CompareAndSet { place, expected, value, .. } => {
                let kinds = self.kinds_of(place)?;
                self.expect_slot(expected, kinds)?;
                self.expect_slot(value, kinds)?;
            }
            Op::Fail(Failure::Store { place, value, ty }) => {
                self.kinds_of(place)?;
                self.expect(value, Kinds::of_type(ty))?;
            }
            Op::Return(_, value) => {
                let method = self.linker[self.code.scopes[0].method].handle;
                self.expect(value, Kinds::of_type(method.result))?;
            }
            Op::Switch { key, .. } => self.expect_slot(key, Kinds::INT)?,
            Op::InstanceOf { object, .. }
            | Op::NullCheck { object, .. }
            | Op::Guard { object, .. }
            | Op::Construction { object, .. }
            | Op::Lend(object)
            | Op::Throw(object)
            | Op::Enter(object)
            | Op::Exit(object)
            | Op::Fail(Failure::Cast(object, _)) => self.expect_slot(object, Kinds::REFERENCE)?,
            Op::Label(_) | Op::Reserve | Op::Jump(_) | Op::Initialize { .. } | Op::UserCode | Op::Fail(_) => {}
        }
        Ok(written)
    }

    fn check_test(&self, test: Test) -> Result<(), Flaw> {
        let mut allowed = Kinds::of_number(test.number);
        if test.number == Number::Int && matches!(test.op, BinOp::Eq | BinOp::NotEq) {
            allowed |= Kinds::REFERENCE;
        }
        self.expect(test.left, allowed)?;
        self.expect(test.right, allowed & self.kinds_of(test.left)?)
    }

    fn kinds_of(&self, operand: Operand) -> Result<Kinds, Flaw> {
        Ok(match operand {
            Operand::Slot(slot) => self.slots[slot.index()],
            Operand::Constant(bits) => Kinds::of_constant(bits),
            Operand::Static { field, .. } => Kinds::of_type(self.linker[field].handle.ty),
            Operand::Field { object, field, .. } => {
                self.expect_slot(object, Kinds::REFERENCE)?;
                Kinds::of_type(self.linker[field].handle.ty)
            }
            Operand::Element { array, index, storage } => {
                self.expect_slot(array, Kinds::REFERENCE)?;
                self.expect_slot(index, Kinds::INT)?;
                Kinds::of_element(storage)
            }
            Operand::Length(array) => {
                self.expect_slot(array, Kinds::REFERENCE)?;
                Kinds::INT
            }
        })
    }

    /// The operand must pass for one of these kinds, if there are any.
    fn expect(&self, operand: Operand, wanted: Kinds) -> Result<(), Flaw> {
        let found = self.kinds_of(operand)?;
        if wanted.is_empty() || found.intersects(wanted) {
            return Ok(());
        }
        Err(format!("{operand:?} holds {found:?}, and not {wanted:?}"))
    }

    fn expect_slot(&self, slot: Slot, wanted: Kinds) -> Result<(), Flaw> {
        self.expect(Operand::Slot(slot), wanted)
    }

    /// Follows the edges to every handler that could catch something from this instruction.
    fn throw_from(&mut self, instruction: &Instruction) -> Result<(), Flaw> {
        let Some(raised) = Raised::by(&instruction.op) else { return Ok(()) };
        let code = self.code;
        for position in code.inline_chain(instruction.position) {
            let scope = code.scope(position.scope);
            let may_run_out = is_typed_for_out_of_memory(&scope.code.instructions[position.pc.index()]);
            for (entry, handler) in scope.code.handlers.iter().zip(&scope.handlers) {
                let catches = |class| raised.may_be_a(class, may_run_out, self.linker);
                if !entry.covers(position.pc) || !entry.class.is_none_or(catches) {
                    continue;
                }
                let handler = handler.ok_or("an exception can reach a handler that has no code")?;
                let before = std::mem::replace(&mut self.slots[handler.exception.index()], Kinds::REFERENCE);
                self.go_to(handler.label);
                self.slots[handler.exception.index()] = before;
            }
        }
        Ok(())
    }
}

enum Raised {
    Anything,
    /// These classes, or an `OutOfMemoryError` where the stack instruction is typed for one.
    OneOf(Vec<Symbol>),
}

impl Raised {
    fn by(op: &Op) -> Option<Self> {
        let mut classes = match *op {
            Op::Call(_) | Op::Initialize { .. } | Op::Throw(_) => return Some(Self::Anything),
            Op::New { .. } => vec![names::out_of_memory()],
            Op::NewArray { .. } => vec![names::negative_array_size()],
            Op::Binary { op: BinOp::Div | BinOp::Mod, number, right, .. } => {
                let may_be_zero = !matches!(right, Operand::Constant(1..));
                if number.is_integer() && may_be_zero { vec![names::arithmetic()] } else { Vec::new() }
            }
            Op::CheckCast { .. } | Op::Fail(Failure::Cast(..)) => vec![names::class_cast()],
            Op::Store { place: Operand::Element { storage: Storage::Reference, .. }, .. }
            | Op::Fail(Failure::Store { .. }) => vec![names::array_store()],
            Op::NullCheck { .. } | Op::Enter(_) => vec![names::null_pointer()],
            Op::Exit(_) => vec![names::null_pointer(), names::illegal_monitor_state()],
            Op::Fail(Failure::Throw(ref exception)) => vec![exception.class],
            _ => Vec::new(),
        };
        for operand in op.operands() {
            if operand.can_throw() {
                classes.push(names::null_pointer());
            }
            if matches!(operand, Operand::Element { .. }) {
                classes.push(names::array_index());
            }
        }
        if classes.is_empty() { None } else { Some(Self::OneOf(classes)) }
    }

    fn may_be_a(&self, caught: Symbol, may_run_out_of_memory: bool, linker: &Linker) -> bool {
        let Self::OneOf(classes) = self else { return true };
        let is_caught = |class| linker.program.is_subclass(class, caught);
        classes.iter().copied().any(is_caught) || may_run_out_of_memory && is_caught(names::out_of_memory())
    }
}
