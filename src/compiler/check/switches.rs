//! Switch statements and expressions (JLS 14.11, 15.28).

use rustc_hash::FxHashSet;

use super::poly::{Form, Poly};
use super::tree::{Case, ExprKind, Jump, Stmt, StmtKind, Switch};
use super::{Checker, Env, TargetKind};
use crate::compiler::model::constant::Constant;
use crate::compiler::model::{Class, Type};
use crate::compiler::report::Span;
use crate::compiler::syntax::ast::{self, ClassKind, Primitive};

impl<'a> Checker<'a> {
    pub(super) fn switch_statement(
        &self,
        env: &Env<'a>,
        syntax: &'a ast::Switch<'a>,
        span: Span,
    ) -> (StmtKind<'a>, bool) {
        let switch = self.switch(env, syntax, TargetKind::Switch, span);
        let falls_out = switch.cases.last().and_then(|case| case.body.last()).is_none_or(|last| last.completes);
        let completes = self.take_jump(Jump::Break(switch.target)) || falls_out || switch.default.is_none();
        (StmtKind::Switch(self.alloc(switch)), completes)
    }

    pub(super) fn switch_expression(&self, env: &Env<'a>, syntax: &'a ast::Switch<'a>, span: Span) -> Poly<'a> {
        let results = self.results();
        let mut switch = self.switch(env, syntax, TargetKind::SwitchExpression(results), span);
        if switch.default.is_none() {
            let constants = self.enum_of(switch.selector.ty()).map(|class| self.enum_constants(class).count());
            if constants != Some(switch.cases.iter().map(|case| case.labels.len()).sum()) {
                self.flow_error(
                    span,
                    "the switch expression does not cover all possible input values",
                    "add the missing cases, or a `default`",
                );
            }
            switch.default = switch.cases.len().checked_sub(1);
        }
        if switch.cases.last().and_then(|case| case.body.last()).is_none_or(|last| last.completes) {
            self.flow_error(
                syntax.close,
                "switch expression completes without providing a value",
                "end the last case with `yield` or `throw`",
            );
        }
        let results = self.slice(&results.borrow());
        if results.is_empty() {
            return self.fail(span, "switch expression does not have any result expressions").into();
        }
        Poly { expr: self.node(ExprKind::Switch(self.alloc(switch)), Type::Error, span), form: Form::Branches(results) }
    }

    pub(super) fn yield_statement(&self, env: &Env<'a>, value: &'a ast::Expr<'a>, span: Span) -> StmtKind<'a> {
        for target in env.targets() {
            if let TargetKind::SwitchExpression(results) = target.kind {
                let result = self.prepare(env, value);
                results.borrow_mut().push(result);
                return StmtKind::Yield(target.id, result.expr);
            }
        }
        StmtKind::Expr(self.fail(span, "yield outside of switch expression"))
    }

    fn enum_of(&self, ty: Type<'a>) -> Option<&'a Class<'a>> {
        ty.upper_bound().class().filter(|class| class.kind == ClassKind::Enum)
    }

    fn switch(&self, env: &Env<'a>, syntax: &'a ast::Switch<'a>, kind: TargetKind<'a>, span: Span) -> Switch<'a> {
        let selector = self.value(env, syntax.selector);
        let mut ty = selector.ty().upper_bound();
        let is_int = self.unboxed(ty).is_some_and(|primitive| primitive.widens_to(Primitive::Int));
        if !is_int && ty != self.string() && self.enum_of(ty).is_none() && !ty.is_error() {
            self.error(selector.span, format!("selector type {ty} is not allowed"))
                .hint("a switch takes an int, char, short, byte, String or enum");
            ty = Type::Error;
        }
        // An arrow case's `yield` starts where a switch that is its value does, so the closing brace names the switch.
        let (mut inner, target) = self.enter_target(env, kind, syntax.close);
        let (mut seen, mut default, mut cases) = (FxHashSet::default(), None, Vec::new());
        for (index, case) in syntax.cases.iter().enumerate() {
            if case.is_arrow != syntax.cases[0].is_arrow {
                self.error(case.span, "different case kinds used in the switch").hint("use `->` or `:` throughout");
            } else if case.labels.is_empty() && default.replace(index).is_some() {
                self.error(case.span, "duplicate default label");
            }
            let labels = self.collect(case.labels.iter().filter_map(|label| {
                let constant = self.case_label(env, label, ty)?;
                if !seen.insert(constant.literal()) {
                    self.error(label.span, "duplicate case label");
                }
                Some(constant)
            }));
            let (mut body, completes) = self.statements(&mut inner, case.body);
            if case.is_arrow && completes && matches!(kind, TargetKind::Switch) {
                body.push(Stmt::new(self.record_jump(Jump::Break(target)), false, span));
            } else if let (true, [ast::Stmt { kind: ast::StmtKind::Block(block), .. }]) =
                (case.is_arrow && completes, case.body)
            {
                self.flow_error(
                    block.close,
                    "switch rule completes without providing a value",
                    "end the block with `yield` or `throw`",
                );
            }
            cases.push(Case { labels, body: self.slice(&body) });
        }
        Switch { target, selector, cases: self.slice(&cases), default }
    }

    fn case_label(&self, env: &Env<'a>, label: &'a ast::Expr<'a>, ty: Type<'a>) -> Option<Constant<'a>> {
        if let Some(class) = self.enum_of(ty) {
            let name = if let ast::ExprKind::Name(name) = label.kind { name } else { "" };
            let ordinal = self.enum_constants(class).position(|constant| constant.name == name);
            if ordinal.is_none() {
                self.error(
                    label.span,
                    "an enum switch case label must be the unqualified name of an enumeration constant",
                );
            }
            return ordinal.map(|ordinal| Constant::int(ordinal as i32));
        }
        let errors = self.reporter.count();
        let value = (!ty.is_error()).then(|| self.expect(env, label, ty))?;
        if value.constant().is_none() && !value.ty().is_error() {
            self.error(label.span, "constant expression required")
                .hint("a label is a literal, or a final variable that is initialised to one");
        }
        value.constant().filter(|_| self.reporter.count() == errors)
    }
}
