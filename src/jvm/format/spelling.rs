//! The spelling of text, names and descriptors (JVMS 4.2, 4.3, 4.4.7).

use unicode_general_category::{GeneralCategory, get_general_category};

use super::wrong_constant;
use crate::classfile::{ClassFile, ConstantId, Version, text};
use crate::jvm::fault::{Checked, Fault, shown};
use crate::limits;

#[derive(Clone, Copy)]
pub enum Spelling {
    /// Or the descriptor of an array type.
    ClassName,
    FieldName,
    MethodName,
    FieldDescriptor,
    MethodDescriptor,
}

/// For each constant of one class file, a bit for each [`Spelling`] that it has passed. Most are used many times.
#[derive(Default)]
pub struct Spellings(Vec<u8>);

impl Spellings {
    pub fn restart(&mut self, file: &ClassFile) {
        self.0.clear();
        self.0.resize(file.constant_count(), 0);
    }

    #[inline]
    pub fn check(&mut self, file: &ClassFile, id: ConstantId, spelling: Spelling) -> Checked {
        let bit = 1 << spelling as u8;
        if self.0.get(id.index()).is_some_and(|&passed| passed & bit != 0) {
            return Ok(());
        }
        check(file, id, spelling)?;
        self.0[id.index()] |= bit;
        Ok(())
    }
}

fn check(file: &ClassFile, id: ConstantId, spelling: Spelling) -> Checked {
    let text = file.utf8(id).ok_or_else(|| wrong_constant(file, id, "text"))?;
    let rules = Rules { wants_identifiers: file.version < Version::java(5) };
    let (is_legal, what) = match spelling {
        Spelling::ClassName if text.starts_with(b"[") => (rules.is_field_descriptor(text), "array type"),
        Spelling::ClassName => (rules.is_class_name(text), "class name"),
        Spelling::FieldName => (rules.is_field_name(text), "name"),
        Spelling::MethodName => (rules.is_method_name(text), "method name"),
        Spelling::FieldDescriptor => (rules.is_field_descriptor(text), "type descriptor"),
        Spelling::MethodDescriptor => (rules.is_method_descriptor(text), "method descriptor"),
    };
    if is_legal {
        return Ok(());
    }
    let since = if rules.wants_identifiers { " before Java 5" } else { "" };
    Err(Fault::new(format!("`{}` is not a legal {what}{since}", shown(text))))
}

/// Bits for the characters that a name may be forbidden to hold.
const SEPARATOR: u8 = 1;
const SLASH: u8 = 2;
const ANGLE: u8 = 4;

static SPECIAL: [u8; 256] = {
    let mut table = [0; 256];
    table[b'.' as usize] = SEPARATOR;
    table[b';' as usize] = SEPARATOR;
    table[b'[' as usize] = SEPARATOR;
    table[b'/' as usize] = SLASH;
    table[b'<' as usize] = ANGLE;
    table[b'>' as usize] = ANGLE;
    table
};

fn lacks(name: &[u8], forbidden: u8) -> bool {
    name.iter().fold(0, |found, &byte| found | SPECIAL[usize::from(byte)]) & forbidden == 0
}

#[derive(Clone, Copy)]
struct Rules {
    /// Before Java 5, names are Java's identifiers.
    wants_identifiers: bool,
}

impl Rules {
    fn is_field_name(self, name: &[u8]) -> bool {
        self.is_name_without(name, SEPARATOR | SLASH)
    }

    fn is_name_without(self, name: &[u8], forbidden: u8) -> bool {
        !name.is_empty() && lacks(name, forbidden) && (!self.wants_identifiers || is_identifier(name))
    }

    fn is_method_name(self, name: &[u8]) -> bool {
        self.is_name_without(name, SEPARATOR | SLASH | ANGLE) || matches!(name, b"<init>" | b"<clinit>")
    }

    fn is_class_name(self, name: &[u8]) -> bool {
        let mut previous = SLASH;
        let mut forbidden = 0;
        // Folding goes through a name faster than a search that can stop. A slash is forbidden after a slash.
        for &byte in name {
            let kind = SPECIAL[usize::from(byte)];
            forbidden |= kind & (SEPARATOR | previous & SLASH);
            previous = kind;
        }
        if self.wants_identifiers {
            let has_empty_part = name.windows(2).any(|pair| pair == b"//");
            return !name.is_empty() && !has_empty_part && lacks(name, SEPARATOR) && is_identifier(name);
        }
        forbidden == 0 && previous != SLASH
    }

    fn is_field_descriptor(self, descriptor: &[u8]) -> bool {
        self.after_type(descriptor) == Some(b"")
    }

    fn is_method_descriptor(self, descriptor: &[u8]) -> bool {
        let mut rest = descriptor.strip_prefix(b"(");
        while let Some(parameters) = rest {
            if let Some(result) = parameters.strip_prefix(b")") {
                return result == b"V" || self.is_field_descriptor(result);
            }
            rest = self.after_type(parameters);
        }
        false
    }

    /// What follows the field descriptor at the start.
    fn after_type(self, descriptor: &[u8]) -> Option<&[u8]> {
        let dimensions = descriptor.iter().take_while(|&&byte| byte == b'[').count();
        if dimensions > limits::ARRAY_DIMENSIONS {
            return None;
        }
        match descriptor[dimensions..].split_first()? {
            (b'Z' | b'B' | b'C' | b'S' | b'I' | b'J' | b'F' | b'D', rest) => Some(rest),
            (b'L', rest) => {
                let end = memchr::memchr(b';', rest)?;
                self.is_class_name(&rest[..end]).then_some(&rest[end + 1..])
            }
            _ => None,
        }
    }
}

/// Slashes pass too, for the names of classes.
fn is_identifier(name: &[u8]) -> bool {
    use GeneralCategory::*;
    let may_start = |character: char| {
        matches!(
            get_general_category(character),
            UppercaseLetter
                | LowercaseLetter
                | TitlecaseLetter
                | ModifierLetter
                | OtherLetter
                | LetterNumber
                | CurrencySymbol
                | ConnectorPunctuation
        )
    };
    let may_follow = |character: char| match get_general_category(character) {
        DecimalNumber | SpacingMark | NonspacingMark | Format => true,
        Control => !character.is_ascii() || character == '\0',
        _ => false,
    };
    let fits = |(place, character)| character == '/' || may_start(character) || place > 0 && may_follow(character);
    text(name).char_indices().all(fits)
}

/// The slots that the parameters of a legal method descriptor take.
pub fn parameter_slots(descriptor: &[u8]) -> usize {
    let mut slots = 0;
    let mut rest = &descriptor[1..];
    while rest[0] != b')' {
        slots += if matches!(rest[0], b'J' | b'D') { 2 } else { 1 };
        let letter = rest.iter().take_while(|&&byte| byte == b'[').count();
        let last = if rest[letter] == b'L' { memchr::memchr(b';', rest).unwrap_or(letter) } else { letter };
        rest = &rest[last + 1..];
    }
    slots
}

/// Whether bytes are the JVM's "modified UTF-8". Up to Java 1.3 a character could be spelled longer than it needs.
pub fn is_modified_utf8(mut bytes: &[u8], version: Version) -> bool {
    if is_plain_ascii(bytes) {
        return true;
    }
    let allows_long_forms = version <= Version::java(3);
    loop {
        let (length, is_shortest) = match *bytes {
            [] => return true,
            [1..=0x7f, ..] => (1, true),
            [0xc0, 0x80, ..] => (2, true),
            [first @ 0xc0..=0xdf, 0x80..=0xbf, ..] => (2, first >= 0xc2),
            [first @ 0xe0..=0xef, second @ 0x80..=0xbf, 0x80..=0xbf, ..] => (3, first > 0xe0 || second >= 0xa0),
            _ => return false,
        };
        if !is_shortest && !allows_long_forms {
            return false;
        }
        bytes = &bytes[length..];
    }
}

/// Whether each byte is from 1 to 127. Subtracting 1 from each of eight sets the top bit of one that was 0.
fn is_plain_ascii(bytes: &[u8]) -> bool {
    const ONES: u64 = u64::from_ne_bytes([1; 8]);
    const TOP_BITS: u64 = ONES << 7;
    let Some(last) = bytes.last_chunk() else {
        return bytes.iter().all(|byte| matches!(byte, 1..=0x7f));
    };
    let marks = |chunk: &[u8; 8]| {
        let word = u64::from_ne_bytes(*chunk);
        word | word.wrapping_sub(ONES)
    };
    let (chunks, _) = bytes.as_chunks();
    chunks.iter().fold(marks(last), |found, chunk| found | marks(chunk)) & TOP_BITS == 0
}
