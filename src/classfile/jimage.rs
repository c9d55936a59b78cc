//! The `lib/modules` file of a JDK: a perfect hash table from paths to resources.
//!
//! ```text
//! header | a seed or a slot for each hash | a location for each slot | locations | strings | resources
//! ```
//!
//! A location is a list of attributes: the four parts of a path, as offsets of strings, and where the resource lies.

use crate::bytes::{Cursor, Decoded, Malformed};
use crate::file::InputFile;

const MAGIC: u32 = 0xcafe_dada;
const HEADER_BYTES: usize = 28;
const HASH_PRIME: u32 = 0x0100_0193;

/// The kinds of a location's attributes.
const END: usize = 0;
const MODULE: usize = 1;
const PARENT: usize = 2;
const BASE: usize = 3;
const EXTENSION: usize = 4;
const OFFSET: usize = 5;
const COMPRESSED_SIZE: usize = 6;
const SIZE: usize = 7;

type Location = [usize; SIZE + 1];

pub struct Image {
    file: InputFile,
    /// All that comes before the resources.
    index: Vec<u8>,
    slots: usize,
    /// Offsets in the index.
    locations: usize,
    strings: usize,
}

impl Image {
    /// `head` is the start of the file.
    pub fn recognises(head: &[u8]) -> bool {
        head.starts_with(&MAGIC.to_le_bytes())
    }

    pub fn open(file: InputFile) -> Decoded<Self> {
        let header = file.part(0, HEADER_BYTES)?;
        let mut at = Cursor::new(&header);
        let magic = at.le_u32()?;
        // The version, the flags and the number of resources.
        at.bytes(12)?;
        let slots = at.le_u32()? as usize;
        if magic != MAGIC || slots == 0 {
            return Err(Malformed::at(0, "this is not a little-endian JDK image"));
        }
        let locations = HEADER_BYTES + 8 * slots;
        let strings = locations + at.le_u32()? as usize;
        let resources = strings + at.le_u32()? as usize;
        let index = file.part(0, resources)?;
        Ok(Self { file, index, slots, locations, strings })
    }

    fn at(&self, offset: usize) -> Decoded<Cursor<'_>> {
        Cursor::new(&self.index).skip(offset)
    }

    fn string(&self, offset: usize) -> Decoded<&[u8]> {
        let rest = self.at(self.strings)?.skip(offset)?.rest();
        Ok(rest.split(|&byte| byte == 0).next().unwrap_or_default())
    }

    fn location(&self, slot: usize) -> Decoded<Location> {
        let offset = self.at(HEADER_BYTES + 4 * (self.slots + slot))?.le_u32()?;
        let mut at = self.at(self.locations + offset as usize)?;
        let mut location = Location::default();
        loop {
            let header = usize::from(at.u8()?);
            let kind = header >> 3;
            if kind == END || kind > SIZE {
                return Ok(location);
            }
            let bytes = at.bytes((header & 7) + 1)?;
            location[kind] = bytes.iter().fold(0, |value, &byte| value << 8 | usize::from(byte));
        }
    }

    /// As `/java.base/java/lang/Object.class`.
    fn path_of(&self, location: &Location) -> Decoded<Vec<u8>> {
        let mut path = Vec::new();
        for (separator, kind) in [(b'/', MODULE), (b'/', PARENT), (b'/', BASE), (b'.', EXTENSION)] {
            let part = self.string(location[kind])?;
            if !part.is_empty() {
                path.push(separator);
                path.extend(part);
            }
        }
        Ok(path)
    }

    fn contents(&self, location: &Location) -> Decoded<Vec<u8>> {
        let offset = self.index.len().saturating_add(location[OFFSET]);
        if location[COMPRESSED_SIZE] != 0 {
            return Err(Malformed::at(offset, "compressed JDK images are not supported"));
        }
        self.file.part(offset, location[SIZE])
    }

    pub fn resource(&self, path: &[u8]) -> Decoded<Option<Vec<u8>>> {
        let hash = |seed: u32| {
            let hash = path.iter().fold(seed, |hash, &byte| hash.wrapping_mul(HASH_PRIME) ^ u32::from(byte));
            (hash & 0x7fff_ffff) as usize % self.slots
        };
        let slot = match self.at(HEADER_BYTES + 4 * hash(HASH_PRIME))?.le_u32()?.cast_signed() {
            0 => return Ok(None),
            direct @ ..0 => (-1 - direct) as usize,
            seed => hash(seed.cast_unsigned()),
        };
        // A perfect hash leads somewhere for any path, also for one that is not there.
        let location = self.location(slot)?;
        if self.path_of(&location)? != path {
            return Ok(None);
        }
        self.contents(&location).map(Some)
    }

    /// For each module with the package: whether it has only packages below it, and its name's offset.
    fn modules(&self, folder: &str) -> Decoded<Option<Vec<u8>>> {
        self.resource(format!("/packages/{}", folder.replace('/', ".")).as_bytes())
    }

    pub fn has_folder(&self, folder: &str) -> bool {
        matches!(self.modules(folder), Ok(Some(_)))
    }

    /// The path of every class file, as in `/java.base/java/lang/Object.class`, in order.
    pub fn class_paths(&self) -> Decoded<Vec<Vec<u8>>> {
        let mut paths = Vec::new();
        for slot in 0..self.slots {
            let location = self.location(slot)?;
            if self.string(location[EXTENSION])? == b"class" {
                paths.push(self.path_of(&location)?);
            }
        }
        paths.sort();
        Ok(paths)
    }

    /// The class file at a path such as `java/lang/Object`.
    pub fn class_file(&self, path: &str) -> Decoded<Option<Vec<u8>>> {
        let Some((folder, _)) = path.rsplit_once('/') else { return Ok(None) };
        let Some(module) = self.module_of(folder)? else { return Ok(None) };
        self.resource(&[b"/", module, b"/", path.as_bytes(), b".class"].concat())
    }

    pub fn module_descriptor(&self, folder: &str) -> Decoded<Option<Vec<u8>>> {
        let Some(module) = self.module_of(folder)? else { return Ok(None) };
        self.resource(&[b"/", module, b"/module-info.class"].concat())
    }

    /// The module that has classes in this very folder.
    fn module_of(&self, folder: &str) -> Decoded<Option<&[u8]>> {
        let modules = self.modules(folder)?.unwrap_or_default();
        let mut modules = Cursor::new(&modules);
        while !modules.is_empty() {
            let is_empty = modules.le_u32()? != 0;
            let name = modules.le_u32()?;
            if !is_empty {
                return self.string(name as usize).map(Some);
            }
        }
        Ok(None)
    }
}
