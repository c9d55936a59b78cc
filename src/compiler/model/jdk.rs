//! The names of the real JDK, so that what jtvm's library lacks is not reported as a misspelling.
//!
//! `tools/jdk-names` writes the table. Only error paths read it.

use super::{CONSTRUCTOR, Class, Model, Type, list};
use crate::compiler::report::Span;
use crate::compiler::syntax::ast::Primitive;

/// Lines of `package: Class Class.Member ..`, and of `binary.Name= field method( overload(int,String) ..` for
/// what a class of the library lacks.
const NAMES: &str = include_str!("jdk_names.txt");

fn entries(key: &str, separator: char) -> Option<impl Iterator<Item = &'static str>> {
    NAMES.lines().find_map(|line| line.strip_prefix(key)?.strip_prefix(separator)).map(str::split_whitespace)
}

pub fn has_package(package: &str) -> bool {
    entries(package, ':').is_some()
}

pub fn classes_of(package: &str) -> impl Iterator<Item = &'static str> {
    entries(package, ':').into_iter().flatten()
}

/// `name` is a simple name, or `Outer.Member`.
pub fn has_class(package: &str, name: &str) -> bool {
    classes_of(package).any(|class| class == name)
}

/// The first `java.*` package with a class of this simple name, everyday packages before the rest.
pub fn package_with(name: &str) -> Option<&'static str> {
    let packages = NAMES.lines().filter_map(|line| line.split_once(':'));
    let found = packages.filter(|(package, classes)| {
        package.starts_with("java.") && classes.split_whitespace().any(|class| class == name)
    });
    found.map(|(package, _)| package).min_by_key(|package| !package.starts_with("java.util"))
}

impl<'a> Model<'a> {
    fn lacking_members(&self, class: &'a Class<'a>, name: &str) -> impl Iterator<Item = (&'a Class<'a>, &'static str)> {
        let owners = self.ancestors(class).iter().take(if name.starts_with(CONSTRUCTOR) { 1 } else { usize::MAX });
        let members =
            owners.flat_map(|&owner| entries(owner.name, '=').into_iter().flatten().map(move |member| (owner, member)));
        members.filter_map(move |(owner, member)| Some((owner, member.strip_prefix(name)?)))
    }

    /// The library class above `class` that has this field in the JDK, but not here.
    pub fn lacking_field(&self, class: &'a Class<'a>, name: &str) -> Option<&'a Class<'a>> {
        self.lacking_members(class, name).find(|(_, rest)| rest.is_empty()).map(|(owner, _)| owner)
    }

    /// The library class above `class` that has methods of this name in the JDK, but none here.
    pub fn lacking_method(&self, class: &'a Class<'a>, name: &str) -> Option<&'a Class<'a>> {
        self.lacking_members(class, name).find(|(_, rest)| *rest == "(").map(|(owner, _)| owner)
    }

    /// An overload that only the JDK has, and whose erased parameter types `fit`.
    pub fn lacking_overload(
        &self,
        class: &'a Class<'a>,
        name: &str,
        fit: impl Fn(&[Type<'a>]) -> bool,
    ) -> Option<String> {
        self.lacking_members(class, name).find_map(|(owner, rest)| {
            let parameters = rest.strip_prefix('(')?.strip_suffix(')')?;
            let types: Vec<Type> = parameters.split_terminator(',').map(|name| self.type_in_table(name)).collect();
            let member = if name == CONSTRUCTOR {
                format!("constructor {}", owner.name)
            } else {
                format!("method {}.{name}", owner.name)
            };
            fit(&types).then(|| format!("the {member}({})", list(&types)))
        })
    }

    fn type_in_table(&self, name: &str) -> Type<'a> {
        match (name.strip_suffix("[]"), Primitive::ALL.into_iter().find(|primitive| primitive.keyword() == name)) {
            (Some(element), _) => self.array_of(self.type_in_table(element)),
            (_, Some(primitive)) => Type::Primitive(primitive),
            _ if name.contains('.') => self.named(name),
            _ => self.named(&format!("java.lang.{name}")),
        }
    }

    pub fn report_lack(&self, span: Span, what: &str) {
        self.error(span, format!("jtvm's library lacks {what}"))
            .hint("the JDK has it; docs/library.md lists what jtvm provides");
    }
}
