//! Statements and loops.

use super::Lowerer;
use super::build::class_type;
use crate::compiler::check::tree::{self, Jump, Loop, LoopControl, Stmt, StmtKind};
use crate::compiler::core_tree::{Expr, Kind};
use crate::compiler::model::{Type, Variable};
use crate::program::{self, BinOp, Instruction, Symbol};

/// The parts of `for (variable : source)`.
#[derive(Clone, Copy)]
struct EnhancedFor<'a> {
    repetition: &'a Loop<'a>,
    variable: &'a Variable<'a>,
    source: &'a tree::Expr<'a>,
    element: Type<'a>,
}

impl<'a> Lowerer<'a, '_> {
    pub(super) fn statement(&mut self, statement: &Stmt<'a>) -> Expr {
        self.at(statement.span, |this| this.statement_kind(statement.kind))
    }

    pub(super) fn statements(&mut self, statements: &[Stmt<'a>]) -> Expr {
        let parts: Vec<Expr> = statements.iter().map(|statement| self.statement(statement)).collect();
        self.sequence(parts)
    }

    fn statement_kind(&mut self, kind: StmtKind<'a>) -> Expr {
        match kind {
            StmtKind::Block(statements) => self.scoped(|this| this.statements(statements)),
            StmtKind::Unscoped(statements) => self.statements(statements),
            StmtKind::Declare(declarations) => {
                let mut stores = Vec::new();
                for declaration in declarations {
                    match declaration.value {
                        Some(value) => stores.push(self.initialized_variable(declaration.variable, value)),
                        None => {
                            self.declare(declaration.variable);
                        }
                    }
                }
                self.sequence(stores)
            }
            // It is lowered on its own, as every class is.
            StmtKind::Class(_) => self.unit(),
            StmtKind::Expr(expr) => self.effect(expr),
            StmtKind::If(condition, then, otherwise) => {
                let condition = self.condition(condition);
                let then = self.statement(then);
                let otherwise = match otherwise {
                    Some(otherwise) => self.statement(otherwise),
                    None => self.unit(),
                };
                self.choice(condition, then, otherwise)
            }
            StmtKind::Loop(repetition) => {
                self.labeled(Jump::Break(repetition.target), Type::Void, |this| this.repetition(repetition))
            }
            StmtKind::Labeled(target, body) => {
                self.labeled(Jump::Break(target), Type::Void, |this| this.statement(body))
            }
            StmtKind::Switch(switch) => {
                self.labeled(Jump::Break(switch.target), Type::Void, |this| this.switch(switch))
            }
            StmtKind::Jump(jump) => self.exit(jump, None),
            StmtKind::Yield(target, value) => self.exit(Jump::Break(target), Some(value)),
            StmtKind::Return(value) => {
                let value = self.value_or_unit(value, self.frame.result);
                self.node(Kind::Return(Box::new(value)))
            }
            StmtKind::Throw(exception) => {
                let exception = self.receiver(exception, self.throwable());
                self.throw(exception)
            }
            StmtKind::Synchronized(monitor, body) => {
                let monitor = self.value(monitor, self.object());
                let body = self.statement(body);
                self.node(Kind::Synchronized(Box::new(monitor), Box::new(body)))
            }
            StmtKind::Try(parts) => self.try_statement(parts),
            StmtKind::Assert(condition, detail) => self.assertion(condition, detail),
        }
    }

    /// Declares the variable, and gives the store of its first value.
    pub(super) fn initialized_variable(&mut self, variable: &'a Variable<'a>, value: &'a tree::Expr<'a>) -> Expr {
        let id = self.declare(variable);
        let value = self.value(value, variable.ty);
        self.at(variable.name.span, |this| this.store(id, value))
    }

    fn value_or_unit(&mut self, value: Option<&'a tree::Expr<'a>>, wanted: Type<'a>) -> Expr {
        match value {
            Some(value) => self.value(value, wanted),
            None => self.unit(),
        }
    }

    fn exit(&mut self, jump: Jump, value: Option<&'a tree::Expr<'a>>) -> Expr {
        let (label, ty) = self.frame.label(jump);
        let value = self.value_or_unit(value, ty);
        self.node(Kind::Exit(label, Box::new(value)))
    }

    fn while_loop(&self, condition: Expr, steps: impl Into<Vec<Expr>>) -> Expr {
        let body = self.sequence(steps);
        self.node(Kind::While(Box::new(condition), Box::new(body)))
    }

    /// A `continue` is an exit from the body.
    fn loop_body(&mut self, repetition: &Loop<'a>) -> Expr {
        self.labeled(Jump::Continue(repetition.target), Type::Void, |this| this.statement(&repetition.body))
    }

    fn repetition(&mut self, repetition: &'a Loop<'a>) -> Expr {
        match repetition.control {
            LoopControl::Before(condition, updates) => {
                let condition = self.condition(condition);
                let body = self.loop_body(repetition);
                let updates = self.statements(updates);
                self.while_loop(condition, [body, updates])
            }
            // `while (true) { body; if (!condition) break; }`.
            LoopControl::After(condition) => {
                let body = self.loop_body(repetition);
                let condition = self.condition(condition);
                let leave = self.exit(Jump::Break(repetition.target), None);
                let test = self.choice(condition, self.unit(), leave);
                self.while_loop(self.boolean(true), [body, test])
            }
            LoopControl::Each { variable, source, element } => {
                let parts = EnhancedFor { repetition, variable, source, element };
                if source.ty().element().is_some() { self.over_array(parts) } else { self.over_iterable(parts) }
            }
        }
    }

    /// One round of an enhanced `for`. The verifier knows the `next` element as `actual`.
    fn round(&mut self, parts: EnhancedFor<'a>, next: Expr, actual: Type<'a>) -> Expr {
        self.scoped(|this| {
            let id = this.declare(parts.variable);
            let store = this.store(id, this.convert(next, actual, parts.element, parts.variable.ty));
            let body = this.loop_body(parts.repetition);
            this.sequence([store, body])
        })
    }

    /// `array = source; length = array.length; for (index = 0; index < length; index++) ..` (JLS 14.14.2).
    fn over_array(&mut self, parts: EnhancedFor<'a>) -> Expr {
        let array = self.temporary(parts.source.ty());
        let length = self.temporary(Type::INT);
        let index = self.temporary(Type::INT);
        let source = self.own_value(parts.source);
        let next = self.apply(Instruction::ALoad, [self.load(array), self.load(index)]);
        let round = self.round(parts, next, parts.element);
        let has_next = self.binary(BinOp::LessThan, self.load(index), self.load(length));
        let increment = self.store(index, self.binary(BinOp::Add, self.load(index), self.int(1)));
        let steps = [
            self.store(array, source),
            self.store(length, self.apply(Instruction::ALength, [self.load(array)])),
            self.store(index, self.int(0)),
            self.while_loop(has_next, [round, increment]),
        ];
        self.block(vec![array, length, index], self.sequence(steps))
    }

    /// `iterator = source.iterator(); while (iterator.hasNext()) ..` (JLS 14.14.2).
    fn over_iterable(&mut self, parts: EnhancedFor<'a>) -> Expr {
        let iterable_type = self.named("java.lang.Iterable");
        let iterator_type = self.named("java.util.Iterator");
        let owner = self.erased(iterator_type);
        let source = self.receiver(parts.source, iterable_type);
        let iterator = self.invoke_virtual(self.erased(iterable_type), "iterator", &[], owner, [source]);
        self.with_temporary(iterator_type, iterator, |this, iterator| {
            let has_next = this.invoke_virtual(owner, "hasNext", &[], program::Type::BOOLEAN, [this.load(iterator)]);
            let next = this.invoke_virtual(owner, "next", &[], program::Type::object(), [this.load(iterator)]);
            let round = this.round(parts, next, this.object());
            this.while_loop(has_next, [round])
        })
    }

    /// `if (assertionsEnabled()) { if (!condition) throw new AssertionError(detail); }` (JLS 14.10).
    fn assertion(&mut self, condition: &'a tree::Expr<'a>, detail: Option<&'a tree::Expr<'a>>) -> Expr {
        let is_enabled =
            self.invoke_static(class_type("jtvm.lang.Vm"), "assertionsEnabled", &[], program::Type::BOOLEAN, []);
        let condition = self.condition(condition);
        let class = Symbol::new("java.lang.AssertionError");
        let error = match detail {
            Some(detail) => {
                let detail = self.value(detail, self.object());
                self.construct(class, &[program::Type::object()], [detail])
            }
            None => self.construct(class, &[], []),
        };
        let test = self.choice(condition, self.unit(), self.throw(error));
        self.when(is_enabled, test)
    }
}
