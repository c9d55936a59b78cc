//! The contents of a section: entries that can be reached without reading the others.

use crate::bytes::{Cursor, Decoded};

/// Where an entry ends, counted from the start of the first, as it is stored.
pub type StoredEnd = [u8; 4];

/// A table as it lies in a file.
#[derive(Clone, Copy, Default)]
pub struct Table<'b> {
    ends: &'b [StoredEnd],
    entries: Cursor<'b>,
}

impl<'b> Table<'b> {
    pub fn new(ends: &'b [StoredEnd], entries: Cursor<'b>) -> Self {
        Self { ends, entries }
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Of the first entry, in the file.
    pub fn offset(&self) -> usize {
        self.entries.offset()
    }

    /// `None` if there are not that many entries.
    pub fn entry(&self, index: usize) -> Decoded<Option<Cursor<'b>>> {
        if index >= self.len() {
            return Ok(None);
        }
        let start = if index == 0 { 0 } else { self.end_of(index - 1) };
        let mut from_start = self.entries.skip(start)?;
        let Some(length) = self.end_of(index).checked_sub(start) else {
            return Err(self.entries.fault("an entry ends before it starts"));
        };
        from_start.split(length).map(Some)
    }

    fn end_of(&self, index: usize) -> usize {
        u32::from_le_bytes(self.ends[index]) as usize
    }
}

/// A table that is being written.
#[derive(Default)]
pub struct TableBuilder {
    ends: Vec<StoredEnd>,
    entries: Vec<u8>,
}

impl TableBuilder {
    /// Returns the entry's index.
    pub fn push(&mut self, entry: &[u8]) -> u32 {
        let index = self.ends.len() as u32;
        self.entries.extend_from_slice(entry);
        self.ends.push((self.entries.len() as u32).to_le_bytes());
        index
    }

    /// Whether all its entries are empty.
    pub fn is_blank(&self) -> bool {
        self.entries.is_empty()
    }

    /// The bytes that [`Self::write`] adds.
    pub fn byte_length(&self) -> usize {
        size_of::<u32>() + self.ends.as_flattened().len() + self.entries.len()
    }

    pub fn write(&self, file: &mut Vec<u8>) {
        file.extend((self.ends.len() as u32).to_le_bytes());
        file.extend(self.ends.as_flattened());
        file.extend(&self.entries);
    }
}
