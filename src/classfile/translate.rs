//! Emits the model's instructions for a body's steps.

use std::mem;
use std::sync::Arc;

use super::bytecode::{Bytecode, Step};
use super::class::Translation;
use super::emit::Emitter;
use super::opcodes::{Against, CONVERSIONS, ELEMENTS, FIRST_ELEMENT, Op, Width};
use crate::bytes::{Cursor, Decoded};
use crate::limits;
use crate::program::{BinOp, Code, Constant, Handler, Instruction as I, Method, MethodFlags, Pc, Register, Type};

/// Where a method keeps its slots and its monitor.
struct Registers {
    /// Only a `long` or `double` parameter makes a slot and its register differ: its second slot moves to just after
    /// the parameters, so that those are consecutive and the locals keep their numbers.
    of_parameter_slots: Vec<u32>,
    /// For a synchronized method.
    monitor: Option<Register>,
}

impl Registers {
    fn new(method: &Method) -> Self {
        let mut registers = Vec::new();
        if method.parameters.iter().any(|&ty| Width::of(ty) == Width::Two) {
            let mut spare = method.argument_count() as u32;
            if !method.is_static() {
                registers.push(0);
            }
            for (&ty, register) in method.parameters.iter().zip(u32::from(!method.is_static())..) {
                registers.push(register);
                if Width::of(ty) == Width::Two {
                    registers.push(spare);
                    spare += 1;
                }
            }
        }
        Self { of_parameter_slots: registers, monitor: None }
    }

    fn of_slot(&self, slot: u32) -> Register {
        Register(self.of_parameter_slots.get(slot as usize).copied().unwrap_or(slot))
    }

    /// The registers past the method's own are the translation's, so no bytecode may name them.
    #[inline]
    fn named_by(&self, step: Step, body: &Bytecode) -> Decoded<Register> {
        if step.operand < body.max_locals {
            return Ok(self.of_slot(step.operand));
        }
        Err(body.fault(step.offset, "this local is past those that the method declares"))
    }
}

impl Translation<'_> {
    pub fn translate(&mut self, method: &Method, body: &mut Bytecode, out: &mut Emitter, at: &Cursor) -> Decoded<Code> {
        let mut registers = Registers::new(method);
        let slots = registers.of_parameter_slots.len().max(method.argument_count());
        out.restart(body.steps.len() + 1, body.max_locals.max(slots as u32));
        let mut offsets = Vec::with_capacity(body.steps.len());
        if method.flags.contains(MethodFlags::SYNCHRONIZED) {
            offsets.push((Pc(0), 0));
            registers.monitor = Some(self.enter_monitor(method, out));
        }
        for (&step, label) in body.steps.iter().zip((0..).map(Pc)) {
            out.bind(label);
            if step.op != Op::Nop {
                offsets.push((out.pc(), step.offset));
                self.step(step, body, &registers, out)?;
            }
        }
        let end = Pc(body.steps.len() as u32);
        out.bind(end);
        out.code.offsets.0 = offsets;
        out.code.lines.0.reserve_exact(body.lines.0.len());
        for &(step, line) in &body.lines.0 {
            let pc = if step == Pc(0) { step } else { out.place_of(step) };
            out.code.lines.mark(pc, line);
        }
        for variable in &mut body.variables {
            variable.register = registers.of_slot(variable.register.0);
        }
        out.code.handlers = mem::take(&mut body.handlers);
        out.code.variables = mem::take(&mut body.variables);
        if let Some(monitor) = registers.monitor {
            let target = out.label();
            out.emit([I::Load(monitor), I::MExit, I::ThrowExc]);
            out.code.handlers.push(Handler { from: Pc(0), to: end, class: None, target, depth: 0 });
        }
        let mut code = out.finish(body.max_stack, method.argument_count());
        code.max_stack = code.max_stack.min(limits::REGISTERS as u32);
        at.within(code.instructions.len(), limits::CODE_LENGTH, "instructions")?;
        at.within(code.locals as usize, limits::REGISTERS, "registers")?;
        at.within(code.handlers.len(), limits::HANDLERS, "exception handlers")?;
        Ok(code)
    }

    /// The start of a synchronized method. Returns the register that keeps the monitor.
    fn enter_monitor(&self, method: &Method, out: &mut Emitter) -> Register {
        let monitor = Register(out.first_scratch);
        out.first_scratch += 1;
        let own_class = || I::Push(Constant::Class(Type::class(self.class.name)));
        out.emit([
            if method.is_static() { own_class() } else { I::Load(Register(0)) },
            I::Dup,
            I::Store(monitor),
            I::MEnter,
        ]);
        out.needs_stack(2);
        monitor
    }

    #[inline(always)]
    fn step(&mut self, step: Step, body: &Bytecode, registers: &Registers, out: &mut Emitter) -> Decoded<()> {
        let value = step.operand.cast_signed();
        let target = Pc(step.operand);
        let index = body.index(step);
        match step.op {
            // Subroutines have been inlined.
            Op::Nop | Op::Jsr | Op::Ret => {}
            Op::Null => out.emit([I::Push(Constant::Null)]),
            Op::Int => out.push_int(value),
            Op::Long => out.emit([I::Push(Constant::Long(value.into()))]),
            Op::Float => out.emit([I::Push(Constant::Float((value as f32).to_bits()))]),
            Op::Double => out.emit([I::Push(Constant::Double(f64::from(value).to_bits()))]),
            Op::Constant => out.emit([self.constant(index)?]),
            Op::Load(_) => out.emit([I::Load(registers.named_by(step, body)?)]),
            Op::Store => out.emit([I::Store(registers.named_by(step, body)?)]),
            Op::Increment(by) => {
                let register = registers.named_by(step, body)?;
                out.emit([
                    I::Load(register),
                    I::Push(Constant::Int(by.into())),
                    I::BinOp(BinOp::Add),
                    I::Store(register),
                ]);
                out.needs_stack(2);
            }
            Op::Pop(values) => {
                for _ in 0..values {
                    out.emit([I::Pop]);
                }
            }
            Op::Dup { count: 1, under: 0 } => out.emit([I::Dup]),
            Op::Dup { count, under } => out.emit([I::DupUnder { count, under }]),
            Op::Swap => out.emit([I::Swap]),
            Op::Binary(op, _) | Op::Compare { op, .. } => out.emit([I::BinOp(op)]),
            Op::Negate(_) => out.emit([I::Negate]),
            Op::Convert => out.emit([I::Convert(CONVERSIONS[step.operand as usize])]),

            Op::Goto => out.emit([I::Goto(target)]),
            Op::Unless(BinOp::NotEq, Against::Zero) => out.emit([I::IfFalse(target)]),
            Op::Unless(holds, Against::Stack) => out.emit([I::BinOp(holds), I::IfFalse(target)]),
            Op::Unless(holds, against) => {
                let constant = if against == Against::Zero { Constant::Int(0) } else { Constant::Null };
                out.emit([I::Push(constant), I::BinOp(holds), I::IfFalse(target)]);
                out.needs_stack(1);
            }
            Op::Switch => out.emit([I::Switch(Arc::new(body.switches[step.operand as usize].clone()))]),
            Op::Return { has_value } => leave(has_value, registers.monitor, out),
            Op::Throw => out.emit([I::ThrowExc]),
            Op::MEnter => out.emit([I::MEnter]),
            Op::MExit => out.emit([I::MExit]),

            Op::Getstatic => out.emit([I::Getstatic(self.pool.field(index)?)]),
            Op::Putstatic => out.emit([I::Putstatic(self.pool.field(index)?)]),
            Op::Getfield => out.emit([I::Getfield(self.pool.field(index)?)]),
            Op::Putfield => out.emit([I::Putfield(self.pool.field(index)?)]),
            Op::InvokeVirtual | Op::InvokeSpecial | Op::InvokeStatic => self.invocation(step.op, index, out)?,
            Op::InvokeDynamic => self.call_site(index, out)?,
            Op::New => out.emit([I::New(self.pool.class(index)?)]),
            Op::Checkcast => out.emit([I::Checkcast(self.pool.class_or_array(index)?)]),
            Op::Instanceof => out.emit([I::Instanceof(self.pool.class_or_array(index)?)]),

            Op::ALoad(_) => out.emit([I::ALoad]),
            Op::AStore => out.emit([I::AStore]),
            Op::ALength => out.emit([I::ALength]),
            Op::NewReferenceArray => out.emit([self.new_array(index)?]),
            Op::NewArrays(lengths) => self.new_arrays(index, lengths, out)?,
            Op::NewPrimitiveArray => {
                let element = ELEMENTS.get((step.operand as usize).wrapping_sub(FIRST_ELEMENT));
                out.emit([I::NewArray(*element.ok_or_else(|| body.fault(step.offset, "unknown element type"))?)]);
            }
        }
        Ok(())
    }
}

fn leave(has_value: bool, monitor: Option<Register>, out: &mut Emitter) {
    if let Some(monitor) = monitor {
        out.emit([I::Load(monitor), I::MExit]);
    }
    if !has_value {
        out.emit([I::Push(Constant::Unit)]);
        out.needs_stack(1);
    }
    out.emit([I::Return]);
}

/// Turns a three-way comparison and the branch on its sign into one comparison, where NaN goes the same way.
pub fn fuse_comparisons(body: &mut Bytecode) {
    let mut is_target = vec![false; body.steps.len() + 1];
    let jumps = body.steps.iter().flat_map(|&step| body.targets(step));
    for target in jumps.chain(body.handlers.iter().map(|handler| handler.target)) {
        is_target[target.index()] = true;
    }
    for second in (1..body.steps.len()).filter(|&second| !is_target[second]) {
        if let Op::Compare { op, is_floating } = body.steps[second - 1].op
            && let Op::Unless(holds, Against::Zero) = body.steps[second].op
        {
            let fails_for_nan = match holds {
                BinOp::LessThan | BinOp::LessOrEqual => op == BinOp::CompareNanHigh,
                BinOp::GreaterThan | BinOp::GreaterOrEqual => op == BinOp::Compare,
                _ => true,
            };
            if fails_for_nan || !is_floating {
                body.steps[second - 1].op = Op::Nop;
                body.steps[second].op = Op::Unless(holds, Against::Stack);
            }
        }
    }
}
