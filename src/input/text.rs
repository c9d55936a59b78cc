//! The one place where bytes become text: without a byte-order mark, and with `\n` for every line end.

use std::path::Path;
use std::str::FromStr;

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE};

use super::files::about;
use crate::file::InputFile;
use crate::limits;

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
    decode(&bytes, None).map_err(|cause| about(path, cause))
}

/// A byte-order mark decides, then `chosen`. Nothing else is guessed but UTF-16, which its zero bytes give away.
pub fn decode(bytes: &[u8], chosen: Option<Encoding>) -> Result<String, String> {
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
    if has_errors {
        let line = text.split(char::REPLACEMENT_CHARACTER).next().unwrap_or_default().split('\n').count();
        return Err(format!(
            "line {line} is not valid {}; name the file's encoding with --encoding, as in `--encoding windows-1252`",
            encoding.name()
        ));
    }
    Ok(text)
}
