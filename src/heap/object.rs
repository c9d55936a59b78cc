//! Object layout, and checked access to fields and elements.
//!
//! ```text
//! byte    0       4           8        12   16
//! object  class   lock word   fields, of 4 or 8 bytes each
//! array   class   lock word   length   -    elements, of 1 to 8 bytes each
//! ```

use std::ops::{Index, Range};

use bytemuck::{Pod, cast_slice, cast_slice_mut};

use super::{Heap, WORD_BYTES};
use crate::program::Type;
use crate::program::operators::from_int;

pub const LOCK_WORD: Offset = Offset(4);
pub const HEADER_BYTES: u32 = 8;
pub const ARRAY_LENGTH: Offset = Offset(8);
pub const ARRAY_ELEMENTS: Offset = Offset(16);

/// The index of an object's first word.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug, Default)]
pub struct Ref(pub u32);

impl Ref {
    pub const NULL: Self = Self(0);

    pub fn from_bits(bits: u64) -> Self {
        Self(bits as u32)
    }

    pub fn bits(self) -> u64 {
        self.0.into()
    }

    pub fn is_null(self) -> bool {
        self == Self::NULL
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// Updates a reference that is kept in a 64-bit slot.
    pub fn visit_slot(slot: &mut u64, visit: &mut dyn FnMut(&mut Self)) {
        let mut object = Self::from_bits(*slot);
        visit(&mut object);
        *slot = object.bits();
    }
}

/// A class, array or primitive type at run time. Null has class 0.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub struct ClassId(pub u32);

impl ClassId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Bytes from the start of an object.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub struct Offset(pub u64);

/// How a value is kept in memory.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Storage {
    Byte,
    Short,
    Char,
    Word,
    Wide,
    Reference,
}

impl Storage {
    pub fn of_element(ty: Type) -> Self {
        match ty {
            Type::VOID | Type::BOOLEAN | Type::BYTE => Self::Byte,
            Type::SHORT => Self::Short,
            Type::CHAR => Self::Char,
            _ => Self::of_field(ty),
        }
    }

    pub fn of_field(ty: Type) -> Self {
        match ty {
            Type::LONG | Type::DOUBLE => Self::Wide,
            _ if ty.is_reference() => Self::Reference,
            _ => Self::Word,
        }
    }

    pub const fn bytes(self) -> usize {
        match self {
            Self::Byte => 1,
            Self::Short | Self::Char => 2,
            Self::Word | Self::Reference => 4,
            Self::Wide => 8,
        }
    }

    pub fn element_offset(self, index: usize) -> Offset {
        Offset(ARRAY_ELEMENTS.0 + (index * self.bytes()) as u64)
    }

    /// The size of an array of this many such elements.
    pub const fn array_words(self, length: usize) -> usize {
        (ARRAY_ELEMENTS.0 as usize + length * self.bytes()).div_ceil(WORD_BYTES)
    }
}

/// All that the collector knows of a class.
#[derive(Clone, Debug)]
pub enum Shape {
    Instance { words: u32, references: Box<[Offset]> },
    Array(Storage),
}

#[derive(Default)]
pub struct Shapes(Vec<Shape>);

impl Shapes {
    pub fn push(&mut self, shape: Shape) -> ClassId {
        self.0.push(shape);
        ClassId(self.0.len() as u32 - 1)
    }
}

impl Index<ClassId> for Shapes {
    type Output = Shape;

    fn index(&self, class: ClassId) -> &Shape {
        &self.0[class.index()]
    }
}

impl Heap {
    pub(super) fn position<T>(object: Ref, offset: Offset) -> usize {
        (object.index() * WORD_BYTES + offset.0 as usize) / size_of::<T>()
    }

    fn get<T: Pod>(&self, object: Ref, offset: Offset) -> T {
        cast_slice(&self.words)[Self::position::<T>(object, offset)]
    }

    fn set<T: Pod>(&mut self, object: Ref, offset: Offset, value: T) {
        cast_slice_mut(&mut self.words)[Self::position::<T>(object, offset)] = value;
    }

    /// The reference in a cell, counted in half words.
    pub(super) fn cell(&self, cell: usize) -> Ref {
        Ref(cast_slice(&self.words)[cell])
    }

    pub(super) fn set_cell(&mut self, cell: usize, value: Ref) {
        cast_slice_mut(&mut self.words)[cell] = value.0;
    }

    pub fn class_of(&self, object: Ref) -> ClassId {
        ClassId(self.get(object, Offset(0)))
    }

    pub(super) fn set_class(&mut self, object: Ref, class: ClassId) {
        self.set(object, Offset(0), class.0);
    }

    pub fn lock_word(&self, object: Ref) -> u32 {
        self.get(object, LOCK_WORD)
    }

    pub fn set_lock_word(&mut self, object: Ref, word: u32) {
        self.set(object, LOCK_WORD, word);
    }

    pub fn length(&self, array: Ref) -> usize {
        self.get::<u32>(array, ARRAY_LENGTH) as usize
    }

    /// Completes an array that has just been allocated with room for this length.
    pub fn set_length(&mut self, array: Ref, length: usize) {
        self.set(array, ARRAY_LENGTH, length as u32);
    }

    pub fn load(&self, object: Ref, offset: Offset, storage: Storage) -> u64 {
        match storage {
            Storage::Byte => from_int(self.get::<i8>(object, offset).into()),
            Storage::Short => from_int(self.get::<i16>(object, offset).into()),
            Storage::Char => self.get::<u16>(object, offset).into(),
            Storage::Word | Storage::Reference => self.get::<u32>(object, offset).into(),
            Storage::Wide => self.get(object, offset),
        }
    }

    pub fn store(&mut self, object: Ref, offset: Offset, storage: Storage, value: u64) {
        match storage {
            Storage::Byte => self.set(object, offset, value as u8),
            Storage::Short | Storage::Char => self.set(object, offset, value as u16),
            Storage::Word => self.set(object, offset, value as u32),
            Storage::Wide => self.set(object, offset, value),
            Storage::Reference => self.store_reference(object, offset, Ref::from_bits(value)),
        }
    }

    pub fn load_reference(&self, object: Ref, offset: Offset) -> Ref {
        Ref(self.get(object, offset))
    }

    pub fn store_reference(&mut self, object: Ref, offset: Offset, value: Ref) {
        let cell = Self::position::<u32>(object, offset);
        if !self.is_young(object) && self.is_young(value) && !self.is_young(self.cell(cell)) {
            self.remember(cell);
        }
        self.set_cell(cell, value);
    }

    /// The elements of an array whose elements are the size of `T`.
    pub fn elements<T: Pod>(&self, array: Ref) -> &[T] {
        &cast_slice(&self.words)[Self::position::<T>(array, ARRAY_ELEMENTS)..][..self.length(array)]
    }

    /// As [`Self::elements`], for an array of a primitive type.
    pub fn elements_mut<T: Pod>(&mut self, array: Ref) -> &mut [T] {
        let length = self.length(array);
        &mut cast_slice_mut(&mut self.words)[Self::position::<T>(array, ARRAY_ELEMENTS)..][..length]
    }

    /// Copies a range of elements, which may overlap its target and lies within both arrays.
    pub fn copy_elements(&mut self, storage: Storage, source: Ref, range: Range<usize>, target: Ref, at: usize) {
        let byte = |array, index| Self::position::<u8>(array, storage.element_offset(index));
        let start = byte(target, at);
        cast_slice_mut::<_, u8>(&mut self.words).copy_within(byte(source, range.start)..byte(source, range.end), start);
        if storage == Storage::Reference && !self.is_young(target) {
            let first_cell = start / Storage::Reference.bytes();
            for cell in first_cell..first_cell + range.len() {
                self.remember_if_young(cell);
            }
        }
    }

    /// Gives a fresh object of the same class and size the contents of `source`.
    pub fn copy_contents(&mut self, shapes: &Shapes, source: Ref, target: Ref) {
        let words = self.size_of(shapes, source);
        self.words.copy_within(source.index() + 1..source.index() + words, target.index() + 1);
        if !self.is_young(target) {
            self.each_cell(shapes, target, Self::remember_if_young);
        }
    }

    fn remember_if_young(&mut self, cell: usize) {
        if self.is_young(self.cell(cell)) {
            self.remember(cell);
        }
    }

    #[inline]
    pub fn size_of(&self, shapes: &Shapes, object: Ref) -> usize {
        match shapes[self.class_of(object)] {
            Shape::Instance { words, .. } => words as usize,
            Shape::Array(storage) => storage.array_words(self.length(object)),
        }
    }

    /// An object's words, header and all.
    pub fn words_of(&self, shapes: &Shapes, object: Ref) -> &[u64] {
        &self.words[object.index()..][..self.size_of(shapes, object)]
    }

    /// Visits the cells of an object that hold references.
    #[inline]
    pub(super) fn each_cell(&mut self, shapes: &Shapes, object: Ref, mut visit: impl FnMut(&mut Self, usize)) {
        match &shapes[self.class_of(object)] {
            Shape::Instance { references, .. } => {
                for &offset in references {
                    visit(self, Self::position::<u32>(object, offset));
                }
            }
            Shape::Array(Storage::Reference) => {
                let first = Self::position::<u32>(object, ARRAY_ELEMENTS);
                for cell in first..first + self.length(object) {
                    visit(self, cell);
                }
            }
            Shape::Array(_) => {}
        }
    }
}
