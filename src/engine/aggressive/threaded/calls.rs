//! Handlers for calls and returns.
//!
//! Every call ends in one word that holds its `frame` and `target` slots. The link, just above a callee's arguments,
//! is the address after that word, and is all that a return or a walk of the stack needs.

use std::marker::PhantomData;

use super::dispatch::{Context, Cpu, Flow, Handler, Operation, handler};
use super::operands::{Mode, OneSource, Source, Width};
use crate::engine::aggressive::ir::{Dispatch, Number};
use crate::engine::aggressive::translate::COPIED_ARGUMENTS;
use crate::engine::linker::MethodId;
use crate::engine::natives::MAX_ARGUMENTS;
use crate::heap::ClassId;

/// The arguments are in the callee's frame already, and the operands give their count instead.
const IN_PLACE: usize = COPIED_ARGUMENTS + 1;
/// The entry of a direct call that has not run yet.
pub(super) const UNLINKED: u64 = 0;
const DIRECT: u8 = Dispatch::Direct as u8;
const CHECKED: u8 = Dispatch::Checked as u8;
const VIRTUAL: u8 = Dispatch::Virtual as u8;

const PROFILED: u8 = VIRTUAL + 1;

/// The classes that a virtual call has reported, in the first word of its operands. 0 is none.
#[derive(Clone, Copy, Default)]
pub struct Receivers(pub(super) [u32; 2]);

impl Receivers {
    /// In the first place: it has reported three, and reports no more.
    pub const MANY: u32 = u32::MAX;

    /// Whether the call has nothing to report.
    #[inline(always)]
    pub(super) fn admit(self, class: ClassId) -> bool {
        self.0[0] == class.0 || self.0[0] == Self::MANY || self.0[1] == class.0
    }

    pub(super) fn with(self, class: ClassId) -> Self {
        Self(match self.0 {
            [0, _] => [class.0, 0],
            [first, 0] => [first, class.0],
            _ => [Self::MANY; 2],
        })
    }
}

/// the callee's entry (wide) or else, after the receivers if it profiles, the method; the arguments, frame, target
struct Call<const DISPATCH: u8, const COUNT: usize>;

impl<const DISPATCH: u8, const COUNT: usize> Operation for Call<DISPATCH, COUNT> {
    #[inline(always)]
    unsafe fn run(cpu: &mut Cpu) -> Option<Flow> {
        // SAFETY: Encoding: the operands above; a linked entry, or one from the tables, is that of a live function.
        // Frame: the callee's arguments and link are slots of this frame, and the stack reaches `SMALL_FRAME` slots
        // past the call limit, which is all that a callee uses before its `Reserve`. Typing: a receiver is a reference.
        unsafe {
            let is_virtual = DISPATCH == VIRTUAL || DISPATCH == PROFILED;
            let seen = if DISPATCH == PROFILED { Receivers([cpu.take(), cpu.take()]) } else { Receivers::default() };
            let callee = if is_virtual { cpu.take().into() } else { cpu.take_wide() };
            let count = if COUNT == IN_PLACE { cpu.take() as usize } else { COUNT };
            // All are read before any is written, since they may lie in the callee's frame in another order.
            let mut arguments = [0; COUNT];
            if COUNT != IN_PLACE {
                for argument in &mut arguments {
                    *argument = cpu.take_slot();
                }
            }
            cpu.taken = cpu.taken.next_multiple_of(2);
            let frame_slot = cpu.take();
            let frame = cpu.frame.add(frame_slot as usize);
            let receiver =
                || if COUNT == IN_PLACE { frame.read() } else { arguments.first().copied().unwrap_or(0) } as u32;

            let entry = if is_virtual {
                let class = cpu.class_of(receiver());
                if DISPATCH == PROFILED && !seen.admit(class) {
                    return None;
                }
                cpu.context().tables.targets.get(callee as u32, class)?.entry?.pointer()
            } else if DISPATCH == CHECKED && receiver() == 0 || callee == UNLINKED {
                return None;
            } else {
                callee as usize as *const u64
            };
            if frame > cpu.context().call_limit {
                return None;
            }
            if COUNT != IN_PLACE {
                for (index, &argument) in arguments.iter().enumerate() {
                    frame.add(index).write(argument);
                }
            }
            let link = cpu.following() as usize as u64;
            frame.add(count).write(link);
            cpu.ip = entry;
            cpu.frame = frame;
            cpu.spend_fuel()
        }
    }
}

/// `count` is `None` for arguments that are in place.
pub(super) fn call(dispatch: Dispatch, profiles: bool, count: Option<usize>) -> Handler {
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
        Dispatch::Virtual if profiles => select::<PROFILED>(count),
        Dispatch::Virtual => select::<VIRTUAL>(count),
    }
}

/// value, link
struct Return<W, S = ()>(PhantomData<(W, S)>);

impl<W: Width, S: Source> Operation for Return<W, S> {
    #[inline(always)]
    unsafe fn run(cpu: &mut Cpu) -> Option<Flow> {
        // SAFETY: Encoding: a source and the link's slot, which only a call writes. The word before a link is the last
        // of that call, and holds the caller's two slots. Frame: the caller's frame lies that far below.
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
        // SAFETY: Encoding: there is one operand. The borrow of the context ends with the read.
        let fits = unsafe {
            let slots = cpu.take();
            cpu.frame.wrapping_add(slots as usize) <= cpu.context().stack_end
        };
        if !fits {
            return None;
        }
        cpu.next()
    }
}

/// method, count, the arguments, frame, target
pub(super) struct CallLeaf<W>(PhantomData<W>);

impl<W: Width> Operation for CallLeaf<W> {
    #[inline(always)]
    unsafe fn run(cpu: &mut Cpu) -> Option<Flow> {
        // SAFETY: Encoding: the two operands fill a word, `count` slots follow, and the next word ends in a slot.
        // Ownership: the heap's address is reloaded here, and that of the statics by `call_leaf`.
        unsafe {
            let method = MethodId(cpu.take());
            let count = cpu.take() as usize;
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
///
/// # Safety
/// The slots lie in the frame.
#[inline(never)]
unsafe fn call_leaf(context: &mut Context, method: MethodId, frame: *const u64, slots: &[u32]) -> Option<u64> {
    let mut arguments = [0; MAX_ARGUMENTS];
    for (argument, &slot) in arguments.iter_mut().zip(slots) {
        // SAFETY: the caller's promise.
        *argument = unsafe { frame.add(slot as usize).read() };
    }
    let machine = &mut *context.machine;
    let result = machine.linker[method].native?.call(machine, &arguments);
    machine.fit_statics();
    context.statics = machine.state.statics.as_mut_ptr();
    match result {
        Ok(bits) => Some(bits),
        Err(stop) => {
            context.native_stop = Some(stop);
            None
        }
    }
}
