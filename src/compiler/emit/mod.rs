//! From the core tree to bytecode: the paper's two stages, registers (J1) and code, in one walk.
//!
//! A variable takes the next register by nesting depth, so siblings share one. Unreachable code is left out.

mod buffer;
mod regions;

use std::sync::Arc;

use self::buffer::{Buffer, Mark};
use self::regions::Region;
use super::core_tree::{Body, Expr, Kind, Switch, VariableId, has_result};
use crate::limits;
use crate::program::{BinOp, Code, Constant, Instruction, LocalVariable, Pc, Register, SwitchTable};

/// Compiles a method's body, or names the limit that its code passes.
pub fn emit(body: &Body) -> Result<Code, String> {
    let homes = vec![Home { register: Register(0), assigned_at: None }; body.variables.len()];
    let mut emitter = Emitter {
        body,
        code: Buffer::new(),
        homes,
        registers: 0,
        max_registers: 0,
        regions: Vec::new(),
        variables: Vec::new(),
    };
    emitter.scope(&body.parameters, |emitter| {
        body.parameters.iter().for_each(|id| emitter.homes[id.index()].assigned_at = Some(Pc(0)));
        emitter.expr(&body.expr, Use::Value);
        emitter.code.push(Instruction::Return, 1, 0);
    });
    let Emitter { code, max_registers, mut variables, .. } = emitter;
    variables.sort_by_key(|variable| (variable.from, variable.register));
    let code = Code { locals: max_registers - body.parameters.len() as u32, variables, ..code.finish() };
    let sizes = [
        ("instructions", code.instructions.len(), limits::CODE_LENGTH),
        ("registers", max_registers as usize, limits::REGISTERS),
        ("stack slots", code.max_stack as usize, limits::REGISTERS),
        ("exception handlers", code.handlers.len(), limits::HANDLERS),
    ];
    match sizes.into_iter().find(|(_, size, limit)| size > limit) {
        Some((what, _, limit)) => Err(format!("the method needs more than {limit} {what}")),
        None => Ok(code),
    }
}

/// Whether an expression leaves its value on the stack.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Use {
    Value,
    Effect,
}

#[derive(Clone, Copy)]
struct Home {
    register: Register,
    assigned_at: Option<Pc>,
}

struct Emitter<'t> {
    body: &'t Body,
    code: Buffer,
    homes: Vec<Home>,
    registers: u32,
    max_registers: u32,
    /// What encloses the current expression, outermost first.
    regions: Vec<Region<'t>>,
    variables: Vec<LocalVariable>,
}

impl<'t> Emitter<'t> {
    /// Takes the next register until the enclosing `scope` ends.
    fn register(&mut self) -> Register {
        self.registers += 1;
        self.max_registers = self.max_registers.max(self.registers);
        Register(self.registers - 1)
    }

    fn scope(&mut self, variables: &[VariableId], emit: impl FnOnce(&mut Self)) {
        let registers = self.registers;
        for id in variables {
            self.homes[id.index()] = Home { register: self.register(), assigned_at: None };
        }
        emit(self);
        let to = self.code.pc();
        for id in variables {
            let (variable, Home { register, assigned_at }) = (&self.body.variables[id.index()], self.homes[id.index()]);
            if let (Some(name), Some(from)) = (variable.name, assigned_at.filter(|&from| from < to)) {
                self.variables.push(LocalVariable {
                    register,
                    from,
                    to,
                    name,
                    annotations: variable.annotations.clone(),
                });
            }
        }
        self.registers = registers;
    }

    fn store(&mut self, id: VariableId) {
        let home = &mut self.homes[id.index()];
        self.code.push(Instruction::Store(home.register), 1, 0);
        home.assigned_at.get_or_insert(self.code.pc());
    }

    fn expr(&mut self, expr: &'t Expr, usage: Use) {
        let depth = self.code.depth;
        if self.code.is_reachable() {
            self.code.line = expr.line;
            match (self.form(expr, usage), usage) {
                (Use::Value, Use::Effect) => self.code.push(Instruction::Pop, 1, 0),
                (Use::Effect, Use::Value) => self.code.push(Instruction::Push(Constant::Unit), 0, 1),
                _ => {}
            }
        }
        self.code.depth = depth + u32::from(usage == Use::Value);
    }

    /// Emits `expr` for `usage` if that comes naturally, and says what it has left.
    fn form(&mut self, expr: &'t Expr, usage: Use) -> Use {
        match &expr.kind {
            Kind::Value(_) | Kind::Variable(_) if usage == Use::Effect => {}
            Kind::Value(constant) => self.code.push(Instruction::Push(constant.clone()), 0, 1),
            Kind::Variable(id) => self.code.push(Instruction::Load(self.homes[id.index()].register), 0, 1),
            Kind::Apply(instruction, operands) => return self.apply(instruction, 0, operands, expr.line),
            Kind::Construct(class, constructor, arguments) => {
                self.code.push(Instruction::New(*class), 0, 1);
                self.code.push(Instruction::Dup, 1, 2);
                self.apply(constructor, 1, arguments, expr.line);
                self.code.push(Instruction::Pop, 1, 0);
                return Use::Value;
            }
            Kind::Block(variables, body) => self.scope(variables, |this| this.expr(body, usage)),
            Kind::Sequence(parts) => {
                let Some((last, leading)) = parts.split_last() else { return Use::Effect };
                leading.iter().for_each(|part| self.expr(part, Use::Effect));
                self.expr(last, usage);
            }
            Kind::If(condition, then, otherwise) => self.conditional(condition, then, otherwise, usage),
            Kind::Labeled(label, body) => self.labeled(*label, body, usage),
            _ => {
                self.statement(expr);
                return Use::Effect;
            }
        }
        usage
    }

    fn statement(&mut self, expr: &'t Expr) {
        match &expr.kind {
            Kind::Assign(id, value) => {
                self.expr(value, Use::Value);
                self.store(*id);
            }
            Kind::While(condition, body) => {
                let (start, end) = (self.code.mark(), self.code.mark());
                self.code.place(start);
                self.branch(condition, false, end);
                self.expr(body, Use::Effect);
                self.code.jump(start);
                self.code.place(end);
            }
            Kind::Switch(switch) => self.switch(switch),
            Kind::Exit(label, value) => self.exit(*label, value),
            Kind::Return(value) => self.leave_method(value),
            Kind::Try(body, catches) => self.try_catch(body, catches),
            Kind::Finally(body, cleanup) => self.try_finally(body, cleanup),
            Kind::Synchronized(monitor, body) => self.synchronized(monitor, body, expr.line),
            _ => self.expr(expr, Use::Effect),
        }
    }

    fn apply(&mut self, instruction: &Instruction, stacked: u32, operands: &'t [Expr], line: u32) -> Use {
        operands.iter().for_each(|operand| self.expr(operand, Use::Value));
        self.code.line = line;
        let result = has_result(instruction);
        self.code.push(instruction.clone(), stacked + operands.len() as u32, result.into());
        if result { Use::Value } else { Use::Effect }
    }

    fn conditional(&mut self, condition: &'t Expr, then: &'t Expr, otherwise: &'t Expr, usage: Use) {
        for (taken, other, sense) in [(then, otherwise, true), (otherwise, then, false)] {
            if let (Use::Effect, Some(target)) = (usage, self.plain_exit(taken)) {
                self.branch(condition, sense, target);
                return self.expr(other, usage);
            }
        }
        let (second, end, depth) = (self.code.mark(), self.code.mark(), self.code.depth);
        self.branch(condition, false, second);
        self.expr(then, usage);
        if self.code.is_targeted(second) && !(usage == Use::Effect && otherwise.is_unit()) {
            self.code.jump(end);
            self.code.depth = depth;
            self.code.place(second);
            self.expr(otherwise, usage);
        } else {
            self.code.place(second);
        }
        self.code.place(end);
    }

    /// Jumps to `target` if `condition` has the value `sense`, and otherwise falls through.
    fn branch(&mut self, condition: &'t Expr, sense: bool, target: Mark) {
        match &condition.kind {
            Kind::Value(constant) if *constant == Constant::Boolean(sense) => self.code.jump(target),
            Kind::Value(_) => {}
            Kind::If(test, then, otherwise) => self.branch_on_choice(test, [then, otherwise], sense, target),
            Kind::Block(variables, body) => self.scope(variables, |this| this.branch(body, sense, target)),
            Kind::Sequence(parts) if !parts.is_empty() => {
                parts[..parts.len() - 1].iter().for_each(|part| self.expr(part, Use::Effect));
                self.branch(&parts[parts.len() - 1], sense, target);
            }
            Kind::Labeled(label, body) => self.branch_on_exits(*label, body, sense, target),
            Kind::Apply(Instruction::BinOp(op), operands)
                if sense && let Some(opposite) = self.opposite(*op, operands) =>
            {
                self.apply(&Instruction::BinOp(opposite), 0, operands, condition.line);
                self.code.jump_if_false(target);
            }
            _ => {
                self.expr(condition, Use::Value);
                self.branch_on_stack(sense, target);
            }
        }
    }

    fn branch_on_stack(&mut self, sense: bool, target: Mark) {
        if !sense {
            return self.code.jump_if_false(target);
        }
        let skip = self.code.mark();
        self.code.jump_if_false(skip);
        self.code.jump(target);
        self.code.place(skip);
    }

    /// A constant arm, as `!`, `&&` and `||` have, needs no code of its own.
    fn branch_on_choice(&mut self, test: &'t Expr, arms: [&'t Expr; 2], sense: bool, target: Mark) {
        let end = self.code.mark();
        let destination = |arm: &Expr| match &arm.kind {
            Kind::Value(constant) => Some(if *constant == Constant::Boolean(sense) { target } else { end }),
            _ => None,
        };
        match arms.map(destination) {
            [Some(first), Some(second)] if first != second => self.branch(test, first == target, target),
            [Some(first), _] => {
                self.branch(test, true, first);
                self.branch(arms[1], sense, target);
            }
            [_, Some(second)] => {
                self.branch(test, false, second);
                self.branch(arms[0], sense, target);
            }
            [None, None] => {
                let second = self.code.mark();
                self.branch(test, false, second);
                self.branch(arms[0], sense, target);
                self.code.jump(end);
                self.code.place(second);
                self.branch(arms[1], sense, target);
            }
        }
        self.code.place(end);
    }

    /// The comparison that is true exactly when `op` is false. NaN leaves an ordering of floats without one.
    fn opposite(&self, op: BinOp, operands: &[Expr]) -> Option<BinOp> {
        let opposite = match op {
            BinOp::Eq => return Some(BinOp::NotEq),
            BinOp::NotEq => return Some(BinOp::Eq),
            BinOp::LessThan => BinOp::GreaterOrEqual,
            BinOp::LessOrEqual => BinOp::GreaterThan,
            BinOp::GreaterThan => BinOp::LessOrEqual,
            BinOp::GreaterOrEqual => BinOp::LessThan,
            _ => return None,
        };
        operands.iter().any(|operand| self.is_plainly_integral(operand)).then_some(opposite)
    }

    fn is_plainly_integral(&self, expr: &Expr) -> bool {
        use crate::program::Type;
        let ty = match &expr.kind {
            Kind::Value(constant) => constant.ty(),
            Kind::Variable(id) => self.body.variables[id.index()].ty,
            Kind::Apply(Instruction::ALength, _) => Type::INT,
            Kind::Apply(Instruction::Convert(ty), _) => *ty,
            Kind::Apply(Instruction::InvokeStatic(method) | Instruction::InvokeVirtual(method), _) => method.result,
            Kind::Apply(Instruction::BinOp(_), operands) => return self.is_plainly_integral(&operands[1]),
            _ => return false,
        };
        matches!(ty.on_stack(), Type::INT | Type::LONG)
    }

    fn switch(&mut self, switch: &'t Switch) {
        self.expr(&switch.selector, Use::Value);
        let marks: Vec<Mark> = (0..=switch.arms.len()).map(|_| self.code.mark()).collect();
        let cases = switch.cases.iter().map(|&(key, arm)| (key, self.code.refer_to(marks[arm]))).collect();
        let default = self.code.refer_to(marks[switch.default]);
        self.code.push(Instruction::Switch(Arc::new(SwitchTable { cases, default })), 1, 0);
        for (arm, &mark) in switch.arms.iter().zip(&marks) {
            self.code.place(mark);
            self.expr(arm, Use::Effect);
        }
        self.code.place(marks[switch.arms.len()]);
    }
}
