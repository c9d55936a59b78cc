//! The Java files that are compiled only if the program reaches them.
//!
//! As for Java's source launcher, a class that nothing else declares is looked for in the file of its name, below the
//! package root of the files at hand. The compiler asks for classes as it needs them. A request that a file could meet
//! is noted, and the compilation is repeated with that file, until there is no new one.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;

use super::text::{self, Encoding};
use crate::compiler::{self, Compiled};
use crate::diagnostic::{Diagnostic, Kind, Place, SourceFile};
use crate::program::{Class, ClassSource, Instruction, Origin, Program, Symbol, names, source_name};

pub struct Siblings {
    /// Files that have been read, by the names of their top-level classes.
    known: FxHashMap<String, SourceFile>,
    roots: BTreeSet<PathBuf>,
    /// The folder of each package that has no root, since its folders have other names.
    stray_folders: BTreeSet<(String, PathBuf)>,
    encoding: Option<Encoding>,
    /// The files that have been asked for and not yet taken.
    wanted: Mutex<Vec<Result<SourceFile, String>>>,
}

impl Siblings {
    /// Moves to `java` those of the `optional` files that may declare the entry point.
    pub fn new(
        java: &mut Vec<SourceFile>,
        optional: Vec<SourceFile>,
        entry: Option<&str>,
        on_disk: &[PathBuf],
        encoding: Option<Encoding>,
    ) -> Self {
        let mut siblings = Self {
            known: FxHashMap::default(),
            roots: BTreeSet::new(),
            stray_folders: BTreeSet::new(),
            encoding,
            wanted: Mutex::default(),
        };
        let named_count = java.len();
        for source in &optional {
            let skimmed = compiler::skim(source);
            let is_named =
                |class: &String| entry.is_some_and(|entry| entry.split(['.', '$']).any(|part| part == class));
            if skimmed.classes.iter().any(is_named) {
                java.push(source.clone());
            }
            for class in &skimmed.classes {
                siblings.known.entry(qualified(&skimmed.package, class)).or_insert_with(|| source.clone());
            }
        }
        if java.len() == named_count {
            java.extend(optional);
        }

        // One file tells where its whole folder lies.
        let on_disk: BTreeSet<&Path> = on_disk.iter().map(PathBuf::as_path).collect();
        let mut folders = BTreeSet::new();
        for source in java.iter().filter(|source| on_disk.contains(Path::new(&*source.path))) {
            let folder = Path::new(&*source.path).parent().unwrap_or(Path::new(""));
            if folders.insert(folder) {
                siblings.add_folder(folder, compiler::skim(source).package);
            }
        }
        siblings
    }

    fn add_folder(&mut self, folder: &Path, package: String) {
        let package_folders: PathBuf = package.split('.').collect();
        let depth = package_folders.components().count();
        let real = || fs::canonicalize(Path::new(".").join(folder)).ok();
        let named_so = Some(folder.to_owned()).filter(|folder| folder.ends_with(&package_folders)).or_else(real);
        match named_so.filter(|folder| folder.ends_with(&package_folders)) {
            Some(folder) => self.roots.extend(folder.ancestors().nth(depth).map(Path::to_owned)),
            None => _ = self.stray_folders.insert((package, folder.to_owned())),
        }
    }

    fn folders_of<'a>(&'a self, package: &'a str) -> impl Iterator<Item = PathBuf> + 'a {
        let below_roots = self.roots.iter().map(move |root| root.join(package.replace('.', "/")));
        let stray = self.stray_folders.iter().filter(move |(own, _)| own == package);
        below_roots.chain(stray.map(|(_, folder)| folder.clone()))
    }

    /// The file that declares this top-level class.
    fn find(&self, class: &str) -> Option<Result<SourceFile, String>> {
        if let Some(source) = self.known.get(class) {
            return Some(Ok(source.clone()));
        }
        if class.contains(['/', '\\', ':']) || class.split('.').any(str::is_empty) {
            return None;
        }
        let package = names::package_of(class);
        let simple_name = names::without_package(class);
        for folder in self.folders_of(package) {
            let path = folder.join(format!("{simple_name}.java"));
            let Ok(bytes) = fs::read(&path) else { continue };
            let source = text::source_file(&path, &bytes, self.encoding);
            let declares_it = |source: &SourceFile| {
                let skimmed = compiler::skim(source);
                skimmed.package == package && skimmed.classes.iter().any(|declared| declared == simple_name)
            };
            if source.as_ref().map_or(true, declares_it) {
                return Some(source);
            }
        }
        None
    }

    fn wanted(&self) -> MutexGuard<'_, Vec<Result<SourceFile, String>>> {
        self.wanted.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Compiles `java`, to which it adds the files that those need. `self` must be the environment's last source.
    pub fn compile(
        &self,
        java: &mut Vec<SourceFile>,
        environment: &Program,
        options: compiler::Options,
    ) -> Result<Compiled, Vec<Diagnostic>> {
        loop {
            let compiled = compiler::compile(java, environment, options);
            let count = java.len();
            for wanted in std::mem::take(&mut *self.wanted()) {
                let source =
                    wanted.map_err(|message| vec![Diagnostic::error(Kind::Source, Place::default(), message)])?;
                if java.iter().all(|other| other.path != source.path) {
                    java.push(source);
                }
            }
            if java.len() == count {
                return compiled;
            }
        }
    }
}

/// It gives no class, but notes the file that would.
impl ClassSource for Siblings {
    fn origin(&self) -> Origin {
        Origin::Input
    }

    fn load(&self, name: Symbol) -> Result<Option<Class>, String> {
        let found = self.find(name.as_str());
        self.wanted().extend(found);
        Ok(None)
    }

    fn has_package(&self, package: &str) -> bool {
        self.folders_of(package).any(|folder| folder.is_dir())
            || self.known.keys().any(|class| names::package_of(class) == package)
    }
}

fn qualified(package: &str, class: &str) -> String {
    if package.is_empty() { class.to_owned() } else { format!("{package}.{class}") }
}

/// Compiles a sibling while the program runs, when that asks for it by name.
pub struct OnDemand {
    pub siblings: Arc<Siblings>,
    /// What has been compiled already. It is compiled again beside the sibling, with the same result.
    pub java: Vec<SourceFile>,
    /// Ends in `siblings`.
    pub referred: Vec<Arc<dyn ClassSource>>,
    pub compiled: Mutex<FxHashMap<Symbol, Class>>,
}

impl OnDemand {
    /// A closed program gets better code, so one that names no class at run time should stay so.
    pub fn may_serve(classes: &[Class]) -> bool {
        let methods = classes.iter().flat_map(|class| &class.methods);
        let mut instructions = methods.flat_map(|method| &method.code).flat_map(|code| &code.instructions);
        instructions.any(|instruction| match instruction {
            Instruction::InvokeStatic(called) | Instruction::InvokeVirtual(called) => {
                matches!(source_name(called.name), "forName" | "loadClass" | "findClass")
            }
            _ => false,
        })
    }
}

impl ClassSource for OnDemand {
    fn origin(&self) -> Origin {
        Origin::ClassPath
    }

    fn load(&self, name: Symbol) -> Result<Option<Class>, String> {
        let mut compiled = self.compiled.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(class) = compiled.get(&name) {
            return Ok(Some(class.clone()));
        }
        let top_level = name.as_str().split('$').next().unwrap_or_default();
        let Some(source) = self.siblings.find(top_level).transpose()? else { return Ok(None) };
        if self.java.iter().any(|other| other.path == source.path) {
            return Ok(None);
        }
        let mut java = [&self.java[..], &[source]].concat();
        let environment = Program::new(Vec::new(), self.referred.clone());
        let result = self.siblings.compile(&mut java, &environment, compiler::Options::default());
        let classes = result.map_err(|errors| errors.first().map(first_error).unwrap_or_default())?.classes;
        compiled.extend(classes.into_iter().map(|class| (class.name, class)));
        Ok(compiled.get(&name).cloned())
    }

    fn has_package(&self, _: &str) -> bool {
        false
    }
}

fn first_error(error: &Diagnostic) -> String {
    match (&error.place.file, error.place.line) {
        (Some(file), Some(line)) => format!("{file}:{line}: {}", error.message),
        _ => error.message.clone(),
    }
}
