//! Blocks and statements.

use super::types::primitive_named;
use super::{Parsed, Parser};
use crate::compiler::syntax::ast::{
    Block, Case, Catch, ClassKind, Expr, ExprKind, For, Label, Resource, Stmt, StmtKind, Switch, Try, Variable,
};

impl<'a> Parser<'a, '_> {
    pub(super) fn block(&mut self) -> Parsed<Block<'a>> {
        let open = self.expect("{")?;
        let statements = self.statements(&["}"]);
        let close = self.expect("}")?;
        Ok(Block { statements, open, close })
    }

    fn statements(&mut self, terminators: &[&str]) -> &'a [Stmt<'a>] {
        let mut statements = Vec::new();
        while !terminators.contains(&self.peek()) && !self.at_end() {
            if let Some(statement) = self.recovering(Self::block_statement) {
                statements.push(statement);
            }
        }
        self.alloc_slice(&statements)
    }

    fn at_local_declaration(&self) -> bool {
        let primitive = primitive_named(self.peek()).is_some()
            && self.skip_type(self.index).is_some_and(|after| !matches!(self.fixed_at(after), "." | "::"));
        matches!(self.peek(), "final" | "abstract" | "strictfp" | "@")
            || primitive
            || (!self.at_yield() && self.at_declaration())
    }

    /// `yield` is no keyword, so `yield++;` and `yield = 1;` use a variable of that name.
    fn at_yield(&self) -> bool {
        if !self.at_word("yield") {
            return false;
        }
        match self.ahead(1) {
            "++" | "--" => self.ahead(2) != ";",
            "(" => self.ahead(2) != ")" || self.ahead(3) == "->",
            "" | "+" | "-" | "!" | "~" | "new" | "switch" | "this" | "super" | "void" => true,
            other => primitive_named(other).is_some(),
        }
    }

    fn block_statement(&mut self) -> Parsed<Stmt<'a>> {
        let sealed = self.peek().is_empty() && self.modifier().is_some();
        if !sealed && self.class_kind().is_none() && !self.at_local_declaration() {
            let start = self.span();
            let kind = self.statement_kind()?;
            return Ok(Stmt { kind, span: self.since(start) });
        }
        let modifiers = self.modifiers()?;
        if let Some(kind) = self.class_kind() {
            if kind == ClassKind::Annotation {
                return self.fail("annotation interface declaration not allowed here");
            }
            let class = self.class(modifiers, kind)?;
            return Ok(Stmt { kind: StmtKind::Class(class), span: class.span });
        }
        let ty = self.local_type()?;
        let variables = self.declarators(modifiers, ty)?;
        self.semicolon()?;
        Ok(declaration(variables))
    }

    /// The body of an `if`, a loop or a label, where a declaration is not allowed.
    fn statement(&mut self) -> Parsed<&'a Stmt<'a>> {
        let statement = self.nested(Self::block_statement)?;
        if matches!(statement.kind, StmtKind::Variables(_) | StmtKind::Class(_)) {
            self.report(statement.span, "declaration not allowed here", Some("put it in a block: `{ ... }`"));
        }
        Ok(self.alloc(statement))
    }

    fn statement_kind(&mut self) -> Parsed<StmtKind<'a>> {
        let keyword = self.peek();
        match keyword {
            "{" => return self.block().map(StmtKind::Block),
            "else" => {
                return self.fail_with("'else' without 'if'", "several statements between `if` and `else` need braces");
            }
            "catch" | "finally" => return self.fail(&format!("'{keyword}' without 'try'")),
            "public" | "protected" | "private" | "static" => {
                return self.fail_with(
                    "illegal start of expression",
                    "members cannot be declared inside a method; a `}` may be missing before this",
                );
            }
            "case" | "default" => return self.fail(&format!("orphaned {keyword}")),
            ";" | "if" | "while" | "for" | "switch" | "synchronized" | "try" => return self.compound_statement(),
            _ if self.ahead(1) == ":" && self.identifier_at(self.index).is_some() => {
                let label = self.name()?;
                self.advance();
                return Ok(StmtKind::Labeled(label, self.statement()?));
            }
            _ => {}
        }
        let kind = self.simple_statement()?;
        self.semicolon()?;
        Ok(kind)
    }

    fn compound_statement(&mut self) -> Parsed<StmtKind<'a>> {
        let keyword = self.peek();
        self.advance();
        Ok(match keyword {
            "if" => {
                let condition = self.condition()?;
                let then = self.statement()?;
                let otherwise = if self.eat("else") { Some(self.statement()?) } else { None };
                StmtKind::If(condition, then, otherwise)
            }
            "while" => {
                let condition = self.condition()?;
                StmtKind::While(condition, self.statement()?)
            }
            "for" => self.for_statement()?,
            "switch" => StmtKind::Switch(self.switch(false)?),
            "synchronized" => {
                let monitor = self.condition()?;
                StmtKind::Synchronized(monitor, self.block()?)
            }
            "try" => self.try_statement()?,
            _ => StmtKind::Empty,
        })
    }

    /// A statement that ends in a semicolon, without it.
    fn simple_statement(&mut self) -> Parsed<StmtKind<'a>> {
        Ok(if self.eat("do") {
            let body = self.statement()?;
            self.expect("while")?;
            StmtKind::Do(body, self.condition()?)
        } else if self.eat("break") {
            StmtKind::Break(self.optional_name())
        } else if self.eat("continue") {
            StmtKind::Continue(self.optional_name())
        } else if self.eat("return") {
            let value = self.expression_unless(";")?;
            self.returns.value |= value.is_some();
            self.returns.nothing |= value.is_none();
            StmtKind::Return(value)
        } else if self.eat("throw") {
            StmtKind::Throw(self.boxed_expression()?)
        } else if self.eat("assert") {
            let condition = self.boxed_expression()?;
            let detail = if self.eat(":") { Some(self.boxed_expression()?) } else { None };
            StmtKind::Assert(condition, detail)
        } else if self.at_yield() {
            self.advance();
            StmtKind::Yield(self.boxed_expression()?)
        } else {
            self.expression_statement()?.kind
        })
    }

    fn expression_unless(&mut self, terminator: &str) -> Parsed<Option<&'a Expr<'a>>> {
        if self.peek() == terminator { Ok(None) } else { self.boxed_expression().map(Some) }
    }

    fn expression_statement(&mut self) -> Parsed<Stmt<'a>> {
        let expr = self.boxed_expression()?;
        if !expr.is_statement() {
            self.report(
                expr.span,
                "not a statement",
                Some("only an assignment, `++`, `--`, a call or `new` may stand alone"),
            );
        }
        Ok(Stmt { kind: StmtKind::Expr(expr), span: expr.span })
    }

    fn condition(&mut self) -> Parsed<&'a Expr<'a>> {
        self.expect("(")?;
        let condition = self.boxed_expression()?;
        self.expect(")")?;
        Ok(condition)
    }

    fn for_statement(&mut self) -> Parsed<StmtKind<'a>> {
        self.expect("(")?;
        let initializers = if self.at_local_declaration() {
            let modifiers = self.modifiers()?;
            let ty = self.local_type()?;
            let variables = self.declarators(modifiers, ty)?;
            if let [variable @ Variable { initializer: None, .. }] = variables
                && self.eat(":")
            {
                let iterable = self.boxed_expression()?;
                self.expect(")")?;
                return Ok(StmtKind::ForEach(variable, iterable, self.statement()?));
            }
            self.alloc_slice(&[declaration(variables)])
        } else {
            self.expression_statements(";")?
        };
        self.expect(";")?;
        let condition = self.expression_unless(";")?;
        self.expect(";")?;
        let updates = self.expression_statements(")")?;
        self.expect(")")?;
        let body = self.statement()?;
        Ok(StmtKind::For(self.alloc(For { initializers, condition, updates, body })))
    }

    fn expression_statements(&mut self, terminator: &str) -> Parsed<&'a [Stmt<'a>]> {
        if self.peek() == terminator { Ok(&[]) } else { self.separated(",", Self::expression_statement) }
    }

    /// What follows the keyword `switch`.
    pub(super) fn switch(&mut self, is_expression: bool) -> Parsed<&'a Switch<'a>> {
        let selector = self.condition()?;
        self.expect("{")?;
        let mut cases = Vec::new();
        while self.peek() != "}" && !self.at_end() {
            if let Some(case) = self.recovering(|p| p.case(is_expression)) {
                cases.push(case);
            }
        }
        let close = self.expect("}")?;
        Ok(self.alloc(Switch { selector, cases: self.alloc_slice(&cases), close }))
    }

    fn case(&mut self, is_expression: bool) -> Parsed<Case<'a>> {
        let span = self.span();
        let (labels, guard) = if self.eat("default") {
            (self.alloc_slice(&[Label::Default(span)]), None)
        } else if self.eat("case") {
            self.labels_and_guard()?
        } else {
            return self.fail("case, default, or '}' expected");
        };
        if self.eat(":") {
            return Ok(Case { labels, guard, is_arrow: false, body: self.statements(&["case", "default", "}"]), span });
        }
        if !self.eat("->") {
            return self.missing(": or ->");
        }
        let body = if matches!(self.peek(), "{" | "throw") {
            *self.statement()?
        } else if is_expression {
            let value = self.boxed_expression()?;
            self.semicolon()?;
            Stmt { kind: StmtKind::Yield(value), span: value.span }
        } else {
            let statement = self.expression_statement()?;
            self.semicolon()?;
            statement
        };
        Ok(Case { labels, guard, is_arrow: true, body: self.alloc_slice(&[body]), span })
    }

    fn try_statement(&mut self) -> Parsed<StmtKind<'a>> {
        let keyword = self.previous_span();
        let earlier_error = self.last_error;
        let mut resources = Vec::new();
        if self.eat("(") {
            resources.push(self.resource()?);
            while self.eat(";") && self.peek() != ")" {
                resources.push(self.resource()?);
            }
            self.expect(")")?;
        }
        let body = self.block()?;
        let mut catches = Vec::new();
        while self.peek() == "catch" {
            catches.push(self.catch_clause()?);
        }
        let finally = if self.eat("finally") { Some(self.block()?) } else { None };
        // After an error in the body, its braces are not to be trusted.
        if resources.is_empty() && catches.is_empty() && finally.is_none() && self.last_error == earlier_error {
            self.report(keyword, "'try' without 'catch', 'finally' or resource declarations", None);
        }
        Ok(StmtKind::Try(self.alloc(Try {
            resources: self.alloc_slice(&resources),
            body,
            catches: self.alloc_slice(&catches),
            finally,
        })))
    }

    fn catch_clause(&mut self) -> Parsed<Catch<'a>> {
        let span = self.advance();
        self.expect("(")?;
        let modifiers = self.modifiers()?;
        let types = self.separated("|", Self::ty)?;
        let name = self.variable_name()?;
        self.expect(")")?;
        let body = self.block()?;
        Ok(Catch { modifiers, types, name, body, span })
    }

    fn resource(&mut self) -> Parsed<Resource<'a>> {
        // Lowering nests each resource in the one before it.
        self.deepen()?;
        if !self.at_local_declaration() {
            let expr = self.boxed_expression()?;
            if !matches!(expr.kind, ExprKind::Name(_) | ExprKind::Select(..) | ExprKind::This(_)) {
                self.report(
                    expr.span,
                    "a resource must be a variable declaration, or a final or effectively final variable",
                    None,
                );
            }
            return Ok(Resource::Existing(expr));
        }
        let modifiers = self.modifiers()?;
        let ty = self.local_type()?;
        let variable = self.declarator(modifiers, ty)?;
        if variable.initializer.is_none() {
            return self.missing("'='");
        }
        Ok(Resource::Declared(self.alloc(variable)))
    }
}

fn declaration<'a>(variables: &'a [Variable<'a>]) -> Stmt<'a> {
    Stmt { kind: StmtKind::Variables(variables), span: variables[0].name.span }
}
