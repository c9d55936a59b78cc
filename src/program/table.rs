//! The table of classes: the inputs, and behind them sources that are read one class at a time.

use std::sync::{Arc, Mutex, PoisonError};

use elsa::sync::FrozenMap;
use rustc_hash::FxHashMap;

use super::{Class, Symbol};

/// Where a class came from.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Origin {
    Input,
    /// Only referred to by a check. A run verifies each method when it is first called.
    ClassPath,
    /// Only referred to, and never run.
    Jdk,
    Library,
    /// A class of the JDK that the library lacks: it has its place in the hierarchy, but no members.
    Outline,
    /// Made by the VM, for a proxy or a reflective call.
    Generated,
}

/// How much of what only describes the source a reader keeps.
#[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
pub enum Detail {
    #[default]
    Everything,
    /// No names of locals or generic signatures, nor a class file's annotations: only the compiler and the checks of
    /// guards and owners read those.
    CodeAndLines,
}

/// Classes that are decoded only when they are asked for.
pub trait ClassSource: Send + Sync {
    fn origin(&self) -> Origin;

    /// The class of this name, or a message that names the file, the place and the cause of its damage.
    fn load(&self, name: Symbol) -> Result<Option<Class>, String>;

    /// Whether any class lies in this package, or in one below it.
    fn has_package(&self, package: &str) -> bool;

    /// Whether its classes can be had untranslated, from [`Self::class_file`].
    fn holds_class_files(&self) -> bool {
        false
    }

    /// The bytes of the class file at a path such as `java/lang/Object`.
    fn class_file(&self, _path: &str) -> Result<Option<Vec<u8>>, String> {
        Ok(None)
    }

    /// The `module-info.class` of the JDK's module that has a package such as `java/lang`.
    fn module_descriptor(&self, _package: &str) -> Option<Vec<u8>> {
        None
    }

    /// The file of this name that a class loader would find here.
    fn resource(&self, _name: &str) -> Result<Option<Vec<u8>>, String> {
        Ok(None)
    }

    /// What stands before a resource's name in its URL.
    fn url(&self) -> Option<String> {
        None
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct EntryPoint {
    pub class: Symbol,
    /// A selector, or [`names::instance_main`](super::names::instance_main).
    pub method: Symbol,
}

/// What one input adds to a program.
#[derive(Clone, PartialEq, Eq, Debug, Default)]
pub struct Part {
    pub classes: Vec<Class>,
    pub entry: Option<EntryPoint>,
}

#[derive(Default)]
pub struct Program {
    inputs: Vec<Class>,
    /// The first input of each name.
    input_index: FxHashMap<Symbol, usize>,
    sources: Vec<Arc<dyn ClassSource>>,
    /// What the sources have been asked for so far. Entries never move, so references to them can be handed out.
    loaded: FrozenMap<Symbol, Box<Option<(Class, Origin)>>>,
    load_errors: Mutex<Vec<(Symbol, String)>>,
    /// The entry point that a container or a jar's manifest names.
    pub entry: Option<EntryPoint>,
}

impl Program {
    /// An input hides a source's class of its name, and an earlier source a later one's.
    pub fn new(inputs: Vec<Class>, sources: Vec<Arc<dyn ClassSource>>) -> Self {
        // In reverse, so that the first of a name is the one that stays.
        let input_index = inputs.iter().enumerate().rev().map(|(index, class)| (class.name, index)).collect();
        Self { inputs, input_index, sources, ..Self::default() }
    }

    pub fn inputs(&self) -> &[Class] {
        &self.inputs
    }

    pub fn into_inputs(self) -> Vec<Class> {
        self.inputs
    }

    pub fn sources(&self) -> &[Arc<dyn ClassSource>] {
        &self.sources
    }

    pub fn class(&self, name: Symbol) -> Option<&Class> {
        self.find(name).map(|(class, _)| class)
    }

    pub fn origin(&self, name: Symbol) -> Option<Origin> {
        self.find(name).map(|(_, origin)| origin)
    }

    pub fn is_input(&self, name: Symbol) -> bool {
        self.input_index.contains_key(&name)
    }

    /// Whether any class lies in this package, or in one below it.
    pub fn has_package(&self, package: &str) -> bool {
        let lies_in =
            |class: &Class| class.name.as_str().strip_prefix(package).is_some_and(|rest| rest.starts_with('.'));
        self.sources.iter().any(|source| source.has_package(package)) || self.inputs.iter().any(lies_in)
    }

    /// The damaged classes met so far, each of which has been treated as missing.
    pub fn load_errors(&self) -> Vec<String> {
        let errors = self.load_errors.lock().unwrap_or_else(PoisonError::into_inner);
        let mut messages: Vec<_> = errors.iter().map(|(_, message)| message.clone()).collect();
        messages.sort();
        messages.dedup();
        messages
    }

    /// Why this class counts as missing, if it is there.
    pub fn load_error(&self, name: Symbol) -> Option<String> {
        let errors = self.load_errors.lock().unwrap_or_else(PoisonError::into_inner);
        errors.iter().find(|(class, _)| *class == name).map(|(_, message)| message.clone())
    }

    /// Whether classes of the user's may yet be loaded.
    pub fn has_class_path(&self) -> bool {
        self.sources.iter().any(|source| source.origin() == Origin::ClassPath)
    }

    /// The class of this name that the VM has generated, with `make` if this is the first time. `None` if the name is
    /// taken, or has been found missing: verified code may rely on that.
    pub fn generated(&self, name: Symbol, make: impl FnOnce() -> Class) -> Option<&Class> {
        let loaded = match self.loaded.get(&name) {
            _ if self.is_input(name) => return None,
            Some(loaded) => loaded,
            None => self.loaded.insert(name, Box::new(Some((make(), Origin::Generated)))),
        };
        loaded.as_ref().filter(|(_, origin)| *origin == Origin::Generated).map(|(class, _)| class)
    }

    fn find(&self, name: Symbol) -> Option<(&Class, Origin)> {
        if let Some(&index) = self.input_index.get(&name) {
            return Some((&self.inputs[index], Origin::Input));
        }
        let loaded = match self.loaded.get(&name) {
            Some(loaded) => loaded,
            // If two threads load one class at once, both get the first that is inserted.
            None => self.loaded.insert(name, Box::new(self.load(name))),
        };
        let (class, origin) = loaded.as_ref()?;
        Some((class, *origin))
    }

    fn load(&self, name: Symbol) -> Option<(Class, Origin)> {
        for source in &self.sources {
            match source.load(name) {
                Ok(Some(class)) => return Some((class, source.origin())),
                Ok(None) => {}
                Err(message) => self.load_errors.lock().unwrap_or_else(PoisonError::into_inner).push((name, message)),
            }
        }
        None
    }
}
