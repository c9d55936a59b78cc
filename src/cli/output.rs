//! Output files, written whole or not at all, and never over an input.

use std::fs::{self, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::Outcome;

pub fn write_file(path: &Path, bytes: &[u8], inputs: &[PathBuf]) -> Outcome<()> {
    write(path, bytes, inputs, 0o666)
}

/// Makes the folders on the way, too.
pub fn write_in_new_folder(path: &Path, bytes: &[u8], inputs: &[PathBuf]) -> Outcome<()> {
    if let Some(folder) = path.parent() {
        fs::create_dir_all(folder).map_err(|error| format!("cannot write {}", crate::input::about(folder, error)))?;
    }
    write_file(path, bytes, inputs)
}

pub fn write_executable(path: &Path, bytes: &[u8], inputs: &[PathBuf]) -> Outcome<()> {
    write(path, bytes, inputs, 0o777)
}

fn write(path: &Path, bytes: &[u8], inputs: &[PathBuf], mode: u32) -> Outcome<()> {
    let existing = fs::canonicalize(path).ok();
    if existing.is_some() && inputs.iter().any(|input| fs::canonicalize(input).ok() == existing) {
        return Err(format!("{} is an input, and will not be overwritten; name another output", path.display()).into());
    }
    let written = match fs::metadata(path) {
        // A device or a pipe must not be replaced by a file.
        Ok(metadata) if !metadata.is_file() => fs::write(path, bytes),
        _ => replace(existing.as_deref().unwrap_or(path), bytes, mode),
    };
    written.map_err(|error| format!("cannot write {}", crate::input::about(path, error)).into())
}

fn replace(path: &Path, bytes: &[u8], mode: u32) -> io::Result<()> {
    let draft = path.with_file_name(format!(".jtvm-{}.tmp", std::process::id()));
    let mut options = OpenOptions::new();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, mode);
    let written = options.write(true).create_new(true).open(&draft)?.write_all(bytes);
    written.and_then(|()| fs::rename(&draft, path)).inspect_err(|_| {
        let _ = fs::remove_file(&draft);
    })
}
