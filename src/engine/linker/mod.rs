//! Gives classes their layouts and members their numbers, each when it is first needed.
//!
//! The linker only ever grows, and holds nothing that a run changes, so all snapshots of a machine share one.

mod classes;
mod generated;
mod known;
mod marks;
mod members;

use std::fmt::Display;
use std::ops::Index;

use rustc_hash::FxHashMap;

pub use classes::LinkedClass;
pub use known::{GateLayout, ReferenceLayout, ThreadIdentity};
pub use marks::{Intrinsic, Mark};
pub use members::{Callee, FieldPlace, LinkedField, LinkedMethod};

use crate::heap::{ClassId, Offset, Shapes};
use crate::program::{Base, Constant, FieldRef, MethodHandle, Program, Type, Utf16};

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct MethodId(pub u32);

impl MethodId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct FieldId(u32);

/// A place among the machine's statics: a static field, a string literal or a `Class` object.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct StaticSlot(pub u32);

impl StaticSlot {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A hash of a name. Ids depend on the order in which things were linked, and keys do not.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub struct Key(pub u64);

impl Key {
    pub fn of(name: impl Display) -> Self {
        Self(xxhash_rust::xxh3::xxh3_64(name.to_string().as_bytes()))
    }
}

pub struct LinkedStatic {
    pub key: Key,
    pub is_reference: bool,
    /// The value before any code has run, if that is not zero.
    pub initial: Option<Constant>,
}

pub struct Linker<'p> {
    pub program: &'p Program,
    pub shapes: Shapes,
    classes: Vec<LinkedClass<'p>>,
    fields: Vec<LinkedField<'p>>,
    methods: Vec<LinkedMethod<'p>>,
    statics: Vec<LinkedStatic>,
    class_ids: FxHashMap<Type, ClassId>,
    field_ids: FxHashMap<FieldRef, FieldId>,
    fields_by_offset: FxHashMap<(ClassId, Offset), FieldId>,
    method_ids: FxHashMap<MethodHandle<'p>, MethodId>,
    literals: FxHashMap<Utf16, StaticSlot>,
    subtypes: FxHashMap<(ClassId, ClassId), bool>,
    selections: FxHashMap<(ClassId, MethodId), MethodId>,
    known: known::Known,
}

impl<'p> Linker<'p> {
    pub fn new(program: &'p Program) -> Self {
        let mut linker = Self {
            program,
            shapes: Shapes::default(),
            classes: Vec::new(),
            fields: Vec::new(),
            methods: Vec::new(),
            statics: Vec::new(),
            class_ids: FxHashMap::default(),
            field_ids: FxHashMap::default(),
            fields_by_offset: FxHashMap::default(),
            method_ids: FxHashMap::default(),
            literals: FxHashMap::default(),
            subtypes: FxHashMap::default(),
            selections: FxHashMap::default(),
            known: known::Known::default(),
        };
        linker.link_scalar(Type::NULL);
        linker
    }

    #[cfg(native_tier)]
    pub fn method_count(&self) -> usize {
        self.methods.len()
    }

    pub fn statics(&self) -> &[LinkedStatic] {
        &self.statics
    }

    /// Where the interned string with this text is kept, once there is one.
    pub fn literal_slot(&mut self, text: &Utf16) -> StaticSlot {
        if let Some(&slot) = self.literals.get(text) {
            return slot;
        }
        let key = Key(!xxhash_rust::xxh3::xxh3_64(bytemuck::cast_slice(text)));
        let slot = self.add_static(LinkedStatic { key, is_reference: true, initial: None });
        self.literals.insert(text.clone(), slot);
        slot
    }

    /// The method of a number that came from the heap, and so may be anything.
    pub fn checked_method(&self, id: MethodId) -> Option<&LinkedMethod<'p>> {
        self.methods.get(id.0 as usize)
    }

    fn add_static(&mut self, linked: LinkedStatic) -> StaticSlot {
        self.statics.push(linked);
        StaticSlot(self.statics.len() as u32 - 1)
    }
}

/// `Class.getName`.
pub fn java_name(ty: Type) -> String {
    if !ty.is_array() {
        return ty.to_string();
    }
    let brackets = "[".repeat(ty.dimensions().into());
    let letter = match ty.base() {
        Base::Class(class) => return format!("{brackets}L{class};"),
        Base::Void | Base::Null => 'V',
        Base::Boolean => 'Z',
        Base::Byte => 'B',
        Base::Char => 'C',
        Base::Short => 'S',
        Base::Int => 'I',
        Base::Long => 'J',
        Base::Float => 'F',
        Base::Double => 'D',
    };
    format!("{brackets}{letter}")
}

/// The JVM's notation for a type, with dots. That of an array is its name.
pub fn descriptor(ty: Type) -> String {
    java_name(ty.array()).split_off(1)
}

impl<'p> Index<ClassId> for Linker<'p> {
    type Output = LinkedClass<'p>;

    fn index(&self, id: ClassId) -> &Self::Output {
        &self.classes[id.index()]
    }
}

impl<'p> Index<FieldId> for Linker<'p> {
    type Output = LinkedField<'p>;

    fn index(&self, id: FieldId) -> &Self::Output {
        &self.fields[id.0 as usize]
    }
}

impl<'p> Index<MethodId> for Linker<'p> {
    type Output = LinkedMethod<'p>;

    fn index(&self, id: MethodId) -> &Self::Output {
        &self.methods[id.0 as usize]
    }
}
