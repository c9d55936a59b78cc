//! The instructions of the inputs that mention each name, and the classes directly below each class.
//!
//! The program's own inputs are read at once. A class file in the [`Catalog`] is read when a question may concern it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Site;
use super::catalog::{Catalog, FileId};
use crate::classfile::ClassSet;
use crate::parallel;
use crate::program::{Class, Instruction, MethodHandle, Origin, Pc, Program, Symbol};

pub struct Mentions<'p> {
    program: &'p Program,
    catalog: Option<Catalog<'p>>,
    read_files: FxHashSet<FileId>,
    /// By a member's name and then its owner, the files that use it and that no question about it has needed yet.
    unread_users: FxHashMap<Symbol, Vec<(Symbol, Vec<FileId>)>>,
    /// By selector, whichever class they mean.
    calls: FxHashMap<Symbol, Vec<Site<'p>>>,
    accesses: FxHashMap<Symbol, Vec<Site<'p>>>,
    creations: FxHashMap<Symbol, Vec<Site<'p>>>,
    /// Of the program's own inputs, and of the lambdas in the files that have been read.
    direct_subtypes: FxHashMap<Symbol, Vec<&'p Class>>,
    /// The classes beyond the inputs that an input directly extends or implements.
    pub foreign_supertypes: Vec<Symbol>,
}

impl<'p> Mentions<'p> {
    /// `class_files` are inputs too, which the program loads on demand.
    pub fn new(program: &'p Program, class_files: Option<&'p ClassSet>) -> Self {
        let catalog = class_files.map(Catalog::new);
        let named = program.inputs().iter().flat_map(direct_supertypes);
        let is_foreign = |&name: &Symbol| program.origin(name) != Some(Origin::Input);
        let of_files = catalog.iter().flat_map(|catalog| &catalog.foreign_supertypes).copied();
        let mut mentions = Self {
            program,
            foreign_supertypes: crate::guards::distinct(named.filter(is_foreign).chain(of_files)),
            catalog,
            read_files: FxHashSet::default(),
            unread_users: FxHashMap::default(),
            calls: FxHashMap::default(),
            accesses: FxHashMap::default(),
            creations: FxHashMap::default(),
            direct_subtypes: FxHashMap::default(),
        };
        for class in program.inputs() {
            mentions.add_code(class);
            mentions.add_subtype(class);
        }
        mentions
    }

    /// Among the code that has been read, as are the next three.
    pub fn calls(&self, selector: Symbol) -> &[Site<'p>] {
        self.calls.get(&selector).map_or(&[], Vec::as_slice)
    }

    pub fn called_selectors(&self) -> impl Iterator<Item = Symbol> {
        self.calls.keys().copied()
    }

    pub fn accesses(&self, name: Symbol) -> &[Site<'p>] {
        self.accesses.get(&name).map_or(&[], Vec::as_slice)
    }

    pub fn creations(&self, class: Symbol) -> &[Site<'p>] {
        self.creations.get(&class).map_or(&[], Vec::as_slice)
    }

    pub fn direct_subtypes(&mut self, name: Symbol) -> Vec<&'p Class> {
        let mut subtypes = Vec::new();
        if let Some(catalog) = &self.catalog {
            let listed = catalog.direct_subtypes_of(name).into_iter().map(|file| catalog.class_of(file));
            let is_below = |class: &&Class| direct_supertypes(class).any(|supertype| supertype == name);
            subtypes.extend(listed.filter_map(|class| self.program.class(class)).filter(is_below));
            self.read(catalog.hosts_of_lambdas_for(name));
        }
        subtypes.extend(self.direct_subtypes.get(&name).into_iter().flatten());
        subtypes
    }

    /// The inputs in the packages of these classes, without the class files in which none of their names stands.
    pub fn classes_that_may_name(&self, classes: &[&Class]) -> Vec<&'p Class> {
        let files = self.catalog.iter().flat_map(|catalog| {
            let naming = classes.iter().flat_map(|class| catalog.neighbours_naming(class.name));
            crate::guards::distinct(naming).into_iter().map(|file| catalog.class_of(file))
        });
        let is_neighbour = |input: &&Class| classes.iter().any(|class| class.package() == input.package());
        let of_files = files.flat_map(|host| with_lambdas(self.program, host));
        of_files.chain(self.program.inputs().iter().filter(is_neighbour)).collect()
    }

    /// The names of the class files that end so.
    pub fn files_ending_with(&self, end: &str) -> Vec<Symbol> {
        self.catalog.iter().flat_map(|catalog| catalog.classes_ending_with(end)).collect()
    }
    pub fn file_of(&self, class: Symbol) -> Option<FileId> {
        self.catalog.as_ref()?.file_of(class)
    }

    pub fn read_class(&mut self, class: Symbol) {
        self.read(self.file_of(class).into_iter().collect());
    }

    pub fn read_creators(&mut self, class: Symbol) {
        self.read_class(class);
        self.read(self.catalog.iter().flat_map(|catalog| catalog.creators_of(class)).collect());
    }

    /// Reads the code that uses a member of this name, as one of a class that `may_mean_it`.
    pub fn read_users(&mut self, name: &str, mut may_mean_it: impl FnMut(Symbol) -> bool) {
        let Some(catalog) = &self.catalog else { return };
        let unread = self.unread_users.entry(Symbol::new(name)).or_insert_with(|| catalog.users_by_owner(name));
        let mut files: Vec<_> =
            unread.extract_if(.., |(owner, _)| may_mean_it(*owner)).flat_map(|(_, files)| files).collect();
        files.sort();
        self.read(files);
    }

    fn read(&mut self, mut files: Vec<FileId>) {
        let Some(catalog) = &self.catalog else { return };
        files.retain(|&file| self.read_files.insert(file));
        let program = self.program;
        let translated = parallel::map(&files, |(), &file| with_lambdas(program, catalog.class_of(file)));
        for classes in translated {
            for (position, class) in classes.into_iter().enumerate() {
                self.add_code(class);
                if position > 0 {
                    self.add_subtype(class);
                }
            }
        }
    }

    fn add_subtype(&mut self, class: &'p Class) {
        for supertype in direct_supertypes(class) {
            self.direct_subtypes.entry(supertype).or_default().push(class);
        }
    }

    fn add_code(&mut self, class: &'p Class) {
        for method in class.method_handles() {
            self.add_method(method);
        }
    }

    fn add_method(&mut self, method: MethodHandle<'p>) {
        use Instruction as I;
        let Some(code) = &method.code else { return };
        for (pc, instruction) in (0..).map(Pc).zip(&code.instructions) {
            let sites = match instruction {
                I::Getfield(field) | I::Putfield(field) | I::Cas(field) | I::Getstatic(field) | I::Putstatic(field) => {
                    self.accesses.entry(field.name)
                }
                I::InvokeStatic(callee) | I::InvokeSpecial(callee) | I::InvokeVirtual(callee) => {
                    self.calls.entry(callee.name)
                }
                I::Invoke { name, .. } => self.calls.entry(*name),
                I::New(class) => self.creations.entry(*class),
                _ => continue,
            };
            sites.or_default().push(Site { method, pc });
        }
    }
}

/// The class of a file, and then those of its lambdas. Asking for the first lambda translates the file's code.
fn with_lambdas(program: &Program, host: Symbol) -> Vec<&Class> {
    let Some(class) = program.class(host).filter(|_| program.origin(host) == Some(Origin::Input)) else {
        return Vec::new();
    };
    let lambdas = (1..).map_while(|number| program.class(Symbol::new(&format!("{host}$$Lambda${number}"))));
    [class].into_iter().chain(lambdas).collect()
}

fn direct_supertypes(class: &Class) -> impl Iterator<Item = Symbol> {
    class.superclass.into_iter().chain(class.interfaces.iter().copied())
}
