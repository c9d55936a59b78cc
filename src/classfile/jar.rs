//! Jars and jmods: which entries are classes, as `java` picks them, and what the manifest says.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::zip::{Inflated, Inflater, Zip, ZipEntry};
use crate::bytes::{Decoded, Malformed};
use crate::file::InputFile;
use crate::limits;
use crate::program::Symbol;

/// The Java release whose classes a multi-release jar gives, unless another is asked for.
pub const DEFAULT_RELEASE: u32 = 17;
/// `java` looks into no folder of an earlier release.
const FIRST_VERSIONED_RELEASE: u32 = 8;
const JMOD_MAGIC: &[u8] = b"JM\x01\x00";

pub struct Jar {
    zip: Zip,
    /// Ordered by path.
    classes: Vec<JarClass>,
    /// The entries that are no class files.
    resources: Vec<ZipEntry>,
    /// The manifest's `Class-Path`: URLs, mostly relative to the jar's folder.
    pub class_path: Vec<String>,
    pub main_class: Option<Symbol>,
    /// The packages of the JDK that the manifest asks for, as in `sun/nio/ch`.
    pub added_exports: Vec<String>,
    /// The class files that only a later release would use.
    pub later_classes: usize,
}

pub struct JarClass {
    /// The name of the class that `java` would look for here, as in `java/lang/Object`.
    pub path: Box<str>,
    entry: ZipEntry,
}

impl JarClass {
    pub fn entry_name(&self) -> &str {
        &self.entry.name
    }
}

impl Jar {
    /// `head` is the start of the file. A jar may also start with a script or an executable that runs it.
    pub fn recognises(head: &[u8]) -> bool {
        [&b"PK\x03\x04"[..], b"PK\x05\x06", JMOD_MAGIC, b"#!"].iter().any(|magic| head.starts_with(magic))
    }

    pub fn open(file: Arc<InputFile>, release: u32) -> Decoded<Self> {
        let root = if file.head()?.starts_with(JMOD_MAGIC) { "classes/" } else { "" };
        let (zip, entries) = Zip::open(file)?;
        let manifest = Manifest::read(&zip, &entries)?;
        let is_multi_release = manifest.get("Multi-Release").is_some_and(|value| value.eq_ignore_ascii_case("true"));
        let main_class = manifest.get("Main-Class").map(|name| Symbol::new(&name.replace('/', ".")));

        let mut chosen = BTreeMap::<Box<str>, (u32, ZipEntry)>::new();
        let class_path = manifest.get("Class-Path").unwrap_or_default().split_whitespace().map(str::to_owned).collect();
        let mut resources = Vec::new();
        let mut later_classes = 0;
        for entry in entries {
            let Some(name) = entry.name.strip_prefix(root) else { continue };
            if !name.ends_with(".class") {
                resources.push(entry);
                continue;
            }
            let Some((since, path)) = class_path_of(name, is_multi_release) else { continue };
            if since > 0 && (since > release || release <= FIRST_VERSIONED_RELEASE) {
                later_classes += usize::from(path != "module-info");
            } else if chosen.get(path).is_none_or(|&(other, _)| other <= since) {
                // Of two entries with one name, `java` takes the later.
                chosen.insert(path.into(), (since, entry));
            }
        }
        let classes = chosen.into_iter().map(|(path, (_, entry))| JarClass { path, entry }).collect();
        Ok(Self {
            zip,
            classes,
            resources,
            class_path,
            main_class,
            added_exports: manifest.added_exports(),
            later_classes,
        })
    }

    pub fn classes(&self) -> &[JarClass] {
        &self.classes
    }

    /// Of its class files, as the directory states it.
    pub fn inflated_size(&self) -> usize {
        self.classes.iter().fold(0, |total: usize, class| total.saturating_add(class.entry.size))
    }

    /// Refuses a jar that would take too much memory to hold whole.
    pub fn check_size(&self) -> Decoded<()> {
        let total = self.inflated_size();
        if total > limits::INFLATED_BYTES {
            let cause =
                format!("its class files inflate to {total} bytes, past the limit of {}", limits::INFLATED_BYTES);
            return Err(Malformed::at(self.zip.directory_offset(), cause));
        }
        Ok(())
    }

    pub fn read(&self, class: &JarClass, inflater: &mut Inflater) -> Decoded<Inflated> {
        inflater.read(&self.zip, &class.entry, limits::CLASS_FILE_BYTES)
    }

    /// The name and the contents of each jar inside this one, inflated as they are asked for.
    pub fn nested_jars(&self) -> impl ExactSizeIterator<Item = (&str, Decoded<Inflated>)> {
        let read = |entry| Inflater::default().read(&self.zip, entry, limits::FILE_BYTES);
        let nested: Vec<_> = self.resources.iter().filter(|entry| entry.name.ends_with(".jar")).collect();
        nested.into_iter().map(move |entry| (&*entry.name, read(entry)))
    }

    /// The contents of the entry of this name.
    pub fn resource(&self, name: &str) -> Decoded<Option<Vec<u8>>> {
        if let Some(path) = name.strip_suffix(".class") {
            return self.class_file(path);
        }
        let Some(entry) = self.resources.iter().rfind(|entry| *entry.name == *name) else { return Ok(None) };
        Ok(Some(Inflater::default().read(&self.zip, entry, limits::FILE_BYTES)?.bytes))
    }

    /// The first class file whose path is not below this one.
    fn first_from(&self, path: &str) -> Option<&JarClass> {
        self.classes.get(self.classes.partition_point(|class| *class.path < *path))
    }

    /// The class file at a path such as `java/lang/Object`.
    pub fn class_file(&self, path: &str) -> Decoded<Option<Vec<u8>>> {
        let Some(class) = self.first_from(path).filter(|class| *class.path == *path) else { return Ok(None) };
        Ok(Some(self.read(class, &mut Inflater::default())?.bytes))
    }

    pub fn has_folder(&self, folder: &str) -> bool {
        let prefix = format!("{folder}/");
        self.first_from(&prefix).is_some_and(|class| class.path.starts_with(&prefix))
    }

    /// As [`Self::has_folder`], without the folders below it.
    pub fn has_class_in(&self, folder: &str) -> bool {
        self.classes.iter().any(|class| class.path.rsplit_once('/').is_some_and(|(parent, _)| parent == folder))
    }
}

/// The first release that uses an entry, or 0 for all, and the name of the class that it stands for.
fn class_path_of(entry: &str, is_multi_release: bool) -> Option<(u32, &str)> {
    let path = entry.strip_suffix(".class")?;
    let Some(versioned) = path.strip_prefix("META-INF/versions/") else { return Some((0, path)) };
    let (folder, path) = versioned.split_once('/')?;
    let since: u32 = folder.parse().ok()?;
    let is_used = is_multi_release && since >= FIRST_VERSIONED_RELEASE && folder == since.to_string();
    is_used.then_some((since, path))
}

/// A manifest's main section, with its continuation lines joined.
struct Manifest(String);

impl Manifest {
    fn read(zip: &Zip, entries: &[ZipEntry]) -> Decoded<Self> {
        let Some(entry) = entries.iter().rfind(|entry| entry.name.eq_ignore_ascii_case("META-INF/MANIFEST.MF")) else {
            return Ok(Self(String::new()));
        };
        let inflated = Inflater::default().read(zip, entry, limits::CLASS_FILE_BYTES);
        Ok(Self::parse(&inflated.map_err(|fault| fault.within(&entry.name))?.bytes))
    }

    fn parse(bytes: &[u8]) -> Self {
        let lines = bytes.split(|&byte| byte == b'\n').map(|line| line.strip_suffix(b"\r").unwrap_or(line));
        // A line may be broken in the middle of a character, so it is joined before it is decoded.
        let mut joined = Vec::new();
        for line in lines.flat_map(|line| line.split(|&byte| byte == b'\r')) {
            match line {
                [] => break,
                [b' ', rest @ ..] => joined.extend(rest),
                _ => joined.extend(b"\n".iter().chain(line)),
            }
        }
        Self(String::from_utf8_lossy(&joined).into())
    }

    /// Of a repeated attribute, `java` takes the last.
    fn get(&self, key: &str) -> Option<&str> {
        let mut attributes = self.0.lines().filter_map(|line| line.split_once(':'));
        attributes.rfind(|(name, _)| name.eq_ignore_ascii_case(key)).map(|(_, value)| value.trim())
    }

    /// Each is written as `java.base/sun.nio.ch`. An opened package is exported too.
    fn added_exports(&self) -> Vec<String> {
        let lists = ["Add-Exports", "Add-Opens"].into_iter().filter_map(|key| self.get(key));
        let packages = lists.flat_map(str::split_whitespace).filter_map(|item| item.split_once('/'));
        packages.map(|(_, package)| package.replace('.', "/")).collect()
    }
}
