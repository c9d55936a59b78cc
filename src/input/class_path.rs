//! The classes that are only referred to: the class path, and a JDK.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{env, fs};

use super::files::{about, extension};
use super::{Jdk, Options};
use crate::classfile::{self, ClassFile, DEFAULT_RELEASE, Jar};
use crate::container;
use crate::file::InputFile;
use crate::program::{Class, ClassSource, Detail, Origin, Program, Symbol};

type Sources = Vec<Arc<dyn ClassSource>>;

pub fn open(options: &Options) -> Result<Sources, String> {
    let mut paths = Vec::new();
    for entry in options.class_path.iter().filter(|entry| !entry.as_os_str().is_empty()) {
        match entry.parent().filter(|_| entry.ends_with("*")) {
            Some(folder) => paths.extend(jars_in(&Path::new(".").join(folder))?),
            None => paths.push(entry.clone()),
        }
    }
    paths.iter().map(|path| source(path, options.release.unwrap_or(DEFAULT_RELEASE))).collect()
}

/// What `folder/*` stands for on Java's class path.
fn jars_in(folder: &Path) -> Result<Vec<PathBuf>, String> {
    let entries = fs::read_dir(folder).map_err(|error| about(folder, error))?;
    let mut jars: Vec<_> =
        entries.flatten().map(|entry| entry.path()).filter(|path| extension(path) == "jar").collect();
    jars.sort();
    Ok(jars)
}

fn source(path: &Path, release: u32) -> Result<Arc<dyn ClassSource>, String> {
    if path.is_dir() {
        return Ok(classfile::class_folder(path));
    }
    let malformed = |fault| about(path, fault);
    let file = InputFile::open(path).map_err(|error| about(path, error))?;
    let head = file.head().map_err(malformed)?;
    if Jar::recognises(&head) {
        let jar = Jar::open(Arc::new(file), release).map_err(malformed)?;
        return Ok(classfile::class_jar(path, jar));
    }
    let classes = if head.starts_with(container::MAGIC) {
        container::read(&file.into_bytes().map_err(malformed)?).map_err(malformed)?.classes
    } else if head.starts_with(classfile::MAGIC) {
        let class = ClassFile::parse(file.into_bytes().map_err(malformed)?.into()).map_err(malformed)?;
        classfile::translate(&class, Detail::Everything, &mut Default::default()).map_err(malformed)?
    } else {
        // An archive is known by its end, so a launcher may stand before it.
        let jar = Jar::open(Arc::new(file), release);
        let jar =
            jar.map_err(|_| about(path, "a class path holds folders, jars, jmods, class files and containers"))?;
        return Ok(classfile::class_jar(path, jar));
    };
    Ok(Arc::new(Decoded(Program::new(classes, Vec::new()))))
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
