//! Class path entries and JDKs, as sources whose classes are translated when they are referred to.

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::jimage::Image;
use super::{ClassFile, DEFAULT_RELEASE, Jar, Workspace, translate};
use crate::bytes::Malformed;
use crate::file::InputFile;
use crate::program::{Class, ClassSource, Detail, Origin, Symbol};

enum Store {
    Folder,
    Jar(Jar),
    Image(Image),
}

struct Source {
    path: PathBuf,
    store: Store,
    origin: Origin,
}

pub fn class_folder(path: &Path) -> Arc<dyn ClassSource> {
    Arc::new(Source { path: path.into(), store: Store::Folder, origin: Origin::ClassPath })
}

pub fn class_jar(path: &Path, jar: Jar) -> Arc<dyn ClassSource> {
    Arc::new(Source { path: path.into(), store: Store::Jar(jar), origin: Origin::ClassPath })
}

/// The classes of the JDK at `home`, from its image, its jmods or the `rt.jar` of Java 8. Empty if it has none.
pub fn jdk(home: &Path) -> Vec<Arc<dyn ClassSource>> {
    let path = home.join("lib/modules");
    let image = InputFile::open(&path).ok().and_then(|bytes| Image::open(bytes).ok());
    if let Some(image) = image.filter(|image| matches!(image.class_file("java/lang/Object"), Ok(Some(_)))) {
        return vec![Arc::new(Source { path, store: Store::Image(image), origin: Origin::Jdk })];
    }
    let mut archives: Vec<_> =
        fs::read_dir(home.join("jmods")).into_iter().flatten().flatten().map(|e| e.path()).collect();
    archives.sort();
    archives.extend(["lib/rt.jar", "jre/lib/rt.jar"].map(|jar| home.join(jar)));
    let open = |path: PathBuf| -> Option<Arc<dyn ClassSource>> {
        let file = InputFile::open(&path).ok()?;
        let jar = Jar::open(Arc::new(file), DEFAULT_RELEASE).ok()?;
        Some(Arc::new(Source { path, store: Store::Jar(jar), origin: Origin::Jdk }))
    };
    archives.into_iter().filter_map(open).collect()
}

impl Source {
    fn about(&self, path: &str, cause: impl std::fmt::Display) -> String {
        format!("{}: {path}.class: {cause}", self.path.display())
    }

    fn file_in_folder(&self, path: &str) -> Result<Option<Vec<u8>>, String> {
        // A class's name must not lead out of the folder.
        if path.starts_with('/') || path.contains(['\\', ':', '\0', '.']) {
            return Ok(None);
        }
        match InputFile::open(&self.path.join(format!("{path}.class"))) {
            Ok(file) => file.into_bytes().map(Some).map_err(|fault| self.about(path, fault)),
            Err(error) => match error.kind() {
                ErrorKind::NotFound | ErrorKind::NotADirectory | ErrorKind::InvalidFilename => Ok(None),
                _ => Err(self.about(path, error)),
            },
        }
    }
}

impl ClassSource for Source {
    fn origin(&self) -> Origin {
        self.origin
    }

    fn load(&self, name: Symbol) -> Result<Option<Class>, String> {
        let host = name.as_str().rsplit_once("$$Lambda$").map_or(name.as_str(), |(host, _)| host);
        let path = host.replace('.', "/");
        let Some(bytes) = self.class_file(&path)? else { return Ok(None) };
        let malformed = |fault: Malformed| self.about(&path, fault);
        let file = ClassFile::parse(bytes.into()).map_err(malformed)?;
        let classes = translate(&file, Detail::Everything, &mut Workspace::default()).map_err(malformed)?;
        Ok(classes.into_iter().find(|class| class.name == name))
    }

    fn holds_class_files(&self) -> bool {
        true
    }

    fn class_file(&self, path: &str) -> Result<Option<Vec<u8>>, String> {
        match &self.store {
            Store::Jar(jar) => jar.class_file(path).map_err(|fault| self.about(path, fault)),
            Store::Image(image) => image.class_file(path).map_err(|fault| self.about(path, fault)),
            Store::Folder => self.file_in_folder(path),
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

    fn has_package(&self, package: &str) -> bool {
        let folder = package.replace('.', "/");
        match &self.store {
            Store::Folder => self.path.join(folder).is_dir(),
            Store::Jar(jar) => jar.has_folder(&folder),
            Store::Image(image) => image.has_folder(&folder),
        }
    }
}
