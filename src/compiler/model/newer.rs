//! What the library has gained since Java 17 gives way to a program's own declarations.
//!
//! `javac` 25 rejects a subclass of `ArrayList` with an `int getFirst()`, and a subclass of `Thread` no longer sees
//! another class named `Builder`. Here such programs keep the meaning that they had.

use super::{Class, Field, FieldOrigin, Method, MethodOrigin};
use crate::program::newer;

impl Class<'_> {
    pub fn is_in_library(&self) -> bool {
        self.name.starts_with("java.") || self.name.starts_with("jtvm.")
    }

    pub fn is_newer(&self) -> bool {
        self.declaration().is_none() && newer::is_class(self.name)
    }
}

impl Method<'_> {
    pub fn is_newer(&self) -> bool {
        matches!(self.origin, MethodOrigin::Binary(method) if newer::is_member(self.owner.name, method.name.as_str()))
    }
}

impl Field<'_> {
    pub fn is_newer(&self) -> bool {
        matches!(self.origin, FieldOrigin::Binary(_)) && newer::is_member(self.owner.name, self.name)
    }
}

/// Of the rival meanings of a name, drops the newer ones unless there are no others.
pub fn yield_to_older<T>(rivals: &mut Vec<T>, is_newer: impl Fn(&T) -> bool) {
    if rivals.len() > 1 && !rivals.iter().all(&is_newer) {
        rivals.retain(|rival| !is_newer(rival));
    }
}
