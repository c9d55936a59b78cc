//! A recursive-descent parser for Java 25. After an error it resumes at the next statement or member.

mod declarations;
mod expressions;
mod patterns;
mod statements;
mod types;
mod units;

use bumpalo::Bump;

use super::ast::{Name, UNNAMED, Unit, Variable};
use super::lexer::tokenize;
use super::token::{Token, TokenKind};
use crate::compiler::report::{Reporter, Span};
use crate::limits;

const UNDERSCORE_HINT: &str = "`_` declares a local variable, a lambda's parameter or a pattern that is never used";

/// Parses one file, whose first byte has the offset `base`.
pub fn parse<'a>(text: &'a str, base: u32, arena: &'a Bump, reporter: &Reporter) -> Unit<'a> {
    let errors_before = reporter.count();
    let tokens = tokenize(text, base, arena, reporter);

    let is_truncated = reporter.count() > errors_before;
    let mut parser = Parser {
        is_truncated,
        tokens,
        index: 0,
        depth: 0,
        deepest: 0,
        last_error: None,
        returns: ReturnForms::default(),
        in_case_label: false,
        arena,
        reporter,
    };
    let unit = parser.unit();
    reporter.sort_by_position_from(errors_before);
    unit
}

/// The error has been reported, and the parser is looking for a place to resume.
struct Failed;

type Parsed<T> = Result<T, Failed>;

/// The forms of `return` seen so far in the innermost lambda body.
#[derive(Clone, Copy, Default)]
struct ReturnForms {
    value: bool,
    nothing: bool,
}

struct Parser<'a, 'r> {
    tokens: Vec<Token<'a>>,
    /// Of the current token.
    index: usize,
    /// The level of the node under construction. Its limit bounds the recursion of every later pass.
    depth: usize,
    /// The lowest level that the innermost `nested` construct has reached so far.
    deepest: usize,
    /// The token at the last error. A second error there would only echo it.
    last_error: Option<usize>,
    /// The lexer has reported an error, which may have swallowed closing braces.
    is_truncated: bool,
    returns: ReturnForms,
    /// In a case label or a guard, outside any brackets, `a ->` does not start a lambda.
    in_case_label: bool,
    arena: &'a Bump,
    reporter: &'r Reporter,
}

impl<'a> Parser<'a, '_> {
    fn token_at(&self, index: usize) -> &Token<'a> {
        &self.tokens[index.min(self.tokens.len() - 1)]
    }

    /// The spelling of a keyword, operator or separator, and otherwise the empty string.
    fn fixed_at(&self, index: usize) -> &'static str {
        match self.token_at(index).kind {
            TokenKind::Fixed(text) => text,
            _ => "",
        }
    }

    fn identifier_at(&self, index: usize) -> Option<&'a str> {
        match self.token_at(index).kind {
            TokenKind::Identifier(text) => Some(text),
            _ => None,
        }
    }

    fn peek(&self) -> &'static str {
        self.fixed_at(self.index)
    }

    fn ahead(&self, distance: usize) -> &'static str {
        self.fixed_at(self.index + distance)
    }

    fn at_word(&self, word: &str) -> bool {
        self.identifier_at(self.index) == Some(word)
    }

    fn at_end(&self) -> bool {
        self.index + 1 >= self.tokens.len()
    }

    fn span(&self) -> Span {
        self.token_at(self.index).span
    }

    fn previous_span(&self) -> Span {
        self.token_at(self.index.saturating_sub(1)).span
    }

    /// From the start of `first` to the last token consumed.
    fn since(&self, first: Span) -> Span {
        first.to(self.previous_span())
    }

    fn advance(&mut self) -> Span {
        let span = self.span();
        if !self.at_end() {
            self.index += 1;
        }
        span
    }

    fn eat(&mut self, text: &str) -> bool {
        let found = self.peek() == text;
        if found {
            self.index += 1;
        }
        found
    }

    fn report(&mut self, span: Span, message: &str, hint: Option<&str>) {
        let is_echo = self.last_error == Some(self.index) || (self.is_truncated && self.at_end());
        self.last_error = Some(self.index);
        if is_echo {
            return;
        }
        if self.at_end() {
            self.reporter.error(self.span(), "reached end of file while parsing").hint("a closing `}` may be missing");
        } else {
            self.reporter.error(span, message).maybe_hint(hint);
        }
    }

    fn fail<T>(&mut self, message: &str) -> Parsed<T> {
        self.report(self.span(), message, None);
        Err(Failed)
    }

    fn fail_with<T>(&mut self, message: &str, hint: &str) -> Parsed<T> {
        self.report(self.span(), message, Some(hint));
        Err(Failed)
    }

    /// Reports something missing, where it belongs: right after the previous token.
    fn missing<T>(&mut self, what: &str) -> Parsed<T> {
        self.report(self.previous_span().last_byte(), &format!("{what} expected"), None);
        Err(Failed)
    }

    fn expect(&mut self, text: &str) -> Parsed<Span> {
        if self.peek() == text { Ok(self.advance()) } else { self.missing(&format!("'{text}'")) }
    }

    /// A semicolon that is forgotten at the end of a line is common enough to go on as if it were there.
    fn semicolon(&mut self) -> Parsed<()> {
        if self.eat(";") {
            return Ok(());
        }
        let previous = self.previous_span();
        self.report(previous.last_byte(), "';' expected", Some("end the statement or declaration with `;`"));
        if self.reporter.on_one_line(previous.to(self.span())) { Err(Failed) } else { Ok(()) }
    }

    fn name(&mut self) -> Parsed<Name<'a>> {
        match self.identifier_at(self.index) {
            Some(text) => Ok(Name { text, span: self.advance() }),
            None if self.peek() == UNNAMED => self.misplaced_underscore(),
            None if matches!(self.peek(), "enum" | "assert") => {
                self.fail(&format!("'{}' is a keyword, and may not be used as an identifier", self.peek()))
            }
            None => self.missing("<identifier>"),
        }
    }

    /// The name in a declaration that may be unnamed.
    fn variable_name(&mut self) -> Parsed<Name<'a>> {
        if self.peek() != UNNAMED {
            return self.name();
        }
        let span = self.advance();
        if self.peek() == "[" {
            return self.fail("an unnamed variable cannot be followed by brackets");
        }
        Ok(Name { text: UNNAMED, span })
    }

    fn misplaced_underscore<T>(&mut self) -> Parsed<T> {
        self.fail_with("underscore not allowed here", UNDERSCORE_HINT)
    }

    /// For fields and the parameters of methods, which are parsed as local variables are.
    fn require_names(&mut self, variables: &[Variable]) {
        if let Some(unnamed) = variables.iter().find(|variable| variable.name.text == UNNAMED) {
            self.report(unnamed.name.span, "underscore not allowed here", Some(UNDERSCORE_HINT));
        }
    }

    fn optional_name(&mut self) -> Option<Name<'a>> {
        let text = self.identifier_at(self.index)?;
        Some(Name { text, span: self.advance() })
    }

    fn qualified_name(&mut self) -> Parsed<&'a [Name<'a>]> {
        let mut names = vec![self.name()?];
        while self.peek() == "." && self.ahead(1) != "*" {
            self.advance();
            names.push(self.name()?);
        }
        Ok(self.alloc_slice(&names))
    }

    fn alloc<T>(&self, node: T) -> &'a T {
        self.arena.alloc(node)
    }

    fn alloc_slice<T: Copy>(&self, nodes: &[T]) -> &'a [T] {
        self.arena.alloc_slice_copy(nodes)
    }

    /// One or more items with `separator` between them.
    fn separated<T: Copy>(&mut self, separator: &str, mut item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<&'a [T]> {
        let mut items = vec![item(self)?];
        while self.eat(separator) {
            items.push(item(self)?);
        }
        Ok(self.alloc_slice(&items))
    }

    /// `(a, b)`, which may be empty.
    fn parenthesized_list<T: Copy>(&mut self, item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<&'a [T]> {
        self.expect("(")?;
        let items = if self.peek() == ")" { &[] } else { self.separated(",", item)? };
        if self.eat(")") { Ok(items) } else { self.missing("')' or ','") }
    }

    /// `{a, b,}`, which may be empty.
    fn braced_list<T: Copy>(&mut self, mut item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<&'a [T]> {
        self.expect("{")?;
        let mut items = Vec::new();
        if !self.eat(",") {
            while self.peek() != "}" {
                items.push(self.nested(&mut item)?);
                if !self.eat(",") {
                    break;
                }
            }
        }
        self.expect("}")?;
        Ok(self.alloc_slice(&items))
    }

    /// Counts one more level of the tree, until the enclosing `nested` ends.
    fn deepen(&mut self) -> Parsed<()> {
        self.depth += 1;
        self.deepest = self.deepest.max(self.depth);
        self.check_depth()
    }

    /// What has been parsed of the current construct becomes the left operand of a new node, as `a + b` does in
    /// `a + b + c`. All of it moves one level down, however deep it is already.
    fn sink_left_operand(&mut self) -> Parsed<()> {
        self.deepest += 1;
        self.check_depth()
    }

    fn check_depth(&mut self) -> Parsed<()> {
        if self.deepest <= limits::SOURCE_DEPTH {
            return Ok(());
        }
        self.give_up(&format!("the code is nested more than {} levels deep", limits::SOURCE_DEPTH))
    }

    /// Reports that a limit is passed, and abandons the file.
    fn give_up<T>(&mut self, message: &str) -> Parsed<T> {
        self.reporter.limit(self.span(), message);
        self.index = self.tokens.len() - 1;
        self.last_error = Some(self.index);
        Err(Failed)
    }

    /// Parses a construct one level further down.
    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let outer_depth = self.depth;
        let outer_deepest = self.deepest;
        self.deepest = outer_depth;
        let result = match self.deepen() {
            Ok(()) => parse(self),
            Err(failed) => Err(failed),
        };
        self.depth = outer_depth;
        self.deepest = self.deepest.max(outer_deepest);
        result
    }

    /// Parses a statement or member. On failure, skips the rest of it.
    fn recovering<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Option<T> {
        let start = self.index;
        let result = self.nested(parse).ok();
        if result.is_none() && !self.at_end() {
            self.skip_construct(start);
        }
        result
    }

    /// Moves past the first `;` or `}` after the error that ends the construct begun at `start`.
    fn skip_construct(&mut self, start: usize) {
        let error = self.index;
        let is_for = self.fixed_at(start) == "for";
        let mut braces = 0;
        let mut parentheses = 0;
        self.index = start;
        while !self.at_end() {
            let token = self.peek();
            match token {
                "}" if braces == 0 && self.index > start => break,
                "{" => braces += 1,
                "}" => braces -= 1,
                "(" => parentheses += 1,
                ")" => parentheses -= 1,
                _ => {}
            }
            self.index += 1;
            let ends = token == "}" || (token == ";" && !(is_for && parentheses > 0));
            let continues = matches!(self.peek(), "else" | "catch" | "finally" | ")" | ",");
            if ends && !continues && braces <= 0 && self.index > error {
                break;
            }
        }
        self.last_error = Some(self.index);
    }

    /// The index after the parenthesis that closes the one at `index`.
    fn skip_parentheses(&self, mut index: usize) -> Option<usize> {
        let mut open = 0;
        while index < self.tokens.len() {
            match self.fixed_at(index) {
                "(" => open += 1,
                ")" if open == 1 => return Some(index + 1),
                ")" => open -= 1,
                ";" => break,
                _ => {}
            }
            index += 1;
        }
        None
    }
}
