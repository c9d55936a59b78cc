//! Loads and stores, with their checks and the write barrier.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I8, I16, I32, I64};
use cranelift_codegen::ir::{InstBuilder, Value};

use super::Lowering;
use super::emitter::{Memory, type_of};
use crate::engine::aggressive::ir::{Number, Operand, Slot};
use crate::engine::aggressive::native::context::Context;
use crate::engine::aggressive::native::facts::Shapes;
use crate::engine::linker::StaticSlot;
use crate::heap::{ARRAY_ELEMENTS, ARRAY_LENGTH, ClassId, Storage};
use crate::program::{BinOp, Type};

/// What the checks since the last label have shown of values.
#[derive(Default)]
pub struct Proofs {
    objects: Vec<Value>,
    classes: Vec<(Value, ClassId)>,
    /// An array and an index.
    bounds: Vec<(Value, Value)>,
    /// Nothing is collected while machine code runs, so what it has allocated is in the nursery.
    young: Vec<Value>,
}

impl Proofs {
    pub fn clear(&mut self) {
        *self = Self::default();
    }

    pub fn add_class(&mut self, object: Value, class: ClassId) {
        self.objects.push(object);
        self.classes.push((object, class));
    }

    pub fn add_allocated(&mut self, object: Value, class: ClassId) {
        self.add_class(object, class);
        self.young.push(object);
    }

    pub fn class_of(&self, object: Value) -> Option<ClassId> {
        self.classes.iter().find(|&&(known, _)| known == object).map(|&(_, class)| class)
    }
}

/// A field, an element or a static, whose checks have been made.
#[derive(Clone, Copy)]
struct Cell {
    /// `None` for a static.
    holder: Option<Value>,
    address: Value,
    offset: usize,
    storage: Storage,
    memory: Memory,
}

impl Lowering<'_, '_> {
    pub(super) fn define(&mut self, target: Slot, shape: Shapes, value: Value) {
        self.frame.set(&mut self.out, target, shape, value);
    }

    pub(super) fn reference(&mut self, slot: Slot) -> Value {
        self.frame.get(&mut self.out, slot, Shapes::REFERENCE)
    }

    pub(super) fn is_known_object(&self, slot: Slot, value: Value) -> bool {
        self.frame.facts[slot].is_non_null || self.proofs.objects.contains(&value)
    }

    pub(super) fn non_null(&mut self, slot: Slot) -> Value {
        let object = self.reference(slot);
        if !self.is_known_object(slot, object) {
            let is_null = self.out.compare(IntCC::Equal, object, 0);
            self.stop_if(is_null);
            self.proofs.objects.push(object);
        }
        object
    }

    pub(super) fn address_of(&mut self, object: Value) -> Value {
        let heap = self.out.context_constant(I64, offset_of!(Context, heap));
        self.out.index(heap, object, size_of::<u64>())
    }

    /// That of null is 0.
    pub(super) fn class_of(&mut self, object: Value) -> Value {
        if let Some(class) = self.proofs.class_of(object) {
            return self.out.constant(I32, class.0.into());
        }
        let address = self.address_of(object);
        self.out.load(I32, Memory::HoistableConstant, address, 0)
    }

    /// That of null is 0. Hoisted above a cast, this may read the word after another object, which the heap has.
    pub(super) fn length_of(&mut self, array: Value) -> Value {
        let address = self.address_of(array);
        self.out.load(I32, Memory::HoistableConstant, address, ARRAY_LENGTH.0 as usize)
    }

    fn locate(&mut self, place: Operand) -> Cell {
        match place {
            Operand::Field { object, field, offset, storage } => {
                let object = self.non_null(object);
                let address = self.address_of(object);
                Cell { holder: Some(object), address, offset: offset.0 as usize, storage, memory: Memory::Field(field) }
            }
            Operand::Element { array, index, storage } => self.locate_element(array, index, storage),
            Operand::Static { field, slot } => {
                let address = self.out.context_constant(I64, offset_of!(Context, statics));
                let storage = self.machine.linker[field].storage;
                Cell { holder: None, address, offset: offset_of_static(slot), storage, memory: Memory::Field(field) }
            }
            _ => unreachable!("{place:?} lies in no cell"),
        }
    }

    fn locate_element(&mut self, array: Slot, index: Slot, storage: Storage) -> Cell {
        let array = self.reference(array);
        let index = self.frame.get(&mut self.out, index, Shapes::I32);
        if !self.proofs.bounds.contains(&(array, index)) {
            // This also fails for a negative index, and for null.
            let length = self.length_of(array);
            let is_outside = self.out.ins().icmp(IntCC::UnsignedGreaterThanOrEqual, index, length);
            self.stop_if(is_outside);
            self.proofs.bounds.push((array, index));
        }
        let start = self.address_of(array);
        let address = self.out.index(start, index, storage.bytes());
        let memory =
            if storage == Storage::Reference { Memory::ReferenceElements } else { Memory::Elements(storage.bytes()) };
        Cell { holder: Some(array), address, offset: ARRAY_ELEMENTS.0 as usize, storage, memory }
    }

    fn read_cell(&mut self, cell: Cell, shape: Shapes) -> Value {
        let stored = match cell.storage {
            Storage::Byte => I8,
            Storage::Short | Storage::Char => I16,
            Storage::Reference => I32,
            Storage::Word | Storage::Wide => type_of(shape),
        };
        let value = self.out.load(stored, cell.memory, cell.address, cell.offset);
        match cell.storage {
            Storage::Byte | Storage::Short => self.out.ins().sextend(I32, value),
            Storage::Char => self.out.ins().uextend(I32, value),
            Storage::Reference => self.out.bits_of(value),
            Storage::Word | Storage::Wide => value,
        }
    }

    fn write_cell(&mut self, cell: Cell, value: Value) {
        let stored = match cell.storage {
            Storage::Byte => self.out.ins().ireduce(I8, value),
            Storage::Short | Storage::Char => self.out.ins().ireduce(I16, value),
            Storage::Reference => self.out.ins().ireduce(I32, value),
            Storage::Word | Storage::Wide => value,
        };
        self.out.store(cell.memory, cell.address, cell.offset, stored);
    }

    pub(super) fn shapes_of(&self, operand: Operand, number: Number) -> Shapes {
        self.frame.facts.of_operand(operand, number, &self.machine.linker).shapes
    }

    /// The operand has this shape.
    pub(super) fn read(&mut self, operand: Operand, shape: Shapes) -> Value {
        match operand {
            Operand::Slot(slot) => self.frame.get(&mut self.out, slot, shape),
            Operand::Constant(bits) => self.out.constant(type_of(shape), bits),
            Operand::Length(array) => {
                let array = self.non_null(array);
                self.length_of(array)
            }
            _ => {
                let cell = self.locate(operand);
                self.read_cell(cell, shape)
            }
        }
    }

    /// As a slot would hold it. The bits of a unit are 0.
    pub(super) fn read_bits(&mut self, operand: Operand, number: Number) -> Value {
        let Some(shape) = self.shapes_of(operand, number).iter().next() else {
            self.check(operand);
            return self.out.constant(I64, 0);
        };
        let value = self.read(operand, shape);
        self.out.bits_of(value)
    }

    /// Makes the checks of an operand whose value is a unit.
    fn check(&mut self, operand: Operand) {
        if operand.can_throw() {
            self.locate(operand);
        }
    }

    pub(super) fn load(&mut self, target: Slot, number: Number, source: Operand) {
        let shapes = self.shapes_of(source, number);
        if shapes.is_empty() {
            self.check(source);
        }
        let values: Vec<_> = shapes.iter().map(|shape| (shape, self.read(source, shape))).collect();
        for (shape, value) in values {
            self.define(target, shape, value);
        }
    }

    /// The slow path makes the object.
    pub(super) fn literal(&mut self, target: Slot, slot: StaticSlot) {
        let statics = self.out.context_constant(I64, offset_of!(Context, statics));
        // Once it is there it stays, and machine code does not go on without it.
        let object = self.out.load(I64, Memory::Constant, statics, offset_of_static(slot));
        let is_missing = self.out.compare(IntCC::Equal, object, 0);
        self.stop_if(is_missing);
        self.define(target, Shapes::REFERENCE, object);
    }

    pub(super) fn store(&mut self, place: Operand, value: Operand, ty: Type) {
        let cell = self.locate(place);
        let shape = Shapes::of_type(ty);
        if shape.is_empty() {
            return;
        }
        let is_null = value == Operand::Constant(0);
        let value = self.read(value, shape);
        if cell.storage == Storage::Reference && !is_null {
            if let (Operand::Element { .. }, Some(array)) = (place, cell.holder) {
                self.check_element(array, value);
            }
            self.write_barrier(cell, value);
        }
        self.write_cell(cell, value);
    }

    pub(super) fn update(&mut self, place: Operand, op: BinOp, number: Number, value: Operand) {
        let shape = Shapes::of_number(number);
        let cell = self.locate(place);
        let value = self.read(value, shape);
        let before = self.read_cell(cell, shape);
        let after = self.arithmetic(op, number, before, value);
        self.write_cell(cell, after);
    }

    pub(super) fn compare_and_set(&mut self, target: Slot, place: Operand, expected: Slot, value: Slot) {
        let Some(shape) = self.shapes_of(place, Number::Int).iter().next() else { return self.stop() };
        let cell = self.locate(place);
        let expected = self.frame.get(&mut self.out, expected, shape);
        let value = self.frame.get(&mut self.out, value, shape);
        let found = self.read_cell(cell, shape);
        let [found, expected] = [found, expected].map(|number| self.out.bits_of(number));
        let differs = self.out.ins().icmp(IntCC::NotEqual, found, expected);
        let done = self.out.new_block();
        self.prepare_stop();
        self.out.jump_if(differs, done, &[]);
        if cell.storage == Storage::Reference {
            self.write_barrier(cell, value);
        }
        self.write_cell(cell, value);
        self.out.jump(done, &[]);
        self.out.continue_in(done);
        let matched = self.out.ins().icmp(IntCC::Equal, found, expected);
        let matched = self.out.ins().uextend(I32, matched);
        self.define(target, Shapes::I32, matched);
    }

    /// Remembers a cell of an old object that is about to refer to a young one, as `Heap::store_reference` does.
    fn write_barrier(&mut self, cell: Cell, value: Value) {
        let Some(holder) = cell.holder.filter(|holder| !self.proofs.young.contains(holder)) else { return };
        let young_end = self.machine.state.heap.young_end as i64;
        // Null wraps round, and so is not young.
        let compare_with_young = |this: &mut Self, condition, object| {
            let below = this.out.add(object, -1);
            this.out.compare(condition, below, young_end - 1)
        };
        self.prepare_stop();
        let done = self.out.new_block();
        let is_young = self.out.compare(IntCC::UnsignedLessThan, holder, young_end);
        self.out.jump_if(is_young, done, &[]);
        let stays_old = compare_with_young(self, IntCC::UnsignedGreaterThanOrEqual, value);
        self.out.jump_if(stays_old, done, &[]);
        let before = self.read_cell(cell, Shapes::REFERENCE);
        let is_remembered = compare_with_young(self, IntCC::UnsignedLessThan, before);
        let was_cold = std::mem::replace(&mut self.out.is_cold, true);
        self.out.jump_if(is_remembered, done, &[]);
        self.remember(cell);
        self.out.jump(done, &[]);
        self.out.is_cold = was_cold;
        self.out.continue_in(done);
    }

    fn remember(&mut self, cell: Cell) {
        let next = self.out.context_variable(offset_of!(Context, next_remembered));
        let end = self.out.context_variable(offset_of!(Context, remembered_end));
        let is_full = self.out.ins().icmp(IntCC::Equal, next, end);
        self.stop_if(is_full);
        let heap = self.out.context_constant(I64, offset_of!(Context, heap));
        let address = self.out.add(cell.address, cell.offset as i64);
        let bytes = self.out.ins().isub(address, heap);
        let shift = self.out.constant(I64, Storage::Reference.bytes().ilog2().into());
        let number = self.out.ins().ushr(bytes, shift);
        self.out.store(Memory::Other, next, 0, number);
        let after = self.out.add(next, size_of::<usize>() as i64);
        self.out.set_context_variable(offset_of!(Context, next_remembered), after);
    }
}

fn offset_of_static(slot: StaticSlot) -> usize {
    slot.index() * size_of::<u64>()
}
