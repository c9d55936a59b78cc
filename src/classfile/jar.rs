//! Jars and jmods: which entries are classes, and what the manifest says.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::zip::{Inflater, Zip, ZipEntry};
use super::{Workspace, translate};
use crate::bytes::{Decoded, Malformed};
use crate::file::InputFile;
use crate::program::{Class, Detail, Symbol};
use crate::{limits, parallel};

/// The Java release whose classes a multi-release jar gives, unless another is asked for.
pub const DEFAULT_RELEASE: u32 = 17;
const JMOD_MAGIC: &[u8] = b"JM\x01\x00";

pub struct Jar {
    zip: Zip,
    /// By path, without `.class` and the folder of a release.
    classes: Vec<(Box<str>, ZipEntry)>,
    pub main_class: Option<Symbol>,
    /// The class files that only another release would use.
    pub later_classes: usize,
    pub nested_jars: usize,
}

impl Jar {
    /// `head` is the start of the file. A jar may also start with a shell script that runs it.
    pub fn recognises(head: &[u8]) -> bool {
        [&b"PK\x03\x04"[..], b"PK\x05\x06", JMOD_MAGIC, b"#!"].iter().any(|magic| head.starts_with(magic))
    }

    pub fn open(file: InputFile, release: u32) -> Decoded<Self> {
        let is_jmod = file.head()?.starts_with(JMOD_MAGIC);
        let (zip, entries) = Zip::open(Arc::new(file))?;
        let manifest = match entries.iter().find(|entry| entry.name.eq_ignore_ascii_case("META-INF/MANIFEST.MF")) {
            Some(entry) => Manifest::new(Inflater::default().read(&zip, entry).map_err(|f| f.within(&entry.name))?),
            None => Manifest::new(b""),
        };
        let is_multi_release = manifest.get("Multi-Release").is_some_and(|value| value.eq_ignore_ascii_case("true"));
        let root = if is_jmod { "classes/" } else { "" };
        let nested_jars =
            entries.iter().filter(|entry| entry.name.starts_with(root) && entry.name.ends_with(".jar")).count();

        let mut chosen = BTreeMap::<Box<str>, (u32, ZipEntry)>::new();
        let mut later_classes = 0;
        for entry in entries {
            let Some(path) = entry.name.strip_prefix(root).and_then(|name| name.strip_suffix(".class")) else {
                continue;
            };
            let versioned = path.strip_prefix("META-INF/versions/").filter(|_| is_multi_release);
            let (since, path) = match versioned.and_then(|rest| rest.split_once('/')) {
                Some((version, path)) if let Ok(since) = version.parse() => (since, path),
                _ if path.starts_with("META-INF/") || path.starts_with("__MACOSX/") => continue,
                _ => (0, path),
            };
            if since > release {
                later_classes += usize::from(path != "module-info");
            } else if chosen.get(path).is_none_or(|(other, _)| *other < since) {
                chosen.insert(path.into(), (since, entry));
            }
        }
        let classes = chosen.into_iter().map(|(path, (_, entry))| (path, entry)).collect();
        let main_class = manifest.get("Main-Class").map(|name| Symbol::new(&name.replace('/', ".")));
        Ok(Self { zip, classes, main_class, later_classes, nested_jars })
    }

    /// Tells `progress` the number of class files each time that it has translated one.
    pub fn translate_all(&self, detail: Detail, progress: impl Fn(usize) + Sync) -> Decoded<Vec<Class>> {
        let total = self.classes.iter().fold(0, |total: usize, (_, entry)| total.saturating_add(entry.size));
        if total > limits::INFLATED_BYTES {
            let cause =
                format!("its class files inflate to {total} bytes, past the limit of {}", limits::INFLATED_BYTES);
            return Err(Malformed::at(self.zip.directory_offset(), cause));
        }
        let translated = parallel::map(&self.classes, |(inflater, workspace), (_, entry)| {
            progress(self.classes.len());
            self.translate(entry, detail, inflater, workspace)
        });
        let mut classes = Vec::with_capacity(translated.iter().flatten().map(Vec::len).sum());
        for more in translated {
            classes.extend(more?);
        }
        Ok(classes)
    }

    fn translate(
        &self,
        entry: &ZipEntry,
        detail: Detail,
        inflater: &mut Inflater,
        workspace: &mut Workspace,
    ) -> Decoded<Vec<Class>> {
        let classes = inflater.read(&self.zip, entry).and_then(|bytes| translate(bytes, detail, workspace));
        classes.map_err(|fault| fault.within(&entry.name))
    }

    /// The first class file whose path is not below this one.
    fn first_from(&self, path: &str) -> Option<&(Box<str>, ZipEntry)> {
        self.classes.get(self.classes.partition_point(|(other, _)| **other < *path))
    }

    /// The classes of the file at a path such as `java/lang/Object`.
    pub fn classes_at(&self, path: &str) -> Decoded<Vec<Class>> {
        match self.first_from(path).filter(|(found, _)| **found == *path) {
            Some((_, entry)) => {
                self.translate(entry, Detail::Everything, &mut Inflater::default(), &mut Workspace::default())
            }
            None => Ok(Vec::new()),
        }
    }

    pub fn has_folder(&self, folder: &str) -> bool {
        let prefix = format!("{folder}/");
        self.first_from(&prefix).is_some_and(|(path, _)| path.starts_with(&prefix))
    }
}

/// A manifest with its continuation lines joined.
struct Manifest(String);

impl Manifest {
    fn new(bytes: &[u8]) -> Self {
        // A line may be broken in the middle of a character, so it is joined before it is decoded.
        let mut joined = Vec::new();
        for line in bytes
            .split(|&byte| byte == b'\n')
            .flat_map(|line| line.strip_suffix(b"\r").unwrap_or(line).split(|&b| b == b'\r'))
        {
            match line {
                [] => break,
                [b' ', rest @ ..] => joined.extend(rest),
                _ => joined.extend(b"\n".iter().chain(line)),
            }
        }
        Self(String::from_utf8_lossy(&joined).into())
    }

    fn get(&self, key: &str) -> Option<&str> {
        let mut attributes = self.0.lines().filter_map(|line| line.split_once(':'));
        attributes.find(|(name, _)| name.eq_ignore_ascii_case(key)).map(|(_, value)| value.trim())
    }
}
