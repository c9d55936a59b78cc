//! The names of the real JDK, so that what jtvm's library lacks is not reported as a misspelling.
//!
//! `tools/jdk-names` writes the table.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::{CONSTRUCTOR, Class, Model, Type, comma_separated};
use crate::compiler::report::Span;
use crate::compiler::syntax::ast::{Name, Primitive, dotted};

/// Lines of `package: Class Class.Member ..`, and of `binary.Name= field method( overload(int,String) ..` for
/// what a class of the library lacks. A line `module/ package ..` has what `import module` imports.
const NAMES: &str = include_str!("jdk_names.txt");

/// The entries of each line, by its key and the separator after that. Every call of a constructor looks here.
static LINES: LazyLock<FxHashMap<(&str, char), &str>> =
    LazyLock::new(|| NAMES.lines().filter_map(parse_line).collect());

fn parse_line(line: &str) -> Option<((&str, char), &str)> {
    let (at, separator) = line.char_indices().find(|&(_, c)| matches!(c, ':' | '=' | '/'))?;
    Some(((&line[..at], separator), &line[at + 1..]))
}

fn entries(key: &str, separator: char) -> Option<std::str::SplitWhitespace<'static>> {
    let lines: &FxHashMap<(&str, char), &'static str> = &LINES;
    Some(lines.get(&(key, separator))?.split_whitespace())
}

pub fn has_package(package: &str) -> bool {
    entries(package, ':').is_some()
}

/// Whether the JDK's class has a field or method of this name that the library's lacks.
pub fn library_lacks_member(class: &str, name: &str) -> bool {
    entries(class, '=').into_iter().flatten().any(|entry| entry.split('(').next() == Some(name))
}

/// The packages that a module exports, with those of the modules that it requires transitively (JLS 7.5.5).
pub fn packages_of_module(module: &str) -> Option<impl Iterator<Item = &'static str> + use<>> {
    entries(module, '/')
}

pub fn classes_of(package: &str) -> impl Iterator<Item = &'static str> {
    entries(package, ':').into_iter().flatten()
}

/// `name` is a simple name, or `Outer.Member`.
pub fn has_class(package: &str, name: &str) -> bool {
    classes_of(package).any(|class| class == name)
}

/// Whether `path` is the canonical name of a class, whichever of its prefixes is the package.
pub fn has_canonical_class(path: &[Name]) -> bool {
    (1..path.len()).any(|split| has_class(&dotted(&path[..split]), &dotted(&path[split..])))
}

pub fn has_member_class(outer: &Class, name: &str) -> bool {
    has_class(outer.package(), &format!("{}.{name}", outer.simple_name))
}

/// The first `java.*` package with a class of this simple name, everyday packages before the rest.
pub fn package_with(name: &str) -> Option<&'static str> {
    let packages = NAMES.lines().filter_map(|line| line.split_once(':'));
    let found = packages.filter(|(package, classes)| {
        package.starts_with("java.") && classes.split_whitespace().any(|class| class == name)
    });
    found.map(|(package, _)| package).min_by_key(|package| !package.starts_with("java.util"))
}

/// The table's entries that start with `name`, for `class` and those above it: the owner, and the rest of the entry.
fn lacking_members<'a>(model: &Model<'a>, class: &'a Class<'a>, name: &str) -> Vec<(&'a Class<'a>, &'static str)> {
    let ancestors = model.ancestors(class);
    // Constructors are not inherited.
    let owners = if name == CONSTRUCTOR { &ancestors[..1] } else { ancestors };
    let mut found = Vec::new();
    for &owner in owners {
        for entry in entries(owner.name, '=').into_iter().flatten() {
            if let Some(rest) = entry.strip_prefix(name) {
                found.push((owner, rest));
            }
        }
    }
    found
}

/// The library class above `class` that has this field in the JDK, but not here.
pub fn lacking_field<'a>(model: &Model<'a>, class: &'a Class<'a>, name: &str) -> Option<&'a Class<'a>> {
    let (owner, _) = lacking_members(model, class, name).into_iter().find(|(_, rest)| rest.is_empty())?;
    Some(owner)
}

/// The library class above `class` that has methods of this name in the JDK, but none here.
pub fn lacking_method<'a>(model: &Model<'a>, class: &'a Class<'a>, name: &str) -> Option<&'a Class<'a>> {
    let (owner, _) = lacking_members(model, class, name).into_iter().find(|(_, rest)| *rest == "(")?;
    Some(owner)
}

/// Describes an overload that only the JDK has, and whose erased parameter types `fit`.
pub fn lacking_overload<'a>(
    model: &Model<'a>,
    class: &'a Class<'a>,
    name: &str,
    fit: impl Fn(&[Type<'a>]) -> bool,
) -> Option<String> {
    for (owner, rest) in lacking_members(model, class, name) {
        let Some(parameters) = rest.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')) else { continue };
        let types: Vec<Type> = parameters.split_terminator(',').map(|name| type_in_table(model, name)).collect();
        if !fit(&types) {
            continue;
        }
        let member = if name == CONSTRUCTOR {
            format!("constructor {}", owner.name)
        } else {
            format!("method {}.{name}", owner.name)
        };
        return Some(format!("the {member}({})", comma_separated(&types)));
    }
    None
}

fn type_in_table<'a>(model: &Model<'a>, name: &str) -> Type<'a> {
    if let Some(element) = name.strip_suffix("[]") {
        return model.array_of(type_in_table(model, element));
    }
    if let Some(primitive) = Primitive::ALL.into_iter().find(|primitive| primitive.keyword() == name) {
        return Type::Primitive(primitive);
    }
    if name.contains('.') { model.named(name) } else { model.named(&format!("java.lang.{name}")) }
}

pub fn report_lack(model: &Model, span: Span, what: &str) {
    model
        .error(span, format!("jtvm's library lacks {what}"))
        .hint("the JDK has it; docs/library.md lists what jtvm provides");
}
