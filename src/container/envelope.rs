//! The header, the checksum and the framing of sections.
//!
//! ```text
//! file    = header section*
//! header  = magic version:u16 reserved:u16 features:u32 length:u32 checksum:u32
//! section = tag:4 length:u32 table
//! table   = count:u32 end:u32{count} entries
//! ```

use nom::bytes::{tag, take};
use nom::error::Error;
use nom::number::{le_u16, le_u32};
use nom::{Finish, Offset, Parser};

use super::layout::{CHECKSUM_OFFSET, FEATURES_OFFSET, HEADER_BYTES, LENGTH_OFFSET, MAGIC, Section};
use super::layout::{VERSION, VERSION_OFFSET};
use super::table::{StoredEnd, Table, TableBuilder};
use crate::bytes::{Cursor, Decoded, Malformed};
use crate::program::Features;

/// One `T` for each [`Section`].
pub type Sections<T> = [T; Section::TAGS.len()];

pub struct Envelope<'b> {
    pub features: Features,
    /// A section that is absent has no entries.
    pub sections: Sections<Table<'b>>,
}

struct Header {
    version: u16,
    feature_bits: u32,
    /// Of the whole file.
    length: usize,
    checksum: u32,
}

fn header<'b>() -> impl Parser<&'b [u8], Output = Header, Error = Error<&'b [u8]>> {
    let fields = (tag(&MAGIC[..]), le_u16(), le_u16(), le_u32(), le_u32(), le_u32());
    fields.map(|(_magic, version, _reserved, feature_bits, length, checksum)| Header {
        version,
        feature_bits,
        length: length as usize,
        checksum,
    })
}

/// Gives the tag and the contents.
fn section<'b>() -> impl Parser<&'b [u8], Output = (&'b [u8], &'b [u8]), Error = Error<&'b [u8]>> {
    (take(4usize), le_u32().flat_map(take))
}

/// Gives the ends, and leaves the entries.
fn table_ends<'b>() -> impl Parser<&'b [u8], Output = &'b [StoredEnd], Error = Error<&'b [u8]>> {
    let bytes = le_u32().flat_map(|count| take((count as usize).saturating_mul(size_of::<StoredEnd>())));
    bytes.map(|bytes: &[u8]| bytes.as_chunks().0)
}

/// Reads the header and finds the sections, in time independent of their size.
pub fn open(file: &[u8]) -> Decoded<Envelope<'_>> {
    let header = read_header(file)?;
    check_version_and_length(&header, file.len())?;
    let envelope = read_body(file, &header);
    if envelope.is_err() {
        // What looks like a newer writer's work may be damage.
        verify_checksum(file)?;
    }
    envelope
}

fn read_header(file: &[u8]) -> Decoded<Header> {
    // Parsed as a stream, so that a file which ends too early is told from one of another kind.
    match header().parse(file) {
        Ok((_, header)) => Ok(header),
        Err(nom::Err::Incomplete(_)) => Err(Malformed::at(file.len(), "the container is truncated within its header")),
        Err(_) => Err(Malformed::at(0, "this is not a jtvm container: the magic number is wrong")),
    }
}

fn check_version_and_length(&Header { version, length, .. }: &Header, file_length: usize) -> Decoded<()> {
    if version != VERSION {
        let advice = if version > VERSION { "; it needs a newer jtvm" } else { "" };
        let cause =
            format!("the container has format version {version}, and this jtvm reads version {VERSION}{advice}");
        return Err(Malformed::at(VERSION_OFFSET, cause));
    }
    if length != file_length {
        let state = if length > file_length { "is truncated" } else { "has bytes after its end" };
        let cause = format!("the container {state}: its header says {length} bytes, and there are {file_length}");
        return Err(Malformed::at(length.min(file_length), cause));
    }
    Ok(())
}

fn read_body<'b>(file: &'b [u8], header: &Header) -> Decoded<Envelope<'b>> {
    let sections = read_sections(file)?;
    match Features::from_bits(header.feature_bits) {
        Some(features) => Ok(Envelope { features, sections }),
        None => Err(unknown_features(header.feature_bits, &sections[Section::FeatureNames as usize])),
    }
}

fn read_sections(file: &[u8]) -> Decoded<Sections<Table<'_>>> {
    // These parsers can fail only for want of bytes.
    let too_short = |error: Error<&[u8]>| Malformed::too_short(file.offset(error.input));
    let mut found: Sections<Option<Table>> = Default::default();
    let mut input = &file[HEADER_BYTES..];
    while !input.is_empty() {
        let start = file.offset(input);
        let (rest, (tag, contents)) = section().parse_complete(input).finish().map_err(too_short)?;
        input = rest;

        let name = tag.escape_ascii();
        let Some(index) = Section::TAGS.iter().position(|known| known.as_bytes() == tag) else {
            let is_optional = tag[0].is_ascii_lowercase();
            if is_optional {
                continue;
            }
            return Err(Malformed::at(start, format!("the required section `{name}` needs a newer jtvm")));
        };
        if found[index].is_some() {
            return Err(Malformed::at(start, format!("a second section `{name}`")));
        }
        let (entries, ends) = table_ends().parse_complete(contents).finish().map_err(too_short)?;
        found[index] = Some(Table::new(ends, Cursor::over_part(file, entries)));
    }
    Ok(found.map(Option::unwrap_or_default))
}

fn unknown_features(bits: u32, names: &Table) -> Malformed {
    let describe = |bit: u32| match names.entry(bit as usize) {
        Ok(Some(name)) if !name.is_empty() => format!("`{}` (bit {bit})", name.rest().escape_ascii()),
        _ => format!("bit {bit}"),
    };
    let unknown = bits & !Features::all().bits();
    let listed: Vec<_> = (0..u32::BITS).filter(|bit| unknown & (1 << bit) != 0).map(describe).collect();
    Malformed::at(FEATURES_OFFSET, format!("the container uses features that need a newer jtvm: {}", listed.join(", ")))
}

/// The container at the start of `bytes`, which may be a section of an executable that was padded.
pub fn without_padding(bytes: &[u8]) -> &[u8] {
    let Ok(header) = read_header(bytes) else { return bytes };
    bytes.get(..header.length).unwrap_or(bytes)
}

pub fn verify_checksum(file: &[u8]) -> Decoded<()> {
    let stored = read_header(file)?.checksum;
    let actual = checksum(file);
    if stored == actual {
        return Ok(());
    }
    let cause = format!("the container is corrupted: its checksum is {actual:08x}, but its header says {stored:08x}");
    Err(Malformed::at(CHECKSUM_OFFSET, cause))
}

/// Of all but the place where it is stored.
fn checksum(file: &[u8]) -> u32 {
    let mut hasher = crc32fast::Hasher::new();
    hasher.update(&file[..CHECKSUM_OFFSET]);
    hasher.update(&file[HEADER_BYTES..]);
    hasher.finalize()
}

pub fn write(features: Features, sections: &Sections<TableBuilder>) -> Vec<u8> {
    let mut file = vec![0; HEADER_BYTES];
    overwrite(&mut file, 0, MAGIC);
    overwrite(&mut file, VERSION_OFFSET, &VERSION.to_le_bytes());
    overwrite(&mut file, FEATURES_OFFSET, &features.bits().to_le_bytes());
    for (tag, table) in Section::TAGS.iter().zip(sections) {
        if !table.is_blank() {
            file.extend(tag.bytes());
            file.extend((table.byte_length() as u32).to_le_bytes());
            table.write(&mut file);
        }
    }
    seal(&mut file);
    file
}

/// Writes the length and the checksum into the header, if there is room for one.
pub fn seal(file: &mut [u8]) {
    if file.len() < HEADER_BYTES {
        return;
    }
    let length = file.len() as u32;
    overwrite(file, LENGTH_OFFSET, &length.to_le_bytes());
    let checksum = checksum(file);
    overwrite(file, CHECKSUM_OFFSET, &checksum.to_le_bytes());
}

fn overwrite(file: &mut [u8], offset: usize, bytes: &[u8]) {
    file[offset..offset + bytes.len()].copy_from_slice(bytes);
}
