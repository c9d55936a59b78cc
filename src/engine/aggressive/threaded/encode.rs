//! From register code to threaded code: picks each instruction's handler and lays out its operands.
//!
//! An operation that writes a slot also leaves the value in an accumulator. Until the next label or call,
//! a later read of that slot is encoded as a read of the accumulator, which saves two loads.

use std::cell::Cell;

use super::code::{Accumulators, ThreadedCode, word};
use super::control::{self, Branch, Keep, Leave};
use super::dispatch::{Exit, Handler, handler};
use super::operands::Mode;
use super::{arithmetic, calls, objects};
use crate::engine::aggressive::ir::{
    Call, Dispatch, Instruction, Label, Number, Op, Operand, RegisterCode, Slot, Test,
};
use crate::engine::linker::{Intrinsic, Linker};
use crate::heap::Storage;

const HALF_BYTES: usize = size_of::<u32>();

fn slow() -> Handler {
    handler::<Leave<{ Exit::Slow as u8 }>>()
}

pub fn encode(code: &RegisterCode, linker: &Linker) -> ThreadedCode {
    let mut encoder = Encoder {
        code,
        linker,
        halves: Vec::new(),
        start: 0,
        held: Accumulators::default(),
        label_starts: vec![None; code.label_count],
        jumps: Vec::new(),
    };
    let mut starts = Vec::new();
    let mut accumulators = Vec::new();
    let mut labels = vec![0; code.label_count];
    for (index, instruction) in code.instructions.iter().enumerate() {
        if let Op::Label(label) = instruction.op {
            labels[label.index()] = index as u32;
            encoder.label_starts[label.index()] = Some(encoder.halves.len());
            encoder.held = Accumulators::default();
        }
        starts.push(encoder.halves.len() as u32 / 2);
        accumulators.push(encoder.held);
        encoder.instruction(instruction);
    }
    for Jump { operand, from, to } in encoder.jumps {
        let target = encoder.label_starts[to.index()].expect("a label that is jumped to is placed");
        let distance = (target as isize - from as isize) * HALF_BYTES as isize;
        encoder.halves[operand] = i32::try_from(distance).expect("the limits keep a function short").cast_unsigned();
    }
    let words = encoder.halves.chunks(2).map(|pair| Cell::new(bytemuck::cast([pair[0], pair[1]]))).collect();
    ThreadedCode { words, starts, accumulators, labels }
}

struct Encoder<'a, 'p> {
    code: &'a RegisterCode<'p>,
    linker: &'a Linker<'p>,
    /// The code so far, in half words. All places below count those.
    halves: Vec<u32>,
    /// Where the instruction at hand starts.
    start: usize,
    held: Accumulators,
    label_starts: Vec<Option<usize>>,
    jumps: Vec<Jump>,
}

/// A distance that is filled in once all labels are placed.
struct Jump {
    operand: usize,
    /// The start of its instruction.
    from: usize,
    to: Label,
}

impl Encoder<'_, '_> {
    fn instruction(&mut self, instruction: &Instruction) {
        if instruction.is_observed {
            self.emit(|_| handler::<control::Observe>());
        }
        match instruction.op {
            Op::Label(_) => {}
            Op::Branch { test, to, .. } if test.number != Number::Int && self.is_behind(to) => {
                self.branch_around_jump(test, to);
            }
            ref op => self.emit(|this| this.operation(op)),
        }
        self.held = self.held.after(&instruction.op);
    }

    /// Loops on anything but `int` are too rare for handlers of their own.
    fn branch_around_jump(&mut self, test: Test, to: Label) {
        /// A handler, a distance and padding.
        const JUMP_HALVES: usize = 4;
        self.emit(|this| {
            let (left, right) = this.pair(test.number, test.left, test.right);
            let branch_halves = (this.halves.len() + 1).next_multiple_of(2) - this.start;
            this.halves.push(((branch_halves + JUMP_HALVES) * HALF_BYTES) as u32);
            control::test::<Branch<false>>(test.opposite(), left, right)
        });
        self.emit(|this| this.operation(&Op::Jump(to)));
    }

    /// Emits one instruction. Its handler depends on where the operands lie, so it is known only after them.
    fn emit(&mut self, operands: impl FnOnce(&mut Self) -> Handler) {
        self.start = self.halves.len();
        self.halves.extend([0; 2]);
        let handler: [u32; 2] = bytemuck::cast(word(operands(self)));
        self.halves[self.start..][..2].copy_from_slice(&handler);
        self.align();
    }

    fn align(&mut self) {
        self.halves.resize(self.halves.len().next_multiple_of(2), 0);
    }

    fn with<const N: usize>(&mut self, operands: [u32; N], handler: Handler) -> Handler {
        self.halves.extend(operands);
        handler
    }

    /// Pushes an operation's operands, in the order that its handler's comment gives.
    fn operation(&mut self, op: &Op) -> Handler {
        match *op {
            Op::Reserve => self.with([self.code.frame_slots as u32], handler::<calls::Reserve>()),
            Op::Load { target, number, source } => {
                let mode = self.chained(number, source);
                self.with([target.0], objects::load(storage_of(source, number), number, mode))
            }
            Op::Literal { target, slot, .. } => self.with([slot.0, target.0], handler::<objects::Literal>()),
            Op::Binary { target, op, number, left, right } => {
                let (left, right) = self.pair(number, left, right);
                self.with([target.0], arithmetic::binary(op, number, left, right))
            }
            Op::Compare { target, test } => {
                let (left, right) = self.pair(test.number, test.left, test.right);
                self.with([target.0], control::test::<Keep>(test, left, right))
            }
            Op::Unary { target, op, source } => {
                let source = self.source(op.operand(), Operand::Slot(source));
                self.with([target.0], arithmetic::unary(op, source))
            }
            Op::Store { place, value, ty } => {
                let number = Number::of(ty);
                let storage = storage_of(place, number);
                let (place, value) = self.pair(number, place, value);
                objects::store(storage, number, place, value)
            }
            Op::Update { place, op, number, value } => {
                let (place, value) = self.pair(number, place, value);
                arithmetic::update(op, number, place, value)
            }
            Op::CompareAndSet { target, place, expected, value } => {
                self.plain(Number::Int, place);
                let handler = match storage_of(place, Number::Int) {
                    Storage::Reference => handler::<objects::CompareAndSet<u32, true>>(),
                    Storage::Wide => handler::<objects::CompareAndSet<u64, false>>(),
                    _ => handler::<objects::CompareAndSet<u32, false>>(),
                };
                self.with([expected.0, value.0, target.0], handler)
            }
            Op::New { target, class, words } => self.with([class.0, words, target.0], handler::<objects::New>()),
            Op::NewArray { target, class, storage, length } => {
                self.with([class.0, storage.bytes() as u32, length.0, target.0], handler::<objects::NewArray>())
            }
            Op::CheckCast { target, object, class } => {
                self.with([object.0, class.0, target.0], handler::<objects::TypeTest<true>>())
            }
            Op::InstanceOf { target, object, class } => {
                self.with([object.0, class.0, target.0], handler::<objects::TypeTest<false>>())
            }
            Op::NullCheck { object, .. } => self.with([object.0], handler::<objects::NullCheck>()),
            Op::Enter(object) => self.with([object.0], handler::<objects::Monitor<true>>()),
            Op::Exit(object) => self.with([object.0], handler::<objects::Monitor<false>>()),

            Op::Jump(to) => self.jump(to, handler::<control::Jump<false>>(), handler::<control::Jump<true>>()),
            Op::Branch { test, to, .. } => self.branch(test, to),
            Op::Step { counter, step, test, to } => {
                self.halves.push(counter.0);
                let by = self.plain(Number::Int, step);
                let limit = self.plain(Number::Int, test.right);
                self.jump(to, control::step::<false>(test.op, by, limit), control::step::<true>(test.op, by, limit))
            }
            Op::Guard { object, class, otherwise } => {
                self.halves.extend([object.0, class.0]);
                self.distance(otherwise);
                handler::<control::Guard>()
            }
            Op::Switch { key, ref cases, default } => self.switch(key, cases, default),

            Op::Call(ref call) => self.call(call),
            Op::Initialize { frame, .. } => self.with([frame.0, frame.0], slow()),
            Op::Return(number, value) => {
                let value = self.source(number, value);
                self.with([self.code.link.0], calls::leave(number, value))
            }
            Op::UserCode => handler::<control::UserCode>(),
            Op::Construction { .. } | Op::Lend(_) | Op::Throw(_) | Op::Fail(_) | Op::Label(_) => slow(),
        }
    }

    /// Pushes an operand without looking at the accumulators.
    fn plain(&mut self, number: Number, operand: Operand) -> Mode {
        let (halves, mode): (&[u32], _) = match operand {
            Operand::Slot(slot) => (&[slot.0], Mode::Slot),
            Operand::Constant(bits) if matches!(number, Number::Int | Number::Float) => {
                (&[bits as u32], Mode::Immediate)
            }
            Operand::Constant(bits) => (&bytemuck::cast::<u64, [u32; 2]>(bits), Mode::Immediate),
            Operand::Field { object, offset, .. } => (&[object.0, offset.0 as u32], Mode::Field),
            Operand::Element { array, index, .. } => (&[array.0, index.0], Mode::Element),
            Operand::Length(array) => (&[array.0], Mode::Length),
            Operand::Static { slot, .. } => (&[slot.0], Mode::Static),
        };
        self.halves.extend(halves);
        mode
    }

    fn source(&mut self, number: Number, operand: Operand) -> Mode {
        let held = if number == Number::Double { self.held.double } else { self.held.integer };
        if Some(operand) == held.map(Operand::Slot) { Mode::Accumulator } else { self.plain(number, operand) }
    }

    fn pair(&mut self, number: Number, left: Operand, right: Operand) -> (Mode, Mode) {
        let left = self.source(number, left);
        let right = self.source(number, right);
        (left, right)
    }

    /// A load can also take the object that it reads from out of the accumulator.
    fn chained(&mut self, number: Number, operand: Operand) -> Mode {
        let held = |slot| self.held.integer == Some(slot);
        let (other, mode) = match operand {
            Operand::Field { object, offset, .. } if held(object) => (Some(offset.0 as u32), Mode::FieldOfAccumulator),
            Operand::Element { array, index, .. } if held(array) => (Some(index.0), Mode::ElementOfAccumulator),
            Operand::Element { array, index, .. } if held(index) => (Some(array.0), Mode::ElementAtAccumulator),
            Operand::Length(array) if held(array) => (None, Mode::LengthOfAccumulator),
            _ => return self.source(number, operand),
        };
        self.halves.extend(other);
        mode
    }

    fn is_behind(&self, label: Label) -> bool {
        self.label_starts[label.index()].is_some()
    }

    fn distance(&mut self, to: Label) {
        self.jumps.push(Jump { operand: self.halves.len(), from: self.start, to });
        self.halves.push(0);
    }

    fn jump(&mut self, to: Label, forward: Handler, backward: Handler) -> Handler {
        self.distance(to);
        if self.is_behind(to) { backward } else { forward }
    }

    fn branch(&mut self, test: Test, to: Label) -> Handler {
        let (left, right) = self.pair(test.number, test.left, test.right);
        self.distance(to);
        match self.is_behind(to) {
            true => control::int_test::<Branch<true>>(test.op, left, right),
            false => control::test::<Branch<false>>(test, left, right),
        }
    }

    fn switch(&mut self, key: Slot, cases: &[(i32, Label)], default: Label) -> Handler {
        let lowest = cases.first().map_or(0, |&(key, _)| key);
        let highest = cases.last().map_or(-1, |&(key, _)| key);
        let span = i64::from(highest) - i64::from(lowest) + 1;
        let is_dense = span <= 128 + 4 * cases.len() as i64;
        if is_dense {
            self.halves.extend([key.0, lowest.cast_unsigned(), span as u32]);
            let mut cases = cases.iter().peekable();
            for key in lowest..=highest {
                let case = cases.next_if(|&&(own, _)| own == key);
                self.distance(case.map_or(default, |&(_, label)| label));
            }
        } else {
            self.halves.extend([key.0, cases.len() as u32]);
            self.halves.extend(cases.iter().map(|(key, _)| key.cast_unsigned()));
            for &(_, label) in cases {
                self.distance(label);
            }
        }
        self.distance(default);
        if is_dense { handler::<control::DenseSwitch>() } else { handler::<control::SparseSwitch>() }
    }

    fn call(&mut self, call: &Call) -> Handler {
        let linked = self.linker[call.method];
        let handler = match linked.native {
            None => self.call_of_code(call),
            // A virtual call may reach an override, which has code.
            Some(_) if call.dispatch == Dispatch::Virtual => self.call_of_code(call),
            Some(native) if native.is_leaf && call.dispatch == Dispatch::Direct => self.call_of_leaf(call),
            Some(_) if linked.intrinsic == Some(Intrinsic::Notify) => {
                self.with([call.arguments[0].0], handler::<objects::Notify>())
            }
            Some(_) => slow(),
        };
        self.align();
        self.with([call.frame.0, call.target.0], handler)
    }

    fn call_of_code(&mut self, call: &Call) -> Handler {
        let profiles = self.code.profiles_receivers;
        if call.dispatch == Dispatch::Virtual {
            if profiles {
                self.halves.extend(calls::Receivers::default().0);
            }
            self.halves.push(call.method.0);
        } else {
            self.halves.extend(bytemuck::cast::<u64, [u32; 2]>(calls::UNLINKED));
        }
        let count = call.arguments.len();
        let are_in_place = count > 0 && (0..count).all(|index| call.arguments[index] == call.frame.plus(index));
        if are_in_place {
            self.halves.push(count as u32);
            return calls::call(call.dispatch, profiles, None);
        }
        self.halves.extend(call.arguments.iter().map(|slot| slot.0));
        calls::call(call.dispatch, profiles, Some(count))
    }

    fn call_of_leaf(&mut self, call: &Call) -> Handler {
        self.halves.extend([call.method.0, call.arguments.len() as u32]);
        self.halves.extend(call.arguments.iter().map(|slot| slot.0));
        match call.result {
            Number::Double => handler::<calls::CallLeaf<f64>>(),
            _ => handler::<calls::CallLeaf<u64>>(),
        }
    }
}

fn storage_of(operand: Operand, number: Number) -> Storage {
    match operand {
        Operand::Field { storage, .. } | Operand::Element { storage, .. } => storage,
        _ => Storage::of_field(number.ty()),
    }
}
