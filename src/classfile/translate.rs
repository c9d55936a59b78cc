//! Emits the model's instructions for a body's steps.

use super::bytecode::{Op, Step, Width};
use super::class::ClassFile;
use super::code::Body;
use super::emit::{Emitter, class_type};
use crate::bytes::Decoded;
use crate::limits;
use crate::program::{
    BinOp, Code, Constant, Handler, Instruction as I, Method, MethodFlags, Pc, Register, Type, names,
};

impl ClassFile<'_> {
    pub fn translate(&mut self, method: &Method, mut body: Body) -> Decoded<Code> {
        let count = body.steps.len();
        let mut out = Emitter::new(count + 1, body.registers);
        out.code.offsets.0.reserve_exact(count);
        fuse_comparisons(&mut body);
        let mark = |out: &mut Emitter, offset: u32| {
            let pc = out.pc();
            out.code.offsets.mark(pc, offset);
            if let Some(line) = body.lines.get(Pc(offset)) {
                out.code.lines.mark(pc, line);
            }
        };
        mark(&mut out, 0);
        let monitor = method.flags.contains(MethodFlags::SYNCHRONIZED).then(|| self.enter_monitor(method, &mut out));
        for (Step { offset, op }, label) in body.steps.into_iter().zip((0..).map(Pc)) {
            out.bind(label);
            mark(&mut out, offset);
            match op {
                Op::Plain(instruction, ..) => out.emit([instruction]),
                Op::Dynamic(site) => {
                    let before = out.pc().index();
                    self.call_site(&site, &mut out, &body.at)?;
                    self.spend(out.pc().index() - before, &body.at)?;
                }
                other => sequence(other, monitor, &mut out),
            }
        }
        let end = Pc(count as u32);
        out.bind(end);
        (out.code.handlers, out.code.variables) = (body.handlers, body.variables);
        if let Some(monitor) = monitor {
            let target = out.label();
            out.emit([I::Load(monitor), I::MExit, I::ThrowExc]);
            out.code.handlers.push(Handler { from: Pc(0), to: end, class: None, target, depth: 0 });
        }
        let mut code = out.finish(body.max_stack, method.argument_count());
        code.max_stack = code.max_stack.min(limits::REGISTERS as u32);
        body.at.within(code.instructions.len(), limits::CODE_LENGTH, "instructions")?;
        body.at.within(code.locals as usize, limits::REGISTERS, "registers")?;
        body.at.within(code.handlers.len(), limits::HANDLERS, "exception handlers")?;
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
}

/// Turns a three-way comparison and the branch on its sign into one comparison, where NaN goes the same way.
fn fuse_comparisons(body: &mut Body) {
    if !body.steps.iter().any(|step| matches!(step.op, Op::Compare { .. })) {
        return;
    }
    let mut is_target = vec![false; body.steps.len() + 1];
    body.handlers.iter().for_each(|handler| is_target[handler.target.index()] = true);
    body.steps.iter_mut().for_each(|step| step.op.each_target(|target| is_target[target.index()] = true));
    for second in (1..body.steps.len()).filter(|&second| !is_target[second]) {
        if let Op::Compare { op, is_floating } = body.steps[second - 1].op
            && let Op::Unless(holds, Some(Constant::Int(0)), target) = body.steps[second].op
        {
            let fails_for_nan = match holds {
                BinOp::LessThan | BinOp::LessOrEqual => op == BinOp::CompareNanHigh,
                BinOp::GreaterThan | BinOp::GreaterOrEqual => op == BinOp::Compare,
                _ => true,
            };
            if fails_for_nan || !is_floating {
                (body.steps[second - 1].op, body.steps[second].op) = (Op::Nop, Op::Unless(holds, None, target));
            }
        }
    }
}

fn sequence(op: Op, monitor: Option<Register>, out: &mut Emitter) {
    match op {
        Op::Call(call, _, Width::Nothing) => {
            out.emit([call, I::Pop]);
            out.needs_stack(1);
        }
        Op::Plain(instruction, ..) | Op::Call(instruction, ..) => out.emit([instruction]),
        Op::Pop(values) => (0..values).for_each(|_| out.emit([I::Pop])),
        Op::Dup { count: 1, under: 0 } => out.emit([I::Dup]),
        Op::Dup { count, under } => out.emit([I::DupUnder { count, under }]),
        Op::Swap => out.emit([I::Swap]),
        Op::Increment(register, by) => {
            out.emit([I::Load(register), I::Push(Constant::Int(by)), I::BinOp(BinOp::Add), I::Store(register)]);
            out.needs_stack(2);
        }
        Op::Compare { op, .. } => out.emit([I::BinOp(op)]),
        Op::Unless(BinOp::NotEq, Some(Constant::Int(0)), target) => out.emit([I::IfFalse(target)]),
        Op::Unless(holds, Some(constant), target) => {
            out.emit([I::Push(constant), I::BinOp(holds), I::IfFalse(target)]);
            out.needs_stack(1);
        }
        Op::Unless(holds, None, target) => out.emit([I::BinOp(holds), I::IfFalse(target)]),
        Op::Goto(target) => out.emit([I::Goto(target)]),
        Op::Switch(table) => out.emit([I::Switch(table)]),
        Op::Return { has_value } => {
            if let Some(monitor) = monitor {
                out.emit([I::Load(monitor), I::MExit]);
            }
            if !has_value {
                out.emit([I::Push(Constant::Unit)]);
                out.needs_stack(1);
            }
            out.emit([I::Return]);
        }
        Op::Throw => out.emit([I::ThrowExc]),
        Op::NewArrays(ty, 1) => out.emit([I::NewArray(ty.with_dimensions(ty.dimensions() - 1))]),
        Op::NewArrays(ty, lengths) => new_arrays(ty, lengths, out),
        // Subroutines have been inlined, and call sites are the caller's.
        Op::Nop | Op::Jsr(_) | Op::Ret(_) | Op::Dynamic(_) => {}
    }
}

fn new_arrays(ty: Type, lengths: u8, out: &mut Emitter) {
    let loads = out.spill(lengths.into());
    out.emit([I::Push(Constant::Class(ty)), I::Push(Constant::Int(lengths.into())), I::NewArray(Type::INT)]);
    for (load, index) in loads.into_iter().zip(0..) {
        out.emit([I::Dup, I::Push(Constant::Int(index)), load, I::AStore]);
    }
    let parameters = [Type::class(names::class()), Type::INT.array()];
    out.call_static(class_type("jtvm.lang.Support"), "newArrays", &parameters, Type::object());
    out.emit([I::Checkcast(ty)]);
    out.needs_stack(3);
}
