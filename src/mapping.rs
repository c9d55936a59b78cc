//! The bytes of an input file, mapped into memory if it is large.

use std::fs::File;
use std::io::{self, Read};
use std::ops::Deref;
use std::path::Path;

use memmap2::Mmap;

use crate::limits;

/// Below this, reading is quicker than mapping.
const SMALLEST_MAPPING: u64 = 64 << 10;

pub enum FileBytes {
    Read(Vec<u8>),
    Mapped(Mmap),
}

impl FileBytes {
    /// Also reads pipes and devices, up to the limit.
    pub fn open(path: &Path) -> io::Result<Self> {
        const LIMIT: u64 = limits::FILE_BYTES as u64;
        let too_large = || io::Error::other(format!("the file is past the limit of {LIMIT} bytes"));
        let file = File::open(path)?;
        let length = file.metadata()?.len();
        if length > LIMIT {
            return Err(too_large());
        }
        if length >= SMALLEST_MAPPING {
            // SAFETY: another process can change the file under the mapping. Readers check every bound as they go
            // and copy what they decode, and only that copy is verified and run.
            #[allow(unsafe_code)]
            if let Ok(mapping) = unsafe { Mmap::map(&file) } {
                return Ok(Self::Mapped(mapping));
            }
        }
        let mut bytes = Vec::with_capacity(length as usize + 1);
        file.take(LIMIT + 1).read_to_end(&mut bytes)?;
        if bytes.len() as u64 > LIMIT { Err(too_large()) } else { Ok(Self::Read(bytes)) }
    }
}

impl Deref for FileBytes {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        match self {
            Self::Read(bytes) => bytes,
            Self::Mapped(mapping) => mapping,
        }
    }
}
