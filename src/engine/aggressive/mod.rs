//! The aggressive VM: register code from the well-typing, on untagged slots, with nothing checked twice.
//!
//! A method is translated on its first call. One that samples find running is translated again, with small callees
//! inlined and without the checks for classes that are initialised by then. Threads move to the new code at its
//! entry and at the head of each loop, where both translations lay out the frame alike.

mod functions;
mod ir;
mod liveness;
mod profile;
mod simplify;
mod slow_path;
mod stack;
mod tables;
mod threaded;
mod translate;
#[cfg(debug_assertions)]
mod validate;

use std::cell::{Cell, OnceCell, RefCell};
use std::hash::Hasher;
use std::rc::Rc;

use self::functions::{Function, Functions};
use self::ir::{Label, RegisterCode};
use self::liveness::Liveness;
use self::profile::{Declarations, Profile};
pub use self::stack::Stack;
use self::tables::Tables;
use self::threaded::{Exit, ThreadedCode};
use self::translate::Translated;
use super::linker::{Linker, MethodId};
use super::{Ending, Engine, Frame, Machine, Pause};
use crate::heap::Ref;
use crate::verifier::{Refusal, Verified};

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
            sample_period: SHORTEST_SAMPLE_PERIOD,
            until_sample: SHORTEST_SAMPLE_PERIOD,
        }
    }

    /// Samples so often that even a short program runs mostly inlined code, for tests of that code.
    #[cfg(test)]
    pub fn eager(verified: Verified<'p>) -> Self {
        Self { sample_period: 0, until_sample: 0, ..Self::new(verified) }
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

    /// The function of a method that has code.
    fn function(&mut self, machine: &mut Machine<'p>, method: MethodId) -> Translated<Rc<Function<'p>>> {
        match self.functions.current(method) {
            Some(function) => Ok(function.clone()),
            None => self.translate(machine, method, false),
        }
    }

    fn translate(
        &mut self,
        machine: &mut Machine<'p>,
        method: MethodId,
        optimize: bool,
    ) -> Translated<Rc<Function<'p>>> {
        let program = self.verified.program();
        let mut profile = None;
        if optimize {
            let declarations = self.declarations.get_or_insert_with(|| Declarations::of(program));
            profile = Some(Profile { program, functions: &self.functions, tables: &self.tables, declarations });
        }
        let mut registers = translate::translate(machine, self.verified, method, profile.as_ref())?;
        check_stage("translating", &registers, &machine.linker);
        for (stage, pass) in simplify::PASSES {
            pass(&mut registers);
            check_stage(stage, &registers, &machine.linker);
        }
        let code = threaded::encode(&registers, &machine.linker);
        Ok(self.functions.insert(Function {
            method,
            registers,
            code,
            is_optimized: optimize,
            is_of_safe_class: machine.settings.is_observed() && machine.linker.is_of_safe_class(method),
            liveness: OnceCell::new(),
            samples: Cell::new(0),
            callers: RefCell::default(),
        }))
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

    /// Translates a hot function again, and sends its callers and its running loops to the new one.
    fn replace(&mut self, machine: &mut Machine<'p>, old: &Function<'p>) -> Result<(), Pause> {
        let new = self.translate(machine, old.method, true).map_err(|refusal| halt(*refusal))?;
        let entry = new.label(Label::ENTRY);
        for caller in old.callers.take() {
            let site = self.functions.site(caller);
            site.function.code.link_call(site.index, entry);
        }
        self.tables.targets.replace_all(old.label(Label::ENTRY), entry);
        for &(_, head) in &old.registers.loops {
            old.code.mark_replaced(head);
        }
        Ok(())
    }

    /// Moves a thread that has come to the head of a loop in a replaced function to the same head in the new one.
    fn move_to_replacement(&self, stack: &mut Stack) {
        let old = self.functions.site(stack.ip).function;
        let new = self.functions.current(old.method).unwrap_or(old);
        // Of several heads in one place, the last assumes least about the frame.
        let head = old.registers.loops.iter().rposition(|&(_, label)| old.label(label) == stack.ip);
        let (_, label) = new.registers.loops[head.expect("only the heads of loops are marked")];
        stack.reserve(new.registers.frame_slots);
        stack.go_to_label(new.label(label));
    }

    /// Runs threaded code until it needs help, and gives that help.
    fn run(&mut self, machine: &mut Machine<'p>, stack: &mut Stack) -> Result<(), Pause> {
        // Observed code is never inlined, so that every access and every call stays a step of its own.
        let takes_samples = !machine.settings.is_observed();
        let fuel = if takes_samples { machine.fuel.min(self.until_sample) } else { machine.fuel };
        // SAFETY: a stack is made by `begin` and is changed only by this module, which keeps its invariants. Its
        // functions and those in the tables are `self.functions`', which frees none, and came from verified methods.
        #[allow(unsafe_code)]
        let stopped = unsafe { threaded::execute(machine, &self.tables, stack, fuel) };
        machine.fuel -= stopped.fuel_spent;
        self.until_sample -= stopped.fuel_spent;
        match stopped.exit {
            Exit::Slow => return self.slow_path(machine, stack, stopped.native_stop),
            Exit::Replaced => self.move_to_replacement(stack),
            Exit::OutOfFuel if takes_samples && self.until_sample < 0 => {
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
            // Every handler begins at a label, so this follows each exception that the VM has made.
            if stack.at_label && machine.state.heap.is_overdrawn() {
                return Pause::REPAY_OVERDRAFT;
            }
        }
    }

    fn frames(&self, stack: &Stack) -> Vec<Frame> {
        stack.frames(&self.functions).collect()
    }

    fn hash_stack(&self, linker: &Linker, stack: &Stack) -> Option<u64> {
        let mut hasher = rustc_hash::FxHasher::default();
        let mut words = Vec::new();
        self.append_words(linker, stack, false, &mut words);
        for word in words {
            match word {
                StackWord::Primitive(bits) => hasher.write_u64(bits),
                StackWord::Reference(object) => hasher.write_u64(object.bits()),
            }
        }
        Some(hasher.finish())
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

/// A debug build, and so every test, validates the register code after each stage.
#[cfg(debug_assertions)]
fn check_stage(stage: &str, code: &RegisterCode, linker: &Linker) {
    if let Err(flaw) = validate::validate(code, linker) {
        let method = linker[code.scopes[0].method].handle;
        panic!("invalid register code for {method} after {stage}: {flaw}\n{}", validate::listing(code));
    }
}

#[cfg(not(debug_assertions))]
fn check_stage(_: &str, _: &RegisterCode, _: &Linker) {}
