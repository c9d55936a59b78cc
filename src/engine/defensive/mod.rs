//! The defensive VM: the stack code as it is stored, with the paper's checks on the actual values before each step.
//!
//! It needs no verifier, and on verified code it never objects. That is the type safety theorem, and what the
//! property tests hold the verifier to.

mod calls;
mod instructions;

use rustc_hash::FxHashMap;

use super::linker::MethodId;
use super::stepper::{Language, Step, Value};
use super::{Ending, Frame, Machine, Pause, Stop};
use crate::assembly::instruction_text;
use crate::diagnostic::{Diagnostic, Kind};
use crate::heap::{ClassId, Ref};
use crate::program::{Code, Instruction, MethodHandle, MethodRef, Pc, Program, Type};
use crate::verifier::{operand_count, place_of};

#[derive(Default)]
pub struct Defensive {
    conforming: FxHashMap<(ClassId, Type), bool>,
    /// By the address of the reference, which the program keeps alive.
    resolved: FxHashMap<*const MethodRef, MethodId>,
}

#[derive(Clone)]
pub struct Activation<'p> {
    program: &'p Program,
    id: MethodId,
    method: MethodHandle<'p>,
    code: &'p Code,
    pc: Pc,
    stack: Vec<Value>,
    registers: Vec<Option<Value>>,
    /// The monitors that this frame has entered and not left.
    held: u64,
}

impl Defensive {
    /// Does what one instruction does to the frame's operands, for the source engine, which has no pc.
    pub(super) fn apply<'p>(
        &mut self,
        machine: &mut Machine<'p>,
        frame: &mut Activation<'p>,
        instruction: &Instruction,
    ) -> Result<Step, Stop> {
        frame.pc = Pc(0);
        instructions::Execution { engine: self, machine, frame }.execute(instruction)
    }
}

impl<'p> Activation<'p> {
    pub(super) fn operands(&mut self) -> &mut Vec<Value> {
        &mut self.stack
    }

    pub(super) fn top(&self) -> Option<Value> {
        self.stack.last().copied()
    }

    /// The run stops at this instruction, which the verifier would have rejected.
    fn objection(&self, kind: Kind, problem: impl Into<String>) -> Pause {
        let message = format!("`{}`: {}", self.instruction_text(), problem.into());
        Ending::TypeError(Diagnostic::error(kind, place_of(self.method, self.pc), message).into()).into()
    }

    fn instruction_text(&self) -> String {
        let instruction = self.code.instructions.get(self.pc.index());
        instruction.map_or("no instruction".into(), |instruction| instruction_text(self.program, instruction, self.pc))
    }

    fn ill_typed(&self, problem: impl Into<String>) -> Stop {
        self.objection(Kind::Type, problem).into()
    }

    /// With balanced monitors promised, a frame that ends with one held is as bad as a type error.
    fn check_leaving(&self, machine: &Machine) -> Result<(), Pause> {
        if machine.settings.monitors_are_balanced && self.held > 0 {
            return Err(self.objection(Kind::Lock, "the frame is left with a monitor held"));
        }
        Ok(())
    }

    /// A value as this method sees it.
    fn internal(&self, value: Value) -> Value {
        match value {
            Value::Primitive(Type::BOOLEAN, bits) => Value::Primitive(self.method.stack_type(Type::BOOLEAN), bits),
            _ => value,
        }
    }
}

impl<'p> Language<'p> for Defensive {
    type Activation = Activation<'p>;

    fn activate(&mut self, machine: &mut Machine<'p>, id: MethodId, arguments: Vec<Value>) -> Activation<'p> {
        let method = machine.linker[id].handle;
        let code = method.declaration.code.as_deref().expect("only a method with code is activated");
        let mut activation = Activation {
            program: machine.linker.program,
            id,
            method,
            code,
            pc: Pc(0),
            stack: Vec::new(),
            registers: Vec::new(),
            held: 0,
        };
        let locals = std::iter::repeat_n(None, code.locals as usize);
        activation.registers =
            arguments.into_iter().map(|value| Some(activation.internal(value))).chain(locals).collect();
        activation
    }

    fn step(&mut self, machine: &mut Machine<'p>, frame: &mut Activation<'p>) -> Result<Step, Stop> {
        instructions::Execution { engine: self, machine, frame }.step()
    }

    fn receive(&mut self, frame: &mut Activation<'p>, result: Value) {
        let arguments = operand_count(&frame.code.instructions[frame.pc.index()]);
        frame.stack.truncate(frame.stack.len() - arguments);
        frame.stack.push(frame.internal(result));
        frame.pc = frame.pc.next();
    }

    fn catch(&mut self, machine: &mut Machine<'p>, frame: &mut Activation<'p>, exception: Ref) -> Result<bool, Pause> {
        let Some(handler) = machine.find_handler(frame.code, frame.pc, exception) else {
            return frame.check_leaving(machine).map(|()| false);
        };
        let handler = &frame.code.handlers[handler];
        if handler.depth as usize > frame.stack.len() {
            let depth = handler.depth;
            let height = frame.stack.len();
            return Err(frame.objection(Kind::Type, format!("its handler keeps {depth} slots of a stack of {height}")));
        }
        frame.stack.truncate(handler.depth as usize);
        frame.stack.push(Value::Reference(exception));
        frame.pc = handler.target;
        Ok(true)
    }

    fn frame(&self, frame: &Activation<'p>) -> Frame {
        Frame { method: frame.id, line: frame.code.lines.get(frame.pc) }
    }

    fn pc(&self, frame: &Activation<'p>) -> Option<Pc> {
        Some(frame.pc)
    }

    fn visit_roots(&self, frame: &mut Activation<'p>, visit: &mut dyn FnMut(&mut Ref)) {
        for value in frame.stack.iter_mut().chain(frame.registers.iter_mut().flatten()) {
            value.visit_root(visit);
        }
    }

    fn describe(&self, machine: &mut Machine<'p>, frame: &Activation<'p>) -> String {
        let stack: Vec<_> = frame.stack.iter().map(|value| value.show(machine)).collect();
        let registers: Vec<_> =
            frame.registers.iter().map(|value| value.map_or("-".into(), |value| value.show(machine))).collect();
        let instruction = frame.instruction_text();
        format!("{:>3}  {instruction:<28} stack [{}]  registers [{}]", frame.pc, stack.join(", "), registers.join(", "))
    }
}
