//! Calls between the inputs' methods, and into them from outside.

use std::rc::Rc;

use super::graph::Watch;
use super::{Birth, Caller, Node, Nodes, ObjectId, Role, Solver, library};
use crate::guards::Site;
use crate::guards::held::returns_its_argument;
use crate::guards::index::Call;
use crate::program::{Instruction, MethodHandle, Symbol, Type};

#[derive(Clone)]
pub struct Invocation<'p> {
    pub caller: Caller<'p>,
    /// `None` for a dynamic call site that jtvm does not know.
    pub call: Option<Call<'p>>,
    pub arguments: Nodes,
    pub result: Option<Node>,
    pub has_receiver: bool,
    /// The receivers that go to the library, once there are any.
    pub library: Option<Node>,
}

/// Where a call goes for one kind of receiver.
#[derive(Clone, Copy)]
pub enum Target<'p> {
    Input(MethodHandle<'p>),
    Library,
    /// `Object.clone` on an object of the inputs. The copy has the original's fields, so it is taken for the original.
    Copy,
    /// It fails, or looks at nothing but the object's identity or lock.
    Nowhere,
}

impl<'p> Solver<'_, 'p> {
    pub(super) fn invoke(
        &mut self,
        site: Site<'p>,
        call: Option<Call<'p>>,
        mut arguments: Nodes,
        result: Option<Node>,
    ) {
        if let Some(to_string) = call.and_then(|call| library::conversion_to_text(self.analysis.program, call)) {
            let first = arguments.len() - 1;
            self.begin(Caller { site, first }, Some(to_string), arguments[first..].into(), None);
            Rc::make_mut(&mut arguments)[first] = None;
        }
        self.begin(Caller { site, first: 0 }, call, arguments, result);
    }

    fn begin(&mut self, caller: Caller<'p>, call: Option<Call<'p>>, arguments: Nodes, result: Option<Node>) {
        let resolved = call.and_then(|call| call.resolved);
        let has_receiver = match resolved {
            Some(method) => !method.is_static(),
            None => call.is_some() && !matches!(caller.site.instruction(), Instruction::InvokeStatic(_)),
        };
        let (id, first) = (self.invocations.len(), arguments.first().copied().flatten());
        let receiver = first.filter(|_| has_receiver);
        self.invocations.push(Invocation { caller, call, arguments, result, has_receiver, library: None });
        let is_virtual = call.is_some_and(|call| call.is_virtual);
        match (resolved.filter(|&method| !is_virtual && self.analysis.index.is_admitted(method)), receiver) {
            (Some(callee), _) => {
                let this = self.bind(id, callee);
                self.edge(receiver, this);
            }
            (None, Some(receiver)) => self.found.graph.watch(receiver, Watch::Receiver(id)),
            (None, None) if resolved.is_some_and(returns_its_argument) => self.edge(first, result),
            (None, None) if resolved.is_some_and(library::is_inert) => {}
            (None, None) => _ = self.open_pool(id),
        }
    }

    /// Passes all but the receiver, and returns the callee's `this`.
    fn bind(&mut self, id: usize, callee: MethodHandle<'p>) -> Option<Node> {
        if let Some(&this) = self.bound.get(&(id, callee)) {
            return this;
        }
        let Invocation { caller, arguments, result, has_receiver, .. } = self.invocations[id].clone();
        let flow = self.flow(callee);
        flow.callers.push(caller);
        let (parameters, returned) = (flow.parameters.clone(), flow.result);
        for (index, (&argument, &parameter)) in arguments.iter().zip(parameters.iter()).enumerate() {
            match (argument, parameter) {
                (Some(receiver), Some(this)) if index == 0 && has_receiver => self.found.graph.trail(receiver, this),
                _ => self.edge(argument, parameter),
            }
        }
        self.edge(returned, result);
        *self.bound.entry((id, callee)).or_insert(parameters.first().copied().flatten())
    }

    pub(super) fn dispatch(&mut self, id: usize, receivers: impl Iterator<Item = ObjectId>) {
        let Invocation { call: Some(call), result, .. } = self.invocations[id] else { return };
        let mut selected = self.selected.remove(&call).unwrap_or_default();
        for receiver in receivers {
            let object = self.found.graph.object(receiver);
            let is_exact = matches!(object.birth, Birth::Created(..));
            let target =
                *selected.entry((object.ty, is_exact)).or_insert_with(|| self.select(call, object.ty, is_exact));
            let node = match target {
                Target::Input(callee) => self.bind(id, callee),
                Target::Library | Target::Copy => {
                    Some(self.invocations[id].library.unwrap_or_else(|| self.open_pool(id)))
                }
                Target::Nowhere => None,
            };
            let copy = result.filter(|_| matches!(target, Target::Copy));
            node.into_iter().chain(copy).for_each(|node| self.found.graph.add_one(node, receiver));
        }
        self.selected.insert(call, selected);
    }

    fn select(&self, call: Call<'p>, ty: Type, is_exact: bool) -> Target<'p> {
        let is_input = ty.class_name().is_some_and(|class| self.analysis.program.is_input(class));
        let is_certain = is_exact || is_input || !call.is_virtual;
        match if call.is_virtual { self.analysis.select(ty, call) } else { call.resolved } {
            Some(callee) if self.analysis.index.is_admitted(callee) => Target::Input(callee),
            _ if call.operation.is_some() => Target::Nowhere,
            Some(callee) if is_certain && library::is_inert(callee) => Target::Nowhere,
            None if is_exact && call.resolved.is_some() && !library::has_state(self.analysis.program, ty) => {
                Target::Nowhere
            }
            _ if is_input && call.name.as_str() == "clone" => Target::Copy,
            _ => Target::Library,
        }
    }

    /// The nodes through which code outside the inputs calls a method.
    pub(super) fn gate(&mut self, method: MethodHandle<'p>) -> Nodes {
        if let Some(gate) = self.flow(method).gate.clone() {
            return gate;
        }
        let gate: Nodes = method.argument_types().map(|ty| self.node(Role::Plumbing, ty)).collect();
        let flow = self.flow(method);
        flow.gate = Some(gate.clone());
        flow.parameters.clone().iter().zip(gate.iter()).for_each(|(&parameter, &node)| self.edge(node, parameter));
        gate
    }

    /// Has a caller outside the inputs call the method, with objects of its own.
    pub(super) fn enter(&mut self, method: MethodHandle<'p>) {
        for (&node, ty) in self.gate(method).iter().zip(method.argument_types()) {
            node.into_iter().for_each(|node| self.add_outsider(node, ty, Some(method.class.name)));
        }
    }

    /// Each class of the inputs has one object from outside. Any other type has one for each class that takes it.
    pub(super) fn add_outsider(&mut self, node: Node, ty: Type, taker: Option<Symbol>) {
        let is_input = ty.class_name().is_some_and(|class| self.analysis.program.is_input(class));
        let key = (ty, taker.filter(|_| !is_input));
        let object = self.outsiders.get(&key).copied().unwrap_or_else(|| {
            let object = self.create(ty, Birth::Outside);
            self.outsiders.insert(key, object);
            self.unconstructed.push(object);
            object
        });
        self.found.graph.add_one(node, object);
    }

    pub(super) fn construct_outsider(&mut self, object: ObjectId) {
        let (program, ty) = (self.analysis.program, self.found.graph.object(object).ty);
        if let Some(element) = ty.element().filter(|&element| library::may_change(element)) {
            let contents = self.contents(object);
            self.add_outsider(contents, element, None);
        }
        let class = ty.class_name().and_then(|class| program.class(class));
        for constructor in class.into_iter().flat_map(|class| class.method_handles()) {
            if constructor.is_constructor() && self.analysis.index.is_admitted(constructor) {
                self.enter(constructor);
            }
        }
    }
}
