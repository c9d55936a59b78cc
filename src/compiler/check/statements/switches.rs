//! Switch statements and expressions (JLS 14.11, 15.28).

use rustc_hash::FxHashSet;

use super::{StatementChecker, complete_normally};
use crate::compiler::check::Checker;
use crate::compiler::check::env::{Env, Results};
use crate::compiler::check::jumps::TargetKind;
use crate::compiler::check::poly::{Poly, PolyForm};
use crate::compiler::check::tree::{Case, Expr, ExprKind, Jump, Stmt, StmtKind, Switch, TargetId};
use crate::compiler::model::constant::ConstantValue;
use crate::compiler::model::{Class, Model, Type};
use crate::compiler::report::Span;
use crate::compiler::syntax::ast::{self, ClassKind, Primitive};
use crate::program;

pub fn switch_expression<'a>(
    checker: &Checker<'a>,
    env: &Env<'a>,
    syntax: &'a ast::Switch<'a>,
    span: Span,
) -> Poly<'a> {
    let results = Results::new_in(checker.arena);
    let statements = StatementChecker { checker, env: *env };
    let mut switch = statements.switch_block(syntax, TargetKind::SwitchExpression(results), span);
    if switch.default.is_none() {
        if !covers_enum(checker, &switch) {
            let message = "the switch expression does not cover all possible input values";
            checker.reachability.add(span, message, "add the missing cases, or a `default`");
        }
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

/// No label is there twice, so it is enough to count them.
fn covers_enum<'a>(model: &Model<'a>, switch: &Switch<'a>) -> bool {
    let Some(class) = enum_class(switch.selector.ty()) else { return false };
    let label_count: usize = switch.cases.iter().map(|case| case.labels.len()).sum();
    label_count == model.enum_constants(class).count()
}

fn enum_class<'a>(ty: Type<'a>) -> Option<&'a Class<'a>> {
    ty.upper_bound().class().filter(|class| class.kind == ClassKind::Enum)
}

impl<'a> StatementChecker<'a, '_> {
    pub(super) fn switch_statement(&self, syntax: &'a ast::Switch<'a>, span: Span) -> Stmt<'a> {
        let switch = self.switch_block(syntax, TargetKind::Switch, span);
        let is_broken = self.checker.jumps.take(Jump::Break(switch.target));
        let completes = is_broken || falls_off_end(&switch) || switch.default.is_none();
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
        let mut labels = LabelChecker::new(checker, &self.env, selector);
        // An arrow case's `yield` starts where a switch that is its value does, so the closing brace names the switch.
        let target = TargetId::at(syntax.close);
        // The whole block is one scope, so a case sees the variables of those before it.
        let mut inner = self.inside(target, kind);
        let mut default = None;
        let mut cases = Vec::new();
        for (index, case) in syntax.cases.iter().enumerate() {
            if case.is_arrow != syntax.cases[0].is_arrow {
                checker.error(case.span, "different case kinds used in the switch").hint("use `->` or `:` throughout");
            } else if case.labels.is_empty() {
                if default.is_some() {
                    checker.error(case.span, "duplicate default label");
                }
                default = Some(index);
            }
            let labels = labels.check_all(case.labels);
            let mut body = inner.statements(case.body);
            // An arrow case does not fall through.
            if case.is_arrow && complete_normally(&body) {
                if matches!(kind, TargetKind::Switch) {
                    body.push(self.jump(Ok(Jump::Break(target)), span));
                } else if let [ast::Stmt { kind: ast::StmtKind::Block(block), .. }] = case.body {
                    let message = "switch rule completes without providing a value";
                    checker.reachability.add(block.close, message, "end the block with `yield` or `throw`");
                }
            }
            cases.push(Case { labels, body: checker.alloc_slice(&body) });
        }
        Switch { target, selector, cases: checker.alloc_slice(&cases), default }
    }
}

/// Checks the case labels of one switch (JLS 14.11.1).
struct LabelChecker<'a, 'c> {
    checker: &'c Checker<'a>,
    env: &'c Env<'a>,
    /// The error type if a switch does not take it.
    selector_type: Type<'a>,
    seen: FxHashSet<program::Constant>,
}

impl<'a, 'c> LabelChecker<'a, 'c> {
    fn new(checker: &'c Checker<'a>, env: &'c Env<'a>, selector: &Expr<'a>) -> Self {
        let mut ty = selector.ty().upper_bound();
        let is_int = checker.unboxed(ty).is_some_and(|primitive| primitive.widens_to(Primitive::Int));
        let is_allowed = is_int || ty == checker.string() || enum_class(ty).is_some();
        if !is_allowed && !ty.is_error() {
            checker
                .error(selector.span, format!("selector type {ty} is not allowed"))
                .hint("a switch takes an int, char, short, byte, String or enum");
            ty = Type::Error;
        }
        Self { checker, env, selector_type: ty, seen: FxHashSet::default() }
    }

    /// The values of one case's labels, less those with errors.
    fn check_all(&mut self, labels: &'a [ast::Expr<'a>]) -> &'a [ConstantValue<'a>] {
        let mut values = Vec::new();
        for label in labels {
            let value = match enum_class(self.selector_type) {
                Some(class) => self.ordinal(class, label),
                None => self.constant(label),
            };
            let Some(value) = value else { continue };
            let is_new = self.seen.insert(value.literal());
            if !is_new {
                self.checker.error(label.span, "duplicate case label");
            }
            values.push(value);
        }
        self.checker.alloc_slice(&values)
    }

    fn ordinal(&self, class: &'a Class<'a>, label: &ast::Expr<'a>) -> Option<ConstantValue<'a>> {
        if let ast::ExprKind::Name(name) = label.kind
            && let Some(ordinal) = self.checker.enum_constants(class).position(|constant| constant.name == name)
        {
            return Some(ConstantValue::int(ordinal as i32));
        }
        let message = "an enum switch case label must be the unqualified name of an enumeration constant";
        self.checker.error(label.span, message);
        None
    }

    fn constant(&self, label: &'a ast::Expr<'a>) -> Option<ConstantValue<'a>> {
        let checker = self.checker;
        if self.selector_type.is_error() {
            return None;
        }
        let earlier_errors = checker.reporter.count();
        let value = checker.expect(self.env, label, self.selector_type);
        if value.constant().is_none() && !value.ty().is_error() {
            checker
                .error(label.span, "constant expression required")
                .hint("a label is a literal, or a final variable that is initialised to one");
        }
        if checker.reporter.count() > earlier_errors { None } else { value.constant() }
    }
}
