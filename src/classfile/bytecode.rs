//! Decoding JVM bytecode (JVMS 6.5) into steps, most of which are already one instruction of the model.

use std::sync::{Arc, LazyLock};

use super::pool::{CallSite, Index, Loadable, Pool};
use crate::bytes::{Cursor, Decoded};
use crate::limits;
use crate::program::{
    BinOp, Constant, Instruction as I, Method, MethodRef, OpaqueCall, Pc, Register, SwitchTable, Symbol, Type,
    source_name,
};

/// The JVM slots that a value takes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Width {
    Nothing,
    One,
    Two,
}

impl Width {
    pub fn of(ty: Type) -> Self {
        match ty {
            Type::VOID => Self::Nothing,
            Type::LONG | Type::DOUBLE => Self::Two,
            _ => Self::One,
        }
    }

    /// Opcodes come in the order `int`, `long`, `float`, `double`, reference.
    fn nth(position: u8) -> Self {
        if matches!(position, 1 | 3) { Self::Two } else { Self::One }
    }
}

/// A jump target is a bytecode offset while decoding, and then the index of a step.
#[derive(Clone)]
pub enum Op {
    Nop,
    /// An instruction, the values that it pops, and what it pushes.
    Plain(I, u16, Width),
    /// As `Plain`, but where the JVM pushes nothing the model pushes `unit`.
    Call(I, u16, Width),
    /// `Pop` and `Dup` count JVM slots until `widths` has made them count values.
    Pop(u8),
    Dup {
        count: u8,
        under: u8,
    },
    Swap,
    Increment(Register, i32),
    Compare {
        op: BinOp,
        is_floating: bool,
    },
    /// Jumps unless the comparison holds, of two values or of one with the constant.
    Unless(BinOp, Option<Constant>, Pc),
    Goto(Pc),
    Switch(Arc<SwitchTable>),
    Jsr(Pc),
    Ret(Register),
    Return {
        has_value: bool,
    },
    Throw,
    NewArrays(Type, u8),
    Dynamic(CallSite),
}

#[derive(Clone)]
pub struct Step {
    pub offset: u32,
    pub op: Op,
}

impl Op {
    pub fn falls_through(&self) -> bool {
        !matches!(self, Self::Goto(_) | Self::Switch(_) | Self::Ret(_) | Self::Return { .. } | Self::Throw)
    }

    pub fn each_target(&mut self, mut visit: impl FnMut(&mut Pc)) {
        match self {
            Self::Unless(_, _, target) | Self::Goto(target) | Self::Jsr(target) => visit(target),
            Self::Switch(table) => {
                let table = Arc::make_mut(table);
                table.cases.iter_mut().for_each(|(_, target)| visit(target));
                visit(&mut table.default);
            }
            _ => {}
        }
    }
}

/// The register of each JVM slot. Only a `long` or `double` parameter makes them differ: its second slot moves
/// to just after the parameters, so that those are consecutive and the locals keep their numbers.
pub struct Registers(Vec<u32>);

impl Registers {
    pub fn of(method: &Method) -> Self {
        let mut registers = Vec::new();
        if method.parameters.iter().any(|&ty| Width::of(ty) == Width::Two) {
            let mut spare = method.argument_count() as u32..;
            registers.extend((!method.is_static()).then_some(0));
            for (&ty, register) in method.parameters.iter().zip(u32::from(!method.is_static())..) {
                registers.push(register);
                registers.extend(spare.by_ref().take(usize::from(Width::of(ty) == Width::Two)));
            }
        }
        Self(registers)
    }

    pub fn get(&self, slot: u16) -> Register {
        Register(self.0.get(usize::from(slot)).copied().unwrap_or(slot.into()))
    }
}

/// For the JVM's conditions `eq`, `ne`, `lt`, `ge`, `gt` and `le`, the comparison under which it does not jump.
const UNLESS: [BinOp; 6] =
    [BinOp::NotEq, BinOp::Eq, BinOp::GreaterOrEqual, BinOp::LessThan, BinOp::LessOrEqual, BinOp::GreaterThan];
const ARITHMETIC: [BinOp; 5] = [BinOp::Add, BinOp::Subtract, BinOp::Mult, BinOp::Div, BinOp::Mod];
const BITWISE: [BinOp; 6] =
    [BinOp::ShiftLeft, BinOp::ShiftRightSigned, BinOp::ShiftRightZeros, BinOp::BinAnd, BinOp::BinOr, BinOp::BinXor];
/// The results of `i2l` to `i2s`.
const CONVERSIONS: [[Type; 3]; 5] = [
    [Type::LONG, Type::FLOAT, Type::DOUBLE],
    [Type::INT, Type::FLOAT, Type::DOUBLE],
    [Type::INT, Type::LONG, Type::DOUBLE],
    [Type::INT, Type::LONG, Type::FLOAT],
    [Type::BYTE, Type::CHAR, Type::SHORT],
];
/// The element types of `newarray`, which numbers them from 4.
const ELEMENTS: [Type; 8] =
    [Type::BOOLEAN, Type::CHAR, Type::FLOAT, Type::DOUBLE, Type::BYTE, Type::SHORT, Type::INT, Type::LONG];

pub struct Decoder<'a, 'b> {
    pub pool: &'a mut Pool<'b>,
    pub registers: &'a Registers,
    pub max_locals: u16,
    pub at: Cursor<'b>,
    /// Of the code in the file.
    pub start: usize,
}

impl Decoder<'_, '_> {
    pub fn step(&mut self) -> Decoded<Step> {
        let offset = (self.at.offset() - self.start) as u32;
        Ok(Step { offset, op: self.op(offset).map_err(|fault| fault.within(format!("offset {offset}")))? })
    }

    #[inline]
    fn op(&mut self, offset: u32) -> Decoded<Op> {
        let (start, opcode) = (self.at, self.at.u8()?);
        let nth = |first: u8| usize::from(opcode - first);
        Ok(match opcode {
            0x00 => Op::Nop,
            0x01..=0x14 => self.constant(opcode)?,
            0x15..=0x19 | 0x36..=0x3a | 0x84 | 0xa9 => self.local(opcode, false)?,
            0x1a..=0x2d => self.access(0x15 + (opcode - 0x1a) / 4, (nth(0x1a) % 4) as u16)?,
            0x3b..=0x4e => self.access(0x36 + (opcode - 0x3b) / 4, (nth(0x3b) % 4) as u16)?,
            0x2e..=0x35 => Op::Plain(I::ALoad, 2, Width::nth(opcode - 0x2e)),
            0x4f..=0x56 => Op::Plain(I::AStore, 3, Width::Nothing),
            0x57 | 0x58 => Op::Pop(opcode - 0x56),
            0x59..=0x5e => Op::Dup { count: (opcode - 0x59) / 3 + 1, under: (opcode - 0x59) % 3 },
            0x5f => Op::Swap,
            0x60..=0x73 => Op::Plain(I::BinOp(ARITHMETIC[nth(0x60) / 4]), 2, Width::nth(opcode % 4)),
            0x74..=0x77 => Op::Plain(I::Negate, 1, Width::nth(opcode % 4)),
            0x78..=0x83 => Op::Plain(I::BinOp(BITWISE[nth(0x78) / 2]), 2, Width::nth(opcode % 2)),
            0x85..=0x93 => {
                let to = CONVERSIONS.as_flattened()[nth(0x85)];
                Op::Plain(I::Convert(to), 1, Width::of(to))
            }
            0x94 | 0x95 | 0x97 => Op::Compare { op: BinOp::Compare, is_floating: opcode != 0x94 },
            0x96 | 0x98 => Op::Compare { op: BinOp::CompareNanHigh, is_floating: true },
            0x99..=0x9e => Op::Unless(UNLESS[nth(0x99)], Some(Constant::Int(0)), self.near(offset)?),
            0x9f..=0xa6 => Op::Unless(UNLESS[nth(0x9f) % 6], None, self.near(offset)?),
            0xc6 | 0xc7 => Op::Unless(UNLESS[nth(0xc6)], Some(Constant::Null), self.near(offset)?),
            0xa7 => Op::Goto(self.near(offset)?),
            0xa8 => Op::Jsr(self.near(offset)?),
            0xc8 => Op::Goto(far(&mut self.at, offset)?),
            0xc9 => Op::Jsr(far(&mut self.at, offset)?),
            0xaa | 0xab => Op::Switch(Arc::new(self.switch(opcode == 0xaa, offset)?)),
            0xac..=0xb1 => Op::Return { has_value: opcode != 0xb1 },
            0xb2..=0xbb | 0xbd | 0xc0 | 0xc1 | 0xc5 => self.linked(opcode)?,
            0xbc => {
                let element = ELEMENTS.get(usize::from(self.at.u8()?.wrapping_sub(4)));
                Op::Plain(I::NewArray(*element.ok_or_else(|| start.fault("unknown element type"))?), 1, Width::One)
            }
            0xbe => Op::Plain(I::ALength, 1, Width::One),
            0xbf => Op::Throw,
            0xc2 => Op::Plain(I::MEnter, 1, Width::Nothing),
            0xc3 => Op::Plain(I::MExit, 1, Width::Nothing),
            0xc4 => match self.at.u8()? {
                widened @ (0x15..=0x19 | 0x36..=0x3a | 0x84 | 0xa9) => self.local(widened, true)?,
                other => return Err(start.fault(format!("opcode {other} cannot be `wide`"))),
            },
            _ => return Err(start.fault(format!("unknown opcode {opcode}"))),
        })
    }

    /// `aconst_null` to `ldc2_w`.
    fn constant(&mut self, opcode: u8) -> Decoded<Op> {
        let constant = match opcode {
            0x01 => Constant::Null,
            0x02..=0x08 => Constant::Int(i32::from(opcode) - 0x03),
            0x09 | 0x0a => Constant::Long((opcode - 0x09).into()),
            0x0b..=0x0d => Constant::Float(f32::from(opcode - 0x0b).to_bits()),
            0x0e | 0x0f => Constant::Double(f64::from(opcode - 0x0e).to_bits()),
            0x10 => Constant::Int(self.at.u8()?.cast_signed().into()),
            0x11 => Constant::Int(self.at.be_u16()?.cast_signed().into()),
            _ => {
                let index = if opcode == 0x12 { self.at.short_index()? } else { self.at.index()? };
                match self.pool.loadable(index)? {
                    Loadable::Constant(constant) => constant,
                    other => {
                        let description = format!("a dynamic constant of type {}", other.ty());
                        return Ok(Op::Call(opaque(&description, &[], other.ty()), 0, Width::of(other.ty())));
                    }
                }
            }
        };
        let width = Width::of(constant.ty());
        Ok(Op::Plain(I::Push(constant), 0, width))
    }

    /// A load, a store, `iinc` or `ret`, with its slot as an operand.
    fn local(&mut self, opcode: u8, is_wide: bool) -> Decoded<Op> {
        let slot = if is_wide { self.at.be_u16()? } else { self.at.u8()?.into() };
        Ok(match opcode {
            0x84 if is_wide => Op::Increment(self.register(slot)?, self.at.be_u16()?.cast_signed().into()),
            0x84 => Op::Increment(self.register(slot)?, self.at.u8()?.cast_signed().into()),
            0xa9 => Op::Ret(self.register(slot)?),
            _ => self.access(opcode, slot)?,
        })
    }

    #[inline]
    fn access(&self, opcode: u8, slot: u16) -> Decoded<Op> {
        let register = self.register(slot)?;
        Ok(match opcode {
            0x15..=0x19 => Op::Plain(I::Load(register), 0, Width::nth(opcode - 0x15)),
            _ => Op::Plain(I::Store(register), 1, Width::Nothing),
        })
    }

    /// The registers past the method's own are the translation's, so no bytecode may name them.
    #[inline]
    fn register(&self, slot: u16) -> Decoded<Register> {
        if slot < self.max_locals {
            return Ok(self.registers.get(slot));
        }
        Err(self.at.fault(format!("local {slot} is used, but the method declares only {}", self.max_locals)))
    }

    fn near(&mut self, offset: u32) -> Decoded<Pc> {
        Ok(Pc(offset.wrapping_add_signed(self.at.be_u16()?.cast_signed().into())))
    }

    fn switch(&mut self, is_dense: bool, offset: u32) -> Decoded<SwitchTable> {
        let (start, at) = (self.at, &mut self.at);
        at.bytes(3 - offset as usize % 4)?;
        let default = far(at, offset)?;
        let cases = if is_dense {
            let mut keys = at.be_u32()?.cast_signed()..=at.be_u32()?.cast_signed();
            at.repeat(keys.size_hint().0, |at| Ok((keys.next().unwrap_or_default(), far(at, offset)?)))?
        } else {
            let count = at.be_u32()? as usize;
            at.repeat(count, |at| Ok((at.be_u32()?.cast_signed(), far(at, offset)?)))?
        };
        if !cases.is_sorted_by(|earlier, later| earlier.0 < later.0) {
            return Err(start.fault("the keys of a switch do not ascend"));
        }
        Ok(SwitchTable { cases: cases.into(), default })
    }

    /// The instructions that name a class, field, method or call site.
    fn linked(&mut self, opcode: u8) -> Decoded<Op> {
        let index = self.at.index()?;
        if matches!(opcode, 0xb9 | 0xba) {
            self.at.bytes(2)?;
        }
        Ok(match opcode {
            0xb2..=0xb5 => {
                let field = self.pool.field(index)?;
                let width = field.ty.map_or(Width::One, Width::of);
                match opcode {
                    0xb2 => Op::Plain(I::Getstatic(field), 0, width),
                    0xb3 => Op::Plain(I::Putstatic(field), 1, Width::Nothing),
                    0xb4 => Op::Plain(I::Getfield(field), 1, width),
                    _ => Op::Plain(I::Putfield(field), 2, Width::Nothing),
                }
            }
            0xb6..=0xb9 => invocation(opcode, self.pool.method(index)?, index)?,
            0xba => Op::Dynamic(self.pool.call_site(index)?),
            0xbb => Op::Plain(I::New(self.pool.class(index)?), 0, Width::One),
            0xc0 => Op::Plain(I::Checkcast(self.pool.class_or_array(index)?), 1, Width::One),
            0xc1 => Op::Plain(I::Instanceof(self.pool.class_or_array(index)?), 1, Width::One),
            0xbd => {
                let element = self.pool.class_or_array(index)?;
                self.at.within(element.array().dimensions().into(), limits::ARRAY_DIMENSIONS, "array dimensions")?;
                Op::Plain(I::NewArray(element), 1, Width::One)
            }
            _ => match (self.pool.class_or_array(index)?, self.at.u8()?) {
                (ty, lengths) if (1..=ty.dimensions()).contains(&lengths.into()) => Op::NewArrays(ty, lengths),
                (ty, lengths) => return Err(index.fault(format!("{ty} cannot be made from {lengths} lengths"))),
            },
        })
    }
}

fn far(at: &mut Cursor, offset: u32) -> Decoded<Pc> {
    Ok(Pc(offset.wrapping_add(at.be_u32()?)))
}

pub fn opaque(description: &str, parameters: &[Type], result: Type) -> I {
    I::InvokeOpaque(Arc::new(OpaqueCall { description: description.into(), parameters: parameters.into(), result }))
}

fn invocation(opcode: u8, method: Arc<MethodRef>, index: Index) -> Decoded<Op> {
    let has_receiver = opcode != 0xb8;
    let (arguments, width) = (method.parameters.len() + usize::from(has_receiver), Width::of(method.result));
    if arguments > limits::PARAMETERS {
        return Err(index.fault(format!("a call is past the limit of {} arguments", limits::PARAMETERS)));
    }
    let instruction = match opcode {
        _ if is_signature_polymorphic(&method) => {
            let parameters: Vec<_> =
                has_receiver.then_some(method.owner).into_iter().chain(method.parameters.to_vec()).collect();
            opaque(&format!("{}.{}", method.owner, source_name(method.name)), &parameters, method.result)
        }
        0xb7 => I::InvokeSpecial(method),
        0xb8 => I::InvokeStatic(method),
        _ => I::InvokeVirtual(method),
    };
    Ok(Op::Call(instruction, arguments as u16, width))
}

/// Whether the method takes whatever arguments a call states (JVMS 2.9.3).
fn is_signature_polymorphic(method: &MethodRef) -> bool {
    static HANDLES: LazyLock<[Symbol; 2]> =
        LazyLock::new(|| ["java.lang.invoke.MethodHandle", "java.lang.invoke.VarHandle"].map(Symbol::new));
    let Some(handle) = HANDLES.iter().position(|&class| method.owner == Type::class(class)) else { return false };
    let name = source_name(method.name);
    if handle == 0 {
        return matches!(name, "invoke" | "invokeExact" | "invokeBasic") || name.starts_with("linkTo");
    }
    let mode = name.strip_prefix("get").or_else(|| name.strip_prefix("set"));
    mode.is_some_and(|mode| {
        matches!(mode, "" | "Volatile" | "Opaque" | "Acquire" | "Release") || mode.starts_with("And")
    }) || name.starts_with("compareAnd")
        || name.starts_with("weakCompareAnd")
}
