//! The header, the checksum and the framing of sections and their entries.

use byteorder::{ByteOrder, LittleEndian};

use super::layout::{CHECKSUM_OFFSET, FEATURES_OFFSET, HEADER_BYTES, LENGTH_OFFSET, MAGIC, Section};
use super::layout::{VERSION, VERSION_OFFSET};
use crate::bytes::{Cursor, Decoded, Malformed};
use crate::program::Features;

/// A section as it lies in a file: entries that can be reached without reading the others.
#[derive(Clone, Copy, Default)]
pub struct Table<'b> {
    ends: &'b [u8],
    entries: Cursor<'b>,
}

impl<'b> Table<'b> {
    fn parse(mut payload: Cursor<'b>) -> Decoded<Self> {
        let count = payload.le_u32()? as usize;
        Ok(Self { ends: payload.bytes(count.saturating_mul(4))?, entries: payload })
    }

    pub fn len(&self) -> usize {
        self.ends.len() / 4
    }

    pub fn offset(&self) -> usize {
        self.entries.offset()
    }

    /// `None` if there are not that many entries.
    pub fn entry(&self, index: usize) -> Option<Decoded<Cursor<'b>>> {
        let end_of = |index: usize| LittleEndian::read_u32(&self.ends[index * 4..]) as usize;
        (index < self.len()).then(|| {
            let start = index.checked_sub(1).map_or(0, end_of);
            let length = end_of(index).checked_sub(start);
            self.entries.skip(start)?.split(length.ok_or_else(|| self.entries.fault("an entry ends before it starts"))?)
        })
    }
}

/// A section that is being written.
#[derive(Default)]
pub struct TableBuilder {
    ends: Vec<u32>,
    entries: Vec<u8>,
}

impl TableBuilder {
    /// Returns the entry's index.
    pub fn push(&mut self, entry: &[u8]) -> u32 {
        self.entries.extend_from_slice(entry);
        self.ends.push(self.entries.len() as u32);
        self.ends.len() as u32 - 1
    }
}

pub type Sections<T> = [T; Section::TAGS.len()];

pub fn write(features: Features, sections: &Sections<TableBuilder>) -> Vec<u8> {
    let mut file = vec![0; HEADER_BYTES];
    file[..MAGIC.len()].copy_from_slice(MAGIC);
    LittleEndian::write_u16(&mut file[VERSION_OFFSET..], VERSION);
    LittleEndian::write_u32(&mut file[FEATURES_OFFSET..], features.bits());
    for (tag, table) in Section::TAGS.iter().zip(sections).filter(|(_, table)| !table.entries.is_empty()) {
        let sizes = [4 + 4 * table.ends.len() + table.entries.len(), table.ends.len()].map(|size| size as u32);
        file.extend(tag.bytes());
        file.extend(sizes.iter().chain(&table.ends).flat_map(|word| word.to_le_bytes()));
        file.extend(&table.entries);
    }
    seal(&mut file);
    file
}

/// Writes the length and the checksum into the header, if there is room for one.
pub fn seal(file: &mut [u8]) {
    let length = file.len();
    if length >= HEADER_BYTES {
        LittleEndian::write_u32(&mut file[LENGTH_OFFSET..], length as u32);
        let sum = checksum(file);
        LittleEndian::write_u32(&mut file[CHECKSUM_OFFSET..], sum);
    }
}

/// The container at the start of `bytes`, which may be a section that was padded.
pub fn without_padding(bytes: &[u8]) -> &[u8] {
    let length = Cursor::new(bytes).skip(LENGTH_OFFSET).and_then(|mut at| at.le_u32());
    length.ok().and_then(|length| bytes.get(..length as usize)).unwrap_or(bytes)
}

fn checksum(file: &[u8]) -> u32 {
    let mut hasher = crc32fast::Hasher::new();
    hasher.update(&file[..CHECKSUM_OFFSET]);
    hasher.update(&file[HEADER_BYTES..]);
    hasher.finalize()
}

pub fn check_sum(file: &[u8]) -> Decoded<()> {
    let (stored, actual) = (Cursor::new(file).skip(CHECKSUM_OFFSET)?.le_u32()?, checksum(file));
    if stored == actual {
        return Ok(());
    }
    let cause = format!("the container is corrupted: its checksum is {actual:08x}, but its header says {stored:08x}");
    Err(Malformed::at(CHECKSUM_OFFSET, cause))
}

/// Reads the header and finds the sections, in time independent of their size.
pub fn open(file: &[u8]) -> Decoded<(Features, Sections<Table<'_>>)> {
    let (bits, body) = header(file)?;
    let sections = sections(body).and_then(|sections| match Features::from_bits(bits) {
        Some(features) => Ok((features, sections)),
        None => Err(unknown_features(bits, &sections[Section::FeatureNames as usize])),
    });
    // What looks like a newer writer's work may be damage.
    sections.or_else(|fault| check_sum(file).and(Err(fault)))
}

fn header(file: &[u8]) -> Decoded<(u32, Cursor<'_>)> {
    if !file.starts_with(&MAGIC[..MAGIC.len().min(file.len())]) {
        return Err(Malformed::at(0, "this is not a jtvm container: the magic number is wrong"));
    }
    if file.len() < HEADER_BYTES {
        return Err(Malformed::at(file.len(), "the container is truncated within its header"));
    }
    let mut cursor = Cursor::new(file).skip(VERSION_OFFSET)?;
    let (version, _reserved) = (cursor.le_u16()?, cursor.le_u16()?);
    if version != VERSION {
        let advice = if version > VERSION { "; it needs a newer jtvm" } else { "" };
        let cause =
            format!("the container has format version {version}, and this jtvm reads version {VERSION}{advice}");
        return Err(Malformed::at(VERSION_OFFSET, cause));
    }
    let (features, length, _checksum) = (cursor.le_u32()?, cursor.le_u32()? as usize, cursor.le_u32()?);
    if length != file.len() {
        let state = if length > file.len() { "is truncated" } else { "has bytes after its end" };
        let cause = format!("the container {state}: its header says {length} bytes, and there are {}", file.len());
        return Err(Malformed::at(length.min(file.len()), cause));
    }
    Ok((features, cursor))
}

fn sections(mut body: Cursor<'_>) -> Decoded<Sections<Table<'_>>> {
    let mut found: Sections<Option<Table>> = Default::default();
    while !body.is_empty() {
        let start = body;
        let (tag, length) = (body.bytes(4)?, body.le_u32()?);
        let (payload, name) = (body.split(length as usize)?, tag.escape_ascii());
        match Section::TAGS.iter().position(|known| known.as_bytes() == tag) {
            Some(index) if found[index].is_some() => return Err(start.fault(format!("a second section `{name}`"))),
            Some(index) => found[index] = Some(Table::parse(payload)?),
            None if tag[0].is_ascii_lowercase() => {}
            None => return Err(start.fault(format!("the required section `{name}` needs a newer jtvm"))),
        }
    }
    Ok(found.map(Option::unwrap_or_default))
}

fn unknown_features(bits: u32, names: &Table) -> Malformed {
    let describe = |bit: usize| match names.entry(bit) {
        Some(Ok(name)) if !name.is_empty() => format!("`{}` (bit {bit})", name.rest().escape_ascii()),
        _ => format!("bit {bit}"),
    };
    let unknown = bits & !Features::all().bits();
    let listed: Vec<_> = (0..32).filter(|bit| unknown >> bit & 1 == 1).map(describe).collect();
    Malformed::at(FEATURES_OFFSET, format!("the container uses features that need a newer jtvm: {}", listed.join(", ")))
}
