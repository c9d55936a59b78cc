//! Class path entries and JDKs, as sources whose classes are translated when they are referred to.

use std::fs;
use std::io::ErrorKind;
use std::path::{Component, Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::FxHashMap;

use super::jimage::Image;
use super::{ClassFile, DEFAULT_RELEASE, Jar, Workspace, translate};
use crate::bytes::Malformed;
use crate::file::InputFile;
use crate::program::{Class, ClassSource, Detail, Origin, Symbol};

/// What a program gets of a class path entry.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    Everything,
    /// For a folder that a manifest names: the user has not granted its other files.
    Classes,
    /// For a jar whose classes are among the inputs.
    Resources,
}

enum Store {
    Folder,
    Jar(Jar),
    Image(Image),
}

struct Source {
    path: PathBuf,
    store: Store,
    origin: Origin,
    reach: Reach,
    /// The classes of lambdas that were translated with their hosts, until they are asked for.
    lambdas: Mutex<FxHashMap<Symbol, Class>>,
}

pub fn class_folder(path: &Path, reach: Reach) -> Arc<dyn ClassSource> {
    Source::shared(path, Store::Folder, Origin::ClassPath, reach)
}

pub fn class_jar(path: &Path, jar: Jar, reach: Reach) -> Arc<dyn ClassSource> {
    let origin = if reach == Reach::Resources { Origin::Input } else { Origin::ClassPath };
    Source::shared(path, Store::Jar(jar), origin, reach)
}

/// The classes of the JDK at `home`, from its image, its jmods or the `rt.jar` of Java 8. Empty if it has none.
pub fn jdk(home: &Path) -> Vec<Arc<dyn ClassSource>> {
    let path = home.join("lib/modules");
    let image = InputFile::open(&path).ok().and_then(|bytes| Image::open(bytes).ok());
    if let Some(image) = image.filter(|image| matches!(image.class_file("java/lang/Object"), Ok(Some(_)))) {
        return vec![Source::shared(&path, Store::Image(image), Origin::Jdk, Reach::Classes)];
    }
    let mut archives: Vec<_> =
        fs::read_dir(home.join("jmods")).into_iter().flatten().flatten().map(|e| e.path()).collect();
    archives.sort();
    archives.extend(["lib/rt.jar", "jre/lib/rt.jar"].map(|jar| home.join(jar)));
    let open = |path: PathBuf| {
        let file = InputFile::open(&path).ok()?;
        let jar = Jar::open(Arc::new(file), DEFAULT_RELEASE).ok()?;
        Some(Source::shared(&path, Store::Jar(jar), Origin::Jdk, Reach::Classes))
    };
    archives.into_iter().filter_map(open).collect()
}

impl Source {
    fn shared(path: &Path, store: Store, origin: Origin, reach: Reach) -> Arc<dyn ClassSource> {
        Arc::new(Self { path: path.into(), store, origin, reach, lambdas: Mutex::default() })
    }

    fn about(&self, name: &str, cause: impl std::fmt::Display) -> String {
        format!("{}: {name}: {cause}", self.path.display())
    }

    fn file_in_folder(&self, name: &str) -> Result<Option<Vec<u8>>, String> {
        // A name must not lead out of the folder.
        let stays_inside = Path::new(name).components().all(|part| matches!(part, Component::Normal(_)));
        if !stays_inside || name.contains(['\\', ':', '\0']) {
            return Ok(None);
        }
        let path = self.path.join(name);
        if path.is_dir() {
            return Ok(None);
        }
        match InputFile::open(&path) {
            Ok(file) => file.into_bytes().map(Some).map_err(|fault| self.about(name, fault)),
            Err(error) => match error.kind() {
                ErrorKind::NotFound | ErrorKind::NotADirectory | ErrorKind::InvalidFilename => Ok(None),
                _ => Err(self.about(name, error)),
            },
        }
    }

    /// Whether a link on the way to this file leads out of the folder.
    fn leads_outside(&self, name: &str) -> bool {
        match (fs::canonicalize(&self.path), fs::canonicalize(self.path.join(name))) {
            (Ok(folder), Ok(file)) => !file.starts_with(folder),
            _ => true,
        }
    }
}

impl ClassSource for Source {
    fn origin(&self) -> Origin {
        self.origin
    }

    fn load(&self, name: Symbol) -> Result<Option<Class>, String> {
        let lambdas = || self.lambdas.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(lambda) = lambdas().remove(&name) {
            return Ok(Some(lambda));
        }
        let host = name.as_str().rsplit_once("$$Lambda$").map_or(name.as_str(), |(host, _)| host);
        let path = host.replace('.', "/");
        let Some(bytes) = self.class_file(&path)? else { return Ok(None) };
        let malformed = |fault: Malformed| self.about(&format!("{path}.class"), fault);
        let file = ClassFile::parse(bytes.into()).map_err(malformed)?;
        let mut wanted = None;
        for class in translate(&file, Detail::Everything, &mut Workspace::default()).map_err(malformed)? {
            if class.name == name {
                wanted = Some(class);
            } else if class.name.as_str().contains("$$Lambda$") {
                lambdas().insert(class.name, class);
            }
        }
        Ok(wanted)
    }

    fn holds_class_files(&self) -> bool {
        true
    }

    fn class_file(&self, path: &str) -> Result<Option<Vec<u8>>, String> {
        let damaged = |fault| self.about(&format!("{path}.class"), fault);
        match &self.store {
            _ if self.reach == Reach::Resources => Ok(None),
            Store::Jar(jar) => jar.class_file(path).map_err(damaged),
            Store::Image(image) => image.class_file(path).map_err(damaged),
            Store::Folder => self.file_in_folder(&format!("{path}.class")),
        }
    }

    fn module_descriptor(&self, package: &str) -> Option<Vec<u8>> {
        match &self.store {
            _ if self.origin != Origin::Jdk => None,
            Store::Image(image) => image.module_descriptor(package).ok()?,
            Store::Jar(jar) if jar.has_class_in(package) => jar.class_file("module-info").ok()?,
            Store::Jar(_) | Store::Folder => None,
        }
    }

    fn resource(&self, name: &str) -> Result<Option<Vec<u8>>, String> {
        match &self.store {
            _ if self.reach == Reach::Classes => Ok(None),
            Store::Jar(jar) => jar.resource(name).map_err(|fault| self.about(name, fault)),
            Store::Folder if !self.leads_outside(name) => self.file_in_folder(name),
            Store::Folder | Store::Image(_) => Ok(None),
        }
    }

    fn url(&self) -> Option<String> {
        // Only the name: a run must not depend on where its files lie.
        let name = self.path.file_name().map_or("classes".into(), |name| name.to_string_lossy());
        match self.store {
            Store::Jar(_) => Some(format!("jar:file:/{name}!/")),
            Store::Folder => Some(format!("file:/{name}/")),
            Store::Image(_) => None,
        }
    }

    fn has_package(&self, package: &str) -> bool {
        let folder = package.replace('.', "/");
        match &self.store {
            Store::Folder => self.path.join(folder).is_dir(),
            Store::Jar(jar) => jar.has_folder(&folder),
            Store::Image(image) => image.has_folder(&folder),
        }
    }
}
