//! An input file, of which a reader can ask for any part.
//!
//! Only what is asked for is read, so a large archive costs no more than its parts that are used. Files are never
//! mapped: another process may cut one short at any time, which must be an error and not a signal.

use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::path::Path;

use rawzip::{FileReader, ReaderAt};

use crate::bytes::{Decoded, Malformed};
use crate::limits;

/// A file below this size is read whole when it is opened.
const SMALL_FILE: u64 = 64 << 10;

pub enum InputFile {
    InMemory(Vec<u8>),
    /// The length is the one that it had when it was opened.
    OnDisk {
        file: FileReader,
        length: usize,
    },
}

impl InputFile {
    /// Also reads pipes and devices, up to the limit.
    pub fn open(path: &Path) -> io::Result<Self> {
        const LIMIT: u64 = limits::FILE_BYTES as u64;
        let too_large = || io::Error::other(format!("the file is past the limit of {LIMIT} bytes"));
        let file = File::open(path)?;
        let length = file.metadata()?.len();
        if length > LIMIT {
            return Err(too_large());
        }
        if length >= SMALL_FILE {
            return Ok(Self::OnDisk { file: file.into(), length: length as usize });
        }
        let mut bytes = Vec::with_capacity(length as usize + 1);
        file.take(LIMIT + 1).read_to_end(&mut bytes)?;
        if bytes.len() as u64 > LIMIT { Err(too_large()) } else { Ok(Self::InMemory(bytes)) }
    }

    pub fn length(&self) -> usize {
        match self {
            Self::InMemory(bytes) => bytes.len(),
            Self::OnDisk { length, .. } => *length,
        }
    }

    pub fn into_bytes(self) -> Decoded<Vec<u8>> {
        match self {
            Self::InMemory(bytes) => Ok(bytes),
            Self::OnDisk { length, .. } => self.part(0, length),
        }
    }

    /// Enough of its start to tell what kind of file it is.
    pub fn head(&self) -> Decoded<Vec<u8>> {
        self.part(0, self.length().min(64))
    }

    pub fn part(&self, offset: usize, length: usize) -> Decoded<Vec<u8>> {
        let mut bytes = Vec::new();
        self.read_part(offset, length, &mut bytes)?;
        Ok(bytes)
    }

    /// As [`Self::part`], into a buffer that is used again.
    pub fn read_part(&self, offset: usize, length: usize, buffer: &mut Vec<u8>) -> Decoded<()> {
        if offset.checked_add(length).is_none_or(|end| end > self.length()) {
            return Err(Malformed::at(offset.min(self.length()), "the data ends too early"));
        }
        buffer.resize(length, 0);
        self.read_exact_at(buffer, offset as u64).map_err(|error| match error.kind() {
            ErrorKind::UnexpectedEof => Malformed::at(offset, "the file was cut short while it was being read"),
            _ => Malformed::at(offset, format!("the file cannot be read: {error}")),
        })
    }
}

impl ReaderAt for InputFile {
    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        match self {
            Self::InMemory(bytes) => bytes.read_at(buffer, offset),
            Self::OnDisk { file, .. } => file.read_at(buffer, offset),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_that_shrinks_once_it_is_open_gives_an_error() {
        let mut scratch = tempfile::NamedTempFile::new().unwrap();
        io::Write::write_all(&mut scratch, &[7; 1 << 20]).unwrap();
        let file = InputFile::open(scratch.path()).unwrap();
        scratch.as_file().set_len(4096).unwrap();
        assert_eq!(file.part(4000, 96).unwrap(), [7; 96]);
        assert!(file.into_bytes().unwrap_err().to_string().contains("cut short while it was being read"));
    }
}
