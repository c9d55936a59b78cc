//! From register code to threaded code: picks each instruction's handler and lays out its operands.
//!
//! An operation that writes a slot also leaves the value in an accumulator. Until the next label or call,
//! a later read of that slot is encoded as a read of the accumulator, which saves two loads.

use std::cell::Cell;
use std::num::NonZeroUsize;

use super::control::{self, Branch, Keep, Leave};
use super::dispatch::{Exit, Handler, handler};
use super::operands::Mode;
use super::{arithmetic, calls, objects};
use crate::engine::aggressive::ir::{Body, Call, Dispatch, Instruction, Label, Number, Op, Operand, Slot, Test};
use crate::engine::linker::Linker;
use crate::heap::Storage;

/// The place of a word of threaded code.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub struct Address(NonZeroUsize);

impl Address {
    pub(super) fn of(pointer: *const u64) -> Self {
        Self::from_link(pointer as usize as u64)
    }

    pub(super) fn pointer(self) -> *const u64 {
        self.0.get() as *const u64
    }

    pub fn from_link(link: u64) -> Self {
        Self(NonZeroUsize::new(link as usize).unwrap_or(NonZeroUsize::MAX))
    }

    pub fn to_link(self) -> u64 {
        self.0.get() as u64
    }

    /// The word before, which for a link is the last of its call.
    pub fn previous(self) -> Self {
        Self::from_link(self.to_link() - 8)
    }
}

/// The slots of which the two accumulators hold copies.
#[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
pub struct Accumulators {
    pub integer: Option<Slot>,
    pub double: Option<Slot>,
}

pub struct ThreadedCode {
    words: Box<[Cell<u64>]>,
    /// For each instruction of the register code: its first word, and what the accumulators hold before it.
    starts: Vec<u32>,
    accumulators: Vec<Accumulators>,
    /// For each label, its instruction.
    labels: Vec<u32>,
}

impl ThreadedCode {
    /// What a thread's first frame returns to: the end of a call whose frame and target are slot 0.
    pub fn thread_end() -> Self {
        let words = [0, word(handler::<Leave<{ Exit::ThreadEnded as u8 }>>())].map(Cell::new);
        Self { words: words.into(), starts: vec![1], accumulators: Vec::new(), labels: Vec::new() }
    }

    pub fn address(&self, instruction: usize) -> Address {
        Address::of(self.words.as_ptr().wrapping_add(self.starts[instruction] as usize).cast())
    }

    pub fn instruction_of(&self, label: Label) -> usize {
        self.labels[label.index()] as usize
    }

    /// The instruction that a word of this code belongs to. Labels take no room, so it is never one.
    pub fn instruction_at(&self, address: Address) -> usize {
        let word = (address.0.get() - self.words.as_ptr().addr()) / size_of::<u64>();
        self.starts.partition_point(|&start| start as usize <= word) - 1
    }

    pub fn accumulators(&self, instruction: usize) -> Accumulators {
        self.accumulators[instruction]
    }

    /// Makes a direct call of a method with code go to this entry, and says whether that is a change.
    pub fn link_call(&self, instruction: usize, entry: Address) -> bool {
        self.words[self.starts[instruction] as usize + 1].replace(entry.to_link()) != entry.to_link()
    }

    /// Turns an unobserved `Initialize` into nothing.
    pub fn skip_initialization(&self, instruction: usize) {
        self.words[self.starts[instruction] as usize].set(word(handler::<control::Skip<2>>()));
    }

    /// Sends a thread that comes to this label to the function's replacement.
    pub fn mark_replaced(&self, label: Label) {
        let start = self.starts[self.instruction_of(label)];
        self.words[start as usize].set(word(handler::<Leave<{ Exit::Replaced as u8 }>>()));
    }
}

fn word(handler: Handler) -> u64 {
    handler as usize as u64
}

fn slow() -> Handler {
    handler::<Leave<{ Exit::Slow as u8 }>>()
}

pub fn encode(body: &Body, linker: &Linker) -> ThreadedCode {
    let mut encoder = Encoder {
        body,
        linker,
        halves: Vec::new(),
        start: 0,
        held: Accumulators::default(),
        label_starts: vec![None; body.label_count],
        jumps: Vec::new(),
    };
    let (mut starts, mut accumulators, mut labels) = (Vec::new(), Vec::new(), vec![0; body.label_count]);
    for (index, instruction) in body.instructions.iter().enumerate() {
        if let Op::Label(label) = instruction.op {
            labels[label.index()] = index as u32;
            encoder.label_starts[label.index()] = Some(encoder.halves.len());
            encoder.held = Accumulators::default();
        }
        starts.push(encoder.halves.len() as u32 / 2);
        accumulators.push(encoder.held);
        encoder.instruction(instruction);
    }
    for (operand, start, label) in encoder.jumps {
        let target = encoder.label_starts[label.index()].expect("a label that is jumped to is placed");
        encoder.halves[operand] = ((target as isize - start as isize) * 4) as u32;
    }
    let words = encoder.halves.chunks(2).map(|pair| Cell::new(bytemuck::cast([pair[0], pair[1]]))).collect();
    ThreadedCode { words, starts, accumulators, labels }
}

struct Encoder<'a, 'p> {
    body: &'a Body<'p>,
    linker: &'a Linker<'p>,
    halves: Vec<u32>,
    /// Where the instruction at hand starts.
    start: usize,
    held: Accumulators,
    label_starts: Vec<Option<usize>>,
    /// The operand to fill in, the start of its instruction, and where it leads.
    jumps: Vec<(usize, usize, Label)>,
}

impl Encoder<'_, '_> {
    fn instruction(&mut self, instruction: &Instruction) {
        if instruction.is_observed {
            self.emit(|_| handler::<control::Observe>());
        }
        match instruction.op {
            Op::Label(_) => {}
            // Loops on anything but `int` are too rare for handlers of their own.
            Op::Branch { test, to, .. } if test.number != Number::Int && self.is_behind(to) => {
                self.emit(|this| {
                    let (left, right) = this.pair(test.number, test.left, test.right);
                    let length = (this.halves.len() + 1).next_multiple_of(2) - this.start;
                    this.halves.push((length as u32 + 4) * 4);
                    control::test::<Branch<false>>(test.opposite(), left, right)
                });
                self.emit(|this| this.operation(&Op::Jump(to)));
            }
            ref op => self.emit(|this| this.operation(op)),
        }

        if matches!(instruction.op, Op::Call(_) | Op::Initialize { .. }) {
            self.held = Accumulators::default();
        }
        if let Some((target, number)) = instruction.op.written() {
            let Accumulators { integer, double } = &mut self.held;
            let (written, other) = if number == Number::Double { (double, integer) } else { (integer, double) };
            (*written, *other) = (Some(target), other.filter(|&slot| slot != target));
        }
    }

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
            Op::Reserve => self.with([self.body.frame_slots as u32], handler::<calls::Reserve>()),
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
                let modes = self.pair(number, place, value);
                objects::store(storage_of(place, number), number, modes.0, modes.1)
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
                let (by, limit) = (self.plain(Number::Int, step), self.plain(Number::Int, test.right));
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
                self.with([self.body.link.0], calls::leave(number, value))
            }
            Op::UserCode => handler::<control::UserCode>(),
            Op::Construction { .. } | Op::Throw(_) | Op::Fail(_) | Op::Label(_) => slow(),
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
        (self.source(number, left), self.source(number, right))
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
        self.jumps.push((self.halves.len(), self.start, to));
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
        let (lowest, highest) = cases.first().zip(cases.last()).map_or((0, -1), |(first, last)| (first.0, last.0));
        let span = i64::from(highest) - i64::from(lowest) + 1;
        let handler = if span <= 128 + 4 * cases.len() as i64 {
            self.halves.extend([key.0, lowest.cast_unsigned(), span as u32]);
            let mut cases = cases.iter().peekable();
            for key in lowest..=highest {
                self.distance(cases.next_if(|case| case.0 == key).map_or(default, |case| case.1));
            }
            handler::<control::DenseSwitch>()
        } else {
            self.halves
                .extend([key.0, cases.len() as u32].into_iter().chain(cases.iter().map(|case| case.0.cast_unsigned())));
            cases.iter().for_each(|case| self.distance(case.1));
            handler::<control::SparseSwitch>()
        };
        self.distance(default);
        handler
    }

    fn call(&mut self, call: &Call) -> Handler {
        let (linked, count) = (self.linker[call.method], call.arguments.len());
        let slots = call.arguments.iter().map(|slot| slot.0);
        let handler = match linked.native.filter(|_| call.dispatch != Dispatch::Virtual) {
            Some(native) if native.is_leaf && call.dispatch == Dispatch::Direct => {
                self.halves.extend([call.method.0, count as u32].into_iter().chain(slots));
                if call.result == Number::Double {
                    handler::<calls::CallLeaf<f64>>()
                } else {
                    handler::<calls::CallLeaf<u64>>()
                }
            }
            Some(_) if linked.handle.name.as_str().starts_with("notify") => {
                self.with([call.arguments[0].0], handler::<objects::Notify>())
            }
            Some(_) => slow(),
            None => {
                if call.dispatch == Dispatch::Virtual {
                    self.halves.push(call.method.0)
                } else {
                    self.halves.extend([0, 0])
                }
                let in_place = count > 0 && slots.clone().eq(call.frame.0..call.frame.0 + count as u32);
                if in_place {
                    self.halves.push(count as u32)
                } else {
                    self.halves.extend(slots)
                }
                calls::call(call.dispatch, (!in_place).then_some(count))
            }
        };
        self.align();
        self.with([call.frame.0, call.target.0], handler)
    }
}

fn storage_of(operand: Operand, number: Number) -> Storage {
    match operand {
        Operand::Field { storage, .. } | Operand::Element { storage, .. } => storage,
        _ => Storage::of_field(number.ty()),
    }
}
