//! One line of assembly as tokens, with a cursor over them.

use std::borrow::Cow;
use std::ops::Range;
use std::str::FromStr;

use super::vocabulary::PUNCTUATION;
use crate::diagnostic::Kind;

#[derive(Clone, PartialEq, Debug)]
pub enum Token<'t> {
    Word(Cow<'t, str>),
    Quoted(Vec<u16>),
    Mark(char),
}

/// Where something stands in the file.
#[derive(Clone, Debug)]
pub struct Position {
    pub line: u32,
    pub span: Range<usize>,
}

#[derive(Debug)]
pub struct Fault {
    pub kind: Kind,
    pub position: Position,
    pub message: String,
}

pub type Parsed<T> = Result<T, Fault>;

impl Position {
    pub fn fault(&self, message: impl Into<String>) -> Fault {
        Fault { kind: Kind::Source, position: self.clone(), message: message.into() }
    }

    /// Refuses `count` of `what` if that is more than `limit`.
    pub fn within(&self, count: usize, limit: usize, what: &str) -> Parsed<()> {
        if count <= limit {
            return Ok(());
        }
        Err(Fault { kind: Kind::Limit, ..self.fault(format!("past the limit of {limit} {what}")) })
    }
}

pub struct Line<'t> {
    pub number: u32,
    tokens: Vec<(Token<'t>, Range<usize>)>,
    next: usize,
}

/// The lines that hold a token.
pub fn lines(text: &str) -> impl Iterator<Item = Parsed<Line<'_>>> {
    let mut offset = 0;
    let all = text.split('\n').zip(1..).map(move |(line, number)| {
        let start = offset;
        offset += line.len() + 1;
        Lexer { rest: line, end: start + line.len(), number }.line()
    });
    all.filter(|line| !line.as_ref().is_ok_and(Line::is_finished))
}

struct Lexer<'t> {
    rest: &'t str,
    end: usize,
    number: u32,
}

impl<'t> Lexer<'t> {
    fn offset(&self) -> usize {
        self.end - self.rest.len()
    }

    fn fault(&self, start: usize, message: &str) -> Fault {
        Position { line: self.number, span: start..self.offset() }.fault(message)
    }

    fn take(&mut self) -> Option<char> {
        let character = self.rest.chars().next()?;
        self.rest = &self.rest[character.len_utf8()..];
        Some(character)
    }

    fn line(mut self) -> Parsed<Line<'t>> {
        let mut tokens = Vec::new();
        loop {
            self.rest = self.rest.trim_start();
            let start = self.offset();
            let token = match self.rest.chars().next().filter(|_| !self.rest.starts_with("//")) {
                None => return Ok(Line { number: self.number, tokens, next: 0 }),
                Some('"') => self.quoted()?,
                Some(mark) if PUNCTUATION.contains(mark) => {
                    self.take();
                    Token::Mark(mark)
                }
                Some(_) => self.word()?,
            };
            tokens.push((token, start..self.offset()));
        }
    }

    fn word(&mut self) -> Parsed<Token<'t>> {
        let (start, text) = (self.offset(), self.rest);
        let ends = |&(index, character): &(usize, char)| {
            character.is_whitespace()
                || character == '"'
                || PUNCTUATION.contains(character)
                || text[index..].starts_with("//")
        };
        let word = &text[..text.char_indices().find(ends).map_or(text.len(), |(index, _)| index)];
        self.rest = &text[word.len()..];
        if !word.contains('\\') {
            return Ok(Token::Word(word.into()));
        }
        let mut letters = Lexer { rest: word, end: self.offset(), number: self.number };
        let mut units = Vec::new();
        while let Some(character) = letters.take() {
            letters.push_unescaped(character, &mut units)?;
        }
        let word =
            String::from_utf16(&units).map_err(|_| self.fault(start, "a name cannot hold half a surrogate pair"));
        Ok(Token::Word(word?.into()))
    }

    fn quoted(&mut self) -> Parsed<Token<'t>> {
        let start = self.offset();
        self.take();
        let mut units = Vec::new();
        loop {
            match self.take() {
                None => return Err(self.fault(start, "this string is not closed on its line")),
                Some('"') => return Ok(Token::Quoted(units)),
                Some(character) => self.push_unescaped(character, &mut units)?,
            }
        }
    }

    /// Appends the character just taken, or what the escape that it starts stands for.
    fn push_unescaped(&mut self, character: char, units: &mut Vec<u16>) -> Parsed<()> {
        if character != '\\' {
            units.extend_from_slice(character.encode_utf16(&mut [0; 2]));
            return Ok(());
        }
        let start = self.offset() - 1;
        let unit = match self.take() {
            Some('n') => Some(u16::from(b'\n')),
            Some('r') => Some(u16::from(b'\r')),
            Some('t') => Some(u16::from(b'\t')),
            Some(same @ ('"' | '\\')) => Some(same as u16),
            Some('u') => (0..4).try_fold(0, |unit, _| Some(unit * 16 + self.take()?.to_digit(16)? as u16)),
            _ => None,
        };
        let message = r#"unknown escape; the escapes are \n, \r, \t, \", \\ and \uXXXX"#;
        units.push(unit.ok_or_else(|| self.fault(start, message))?);
        Ok(())
    }
}

impl<'t> Line<'t> {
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
        Position { line: self.number, span: self.tokens.get(self.next).map_or(end..end, |(_, span)| span.clone()) }
    }

    pub fn expected(&self, what: &str) -> Fault {
        let found = match self.peek(0) {
            None => "the end of the line".into(),
            Some(Token::Word(word)) => format!("`{word}`"),
            Some(Token::Quoted(_)) => "a string".into(),
            Some(Token::Mark(mark)) => format!("`{mark}`"),
        };
        self.position().fault(format!("expected {what}, found {found}"))
    }

    pub fn eat(&mut self, mark: char) -> bool {
        let found = self.peek(0) == Some(&Token::Mark(mark));
        self.next += usize::from(found);
        found
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        let found = self.peek_word(0) == Some(word);
        self.next += usize::from(found);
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
        self.expect(close).map(|()| items)
    }
}
