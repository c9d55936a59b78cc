//! From source text to a syntax tree. Nothing here knows what a name means.

pub(super) mod ast;
mod lexer;
mod literal;
mod parser;
pub(super) mod skim;
mod token;

pub(super) use parser::parse;
