//! Calls that the inputs make. A virtual one is bound to a method when an object that selects it reaches the receiver.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::graph::{Constraint, ObjectType};
use super::set::Word;
use super::solver::Solver;
use super::{Caller, Pointer, Pointers, library_rules};
use crate::guards::index::{Call, Site, returns_its_argument};
use crate::program::{Instruction, MethodHandle};

#[derive(Default)]
pub struct CallTable<'p> {
    invocations: Vec<Invocation<'p>>,
    /// By invocation, the pointer to the receivers that go to the library, once there are any.
    library_receivers: Vec<Option<Pointer>>,
    /// The callee's `this` for each invocation and method that it has reached.
    bound: FxHashMap<(InvocationId, MethodHandle<'p>), Option<Pointer>>,
    selections: FxHashMap<Call<'p>, Selection<'p>>,
}

/// Where one call goes for the receivers that it has had, at any site.
#[derive(Default)]
struct Selection<'p> {
    targets: Vec<Target<'p>>,
    /// Places among the targets, as is the next.
    by_type: FxHashMap<ObjectType, usize>,
    /// By word of objects, those that have been seen, grouped by their target.
    by_word: FxHashMap<usize, Vec<(usize, u64)>>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct InvocationId(usize);

/// A call at one site, with its pointers.
#[derive(Clone)]
pub struct Invocation<'p> {
    pub caller: Caller<'p>,
    /// `None` for a dynamic call site that jtvm does not know.
    pub call: Option<Call<'p>>,
    pub arguments: Pointers,
    pub result: Option<Pointer>,
    pub has_receiver: bool,
}

/// Where a call goes for one type of receiver.
#[derive(Clone, Copy, PartialEq)]
enum Target<'p> {
    Input(MethodHandle<'p>),
    Library,
    /// `Object.clone` on an object of the inputs. The copy has the original's fields, so it is taken for the original.
    Clone,
    /// It fails, or looks at nothing but the object's identity or lock.
    Nowhere,
}

impl<'p> Invocation<'p> {
    fn new(caller: Caller<'p>, call: Option<Call<'p>>, arguments: Pointers, result: Option<Pointer>) -> Self {
        let has_receiver = match call {
            Some(Call { resolved: Some(method), .. }) => !method.is_static(),
            Some(_) => !matches!(caller.site.instruction(), Instruction::InvokeStatic(_)),
            None => false,
        };
        Self { caller, call, arguments, result, has_receiver }
    }

    pub fn resolved(&self) -> Option<MethodHandle<'p>> {
        self.call?.resolved
    }

    pub fn receiver(&self) -> Option<Pointer> {
        if self.has_receiver { self.first_argument() } else { None }
    }

    fn first_argument(&self) -> Option<Pointer> {
        *self.arguments.first()?
    }
}

impl<'p> Solver<'_, 'p> {
    pub fn invoke(&mut self, site: Site<'p>, call: Option<Call<'p>>, mut arguments: Pointers, result: Option<Pointer>) {
        // `print(x)` is taken for `x.toString()`, and then a call without `x`.
        if let Some(to_string) = call.and_then(|call| library_rules::conversion_to_text(self.program, call)) {
            let last = arguments.len() - 1;
            let caller = Caller { site, first_argument: last };
            self.add_invocation(Invocation::new(caller, Some(to_string), arguments[last..].into(), None));
            Rc::make_mut(&mut arguments)[last] = None;
        }
        self.add_invocation(Invocation::new(Caller { site, first_argument: 0 }, call, arguments, result));
    }

    fn add_invocation(&mut self, invocation: Invocation<'p>) {
        let id = InvocationId(self.calls.invocations.len());
        self.calls.invocations.push(invocation.clone());
        self.calls.library_receivers.push(None);

        let resolved = invocation.resolved();
        let is_virtual = invocation.call.is_some_and(|call| call.is_virtual);
        if let Some(callee) = resolved
            && !is_virtual
            && self.index.is_analysed(callee)
        {
            let this = self.bind(id, callee);
            self.copy(invocation.receiver(), this);
        } else if let Some(receiver) = invocation.receiver() {
            self.found.graph.add_constraint(receiver, Constraint::Receiver(id));
        } else if resolved.is_some_and(returns_its_argument) {
            self.copy(invocation.first_argument(), invocation.result);
        } else if !resolved.is_some_and(library_rules::is_inert) {
            self.model_library_call(&invocation);
        }
    }

    /// Passes all but the receiver, and returns the callee's `this`. That is to get only the objects that select it.
    fn bind(&mut self, id: InvocationId, callee: MethodHandle<'p>) -> Option<Pointer> {
        if let Some(&this) = self.calls.bound.get(&(id, callee)) {
            return this;
        }
        let invocation = self.calls.invocations[id.0].clone();
        let pointers = self.reach(callee);
        pointers.callers.push(invocation.caller);
        let parameters = pointers.parameters.clone();
        let returned = pointers.result;

        let this = parameters.first().copied().flatten();
        if let Some(receiver) = invocation.receiver()
            && let Some(this) = this
        {
            self.found.graph.add_partial_edge(receiver, this);
        }
        let passed = invocation.arguments.iter().zip(parameters.iter());
        for (&argument, &parameter) in passed.skip(usize::from(invocation.has_receiver)) {
            self.copy(argument, parameter);
        }
        self.copy(returned, invocation.result);
        self.calls.bound.insert((id, callee), this);
        this
    }

    /// Sends each receiver to the method that it selects.
    pub fn dispatch(&mut self, id: InvocationId, receivers: &[Word]) {
        let Invocation { call: Some(call), result, .. } = self.calls.invocations[id.0] else { return };
        let mut selection = self.calls.selections.remove(&call).unwrap_or_default();
        let mut sorted = Vec::with_capacity(receivers.len());
        for &word in receivers {
            let groups = self.group_by_target(call, &mut selection, word).iter();
            let present = groups.filter(|&&(_, bits)| bits & word.bits != 0);
            sorted.extend(present.map(|&(target, bits)| (target, Word { bits: bits & word.bits, ..word })));
        }
        sorted.sort_by_key(|&(target, _)| target);
        let mut words = Vec::new();
        for of_target in sorted.chunk_by(|left, right| left.0 == right.0) {
            let target = selection.targets[of_target[0].0];
            let this = match target {
                Target::Input(callee) => self.bind(id, callee),
                Target::Library | Target::Clone => Some(self.library_receivers(id)),
                Target::Nowhere => None,
            };
            words.clear();
            words.extend(of_target.iter().map(|&(_, word)| word));
            for pointer in this.into_iter().chain(result.filter(|_| target == Target::Clone)) {
                self.found.graph.add_words(pointer, &words);
            }
        }
        self.calls.selections.insert(call, selection);
    }

    fn group_by_target<'s>(&self, call: Call<'p>, selection: &'s mut Selection<'p>, word: Word) -> &'s [(usize, u64)] {
        let Selection { targets, by_type, by_word } = selection;
        let groups = by_word.entry(word.index).or_default();
        let seen = groups.iter().fold(0, |all, &(_, bits)| all | bits);
        for object in (Word { bits: word.bits & !seen, ..word }).members() {
            let ty = self.found.graph.object(object).object_type();
            let place = *by_type.entry(ty).or_insert_with(|| {
                let target = self.select(call, ty);
                targets.iter().position(|&known| known == target).unwrap_or_else(|| {
                    targets.push(target);
                    targets.len() - 1
                })
            });
            match groups.iter_mut().find(|(target, _)| *target == place) {
                Some((_, bits)) => *bits |= object.word().bits,
                None => groups.push((place, object.word().bits)),
            }
        }
        groups
    }

    fn library_receivers(&mut self, id: InvocationId) -> Pointer {
        if let Some(known) = self.calls.library_receivers[id.0] {
            return known;
        }
        let invocation = self.calls.invocations[id.0].clone();
        let receivers = self.model_library_call(&invocation);
        self.calls.library_receivers[id.0] = Some(receivers);
        receivers
    }

    fn select(&self, call: Call<'p>, ObjectType { ty, is_exact }: ObjectType) -> Target<'p> {
        let selected = if call.is_virtual { call.select(self.program, ty) } else { call.resolved };
        if let Some(callee) = selected
            && self.index.is_analysed(callee)
        {
            return Target::Input(callee);
        }
        let is_input = self.is_input_class(ty);
        let does_nothing = match selected {
            // An object of the library may be of a subclass that overrides the method.
            Some(callee) => (is_exact || is_input || !call.is_virtual) && library_rules::is_inert(callee),
            None => is_exact && call.resolved.is_some() && !library_rules::has_state(self.program, ty),
        };
        if call.operation.is_some() || does_nothing {
            Target::Nowhere
        } else if is_input && call.name.as_str() == "clone" {
            Target::Clone
        } else {
            Target::Library
        }
    }
}
