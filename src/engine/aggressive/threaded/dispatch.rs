//! The calling convention of handlers, and how one leads to the next.
//!
//! The state that every handler needs travels in machine registers, as the arguments of [`Handler`]: the instruction,
//! the frame, the [`Context`], the last integer result, the heap, and the last `double` result. A handler packs them
//! into a [`Cpu`], which the optimiser takes apart again.
//!
//! With `sibling_calls` a handler ends by calling the next, which compiles to a jump provided that no local's
//! address escapes and no destructor is pending. Otherwise it returns to a loop.

use super::Address;
use crate::engine::aggressive::tables::Tables;
use crate::engine::aggressive::{Departure, Reason, Stack};
use crate::engine::{Machine, Stop};
use crate::heap::Heap;
use crate::threads::LockWord;

pub(super) type Handler = unsafe extern "C" fn(*const u64, *mut u64, *mut Context, u64, *mut u64, f64) -> Exit;

/// Why the handlers returned.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[repr(u8)]
pub(super) enum Exit {
    /// The instruction has not been done.
    Slow,
    /// The instruction is the first after a label.
    OutOfFuel,
    /// The instruction is the first after a label of a function that has been replaced.
    Replaced,
    /// The instruction is the first after a label at which machine code takes over.
    MachineCode,
    ThreadEnded,
    #[cfg(not(sibling_calls))]
    Next,
}

/// What handlers need less often than to keep it in a register.
pub(super) struct Context<'a, 'p> {
    pub fuel: i64,
    /// A call's frame may begin here at the latest.
    pub call_limit: *mut u64,
    pub stack_end: *mut u64,
    pub statics: *mut u64,
    pub young_end: u32,
    /// The lock word of a monitor that the running thread owns.
    pub me: LockWord,
    pub observes: bool,
    pub tables: &'a Tables,
    pub machine: &'a mut Machine<'p>,
    pub native_stop: Option<Stop>,
    /// Where the last handler left off.
    saved: Cpu,
}

/// The arguments of a handler, which it updates and passes on.
///
/// Its unsafe methods all need the same: that it is the `Cpu` of a running handler, for which the four facts hold.
#[derive(Clone, Copy)]
pub(super) struct Cpu {
    pub ip: *const u64,
    pub frame: *mut u64,
    context: *mut Context<'static, 'static>,
    /// A copy of the slot that was last written, or last written with a `double`.
    pub accumulator: u64,
    pub float_accumulator: f64,
    pub heap: *mut u64,
    /// The operands read so far. It is a constant wherever it is used, once a handler has been inlined.
    pub taken: usize,
}

/// How an operation ended.
pub(super) enum Flow {
    /// `ip` has been set.
    Continue,
    Leave(Exit),
}

/// An instruction's meaning. `None` asks for the slow path.
pub(super) trait Operation {
    /// # Safety
    /// The four facts hold, and `cpu` is at an instruction that was encoded for this operation.
    unsafe fn run(cpu: &mut Cpu) -> Option<Flow>;
}

pub(super) fn handler<O: Operation>() -> Handler {
    unsafe extern "C" fn handle<O: Operation>(
        ip: *const u64,
        frame: *mut u64,
        context: *mut Context,
        accumulator: u64,
        heap: *mut u64,
        float_accumulator: f64,
    ) -> Exit {
        let mut cpu = Cpu { ip, frame, context: context.cast(), accumulator, float_accumulator, heap, taken: 0 };
        // SAFETY: Encoding: this handler is stored only in instructions that were encoded for `O`, and an operation
        // that continues has set `ip` to another instruction.
        unsafe {
            match O::run(&mut cpu) {
                Some(Flow::Continue) => cpu.continue_at_ip(),
                Some(Flow::Leave(exit)) => cpu.leave(exit),
                None => {
                    std::hint::cold_path();
                    cpu.leave(Exit::Slow)
                }
            }
        }
    }
    handle::<O>
}

impl Cpu {
    #[inline(always)]
    unsafe fn call_handler(self) -> Exit {
        // SAFETY: Encoding: `ip` is at an instruction, whose first word is its handler.
        unsafe {
            let handler = self.ip.cast::<Handler>().read();
            handler(self.ip, self.frame, self.context, self.accumulator, self.heap, self.float_accumulator)
        }
    }

    #[cfg(sibling_calls)]
    #[inline(always)]
    unsafe fn continue_at_ip(self) -> Exit {
        // SAFETY: the caller's promise is the callee's.
        unsafe { self.call_handler() }
    }

    #[cfg(not(sibling_calls))]
    #[inline(always)]
    unsafe fn continue_at_ip(self) -> Exit {
        // SAFETY: the operation has returned, so no other borrow of the context is left.
        unsafe { self.context().saved = self };
        Exit::Next
    }

    #[inline(always)]
    unsafe fn leave(self, exit: Exit) -> Exit {
        // SAFETY: the operation has returned, so no other borrow of the context is left.
        let saved = unsafe { &mut self.context().saved };
        saved.ip = self.ip;
        saved.frame = self.frame;
        exit
    }

    /// # Safety
    /// A result is not used after the next call, of this method or of [`Self::managed_heap`].
    #[inline(always)]
    pub unsafe fn context<'a>(&self) -> &'a mut Context<'static, 'static> {
        // SAFETY: Ownership: the context lives in `execute`, which does not touch it while handlers run.
        unsafe { &mut *self.context }
    }

    /// # Safety
    /// As for [`Self::context`].
    #[inline(always)]
    pub unsafe fn managed_heap<'a>(&self) -> &'a mut Heap {
        // SAFETY: the caller's promise is the callee's.
        unsafe { &mut self.context().machine.state.heap }
    }

    /// The instruction after this one, all of whose operands have been taken.
    #[inline(always)]
    pub fn following(&self) -> *const u64 {
        self.ip.wrapping_add(1 + self.taken.div_ceil(2))
    }

    #[inline(always)]
    pub fn next(&mut self) -> Option<Flow> {
        self.ip = self.following();
        Some(Flow::Continue)
    }

    /// Spends a unit of fuel on having come to a label.
    #[inline(always)]
    pub unsafe fn spend_fuel(&mut self) -> Option<Flow> {
        // SAFETY: the borrow ends with this method.
        let fuel = unsafe { &mut self.context().fuel };
        *fuel -= 1;
        if *fuel < 0 {
            std::hint::cold_path();
            return Some(Flow::Leave(Exit::OutOfFuel));
        }
        Some(Flow::Continue)
    }
}

/// Runs threaded code until it needs help, or has spent more than `fuel`.
///
/// # Safety
/// *Encoding*, *Frame* and *Typing* hold for the stack: it is as this function or the slow path left it, on this
/// machine, and every function that it or the tables refer to is alive and was made from a verified method.
pub unsafe fn execute(machine: &mut Machine, tables: &Tables, stack: &mut Stack, fuel: i64) -> Departure {
    machine.fit_statics();
    let accumulator = stack.accumulators.integer.map_or(0, |slot| stack.get(slot));
    let float_accumulator = stack.accumulators.double.map_or(0, |slot| stack.get(slot));
    let slots = stack.slots.as_mut_ptr_range();
    let mut cpu = Cpu {
        ip: stack.ip.pointer(),
        frame: slots.start.wrapping_add(stack.frame),
        context: std::ptr::null_mut(),
        accumulator,
        float_accumulator: f64::from_bits(float_accumulator),
        heap: machine.state.heap.base(),
        taken: 0,
    };
    let mut context = Context {
        fuel,
        call_limit: slots.start.wrapping_add(stack.call_limit),
        stack_end: slots.end,
        statics: machine.state.statics.as_mut_ptr(),
        young_end: machine.state.heap.young_end as u32,
        me: LockWord::owned_by(machine.current),
        observes: machine.wants_to_observe(),
        tables,
        machine,
        native_stop: None,
        saved: cpu,
    };
    cpu.context = (&raw mut context).cast();
    // SAFETY: the caller gives three of the facts. Ownership follows from the borrows, which last until the return.
    let exit = unsafe { run(cpu) };

    stack.frame = (context.saved.frame.addr() - slots.start.addr()) / size_of::<u64>();
    stack.go_to_label(Address::of(context.saved.ip));
    let reason = match exit {
        Exit::Slow => Reason::Slow(context.native_stop.map(Err)),
        Exit::OutOfFuel => Reason::OutOfFuel,
        Exit::Replaced => Reason::Replaced,
        Exit::MachineCode => Reason::MachineCode,
        _ => Reason::ThreadEnded,
    };
    Departure { reason, fuel_spent: fuel - context.fuel }
}

#[cfg(sibling_calls)]
unsafe fn run(cpu: Cpu) -> Exit {
    // SAFETY: the caller's promise is the callee's.
    unsafe { cpu.call_handler() }
}

#[cfg(not(sibling_calls))]
unsafe fn run(mut cpu: Cpu) -> Exit {
    loop {
        // SAFETY: the facts hold at the start, and each handler keeps them.
        let exit = unsafe { cpu.call_handler() };
        if exit != Exit::Next {
            return exit;
        }
        // SAFETY: the handler has returned, so no other borrow of the context is left.
        cpu = unsafe { cpu.context().saved };
    }
}
