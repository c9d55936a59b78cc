//! From source text to a syntax tree. Nothing here knows what a name means.

pub(super) mod ast;
mod lexer;
mod literal;
mod parser;
pub(super) mod skim;
mod token;

pub(super) use parser::parse;

/// The name of the class that a compact source file at this path declares.
fn implicit_class_name(path: &str) -> &str {
    let file = path.rsplit(std::path::is_separator).next().unwrap_or(path);
    file.strip_suffix(".java").unwrap_or(file)
}
