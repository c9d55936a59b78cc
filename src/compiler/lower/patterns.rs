//! Patterns, as conditions that assign their variables on the way to being true (JLS 14.30.2).
//!
//! `v instanceof Box(String s)` becomes `v instanceof Box && (c := ((Box) v).content(); c instanceof String &&
//! (s := (String) c; true))`.

use super::Lowerer;
use super::build::class_type;
use crate::compiler::check::tree::{self, Component, Pattern, PatternKind};
use crate::compiler::core_tree::{Expr, VariableId};
use crate::compiler::model::{MethodOrigin, Type};
use crate::program::{self, Constant, Instruction, Symbol, names};

/// A value that is being matched.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    pub variable: VariableId,
    /// What the verifier knows it as.
    pub ty: Type<'a>,
}

impl<'a> Lowerer<'a, '_> {
    pub(super) fn instance_of(&mut self, operand: &'a tree::Expr<'a>, pattern: &Pattern<'a>) -> Expr {
        let ty = self.object();
        let object = self.value(operand, ty);
        if let PatternKind::Type(None) = pattern.kind {
            return self.apply(Instruction::Instanceof(self.erased(pattern.ty)), [object]);
        }
        self.with_temporary(ty, object, |this, variable| this.matches(Subject { variable, ty }, pattern))
    }

    /// Whether the subject is not null and matches.
    pub(super) fn matches(&mut self, subject: Subject<'a>, pattern: &Pattern<'a>) -> Expr {
        let has_type = self.has_type(subject, pattern.ty);
        let rest = self.matches_given_type(subject, pattern);
        self.and(has_type, rest)
    }

    pub(super) fn has_type(&self, subject: Subject<'a>, ty: Type<'a>) -> Expr {
        self.apply(Instruction::Instanceof(self.erased(ty)), [self.load(subject.variable)])
    }

    pub(super) fn subject_as(&self, subject: Subject<'a>, ty: Type<'a>) -> Expr {
        self.cast(self.load(subject.variable), subject.ty, ty)
    }

    fn matches_given_type(&mut self, subject: Subject<'a>, pattern: &Pattern<'a>) -> Expr {
        let value = self.subject_as(subject, pattern.ty);
        match pattern.kind {
            PatternKind::Type(None) => self.boolean(true),
            PatternKind::Type(Some(binding)) => {
                let binding = self.declare(binding);
                self.sequence([self.store(binding, value), self.boolean(true)])
            }
            PatternKind::Record(components) => self.with_temporary(pattern.ty, value, |this, record| {
                let tests: Vec<Expr> = components.iter().map(|part| this.component_matches(record, part)).collect();
                tests.into_iter().reduce(|all, next| this.and(all, next)).unwrap_or_else(|| this.boolean(true))
            }),
        }
    }

    /// The accessor is called even for `_`, since it may have an effect.
    fn component_matches(&mut self, record: VariableId, component: &Component<'a>) -> Expr {
        let accessor = component.accessor;
        let ty = self.signature(accessor).result;
        let subject = Subject { variable: self.temporary(ty), ty };
        let call = Instruction::InvokeVirtual(self.reference(accessor.owner, accessor));
        let mut read = self.store(subject.variable, self.apply(call, [self.load(record)]));
        if !matches!(accessor.origin, MethodOrigin::Implicit(_)) {
            read = self.catch_any(read, |this, thrown| this.throw_match_exception(Some(thrown)));
        }
        let test = if component.pattern.is_unconditional(self.model, component.ty) {
            self.matches_given_type(subject, &component.pattern)
        } else {
            self.matches(subject, &component.pattern)
        };
        self.block(vec![subject.variable], self.sequence([read, test]))
    }

    /// `throw new MatchException(cause.toString(), cause)`, or with two nulls.
    pub(super) fn throw_match_exception(&self, cause: Option<VariableId>) -> Expr {
        let string = class_type("java.lang.String");
        let arguments = match cause {
            Some(cause) => {
                let text = self.invoke_virtual(program::Type::object(), "toString", &[], string, [self.load(cause)]);
                [text, self.load(cause)]
            }
            None => [self.literal(Constant::Null), self.literal(Constant::Null)],
        };
        let parameters = [string, program::Type::class(names::throwable())];
        self.throw(self.construct(Symbol::new("java.lang.MatchException"), &parameters, arguments))
    }
}
