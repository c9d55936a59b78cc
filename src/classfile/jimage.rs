//! The `lib/modules` file of a JDK: a perfect hash table from paths to resources.

use crate::bytes::{Cursor, Decoded, Malformed};
use crate::mapping::FileBytes;

const MAGIC: u32 = 0xcafe_dada;
const HEADER_BYTES: usize = 28;
const HASH_PRIME: u32 = 0x0100_0193;

/// The kinds of a resource's attributes.
const END: usize = 0;
const MODULE: usize = 1;
const PARENT: usize = 2;
const BASE: usize = 3;
const EXTENSION: usize = 4;
const OFFSET: usize = 5;
const COMPRESSED_SIZE: usize = 6;
const SIZE: usize = 7;

/// The fields after `slots` are the offsets of the file's parts.
pub struct Image {
    bytes: FileBytes,
    slots: usize,
    locations: usize,
    strings: usize,
    resources: usize,
}

impl Image {
    pub fn open(bytes: FileBytes) -> Decoded<Self> {
        let mut at = Cursor::new(&bytes);
        let header = at.repeat(HEADER_BYTES / 4, |at| Ok(at.le_u32()? as usize))?;
        let (slots, locations) = (header[4], HEADER_BYTES + 8 * header[4]);
        if header[0] != MAGIC as usize || slots == 0 {
            return Err(Malformed::at(0, "this is not a little-endian JDK image"));
        }
        let strings = locations + header[5];
        Ok(Self { bytes, slots, locations, strings, resources: strings + header[6] })
    }

    fn at(&self, offset: usize) -> Decoded<Cursor<'_>> {
        Cursor::new(&self.bytes).skip(offset)
    }

    fn string(&self, offset: usize) -> Decoded<&[u8]> {
        let rest = self.at(self.strings)?.skip(offset)?.rest();
        Ok(rest.split(|&byte| byte == 0).next().unwrap_or_default())
    }

    fn resource(&self, path: &[u8]) -> Decoded<Option<Cursor<'_>>> {
        let slot = |seed: u32| {
            let hash = path.iter().fold(seed, |hash, &byte| hash.wrapping_mul(HASH_PRIME) ^ u32::from(byte));
            (hash & 0x7fff_ffff) as usize % self.slots
        };
        let index = match self.at(HEADER_BYTES + 4 * slot(HASH_PRIME))?.le_u32()?.cast_signed() {
            0 => return Ok(None),
            direct @ ..0 => (-1 - direct) as usize,
            seed => slot(seed.cast_unsigned()),
        };
        let mut at = self.at(self.locations + self.at(HEADER_BYTES + 4 * (self.slots + index))?.le_u32()? as usize)?;
        let mut attributes = [0; SIZE + 1];
        while let header = usize::from(at.u8()?)
            && let Some(attribute) = attributes.get_mut(header >> 3).filter(|_| header >> 3 != END)
        {
            *attribute = at.bytes((header & 7) + 1)?.iter().fold(0, |value, &byte| value << 8 | usize::from(byte));
        }
        let mut found: Vec<u8> = Vec::new();
        for (separator, kind) in [(b'/', MODULE), (b'/', PARENT), (b'/', BASE), (b'.', EXTENSION)] {
            let part = self.string(attributes[kind])?;
            found.extend([separator].iter().filter(|_| !part.is_empty()).chain(part));
        }
        if found != path {
            return Ok(None);
        }
        if attributes[COMPRESSED_SIZE] != 0 {
            return Err(at.fault("compressed JDK images are not supported"));
        }
        self.at(self.resources)?.skip(attributes[OFFSET])?.split(attributes[SIZE]).map(Some)
    }

    /// For each module with the package: whether it has only packages below it, and its name's offset.
    fn modules(&self, folder: &str) -> Decoded<Option<Cursor<'_>>> {
        self.resource(format!("/packages/{}", folder.replace('/', ".")).as_bytes())
    }

    pub fn has_folder(&self, folder: &str) -> bool {
        matches!(self.modules(folder), Ok(Some(_)))
    }

    /// The class file at a path such as `java/lang/Object`.
    pub fn class_file(&self, path: &str) -> Decoded<Option<&[u8]>> {
        let Some((folder, _)) = path.rsplit_once('/') else { return Ok(None) };
        let mut modules = self.modules(folder)?.unwrap_or_default();
        while !modules.is_empty() {
            let module = self.string((modules.le_u64()? >> 32) as usize)?;
            if let Some(found) = self.resource(&[b"/", module, b"/", path.as_bytes(), b".class"].concat())? {
                return Ok(Some(found.rest()));
            }
        }
        Ok(None)
    }
}
