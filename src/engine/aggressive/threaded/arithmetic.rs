//! Handlers for operators. Their meaning is `program::operators`, folded to one case by constant arguments.

use std::marker::PhantomData;

use super::dispatch::{Cpu, Flow, Handler, Operation, handler};
use super::operands::{Mode, OneSource, Place, PlaceAndSource, Source, TwoSources, Width};
use crate::engine::aggressive::ir::{Number, Unary};
use crate::program::{BinOp, Type, operators};

/// `OP` is a place in [`BinOp::ALL`], since an enum cannot be a constant parameter.
#[inline(always)]
pub(super) fn apply<W: Width, const OP: usize>(left: u64, right: u64) -> Option<u64> {
    operators::binary(const { BinOp::ALL[OP] }, const { W::NUMBER.ty() }, left, right)
}

/// Evaluates `$body` with the constant `$name` set to whichever of the listed operators `$op` is.
macro_rules! for_operator {
    ($op:expr, [$($variant:ident)*], $name:ident => $body:expr) => {
        match $op {
            $(BinOp::$variant => {
                const $name: usize = BinOp::$variant as usize;
                $body
            })*
            other => unreachable!("{other:?} has no such handler"),
        }
    };
}
pub(super) use for_operator;

/// left, right, target
struct Binary<W, const OP: usize, L = (), R = ()>(PhantomData<(W, L, R)>);

impl<W: Width, const OP: usize, L: Source, R: Source> Operation for Binary<W, OP, L, R> {
    #[inline(always)]
    unsafe fn run(cpu: &mut Cpu) -> Option<Flow> {
        // SAFETY: Encoding: two sources of this width, and a slot.
        unsafe {
            let left = L::read::<W>(cpu)?;
            let right = R::read::<W>(cpu)?;
            let result = apply::<W, OP>(left, right)?;
            let is_three_way = const { matches!(BinOp::ALL[OP], BinOp::Compare | BinOp::CompareNanHigh) };
            if is_three_way { cpu.put_result::<u32>(result) } else { cpu.put_result::<W>(result) }
        }
        cpu.next()
    }
}

impl<W: Width, const OP: usize> TwoSources for Binary<W, OP> {
    fn handler<L: Source, R: Source>() -> Handler {
        handler::<Binary<W, OP, L, R>>()
    }
}

pub(super) fn binary(op: BinOp, number: Number, left: Mode, right: Mode) -> Handler {
    fn integer<W: Width>(op: BinOp, left: Mode, right: Mode) -> Handler {
        for_operator!(op, [Add Subtract Mult Div Mod BinAnd BinOr BinXor ShiftLeft ShiftRightZeros ShiftRightSigned],
            OP => Binary::<W, OP>::for_any(left, right))
    }
    fn three_way<W: Width>(op: BinOp, left: Mode, right: Mode) -> Handler {
        for_operator!(op, [Compare CompareNanHigh], OP => Binary::<W, OP>::for_simple(left, right))
    }
    let is_three_way = matches!(op, BinOp::Compare | BinOp::CompareNanHigh);
    match number {
        Number::Int if is_three_way => three_way::<u32>(op, left, right),
        Number::Long if is_three_way => three_way::<u64>(op, left, right),
        Number::Float if is_three_way => three_way::<f32>(op, left, right),
        Number::Double if is_three_way => three_way::<f64>(op, left, right),
        Number::Int => integer::<u32>(op, left, right),
        Number::Long => integer::<u64>(op, left, right),
        Number::Float => {
            for_operator!(op, [Add Subtract Mult Div Mod], OP => Binary::<f32, OP>::for_simple(left, right))
        }
        Number::Double => for_operator!(op, [Add Subtract Mult Div Mod], OP => Binary::<f64, OP>::for_any(left, right)),
    }
}

/// place, value
struct Update<W, const OP: usize, P = (), S = ()>(PhantomData<(W, P, S)>);

impl<W: Width, const OP: usize, P: Place, S: Source> Operation for Update<W, OP, P, S> {
    #[inline(always)]
    unsafe fn run(cpu: &mut Cpu) -> Option<Flow> {
        // SAFETY: Encoding: a place and a source. Typing: the place's cell holds a `W`, which is no reference.
        unsafe {
            let (_, cell) = P::locate::<W>(cpu)?;
            let value = S::read::<W>(cpu)?;
            let result = apply::<W, OP>(cell.read().widen(), value)?;
            cell.write(W::narrow(result));
        }
        cpu.next()
    }
}

impl<W: Width, const OP: usize> PlaceAndSource for Update<W, OP> {
    fn handler<P: Place, S: Source>() -> Handler {
        handler::<Update<W, OP, P, S>>()
    }
}

pub(super) fn update(op: BinOp, number: Number, place: Mode, value: Mode) -> Handler {
    fn integer<W: Width>(op: BinOp, place: Mode, value: Mode) -> Handler {
        for_operator!(op, [Add Subtract Mult BinAnd BinOr BinXor], OP => Update::<W, OP>::for_modes(place, value))
    }
    match number {
        Number::Int => integer::<u32>(op, place, value),
        Number::Long => integer::<u64>(op, place, value),
        _ => for_operator!(op, [Add Subtract Mult], OP => Update::<f64, OP>::for_modes(place, value)),
    }
}

/// A [`Unary`] from `From`, as a type.
trait UnaryKind {
    type From: Width;
    type To: Width;
    const OP: Unary;
}

struct Negation<W>(PhantomData<W>);
struct SquareRoot;
/// `TO` is a place in [`Type::PRIMITIVES`].
struct Conversion<From, To, const TO: usize>(PhantomData<(From, To)>);

impl<W: Width> UnaryKind for Negation<W> {
    type From = W;
    type To = W;
    const OP: Unary = Unary::Negate(W::NUMBER);
}

impl UnaryKind for SquareRoot {
    type From = f64;
    type To = f64;
    const OP: Unary = Unary::SquareRoot;
}

impl<From: Width, To: Width, const TO: usize> UnaryKind for Conversion<From, To, TO> {
    type From = From;
    type To = To;
    const OP: Unary = Unary::Convert(From::NUMBER, Type::PRIMITIVES[TO].1);
}

/// source, target
struct Apply<K, S = ()>(PhantomData<(K, S)>);

impl<K: UnaryKind, S: Source> Operation for Apply<K, S> {
    #[inline(always)]
    unsafe fn run(cpu: &mut Cpu) -> Option<Flow> {
        // SAFETY: Encoding: a source of the operand's width, and a slot.
        unsafe {
            let operand = S::read::<K::From>(cpu)?;
            cpu.put_result::<K::To>(K::OP.apply(operand));
        }
        cpu.next()
    }
}

impl<K: UnaryKind> OneSource for Apply<K> {
    fn handler<S: Source>() -> Handler {
        handler::<Apply<K, S>>()
    }
}

pub(super) fn unary(op: Unary, source: Mode) -> Handler {
    fn from<W: Width>(op: Unary, source: Mode) -> Handler {
        let select = match op {
            Unary::Convert(_, Type::BOOLEAN) => Apply::<Conversion<W, u32, 1>>::for_simple,
            Unary::Convert(_, Type::BYTE) => Apply::<Conversion<W, u32, 2>>::for_simple,
            Unary::Convert(_, Type::CHAR) => Apply::<Conversion<W, u32, 3>>::for_simple,
            Unary::Convert(_, Type::SHORT) => Apply::<Conversion<W, u32, 4>>::for_simple,
            Unary::Convert(_, Type::LONG) => Apply::<Conversion<W, u64, 6>>::for_simple,
            Unary::Convert(_, Type::FLOAT) => Apply::<Conversion<W, f32, 7>>::for_simple,
            Unary::Convert(_, Type::DOUBLE) => Apply::<Conversion<W, f64, 8>>::for_simple,
            Unary::Convert(..) => Apply::<Conversion<W, u32, 5>>::for_simple,
            Unary::Negate(_) => Apply::<Negation<W>>::for_simple,
            Unary::SquareRoot => Apply::<SquareRoot>::for_simple,
        };
        select(source)
    }
    match op.operand() {
        Number::Int => from::<u32>(op, source),
        Number::Long => from::<u64>(op, source),
        Number::Float => from::<f32>(op, source),
        Number::Double => from::<f64>(op, source),
    }
}
