//! The native tier: a second back end of the register code, which compiles hot functions with Cranelift.
//!
//! Machine code does what the handlers do, and gives up where they give up. It spends the same fuel, and before it stops
//! it writes out the frames that the interpreter would have. Which functions are translated again, and what is inlined
//! into them, is decided without regard to this tier. So it cannot change a run, whenever its code becomes ready.
//!
//! | module | its job |
//! | --- | --- |
//! | [`graph`], [`facts`] | blocks and loops; what each slot holds |
//! | [`lower`] | from register code to Cranelift's |
//! | [`backend`] | from that to executable pages, on a thread of its own |
//! | [`context`] | the calling convention, and the way into machine code and out again |

mod backend;
mod context;
mod facts;
mod graph;
mod lower;

use std::time::Instant;

use rustc_hash::FxHashMap;

use self::backend::{Backend, Job, MachineCode, Order};
use self::context::{Entry, Runtime};
use self::lower::{Lowered, Surroundings};
use super::functions::{Function, FunctionId, Functions};
use super::ir::Label;
use super::tables::{Tables, Target};
use super::threaded::{Address, Patch};
use super::{Departure, Stack};
use crate::engine::{Compilation, Jit, Machine};
use crate::heap::ClassId;

/// Until a run has taken this many steps, which is a few milliseconds, Cranelift is not started.
const SHORT_RUN: u64 = 400_000;
/// How often machine code hands a call to the interpreter before the callee is compiled as it is.
const HANDOVERS: u32 = 100;

#[derive(Default)]
enum Status {
    #[default]
    Interpreted,
    /// Machine code has called it this often.
    Called(u32),
    /// It stays so if it cannot be compiled.
    Requested,
    Installed(Vec<Patch>),
}

#[derive(Default)]
pub struct NativeTier {
    /// Made when the first function is hot. `Some(None)` if the system does not allow it.
    backend: Option<Option<Backend>>,
    runtime: Runtime,
    statuses: FxHashMap<FunctionId, Status>,
    /// Where the interpreter hands over to machine code.
    entries: FxHashMap<Address, Entry>,
    /// None is freed before the run ends.
    code: Vec<MachineCode>,
    compilation: Compilation,
}

impl NativeTier {
    pub fn compilation(&self) -> Compilation {
        self.compilation
    }

    /// Has the function compiled, if that has not been asked before and the run is long enough to gain by it.
    pub fn request(&mut self, machine: &Machine, functions: &Functions, tables: &mut Tables, function: &Function) {
        let is_wanted = match machine.settings.jit {
            Jit::Off => false,
            Jit::On => machine.steps >= SHORT_RUN,
            Jit::Eager => true,
        };
        if !is_wanted || machine.settings.is_observed() {
            return;
        }
        let status = self.statuses.entry(function.id).or_default();
        if !matches!(status, Status::Interpreted | Status::Called(_)) {
            return;
        }
        *status = Status::Requested;
        let Some(backend) = self.backend.get_or_insert_with(|| Backend::start(machine.settings.jit)) else { return };

        let started = Instant::now();
        let surroundings = Surroundings { machine, tables, runtime: &mut self.runtime, target: backend.target() };
        if let Some(Lowered { code, entries }) = lower::lower(function, surroundings) {
            let order = Order { function: function.id, was_replaced: function.is_replaced.get(), entries };
            backend.submit(Job { order, code });
        }
        self.compilation.preparing += started.elapsed();
        self.install_finished(machine, functions, tables);
    }

    /// Says whether the function, whose call machine code has had to hand over, is now worth a [`Self::request`].
    pub fn note_handover(&mut self, function: &Function) -> bool {
        let status = self.statuses.entry(function.id).or_default();
        match status {
            Status::Interpreted => *status = Status::Called(1),
            Status::Called(count) if *count < HANDOVERS => *count += 1,
            Status::Called(_) => return true,
            _ => {}
        }
        false
    }

    pub fn note_initialized(&mut self, class: ClassId) {
        self.runtime.set_initialized(class);
    }

    /// What a virtual call needs in order to reach a method's latest function.
    pub fn target(&self, function: &Function) -> Target {
        Target { entry: Some(function.label(Label::ENTRY)), code: self.runtime.code_of(function.method).number() }
    }

    pub fn install_finished(&mut self, machine: &Machine, functions: &Functions, tables: &mut Tables) {
        while let Some(finished) = self.backend.as_mut().and_then(|backend| backend.as_mut()?.next_finished()) {
            self.compilation.compiling += finished.time;
            let function = functions.get(finished.order.function);
            if let Some(code) = finished.code
                && finished.order.was_replaced == function.is_replaced.get()
                && context::fits_native_stack(&function.registers, code.frame_bytes)
            {
                self.install(machine, function, &finished.order.entries, code);
                tables.targets.redirect(function.label(Label::ENTRY), self.target(function));
            }
        }
    }

    fn install(&mut self, machine: &Machine, function: &Function, entries: &[usize], code: MachineCode) {
        let mut patches = Vec::new();
        let is_still_called = !function.is_replaced.get();
        // If the entry is also the head of a loop, the latter counts.
        for (number, &label) in (0..).zip(entries).skip(usize::from(!is_still_called)) {
            let entry = Entry { code: code.address(), number, link: function.registers.link };
            if self.entries.insert(function.code.address(label), entry).is_none() {
                patches.push(function.code.mark_native(label));
            }
        }
        if is_still_called {
            self.runtime.set_code(function.method, Some(code.address()));
        }
        self.statuses.insert(function.id, Status::Installed(patches));

        self.compilation.functions += 1;
        self.compilation.bytes += code.length;
        if let Some(announce) = machine.settings.on_machine_code {
            announce(code.address().as_range(code.length), &machine.linker[function.method].handle.to_string());
        }
        self.code.push(code);
    }

    /// To be called before the function is replaced. No machine code is running then.
    pub fn retire(&mut self, function: &Function) {
        if let Some(Status::Installed(patches)) = self.statuses.remove(&function.id) {
            for patch in patches {
                self.entries.remove(&function.code.undo(patch));
            }
            self.runtime.set_code(function.method, None);
        }
    }

    /// Runs machine code from the label at which the interpreter has stopped for it.
    ///
    /// # Safety
    /// As for `threaded::execute`.
    #[allow(unsafe_code)]
    pub unsafe fn execute(
        &mut self,
        machine: &mut Machine,
        tables: &Tables,
        stack: &mut Stack,
        fuel: i64,
    ) -> Departure {
        let entry = self.entries[&stack.ip];
        // SAFETY: the caller's promise, and the entry is that of installed code for this label.
        unsafe { self.runtime.run(entry, machine, tables, stack, fuel) }
    }
}
