//! The model of code outside the inputs.
//!
//! A call has one *pool*: the contents of its receiver and arguments, and the arguments that are mere elements. It may
//! return anything from the pool or a new view of its operands, and call back the inputs' objects that it is given.

use std::rc::Rc;

use super::calls::Invocation;
use super::graph::Watch;
use super::{Agent, Birth, Dereference, Node, ObjectId, Role, Slot, Solver};
use crate::guards::Site;
use crate::guards::duty::Access;
use crate::guards::index::Call;
use crate::program::{Instruction, MethodHandle, Program, Symbol, Type, names, source_name};

const IMMUTABLE: [&str; 12] = [
    "java.lang.String",
    "java.lang.Class",
    "java.lang.Boolean",
    "java.lang.Byte",
    "java.lang.Character",
    "java.lang.Short",
    "java.lang.Integer",
    "java.lang.Long",
    "java.lang.Float",
    "java.lang.Double",
    "java.math.BigInteger",
    "java.math.BigDecimal",
];
/// Superclasses with no fields that change.
const STATELESS: [&str; 4] = ["java.lang.Object", "java.lang.Record", "java.lang.Enum", "java.lang.Number"];
/// Methods that only read their arguments and keep none of them, and whose result shares nothing but elements.
const COPIERS: [&str; 11] = [
    "addAll",
    "putAll",
    "removeAll",
    "retainAll",
    "containsAll",
    "copyOf",
    "copyOfRange",
    "clone",
    "append",
    "write",
    "join",
];
/// The starts of the names of methods that change nothing, and so are allowed under a read lock.
const READERS: [&str; 34] = [
    "get",
    "is",
    "has",
    "contains",
    "size",
    "length",
    "peek",
    "element",
    "first",
    "last",
    "floor",
    "ceiling",
    "higher",
    "lower",
    "head",
    "tail",
    "sub",
    "indexOf",
    "charAt",
    "equals",
    "compare",
    "to",
    "clone",
    "copyOf",
    "iterator",
    "listIterator",
    "next",
    "previous",
    "keySet",
    "values",
    "entrySet",
    "stream",
    "forEach",
    "unmodifiable",
];

/// Whether values of the type are followed.
pub fn may_change(ty: Type) -> bool {
    ty.is_reference() && ty != Type::NULL && ty.class_name().is_none_or(|class| !IMMUTABLE.contains(&class.as_str()))
}

pub fn has_state(program: &Program, ty: Type) -> bool {
    let Some(class) = ty.class_name().filter(|&class| program.is_input(class)) else { return true };
    let inputs = program.superclasses(class).take_while(|class| program.is_input(class.name));
    inputs.last().and_then(|class| class.superclass).is_some_and(|above| !STATELESS.contains(&above.as_str()))
}

/// The call of `toString` on its last argument, if that is all that a library call does with it.
pub fn conversion_to_text<'p>(program: &'p Program, call: Call<'p>) -> Option<Call<'p>> {
    let name = call.name.as_str().strip_suffix("(java.lang.Object)")?;
    if !matches!(name, "valueOf" | "append" | "print" | "println" | "toString")
        || !call.owner.as_str().starts_with("java.")
    {
        return None;
    }
    let (owner, name) = (names::object(), Symbol::new("toString"));
    let resolved = program.class(owner)?.methods_named(name).next();
    Some(Call { owner, name, resolved, is_virtual: true, operation: None })
}

/// Whether the method looks at nothing but the identity or the monitor of an object.
pub fn is_inert(method: MethodHandle) -> bool {
    let (class, name) = (method.class.name.as_str(), source_name(method.name));
    STATELESS.contains(&class) && name != "clone"
        || matches!((class, name), ("java.lang.Thread", "holdsLock") | ("java.lang.System", "identityHashCode"))
}

/// What a library call may do with one argument.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Treatment {
    /// Keeps it among the contents.
    Element,
    /// Reads its contents.
    Source,
    /// Reads and changes its contents.
    Target,
    /// As a target, and goes on working on it through the result or the receiver.
    Backing,
}

impl Invocation<'_> {
    fn name(&self) -> &'static str {
        self.call.map_or("", |call| source_name(call.name))
    }

    fn signature(&self) -> (&[Type], Type) {
        match (self.call.and_then(|call| call.resolved), self.caller.site.instruction()) {
            (Some(method), _) => (&method.declaration.parameters, method.result),
            (_, Instruction::InvokeStatic(it) | Instruction::InvokeSpecial(it) | Instruction::InvokeVirtual(it)) => {
                (&it.parameters, it.result)
            }
            (_, Instruction::InvokeOpaque(call)) => (&call.parameters, call.result),
            _ => (&[], Type::object()),
        }
    }

    fn copies(&self) -> bool {
        let name = self.name();
        let is_collection = |call: Call| call.owner.as_str().starts_with("java.util.");
        COPIERS.contains(&name) || name.starts_with("to") || name == "<init>" && self.call.is_some_and(is_collection)
    }

    fn treatment(&self, position: usize, declared: Type) -> Treatment {
        match (self.name(), position) {
            ("arraycopy", 0) => Treatment::Source,
            ("arraycopy" | "toArray" | "drainTo", _) => Treatment::Target,
            ("addAll", 0) if !self.has_receiver => Treatment::Target,
            _ if declared == Type::object() => Treatment::Element,
            _ if self.copies() => Treatment::Source,
            _ => Treatment::Backing,
        }
    }

    fn access(&self) -> Access {
        let name = self.name();
        let reads = READERS.iter().any(|start| name.starts_with(start)) && !name.starts_with("getAnd");
        if reads { Access::Read } else { Access::Write }
    }
}

impl<'p> Solver<'_, 'p> {
    /// Models one call, and returns the node for its receivers.
    pub(super) fn open_pool(&mut self, id: usize) -> Node {
        let graph = &mut self.found.graph;
        let [pool, receivers, backing] =
            [Role::Contents, Role::Plumbing, Role::Plumbing].map(|role| graph.node(role, Type::object()));
        graph.watch(pool, Watch::Callbacks(pool));
        self.invocations[id].library = Some(receivers);
        let invocation = self.invocations[id].clone();
        let (site, (parameters, declared_result)) = (invocation.caller.site, invocation.signature());
        let (name, skipped) = (invocation.name(), usize::from(invocation.has_receiver));

        if let Some(receiver) = invocation.arguments.first().copied().flatten().filter(|_| invocation.has_receiver) {
            graph.trail(receiver, receivers);
            graph.watch(receivers, Watch::Served(pool));
            if name != "<init>" {
                let (operand, access, by) = (invocation.caller.first, invocation.access(), Agent::LibraryOnReceiver);
                self.found.dereferences.push(Dereference { site, operand, node: receivers, access, by });
            }
            if name == "<init>" || name.starts_with("set") {
                graph.watch(receivers, Watch::Wraps(backing));
            }
        }
        for (position, (&argument, &declared)) in invocation.arguments[skipped..].iter().zip(parameters).enumerate() {
            let Some(node) = argument else { continue };
            let treatment = invocation.treatment(position, declared);
            match treatment {
                Treatment::Element => graph.edge(node, pool),
                Treatment::Source => graph.watch(node, Watch::Copied(pool)),
                Treatment::Target | Treatment::Backing => graph.watch(node, Watch::Shared(pool)),
            }
            if treatment == Treatment::Backing {
                graph.edge(node, backing);
            }
            if let Some(result) =
                invocation.result.filter(|_| matches!(treatment, Treatment::Target | Treatment::Backing))
            {
                graph.edge(node, result);
            }
            let access = match treatment {
                Treatment::Element | Treatment::Source => Access::Read,
                Treatment::Target => Access::Write,
                Treatment::Backing => invocation.access(),
            };
            let operand = invocation.caller.first + skipped + position;
            self.found.dereferences.push(Dereference { site, operand, node, access, by: Agent::LibraryOnArgument });
        }
        if let Some(result) = invocation.result {
            self.give_result(&invocation, declared_result, result, [pool, receivers, backing]);
        }
        receivers
    }

    fn give_result(&mut self, invocation: &Invocation<'p>, declared: Type, result: Node, nodes: [Node; 3]) {
        let (site, [pool, receivers, backing]) = (invocation.caller.site, nodes);
        self.found.graph.edge(pool, result);
        // An element, or a copy, is no view.
        let is_view = declared != Type::object() && (!invocation.copies() || invocation.name() == "append");
        if is_view {
            self.found.graph.edge(receivers, result);
        }
        let Some(object) = self.library_object(site, declared, result) else { return };
        self.share_contents(object, pool);
        if is_view {
            let cell = self.cell(object, Slot::Backing);
            [receivers, backing].into_iter().for_each(|node| self.found.graph.edge(node, cell));
        }
    }

    /// The object that the library makes for an instruction's result, unless a cast shows that it is the inputs'.
    pub(super) fn library_object(&mut self, site: Site<'p>, declared: Type, result: Node) -> Option<ObjectId> {
        let ty = match site.method.code.as_ref()?.instructions.get(site.pc.index() + 1) {
            Some(Instruction::Checkcast(cast)) if self.analysis.program.is_subtype(*cast, declared) => *cast,
            Some(Instruction::Pop) => return None,
            _ => declared,
        };
        if !may_change(ty) || ty.class_name().is_some_and(|class| self.analysis.program.is_input(class)) {
            return None;
        }
        let object = self.create(ty, Birth::Library(site, result));
        self.found.graph.add_one(result, object);
        Some(object)
    }

    pub(super) fn hand_over(&mut self, watch: Watch<'p>, object: ObjectId) {
        let has_state = self.found.graph.object(object).has_library_state;
        match watch {
            Watch::Wraps(backing) if has_state => {
                let cell = self.cell(object, Slot::Backing);
                self.found.graph.edge(backing, cell);
            }
            Watch::Callbacks(pool) => self.call_back(object, pool),
            Watch::Served(pool) if !has_state => self.call_back(object, pool),
            Watch::Copied(pool) | Watch::Shared(pool) if !has_state => self.found.graph.add_one(pool, object),
            Watch::Copied(pool) => {
                let contents = self.contents(object);
                self.found.graph.edge(contents, pool);
                self.call_back(object, pool);
            }
            Watch::Shared(pool) | Watch::Served(pool) => {
                self.share_contents(object, pool);
                self.call_back(object, pool);
            }
            _ => {}
        }
    }

    /// The library may run the object's methods that it knows of, at any time and in any thread.
    fn call_back(&mut self, object: ObjectId, pool: Node) {
        let exchanges = self.dealings[object.index()].1.unwrap_or_else(|| self.open_callbacks(object, pool));
        if *self.dealings[object.index()].1.insert(exchanges) {
            self.share_contents(object, pool);
        }
    }

    /// Says whether they take or return objects, which are then the object's contents.
    fn open_callbacks(&mut self, object: ObjectId, pool: Node) -> bool {
        let mut exchanges = false;
        for &method in self.callbacks_of(self.found.graph.object(object).ty).iter() {
            let (gate, result) = (self.gate(method), self.flow(method).result);
            if let Some(this) = gate[0] {
                self.found.graph.add_one(this, object);
                self.found.graph.trail(pool, this);
            }
            if gate[1..].iter().chain([&result]).any(Option::is_some) {
                let contents = Some(self.contents(object));
                gate[1..].iter().for_each(|&parameter| self.edge(contents, parameter));
                self.edge(result, contents);
                exchanges = true;
            }
        }
        exchanges
    }

    fn callbacks_of(&mut self, ty: Type) -> Rc<[MethodHandle<'p>]> {
        let (program, index) = (self.analysis.program, &self.analysis.index);
        let callbacks = self.callbacks.entry(ty).or_insert_with(|| {
            let Some(class) = ty.class_name().filter(|&class| program.is_input(class)) else { return Rc::default() };
            let may_be_any = !index.has_whole_hierarchy(class);
            let owners = program.superclasses(class).chain(program.superinterfaces(class));
            let is_callback = |&method: &MethodHandle<'p>| {
                index.is_admitted(method)
                    && method.is_virtual()
                    && (may_be_any || !index.overridden_outside(class, method).is_empty())
                    && program.select_method(ty, method) == Some(method)
            };
            owners.flat_map(|owner| owner.method_handles()).filter(is_callback).collect()
        });
        Rc::clone(callbacks)
    }
}
