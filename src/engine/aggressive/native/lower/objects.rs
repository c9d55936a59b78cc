//! Allocation, tests of classes, and uncontended monitors.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I8, I32, I64};
use cranelift_codegen::ir::{InstBuilder, Value};

use super::Lowering;
use super::emitter::Memory;
use crate::engine::Initialization;
use crate::engine::aggressive::ir::{SHORT_ARRAY, Slot};
use crate::engine::aggressive::native::context::Context;
use crate::engine::aggressive::native::facts::Shapes;
use crate::engine::aggressive::tables::{Row, Verdict};
use crate::heap::{ARRAY_ELEMENTS, ARRAY_LENGTH, ClassId, LOCK_WORD, Storage};
use crate::program::{ClassFlags, Type, names};
use crate::threads::LockWord;

impl Lowering<'_, '_> {
    /// Takes zeroed words from the nursery.
    fn allocate(&mut self, class: ClassId, words: Value) -> Value {
        let object = self.out.context_variable(offset_of!(Context, top));
        let limit = self.out.context_variable(offset_of!(Context, limit));
        let top = self.out.ins().iadd(object, words);
        let is_full = self.out.ins().icmp(IntCC::UnsignedGreaterThan, top, limit);
        self.stop_if(is_full);
        self.out.set_context_variable(offset_of!(Context, top), top);
        let address = self.address_of(object);
        let header = self.out.constant(I32, class.0.into());
        self.out.store(Memory::Other, address, 0, header);
        self.proofs.add_allocated(object, class);
        object
    }

    pub(super) fn new_instance(&mut self, target: Slot, class: ClassId, words: u32) {
        let words = self.out.constant(I64, words.into());
        let object = self.allocate(class, words);
        self.define(target, Shapes::REFERENCE, object);
    }

    pub(super) fn new_array(&mut self, target: Slot, class: ClassId, storage: Storage, length: Slot) {
        let length = self.frame.get(&mut self.out, length, Shapes::I32);
        let is_unusual = self.out.compare(IntCC::UnsignedGreaterThan, length, SHORT_ARRAY.into());
        self.stop_if(is_unusual);
        let header_and_rounding = self.out.constant(I64, ARRAY_ELEMENTS.0 + size_of::<u64>() as u64 - 1);
        let bytes = self.out.index(header_and_rounding, length, storage.bytes());
        let shift = self.out.constant(I64, size_of::<u64>().ilog2().into());
        let words = self.out.ins().ushr(bytes, shift);
        let array = self.allocate(class, words);
        let address = self.address_of(array);
        self.out.store(Memory::Other, address, ARRAY_LENGTH.0 as usize, length);
        self.define(target, Shapes::REFERENCE, array);
    }

    /// The address of a class's answer in a row of a table. It stops if the row is too short to have one.
    pub(super) fn answer_in<T>(&mut self, row: Value, memory: Memory, class: Value) -> Value {
        let length = self.out.load(I64, memory, row, offset_of!(Row<T>, length));
        let class = self.out.bits_of(class);
        let is_unknown = self.out.ins().icmp(IntCC::UnsignedGreaterThanOrEqual, class, length);
        self.stop_if(is_unknown);
        let start = self.out.load(I64, memory, row, offset_of!(Row<T>, start));
        self.out.index(start, class, size_of::<T>())
    }

    /// A row that the table has, whose rows the context has at this offset.
    pub(super) fn row<T>(&mut self, table: usize, number: u32) -> Value {
        let rows = self.out.reloaded_constant(table);
        self.out.add(rows, i64::from(number) * size_of::<Row<T>>() as i64)
    }

    fn subtype_verdict(&mut self, found: Value, wanted: ClassId) -> Value {
        self.tables.subtypes.add_row(wanted.0);
        let row = self.row::<Verdict>(offset_of!(Context, subtypes), wanted.0);
        let answer = self.answer_in::<Verdict>(row, Memory::Reloaded, found);
        self.out.load(I8, Memory::Constant, answer, 0)
    }

    /// The answer if the class of the object is known.
    fn known_instance(&self, object: Value, wanted: ClassId) -> Option<bool> {
        let linker = &self.machine.linker;
        let class = self.proofs.class_of(object)?;
        Some(linker.program.is_subtype(linker[class].ty, linker[wanted].ty))
    }

    fn has_no_subclass(&self, class: ClassId) -> bool {
        self.machine.linker[class].declaration.is_some_and(|class| class.flags.contains(ClassFlags::FINAL))
    }

    fn has_own_objects(&self, class: ClassId) -> bool {
        let declaration = self.machine.linker[class].declaration;
        !declaration.is_some_and(|class| class.flags.intersects(ClassFlags::ABSTRACT | ClassFlags::INTERFACE))
    }

    pub(super) fn check_cast(&mut self, target: Slot, slot: Slot, wanted: ClassId) {
        let object = self.reference(slot);
        if self.known_instance(object, wanted) != Some(true) {
            self.prepare_stop();
            let passed = self.out.new_block();
            let found = self.class_of(object);
            let was_cold = self.out.is_cold;
            if self.has_own_objects(wanted) {
                let is_same = self.out.compare(IntCC::Equal, found, wanted.0.into());
                self.out.is_cold |= self.has_no_subclass(wanted);
                self.out.jump_if(is_same, passed, &[]);
            }
            if !self.is_known_object(slot, object) {
                let is_null = self.out.compare(IntCC::Equal, object, 0);
                self.out.jump_if(is_null, passed, &[]);
            }
            if self.has_no_subclass(wanted) {
                self.stop();
            } else {
                let verdict = self.subtype_verdict(found, wanted);
                let is_doubtful = self.out.compare(IntCC::NotEqual, verdict, Verdict::Yes as i64);
                self.stop_if(is_doubtful);
                self.out.jump(passed, &[]);
            }
            self.out.is_cold = was_cold;
            self.out.continue_in(passed);
        }
        self.define(target, Shapes::REFERENCE, object);
    }

    /// The table learns of null as of any other class.
    pub(super) fn instance_of(&mut self, target: Slot, object: Slot, wanted: ClassId) {
        let object = self.reference(object);
        let found = self.class_of(object);
        let holds = if let Some(known) = self.known_instance(object, wanted) {
            self.out.constant(I8, known.into())
        } else if self.has_no_subclass(wanted) {
            self.out.compare(IntCC::Equal, found, wanted.0.into())
        } else {
            let verdict = self.subtype_verdict(found, wanted);
            let is_unknown = self.out.compare(IntCC::Equal, verdict, Verdict::Unknown as i64);
            self.stop_if(is_unknown);
            self.out.compare(IntCC::Equal, verdict, Verdict::Yes as i64)
        };
        let result = self.out.ins().uextend(I32, holds);
        self.define(target, Shapes::I32, result);
    }

    /// Stops unless the array is known to take the value.
    pub(super) fn check_element(&mut self, array: Value, value: Value) {
        self.prepare_stop();
        let passed = self.out.new_block();
        let array_class = self.class_of(array);
        if let Some(objects) = self.machine.linker.linked_class(Type::class(names::object()).array()) {
            let takes_all = self.out.compare(IntCC::Equal, array_class, objects.0.into());
            self.out.jump_if(takes_all, passed, &[]);
        }
        let is_null = self.out.compare(IntCC::Equal, value, 0);
        self.out.jump_if(is_null, passed, &[]);

        let number = self.out.bits_of(array_class);
        let count = self.out.reloaded_constant(offset_of!(Context, element_rows));
        let has_no_row = self.out.ins().icmp(IntCC::UnsignedGreaterThanOrEqual, number, count);
        self.stop_if(has_no_row);
        let rows = self.out.reloaded_constant(offset_of!(Context, elements));
        let row_bytes = self.out.constant(I64, size_of::<Row<Verdict>>() as u64);
        let distance = self.out.ins().imul(number, row_bytes);
        let row = self.out.ins().iadd(rows, distance);
        let value_class = self.class_of(value);
        let answer = self.answer_in::<Verdict>(row, Memory::Constant, value_class);
        let verdict = self.out.load(I8, Memory::Constant, answer, 0);
        let is_doubtful = self.out.compare(IntCC::NotEqual, verdict, Verdict::Yes as i64);
        self.stop_if(is_doubtful);
        self.out.jump(passed, &[]);
        self.out.continue_in(passed);
    }

    pub(super) fn check_initialized(&mut self, class: ClassId) {
        if self.machine.initialization(class) == Initialization::Done {
            return;
        }
        self.runtime.watch(class);
        let flags = self.out.context_constant(I64, offset_of!(Context, initialized));
        let flag = self.out.load(I8, Memory::HoistableConstant, flags, class.index());
        let is_doubtful = self.out.compare(IntCC::Equal, flag, 0);
        self.stop_if(is_doubtful);
    }

    /// The object's address, its lock word, and that of a monitor which the running thread owns.
    fn monitor(&mut self, object: Slot) -> [Value; 3] {
        let object = self.reference(object);
        let address = self.address_of(object);
        let word = self.out.load(I32, Memory::LockWord, address, LOCK_WORD.0 as usize);
        let me = self.out.context_constant(I32, offset_of!(Context, me));
        [address, word, me]
    }

    /// As `LockWord::entered`.
    pub(super) fn enter_monitor(&mut self, object: Slot) {
        let [address, word, me] = self.monitor(object);
        self.prepare_stop();
        let done = self.out.new_block();
        let entered = self.out.builder.append_block_param(done, I32);
        let owner = self.out.mask(word, LockWord::OWNER);
        let is_free = self.out.compare(IntCC::Equal, owner, 0);
        let held_once = self.out.add(me, 1);
        let taken = self.out.ins().bor(word, held_once);
        self.out.jump_if(is_free, done, &[taken]);

        let is_anothers = self.out.ins().icmp(IntCC::NotEqual, owner, me);
        self.stop_if(is_anothers);
        let holds = self.out.mask(word, LockWord::HOLDS);
        let is_full = self.out.compare(IntCC::Equal, holds, LockWord::HOLDS.into());
        self.stop_if(is_full);
        let once_more = self.out.add(word, 1);
        self.out.jump(done, &[once_more]);
        self.out.continue_in(done);
        self.out.store(Memory::LockWord, address, LOCK_WORD.0 as usize, entered);
    }

    /// As `LockWord::exited`.
    pub(super) fn exit_monitor(&mut self, object: Slot) {
        let [address, word, me] = self.monitor(object);
        self.prepare_stop();
        let done = self.out.new_block();
        let exited = self.out.builder.append_block_param(done, I32);
        let without_waiters = self.out.mask(word, !LockWord::WAITERS);
        let held_once = self.out.add(me, 1);
        let is_last = self.out.ins().icmp(IntCC::Equal, without_waiters, held_once);
        let free = self.out.mask(word, LockWord::WAITERS);
        self.out.jump_if(is_last, done, &[free]);

        let owner = self.out.mask(word, LockWord::OWNER);
        let is_anothers = self.out.ins().icmp(IntCC::NotEqual, owner, me);
        self.stop_if(is_anothers);
        let holds = self.out.mask(word, LockWord::HOLDS);
        let has_no_more = self.out.compare(IntCC::UnsignedLessThanOrEqual, holds, 1);
        self.stop_if(has_no_more);
        let once_less = self.out.add(word, -1);
        self.out.jump(done, &[once_less]);
        self.out.continue_in(done);
        self.out.store(Memory::LockWord, address, LOCK_WORD.0 as usize, exited);
    }

    /// As `LockWord::notifies_nobody`.
    pub(super) fn notify_nobody(&mut self, object: Slot) {
        let [_, word, me] = self.monitor(object);
        let owner_and_waiters = self.out.mask(word, LockWord::OWNER | LockWord::WAITERS);
        let has_effect = self.out.ins().icmp(IntCC::NotEqual, owner_and_waiters, me);
        self.stop_if(has_effect);
    }
}
