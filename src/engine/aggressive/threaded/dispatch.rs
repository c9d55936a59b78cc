//! The calling convention of handlers, and how one leads to the next.
//!
//! The state that every handler needs travels in machine registers, as the arguments of [`Handler`].
//! With `sibling_calls` a handler ends by calling the next, which compiles to a jump provided that no local's
//! address escapes and no destructor is pending. Otherwise it returns to a loop.

use super::Address;
use crate::engine::{Machine, Stop};
use crate::heap::{ClassId, Heap};
use crate::threads::LockWord;

pub(super) type Handler = unsafe extern "C" fn(*const u64, *mut u64, *mut Context, u64, *mut u64, f64) -> Exit;

/// Why the handlers returned.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[repr(u8)]
pub enum Exit {
    /// The instruction has not been done.
    Slow,
    /// The instruction is the first after a label.
    OutOfFuel,
    /// The instruction is the first after a label of a function that has been replaced.
    Replaced,
    ThreadEnded,
    #[cfg(not(sibling_calls))]
    Next,
}

/// Answers that the slow path has found, by class, for the handlers to look up in constant time.
#[derive(Default)]
pub struct Tables {
    /// By the method that is called: the entry of the one that runs.
    pub targets: Vec<Vec<Option<Address>>>,
    /// By the class that is tested for: whether this one lies below it.
    pub subtypes: Vec<Vec<Option<bool>>>,
    /// By an array's class: that it can hold an object of this one.
    pub elements: Vec<Vec<Option<()>>>,
}

impl Tables {
    pub fn insert<T: Copy>(table: &mut Vec<Vec<Option<T>>>, row: usize, class: ClassId, value: T) {
        table.resize_with(table.len().max(row + 1), Vec::new);
        let row = &mut table[row];
        row.resize(row.len().max(class.index() + 1), None);
        row[class.index()] = Some(value);
    }

    #[inline(always)]
    pub(super) fn get<T: Copy>(table: &[Vec<Option<T>>], row: u32, class: u32) -> Option<T> {
        *table.get(row as usize)?.get(class as usize)?
    }
}

/// Where a thread is, on the way in and on the way out.
pub struct Registers {
    pub ip: Address,
    pub frame: usize,
    pub accumulator: u64,
    pub float_accumulator: f64,
    pub fuel: i64,
    /// What a native method gave instead of a result.
    pub stop: Option<Stop>,
}

/// What handlers need less often than to keep it in a register.
pub(super) struct Context<'a, 'p> {
    pub fuel: i64,
    /// A call's frame may begin here at the latest.
    pub call_limit: *mut u64,
    pub stack_end: *mut u64,
    pub statics: *mut u64,
    pub young_end: u32,
    pub me: LockWord,
    pub observes: bool,
    pub tables: &'a Tables,
    pub machine: &'a mut Machine<'p>,
    pub stop: Option<Stop>,
    saved: Cpu,
}

/// The arguments of a handler, which it updates and passes on.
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
    /// `cpu` is at an instruction that was encoded for this operation, from a verified method's register code.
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
        // SAFETY: this handler is stored only in instructions that were encoded for `O`.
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
        // SAFETY: `ip` is at an instruction, whose first word is its handler.
        unsafe {
            let handler = self.ip.cast::<Handler>().read();
            handler(self.ip, self.frame, self.context, self.accumulator, self.heap, self.float_accumulator)
        }
    }

    #[inline(always)]
    unsafe fn continue_at_ip(self) -> Exit {
        #[cfg(sibling_calls)]
        return unsafe { self.call_handler() };
        #[cfg(not(sibling_calls))]
        {
            unsafe { self.context().saved = self };
            Exit::Next
        }
    }

    #[inline(always)]
    unsafe fn leave(self, exit: Exit) -> Exit {
        let saved = unsafe { &mut self.context().saved };
        (saved.ip, saved.frame) = (self.ip, self.frame);
        exit
    }

    /// # Safety
    /// No two results are used at one time.
    #[inline(always)]
    pub unsafe fn context<'a>(&self) -> &'a mut Context<'static, 'static> {
        unsafe { &mut *self.context }
    }

    #[inline(always)]
    pub unsafe fn managed_heap<'a>(&self) -> &'a mut Heap {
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
        let fuel = unsafe { &mut self.context().fuel };
        *fuel -= 1;
        if *fuel < 0 {
            std::hint::cold_path();
            return Some(Flow::Leave(Exit::OutOfFuel));
        }
        Some(Flow::Continue)
    }
}

/// Runs threaded code until it needs help.
///
/// The caller keeps what makes this safe: `registers` is a state of this stack that [`execute`] or the slow path
/// left, every function that the stack refers to is alive, and `slots` reaches [`SMALL_FRAME`] slots past `call_limit`.
///
/// [`SMALL_FRAME`]: crate::engine::aggressive::simplify::SMALL_FRAME
pub fn execute(
    machine: &mut Machine,
    tables: &Tables,
    slots: &mut [u64],
    call_limit: usize,
    registers: &mut Registers,
) -> Exit {
    machine.fit_statics();
    let stack = slots.as_mut_ptr_range();
    let cpu = Cpu {
        ip: registers.ip.pointer(),
        frame: stack.start.wrapping_add(registers.frame),
        context: std::ptr::null_mut(),
        accumulator: registers.accumulator,
        float_accumulator: registers.float_accumulator,
        heap: machine.state.heap.base(),
        taken: 0,
    };
    let mut context = Context {
        fuel: registers.fuel,
        call_limit: stack.start.wrapping_add(call_limit),
        stack_end: stack.end,
        statics: machine.state.statics.as_mut_ptr(),
        young_end: machine.state.heap.young_end as u32,
        me: LockWord::owned_by(machine.current),
        observes: machine.wants_to_observe(),
        tables,
        machine,
        stop: None,
        saved: cpu,
    };
    let cpu = Cpu { context: (&raw mut context).cast(), ..cpu };
    // SAFETY: see above. Nothing else uses the machine or the stack until the handlers return.
    let exit = unsafe { run(cpu) };
    registers.ip = Address::of(context.saved.ip);
    registers.frame = (context.saved.frame.addr() - stack.start.addr()) / size_of::<u64>();
    (registers.fuel, registers.stop) = (context.fuel, context.stop);
    exit
}

#[cfg(sibling_calls)]
unsafe fn run(cpu: Cpu) -> Exit {
    unsafe { cpu.call_handler() }
}

#[cfg(not(sibling_calls))]
unsafe fn run(mut cpu: Cpu) -> Exit {
    loop {
        match unsafe { cpu.call_handler() } {
            Exit::Next => cpu = unsafe { cpu.context().saved },
            exit => return exit,
        }
    }
}
