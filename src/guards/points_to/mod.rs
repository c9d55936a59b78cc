//! A creation-site points-to analysis of the inputs: which objects each value, field and array may hold.
//!
//! It is inclusion-based and field-sensitive, and finds the call graph as it goes. Library code is not analysed but
//! modelled, in [`library`], so that two lists are kept apart whichever library stands behind them.

mod calls;
mod constraints;
mod graph;
mod library;
mod set;

pub use graph::{Birth, Graph, Node, Role};
pub use library::may_change;
pub use set::{ObjectId, ObjectSet};

use std::collections::VecDeque;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::aliases::{Link, Shape, Term, Terms};
use super::duty::Access;
use super::index::{Call, is_visible_to_clients};
use super::{Analysis, Site};
use crate::diagnostic::{Diagnostic, Kind, Place};
use crate::limits;
use crate::program::{FieldHandle, MethodFlags, MethodHandle, Pc, Symbol, Type, names};
use crate::verifier::locks::Alias;
use calls::{Invocation, Target};
use graph::{Object, Watch};
use set::Word;

/// A node for each of some values; `None` for those that are not followed.
pub type Nodes = Rc<[Option<Node>]>;

/// The object that holds the static fields.
pub const STATICS: ObjectId = ObjectId(0);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Slot<'p> {
    Field(FieldHandle<'p>),
    /// An array's elements, or what a library object has been given to keep.
    Contents,
    /// The objects that a library object is a view or a wrapper of.
    Backing,
}

/// An instruction that reads or writes inside one of its operands.
#[derive(Clone, Copy)]
pub struct Dereference<'p> {
    pub site: Site<'p>,
    pub operand: usize,
    pub node: Node,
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

/// A call, of whose operands those from `first` on are the arguments.
#[derive(Clone, Copy)]
pub struct Caller<'p> {
    pub site: Site<'p>,
    pub first: usize,
}

/// The nodes of one reachable method.
#[derive(Default)]
pub struct Flow<'p> {
    pub parameters: Nodes,
    pub result: Option<Node>,
    pub results: FxHashMap<Pc, Node>,
    pub operands: FxHashMap<Pc, Nodes>,
    pub callers: Vec<Caller<'p>>,
    /// The arguments with which the library, or a caller outside the inputs, may call it.
    pub gate: Option<Nodes>,
}

pub struct PointsTo<'p> {
    pub graph: Graph<'p>,
    pub flows: FxHashMap<MethodHandle<'p>, Flow<'p>>,
    pub dereferences: Vec<Dereference<'p>>,
    pub thrown: Node,
    cells: FxHashMap<(ObjectId, Slot<'p>), Node>,
    /// The cells in the order of their making.
    pub cell_list: Vec<(ObjectId, Slot<'p>, Node)>,
}

struct Solver<'a, 'p> {
    analysis: &'a mut Analysis<'p>,
    found: PointsTo<'p>,
    /// Reachable methods whose code has yet to be read.
    unread: VecDeque<MethodHandle<'p>>,
    /// Objects from outside that have yet to be constructed.
    unconstructed: Vec<ObjectId>,
    invocations: Vec<Invocation<'p>>,
    /// The callee's `this` for each invocation and method that it has reached.
    bound: FxHashMap<(usize, MethodHandle<'p>), Option<Node>>,
    /// For each call, by a receiver's type and whether that is exact.
    selected: FxHashMap<Call<'p>, FxHashMap<(Type, bool), Target<'p>>>,
    callbacks: FxHashMap<Type, Rc<[MethodHandle<'p>]>>,
    /// By object: its contents, and once the library has it, whether its methods exchange objects with the library.
    dealings: Vec<(Option<Node>, Option<bool>)>,
    outsiders: FxHashMap<(Type, Option<Symbol>), ObjectId>,
    followed: FxHashMap<Type, bool>,
}

impl<'p> PointsTo<'p> {
    pub fn solve(analysis: &mut Analysis<'p>) -> Result<Self, Box<Diagnostic>> {
        let mut solver = Solver::new(analysis);
        let methods = solver.analysis.index.methods.clone();
        let is_library = !solver.analysis.index.has_main();
        for &method in &methods {
            let is_start = method.name == names::static_initializer() || solver.analysis.index.is_main(method);
            if is_start || is_library && is_visible_to_clients(method) {
                solver.enter(method);
            }
        }
        solver.run()?;
        // Code that nothing reaches is checked too: first that which nothing names, which may reach the rest.
        for is_last_round in [false, true] {
            for &method in &methods {
                let is_unreached =
                    !solver.found.flows.contains_key(&method) && !method.flags.contains(MethodFlags::BRIDGE);
                if is_unreached && (is_last_round || solver.analysis.callers(method).is_empty()) {
                    solver.enter(method);
                }
            }
            solver.run()?;
        }
        Ok(solver.found)
    }

    pub fn objects_at(&self, node: Node) -> &ObjectSet {
        self.graph.objects_at(node)
    }

    /// What a term may stand for in a method; `None` if that is not known.
    pub fn objects_of(&self, terms: &Terms<'p>, method: MethodHandle<'p>, term: Term) -> Option<ObjectSet> {
        let flow = self.flows.get(&method)?;
        let root = match terms.shape(terms.root(term)) {
            Shape::Named(Alias::Argument(register)) => self.objects_at(flow.parameters[register.index()]?).clone(),
            Shape::Named(Alias::Made(pc)) | Shape::New(pc, _) => self.objects_at(*flow.results.get(&pc)?).clone(),
            _ if terms.root(term) == Term::STATICS => ObjectSet::of(STATICS),
            _ => return None,
        };
        self.objects_along(root, &terms.links(term))
    }

    pub fn objects_along(&self, root: ObjectSet, links: &[Link<'p>]) -> Option<ObjectSet> {
        links.iter().try_fold(root, |holders, link| {
            let Link::Field(field) = *link else { return None };
            let mut objects = ObjectSet::default();
            let cells = holders.iter().filter_map(|holder| self.cells.get(&(holder, Slot::Field(field))));
            cells.for_each(|&cell| objects.extend(self.objects_at(cell)));
            Some(objects)
        })
    }
}

impl<'a, 'p> Solver<'a, 'p> {
    fn new(analysis: &'a mut Analysis<'p>) -> Self {
        let mut graph = Graph::new(analysis.program);
        graph.objects.push(Object { ty: Type::VOID, birth: Birth::Outside, has_library_state: false });
        let thrown = graph.node(Role::Thrown, Type::object());
        let (flows, dereferences, cells, cell_list) = Default::default();
        let found = PointsTo { graph, flows, dereferences, thrown, cells, cell_list };
        let (unread, unconstructed, invocations, bound, selected) = Default::default();
        let (callbacks, outsiders, followed) = Default::default();
        let dealings = vec![(None, None)];
        Self {
            analysis,
            found,
            unread,
            unconstructed,
            invocations,
            bound,
            selected,
            callbacks,
            dealings,
            outsiders,
            followed,
        }
    }

    fn run(&mut self) -> Result<(), Box<Diagnostic>> {
        loop {
            if let Some(object) = self.unconstructed.pop() {
                self.construct_outsider(object);
            } else if let Some(method) = self.unread.pop_front() {
                self.read(method)?;
            } else if let Some((watch, objects)) = self.found.graph.due.pop_front() {
                self.react(watch, &objects);
            } else if !self.found.graph.propagate() {
                return Ok(());
            }
            let Graph { steps, bytes, .. } = self.found.graph;
            for (used, limit, unit) in
                [(steps, limits::POINTS_TO_STEPS, "steps"), (bytes, limits::POINTS_TO_BYTES, "bytes")]
            {
                if used > limit {
                    let message = format!("the points-to analysis of value protection needs more than {limit} {unit}");
                    let refusal = Diagnostic::error(Kind::Limit, Place::default(), message);
                    return Err(Box::new(
                        refusal.with_hint("move classes that share no guarded value to `--classpath`"),
                    ));
                }
            }
        }
    }

    fn react(&mut self, watch: Watch<'p>, words: &[Word]) {
        let objects = words.iter().flat_map(|word| word.members());
        if let Watch::Receiver(invocation) = watch {
            return self.dispatch(invocation, objects);
        }
        for object in objects {
            self.found.graph.steps += 1;
            match watch {
                Watch::Load(field, into) => {
                    let cell = self.cell(object, Slot::Field(field));
                    self.found.graph.edge(cell, into);
                }
                Watch::Store(field, from) => {
                    let cell = self.cell(object, Slot::Field(field));
                    self.found.graph.edge(from, cell);
                }
                Watch::Elements(node) => self.share_contents(object, node),
                Watch::Cast(class, into) => {
                    let Object { ty, birth, .. } = self.found.graph.object(object);
                    if birth == Birth::Outside && (ty == Type::object() || self.analysis.program.is_subtype(class, ty))
                    {
                        return self.add_outsider(into, class, None);
                    }
                }
                _ => self.hand_over(watch, object),
            }
        }
    }

    fn cell(&mut self, object: ObjectId, slot: Slot<'p>) -> Node {
        let PointsTo { graph, cells, cell_list, .. } = &mut self.found;
        *cells.entry((object, slot)).or_insert_with(|| {
            let node = match slot {
                Slot::Field(field) => graph.node(Role::Field(field), field.ty),
                _ => graph.node(Role::Contents, Type::object()),
            };
            cell_list.push((object, slot, node));
            node
        })
    }

    fn share_contents(&mut self, object: ObjectId, with: Node) {
        let contents = self.contents(object);
        self.found.graph.merge(contents, with);
    }

    fn contents(&mut self, object: ObjectId) -> Node {
        let contents = self.dealings[object.index()].0.unwrap_or_else(|| self.cell(object, Slot::Contents));
        *self.dealings[object.index()].0.insert(contents)
    }

    /// A node for values of this type, unless they are numbers or objects that never change.
    fn node(&mut self, role: Role<'p>, ty: Type) -> Option<Node> {
        let is_followed = *self.followed.entry(ty).or_insert_with(|| library::may_change(ty));
        is_followed.then(|| self.found.graph.node(role, ty))
    }

    fn edge(&mut self, from: Option<Node>, to: Option<Node>) {
        if let (Some(from), Some(to)) = (from, to) {
            self.found.graph.edge(from, to);
        }
    }

    fn create(&mut self, ty: Type, birth: Birth<'p>) -> ObjectId {
        let has_library_state = library::has_state(self.analysis.program, ty);
        self.found.graph.objects.push(Object { ty, birth, has_library_state });
        self.dealings.push((None, None));
        ObjectId(self.found.graph.objects.len() as u32 - 1)
    }

    fn flow(&mut self, method: MethodHandle<'p>) -> &mut Flow<'p> {
        if !self.found.flows.contains_key(&method) {
            let parameters = method.argument_types().map(|ty| self.node(Role::Parameter(method), ty)).collect();
            let result = self.node(Role::Plumbing, method.result);
            self.found.flows.insert(method, Flow { parameters, result, ..Flow::default() });
            self.unread.push_back(method);
        }
        self.found.flows.entry(method).or_default()
    }
}
