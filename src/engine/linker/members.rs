//! Linking fields and methods.

use super::{FieldId, Intrinsic, Key, Linker, Mark, MethodId, StaticSlot};
use crate::engine::action::Variable;
use crate::engine::natives::{self, Native};
use crate::engine::{Frame, VmException};
use crate::heap::{ClassId, Offset, Storage};
use crate::program::{ClassFlags, Constant, FieldHandle, FieldRef, MethodFlags, MethodHandle, MethodRef, Origin, Type};
use crate::program::{names, source_name};
use crate::runtime;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum FieldPlace {
    Instance(Offset),
    Static(StaticSlot),
}

#[derive(Clone, Copy)]
pub struct LinkedField<'p> {
    pub handle: FieldHandle<'p>,
    pub key: Key,
    pub class: ClassId,
    pub place: FieldPlace,
    pub storage: Storage,
}

#[derive(Clone, Copy)]
pub struct LinkedMethod<'p> {
    pub handle: MethodHandle<'p>,
    pub key: Key,
    pub native: Option<Native>,
    pub intrinsic: Option<Intrinsic>,
    pub is_library: bool,
    /// It is neither the library's nor the class path's.
    pub is_input: bool,
    /// Left out of stack traces.
    pub is_hidden: bool,
    /// Whether another thread could notice what it does.
    pub is_observable: bool,
    /// It belongs to a class whose objects never change, and is observed only for the arrays that it is given.
    pub is_of_constant_class: bool,
    /// A constructor whose end freezes final fields.
    pub freezes: bool,
    /// Part of making an exception, whose own stack trace leaves it out.
    pub builds_exception: bool,
}

/// What a call runs.
pub enum Callee {
    Code,
    Native(Native),
}

impl<'p> LinkedField<'p> {
    /// The value of a `static final` constant, which is never read from memory.
    pub fn constant(&self) -> Option<&'p Constant> {
        let field = self.handle.declaration;
        if field.is_static() && field.is_final() { field.constant.as_ref() } else { None }
    }
}

impl LinkedMethod<'_> {
    pub fn callee(&self) -> Result<Callee, VmException> {
        match self.native {
            Some(native) => Ok(Callee::Native(native)),
            None if self.handle.code.is_some() => Ok(Callee::Code),
            None => Err(VmException::no_body(self.handle)),
        }
    }
}

impl<'p> Linker<'p> {
    pub fn field(&mut self, reference: FieldRef) -> Result<FieldId, VmException> {
        if let Some(&id) = self.field_ids.get(&reference) {
            return Ok(id);
        }
        let Some(field) = self.program.resolve_field(reference) else {
            self.class(Type::class(reference.class))?;
            let FieldRef { class, name, .. } = reference;
            return Err(VmException::missing_member("NoSuchFieldError", self.program, class, name, name.to_string()));
        };
        let class = self.class(Type::class(field.class.name))?;
        let earlier = field.class.field_handles().take_while(|&other| other != field).count();
        let id = FieldId(self[class].first_field.0 + earlier as u32);
        self.field_ids.insert(reference, id);
        Ok(id)
    }

    pub fn resolve_method(&mut self, reference: &MethodRef) -> Result<MethodId, VmException> {
        let Some(method) = self.program.resolve_method(reference) else {
            self.class(reference.owner)?;
            let owner = reference.owner.class_name().unwrap_or_else(names::object);
            let message = format!("{}.{}", reference.owner, reference.name);
            return Err(VmException::missing_member("NoSuchMethodError", self.program, owner, reference.name, message));
        };
        Ok(self.method(method))
    }

    pub fn method(&mut self, handle: MethodHandle<'p>) -> MethodId {
        if let Some(&id) = self.method_ids.get(&handle) {
            return id;
        }
        let class = handle.class;
        let is_library = self.program.origin(class.name) == Some(Origin::Library);
        let is_native = is_library && handle.flags.contains(MethodFlags::NATIVE);
        let is_constructor = handle.is_constructor();
        let is_of_constant_class = self.is_marked(class, Mark::Unobserved);
        self.methods.push(LinkedMethod {
            handle,
            key: Key::of(format_args!("{}.{}:{}", class.name, handle.name, handle.result)),
            native: if is_native { natives::find(source_name(handle.name)) } else { None },
            intrinsic: if is_native { Intrinsic::of(handle) } else { None },
            is_library,
            is_input: self.program.origin(class.name) == Some(Origin::Input),
            is_hidden: class.flags.contains(ClassFlags::HIDDEN) || self.is_marked(class, Mark::Hidden),
            is_observable: !is_of_constant_class || handle.parameters.iter().any(|ty| ty.is_array()),
            is_of_constant_class,
            freezes: is_constructor
                && !is_of_constant_class
                && class.fields.iter().any(|field| field.is_final() && !field.is_static()),
            builds_exception: (is_constructor || handle.name.as_str() == "fillInStackTrace")
                && self.program.is_subclass(class.name, names::throwable()),
        });
        let id = MethodId(self.methods.len() as u32 - 1);
        self.method_ids.insert(handle, id);
        id
    }

    /// The method that a call of `resolved` reaches on an object of this class.
    pub fn select(&mut self, class: ClassId, resolved: MethodId) -> Result<MethodId, VmException> {
        if let Some(&selected) = self.selections.get(&(class, resolved)) {
            return Ok(selected);
        }
        let ty = self[class].ty;
        let handle = self[resolved].handle;
        let Some(selected) = self.program.select_method(ty, handle) else {
            let problem = if self.program.is_subtype(ty, Type::class(handle.class.name)) {
                format!("Class {ty} inherits conflicting default methods for {handle}")
            } else {
                format!("Class {ty} does not implement the requested interface {}", handle.class.name)
            };
            return Err(VmException::new("IncompatibleClassChangeError", problem));
        };
        let selected = self.method(selected);
        self.selections.insert((class, resolved), selected);
        Ok(selected)
    }

    /// The user's `static final` fields that hold references, among the classes linked so far.
    pub fn final_static_references(&self) -> Vec<(StaticSlot, FieldId)> {
        let mut found = Vec::new();
        for (id, field) in (0..).map(FieldId).zip(&self.fields) {
            let is_final_reference = field.handle.is_final() && field.storage == Storage::Reference;
            if let FieldPlace::Static(slot) = field.place
                && is_final_reference
                && !self[field.class].is_library
            {
                found.push((slot, id));
            }
        }
        found
    }

    /// Whether a search leaves the field out of its states until it sees it read: a final reference in a user's object.
    pub fn may_go_unread(&self, field: FieldId) -> bool {
        let field = &self[field];
        let is_final_reference = field.storage == Storage::Reference && field.handle.is_final();
        is_final_reference && !field.handle.is_static() && !self[field.class].is_library
    }

    /// The keys and places of those fields in the objects of a class.
    pub fn fields_that_may_go_unread(&self, class: ClassId) -> Vec<(Key, Offset)> {
        let Some(name) = self[class].ty.class_name() else { return Vec::new() };
        let mut found = Vec::new();
        for (id, field) in (0..).map(FieldId).zip(&self.fields) {
            if let FieldPlace::Instance(offset) = field.place
                && self.may_go_unread(id)
                && self.program.is_subclass(name, field.handle.class.name)
            {
                found.push((field.key, offset));
            }
        }
        found
    }

    /// A class as its source calls it, without package or enclosing classes.
    pub fn short_name(&self, class: ClassId) -> String {
        let ty = self[class].ty;
        let simple_name = ty.base_class().and_then(|name| self.program.class(name)?.nesting?.simple_name);
        match simple_name {
            Some(name) => Type::class(name).with_dimensions(ty.dimensions()).to_string(),
            None => names::without_package(&ty.to_string()).into(),
        }
    }

    pub fn short_field_name(&self, field: FieldId) -> String {
        format!("{}.{}", self.short_name(self[field].class), self[field].handle.name)
    }

    /// As `Counter.count` or `int[]`. Its [`Key`] is that of this name.
    pub fn variable_name(&self, variable: Variable) -> String {
        match variable {
            Variable::Field(field) => self[field].handle.to_string(),
            Variable::Element(class) => self[class].ty.to_string(),
        }
    }

    pub fn variable_key(&self, variable: Variable) -> Key {
        match variable {
            Variable::Field(field) => self[field].key,
            Variable::Element(class) => self[class].key,
        }
    }

    /// As `Main.java:7`.
    pub fn source_position(&self, frame: Frame) -> String {
        match (self[frame.method].handle.class.source_file, frame.line) {
            (Some(file), Some(line)) => format!("{file}:{line}"),
            (Some(file), None) => file.to_string(),
            (None, _) => "Unknown Source".into(),
        }
    }

    /// The lines of a stack trace, as `Main.run(Main.java:7)`.
    pub fn stack_trace(&self, frames: impl IntoIterator<Item = Frame>) -> Vec<String> {
        let frames: Vec<_> = frames.into_iter().filter(|frame| !self[frame.method].is_hidden).collect();
        // The library's inner workings tell the reader nothing, unless they are what the user's code called.
        let is_noise = |place: usize| {
            let is_called_by_library = frames.get(place + 1).is_some_and(|caller| self[caller.method].is_library);
            is_called_by_library && runtime::is_internal(self[frames[place].method].handle.class.name)
        };
        let shown = (0..frames.len()).filter(|&place| !is_noise(place)).map(|place| frames[place]);
        shown.map(|frame| format!("{}({})", self[frame.method].handle, self.source_position(frame))).collect()
    }
}
