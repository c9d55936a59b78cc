//! The aggressive VM: register code from the well-typing, on untagged slots, with nothing checked twice.
//!
//! A method is translated on its first call. One that samples find running is translated again, with small callees
//! inlined and without the checks for classes that are initialised by then. Threads move to the new code at its
//! entry and at the head of each loop, where both translations lay out the frame alike.

mod functions;
mod ir;
mod profile;
mod simplify;
mod slow_path;
mod stack;
mod threaded;
mod translate;

use std::rc::Rc;

use self::functions::{ENTRY, Function, Functions};
use self::profile::{Declarations, Profile};
pub use self::stack::Stack;
use self::threaded::{Exit, Registers, Tables, ThreadedCode};
use super::linker::{Linker, MethodId};
use super::{Ending, Engine, Frame, Machine, Pause};
use crate::heap::Ref;
use crate::verifier::Verified;

/// The fuel between two samples: little while they find something to do, and ever more while they do not.
const SHORTEST_SAMPLE_PERIOD: i64 = 251;
const LONGEST_SAMPLE_PERIOD: i64 = 20_000;
/// The samples that make a function hot.
const HOT: u32 = 2;

pub struct Aggressive<'p> {
    verified: Verified<'p>,
    functions: Functions<'p>,
    tables: Tables,
    thread_end: ThreadedCode,
    declarations: Option<Declarations>,
    sample_period: i64,
    until_sample: i64,
}

/// A part of a stack's contents, for a search to tell states apart by.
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
            sample_period: SHORTEST_SAMPLE_PERIOD,
            until_sample: SHORTEST_SAMPLE_PERIOD,
        }
    }

    /// Samples so often that even a short program runs mostly inlined code, for tests of that code.
    #[cfg(test)]
    pub fn eager(verified: Verified<'p>) -> Self {
        Self { sample_period: 0, until_sample: 0, ..Self::new(verified) }
    }

    /// Visits everything in a stack that its thread's future depends on.
    pub fn visit_words(&self, linker: &Linker, stack: &Stack, mut visit: impl FnMut(StackWord)) {
        for activation in stack.activations(&self.functions) {
            let site = activation.site;
            visit(StackWord::Primitive(linker[site.function.method].key.0.wrapping_add(site.index as u64)));
            activation.references().for_each(|place| visit(StackWord::Reference(Ref::from_bits(stack.slots[place]))));
            activation.primitives().for_each(|place| visit(StackWord::Primitive(stack.slots[place])));
        }
    }

    /// The function of a method that has code.
    fn function(&mut self, machine: &mut Machine<'p>, method: MethodId) -> Result<Rc<Function<'p>>, Pause> {
        self.functions.current(method).cloned().map_or_else(|| self.translate(machine, method, false), Ok)
    }

    fn translate(
        &mut self,
        machine: &mut Machine<'p>,
        method: MethodId,
        optimize: bool,
    ) -> Result<Rc<Function<'p>>, Pause> {
        let program = self.verified.program();
        let profile = optimize.then(|| Profile {
            program,
            functions: &self.functions,
            tables: &self.tables,
            declarations: self.declarations.get_or_insert_with(|| Declarations::of(program)),
        });
        let body = translate::translate(machine, self.verified, method, profile.as_ref());
        let mut body = body.map_err(Ending::TypeError)?;
        simplify::simplify(&mut body);
        let code = threaded::encode(&body, &machine.linker);
        let (samples, callers) = Default::default();
        Ok(self.functions.insert(Function { method, body, code, is_optimized: optimize, samples, callers }))
    }

    /// Counts a sample for the running function and for its caller, whose loop may be all that keeps it running.
    fn sample(&mut self, machine: &mut Machine<'p>, stack: &Stack) -> Result<(), Pause> {
        let sampled = stack.activations(&self.functions).take(2).map(|activation| activation.site.function);
        let candidates: Vec<_> =
            sampled.filter(|function| !function.is_optimized && function.samples.get() < HOT).cloned().collect();
        self.sample_period = match candidates.is_empty() {
            true => (self.sample_period + self.sample_period / 8).min(LONGEST_SAMPLE_PERIOD),
            false => self.sample_period.min(SHORTEST_SAMPLE_PERIOD),
        };
        for function in candidates {
            function.samples.update(|samples| samples + 1);
            if function.samples.get() == HOT {
                self.replace(machine, &function)?;
            }
        }
        Ok(())
    }

    fn replace(&mut self, machine: &mut Machine<'p>, old: &Function<'p>) -> Result<(), Pause> {
        let (old_entry, entry) = (old.label(ENTRY), self.translate(machine, old.method, true)?.label(ENTRY));
        for caller in old.callers.take() {
            let site = self.functions.site(caller);
            site.function.code.link_call(site.index, entry);
        }
        self.tables
            .targets
            .iter_mut()
            .flatten()
            .filter(|target| **target == Some(old_entry))
            .for_each(|target| *target = Some(entry));
        old.body.loops.iter().for_each(|&(_, label)| old.code.mark_replaced(label));
        Ok(())
    }

    /// Moves a thread that has come to the head of a loop in a replaced function to the same head in the new one.
    fn move_to_replacement(&self, stack: &mut Stack) {
        let old = self.functions.site(stack.ip).function;
        let new = self.functions.current(old.method).unwrap_or(old);
        // Of several heads in one place, the last assumes least about the frame.
        let head = old.body.loops.iter().rposition(|&(_, label)| old.label(label) == stack.ip);
        let (_, label) = new.body.loops[head.expect("only the heads of loops are marked")];
        stack.reserve(new.body.frame_slots);
        stack.go_to_label(new.label(label));
    }

    fn run(&mut self, machine: &mut Machine<'p>, stack: &mut Stack) -> Result<(), Pause> {
        // Observed code is never inlined, so that every access and every call stays a step of its own.
        let samples = !machine.settings.is_observed();
        let fuel = if samples { machine.fuel.min(self.until_sample) } else { machine.fuel };
        let mut registers = Registers {
            ip: stack.ip,
            frame: stack.frame,
            accumulator: stack.accumulators.integer.map_or(0, |slot| stack.get(slot)),
            float_accumulator: f64::from_bits(stack.accumulators.double.map_or(0, |slot| stack.get(slot))),
            fuel,
            stop: None,
        };
        let exit = threaded::execute(machine, &self.tables, &mut stack.slots, stack.call_limit, &mut registers);
        machine.fuel -= fuel - registers.fuel;
        self.until_sample -= fuel - registers.fuel;
        stack.frame = registers.frame;
        stack.go_to_label(registers.ip);
        match exit {
            Exit::Slow => return self.slow_path(machine, stack, registers.stop),
            Exit::Replaced => self.move_to_replacement(stack),
            Exit::OutOfFuel if samples && self.until_sample < 0 => {
                self.sample(machine, stack)?;
                self.until_sample = self.sample_period;
            }
            Exit::OutOfFuel => {}
            _ => return Err(Pause::ThreadEnded),
        }
        if machine.fuel < 0 { Err(Pause::Switch) } else { Ok(()) }
    }
}

impl<'p> Engine<'p> for Aggressive<'p> {
    type Stack = Stack;

    fn begin(&mut self, machine: &mut Machine<'p>, method: MethodId, argument: Ref) -> Result<Stack, Pause> {
        Ok(Stack::new(self.function(machine, method)?.label(ENTRY), self.thread_end.address(0), argument.bits()))
    }

    fn resume(&mut self, machine: &mut Machine<'p>, stack: &mut Stack) -> Pause {
        loop {
            if let Err(pause) = self.run(machine, stack) {
                return pause;
            }
        }
    }

    fn frames(&self, stack: &Stack) -> Vec<Frame> {
        stack.frames(&self.functions).collect()
    }

    fn visit_roots(&self, stack: &mut Stack, visit: &mut dyn FnMut(&mut Ref)) {
        let mut next = Some(stack.top(&self.functions));
        while let Some(activation) = next {
            activation.references().for_each(|place| Ref::visit_slot(&mut stack.slots[place], visit));
            next = stack.caller(&self.functions, activation);
        }
    }
}
