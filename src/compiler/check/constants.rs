//! Constant variables (JLS 4.12.4).
//!
//! A constant field may be used before its class is checked, so its initialiser is checked on first use. While that
//! goes on, the field counts as not constant, which ends a cycle such as `A.X = B.Y` and `B.Y = A.X`.

use super::Checker;
use super::env::Env;
use super::tree::Expr;
use crate::compiler::model::constant::ConstantValue;
use crate::compiler::model::{DepthLimit, Field, FieldOrigin, Model, Type, constant_of_compiled_field};
use crate::compiler::syntax::ast::{self, Flags};
use crate::limits;

pub struct ConstantFields {
    /// The levels of the initialisers that are being checked, each for the sake of the one before.
    depth: DepthLimit,
}

impl ConstantFields {
    pub fn new() -> Self {
        Self { depth: DepthLimit::new(limits::CONSTANT_DEPTH) }
    }
}

/// The field's value, if it is a constant variable.
pub fn of_field<'a>(checker: &Checker<'a>, field: &'a Field<'a>) -> Option<ConstantValue<'a>> {
    if let Some(known) = field.constant.get() {
        return known;
    }
    field.constant.set(Some(None));
    let value = match field.origin {
        FieldOrigin::Binary(compiled) => constant_of_compiled_field(checker, compiled),
        FieldOrigin::Source(syntax) if field.flags.contains(Flags::FINAL) => evaluate(checker, field, syntax),
        FieldOrigin::Source(_) | FieldOrigin::Component(_) => None,
    };
    field.constant.set(Some(value));
    value
}

fn evaluate<'a>(checker: &Checker<'a>, field: &'a Field<'a>, syntax: &ast::Variable<'a>) -> Option<ConstantValue<'a>> {
    let initializer = syntax.initializer?;
    let height = constant_form_height(initializer)?;
    let env = Env::of_initializer(checker.arena, field.owner, field.is_static(), syntax.name.span.start);
    let ty = checker.field_type(field);
    let Some(checked) = checker.constant_fields.depth.descend(height, || checker.expect(&env, initializer, ty)) else {
        let message =
            format!("constants that refer to later ones are nested more than {} deep", limits::CONSTANT_DEPTH);
        checker.reporter.limit(syntax.name.span, &message);
        return None;
    };
    converted(checker, checked, ty)
}

/// The constant that `value` is as a `ty`, as after a cast or in a final variable of that type.
pub fn converted<'a>(model: &Model<'a>, value: &Expr<'a>, ty: Type<'a>) -> Option<ConstantValue<'a>> {
    match (value.constant()?, ty) {
        (number @ ConstantValue::Primitive(..), Type::Primitive(primitive)) => Some(number.convert(primitive)),
        (text @ ConstantValue::String(_), _) if ty == model.string() => Some(text),
        _ => None,
    }
}

/// The height of its tree, if it has the form of a constant expression (JLS 15.29). Such an expression declares
/// nothing, so it may be checked a second time if it turns out not to be constant.
fn constant_form_height(expr: &ast::Expr) -> Option<usize> {
    use ast::ExprKind as E;
    let below = match expr.kind {
        E::Literal(_) | E::Name(_) => 0,
        E::Select(inner, _) | E::Parenthesized(inner) | E::Unary(_, inner) | E::Cast(_, inner) => {
            constant_form_height(inner)?
        }
        E::Binary(_, left, right) => constant_form_height(right)?.max(constant_form_height(left)?),
        E::Conditional(condition, then, otherwise) => {
            constant_form_height(condition)?.max(constant_form_height(then)?).max(constant_form_height(otherwise)?)
        }
        _ => return None,
    };
    Some(below + 1)
}
