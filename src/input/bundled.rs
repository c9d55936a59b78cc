//! A bundle's class path: a zip archive of jars, which follows the container in its section.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::class_path::InputJar;
use super::files::{about, extension, files_below};
use crate::classfile::{self, Jar, Reach, stored_archive};
use crate::container;
use crate::file::InputFile;

/// Empty if there are no entries. A folder becomes a jar.
pub fn pack(entries: &[(PathBuf, Reach)]) -> Result<Vec<u8>, String> {
    if entries.is_empty() {
        return Ok(Vec::new());
    }
    let mut jars = Vec::new();
    for (place, (path, reach)) in entries.iter().enumerate() {
        let bytes = if path.is_dir() { pack_folder(path, *reach)? } else { read(path)? };
        if bytes.starts_with(container::MAGIC) || bytes.starts_with(classfile::MAGIC) {
            return Err(about(path, "a bundle's class path holds only jars and folders; give this as an input"));
        }
        let name = path.file_stem().map_or("classes".into(), |stem| stem.to_string_lossy());
        jars.push((format!("{place}/{name}.jar"), bytes));
    }
    stored_archive(&jars).map_err(|error| format!("the class path cannot be packed: {error}"))
}

fn read(path: &Path) -> Result<Vec<u8>, String> {
    fs::read(path).map_err(|error| about(path, error))
}

fn pack_folder(folder: &Path, reach: Reach) -> Result<Vec<u8>, String> {
    let mut entries = Vec::new();
    for path in files_below(folder, |_| true)? {
        if reach == Reach::Everything || extension(&path) == "class" {
            let parts: Vec<_> =
                path.strip_prefix(folder).unwrap_or(&path).iter().map(|part| part.to_string_lossy()).collect();
            entries.push((parts.join("/"), read(&path)?));
        }
    }
    stored_archive(&entries).map_err(|error| about(folder, error))
}

/// `rest` is what follows the container: padding, or what [`pack`] made.
pub fn unpack(bundle: &Path, rest: &[u8], release: u32) -> Result<Vec<InputJar>, String> {
    if !rest.starts_with(b"PK") {
        return Ok(Vec::new());
    }
    let open = |bytes| Jar::open(Arc::new(InputFile::InMemory(bytes)), release);
    let malformed = |fault: crate::bytes::Malformed| about(bundle, fault.within("in its class path"));
    let mut jars = Vec::new();
    for (name, inflated) in open(rest.to_vec()).map_err(malformed)?.nested_jars() {
        let jar = inflated.and_then(|inflated| open(inflated.bytes)).map_err(malformed)?;
        jars.push(InputJar::Bundled(name.into(), jar));
    }
    Ok(jars)
}
