//! The library's classes and members that the VM itself uses.

use super::{FieldId, FieldPlace, Linker, MethodId};
use crate::heap::{ClassId, Offset};
use crate::program::{FieldRef, Symbol, Type, names, source_name};

const GATE: &str = "jtvm.sync.Gate";

#[derive(Clone, Copy)]
pub struct StringLayout {
    pub class: ClassId,
    pub chars: ClassId,
    pub value: Offset,
}

#[derive(Clone, Copy)]
pub struct ThrowableLayout {
    pub message: Offset,
    pub backtrace: Offset,
    pub longs: ClassId,
}

#[derive(Clone, Copy)]
pub struct GateLayout {
    pub class: ClassId,
    pub subject: Offset,
    pub owner: Offset,
    pub owner_field: FieldId,
}

/// Each is linked on first use, so that a program pays only for what it needs.
#[derive(Default)]
pub(super) struct Known {
    string: Option<StringLayout>,
    throwable: Option<ThrowableLayout>,
    gate: Option<GateLayout>,
}

impl Linker<'_> {
    pub fn string_layout(&mut self) -> StringLayout {
        self.known.string.unwrap_or_else(|| {
            let class = self.library_class(Type::class(names::string()));
            let (chars, value) = (self.library_class(Type::CHAR.array()), self.offset(names::string(), "value"));
            *self.known.string.insert(StringLayout { class, chars, value })
        })
    }

    pub fn throwable_layout(&mut self) -> ThrowableLayout {
        self.known.throwable.unwrap_or_else(|| {
            let [message, backtrace] = ["message", "backtrace"].map(|name| self.offset(names::throwable(), name));
            let longs = self.library_class(Type::LONG.array());
            *self.known.throwable.insert(ThrowableLayout { message, backtrace, longs })
        })
    }

    pub fn gate_layout(&mut self) -> GateLayout {
        self.known.gate.unwrap_or_else(|| {
            let gate = Symbol::new(GATE);
            let [subject, owner] = ["subject", "owner"].map(|name| self.offset(gate, name));
            let (class, owner_field) = (self.library_class(Type::class(gate)), self.library_field(gate, "owner"));
            *self.known.gate.insert(GateLayout { class, subject, owner, owner_field })
        })
    }

    pub fn thread_name_offset(&mut self) -> Offset {
        self.offset(names::thread(), "name")
    }

    /// A static method of a class of `jtvm.lang`.
    pub fn system_method(&mut self, class: &str, name: &str) -> MethodId {
        let methods =
            self.program.class(Symbol::new(&format!("jtvm.lang.{class}"))).map(|class| class.method_handles());
        let method = methods.into_iter().flatten().find(|method| source_name(method.name) == name);
        self.method(method.unwrap_or_else(|| panic!("the runtime library lacks {class}.{name}")))
    }

    fn library_field(&mut self, class: Symbol, name: &str) -> FieldId {
        let field = self.field(FieldRef { class, name: Symbol::new(name), ty: None });
        field.unwrap_or_else(|_| panic!("the runtime library lacks {class}.{name}"))
    }

    fn offset(&mut self, class: Symbol, name: &str) -> Offset {
        let field = self.library_field(class, name);
        match self[field].place {
            FieldPlace::Instance(offset) => offset,
            FieldPlace::Static(_) => panic!("the runtime library's {class}.{name} is static"),
        }
    }
}
