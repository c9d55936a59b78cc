//! Making objects: instances, arrays and strings.
//!
//! An operation that allocates first asks [`Machine::make_room`] for all that it needs. That may pause it for a
//! collection, or throw `OutOfMemoryError`, before it has changed anything. The `overdraw_` methods skip the question,
//! for the VM's own objects: exceptions, which [`super::exceptions`] keeps in check, and one object for each literal
//! and class of the program.

use super::Machine;
use crate::engine::{Pause, Stop, VmException};
use crate::heap::{ClassId, Ref, Shape, Storage};
use crate::program::Type;

/// HotSpot's limit.
const MAX_ARRAY_LENGTH: usize = i32::MAX as usize - 2;

impl Machine<'_> {
    pub fn make_room(&mut self, words: usize) -> Result<(), Stop> {
        if self.out_of_memory {
            self.out_of_memory = false;
            return Err(VmException::heap_is_full().into());
        }
        if !self.state.heap.has_room(words) {
            return Err(Pause::Collect { words, thorough: false }.into());
        }
        Ok(())
    }

    pub fn allocate(&mut self, class: ClassId, words: usize) -> Result<Ref, Stop> {
        self.make_room(words)?;
        Ok(self.state.heap.allocate(class, words))
    }

    pub fn new_instance(&mut self, class: ClassId) -> Result<Ref, Stop> {
        self.allocate(class, self.linker.instance_words(class))
    }

    /// `class` is the array's own.
    pub fn new_array(&mut self, class: ClassId, length: i32) -> Result<Ref, Stop> {
        let length = usize::try_from(length).map_err(|_| VmException::negative_length(length))?;
        self.make_room(self.array_words(class, length)?)?;
        Ok(self.overdraw_array(class, length))
    }

    pub fn new_reference_array(&mut self, element: Type, values: &[Ref]) -> Result<Ref, Stop> {
        let class = self.linker.library_class(element.array());
        self.make_room(self.array_words(class, values.len())?)?;
        Ok(self.overdraw_reference_array(element, values))
    }

    pub fn new_chars(&mut self, text: &[u16]) -> Result<Ref, Stop> {
        let class = self.linker.string_layout().chars;
        self.make_room(self.array_words(class, text.len())?)?;
        Ok(self.overdraw_chars(text))
    }

    pub fn new_string(&mut self, text: &str) -> Result<Ref, Stop> {
        self.new_utf16_string(&Vec::from_iter(text.encode_utf16()))
    }

    pub fn new_utf16_string(&mut self, text: &[u16]) -> Result<Ref, Stop> {
        let words = self.string_words(text.len())?;
        self.make_room(words)?;
        Ok(self.overdraw_string(text))
    }

    pub fn new_string_array(&mut self, texts: &[String]) -> Result<Ref, Stop> {
        let texts: Vec<Vec<u16>> = texts.iter().map(|text| text.encode_utf16().collect()).collect();
        let mut words = Storage::Reference.array_words(texts.len());
        for text in &texts {
            words += self.string_words(text.len())?;
        }
        self.make_room(words)?;
        let mut strings = Vec::new();
        for text in &texts {
            strings.push(self.overdraw_string(text));
        }
        let string = self.linker.string_layout().class;
        Ok(self.overdraw_reference_array(self.linker[string].ty, &strings))
    }

    pub fn overdraw_instance(&mut self, class: ClassId) -> Ref {
        self.state.heap.allocate(class, self.linker.instance_words(class))
    }

    pub fn overdraw_array(&mut self, class: ClassId, length: usize) -> Ref {
        let words = self.element_storage(class).array_words(length);
        let array = self.state.heap.allocate(class, words);
        self.state.heap.set_length(array, length);
        array
    }

    pub fn overdraw_string(&mut self, text: &[u16]) -> Ref {
        let layout = self.linker.string_layout();
        let chars = self.overdraw_chars(text);
        let string = self.overdraw_instance(layout.class);
        self.state.heap.store_reference(string, layout.value, chars);
        string
    }

    fn overdraw_chars(&mut self, text: &[u16]) -> Ref {
        let class = self.linker.string_layout().chars;
        let chars = self.overdraw_array(class, text.len());
        self.state.heap.elements_mut(chars).copy_from_slice(text);
        chars
    }

    fn overdraw_reference_array(&mut self, element: Type, values: &[Ref]) -> Ref {
        let class = self.linker.library_class(element.array());
        let array = self.overdraw_array(class, values.len());
        for (index, &value) in values.iter().enumerate() {
            self.state.heap.store_reference(array, Storage::Reference.element_offset(index), value);
        }
        array
    }

    fn array_words(&self, class: ClassId, length: usize) -> Result<usize, VmException> {
        if length > MAX_ARRAY_LENGTH {
            return Err(VmException::out_of_memory("Requested array size exceeds VM limit"));
        }
        Ok(self.element_storage(class).array_words(length))
    }

    fn string_words(&mut self, length: usize) -> Result<usize, VmException> {
        let layout = self.linker.string_layout();
        Ok(self.linker.instance_words(layout.class) + self.array_words(layout.chars, length)?)
    }

    pub fn element_storage(&self, array_class: ClassId) -> Storage {
        match self.linker.shapes[array_class] {
            Shape::Array(storage) => storage,
            Shape::Instance { .. } => unreachable!("{} is not an array type", self.linker[array_class].ty),
        }
    }

    pub fn type_of(&self, object: Ref) -> Type {
        self.linker[self.state.heap.class_of(object)].ty
    }

    pub fn is_instance(&mut self, object: Ref, class: ClassId) -> bool {
        !object.is_null() && self.linker.is_subtype(self.state.heap.class_of(object), class)
    }

    pub fn check_cast(&mut self, object: Ref, class: ClassId) -> Result<(), VmException> {
        if object.is_null() || self.is_instance(object, class) {
            return Ok(());
        }
        Err(VmException::cast(self.linker.program, self.type_of(object), self.linker[class].ty))
    }

    /// `None` for null, and for a string that no constructor has filled.
    pub fn string_chars(&mut self, string: Ref) -> Option<&[u16]> {
        if string.is_null() {
            return None;
        }
        let layout = self.linker.string_layout();
        let chars = self.state.heap.load_reference(string, layout.value);
        if chars.is_null() { None } else { Some(self.state.heap.elements(chars)) }
    }

    pub fn string_text(&mut self, string: Ref) -> Option<String> {
        self.string_chars(string).map(String::from_utf16_lossy)
    }
}
