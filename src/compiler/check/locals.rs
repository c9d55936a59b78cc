//! The scopes of local variables and of pattern variables (JLS 6.3, 6.4).

use std::cell::Cell;

use super::env::Env;
use super::tree::{Expr, ExprKind};
use crate::compiler::model::{Model, ScopeEntry, Variable};
use crate::compiler::syntax::ast::{BinaryOp, UNNAMED, UnaryOp};

/// The scopes themselves are in each [`Env`]. The state here only saves searches.
pub struct Locals<'a> {
    model: &'a Model<'a>,
    /// Until the first pattern, no condition needs to be searched for pattern variables.
    has_patterns: Cell<bool>,
}

impl<'a> Locals<'a> {
    pub fn new(model: &'a Model<'a>) -> Self {
        Self { model, has_patterns: Cell::new(false) }
    }

    pub fn bring_into_scope(&self, env: &mut Env<'a>, variable: &'a Variable<'a>) {
        let name = variable.name.text;
        if name == UNNAMED {
            return;
        }
        let mut same_method = env.scope.entries_for_variable(name).take_while(|(_, barriers)| !barriers.class_body);
        if same_method.any(|(entry, _)| matches!(entry, ScopeEntry::Variable(_) | ScopeEntry::UntypedVariable(_))) {
            self.report_redefinition(variable);
        }
        *env = env.with(self.model.arena, ScopeEntry::Variable(variable));
    }

    /// Declares a pattern variable for the rest of its pattern. Beyond that it is in scope only where the pattern has
    /// matched, which `assuming` works out.
    pub fn declare_pattern_variable(&self, env: &mut Env<'a>, variable: &'a Variable<'a>) {
        self.has_patterns.set(true);
        self.bring_into_scope(env, variable);
    }

    fn report_redefinition(&self, variable: &Variable) {
        self.model
            .error(variable.name.span, format!("variable {} is already defined", variable.name.text))
            .hint("a local variable cannot hide another one; rename it");
    }

    /// The environment in which `condition` is known to have the value `outcome` (JLS 6.3.1).
    ///
    /// If `!(a instanceof A x) || !(b instanceof B y)` is false, both `x` and `y` are in scope.
    pub fn assuming(&self, env: &Env<'a>, condition: &'a Expr<'a>, outcome: bool) -> Env<'a> {
        let mut env = *env;
        for variable in self.introduced_by(condition, outcome) {
            self.bring_into_scope(&mut env, variable);
        }
        env
    }

    /// Two conditions of which either may be the cause of one outcome must not introduce the same name for it, as
    /// `a instanceof A x || b instanceof B x` does. Each is given with the value that it then has.
    pub fn check_alternatives(&self, first: (&'a Expr<'a>, bool), second: (&'a Expr<'a>, bool)) {
        let later = self.introduced_by(second.0, second.1);
        if later.is_empty() {
            return;
        }
        let earlier = self.introduced_by(first.0, first.1);
        for variable in later {
            if earlier.iter().any(|other| other.name.text == variable.name.text) {
                self.report_redefinition(variable);
            }
        }
    }

    fn introduced_by(&self, condition: &'a Expr<'a>, outcome: bool) -> Vec<&'a Variable<'a>> {
        let mut found = Vec::new();
        if self.has_patterns.get() {
            collect_introduced(condition, outcome, &mut found);
        }
        found
    }
}

fn collect_introduced<'a>(condition: &'a Expr<'a>, outcome: bool, found: &mut Vec<&'a Variable<'a>>) {
    // With this operator, the outcome of the whole is that of both operands.
    let telling = if outcome { BinaryOp::AndAlso } else { BinaryOp::OrElse };
    match condition.kind {
        ExprKind::InstanceOf(_, pattern) if outcome => found.extend(pattern.bindings()),
        ExprKind::Unary(UnaryOp::Not, operand) => collect_introduced(operand, !outcome, found),
        ExprKind::Binary(operator, left, right) if operator.op == telling => {
            collect_introduced(left, outcome, found);
            collect_introduced(right, outcome, found);
        }
        _ => {}
    }
}
