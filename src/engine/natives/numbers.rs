//! Floating-point functions, bits, printing and parsing.

use std::fmt::LowerExp;

use super::{Arguments, Function, Outcome};
use crate::engine::{Assumption, Machine};
use crate::program::java_text;
use crate::program::operators::{float, from_float};

pub(super) fn find(name: &str) -> Option<Function> {
    macro_rules! unary {
        ($function:path) => {
            |_, arguments| Ok($function(arguments.double(0)).to_bits())
        };
    }
    macro_rules! transcendental {
        ($function:path, $($argument:literal),+) => {
            |machine, arguments| {
                machine.assume(Assumption::LastDigit);
                Ok($function($(arguments.double($argument)),+).to_bits())
            }
        };
    }
    Some(match name {
        "doubleToBits" | "bitsToDouble" | "floatToBits" | "bitsToFloat" => |_, arguments| Ok(arguments.0[0]),
        "sqrt" => unary!(f64::sqrt),
        "floor" => unary!(f64::floor),
        "ceil" => unary!(f64::ceil),
        "rint" => unary!(f64::round_ties_even),
        // HotSpot computes these almost always correctly rounded, as the platform's library does.
        "sin" => transcendental!(f64::sin, 0),
        "cos" => transcendental!(f64::cos, 0),
        "tan" => transcendental!(f64::tan, 0),
        "exp" => transcendental!(f64::exp, 0),
        "log" => transcendental!(f64::ln, 0),
        "log10" => transcendental!(f64::log10, 0),
        "pow" => transcendental!(power, 0, 1),
        // For these it uses the algorithms of fdlibm, as this crate does.
        "cbrt" => transcendental!(libm::cbrt, 0),
        "strictLog" => transcendental!(libm::log, 0),
        "asin" => transcendental!(libm::asin, 0),
        "acos" => transcendental!(libm::acos, 0),
        "atan" => transcendental!(libm::atan, 0),
        "sinh" => transcendental!(libm::sinh, 0),
        "cosh" => transcendental!(libm::cosh, 0),
        "tanh" => transcendental!(libm::tanh, 0),
        "expm1" => transcendental!(libm::expm1, 0),
        "log1p" => transcendental!(libm::log1p, 0),
        "atan2" => transcendental!(libm::atan2, 0, 1),
        "hypot" => transcendental!(libm::hypot, 0, 1),
        "doubleToString" => |machine, arguments| print(machine, arguments.double(0), f64::MIN_POSITIVE),
        "floatToString" => |machine, arguments| print(machine, float(arguments.0[0]), f32::MIN_POSITIVE),
        "parseDouble" => |machine, arguments| parse(machine, arguments, f64::NAN, f64::to_bits),
        "parseFloat" => |machine, arguments| parse(machine, arguments, f32::NAN, from_float),
        _ => return None,
    })
}

/// Unlike C's, Java's power of ±1 is undefined for an exponent that is not finite.
fn power(base: f64, exponent: f64) -> f64 {
    if base.abs() == 1.0 && !exponent.is_finite() { f64::NAN } else { base.powf(exponent) }
}

fn print<T: LowerExp + Into<f64> + Copy>(machine: &mut Machine, number: T, smallest_normal: T) -> Outcome {
    let magnitude = number.into().abs();
    let is_subnormal = magnitude > 0.0 && magnitude < smallest_normal.into();
    if is_subnormal || magnitude.is_finite() && magnitude >= i64::MAX as f64 {
        machine.assume(Assumption::PrintedDigits);
    }
    Ok(machine.new_string(&java_text(number))?.bits())
}

fn parse<T: std::str::FromStr>(
    machine: &mut Machine,
    arguments: Arguments,
    malformed: T,
    bits: fn(T) -> u64,
) -> Outcome {
    let is_decimal = |text: &String| text.bytes().all(|byte| byte.is_ascii_digit() || b"+-.eE".contains(&byte));
    let text = machine.string_text(arguments.object(0)?).filter(is_decimal);
    Ok(bits(text.and_then(|text| text.parse().ok()).unwrap_or(malformed)))
}
