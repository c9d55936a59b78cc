//! The places that operands come from. Each is a type, so that one generic handler gives all its variants.

use std::marker::PhantomData;

use super::dispatch::{Cpu, Handler};
use crate::engine::aggressive::ir::Number;
use crate::heap::{ARRAY_ELEMENTS, ARRAY_LENGTH, ClassId};
use crate::program::operators::from_int;

/// How a value lies in memory. The integer types stand for themselves, and `u32` for references too.
pub(super) trait Width: Copy + 'static {
    const NUMBER: Number;
    fn widen(self) -> u64;
    fn narrow(bits: u64) -> Self;
}

macro_rules! widths {
    ($($ty:ty: $number:ident, $widen:expr, $narrow:expr;)*) => {$(
        impl Width for $ty {
            const NUMBER: Number = Number::$number;
            #[inline(always)]
            fn widen(self) -> u64 {
                $widen(self)
            }
            #[inline(always)]
            fn narrow(bits: u64) -> Self {
                $narrow(bits)
            }
        }
    )*};
}

widths! {
    i8: Int, |value: i8| from_int(value.into()), |bits| bits as i8;
    i16: Int, |value: i16| from_int(value.into()), |bits| bits as i16;
    u16: Int, u64::from, |bits| bits as u16;
    u32: Int, u64::from, |bits| bits as u32;
    u64: Long, |value| value, |bits| bits;
    f32: Float, |value: f32| u64::from(value.to_bits()), |bits| f32::from_bits(bits as u32);
    f64: Double, f64::to_bits, f64::from_bits;
}

impl Cpu {
    /// The instruction's next operand.
    #[inline(always)]
    pub(super) unsafe fn take(&mut self) -> u32 {
        // SAFETY: Encoding: the operands follow the handler's word, and a handler takes no more than there are.
        let operand = unsafe { self.ip.add(1).cast::<u32>().add(self.taken).read() };
        self.taken += 1;
        operand
    }

    /// The next two operands, as one number.
    #[inline(always)]
    pub(super) unsafe fn take_wide(&mut self) -> u64 {
        // SAFETY: Encoding, as for `take`. The pair may begin in the middle of a word.
        let operand = unsafe { self.ip.add(1).cast::<u32>().add(self.taken).cast::<u64>().read_unaligned() };
        self.taken += 2;
        operand
    }

    /// The value of the slot that the next operand names.
    #[inline(always)]
    pub(super) unsafe fn take_slot(&mut self) -> u64 {
        // SAFETY: Encoding: the operand is a slot. Frame: that lies in the stack.
        unsafe {
            let slot = self.take();
            self.frame.add(slot as usize).read()
        }
    }

    #[inline(always)]
    pub(super) unsafe fn set_slot<W: Width>(&mut self, slot: u32, bits: u64) {
        // SAFETY: Frame: callers pass only slots that an instruction names.
        unsafe { self.frame.add(slot as usize).write(bits) };
        match W::NUMBER {
            Number::Double => self.float_accumulator = f64::from_bits(bits),
            _ => self.accumulator = bits,
        }
    }

    /// Writes the slot that the next operand names, and the accumulator.
    #[inline(always)]
    pub(super) unsafe fn put_result<W: Width>(&mut self, bits: u64) {
        // SAFETY: Encoding: the operand is a slot.
        unsafe {
            let slot = self.take();
            self.set_slot::<W>(slot, bits);
        }
    }

    /// The address of a part of an object. Null is an object too, with a header and a length of 0.
    #[inline(always)]
    pub(super) fn address<T>(&self, object: u32, offset: u64) -> *mut T {
        self.heap.wrapping_add(object as usize).wrapping_byte_add(offset as usize).cast()
    }

    #[inline(always)]
    pub(super) unsafe fn class_of(&self, object: u32) -> ClassId {
        // SAFETY: Typing: callers pass only references, and every object begins with its class.
        ClassId(unsafe { self.address::<u32>(object, 0).read() })
    }

    #[inline(always)]
    unsafe fn length_of(&self, array: u32) -> u32 {
        // SAFETY: Typing: callers pass only arrays and null, which has a length too.
        unsafe { self.address::<u32>(array, ARRAY_LENGTH.0).read() }
    }
}

pub(super) trait Source {
    /// Takes its operands from the instruction. `None` if reading throws.
    ///
    /// # Safety
    /// The four facts hold, and the next operands were encoded for this source, of a value that lies as a `W`.
    unsafe fn read<W: Width>(cpu: &mut Cpu) -> Option<u64>;
}

/// A source that can be written.
pub(super) trait Place {
    const IS_ELEMENT: bool = false;
    /// The object that holds the cell, or null for a static, and the cell's address. `None` if the access throws.
    ///
    /// # Safety
    /// As for [`Source::read`].
    unsafe fn locate<W: Width>(cpu: &mut Cpu) -> Option<(u32, *mut W)>;
}

pub(super) struct InSlot;
pub(super) struct InAccumulator;
pub(super) struct Immediate;
pub(super) struct InField<Object = InSlot>(PhantomData<Object>);
pub(super) struct InElement<Array = InSlot, Index = InSlot>(PhantomData<(Array, Index)>);
pub(super) struct LengthOf<Array = InSlot>(PhantomData<Array>);
pub(super) struct InStatic;

impl Source for InSlot {
    #[inline(always)]
    unsafe fn read<W: Width>(cpu: &mut Cpu) -> Option<u64> {
        // SAFETY: Encoding: the operand is a slot.
        Some(unsafe { cpu.take_slot() })
    }
}

impl Source for InAccumulator {
    #[inline(always)]
    unsafe fn read<W: Width>(cpu: &mut Cpu) -> Option<u64> {
        Some(if matches!(W::NUMBER, Number::Double) { cpu.float_accumulator.to_bits() } else { cpu.accumulator })
    }
}

impl Source for Immediate {
    #[inline(always)]
    unsafe fn read<W: Width>(cpu: &mut Cpu) -> Option<u64> {
        // SAFETY: Encoding: a constant takes two operands if its number is wide, and else one.
        Some(unsafe { if size_of::<W>() == 8 { cpu.take_wide() } else { cpu.take().into() } })
    }
}

impl<Array: Source> Source for LengthOf<Array> {
    #[inline(always)]
    unsafe fn read<W: Width>(cpu: &mut Cpu) -> Option<u64> {
        // SAFETY: Encoding: the array's source comes next. Typing: it holds an array or null.
        unsafe {
            let array = Array::read::<u32>(cpu)? as u32;
            if array == 0 {
                return None;
            }
            Some(cpu.length_of(array).into())
        }
    }
}

impl<P: Place> Source for P {
    #[inline(always)]
    unsafe fn read<W: Width>(cpu: &mut Cpu) -> Option<u64> {
        // SAFETY: Typing: the cell that a place locates holds a `W`.
        unsafe {
            let (_, cell) = P::locate::<W>(cpu)?;
            Some(cell.read().widen())
        }
    }
}

impl<Object: Source> Place for InField<Object> {
    #[inline(always)]
    unsafe fn locate<W: Width>(cpu: &mut Cpu) -> Option<(u32, *mut W)> {
        // SAFETY: Encoding: the object's source comes next, and then the field's offset.
        unsafe {
            let object = Object::read::<u32>(cpu)? as u32;
            let offset = cpu.take();
            if object == 0 {
                return None;
            }
            Some((object, cpu.address(object, offset.into())))
        }
    }
}

impl<Array: Source, Index: Source> Place for InElement<Array, Index> {
    const IS_ELEMENT: bool = true;

    #[inline(always)]
    unsafe fn locate<W: Width>(cpu: &mut Cpu) -> Option<(u32, *mut W)> {
        // SAFETY: Encoding: the array's source comes next, and then the index's. Typing: the first holds an array of
        // `W` or null, and the index is checked against its length.
        unsafe {
            let array = Array::read::<u32>(cpu)? as u32;
            let index = Index::read::<u32>(cpu)? as u32;
            // This also fails for a negative index, and for null.
            if index >= cpu.length_of(array) {
                return None;
            }
            Some((array, cpu.address::<W>(array, ARRAY_ELEMENTS.0).add(index as usize)))
        }
    }
}

impl Place for InStatic {
    /// A static takes 64 bits whatever its type, of which a narrower value is the low half.
    #[inline(always)]
    unsafe fn locate<W: Width>(cpu: &mut Cpu) -> Option<(u32, *mut W)> {
        let low_half = if cfg!(target_endian = "big") { 8 - size_of::<W>() } else { 0 };
        // SAFETY: Encoding: the operand is a linked static. Typing: the statics reach it.
        unsafe {
            let slot = cpu.take();
            let cell = cpu.context().statics.add(slot as usize).byte_add(low_half);
            Some((0, cell.cast()))
        }
    }
}

/// Which of the types above an encoded operand needs.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(super) enum Mode {
    Slot,
    Accumulator,
    Immediate,
    Field,
    Element,
    Length,
    Static,
    /// These find their object, array or index in the accumulator.
    FieldOfAccumulator,
    ElementOfAccumulator,
    ElementAtAccumulator,
    LengthOfAccumulator,
}

/// The handlers of an operation with one source.
pub(super) trait OneSource {
    fn handler<S: Source>() -> Handler;

    fn for_simple(mode: Mode) -> Handler {
        match mode {
            Mode::Slot => Self::handler::<InSlot>(),
            Mode::Accumulator => Self::handler::<InAccumulator>(),
            Mode::Immediate => Self::handler::<Immediate>(),
            _ => unreachable!("{mode:?} is not a slot or a constant"),
        }
    }

    fn for_any(mode: Mode) -> Handler {
        match mode {
            Mode::Field => Self::handler::<InField>(),
            Mode::Element => Self::handler::<InElement>(),
            Mode::Length => Self::handler::<LengthOf>(),
            Mode::Static => Self::handler::<InStatic>(),
            _ => Self::for_simple(mode),
        }
    }

    fn for_chained(mode: Mode) -> Handler {
        match mode {
            Mode::FieldOfAccumulator => Self::handler::<InField<InAccumulator>>(),
            Mode::ElementOfAccumulator => Self::handler::<InElement<InAccumulator, InSlot>>(),
            Mode::ElementAtAccumulator => Self::handler::<InElement<InSlot, InAccumulator>>(),
            Mode::LengthOfAccumulator => Self::handler::<LengthOf<InAccumulator>>(),
            _ => Self::for_any(mode),
        }
    }
}

/// The handlers of an operation with two sources, for the pairs that `Operand::can_pair` allows.
pub(super) trait TwoSources: Sized {
    fn handler<L: Source, R: Source>() -> Handler;

    fn for_simple(left: Mode, right: Mode) -> Handler {
        match left {
            Mode::Slot => WithLeft::<Self, InSlot>::for_simple(right),
            _ => WithLeft::<Self, InAccumulator>::for_simple(right),
        }
    }

    fn for_any(left: Mode, right: Mode) -> Handler {
        match (left, right) {
            (Mode::Slot, _) => WithLeft::<Self, InSlot>::for_any(right),
            (Mode::Accumulator, _) => WithLeft::<Self, InAccumulator>::for_any(right),
            (Mode::Field, Mode::Field) => Self::handler::<InField, InField>(),
            (Mode::Field, _) => WithLeft::<Self, InField>::for_simple(right),
            (Mode::Element, Mode::Field) => Self::handler::<InElement, InField>(),
            (Mode::Element, _) => WithLeft::<Self, InElement>::for_simple(right),
            _ => unreachable!("{left:?} is not a left operand"),
        }
    }
}

struct WithLeft<T, L>(PhantomData<(T, L)>);

impl<T: TwoSources, L: Source> OneSource for WithLeft<T, L> {
    fn handler<R: Source>() -> Handler {
        T::handler::<L, R>()
    }
}

/// The handlers of an operation that writes a slot or a constant to a place.
pub(super) trait PlaceAndSource: Sized {
    fn handler<P: Place, S: Source>() -> Handler;

    fn for_modes(place: Mode, value: Mode) -> Handler {
        match place {
            Mode::Field => WithPlace::<Self, InField>::for_simple(value),
            Mode::Element => WithPlace::<Self, InElement>::for_simple(value),
            Mode::Static => WithPlace::<Self, InStatic>::for_simple(value),
            _ => unreachable!("{place:?} cannot be written"),
        }
    }
}

struct WithPlace<T, P>(PhantomData<(T, P)>);

impl<T: PlaceAndSource, P: Place> OneSource for WithPlace<T, P> {
    fn handler<S: Source>() -> Handler {
        T::handler::<P, S>()
    }
}
