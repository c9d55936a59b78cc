//! The class library: Java source under `java/`, compiled by `tools/build-runtime` into the embedded container.

use std::sync::Arc;

use crate::container::Archive;
use crate::program::{Class, ClassSource, Origin, Symbol};

static CONTAINER: &[u8] = include_bytes!("library.jtc");

/// The library as a source that decodes a class only when it is asked for.
pub fn library() -> Arc<dyn ClassSource> {
    Arc::new(Library(Archive::open(CONTAINER).expect("the embedded library is a container of this version")))
}

struct Library(Archive<'static>);

impl ClassSource for Library {
    fn origin(&self) -> Origin {
        Origin::Library
    }

    fn load(&self, name: Symbol) -> Result<Option<Class>, String> {
        self.0.class(name).map_err(|fault| format!("the runtime library: {fault}"))
    }

    fn has_package(&self, package: &str) -> bool {
        self.0.has_class_with_prefix(&format!("{package}."))
    }
}
