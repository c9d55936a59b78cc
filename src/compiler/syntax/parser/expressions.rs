//! Expressions, by precedence climbing. Each span's focus is the token where javac reports the node.

use super::types::primitive_named;
use super::{Parsed, Parser};
use crate::compiler::report::Span;
use crate::compiler::syntax::ast::{
    BinaryOp, Call, Expr, ExprKind, Lambda, LambdaBody, Name, New, Segment, Type, TypeKind, UNNAMED, UnaryOp, Variable,
};
use crate::compiler::syntax::token::TokenKind;

/// How a lambda's parameter is written. All must be written alike (JLS 15.27.1).
#[derive(Clone, Copy, PartialEq, Eq)]
enum ParameterStyle {
    Bare,
    Var,
    Typed,
}

impl<'a> Parser<'a, '_> {
    pub(super) fn expression(&mut self) -> Parsed<Expr<'a>> {
        self.expression_where(false)
    }

    /// A label or a guard, which a case's `->` may follow.
    pub(super) fn expression_before_arrow(&mut self) -> Parsed<&'a Expr<'a>> {
        self.expression_where(true).map(|expr| self.alloc(expr))
    }

    fn expression_where(&mut self, in_case_label: bool) -> Parsed<Expr<'a>> {
        let outer = std::mem::replace(&mut self.in_case_label, in_case_label);
        let expr = self.nested(Self::assignment);
        self.in_case_label = outer;
        expr
    }

    pub(super) fn boxed_expression(&mut self) -> Parsed<&'a Expr<'a>> {
        self.expression().map(|expr| self.alloc(expr))
    }

    pub(super) fn arguments(&mut self) -> Parsed<&'a [Expr<'a>]> {
        self.parenthesized_list(Self::expression)
    }

    fn node(&self, kind: ExprKind<'a>, start: Span, focus: Span) -> Expr<'a> {
        Expr { kind, span: self.since(start).focused(focus) }
    }

    /// The operator here and its number of tokens, with adjacent `>` and `=` joined.
    fn operator(&self) -> (&'static str, usize) {
        if self.peek() != ">" {
            return (self.peek(), 1);
        }
        let joined = |distance: usize, text: &str| {
            let index = self.index + distance;
            self.fixed_at(index) == text && self.token_at(index - 1).span.end == self.token_at(index).span.start
        };
        let angles = 1 + (1..3).take_while(|&distance| joined(distance, ">")).count();
        if joined(angles, "=") {
            ([">=", ">>=", ">>>="][angles - 1], angles + 1)
        } else {
            ([">", ">>", ">>>"][angles - 1], angles)
        }
    }

    fn assignment(&mut self) -> Parsed<Expr<'a>> {
        let target = self.conditional()?;
        let (symbol, length) = self.operator();
        let op = match symbol.strip_suffix('=') {
            Some("") => None,
            Some(prefix) => BinaryOp::from_symbol(prefix),
            None => return Ok(target),
        };
        let focus = self.span();
        self.index += length;
        let value = self.boxed_expression()?;
        Ok(self.node(ExprKind::Assign(op, self.alloc(target), value), target.span, focus))
    }

    fn conditional(&mut self) -> Parsed<Expr<'a>> {
        let condition = self.binary(0)?;
        if self.peek() != "?" {
            return Ok(condition);
        }
        let focus = self.advance();
        let then = self.boxed_expression()?;
        self.expect(":")?;
        let otherwise = self.nested(Self::conditional)?;
        Ok(self.node(ExprKind::Conditional(self.alloc(condition), then, self.alloc(otherwise)), condition.span, focus))
    }

    /// A chain of operators that bind tighter than `floor`.
    fn binary(&mut self, floor: u8) -> Parsed<Expr<'a>> {
        let mut left = self.unary()?;
        loop {
            let (symbol, length) = self.operator();
            let focus = self.span();
            let kind = match symbol {
                // The commonest tokens here, which need no search among the operators.
                ")" | ";" | "," | "]" => return Ok(left),
                "instanceof" if BinaryOp::Less.precedence() > floor => self.instance_of(left)?,
                _ => {
                    let Some(op) = BinaryOp::from_symbol(symbol).filter(|op| op.precedence() > floor) else {
                        return Ok(left);
                    };
                    self.index += length;
                    self.sink_left_operand()?;
                    let right = self.nested(|p| p.binary(op.precedence()))?;
                    ExprKind::Binary(op, self.alloc(left), self.alloc(right))
                }
            };
            left = self.node(kind, left.span, focus);
        }
    }

    fn instance_of(&mut self, operand: Expr<'a>) -> Parsed<ExprKind<'a>> {
        self.advance();
        self.sink_left_operand()?;
        let pattern = self.type_or_pattern()?;
        Ok(ExprKind::InstanceOf(self.alloc(operand), self.alloc(pattern)))
    }

    fn operand(&mut self) -> Parsed<&'a Expr<'a>> {
        self.nested(Self::unary).map(|expr| self.alloc(expr))
    }

    fn unary(&mut self) -> Parsed<Expr<'a>> {
        let start = self.span();
        let symbol = self.peek();
        let kind = if let ("-", TokenKind::NegatedOnly(literal)) = (symbol, self.token_at(self.index + 1).kind) {
            self.index += 2;
            ExprKind::Literal(literal)
        } else if let Some(op) = UnaryOp::ALL.into_iter().find(|op| op.symbol() == symbol) {
            self.advance();
            ExprKind::Unary(op, self.operand()?)
        } else if let Some(op) = step_operator(symbol) {
            self.advance();
            ExprKind::Step { op, is_postfix: false, target: self.operand()? }
        } else if self.at_lambda() {
            return self.lambda();
        } else if self.at_cast() {
            self.advance();
            let types = self.separated("&", Self::ty)?;
            self.expect(")")?;
            ExprKind::Cast(types, self.operand()?)
        } else if self.eat("switch") {
            ExprKind::Switch(self.switch(true)?)
        } else {
            let primary = self.primary()?;
            return self.suffixes(primary);
        };
        Ok(self.node(kind, start, start))
    }

    fn at_lambda(&self) -> bool {
        let after_parameters = match self.peek() {
            "(" if self.ahead(1) != "(" => self.skip_parentheses(self.index),
            UNNAMED => Some(self.index + 1),
            _ => self.identifier_at(self.index).map(|_| self.index + 1),
        };
        !self.in_case_label && after_parameters.is_some_and(|index| self.fixed_at(index) == "->")
    }

    /// `(a) - b` is a subtraction and `(int) - b` a cast, so no `+` or `-` may follow a reference type (JLS 15.16).
    fn at_cast(&self) -> bool {
        if self.peek() != "(" {
            return false;
        }
        let mut after = self.skip_type(self.index + 1);
        while let Some(index) = after.filter(|&index| self.fixed_at(index) == "&") {
            after = self.skip_type(index + 1);
        }
        let Some(close) = after.filter(|&index| self.fixed_at(index) == ")") else { return false };
        if primitive_named(self.fixed_at(close - 1)).is_some() {
            return true;
        }
        match self.token_at(close + 1).kind {
            TokenKind::Fixed("(" | "!" | "~" | "this" | "super" | "new" | "switch" | "void" | UNNAMED) => true,
            TokenKind::Fixed(other) => primitive_named(other).is_some(),
            TokenKind::End => false,
            TokenKind::Identifier(_) | TokenKind::Literal(_) | TokenKind::NegatedOnly(_) => true,
        }
    }

    fn lambda_parameter(&mut self) -> Parsed<(Variable<'a>, ParameterStyle)> {
        if matches!(self.ahead(1), "," | ")" | "->") {
            let name = self.variable_name()?;
            return Ok((Variable::bare(name), ParameterStyle::Bare));
        }
        let variable = self.parameter()?;
        match variable.ty {
            Some(Type { kind: TypeKind::Named([only]), .. }) if only.name.text == "var" => {
                Ok((Variable { ty: None, ..variable }, ParameterStyle::Var))
            }
            _ => Ok((variable, ParameterStyle::Typed)),
        }
    }

    fn lambda_parameters(&mut self) -> Parsed<&'a [Variable<'a>]> {
        let start = self.span();
        let parsed = if self.peek() == "(" {
            self.parenthesized_list(Self::lambda_parameter)?
        } else {
            &[self.lambda_parameter()?]
        };
        let (parameters, styles): (Vec<Variable>, Vec<ParameterStyle>) = parsed.iter().copied().unzip();
        if styles.iter().any(|&style| style != styles[0]) {
            let hint = "give all parameters a type, or all `var`, or none";
            self.report(start, "invalid lambda parameter declaration", Some(hint));
        }
        self.require_varargs_last(&parameters);
        self.reject_receivers(&parameters);
        Ok(self.alloc_slice(&parameters))
    }

    fn lambda(&mut self) -> Parsed<Expr<'a>> {
        let start = self.span();
        let parameters = self.lambda_parameters()?;
        let arrow = self.expect("->")?;
        let outer_returns = std::mem::take(&mut self.returns);
        let body = if self.peek() == "{" {
            self.block().map(LambdaBody::Block)
        } else {
            self.boxed_expression().map(LambdaBody::Expr)
        };
        let returns = std::mem::replace(&mut self.returns, outer_returns);
        let lambda = Lambda { parameters, body: body?, returns_value: returns.value, returns_nothing: returns.nothing };
        Ok(self.node(ExprKind::Lambda(self.alloc(lambda)), start, arrow))
    }

    fn primary(&mut self) -> Parsed<Expr<'a>> {
        let start = self.span();
        let kind = match self.token_at(self.index).kind {
            TokenKind::Literal(literal) => {
                self.advance();
                ExprKind::Literal(literal)
            }
            TokenKind::NegatedOnly(_) => {
                return self.fail_with(
                    "integer number too large",
                    "a long literal ends in `L`, and is at most 9223372036854775807L",
                );
            }
            TokenKind::Identifier(_) if self.at_type_qualifier() => return self.type_qualifier(),
            TokenKind::Fixed(word) if word == "void" || primitive_named(word).is_some() => {
                return self.type_qualifier();
            }
            TokenKind::Identifier(_) | TokenKind::Fixed("this" | "super" | "<") => {
                return self.member_access(None, start);
            }
            TokenKind::Fixed("@") if self.skip_type(self.index).is_some_and(|after| self.fixed_at(after) == "::") => {
                return self.type_qualifier();
            }
            TokenKind::Fixed("new") => return self.creation(None),
            TokenKind::Fixed(UNNAMED) => return self.misplaced_underscore(),
            TokenKind::Fixed("(") => {
                self.advance();
                let inner = self.boxed_expression()?;
                self.expect(")")?;
                return Ok(self.node(ExprKind::Parenthesized(inner), start, start));
            }
            _ => return self.fail("illegal start of expression"),
        };
        Ok(self.node(kind, start, start))
    }

    /// Whether `List<T>::`, `T[]::` or `T[].class` follows.
    fn at_type_qualifier(&self) -> bool {
        matches!(self.ahead(1), "<" | "[" | ".")
            && self.skip_type(self.index).is_some_and(|after| {
                matches!((self.fixed_at(after - 1), self.fixed_at(after)), (">" | "]", "::") | ("]", "."))
            })
    }

    fn type_qualifier(&mut self) -> Parsed<Expr<'a>> {
        let ty = self.type_or_void()?;
        if self.peek() == "::" {
            return Ok(Expr { kind: ExprKind::Type(self.alloc(ty)), span: ty.span });
        }
        if self.peek() != "." || self.ahead(1) != "class" {
            return self.fail("'.class' expected");
        }
        self.index += 2;
        Ok(self.node(ExprKind::ClassLiteral(self.alloc(ty)), ty.span, ty.span))
    }

    /// A name, `this` or `super`, or a call of one, after `qualifier` and the `dot` if there is one.
    fn member_access(&mut self, qualifier: Option<&'a Expr<'a>>, dot: Span) -> Parsed<Expr<'a>> {
        let start = qualifier.map_or(dot, |qualifier| qualifier.span);
        let type_arguments = self.optional_type_arguments()?;
        let mut name = match self.peek() {
            text @ ("this" | "super") => Name { text, span: self.advance() },
            _ => self.name()?,
        };
        name.span = dot.to(name.span);
        if self.peek() == "(" || !type_arguments.is_empty() {
            if name.text == "yield" && qualifier.is_none() {
                self.report(
                    name.span,
                    "invalid use of a restricted identifier 'yield'",
                    Some("qualify the call: `Thread.yield()`"),
                );
            }
            let focus = self.span();
            let arguments = self.arguments()?;
            let call = self.alloc(Call { qualifier, type_arguments, name, arguments });
            return Ok(self.node(ExprKind::Call(call), start, focus));
        }
        let kind = match (name.text, qualifier) {
            ("this", _) => ExprKind::This(qualifier),
            ("super", _) if matches!(self.peek(), "." | "::") => ExprKind::Super(qualifier),
            ("super", _) => return self.missing("'.'"),
            (_, Some(qualifier)) => ExprKind::Select(qualifier, name),
            (text, None) => ExprKind::Name(text),
        };
        Ok(self.node(kind, start, dot))
    }

    fn suffixes(&mut self, mut expr: Expr<'a>) -> Parsed<Expr<'a>> {
        while matches!(self.peek(), "." | "[" | "::" | "++" | "--") {
            self.sink_left_operand()?;
            expr = self.suffix(self.alloc(expr))?;
        }
        Ok(expr)
    }

    fn suffix(&mut self, operand: &'a Expr<'a>) -> Parsed<Expr<'a>> {
        let start = operand.span;
        let symbol = self.peek();
        let focus = self.advance();
        if let Some(op) = step_operator(symbol) {
            return Ok(self.node(ExprKind::Step { op, is_postfix: true, target: operand }, start, focus));
        }
        match (symbol, self.peek()) {
            ("[", _) => {
                let index = self.boxed_expression()?;
                self.expect("]")?;
                Ok(self.node(ExprKind::Index(operand, index), start, focus))
            }
            ("::", _) => {
                let type_arguments = self.optional_type_arguments()?;
                let name = if self.peek() == "new" { Name { text: "new", span: self.advance() } } else { self.name()? };
                Ok(self.node(ExprKind::MethodReference(operand, type_arguments, self.alloc(name)), start, start))
            }
            (_, "new") => self.creation(Some(operand)),
            (_, "class") => self.class_literal(operand, focus),
            _ => self.member_access(Some(operand), focus),
        }
    }

    fn class_literal(&mut self, name: &Expr<'a>, dot: Span) -> Parsed<Expr<'a>> {
        let Some(path) = name.as_path() else { return self.missing("<identifier>") };
        self.advance();
        let segments: Vec<_> = path.into_iter().map(Segment::plain).collect();
        let ty = Type::plain(TypeKind::Named(self.alloc_slice(&segments)), name.span);
        Ok(self.node(ExprKind::ClassLiteral(self.alloc(ty)), name.span, dot))
    }

    fn creation(&mut self, outer: Option<&'a Expr<'a>>) -> Parsed<Expr<'a>> {
        let keyword = self.advance();
        let type_arguments = self.optional_type_arguments()?;
        let ty = self.element_type(0)?;
        match (self.fixed_at(self.skip_annotations(self.index)), ty.kind) {
            ("[", _) if !type_arguments.is_empty() => {
                return self.fail("cannot create array with explicit type arguments");
            }
            ("[", _) if outer.is_none() => return self.array_creation(ty, keyword),
            (_, TypeKind::Named([_, _, ..])) if outer.is_some() => {
                return self.fail("the class after `.new` must be a simple name");
            }
            (_, TypeKind::Primitive(_)) => return self.missing("'['"),
            ("(", _) => {}
            _ => return self.fail("'(' or '[' expected"),
        }
        let arguments = self.arguments()?;
        let body = self.anonymous_class()?;
        let new = self.alloc(New { outer, type_arguments, class: Some(ty), arguments, body });
        Ok(self.node(ExprKind::New(new), outer.map_or(keyword, |outer| outer.span), keyword))
    }

    fn array_creation(&mut self, mut ty: Type<'a>, keyword: Span) -> Parsed<Expr<'a>> {
        let mut lengths = Vec::new();
        while self.at_array_length() {
            let annotations = self.type_annotations()?;
            self.advance();
            lengths.push(self.expression()?);
            self.expect("]")?;
            ty = self.array_of(ty, annotations)?;
        }
        let ty = self.dimensions(ty)?;
        let ty = self.alloc(ty);
        match (lengths.is_empty(), self.peek() == "{") {
            (true, true) => self.array_initializer(Some(ty), keyword),
            (true, false) => self.fail("array dimension missing"),
            (false, true) => self.fail("array creation with both dimension expression and initialization is illegal"),
            (false, false) => Ok(self.node(ExprKind::NewArray(ty, self.alloc_slice(&lengths)), keyword, keyword)),
        }
    }

    fn at_array_length(&self) -> bool {
        let bracket = self.skip_annotations(self.index);
        self.fixed_at(bracket) == "[" && self.fixed_at(bracket + 1) != "]"
    }
}

fn step_operator(symbol: &str) -> Option<BinaryOp> {
    match symbol {
        "++" => Some(BinaryOp::Add),
        "--" => Some(BinaryOp::Subtract),
        _ => None,
    }
}
