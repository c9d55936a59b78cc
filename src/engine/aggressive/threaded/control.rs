//! Handlers for tests and jumps. A jump's operand is a distance in bytes, and a backward one spends fuel.

use std::marker::PhantomData;

use super::arithmetic::{apply, for_operator};
use super::dispatch::{Cpu, Exit, Flow, Handler, Operation, handler};
use super::operands::{Immediate, InField, InSlot, LengthOf, Mode, Source, TwoSources, Width};
use crate::engine::aggressive::ir::{Number, Test};
use crate::heap::ClassId;
use crate::program::BinOp;

#[inline(always)]
unsafe fn jump<const BACKWARD: bool>(cpu: &mut Cpu, distance: u32) -> Option<Flow> {
    cpu.ip = cpu.ip.wrapping_byte_offset(distance.cast_signed() as isize);
    if !BACKWARD {
        return Some(Flow::Continue);
    }
    // SAFETY: `cpu` is the running handler's.
    unsafe { cpu.spend_fuel() }
}

#[inline(always)]
unsafe fn jump_if<const BACKWARD: bool>(cpu: &mut Cpu, condition: bool) -> Option<Flow> {
    // SAFETY: Encoding: the last operand of a branch is its distance.
    let distance = unsafe { cpu.take() };
    if condition {
        // A real branch lets the processor run ahead; a conditional move would make it wait for the comparison.
        std::hint::black_box(());
        // SAFETY: Encoding: the distance leads to an instruction.
        return unsafe { jump::<BACKWARD>(cpu, distance) };
    }
    cpu.next()
}

/// What is done with the result of a test.
pub(super) trait Use {
    /// # Safety
    /// The four facts hold, and the instruction's last operand was encoded for this use.
    unsafe fn finish(cpu: &mut Cpu, holds: bool) -> Option<Flow>;
}

/// target
pub(super) struct Keep;
/// distance
pub(super) struct Branch<const BACKWARD: bool>;

impl Use for Keep {
    #[inline(always)]
    unsafe fn finish(cpu: &mut Cpu, holds: bool) -> Option<Flow> {
        // SAFETY: Encoding: the operand is a slot.
        unsafe { cpu.put_result::<u32>(holds.into()) };
        cpu.next()
    }
}

impl<const BACKWARD: bool> Use for Branch<BACKWARD> {
    #[inline(always)]
    unsafe fn finish(cpu: &mut Cpu, holds: bool) -> Option<Flow> {
        // SAFETY: Encoding: the operand is a distance.
        unsafe { jump_if::<BACKWARD>(cpu, holds) }
    }
}

/// left, right, and the operand of the use
struct Compare<U, W, const OP: usize, const NEGATED: bool, L = (), R = ()>(PhantomData<(U, W, L, R)>);

impl<U: Use, W: Width, const OP: usize, const NEGATED: bool, L: Source, R: Source> Operation
    for Compare<U, W, OP, NEGATED, L, R>
{
    #[inline(always)]
    unsafe fn run(cpu: &mut Cpu) -> Option<Flow> {
        // SAFETY: Encoding: two sources of this width, and the use's operand.
        unsafe {
            let left = L::read::<W>(cpu)?;
            let right = R::read::<W>(cpu)?;
            let holds = apply::<W, OP>(left, right)? != 0;
            U::finish(cpu, holds != NEGATED)
        }
    }
}

impl<U: Use, W: Width, const OP: usize, const NEGATED: bool> TwoSources for Compare<U, W, OP, NEGATED> {
    fn handler<L: Source, R: Source>() -> Handler {
        handler::<Compare<U, W, OP, NEGATED, L, R>>()
    }
}

macro_rules! for_comparison {
    ($op:expr, $name:ident => $body:expr) => {
        for_operator!($op, [Eq NotEq LessThan LessOrEqual GreaterThan GreaterOrEqual], $name => $body)
    };
}

/// The handler for a test on `int`s, which every use has.
pub(super) fn int_test<U: Use>(op: BinOp, left: Mode, right: Mode) -> Handler {
    for_comparison!(op, OP => Compare::<U, u32, OP, false>::for_any(left, right))
}

pub(super) fn test<U: Use>(test: Test, left: Mode, right: Mode) -> Handler {
    match (test.number, test.negated) {
        (Number::Int, _) => int_test::<U>(test.op, left, right),
        (Number::Long, _) => for_comparison!(test.op, OP => Compare::<U, u64, OP, false>::for_any(left, right)),
        (Number::Float, false) => for_comparison!(test.op, OP => Compare::<U, f32, OP, false>::for_simple(left, right)),
        (Number::Float, true) => for_comparison!(test.op, OP => Compare::<U, f32, OP, true>::for_simple(left, right)),
        (Number::Double, false) => {
            for_comparison!(test.op, OP => Compare::<U, f64, OP, false>::for_simple(left, right))
        }
        (Number::Double, true) => for_comparison!(test.op, OP => Compare::<U, f64, OP, true>::for_simple(left, right)),
    }
}

/// counter, step, limit, distance
struct Step<const OP: usize, const BACKWARD: bool, By, Limit>(PhantomData<(By, Limit)>);

impl<const OP: usize, const BACKWARD: bool, By: Source, Limit: Source> Operation for Step<OP, BACKWARD, By, Limit> {
    #[inline(always)]
    unsafe fn run(cpu: &mut Cpu) -> Option<Flow> {
        // SAFETY: Encoding: a slot, two `int` sources and a distance. Frame: the slot lies in the stack.
        unsafe {
            let counter = cpu.take();
            let before = cpu.frame.add(counter as usize).read();
            let step = By::read::<u32>(cpu)?;
            let limit = Limit::read::<u32>(cpu)?;
            let value = apply::<u32, { BinOp::Add as usize }>(before, step)?;
            let holds = apply::<u32, OP>(value, limit)? != 0;
            cpu.set_slot::<u32>(counter, value);
            jump_if::<BACKWARD>(cpu, holds)
        }
    }
}

pub(super) fn step<const BACKWARD: bool>(op: BinOp, by: Mode, limit: Mode) -> Handler {
    fn select<const OP: usize, const BACKWARD: bool, By: Source>(limit: Mode) -> Handler {
        match limit {
            Mode::Slot => handler::<Step<OP, BACKWARD, By, InSlot>>(),
            Mode::Immediate => handler::<Step<OP, BACKWARD, By, Immediate>>(),
            Mode::Field => handler::<Step<OP, BACKWARD, By, InField>>(),
            _ => handler::<Step<OP, BACKWARD, By, LengthOf>>(),
        }
    }
    for_comparison!(op, OP => match by {
        Mode::Slot => select::<OP, BACKWARD, InSlot>(limit),
        _ => select::<OP, BACKWARD, Immediate>(limit),
    })
}

/// distance
pub(super) struct Jump<const BACKWARD: bool>;

impl<const BACKWARD: bool> Operation for Jump<BACKWARD> {
    #[inline(always)]
    unsafe fn run(cpu: &mut Cpu) -> Option<Flow> {
        // SAFETY: Encoding: the operand is a distance.
        unsafe {
            let distance = cpu.take();
            jump::<BACKWARD>(cpu, distance)
        }
    }
}

/// object, class, distance
pub(super) struct Guard;

impl Operation for Guard {
    #[inline(always)]
    unsafe fn run(cpu: &mut Cpu) -> Option<Flow> {
        // SAFETY: Encoding: a slot, a class and a distance. Typing: the slot holds a reference.
        unsafe {
            let object = cpu.take_slot() as u32;
            let class = ClassId(cpu.take());
            jump_if::<false>(cpu, cpu.class_of(object) != class)
        }
    }
}

/// A switch whose chosen target lies behind it spends fuel.
#[inline(always)]
unsafe fn switch_to(cpu: &mut Cpu, distance: u32) -> Option<Flow> {
    // SAFETY: Encoding: each of a switch's distances leads to an instruction.
    unsafe { if distance.cast_signed() <= 0 { jump::<true>(cpu, distance) } else { jump::<false>(cpu, distance) } }
}

/// key, lowest key, count, a distance for each key and one for all others
pub(super) struct DenseSwitch;

impl Operation for DenseSwitch {
    #[inline(always)]
    unsafe fn run(cpu: &mut Cpu) -> Option<Flow> {
        // SAFETY: Encoding: `count + 1` distances follow the three operands, and at most `count` are skipped.
        unsafe {
            let key = cpu.take_slot() as u32;
            let lowest = cpu.take();
            let count = cpu.take();
            cpu.taken += key.wrapping_sub(lowest).min(count) as usize;
            let distance = cpu.take();
            switch_to(cpu, distance)
        }
    }
}

/// key, count, the keys in order, a distance for each key and one for all others
pub(super) struct SparseSwitch;

impl Operation for SparseSwitch {
    #[inline(always)]
    unsafe fn run(cpu: &mut Cpu) -> Option<Flow> {
        // SAFETY: Encoding: the two operands fill a word. `count` keys follow it, and then `count + 1` distances, of
        // which the search skips at most `count`.
        unsafe {
            let key = cpu.take_slot() as i32;
            let count = cpu.take() as usize;
            let keys = std::slice::from_raw_parts(cpu.following().cast::<i32>(), count);
            cpu.taken += count + search(keys, key);
            let distance = cpu.take();
            switch_to(cpu, distance)
        }
    }
}

/// Not inlined, because the library's search takes the address of its key.
#[inline(never)]
fn search(keys: &[i32], key: i32) -> usize {
    keys.binary_search(&key).unwrap_or(keys.len())
}

/// Leaves to the runtime, for the reason with this number.
pub(super) struct Leave<const EXIT: u8>;

impl<const EXIT: u8> Operation for Leave<EXIT> {
    #[inline(always)]
    unsafe fn run(_: &mut Cpu) -> Option<Flow> {
        Some(Flow::Leave(
            const { [Exit::Slow, Exit::OutOfFuel, Exit::Replaced, Exit::MachineCode, Exit::ThreadEnded][EXIT as usize] },
        ))
    }
}

/// Stands before an instruction that another thread could notice, and sends it to the slow path if that matters now.
pub(super) struct Observe;

impl Operation for Observe {
    #[inline(always)]
    unsafe fn run(cpu: &mut Cpu) -> Option<Flow> {
        // SAFETY: the borrow ends with this read.
        if unsafe { cpu.context().observes } { None } else { cpu.next() }
    }
}

pub(super) struct UserCode;

impl Operation for UserCode {
    #[inline(always)]
    unsafe fn run(cpu: &mut Cpu) -> Option<Flow> {
        // SAFETY: the borrow ends with this write.
        unsafe { cpu.context().machine.observer.gates = 0 };
        cpu.next()
    }
}

/// Does nothing, and has this many operands.
pub(super) struct Skip<const OPERANDS: usize>;

impl<const OPERANDS: usize> Operation for Skip<OPERANDS> {
    #[inline(always)]
    unsafe fn run(cpu: &mut Cpu) -> Option<Flow> {
        cpu.taken = OPERANDS;
        cpu.next()
    }
}
