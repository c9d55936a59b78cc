//! Builds one method. The builder knows an upper bound of each slot's type, and emits only what fits the bounds.

use fastrand::Rng;

use super::World;
use super::operations::{Family, Operation, class, sink};
use crate::program::{
    ClassFlags, Code, Constant, Handler, Instruction, Method, MethodHandle, Pc, Register, Type, names,
};

/// How deep statements and expressions nest.
const NESTING: u32 = 3;

#[derive(Clone, Copy)]
pub(super) struct Variable {
    ty: Type,
    /// Loop counters and monitors stay as they are.
    is_writable: bool,
}

pub struct Builder<'a> {
    pub(super) world: &'a World,
    families: &'a [&'a Family],
    pub(super) rng: &'a mut Rng,
    pub(super) method: &'a Method,
    pub(super) code: Code,
    pub(super) stack: Vec<Type>,
    pub(super) variables: Vec<Variable>,
    /// The stack slots, and the variables, whose bounds an enclosing loop, branch or handler relies on.
    pub(super) floor: usize,
    pub(super) pinned: usize,
    pub(super) held: Vec<Register>,
    pub(super) nesting: u32,
}

impl<'a> Builder<'a> {
    pub fn new(world: &'a World, families: &'a [&'a Family], rng: &'a mut Rng, method: MethodHandle<'a>) -> Self {
        let variables = method.argument_types().map(|ty| Variable { ty: method.stack_type(ty), is_writable: true });
        Self {
            world,
            families,
            rng,
            method: method.declaration,
            code: Code::default(),
            stack: Vec::new(),
            variables: variables.collect(),
            floor: 0,
            pinned: 0,
            held: Vec::new(),
            nesting: 0,
        }
    }

    pub fn random_body(mut self) -> Code {
        for _ in 0..self.rng.u32(1..6) {
            if self.rng.bool() { self.statement() } else { self.try_catch(None) }
        }
        self.leave();
        self.code
    }

    /// Performs each call, notes its result or exception, and prints the digest so far.
    pub fn driver(mut self, calls: &[Operation]) -> Code {
        for call in calls {
            let from = self.here();
            self.apply(call);
            self.observe();
            let to = self.here();
            let skip = self.jump(Instruction::Goto);
            self.code.handlers.push(Handler { from, to, class: None, target: self.here(), depth: 0 });
            self.push(Type::object());
            self.observe();
            self.land(skip);
            self.emit(sink("report", &[]), 0, Type::VOID);
            self.emit(Instruction::Pop, 1, None);
        }
        self.leave();
        self.code
    }

    pub(super) fn here(&self) -> Pc {
        Pc(self.code.instructions.len() as u32)
    }

    pub(super) fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())].clone()
    }

    pub(super) fn any_type(&mut self) -> Type {
        self.pick(&self.world.types)
    }

    fn fits(&self, known: Type, declared: Type) -> bool {
        self.world.program.is_assignable(known, self.method.stack_type(declared))
    }

    pub(super) fn push(&mut self, ty: Type) {
        self.stack.push(self.method.stack_type(ty));
        self.code.max_stack = self.code.max_stack.max(self.stack.len() as u32);
    }

    pub(super) fn emit(&mut self, instruction: Instruction, pops: usize, result: impl Into<Option<Type>>) {
        self.code.instructions.push(instruction);
        self.stack.truncate(self.stack.len() - pops);
        if let Some(ty) = result.into() {
            self.push(ty);
        }
    }

    pub(super) fn constant(&mut self, constant: Constant) {
        let ty = constant.ty();
        self.emit(Instruction::Push(constant), 0, ty);
    }

    /// Emits a forward jump, for [`Self::land`] to complete.
    pub(super) fn jump(&mut self, instruction: fn(Pc) -> Instruction) -> Pc {
        let pc = self.here();
        let instruction = instruction(Pc(0));
        let pops = usize::from(matches!(instruction, Instruction::IfFalse(_)));
        self.emit(instruction, pops, None);
        pc
    }

    pub(super) fn land(&mut self, jump: Pc) {
        let here = self.here();
        if let Instruction::Goto(target) | Instruction::IfFalse(target) = &mut self.code.instructions[jump.index()] {
            *target = here;
        }
    }

    pub(super) fn load(&mut self, register: Register) {
        self.emit(Instruction::Load(register), 0, self.variables[register.index()].ty);
    }

    /// Moves the top of the stack to a new variable.
    pub(super) fn declare(&mut self, is_writable: bool) -> Register {
        let register = Register(self.variables.len() as u32);
        self.variables.push(Variable { ty: self.stack[self.stack.len() - 1], is_writable });
        self.code.locals = self.code.locals.max((self.variables.len() - self.method.argument_count()) as u32);
        self.emit(Instruction::Store(register), 1, None);
        register
    }

    /// Pushes a value that fits `ty`.
    pub(super) fn value(&mut self, ty: Type) {
        let fitting = |&register: &usize| self.fits(self.variables[register].ty, ty);
        let registers: Vec<_> = (0..self.variables.len()).filter(fitting).collect();
        self.nesting += 1;
        match self.rng.u32(..if self.nesting > NESTING { 12 } else { 20 }) {
            0..7 if !registers.is_empty() => {
                let register = self.pick(&registers);
                self.load(Register(register as u32));
            }
            12..18 => {
                let family = self.pick(self.families);
                let start = self.rng.usize(..family.len());
                let gives = |operation: &&Operation| {
                    operation.result.is_some_and(|result| self.fits(self.method.stack_type(result), ty))
                };
                match family[start..].iter().take(32).find(gives) {
                    Some(operation) => self.apply(operation),
                    None => self.literal(ty),
                }
            }
            18 => self.branch(Some(ty)),
            19 => self.try_catch(Some(ty)),
            _ => self.literal(ty),
        }
        self.nesting -= 1;
    }

    pub(super) fn literal(&mut self, ty: Type) {
        let integer = match self.rng.u32(..12) {
            0 => self.pick(&[i64::MIN, i64::MAX, i32::MIN.into(), i32::MAX.into(), -1, 64, 200, -129, 65_536]),
            _ => self.rng.i64(0..4),
        };
        let real = self.pick(&[0.0, -0.0, 1.5, -2.25, 1e30, f64::NAN, f64::INFINITY, integer as f64]);
        let constant = match ty.on_stack() {
            Type::VOID => Constant::Unit,
            Type::BOOLEAN => Constant::Boolean(self.rng.bool()),
            Type::INT => Constant::Int(integer as i32),
            Type::LONG => Constant::Long(integer),
            Type::FLOAT => Constant::Float((real as f32).to_bits()),
            Type::DOUBLE => Constant::Double(real.to_bits()),
            _ if self.rng.u32(..12) == 0 => Constant::Null,
            _ => return self.object(ty),
        };
        self.constant(constant);
    }

    fn object(&mut self, declared: Type) {
        let other = self.any_type();
        let ty = if self.fits(other, declared) { other } else { declared };
        if let Some(element) = ty.element() {
            let length = self.rng.i32(2..6);
            self.constant(Constant::Int(length));
            return self.emit(Instruction::NewArray(element), 1, ty);
        }
        match ty.class_name().and_then(|name| self.world.program.class(name)) {
            Some(class) if class.name == names::string() && self.rng.u32(..4) > 0 => {
                self.constant(Constant::string("text"))
            }
            Some(class) if class.name == names::class() && self.rng.u32(..4) > 0 => {
                self.constant(Constant::Class(other))
            }
            Some(class) if !class.flags.contains(ClassFlags::ABSTRACT) => {
                self.emit(Instruction::New(class.name), 0, ty)
            }
            _ if ty == class("Pet") => self.object(class("Cat")),
            _ => self.constant(Constant::Null),
        }
    }

    /// Uses as many of the values on the stack as fit, and pushes the other operands.
    fn apply_to_stack(&mut self, operation: &Operation) {
        let own = &self.stack[self.floor..];
        let fit = |&count: &usize| {
            own[own.len() - count..].iter().zip(&operation.operands).all(|(&known, &ty)| self.fits(known, ty))
        };
        let present = (0..=own.len().min(operation.operands.len())).rev().find(fit).unwrap_or(0);
        self.complete(operation, present);
    }

    fn apply(&mut self, operation: &Operation) {
        self.complete(operation, 0);
    }

    fn complete(&mut self, operation: &Operation, present: usize) {
        for &ty in &operation.operands[present..] {
            self.value(ty);
        }
        if matches!(operation.instruction, Instruction::NewArray(_)) {
            self.emit(Instruction::Convert(Type::BYTE), 1, Type::INT);
        }
        self.emit(operation.instruction.clone(), operation.operands.len(), operation.result);
    }

    /// Folds the top of the stack into the digest.
    pub(super) fn observe(&mut self) {
        match self.stack[self.stack.len() - 1] {
            Type::VOID => {}
            Type::BOOLEAN => self.emit(sink("truth", &[Type::BOOLEAN]), 1, Type::VOID),
            ty if ty.is_reference() => self.emit(sink("object", &[Type::object()]), 1, Type::VOID),
            _ => {
                self.emit(Instruction::Convert(Type::LONG), 1, Type::LONG);
                self.emit(sink("number", &[Type::LONG]), 1, Type::VOID);
            }
        }
        self.emit(Instruction::Pop, 1, None);
    }

    pub(super) fn statement(&mut self) {
        let own = self.stack.len() - self.floor;
        match self.rng.u32(..if self.nesting >= NESTING { 18 } else { 32 }) {
            0..3 if own > 0 => self.store(),
            3..6 if own > 0 => self.shuffle(own),
            6 if own > 0 => self.observe(),
            0..9 => {
                let ty = self.any_type();
                self.value(ty);
            }
            9..18 => {
                let family = self.pick(self.families);
                let operation = &family[self.rng.usize(..family.len())];
                self.apply_to_stack(operation);
            }
            18 | 19 => self.branch(None),
            20 => self.switch(),
            21 | 22 => self.counted_loop(),
            23 => self.try_catch(None),
            24..27 => self.synchronized(),
            _ => self.tangle(),
        }
    }

    fn store(&mut self) {
        let register = self.rng.usize(..=self.variables.len());
        let ty = self.stack[self.stack.len() - 1];
        match self.variables.get(register) {
            Some(variable) if variable.is_writable && register >= self.pinned => self.variables[register].ty = ty,
            Some(variable) if variable.is_writable && self.fits(ty, variable.ty) => {}
            _ => {
                self.declare(true);
                return;
            }
        }
        self.emit(Instruction::Store(Register(register as u32)), 1, None);
    }

    fn shuffle(&mut self, own: usize) {
        let count = self.rng.usize(1..=own.min(2));
        let under = self.rng.usize(..=(own - count).min(2));
        let mut moved = self.stack.split_off(self.stack.len() - count - under);
        let instruction = if (count, under) == (1, 1) && self.rng.bool() {
            moved.reverse();
            Instruction::Swap
        } else {
            moved = [&moved[under..], &moved[..]].concat();
            if (count, under) == (1, 0) {
                Instruction::Dup
            } else {
                Instruction::DupUnder { count: count as u8, under: under as u8 }
            }
        };
        self.code.instructions.push(instruction);
        for ty in moved {
            self.push(ty);
        }
    }
}
