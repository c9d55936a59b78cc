//! The values of number, string and text block literals (JLS 3.10).

use super::ast::Literal;
use super::token::TokenKind;

/// Why a number is not a literal.
pub struct Fault {
    pub message: &'static str,
    pub hint: Option<&'static str>,
}

fn fault<T>(message: &'static str) -> Result<T, Fault> {
    Err(Fault { message, hint: None })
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
pub fn number<'a>(text: &str) -> Result<TokenKind<'a>, Fault> {
    let (radix, body) = match text.split_at_checked(2) {
        Some(("0x", body)) => (16, body),
        Some(("0b", body)) => (2, body),
        _ => (10, text),
    };
    let is_digit = |c: char| c.is_digit(radix.max(10));
    let pieces: Vec<&str> = body.split('_').collect();
    let misplaced = pieces.iter().enumerate().any(|(index, piece)| {
        let (first, last) = (index == 0, index + 1 == pieces.len());
        let inner_gap = piece.is_empty() && !first && !last;
        !inner_gap && ((!first && !piece.starts_with(is_digit)) || (!last && !piece.ends_with(is_digit)))
    });
    if misplaced {
        return fault("illegal underscore");
    }
    let body = pieces.concat();
    match radix {
        16 if body.contains(['.', 'p']) => floating(&body, true).map(TokenKind::Literal),
        10 if body.contains(['.', 'e', 'f', 'd']) => floating(&body, false).map(TokenKind::Literal),
        10 if body.starts_with('0') => integer(&body, 8),
        _ => integer(&body, radix),
    }
}

fn integer<'a>(body: &str, radix: u32) -> Result<TokenKind<'a>, Fault> {
    let (digits, long) = body.strip_suffix('l').map_or((body, false), |digits| (digits, true));
    if digits.is_empty() || !digits.chars().all(|c| c.is_digit(radix)) {
        let hint = (radix == 8).then_some("a number that starts with 0 is octal");
        return Err(Fault { message: "malformed integer literal", hint });
    }
    let Ok(value) = u64::from_str_radix(digits, radix) else {
        return fault("integer number too large");
    };
    let (literal, bits) = if long { (Literal::Long(value as i64), 64) } else { (Literal::Int(value as i32), 32) };
    let sign_bit = 1u64 << (bits - 1);
    if value < sign_bit || (radix != 10 && value >> (bits - 1) == 1) {
        Ok(TokenKind::Literal(literal))
    } else if value == sign_bit {
        Ok(TokenKind::NegatedOnly(literal))
    } else {
        let hint = (!long).then_some("add the suffix `L` to make it a long");
        Err(Fault { message: "integer number too large", hint })
    }
}

fn floating<'a>(body: &str, hexadecimal: bool) -> Result<Literal<'a>, Fault> {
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
        None => fault("malformed floating-point literal"),
        Some(value) if value.is_infinite() => fault("floating-point number too large"),
        Some(0.0) if significand.contains(|c| c != '0' && c != '.') => fault("floating-point number too small"),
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
            significand |= u128::from(digit != 0);
            exponent += 4;
        }
    }
    let length = i64::from(128 - significand.leading_zeros());
    let dropped = (length - i64::from(precision)).max(lowest_bit - exponent).max(0);
    if significand == 0 || dropped > length {
        return Some(0.0);
    }
    let (kept, rest) = (significand >> dropped, significand & ((1 << dropped) - 1));
    let round_up = (2 * rest + (kept & 1)) > 1 << dropped;
    let scale = (exponent + dropped).min(2000) as i32;
    Some((kept + u128::from(round_up)) as f64 * 2f64.powi(scale / 2) * 2f64.powi(scale - scale / 2))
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
                let more = if first <= b'3' { 2 } else { 1 };
                let digits = (0..more).map_while(|_| codes.next_if(|code| (0x30..=0x37).contains(code)));
                digits.fold(first - b'0', |value, digit| value * 8 + (digit as u8 - b'0'))
            }
            _ => return None,
        };
        units.push(unit.into());
    }
    Some(units)
}

/// Removes a text block's incidental white space.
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
