//! Does one instruction in full, from its register code, when its handler could not: it throws, allocates past the
//! nursery, links, blocks, or is observed. What it learns goes into the tables, so that next time the handler can.

use std::rc::Rc;

use smallvec::{SmallVec, smallvec};

use super::functions::{Function, Site};
use super::ir::{Call, CallName, Dispatch, Failure, Label, Op, Operand, Slot, Test};
use super::profile::call_path;
use super::tables::Verdict;
use super::{Aggressive, Stack};
use crate::engine::linker::{Callee, MethodId};
use crate::engine::natives::{Native, Outcome};
use crate::engine::{Initialization, Machine, NullUse, Pause, Stop, VmException};
use crate::heap::{ClassId, Ref};
use crate::program::{BinOp, Type, operators};

type Arguments = SmallVec<[u64; 6]>;

struct SlowPath<'a, 'p> {
    engine: &'a mut Aggressive<'p>,
    machine: &'a mut Machine<'p>,
    stack: &'a mut Stack,
    site: Site<'a, 'p>,
}

/// How far an instruction has come before the slow path takes it over.
pub(super) enum Progress {
    NotBegun,
    /// It has called a native method, which gave this.
    Called(Outcome),
    /// It is a call, whose arguments are in the callee's frame.
    PassedArguments,
}

/// Where the slow path has sent the thread. Each but the first costs a step.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Arrival {
    NextInstruction,
    Callee,
    /// That may lie before the instruction that throws, and so close a loop.
    Handler,
}

/// What is left to do once an instruction has had its effect.
enum Sequel<'p> {
    Next,
    Enter { callee: Rc<Function<'p>>, frame: Slot, arguments: Arguments },
    Throw(Ref),
}

impl<'p> Aggressive<'p> {
    pub(super) fn slow_path(
        &mut self,
        machine: &mut Machine<'p>,
        stack: &mut Stack,
        progress: Progress,
    ) -> Result<Arrival, Pause> {
        let site = self.functions.site(stack.ip);
        let function = site.function.clone();
        let index = site.index;
        let site = Site { function: &function, index };
        stack.go_to(site);
        if site.instruction().is_observed && machine.wants_to_observe() {
            machine.begin_observing();
            machine.observer.is_in_safe_class = function.is_of_safe_class;
        }
        let result = SlowPath { engine: self, machine, stack, site }.finish(progress);
        machine.end_observing(|| stack.frames(&self.functions));

        let exception = match result {
            Ok(Sequel::Next) => {
                stack.go_to(Site { index: index + 1, ..site });
                return Ok(Arrival::NextInstruction);
            }
            Ok(Sequel::Enter { callee, frame, arguments }) => {
                let link = function.code.address(index + 1).to_link();
                stack.frame += frame.index();
                stack.reserve(arguments.len() + 1);
                stack.slots[stack.frame..][..arguments.len()].copy_from_slice(&arguments);
                stack.set(callee.registers.link, link);
                stack.go_to_label(callee.label(Label::ENTRY));
                return Ok(Arrival::Callee);
            }
            Ok(Sequel::Throw(exception)) => exception,
            Err(Stop::Throw(mut exception)) => {
                let position = site.instruction().position;
                machine.explain_null(&mut exception, function.registers.scope(position.scope).method, position.pc);
                machine.raise(&exception, stack.frames(&self.functions))
            }
            Err(Stop::Pause(pause)) => return Err(pause),
            Err(Stop::Call(..) | Stop::Backtrace) => unreachable!("only a native method that is no leaf asks for this"),
        };
        self.unwind(machine, stack, exception)
    }

    /// Goes to the innermost handler, among the frames and the methods inlined in them.
    fn unwind(&self, machine: &mut Machine<'p>, stack: &mut Stack, exception: Ref) -> Result<Arrival, Pause> {
        let mut next = Some(stack.top(&self.functions));
        while let Some(activation) = next {
            let function = activation.site.function;
            for position in function.registers.inline_chain(activation.site.instruction().position) {
                let scope = function.registers.scope(position.scope);
                let Some(entry) = machine.find_handler(scope.code, position.pc, exception) else { continue };
                let handler = scope.handlers[entry].expect("a handler that an exception can reach has been typed");
                stack.frame = activation.frame;
                stack.set(handler.exception, exception.bits());
                stack.go_to_label(function.label(handler.label));
                return Ok(Arrival::Handler);
            }
            next = stack.caller(&self.functions, activation);
        }
        Err(Pause::ThreadEnded)
    }
}

impl<'p> SlowPath<'_, 'p> {
    fn finish(&mut self, progress: Progress) -> Result<Sequel<'p>, Stop> {
        match (progress, &self.site.instruction().op) {
            (Progress::Called(outcome), Op::Call(call)) => {
                self.stack.set(call.target, outcome?);
                Ok(Sequel::Next)
            }
            (Progress::PassedArguments, Op::Call(call)) => {
                let places = (0..call.arguments.len()).map(|place| call.frame.plus(place));
                self.call(call, places.map(|slot| self.stack.get(slot)).collect())
            }
            _ => self.execute(),
        }
    }

    fn execute(&mut self) -> Result<Sequel<'p>, Stop> {
        let (target, value) = match self.site.instruction().op {
            Op::Load { target, source, .. } => (target, self.read(source)?),
            Op::Literal { target, ref constant, .. } => (target, self.machine.constant(constant)?),
            Op::Binary { target, op, number, left, right } => (target, self.binary(op, number.ty(), left, right)?),
            Op::CompareAndSet { target, place: Operand::Field { object, field, .. }, expected, value } => {
                let object = self.object(object);
                let expected = self.stack.get(expected);
                let value = self.stack.get(value);
                (target, self.machine.compare_and_set(object, field, expected, value)?.into())
            }
            Op::New { target, class, .. } => (target, self.machine.new_instance(class)?.bits()),
            Op::NewArray { target, class, length, .. } => {
                (target, self.machine.new_array(class, self.stack.get(length) as i32)?.bits())
            }
            Op::CheckCast { target, object, class } => {
                self.learn_subtype(object, class);
                self.machine.check_cast(self.object(object), class)?;
                (target, self.stack.get(object))
            }
            Op::InstanceOf { target, object, class } => (target, self.learn_subtype(object, class).into()),
            Op::Call(ref call) => {
                return self.call(call, call.arguments.iter().map(|&slot| self.stack.get(slot)).collect());
            }
            Op::Initialize { class, frame } => return self.initialize(class, frame),
            Op::Throw(exception) if self.object(exception).is_null() => {
                return Err(VmException::null(NullUse::Throw).into());
            }
            Op::Throw(exception) => return Ok(Sequel::Throw(self.object(exception))),
            ref op => return self.effect(op).map(|()| Sequel::Next),
        };
        self.stack.set(target, value);
        Ok(Sequel::Next)
    }

    /// An instruction without a result.
    fn effect(&mut self, op: &Op) -> Result<(), Stop> {
        match *op {
            Op::Reserve => self.stack.reserve(self.site.function.registers.frame_slots),
            Op::Store { place, value, ty } | Op::Fail(Failure::Store { place, value, ty }) => {
                let value = self.read(value)?;
                self.write(place, value, ty)?;
            }
            Op::Enter(monitor) => self.machine.enter(self.object(monitor))?,
            Op::Exit(monitor) => {
                self.machine.before_exit(self.object(monitor))?;
                self.machine.exit(self.object(monitor))?;
            }
            Op::Construction { object, ends } => self.machine.record_construction(self.object(object), ends),
            Op::Lend(object) => self.machine.lend(self.object(object)),
            Op::NullCheck { name, .. } => return Err(self.call_on_null(name)),
            Op::Fail(Failure::Throw(ref exception)) => return Err(Stop::Throw(exception.clone())),
            Op::Fail(Failure::Unreachable) => unreachable!("the instruction before it always throws"),
            Op::Fail(Failure::Cast(object, to)) => {
                let from = self.machine.type_of(self.object(object));
                return Err(VmException::cast(self.machine.linker.program, from, to).into());
            }

            // The handlers of these give up only when reading an operand throws.
            Op::Compare { test: Test { left, right, .. }, .. } | Op::Branch { test: Test { left, right, .. }, .. } => {
                return Err(self.failure_to_read(&[left, right]));
            }
            Op::Update { place: source, .. } | Op::Return(_, source) => return Err(self.failure_to_read(&[source])),
            Op::Step { counter, step, test, .. } => {
                let stepped = self.binary(BinOp::Add, Type::INT, test.left, step)?;
                self.stack.set(counter, stepped);
                return Err(self.failure_to_read(&[test.right]));
            }
            _ => unreachable!("the handler of {op:?} does all of it"),
        }
        Ok(())
    }

    fn failure_to_read(&mut self, operands: &[Operand]) -> Stop {
        operands.iter().find_map(|&operand| self.read(operand).err()).expect("a handler gives up for a reason")
    }

    fn object(&self, slot: Slot) -> Ref {
        Ref::from_bits(self.stack.get(slot))
    }

    fn read(&mut self, operand: Operand) -> Result<u64, Stop> {
        match operand {
            Operand::Slot(slot) => Ok(self.stack.get(slot)),
            Operand::Constant(bits) => Ok(bits),
            Operand::Field { object, field, .. } => self.machine.get_field(self.object(object), field),
            Operand::Static { field, .. } => self.machine.get_field(Ref::NULL, field),
            Operand::Element { array, index, .. } => {
                self.machine.load_element(self.object(array), self.stack.get(index) as i32)
            }
            Operand::Length(array) => Ok(self.machine.array_length(self.object(array))?),
        }
    }

    fn write(&mut self, place: Operand, value: u64, ty: Type) -> Result<(), Stop> {
        match place {
            Operand::Field { object, field, .. } => self.machine.put_field(self.object(object), field, value),
            Operand::Static { field, .. } => self.machine.put_field(Ref::NULL, field, value),
            Operand::Element { array, index, .. } => {
                let array = self.object(array);
                self.machine.store_element(array, self.stack.get(index) as i32, value, ty)?;
                if ty.is_reference() {
                    let heap = &self.machine.state.heap;
                    self.engine.tables.elements.insert(
                        heap.class_of(array).0,
                        heap.class_of(Ref::from_bits(value)),
                        Verdict::Yes,
                    );
                }
                Ok(())
            }
            _ => unreachable!("{place:?} cannot be written"),
        }
    }

    fn binary(&mut self, op: BinOp, ty: Type, left: Operand, right: Operand) -> Result<u64, Stop> {
        let left = self.read(left)?;
        let right = self.read(right)?;
        Ok(operators::binary(op, ty, left, right).ok_or_else(VmException::division_by_zero)?)
    }

    fn learn_subtype(&mut self, object: Slot, class: ClassId) -> bool {
        let object = self.object(object);
        let is_instance = self.machine.is_instance(object, class);
        let verdict = if is_instance { Verdict::Yes } else { Verdict::No };
        self.engine.tables.subtypes.insert(class.0, self.machine.state.heap.class_of(object), verdict);
        is_instance
    }

    fn call_on_null(&self, name: CallName) -> Stop {
        let usage = match name {
            CallName::Method(method) => NullUse::Invoke(self.machine.linker[method].handle),
            CallName::ByName(name) => NullUse::InvokeByName(name),
        };
        VmException::null(usage).into()
    }

    fn call(&mut self, call: &Call, arguments: Arguments) -> Result<Sequel<'p>, Stop> {
        let mut method = call.method;
        let mut receiver_class = None;
        if call.dispatch != Dispatch::Direct {
            let receiver = Ref::from_bits(arguments[0]);
            if receiver.is_null() {
                return Err(self.call_on_null(call.name));
            }
            if call.dispatch == Dispatch::Virtual {
                let class = self.machine.state.heap.class_of(receiver);
                method = self.machine.linker.select(class, call.method)?;
                self.profile_receiver(class);
                receiver_class = Some(class);
            }
        }
        if let Callee::Native(native) = self.machine.linker[method].callee()? {
            return self.call_native(native, call, &arguments);
        }

        let callee = self.function(method)?;
        match receiver_class {
            Some(class) => {
                let target = self.engine.native.target(&callee);
                self.engine.tables.targets.insert(call.method.0, class, target);
            }
            None => callee.link_from(self.site),
        }
        self.enter(method, call.frame, arguments)
    }

    fn profile_receiver(&mut self, class: ClassId) {
        let Function { registers, code, .. } = &**self.site.function;
        if registers.profiles_receivers && code.note_receiver(self.site.index, class) {
            self.engine.receivers.record(&call_path(&registers.scopes, self.site.instruction().position), class);
        }
    }

    fn call_native(&mut self, native: Native, call: &Call, arguments: &[u64]) -> Result<Sequel<'p>, Stop> {
        let result = match native.call(self.machine, arguments) {
            Err(Stop::Call(method, argument)) => {
                return self.enter(method, call.frame, argument.map(Ref::bits).into_iter().collect());
            }
            Err(Stop::Backtrace) => self.machine.backtrace(self.stack.frames(&self.engine.functions))?.bits(),
            result => result?,
        };
        self.stack.set(call.target, result);
        Ok(Sequel::Next)
    }

    fn function(&mut self, method: MethodId) -> Result<Rc<Function<'p>>, Stop> {
        let is_library = self.machine.linker[method].is_library;
        match self.engine.function(self.machine, method) {
            Ok(function) => Ok(function),
            Err(refusal) if is_library => Err(super::halt(*refusal).into()),
            Err(refusal) => Err(VmException::refused(self.machine.linker.program, &refusal).into()),
        }
    }

    fn enter(&mut self, method: MethodId, frame: Slot, arguments: Arguments) -> Result<Sequel<'p>, Stop> {
        let linked = self.machine.linker[method];
        if linked.handle.code.is_none() {
            return Err(VmException::no_body(linked.handle).into());
        }
        let callee = self.function(method)?;
        self.stack.make_room_for_call(&self.engine.functions, frame)?;
        Ok(Sequel::Enter { callee, frame, arguments })
    }

    fn initialize(&mut self, class: ClassId, frame: Slot) -> Result<Sequel<'p>, Stop> {
        if let Some((method, mirror)) = self.machine.initializer_call(class) {
            return self.enter(method, frame, smallvec![mirror.bits()]);
        }
        let is_settled = !self.machine.settings.recording && self.machine.initialization(class) == Initialization::Done;
        if is_settled {
            self.site.function.code.skip_initialization(self.site.index);
            self.engine.native.note_initialized(class);
        }
        Ok(Sequel::Next)
    }
}
