//! Splits source text into tokens (JLS 3).

use bumpalo::Bump;

use super::ast::Literal;
use super::literal;
use super::token::{Token, TokenKind, classify_word, punctuation_starting_with};
use crate::compiler::report::{Reporter, Span};

const BACKSLASH: u32 = b'\\' as u32;
const QUOTE: u32 = b'"' as u32;

/// Tokenises `text`, whose first byte has the offset `base`. The last token is always `End`.
pub fn tokenize<'a>(text: &'a str, base: u32, arena: &'a Bump, reporter: &Reporter) -> Vec<Token<'a>> {
    let position = if text.starts_with('\u{feff}') { '\u{feff}'.len_utf8() } else { 0 };
    let mut lexer = Lexer { text, base, position, arena, reporter };
    let mut tokens: Vec<Token> = Vec::with_capacity(text.len() / 5);
    while let Some(first) = lexer.skip_trivia() {
        let start = lexer.position;
        if let Some(kind) = lexer.token(first) {
            tokens.push(Token { kind, span: lexer.span_from(start) });
        }
    }
    let span = tokens.last().map_or(Span::new(base, base), |last| last.span);
    tokens.push(Token { kind: TokenKind::End, span });
    tokens
}

struct Lexer<'a, 'r> {
    text: &'a str,
    /// The offset of the text's first byte among all sources.
    base: u32,
    position: usize,
    arena: &'a Bump,
    reporter: &'r Reporter,
}

impl<'a> Lexer<'a, '_> {
    fn span_from(&self, start: usize) -> Span {
        Span::new(self.base + start as u32, self.base + self.position as u32)
    }

    /// The code point at `at`, with `\u` escapes translated, and the offset after it.
    /// An escape may give a lone surrogate, so this is not a `char`.
    #[inline]
    fn read(&self, at: usize) -> Option<(u32, usize)> {
        match *self.text.as_bytes().get(at)? {
            b'\\' if self.starts_escape(at) => Some(self.unicode_escape(at).unwrap_or((BACKSLASH, at + 1))),
            byte if byte.is_ascii() => Some((byte.into(), at + 1)),
            _ => self.text[at..].chars().next().map(|c| (c.into(), at + c.len_utf8())),
        }
    }

    /// A backslash that is itself escaped starts none (JLS 3.3).
    fn starts_escape(&self, at: usize) -> bool {
        let backslashes_before = || self.text[..at].bytes().rev().take_while(|&b| b == b'\\').count();
        self.text.as_bytes()[at..].starts_with(b"\\u") && backslashes_before() % 2 == 0
    }

    fn unicode_escape(&self, at: usize) -> Option<(u32, usize)> {
        let u_count = self.text[at + 1..].bytes().take_while(|&b| b == b'u').count();
        let digits_at = at + 1 + u_count;
        let mut value = 0;
        for digit in self.text.get(digits_at..digits_at + 4)?.chars() {
            value = value * 16 + digit.to_digit(16)?;
        }
        Some((value, digits_at + 4))
    }

    /// The next character if it is ASCII, and otherwise a byte that is not.
    #[inline]
    fn peek(&self) -> Option<u8> {
        self.read(self.position).map(|(code, _)| u8::try_from(code).unwrap_or(u8::MAX))
    }

    #[inline]
    fn advance(&mut self) -> Option<u32> {
        let start = self.position;
        let (code, next) = self.read(start)?;
        self.position = next;
        if code == BACKSLASH && next == start + 1 && self.starts_escape(start) {
            self.reporter
                .error(self.span_from(start), "illegal unicode escape")
                .hint("`\\u` needs four hexadecimal digits, even in a comment");
        }
        Some(code)
    }

    fn eat(&mut self, expected: &str) -> bool {
        let mut at = self.position;
        for byte in expected.bytes() {
            match self.read(at) {
                Some((code, next)) if code == u32::from(byte) => at = next,
                _ => return false,
            }
        }
        self.position = at;
        true
    }

    fn at_line_end(&self) -> bool {
        matches!(self.peek(), None | Some(b'\n' | b'\r'))
    }

    /// Skips white space and comments, and peeks at what follows.
    fn skip_trivia(&mut self) -> Option<u8> {
        loop {
            let start = self.position;
            match self.peek()? {
                b' ' | b'\t' | b'\n' | b'\r' | 0x0c | 0x1a => {
                    self.advance();
                }
                b'/' if self.eat("//") => {
                    while !self.at_line_end() {
                        self.advance();
                    }
                }
                b'/' if self.eat("/*") => {
                    let opening = self.span_from(start);
                    while !self.eat("*/") {
                        if self.advance().is_none() {
                            self.reporter.error(opening, "unclosed comment").hint("end it with `*/`");
                            return None;
                        }
                    }
                }
                first => return Some(first),
            }
        }
    }

    fn token(&mut self, first: u8) -> Option<TokenKind<'a>> {
        let start = self.position;
        let digit_follows = || {
            let second = self.read(start).and_then(|(_, next)| self.read(next));
            second.is_some_and(|(code, _)| (0x30..=0x39).contains(&code))
        };
        match first {
            b'0'..=b'9' => return Some(self.number()),
            b'.' if digit_follows() => return Some(self.number()),
            b'"' if self.eat("\"\"\"") => return Some(self.text_block(start)),
            b'"' => return Some(self.string()),
            b'\'' => return Some(self.character()),
            _ => {}
        }
        for text in punctuation_starting_with(first) {
            if self.eat(text) {
                return Some(TokenKind::Fixed(text));
            }
        }
        if let Some(word) = self.word() {
            return Some(classify_word(word));
        }
        let code = self.advance()?;
        let shown = match char::from_u32(code) {
            Some(c) if c.is_ascii_graphic() => c.to_string(),
            _ => format!("\\u{code:04x}"),
        };
        self.reporter.error(self.span_from(start), format!("illegal character: '{shown}'"));
        None
    }

    /// The next character, with an escaped surrogate pair joined.
    fn peek_char(&self) -> Option<(char, usize)> {
        let (code, next) = self.read(self.position)?;
        if let Some(c) = char::from_u32(code) {
            return Some((c, next));
        }
        let (low, next) = self.read(next)?;
        let pair = [u16::try_from(code).ok()?, u16::try_from(low).ok()?];
        Some((char::decode_utf16(pair).next()?.ok()?, next))
    }

    fn word(&mut self) -> Option<&'a str> {
        let start = self.position;
        let rest = &self.text.as_bytes()[start..];
        // Most words are ASCII without escapes, and need no copy.
        let plain = rest.iter().take_while(|&&b| b.is_ascii_alphanumeric() || b == b'_' || b == b'$').count();
        if plain > 0 && rest.get(plain).is_none_or(|&b| b.is_ascii() && b != b'\\') {
            self.position += plain;
            return Some(&self.text[start..self.position]);
        }
        let mut word = String::new();
        while let Some((c, next)) = self.peek_char() {
            if starts_identifier(c) || (!word.is_empty() && unicode_ident::is_xid_continue(c)) {
                word.push(c);
            } else if word.is_empty() || !is_ignorable(c) {
                break;
            }
            self.position = next;
        }
        if word.is_empty() { None } else { Some(self.arena.alloc_str(&word)) }
    }

    fn number(&mut self) -> TokenKind<'a> {
        let start = self.position;
        let mut text = String::new();
        while let Some(byte) = self.peek().filter(|&byte| literal::continues_number(&text, byte)) {
            text.push(byte.to_ascii_lowercase().into());
            self.advance();
        }
        match literal::number(&text) {
            Ok(token) => token,
            Err(error) => {
                self.reporter.error(self.span_from(start), error.message).maybe_hint(error.hint);
                TokenKind::Literal(Literal::Int(0))
            }
        }
    }

    /// Reads up to the closing `quote` on this line, leaving escape sequences as they are.
    fn quoted(&mut self, quote: u32) -> Option<Vec<u32>> {
        self.advance();
        let mut raw = Vec::new();
        while !self.at_line_end() {
            let code = self.advance()?;
            if code == quote {
                return Some(raw);
            }
            raw.push(code);
            if code == BACKSLASH && !self.at_line_end() {
                raw.push(self.advance()?);
            }
        }
        None
    }

    fn unescape(&self, raw: &[u32], start: usize) -> &'a [u16] {
        let Some(units) = literal::unescape(raw) else {
            self.reporter.error(self.span_from(start), "illegal escape character").hint("write `\\\\` for a backslash");
            return &[0];
        };
        self.arena.alloc_slice_copy(&units)
    }

    fn string(&mut self) -> TokenKind<'a> {
        let start = self.position;
        let Some(raw) = self.quoted(QUOTE) else {
            self.reporter
                .error(self.span_from(start), "unclosed string literal")
                .hint("a string must end with `\"` on the line where it starts");
            return TokenKind::Literal(Literal::String(&[]));
        };
        TokenKind::Literal(Literal::String(self.unescape(&raw, start)))
    }

    fn character(&mut self) -> TokenKind<'a> {
        let start = self.position;
        let units = self.quoted(b'\''.into()).map(|raw| self.unescape(&raw, start));
        let message = match units {
            Some(&[unit]) => return TokenKind::Literal(Literal::Char(unit)),
            Some([]) => "empty character literal",
            _ => "unclosed character literal",
        };
        self.reporter
            .error(self.span_from(start), message)
            .hint("single quotes hold one character; a string takes double quotes");
        TokenKind::Literal(Literal::Char(0))
    }

    fn text_block(&mut self, start: usize) -> TokenKind<'a> {
        let opening = self.span_from(start);
        while self.eat(" ") || self.eat("\t") || self.eat("\x0c") {}
        if !(self.eat("\r\n") || self.eat("\n") || self.eat("\r")) {
            self.reporter.error(opening, "illegal text block open delimiter sequence, missing line terminator");
        }
        let mut raw = Vec::new();
        let mut escaped = false;
        while escaped || !self.eat("\"\"\"") {
            let code = if self.eat("\r\n") || self.eat("\r") { Some(b'\n'.into()) } else { self.advance() };
            let Some(code) = code else {
                self.reporter.error(opening, "unclosed text block");
                break;
            };
            escaped = code == BACKSLASH && !escaped;
            raw.push(code);
        }
        // Escapes are translated last, so that `\s` and `\n` take no part in the indentation (JLS 3.10.6).
        let stripped = literal::strip_indent(&raw);
        TokenKind::Literal(Literal::String(self.unescape(&stripped, start)))
    }
}

pub fn is_identifier(text: &str) -> bool {
    let is_word = text.starts_with(starts_identifier)
        && text.chars().all(|c| starts_identifier(c) || unicode_ident::is_xid_continue(c));
    is_word && matches!(classify_word(text), TokenKind::Identifier(_))
}

fn starts_identifier(c: char) -> bool {
    let currency = matches!(c, '$' | '\u{a2}'..='\u{a5}' | '\u{e3f}' | '\u{20a0}'..='\u{20bf}')
        || matches!(c, '\u{ffe0}' | '\u{ffe1}' | '\u{ffe5}');
    let connector = matches!(c, '_' | '\u{203f}' | '\u{2040}' | '\u{ff3f}');
    unicode_ident::is_xid_start(c) || currency || connector
}

/// Format characters, which may stand inside an identifier without being part of it.
fn is_ignorable(c: char) -> bool {
    matches!(c, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2064}' | '\u{feff}')
}
