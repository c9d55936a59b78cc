//! The directory and the entries of a zip archive, with or without a prefix such as a jmod's header.

use libdeflater::Decompressor;

use crate::bytes::{Cursor, Decoded, Malformed};
use crate::limits;

const END: &[u8] = b"PK\x05\x06";
const END_BYTES: usize = 22;
const END_64: &[u8] = b"PK\x06\x06";
/// The 64-bit end record and its locator.
const END_64_BYTES: usize = 56 + 20;
const DIRECTORY_ENTRY: &[u8] = b"PK\x01\x02";
const LOCAL_HEADER: &[u8] = b"PK\x03\x04";
const EXTRA_64: u16 = 1;
const ENCRYPTED: u16 = 1;
const STORED: u16 = 0;
const DEFLATED: u16 = 8;

#[derive(Clone)]
pub struct Entry {
    pub name: Box<str>,
    /// As the directory states it; an entry that inflates to anything else is refused.
    pub size: usize,
    compressed_size: usize,
    header: usize,
    flags: u16,
    method: u16,
    checksum: u32,
}

/// The offset of the record that ends an archive, before a comment of up to 64 KiB.
pub fn end_record(file: &[u8]) -> Option<usize> {
    let last = file.len().checked_sub(END_BYTES)?;
    (last.saturating_sub(u16::MAX.into())..=last).rev().find(|&offset| file[offset..].starts_with(END))
}

fn expect(at: &mut Cursor, signature: &[u8], what: &str) -> Decoded<()> {
    let start = *at;
    if at.bytes(signature.len())? == signature { Ok(()) } else { Err(start.fault(format!("expected {what}"))) }
}

pub fn directory(file: &[u8]) -> Decoded<Vec<Entry>> {
    let truncated = || Malformed::at(file.len(), "the archive is truncated: it has no directory at its end");
    let mut end = end_record(file).ok_or_else(truncated)?;
    let mut at = Cursor::new(file).skip(end + 12)?;
    let (mut size, mut stated_start) = (at.le_u32()? as usize, at.le_u32()? as usize);
    if let Some(end_64) = end.checked_sub(END_64_BYTES).filter(|&offset| file[offset..].starts_with(END_64)) {
        at = Cursor::new(file).skip(end_64 + 40)?;
        (end, size, stated_start) = (end_64, at.le_u64()? as usize, at.le_u64()? as usize);
    }
    let outside = || Malformed::at(end, "the archive's directory lies outside it");
    let start = end.checked_sub(size).ok_or_else(outside)?;
    let prefix = start.checked_sub(stated_start).ok_or_else(outside)?;
    let mut at = Cursor::new(file).skip(start)?.split(size)?;
    let mut entries = Vec::new();
    while !at.is_empty() {
        entries.push(entry(&mut at, prefix)?);
    }
    Ok(entries)
}

fn entry(at: &mut Cursor, prefix: usize) -> Decoded<Entry> {
    expect(at, DIRECTORY_ENTRY, "an entry of the archive's directory")?;
    let (_versions, flags, method, _time, checksum) =
        (at.le_u32()?, at.le_u16()?, at.le_u16()?, at.le_u32()?, at.le_u32()?);
    let (mut compressed_size, mut size) = (at.le_u32()? as usize, at.le_u32()? as usize);
    let (name, extras, comment, _attributes) = (at.le_u16()?, at.le_u16()?, at.le_u16()?, at.le_u64()?);
    let mut header = at.le_u32()? as usize;
    let name = String::from_utf8_lossy(at.bytes(name.into())?).into();
    let mut extras = at.split(extras.into())?;
    at.bytes(comment.into())?;
    // Alignment tools pad this field with bytes that are no record.
    while let (Ok(id), Ok(length)) = (extras.le_u16(), extras.le_u16())
        && let Ok(mut extra) = extras.split(length.into())
    {
        for number in [&mut size, &mut compressed_size, &mut header] {
            if id == EXTRA_64 && *number == u32::MAX as usize {
                *number = extra.le_u64()? as usize;
            }
        }
    }
    Ok(Entry { name, size, compressed_size, header: header.saturating_add(prefix), flags, method, checksum })
}

/// Keeps its buffer from one entry to the next.
#[derive(Default)]
pub struct Inflater {
    decompressor: Decompressor,
    buffer: Vec<u8>,
}

impl Inflater {
    pub fn read<'a>(&'a mut self, file: &'a [u8], entry: &Entry) -> Decoded<&'a [u8]> {
        let mut at = Cursor::new(file).skip(entry.header)?;
        let start = at;
        start.within(entry.size, limits::CLASS_FILE_BYTES, "inflated bytes")?;
        expect(&mut at, LOCAL_HEADER, "the header of an entry")?;
        at.bytes(22)?;
        let variable_part = usize::from(at.le_u16()?) + usize::from(at.le_u16()?);
        let stored = at.skip(variable_part)?.bytes(entry.compressed_size)?;
        let bytes = match entry.method {
            _ if entry.flags & ENCRYPTED != 0 => return Err(start.fault("encrypted entries are not supported")),
            STORED => stored,
            DEFLATED => {
                self.buffer.resize(entry.size.max(self.buffer.len()), 0);
                let inflated = self.decompressor.deflate_decompress(stored, &mut self.buffer[..entry.size]);
                let cause = || format!("the entry is corrupted, or inflates past its stated {} bytes", entry.size);
                &self.buffer[..inflated.map_err(|_| start.fault(cause()))?]
            }
            other => return Err(start.fault(format!("compression method {other} is not supported"))),
        };
        if bytes.len() != entry.size || crc32fast::hash(bytes) != entry.checksum {
            return Err(start.fault("the entry is corrupted: its size or checksum is wrong"));
        }
        Ok(bytes)
    }
}
