//! The calling convention of machine code, and the way into it and out again. The tier's unsafe code is here.
//!
//! A compiled function is a [`Compiled`]. It is given its frame in the thread's stack, the fuel, and its first four
//! arguments; further ones lie in the frame. It calls others by machine calls, and keeps its slots in registers.
//!
//! To *stop*, it writes its slots into its frame and returns with negative fuel. Each caller then writes its own slots
//! and the callee's link, and returns likewise. What is left is the stack that the interpreter would have had.
//!
//! So nothing is ever collected or unwound while machine code is on the native stack. It also stops if a native method
//! has moved the heap or the statics, and so may take their addresses, and the tables, for constants while it runs.
//!
//! Machine code relies on the four facts of `threaded`, and checks what the handlers check.
#![allow(unsafe_code)]

use std::ops::Range;
use std::ptr::null_mut;

use crate::engine::Machine;
use crate::engine::aggressive::ir::{REGISTER_ARGUMENTS, RegisterCode, Slot};
use crate::engine::aggressive::tables::Tables;
use crate::engine::aggressive::threaded::Address;
use crate::engine::aggressive::{Departure, Reason, Stack};
use crate::engine::linker::MethodId;
use crate::engine::natives::{MAX_ARGUMENTS, Outcome};
use crate::heap::ClassId;
use crate::threads::LockWord;

/// Machine calls nest only while their frames lie within this many slots. A deeper one is handed to the interpreter.
const WINDOW_SLOTS: usize = 2048;
/// With that, this keeps machine code within a megabyte of the native stack.
const NATIVE_BYTES_PER_SLOT: usize = 512;

type Compiled = unsafe extern "C" fn(*mut u64, i64, u64, u64, u64, u64) -> Pair;

/// Two results in two registers.
#[repr(C)]
pub struct Pair {
    /// Of a function that has stopped: the innermost frame.
    value: u64,
    /// The fuel that is left. Of a function that has stopped: [`STOPPED`] minus that.
    fuel: i64,
}

/// The least fuel that is ever left is -1.
pub const STOPPED: i64 = -2;

/// Added to the address of a stop, which is even, at the head of a loop that goes on in another function.
pub const AT_REPLACED_LOOP: u64 = 1;

#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct CodeAddress(usize);

impl CodeAddress {
    pub fn of(code: &[u8]) -> Self {
        Self(code.as_ptr() as usize)
    }

    pub fn number(self) -> usize {
        self.0
    }

    pub fn as_range(self, length: usize) -> Range<usize> {
        self.0..self.0 + length
    }

    fn hand_over() -> Self {
        Self(hand_over as Compiled as usize)
    }
}

/// A label at which machine code takes over from the interpreter.
#[derive(Clone, Copy)]
pub struct Entry {
    pub code: CodeAddress,
    /// 0 for the function's entry, and else the loop's.
    pub number: u64,
    pub link: Slot,
}

/// What machine code needs of the VM. It knows this address, and finds the fields by their offsets.
#[repr(C)]
pub struct Context {
    // These stay as they are while it runs.
    pub heap: *mut u64,
    pub statics: *mut u64,
    pub call_limit: *mut u64,
    pub stack_end: *mut u64,
    /// By method.
    pub code: *const CodeAddress,
    /// By class.
    pub initialized: *const bool,
    /// The rows of the tables.
    pub targets: *const (),
    pub subtypes: *const (),
    pub elements: *const (),
    pub element_rows: usize,
    pub me: u32,

    // Copies of the heap's, which is brought up to date before Rust sees it.
    pub top: usize,
    pub limit: usize,
    pub next_remembered: *mut usize,
    pub remembered_end: *mut usize,

    /// The number of the loop at which the function that is called next begins.
    pub entry: u64,
    /// The address of the instruction or label at which it has stopped, or 0 if that was at the start of a call.
    pub stopped_at: u64,
    /// The first link that has been written since.
    pub innermost_link: u64,
    /// For a native method.
    pub arguments: [u64; MAX_ARGUMENTS],
    machine: *mut Machine<'static>,
    native_outcome: *mut Option<Outcome>,
}

/// The context, and the tier's own tables.
#[derive(Default)]
pub struct Runtime {
    context: Option<Box<Context>>,
    code: Vec<CodeAddress>,
    initialized: Vec<bool>,
}

/// Whether a function with such a native frame may be run. Its callees' frames begin above its link.
pub fn fits_native_stack(code: &RegisterCode, frame_bytes: usize) -> bool {
    frame_bytes <= NATIVE_BYTES_PER_SLOT * code.lowest_callee_frame().unwrap_or(WINDOW_SLOTS / 16)
}

impl Runtime {
    pub fn context(&mut self) -> *mut Context {
        // SAFETY: the context is all numbers and raw pointers.
        &raw mut **self.context.get_or_insert_with(|| Box::new(unsafe { std::mem::zeroed() }))
    }

    /// `None` leaves the method to the interpreter.
    pub fn set_code(&mut self, method: MethodId, code: Option<CodeAddress>) {
        self.cover_methods(method.index() + 1);
        self.code[method.index()] = code.unwrap_or(CodeAddress::hand_over());
    }

    pub fn code_of(&self, method: MethodId) -> CodeAddress {
        self.code.get(method.index()).copied().unwrap_or(CodeAddress::hand_over())
    }

    fn cover_methods(&mut self, count: usize) {
        if self.code.len() < count {
            self.code.resize(count, CodeAddress::hand_over());
        }
    }

    /// Gives the class a flag, which machine code may then read.
    pub fn watch(&mut self, class: ClassId) {
        self.initialized.resize(self.initialized.len().max(class.index() + 1), false);
    }

    pub fn set_initialized(&mut self, class: ClassId) {
        if let Some(flag) = self.initialized.get_mut(class.index()) {
            *flag = true;
        }
    }

    /// # Safety
    /// The facts of `threaded` hold for the stack, which stands at the entry's label. The entry's code, and all that has
    /// been set for methods, is alive and was compiled for this runtime, this machine and these tables.
    pub unsafe fn run(
        &mut self,
        entry: Entry,
        machine: &mut Machine,
        tables: &Tables,
        stack: &mut Stack,
        fuel: i64,
    ) -> Departure {
        self.cover_methods(machine.linker.method_count());
        let mut arguments = [0; REGISTER_ARGUMENTS];
        for (argument, slot) in arguments.iter_mut().zip((0..entry.link.0).map(Slot)) {
            *argument = stack.get(slot);
        }
        let slots = stack.slots.as_mut_ptr_range();
        let mut native_outcome = None;
        let context = self.context();
        // A function pays for its own call, which the interpreter has done already.
        let given_fuel = if entry.number == 0 { fuel + 1 } else { fuel };

        // SAFETY: only this function, the machine code and `call_leaf` use the context, one at a time. The rest is the
        // caller's promise.
        let (result, stopped_at, innermost_link) = unsafe {
            (*context).borrow_heap(machine);
            (*context).call_limit = slots.start.wrapping_add(stack.call_limit.min(stack.frame + WINDOW_SLOTS));
            (*context).stack_end = slots.end;
            (*context).code = self.code.as_ptr();
            (*context).initialized = self.initialized.as_ptr();
            (*context).targets = tables.targets.rows().as_ptr().cast();
            (*context).subtypes = tables.subtypes.rows().as_ptr().cast();
            (*context).elements = tables.elements.rows().as_ptr().cast();
            (*context).element_rows = tables.elements.rows().len();
            (*context).me = LockWord::owned_by(machine.current).0;
            (*context).entry = entry.number;
            (*context).stopped_at = 0;
            (*context).innermost_link = 0;
            (*context).machine = (&raw mut *machine).cast();
            (*context).native_outcome = &raw mut native_outcome;

            let function = std::mem::transmute::<usize, Compiled>(entry.code.0);
            let [a, b, c, d] = arguments;
            let result = function(slots.start.add(stack.frame), given_fuel, a, b, c, d);
            (*context).return_heap(machine);
            (result, (*context).stopped_at, (*context).innermost_link)
        };

        if result.fuel >= 0 {
            let link = Address::from_link(stack.get(entry.link));
            return Departure {
                reason: Reason::Returned { link, value: result.value },
                fuel_spent: fuel - result.fuel,
            };
        }
        let fuel_left = STOPPED - result.fuel;
        stack.frame = (result.value as usize - slots.start.addr()) / size_of::<u64>();
        let reason = if stopped_at == 0 {
            Reason::Calling { link: Address::from_link(innermost_link) }
        } else if stopped_at & AT_REPLACED_LOOP != 0 {
            stack.go_to_label(Address::from_link(stopped_at - AT_REPLACED_LOOP));
            Reason::Replaced
        } else {
            stack.go_to_label(Address::from_link(stopped_at));
            if fuel_left < 0 { Reason::OutOfFuel } else { Reason::Slow(native_outcome) }
        };
        Departure { reason, fuel_spent: fuel - fuel_left }
    }
}

impl Context {
    fn borrow_heap(&mut self, machine: &mut Machine) {
        machine.fit_statics();
        self.statics = machine.state.statics.as_mut_ptr();
        let heap = &mut machine.state.heap;
        self.heap = heap.base_with_spare_word();
        self.top = heap.top;
        self.limit = heap.limit;
        let spare = heap.remembered.spare_capacity_mut().as_mut_ptr_range();
        self.next_remembered = spare.start.cast();
        self.remembered_end = spare.end.cast();
    }

    /// # Safety
    /// Since [`Self::borrow_heap`], only machine code has touched the machine.
    unsafe fn return_heap(&mut self, machine: &mut Machine) {
        let heap = &mut machine.state.heap;
        heap.top = self.top;
        let length = (self.next_remembered.addr() - heap.remembered.as_ptr().addr()) / size_of::<usize>();
        // SAFETY: the write barrier has filled the list up to there.
        unsafe { heap.remembered.set_len(length) };
        self.next_remembered = null_mut();
    }
}

/// The code of every method that has none of its own. It stops at once, before the call has been paid for.
unsafe extern "C" fn hand_over(frame: *mut u64, fuel: i64, a: u64, b: u64, c: u64, d: u64) -> Pair {
    // SAFETY: Frame: a caller's slots reach this far into its callee's frame.
    unsafe { frame.cast::<[u64; REGISTER_ARGUMENTS]>().write([a, b, c, d]) };
    Pair { value: frame as u64, fuel: STOPPED - fuel }
}

/// Calls a native method that is a leaf, on the context's arguments. Negative fuel tells the caller to stop.
///
/// # Safety
/// It is called by machine code that `Runtime::run` has started, with that runtime's context.
pub unsafe extern "C" fn call_leaf(context: *mut Context, method: u64) -> Pair {
    // SAFETY: `run` has set both pointers, and touches none of the three until the machine code has returned.
    let (context, machine, native_outcome) =
        unsafe { (&mut *context, &mut *(*context).machine, &mut *(*context).native_outcome) };
    let native = machine.linker[MethodId(method as u32)].native.expect("only native methods are called so");
    let before = (context.heap, context.statics);
    // SAFETY: the heap has been machine code's since it was last borrowed.
    unsafe { context.return_heap(machine) };
    let outcome = native.call(machine, &context.arguments);
    context.borrow_heap(machine);
    match outcome {
        Ok(value) if before == (context.heap, context.statics) => Pair { value, fuel: 0 },
        outcome => {
            *native_outcome = Some(outcome);
            Pair { value: 0, fuel: STOPPED }
        }
    }
}
