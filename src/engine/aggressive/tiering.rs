//! When a method is translated, translated again, and handed to the native tier.
//!
//! Samples are taken every so many steps, so all but the last of these decisions are a function of the run.

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;

use super::functions::{Function, Tier};
use super::ir::{Label, Op, RegisterCode};
use super::profile::{Declarations, Profile, call_path};
use super::translate::{self, Translated};
use super::{Aggressive, Stack, halt, simplify, threaded};
use crate::engine::linker::{Linker, MethodId};
use crate::engine::{Jit, Machine, Pause};

/// The steps between two samples: few while they find something to do, and ever more while they do not. Both are
/// primes, so that no loop is always found at the same place.
const SHORTEST_SAMPLE_PERIOD: i64 = 251;
const LONGEST_SAMPLE_PERIOD: i64 = 19_997;
/// The samples after which a plain function is translated again.
const WARM_SAMPLES: u32 = 2;
/// The steps in a function after which it is translated for the last time.
const HOT_STEPS: i64 = 30_000;

pub struct Sampler {
    period: i64,
    /// A sample is due when this drops below zero.
    pub steps_left: i64,
    hot_steps: i64,
}

impl Sampler {
    pub const USUAL: Self =
        Self { period: SHORTEST_SAMPLE_PERIOD, steps_left: SHORTEST_SAMPLE_PERIOD, hot_steps: HOT_STEPS };
    /// Samples every step, so that even a short program goes through all translations.
    #[cfg(test)]
    pub const EAGER: Self = Self { period: 0, steps_left: 0, hot_steps: 3 };
}

impl<'p> Aggressive<'p> {
    /// The function of a method that has code.
    pub(super) fn function(&mut self, machine: &mut Machine<'p>, method: MethodId) -> Translated<Rc<Function<'p>>> {
        match self.functions.current(method) {
            Some(function) => Ok(function.clone()),
            None => self.translate(machine, method, Tier::Plain),
        }
    }

    fn translate(&mut self, machine: &mut Machine<'p>, method: MethodId, tier: Tier) -> Translated<Rc<Function<'p>>> {
        let program = self.verified.program();
        let mut profile = None;
        if tier != Tier::Plain {
            let Self { functions, tables, receivers, declarations, .. } = self;
            let declarations = declarations.get_or_insert_with(|| Declarations::of(program));
            profile = Some(Profile { tier, receivers, program, functions, tables, declarations });
        }
        let mut registers = translate::translate(machine, self.verified, method, profile.as_ref())?;
        check_stage("translating", &registers, &machine.linker);
        for (stage, pass) in simplify::PASSES {
            pass(&mut registers);
            check_stage(stage, &registers, &machine.linker);
        }
        self.record_guards(&registers);
        let code = threaded::encode(&registers, &machine.linker);
        let function = self.functions.insert(Function {
            id: self.functions.next_id(),
            method,
            registers,
            code,
            tier,
            is_replaced: Cell::new(false),
            is_of_safe_class: machine.settings.is_observed() && machine.linker.is_of_safe_class(method),
            liveness: OnceCell::new(),
            needed_slots: OnceCell::new(),
            samples: Cell::new(0),
            heat: Cell::new(0),
            callers: RefCell::default(),
        });
        if tier == Tier::Final || machine.settings.jit == Jit::Eager {
            self.request_machine_code(machine, &function);
        }
        Ok(function)
    }

    /// A call that is inlined behind a guard reports only the classes that fail it.
    fn record_guards(&mut self, registers: &RegisterCode) {
        for instruction in &registers.instructions {
            if let Op::Guard { class, .. } = instruction.op {
                self.receivers.record(&call_path(&registers.scopes, instruction.position), class);
            }
        }
    }

    pub(super) fn request_machine_code(&mut self, machine: &Machine, function: &Function) {
        self.native.request(machine, &self.functions, &mut self.tables, function);
    }

    pub(super) fn sample(&mut self, machine: &mut Machine<'p>, stack: &Stack) -> Result<(), Pause> {
        self.native.install_finished(machine, &self.functions, &mut self.tables);
        let running = stack.top(&self.functions).site.function.clone();
        running.heat.update(|heat| heat + self.sampler.period + 1);

        // The caller's loop may be all that keeps a function running.
        let sampled = stack.activations(&self.functions).take(2).map(|activation| activation.site.function);
        let is_plain = |function: &&Rc<Function>| function.tier == Tier::Plain && !function.is_replaced.get();
        let candidates: Vec<_> = sampled.filter(is_plain).cloned().collect();
        let period = self.sampler.period;
        self.sampler.period = match candidates.is_empty() {
            true => (period + period / 8).min(LONGEST_SAMPLE_PERIOD),
            false => period.min(SHORTEST_SAMPLE_PERIOD),
        };
        self.sampler.steps_left = self.sampler.period;
        for function in candidates {
            function.samples.update(|samples| samples + 1);
            if function.samples.get() == WARM_SAMPLES {
                self.replace(machine, &function, Tier::Inlining)?;
            }
        }

        let heat = running.heat.get() / self.sampler.hot_steps;
        match (running.tier, running.is_replaced.get()) {
            (Tier::Inlining, false) if heat >= 1 => self.replace(machine, &running, Tier::Final)?,
            // The thread stays in the loop of an inlined method.
            (Tier::Inlining, true) if heat >= 8 => self.request_machine_code(machine, &running),
            (Tier::Final, _) => self.request_machine_code(machine, &running),
            _ => {}
        }
        Ok(())
    }

    /// Translates a function again, and sends its callers and its running loops to the new one.
    fn replace(&mut self, machine: &mut Machine<'p>, old: &Function<'p>, tier: Tier) -> Result<(), Pause> {
        self.native.retire(old);
        old.is_replaced.set(true);
        let new = self.translate(machine, old.method, tier).map_err(|refusal| halt(*refusal))?;
        for caller in old.callers.take() {
            new.link_from(self.functions.site(caller));
        }
        self.tables.targets.redirect(old.label(Label::ENTRY), self.native.target(&new));
        for &(_, head) in &old.registers.loops {
            old.code.mark_replaced(head);
        }
        Ok(())
    }

    /// Moves a thread that has come to the head of a loop in a replaced function to the same head in the new one.
    pub(super) fn move_to_replacement(&self, stack: &mut Stack) {
        let old = self.functions.site(stack.ip).function;
        let new = self.functions.current(old.method).unwrap_or(old);
        // Of several heads in one place, the last assumes least about the frame.
        let head = old.registers.loops.iter().rposition(|&(_, label)| old.label(label) == stack.ip);
        let (_, label) = new.registers.loops[head.expect("only the heads of loops are marked")];
        stack.reserve(new.registers.frame_slots);
        stack.go_to_label(new.label(label));
    }
}

/// A debug build, and so every test, validates the register code after each stage.
#[cfg(debug_assertions)]
fn check_stage(stage: &str, code: &RegisterCode, linker: &Linker) {
    use super::validate;
    if let Err(flaw) = validate::validate(code, linker) {
        let method = linker[code.scopes[0].method].handle;
        panic!("invalid register code for {method} after {stage}: {flaw}\n{}", validate::listing(code));
    }
}

#[cfg(not(debug_assertions))]
fn check_stage(_: &str, _: &RegisterCode, _: &Linker) {}
