//! A constructor's body: the prologue, the call of `this(..)` or `super(..)`, and the epilogue (JLS 8.8.7).

use super::{StatementChecker, complete_normally};
use crate::compiler::check::Checker;
use crate::compiler::check::env::Env;
use crate::compiler::check::tree::{Expr, Stmt};
use crate::compiler::model::ScopeEntry;
use crate::compiler::syntax::ast;

pub struct ConstructorBody<'a> {
    pub prologue: &'a [Stmt<'a>],
    /// `None` for `Object`, and after an error.
    pub delegation: Option<&'a Expr<'a>>,
    pub epilogue: Stmt<'a>,
}

pub fn constructor_body<'a>(checker: &Checker<'a>, env: &Env<'a>, block: ast::Block<'a>) -> ConstructorBody<'a> {
    let mut numbered = block.statements.iter().enumerate();
    let explicit = numbered.find_map(|(index, statement)| Some((index, statement.as_constructor_call()?)));
    let Some((index, (call, span))) = explicit else {
        let delegation = checker.delegation(env, None, block.open);
        return ConstructorBody { prologue: &[], delegation, epilogue: super::block(checker, env, block) };
    };

    let mut statements = StatementChecker { checker, env: env.with(checker.arena, ScopeEntry::Prologue) };
    let prologue = statements.statements(&block.statements[..index]);
    if !complete_normally(&prologue) {
        checker.reachability.add_unreachable(span);
    }
    let delegation = checker.delegation(&statements.env, Some(call), span);
    statements.env = statements.env.with(checker.arena, ScopeEntry::Epilogue);
    let epilogue = statements.block(ast::Block { statements: &block.statements[index + 1..], ..block });
    ConstructorBody { prologue: checker.alloc_slice(&prologue), delegation, epilogue }
}
