//! Patterns, and the labels of a switch (JLS 14.30, 14.11.1).

use super::{Parsed, Parser};
use crate::compiler::syntax::ast::{Expr, ExprKind, Label, Literal, Name, Pattern, PatternKind, UNNAMED, Variable};

impl<'a> Parser<'a, '_> {
    /// What follows `instanceof`.
    pub(super) fn type_or_pattern(&mut self) -> Parsed<Pattern<'a>> {
        if self.at_pattern() {
            return self.outermost_pattern();
        }
        let ty = self.ty()?;
        Ok(Pattern { kind: PatternKind::Type(self.alloc(ty)), span: ty.span })
    }

    /// No constant has the form of a call, so a name before `(` starts a record pattern.
    fn at_pattern(&self) -> bool {
        let is_record_pattern = self.skip_type(self.index).is_some_and(|after| self.fixed_at(after) == "(");
        self.peek() == "final" || is_record_pattern || self.at_declaration()
    }

    fn outermost_pattern(&mut self) -> Parsed<Pattern<'a>> {
        let pattern = self.pattern()?;
        if let PatternKind::Variable(Variable { ty: None, .. }) = pattern.kind {
            self.report(pattern.span, "'var' is not allowed here", Some("only a record's component can have it"));
        }
        Ok(pattern)
    }

    fn pattern(&mut self) -> Parsed<Pattern<'a>> {
        let start = self.span();
        if self.eat(UNNAMED) {
            let anything = Variable::bare(Name { text: UNNAMED, span: start });
            return Ok(Pattern { kind: PatternKind::Variable(self.alloc(anything)), span: start });
        }
        let modifiers = self.modifiers()?;
        let ty = self.local_type()?;
        let kind = if let Some(record) = ty
            && self.peek() == "("
        {
            if !modifiers.flags.is_empty() || !modifiers.annotations.is_empty() {
                self.report(start, "a record pattern can have neither modifiers nor annotations", None);
            }
            let components = self.parenthesized_list(|p| p.nested(Self::pattern))?;
            PatternKind::Record(self.alloc(record), components)
        } else {
            let name = self.variable_name()?;
            PatternKind::Variable(self.alloc(Variable { modifiers, ty, name, initializer: None }))
        };
        Ok(Pattern { kind, span: self.since(start) })
    }

    /// What follows `case`: the labels, and the guard if there is one.
    pub(super) fn labels_and_guard(&mut self) -> Parsed<(&'a [Label<'a>], Option<&'a Expr<'a>>)> {
        let labels = self.separated(",", Self::label)?;
        for (index, label) in labels.iter().enumerate() {
            let follows_null = index == 1 && matches!(labels[0], Label::Null(_));
            if matches!(label, Label::Default(_)) && !follows_null {
                self.report(label.span(), "default label not allowed here", Some("it can follow only `case null,`"));
            }
        }
        if !self.at_word("when") {
            return Ok((labels, None));
        }
        if !matches!(labels.last(), Some(Label::Pattern(_))) {
            return self.fail("guards are only allowed for case with a pattern");
        }
        self.advance();
        Ok((labels, Some(self.expression_before_arrow()?)))
    }

    fn label(&mut self) -> Parsed<Label<'a>> {
        if self.peek() == "default" {
            return Ok(Label::Default(self.advance()));
        }
        if self.at_pattern() {
            return self.outermost_pattern().map(Label::Pattern);
        }
        let expr = self.expression_before_arrow()?;
        let is_null = matches!(expr.without_parentheses().kind, ExprKind::Literal(Literal::Null));
        Ok(if is_null { Label::Null(expr.span) } else { Label::Constant(expr) })
    }
}
