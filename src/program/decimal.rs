//! Floating-point numbers as Java prints them, for constant folding and for the library.

use std::fmt::LowerExp;

/// The digits that Java 17 chooses, laid out as `Double.toString` specifies.
pub fn java_text<T: LowerExp + Into<f64> + Copy>(value: T) -> String {
    let wide: f64 = value.into();
    if wide.is_nan() {
        return "NaN".into();
    }
    let sign = if wide.is_sign_negative() { "-" } else { "" };
    if wide.is_infinite() {
        return format!("{sign}Infinity");
    }
    let chosen = scientific(value);
    let (mantissa, exponent) = chosen.split_once('e').expect("scientific notation has an exponent");
    let exponent: i32 = exponent.parse().expect("an exponent is an integer");
    if !(-3..7).contains(&exponent) {
        return format!("{mantissa}E{exponent}");
    }
    let digits: String = mantissa.chars().filter(char::is_ascii_digit).collect();
    let digits = digits.trim_end_matches('0');
    if exponent < 0 {
        return format!("{sign}0.{}{digits}", "0".repeat(exponent.unsigned_abs() as usize - 1));
    }
    let point = exponent as usize + 1;
    let padded = format!("{digits:0<width$}", width = point + 1);
    format!("{sign}{}.{}", &padded[..point], &padded[point..])
}

/// The shortest digits that identify the number, but at least two. Java 17 gives more in two cases.
fn scientific<T: LowerExp + Into<f64> + Copy>(value: T) -> String {
    let wide: f64 = value.into();
    let is_float = size_of::<T>() == size_of::<f32>();
    let bits = if is_float { f32::MANTISSA_DIGITS } else { f64::MANTISSA_DIGITS };
    let smallest_normal = if is_float { f32::MIN_POSITIVE.into() } else { f64::MIN_POSITIVE };
    let magnitude = wide.abs();
    let is_power_of_two = wide.to_bits().trailing_zeros() >= f64::MANTISSA_DIGITS - 1;
    if magnitude >= (1u64 << bits) as f64 && magnitude < (1u64 << 63) as f64 {
        let sign = if wide < 0.0 { "-" } else { "" };
        return format!("{sign}{}", large_integer(magnitude as u64, bits));
    }
    if is_power_of_two && !(0.001..1e7).contains(&magnitude) && magnitude > smallest_normal {
        return format!("{wide:.*e}", decimals_of_power_of_two(magnitude, bits));
    }
    // Rounding again to the shortest length settles a tie for the even digit.
    let shortest = format!("{value:e}");
    let length = shortest.bytes().take_while(|&byte| byte != b'e').filter(u8::is_ascii_digit).count();
    format!("{value:.*e}", length.max(2) - 1)
}

/// An integer that fits a `long` is exact but for the decimal places that lie within a quarter of its last bit.
fn large_integer(integer: u64, bits: u32) -> String {
    let quarter_bit = 1u64 << integer.ilog2().saturating_sub(bits + 1);
    let unit = 10u64.pow(quarter_bit.ilog10());
    let rounded = format!("{:e}", (integer + unit / 2) / unit * unit);
    if rounded.contains('.') { rounded } else { rounded.replace('e', ".0e") }
}

/// The gap below a power of two is half the gap above it, and Java 17 keeps within the smaller one on both sides.
fn decimals_of_power_of_two(power: f64, bits: u32) -> usize {
    const ENOUGH: usize = 17;
    let exact = format!("{power:.*e}", 2 * ENOUGH);
    let number = |text: &str| text.parse::<f64>().expect("digits are a number");
    let tolerance = number(&exact[..ENOUGH]) / (1u64 << (bits + 1)) as f64;
    let is_close = |&decimals: &usize| {
        let dropped = number(&format!("0.{}", &exact["0.".len() + decimals..][..ENOUGH]));
        dropped.min(1.0 - dropped) < tolerance * 10f64.powi(decimals as i32)
    };
    (1..ENOUGH).find(is_close).unwrap_or(ENOUGH)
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
        assert_eq!(java_text(4046333f32 + 0.25), "4046333.2");
    }

    #[test]
    fn large_integers_and_powers_of_two_have_the_extra_digits_of_java_17() {
        let doubles = [2f64.powi(60), -2432902008176640000.0, 1e18, 2f64.powi(63), 2f64.powi(-44), 2f64.powi(-52)];
        let expected = "1.15292150460684698E18 -2.43290200817664E18 1.0E18 9.223372036854776E18 \
            5.6843418860808015E-14 2.220446049250313E-16";
        assert_eq!(doubles.map(java_text).join(" "), expected);
        assert_eq!([123456789f32, 2147483648.0, 1e10].map(java_text).join(" "), "1.23456792E8 2.14748365E9 1.0E10");
    }
}
