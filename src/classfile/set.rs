//! The class files among a program's inputs, each name once.

use std::hash::BuildHasher;
use std::sync::Arc;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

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
    places: HashTable<usize>,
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
        self.places.find(hash_of(name), |&place| self.classes[place].file.name() == name).copied()
    }

    pub fn get(&self, name: Symbol) -> Option<&FoundClass> {
        self.place_of(name.as_str().replace('.', "/").as_bytes()).map(|place| &self.classes[place])
    }

    /// As on a class path, the first of a name hides the later ones. Gives those that are hidden.
    pub fn add_all(&mut self, classes: Vec<FoundClass>) -> Vec<FoundClass> {
        let mut hidden = Vec::new();
        self.classes.reserve(classes.len());
        self.places.reserve(classes.len(), |&place| hash_of(self.classes[place].file.name()));
        for class in classes {
            if self.place_of(class.file.name()).is_some() {
                hidden.push(class);
                continue;
            }
            let rehash = |&place: &usize| hash_of(self.classes[place].file.name());
            self.places.insert_unique(hash_of(class.file.name()), self.classes.len(), rehash);
            self.classes.push(class);
        }
        hidden
    }
}

fn hash_of(name: &[u8]) -> u64 {
    FxBuildHasher.hash_one(name)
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
        self.classes.iter().any(|class| class.file.name().starts_with(prefix.as_bytes()))
    }
}
