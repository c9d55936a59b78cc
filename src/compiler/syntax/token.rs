//! The tokens of Java.

use super::ast::Literal;
use crate::compiler::report::Span;

#[derive(Clone, Copy)]
pub struct Token<'a> {
    pub kind: TokenKind<'a>,
    pub span: Span,
}

#[derive(Clone, Copy)]
pub enum TokenKind<'a> {
    /// A keyword, an operator or a separator, by its spelling.
    Fixed(&'static str),
    Identifier(&'a str),
    Literal(Literal<'a>),
    /// `2147483648` or `9223372036854775808L`, which only a minus sign may precede.
    NegatedOnly(Literal<'a>),
    End,
}

/// Operators and separators, each before its prefixes.
///
/// A `>` always stands alone, since it may close type arguments. The parser joins shifts and `>=`.
pub fn punctuation_starting_with(first: u8) -> &'static [&'static str] {
    match first {
        b'(' => &["("],
        b')' => &[")"],
        b'{' => &["{"],
        b'}' => &["}"],
        b'[' => &["["],
        b']' => &["]"],
        b';' => &[";"],
        b',' => &[","],
        b'@' => &["@"],
        b'~' => &["~"],
        b'?' => &["?"],
        b'>' => &[">"],
        b'.' => &["...", "."],
        b':' => &["::", ":"],
        b'=' => &["==", "="],
        b'!' => &["!=", "!"],
        b'<' => &["<<=", "<<", "<=", "<"],
        b'+' => &["++", "+=", "+"],
        b'-' => &["--", "-=", "->", "-"],
        b'*' => &["*=", "*"],
        b'/' => &["/=", "/"],
        b'%' => &["%=", "%"],
        b'^' => &["^=", "^"],
        b'&' => &["&&", "&=", "&"],
        b'|' => &["||", "|=", "|"],
        _ => &[],
    }
}

fn keywords_starting_with(first: u8) -> &'static [&'static str] {
    match first {
        b'_' => &["_"],
        b'a' => &["abstract", "assert"],
        b'b' => &["boolean", "break", "byte"],
        b'c' => &["case", "catch", "char", "class", "const", "continue"],
        b'd' => &["default", "do", "double"],
        b'e' => &["else", "enum", "extends"],
        b'f' => &["final", "finally", "float", "for"],
        b'g' => &["goto"],
        b'i' => &["if", "implements", "import", "instanceof", "int", "interface"],
        b'l' => &["long"],
        b'n' => &["native", "new"],
        b'p' => &["package", "private", "protected", "public"],
        b'r' => &["return"],
        b's' => &["short", "static", "strictfp", "super", "switch", "synchronized"],
        b't' => &["this", "throw", "throws", "transient", "try"],
        b'v' => &["void", "volatile"],
        b'w' => &["while"],
        _ => &[],
    }
}

/// Tells keywords and word literals from identifiers.
pub fn classify_word(word: &str) -> TokenKind<'_> {
    match word {
        "true" => TokenKind::Literal(Literal::Boolean(true)),
        "false" => TokenKind::Literal(Literal::Boolean(false)),
        "null" => TokenKind::Literal(Literal::Null),
        _ => {
            let keywords = keywords_starting_with(word.bytes().next().unwrap_or(0));
            let keyword = keywords.iter().find(|keyword| **keyword == word);
            keyword.map_or(TokenKind::Identifier(word), |keyword| TokenKind::Fixed(keyword))
        }
    }
}
