//! The class files among a program's inputs, each name once.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{ClassFile, Workspace, translate_with};
use crate::program::{Class, ClassSource, Detail, Origin, Symbol};

pub struct FoundClass {
    pub file: Arc<ClassFile>,
    /// As `app.jar: shop/Till.class`.
    pub location: Box<str>,
    /// Whether it came out of an archive, which may hold classes that no run needs.
    pub is_archived: bool,
}

#[derive(Default)]
pub struct ClassSet {
    classes: Vec<FoundClass>,
    /// By the name in the class file, as in `java/lang/Object`.
    places: FxHashMap<Box<[u8]>, usize>,
    /// Whether a module descriptor came with them.
    pub has_module: bool,
    /// The packages of the JDK that a manifest asks for, as in `sun/nio/ch`.
    pub added_exports: Vec<String>,
}

impl ClassSet {
    pub fn classes(&self) -> &[FoundClass] {
        &self.classes
    }

    pub fn place_of(&self, name: &[u8]) -> Option<usize> {
        self.places.get(name).copied()
    }

    pub fn get(&self, name: Symbol) -> Option<&FoundClass> {
        self.place_of(name.as_str().replace('.', "/").as_bytes()).map(|place| &self.classes[place])
    }

    /// As on a class path, the first of a name hides the later ones.
    pub fn add(&mut self, class: FoundClass) {
        if self.place_of(class.file.name()).is_none() {
            self.places.insert(class.file.name().into(), self.classes.len());
            self.classes.push(class);
        }
    }
}

/// As a source it gives declarations without code, for the classes that are only referred to.
impl ClassSource for ClassSet {
    fn origin(&self) -> Origin {
        Origin::ClassPath
    }

    /// A class that cannot be translated counts as missing. The JVM's check says what is wrong with it.
    fn load(&self, name: Symbol) -> Result<Option<Class>, String> {
        let Some(found) = self.get(name) else { return Ok(None) };
        let classes = translate_with(&found.file, Detail::Everything, |_| false, &mut Workspace::default());
        Ok(classes.ok().and_then(|classes| classes.into_iter().next()))
    }

    fn has_package(&self, package: &str) -> bool {
        let prefix = format!("{}/", package.replace('.', "/"));
        self.places.keys().any(|name| name.starts_with(prefix.as_bytes()))
    }
}
