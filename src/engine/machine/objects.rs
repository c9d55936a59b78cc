//! Making objects: instances, arrays, strings and `Class` objects.

use super::Machine;
use crate::engine::linker::StaticSlot;
use crate::engine::{Fault, Pause, Stop};
use crate::heap::{ClassId, Offset, Ref, Shape, Storage};
use crate::program::operators::from_int;
use crate::program::{Constant, Type, Utf16, names};

/// The hidden cell of a `Class` object that says which class it stands for; 0 in one that bytecode made.
const MIRRORED: Offset = Offset(8);
/// HotSpot's limit.
const MAX_ARRAY_LENGTH: i32 = i32::MAX - 2;

impl Machine<'_> {
    pub fn allocate(&mut self, class: ClassId, words: usize) -> Result<Ref, Stop> {
        if std::mem::take(&mut self.out_of_memory) {
            return Err(Fault::out_of_memory("Java heap space").into());
        }
        self.state.heap.allocate(class, words).ok_or(Pause::Collect { words, thorough: false }.into())
    }

    pub fn new_instance(&mut self, class: ClassId) -> Result<Ref, Stop> {
        self.allocate(class, self.linker.instance_words(class))
    }

    /// `class` is the array's own.
    pub fn new_array(&mut self, class: ClassId, length: i32) -> Result<Ref, Stop> {
        if length < 0 {
            return Err(Fault::negative_length(length).into());
        }
        if length > MAX_ARRAY_LENGTH {
            return Err(Fault::out_of_memory("Requested array size exceeds VM limit").into());
        }
        let array = self.allocate(class, self.element_storage(class).array_words(length as usize))?;
        self.state.heap.set_length(array, length as usize);
        Ok(array)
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

    pub fn check_cast(&mut self, object: Ref, class: ClassId) -> Result<(), Fault> {
        if object.is_null() || self.is_instance(object, class) {
            return Ok(());
        }
        Err(Fault::cast(self.linker.program, self.type_of(object), self.linker[class].ty))
    }

    // The VM's own objects are made where no collection is possible, so they never fail.

    pub fn system_instance(&mut self, class: ClassId) -> Ref {
        self.state.heap.allocate_anyway(class, self.linker.instance_words(class))
    }

    pub fn system_array(&mut self, class: ClassId, length: usize) -> Ref {
        let array = self.state.heap.allocate_anyway(class, self.element_storage(class).array_words(length));
        self.state.heap.set_length(array, length);
        array
    }

    pub fn reference_array(&mut self, element: Type, values: &[Ref]) -> Ref {
        let class = self.linker.library_class(element.array());
        let array = self.system_array(class, values.len());
        for (index, &value) in values.iter().enumerate() {
            self.state.heap.store_reference(array, Storage::Reference.element_offset(index), value);
        }
        array
    }

    pub fn new_chars(&mut self, text: &[u16]) -> Ref {
        let class = self.linker.string_layout().chars;
        let chars = self.system_array(class, text.len());
        self.state.heap.elements_mut(chars).copy_from_slice(text);
        chars
    }

    pub fn new_string(&mut self, text: &str) -> Ref {
        self.string_of(&text.encode_utf16().collect::<Vec<_>>())
    }

    fn string_of(&mut self, text: &[u16]) -> Ref {
        let layout = self.linker.string_layout();
        let (chars, string) = (self.new_chars(text), self.system_instance(layout.class));
        self.state.heap.store_reference(string, layout.value, chars);
        string
    }

    /// `None` for null, and for a string that no constructor has filled.
    pub fn string_chars(&mut self, string: Ref) -> Option<&[u16]> {
        let (value, heap) = (self.linker.string_layout().value, &self.state.heap);
        let chars = (!string.is_null()).then(|| heap.load_reference(string, value))?;
        (!chars.is_null()).then(|| heap.elements(chars))
    }

    pub fn string_text(&mut self, string: Ref) -> Option<String> {
        self.string_chars(string).map(String::from_utf16_lossy)
    }

    /// The interned string of this text. If there is none yet, it is `candidate` or else a new one.
    pub fn intern(&mut self, text: &Utf16, candidate: Option<Ref>) -> Ref {
        let slot = self.linker.literal_slot(text);
        self.memoized(slot, |machine| candidate.unwrap_or_else(|| machine.string_of(text)))
    }

    /// A class's `Class` object.
    pub fn mirror(&mut self, class: ClassId) -> Ref {
        self.memoized(self.linker[class].mirror, |machine| {
            let class_class = machine.linker.library_class(Type::class(names::class()));
            let mirror = machine.system_instance(class_class);
            machine.state.heap.store(mirror, MIRRORED, Storage::Word, class.0.into());
            mirror
        })
    }

    /// The class that a `Class` object stands for.
    pub fn mirrored(&self, mirror: Ref) -> Result<ClassId, Fault> {
        if mirror.is_null() {
            return Err(Fault::null_argument());
        }
        match self.state.heap.load(mirror, MIRRORED, Storage::Word) {
            0 => Err(Fault::new("IllegalArgumentException", "this Class object stands for no class")),
            class => Ok(ClassId(class as u32)),
        }
    }

    pub fn constant(&mut self, constant: &Constant) -> Result<u64, Fault> {
        Ok(match constant {
            Constant::String(text) => self.intern(text, None).bits(),
            Constant::Class(ty) => {
                let class = self.linker.class(*ty)?;
                self.mirror(class).bits()
            }
            _ => Self::primitive_constant(constant).unwrap_or(0),
        })
    }

    /// The bits of a constant that needs no object.
    pub fn primitive_constant(constant: &Constant) -> Option<u64> {
        match *constant {
            Constant::Unit | Constant::Null => Some(0),
            Constant::Boolean(value) => Some(value.into()),
            Constant::Int(value) => Some(from_int(value)),
            Constant::Long(value) => Some(value.cast_unsigned()),
            Constant::Float(bits) => Some(bits.into()),
            Constant::Double(bits) => Some(bits),
            Constant::String(_) | Constant::Class(_) => None,
        }
    }

    /// Makes room for the statics that have been linked since this state last looked.
    pub fn fit_statics(&mut self) {
        while let Some(linked) = self.linker.statics().get(self.state.statics.len()) {
            let (slot, initial) = (self.state.statics.len(), linked.initial.clone());
            self.state.statics.push(0);
            if let Some(value) = initial.and_then(|constant| self.constant(&constant).ok()) {
                self.state.statics[slot] = value;
            }
        }
    }

    pub(super) fn static_value(&mut self, slot: StaticSlot) -> &mut u64 {
        if slot.0 as usize >= self.state.statics.len() {
            self.fit_statics();
        }
        &mut self.state.statics[slot.0 as usize]
    }

    fn memoized(&mut self, slot: StaticSlot, make: impl FnOnce(&mut Self) -> Ref) -> Ref {
        if *self.static_value(slot) == 0 {
            *self.static_value(slot) = make(self).bits();
        }
        Ref::from_bits(*self.static_value(slot))
    }
}
