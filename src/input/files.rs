//! From what the user named to a list of files.

use std::collections::BTreeSet;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::{fmt, fs, io};

use crate::file::InputFile;

#[derive(Clone, Debug)]
pub enum Input {
    /// A file, or a folder of `.java` and `.class` files.
    Path(PathBuf),
    /// A file that is already in memory, and its name.
    Bytes(PathBuf, Vec<u8>),
}

pub struct File<'i> {
    pub path: PathBuf,
    /// Whether it was found in a folder, and not named itself.
    pub is_found: bool,
    contents: Option<&'i [u8]>,
}

/// A message about a file.
pub fn about(path: &Path, cause: impl fmt::Display) -> String {
    let cause = cause.to_string();
    format!("{}: {}", path.display(), cause.rsplit_once(" (os error").map_or(&*cause, |(words, _)| words))
}

pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}

impl File<'_> {
    pub fn open(&self) -> Result<InputFile, String> {
        match self.contents {
            Some(bytes) => Ok(InputFile::InMemory(bytes.to_vec())),
            None => InputFile::open(&self.path).map_err(|error| about(&self.path, error)),
        }
    }
}

/// In the order of the inputs, and by name within a folder. A file that is named twice is listed once.
pub fn list(inputs: &[Input]) -> Result<Vec<File<'_>>, String> {
    let mut files = Vec::new();
    for input in inputs {
        match input {
            Input::Bytes(path, bytes) => {
                files.push(File { path: path.clone(), is_found: false, contents: Some(bytes) })
            }
            Input::Path(folder) if folder.is_dir() => {
                let mut found = files_below(folder, |name| name != "module-info.java" && name != "META-INF")?;
                found.retain(|path| matches!(&*extension(path), "java" | "class"));
                if found.is_empty() {
                    return Err(about(folder, "this folder holds no .java or .class file"));
                }
                files.extend(found.into_iter().map(|path| File { path, is_found: true, contents: None }));
            }
            Input::Path(path) => files.push(File { path: path.clone(), is_found: false, contents: None }),
        }
    }
    if inputs.len() > 1 {
        let mut seen = BTreeSet::new();
        files.retain(|file| {
            file.contents.is_some() || fs::canonicalize(&file.path).map_or(true, |real| seen.insert(real))
        });
    }
    Ok(files)
}

/// Leaves out hidden files and folders, and follows a link to a folder once.
pub fn files_below(root: &Path, is_wanted: impl Fn(&OsStr) -> bool) -> Result<Vec<PathBuf>, String> {
    let mut found = Vec::new();
    let mut pending = vec![root.to_owned()];
    let mut visited = BTreeSet::new();
    while let Some(folder) = pending.pop() {
        let mut visit = || -> io::Result<()> {
            if !visited.insert(fs::canonicalize(&folder)?) {
                return Ok(());
            }
            let mut entries = fs::read_dir(&folder)?.collect::<io::Result<Vec<_>>>()?;
            entries.sort_by_cached_key(fs::DirEntry::file_name);
            for entry in entries {
                let name = entry.file_name();
                let path = entry.path();
                if name.as_encoded_bytes().starts_with(b".") || !is_wanted(&name) {
                    continue;
                }
                if path.is_dir() {
                    pending.push(path);
                } else {
                    found.push(path);
                }
            }
            Ok(())
        };
        visit().map_err(|error| about(&folder, error))?;
    }
    found.sort();
    Ok(found)
}
