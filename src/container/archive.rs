//! An opened container, whose classes are decoded all at once or one at a time.

use super::decoder::Decoder;
use super::envelope::{self, Envelope};
use super::layout::{FEATURES_OFFSET, Section};
use crate::bytes::{Cursor, Decoded, Malformed};
use crate::limits;
use crate::program::{Class, Detail, Features, Part, Symbol};

pub struct Archive<'b> {
    envelope: Envelope<'b>,
}

/// An entry of the directory, which is sorted by name.
struct DirectoryEntry<'b> {
    name: &'b [u8],
    /// What follows the name: the class's number.
    rest: Cursor<'b>,
}

impl<'b> Archive<'b> {
    /// Reads only the header and the sections' lengths, and so does not check the checksum.
    pub fn open(file: &'b [u8]) -> Decoded<Self> {
        Ok(Self { envelope: envelope::open(file)? })
    }

    pub fn decode_all(&self) -> Decoded<Part> {
        let mut decoder = self.decoder();
        let declarations = decoder.table(Section::Declarations);
        let count = Malformed::unless_within(declarations.offset(), declarations.len(), limits::CLASSES, "classes")?;
        let mut classes = Vec::new();
        for index in 0..count {
            classes.push(decoder.class(index, &Cursor::default())?);
        }
        self.check_features(&classes)?;
        let entry = decoder.entry_point()?;
        Ok(Part { classes, entry })
    }

    /// Decodes one class, and of the pool only what it uses.
    pub fn class(&self, name: Symbol, detail: Detail) -> Decoded<Option<Class>> {
        let name = name.as_str().as_bytes();
        let Some(mut entry) = self.first_from(name)? else { return Ok(None) };
        if entry.name != name {
            return Ok(None);
        }
        let mut decoder = self.decoder();
        if detail == Detail::CodeAndLines {
            decoder.skipped = &[Section::Variables, Section::Signatures];
        }
        let index = entry.rest.unsigned()?;
        decoder.class(index, &entry.rest).map(Some)
    }

    pub fn has_class_with_prefix(&self, prefix: &str) -> bool {
        let prefix = prefix.as_bytes();
        matches!(self.first_from(prefix), Ok(Some(entry)) if entry.name.starts_with(prefix))
    }

    fn decoder(&self) -> Decoder<'_, 'b> {
        Decoder::new(&self.envelope.sections)
    }

    fn check_features(&self, classes: &[Class]) -> Decoded<()> {
        let used: Features = classes.iter().map(Features::of_class).collect();
        let undeclared = used - self.envelope.features;
        let Some((name, _)) = undeclared.iter_names().next() else { return Ok(()) };
        let cause = format!("the container uses the feature `{}` without declaring it", name.to_ascii_lowercase());
        Err(Malformed::at(FEATURES_OFFSET, cause))
    }

    /// Finds by binary search the first entry of the directory whose name is not below `key`.
    fn first_from(&self, key: &[u8]) -> Decoded<Option<DirectoryEntry<'b>>> {
        let decoder = self.decoder();
        let mut candidates = 0..decoder.table(Section::Directory).len();
        let mut found = None;
        while !candidates.is_empty() {
            let middle = candidates.start.midpoint(candidates.end);
            let mut rest = decoder.referenced(Section::Directory, middle, &Cursor::default())?;
            let name_index = rest.unsigned()?;
            let name = decoder.referenced(Section::Names, name_index, &rest)?.rest();
            if name < key {
                candidates.start = middle + 1;
            } else {
                candidates.end = middle;
                found = Some(DirectoryEntry { name, rest });
            }
        }
        Ok(found)
    }
}
