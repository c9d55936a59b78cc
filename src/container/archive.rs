//! An opened container, whose classes are decoded all at once or one at a time.

use super::envelope::{self, Sections, Table};
use super::layout::{FEATURES_OFFSET, Section};
use super::pool::Decoder;
use crate::bytes::{Cursor, Decoded, Malformed};
use crate::limits;
use crate::program::{Class, Detail, EntryPoint, Features, Part, Symbol};

pub struct Archive<'b> {
    features: Features,
    sections: Sections<Table<'b>>,
}

impl<'b> Archive<'b> {
    /// Reads only the header and the sections' lengths, and so does not check the checksum.
    pub fn open(file: &'b [u8]) -> Decoded<Self> {
        envelope::open(file).map(|(features, sections)| Self { features, sections })
    }

    pub fn decode_all(&self) -> Decoded<Part> {
        let mut decoder = Decoder::new(&self.sections);
        let declarations = decoder.table(Section::Declarations);
        let count = declarations.len();
        if count > limits::CLASSES {
            let cause = format!("{count} classes are past the limit of {}", limits::CLASSES);
            return Err(Malformed::at(declarations.offset(), cause));
        }
        let classes: Vec<_> =
            (0..count).map(|index| decoder.class(index, &Cursor::default())).collect::<Decoded<_>>()?;
        let undeclared = classes.iter().map(Features::of_class).collect::<Features>() - self.features;
        if let Some((name, _)) = undeclared.iter_names().next() {
            let cause = format!("the container uses the feature `{}` without declaring it", name.to_ascii_lowercase());
            return Err(Malformed::at(FEATURES_OFFSET, cause));
        }
        let mut entry = None;
        decoder.optional(Section::Entry, 0, |decoder, at| {
            entry = Some(EntryPoint { class: decoder.name(at)?, method: decoder.name(at)? });
            Ok(())
        })?;
        Ok(Part { classes, entry })
    }

    /// Decodes one class, and of the pool only what it uses.
    pub fn class(&self, name: Symbol, detail: Detail) -> Decoded<Option<Class>> {
        let name = name.as_str().as_bytes();
        match self.first_from(name)? {
            Some((found, mut rest)) if found == name => {
                let mut decoder = Decoder::new(&self.sections);
                if detail == Detail::CodeAndLines {
                    decoder.skipped = &[Section::Variables, Section::Annotations, Section::Signatures];
                }
                decoder.class(rest.unsigned()?, &rest).map(Some)
            }
            _ => Ok(None),
        }
    }

    pub fn has_class_with_prefix(&self, prefix: &str) -> bool {
        matches!(self.first_from(prefix.as_bytes()), Ok(Some((name, _))) if name.starts_with(prefix.as_bytes()))
    }

    /// The first name in the directory that is not below `key`, and the rest of its entry.
    fn first_from(&self, key: &[u8]) -> Decoded<Option<(&'b [u8], Cursor<'b>)>> {
        let decoder = Decoder::new(&self.sections);
        let directory = decoder.table(Section::Directory);
        let (mut low, mut high, mut found) = (0, directory.len(), None);
        while low < high {
            let middle = low.midpoint(high);
            let mut entry = decoder.referenced(Section::Directory, middle, &Cursor::default())?;
            let name = decoder.referenced(Section::Names, entry.unsigned()?, &entry)?.rest();
            if name < key {
                low = middle + 1;
            } else {
                (high, found) = (middle, Some((name, entry)));
            }
        }
        Ok(found)
    }
}
