//! Handlers for calls and returns.
//!
//! Every call ends in one word that holds its `frame` and `target` slots. The link, just above a callee's arguments,
//! is the address after that word, and is all that a return or a walk of the stack needs.

use std::marker::PhantomData;

use super::dispatch::{Context, Cpu, Flow, Handler, Operation, Tables, handler};
use super::operands::{Mode, OneSource, Source, Width};
use crate::engine::aggressive::ir::{Dispatch, Number};
use crate::engine::aggressive::translate::COPIED_ARGUMENTS;
use crate::engine::linker::MethodId;
use crate::engine::natives::MAX_ARGUMENTS;

/// The arguments are in the callee's frame already, and the operands give their count instead.
const IN_PLACE: usize = COPIED_ARGUMENTS + 1;
const DIRECT: u8 = Dispatch::Direct as u8;
const CHECKED: u8 = Dispatch::Checked as u8;
const VIRTUAL: u8 = Dispatch::Virtual as u8;

/// the callee's entry (wide; 0 until it is linked) or the method, the arguments, frame, target
struct Call<const DISPATCH: u8, const COUNT: usize>;

impl<const DISPATCH: u8, const COUNT: usize> Operation for Call<DISPATCH, COUNT> {
    #[inline(always)]
    unsafe fn run(cpu: &mut Cpu) -> Option<Flow> {
        unsafe {
            let callee = if DISPATCH == VIRTUAL { cpu.take().into() } else { cpu.take_wide() };
            let count = if COUNT == IN_PLACE { cpu.take() as usize } else { COUNT };
            let mut arguments = [0; COUNT];
            if COUNT != IN_PLACE {
                arguments.iter_mut().for_each(|argument| *argument = cpu.take_slot());
            }
            cpu.taken = cpu.taken.next_multiple_of(2);
            let frame = cpu.frame.add(cpu.take() as usize);
            let receiver =
                || if COUNT == IN_PLACE { frame.read() } else { arguments.first().copied().unwrap_or(0) } as u32;

            let entry = match DISPATCH {
                VIRTUAL => {
                    Tables::get(&cpu.context().tables.targets, callee as u32, cpu.class_of(receiver()))?.pointer()
                }
                CHECKED if receiver() == 0 => return None,
                _ => (callee != 0).then_some(callee as usize as *const u64)?,
            };
            (frame <= cpu.context().call_limit).then_some(())?;
            if COUNT != IN_PLACE {
                (0..COUNT).for_each(|index| frame.add(index).write(arguments[index]));
            }
            frame.add(count).write(cpu.following() as usize as u64);
            (cpu.ip, cpu.frame) = (entry, frame);
            cpu.spend_fuel()
        }
    }
}

/// `count` is `None` for arguments that are in place.
pub(super) fn call(dispatch: Dispatch, count: Option<usize>) -> Handler {
    fn select<const DISPATCH: u8>(count: Option<usize>) -> Handler {
        match count {
            Some(0) => handler::<Call<DISPATCH, 0>>(),
            Some(1) => handler::<Call<DISPATCH, 1>>(),
            Some(2) => handler::<Call<DISPATCH, 2>>(),
            Some(3) => handler::<Call<DISPATCH, 3>>(),
            Some(4) => handler::<Call<DISPATCH, 4>>(),
            _ => handler::<Call<DISPATCH, IN_PLACE>>(),
        }
    }
    match dispatch {
        Dispatch::Direct => select::<DIRECT>(count),
        Dispatch::Checked => select::<CHECKED>(count),
        Dispatch::Virtual => select::<VIRTUAL>(count),
    }
}

/// value, link
struct Return<W, S = ()>(PhantomData<(W, S)>);

impl<W: Width, S: Source> Operation for Return<W, S> {
    #[inline(always)]
    unsafe fn run(cpu: &mut Cpu) -> Option<Flow> {
        unsafe {
            let value = S::read::<W>(cpu)?;
            cpu.ip = cpu.take_slot() as usize as *const u64;
            let [frame, target] = cpu.ip.sub(1).cast::<[u32; 2]>().read();
            cpu.frame = cpu.frame.sub(frame as usize);
            cpu.set_slot::<W>(target, value);
        }
        Some(Flow::Continue)
    }
}

impl<W: Width> OneSource for Return<W> {
    fn handler<S: Source>() -> Handler {
        handler::<Return<W, S>>()
    }
}

pub(super) fn leave(number: Number, value: Mode) -> Handler {
    match number {
        Number::Int | Number::Float => Return::<u32>::for_any(value),
        Number::Long => Return::<u64>::for_any(value),
        Number::Double => Return::<f64>::for_any(value),
    }
}

/// slots
pub(super) struct Reserve;

impl Operation for Reserve {
    #[inline(always)]
    unsafe fn run(cpu: &mut Cpu) -> Option<Flow> {
        unsafe { (cpu.frame.wrapping_add(cpu.take() as usize) <= cpu.context().stack_end).then_some(())? };
        cpu.next()
    }
}

/// method, count, the arguments, frame, target
pub(super) struct CallLeaf<W>(PhantomData<W>);

impl<W: Width> Operation for CallLeaf<W> {
    #[inline(always)]
    unsafe fn run(cpu: &mut Cpu) -> Option<Flow> {
        unsafe {
            let (method, count) = (MethodId(cpu.take()), cpu.take() as usize);
            let slots = std::slice::from_raw_parts(cpu.following().cast(), count);
            let result = call_leaf(cpu.context(), method, cpu.frame, slots)?;
            // It may have allocated, and so moved the heap's vector.
            cpu.heap = cpu.managed_heap().base();
            cpu.taken = (cpu.taken + count).next_multiple_of(2) + 1;
            cpu.put_result::<W>(result);
        }
        cpu.next()
    }
}

/// Not inlined, so that the addresses of its locals do not cost the handler its sibling call.
#[inline(never)]
unsafe fn call_leaf(context: &mut Context, method: MethodId, frame: *const u64, slots: &[u32]) -> Option<u64> {
    let mut arguments = [0; MAX_ARGUMENTS];
    for (argument, &slot) in arguments.iter_mut().zip(slots) {
        *argument = unsafe { frame.add(slot as usize).read() };
    }
    let machine = &mut *context.machine;
    let result = machine.linker[method].native?.call(machine, &arguments);
    if machine.state.statics.len() < machine.linker.statics().len() {
        machine.fit_statics();
    }
    context.statics = machine.state.statics.as_mut_ptr();
    result.map_err(|stop| context.stop = Some(stop)).ok()
}
