//! The one place where bytes become text: without a byte-order mark, and with `\n` for every line end.

use std::path::Path;
use std::str::FromStr;

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE};

use super::files::{about, extension};
use crate::diagnostic::SourceFile;
use crate::file::InputFile;
use crate::{compiler, limits};

const REPLACEMENT: char = char::REPLACEMENT_CHARACTER;

#[derive(Clone, Copy, Debug)]
pub struct Encoding(&'static encoding_rs::Encoding);

impl FromStr for Encoding {
    type Err = &'static str;

    fn from_str(label: &str) -> Result<Self, Self::Err> {
        let known = encoding_rs::Encoding::for_label_no_replacement(label.as_bytes());
        known.map(Self).ok_or("expected a name such as utf-8, windows-1252, iso-8859-15, shift_jis or gbk")
    }
}

/// A text file other than a program, such as a baseline.
pub fn read_text(path: &Path) -> Result<String, String> {
    let file = InputFile::open(path).map_err(|error| about(path, error))?;
    let bytes = file.into_bytes().map_err(|fault| about(path, fault))?;
    let decoded = decode(&bytes, None).map_err(|cause| about(path, cause))?;
    match decoded.misfit {
        Some(encoding) => Err(about(path, not_valid(&decoded.text, decoded.text.find(REPLACEMENT), encoding))),
        None => Ok(decoded.text),
    }
}

/// Java or assembly. In Java's comments, any bytes will do.
pub fn source_file(path: &Path, bytes: &[u8], chosen: Option<Encoding>) -> Result<SourceFile, String> {
    let decoded = decode(bytes, chosen).map_err(|cause| about(path, cause))?;
    let source = SourceFile { path: path.to_string_lossy().into(), text: decoded.text.into() };
    let Some(encoding) = decoded.misfit else { return Ok(source) };
    let place = match &*extension(path) {
        "java" if encoding == UTF_8 => compiler::find_outside_comments(&source, REPLACEMENT),
        _ => source.text.find(REPLACEMENT).or(Some(0)),
    };
    if place.is_some() { Err(about(path, not_valid(&source.text, place, encoding))) } else { Ok(source) }
}

fn not_valid(text: &str, place: Option<usize>, encoding: &'static encoding_rs::Encoding) -> String {
    let line = text[..place.unwrap_or(0)].split('\n').count();
    let name = encoding.name();
    format!(
        "line {line} is not valid {name}; name the file's encoding with --encoding, as in `--encoding windows-1252`"
    )
}

struct Decoded {
    text: String,
    /// The encoding, if some bytes did not fit it and have been replaced.
    misfit: Option<&'static encoding_rs::Encoding>,
}

/// A byte-order mark decides, then `chosen`. Nothing else is guessed but UTF-16, which its zero bytes give away.
fn decode(bytes: &[u8], chosen: Option<Encoding>) -> Result<Decoded, String> {
    if bytes.len() > limits::TEXT_BYTES {
        return Err(format!("the text is past the limit of {} bytes", limits::TEXT_BYTES));
    }
    if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff") {
        return Err("UTF-32 is not supported; save the file as UTF-8".into());
    }
    let unmarked = || match bytes {
        [1..=255, 0, _, 0, ..] => UTF_16LE,
        [0, 1..=255, 0, _, ..] => UTF_16BE,
        _ => UTF_8,
    };
    let (encoding, mark) =
        encoding_rs::Encoding::for_bom(bytes).unwrap_or_else(|| (chosen.map_or_else(unmarked, |e| e.0), 0));
    let (text, has_errors) = encoding.decode_without_bom_handling(&bytes[mark..]);
    let text = if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text.into_owned() };
    Ok(Decoded { text, misfit: has_errors.then_some(encoding) })
}
