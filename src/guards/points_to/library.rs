//! The model of code outside the inputs.
//!
//! A call has one *pool*: the contents of its receiver and arguments, and the arguments that are mere elements. It may
//! return anything from the pool or a new view of its operands, and call back the inputs' objects that it is given.
//!
//! So `list.add(x)` puts `x` among the list's contents, and `list.iterator()` makes an object that shares them and is
//! backed by the list. Its `next()` may then return `x`, and counts as a dereference of the list.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::calls::Invocation;
use super::graph::{Constraint, LibraryUse};
use super::library_rules::{LibraryMethod, Treatment, may_change};
use super::set::Word;
use super::solver::Solver;
use super::{Agent, Creation, Dereference, ObjectId, ObjectSet, Pointer, Role, Slot};
use crate::guards::index::{Index, Site};
use crate::program::{Instruction, MethodHandle, Type};

/// The inputs' methods that the library may call.
#[derive(Default)]
pub struct Callbacks<'p> {
    of_type: FxHashMap<Type, Rc<[MethodHandle<'p>]>>,
    /// By object, once the library has it: whether its callbacks take or return objects.
    exchanges_objects: Vec<Option<bool>>,
    /// Those of which that is not so, so that a pool does nothing more to them.
    quiet: ObjectSet,
    /// Those of them that have no state for the library to work on either.
    quiet_and_opaque: ObjectSet,
}

/// The pointers that stand for the inside of one library call.
#[derive(Clone, Copy)]
struct CallModel {
    pool: Pointer,
    /// The receivers that select a library method.
    receivers: Pointer,
    /// The arguments that the result or the receiver may go on working on.
    backing: Pointer,
}

impl<'p> Solver<'_, 'p> {
    /// Returns the pointer to which the call's receivers are to be added.
    pub fn model_library_call(&mut self, invocation: &Invocation<'p>) -> Pointer {
        let graph = &mut self.found.graph;
        let model = CallModel {
            pool: graph.new_pointer(Role::Contents, Type::object()),
            receivers: graph.new_pointer(Role::Plumbing, Type::object()),
            backing: graph.new_pointer(Role::Plumbing, Type::object()),
        };
        graph.add_constraint(model.pool, Constraint::Library(LibraryUse::InPool(model.pool)));

        let method = LibraryMethod::of(invocation);
        self.model_receiver(invocation, &method, model);
        for position in 0..method.parameters.len() {
            self.model_argument(invocation, &method, model, position);
        }
        self.model_result(invocation, &method, model);
        model.receivers
    }

    fn model_receiver(&mut self, invocation: &Invocation<'p>, method: &LibraryMethod, model: CallModel) {
        let Some(receiver) = invocation.receiver() else { return };
        let graph = &mut self.found.graph;
        graph.add_partial_edge(receiver, model.receivers);
        graph.add_constraint(model.receivers, Constraint::Library(LibraryUse::Receiver(model.pool)));
        if method.may_wrap_arguments() {
            graph.add_constraint(model.receivers, Constraint::Library(LibraryUse::Wrapper(model.backing)));
        }
        if !method.is_constructor() {
            self.found.dereferences.push(Dereference {
                site: invocation.caller.site,
                operand: invocation.caller.first_argument,
                pointer: model.receivers,
                access: method.access(),
                by: Agent::LibraryOnReceiver,
            });
        }
    }

    /// `position` counts the declared parameters.
    fn model_argument(
        &mut self,
        invocation: &Invocation<'p>,
        method: &LibraryMethod,
        model: CallModel,
        position: usize,
    ) {
        let with_receiver = position + usize::from(invocation.has_receiver);
        let Some(&Some(argument)) = invocation.arguments.get(with_receiver) else { return };
        let treatment = method.treatment(position);
        let graph = &mut self.found.graph;
        match treatment {
            Treatment::Element => graph.add_edge(argument, model.pool),
            Treatment::Source => graph.add_constraint(argument, Constraint::Library(LibraryUse::Copied(model.pool))),
            Treatment::Target | Treatment::Backing => {
                graph.add_constraint(argument, Constraint::Library(LibraryUse::Shared(model.pool)));
                if treatment == Treatment::Backing {
                    graph.add_edge(argument, model.backing);
                }
                self.copy(Some(argument), invocation.result);
            }
        }
        self.found.dereferences.push(Dereference {
            site: invocation.caller.site,
            operand: invocation.caller.first_argument + with_receiver,
            pointer: argument,
            access: method.access_to_argument(treatment),
            by: Agent::LibraryOnArgument,
        });
    }

    fn model_result(&mut self, invocation: &Invocation<'p>, method: &LibraryMethod, model: CallModel) {
        let Some(result) = invocation.result else { return };
        self.found.graph.add_edge(model.pool, result);
        if method.returns_view() {
            self.found.graph.add_edge(model.receivers, result);
        }
        let Some(object) = self.add_library_object(invocation.caller.site, method.result, result) else { return };
        self.share_contents(object, model.pool);
        if method.returns_view() {
            let backing = self.found.cell(object, Slot::Backing);
            self.found.graph.add_edge(model.receivers, backing);
            self.found.graph.add_edge(model.backing, backing);
        }
    }

    /// The object that the library makes for an instruction's result, unless a cast shows that it is the inputs'.
    pub fn add_library_object(&mut self, site: Site<'p>, declared: Type, result: Pointer) -> Option<ObjectId> {
        let next = site.method.code.as_deref()?.instructions.get(site.pc.index() + 1);
        let ty = match next {
            Some(Instruction::Checkcast(cast)) if self.program.is_subtype(*cast, declared) => *cast,
            Some(Instruction::Pop) => return None,
            _ => declared,
        };
        if !may_change(ty) || self.is_input_class(ty) {
            return None;
        }
        let object = self.new_object(ty, Creation::Library(site, result));
        self.found.graph.add_object(result, object);
        Some(object)
    }

    /// Most objects come to the library by many ways, so those for which nothing is left to do are left out by the word.
    pub fn give_all_to_library(&mut self, words: &[Word], usage: LibraryUse) {
        for &word in words {
            let graph = &self.found.graph;
            let sharers = |pool| graph.sharers(pool).map_or(0, |sharers| sharers.bits(word.index));
            let done = match usage {
                LibraryUse::InPool(pool) => self.callbacks.quiet.bits(word.index) | sharers(pool),
                LibraryUse::Receiver(pool) => self.callbacks.quiet_and_opaque.bits(word.index) | sharers(pool),
                LibraryUse::Shared(pool) | LibraryUse::Copied(pool) => {
                    let kept = graph.objects_at(pool).bits(word.index);
                    let has_state = self.with_library_state.bits(word.index);
                    sharers(pool) & has_state | kept & !has_state
                }
                LibraryUse::Wrapper(_) => 0,
            };
            for object in (Word { bits: word.bits & !done, ..word }).members() {
                self.found.graph.steps += 1;
                self.give_to_library(object, usage);
            }
        }
    }

    fn give_to_library(&mut self, object: ObjectId, usage: LibraryUse) {
        if !self.found.graph.object(object).has_library_state {
            self.give_opaque_object(object, usage);
            return;
        }
        match usage {
            LibraryUse::InPool(pool) => self.call_back(object, pool),
            LibraryUse::Copied(pool) => {
                let contents = self.contents(object);
                self.found.graph.add_edge(contents, pool);
                self.call_back(object, pool);
            }
            LibraryUse::Shared(pool) | LibraryUse::Receiver(pool) => {
                self.share_contents(object, pool);
                self.call_back(object, pool);
                self.found.graph.add_sharer(pool, object);
            }
            LibraryUse::Wrapper(wrapped) => {
                let backing = self.found.cell(object, Slot::Backing);
                self.found.graph.add_edge(wrapped, backing);
            }
        }
    }

    /// The library cannot look inside an object that is all the inputs' own. It can only keep it, and call it.
    fn give_opaque_object(&mut self, object: ObjectId, usage: LibraryUse) {
        match usage {
            LibraryUse::InPool(pool) | LibraryUse::Receiver(pool) => self.call_back(object, pool),
            LibraryUse::Copied(pool) | LibraryUse::Shared(pool) => self.found.graph.add_object(pool, object),
            LibraryUse::Wrapper(_) => {}
        }
    }

    /// The library may run the object's methods that it knows of, at any time and in any thread.
    fn call_back(&mut self, object: ObjectId, pool: Pointer) {
        let exchanges_objects = match *self.callbacks.exchanges_objects(object) {
            Some(known) => known,
            None => self.bind_callbacks(object, pool),
        };
        *self.callbacks.exchanges_objects(object) = Some(exchanges_objects);
        if exchanges_objects {
            self.share_contents(object, pool);
            self.found.graph.add_sharer(pool, object);
            return;
        }
        self.callbacks.quiet.insert(object.word());
        if !self.found.graph.object(object).has_library_state {
            self.callbacks.quiet_and_opaque.insert(object.word());
        }
    }

    /// Says whether they take or return objects, which are then the object's contents.
    fn bind_callbacks(&mut self, object: ObjectId, pool: Pointer) -> bool {
        let ty = self.found.graph.object(object).ty;
        let mut exchanges_objects = false;
        for &method in self.callbacks.of_type(self.index, ty).iter() {
            let arguments = self.outside_arguments(method);
            let result = self.reach(method).result;
            if let Some(this) = arguments[0] {
                self.found.graph.add_object(this, object);
                self.found.graph.add_partial_edge(pool, this);
            }
            let others = &arguments[1..];
            if result.is_some() || others.iter().any(Option::is_some) {
                let contents = Some(self.contents(object));
                for &argument in others {
                    self.copy(contents, argument);
                }
                self.copy(result, contents);
                exchanges_objects = true;
            }
        }
        exchanges_objects
    }
}

impl<'p> Callbacks<'p> {
    fn exchanges_objects(&mut self, object: ObjectId) -> &mut Option<bool> {
        if object.index() >= self.exchanges_objects.len() {
            self.exchanges_objects.resize(object.index() + 1, None);
        }
        &mut self.exchanges_objects[object.index()]
    }

    fn of_type(&mut self, index: &Index<'p>, ty: Type) -> Rc<[MethodHandle<'p>]> {
        Rc::clone(self.of_type.entry(ty).or_insert_with(|| find_callbacks(index, ty)))
    }
}

/// The methods of an input class that override the library's. If a supertype is missing, any of them may.
fn find_callbacks<'p>(index: &Index<'p>, ty: Type) -> Rc<[MethodHandle<'p>]> {
    let program = index.program;
    let Some(class) = ty.class_name().filter(|&class| program.is_input(class)) else { return Rc::default() };
    let may_be_any = !index.has_whole_hierarchy(class);
    let is_callback = |&method: &MethodHandle<'p>| {
        index.is_analysed(method)
            && method.is_virtual()
            && (may_be_any || !index.overridden_outside_for(class, method).is_empty())
            && program.select_method(ty, method) == Some(method)
    };
    let owners = program.superclasses(class).chain(program.superinterfaces(class));
    owners.flat_map(|owner| owner.method_handles()).filter(is_callback).collect()
}
