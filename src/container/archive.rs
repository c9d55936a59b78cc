//! An opened container, whose classes are decoded all at once or one at a time.

use std::sync::Arc;

use super::decoder::Decoder;
use super::envelope::{self, Envelope};
use super::layout::{FEATURES_OFFSET, Section};
use crate::bytes::{Cursor, Decoded, Malformed};
use crate::limits;
use crate::program::{Class, CodeStore, Detail, Features, Part, Symbol};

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
            classes.push(decoder.class(index, &Cursor::default(), None)?);
        }
        self.check_features(&classes)?;
        let entry = decoder.entry_point()?;
        Ok(Part { classes, entry })
    }

    pub fn has_class_with_prefix(&self, prefix: &str) -> bool {
        let prefix = prefix.as_bytes();
        matches!(self.first_from(prefix), Ok(Some(entry)) if entry.name.starts_with(prefix))
    }

    fn decoder(&self) -> Decoder<'_, 'b> {
        Decoder::new(&self.envelope.sections)
    }

    fn decoder_for(&self, detail: Detail) -> Decoder<'_, 'b> {
        let mut decoder = self.decoder();
        if detail == Detail::CodeAndLines {
            decoder.skipped = &[Section::Variables, Section::Signatures];
        }
        decoder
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

impl Archive<'static> {
    /// Decodes one class, and of the pool only what it uses. If the container has the sizes of the bodies, each is
    /// decoded when it is first looked at, and must then be sound: this is for the library's own container.
    pub fn class(self: &Arc<Self>, name: Symbol, detail: Detail) -> Decoded<Option<Class>> {
        let name = name.as_str().as_bytes();
        let Some(mut entry) = self.first_from(name)? else { return Ok(None) };
        if entry.name != name {
            return Ok(None);
        }
        let index = entry.rest.unsigned()?;
        let mut decoder = self.decoder_for(detail);
        let has_sizes = index < decoder.table(Section::BodySizes).len();
        let store = has_sizes.then(|| Arc::clone(self).store_of(index, detail));
        decoder.class(index, &entry.rest, store.as_ref()).map(Some)
    }

    fn store_of(self: Arc<Self>, index: usize, detail: Detail) -> CodeStore {
        Arc::new(move |place| self.decoder_for(detail).body(index, place).expect("the container is sound"))
    }
}
