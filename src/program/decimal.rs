//! Floating-point numbers as Java prints them, for constant folding and for the library.

use std::fmt::LowerExp;

/// The shortest digits that identify the number, but at least two, laid out as `Double.toString` specifies.
pub fn java_text<T: LowerExp + Into<f64> + Copy>(value: T) -> String {
    let wide: f64 = value.into();
    if !wide.is_finite() {
        return if wide.is_nan() {
            "NaN"
        } else if wide < 0.0 {
            "-Infinity"
        } else {
            "Infinity"
        }
        .into();
    }
    let shortest =
        Some(format!("{value:e}")).filter(|text| text.contains('.')).unwrap_or_else(|| format!("{value:.1e}"));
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
