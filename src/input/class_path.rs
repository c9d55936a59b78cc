//! The classes that are read only when they are referred to: the class path, and a JDK.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{env, fs};

use super::files::{about, extension};
use super::{Jdk, Options, Purpose, read_text};
use crate::classfile::{self, ClassFile, DEFAULT_RELEASE, Jar, Reach};
use crate::file::InputFile;
use crate::program::{Class, ClassSource, Detail, Origin, Program, Symbol};
use crate::{container, verifier};

type Sources = Vec<Arc<dyn ClassSource>>;

#[derive(Default)]
pub struct ClassPath {
    pub sources: Sources,
    /// The file or folder of each, for a bundle.
    pub entries: Vec<(PathBuf, Reach)>,
    /// Manifests may name one another.
    seen: BTreeSet<PathBuf>,
}

/// A jar that came with the inputs.
pub enum InputJar {
    /// Its classes are inputs, and it may have resources and a `Class-Path`.
    Named(PathBuf, Jar),
    /// It is part of a bundle's class path.
    Bundled(PathBuf, Jar),
}

pub fn open(input_jars: Vec<InputJar>, options: &Options) -> Result<ClassPath, String> {
    let mut class_path = ClassPath::default();
    let mut pending = Vec::new();
    for input in input_jars {
        match input {
            InputJar::Bundled(path, jar) => {
                class_path.sources.push(classfile::class_jar(&path, jar, Reach::Everything))
            }
            InputJar::Named(path, jar) if options.purpose == Purpose::Run => {
                class_path.seen.extend(fs::canonicalize(&path));
                pending.extend(named_by_manifest(&path, &jar));
                class_path.add(&path, Reach::Resources, classfile::class_jar(&path, jar, Reach::Resources));
            }
            InputJar::Named(..) => {}
        }
    }
    for path in expand(&options.class_path)? {
        pending.push((path, Reach::Everything));
    }
    // As for `java`, what a manifest names comes right after its jar.
    pending.reverse();
    while let Some((path, reach)) = pending.pop() {
        let further = class_path.open_entry(&path, reach, options)?;
        pending.extend(further.into_iter().rev());
    }
    Ok(class_path)
}

/// The entries that `@FILE` and `folder/*` stand for.
fn expand(written: &[PathBuf]) -> Result<Vec<PathBuf>, String> {
    let mut entries = Vec::new();
    for entry in written {
        match entry.to_str().and_then(|entry| entry.strip_prefix('@')).filter(|_| !entry.exists()) {
            Some(file) => entries.extend(read_text(Path::new(file))?.lines().map(str::trim).flat_map(env::split_paths)),
            None => entries.push(entry.clone()),
        }
    }
    let mut paths = Vec::new();
    for entry in entries.into_iter().filter(|entry| !entry.as_os_str().is_empty()) {
        match entry.parent().filter(|_| entry.ends_with("*")) {
            Some(folder) => paths.extend(jars_in(&Path::new(".").join(folder))?),
            None => paths.push(entry),
        }
    }
    Ok(paths)
}

fn jars_in(folder: &Path) -> Result<Vec<PathBuf>, String> {
    let entries = fs::read_dir(folder).map_err(|error| about(folder, error))?;
    let mut jars: Vec<_> =
        entries.flatten().map(|entry| entry.path()).filter(|path| extension(path) == "jar").collect();
    jars.sort();
    Ok(jars)
}

/// The folders and jars of a `Class-Path`, as far as they exist.
fn named_by_manifest(path: &Path, jar: &Jar) -> Vec<(PathBuf, Reach)> {
    let folder = path.parent().unwrap_or(Path::new(""));
    let mut named = Vec::new();
    for url in &jar.class_path {
        let path = folder.join(percent_decoded(url.strip_prefix("file:").unwrap_or(url)));
        if path.is_dir() {
            named.push((path, Reach::Classes));
        } else if path.is_file() && extension(&path) == "jar" {
            named.push((path, Reach::Everything));
        }
    }
    named
}

fn percent_decoded(url: &str) -> String {
    let mut parts = url.split('%');
    let mut bytes = parts.next().unwrap_or_default().as_bytes().to_vec();
    for part in parts {
        match part.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok()) {
            Some(byte) => bytes.extend([&[byte], &part.as_bytes()[2..]].concat()),
            None => bytes.extend([b"%", part.as_bytes()].concat()),
        }
    }
    String::from_utf8_lossy(&bytes).into_owned()
}

impl ClassPath {
    fn add(&mut self, path: &Path, reach: Reach, source: Arc<dyn ClassSource>) {
        self.sources.push(source);
        self.entries.push((path.to_owned(), reach));
    }

    /// Gives the entries that its manifest names.
    fn open_entry(&mut self, path: &Path, reach: Reach, options: &Options) -> Result<Vec<(PathBuf, Reach)>, String> {
        if path.is_dir() {
            self.add(path, reach, classfile::class_folder(path, reach));
            return Ok(Vec::new());
        }
        if fs::canonicalize(path).is_ok_and(|real| !self.seen.insert(real)) {
            return Ok(Vec::new());
        }
        let malformed = |fault| about(path, fault);
        let file = InputFile::open(path).map_err(|error| about(path, error))?;
        let head = file.head().map_err(malformed)?;
        let classes = if head.starts_with(container::MAGIC) {
            container::read(&file.into_bytes().map_err(malformed)?).map_err(malformed)?.classes
        } else if head.starts_with(classfile::MAGIC) {
            let class = ClassFile::parse(file.into_bytes().map_err(malformed)?.into()).map_err(malformed)?;
            classfile::translate(&class, Detail::Everything, &mut Default::default()).map_err(malformed)?
        } else {
            // An archive is known by its end, so a launcher may stand before it.
            let jar = match Jar::open(Arc::new(file), options.release.unwrap_or(DEFAULT_RELEASE)) {
                Ok(jar) => jar,
                Err(fault) if Jar::recognises(&head) => return Err(malformed(fault)),
                Err(_) => {
                    return Err(about(path, "a class path holds folders, jars, jmods, class files and containers"));
                }
            };
            let further = if options.purpose == Purpose::Check { Vec::new() } else { named_by_manifest(path, &jar) };
            self.add(path, reach, classfile::class_jar(path, jar, reach));
            return Ok(further);
        };
        self.add(path, reach, Arc::new(Decoded(Program::new(classes, Vec::new()))));
        Ok(Vec::new())
    }
}

/// A class path entry that has been read whole.
struct Decoded(Program);

impl ClassSource for Decoded {
    fn origin(&self) -> Origin {
        Origin::ClassPath
    }

    fn load(&self, name: Symbol) -> Result<Option<Class>, String> {
        Ok(self.0.class(name).cloned())
    }

    fn has_package(&self, package: &str) -> bool {
        self.0.has_package(package)
    }
}

/// A class path entry of a run. The VM relies on well-formed declarations, so a class without them counts as missing.
pub struct Admitting(pub Arc<dyn ClassSource>);

impl ClassSource for Admitting {
    fn origin(&self) -> Origin {
        self.0.origin()
    }

    fn load(&self, name: Symbol) -> Result<Option<Class>, String> {
        let Some(class) = self.0.load(name)? else { return Ok(None) };
        verifier::check_alone(&class).map_err(|fault| fault.message)?;
        Ok(Some(class))
    }

    fn has_package(&self, package: &str) -> bool {
        self.0.has_package(package)
    }

    fn class_file(&self, path: &str) -> Result<Option<Vec<u8>>, String> {
        self.0.class_file(path)
    }

    fn resource(&self, name: &str) -> Result<Option<Vec<u8>>, String> {
        self.0.resource(name)
    }

    fn url(&self) -> Option<String> {
        self.0.url()
    }
}

pub fn jdk(choice: &Jdk) -> Result<Sources, String> {
    let classes = |home: &Path| Some(classfile::jdk(home)).filter(|sources| !sources.is_empty());
    match choice {
        Jdk::None => Ok(Vec::new()),
        Jdk::At(home) => {
            classes(home).ok_or_else(|| about(home, "this is no JDK: it has no lib/modules, jmods or rt.jar"))
        }
        Jdk::Search => {
            let folders = env::var_os("PATH").unwrap_or_default();
            let launcher = format!("java{}", env::consts::EXE_SUFFIX);
            let launchers =
                env::split_paths(&folders).filter_map(|folder| fs::canonicalize(folder.join(&launcher)).ok());
            let homes = launchers.filter_map(|launcher| Some(launcher.parent()?.parent()?.to_owned()));
            let named = env::var_os("JAVA_HOME").filter(|home| !home.is_empty()).map(PathBuf::from);
            Ok(named.into_iter().chain(homes).find_map(|home| classes(&home)).unwrap_or_default())
        }
    }
}
