//! The shapes of control flow that a Java compiler emits.

use std::sync::Arc;

use super::code::Builder;
use super::operations::class;
use crate::program::{BinOp, Constant, Handler, Instruction, Pc, Register, SwitchTable, Type, names};

impl Builder<'_> {
    /// Statements that leave the bounds as they were, and then a value of the type `result`.
    pub(super) fn block(&mut self, result: Option<Type>) {
        let outer_floor = std::mem::replace(&mut self.floor, self.stack.len());
        let outer_pinned = std::mem::replace(&mut self.pinned, self.variables.len());
        self.nesting += 1;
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
        self.nesting -= 1;
        self.floor = outer_floor;
        self.pinned = outer_pinned;
    }

    /// Returns, after leaving every monitor. What follows is dead code.
    pub(super) fn leave(&mut self) {
        self.value(self.method.result);
        for register in self.held.clone().into_iter().rev() {
            self.load(register);
            self.emit(Instruction::MExit, 1, None);
        }
        self.emit(Instruction::Return, 1, None);
    }

    pub(super) fn branch(&mut self, result: Option<Type>) {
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
        if let Some(ty) = result {
            self.push(ty);
        }
    }

    /// Builds code that does not complete, and so leaves the bounds as they were.
    fn apart(&mut self, build: fn(&mut Self)) {
        self.nesting += 1;
        build(self);
        self.nesting -= 1;
    }

    pub(super) fn switch(&mut self) {
        self.value(Type::INT);
        let at = self.here();
        self.emit(Instruction::Pop, 1, None);
        let mut key = self.pick(&[-1, -1, -2, i32::MIN]);
        let mut cases = Vec::new();
        let mut ends = Vec::new();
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
        for end in ends {
            self.land(end);
        }
    }

    pub(super) fn counted_loop(&mut self) {
        let counter = self.declare_counter();
        let head = self.here();
        self.load(counter);
        let end = self.leave_unless_positive();
        self.block(None);
        self.count_down(counter);
        self.emit(Instruction::Goto(head), 0, None);
        self.land(end);
        self.variables.pop();
    }

    pub(super) fn declare_counter(&mut self) -> Register {
        let rounds = self.rng.i32(..4).max(2);
        self.constant(Constant::Int(rounds));
        self.declare(false)
    }

    /// Pops an `int`, and gives the jump that is taken if it is not positive.
    pub(super) fn leave_unless_positive(&mut self) -> Pc {
        self.constant(Constant::Int(0));
        self.emit(Instruction::BinOp(BinOp::GreaterThan), 2, Type::BOOLEAN);
        self.jump(Instruction::IfFalse)
    }

    pub(super) fn subtract_one(&mut self) {
        self.constant(Constant::Int(1));
        self.emit(Instruction::BinOp(BinOp::Subtract), 2, Type::INT);
    }

    pub(super) fn count_down(&mut self, counter: Register) {
        self.load(counter);
        self.subtract_one();
        self.emit(Instruction::Store(counter), 1, None);
    }

    pub(super) fn try_catch(&mut self, result: Option<Type>) {
        let from = self.here();
        let depth = self.stack.len() as u32;
        self.block(result);
        let to = self.here();
        let mut ends = Vec::new();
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
        for end in ends {
            self.land(end);
        }
        if let Some(ty) = result {
            self.push(ty);
        }
    }

    /// The paper's pattern, or `javac`'s, whose handler covers both exits as well.
    pub(super) fn synchronized(&mut self) {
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
        let end = self.jump(Instruction::Goto);
        let target = self.here();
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
