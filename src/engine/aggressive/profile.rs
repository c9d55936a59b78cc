//! What a run has shown so far, and what the closed program proves, for the translation that inlines.

use rustc_hash::FxHashMap;

use super::functions::Functions;
use super::tables::Tables;
use crate::engine::linker::{Linker, MethodId};
use crate::heap::ClassId;
use crate::program::{MethodHandle, Program, Symbol, Type};

/// For each method name, the input classes that declare it.
pub struct Declarations(FxHashMap<Symbol, Vec<Symbol>>);

impl Declarations {
    pub fn of(program: &Program) -> Self {
        let mut classes: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for method in program.inputs().iter().flat_map(|class| class.method_handles()) {
            classes.entry(method.name).or_default().push(method.class.name);
        }
        Self(classes)
    }
}

pub struct Profile<'a, 'p> {
    pub program: &'p Program,
    pub functions: &'a Functions<'p>,
    pub tables: &'a Tables,
    pub declarations: &'a Declarations,
}

impl Profile<'_, '_> {
    pub fn has_run(&self, method: MethodId) -> bool {
        self.functions.current(method).is_some()
    }

    /// Without a class path only an input can extend an input, so for those the question needs no other class.
    pub fn is_never_overridden(&self, method: MethodHandle) -> bool {
        let own = method.class.name;
        let mut rivals = self.declarations.0.get(&method.name).into_iter().flatten();
        self.program.is_input(own)
            && !self.program.has_class_path()
            && !method.class.is_interface()
            && !rivals.any(|&class| class != own && self.program.is_subclass(class, own))
    }

    /// The class on which the method has been called, if among those that fit this type there has been just one.
    pub fn only_receiver(&self, linker: &Linker, method: MethodId, receiver: Type) -> Option<ClassId> {
        let seen = self.tables.targets.classes(method.0);
        let mut fitting = seen.filter(|&class| self.program.is_subtype(linker[class].ty, receiver));
        let first = fitting.next()?;
        if fitting.next().is_none() { Some(first) } else { None }
    }
}
