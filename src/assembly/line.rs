//! One line of assembly as tokens, with a cursor over them.

use std::borrow::Cow;
use std::ops::Range;
use std::str::FromStr;

use super::error::{Parsed, Position, SyntaxError};

#[derive(Clone, PartialEq, Debug)]
pub enum Token<'t> {
    Word(Cow<'t, str>),
    Quoted(Vec<u16>),
    Mark(char),
}

pub struct Line<'t> {
    pub number: u32,
    /// Each with its bytes in the file.
    tokens: Vec<(Token<'t>, Range<usize>)>,
    next: usize,
}

impl<'t> Line<'t> {
    pub fn new(number: u32, tokens: Vec<(Token<'t>, Range<usize>)>) -> Self {
        Self { number, tokens, next: 0 }
    }

    pub fn is_finished(&self) -> bool {
        self.next >= self.tokens.len()
    }

    pub fn peek(&self, ahead: usize) -> Option<&Token<'t>> {
        self.tokens.get(self.next + ahead).map(|(token, _)| token)
    }

    pub fn peek_word(&self, ahead: usize) -> Option<&str> {
        match self.peek(ahead) {
            Some(Token::Word(word)) => Some(word),
            _ => None,
        }
    }

    pub fn is_name(&self, ahead: usize) -> bool {
        matches!(self.peek(ahead), Some(Token::Word(_) | Token::Quoted(_)))
    }

    pub fn opens_block(&self) -> bool {
        matches!(self.tokens.last(), Some((Token::Mark('{'), _)))
    }

    pub fn advance(&mut self) {
        self.next += 1;
    }

    /// Of the next token, or of the end of the line.
    pub fn position(&self) -> Position {
        let end = self.tokens.last().map_or(0, |(_, span)| span.end);
        let span = self.tokens.get(self.next).map_or(end..end, |(_, span)| span.clone());
        Position { line: self.number, span }
    }

    pub fn expected(&self, what: &str) -> SyntaxError {
        let found = match self.peek(0) {
            None => "the end of the line".into(),
            Some(Token::Word(word)) => format!("`{word}`"),
            Some(Token::Quoted(_)) => "a string".into(),
            Some(Token::Mark(mark)) => format!("`{mark}`"),
        };
        self.position().error(format!("expected {what}, found {found}"))
    }

    /// Takes the mark if it comes next.
    pub fn eat(&mut self, mark: char) -> bool {
        let found = self.peek(0) == Some(&Token::Mark(mark));
        if found {
            self.advance();
        }
        found
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        let found = self.peek_word(0) == Some(word);
        if found {
            self.advance();
        }
        found
    }

    pub fn expect(&mut self, mark: char) -> Parsed<()> {
        if self.eat(mark) { Ok(()) } else { Err(self.expected(&format!("`{mark}`"))) }
    }

    pub fn expect_word(&mut self, word: &str) -> Parsed<()> {
        if self.eat_word(word) { Ok(()) } else { Err(self.expected(&format!("`{word}`"))) }
    }

    pub fn finish(&self) -> Parsed<()> {
        if self.is_finished() { Ok(()) } else { Err(self.expected("the end of the line")) }
    }

    /// The next word, as `interpret` reads it.
    pub fn word_as<T>(&mut self, what: &str, interpret: impl FnOnce(&str) -> Option<T>) -> Parsed<T> {
        let value = self.peek_word(0).and_then(interpret).ok_or_else(|| self.expected(what))?;
        self.advance();
        Ok(value)
    }

    pub fn number<T: FromStr>(&mut self, what: &str) -> Parsed<T> {
        self.word_as(what, |word| word.parse().ok())
    }

    /// One or more items with commas between them.
    pub fn separated<T>(&mut self, mut item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(',') {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// Any number of items with commas between them, and then `close`.
    pub fn list_until<T>(&mut self, close: char, item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        if self.eat(close) {
            return Ok(Vec::new());
        }
        let items = self.separated(item)?;
        self.expect(close)?;
        Ok(items)
    }
}
