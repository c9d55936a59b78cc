//! Floating-point functions, bits, printing and parsing.

use super::{Arguments, Function, Outcome};
use crate::engine::Machine;
use crate::program::java_text;
use crate::program::operators::{float, from_float};

pub(super) fn find(name: &str) -> Option<Function> {
    macro_rules! unary {
        ($function:path) => {
            |_, arguments| Ok($function(arguments.double(0)).to_bits())
        };
    }
    macro_rules! binary {
        ($function:path) => {
            |_, arguments| Ok($function(arguments.double(0), arguments.double(1)).to_bits())
        };
    }
    Some(match name {
        "doubleToBits" | "bitsToDouble" | "floatToBits" | "bitsToFloat" => |_, arguments| Ok(arguments.0[0]),
        "sqrt" => unary!(f64::sqrt),
        "floor" => unary!(f64::floor),
        "ceil" => unary!(f64::ceil),
        "rint" => unary!(f64::round_ties_even),
        // HotSpot computes these almost always correctly rounded, as the platform's library does.
        "sin" => unary!(f64::sin),
        "cos" => unary!(f64::cos),
        "tan" => unary!(f64::tan),
        "exp" => unary!(f64::exp),
        "log" => unary!(f64::ln),
        "log10" => unary!(f64::log10),
        "pow" => binary!(power),
        // For these it uses the algorithms of fdlibm, as this crate does.
        "cbrt" => unary!(libm::cbrt),
        "strictLog" => unary!(libm::log),
        "asin" => unary!(libm::asin),
        "acos" => unary!(libm::acos),
        "atan" => unary!(libm::atan),
        "sinh" => unary!(libm::sinh),
        "cosh" => unary!(libm::cosh),
        "tanh" => unary!(libm::tanh),
        "expm1" => unary!(libm::expm1),
        "log1p" => unary!(libm::log1p),
        "atan2" => binary!(libm::atan2),
        "hypot" => binary!(libm::hypot),
        "doubleToString" => |machine, arguments| Ok(machine.new_string(&java_text(arguments.double(0)))?.bits()),
        "floatToString" => |machine, arguments| Ok(machine.new_string(&java_text(float(arguments.0[0])))?.bits()),
        "parseDouble" => |machine, arguments| parse(machine, arguments, f64::NAN, f64::to_bits),
        "parseFloat" => |machine, arguments| parse(machine, arguments, f32::NAN, from_float),
        _ => return None,
    })
}

/// Unlike C's, Java's power of ±1 is undefined for an exponent that is not finite.
fn power(base: f64, exponent: f64) -> f64 {
    if base.abs() == 1.0 && !exponent.is_finite() { f64::NAN } else { base.powf(exponent) }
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
