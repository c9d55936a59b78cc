//! Declarations. Flags have the JVM's values where it has them; no flag means the paper's plain declaration.

use std::fmt::Write;

use bitflags::bitflags;

use super::{Annotation, Code, Constant, LazyCode, Symbol, Type, names};

bitflags! {
    #[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
    pub struct ClassFlags: u32 {
        const PUBLIC = 0x1;
        const PRIVATE = 0x2;
        const PROTECTED = 0x4;
        /// A nested class without an enclosing instance.
        const STATIC = 0x8;
        const FINAL = 0x10;
        const INTERFACE = 0x200;
        const ABSTRACT = 0x400;
        const SYNTHETIC = 0x1000;
        const ANNOTATION = 0x2000;
        const ENUM = 0x4000;
        const RECORD = 0x1_0000;
        /// The class of a lambda or method reference, whose frames stack traces leave out.
        const HIDDEN = 0x2_0000;
        /// From a class file: members of one name may differ in their type alone, and a method whose
        /// signature does not fit an inherited one of its name just does not override it.
        const JVM_LINKAGE = 0x4_0000;
    }

    #[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
    pub struct FieldFlags: u32 {
        const PUBLIC = 0x1;
        const PRIVATE = 0x2;
        const PROTECTED = 0x4;
        const STATIC = 0x8;
        const FINAL = 0x10;
        const VOLATILE = 0x40;
        const TRANSIENT = 0x80;
        const SYNTHETIC = 0x1000;
        const ENUM = 0x4000;
    }

    #[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
    pub struct MethodFlags: u32 {
        const PUBLIC = 0x1;
        const PRIVATE = 0x2;
        const PROTECTED = 0x4;
        const STATIC = 0x8;
        const FINAL = 0x10;
        /// Only a note of how it was declared: the code itself enters and leaves the monitor.
        const SYNCHRONIZED = 0x20;
        const BRIDGE = 0x40;
        const VARARGS = 0x80;
        const NATIVE = 0x100;
        const ABSTRACT = 0x400;
        const SYNTHETIC = 0x1000;
        /// Java's default access: only a method of the same package overrides this one.
        const PACKAGE = 0x1_0000;
        /// From a class file: inside this method every `boolean` is the `int` 0 or 1, so `IfFalse` takes an
        /// `int` and comparisons give one. An `int` that leaves as a `boolean` is cut to its lowest bit.
        const INT_BOOLEANS = 0x2_0000;
    }
}

#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Class {
    pub name: Symbol,
    pub flags: ClassFlags,
    /// `None` only for `Object`; an interface has `Object`.
    pub superclass: Option<Symbol>,
    pub interfaces: Vec<Symbol>,
    pub fields: Vec<Field>,
    pub methods: Vec<Method>,
    /// The name of its source file, without folders.
    pub source_file: Option<Symbol>,
    /// The generic signature, in the JVM's notation.
    pub signature: Option<Symbol>,
    pub nesting: Option<Nesting>,
    /// Not empty for a sealed class.
    pub permitted_subclasses: Vec<Symbol>,
    pub record_components: Vec<RecordComponent>,
    pub annotations: Vec<Annotation>,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Nesting {
    pub outer: Symbol,
    /// `None` for an anonymous class.
    pub simple_name: Option<Symbol>,
    /// False for local and anonymous classes.
    pub is_member: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct RecordComponent {
    pub name: Symbol,
    pub ty: Type,
}

#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Field {
    pub name: Symbol,
    pub flags: FieldFlags,
    pub ty: Type,
    /// A constant variable's value. A static field holds it before its class is initialised.
    pub constant: Option<Constant>,
    pub signature: Option<Symbol>,
    pub annotations: Vec<Annotation>,
}

#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Method {
    /// All that tells it from its class's other methods: a [`selector`] for a Java method.
    pub name: Symbol,
    pub flags: MethodFlags,
    /// Without `this`.
    pub parameters: Vec<Type>,
    pub result: Type,
    /// `None` for abstract and native methods.
    pub code: Option<LazyCode>,
    pub throws: Vec<Symbol>,
    pub signature: Option<Symbol>,
    pub annotations: Vec<Annotation>,
    /// Empty, or one list for each parameter.
    pub parameter_annotations: Vec<Vec<Annotation>>,
}

/// The name of a Java method in a language without overloading: `run`, but `put(int,java.lang.Object[])`.
pub fn selector(name: &str, parameters: &[Type]) -> Symbol {
    Symbol::new(&(name.to_owned() + &parameter_list(parameters)))
}

/// What a [`selector`] has after the method's name.
pub fn parameter_list(parameters: &[Type]) -> String {
    let mut text = String::with_capacity(32 * parameters.len());
    for (index, parameter) in parameters.iter().enumerate() {
        text.push(if index == 0 { '(' } else { ',' });
        // Writing to a string cannot fail.
        let _ = write!(text, "{parameter}");
    }
    if !parameters.is_empty() {
        text.push(')');
    }
    text
}

/// A [`selector`] without its parameter types.
pub fn source_name(selector: Symbol) -> &'static str {
    let text = selector.as_str();
    text.split_once('(').map_or(text, |(name, _)| name)
}

impl Class {
    pub fn new(name: Symbol, superclass: Option<Symbol>) -> Self {
        Self {
            name,
            flags: ClassFlags::empty(),
            superclass,
            interfaces: Vec::new(),
            fields: Vec::new(),
            methods: Vec::new(),
            source_file: None,
            signature: None,
            nesting: None,
            permitted_subclasses: Vec::new(),
            record_components: Vec::new(),
            annotations: Vec::new(),
        }
    }

    pub fn is_interface(&self) -> bool {
        self.flags.contains(ClassFlags::INTERFACE)
    }

    pub fn package(&self) -> &'static str {
        names::package_of(self.name.as_str())
    }

    pub fn field(&self, name: Symbol) -> Option<&Field> {
        self.fields.iter().find(|field| field.name == name)
    }

    pub fn method(&self, name: Symbol) -> Option<&Method> {
        self.methods.iter().find(|method| method.name == name)
    }
}

impl Field {
    pub fn new(name: Symbol, flags: FieldFlags, ty: Type) -> Self {
        Self { name, flags, ty, constant: None, signature: None, annotations: Vec::new() }
    }

    pub fn is_static(&self) -> bool {
        self.flags.contains(FieldFlags::STATIC)
    }

    pub fn is_volatile(&self) -> bool {
        self.flags.contains(FieldFlags::VOLATILE)
    }

    pub fn is_final(&self) -> bool {
        self.flags.contains(FieldFlags::FINAL)
    }
}

impl Method {
    pub fn new(name: Symbol, flags: MethodFlags, parameters: Vec<Type>, result: Type, code: Option<Code>) -> Self {
        Self {
            name,
            flags,
            parameters,
            result,
            code: code.map(LazyCode::from),
            throws: Vec::new(),
            signature: None,
            annotations: Vec::new(),
            parameter_annotations: Vec::new(),
        }
    }

    pub fn is_static(&self) -> bool {
        self.flags.contains(MethodFlags::STATIC)
    }

    pub fn is_constructor(&self) -> bool {
        source_name(self.name) == "<init>"
    }

    /// Whether it can override and be overridden.
    pub fn is_virtual(&self) -> bool {
        !self.flags.intersects(MethodFlags::STATIC | MethodFlags::PRIVATE) && !self.is_constructor()
    }

    /// The parameters, and `this` if there is one.
    pub fn argument_count(&self) -> usize {
        self.parameters.len() + usize::from(!self.is_static())
    }

    pub fn annotations_of_parameter(&self, index: usize) -> &[Annotation] {
        self.parameter_annotations.get(index).map_or(&[], Vec::as_slice)
    }

    /// The type that a value declared as `ty` has inside this method.
    pub fn stack_type(&self, ty: Type) -> Type {
        if ty == Type::BOOLEAN && self.flags.contains(MethodFlags::INT_BOOLEANS) { Type::INT } else { ty.on_stack() }
    }
}
