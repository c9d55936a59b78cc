//! From the core tree to bytecode: the paper's two stages, registers (J1) and code, in one walk.
//!
//! A variable takes the next register by nesting depth, so siblings share one. Unreachable code is left out.

mod buffer;
mod conditions;
mod regions;

use std::sync::Arc;

use self::buffer::{CodeBuffer, Mark};
use self::regions::Region;
use super::core_tree::{CoreBody, Expr, Kind, Switch, VariableId, has_result};
use crate::limits;
use crate::program::{Code, Constant, Instruction, LocalVariable, Pc, Register, SwitchTable};

/// Compiles a method's body, or names the limit that its code passes.
pub fn emit(body: &CoreBody) -> Result<Code, String> {
    let homes = vec![Home { register: Register(0), assigned_at: None }; body.variables.len()];
    let mut emitter = Emitter {
        body,
        code: CodeBuffer::new(),
        homes,
        registers: 0,
        max_registers: 0,
        regions: Vec::new(),
        variables: Vec::new(),
    };
    emitter.scope(&body.parameters, |emitter| {
        for id in &body.parameters {
            emitter.homes[id.index()].assigned_at = Some(Pc(0));
        }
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
    for (what, size, limit) in sizes {
        if size > limit {
            return Err(format!("the method needs more than {limit} {what}"));
        }
    }
    Ok(code)
}

/// Whether an expression leaves its value on the stack.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Use {
    Value,
    Effect,
}

/// Where a variable lives.
#[derive(Clone, Copy)]
struct Home {
    register: Register,
    /// After its first store, which is where its entry in the table of local variables starts.
    assigned_at: Option<Pc>,
}

struct Emitter<'t> {
    body: &'t CoreBody,
    code: CodeBuffer,
    /// By `VariableId`.
    homes: Vec<Home>,
    /// How many are in use.
    registers: u32,
    max_registers: u32,
    /// What encloses the current expression, outermost first.
    regions: Vec<Region<'t>>,
    /// The named variables whose scopes have ended.
    variables: Vec<LocalVariable>,
}

impl<'t> Emitter<'t> {
    /// Takes the next register until the enclosing `scope` ends.
    fn take_register(&mut self) -> Register {
        let register = Register(self.registers);
        self.registers += 1;
        self.max_registers = self.max_registers.max(self.registers);
        register
    }

    /// Gives the variables registers while `emit` runs. Those that `emit` takes are given back too.
    fn scope(&mut self, variables: &[VariableId], emit: impl FnOnce(&mut Self)) {
        let outer_registers = self.registers;
        for id in variables {
            let register = self.take_register();
            self.homes[id.index()] = Home { register, assigned_at: None };
        }
        emit(self);
        let to = self.code.pc();
        for id in variables {
            let variable = &self.body.variables[id.index()];
            let Home { register, assigned_at } = self.homes[id.index()];
            if let Some(name) = variable.name
                && let Some(from) = assigned_at
                && from < to
            {
                let annotations = variable.annotations.clone();
                self.variables.push(LocalVariable { register, from, to, name, annotations });
            }
        }
        self.registers = outer_registers;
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
            let emitted_for = self.form(expr, usage);
            match (emitted_for, usage) {
                (Use::Value, Use::Effect) => self.code.push(Instruction::Pop, 1, 0),
                (Use::Effect, Use::Value) => self.code.push(Instruction::Push(Constant::Unit), 0, 1),
                _ => {}
            }
        }
        // The code may have ended in a jump, and so with any depth.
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
                self.effects(leading);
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

    fn effects(&mut self, parts: &'t [Expr]) {
        for part in parts {
            self.expr(part, Use::Effect);
        }
    }

    fn statement(&mut self, expr: &'t Expr) {
        match &expr.kind {
            Kind::Assign(id, value) => {
                self.expr(value, Use::Value);
                self.store(*id);
            }
            Kind::While(condition, body) => {
                let start = self.code.mark();
                let end = self.code.mark();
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

    /// The instruction's first `stacked` operands are on the stack already.
    fn apply(&mut self, instruction: &Instruction, stacked: u32, operands: &'t [Expr], line: u32) -> Use {
        for operand in operands {
            self.expr(operand, Use::Value);
        }
        self.code.line = line;
        let leaves_value = has_result(instruction);
        self.code.push(instruction.clone(), stacked + operands.len() as u32, leaves_value.into());
        if leaves_value { Use::Value } else { Use::Effect }
    }

    fn conditional(&mut self, condition: &'t Expr, then: &'t Expr, otherwise: &'t Expr, usage: Use) {
        // `if (c) break;` is a single branch.
        if usage == Use::Effect {
            if let Some(target) = self.plain_exit(then) {
                self.branch(condition, true, target);
                return self.expr(otherwise, usage);
            }
            if let Some(target) = self.plain_exit(otherwise) {
                self.branch(condition, false, target);
                return self.expr(then, usage);
            }
        }
        let second = self.code.mark();
        let end = self.code.mark();
        let depth = self.code.depth;
        self.branch(condition, false, second);
        self.expr(then, usage);
        let has_nothing_to_skip = usage == Use::Effect && otherwise.is_unit();
        if has_nothing_to_skip || !self.code.is_targeted(second) {
            self.code.place(second);
        } else {
            self.code.jump(end);
            self.code.depth = depth;
            self.code.place(second);
            self.expr(otherwise, usage);
        }
        self.code.place(end);
    }

    fn switch(&mut self, switch: &'t Switch) {
        self.expr(&switch.selector, Use::Value);
        let marks: Vec<Mark> = (0..=switch.arms.len()).map(|_| self.code.mark()).collect();
        let mut cases = Vec::with_capacity(switch.cases.len());
        for &(key, arm) in &switch.cases {
            cases.push((key, self.code.refer_to(marks[arm])));
        }
        let default = self.code.refer_to(marks[switch.default]);
        self.code.push(Instruction::Switch(Arc::new(SwitchTable { cases: cases.into(), default })), 1, 0);
        for (arm, &mark) in switch.arms.iter().zip(&marks) {
            self.code.place(mark);
            self.expr(arm, Use::Effect);
        }
        self.code.place(marks[switch.arms.len()]);
    }
}
