//! Builds one method. The builder knows an upper bound of each slot's type, and emits only what fits the bounds.

use std::sync::Arc;

use fastrand::Rng;

use super::World;
use super::operations::{Family, Operation, class, sink};
use crate::program::{
    BinOp, ClassFlags, Code, Constant, Handler, Instruction, Method, MethodHandle, Pc, Register, SwitchTable, Type,
    names,
};

/// How deep statements and expressions nest.
const NESTING: u32 = 3;

#[derive(Clone, Copy)]
struct Variable {
    ty: Type,
    /// Loop counters and monitors stay as they are.
    is_writable: bool,
}

pub struct Builder<'a> {
    world: &'a World,
    families: &'a [&'a Family],
    rng: &'a mut Rng,
    method: &'a Method,
    code: Code,
    stack: Vec<Type>,
    variables: Vec<Variable>,
    /// The stack slots, and the variables, whose bounds an enclosing loop, branch or handler relies on.
    floor: usize,
    pinned: usize,
    held: Vec<Register>,
    nesting: u32,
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
            let (to, skip) = (self.here(), self.jump(Instruction::Goto));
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

    fn here(&self) -> Pc {
        Pc(self.code.instructions.len() as u32)
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())].clone()
    }

    fn any_type(&mut self) -> Type {
        self.pick(&self.world.types)
    }

    fn fits(&self, known: Type, declared: Type) -> bool {
        self.world.program.is_assignable(known, self.method.stack_type(declared))
    }

    fn push(&mut self, ty: Type) {
        self.stack.push(self.method.stack_type(ty));
        self.code.max_stack = self.code.max_stack.max(self.stack.len() as u32);
    }

    fn emit(&mut self, instruction: Instruction, pops: usize, result: impl Into<Option<Type>>) {
        self.code.instructions.push(instruction);
        self.stack.truncate(self.stack.len() - pops);
        result.into().into_iter().for_each(|ty| self.push(ty));
    }

    fn constant(&mut self, constant: Constant) {
        let ty = constant.ty();
        self.emit(Instruction::Push(constant), 0, ty);
    }

    /// Emits a forward jump, for [`Self::land`] to complete.
    fn jump(&mut self, instruction: fn(Pc) -> Instruction) -> Pc {
        let (pc, instruction) = (self.here(), instruction(Pc(0)));
        let pops = usize::from(matches!(instruction, Instruction::IfFalse(_)));
        self.emit(instruction, pops, None);
        pc
    }

    fn land(&mut self, jump: Pc) {
        let here = self.here();
        if let Instruction::Goto(target) | Instruction::IfFalse(target) = &mut self.code.instructions[jump.index()] {
            *target = here;
        }
    }

    fn load(&mut self, register: Register) {
        self.emit(Instruction::Load(register), 0, self.variables[register.index()].ty);
    }

    /// Moves the top of the stack to a new variable.
    fn declare(&mut self, is_writable: bool) -> Register {
        let register = Register(self.variables.len() as u32);
        self.variables.push(Variable { ty: self.stack[self.stack.len() - 1], is_writable });
        self.code.locals = self.code.locals.max((self.variables.len() - self.method.argument_count()) as u32);
        self.emit(Instruction::Store(register), 1, None);
        register
    }

    /// Pushes a value that fits `ty`.
    fn value(&mut self, ty: Type) {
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

    fn literal(&mut self, ty: Type) {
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
        operation.operands[present..].iter().for_each(|&ty| self.value(ty));
        if matches!(operation.instruction, Instruction::NewArray(_)) {
            self.emit(Instruction::Convert(Type::BYTE), 1, Type::INT);
        }
        self.emit(operation.instruction.clone(), operation.operands.len(), operation.result);
    }

    /// Folds the top of the stack into the digest.
    fn observe(&mut self) {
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

    fn statement(&mut self) {
        let own = self.stack.len() - self.floor;
        match self.rng.u32(..if self.nesting >= NESTING { 18 } else { 27 }) {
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
            _ => self.synchronized(),
        }
    }

    fn store(&mut self) {
        let (register, ty) = (self.rng.usize(..=self.variables.len()), self.stack[self.stack.len() - 1]);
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
        moved.into_iter().for_each(|ty| self.push(ty));
    }

    /// Statements that leave the bounds as they were, and then a value of the type `result`.
    fn block(&mut self, result: Option<Type>) {
        let outer = (self.floor, self.pinned);
        (self.floor, self.pinned, self.nesting) = (self.stack.len(), self.variables.len(), self.nesting + 1);
        for _ in 0..self.rng.u32(..if result.is_some() { 2 } else { 5 }) {
            self.statement();
        }
        while self.stack.len() > self.floor {
            self.observe();
        }
        if let Some(ty) = result {
            self.value(ty);
            self.stack.pop();
        }
        self.variables.truncate(self.pinned);
        ((self.floor, self.pinned), self.nesting) = (outer, self.nesting - 1);
    }

    /// Returns, after leaving every monitor. What follows is dead code.
    fn leave(&mut self) {
        self.value(self.method.result);
        for register in self.held.clone().into_iter().rev() {
            self.load(register);
            self.emit(Instruction::MExit, 1, None);
        }
        self.emit(Instruction::Return, 1, None);
    }

    fn branch(&mut self, result: Option<Type>) {
        self.value(Type::BOOLEAN);
        let otherwise = self.jump(Instruction::IfFalse);
        match self.rng.u32(..12) {
            0 => self.apart(Self::leave),
            1 => self.apart(|builder| {
                builder.value(class("Oops"));
                builder.emit(Instruction::ThrowExc, 1, None);
            }),
            _ => self.block(result),
        }
        let end = self.jump(Instruction::Goto);
        self.land(otherwise);
        self.block(result);
        self.land(end);
        result.into_iter().for_each(|ty| self.push(ty));
    }

    /// Builds code that does not complete, and so leaves the bounds as they were.
    fn apart(&mut self, build: fn(&mut Self)) {
        self.nesting += 1;
        build(self);
        self.nesting -= 1;
    }

    fn switch(&mut self) {
        self.value(Type::INT);
        let at = self.here();
        self.emit(Instruction::Pop, 1, None);
        let (mut key, mut cases, mut ends) = (self.pick(&[-1, -1, -2, i32::MIN]), Vec::new(), Vec::new());
        for _ in 0..self.rng.u32(..4) {
            cases.push((key, self.here()));
            key += self.pick(&[1, 1, 2, 1 << 28]);
            self.block(None);
            if self.rng.bool() {
                ends.push(self.jump(Instruction::Goto));
            }
        }
        let table = SwitchTable { cases: cases.into(), default: self.here() };
        self.code.instructions[at.index()] = Instruction::Switch(Arc::new(table));
        self.block(None);
        ends.into_iter().for_each(|end| self.land(end));
    }

    fn counted_loop(&mut self) {
        let rounds = self.rng.i32(..4).max(2);
        self.constant(Constant::Int(rounds));
        let (counter, head) = (self.declare(false), self.here());
        self.load(counter);
        self.constant(Constant::Int(0));
        self.emit(Instruction::BinOp(BinOp::GreaterThan), 2, Type::BOOLEAN);
        let end = self.jump(Instruction::IfFalse);
        self.block(None);
        self.load(counter);
        self.constant(Constant::Int(1));
        self.emit(Instruction::BinOp(BinOp::Subtract), 2, Type::INT);
        self.emit(Instruction::Store(counter), 1, None);
        self.emit(Instruction::Goto(head), 0, None);
        self.land(end);
        self.variables.pop();
    }

    fn try_catch(&mut self, result: Option<Type>) {
        let (from, depth) = (self.here(), self.stack.len() as u32);
        self.block(result);
        let (to, mut ends) = (self.here(), Vec::new());
        for _ in 0..self.pick(&[1, 1, 1, 1, 2, 2, 4]) {
            ends.push(self.jump(Instruction::Goto));
            let class = if self.rng.bool() { None } else { Some(self.pick(&self.world.exceptions)) };
            self.code.handlers.push(Handler { from, to, class, target: self.here(), depth });
            self.push(Type::object());
            self.observe();
            self.nesting += 1;
            self.block(result);
            self.nesting -= 1;
        }
        ends.into_iter().for_each(|end| self.land(end));
        result.into_iter().for_each(|ty| self.push(ty));
    }

    /// The paper's pattern, or `javac`'s, whose handler covers both exits as well.
    fn synchronized(&mut self) {
        let depth = self.stack.len() as u32;
        self.value(Type::object());
        self.emit(Instruction::Dup, 0, self.stack[depth as usize]);
        let monitor = self.declare(false);
        self.emit(Instruction::MEnter, 1, None);
        let from = self.here();
        self.held.push(monitor);
        self.block(None);
        self.held.pop();
        let mut to = self.here();
        self.load(monitor);
        self.emit(Instruction::MExit, 1, None);
        let (end, target) = (self.jump(Instruction::Goto), self.here());
        self.push(Type::class(names::throwable()));
        self.load(monitor);
        self.emit(Instruction::MExit, 1, None);
        if self.rng.bool() {
            to = self.here();
        }
        self.emit(Instruction::ThrowExc, 1, None);
        self.code.handlers.push(Handler { from, to, class: None, target, depth });
        self.land(end);
        self.variables.pop();
    }
}
