//! Definite assignment (JLS 16), which also finds the variables that are not effectively final.

use std::mem::{replace, take};

use super::state::{Slot, SlotSet, State};
use crate::compiler::check::tree::{
    ClassBody, Expr, ExprKind, FunctionBody, Jump, Loop, LoopControl, MethodBody, Stmt, StmtKind, Switch, TargetId, Try,
};
use crate::compiler::model::{Class, Field, Model, Type, Variable};
use crate::compiler::report::Span;
use crate::compiler::syntax::ast::{BinaryOp, UnaryOp};

/// A use of a variable that must be effectively final.
pub struct Capture<'a> {
    pub variable: &'a Variable<'a>,
    pub span: Span,
    pub user: &'static str,
}

pub fn check<'a>(model: &Model<'a>, class: &'a ClassBody<'a>) -> Vec<Capture<'a>> {
    let mut analysis = Analysis {
        model,
        class: class.class,
        tracked: Vec::new(),
        state: State::default(),
        exits: Vec::new(),
        assigned_in_try: SlotSet::default(),
        boundary: (0, ""),
        captures: Vec::new(),
        first_writes: Vec::new(),
    };
    analysis.class(class);
    analysis.captures.sort_by_key(|capture| capture.span.focus);
    analysis.captures
}

#[derive(Clone, Copy, PartialEq)]
enum Tracked<'a> {
    Local(&'a Variable<'a>),
    Field(&'a Field<'a>),
}

#[derive(Clone, Copy, PartialEq)]
enum Destination {
    Jump(Jump),
    /// A `yield`, and the value that it is known to give.
    Yield(TargetId, bool),
    Return(Span),
}

struct Analysis<'a, 'm> {
    model: &'m Model<'a>,
    class: &'a Class<'a>,
    /// The variables in scope, by slot.
    tracked: Vec<Tracked<'a>>,
    state: State,
    /// The states at jumps whose targets have not been reached.
    exits: Vec<(Destination, State)>,
    /// What has been assigned anywhere in the innermost `try` block.
    assigned_in_try: SlotSet,
    /// The first slot of the innermost lambda or class, and what to call it.
    boundary: (usize, &'static str),
    captures: Vec<Capture<'a>>,
    /// Assignments to variables that were definitely unassigned, which a loop around them may yet repeat.
    first_writes: Vec<(Slot, Tracked<'a>, Span)>,
}

impl<'a> Analysis<'a, '_> {
    fn declare(&mut self, variable: Tracked<'a>, is_assigned: bool) {
        let slot = Slot(self.tracked.len());
        self.tracked.push(variable);
        self.state.set(slot, is_assigned);
        self.assigned_in_try.set(slot, false);
    }

    fn scoped(&mut self, analyze: impl FnOnce(&mut Self)) {
        let count = self.tracked.len();
        analyze(self);
        self.tracked.truncate(count);
    }

    /// Analyses code that runs at another time, and so changes nothing here.
    fn detached(&mut self, user: &'static str, analyze: impl FnOnce(&mut Self)) {
        let boundary = replace(&mut self.boundary, (self.tracked.len(), user));
        let saved = (self.state.clone(), take(&mut self.exits), take(&mut self.assigned_in_try), boundary, self.class);
        self.scoped(analyze);
        (self.state, self.exits, self.assigned_in_try, self.boundary, self.class) = saved;
    }

    fn class(&mut self, body: &'a ClassBody<'a>) {
        self.detached("an inner class", |this| {
            this.class = body.class;
            let outside = this.state.clone();
            for is_static in [true, false] {
                this.scoped(|this| this.initialization(body, is_static));
                this.state = outside.clone();
            }
            for method in body.methods.iter().filter(|method| !method.method.is_constructor()) {
                this.detached("an inner class", |this| this.method(method, &[]));
            }
            body.member_classes.iter().for_each(|member| this.class(member));
        });
    }

    fn initialization(&mut self, body: &'a ClassBody<'a>, is_static: bool) {
        let fields = self.model.members(body.class).fields.iter().copied();
        let blank: Vec<&Field> =
            fields.filter(|field| field.is_blank_final() && field.is_static() == is_static).collect();
        blank.iter().for_each(|field| self.declare(Tracked::Field(field), false));
        body.initializers
            .iter()
            .filter(|initializer| initializer.is_static == is_static)
            .for_each(|initializer| self.statement(&initializer.code));
        if is_static {
            return self.require_assigned(&blank, None);
        }
        for constructor in body.methods.iter().filter(|method| method.method.is_constructor()) {
            let initialized = self.state.clone();
            self.scoped(|this| this.method(constructor, &blank));
            self.state = initialized;
        }
    }

    fn method(&mut self, method: &MethodBody<'a>, blank: &[&'a Field<'a>]) {
        method.parameters.iter().for_each(|parameter| self.declare(Tracked::Local(parameter), true));
        method.delegation.into_iter().for_each(|call| self.expr(call));
        if !method.initializes() {
            blank
                .iter()
                .filter_map(|field| self.slot(Tracked::Field(field)))
                .collect::<Vec<_>>()
                .into_iter()
                .for_each(|slot| self.state.set(slot, true));
        }
        self.statement(&method.body);
        let returns = take(&mut self.exits);
        if method.stores_components {
            return;
        }
        self.require_assigned(blank, method.method.declaration().map(|_| method.end));
        for (destination, state) in returns {
            if let Destination::Return(span) = destination {
                self.state = state;
                self.require_assigned(blank, Some(span));
            }
        }
    }

    /// Reports at `span`, or else at the field.
    fn require_assigned(&self, fields: &[&'a Field<'a>], span: Option<Span>) {
        for field in fields.iter().filter(|field| {
            self.slot(Tracked::Field(field)).is_some_and(|slot| self.state.maybe_unassigned.contains(slot))
        }) {
            let span = span.or(field.declaration().map(|declaration| declaration.name.span)).unwrap_or_default();
            self.model
                .error(span, format!("variable {} might not have been initialized", field.name))
                .hint("a final field must be assigned by its initialiser, or on every path of every constructor");
        }
    }

    fn slot(&self, variable: Tracked<'a>) -> Option<Slot> {
        self.tracked.iter().rposition(|&other| other == variable).map(Slot)
    }

    /// The tracked variable that `expr` denotes. A use across a boundary is noted as a capture.
    fn denoted(&mut self, expr: &Expr<'a>) -> Option<(Tracked<'a>, Slot)> {
        let variable = match expr.kind {
            ExprKind::Local(variable) => Tracked::Local(variable),
            ExprKind::Field { field, is_direct: true, .. } if field.owner == self.class => Tracked::Field(field),
            _ => return None,
        };
        let slot = self.slot(variable)?;
        if let (Tracked::Local(variable), true) = (variable, slot.0 < self.boundary.0) {
            self.captures.push(Capture { variable, span: expr.span, user: self.boundary.1 });
        }
        Some((variable, slot))
    }

    fn read(&mut self, expr: &Expr<'a>) {
        if let Some((variable, slot)) =
            self.denoted(expr).filter(|&(_, slot)| self.state.maybe_unassigned.contains(slot))
        {
            self.model
                .error(expr.span, format!("variable {} might not have been initialized", variable.name()))
                .hint("some path to here does not assign it");
            self.state.maybe_unassigned.set(slot, false);
        }
    }

    fn write(&mut self, target: &Expr<'a>) {
        let Some((variable, slot)) = self.denoted(target) else { return };
        let is_again = self.state.maybe_assigned.contains(slot) || slot.0 < self.boundary.0;
        if is_again {
            self.reassign(variable, target.span, !self.state.maybe_unassigned.contains(slot));
        } else if self.state.maybe_unassigned.contains(slot) {
            self.first_writes.push((slot, variable, target.span));
        }
        self.state.set(slot, true);
        self.assigned_in_try.set(slot, true);
    }

    fn reassign(&self, variable: Tracked<'a>, span: Span, is_certain: bool) {
        let message = match variable {
            Tracked::Local(local) if !local.is_final() => return local.is_reassigned.set(true),
            _ if is_certain => format!("cannot assign a value to final variable {}", variable.name()),
            _ => format!("variable {} might already have been assigned", variable.name()),
        };
        self.model.error(span, message).hint("a final variable is assigned only once");
    }

    fn expr(&mut self, expr: &'a Expr<'a>) {
        match expr.kind {
            ExprKind::Assign(target, value) | ExprKind::Update { target, value, .. } => {
                target.for_each_operand(|operand| self.expr(operand));
                if matches!(expr.kind, ExprKind::Update { .. }) {
                    self.read(target);
                }
                self.expr(value);
                self.write(target);
            }
            ExprKind::Conditional(..) | ExprKind::Switch(_) => self.both_ways(expr),
            ExprKind::Binary(operator, ..) if matches!(operator.op, BinaryOp::AndAlso | BinaryOp::OrElse) => {
                self.both_ways(expr)
            }
            _ => {
                expr.for_each_operand(|operand| self.expr(operand));
                self.read(expr);
                self.nested_code(expr);
            }
        }
    }

    fn nested_code(&mut self, expr: &'a Expr<'a>) {
        match expr.kind {
            ExprKind::InstanceOf(_, _, Some(binding)) => self.declare(Tracked::Local(binding), true),
            ExprKind::New(new) => new.anonymous.get().into_iter().for_each(|body| self.class(body)),
            ExprKind::Function(function) => {
                let Some(function) = function.get().filter(|function| !function.is_reference) else { return };
                self.detached("a lambda expression", |this| {
                    function.parameters.iter().for_each(|parameter| this.declare(Tracked::Local(parameter), true));
                    match function.body {
                        FunctionBody::Expr(body) => this.expr(body),
                        FunctionBody::Block(body) => this.statement(body),
                    }
                });
            }
            _ => {}
        }
    }

    fn both_ways(&mut self, expr: &'a Expr<'a>) {
        let if_false = self.condition(expr);
        self.state.join(&if_false);
    }

    /// Leaves the state for when `expr` is true, and returns that for when it is false.
    fn condition(&mut self, expr: &'a Expr<'a>) -> State {
        match expr.kind {
            _ if expr.is_constant(true) => State::default(),
            _ if expr.is_constant(false) => take(&mut self.state),
            ExprKind::Unary(UnaryOp::Not, operand) => self.negated(operand),
            ExprKind::Binary(operator, left, right) if operator.op == BinaryOp::AndAlso => {
                self.condition(left).joined(&self.condition(right))
            }
            ExprKind::Binary(operator, left, right) if operator.op == BinaryOp::OrElse => {
                let (left_true, if_false) = (self.negated(left), self.condition(right));
                self.state.join(&left_true);
                if_false
            }
            ExprKind::Conditional(test, then, otherwise) => {
                let (test_false, then_false) = (self.condition(test), self.result(expr, then));
                let then_true = replace(&mut self.state, test_false);
                let if_false = self.result(expr, otherwise).joined(&then_false);
                self.state.join(&then_true);
                if_false
            }
            ExprKind::Switch(switch) => {
                self.switch(switch);
                self.arrive(Destination::Yield(switch.target, false));
                let if_false = take(&mut self.state);
                self.arrive(Destination::Yield(switch.target, true));
                if expr.ty() != Type::BOOLEAN {
                    self.state.join(&if_false);
                    return self.state.clone();
                }
                if_false
            }
            _ => {
                self.expr(expr);
                self.state.clone()
            }
        }
    }

    /// As `condition`, for one branch of `whole`, which tells true from false only if it is a `boolean`.
    fn result(&mut self, whole: &Expr<'a>, branch: &'a Expr<'a>) -> State {
        if whole.ty() == Type::BOOLEAN {
            return self.condition(branch);
        }
        self.expr(branch);
        self.state.clone()
    }

    /// As `condition`, with true and false exchanged.
    fn negated(&mut self, expr: &'a Expr<'a>) -> State {
        let if_false = self.condition(expr);
        replace(&mut self.state, if_false)
    }

    fn depart(&mut self, destination: Destination) {
        self.exits.push((destination, take(&mut self.state)));
    }

    fn arrive(&mut self, destination: Destination) {
        self.exits.extract_if(.., |exit| exit.0 == destination).for_each(|(_, state)| self.state.join(&state));
    }

    fn statement(&mut self, statement: &Stmt<'a>) {
        match statement.kind {
            StmtKind::Block(statements) => self.scoped(|this| this.statements(statements)),
            StmtKind::Unscoped(statements) => self.statements(statements),
            StmtKind::Declare(declarations) => {
                for &crate::compiler::check::tree::Declaration { variable, value } in declarations {
                    let slot = Slot(self.tracked.len());
                    self.declare(Tracked::Local(variable), false);
                    if let Some(value) = value {
                        self.expr(value);
                        self.state.set(slot, true);
                    }
                }
            }
            StmtKind::Class(body) => self.class(body),
            StmtKind::Expr(expr) => self.expr(expr),
            StmtKind::If(condition, then, otherwise) => {
                let if_false = self.condition(condition);
                self.statement(then);
                let after_then = replace(&mut self.state, if_false);
                otherwise.into_iter().for_each(|otherwise| self.statement(otherwise));
                self.state.join(&after_then);
            }
            StmtKind::Loop(repetition) => self.repetition(repetition),
            StmtKind::Labeled(target, body) => {
                self.statement(body);
                self.arrive(Destination::Jump(Jump::Break(target)));
            }
            StmtKind::Switch(switch) => self.switch(switch),
            StmtKind::Jump(jump) => self.depart(Destination::Jump(jump)),
            StmtKind::Yield(target, value) => {
                let if_false = self.condition(value);
                self.depart(Destination::Yield(target, true));
                self.exits.push((Destination::Yield(target, false), if_false));
            }
            StmtKind::Return(value) => {
                value.into_iter().for_each(|value| self.expr(value));
                self.depart(Destination::Return(statement.span));
            }
            StmtKind::Throw(exception) => {
                self.expr(exception);
                self.state = State::default();
            }
            StmtKind::Synchronized(monitor, body) => {
                self.expr(monitor);
                self.statement(body);
            }
            StmtKind::Try(parts) => self.try_statement(parts),
            StmtKind::Assert(condition, detail) => {
                let disabled = self.state.clone();
                let holds = self.negated(condition);
                detail.into_iter().for_each(|detail| self.expr(detail));
                self.state = disabled.joined(&holds);
            }
        }
    }

    fn statements(&mut self, statements: &[Stmt<'a>]) {
        statements.iter().for_each(|statement| self.statement(statement));
    }

    /// One round is enough: what it has assigned when it jumps back is assigned all through the later ones.
    fn repetition(&mut self, repetition: &Loop<'a>) {
        if let LoopControl::Each { source, .. } = repetition.control {
            self.expr(source);
        }
        let (outside, earlier_writes, earlier_exits) = (self.tracked.len(), self.first_writes.len(), self.exits.len());
        let mut exit = self.round(repetition);
        for (slot, variable, span) in self.first_writes.split_off(earlier_writes) {
            if slot.0 < outside && self.state.maybe_assigned.contains(slot) {
                self.reassign(variable, span, false);
                let leaving = self.exits[earlier_exits..].iter_mut().map(|(_, state)| state).chain([&mut exit]);
                leaving.for_each(|state| state.maybe_assigned.set(slot, true));
            } else if slot.0 < outside {
                self.first_writes.push((slot, variable, span));
            }
        }
        self.state = exit;
        self.arrive(Destination::Jump(Jump::Break(repetition.target)));
    }

    /// Leaves the state at the jump back, and returns the one in which the loop ends.
    fn round(&mut self, repetition: &Loop<'a>) -> State {
        let body = |this: &mut Self| {
            this.statement(&repetition.body);
            this.arrive(Destination::Jump(Jump::Continue(repetition.target)));
        };
        match repetition.control {
            LoopControl::Before(condition, updates) => {
                let exit = self.condition(condition);
                body(self);
                self.statements(updates);
                exit
            }
            LoopControl::After(condition) => {
                body(self);
                self.condition(condition)
            }
            LoopControl::Each { variable, .. } => {
                let exit = self.state.clone();
                self.scoped(|this| {
                    this.declare(Tracked::Local(variable), true);
                    body(this);
                });
                exit
            }
        }
    }

    fn switch(&mut self, switch: &Switch<'a>) {
        self.expr(switch.selector);
        let (mut selected, outside) = (take(&mut self.state), self.tracked.len());
        for case in switch.cases {
            // A variable of an earlier case is in scope, but a jump here passes its initialiser.
            (outside..self.tracked.len()).for_each(|slot| selected.set(Slot(slot), false));
            self.state.join(&selected);
            self.statements(case.body);
        }
        self.tracked.truncate(outside);
        if switch.default.is_none() {
            self.state.join(&selected);
        }
        self.arrive(Destination::Jump(Jump::Break(switch.target)));
    }

    fn try_statement(&mut self, parts: &Try<'a>) {
        let (mut interrupted, earlier_exits, assigned_outside) =
            (self.state.clone(), self.exits.len(), take(&mut self.assigned_in_try));
        self.scoped(|this| {
            for resource in parts.resources {
                this.expr(resource.value);
                if let (true, ExprKind::Local(variable)) = (resource.is_existing, resource.value.kind) {
                    this.captures.push(Capture {
                        variable,
                        span: resource.value.span,
                        user: "a try-with-resources statement",
                    });
                }
                this.declare(Tracked::Local(resource.variable), true);
            }
            this.statement(&parts.body);
        });
        interrupted.maybe_assigned.add_all(&self.assigned_in_try);
        for catch in parts.catches {
            let completed = replace(&mut self.state, interrupted.clone());
            self.scoped(|this| {
                this.declare(Tracked::Local(catch.variable), true);
                this.statement(&catch.body);
            });
            self.state.join(&completed);
        }
        if let Some(finally) = &parts.finally {
            interrupted.maybe_assigned.add_all(&self.assigned_in_try);
            let (mut completed, mut passing) =
                (replace(&mut self.state, interrupted), self.exits.split_off(earlier_exits));
            self.statement(finally);
            if finally.completes {
                passing
                    .iter_mut()
                    .map(|(_, state)| state)
                    .chain([&mut completed])
                    .for_each(|state| state.pass_through(&self.state));
                self.exits.append(&mut passing);
                self.state = completed;
            }
        }
        self.assigned_in_try.add_all(&assigned_outside);
    }
}

impl<'a> Tracked<'a> {
    fn name(self) -> &'a str {
        match self {
            Self::Local(variable) => variable.name.text,
            Self::Field(field) => field.name,
        }
    }
}
