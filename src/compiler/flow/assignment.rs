//! Definite assignment (JLS 16), which also finds the variables that are not effectively final (JLS 4.12.4).
//!
//! One walk over the tree, in the order of execution, carries an [`AssignmentState`]. Three things need more:
//!
//! - A condition has one state for when it is true and one for when it is false. After `a && (x = f()) > 0`, `x` is
//!   assigned only when true.
//! - A jump takes the state with it and leaves unreachable code behind. The state is joined in at the target.
//! - A loop may repeat an assignment. That is found afterwards, from the state at the jump back, so the body is walked
//!   only once and nested loops cost no more than others.

use std::mem::{replace, take};

use rustc_hash::FxHashMap;

use super::state::{AssignmentState, SlotSet, VariableSlot};
use crate::compiler::check::tree::{
    ClassBody, Declaration, Expr, ExprKind, Function, FunctionBody, Jump, Loop, LoopControl, MethodBody, Pattern,
    Resource, Stmt, StmtKind, Switch, TargetId, Try,
};
use crate::compiler::model::{Field, Model, Nesting, Type, Variable};
use crate::compiler::report::Span;
use crate::compiler::syntax::ast::{BinaryOp, UnaryOp};

const INNER_CLASS: &str = "an inner class";

/// A use of a variable that must be effectively final, which is known only when its whole scope has been walked.
pub struct FinalUse<'a> {
    pub variable: &'a Variable<'a>,
    pub span: Span,
    /// The construct that uses it, for the message.
    pub user: &'static str,
}

pub fn check<'a>(model: &Model<'a>, class: &'a ClassBody<'a>) -> Vec<FinalUse<'a>> {
    let mut analysis = DefiniteAssignment {
        model,
        tracked: Vec::new(),
        slots: FxHashMap::default(),
        first_field: VariableSlot(0),
        state: AssignmentState::unreachable(),
        initialized: SlotSet::default(),
        pending_exits: Vec::new(),
        assigned_in_try: SlotSet::default(),
        boundary: Boundary { first_slot: VariableSlot(0), user: INNER_CLASS },
        final_uses: Vec::new(),
        first_writes: Vec::new(),
    };
    analysis.class(class);
    analysis.final_uses.sort_by_key(|usage| usage.span.focus);
    analysis.final_uses
}

/// A local variable, or a blank final field of the class being initialised.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Tracked<'a> {
    Local(&'a Variable<'a>),
    Field(&'a Field<'a>),
}

impl<'a> Tracked<'a> {
    fn name(self) -> &'a str {
        match self {
            Self::Local(variable) => variable.name.text,
            Self::Field(field) => field.name,
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum ExitTarget {
    Jump(Jump),
    /// A `yield`, and the value that it is known to give.
    Yield(TargetId, bool),
    Return(Span),
}

/// A jump whose target has not been reached.
struct PendingExit {
    target: ExitTarget,
    state: AssignmentState,
}

/// The edge of the innermost lambda or class. A variable in an earlier slot lies outside it.
#[derive(Clone, Copy)]
struct Boundary {
    first_slot: VariableSlot,
    user: &'static str,
}

/// An assignment to a variable that was definitely unassigned, which a loop around it may yet repeat.
struct FirstWrite<'a> {
    variable: Tracked<'a>,
    slot: VariableSlot,
    span: Span,
}

/// A constructor that has been analysed up to the return of its `this(..)` or `super(..)`.
struct SuspendedConstructor<'a> {
    constructor: &'a MethodBody<'a>,
    variables: Vec<Tracked<'a>>,
    state: AssignmentState,
}

type BlankFinals<'a> = [(&'a Field<'a>, VariableSlot)];

struct DefiniteAssignment<'a, 'm> {
    model: &'m Model<'a>,
    /// The variables in scope, by slot.
    tracked: Vec<Tracked<'a>>,
    /// The slot that each variable was last given, which may have passed to another since.
    slots: FxHashMap<Tracked<'a>, VariableSlot>,
    /// Fields in earlier slots belong to a class around this code, which may run long after that is initialised.
    first_field: VariableSlot,
    state: AssignmentState,
    /// The variables that have a value from their declaration on, so that even dead code may not assign a final one.
    initialized: SlotSet,
    pending_exits: Vec<PendingExit>,
    /// What has been assigned anywhere in the innermost `try` statement.
    assigned_in_try: SlotSet,
    boundary: Boundary,
    final_uses: Vec<FinalUse<'a>>,
    first_writes: Vec<FirstWrite<'a>>,
}

impl<'a> DefiniteAssignment<'a, '_> {
    fn next_slot(&self) -> VariableSlot {
        VariableSlot(self.tracked.len())
    }

    fn slot_of(&self, variable: Tracked<'a>) -> Option<VariableSlot> {
        self.slots.get(&variable).copied().filter(|slot| self.tracked.get(slot.0) == Some(&variable))
    }

    fn declare(&mut self, variable: Tracked<'a>) -> VariableSlot {
        let slot = self.next_slot();
        self.tracked.push(variable);
        self.slots.insert(variable, slot);
        self.state.unassign(slot);
        self.assigned_in_try.remove(slot);
        self.initialized.remove(slot);
        slot
    }

    fn declare_assigned(&mut self, variable: &'a Variable<'a>) {
        let slot = self.declare(Tracked::Local(variable));
        self.initialize(slot);
    }

    fn initialize(&mut self, slot: VariableSlot) {
        self.state.assign(slot);
        self.initialized.insert(slot);
    }

    fn scoped(&mut self, analyze: impl FnOnce(&mut Self)) {
        let count = self.tracked.len();
        analyze(self);
        self.tracked.truncate(count);
    }

    /// Analyses code that starts from the current state, and then goes back to that state.
    fn aside(&mut self, analyze: impl FnOnce(&mut Self)) {
        let state = self.state.clone();
        self.scoped(analyze);
        self.state = state;
    }

    /// Analyses the code of a lambda or class, which runs at another time and so changes nothing here.
    fn detached(&mut self, user: &'static str, analyze: impl FnOnce(&mut Self)) {
        let inner_boundary = Boundary { first_slot: self.next_slot(), user };
        let boundary = replace(&mut self.boundary, inner_boundary);
        let pending_exits = take(&mut self.pending_exits);
        let assigned_in_try = take(&mut self.assigned_in_try);
        self.aside(analyze);
        self.boundary = boundary;
        self.pending_exits = pending_exits;
        self.assigned_in_try = assigned_in_try;
    }

    /// An anonymous class's initialisers run at once, so they may not read a field that has no value yet.
    fn class(&mut self, body: &'a ClassBody<'a>) {
        let outer_first_field = self.first_field;
        if body.class.nesting != Nesting::Anonymous {
            self.first_field = self.next_slot();
        }
        self.detached(INNER_CLASS, |this| {
            this.aside(|this| this.static_initialization(body));
            this.aside(|this| this.instance_initialization(body));
            this.first_field = this.next_slot();
            for method in body.methods.iter().filter(|method| !method.method.is_constructor()) {
                this.detached(INNER_CLASS, |this| {
                    this.declare_all_assigned(method.parameters);
                    this.statement(&method.body);
                });
            }
            for member in body.member_classes {
                this.class(member);
            }
        });
        self.first_field = outer_first_field;
    }

    /// JLS 16.8.
    fn static_initialization(&mut self, body: &'a ClassBody<'a>) {
        let blank_finals = self.declare_blank_finals(body, true);
        self.initializers(body, true);
        self.require_assigned(&blank_finals, None);
    }

    /// JLS 16.9. The initialisers run between each constructor's `super(..)` and its epilogue. They are analysed once,
    /// from where all the prologues end, and what they assign is then added to the state of each constructor.
    fn instance_initialization(&mut self, body: &'a ClassBody<'a>) {
        let blank_finals = self.declare_blank_finals(body, false);
        let constructors = body.methods.iter().filter(|method| method.method.is_constructor());
        let suspended: Vec<_> = constructors.map(|constructor| self.prologue(constructor, &blank_finals)).collect();

        let mut initializing = suspended.iter().filter(|each| each.constructor.initializes());
        if let Some(first) = initializing.next() {
            self.state = first.state.clone();
            initializing.for_each(|other| self.state.join(&other.state));
        }
        self.assigned_in_try = SlotSet::default();
        self.scoped(|this| this.initializers(body, false));
        let initialized = self.state.take();
        let written = take(&mut self.assigned_in_try);

        for SuspendedConstructor { constructor, variables, mut state } in suspended {
            for &(_, slot) in blank_finals.iter().filter(|_| constructor.initializes()) {
                if !initialized.maybe_unassigned.contains(slot) {
                    state.maybe_unassigned.remove(slot);
                }
                if written.contains(slot) {
                    state.maybe_assigned.insert(slot);
                }
            }
            self.scoped(|this| {
                for variable in variables {
                    this.declare(variable);
                }
                this.state = state;
                this.epilogue(constructor, &blank_finals);
            });
        }
    }

    fn declare_blank_finals(&mut self, body: &'a ClassBody<'a>, is_static: bool) -> Vec<(&'a Field<'a>, VariableSlot)> {
        let fields = self.model.members(body.class).fields.iter();
        let blank_finals = fields.filter(|field| field.is_blank_final() && field.is_static() == is_static);
        blank_finals.map(|&field| (field, self.declare(Tracked::Field(field)))).collect()
    }

    fn initializers(&mut self, body: &'a ClassBody<'a>, is_static: bool) {
        for initializer in body.initializers.iter().filter(|initializer| initializer.is_static == is_static) {
            self.statement(&initializer.code);
        }
    }

    fn declare_all_assigned(&mut self, parameters: &[&'a Variable<'a>]) {
        for parameter in parameters {
            self.declare_assigned(parameter);
        }
    }

    /// Leaves the state as it was.
    fn prologue(
        &mut self,
        constructor: &'a MethodBody<'a>,
        blank_finals: &BlankFinals<'a>,
    ) -> SuspendedConstructor<'a> {
        let before = self.state.clone();
        let outer_count = self.tracked.len();
        self.declare_all_assigned(constructor.parameters);
        self.statements(constructor.prologue);
        if let Some(call) = constructor.delegation {
            self.expr(call);
            // The other constructor assigns them all.
            for &(field, slot) in blank_finals.iter().filter(|_| !constructor.initializes()) {
                if self.state.maybe_assigned.contains(slot) {
                    self.reassign(Tracked::Field(field), call.span, false);
                }
                self.state.assign(slot);
            }
        }
        let variables = self.tracked.split_off(outer_count);
        SuspendedConstructor { constructor, variables, state: replace(&mut self.state, before) }
    }

    /// A constructor must have assigned the `blank_finals` wherever it returns.
    fn epilogue(&mut self, constructor: &MethodBody<'a>, blank_finals: &BlankFinals<'a>) {
        self.statement(&constructor.body);
        let exits = take(&mut self.pending_exits);
        if constructor.stores_components {
            return;
        }
        let is_written = constructor.method.declaration().is_some();
        self.require_assigned(blank_finals, is_written.then_some(constructor.end));
        for exit in exits {
            if let ExitTarget::Return(span) = exit.target {
                self.state = exit.state;
                self.require_assigned(blank_finals, Some(span));
            }
        }
    }

    /// Reports at `span`, or else at the field.
    fn require_assigned(&self, fields: &BlankFinals<'a>, span: Option<Span>) {
        for &(field, slot) in fields {
            if self.state.maybe_unassigned.contains(slot) {
                let declared_at = field.declaration().map(|declaration| declaration.name.span);
                let span = span.or(declared_at).unwrap_or_default();
                self.model
                    .error(span, format!("variable {} might not have been initialized", field.name))
                    .hint("a final field must be assigned by its initialiser, or on every path of every constructor");
            }
        }
    }

    /// The tracked variable that `expr` denotes. A use across the boundary is noted.
    fn use_variable(&mut self, expr: &Expr<'a>) -> Option<(Tracked<'a>, VariableSlot)> {
        let tracked = match expr.kind {
            ExprKind::Local(variable) => Tracked::Local(variable),
            ExprKind::Field { field, is_direct: true, .. } => Tracked::Field(field),
            _ => return None,
        };
        let slot = self.slot_of(tracked)?;
        if matches!(tracked, Tracked::Field(_)) && slot < self.first_field {
            return None;
        }
        if let Tracked::Local(variable) = tracked
            && slot < self.boundary.first_slot
        {
            self.final_uses.push(FinalUse { variable, span: expr.span, user: self.boundary.user });
        }
        Some((tracked, slot))
    }

    fn read(&mut self, expr: &Expr<'a>) {
        let Some((variable, slot)) = self.use_variable(expr) else { return };
        if self.state.maybe_unassigned.contains(slot) {
            self.model
                .error(expr.span, format!("variable {} might not have been initialized", variable.name()))
                .hint("some path to here does not assign it");
            // One error is enough.
            self.state.maybe_unassigned.remove(slot);
        }
    }

    fn write(&mut self, target: &Expr<'a>) {
        let Some((variable, slot)) = self.use_variable(target) else { return };
        let is_definitely_assigned = !self.state.maybe_unassigned.contains(slot);
        let may_run_again = slot < self.boundary.first_slot;
        let is_initialized_final =
            self.initialized.contains(slot) && matches!(variable, Tracked::Local(local) if local.is_final());
        if self.state.maybe_assigned.contains(slot) || may_run_again || is_initialized_final {
            self.reassign(variable, target.span, is_definitely_assigned);
        } else if !is_definitely_assigned {
            self.first_writes.push(FirstWrite { variable, slot, span: target.span });
        }
        self.state.assign(slot);
        self.assigned_in_try.insert(slot);
    }

    /// A second assignment is an error for a final variable, and makes any other one not effectively final.
    fn reassign(&self, variable: Tracked<'a>, span: Span, is_certain: bool) {
        if let Tracked::Local(local) = variable
            && !local.is_final()
        {
            local.is_reassigned.set(true);
            return;
        }
        let message = if is_certain {
            format!("cannot assign a value to final variable {}", variable.name())
        } else {
            format!("variable {} might already have been assigned", variable.name())
        };
        self.model.error(span, message).hint("a final variable is assigned only once");
    }

    fn expr(&mut self, expr: &'a Expr<'a>) {
        let has_branches = match expr.kind {
            ExprKind::Conditional(..) | ExprKind::Switch(_) => true,
            ExprKind::Binary(operator, ..) => matches!(operator.op, BinaryOp::AndAlso | BinaryOp::OrElse),
            _ => false,
        };
        if has_branches {
            let when_false = self.condition(expr);
            self.state.join(&when_false);
            return;
        }
        if let ExprKind::Assign(target, value) | ExprKind::Update { target, value, .. } = expr.kind {
            target.for_each_operand(|operand| self.expr(operand));
            if matches!(expr.kind, ExprKind::Update { .. }) {
                self.read(target);
            }
            self.expr(value);
            self.write(target);
            return;
        }
        expr.for_each_operand(|operand| self.expr(operand));
        match expr.kind {
            ExprKind::Local(_) | ExprKind::Field { .. } => self.read(expr),
            ExprKind::InstanceOf(_, pattern) => self.declare_all_assigned(&pattern.bindings()),
            ExprKind::New(new) => {
                if let Some(body) = new.anonymous.get() {
                    self.class(body);
                }
            }
            ExprKind::Function(function) => {
                if let Some(lambda) = function.get().filter(|function| !function.is_reference) {
                    self.detached("a lambda expression", |this| this.lambda(lambda));
                }
            }
            _ => {}
        }
    }

    fn lambda(&mut self, lambda: Function<'a>) {
        self.declare_all_assigned(lambda.parameters);
        match lambda.body {
            FunctionBody::Expr(body) => self.expr(body),
            FunctionBody::Block(body) => self.statement(body),
        }
    }

    /// Leaves the state for when `expr` is true, and returns that for when it is false (JLS 16.1).
    fn condition(&mut self, expr: &'a Expr<'a>) -> AssignmentState {
        if expr.is_constant(true) {
            return AssignmentState::unreachable();
        }
        if expr.is_constant(false) {
            return self.state.take();
        }
        match expr.kind {
            ExprKind::Unary(UnaryOp::Not, operand) => self.negated(operand),
            ExprKind::Binary(operator, left, right) if operator.op == BinaryOp::AndAlso => {
                let mut when_false = self.condition(left);
                let right_false = self.condition(right);
                when_false.join(&right_false);
                when_false
            }
            ExprKind::Binary(operator, left, right) if operator.op == BinaryOp::OrElse => {
                let left_true = self.negated(left);
                let when_false = self.condition(right);
                self.state.join(&left_true);
                when_false
            }
            ExprKind::Conditional(test, then, otherwise) => {
                let test_false = self.condition(test);
                let then_false = self.branch(expr, then);
                let then_true = replace(&mut self.state, test_false);
                let mut when_false = self.branch(expr, otherwise);
                when_false.join(&then_false);
                self.state.join(&then_true);
                when_false
            }
            ExprKind::Switch(switch) => {
                self.switch(switch);
                self.arrive(ExitTarget::Yield(switch.target, false));
                let when_false = self.state.take();
                self.arrive(ExitTarget::Yield(switch.target, true));
                if expr.ty() == Type::BOOLEAN {
                    return when_false;
                }
                self.state.join(&when_false);
                self.state.clone()
            }
            _ => self.opaque_condition(expr),
        }
    }

    /// As `condition`, where the value tells nothing about the state.
    fn opaque_condition(&mut self, expr: &'a Expr<'a>) -> AssignmentState {
        self.expr(expr);
        self.state.clone()
    }

    /// As `condition`, for one branch of `whole`, which tells true from false only if it is a `boolean`.
    fn branch(&mut self, whole: &Expr<'a>, branch: &'a Expr<'a>) -> AssignmentState {
        if whole.ty() == Type::BOOLEAN { self.condition(branch) } else { self.opaque_condition(branch) }
    }

    /// As `condition`, with true and false exchanged.
    fn negated(&mut self, expr: &'a Expr<'a>) -> AssignmentState {
        let when_false = self.condition(expr);
        replace(&mut self.state, when_false)
    }

    fn depart(&mut self, target: ExitTarget) {
        let state = self.state.take();
        self.pending_exits.push(PendingExit { target, state });
    }

    fn arrive(&mut self, target: ExitTarget) {
        for exit in self.pending_exits.extract_if(.., |exit| exit.target == target) {
            self.state.join(&exit.state);
        }
    }

    /// JLS 16.2.
    fn statement(&mut self, statement: &Stmt<'a>) {
        match statement.kind {
            StmtKind::Block(statements) => self.scoped(|this| this.statements(statements)),
            StmtKind::Unscoped(statements) => self.statements(statements),
            StmtKind::Declare(declarations) => {
                for &Declaration { variable, value } in declarations {
                    let slot = self.declare(Tracked::Local(variable));
                    if let Some(value) = value {
                        self.expr(value);
                        self.initialize(slot);
                    }
                }
            }
            StmtKind::Class(body) => self.class(body),
            StmtKind::Expr(expr) => self.expr(expr),
            StmtKind::If(condition, then, otherwise) => {
                let when_false = self.condition(condition);
                self.statement(then);
                let after_then = replace(&mut self.state, when_false);
                if let Some(otherwise) = otherwise {
                    self.statement(otherwise);
                }
                self.state.join(&after_then);
            }
            StmtKind::Loop(repetition) => self.repetition(repetition),
            StmtKind::Labeled(target, body) => {
                self.statement(body);
                self.arrive(ExitTarget::Jump(Jump::Break(target)));
            }
            StmtKind::Switch(switch) => self.switch(switch),
            StmtKind::Jump(jump) => self.depart(ExitTarget::Jump(jump)),
            StmtKind::Yield(target, value) => {
                let when_false = self.condition(value);
                self.depart(ExitTarget::Yield(target, true));
                self.state = when_false;
                self.depart(ExitTarget::Yield(target, false));
            }
            StmtKind::Return(value) => {
                if let Some(value) = value {
                    self.expr(value);
                }
                self.depart(ExitTarget::Return(statement.span));
            }
            StmtKind::Throw(exception) => {
                self.expr(exception);
                self.state = AssignmentState::unreachable();
            }
            StmtKind::Synchronized(monitor, body) => {
                self.expr(monitor);
                self.statement(body);
            }
            StmtKind::Try(parts) => self.try_statement(parts),
            StmtKind::Assert(condition, detail) => {
                let when_disabled = self.state.clone();
                let when_true = self.negated(condition);
                if let Some(detail) = detail {
                    self.expr(detail);
                }
                self.state = when_disabled;
                self.state.join(&when_true);
            }
        }
    }

    fn statements(&mut self, statements: &[Stmt<'a>]) {
        for statement in statements {
            self.statement(statement);
        }
    }

    /// One round is enough: what it may have assigned when it jumps back may be assigned all through the later ones.
    fn repetition(&mut self, repetition: &Loop<'a>) {
        if let LoopControl::Each { source, .. } = repetition.control {
            self.expr(source);
        }
        let first_inner_slot = self.next_slot();
        let earlier_writes = self.first_writes.len();
        let earlier_exits = self.pending_exits.len();
        let mut at_end = self.round(repetition);
        for write in self.first_writes.split_off(earlier_writes) {
            // A variable that the loop declares is a new one in each round.
            if write.slot >= first_inner_slot {
                continue;
            }
            if !self.state.maybe_assigned.contains(write.slot) {
                // This loop does not repeat the write, but one around it may.
                self.first_writes.push(write);
                continue;
            }
            self.reassign(write.variable, write.span, false);
            at_end.maybe_assigned.insert(write.slot);
            for exit in &mut self.pending_exits[earlier_exits..] {
                exit.state.maybe_assigned.insert(write.slot);
            }
        }
        self.state = at_end;
        self.arrive(ExitTarget::Jump(Jump::Break(repetition.target)));
    }

    /// Leaves the state at the jump back, and returns the one in which the loop ends.
    fn round(&mut self, repetition: &Loop<'a>) -> AssignmentState {
        match repetition.control {
            LoopControl::Before(condition, updates) => {
                let at_end = self.condition(condition);
                self.loop_body(repetition);
                self.statements(updates);
                at_end
            }
            LoopControl::After(condition) => {
                self.loop_body(repetition);
                self.condition(condition)
            }
            LoopControl::Each { variable, .. } => {
                let at_end = self.state.clone();
                self.scoped(|this| {
                    this.declare_assigned(variable);
                    this.loop_body(repetition);
                });
                at_end
            }
        }
    }

    fn loop_body(&mut self, repetition: &Loop<'a>) {
        self.statement(&repetition.body);
        self.arrive(ExitTarget::Jump(Jump::Continue(repetition.target)));
    }

    /// Each case is reached from the selector, and from the case before it (JLS 16.2.9).
    fn switch(&mut self, switch: &Switch<'a>) {
        self.expr(switch.selector);
        let mut after_selector = self.state.take();
        let outer_count = self.tracked.len();
        let mut seen_count = outer_count;
        for case in switch.cases {
            // A variable of an earlier case is in scope, but a jump here passes its initialiser.
            for slot in seen_count..self.tracked.len() {
                after_selector.unassign(VariableSlot(slot));
            }
            seen_count = self.tracked.len();
            let falling_through = replace(&mut self.state, after_selector.clone());
            self.declare_all_assigned(&case.patterns().flat_map(Pattern::bindings).collect::<Vec<_>>());
            if let Some(guard) = case.guard {
                self.guard(guard);
            }
            self.state.join(&falling_through);
            self.statements(case.body);
        }
        self.tracked.truncate(outer_count);
        if switch.may_skip_all() {
            self.state.join(&after_selector);
        }
        self.arrive(ExitTarget::Jump(Jump::Break(switch.target)));
    }

    /// Leaves the state for when it is true. Like a lambda, it may use only effectively final variables (JLS 14.11.1).
    fn guard(&mut self, guard: &'a Expr<'a>) {
        let inner_boundary = Boundary { first_slot: self.next_slot(), user: "a guard" };
        let boundary = replace(&mut self.boundary, inner_boundary);
        self.condition(guard);
        self.boundary = boundary;
    }

    /// JLS 16.2.15. An exception may come at any point, so a handler can rely only on what was assigned before the
    /// statement, and must reckon with all that was assigned anywhere in it.
    fn try_statement(&mut self, parts: &Try<'a>) {
        let mut interrupted = self.state.clone();
        let earlier_exits = self.pending_exits.len();
        let assigned_in_outer_try = take(&mut self.assigned_in_try);
        self.scoped(|this| {
            for resource in parts.resources {
                this.resource(resource);
            }
            this.statement(&parts.body);
        });
        interrupted.maybe_assigned.add_all(&self.assigned_in_try);
        for catch in parts.catches {
            let completed = replace(&mut self.state, interrupted.clone());
            self.scoped(|this| {
                this.declare_assigned(catch.variable);
                this.statement(&catch.body);
            });
            self.state.join(&completed);
        }
        if let Some(finally) = &parts.finally {
            interrupted.maybe_assigned.add_all(&self.assigned_in_try);
            self.finally(finally, interrupted, earlier_exits);
        }
        self.assigned_in_try.add_all(&assigned_in_outer_try);
    }

    fn resource(&mut self, resource: &Resource<'a>) {
        self.expr(resource.value);
        if resource.is_existing
            && let ExprKind::Local(variable) = resource.value.kind
        {
            let user = "a try-with-resources statement";
            self.final_uses.push(FinalUse { variable, span: resource.value.span, user });
        }
        self.declare_assigned(resource.variable);
    }

    /// The block is analysed once, from the worst state. What it assigns is then added to each path that runs it:
    /// normal completion, and the pending exits from `earlier_exits` on.
    fn finally(&mut self, block: &Stmt<'a>, interrupted: AssignmentState, earlier_exits: usize) {
        let mut completed = replace(&mut self.state, interrupted);
        let passing = self.pending_exits.split_off(earlier_exits);
        self.statement(block);
        if !block.completes {
            return;
        }
        for mut exit in passing {
            exit.state.pass_through(&self.state);
            self.pending_exits.push(exit);
        }
        completed.pass_through(&self.state);
        self.state = completed;
    }
}
