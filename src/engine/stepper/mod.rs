//! An engine that takes one small step at a time over tagged values.
//!
//! This part does calls, returns and the search for a handler. What a frame holds, and how it steps,
//! is a [`Language`]'s business: stack code for the defensive VM, the core tree for the source engine.

mod trace;
mod value;

pub use value::{Value, show_primitive};

use super::linker::{Callee, MethodId};
use super::{Engine, Frame, Machine, Pause, Stop, VmException};
use crate::heap::Ref;
use crate::limits;
use crate::program::Pc;

/// What one step of a frame asks of the engine.
pub enum Step {
    Next,
    /// It went back to the start of a loop.
    Loop,
    /// The frame stays as it is until it receives the result. A native method may pause, and is then asked for again.
    Call {
        method: MethodId,
        arguments: Vec<Value>,
    },
    /// Makes the call that [`Machine::initializer_call`] gave, and then repeats the step.
    Initialize(MethodId, Ref),
    Return(Value),
    Throw(Ref),
}

pub trait Language<'p> {
    /// The state of one method's execution.
    type Activation: Clone;

    /// Starts a method that has code. The arguments have their declared types.
    fn activate(&mut self, machine: &mut Machine<'p>, method: MethodId, arguments: Vec<Value>) -> Self::Activation;

    /// On an error the activation is unchanged.
    fn step(&mut self, machine: &mut Machine<'p>, activation: &mut Self::Activation) -> Result<Step, Stop>;

    /// Completes a [`Step::Call`].
    fn receive(&mut self, activation: &mut Self::Activation, result: Value);

    /// Goes to the handler for an exception, or returns false if the frame is to be dropped.
    fn catch(
        &mut self,
        machine: &mut Machine<'p>,
        activation: &mut Self::Activation,
        exception: Ref,
    ) -> Result<bool, Pause>;

    fn frame(&self, activation: &Self::Activation) -> Frame;

    /// The instruction that is about to run, if the language has instructions.
    fn pc(&self, _activation: &Self::Activation) -> Option<Pc> {
        None
    }

    fn visit_roots(&self, activation: &mut Self::Activation, visit: &mut dyn FnMut(&mut Ref));

    /// The step that is about to be taken and the values that it sees, as one line of a trace.
    fn describe(&self, machine: &mut Machine<'p>, activation: &Self::Activation) -> String;
}

pub struct Stepper<L> {
    language: L,
    /// Whether each step of the user's code is printed on standard error.
    traces: bool,
}

#[derive(Clone)]
pub struct CallFrame<A> {
    activation: A,
    method: MethodId,
    /// The object under construction, if this frame's end freezes its final fields.
    constructs: Option<Ref>,
    caller_wants: Wanted,
}

#[derive(Clone, Copy)]
enum Wanted {
    Result,
    /// It was called in place of this native method, whose result type the caller expects.
    ResultOf(MethodId),
    Nothing,
}

type CallStack<'p, L> = Vec<CallFrame<<L as Language<'p>>::Activation>>;

impl<'p, L: Language<'p>> Stepper<L> {
    /// A trace shows thread actions only if the machine records them.
    pub fn new(language: L, traces: bool) -> Self {
        Self { language, traces }
    }

    fn step(&mut self, machine: &mut Machine<'p>, stack: &mut CallStack<'p, L>) -> Result<(), Pause> {
        let top = stack.last_mut().ok_or(Pause::ThreadEnded)?;
        let result = match self.language.step(machine, &mut top.activation) {
            Ok(Step::Next) => return Ok(()),
            Ok(Step::Loop) => return machine.spend_fuel(),
            Ok(Step::Return(value)) => return self.leave(machine, stack, value),
            Ok(Step::Throw(exception)) => return self.unwind(machine, stack, exception),
            Ok(Step::Call { method, arguments }) => self.call(machine, stack, method, arguments, Wanted::Result),
            Ok(Step::Initialize(method, class)) => {
                self.call(machine, stack, method, vec![Value::Reference(class)], Wanted::Nothing)
            }
            Err(stop) => Err(stop),
        };
        match result {
            Err(Stop::Throw(mut fault)) => {
                if let Some(top) = stack.last()
                    && let Some(pc) = self.language.pc(&top.activation)
                {
                    machine.explain_null(&mut fault, top.method, pc);
                }
                let exception = machine.raise(&fault, self.walk(stack));
                self.unwind(machine, stack, exception)
            }
            Err(Stop::Pause(pause)) => Err(pause),
            Err(Stop::Call(..) | Stop::Backtrace) => unreachable!("only a native method asks for this"),
            Ok(()) => Ok(()),
        }
    }

    fn call(
        &mut self,
        machine: &mut Machine<'p>,
        stack: &mut CallStack<'p, L>,
        method: MethodId,
        arguments: Vec<Value>,
        caller_wants: Wanted,
    ) -> Result<(), Stop> {
        let linked = machine.linker[method];
        let is_users_call = || stack.last().is_some_and(|caller| !machine.linker[caller.method].is_library);
        if machine.settings.is_observed() && linked.is_library && is_users_call() {
            for argument in &arguments[usize::from(!linked.handle.is_static()).min(arguments.len())..] {
                if let Value::Reference(object) = *argument {
                    machine.lend(object);
                }
            }
        }
        let Callee::Native(native) = linked.callee()? else {
            if stack.len() >= limits::CALL_DEPTH {
                return Err(VmException::stack_overflow().into());
            }
            let constructs = arguments.first().filter(|_| linked.freezes).map(|this| Ref::from_bits(this.bits()));
            if let Some(object) = constructs {
                machine.record_construction(object, false);
            }
            if !linked.is_library {
                machine.observer.gates = 0;
            }
            let activation = self.language.activate(machine, method, arguments);
            stack.push(CallFrame { activation, method, constructs, caller_wants });
            return Ok(machine.spend_fuel()?);
        };
        let bits = match native.call(machine, &arguments.iter().map(|value| value.bits()).collect::<Vec<_>>()) {
            Err(Stop::Call(callee, argument)) => {
                let arguments = argument.into_iter().map(Value::Reference).collect();
                return self.call(machine, stack, callee, arguments, Wanted::ResultOf(method));
            }
            Err(Stop::Backtrace) => machine.backtrace(self.walk(stack))?.bits(),
            result => result?,
        };
        self.deliver(machine, stack, Value::new(linked.handle.result, bits), caller_wants);
        Ok(())
    }

    fn leave(&mut self, machine: &mut Machine<'p>, stack: &mut CallStack<'p, L>, result: Value) -> Result<(), Pause> {
        let frame = stack.pop().ok_or(Pause::ThreadEnded)?;
        if let Some(object) = frame.constructs {
            machine.record_construction(object, true);
        }
        self.deliver(machine, stack, result, frame.caller_wants);
        Ok(())
    }

    fn deliver(&mut self, machine: &Machine, stack: &mut CallStack<'p, L>, result: Value, wanted: Wanted) {
        let result = match wanted {
            Wanted::Result => result,
            Wanted::ResultOf(native) => Value::new(machine.linker[native].handle.result, result.bits() & 0xffff_ffff),
            Wanted::Nothing => return,
        };
        if let Some(caller) = stack.last_mut() {
            self.language.receive(&mut caller.activation, result);
        }
    }

    fn unwind(&mut self, machine: &mut Machine<'p>, stack: &mut CallStack<'p, L>, exception: Ref) -> Result<(), Pause> {
        while let Some(top) = stack.last_mut() {
            if self.language.catch(machine, &mut top.activation, exception)? {
                // A handler may lie before the instruction that throws, and so close a loop.
                return machine.spend_fuel();
            }
            stack.pop();
        }
        Err(Pause::ThreadEnded)
    }

    fn walk(&self, stack: &[CallFrame<L::Activation>]) -> impl Iterator<Item = Frame> {
        stack.iter().rev().map(|frame| self.language.frame(&frame.activation))
    }

    fn observed_step(&mut self, machine: &mut Machine<'p>, stack: &mut CallStack<'p, L>) -> Result<(), Pause> {
        let top = stack.last().ok_or(Pause::ThreadEnded)?;
        let linked = machine.linker[top.method];
        let place = self.language.frame(&top.activation);
        let depth = stack.len();
        let is_shown = self.traces && !linked.is_library;
        let shown = if is_shown { Some(self.language.describe(machine, &top.activation)) } else { None };
        let logged = machine.observer.events.len();
        if linked.is_observable {
            machine.begin_observing();
            machine.observer.is_in_safe_class = machine.linker.is_of_safe_class(top.method);
        }
        let result = self.step(machine, stack);
        machine.end_observing(|| [place].into_iter().chain(self.walk(&stack[..stack.len().min(depth - 1)])));
        if self.traces {
            let repeats = matches!(result, Err(Pause::Collect { .. }))
                || matches!(result, Err(Pause::Switch)) && machine.fuel >= 0;
            trace::print(machine, place, shown, logged, repeats)?;
        }
        result
    }
}

impl<'p, L: Language<'p>> Engine<'p> for Stepper<L> {
    type Stack = CallStack<'p, L>;

    fn begin(&mut self, machine: &mut Machine<'p>, method: MethodId, argument: Ref) -> Result<Self::Stack, Pause> {
        let activation = self.language.activate(machine, method, vec![Value::Reference(argument)]);
        Ok(vec![CallFrame { activation, method, constructs: None, caller_wants: Wanted::Nothing }])
    }

    fn resume(&mut self, machine: &mut Machine<'p>, stack: &mut Self::Stack) -> Pause {
        loop {
            if machine.state.heap.is_overdrawn() {
                return Pause::REPAY_OVERDRAFT;
            }
            let is_observed = self.traces || machine.wants_to_observe();
            let result = if is_observed { self.observed_step(machine, stack) } else { self.step(machine, stack) };
            if let Err(pause) = result {
                return pause;
            }
        }
    }

    fn frames(&self, stack: &Self::Stack) -> Vec<Frame> {
        self.walk(stack).collect()
    }

    fn visit_roots(&self, stack: &mut Self::Stack, visit: &mut dyn FnMut(&mut Ref)) {
        for frame in stack {
            self.language.visit_roots(&mut frame.activation, visit);
            if let Some(object) = &mut frame.constructs {
                visit(object);
            }
        }
    }
}
