//! The class library: Java source under `java/`, compiled by `tools/build-runtime` into the embedded container.

mod outlines;

pub use outlines::Outlines;

use std::sync::Arc;

use crate::container::Archive;
use crate::program::{Class, ClassSource, Detail, Origin, Symbol};

static CONTAINER: &[u8] = include_bytes!("library.jtc");

/// The library as a source that decodes a class only when it is asked for.
pub fn library() -> Arc<dyn ClassSource> {
    library_with(Detail::Everything)
}

pub fn library_with(detail: Detail) -> Arc<dyn ClassSource> {
    let archive = Archive::open(CONTAINER).expect("the embedded library is a container of this version");
    Arc::new(Library { archive: Arc::new(archive), detail })
}

/// Changes whenever the library does.
pub fn library_hash() -> u64 {
    xxhash_rust::xxh3::xxh3_64(CONTAINER)
}

/// Whether a class of the library is one of its own helpers, and no part of the JDK's API.
pub fn is_internal(class: Symbol) -> bool {
    class.as_str().starts_with("jtvm.")
}

struct Library {
    archive: Arc<Archive<'static>>,
    detail: Detail,
}

impl ClassSource for Library {
    fn origin(&self) -> Origin {
        Origin::Library
    }

    fn load(&self, name: Symbol) -> Result<Option<Class>, String> {
        self.archive.class(name, self.detail).map_err(|fault| format!("the runtime library: {fault}"))
    }

    fn has_package(&self, package: &str) -> bool {
        self.archive.has_class_with_prefix(&format!("{package}."))
    }
}
