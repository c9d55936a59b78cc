//! The values of constant expressions (JLS 15.29), folded with the engines' own arithmetic.

use crate::compiler::syntax::ast::{BinaryOp, Primitive, UnaryOp};
use crate::program::{self, BinOp, operators};

#[derive(Clone, Copy, PartialEq)]
pub enum ConstantValue<'a> {
    /// The bits are as [`operators`] takes them.
    Primitive(Primitive, u64),
    String(&'a [u16]),
}

impl ConstantValue<'_> {
    pub fn boolean(value: bool) -> Self {
        Self::Primitive(Primitive::Boolean, value.into())
    }

    pub fn int(value: i32) -> Self {
        Self::Primitive(Primitive::Int, operators::from_int(value))
    }

    /// The value of a `byte`, `short`, `char` or `int`.
    pub fn as_int(self) -> Option<i32> {
        match self {
            Self::Primitive(primitive, bits) if primitive.widens_to(Primitive::Int) => Some(bits as i32),
            _ => None,
        }
    }

    pub fn convert(self, to: Primitive) -> Self {
        match self {
            Self::Primitive(from, bits) => Self::Primitive(to, operators::convert(from.erased(), to.erased(), bits)),
            Self::String(_) => self,
        }
    }

    /// Whether it is an `int` or less, and keeps its value as a `byte`, `short` or `char`.
    pub fn narrows_to(self, to: Primitive) -> bool {
        to.widens_to(Primitive::Int) && self.as_int().is_some() && self.convert(to).as_int() == self.as_int()
    }

    pub fn unary(self, op: UnaryOp, ty: Primitive) -> Option<Self> {
        let Self::Primitive(_, bits) = self.convert(ty) else { return None };
        let bits = match op {
            UnaryOp::Plus => bits,
            UnaryOp::Minus => operators::negate(ty.erased(), bits),
            UnaryOp::Complement => operators::binary(BinOp::BinXor, ty.erased(), bits, u64::MAX)?,
            UnaryOp::Not => bits ^ 1,
        };
        Some(Self::Primitive(ty, bits))
    }

    /// Applies `op` to operands of the promoted type `ty`; `None` for a division by zero.
    pub fn binary(self, op: BinaryOp, ty: Primitive, right: Self) -> Option<Self> {
        let (Self::Primitive(_, a), Self::Primitive(_, b)) = (self.convert(ty), right.convert(ty)) else { return None };
        let bits = operators::binary(op.instruction(), ty.erased(), a, b)?;
        Some(Self::Primitive(if op.is_comparison() { Primitive::Boolean } else { ty }, bits))
    }

    /// Java's string conversion.
    pub fn append_to(self, text: &mut Vec<u16>) {
        let digits = match self {
            Self::String(units) => return text.extend_from_slice(units),
            Self::Primitive(Primitive::Char, bits) => return text.push(bits as u16),
            Self::Primitive(Primitive::Boolean, bits) => (bits != 0).to_string(),
            Self::Primitive(Primitive::Float, bits) => program::java_text(operators::float(bits)),
            Self::Primitive(Primitive::Double, bits) => program::java_text(f64::from_bits(bits)),
            Self::Primitive(Primitive::Long, bits) => (bits as i64).to_string(),
            Self::Primitive(_, bits) => (bits as i32).to_string(),
        };
        text.extend(digits.encode_utf16());
    }

    pub fn literal(self) -> program::Constant {
        match self {
            Self::String(units) => program::Constant::String(units.into()),
            Self::Primitive(Primitive::Boolean, bits) => program::Constant::Boolean(bits != 0),
            Self::Primitive(Primitive::Long, bits) => program::Constant::Long(bits as i64),
            Self::Primitive(Primitive::Float, bits) => program::Constant::Float(bits as u32),
            Self::Primitive(Primitive::Double, bits) => program::Constant::Double(bits),
            Self::Primitive(_, bits) => program::Constant::Int(bits as i32),
        }
    }
}

impl BinaryOp {
    /// The operator of the instruction set. `&&` and `||` give their strict forms.
    pub fn instruction(self) -> BinOp {
        match self {
            Self::OrElse | Self::Or => BinOp::BinOr,
            Self::AndAlso | Self::And => BinOp::BinAnd,
            Self::Xor => BinOp::BinXor,
            Self::Equal => BinOp::Eq,
            Self::NotEqual => BinOp::NotEq,
            Self::Less => BinOp::LessThan,
            Self::Greater => BinOp::GreaterThan,
            Self::LessOrEqual => BinOp::LessOrEqual,
            Self::GreaterOrEqual => BinOp::GreaterOrEqual,
            Self::ShiftLeft => BinOp::ShiftLeft,
            Self::ShiftRight => BinOp::ShiftRightSigned,
            Self::ShiftRightUnsigned => BinOp::ShiftRightZeros,
            Self::Add => BinOp::Add,
            Self::Subtract => BinOp::Subtract,
            Self::Multiply => BinOp::Mult,
            Self::Divide => BinOp::Div,
            Self::Remainder => BinOp::Mod,
        }
    }
}
