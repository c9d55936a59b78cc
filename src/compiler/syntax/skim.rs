//! What a file's tokens alone tell. This needs no deep stack, and gives an answer for a file with errors too.

use std::ops::Range;

use bumpalo::Bump;

use super::lexer::tokenize;
use super::token::TokenKind;
use crate::compiler::report::Reporter;
use crate::diagnostic::SourceFile;

#[derive(Default)]
pub struct Skimmed {
    pub package: String,
    /// The simple names of the top-level classes.
    pub classes: Vec<String>,
}

pub fn skim(source: &SourceFile) -> Skimmed {
    let arena = Bump::new();
    let reporter = Reporter::new(std::slice::from_ref(source));
    let tokens = tokenize(&source.text, 0, &arena, &reporter);
    let mut skimmed = Skimmed::default();
    let mut depth = 0usize;
    let mut is_in_package = false;
    for pair in tokens.windows(2) {
        match (pair[0].kind, pair[1].kind) {
            (TokenKind::Fixed("{" | "("), _) => depth += 1,
            (TokenKind::Fixed("}" | ")"), _) => depth = depth.saturating_sub(1),
            _ if depth > 0 => {}
            (TokenKind::Fixed("package"), _) => is_in_package = true,
            (TokenKind::Fixed(";"), _) => is_in_package = false,
            (TokenKind::Fixed(part) | TokenKind::Identifier(part), _) if is_in_package => skimmed.package += part,
            (
                TokenKind::Fixed("class" | "interface" | "enum") | TokenKind::Identifier("record"),
                TokenKind::Identifier(name),
            ) => {
                skimmed.classes.push(name.to_owned());
            }
            // A method outside any class: the classes so far are members of a compact file's own.
            (TokenKind::Fixed("void"), TokenKind::Identifier("main")) => {
                skimmed.classes = vec![super::implicit_class_name(&source.path).to_owned()];
                break;
            }
            _ => {}
        }
    }
    skimmed
}

/// The first offset at which the character stands in code or in a literal.
pub fn find_outside_comments(source: &SourceFile, wanted: char) -> Option<usize> {
    let arena = Bump::new();
    let reporter = Reporter::new(std::slice::from_ref(source));
    // Anywhere but in a comment, a letter becomes part of a token. This one takes as many bytes as a replacement.
    let text = source.text.replace(wanted, "\u{4e00}");
    let tokens = tokenize(&text, 0, &arena, &reporter);
    tokens.iter().find_map(|token| {
        let start = token.span.start as usize;
        Some(start + source.text.get(start..token.span.end as usize)?.find(wanted)?)
    })
}

/// A part of a file that other declarations do not depend on, by its bytes.
pub enum Stretch {
    Import(Range<usize>),
    /// That of a method or constructor which lies in no other, with its braces.
    Body(Range<usize>),
}

/// In the order of the text. It takes the body of an enum constant with arguments for that of a method.
pub fn stretches(source: &SourceFile) -> Vec<Stretch> {
    let arena = Bump::new();
    let reporter = Reporter::new(std::slice::from_ref(source));
    let tokens = tokenize(&source.text, 0, &arena, &reporter);
    let mut tokens = tokens.iter();
    let mut stretches = Vec::new();
    // What the declaration at hand has had so far.
    let mut has_parentheses = false;
    let mut is_method = true;
    while let Some(token) = tokens.next() {
        let mut skip_past = |opening: &str, closing: &str| {
            let mut depth = 1;
            let last = tokens.find(|token| {
                depth += usize::from(matches!(token.kind, TokenKind::Fixed(text) if text == opening));
                depth -= usize::from(matches!(token.kind, TokenKind::Fixed(text) if text == closing));
                depth == 0
            });
            token.span.start as usize..last.map_or(source.text.len(), |last| last.span.end as usize)
        };
        match token.kind {
            TokenKind::Fixed("import") => stretches.push(Stretch::Import(skip_past("import", ";"))),
            TokenKind::Fixed("(") => {
                skip_past("(", ")");
                has_parentheses = true;
            }
            TokenKind::Fixed("class" | "interface" | "enum" | "=") => is_method = false,
            TokenKind::Identifier("record") => {
                is_method &= !matches!(tokens.as_slice().first().map(|next| next.kind), Some(TokenKind::Identifier(_)));
            }
            TokenKind::Fixed(separator @ ("{" | "}" | ";")) => {
                if separator == "{" && has_parentheses && is_method {
                    stretches.push(Stretch::Body(skip_past("{", "}")));
                }
                has_parentheses = false;
                is_method = true;
            }
            _ => {}
        }
    }
    stretches
}
