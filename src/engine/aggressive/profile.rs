//! What a run has shown so far, and what the closed program proves, for the translation that inlines.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::functions::{Functions, Tier};
use super::ir::{MethodScope, Position, inline_chain};
use super::tables::Tables;
use crate::engine::linker::{Linker, MethodId};
use crate::heap::ClassId;
use crate::program::{MethodHandle, Pc, Program, Symbol, Type};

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

/// A call, and the inlined calls that lead to it, innermost first.
pub type CallPath = Vec<(MethodId, Pc)>;

pub fn call_path(scopes: &[MethodScope], position: Position) -> CallPath {
    inline_chain(scopes, position).map(|position| (scopes[position.scope.index()].method, position.pc)).collect()
}

/// The classes of the receivers that virtual calls have had.
///
/// The call of a function inside `forEach` meets every lambda of the program, but where `forEach` has been inlined it
/// meets one. So a class is recorded for the call alone, and again with each further caller on its path.
#[derive(Default)]
pub struct ReceiverProfile(FxHashMap<CallPath, SmallVec<[ClassId; 4]>>);

impl ReceiverProfile {
    pub fn record(&mut self, path: &[(MethodId, Pc)], class: ClassId) {
        for length in 1..=path.len() {
            let classes = self.0.entry(path[..length].to_vec()).or_default();
            if !classes.contains(&class) {
                classes.push(class);
            }
        }
    }

    /// For as much of the path as has a record.
    fn classes(&self, path: &[(MethodId, Pc)]) -> Option<&[ClassId]> {
        (1..=path.len()).rev().find_map(|length| self.0.get(&path[..length])).map(SmallVec::as_slice)
    }
}

pub struct Profile<'a, 'p> {
    /// Of the translation at hand.
    pub tier: Tier,
    pub receivers: &'a ReceiverProfile,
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

    /// The classes that fit this type and that the call has met, or else that any call of its method has.
    pub fn receivers(&self, linker: &Linker, path: &CallPath, method: MethodId, receiver: Type) -> Vec<ClassId> {
        let fits = |class: &ClassId| self.program.is_subtype(linker[*class].ty, receiver);
        match self.receivers.classes(path) {
            Some(classes) => classes.iter().copied().filter(fits).collect(),
            None => self.tables.targets.classes(method.0).filter(fits).collect(),
        }
    }
}
