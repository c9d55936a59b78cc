//! A builder of code, with labels and scratch registers, for the sequences that stand for one JVM instruction.

use std::sync::Arc;

use crate::program::{Code, Constant, Instruction as I, MethodRef, OpaqueCall, Pc, Register, Type, selector};

pub fn class_type(name: &str) -> Type {
    Type::class(name.into())
}

pub fn method_ref(owner: Type, name: &str, parameters: &[Type], result: Type) -> Arc<MethodRef> {
    Arc::new(MethodRef { owner, name: selector(name, parameters), parameters: parameters.into(), result })
}

pub fn opaque(description: &str, parameters: &[Type], result: Type) -> I {
    I::InvokeOpaque(Arc::new(OpaqueCall { description: description.into(), parameters: parameters.into(), result }))
}

/// The class whose objects box a primitive type.
pub fn wrapper(primitive: Type) -> Type {
    class_type(match primitive {
        Type::BOOLEAN => "java.lang.Boolean",
        Type::BYTE => "java.lang.Byte",
        Type::CHAR => "java.lang.Character",
        Type::SHORT => "java.lang.Short",
        Type::LONG => "java.lang.Long",
        Type::FLOAT => "java.lang.Float",
        Type::DOUBLE => "java.lang.Double",
        _ => "java.lang.Integer",
    })
}

/// Until [`Emitter::finish`], every place in the code is a label.
#[derive(Default)]
pub struct Emitter {
    pub code: Code,
    labels: Vec<Pc>,
    /// The first register that the bytecode does not use.
    pub first_scratch: u32,
    scratch_registers: u32,
    /// The most slots by which a sequence has outgrown the JVM's stack.
    extra_stack: u32,
}

impl Emitter {
    pub fn new(first_scratch: u32) -> Self {
        Self { first_scratch, ..Self::default() }
    }

    /// Begins another method, in which the first `labels` labels exist already.
    pub fn restart(&mut self, labels: usize, first_scratch: u32) {
        self.code.instructions.clear();
        self.code.lines.0.clear();
        self.labels.resize(labels, Pc(0));
        self.first_scratch = first_scratch;
        self.scratch_registers = 0;
        self.extra_stack = 0;
    }

    pub fn place_of(&self, label: Pc) -> Pc {
        self.labels[label.index()]
    }

    pub fn pc(&self) -> Pc {
        Pc(self.code.instructions.len() as u32)
    }

    #[inline(always)]
    pub fn emit<const N: usize>(&mut self, instructions: [I; N]) {
        self.code.instructions.extend(instructions);
    }

    pub fn label(&mut self) -> Pc {
        self.labels.push(self.pc());
        Pc(self.labels.len() as u32 - 1)
    }

    pub fn bind(&mut self, label: Pc) {
        self.labels[label.index()] = self.pc();
    }

    pub fn needs_stack(&mut self, extra: u32) {
        self.extra_stack = self.extra_stack.max(extra);
    }

    /// Moves the top `count` values to scratch registers, and returns their loads, lowest value first.
    pub fn spill(&mut self, count: usize) -> Vec<I> {
        self.scratch_registers = self.scratch_registers.max(count as u32);
        let registers = (self.first_scratch..self.first_scratch + count as u32).map(Register);
        self.code.instructions.extend(registers.clone().rev().map(I::Store));
        registers.map(I::Load).collect()
    }

    pub fn push_int(&mut self, value: i32) {
        self.emit([I::Push(Constant::Int(value))]);
    }

    /// Where the JVM pushes nothing, the model pushes `unit`.
    pub fn call(&mut self, call: I, result: Type) {
        self.emit([call]);
        if result == Type::VOID {
            self.emit([I::Pop]);
            self.needs_stack(1);
        }
    }

    pub fn call_static(&mut self, owner: Type, name: &str, parameters: &[Type], result: Type) {
        self.emit([I::InvokeStatic(method_ref(owner, name, parameters, result))]);
    }

    pub fn call_virtual(&mut self, owner: Type, name: &str, parameters: &[Type], result: Type) {
        self.emit([I::InvokeVirtual(method_ref(owner, name, parameters, result))]);
    }

    /// Calls a constructor, which leaves nothing.
    pub fn initialize(&mut self, class: Type, parameters: &[Type]) {
        self.emit([I::InvokeSpecial(method_ref(class, "<init>", parameters, Type::VOID)), I::Pop]);
    }

    /// The instructions move to an allocation of their exact size, and their buffer stays.
    pub fn finish(&mut self, stack: u32, arguments: usize) -> Code {
        self.code.retarget(|label| self.labels[label.index()]);
        let mut instructions = Vec::with_capacity(self.code.instructions.len());
        instructions.append(&mut self.code.instructions);
        let buffer = Code { instructions: std::mem::take(&mut self.code.instructions), ..Code::default() };
        let locals = self.first_scratch + self.scratch_registers - arguments as u32;
        Code { max_stack: stack + self.extra_stack, locals, instructions, ..std::mem::replace(&mut self.code, buffer) }
    }
}

/// Casts, widens, boxes, unboxes or drops the value on top of the stack.
pub fn adapt(from: Type, to: Type, out: &mut Emitter) {
    let unboxed = |boxed| Type::PRIMITIVES[1..].iter().map(|&(_, ty)| ty).find(|&ty| wrapper(ty) == boxed);
    match (from.is_reference(), to.is_reference()) {
        _ if from == to => {}
        _ if to == Type::VOID => out.emit([I::Pop, I::Push(Constant::Unit)]),
        (true, true) if to == Type::object() => {}
        (true, true) => out.emit([I::Checkcast(to)]),
        (false, false) if from.on_stack() == to.on_stack() => {}
        (false, false) => out.emit([I::Convert(to)]),
        (false, true) => {
            let primitive = unboxed(to).unwrap_or(from);
            adapt(from, primitive, out);
            out.call_static(wrapper(primitive), "valueOf", &[primitive], wrapper(primitive));
        }
        (true, false) => {
            let (class, primitive) = match unboxed(from) {
                Some(primitive) => (from, primitive),
                None if matches!(to, Type::BOOLEAN | Type::CHAR) => (wrapper(to), to),
                None => (class_type("java.lang.Number"), to),
            };
            adapt(from, class, out);
            out.call_virtual(class, &format!("{primitive}Value"), &[], primitive);
            adapt(primitive, to, out);
        }
    }
}
