//! What is assumed of library classes and methods, by their names.
//!
//! These are tables, and not annotations in jtvm's own library, because they must also hold for classes that carry no
//! annotation of ours: those of a real JDK, of any jar on the class path, and missing ones.

use super::calls::Invocation;
use crate::guards::index::{Access, Call};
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
    let is_immutable = ty.class_name().is_some_and(|class| IMMUTABLE.contains(&class.as_str()));
    ty.is_reference() && ty != Type::NULL && !is_immutable
}

pub fn is_input_class(program: &Program, ty: Type) -> bool {
    ty.class_name().is_some_and(|class| program.is_input(class))
}

/// Whether library code has fields or elements of its own to work on in an object of this type.
pub fn has_state(program: &Program, ty: Type) -> bool {
    let Some(class) = ty.class_name().filter(|&class| program.is_input(class)) else { return true };
    let inputs = program.superclasses(class).take_while(|class| program.is_input(class.name));
    let library_superclass = inputs.last().and_then(|class| class.superclass);
    library_superclass.is_some_and(|superclass| !STATELESS.contains(&superclass.as_str()))
}

/// The call of `toString` on its last argument, if that is all that a library call does with it.
pub fn conversion_to_text<'p>(program: &'p Program, call: Call<'p>) -> Option<Call<'p>> {
    let method = call.name.as_str().strip_suffix("(java.lang.Object)")?;
    let converts = matches!(method, "valueOf" | "append" | "print" | "println" | "toString");
    if !converts || !call.owner.as_str().starts_with("java.") {
        return None;
    }
    let owner = names::object();
    let name = Symbol::new("toString");
    let resolved = program.class(owner)?.methods_named(name).next();
    Some(Call { owner, name, resolved, is_virtual: true, operation: None })
}

/// Whether the method looks at nothing but the identity or the monitor of an object.
pub fn is_inert(method: MethodHandle) -> bool {
    let class = method.class.name.as_str();
    let name = source_name(method.name);
    STATELESS.contains(&class) && name != "clone"
        || matches!((class, name), ("java.lang.Thread", "holdsLock") | ("java.lang.System", "identityHashCode"))
}

/// What a library call may do with one argument.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Treatment {
    /// Keeps it among the contents, as `add` does.
    Element,
    /// Reads its contents, as `addAll` does.
    Source,
    /// Reads and changes its contents, as `toArray` does.
    Target,
    /// As a target, and goes on working on it through the result or the receiver, as `unmodifiableList` does.
    Backing,
}

/// The method that a library call names, as far as the model needs it.
pub struct LibraryMethod<'p> {
    name: &'static str,
    class: &'static str,
    has_receiver: bool,
    pub parameters: &'p [Type],
    pub result: Type,
}

impl<'p> LibraryMethod<'p> {
    pub fn of(invocation: &Invocation<'p>) -> Self {
        use Instruction as I;
        let (parameters, result): (&[Type], Type) = match (invocation.resolved(), invocation.caller.site.instruction())
        {
            (Some(method), _) => (&method.declaration.parameters, method.result),
            (None, I::InvokeStatic(named) | I::InvokeSpecial(named) | I::InvokeVirtual(named)) => {
                (&named.parameters, named.result)
            }
            (None, I::InvokeOpaque(call)) => (&call.parameters, call.result),
            (None, _) => (&[], Type::object()),
        };
        Self {
            name: invocation.call.map_or("", |call| source_name(call.name)),
            class: invocation.call.map_or("", |call| call.owner.as_str()),
            has_receiver: invocation.has_receiver,
            parameters,
            result,
        }
    }

    pub fn is_constructor(&self) -> bool {
        self.name == "<init>"
    }

    /// Whether the receiver may go on working on the arguments.
    pub fn may_wrap_arguments(&self) -> bool {
        self.is_constructor() || self.name.starts_with("set")
    }

    /// An element, or a copy, is no view of the operands.
    pub fn returns_view(&self) -> bool {
        self.result != Type::object() && (!self.copies() || self.name == "append")
    }

    fn copies(&self) -> bool {
        let makes_collection = self.is_constructor() && self.class.starts_with("java.util.");
        COPIERS.contains(&self.name) || self.name.starts_with("to") || makes_collection
    }

    pub fn treatment(&self, position: usize) -> Treatment {
        match (self.name, position) {
            ("arraycopy", 0) => return Treatment::Source,
            ("arraycopy" | "toArray" | "drainTo", _) => return Treatment::Target,
            ("addAll", 0) if !self.has_receiver => return Treatment::Target,
            _ => {}
        }
        if self.parameters[position] == Type::object() {
            Treatment::Element
        } else if self.copies() {
            Treatment::Source
        } else {
            Treatment::Backing
        }
    }

    /// What it does to its receiver.
    pub fn access(&self) -> Access {
        let reads = READERS.iter().any(|start| self.name.starts_with(start)) && !self.name.starts_with("getAnd");
        if reads { Access::Read } else { Access::Write }
    }

    pub fn access_to_argument(&self, treatment: Treatment) -> Access {
        match treatment {
            Treatment::Element | Treatment::Source => Access::Read,
            Treatment::Target => Access::Write,
            Treatment::Backing => self.access(),
        }
    }
}
