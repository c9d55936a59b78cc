//! The types on which operators work, given those of their operands (JLS 15.15 to 15.25).

use crate::compiler::check::tree::{Expr, Operator};
use crate::compiler::model::{Model, Type, binary_promotion, unary_promotion};
use crate::compiler::report::Span;
use crate::compiler::syntax::ast::{BinaryOp, Primitive, UnaryOp};

/// The promoted type of the operand, if the operator takes it.
pub fn unary(op: UnaryOp, operand: Primitive) -> Option<Primitive> {
    match op {
        UnaryOp::Not if operand == Primitive::Boolean => Some(operand),
        UnaryOp::Complement if operand.is_integral() => Some(unary_promotion(operand)),
        UnaryOp::Plus | UnaryOp::Minus if operand.is_numeric() => Some(unary_promotion(operand)),
        _ => None,
    }
}

/// How `op` applies to these operands, which are not joined as strings; `None` after an error.
pub fn binary<'a>(model: &Model<'a>, op: BinaryOp, left: Type<'a>, right: Type<'a>, span: Span) -> Option<Operator> {
    if left.is_error() || right.is_error() {
        return None;
    }
    let is_equality = matches!(op, BinaryOp::Equal | BinaryOp::NotEqual);
    if is_equality && left.is_reference() && right.is_reference() {
        if !model.is_castable(left, right) {
            model.error(span, format!("incomparable types: {left} and {right}"));
            return None;
        }
        return Some(Operator { op, operands: None });
    }
    if let (Some(left), Some(right)) = (model.unboxed(left), model.unboxed(right))
        && let Some(promoted) = promoted_operands(op, left, right)
    {
        return Some(Operator { op, operands: Some(promoted) });
    }

    model.error(span, format!("bad operand types for binary operator '{}': {left} and {right}", op.symbol()));
    None
}

fn promoted_operands(op: BinaryOp, left: Primitive, right: Primitive) -> Option<Primitive> {
    use BinaryOp as Op;
    let are_boolean = left == Primitive::Boolean && right == Primitive::Boolean;
    let are_integral = left.is_integral() && right.is_integral();
    let are_numeric = left.is_numeric() && right.is_numeric();
    match op {
        Op::AndAlso | Op::OrElse | Op::And | Op::Or | Op::Xor | Op::Equal | Op::NotEqual if are_boolean => {
            Some(Primitive::Boolean)
        }
        Op::AndAlso | Op::OrElse => None,
        Op::And | Op::Or | Op::Xor => are_integral.then(|| binary_promotion(left, right)),
        // The distance of a shift is promoted on its own.
        Op::ShiftLeft | Op::ShiftRight | Op::ShiftRightUnsigned => are_integral.then(|| unary_promotion(left)),
        _ => are_numeric.then(|| binary_promotion(left, right)),
    }
}

/// The type of a conditional or switch expression that has no target (JLS 15.25, 15.28.1).
pub fn common_type<'a>(model: &Model<'a>, branches: &[&'a Expr<'a>]) -> Type<'a> {
    let Some(first) = branches.first() else { return Type::Error };
    if branches.iter().all(|branch| branch.ty() == first.ty()) {
        return first.ty();
    }
    let primitives: Option<Vec<Primitive>> = branches.iter().map(|branch| model.unboxed(branch.ty())).collect();
    if let Some(primitives) = primitives
        && primitives.iter().all(|primitive| primitive.is_numeric() == primitives[0].is_numeric())
    {
        return Type::Primitive(common_primitive(branches, &primitives));
    }
    let boxed: Vec<Type> = branches.iter().map(|branch| model.boxed(branch.ty())).collect();
    model.capture(model.lub(&boxed))
}

/// The narrowest of the branches' types that holds all their values, so that `c ? 'a' : 0` is a `char`. If none
/// does, they are promoted.
fn common_primitive(branches: &[&Expr], primitives: &[Primitive]) -> Primitive {
    let holds_all = |&candidate: &Primitive| {
        branches.iter().zip(primitives).all(|(branch, primitive)| {
            let is_small_constant = branch.constant().is_some_and(|constant| constant.narrows_to(candidate));
            primitive.widens_to(candidate) || (branch.ty() == Type::INT && is_small_constant)
        })
    };
    let narrowest = primitives.iter().copied().filter(holds_all).min();
    narrowest.unwrap_or_else(|| primitives.iter().copied().fold(Primitive::Int, binary_promotion))
}
