//! The aggressive VM: register code from the well-typing, on untagged slots, with nothing checked twice.
//!
//! A method is translated on its first call. One that samples find running is translated again, with small callees
//! inlined and without the checks for classes that are initialised by then. One that stays hot is translated a
//! third time, and compiled to machine code. Threads move to the new code at its entry and at the head of each loop,
//! where all translations lay out the frame alike.

mod functions;
mod ir;
mod liveness;
#[cfg_attr(not(native_tier), path = "no_native.rs")]
mod native;
mod profile;
mod simplify;
mod slow_path;
mod stack;
mod tables;
mod threaded;
mod tiering;
mod translate;
#[cfg(debug_assertions)]
mod validate;

use std::hash::Hasher;

use self::functions::{Functions, Site};
use self::ir::Label;
use self::liveness::Liveness;
use self::native::NativeTier;
use self::profile::{Declarations, ReceiverProfile};
use self::slow_path::{Arrival, Progress};
pub use self::stack::Stack;
use self::tables::Tables;
use self::threaded::{Address, ThreadedCode};
use self::tiering::Sampler;
use super::linker::{Linker, MethodId};
use super::natives::Outcome;
use super::{Compilation, Ending, Engine, Frame, Machine, Pause};
use crate::heap::Ref;
use crate::verifier::{Refusal, Verified};

pub struct Aggressive<'p> {
    verified: Verified<'p>,
    functions: Functions<'p>,
    tables: Tables,
    thread_end: ThreadedCode,
    declarations: Option<Declarations>,
    receivers: ReceiverProfile,
    sampler: Sampler,
    native: NativeTier,
}

/// What threaded code or machine code has to report. The stack says where it stopped.
struct Departure {
    reason: Reason,
    fuel_spent: i64,
}

#[cfg_attr(not(native_tier), expect(dead_code, reason = "the last two are machine code's"))]
enum Reason {
    /// The instruction has not been done, but for the call of a native method that gave this.
    Slow(Option<Outcome>),
    /// At a label, as are the next two.
    OutOfFuel,
    Replaced,
    MachineCode,
    ThreadEnded,
    /// The stack's frame has the arguments of a call with this link, which has not been made.
    Calling {
        link: Address,
    },
    /// The function of the stack's frame has returned.
    Returned {
        link: Address,
        value: u64,
    },
}

/// A part of a stack's contents, for a search to tell states apart by.
#[derive(Clone, Copy)]
pub enum StackWord {
    Primitive(u64),
    Reference(Ref),
}

impl<'p> Aggressive<'p> {
    pub fn new(verified: Verified<'p>) -> Self {
        Self {
            verified,
            functions: Functions::default(),
            tables: Tables::default(),
            thread_end: ThreadedCode::thread_end(),
            declarations: None,
            receivers: ReceiverProfile::default(),
            sampler: Sampler::USUAL,
            native: NativeTier::default(),
        }
    }

    /// Samples so often that even a short program runs mostly inlined code, for tests of that code.
    #[cfg(test)]
    pub fn eager(verified: Verified<'p>) -> Self {
        Self { sampler: Sampler::EAGER, ..Self::new(verified) }
    }

    /// Appends everything in a stack that its thread's future depends on, and the dead slots too unless `only_live`.
    pub fn append_words(&self, linker: &Linker, stack: &Stack, only_live: bool, words: &mut Vec<StackWord>) {
        for activation in stack.activations(&self.functions) {
            let site = activation.site;
            let method = linker[site.function.method].key;
            words.push(StackWord::Primitive(method.0.wrapping_add(site.index as u64)));
            let liveness = || site.function.liveness.get_or_init(|| Liveness::of(&site.function.registers));
            let counts = |&place: &usize| !only_live || liveness().is_live(site.index, place - activation.frame);
            for place in activation.references().filter(counts) {
                words.push(StackWord::Reference(Ref::from_bits(stack.slots[place])));
            }
            for place in activation.primitives().filter(counts) {
                words.push(StackWord::Primitive(stack.slots[place]));
            }
        }
    }

    /// A hash of where each frame of a stack stands, innermost first.
    pub fn sites(&self, linker: &Linker, stack: &Stack) -> impl Iterator<Item = u64> {
        let sites = stack.activations(&self.functions).map(|activation| activation.site);
        sites.map(|site| linker[site.function.method].key.0.wrapping_add(site.index as u64))
    }

    /// Runs threaded code, and then machine code if that takes over, until it needs help.
    #[allow(unsafe_code)]
    fn execute(&mut self, machine: &mut Machine<'p>, stack: &mut Stack) -> Reason {
        let fuel = self.fuel(machine);
        // SAFETY: a stack is made by `begin` and is changed only by this module, which keeps its invariants. Its
        // functions and those in the tables are `self.functions`', which frees none, and came from verified methods.
        let mut departure = unsafe { threaded::execute(machine, &self.tables, stack, fuel) };
        self.spend(machine, departure.fuel_spent);
        if matches!(departure.reason, Reason::MachineCode) {
            let fuel = self.fuel(machine);
            // SAFETY: the same.
            departure = unsafe { self.native.execute(machine, &self.tables, stack, fuel) };
            self.spend(machine, departure.fuel_spent);
        }
        departure.reason
    }

    /// Observed code is never inlined, so that every access and every call stays a step of its own.
    fn fuel(&self, machine: &Machine) -> i64 {
        if machine.settings.is_observed() { machine.fuel } else { machine.fuel.min(self.sampler.steps_left) }
    }

    fn spend(&mut self, machine: &mut Machine, fuel: i64) {
        machine.fuel -= fuel;
        self.sampler.steps_left -= fuel;
    }

    /// Runs code until it needs help, and gives that help.
    ///
    /// Threaded code and machine code need help at different places. So samples are taken, and overdrafts repaid, only
    /// where both stop: when the fuel runs out, and at an exception.
    fn run(&mut self, machine: &mut Machine<'p>, stack: &mut Stack) -> Result<(), Pause> {
        let mut arrival = Arrival::NextInstruction;
        match self.execute(machine, stack) {
            Reason::Slow(outcome) => {
                arrival = self.slow_path(machine, stack, outcome.map_or(Progress::NotBegun, Progress::Called))?;
            }
            Reason::Calling { link } => arrival = self.finish_call(machine, stack, link)?,
            Reason::Returned { link, value } => return self.finish_return(stack, link, value),
            Reason::Replaced => self.move_to_replacement(stack),
            Reason::OutOfFuel | Reason::MachineCode => {}
            Reason::ThreadEnded => return Err(Pause::ThreadEnded),
        }
        if arrival != Arrival::NextInstruction {
            self.spend(machine, 1);
        }
        let is_observed = machine.settings.is_observed();
        let samples = !is_observed && self.sampler.steps_left < 0;
        if samples {
            self.sample(machine, stack)?;
        }
        if machine.fuel < 0 {
            return Err(Pause::Switch);
        }
        let may_collect = samples || arrival == Arrival::Handler || is_observed && stack.at_label;
        if may_collect && machine.state.heap.is_overdrawn() { Err(Pause::REPAY_OVERDRAFT) } else { Ok(()) }
    }

    fn finish_call(&mut self, machine: &mut Machine<'p>, stack: &mut Stack, link: Address) -> Result<Arrival, Pause> {
        let call = stack.pop_frame(&self.functions, link).expect("machine code has made the call");
        stack.go_to(call);
        let arrival = self.slow_path(machine, stack, Progress::PassedArguments)?;
        if arrival == Arrival::Callee {
            let callee = stack.top(&self.functions).site.function.clone();
            if self.native.note_handover(&callee) {
                self.request_machine_code(machine, &callee);
            }
        }
        Ok(arrival)
    }

    fn finish_return(&self, stack: &mut Stack, link: Address, value: u64) -> Result<(), Pause> {
        let call = stack.pop_frame(&self.functions, link).ok_or(Pause::ThreadEnded)?;
        if let Some((target, _)) = call.instruction().op.written() {
            stack.set(target, value);
        }
        stack.go_to(Site { index: call.index + 1, ..call });
        Ok(())
    }
}

impl<'p> Engine<'p> for Aggressive<'p> {
    type Stack = Stack;

    fn begin(&mut self, machine: &mut Machine<'p>, method: MethodId, argument: Ref) -> Result<Stack, Pause> {
        let entry = self.function(machine, method).map_err(|refusal| halt(*refusal))?.label(Label::ENTRY);
        Ok(Stack::new(entry, self.thread_end.address(0), argument.bits()))
    }

    fn trim(&self, stack: &mut Stack) {
        stack.trim(&self.functions);
    }

    fn resume(&mut self, machine: &mut Machine<'p>, stack: &mut Stack) -> Pause {
        stack.untrim();
        loop {
            if let Err(pause) = self.run(machine, stack) {
                return pause;
            }
        }
    }

    fn frames(&self, stack: &Stack) -> Vec<Frame> {
        stack.frames(&self.functions).collect()
    }

    /// Machine code leaves out the numbers that are dead, so those do not count.
    fn hash_stack(&self, linker: &Linker, stack: &Stack) -> Option<u64> {
        let mut hasher = rustc_hash::FxHasher::default();
        for (depth, activation) in stack.activations(&self.functions).enumerate() {
            let Site { function, index } = activation.site;
            let is_needed = |place: &usize| match depth {
                0 => function.needed_slots().is_live(index, place - activation.frame),
                _ => function.needed_slots().is_live_across(&function.registers, index, place - activation.frame),
            };
            hasher.write_u64(linker[function.method].key.0.wrapping_add(index as u64));
            for place in activation.references().chain(activation.primitives().filter(is_needed)) {
                hasher.write_u64(stack.slots[place]);
            }
        }
        Some(hasher.finish())
    }

    fn compilation(&self) -> Compilation {
        self.native.compilation()
    }

    fn visit_roots(&self, stack: &mut Stack, visit: &mut dyn FnMut(&mut Ref)) {
        let mut next = Some(stack.top(&self.functions));
        while let Some(activation) = next {
            for place in activation.references() {
                Ref::visit_slot(&mut stack.slots[place], visit);
            }
            next = stack.caller(&self.functions, activation);
        }
    }
}

/// For a method that must not be refused: one of the library's, or one that has run.
fn halt(refusal: Refusal) -> Pause {
    Ending::TypeError(Box::new(refusal.diagnostic)).into()
}
