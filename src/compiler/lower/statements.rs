//! Statements.

use std::collections::BTreeMap;

use super::Lowerer;
use super::build::{class_type, method_ref};
use super::frame::Key;
use crate::compiler::check::tree::{self, Jump, Loop, LoopControl, Resource, Stmt, StmtKind, Try};
use crate::compiler::core_tree::{Catch, Expr, Kind, Switch};
use crate::compiler::model::{Type, Variable, constant};
use crate::compiler::syntax::ast::ClassKind;
use crate::program::{self, BinOp, Constant, Instruction, Symbol, names};

impl<'a> Lowerer<'a, '_> {
    pub(super) fn statement(&mut self, statement: &Stmt<'a>) -> Expr {
        self.at(statement.span, |this| this.statement_kind(statement.kind))
    }

    fn statements(&mut self, statements: &[Stmt<'a>]) -> Expr {
        let parts: Vec<Expr> = statements.iter().map(|statement| self.statement(statement)).collect();
        self.sequence(parts)
    }

    fn statement_kind(&mut self, kind: StmtKind<'a>) -> Expr {
        match kind {
            StmtKind::Block(statements) => self.scoped(|this| this.statements(statements)),
            StmtKind::Unscoped(statements) => self.statements(statements),
            StmtKind::Declare(declarations) => {
                let stores: Vec<Expr> = declarations
                    .iter()
                    .filter_map(|&crate::compiler::check::tree::Declaration { variable, value }| {
                        self.declaration(variable, value)
                    })
                    .collect();
                self.sequence(stores)
            }
            StmtKind::Class(_) => self.unit(),
            StmtKind::Expr(expr) => self.effect(expr),
            StmtKind::If(condition, then, otherwise) => {
                let (condition, then) = (self.condition(condition), self.statement(then));
                let otherwise = otherwise.map(|otherwise| self.statement(otherwise)).unwrap_or_else(|| self.unit());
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
                let value = value.map(|value| self.value(value, self.frame.result)).unwrap_or_else(|| self.unit());
                self.node(Kind::Return(Box::new(value)))
            }
            StmtKind::Throw(exception) => {
                let exception = self.receiver(exception, self.throwable());
                self.apply(Instruction::ThrowExc, [exception])
            }
            StmtKind::Synchronized(monitor, body) => {
                let (monitor, body) = (self.value(monitor, self.object()), self.statement(body));
                self.node(Kind::Synchronized(Box::new(monitor), Box::new(body)))
            }
            StmtKind::Try(parts) => self.try_statement(parts),
            StmtKind::Assert(condition, detail) => self.assertion(condition, detail),
        }
    }

    fn declaration(&mut self, variable: &'a Variable<'a>, value: Option<&'a tree::Expr<'a>>) -> Option<Expr> {
        let id = self.declare(variable);
        let value = self.value(value?, variable.ty);
        Some(self.at(variable.name.span, |this| this.store(id, value)))
    }

    fn exit(&mut self, jump: Jump, value: Option<&'a tree::Expr<'a>>) -> Expr {
        let (label, ty) = self.label(jump);
        let value = value.map(|value| self.value(value, ty)).unwrap_or_else(|| self.unit());
        self.node(Kind::Exit(label, Box::new(value)))
    }

    fn repeat(&self, condition: Expr, parts: impl Into<Vec<Expr>>) -> Expr {
        self.node(Kind::While(Box::new(condition), Box::new(self.sequence(parts))))
    }

    fn loop_body(&mut self, repetition: &Loop<'a>) -> Expr {
        self.labeled(Jump::Continue(repetition.target), Type::Void, |this| this.statement(&repetition.body))
    }

    fn repetition(&mut self, repetition: &Loop<'a>) -> Expr {
        match repetition.control {
            LoopControl::Before(condition, updates) => {
                let (condition, parts) =
                    (self.condition(condition), [self.loop_body(repetition), self.statements(updates)]);
                self.repeat(condition, parts)
            }
            LoopControl::After(condition) => {
                let (body, condition, leave) = (
                    self.loop_body(repetition),
                    self.condition(condition),
                    self.exit(Jump::Break(repetition.target), None),
                );
                self.repeat(self.boolean(true), [body, self.choice(condition, self.unit(), leave)])
            }
            LoopControl::Each { variable, source, element } => {
                let round = |this: &mut Self, next: Expr, actual: Type<'a>| {
                    this.scoped(|this| {
                        let id = this.declare(variable);
                        let parts = [
                            this.store(id, this.convert(next, actual, element, variable.ty)),
                            this.loop_body(repetition),
                        ];
                        this.sequence(parts)
                    })
                };
                if source.ty().element().is_some() {
                    self.over_array(source, element, round)
                } else {
                    self.over_iterable(source, round)
                }
            }
        }
    }

    fn over_array(
        &mut self,
        source: &'a tree::Expr<'a>,
        element: Type<'a>,
        round: impl FnOnce(&mut Self, Expr, Type<'a>) -> Expr,
    ) -> Expr {
        let (array, length, index) =
            (self.temporary(source.ty()), self.temporary(Type::INT), self.temporary(Type::INT));
        let source = self.own_value(source);
        let body = round(self, self.apply(Instruction::ALoad, [self.load(array), self.load(index)]), element);
        let step = self.store(index, self.binary(BinOp::Add, self.load(index), self.int(1)));
        let parts = [
            self.store(array, source),
            self.store(length, self.apply(Instruction::ALength, [self.load(array)])),
            self.store(index, self.int(0)),
            self.repeat(self.binary(BinOp::LessThan, self.load(index), self.load(length)), [body, step]),
        ];
        self.block(vec![array, length, index], self.sequence(parts))
    }

    fn over_iterable(
        &mut self,
        source: &'a tree::Expr<'a>,
        round: impl FnOnce(&mut Self, Expr, Type<'a>) -> Expr,
    ) -> Expr {
        let (iterable, ty) = (self.named("java.lang.Iterable"), self.named("java.util.Iterator"));
        let invoke = |this: &Self, owner, name, result, receiver| {
            this.apply(Instruction::InvokeVirtual(method_ref(this.erased(owner), name, &[], result)), [receiver])
        };
        let source = self.receiver(source, iterable);
        self.with_temporary(ty, invoke(self, iterable, "iterator", self.erased(ty), source), |this, iterator| {
            let body =
                round(this, invoke(this, ty, "next", program::Type::object(), this.load(iterator)), this.object());
            this.repeat(invoke(this, ty, "hasNext", program::Type::BOOLEAN, this.load(iterator)), [body])
        })
    }

    pub(super) fn switch(&mut self, switch: &tree::Switch<'a>) -> Expr {
        let labels = || {
            switch.cases.iter().enumerate().flat_map(|(arm, case)| case.labels.iter().map(move |&label| (label, arm)))
        };
        let ty = self.erasure(switch.selector.ty());
        let (selector, mut cases): (_, Vec<(i32, usize)>) = if ty == self.string() {
            (
                self.string_selector(switch.selector, labels()),
                (0..switch.cases.len()).map(|arm| (arm as i32, arm)).collect(),
            )
        } else {
            let selector = if ty.class().is_some_and(|class| class.kind == ClassKind::Enum) {
                let constant = self.value(switch.selector, ty);
                self.apply(
                    Instruction::InvokeVirtual(method_ref(
                        class_type("java.lang.Enum"),
                        "ordinal",
                        &[],
                        program::Type::INT,
                    )),
                    [constant],
                )
            } else {
                self.value(switch.selector, Type::INT)
            };
            (selector, labels().filter_map(|(label, arm)| Some((label.as_int()?, arm))).collect())
        };
        cases.sort_unstable();
        self.scoped(|this| {
            let arms: Vec<Expr> = switch.cases.iter().map(|case| this.statements(case.body)).collect();
            this.node(Kind::Switch(Box::new(Switch {
                selector,
                cases,
                default: switch.default.unwrap_or(arms.len()),
                arms,
            })))
        })
    }

    /// The index of the arm whose label equals the string, or -1: a switch on its hash code, and then `equals`.
    fn string_selector(
        &mut self,
        selector: &'a tree::Expr<'a>,
        labels: impl Iterator<Item = (constant::ConstantValue<'a>, usize)>,
    ) -> Expr {
        let mut buckets: BTreeMap<i32, Vec<(Constant, usize)>> = BTreeMap::new();
        for (label, arm) in labels {
            let constant::ConstantValue::String(units) = label else { continue };
            buckets
                .entry(units.iter().fold(0i32, |hash, &unit| hash.wrapping_mul(31).wrapping_add(unit.into())))
                .or_default()
                .push((label.literal(), arm));
        }
        let (string, text) = (self.erased(self.string()), self.value(selector, self.string()));
        let found = Jump::Continue(tree::TargetId::at(selector.span));
        self.with_temporary(self.string(), text, |this, text| {
            this.labeled(found, Type::INT, |this| {
                let (label, _) = this.label(found);
                let none = || this.literal(Constant::Int(-1));
                let test = |otherwise, (candidate, arm)| {
                    let equals = method_ref(string, "equals", &[program::Type::object()], program::Type::BOOLEAN);
                    this.choice(
                        this.apply(Instruction::InvokeVirtual(equals), [this.load(text), this.literal(candidate)]),
                        this.int(arm),
                        otherwise,
                    )
                };
                let cases = buckets.keys().enumerate().map(|(arm, &hash)| (hash, arm)).collect();
                let arms: Vec<Expr> = buckets
                    .into_values()
                    .map(|bucket| this.node(Kind::Exit(label, Box::new(bucket.into_iter().fold(none(), test)))))
                    .collect();
                let selector = this.apply(
                    Instruction::InvokeVirtual(method_ref(string, "hashCode", &[], program::Type::INT)),
                    [this.load(text)],
                );
                this.sequence([
                    this.node(Kind::Switch(Box::new(Switch { selector, cases, default: arms.len(), arms }))),
                    none(),
                ])
            })
        })
    }

    fn try_statement(&mut self, parts: &Try<'a>) -> Expr {
        let mut lowered = self.with_resources(parts.resources, &parts.body);
        let catches: Vec<Catch> =
            parts.catches.iter().map(|catch| self.at(catch.span, |this| this.catch_clause(catch))).collect();
        if !catches.is_empty() {
            lowered = self.node(Kind::Try(Box::new(lowered), catches));
        }
        match parts.finally.map(|finally| self.statement(&finally)) {
            Some(cleanup) => self.node(Kind::Finally(Box::new(lowered), Box::new(cleanup))),
            None => lowered,
        }
    }

    fn catch_clause(&mut self, catch: &tree::Catch<'a>) -> Catch {
        let classes = catch.types.iter().filter_map(|ty| ty.class()).map(|class| class.symbol).collect();
        Catch { classes, variable: self.bind(Key::Variable(catch.variable)), body: self.statement(&catch.body) }
    }

    fn catch_any(&mut self, body: Expr, handler: impl FnOnce(&Self, Expr) -> Expr) -> Expr {
        let variable = self.temporary(self.throwable());
        self.node(Kind::Try(
            Box::new(body),
            vec![Catch { classes: vec![names::throwable()], variable, body: handler(self, self.load(variable)) }],
        ))
    }

    /// JLS 14.20.3.1.
    fn with_resources(&mut self, resources: &[Resource<'a>], body: &Stmt<'a>) -> Expr {
        let Some((resource, rest)) = resources.split_first() else { return self.statement(body) };
        self.scoped(|this| {
            let open = this.declaration(resource.variable, Some(resource.value)).unwrap_or_else(|| this.unit());
            let (id, body) = (this.variable(Key::Variable(resource.variable)), this.with_resources(rest, body));
            let guarded = this.with_temporary(this.throwable(), this.literal(Constant::Null), |this, failure| {
                let body = this.catch_any(body, |this, thrown| {
                    this.sequence([this.store(failure, thrown.clone()), this.apply(Instruction::ThrowExc, [thrown])])
                });
                let (throwable, close) = (program::Type::class(names::throwable()), this.effect(resource.close));
                let add_suppressed = Instruction::InvokeVirtual(method_ref(
                    throwable,
                    "addSuppressed",
                    &[throwable],
                    program::Type::VOID,
                ));
                let close_quietly = this
                    .catch_any(close.clone(), |this, thrown| this.apply(add_suppressed, [this.load(failure), thrown]));
                let cleanup =
                    this.when(this.is_not_null(id), this.choice(this.is_not_null(failure), close_quietly, close));
                this.node(Kind::Finally(Box::new(body), Box::new(cleanup)))
            });
            this.sequence([open, guarded])
        })
    }

    fn assertion(&mut self, condition: &'a tree::Expr<'a>, detail: Option<&'a tree::Expr<'a>>) -> Expr {
        let enabled = self.apply(
            Instruction::InvokeStatic(method_ref(
                class_type("jtvm.lang.Vm"),
                "assertionsEnabled",
                &[],
                program::Type::BOOLEAN,
            )),
            [],
        );
        let condition = self.condition(condition);
        let detail: Vec<Expr> = detail.map(|detail| self.value(detail, self.object())).into_iter().collect();
        let error =
            self.construct(Symbol::new("java.lang.AssertionError"), &[program::Type::object()][..detail.len()], detail);
        self.when(enabled, self.choice(condition, self.unit(), self.apply(Instruction::ThrowExc, [error])))
    }
}
