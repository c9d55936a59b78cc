//! Floating-point functions, bits, printing and parsing.

use std::fmt::LowerExp;

use super::{Arguments, Function, Outcome};
use crate::engine::Machine;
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
        "doubleToString" => |machine, arguments| Ok(machine.new_string(&java_text(arguments.double(0))).bits()),
        "floatToString" => |machine, arguments| Ok(machine.new_string(&java_text(float(arguments.0[0]))).bits()),
        "parseDouble" => |machine, arguments| parse(machine, arguments, f64::NAN, f64::to_bits),
        "parseFloat" => |machine, arguments| parse(machine, arguments, f32::NAN, from_float),
        _ => return None,
    })
}

/// Unlike C's, Java's power of ±1 is undefined for an exponent that is not finite.
fn power(base: f64, exponent: f64) -> f64 {
    if base.abs() == 1.0 && !exponent.is_finite() { f64::NAN } else { base.powf(exponent) }
}

fn parse<T: std::str::FromStr>(machine: &mut Machine, arguments: Arguments, malformed: T, bits: fn(T) -> u64) -> Outcome {
    let is_decimal = |text: &String| text.bytes().all(|byte| byte.is_ascii_digit() || b"+-.eE".contains(&byte));
    let text = machine.string_text(arguments.object(0)?).filter(is_decimal);
    Ok(bits(text.and_then(|text| text.parse().ok()).unwrap_or(malformed)))
}

/// The shortest digits that identify the number, but at least two, laid out as `Double.toString` specifies.
fn java_text<T: LowerExp + Into<f64> + Copy>(value: T) -> String {
    let wide: f64 = value.into();
    if !wide.is_finite() {
        return if wide.is_nan() { "NaN" } else if wide < 0.0 { "-Infinity" } else { "Infinity" }.into();
    }
    let shortest = Some(format!("{value:e}")).filter(|text| text.contains('.')).unwrap_or_else(|| format!("{value:.1e}"));
    let (mantissa, exponent) = shortest.split_once('e').expect("scientific notation has an exponent");
    let exponent: i32 = exponent.parse().expect("an exponent is an integer");
    if !(-3..7).contains(&exponent) {
        return format!("{mantissa}E{exponent}");
    }
    let sign = if wide.is_sign_negative() { "-" } else { "" };
    let digits: String = mantissa.chars().filter(char::is_ascii_digit).collect();
    let digits = digits.trim_end_matches('0');
    if exponent < 0 {
        return format!("{sign}0.{}{digits}", "0".repeat(exponent.unsigned_abs() as usize - 1));
    }
    let point = exponent as usize + 1;
    let padded = format!("{digits:0<width$}", width = point + 1);
    format!("{sign}{}.{}", &padded[..point], &padded[point..])
}

#[cfg(test)]
mod tests {
    use super::java_text;

    #[test]
    fn numbers_print_as_in_java() {
        let doubles = [0.0, -0.0, 100.0, 0.001, 0.0009, 1234567.0, 1e7, -12.5, 5e-324, f64::MAX];
        let expected = "0.0 -0.0 100.0 0.001 9.0E-4 1234567.0 1.0E7 -12.5 4.9E-324 1.7976931348623157E308";
        assert_eq!(doubles.map(java_text).join(" "), expected);
        assert_eq!([0.1f32, 1e-45, f32::NEG_INFINITY].map(java_text).join(" "), "0.1 1.4E-45 -Infinity");
    }
}
