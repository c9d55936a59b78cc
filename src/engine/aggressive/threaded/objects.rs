//! Handlers for loads and stores, allocation, casts and uncontended monitors.

use std::marker::PhantomData;

use super::dispatch::{Cpu, Flow, Handler, Operation, handler};
use super::operands::{InField, Mode, OneSource, Place, PlaceAndSource, Source, Width};
use crate::engine::aggressive::ir::{Number, SHORT_ARRAY};
use crate::engine::aggressive::tables::Verdict;
use crate::heap::{ARRAY_LENGTH, ClassId, LOCK_WORD, Storage};
use crate::threads::LockWord;

/// source, target
struct Load<W, S = ()>(PhantomData<(W, S)>);

impl<W: Width, S: Source> Operation for Load<W, S> {
    #[inline(always)]
    unsafe fn run(cpu: &mut Cpu) -> Option<Flow> {
        // SAFETY: Encoding: a source of this width, and a slot.
        unsafe {
            let value = S::read::<W>(cpu)?;
            cpu.put_result::<W>(value);
        }
        cpu.next()
    }
}

impl<W: Width> OneSource for Load<W> {
    fn handler<S: Source>() -> Handler {
        handler::<Load<W, S>>()
    }
}

pub(super) fn load(storage: Storage, number: Number, source: Mode) -> Handler {
    match storage {
        Storage::Byte => Load::<i8>::for_chained(source),
        Storage::Short => Load::<i16>::for_chained(source),
        Storage::Char => Load::<u16>::for_chained(source),
        Storage::Word | Storage::Reference => Load::<u32>::for_chained(source),
        Storage::Wide if number == Number::Double => Load::<f64>::for_chained(source),
        Storage::Wide => Load::<u64>::for_chained(source),
    }
}

/// static, target; the slow path makes the object
pub(super) struct Literal;

impl Operation for Literal {
    #[inline(always)]
    unsafe fn run(cpu: &mut Cpu) -> Option<Flow> {
        // SAFETY: Encoding: a linked static and a slot. Typing: the statics reach it.
        unsafe {
            let slot = cpu.take();
            let object = cpu.context().statics.add(slot as usize).read();
            if object == 0 {
                return None;
            }
            cpu.put_result::<u32>(object);
        }
        cpu.next()
    }
}

/// place, value
struct Store<W, const REFERENCE: bool, P = (), S = ()>(PhantomData<(W, P, S)>);

impl<W: Width, const REFERENCE: bool, P: Place, S: Source> Operation for Store<W, REFERENCE, P, S> {
    #[inline(always)]
    unsafe fn run(cpu: &mut Cpu) -> Option<Flow> {
        // SAFETY: Encoding: a place and a source. Typing: the cell holds a `W`, and a field admits the value. Whether
        // an array does is looked up, so the store keeps the typing true.
        unsafe {
            let (holder, cell) = P::locate::<W>(cpu)?;
            let value = S::read::<W>(cpu)?;
            if REFERENCE && P::IS_ELEMENT && value as u32 != 0 {
                let array_class = cpu.class_of(holder);
                let value_class = cpu.class_of(value as u32);
                if cpu.context().tables.elements.get(array_class.0, value_class)? != Verdict::Yes {
                    return None;
                }
            }
            if REFERENCE {
                write_barrier(cpu, holder, cell.cast(), value as u32)?;
            }
            cell.write(W::narrow(value));
        }
        cpu.next()
    }
}

impl<W: Width, const REFERENCE: bool> PlaceAndSource for Store<W, REFERENCE> {
    fn handler<P: Place, S: Source>() -> Handler {
        handler::<Store<W, REFERENCE, P, S>>()
    }
}

pub(super) fn store(storage: Storage, number: Number, place: Mode, value: Mode) -> Handler {
    match storage {
        Storage::Byte => Store::<i8, false>::for_modes(place, value),
        Storage::Short | Storage::Char => Store::<u16, false>::for_modes(place, value),
        Storage::Word => Store::<u32, false>::for_modes(place, value),
        Storage::Reference => Store::<u32, true>::for_modes(place, value),
        Storage::Wide if number == Number::Double => Store::<f64, false>::for_modes(place, value),
        Storage::Wide => Store::<u64, false>::for_modes(place, value),
    }
}

/// Remembers a cell of an old object that is about to refer to a young one, as `Heap::store_reference` does.
/// `None` if the list of such cells would have to grow.
///
/// # Safety
/// `cell` holds a reference, and lies in `holder` or, if that is null, among the statics.
#[inline(always)]
unsafe fn write_barrier(cpu: &mut Cpu, holder: u32, cell: *mut u32, value: u32) -> Option<()> {
    // SAFETY: the caller gives the cell. The list's new length covers the element that has just been written.
    unsafe {
        let young_end = cpu.context().young_end;
        // Null wraps round, and so is not young.
        let is_young = |object: u32| object.wrapping_sub(1) < young_end - 1;
        if holder >= young_end && is_young(value) && !is_young(cell.read()) {
            let remembered = &mut cpu.managed_heap().remembered;
            let spare = remembered.spare_capacity_mut().first_mut()?;
            spare.write((cell.addr() - cpu.heap.addr()) / size_of::<u32>());
            remembered.set_len(remembered.len() + 1);
        }
    }
    Some(())
}

/// object, offset, expected, value, target
pub(super) struct CompareAndSet<W, const REFERENCE: bool>(PhantomData<W>);

impl<W: Width, const REFERENCE: bool> Operation for CompareAndSet<W, REFERENCE> {
    #[inline(always)]
    unsafe fn run(cpu: &mut Cpu) -> Option<Flow> {
        // SAFETY: Encoding: a field and three slots. Typing: the field holds a `W`, and admits the value.
        unsafe {
            let (holder, cell) = <InField>::locate::<W>(cpu)?;
            let expected = cpu.take_slot();
            let value = cpu.take_slot();
            let matches = cell.read().widen() == expected;
            if matches {
                if REFERENCE {
                    write_barrier(cpu, holder, cell.cast(), value as u32)?;
                }
                cell.write(W::narrow(value));
            }
            cpu.put_result::<u32>(matches.into());
        }
        cpu.next()
    }
}

/// Takes zeroed words from the nursery.
#[inline(always)]
unsafe fn allocate(cpu: &mut Cpu, class: u32, words: usize) -> Option<u32> {
    // SAFETY: the words below `limit` belong to the heap's vector.
    unsafe {
        let heap = cpu.managed_heap();
        let object = heap.top;
        if object + words > heap.limit {
            return None;
        }
        heap.top = object + words;
        cpu.address::<u32>(object as u32, 0).write(class);
        Some(object as u32)
    }
}

/// class, words, target
pub(super) struct New;

impl Operation for New {
    #[inline(always)]
    unsafe fn run(cpu: &mut Cpu) -> Option<Flow> {
        // SAFETY: Encoding: a class, the size of its objects, and a slot.
        unsafe {
            let class = cpu.take();
            let words = cpu.take();
            let object = allocate(cpu, class, words as usize)?;
            cpu.put_result::<u32>(object.into());
        }
        cpu.next()
    }
}

/// class, bytes in an element, length, target
pub(super) struct NewArray;

impl Operation for NewArray {
    #[inline(always)]
    unsafe fn run(cpu: &mut Cpu) -> Option<Flow> {
        // SAFETY: Encoding: a class, the size of its elements, and two slots. A short array's size cannot overflow,
        // and includes its length.
        unsafe {
            let class = cpu.take();
            let element_bytes = cpu.take();
            let length = cpu.take_slot() as u32;
            if length > SHORT_ARRAY {
                return None;
            }
            let words = Storage::Byte.array_words((length * element_bytes) as usize);
            let array = allocate(cpu, class, words)?;
            cpu.address::<u32>(array, ARRAY_LENGTH.0).write(length);
            cpu.put_result::<u32>(array.into());
        }
        cpu.next()
    }
}

/// object, class, target
pub(super) struct TypeTest<const CAST: bool>;

impl<const CAST: bool> Operation for TypeTest<CAST> {
    #[inline(always)]
    unsafe fn run(cpu: &mut Cpu) -> Option<Flow> {
        // SAFETY: Encoding: a slot, a class and a slot. Typing: the first holds a reference.
        unsafe {
            let object = cpu.take_slot();
            let wanted = ClassId(cpu.take());
            let class = cpu.class_of(object as u32);
            let passes = if class == wanted {
                true
            } else if object == 0 {
                CAST
            } else {
                match cpu.context().tables.subtypes.get(wanted.0, class)? {
                    Verdict::Unknown => return None,
                    verdict => verdict == Verdict::Yes,
                }
            };
            if CAST && !passes {
                return None;
            }
            cpu.put_result::<u32>(if CAST { object } else { passes.into() });
        }
        cpu.next()
    }
}

/// object
pub(super) struct NullCheck;

impl Operation for NullCheck {
    #[inline(always)]
    unsafe fn run(cpu: &mut Cpu) -> Option<Flow> {
        // SAFETY: Encoding: the operand is a slot.
        let object = unsafe { cpu.take_slot() };
        if object == 0 { None } else { cpu.next() }
    }
}

/// object
pub(super) struct Monitor<const ENTER: bool>;

impl<const ENTER: bool> Operation for Monitor<ENTER> {
    #[inline(always)]
    unsafe fn run(cpu: &mut Cpu) -> Option<Flow> {
        // SAFETY: Encoding: the operand is a slot. Typing: it holds a reference, and null has a lock word too.
        unsafe {
            let object = cpu.take_slot() as u32;
            let cell = cpu.address::<u32>(object, LOCK_WORD.0);
            let me = cpu.context().me;
            let before = LockWord(cell.read());
            let after = if ENTER { before.entered(me)? } else { before.exited(me)? };
            cell.write(after.0);
        }
        cpu.next()
    }
}

/// object, -, frame, target: a call of `notify` or `notifyAll`
pub(super) struct Notify;

impl Operation for Notify {
    #[inline(always)]
    unsafe fn run(cpu: &mut Cpu) -> Option<Flow> {
        // SAFETY: Encoding: the first and the fourth operand are slots. Typing: the first holds a reference.
        unsafe {
            let object = cpu.take_slot() as u32;
            let word = LockWord(cpu.address::<u32>(object, LOCK_WORD.0).read());
            if !word.notifies_nobody(cpu.context().me) {
                return None;
            }
            cpu.taken += 2;
            cpu.put_result::<u32>(0);
        }
        cpu.next()
    }
}
