//! Calls into the library. The generic signature gives the owners, and the method's [`Effects`] give the obligations.

use std::slice;

use super::activation::Operation;
use super::{Checked, OwnerInference, Position, Value};
use crate::ownership::choices::Provenance;
use crate::ownership::declarations::Signature;
use crate::ownership::graph::{BlockingCall, CallEdge, NewThread, Timing};
use crate::ownership::library::Effects;
use crate::ownership::obligations::{Acquire, Callbacks, Inspect, Location, Lock, Obligation};
use crate::ownership::origins::Step;
use crate::ownership::path::AccessPath;
use crate::ownership::substitution::{Binding, Mapping, Substitution};
use crate::ownership::threads::CodeSite;
use crate::ownership::types::{Objects, OwnedType, Owner, array_class, simple_name};
use crate::program::{Class, Instruction, MethodHandle, Symbol, Type, names, source_name};
use crate::verifier::locks::Alias;

const STARTING: &str = "starting a thread";

/// One call, as its operands are gone through.
struct LibraryCall<'a, 'p> {
    method: MethodHandle<'p>,
    /// The receiver's class, as far as it is known, or else the method's.
    class: Symbol,
    effects: Effects,
    receiver: Option<&'a Value>,
    what: String,
    at: &'a Position,
    operation: &'a Operation<'a, 'p>,
    /// Where the library calls back, which may be under the receiver's internal lock.
    inside: Position,
}

impl<'p> OwnerInference<'_, 'p> {
    /// Gives the type of the result.
    pub(super) fn library_call(
        &mut self,
        operation: &Operation<'_, 'p>,
        method: MethodHandle<'p>,
    ) -> Checked<OwnedType> {
        if let Some(result) = self.intrinsic_call(operation, method)? {
            return Ok(result);
        }
        let Operation { at, operands, .. } = operation;
        let receiver = if method.is_static() { None } else { operands.first() };
        let class = receiver.and_then(|receiver| self.class_below(receiver, method.class)).unwrap_or(method.class.name);
        let Some(mut effects) = self.library.effects(method, class) else {
            let name = source_name(method.name);
            return Err(at.refusal(format!("`--safe` has no rule for the library method `{class}.{name}`")));
        };
        if self.only_reads_list(operation) {
            effects = effects.difference(Effects::WRITES).union(Effects::READS);
        }
        if effects.contains(Effects::BLOCKS) {
            self.graph.blocking_calls.push(BlockingCall { place: at.context.place.clone(), method });
        }
        let what = format!("calling `{method}`");
        let mut call = LibraryCall { method, class, effects, receiver, what, at, operation, inside: at.clone() };
        self.use_receiver(&mut call)?;

        let signature = self.declarations.signature(method);
        let substitution = self.instantiate(method, &signature, operands);
        let parameters = operands.iter().zip(&signature.arguments).skip(usize::from(receiver.is_some()));
        for ((operand, declared), &java) in parameters.zip(&method.parameters) {
            self.use_argument(&call, operand, &substitution.ty(declared), java)?;
        }
        if let Some(receiver) = receiver
            && effects.contains(Effects::OPEN)
        {
            self.add_call(at, &call.what, CallEdge::now(self.dispatch(method, receiver), substitution.clone()));
        }
        Ok(self.library_result(operation, &call, &signature, substitution))
    }

    /// Whether the call is part of a loop over a list, with an iterator that nothing else gets. Going through any other
    /// collection may fill a cache of views in it.
    fn only_reads_list(&self, Operation { method, step, .. }: &Operation<'_, 'p>) -> bool {
        let Ok(origins) = self.origins.of(*method) else { return false };
        let is_call_of = |step: &Step, names: &[&str]| matches!(step.instruction, Instruction::InvokeVirtual(callee) if names.contains(&callee.name.as_str()));
        let iterator = match step.operands.first().map(|receiver| &*receiver.origins) {
            _ if is_call_of(step, &["iterator"]) => Alias::Made(step.pc),
            Some(&[only]) if is_call_of(step, &["hasNext", "next"]) => only,
            _ => return false,
        };
        let is_of_list = |made: &Step| {
            is_call_of(made, &["iterator"])
                && made.operands[0].ty.class_name().is_some_and(|it| self.library.is_list(it))
        };
        let mut uses =
            origins.steps.iter().filter(|it| it.operands.iter().any(|operand| operand.origins.contains(&iterator)));
        origins.steps.iter().any(|made| Alias::Made(made.pc) == iterator && is_of_list(made))
            && uses.all(|step| is_call_of(step, &["hasNext", "next"]))
    }

    /// A program may put levels below the lock of the streams, which then has a level as any monitor does.
    fn stream_lock(&self) -> Lock {
        let level = Lock::stream_level();
        if self.declarations.levels.is_above_any(level) { Lock::monitor(Owner::World(level)) } else { Lock::stream() }
    }

    /// The receiver's class, if it is known to lie below the one that declares the method.
    fn class_below(&self, receiver: &Value, declaring: &Class) -> Option<Symbol> {
        let class = self.unifier.fixing_class(receiver).or(receiver.java.class_name())?;
        self.program.is_subtype(Type::class(class), Type::class(declaring.name)).then_some(class)
    }

    fn use_receiver(&mut self, call: &mut LibraryCall<'_, 'p>) -> Checked {
        let Some(receiver) = call.receiver else { return Ok(()) };
        let LibraryCall { at, effects, method, .. } = *call;
        let writes = effects.contains(Effects::WRITES);
        if effects.uses_receiver() && method.class.name == names::thread() {
            // A thread reads its own settings without a lock, so they are set before anyone else sees it.
            let target = Objects { owner: Owner::Immutable, object: receiver.path.clone() };
            self.owe(at, &call.what, Obligation::access(target, Location::Stated, writes));
        } else if effects.uses_receiver() {
            self.access_inside(at, &call.what, receiver, writes);
        }
        // Even under the name of a plain collection, a shared one may be concurrent.
        if self.library.is_collection(call.class) && !method.is_constructor() {
            let lock = Lock::internal(self.owner_of(receiver));
            self.owe(at, &call.what, Obligation::Acquire(Acquire { lock: lock.clone(), object: None, waits: false }));
            call.inside.context.assume_held(lock);
        }
        if effects.contains(Effects::LOCKS_STREAM) {
            self.owe(
                at,
                &call.what,
                Obligation::Acquire(Acquire { lock: self.stream_lock(), object: None, waits: false }),
            );
        }
        if effects.contains(Effects::PRINTS_UNDER_LOCK) {
            call.inside.context.assume_held(self.stream_lock());
        }
        if effects.contains(Effects::LOCKS_RECEIVER) {
            self.pass_through_monitor(call, receiver);
        }

        if effects.contains(Effects::WAITS) {
            self.enter_monitor(at, receiver, true);
        } else if effects.contains(Effects::STARTS) {
            self.start_thread(call, receiver, names::thread())?;
        } else if effects.contains(Effects::INSPECTS_RECEIVER) {
            self.inspect(call, receiver, effects.callbacks());
        } else if effects.contains(Effects::COMPARES) {
            self.compare_contents(call, receiver);
        }
        Ok(())
    }

    /// The library takes no other lock inside the monitor, so only a class of the program can close a cycle through it:
    /// with the levels below its own, or with the library's locks, which lie below all.
    fn pass_through_monitor(&mut self, call: &LibraryCall<'_, 'p>, receiver: &Value) {
        let program = self.program;
        for class in program.inputs().iter().filter(|class| program.is_subclass(class.name, call.class)) {
            let Some(Owner::World(level)) = self.declarations.fixed_owner(class.name) else { continue };
            let lock = match self.declarations.levels.is_above_any(level) {
                true => Lock::monitor(Owner::World(level)),
                false => Lock::internal(Owner::Immutable),
            };
            let acquire =
                Acquire { lock, object: receiver.path.clone(), waits: call.effects.contains(Effects::BLOCKS) };
            self.owe(call.at, &call.what, Obligation::Acquire(acquire));
        }
    }

    /// The first type argument is that of the elements or keys, and the second that of a map's values.
    fn compare_contents(&mut self, call: &LibraryCall<'_, 'p>, receiver: &Value) {
        let count = if call.effects.contains(Effects::COMPARES_VALUES) { 2 } else { 1 };
        for element in self.unifier.arguments_as(&receiver.ty, call.method.class.name).into_iter().take(count) {
            self.inspect(call, &Value::new(element, Type::object()), Callbacks::COMPARE);
        }
    }

    /// `declared` and `java` are the parameter's types.
    fn use_argument(
        &mut self,
        call: &LibraryCall<'_, 'p>,
        argument: &Value,
        declared: &OwnedType,
        java: Type,
    ) -> Checked {
        if argument.is_ownerless() {
            return Ok(());
        }
        let what = format!("an argument of `{}`", call.method);
        let class = java.class_name().unwrap_or_else(array_class);
        let kept_in = call.receiver.and_then(|receiver| receiver.provenance).map(Provenance::element);
        if self.library.is_functional(class) {
            // The rule says where the function is called, so it does not escape.
            self.flow(call.at, &what, &Value { closure: None, ..argument.clone() }, declared)?;
            return self.pass_function(call, argument, class);
        }
        self.flow(&call.at.involving(kept_in), &what, argument, declared)?;

        let is_collection = argument.java.class_name().is_some_and(|class| self.library.is_collection(class));
        if class.as_str() == "java.lang.Iterable" && !is_collection {
            return Err(call
                .at
                .refusal(format!("`--safe` has no rule for passing any `Iterable` to `{}`", call.method)));
        }
        let is_element = matches!(class.as_str(), "java.lang.Object" | "java.lang.Comparable");
        if is_element || self.declarations.fixes_owner(class) {
            self.inspect(call, argument, call.effects.callbacks());
        } else {
            self.pass_container(call, argument, class);
        }
        Ok(())
    }

    /// The library goes through an argument that it knows as a `class`.
    fn pass_container(&mut self, call: &LibraryCall<'_, 'p>, container: &Value, class: Symbol) {
        // Going through a map fills its cache of views, and a random generator moves on.
        let is_only_read = class == array_class()
            || class.as_str() == "java.lang.CharSequence"
            || self.library.is_list(container.java.class_name().unwrap_or(class));
        let writes = call.effects.contains(Effects::WRITES_ARGUMENTS) || !is_only_read;
        self.access_inside(call.at, &call.what, container, writes);

        let prints = call.effects.contains(Effects::PRINTS_ELEMENTS);
        let callbacks = if prints { Callbacks::PRINT } else { call.effects.callbacks() };
        if let Some(elements) = self.known_elements(call.operation, container) {
            for element in elements {
                self.inspect(call, &Value { path: None, ..element }, callbacks);
            }
            return;
        }
        let java = container.java.element().unwrap_or_else(Type::object);
        for element in self.unifier.arguments_as(&container.ty, class) {
            self.inspect(call, &Value::new(element, java), callbacks);
        }
    }

    /// The elements of an array that is made and filled only to be passed to this call, as that of `printf` is.
    fn known_elements(
        &self,
        Operation { at, method, step, .. }: &Operation<'_, 'p>,
        array: &Value,
    ) -> Option<Vec<Value>> {
        let path = array.path.as_ref()?;
        let origins = self.origins.of(*method).ok()?;
        let is_creation = |made: &&Step| matches!(made.instruction, Instruction::NewArray(_));
        let mut creations = origins.steps.iter().filter(is_creation).map(|made| Alias::Made(made.pc));
        let made = creations.find(|&made| AccessPath::local(at.node, made) == *path)?;
        let mut stores = 0;
        for user in &origins.steps {
            for (position, operand) in user.operands.iter().enumerate().filter(|(_, it)| it.origins.contains(&made)) {
                let is_store = *user.instruction == Instruction::AStore && position == 0 && operand.alias == made;
                if !is_store && user.pc != step.pc {
                    return None;
                }
                stores += usize::from(is_store);
            }
        }
        let elements = self.elements.get(path).cloned().unwrap_or_default();
        (elements.len() == stores).then_some(elements)
    }

    /// The library calls a function at once, unless a constructor keeps it for a new thread or for a sorted collection.
    fn pass_function(&mut self, call: &LibraryCall<'_, 'p>, function: &Value, class: Symbol) -> Checked {
        let keeper = match call.receiver {
            Some(receiver) if call.method.is_constructor() => receiver,
            _ => return self.run_function(&call.inside, &call.what, function, class, Timing::Now),
        };
        let what = format!("the `{}` that is passed here", simple_name(class));
        self.owe(
            &call.at.involving(function.provenance),
            &what,
            Obligation::outside(self.owner_of(function), Owner::Immutable),
        );
        if call.method.class.name == names::thread() {
            // Whoever calls `run` on the thread object reaches it too.
            self.closures.let_escape(function);
            return self.start_thread(call, function, class);
        }
        self.run_function(&call.inside, &call.what, function, class, Timing::KeptBy(self.owner_of(keeper)))
    }

    /// The paper's `start`. The new thread prints the exception that ends it, and so may run its overrides, with
    /// the lock of `System.err` and no other.
    fn start_thread(&mut self, call: &LibraryCall<'_, 'p>, runnable: &Value, class: Symbol) -> Checked {
        let Operation { at, method, step, .. } = call.operation;
        let object = runnable.path.clone().filter(|_| call.effects.contains(Effects::STARTS));
        let timing = Timing::InNewThread(NewThread { site: CodeSite::new(*method, step.pc), object });
        let throwable = names::throwable();
        let exception = Value::new(OwnedType::exception(), Type::class(throwable));
        let mut printing = at.clone();
        printing.context.held.clear();
        printing.context.assume_held(self.stream_lock());
        for method in self.program.class(throwable).into_iter().flat_map(Class::method_handles) {
            if self.library.may_be_overridden(method) {
                let mut substitution = self.declarations.instantiate(throwable, Owner::Thread, Vec::new());
                substitution.arguments = vec![None];
                let callee = self.dispatch(method, &exception);
                self.add_call(&printing, STARTING, CallEdge::now(callee, substitution.clone()));
                self.add_call(at, STARTING, CallEdge { callee, substitution, timing: timing.clone() });
            }
        }
        self.run_function(at, STARTING, runnable, class, timing)
    }

    fn run_function(&mut self, at: &Position, what: &str, function: &Value, class: Symbol, timing: Timing) -> Checked {
        let run = self.program.class(class).and_then(|class| class.methods_named(Symbol::new("run")).next());
        let Some(method) = run.or_else(|| self.library.functional_method(class)) else {
            return Err(at.refusal(format!("`{class}` has no method to call")));
        };
        let signature = self.declarations.signature(method);
        let substitution = self.instantiate(method, &signature, slice::from_ref(function));
        self.add_call(at, what, CallEdge { callee: self.dispatch(method, function), substitution, timing });
        Ok(())
    }

    fn inspect(&mut self, call: &LibraryCall<'_, 'p>, value: &Value, callbacks: Callbacks) {
        if callbacks.is_empty() || value.is_ownerless() || !value.java.is_reference() {
            return;
        }
        self.closures.let_escape(value);
        let inspect = Inspect {
            ty: value.ty.clone(),
            object: value.path.clone(),
            class: value.java.class_name(),
            callbacks,
            under: Vec::new(),
            is_detached: false,
        };
        self.owe(&call.inside, &call.what, Obligation::Inspect(inspect));
    }

    /// The result is a view of the first operand, or the receiver itself, or an element, or a new object.
    fn library_result(
        &mut self,
        operation: &Operation<'_, 'p>,
        call: &LibraryCall<'_, 'p>,
        signature: &Signature,
        mut substitution: Substitution,
    ) -> OwnedType {
        let result_owner = signature.result_owner.expect("a library method has a formal for its result");
        if call.effects.contains(Effects::VIEW) {
            let actual = OwnedType::any(self.owner_of_view(operation, call));
            substitution.bindings.insert(0, Binding { formal: result_owner, actual });
            return substitution.ty(&signature.result);
        }
        // A builder, such as `StringBuilder`, returns itself.
        if let Some(receiver) = call.receiver
            && call.method.result == receiver.java
            && call.effects.contains(Effects::WRITES)
            && self.declarations.header(call.class).formals.is_empty()
        {
            return receiver.ty.clone();
        }
        let result = substitution.ty(&signature.result);
        if matches!(&signature.result, OwnedType::Object(declared) if declared.owner == Owner::Formal(result_owner)) {
            // The library may hand the same empty collection to everybody, so it cannot be a lock.
            self.owe(call.at, &call.what, Obligation::Admits { claimed: result.owner(), fixed: Owner::Immutable });
            self.note_creation(call.at, "this result", &result);
        }
        result
    }

    /// A view of a lock is owned by that lock. Any other has the owner of what it shows, which must not be a lock.
    fn owner_of_view(&mut self, operation: &Operation<'_, 'p>, call: &LibraryCall<'_, 'p>) -> Owner {
        let source = &operation.operands[0];
        let owner = self.owner_of(source);
        let is_lock = match owner {
            Owner::World(_) => true,
            Owner::Variable(open) => self.unifier.variables.is_among(open, &self.locked),
            _ => false,
        };
        let is_array_or_collection = source.java.class_name().is_none_or(|class| self.library.is_collection(class));
        if is_lock
            && is_array_or_collection
            && let Some(path) = &source.path
            && self.is_lasting(operation, path)
        {
            return Owner::object(path.clone(), owner);
        }
        self.owe(
            call.at,
            &call.what,
            Obligation::access(Objects::all_of(owner.clone()), Location::inside(source.java), false),
        );
        if self.declarations.threads().is_some() {
            self.owe(call.at, &call.what, Obligation::Admits { claimed: owner.clone(), fixed: Owner::Immutable });
        }
        owner
    }
}
