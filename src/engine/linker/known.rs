//! The library's classes and members that the VM itself uses. `jtvm/lang/Vm.java` lists them for the library's side.

use rustc_hash::FxHashSet;

use super::{FieldId, FieldPlace, Linker, MethodId};
use crate::heap::{ClassId, Offset};
use crate::program::{Class, FieldRef, Symbol, Type, names, source_name};

const GATE: &str = "jtvm.sync.Gate";
const TERMINATOR: &str = "jtvm.lang.Terminator";

#[derive(Clone, Copy)]
pub struct StringLayout {
    pub class: ClassId,
    pub chars: ClassId,
    pub value: Offset,
}

#[derive(Clone, Copy)]
pub struct ThrowableLayout {
    pub message: Offset,
    pub cause: Offset,
    pub backtrace: Offset,
    pub longs: ClassId,
}

#[derive(Clone, Copy)]
pub struct GateLayout {
    pub class: ClassId,
    pub subject: Offset,
    pub owner: Offset,
    pub owner_field: FieldId,
    pub is_prompt: Offset,
}

/// The fields by which a program can tell two threads apart that do the same.
#[derive(Clone, Copy)]
pub struct ThreadIdentity {
    pub name: Offset,
    /// A `long`.
    pub id: Offset,
}

/// Of `java.lang.ref`.
#[derive(Clone, Copy)]
pub struct ReferenceLayout {
    pub class: ClassId,
    pub soft: ClassId,
    pub referent: Offset,
    pub queue: Offset,
    pub next: Offset,
    pub head: Offset,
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
        if let Some(layout) = self.known.string {
            return layout;
        }
        let layout = StringLayout {
            class: self.library_class(Type::class(names::string())),
            chars: self.library_class(Type::CHAR.array()),
            value: self.offset(names::string(), "value"),
        };
        self.known.string = Some(layout);
        layout
    }

    pub fn throwable_layout(&mut self) -> ThrowableLayout {
        if let Some(layout) = self.known.throwable {
            return layout;
        }
        let layout = ThrowableLayout {
            message: self.offset(names::throwable(), "message"),
            cause: self.offset(names::throwable(), "cause"),
            backtrace: self.offset(names::throwable(), "backtrace"),
            longs: self.library_class(Type::LONG.array()),
        };
        self.known.throwable = Some(layout);
        layout
    }

    pub fn gate_layout(&mut self) -> GateLayout {
        if let Some(layout) = self.known.gate {
            return layout;
        }
        let gate = Symbol::new(GATE);
        let layout = GateLayout {
            class: self.library_class(Type::class(gate)),
            subject: self.offset(gate, "subject"),
            owner: self.offset(gate, "owner"),
            is_prompt: self.offset(gate, "isPrompt"),
            owner_field: self.library_field(gate, "owner"),
        };
        self.known.gate = Some(layout);
        layout
    }

    /// The class of the thread that shuts the program down after a signal, and its field for the exit status.
    pub fn terminator_layout(&mut self) -> (ClassId, Offset) {
        let terminator = Symbol::new(TERMINATOR);
        let class = self.library_class(Type::class(terminator));
        let status = self.offset(terminator, "status");
        (class, status)
    }

    /// `None` unless the program has used references.
    pub fn reference_layout(&mut self) -> Option<ReferenceLayout> {
        let reference = Symbol::new("java.lang.ref.Reference");
        Some(ReferenceLayout {
            class: self.linked_class(Type::class(reference))?,
            soft: self.library_class(Type::class("java.lang.ref.SoftReference".into())),
            referent: self.offset(reference, "referent"),
            queue: self.offset(reference, "queue"),
            next: self.offset(reference, "next"),
            head: self.offset("java.lang.ref.ReferenceQueue".into(), "head"),
        })
    }

    /// Among the classes linked so far.
    pub fn subclasses(&mut self, class: ClassId) -> FxHashSet<ClassId> {
        (0..self.classes.len() as u32)
            .map(ClassId)
            .filter(|&other| self[other].ty.class_name().is_some() && self.is_subtype(other, class))
            .collect()
    }

    pub fn thread_name_offset(&mut self) -> Offset {
        self.offset(names::thread(), "name")
    }

    pub fn thread_identity(&mut self) -> ThreadIdentity {
        ThreadIdentity { name: self.thread_name_offset(), id: self.offset(names::thread(), "idAboveMain") }
    }

    /// A static method of a class of `jtvm.lang`.
    pub fn system_method(&mut self, class: &str, name: &str) -> MethodId {
        let declaration = self.program.class(Symbol::new(&format!("jtvm.lang.{class}")));
        let mut methods = declaration.into_iter().flat_map(Class::method_handles);
        let method = methods.find(|method| source_name(method.name) == name);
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
