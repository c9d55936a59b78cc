//! Import declarations, and the names that a compilation unit sees outside its classes (JLS 7.5).

use super::symbols::Imported;
use super::{Class, Model, Nesting, Scope, Unit, closest_name, jdk};
use crate::compiler::syntax::ast::{Flags, Import, Name, dotted};

fn qualify(package: &str, name: &str) -> String {
    if package.is_empty() { name.to_owned() } else { format!("{package}.{name}") }
}

fn last_name<'a>(import: &Import<'a>) -> Name<'a> {
    import.path[import.path.len() - 1]
}

impl<'a> Model<'a> {
    pub(super) fn class_in_package(&self, package: &str, name: &str) -> Option<&'a Class<'a>> {
        self.find_class(&qualify(package, name))
            .filter(|class| class.nesting == Nesting::TopLevel && !class.is_missing())
    }

    pub(super) fn has_package(&self, package: &str) -> bool {
        self.source_packages.borrow().contains(&package)
            || self.environment.has_package(package)
            || jdk::has_package(package)
    }

    /// The class with this canonical name.
    fn canonical_class(&self, path: &[Name<'a>]) -> Option<&'a Class<'a>> {
        (1..path.len()).find_map(|split| {
            let top_level = self.class_in_package(&dotted(&path[..split]), path[split].text)?;
            path[split + 1..].iter().try_fold(top_level, |class, name| self.member_class(class, name.text))
        })
    }

    /// The class or package that an import names, or takes its members from.
    fn imported(&self, unit: &'a Unit<'a>, index: usize) -> Imported<'a> {
        let (import, cell) = (&unit.imports[index], &unit.imported[index]);
        if matches!(cell.get(), Imported::Unresolved) {
            cell.set(Imported::Nothing);
            let path = &import.path[..import.path.len() - usize::from(import.is_static && !import.on_demand)];
            match self.canonical_class(path) {
                Some(class) => cell.set(Imported::Class(class)),
                None if import.on_demand && !import.is_static => cell.set(Imported::Package(self.text(&dotted(path)))),
                None => {}
            }
        }
        cell.get()
    }

    /// The imports, single or on demand, that may bring in `name`.
    fn imports_of(
        &self,
        unit: &'a Unit<'a>,
        name: &'a str,
        on_demand: bool,
    ) -> impl Iterator<Item = (&'a Import<'a>, Imported<'a>)> {
        let relevant =
            unit.imports.iter().enumerate().filter(move |(_, import)| {
                import.on_demand == on_demand && (on_demand || last_name(import).text == name)
            });
        relevant.map(move |(index, import)| (import, self.imported(unit, index)))
    }

    /// The classes from which a static member of this name may be imported.
    pub fn static_imports(
        &self,
        unit: &'a Unit<'a>,
        name: &'a str,
        on_demand: bool,
    ) -> impl Iterator<Item = &'a Class<'a>> {
        self.imports_of(unit, name, on_demand).filter_map(|found| match found {
            (Import { is_static: true, .. }, Imported::Class(class)) => Some(class),
            _ => None,
        })
    }

    /// The class that a simple name means outside any class: a single import, the package, then imports on demand.
    pub(super) fn top_level_name(&self, unit: &'a Unit<'a>, name: Name<'a>) -> Option<&'a Class<'a>> {
        if let Some(&known) = self.top_level_names.borrow().get(&(unit, name.text)) {
            return known;
        }
        let class_of = |(import, imported): (&Import, Imported<'a>)| match imported {
            Imported::Class(class) if import.is_static => self.member_class(class, name.text),
            // As for `javac`, only a static import brings in inherited classes.
            Imported::Class(class) if import.on_demand => {
                self.member_class(class, name.text).filter(|member| member.outer == Some(class))
            }
            Imported::Class(class) => Some(class),
            Imported::Package(package) => self.class_in_package(package, name.text),
            _ => None,
        };
        let on_demand = || {
            let candidates = self
                .imports_of(unit, name.text, true)
                .filter_map(class_of)
                .chain(self.class_in_package("java.lang", name.text));
            let mut visible =
                candidates.filter(|class| self.is_accessible(Scope::of_unit(unit), class.flags, class, None));
            let first = visible.next()?;
            if let Some(rival) = visible.find(|&other| other != first) {
                self.error(name.span, format!("reference to {} is ambiguous", name.text))
                    .hint(format!("both {} and {} match; import one by name", first.name, rival.name));
            }
            Some(first)
        };
        let single = self.imports_of(unit, name.text, false).find_map(class_of);
        let is_broken_import = || self.imports_of(unit, name.text, false).any(|(import, _)| !import.is_static);
        let found = single
            .or_else(|| self.class_in_package(unit.package, name.text))
            .or_else(|| if is_broken_import() { None } else { on_demand() });
        if found.is_some() {
            self.top_level_names.borrow_mut().insert((unit, name.text), found);
        }
        found
    }

    /// Explains a simple name that means nothing, if an import is the cause. Returns whether it did.
    ///
    /// Importing a class that only the JDK has is no error until the class is used.
    pub fn blame_imports(&self, unit: &'a Unit<'a>, name: Name<'a>) -> bool {
        if let Some((import, _)) =
            self.imports_of(unit, name.text, false).find(|(_, imported)| matches!(imported, Imported::Nothing))
        {
            if is_in_jdk(import.path, import.is_static) {
                self.report_lack(last_name(import).span, &dotted(import.path));
            }
            return true;
        }
        let packages = self.imports_of(unit, name.text, true).filter_map(|(_, imported)| match imported {
            Imported::Package(package) => Some(package),
            _ => None,
        });
        let lacking = packages
            .chain(["java.lang"])
            .find(|package| jdk::has_class(package, name.text) && self.class_in_package(package, name.text).is_none());
        lacking.map(|package| self.report_lack(name.span, &format!("the class {package}.{}", name.text))).is_some()
    }

    pub(super) fn check_imported_classes(&self, unit: &'a Unit<'a>) {
        for (index, import) in unit.imports.iter().enumerate() {
            let (name, qualifier) = (last_name(import), &import.path[..import.path.len() - 1]);
            match self.imported(unit, index) {
                Imported::Package(package) if !self.has_package(package) && !is_in_jdk(import.path, false) => {
                    self.error(name.span, format!("package {package} does not exist"))
                        .hint("pass its sources or its jar as another input");
                }
                Imported::Class(class) if !self.is_accessible(Scope::of_unit(unit), class.flags, class, None) => {
                    self.error(
                        name.span,
                        self.access_message(class.simple_name, class.flags, class.outer.unwrap_or(class)),
                    );
                }

                Imported::Class(class) if !import.on_demand && !import.is_static => {
                    let declared_here = self
                        .class_in_package(unit.package, name.text)
                        .filter(|other| other.declaration().is_some() && self.header_scope(other).unit == unit);
                    if self.top_level_name(unit, name) != Some(class)
                        || declared_here.is_some_and(|other| other != class)
                    {
                        self.error(name.span, format!("{} is already defined in this compilation unit", name.text));
                    }
                }
                Imported::Nothing if import.is_static && is_in_jdk(import.path, !import.on_demand) => {
                    self.report_lack(name.span, &dotted(import.path))
                }
                Imported::Nothing if is_in_jdk(import.path, false) => {}
                Imported::Nothing
                    if self.has_package(&dotted(qualifier)) || self.canonical_class(qualifier).is_some() =>
                {
                    let package = dotted(qualifier);
                    self.error(name.span, format!("cannot find symbol: class {} in {package}", name.text))
                        .maybe_hint(closest_name(name.text, jdk::classes_of(&package)));
                }
                Imported::Nothing => self
                    .error(name.span, format!("package {} does not exist", dotted(qualifier)))
                    .hint("pass its sources or its jar as another input"),
                _ => {}
            }
        }
    }

    /// Single static imports, which can be checked only when all members are known.
    pub(super) fn check_imported_members(&self, unit: &'a Unit<'a>) {
        for (index, import) in
            unit.imports.iter().enumerate().filter(|(_, import)| import.is_static && !import.on_demand)
        {
            if let Imported::Class(class) = self.imported(unit, index) {
                self.check_static_import(class, last_name(import));
            }
        }
    }

    fn check_static_import(&self, class: &'a Class<'a>, name: Name<'a>) {
        let is_static = |flags: Flags| flags.contains(Flags::STATIC);
        let exists = self.methods(class, name.text).iter().any(|method| is_static(method.flags))
            || self.fields_named(class, name.text).iter().any(|field| is_static(field.flags))
            || self.member_class(class, name.text).is_some();
        if exists {
            return;
        }
        if self.lacking_field(class, name.text).or_else(|| self.lacking_method(class, name.text)).is_some() {
            self.report_lack(name.span, &format!("{}.{}", class.name, name.text));
        } else {
            self.error(name.span, format!("cannot find symbol: static {} in {class}", name.text));
        }
    }
}

/// Whether `path` names a class of the JDK, or with `has_member` a member of one.
fn is_in_jdk(path: &[Name], has_member: bool) -> bool {
    let path = &path[..path.len() - usize::from(has_member)];
    (1..path.len()).any(|split| jdk::has_class(&dotted(&path[..split]), &dotted(&path[split..])))
}
