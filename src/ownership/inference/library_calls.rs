//! Calls into the library, by the rules of [`library`].

use super::super::duties::{Access, Acquire, Callbacks, Duty, Held, Inspect, Lock, Timing};
use super::super::library::{self, Rule};
use super::super::terms::{Mapping, Owned, Owner, Substitution, array_class};
use super::activation::Operation;
use super::{At, Checked, Unit, Value};
use crate::program::{MethodHandle, Symbol, Type, names, source_name};

/// One call, as its operands are gone through.
struct LibraryCall<'a, 'p> {
    method: MethodHandle<'p>,
    rule: Rule,
    what: String,
    at: &'a At,
    /// Where the library calls back, which may be under the receiver's internal lock.
    inside: At,
    receiver: Option<&'a Value>,
}

impl<'p> Unit<'_, 'p> {
    pub(super) fn library_call(&mut self, operation: &Operation<'_, 'p>, method: MethodHandle<'p>) -> Checked<Owned> {
        let Operation { at, operands, .. } = operation;
        if let Some(result) = self.array_call(operation, method)? {
            return Ok(result);
        }
        let program = self.declarations.program;
        let receiver = operands.first().filter(|_| !method.is_static());
        let class = receiver.and_then(|it| self.variables.fixing_class(&it.ty, it.java).or(it.java.class_name()));
        let class = class.filter(|&class| program.is_subtype(Type::class(class), Type::class(method.class.name)));
        let class = class.unwrap_or(method.class.name);
        let is_access_ordered = method.name.as_str() == "<init>(int,float,boolean)";
        let Some(rule) = library::rule(program, method, class).filter(|_| !is_access_ordered) else {
            let message =
                format!("`--safe` has no rule for the library method `{}.{}`", class, source_name(method.name));
            return Err(self.error(at, message));
        };
        let what = format!("calling `{method}`");
        let mut call = LibraryCall { method, rule, what, at, inside: at.clone(), receiver };
        if rule.contains(Rule::BLOCKS) {
            self.graph.blocking.push((at.context.place.clone(), method.to_string().into()));
        }
        if let Some(receiver) = receiver {
            self.use_receiver(&mut call, receiver, class)?;
        }

        let signature = self.declarations.signature(method);
        let mut substitution = self.instantiate(method, &signature, operands);
        let parameters = operands.iter().zip(&signature.arguments).skip(usize::from(receiver.is_some()));
        for ((operand, declared), &java) in parameters.zip(&method.parameters) {
            self.use_argument(&call, operand, &substitution.ty(declared), java)?;
        }
        if let Some(receiver) = receiver.filter(|_| rule.contains(Rule::OPEN)) {
            self.link(at, &call.what, self.dispatch(method, receiver), substitution.clone(), Timing::Now);
        }
        if let Some(receiver) = receiver.filter(|receiver| {
            method.result == receiver.java && rule.contains(Rule::WRITES) && !rule.contains(Rule::VIEW)
        }) && self.declarations.header(class).formals.is_empty()
        {
            return Ok(receiver.ty.clone());
        }
        if rule.contains(Rule::VIEW) {
            let owner = self.view_owner(operation, &call);
            substitution.formals.splice(..0, signature.result_owner.map(|formal| (formal, Owned::any(owner))));
            return Ok(substitution.ty(&signature.result));
        }
        let result = substitution.ty(&signature.result);
        if let Owned::Object(shape) = &signature.result
            && Some(&shape.owner) == signature.result_owner.map(Owner::Formal).as_ref()
        {
            // The library may hand the same empty collection to everybody, so it cannot be a lock.
            self.owe(at, &call.what, Duty::Admits { owner: result.owner(), fixed: Owner::Immutable });
            self.nest(at, "this result", &result);
        }
        Ok(result)
    }

    /// The calls that take or give an array as an `Object`.
    fn array_call(&mut self, operation: &Operation<'_, 'p>, method: MethodHandle<'p>) -> Checked<Option<Owned>> {
        let Operation { at, operands, .. } = operation;
        let name = method.to_string();
        let what = format!("calling `{name}`");
        let mut element = |array: &Value| self.variables.view(&array.ty, array_class()).remove(0);
        match name.as_str() {
            "java.lang.Object.clone" if operands[0].java.is_array() => {
                let element = element(&operands[0]);
                let copy = Owned::new(array_class(), self.variables.fresh().owner(), vec![element]);
                self.access(at, &what, &operands[0], false);
                self.nest(at, "this copy", &copy);
                Ok(Some(copy))
            }
            "java.lang.System.arraycopy" => {
                let (from, to) = (element(&operands[0]), element(&operands[2]));
                let java = operands[0].java.element().unwrap_or_else(Type::object);
                self.flow(at, "the copied elements", &Value::new(from, java), &to)?;
                self.access(at, &what, &operands[0], false);
                self.access(at, &what, &operands[2], true);
                Ok(Some(Owned::Plain))
            }
            // An array of arrays. Its rows have its owner, and its cells are all null.
            "jtvm.lang.Support.newArrays" => {
                let mut instructions = operation.method.code.iter().flat_map(|code| &code.instructions);
                let Some(&crate::program::Instruction::Checkcast(ty)) = instructions.nth(operation.step.pc.index() + 1)
                else {
                    return Ok(None);
                };
                self.access(at, &what, &operands[1], false);
                let array = self.variables.fresh_of(ty);
                let inner = |ty: &Owned| {
                    if let Owned::Object(shape) = ty {
                        shape.arguments.first().cloned().filter(|_| shape.class == array_class())
                    } else {
                        None
                    }
                };
                for level in std::iter::successors(Some(array.clone()), inner).take(ty.dimensions().into()) {
                    self.nest(at, "this array", &level);
                }
                Ok(Some(array))
            }
            "jtvm.lang.Vm.assertionsEnabled" | "jtvm.lang.Paper.print" | "jtvm.lang.Paper.yield" => {
                Ok(Some(Owned::Plain))
            }
            _ => Ok(None),
        }
    }

    fn use_receiver(&mut self, call: &mut LibraryCall<'_, 'p>, receiver: &Value, class: Symbol) -> Checked {
        let (program, at, rule) = (self.declarations.program, call.at, call.rule);
        let name = source_name(call.method.name);
        if rule.intersects(Rule::READS | Rule::WRITES) {
            // A thread reads its own settings without a lock, so they are set before anyone else sees it.
            let owner =
                if call.method.class.name == names::thread() { Owner::Immutable } else { self.owner_of(receiver) };
            self.owe(
                at,
                &call.what,
                Duty::Access(Access::new(owner, receiver.path.clone(), rule.contains(Rule::WRITES))),
            );
        }
        // Even under the name of a plain collection, a shared one may be concurrent.
        if library::is_collection(program, class) && !call.method.is_constructor() {
            let lock = Lock { owner: self.owner_of(receiver), is_internal: true };
            self.owe(at, &call.what, Duty::Acquire(Acquire { lock: lock.clone(), object: None, waits: false }));
            call.inside.context.held.push(Held { lock, object: None, entered: None });
        }
        match name {
            "wait" => _ = self.enter(at, receiver, true),
            "start" => self.start(at, receiver, names::thread())?,
            "toString"
            | "hashCode"
            | "equals"
            | "compareTo"
            | "getMessage"
            | "getLocalizedMessage"
            | "printStackTrace" => {
                self.inspect(&call.inside, &call.what, receiver, rule.callbacks());
            }
            _ if rule.contains(Rule::COMPARES) => {
                // A map's values are compared only when one is searched for.
                let count = if name.contains("Value") || matches!(name, "remove" | "replace") { 2 } else { 1 };
                for element in self.variables.view(&receiver.ty, call.method.class.name).into_iter().take(count) {
                    self.inspect(&call.inside, &call.what, &Value::new(element, Type::object()), Callbacks::COMPARE);
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn use_argument(&mut self, call: &LibraryCall<'_, 'p>, argument: &Value, declared: &Owned, java: Type) -> Checked {
        let (program, at, callbacks) = (self.declarations.program, call.at, call.rule.callbacks());
        if argument.ty == Owned::Plain {
            return Ok(());
        }
        let what = format!("an argument of `{}`", call.method);
        let class = java.class_name().unwrap_or_else(array_class);
        if library::is_functional(class) {
            self.flow(at, &what, &Value { closure: None, ..argument.clone() }, declared)?;
            return self.call_back(call, argument, class);
        }
        self.flow(at, &what, argument, declared)?;
        let is_collection = |ty: Type| ty.class_name().is_some_and(|class| library::is_collection(program, class));
        if class.as_str() == "java.lang.Iterable" && !is_collection(argument.java) {
            return Err(self.error(at, format!("`--safe` has no rule for passing any `Iterable` to `{}`", call.method)));
        }
        let is_element = matches!(class.as_str(), "java.lang.Object" | "java.lang.Comparable");
        if is_element || self.declarations.header(class).fixed.is_some() {
            self.inspect(&call.inside, &call.what, argument, callbacks);
            return Ok(());
        }
        // Going through a map fills its cache of views, and a random generator moves on.
        let is_only_read = java.is_array()
            || class.as_str() == "java.lang.CharSequence"
            || library::is_below(program, argument.java.class_name().unwrap_or(class), "java.util.List");
        self.access(at, &call.what, argument, call.rule.contains(Rule::WRITES_ARGUMENTS) || !is_only_read);
        for element in self.variables.view(&argument.ty, class) {
            let element = Value::new(element, argument.java.element().unwrap_or_else(Type::object));
            // `String.join` reads each element's text.
            let is_text = source_name(call.method.name) == "join";
            self.inspect(&call.inside, &call.what, &element, if is_text { Callbacks::PRINT } else { callbacks });
        }
        Ok(())
    }

    /// The library calls a function at once, unless a constructor keeps it for a new thread or for a sorted collection.
    fn call_back(&mut self, call: &LibraryCall<'_, 'p>, function: &Value, class: Symbol) -> Checked {
        let mut timing = Timing::Now;
        if let Some(keeper) = call.receiver.filter(|_| call.method.is_constructor()) {
            let what = format!("the `{}` that is passed here", super::super::terms::simple_name(class));
            self.owe(call.at, &what, Duty::outside(self.owner_of(function), Owner::Immutable));
            if call.method.class.name == names::thread() {
                // Whoever calls `run` on the thread object reaches it too.
                self.escape(function);
                return self.start(call.at, function, class);
            }
            timing = Timing::Kept(self.owner_of(keeper));
        }
        self.run_function(&call.inside, &call.what, function, class, timing)
    }

    /// The paper's `start`. The new thread prints the exception that ends it.
    fn start(&mut self, at: &At, runnable: &Value, class: Symbol) -> Checked {
        let exception = Owned::new(names::throwable(), Owner::Thread, Vec::new());
        let throwable = self.declarations.program.class(names::throwable());
        for method in
            throwable.iter().flat_map(|class| class.method_handles()).filter(|&it| library::may_be_overridden(it))
        {
            let substitution = self.declarations.instantiate(names::throwable(), Owner::Thread, Vec::new());
            let target = self.dispatch(method, &Value::new(exception.clone(), Type::class(names::throwable())));
            self.link(
                at,
                "starting a thread",
                target,
                Substitution { arguments: vec![None], ..substitution },
                Timing::InNewThread,
            );
        }
        self.run_function(at, "starting a thread", runnable, class, Timing::InNewThread)
    }

    fn run_function(&mut self, at: &At, what: &str, function: &Value, class: Symbol, timing: Timing) -> Checked {
        let program = self.declarations.program;
        let run = || program.class(class)?.methods_named(Symbol::new("run")).next();
        let Some(method) = run().or_else(|| library::functional_method(program, class)) else {
            return Err(self.error(at, format!("`{class}` has no method to call")));
        };
        let signature = self.declarations.signature(method);
        let substitution = self.instantiate(method, &signature, std::slice::from_ref(function));
        self.link(at, what, self.dispatch(method, function), substitution, timing);
        Ok(())
    }

    fn inspect(&mut self, at: &At, what: &str, value: &Value, callbacks: Callbacks) {
        if callbacks.is_empty() || value.ty == Owned::Plain || !value.java.is_reference() {
            return;
        }
        self.escape(value);
        let (ty, object, class) = (value.ty.clone(), value.path.clone(), value.java.class_name());
        self.owe(
            at,
            what,
            Duty::Inspect(Inspect { ty, object, class, callbacks, under: Vec::new(), is_detached: false }),
        );
    }

    /// A view of a lock is owned by that lock. Any other has the owner of what it shows, which must not be a lock.
    fn view_owner(&mut self, operation: &Operation<'_, 'p>, call: &LibraryCall<'_, 'p>) -> Owner {
        let source = &operation.operands[0];
        let owner = self.owner_of(source);
        let open = self.variables.unbound_owner(&owner);
        let is_lock = matches!(owner, Owner::World(_))
            || open.is_some() && self.locked.iter().any(|it| self.variables.unbound_owner(it) == open);
        let is_library =
            source.java.class_name().is_none_or(|class| library::is_collection(self.declarations.program, class));
        match operation.lasting(source.path.as_ref()).filter(|_| is_lock && is_library) {
            Some(path) => Owner::object(path, owner),
            None => {
                self.owe(call.at, &call.what, Duty::Access(Access::new(owner.clone(), None, false)));
                owner
            }
        }
    }
}
