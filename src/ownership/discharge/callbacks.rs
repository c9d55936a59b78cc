//! The library's calls of `toString`, `equals` and their like, which count as calls by the site that hands it the
//! value.
//!
//! Printing a `List<Item>` reads the list, and runs every `toString` that an `Item` may have. If the type is a formal,
//! the obligation waits for a caller that knows more, and takes the locks that are held on the way along.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::locks::may_block;
use super::{Blame, Discharger, Here};
use crate::limits;
use crate::ownership::graph::{CallEdge, Callee, NodeId};
use crate::ownership::obligations::{Callbacks, Inspect, Location, Lock, Obligation};
use crate::ownership::types::{ObjectType, Objects, OwnedType, Owner, array_class};
use crate::program::{Class, MethodHandle, Symbol, Type, names, source_name};

/// The inspections in progress, outermost first. An `equals` that hands its argument back to the library leads to the
/// same one again, which adds nothing.
#[derive(Default)]
pub struct Inspections(Vec<Inspection>);

#[derive(PartialEq)]
struct Inspection {
    node: NodeId,
    inspect: Inspect,
    held: FxHashSet<Lock>,
}

impl<'p> Discharger<'_, 'p> {
    pub(super) fn meet_inspect(&mut self, here: Here, inspect: Inspect, blame: &Blame) {
        if inspect.ty.is_ownerless() {
            return;
        }
        let Some(object) = self.inspected_type(&inspect) else {
            self.pass_on_inspect(here, inspect, blame);
            return;
        };
        if self.declarations.library.is_value(object.class) || object.class == array_class() {
            return;
        }
        let mut context = here.context.clone();
        for lock in &inspect.under {
            context.assume_held(lock.clone());
        }
        // A detached callback may run under any lock at all.
        if inspect.is_detached {
            context.assume_held(Lock::monitor(Owner::Unknown));
        }

        let held = context.held.iter().map(|held| held.lock.clone()).collect();
        let inspection = Inspection { node: here.node, inspect: inspect.clone(), held };
        if self.inspections.0.contains(&inspection) {
            return;
        }
        if self.inspections.0.len() > limits::OWNED_TYPE_SIZE {
            let problem =
                format!("leads to more than {} calls by the library inside one another", limits::OWNED_TYPE_SIZE);
            self.findings.report(blame, &problem, None);
            return;
        }
        self.inspections.0.push(inspection);
        let inside = Here { node: here.node, context: &context, is_detached: inspect.is_detached };
        self.inspect_object(inside, &inspect, &object, blame);
        self.inspections.0.pop();
    }

    /// `None` if only a caller can tell. A self-contained class says all, whatever the owned type is.
    fn inspected_type(&self, inspect: &Inspect) -> Option<Rc<ObjectType>> {
        let known = match &inspect.ty {
            OwnedType::Object(object) => Some(Rc::clone(object)),
            _ => None,
        };
        let Some(class) = inspect.class.filter(|&class| self.declarations.is_self_contained(class)) else {
            return known;
        };
        let known = known.unwrap_or_else(|| Rc::new(ObjectType::any(Owner::Unknown)));
        let owner = self.declarations.this_type(class).owner();
        Some(Rc::new(ObjectType { class, owner, arguments: self.declarations.arguments_as(&known, class) }))
    }

    fn pass_on_inspect(&mut self, here: Here, mut inspect: Inspect, blame: &Blame) {
        for held in &here.context.held {
            if !inspect.under.contains(&held.lock) {
                inspect.under.push(held.lock.clone());
            }
        }
        inspect.under.retain(may_block);
        self.pass_on(here.node, Obligation::Inspect(inspect), blame);
    }

    fn inspect_object(&mut self, here: Here, inspect: &Inspect, object: &Rc<ObjectType>, blame: &Blame) {
        let program = self.declarations.program;
        let library = self.declarations.library;
        let is_programs_own =
            program.is_input(object.class) || inspect.class.is_some_and(|class| program.is_input(class));
        if !is_programs_own && !library.is_functional(object.class) {
            self.inspect_library_object(here, inspect, object, blame);
            // No class of the program lies below these.
            let is_generic_class = !object.arguments.is_empty() && !program.is_interface(object.class);
            if is_generic_class || library.is_collection(object.class) {
                return;
            }
        }
        self.run_overrides(here, inspect, object, blame);
    }

    /// The library reads the object, and inspects each of its elements.
    fn inspect_library_object(&mut self, here: Here, inspect: &Inspect, object: &ObjectType, blame: &Blame) {
        let library = self.declarations.library;
        if !self.declarations.fixes_owner(object.class) {
            // What passes for an `Object` may be a collection, with elements that have its owner.
            let path = if object.arguments.is_empty() { None } else { inspect.object.clone() };
            let target = Objects { owner: object.owner.clone(), object: path };
            // Going through a map fills its cache of views.
            let writes = library.is_map(object.class);
            self.meet(here, Obligation::access(target, Location::Library, writes), blame);
        }
        let mut under = Vec::new();
        if library.is_collection(object.class) {
            under.push(Lock::internal(object.owner.clone()));
        }
        for ty in &object.arguments {
            let element = Inspect { ty: ty.clone(), object: None, class: None, under: under.clone(), ..*inspect };
            self.meet(here, Obligation::Inspect(element), blame);
        }
    }

    fn run_overrides(&mut self, here: Here, inspect: &Inspect, object: &Rc<ObjectType>, blame: &Blame) {
        let declarations = self.declarations;
        let class = self.receiver_bound(inspect, object);
        let declaring = [names::object(), names::throwable(), Symbol::new("java.lang.Comparable")];
        let declaring = declaring.into_iter().filter_map(|name| declarations.program.class(name));
        for method in declaring.flat_map(Class::method_handles) {
            if !called_for(method).intersects(inspect.callbacks) || !self.graph.overrides.contains_key(&method) {
                continue;
            }
            let mut substitution = declarations.instantiate(method.class.name, object.owner.clone(), Vec::new());
            // The argument of `equals` is another object of the same type.
            for &formal in &declarations.signature(method).formals {
                substitution.bind(formal, OwnedType::Object(Rc::clone(object)));
            }
            substitution.arguments = vec![inspect.object.clone(), None];
            self.meet_callees(here, &CallEdge::now(Callee::Dispatch { method, class }, substitution), blame);
        }
    }

    /// The class below which the overrides may run.
    ///
    /// Comparing runs the other object's method too, which can do nothing unseen only to a self-contained object.
    fn receiver_bound(&self, inspect: &Inspect, object: &ObjectType) -> Symbol {
        let program = self.declarations.program;
        let class = if self.declarations.is_self_contained(object.class) {
            self.declarations.family(object.class)
        } else if let Some(class) = inspect.class
            && inspect.callbacks == Callbacks::PRINT
            && !program.is_interface(class)
        {
            class
        } else {
            names::object()
        };
        // An exception prints its cause, which may be any other.
        let is_exception = program.is_subtype(Type::class(class), Type::class(names::throwable()));
        if is_exception { names::throwable() } else { class }
    }
}

/// The kinds of inspection that may call a method of `Object`, `Throwable` or `Comparable`.
fn called_for(method: MethodHandle) -> Callbacks {
    match source_name(method.name) {
        "toString" | "getMessage" => Callbacks::PRINT,
        "equals" | "compareTo" => Callbacks::COMPARE,
        "hashCode" => Callbacks::all(),
        _ => Callbacks::empty(),
    }
}
