//! The folders of the host that the user has granted, which are all of the host's files that a program can reach.
//!
//! Each is a `cap_std` directory, so neither `..` nor a symbolic link leads out of it.

use std::io::{self, ErrorKind, Read, Seek, SeekFrom, Write};
use std::path::{Component, Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, UNIX_EPOCH};

use cap_std::ambient_authority;
use cap_std::fs::{Dir, Metadata, OpenOptions};

/// The number by which a program knows a file that it has open.
#[derive(Clone, Copy, Debug)]
pub struct FileHandle(pub usize);

#[derive(Debug)]
struct Granted {
    /// Absolute, and without `.` or `..`.
    path: PathBuf,
    folder: Dir,
}

/// The default grants nothing.
#[derive(Debug, Default)]
pub struct HostFolders {
    granted: Vec<Granted>,
    /// Known only if something is granted.
    working_folder: Option<PathBuf>,
    open_files: Mutex<Vec<Option<std::fs::File>>>,
    on_miss: Option<fn(&Path)>,
    has_missed: AtomicBool,
}

/// What a path names.
pub struct Entry {
    /// Of the target, if the path names a link that stays inside its folder.
    pub metadata: Metadata,
    pub is_link: bool,
}

impl HostFolders {
    /// `on_miss` is told of the first file that a program misses although the host has it.
    pub fn grant(paths: &[PathBuf], on_miss: fn(&Path)) -> Result<Self, String> {
        let mut folders = Self { on_miss: Some(on_miss), ..Self::default() };
        if paths.is_empty() {
            return Ok(folders);
        }
        let working_folder =
            std::env::current_dir().map_err(|error| format!("cannot find the working folder: {error}"))?;
        for path in paths {
            let folder = Dir::open_ambient_dir(path, ambient_authority())
                .map_err(|error| format!("cannot open the folder {}: {error}", path.display()))?;
            folders.granted.push(Granted { path: without_dots(&working_folder.join(path)), folder });
        }
        // Outer folders first, as the library mounts them.
        folders.granted.sort_by(|a, b| a.path.cmp(&b.path));
        folders.working_folder = Some(working_folder);
        Ok(folders)
    }

    /// The working folder and then the granted ones, or nothing if none is granted.
    pub fn paths(&self) -> Vec<String> {
        let granted = self.granted.iter().map(|granted| &granted.path);
        self.working_folder.iter().chain(granted).map(|path| path.to_string_lossy().into_owned()).collect()
    }

    /// Whether [`Self::report_miss`] has anything to say about a path that the program has not found.
    pub fn is_first_miss(&self, path: &Path) -> bool {
        self.on_miss.is_some() && !self.has_missed.load(Ordering::Relaxed) && path.exists()
    }

    pub fn report_miss(&self, path: &Path) {
        if let Some(on_miss) = self.on_miss
            && !self.has_missed.swap(true, Ordering::Relaxed)
        {
            on_miss(path);
        }
    }

    pub fn entry(&self, path: &Path) -> io::Result<Entry> {
        let (folder, inside) = self.locate(path)?;
        let own = folder.symlink_metadata(inside)?;
        let is_link = own.is_symlink();
        let metadata = if is_link { folder.metadata(inside).unwrap_or(own) } else { own };
        Ok(Entry { metadata, is_link })
    }

    /// Sorted, so that a run does not depend on the host's order.
    pub fn list(&self, path: &Path) -> io::Result<Vec<String>> {
        let (folder, inside) = self.locate(path)?;
        let mut names = Vec::new();
        for entry in folder.read_dir(inside)? {
            names.push(entry?.file_name().to_string_lossy().into_owned());
        }
        names.sort();
        Ok(names)
    }

    pub fn create_file(&self, path: &Path) -> io::Result<()> {
        let (folder, inside) = self.locate(path)?;
        folder.open_with(inside, OpenOptions::new().write(true).create_new(true)).map(drop)
    }

    pub fn create_folder(&self, path: &Path) -> io::Result<()> {
        let (folder, inside) = self.locate(path)?;
        folder.create_dir(inside)
    }

    pub fn delete(&self, path: &Path) -> io::Result<()> {
        let (folder, inside) = self.locate(path)?;
        if folder.symlink_metadata(inside)?.is_dir() { folder.remove_dir(inside) } else { folder.remove_file(inside) }
    }

    pub fn rename(&self, from: &Path, to: &Path) -> io::Result<()> {
        let (source_folder, source) = self.locate(from)?;
        let (target_folder, target) = self.locate(to)?;
        source_folder.rename(source, target_folder, target)
    }

    pub fn set_modified(&self, path: &Path, since_epoch: Duration) -> io::Result<()> {
        let (folder, inside) = self.locate(path)?;
        let metadata = folder.metadata(inside)?;
        if !metadata.is_file() && !metadata.is_dir() {
            return Err(ErrorKind::PermissionDenied.into());
        }
        let time = UNIX_EPOCH.checked_add(since_epoch).ok_or(ErrorKind::InvalidInput)?;
        folder.open(inside)?.into_std().set_modified(time)
    }

    /// Only regular files can be opened: a pipe or a device could block the VM for ever.
    pub fn open(&self, path: &Path, writes: bool) -> io::Result<FileHandle> {
        let (folder, inside) = self.locate(path)?;
        if !folder.metadata(inside)?.is_file() {
            return Err(ErrorKind::PermissionDenied.into());
        }
        let file = folder.open_with(inside, OpenOptions::new().read(true).write(writes))?.into_std();

        let mut files = self.open_files();
        let free = files.iter().position(Option::is_none).unwrap_or(files.len());
        if free == files.len() {
            files.push(None);
        }
        files[free] = Some(file);
        Ok(FileHandle(free))
    }

    pub fn close(&self, handle: FileHandle) {
        if let Some(file) = self.open_files().get_mut(handle.0) {
            *file = None;
        }
    }

    pub fn read(&self, handle: FileHandle, position: u64, target: &mut [u8]) -> io::Result<usize> {
        self.with_file(handle, |file| {
            file.seek(SeekFrom::Start(position))?;
            file.read(target)
        })
    }

    pub fn write(&self, handle: FileHandle, position: u64, bytes: &[u8]) -> io::Result<()> {
        self.with_file(handle, |file| {
            file.seek(SeekFrom::Start(position))?;
            file.write_all(bytes)
        })
    }

    pub fn length(&self, handle: FileHandle) -> io::Result<u64> {
        self.with_file(handle, |file| Ok(file.metadata()?.len()))
    }

    pub fn set_length(&self, handle: FileHandle, length: u64) -> io::Result<()> {
        self.with_file(handle, |file| file.set_len(length))
    }

    fn with_file<T>(&self, handle: FileHandle, job: impl FnOnce(&mut std::fs::File) -> io::Result<T>) -> io::Result<T> {
        let mut files = self.open_files();
        job(files.get_mut(handle.0).and_then(Option::as_mut).ok_or(ErrorKind::InvalidInput)?)
    }

    fn open_files(&self) -> MutexGuard<'_, Vec<Option<std::fs::File>>> {
        self.open_files.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The outermost granted folder that an absolute path lies in, and the rest of the path.
    fn locate<'a>(&self, path: &'a Path) -> io::Result<(&Dir, &'a Path)> {
        for granted in &self.granted {
            if let Ok(inside) = path.strip_prefix(&granted.path) {
                let is_itself = inside.as_os_str().is_empty();
                return Ok((&granted.folder, if is_itself { Path::new(".") } else { inside }));
            }
        }
        Err(ErrorKind::PermissionDenied.into())
    }
}

fn without_dots(absolute: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for component in absolute.components() {
        if component == Component::ParentDir {
            plain.pop();
        } else {
            plain.push(component);
        }
    }
    plain
}
