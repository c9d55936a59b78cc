//! The names of the real JDK, so that what jtvm's library lacks is not reported as a misspelling.
//!
//! `tools/jdk-names` writes the table. Only error paths read it.

use super::{Class, Model};

/// Lines of `package: Class Class.Member ..`, and for the library's classes `binary.Name= field method/arity ..`.
const NAMES: &str = include_str!("jdk_names.txt");

fn entries(key: &str, separator: char) -> Option<impl Iterator<Item = &'static str>> {
    NAMES.lines().find_map(|line| line.strip_prefix(key)?.strip_prefix(separator)).map(str::split_whitespace)
}

pub fn has_package(package: &str) -> bool {
    entries(package, ':').is_some()
}

/// `name` is a simple name, or `Outer.Member`.
pub fn has_class(package: &str, name: &str) -> bool {
    entries(package, ':').is_some_and(|mut classes| classes.any(|class| class == name))
}

/// The first `java.*` package with a class of this simple name, everyday packages before the rest.
pub fn package_with(name: &str) -> Option<&'static str> {
    let packages = NAMES.lines().filter_map(|line| line.split_once(':'));
    let found = packages.filter(|(package, classes)| {
        package.starts_with("java.") && classes.split_whitespace().any(|class| class == name)
    });
    found.map(|(package, _)| package).min_by_key(|package| !package.starts_with("java.util"))
}

pub fn lacks(what: &str) -> String {
    format!("jtvm's library lacks {what}")
}

pub const LACK_HINT: &str = "the JDK has it; docs/library.md lists what jtvm provides";

impl<'a> Model<'a> {
    /// The library class above `class` that has this member in the JDK but not here.
    /// A method is `name/arity`, or `name/` for any arity.
    pub fn lacking_owner(&self, class: &'a Class<'a>, member: &str) -> Option<&'a Class<'a>> {
        let is_wanted = |entry: &str| if member.ends_with('/') { entry.starts_with(member) } else { entry == member };
        let owners = if member.starts_with('<') { &self.ancestors(class)[..1] } else { self.ancestors(class) };
        owners.iter().copied().find(|owner| entries(owner.name, '=').is_some_and(|mut members| members.any(is_wanted)))
    }

    pub fn report_lack(&self, span: crate::compiler::report::Span, what: &str) {
        self.error(span, lacks(what)).hint(LACK_HINT);
    }
}
