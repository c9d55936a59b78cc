//! Switch statements and expressions (JLS 14.11, 15.28).

use super::labels::LabelChecker;
use super::{StatementChecker, complete_normally};
use crate::compiler::check::env::{Env, Results};
use crate::compiler::check::jumps::TargetKind;
use crate::compiler::check::poly::{Poly, PolyForm};
use crate::compiler::check::tree::{Case, ExprKind, Jump, Stmt, StmtKind, Switch, TargetId};
use crate::compiler::check::{Checker, patterns};
use crate::compiler::model::Type;
use crate::compiler::report::Span;
use crate::compiler::syntax::ast;

pub fn switch_expression<'a>(
    checker: &Checker<'a>,
    env: &Env<'a>,
    syntax: &'a ast::Switch<'a>,
    span: Span,
) -> Poly<'a> {
    let results = Results::new_in(checker.arena);
    let statements = StatementChecker { checker, env: *env };
    let mut switch = statements.switch_block(syntax, TargetKind::SwitchExpression(results), span);
    check_exhaustive(checker, &switch, "the switch expression does not cover all possible input values", span);
    if switch.may_skip_all() {
        switch.default = switch.cases.len().checked_sub(1);
    }
    if falls_off_end(&switch) {
        let message = "switch expression completes without providing a value";
        checker.reachability.add(syntax.close, message, "end the last case with `yield` or `throw`");
    }
    let results = results.to_slice(checker.arena);
    if results.is_empty() {
        return Poly::standalone(checker.fail(span, "switch expression does not have any result expressions"));
    }
    let expr = checker.node(ExprKind::Switch(checker.alloc(switch)), Type::Error, span);
    Poly { expr, form: PolyForm::Branches(results) }
}

fn falls_off_end(switch: &Switch) -> bool {
    switch.cases.last().is_none_or(|last| complete_normally(last.body))
}

fn check_exhaustive<'a>(checker: &Checker<'a>, switch: &Switch<'a>, message: &'static str, span: Span) {
    if switch.default.is_none() && !patterns::is_exhaustive(checker, switch.selector.ty(), switch.cases, span) {
        checker.reachability.add(span, message, "add the missing cases, or a `default`");
    }
}

impl<'a> StatementChecker<'a, '_> {
    pub(super) fn switch_statement(&self, syntax: &'a ast::Switch<'a>, span: Span) -> Stmt<'a> {
        let switch = self.switch_block(syntax, TargetKind::Switch, span);
        if switch.is_enhanced {
            let message = "the switch statement does not cover all possible input values";
            check_exhaustive(self.checker, &switch, message, span);
        }
        let is_broken = self.checker.jumps.take(Jump::Break(switch.target));
        let completes = is_broken || falls_off_end(&switch) || switch.may_skip_all();
        Stmt { kind: StmtKind::Switch(self.checker.alloc(switch)), span, completes }
    }

    pub(super) fn yield_statement(&self, value: &'a ast::Expr<'a>, span: Span) -> Stmt<'a> {
        let Some((target, results)) = self.env.targets.switch_expression() else {
            let error = self.checker.fail(span, "yield outside of switch expression");
            return Stmt::abrupt(StmtKind::Expr(error), span);
        };
        let result = self.checker.prepare(&self.env, value);
        results.push(result);
        Stmt::abrupt(StmtKind::Yield(target, result.expr), span)
    }

    fn switch_block(&self, syntax: &'a ast::Switch<'a>, kind: TargetKind<'a>, span: Span) -> Switch<'a> {
        let checker = self.checker;
        let selector = checker.value(&self.env, syntax.selector);
        let mut labels = LabelChecker::new(checker, selector);
        // An arrow case's `yield` starts where a switch that is its value does, so the closing brace names the switch.
        let target = TargetId::at(syntax.close);
        let mut block = self.inside(target, kind);
        let mut default = None;
        let mut cases = Vec::new();
        for (index, written) in syntax.cases.iter().enumerate() {
            if written.is_arrow != syntax.cases[0].is_arrow {
                checker
                    .error(written.span, "different case kinds used in the switch")
                    .hint("use `->` or `:` throughout");
            }
            if written.labels.iter().any(|label| matches!(label, ast::Label::Default(_))) {
                default = Some(index);
            }
            let mut inner = block;
            let head = labels.head_of_case(&mut inner.env, written);
            let mut body = inner.statements(written.body);
            // An arrow case does not fall through.
            if written.is_arrow && complete_normally(&body) {
                if matches!(kind, TargetKind::Switch) {
                    body.push(self.jump(Ok(Jump::Break(target)), span));
                } else if let [ast::Stmt { kind: ast::StmtKind::Block(block), .. }] = written.body {
                    let message = "switch rule completes without providing a value";
                    checker.reachability.add(block.close, message, "end the block with `yield` or `throw`");
                }
            }
            block.keep_variables_of(&body);
            cases.push(Case { body: checker.alloc_slice(&body), ..head });
        }
        self.check_fall_through(&cases);
        Switch { target, selector, cases: checker.alloc_slice(&cases), default, is_enhanced: labels.is_enhanced() }
    }

    /// A case sees the local variables of those before it, but not their pattern variables and classes (JLS 6.3).
    fn keep_variables_of(&mut self, statements: &[Stmt<'a>]) {
        for statement in statements {
            let StmtKind::Declare(declarations) = statement.kind else { continue };
            for declaration in declarations {
                self.checker.locals.bring_into_scope(&mut self.env, declaration.variable);
            }
        }
    }

    /// The statements in which a pattern's variables are in scope must be reached only by matching it (JLS 14.11.1).
    fn check_fall_through(&self, cases: &[Case<'a>]) {
        let last_with_statements = cases.iter().rposition(|case| !case.body.is_empty()).unwrap_or(0);
        for (index, case) in cases.iter().enumerate() {
            let Some(pattern) = case.patterns().find(|pattern| !pattern.bindings().is_empty()) else { continue };
            let is_fallen_into = index > 0 && complete_normally(cases[index - 1].body);
            let message = match case.body {
                [] if index < last_with_statements => "illegal fall-through from a pattern",
                [_, ..] if is_fallen_into => "illegal fall-through to a pattern",
                _ => continue,
            };
            self.checker
                .error(pattern.span, message)
                .hint("its variables might have no value; end each case with `break`");
        }
    }
}
