//! The scopes of local variables and of pattern variables (JLS 6.3, 6.4).

use std::cell::{Cell, RefCell};

use rustc_hash::FxHashSet;

use super::env::Env;
use super::tree::{Expr, ExprKind};
use crate::compiler::model::{Model, ScopeEntry, Variable};
use crate::compiler::syntax::ast::{BinaryOp, UnaryOp};

/// The scopes themselves are in each [`Env`]. The state here only saves searches.
pub struct Locals<'a> {
    model: &'a Model<'a>,
    /// Of all variables so far. One whose name is new cannot clash with any in scope.
    names: RefCell<FxHashSet<&'a str>>,
    /// Until the first pattern, no condition needs to be searched for pattern variables.
    has_patterns: Cell<bool>,
}

impl<'a> Locals<'a> {
    pub fn new(model: &'a Model<'a>) -> Self {
        Self { model, names: RefCell::default(), has_patterns: Cell::new(false) }
    }

    pub fn bring_into_scope(&self, env: &mut Env<'a>, variable: &'a Variable<'a>) {
        self.check_shadowing(env, variable);
        *env = env.with(self.model.arena, ScopeEntry::Variable(variable));
    }

    /// Declares a pattern variable. It is in scope only where its pattern has matched, which `assuming` works out.
    pub fn declare_pattern_variable(&self, env: &Env<'a>, variable: &'a Variable<'a>) {
        self.has_patterns.set(true);
        self.check_shadowing(env, variable);
    }

    fn check_shadowing(&self, env: &Env<'a>, variable: &'a Variable<'a>) {
        let name = variable.name.text;
        let is_new_name = self.names.borrow_mut().insert(name);
        if is_new_name {
            return;
        }
        let mut same_method = env.scope.variables().take_while(|(_, barriers)| !barriers.class_body);
        if same_method.any(|(other, _)| other.name.text == name) {
            self.model
                .error(variable.name.span, format!("variable {name} is already defined"))
                .hint("a local variable cannot hide another one; rename it");
        }
    }

    /// The environment in which `condition` is known to have the value `outcome` (JLS 6.3.1).
    ///
    /// If `!(a instanceof A x) || !(b instanceof B y)` is false, both `x` and `y` are in scope.
    pub fn assuming(&self, env: &Env<'a>, condition: &'a Expr<'a>, outcome: bool) -> Env<'a> {
        let mut env = *env;
        if self.has_patterns.get() {
            self.introduce(&mut env, condition, outcome);
        }
        env
    }

    fn introduce(&self, env: &mut Env<'a>, condition: &'a Expr<'a>, outcome: bool) {
        // With this operator, the outcome of the whole is that of both operands.
        let telling = if outcome { BinaryOp::AndAlso } else { BinaryOp::OrElse };
        match condition.kind {
            ExprKind::InstanceOf(_, _, Some(variable)) if outcome => self.bring_into_scope(env, variable),
            ExprKind::Unary(UnaryOp::Not, operand) => self.introduce(env, operand, !outcome),
            ExprKind::Binary(operator, left, right) if operator.op == telling => {
                self.introduce(env, left, outcome);
                self.introduce(env, right, outcome);
            }
            _ => {}
        }
    }
}
