//! Cuts assembly text into lines, and each line into tokens.

use nom::Offset;

use super::error::{Parsed, Position, SyntaxError};
use super::line::{Line, Token};
use super::vocabulary::PUNCTUATION;

/// The lines that hold a token.
pub fn lines(text: &str) -> impl Iterator<Item = Parsed<Line<'_>>> {
    let all = text.split('\n').zip(1..).map(|(line, number)| {
        let end = text.offset(line) + line.len();
        Lexer { rest: line, end, number }.line()
    });
    all.filter(|line| !line.as_ref().is_ok_and(Line::is_finished))
}

struct Lexer<'t> {
    /// What is left of the line.
    rest: &'t str,
    /// The offset in the file at which `rest` ends.
    end: usize,
    number: u32,
}

impl<'t> Lexer<'t> {
    fn offset(&self) -> usize {
        self.end - self.rest.len()
    }

    fn error(&self, start: usize, message: &str) -> SyntaxError {
        Position { line: self.number, span: start..self.offset() }.error(message)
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
            if self.rest.is_empty() || self.rest.starts_with("//") {
                return Ok(Line::new(self.number, tokens));
            }
            let start = self.offset();
            let token = match self.rest.chars().next() {
                Some('"') => self.quoted()?,
                Some(mark) if PUNCTUATION.contains(mark) => {
                    self.take();
                    Token::Mark(mark)
                }
                _ => self.word()?,
            };
            tokens.push((token, start..self.offset()));
        }
    }

    fn word(&mut self) -> Parsed<Token<'t>> {
        let start = self.offset();
        let text = self.rest;
        let ends_word = |&(index, character): &(usize, char)| {
            character.is_whitespace()
                || character == '"'
                || PUNCTUATION.contains(character)
                || text[index..].starts_with("//")
        };
        let length = text.char_indices().find(ends_word).map_or(text.len(), |(index, _)| index);
        let (word, rest) = text.split_at(length);
        self.rest = rest;
        if !word.contains('\\') {
            return Ok(Token::Word(word.into()));
        }
        let mut letters = Lexer { rest: word, end: self.offset(), number: self.number };
        let mut units = Vec::new();
        while let Some(character) = letters.take() {
            letters.push_unescaped(character, &mut units)?;
        }
        match String::from_utf16(&units) {
            Ok(word) => Ok(Token::Word(word.into())),
            Err(_) => Err(self.error(start, "a name cannot hold half a surrogate pair")),
        }
    }

    fn quoted(&mut self) -> Parsed<Token<'t>> {
        let start = self.offset();
        self.take();
        let mut units = Vec::new();
        loop {
            match self.take() {
                None => return Err(self.error(start, "this string is not closed on its line")),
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
            Some('u') => self.four_hex_digits(),
            _ => None,
        };
        let message = r#"unknown escape; the escapes are \n, \r, \t, \", \\ and \uXXXX"#;
        let unit = unit.ok_or_else(|| self.error(start, message))?;
        units.push(unit);
        Ok(())
    }

    fn four_hex_digits(&mut self) -> Option<u16> {
        let mut value = 0;
        for _ in 0..4 {
            let digit = self.take()?.to_digit(16)?;
            value = value * 16 + digit as u16;
        }
        Some(value)
    }
}
