//! Handlers for loads and stores, allocation, casts and uncontended monitors.

use std::marker::PhantomData;

use super::dispatch::{Cpu, Flow, Handler, Operation, Tables, handler};
use super::operands::{InField, Mode, OneSource, Place, PlaceAndSource, Source, Width};
use crate::engine::aggressive::ir::Number;
use crate::heap::{ARRAY_LENGTH, LOCK_WORD, Storage};
use crate::threads::LockWord;

/// source, target
struct Load<W, S = ()>(PhantomData<(W, S)>);

impl<W: Width, S: Source> Operation for Load<W, S> {
    #[inline(always)]
    unsafe fn run(cpu: &mut Cpu) -> Option<Flow> {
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
        unsafe {
            let object = cpu.context().statics.add(cpu.take() as usize).read();
            (object != 0).then(|| cpu.put_result::<u32>(object))?;
        }
        cpu.next()
    }
}

/// place, value
struct Store<W, const REFERENCE: bool, P = (), S = ()>(PhantomData<(W, P, S)>);

impl<W: Width, const REFERENCE: bool, P: Place, S: Source> Operation for Store<W, REFERENCE, P, S> {
    #[inline(always)]
    unsafe fn run(cpu: &mut Cpu) -> Option<Flow> {
        unsafe {
            let ((holder, cell), value) = (P::locate::<W>(cpu)?, S::read::<W>(cpu)?);
            if REFERENCE && P::IS_ELEMENT && value as u32 != 0 {
                Tables::get(&cpu.context().tables.elements, cpu.class_of(holder), cpu.class_of(value as u32))?;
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
#[inline(always)]
unsafe fn write_barrier(cpu: &mut Cpu, holder: u32, cell: *mut u32, value: u32) -> Option<()> {
    unsafe {
        let young_end = cpu.context().young_end;
        let is_young = |object: u32| object.wrapping_sub(1) < young_end - 1;
        if holder >= young_end && is_young(value) && !is_young(cell.read()) {
            let remembered = &mut cpu.managed_heap().remembered;
            remembered.spare_capacity_mut().first_mut()?.write((cell.addr() - cpu.heap.addr()) / size_of::<u32>());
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
        unsafe {
            let ((holder, cell), expected, value) = (<InField>::locate::<W>(cpu)?, cpu.take_slot(), cpu.take_slot());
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
    unsafe {
        let heap = cpu.managed_heap();
        let object = heap.top;
        (object + words <= heap.limit).then(|| heap.top = object + words)?;
        cpu.address::<u32>(object as u32, 0).write(class);
        Some(object as u32)
    }
}

/// class, words, target
pub(super) struct New;

impl Operation for New {
    #[inline(always)]
    unsafe fn run(cpu: &mut Cpu) -> Option<Flow> {
        unsafe {
            let (class, words) = (cpu.take(), cpu.take());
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
        /// Longer arrays, and negative lengths, are the slow path's to place.
        const SHORT: u32 = 4096;
        unsafe {
            let (class, element_bytes, length) = (cpu.take(), cpu.take(), cpu.take_slot() as u32);
            (length <= SHORT).then_some(())?;
            let array = allocate(cpu, class, Storage::Byte.array_words((length * element_bytes) as usize))?;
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
        unsafe {
            let (object, wanted) = (cpu.take_slot(), cpu.take());
            let class = cpu.class_of(object as u32);
            let passes = class == wanted
                || if object == 0 { CAST } else { Tables::get(&cpu.context().tables.subtypes, wanted, class)? };
            (passes || !CAST).then(|| cpu.put_result::<u32>(if CAST { object } else { passes.into() }))?;
        }
        cpu.next()
    }
}

/// object
pub(super) struct NullCheck;

impl Operation for NullCheck {
    #[inline(always)]
    unsafe fn run(cpu: &mut Cpu) -> Option<Flow> {
        if unsafe { cpu.take_slot() } == 0 { None } else { cpu.next() }
    }
}

/// object
pub(super) struct Monitor<const ENTER: bool>;

impl<const ENTER: bool> Operation for Monitor<ENTER> {
    #[inline(always)]
    unsafe fn run(cpu: &mut Cpu) -> Option<Flow> {
        unsafe {
            let object = cpu.take_slot() as u32;
            let (cell, me) = (cpu.address::<u32>(object, LOCK_WORD.0), cpu.context().me);
            let word = LockWord(cell.read());
            cell.write(if ENTER { word.entered(me) } else { word.exited(me) }?.0);
        }
        cpu.next()
    }
}

/// object, -, frame, target: a call of `notify` or `notifyAll`
pub(super) struct Notify;

impl Operation for Notify {
    #[inline(always)]
    unsafe fn run(cpu: &mut Cpu) -> Option<Flow> {
        unsafe {
            let object = cpu.take_slot() as u32;
            LockWord(cpu.address::<u32>(object, LOCK_WORD.0).read()).notifies_nobody(cpu.context().me).then_some(())?;
            cpu.taken += 2;
            cpu.put_result::<u32>(0);
        }
        cpu.next()
    }
}
