//! The solver's loop, and the means by which constraints are stated.
//!
//! Four files state them: [`super::code`] for instructions, [`super::calls`] for calls, [`super::outside`] for callers
//! outside the inputs, and [`super::library`] for callees there. The last three keep tables that only they can touch.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::calls::CallTable;
use super::graph::{AbstractObject, Constraint};
use super::library::Callbacks;
use super::outside::OutsideObjects;
use super::set::Word;
use super::{Creation, MethodPointers, ObjectId, ObjectSet, Pointer, PointsTo, Role, Slot, library_rules};
use crate::diagnostic::{Diagnostic, Kind, Place};
use crate::guards::index::{Index, is_visible_to_clients};
use crate::guards::{Progress, Stage};
use crate::limits;
use crate::program::{MethodFlags, MethodHandle, Program, Type, names};

const STEPS_PER_REPORT: usize = 100_000;

pub struct Solver<'a, 'p> {
    pub program: &'p Program,
    pub index: &'a mut Index<'p>,
    pub found: PointsTo<'p>,
    pub calls: CallTable<'p>,
    pub outside: OutsideObjects,
    pub callbacks: Callbacks<'p>,
    pub with_library_state: ObjectSet,
    /// Reachable methods whose code has yet to be read.
    unread: VecDeque<MethodHandle<'p>>,
    /// By object, its [`Slot::Contents`]. The library's model asks too often for a hash table.
    contents: Vec<Option<Pointer>>,
    is_followed: FxHashMap<Type, bool>,
}

pub fn solve<'p>(index: &mut Index<'p>, progress: Progress) -> Result<PointsTo<'p>, Box<Diagnostic>> {
    let methods = index.methods();

    let is_library = !index.has_main();
    let mut solver = Solver::new(index);
    for &method in methods.iter() {
        let is_start = method.name == names::static_initializer() || solver.index.is_main(method);
        if is_start || is_library && is_visible_to_clients(method) {
            solver.call_from_outside(method);
        }
    }
    solver.run(progress)?;

    // Code that nothing reaches is checked too: first that which nothing calls, which may reach the rest.
    for &method in methods.iter() {
        if solver.is_unreached(method) && solver.index.callers(method).is_empty() {
            solver.call_from_outside(method);
        }
    }
    solver.run(progress)?;
    for &method in methods.iter() {
        if solver.is_unreached(method) {
            solver.call_from_outside(method);
        }
    }
    solver.run(progress)?;
    solver.found.group_cells();
    Ok(solver.found)
}

impl<'a, 'p> Solver<'a, 'p> {
    fn new(index: &'a mut Index<'p>) -> Self {
        Self {
            program: index.program,
            found: PointsTo::new(index.program),
            index,
            calls: CallTable::default(),
            outside: OutsideObjects::default(),
            callbacks: Callbacks::default(),
            with_library_state: ObjectSet::default(),
            unread: VecDeque::new(),
            // The object of the statics is there already.
            contents: vec![None],
            is_followed: FxHashMap::default(),
        }
    }

    fn is_unreached(&self, method: MethodHandle<'p>) -> bool {
        !self.found.methods.contains_key(&method) && !method.flags.contains(MethodFlags::BRIDGE)
    }

    /// Constraints are added before objects are passed on, so that more of them travel together.
    fn run(&mut self, progress: Progress) -> Result<(), Box<Diagnostic>> {
        let mut next_report = 0;
        loop {
            let steps = self.found.graph.steps;
            if steps >= next_report {
                progress(Stage::PointsTo { methods: self.found.methods.len(), steps });
                next_report = steps + STEPS_PER_REPORT;
            }
            if let Some(object) = self.outside.next_unconstructed() {
                self.construct_outside_object(object);
            } else if let Some(method) = self.unread.pop_front() {
                self.read_code(method)?;
            } else if let Some((constraint, objects)) = self.found.graph.next_due() {
                self.apply(constraint, &objects);
            } else if !self.found.graph.propagate() {
                return Ok(());
            }
            check_limit(self.found.graph.steps, limits::POINTS_TO_STEPS, "steps")?;
            check_limit(self.found.graph.bytes, limits::POINTS_TO_BYTES, "bytes")?;
        }
    }

    /// Applies a constraint to objects that are new to it.
    fn apply(&mut self, constraint: Constraint<'p>, words: &[Word]) {
        self.found.graph.steps += words.len();
        let objects = words.iter().flat_map(|word| word.members());
        match constraint {
            Constraint::Receiver(invocation) => self.dispatch(invocation, words),
            Constraint::Library(usage) => self.give_all_to_library(words, usage),
            Constraint::Cast(class, into) => self.cast_outside_objects(words, class, into),
            Constraint::Elements(elements) => objects.for_each(|object| self.share_contents(object, elements)),
            Constraint::Load(field, into) => {
                for object in objects {
                    let cell = self.found.cell(object, Slot::Field(field));
                    self.found.graph.add_edge(cell, into);
                }
            }
            Constraint::Store(field, from) => {
                for object in objects {
                    let cell = self.found.cell(object, Slot::Field(field));
                    self.found.graph.add_edge(from, cell);
                }
            }
        }
    }

    /// The method's pointers. Asking for them makes it reachable.
    pub fn reach(&mut self, method: MethodHandle<'p>) -> &mut MethodPointers<'p> {
        if !self.found.methods.contains_key(&method) {
            let parameters = method.argument_types().map(|ty| self.new_pointer(Role::Parameter(method), ty)).collect();
            let result = self.new_pointer(Role::Plumbing, method.result);
            self.found.methods.insert(method, MethodPointers { parameters, result, ..MethodPointers::default() });
            self.unread.push_back(method);
        }
        self.found.methods.get_mut(&method).expect("it has been added")
    }

    /// A pointer for values of this type, unless they are numbers or objects that never change.
    pub fn new_pointer(&mut self, role: Role<'p>, ty: Type) -> Option<Pointer> {
        let is_followed = *self.is_followed.entry(ty).or_insert_with(|| library_rules::may_change(ty));
        if !is_followed {
            return None;
        }
        Some(self.found.graph.new_pointer(role, ty))
    }

    pub fn new_object(&mut self, ty: Type, creation: Creation<'p>) -> ObjectId {
        let has_library_state = library_rules::has_state(self.program, ty);
        self.contents.push(None);
        let object = self.found.graph.new_object(AbstractObject { ty, creation, has_library_state });
        if has_library_state {
            self.with_library_state.insert(object.word());
        }
        object
    }

    /// Adds an edge, if both values are followed.
    pub fn copy(&mut self, from: Option<Pointer>, to: Option<Pointer>) {
        if let Some(from) = from
            && let Some(to) = to
        {
            self.found.graph.add_edge(from, to);
        }
    }

    pub fn contents(&mut self, object: ObjectId) -> Pointer {
        *self.contents[object.index()].get_or_insert_with(|| self.found.cell(object, Slot::Contents))
    }

    pub fn share_contents(&mut self, object: ObjectId, with: Pointer) {
        let contents = self.contents(object);
        self.found.graph.merge(contents, with);
    }

    pub fn is_input_class(&self, ty: Type) -> bool {
        library_rules::is_input_class(self.program, ty)
    }
}

fn check_limit(used: usize, limit: usize, unit: &str) -> Result<(), Box<Diagnostic>> {
    if used <= limit {
        return Ok(());
    }
    let message = format!("the points-to analysis of value protection needs more than {limit} {unit}");
    let refusal = Diagnostic::error(Kind::Limit, Place::default(), message);
    Err(Box::new(refusal.with_hint("move classes that share no guarded value to `--classpath`")))
}
