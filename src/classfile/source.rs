//! Class path entries and JDKs, as sources whose classes are translated when they are referred to.

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::jimage::Image;
use super::{DEFAULT_RELEASE, Jar, Workspace, translate};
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
}

pub fn class_folder(path: &Path) -> Arc<dyn ClassSource> {
    Arc::new(Source { path: path.into(), store: Store::Folder })
}

pub fn class_jar(path: &Path, jar: Jar) -> Arc<dyn ClassSource> {
    Arc::new(Source { path: path.into(), store: Store::Jar(jar) })
}

/// The classes of the JDK at `home`, from its image, its jmods or the `rt.jar` of Java 8. Empty if it has none.
pub fn jdk(home: &Path) -> Vec<Arc<dyn ClassSource>> {
    let path = home.join("lib/modules");
    let image = InputFile::open(&path).ok().and_then(|bytes| Image::open(bytes).ok());
    if let Some(image) = image.filter(|image| matches!(image.class_file("java/lang/Object"), Ok(Some(_)))) {
        return vec![Arc::new(Source { path, store: Store::Image(image) })];
    }
    let mut archives: Vec<_> =
        fs::read_dir(home.join("jmods")).into_iter().flatten().flatten().map(|e| e.path()).collect();
    archives.sort();
    archives.extend(["lib/rt.jar", "jre/lib/rt.jar"].map(|jar| home.join(jar)));
    let open = |path: &PathBuf| Some(class_jar(path, Jar::open(InputFile::open(path).ok()?, DEFAULT_RELEASE).ok()?));
    archives.iter().filter_map(open).collect()
}

impl Source {
    fn classes_at(&self, path: &str) -> Result<Vec<Class>, String> {
        let translated = |bytes: Vec<u8>| {
            translate(&bytes, Detail::Everything, &mut Workspace::default())
                .map_err(|fault| fault.within(format!("{path}.class")))
        };
        let classes = match &self.store {
            Store::Jar(jar) => jar.classes_at(path),
            Store::Image(image) => image.class_file(path).and_then(|found| found.map_or(Ok(Vec::new()), translated)),
            // A class's name must not lead out of the folder.
            Store::Folder if path.starts_with('/') || path.contains(['\\', ':', '\0']) => Ok(Vec::new()),
            Store::Folder => match InputFile::open(&self.path.join(format!("{path}.class"))) {
                Ok(file) => file.into_bytes().and_then(translated),
                Err(error) => match error.kind() {
                    ErrorKind::NotFound | ErrorKind::NotADirectory | ErrorKind::InvalidFilename => Ok(Vec::new()),
                    _ => return Err(format!("{path}.class: {error}")),
                },
            },
        };
        classes.map_err(|fault| fault.to_string())
    }
}

impl ClassSource for Source {
    fn origin(&self) -> Origin {
        Origin::ClassPath
    }

    fn load(&self, name: Symbol) -> Result<Option<Class>, String> {
        let host = name.as_str().rsplit_once("$$Lambda$").map_or(name.as_str(), |(host, _)| host);
        let classes =
            self.classes_at(&host.replace('.', "/")).map_err(|cause| format!("{}: {cause}", self.path.display()))?;
        Ok(classes.into_iter().find(|class| class.name == name))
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
