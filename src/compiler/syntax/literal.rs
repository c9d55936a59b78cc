//! The values of number, string and text block literals (JLS 3.10).

use super::ast::Literal;
use super::token::TokenKind;

/// Why a number is not a literal.
pub struct InvalidNumber {
    pub message: &'static str,
    pub hint: Option<&'static str>,
}

fn invalid<T>(message: &'static str) -> Result<T, InvalidNumber> {
    Err(InvalidNumber { message, hint: None })
}

/// Whether `next` belongs to the number that begins with the lower-case `text`.
pub fn continues_number(text: &str, next: u8) -> bool {
    let hexadecimal = text.starts_with("0x");
    let exponent = if hexadecimal { 'p' } else { 'e' };
    let in_hex_digits = || hexadecimal && !text.contains('p');
    if text.ends_with('l') || (text.ends_with(['f', 'd']) && !in_hex_digits()) {
        return false;
    }
    match next.to_ascii_lowercase() {
        b'0'..=b'9' | b'_' | b'f' | b'd' => true,
        b'x' | b'b' if text == "0" => true,
        b'a'..=b'e' if hexadecimal => in_hex_digits(),
        b'l' => !text.contains(['.', exponent]),
        b'.' => !text.contains(['.', exponent]),
        b'+' | b'-' => text.ends_with(exponent),
        letter => char::from(letter) == exponent && !text.contains(exponent),
    }
}

/// Evaluates the lower-case `text` of a number.
pub fn number<'a>(text: &str) -> Result<TokenKind<'a>, InvalidNumber> {
    let (radix, body) = match text.split_at_checked(2) {
        Some(("0x", body)) => (16, body),
        Some(("0b", body)) => (2, body),
        _ => (10, text),
    };
    if has_misplaced_underscore(body, radix) {
        return invalid("illegal underscore");
    }
    let body = body.replace('_', "");
    match radix {
        16 if body.contains(['.', 'p']) => floating(&body, true).map(TokenKind::Literal),
        10 if body.contains(['.', 'e', 'f', 'd']) => floating(&body, false).map(TokenKind::Literal),
        10 if body.starts_with('0') => integer(&body, 8),
        _ => integer(&body, radix),
    }
}

/// Underscores may stand only between digits.
fn has_misplaced_underscore(body: &str, radix: u32) -> bool {
    let is_digit_or_underscore = |c: char| c == '_' || c.is_digit(radix.max(10));
    body.match_indices('_').any(|(at, _)| {
        !body[..at].ends_with(is_digit_or_underscore) || !body[at + 1..].starts_with(is_digit_or_underscore)
    })
}

fn integer<'a>(body: &str, radix: u32) -> Result<TokenKind<'a>, InvalidNumber> {
    let long = body.ends_with('l');
    let digits = body.strip_suffix('l').unwrap_or(body);
    if digits.is_empty() || !digits.chars().all(|c| c.is_digit(radix)) {
        let hint = (radix == 8).then_some("a number that starts with 0 is octal");
        return Err(InvalidNumber { message: "malformed integer literal", hint });
    }
    let Ok(value) = u64::from_str_radix(digits, radix) else {
        return invalid("integer number too large");
    };
    let literal = if long { Literal::Long(value as i64) } else { Literal::Int(value as i32) };
    let largest_unsigned = if long { u64::MAX } else { u32::MAX.into() };
    let sign_bit = largest_unsigned / 2 + 1;
    // Only a decimal literal may not set the sign bit.
    if value < sign_bit || (radix != 10 && value <= largest_unsigned) {
        Ok(TokenKind::Literal(literal))
    } else if value == sign_bit {
        Ok(TokenKind::NegatedOnly(literal))
    } else {
        let hint = (!long).then_some("add the suffix `L` to make it a long");
        Err(InvalidNumber { message: "integer number too large", hint })
    }
}

fn floating<'a>(body: &str, hexadecimal: bool) -> Result<Literal<'a>, InvalidNumber> {
    let single = body.ends_with('f');
    let text = body.strip_suffix(['f', 'd']).unwrap_or(body);
    let value = match (hexadecimal, single) {
        (true, true) => hexadecimal_floating(text, f32::MANTISSA_DIGITS, -149).map(|value| f64::from(value as f32)),
        (true, false) => hexadecimal_floating(text, f64::MANTISSA_DIGITS, -1074),
        (false, true) => text.parse::<f32>().ok().map(f64::from),
        (false, false) => text.parse().ok(),
    };
    let significand = text.split(if hexadecimal { 'p' } else { 'e' }).next().unwrap_or(text);
    match value {
        None => invalid("malformed floating-point literal"),
        Some(value) if value.is_infinite() => invalid("floating-point number too large"),
        Some(0.0) if significand.contains(|c| c != '0' && c != '.') => invalid("floating-point number too small"),
        Some(value) if single => Ok(Literal::Float(value as f32)),
        Some(value) => Ok(Literal::Double(value)),
    }
}

/// Rounds to `precision` bits, none of them below two to the `lowest_bit`, ties to even.
fn hexadecimal_floating(text: &str, precision: u32, lowest_bit: i64) -> Option<f64> {
    let (digits, exponent) = text.split_once('p')?;
    let mut exponent = i64::from(exponent.parse::<i32>().ok()?);
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    if whole.is_empty() && fraction.is_empty() {
        return None;
    }
    exponent -= 4 * fraction.len() as i64;
    let mut significand = 0u128;
    for digit in whole.chars().chain(fraction.chars()) {
        let digit = u128::from(digit.to_digit(16)?);
        if significand >> 100 == 0 {
            significand = significand << 4 | digit;
        } else {
            // Of the digits far below the precision, rounding needs to know only whether any is not zero.
            significand |= u128::from(digit != 0);
            exponent += 4;
        }
    }
    let length = i64::from(128 - significand.leading_zeros());
    let dropped = (length - i64::from(precision)).max(lowest_bit - exponent).max(0);
    if significand == 0 || dropped > length {
        return Some(0.0);
    }
    let kept = significand >> dropped;
    let rest = significand & ((1 << dropped) - 1);
    // More than half a unit, or exactly half with an odd `kept`.
    let rounds_up = 2 * rest + (kept & 1) > 1 << dropped;
    let rounded = (kept + u128::from(rounds_up)) as f64;
    // In two steps, since the whole power of two may lie outside the range of `f64`.
    let scale = (exponent + dropped).min(2000) as i32;
    Some(rounded * 2f64.powi(scale / 2) * 2f64.powi(scale - scale / 2))
}

/// Translates escape sequences and encodes as UTF-16; `None` for an unknown escape.
pub fn unescape(raw: &[u32]) -> Option<Vec<u16>> {
    let mut units = Vec::with_capacity(raw.len());
    let mut codes = raw.iter().copied().peekable();
    while let Some(code) = codes.next() {
        match char::from_u32(code) {
            Some('\\') => {}
            Some(c) => {
                units.extend_from_slice(c.encode_utf16(&mut [0; 2]));
                continue;
            }
            None => {
                units.push(code as u16);
                continue;
            }
        }
        let unit = match u8::try_from(codes.next()?).ok()? {
            b'\n' => continue,
            b'b' => 8,
            b't' => b'\t',
            b'n' => b'\n',
            b'f' => 12,
            b'r' => b'\r',
            b's' => b' ',
            same @ (b'"' | b'\'' | b'\\') => same,
            first @ b'0'..=b'7' => {
                let further_digits = if first <= b'3' { 2 } else { 1 };
                let mut value = first - b'0';
                for _ in 0..further_digits {
                    let Some(digit) = codes.next_if(|code| (0x30..=0x37).contains(code)) else { break };
                    value = value * 8 + (digit as u8 - b'0');
                }
                value
            }
            _ => return None,
        };
        units.push(unit.into());
    }
    Some(units)
}

/// Removes a text block's incidental white space (JLS 3.10.6). Of blank lines, only the last counts for the indent.
pub fn strip_indent(raw: &[u32]) -> Vec<u32> {
    let is_space = |code: &&u32| {
        char::from_u32(**code)
            .is_some_and(|c| c.is_whitespace() && !matches!(c, '\u{85}' | '\u{a0}' | '\u{2007}' | '\u{202f}'))
    };
    let newline = u32::from(b'\n');
    let lines: Vec<&[u32]> = raw.split(|&code| code == newline).collect();
    let indents = lines.iter().enumerate().filter_map(|(index, line)| {
        let indent = line.iter().take_while(is_space).count();
        (indent < line.len() || index + 1 == lines.len()).then_some(indent)
    });
    let indent = indents.min().unwrap_or(0);
    let stripped = lines.iter().map(|line| {
        let end = line.len() - line.iter().rev().take_while(is_space).count();
        &line[indent.min(end)..end]
    });
    stripped.collect::<Vec<_>>().join(&newline)
}
