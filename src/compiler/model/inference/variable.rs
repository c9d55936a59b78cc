//! An inference variable's bounds and instantiation, and the trail through which alone they change.

use std::cell::{Cell, RefCell};

use bumpalo::Bump;

use crate::compiler::model::Type;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum BoundKind {
    /// `α = T`.
    Equal,
    /// `T <: α`.
    Lower,
    /// `α <: T`.
    Upper,
}

/// JLS 18.1.3.
#[derive(Clone, Copy, PartialEq)]
pub struct Bound<'a> {
    pub kind: BoundKind,
    pub ty: Type<'a>,
}

impl Bound<'_> {
    /// Whether it relates two open variables directly, as `α <: β` does.
    pub fn is_variable(self) -> bool {
        matches!(self.ty, Type::Inference(_))
    }
}

/// The bounds are a persistent list, so that a variable's whole state can be saved by copying it.
struct BoundList<'a> {
    newest: Bound<'a>,
    older: Option<&'a BoundList<'a>>,
}

#[derive(Clone, Copy, Default)]
struct VariableState<'a> {
    bounds: Option<&'a BoundList<'a>>,
    instantiation: Option<Type<'a>>,
}

/// An unknown type argument. It is *open* until it has an instantiation.
pub struct InferenceVariable<'a> {
    /// That of the type parameter for which it stands.
    pub name: &'a str,
    /// It stands in a `throws` clause, so that `RuntimeException` is the best choice: the JLS's bound `throws α`.
    pub is_thrown: Cell<bool>,
    state: Cell<VariableState<'a>>,
}

impl<'a> InferenceVariable<'a> {
    pub(super) fn new(name: &'a str) -> Self {
        Self { name, is_thrown: Cell::new(false), state: Cell::default() }
    }

    pub fn instantiation(&self) -> Option<Type<'a>> {
        self.state.get().instantiation
    }

    /// The bounds that it has at the time of the call, newest first.
    pub fn bounds(&self) -> impl Iterator<Item = Bound<'a>> + use<'a> {
        let lists = std::iter::successors(self.state.get().bounds, |list| list.older);
        lists.map(|list| Bound { ty: list.newest.ty.actual(), ..list.newest })
    }

    /// The types of the bounds that mention no open variable, newest first.
    pub fn proper_bounds(&self) -> impl Iterator<Item = Type<'a>> + use<'a> {
        self.bounds().map(|bound| bound.ty).filter(|ty| ty.is_proper())
    }

    /// Oldest first.
    pub(super) fn proper_bounds_of_kind(&self, kind: BoundKind) -> Vec<Type<'a>> {
        let matching = self.bounds().filter(|bound| bound.kind == kind && bound.ty.is_proper());
        let mut types: Vec<Type> = matching.map(|bound| bound.ty).collect();
        types.reverse();
        types
    }

    /// The proper type that it is known to equal.
    pub fn proper_equal(&self) -> Option<Type<'a>> {
        self.proper_bounds_of_kind(BoundKind::Equal).first().copied()
    }

    /// The open variables that its bounds mention, also in the wildcards that they hold captures of.
    pub(super) fn dependencies(&self) -> Vec<&'a Self> {
        let mut types: Vec<Type> = self.bounds().map(|bound| bound.ty).collect();
        for bound in self.bounds() {
            bound.ty.mentions(&mut |part| {
                if let Type::Variable(variable) = part {
                    types.extend(variable.captured);
                }
                false
            });
        }
        open_variables(types)
    }

    /// Whether it is one of `others`, or depends on the resolution of one (JLS 18.4).
    pub fn depends_on_any(&'a self, others: &[&'a Self]) -> bool {
        let mut reached = vec![self];
        let mut next = 0;
        while let Some(&variable) = reached.get(next) {
            if others.contains(&variable) {
                return true;
            }
            for dependency in variable.dependencies() {
                if !reached.contains(&dependency) {
                    reached.push(dependency);
                }
            }
            next += 1;
        }
        false
    }
}

/// The open inference variables in these types, each once.
pub fn open_variables<'a>(types: impl IntoIterator<Item = Type<'a>>) -> Vec<&'a InferenceVariable<'a>> {
    let mut found = Vec::new();
    for ty in types {
        // The test never holds, so it sees every part.
        ty.mentions(&mut |part| {
            if let Type::Inference(variable) = part
                && !found.contains(&variable)
            {
                found.push(variable);
            }
            false
        });
    }
    found
}

/// The undo log of all inference variables, as in a Prolog machine.
#[derive(Default)]
pub struct Trail<'a> {
    /// Each variable that was changed, with its state before the change.
    changes: RefCell<Vec<(&'a InferenceVariable<'a>, VariableState<'a>)>>,
}

impl<'a> Trail<'a> {
    /// Runs `test`, and keeps the bounds that it adds only if it succeeds.
    pub fn attempt(&self, test: impl FnOnce() -> bool) -> bool {
        let start = self.changes.borrow().len();
        let holds = test();
        if !holds {
            self.undo_to(start);
        }
        holds
    }

    /// Runs `job`, and undoes all that it did to inference variables.
    pub fn tentatively<T>(&self, job: impl FnOnce() -> T) -> T {
        let start = self.changes.borrow().len();
        let result = job();
        self.undo_to(start);
        result
    }

    pub(super) fn push_bound(&self, arena: &'a Bump, variable: &'a InferenceVariable<'a>, bound: Bound<'a>) {
        let state = variable.state.get();
        let bounds = arena.alloc(BoundList { newest: bound, older: state.bounds });
        self.change(variable, VariableState { bounds: Some(bounds), ..state });
    }

    pub(super) fn set_instantiation(&self, variable: &'a InferenceVariable<'a>, ty: Type<'a>) {
        self.change(variable, VariableState { instantiation: Some(ty), ..variable.state.get() });
    }

    fn change(&self, variable: &'a InferenceVariable<'a>, new: VariableState<'a>) {
        let old = variable.state.replace(new);
        self.changes.borrow_mut().push((variable, old));
    }

    fn undo_to(&self, length: usize) {
        for (variable, old) in self.changes.borrow_mut().drain(length..).rev() {
            variable.state.set(old);
        }
    }
}
