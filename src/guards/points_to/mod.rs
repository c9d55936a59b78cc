//! Andersen's points-to analysis of the inputs: which objects each value, field and array may hold.
//!
//! An *abstract object* stands for all that one instruction creates. A *pointer* is anything that has a set of them: an
//! instruction's result, a parameter, or a field of one abstract object. Code becomes constraints between those sets:
//!
//! | code | constraint |
//! | --- | --- |
//! | `a = new C()` | `a` has this instruction's object |
//! | `b = a`, or passing or returning `a` | an edge: `b` has all that `a` has |
//! | `c = b.f` | for each object `o` of `b`, an edge from `o.f` to `c` |
//! | `b.m()` | for each object `o` of `b`, edges to and from the method that `o` selects |
//!
//! The last two add edges as objects arrive, so the call graph is found on the way. The [`solver`] runs until nothing
//! changes, and sets only grow, so it ends with the least solution. The order of statements and the caller of a method
//! are ignored. Library code is not analysed but modelled, in [`library`], so that two lists are kept apart whichever
//! library stands behind them.

mod calls;
mod code;
mod filter;
mod graph;
mod library;
mod library_rules;
mod outside;
mod set;
mod solver;

pub use graph::{Creation, Pointer, Role};
pub use library_rules::may_change;
pub use set::{ObjectId, ObjectSet};

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::aliases::{Link, Shape, Term, Terms};
use super::index::{Access, Index, Site};
use crate::diagnostic::Diagnostic;
use crate::program::{FieldHandle, MethodHandle, Pc, Program, Type};
use crate::verifier::locks::Alias;
use graph::{AbstractObject, PointerGraph};

/// A pointer for each of some values; `None` for numbers and objects that never change, which are not followed.
pub type Pointers = Rc<[Option<Pointer>]>;

/// The object that holds the static fields.
const STATICS: ObjectId = ObjectId(0);

/// A part of an object that refers to others.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Slot<'p> {
    Field(FieldHandle<'p>),
    /// An array's elements, or what a library object has been given to keep.
    Contents,
    /// The objects that a library object is a view or a wrapper of.
    Backing,
}

/// One slot of one object.
pub struct Cell<'p> {
    pub object: ObjectId,
    pub slot: Slot<'p>,
    pub pointer: Pointer,
}

/// The cells of one slot that have been merged into one pointer.
struct CellGroup<'p> {
    slot: Slot<'p>,
    pointer: Pointer,
    objects: ObjectSet,
}

/// An instruction that reads or writes inside one of its operands.
#[derive(Clone, Copy)]
pub struct Dereference<'p> {
    pub site: Site<'p>,
    pub operand: usize,
    pub pointer: Pointer,
    pub access: Access,
    pub by: Agent,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Agent {
    Instruction,
    /// The library, which also works on whatever the operand holds or is a view of.
    LibraryOnReceiver,
    LibraryOnArgument,
}

#[derive(Clone, Copy)]
pub struct Caller<'p> {
    pub site: Site<'p>,
    /// The operand that is the callee's first argument. It is a later one where `print(x)` calls `x.toString()`.
    pub first_argument: usize,
}

/// The pointers of one reachable method.
#[derive(Default)]
pub struct MethodPointers<'p> {
    pub parameters: Pointers,
    pub result: Option<Pointer>,
    pub results: FxHashMap<Pc, Pointer>,
    pub operands: FxHashMap<Pc, Pointers>,
    pub callers: Vec<Caller<'p>>,
    /// The arguments with which the library, or a caller outside the inputs, may call it.
    pub outside_arguments: Option<Pointers>,
}

pub struct PointsTo<'p> {
    pub graph: PointerGraph<'p>,
    pub methods: FxHashMap<MethodHandle<'p>, MethodPointers<'p>>,
    pub dereferences: Vec<Dereference<'p>>,
    /// All that is thrown anywhere.
    pub thrown: Pointer,
    /// In the order of their making.
    cells: Vec<Cell<'p>>,
    cell_pointers: FxHashMap<(ObjectId, Slot<'p>), Pointer>,
    /// The cells that hold anything, once all is solved.
    cell_groups: Vec<CellGroup<'p>>,
}

impl<'p> PointsTo<'p> {
    /// Fails only if the program is past a limit.
    pub fn solve(index: &mut Index<'p>, progress: super::Progress) -> Result<Self, Box<Diagnostic>> {
        solver::solve(index, progress)
    }

    fn new(program: &'p Program) -> Self {
        let mut graph = PointerGraph::new(program);
        // The first object is `STATICS`.
        graph.new_object(AbstractObject { ty: Type::VOID, creation: Creation::Outside, has_library_state: false });
        let thrown = graph.new_pointer(Role::Thrown, Type::object());
        Self {
            graph,
            methods: FxHashMap::default(),
            dereferences: Vec::new(),
            thrown,
            cells: Vec::new(),
            cell_pointers: FxHashMap::default(),
            cell_groups: Vec::new(),
        }
    }

    /// The pointer of an object's slot, which is made when it is first asked for.
    fn cell(&mut self, object: ObjectId, slot: Slot<'p>) -> Pointer {
        *self.cell_pointers.entry((object, slot)).or_insert_with(|| {
            let pointer = match slot {
                Slot::Field(field) => self.graph.new_pointer(Role::Field(field), field.ty),
                Slot::Contents | Slot::Backing => self.graph.new_pointer(Role::Contents, Type::object()),
            };
            self.cells.push(Cell { object, slot, pointer });
            pointer
        })
    }

    fn group_cells(&mut self) {
        let mut groups: FxHashMap<_, ObjectSet> = FxHashMap::default();
        for cell in self.cells.iter().filter(|cell| !self.objects_at(cell.pointer).is_empty()) {
            groups.entry((cell.slot, self.graph.find(cell.pointer))).or_default().insert(cell.object.word());
        }
        self.cell_groups =
            groups.into_iter().map(|((slot, pointer), objects)| CellGroup { slot, pointer, objects }).collect();
    }

    pub fn cells(&self) -> &[Cell<'p>] {
        &self.cells
    }

    pub fn objects_at(&self, pointer: Pointer) -> &ObjectSet {
        self.graph.objects_at(pointer)
    }

    /// What a term may stand for in a method; `None` if that is not known.
    pub fn objects_of(&self, terms: &Terms<'p>, method: MethodHandle<'p>, term: Term) -> Option<ObjectSet> {
        let pointers = self.methods.get(&method)?;
        let root = terms.root(term);
        let starts = match terms.shape(root) {
            Shape::Named(Alias::Argument(register)) => self.objects_at(pointers.parameters[register.index()]?).clone(),
            Shape::Named(Alias::Made(pc)) | Shape::New(pc, _) => self.objects_at(*pointers.results.get(&pc)?).clone(),
            Shape::Constant(_) if root == Term::STATICS => ObjectSet::of(STATICS),
            _ => return None,
        };
        self.objects_along(starts, &terms.links(term))
    }

    /// What the links may lead to from these objects; `None` unless they are all fields.
    pub fn objects_along(&self, starts: ObjectSet, links: &[Link<'p>]) -> Option<ObjectSet> {
        let mut objects = starts;
        for link in links {
            let slot = Slot::Field(link.field()?);
            let holders = std::mem::take(&mut objects);
            for &cell in holders.iter().filter_map(|holder| self.cell_pointers.get(&(holder, slot))) {
                objects.extend(self.objects_at(cell));
            }
        }
        Some(objects)
    }

    /// The objects from which some of `targets` can be reached through the chosen slots.
    pub fn objects_reaching(&self, targets: &ObjectSet, is_chosen: impl Fn(Slot<'p>) -> bool) -> ObjectSet {
        let mut reaching = ObjectSet::default();
        if targets.is_empty() {
            return reaching;
        }
        let mut others: Vec<_> = self.cell_groups.iter().filter(|group| is_chosen(group.slot)).collect();
        let mut frontier = targets.clone();
        while !frontier.is_empty() {
            let mut next = ObjectSet::default();
            for group in others.extract_if(.., |group| self.objects_at(group.pointer).intersects(&frontier)) {
                next.extend(&group.objects);
            }
            frontier = next.without(&reaching);
            reaching.extend(&frontier);
        }
        reaching
    }
}
