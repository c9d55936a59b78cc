//! Java's arithmetic, defined once for constant folding and for every engine.
//!
//! A value is 64 bits: a `long` or `double` fills them, and anything else lies in the low half, with zeros above.

use std::cmp::Ordering;

use super::{BinOp, Type};

/// The result of `op` on operands whose left one has type `ty`; `None` for an integer division by zero.
///
/// With constant `op` and `ty` this folds to the one operation, which is how the VM's handlers use it.
#[inline(always)]
pub fn binary(op: BinOp, ty: Type, left: u64, right: u64) -> Option<u64> {
    macro_rules! integer {
        ($signed:ty, $unsigned:ty) => {{
            let a = left as $signed;
            let b = right as $signed;
            let result = match op {
                BinOp::Add => a.wrapping_add(b),
                BinOp::Subtract => a.wrapping_sub(b),
                BinOp::Mult => a.wrapping_mul(b),
                BinOp::Div | BinOp::Mod if b == 0 => return None,
                BinOp::Div => a.wrapping_div(b),
                BinOp::Mod => a.wrapping_rem(b),
                BinOp::BinAnd => a & b,
                BinOp::BinOr => a | b,
                BinOp::BinXor => a ^ b,
                BinOp::ShiftLeft => a.wrapping_shl(b as u32),
                BinOp::ShiftRightZeros => (a as $unsigned).wrapping_shr(b as u32) as $signed,
                BinOp::ShiftRightSigned => a.wrapping_shr(b as u32),
                _ => return Some(compare(op, a, b)),
            };
            Some(result as $unsigned as u64)
        }};
    }
    macro_rules! floating {
        ($from_bits:expr, $to_bits:expr) => {{
            let a = $from_bits(left);
            let b = $from_bits(right);
            Some(match op {
                BinOp::Add => $to_bits(a + b),
                BinOp::Subtract => $to_bits(a - b),
                BinOp::Mult => $to_bits(a * b),
                BinOp::Div => $to_bits(a / b),
                BinOp::Mod => $to_bits(a % b),
                _ => compare(op, a, b),
            })
        }};
    }
    match ty {
        Type::LONG => integer!(i64, u64),
        Type::FLOAT => floating!(float, from_float),
        Type::DOUBLE => floating!(f64::from_bits, f64::to_bits),
        _ => integer!(i32, u32),
    }
}

#[inline(always)]
fn compare<T: PartialOrd>(op: BinOp, a: T, b: T) -> u64 {
    match op {
        BinOp::Eq => u64::from(a == b),
        BinOp::NotEq => u64::from(a != b),
        BinOp::LessThan => u64::from(a < b),
        BinOp::LessOrEqual => u64::from(a <= b),
        BinOp::GreaterThan => u64::from(a > b),
        BinOp::GreaterOrEqual => u64::from(a >= b),
        BinOp::CompareNanHigh => from_int(a.partial_cmp(&b).unwrap_or(Ordering::Greater) as i32),
        _ => from_int(a.partial_cmp(&b).unwrap_or(Ordering::Less) as i32),
    }
}

#[inline(always)]
pub fn negate(ty: Type, value: u64) -> u64 {
    match ty {
        Type::LONG => value.wrapping_neg(),
        Type::FLOAT => from_float(-float(value)),
        Type::DOUBLE => (-f64::from_bits(value)).to_bits(),
        _ => from_int((value as i32).wrapping_neg()),
    }
}

/// Java's cast between numeric types. To `boolean`, an `int` is cut to its lowest bit.
#[inline(always)]
pub fn convert(from: Type, to: Type, value: u64) -> u64 {
    macro_rules! cast {
        ($value:expr) => {
            match to {
                Type::BOOLEAN => ($value as i32 & 1) as u64,
                Type::BYTE => from_int($value as i32 as i8 as i32),
                Type::CHAR => $value as i32 as u16 as u64,
                Type::SHORT => from_int($value as i32 as i16 as i32),
                Type::LONG => $value as i64 as u64,
                Type::FLOAT => from_float($value as f32),
                Type::DOUBLE => ($value as f64).to_bits(),
                _ => from_int($value as i32),
            }
        };
    }
    match from {
        Type::LONG => cast!(value as i64),
        Type::FLOAT => cast!(float(value)),
        Type::DOUBLE => cast!(f64::from_bits(value)),
        _ => cast!(value as i32),
    }
}

#[inline(always)]
pub fn float(bits: u64) -> f32 {
    f32::from_bits(bits as u32)
}

#[inline(always)]
pub fn from_float(value: f32) -> u64 {
    u64::from(value.to_bits())
}

#[inline(always)]
pub fn from_int(value: i32) -> u64 {
    u64::from(value.cast_unsigned())
}
