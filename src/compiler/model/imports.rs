//! Import declarations, and the names that a compilation unit sees outside its classes (JLS 7.5).
//!
//! An import is resolved when a name first needs it. Resolving it may need the supertypes of a class, whose header
//! needs the imports in turn, so an import that is being resolved counts as naming nothing.

use std::cell::{Cell, RefCell};

use rustc_hash::FxHashMap;

use super::{Class, ClassOrigin, CompilationUnit, LexicalScope, Model, access, jdk, newer};
use crate::compiler::report::closest_name;
use crate::compiler::syntax::ast::{self, Name, dotted};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ImportKind {
    /// `import a.B;` or `import static a.B.c;`.
    Single,
    /// `import a.*;` or `import static a.B.*;`.
    OnDemand,
    /// `import module a.b;`.
    Module,
}

/// An import declaration, and what it has been resolved to.
pub(super) struct Import<'a> {
    syntax: ast::Import<'a>,
    resolved: Cell<Option<Imported<'a>>>,
}

/// What an import names, or takes its members from.
#[derive(Clone, Copy)]
enum Imported<'a> {
    Class(&'a Class<'a>),
    Package(&'a str),
    /// The packages that a module gives to those that read it.
    Module(&'a [&'a str]),
    Nothing,
}

impl<'a> Import<'a> {
    pub fn new(syntax: ast::Import<'a>) -> Self {
        Self { syntax, resolved: Cell::new(None) }
    }

    pub fn last_name(&self) -> Name<'a> {
        self.syntax.path[self.syntax.path.len() - 1]
    }

    fn qualifier(&self) -> &'a [Name<'a>] {
        &self.syntax.path[..self.syntax.path.len() - 1]
    }

    fn is_single_static(&self) -> bool {
        self.syntax.is_static && !self.syntax.on_demand
    }

    /// The part of the path that names a class or a package.
    fn container_path(&self) -> &'a [Name<'a>] {
        if self.is_single_static() { self.qualifier() } else { self.syntax.path }
    }

    fn may_bring_in(&self, name: &str, kind: ImportKind) -> bool {
        match kind {
            ImportKind::Module => self.syntax.is_module,
            ImportKind::Single => !self.syntax.on_demand && !self.syntax.is_module && self.last_name().text == name,
            ImportKind::OnDemand => self.syntax.on_demand,
        }
    }
}

/// The classes that simple names have been found to mean in each compilation unit.
#[derive(Default)]
pub(super) struct ImportedNames<'a>(RefCell<FxHashMap<(&'a CompilationUnit<'a>, &'a str), &'a Class<'a>>>);

/// The imports of one compilation unit.
#[derive(Clone, Copy)]
pub struct Imports<'a, 'm> {
    model: &'m Model<'a>,
    unit: &'a CompilationUnit<'a>,
}

impl<'a, 'm> Imports<'a, 'm> {
    pub fn of(model: &'m Model<'a>, unit: &'a CompilationUnit<'a>) -> Self {
        Self { model, unit }
    }

    /// The classes from which a static member of this name may be imported.
    pub fn static_sources(self, name: &'a str, kind: ImportKind) -> impl Iterator<Item = &'a Class<'a>> {
        self.matching(name, kind).filter_map(move |import| match self.resolve(import) {
            Imported::Class(class) if import.syntax.is_static => Some(class),
            _ => None,
        })
    }

    /// The class that a simple name means outside any class.
    pub(super) fn class_named(self, name: Name<'a>) -> Option<&'a Class<'a>> {
        let ImportedNames(cache) = &self.model.imported_names;
        let key = (self.unit, name.text);
        if let Some(&known) = cache.borrow().get(&key) {
            return Some(known);
        }
        let class = self.search(name)?;
        cache.borrow_mut().insert(key, class);
        Some(class)
    }

    /// A single import shadows the package, which shadows the imports on demand, and those the modules (JLS 6.4.1).
    fn search(self, name: Name<'a>) -> Option<&'a Class<'a>> {
        let singles = || self.matching(name.text, ImportKind::Single);
        if let Some(class) = singles().find_map(|import| self.class_through(import, name.text)) {
            return Some(class);
        }
        if let Some(class) = self.model.class_in_package(self.unit.package, name.text) {
            return Some(class);
        }
        let has_broken_import = singles().any(|import| !import.syntax.is_static);
        if has_broken_import {
            return None;
        }
        self.search_on_demand(name).or_else(|| self.search_modules(name))
    }

    fn search_on_demand(self, name: Name<'a>) -> Option<&'a Class<'a>> {
        let imports = self.matching(name.text, ImportKind::OnDemand);
        let imported = imports.filter_map(|import| self.class_through(import, name.text));
        let in_java_lang = self.model.class_in_package("java.lang", name.text);
        let mut visible: Vec<_> = imported.chain(in_java_lang).filter(|class| self.is_accessible(class)).collect();
        newer::yield_to_older(&mut visible, |class| class.is_newer());
        let &first = visible.first()?;
        if let Some(rival) = visible.iter().find(|&&other| other != first) {
            self.report_ambiguity(name, first.name, rival.name);
        }
        Some(first)
    }

    /// It goes by the JDK's classes, so a name is ambiguous even if the library lacks one of its meanings.
    fn search_modules(self, name: Name<'a>) -> Option<&'a Class<'a>> {
        let mut packages = self.module_packages_with(name.text);
        let first = packages.next()?;
        if let Some(rival) = packages.find(|&other| other != first) {
            self.report_ambiguity(name, &format!("{first}.{}", name.text), &format!("{rival}.{}", name.text));
        }
        self.model.class_in_package(first, name.text)
    }

    /// The packages of the imported modules in which the JDK has a class of this name.
    fn module_packages_with(self, name: &'a str) -> impl Iterator<Item = &'a str> {
        let packages = self.matching(name, ImportKind::Module).flat_map(move |import| match self.resolve(import) {
            Imported::Module(packages) => packages,
            _ => &[],
        });
        packages.copied().filter(move |package| jdk::has_class(package, name))
    }

    fn report_ambiguity(self, name: Name<'a>, first: &str, second: &str) {
        self.model
            .error(name.span, format!("reference to {} is ambiguous", name.text))
            .hint(format!("both {first} and {second} match; import one by name"));
    }

    /// The class of this simple name that a matching import brings in.
    fn class_through(self, import: &Import<'a>, name: &str) -> Option<&'a Class<'a>> {
        match self.resolve(import) {
            Imported::Class(class) if import.syntax.is_static => self.model.member_class(class, name),
            // As for `javac`, only a static import brings in inherited classes.
            Imported::Class(class) if import.syntax.on_demand => {
                self.model.member_class(class, name).filter(|member| member.outer == Some(class))
            }
            Imported::Class(class) => Some(class),
            Imported::Package(package) => self.model.class_in_package(package, name),
            Imported::Module(_) | Imported::Nothing => None,
        }
    }

    fn matching(self, name: &'a str, kind: ImportKind) -> impl Iterator<Item = &'a Import<'a>> {
        self.unit.imports.iter().filter(move |import| import.may_bring_in(name, kind))
    }

    fn resolve(self, import: &Import<'a>) -> Imported<'a> {
        if let Some(known) = import.resolved.get() {
            return known;
        }
        import.resolved.set(Some(Imported::Nothing));
        let path = import.container_path();
        let may_name_package = import.syntax.on_demand && !import.syntax.is_static;
        let imported = match self.canonical_class(path) {
            _ if import.syntax.is_module => match jdk::packages_of_module(&dotted(path)) {
                Some(packages) => Imported::Module(self.model.alloc_iter(packages)),
                None => Imported::Nothing,
            },
            Some(class) => Imported::Class(class),
            None if may_name_package => Imported::Package(self.model.alloc_str(&dotted(path))),
            None => Imported::Nothing,
        };
        import.resolved.set(Some(imported));
        imported
    }

    /// The class with this canonical name (JLS 6.7). Any prefix of the path may be its package.
    fn canonical_class(self, path: &[Name<'a>]) -> Option<&'a Class<'a>> {
        (1..path.len()).find_map(|split| {
            let mut class = self.model.class_in_package(&dotted(&path[..split]), path[split].text)?;
            for member in &path[split + 1..] {
                class = self.model.member_class(class, member.text)?;
            }
            Some(class)
        })
    }

    fn is_accessible(self, class: &'a Class<'a>) -> bool {
        access::is_class_accessible(self.model, LexicalScope::of_unit(self.unit), class)
    }

    /// Explains a simple name that means nothing, if an import is the cause. Returns whether one is.
    ///
    /// Importing a class that only the JDK has is no error until the class is used.
    pub fn explain_unknown(self, name: Name<'a>) -> bool {
        for import in self.matching(name.text, ImportKind::Single) {
            if let Imported::Nothing = self.resolve(import) {
                if jdk::has_canonical_class(import.container_path()) {
                    self.report_lack(import);
                }
                return true;
            }
        }
        let on_demand = self.matching(name.text, ImportKind::OnDemand);
        let packages = on_demand.filter_map(|import| match self.resolve(import) {
            Imported::Package(package) => Some(package),
            _ => None,
        });
        for package in packages.chain(["java.lang"]).chain(self.module_packages_with(name.text)) {
            if jdk::has_class(package, name.text) && self.model.class_in_package(package, name.text).is_none() {
                jdk::report_lack(self.model, name.span, &format!("the class {package}.{}", name.text));
                return true;
            }
        }
        false
    }

    fn report_lack(self, import: &Import<'a>) {
        jdk::report_lack(self.model, import.last_name().span, &dotted(import.syntax.path));
    }

    /// Checks that the class or package of each import exists and is accessible.
    pub(super) fn check_classes(self) {
        for import in self.unit.imports {
            match self.resolve(import) {
                Imported::Class(class) => self.check_class(import, class),
                Imported::Package(package) => {
                    if !self.model.has_package(package) && !jdk::has_canonical_class(import.syntax.path) {
                        self.report_unknown_package(import, package);
                    }
                }
                Imported::Module(_) => {}
                Imported::Nothing if import.syntax.is_module => {
                    self.model
                        .error(
                            import.last_name().span,
                            format!("imported module not found: {}", dotted(import.syntax.path)),
                        )
                        .hint("jtvm knows the modules of Java SE; import other classes by their packages");
                }
                Imported::Nothing => self.report_unresolved(import),
            }
        }
    }

    fn check_class(self, import: &Import<'a>, class: &'a Class<'a>) {
        let name = import.last_name();
        if !self.is_accessible(class) {
            let owner = class.outer.unwrap_or(class);
            self.model.error(name.span, access::denial(class.simple_name, class.flags, owner));
            return;
        }
        let written = dotted(import.container_path());
        let canonical = class.name.replace('$', ".");
        if written.replace('$', ".") != canonical {
            self.model.error(name.span, format!("import requires canonical name for {canonical}"));
        }
        if import.syntax.on_demand || import.syntax.is_static {
            return;
        }
        self.check_no_clash(class, name);
    }

    /// A class that is imported by name shares that with no other such import, and with no class of the file.
    fn check_no_clash(self, class: &'a Class<'a>, name: Name<'a>) {
        let namesake = self.model.class_in_package(self.unit.package, name.text);
        let clashes_with_declaration = namesake.is_some_and(|other| {
            other != class && matches!(other.origin, ClassOrigin::Source(_, scope) if scope.unit == self.unit)
        });
        // Two static imports may bring in classes of one name, as long as that is not used.
        let mut singles = self.matching(name.text, ImportKind::Single).filter(|import| !import.syntax.is_static);
        let clashes_with_import =
            singles.next().and_then(|first| self.class_through(first, name.text)).is_some_and(|first| first != class);
        if clashes_with_import || clashes_with_declaration {
            self.model.error(name.span, format!("{} is already defined in this compilation unit", name.text));
        }
    }

    fn report_unresolved(self, import: &Import<'a>) {
        if import.syntax.is_static && jdk::has_canonical_class(import.container_path()) {
            self.report_lack(import);
            return;
        }
        if jdk::has_canonical_class(import.syntax.path) {
            return;
        }
        let name = import.last_name();
        let qualifier = dotted(import.qualifier());
        if self.model.has_package(&qualifier) || self.canonical_class(import.qualifier()).is_some() {
            self.model
                .error(name.span, format!("cannot find symbol: class {} in {qualifier}", name.text))
                .maybe_hint(closest_name(name.text, jdk::classes_of(&qualifier)));
        } else {
            self.report_unknown_package(import, &qualifier);
        }
    }

    fn report_unknown_package(self, import: &Import<'a>, package: &str) {
        self.model
            .error(import.last_name().span, format!("package {package} does not exist"))
            .hint("pass its sources or its jar as another input");
    }

    /// Checks the single static imports, which needs all members to be declared.
    pub(super) fn check_members(self) {
        for import in self.unit.imports.iter().filter(|import| import.is_single_static()) {
            if let Imported::Class(class) = self.resolve(import) {
                self.check_static_member(class, import.last_name());
            }
        }
    }

    fn check_static_member(self, class: &'a Class<'a>, name: Name<'a>) {
        let model = self.model;
        if let Some(member) = model.member_class(class, name.text).filter(|member| !member.is_inner_member()) {
            return self.check_no_clash(member, name);
        }
        let exists = model.methods(class, name.text).iter().any(|method| method.is_static())
            || model.fields_named(class, name.text).iter().any(|field| field.is_static());
        if exists {
            return;
        }
        let is_in_jdk = jdk::lacking_field(model, class, name.text).is_some()
            || jdk::lacking_method(model, class, name.text).is_some();
        if is_in_jdk {
            jdk::report_lack(model, name.span, &format!("{}.{}", class.name, name.text));
        } else {
            model.error(name.span, format!("cannot find symbol: static {} in {class}", name.text));
        }
    }
}
