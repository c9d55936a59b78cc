//! What an instruction asks of a frame, once its operands have passed the static constraints (JVMS 4.9.1).
//!
//! Those hold of every instruction, reachable or not, whichever way the method is verified.

use super::fault::{Checked, Fault, hint, require, shown};
use super::format::wrong_constant;
use super::method::Method;
use super::names::{NameId, Signature};
use super::references::MemberId;
use super::types::{Reference, Ty};
use crate::classfile::bytecode::{Step, switch_padding};
use crate::classfile::opcodes::{Against, Op, opcode};
use crate::classfile::{ConstantId, MemberKind, PoolEntry};
use crate::limits;
use crate::program::Pc;

/// What a typed opcode's prefix stands for: a primitive type, or any reference.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Prefix {
    Primitive(Ty),
    Reference,
}

/// In the order of their opcodes.
const NUMBERS: [Ty; 4] = [Ty::Int, Ty::Long, Ty::Float, Ty::Double];
/// What `iaload` to `saload` load, and their stores store. `Object` stands for any reference.
const ELEMENTS: [NameId; 8] = [
    NameId::INT,
    NameId::LONG,
    NameId::FLOAT,
    NameId::DOUBLE,
    NameId::OBJECT,
    NameId::BYTE,
    NameId::CHAR,
    NameId::SHORT,
];
/// What `newarray` numbers from 4 on.
const NEW_ELEMENTS: [NameId; 8] = [
    NameId::BOOLEAN,
    NameId::CHAR,
    NameId::FLOAT,
    NameId::DOUBLE,
    NameId::BYTE,
    NameId::SHORT,
    NameId::INT,
    NameId::LONG,
];

impl Prefix {
    fn nth(place: u8) -> Self {
        NUMBERS.get(usize::from(place)).map_or(Self::Reference, |&ty| Self::Primitive(ty))
    }

    /// For a load or a store, whose five general opcodes begin at `general` and whose short forms at `short`.
    fn of_local(opcode: u8, general: u8, short: u8) -> Self {
        Self::nth(if opcode < short { opcode - general } else { (opcode - short) / 4 })
    }

    pub fn slots(self) -> usize {
        if let Self::Primitive(ty) = self { ty.slots() } else { 1 }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Invocation {
    Virtual,
    Special,
    Static,
    Interface,
}

#[derive(Clone, Copy)]
pub enum Action {
    Nothing,
    Push(Ty),
    /// Takes one operand, and may give a result.
    Unary(Ty, Option<Ty>),
    Binary(Ty, Ty, Option<Ty>),
    /// Takes this many references, which need not be initialised.
    PopReferences(u8),
    Load(Prefix, u16),
    Store(Prefix, u16),
    Increment(u16),
    /// These count slots.
    Pop(u8),
    Dup {
        count: u8,
        under: u8,
    },
    Swap,
    LoadElement(NameId),
    StoreElement(NameId),
    ArrayLength,
    New,
    NewArray {
        ty: Reference,
        lengths: u8,
    },
    Get {
        field: MemberId,
        is_static: bool,
    },
    Put {
        field: MemberId,
        is_static: bool,
    },
    Invoke(Invocation, MemberId),
    Construct(MemberId),
    InvokeDynamic(Signature),
    Return(Option<Prefix>),
    CallSubroutine(Pc),
    LeaveSubroutine(u16),
}

impl Method<'_, '_> {
    #[inline(always)]
    pub fn action(&mut self, step: Step) -> Checked<Action> {
        let code = step.opcode;
        let constant = ConstantId(step.operand as u16);
        Ok(match step.op {
            Op::Nop | Op::Goto => Action::Nothing,
            Op::Null => Action::Push(Ty::Null),
            Op::Int => Action::Push(Ty::Int),
            Op::Long => Action::Push(Ty::Long),
            Op::Float => Action::Push(Ty::Float),
            Op::Double => Action::Push(Ty::Double),
            Op::Constant => Action::Push(self.constant_type(constant, code == opcode::LDC2_W)?),

            Op::Load(_) => {
                let prefix = Prefix::of_local(code, opcode::ILOAD, opcode::ILOAD_0);
                Action::Load(prefix, self.local(step, prefix.slots())?)
            }
            Op::Store => {
                let prefix = Prefix::of_local(code, opcode::ISTORE, opcode::ISTORE_0);
                Action::Store(prefix, self.local(step, prefix.slots())?)
            }
            Op::Increment(_) => Action::Increment(self.local(step, 1)?),
            Op::Pop(slots) => Action::Pop(slots),
            Op::Dup { count, under } => Action::Dup { count, under },
            Op::Swap => Action::Swap,
            Op::Binary(..) | Op::Negate(_) | Op::Convert | Op::Compare { .. } => arithmetic(code),

            Op::Unless(_, Against::Zero) => Action::Unary(Ty::Int, None),
            Op::Unless(_, Against::Null) => Action::PopReferences(1),
            Op::Unless(..) if code < opcode::IF_ACMPEQ => Action::Binary(Ty::Int, Ty::Int, None),
            Op::Unless(..) if self.loader.infers => Action::Binary(Ty::OBJECT, Ty::OBJECT, None),
            Op::Unless(..) => Action::PopReferences(2),
            Op::Switch => self.switch(step)?,
            Op::Return { has_value } => Action::Return(has_value.then(|| Prefix::nth(code - opcode::IRETURN))),
            Op::Throw => Action::Unary(Ty::class(NameId::THROWABLE), None),
            Op::Jsr => Action::CallSubroutine(Pc(step.operand)),
            Op::Ret => Action::LeaveSubroutine(self.local(step, 1)?),
            Op::MEnter | Op::MExit if self.loader.infers => Action::Unary(Ty::OBJECT, None),
            Op::MEnter | Op::MExit => Action::PopReferences(1),

            Op::ALoad(_) => Action::LoadElement(ELEMENTS[usize::from(code - opcode::IALOAD)]),
            Op::AStore => Action::StoreElement(ELEMENTS[usize::from(code - opcode::IASTORE)]),
            Op::ALength => Action::ArrayLength,
            Op::New => {
                require(!self.class_named(constant)?.is_array(), "`new` cannot make an array")?;
                Action::New
            }
            Op::NewPrimitiveArray | Op::NewReferenceArray | Op::NewArrays(_) => self.new_array(step)?,
            Op::Checkcast => Action::Unary(Ty::OBJECT, Some(Ty::Object(self.class_named(constant)?))),
            Op::Instanceof => {
                self.class_named(constant)?;
                Action::Unary(Ty::OBJECT, Some(Ty::Int))
            }

            Op::Getstatic => Action::Get { field: self.field(constant, true)?, is_static: true },
            Op::Putstatic => Action::Put { field: self.field(constant, true)?, is_static: true },
            Op::Getfield => Action::Get { field: self.field(constant, false)?, is_static: false },
            Op::Putfield => Action::Put { field: self.field(constant, false)?, is_static: false },
            Op::InvokeVirtual if code == opcode::INVOKEINTERFACE => self.invocation(step, Invocation::Interface)?,
            Op::InvokeVirtual => self.invocation(step, Invocation::Virtual)?,
            Op::InvokeSpecial => self.invocation(step, Invocation::Special)?,
            Op::InvokeStatic => self.invocation(step, Invocation::Static)?,
            Op::InvokeDynamic => self.call_site(step)?,
        })
    }

    /// The bytes after an instruction's opcode.
    fn operand_bytes(&self, step: Step) -> &[u8] {
        &self.attribute.code.rest()[step.offset as usize + 1..]
    }

    #[inline]
    fn local(&self, step: Step, slots: usize) -> Checked<u16> {
        let max_locals = self.attribute.max_locals;
        let last = step.operand as usize + slots - 1;
        if last >= max_locals.into() {
            return Err(
                Fault::new(format!("it uses local {last}, and max_locals is {max_locals}")).with_hint(hint::MAXIMA)
            );
        }
        Ok(step.operand as u16)
    }

    fn constant_type(&mut self, id: ConstantId, is_wide: bool) -> Checked<Ty> {
        let file = self.file();
        let ty = match file.constant(id) {
            PoolEntry::Integer(_) => Ty::Int,
            PoolEntry::Float(_) => Ty::Float,
            PoolEntry::Long(_) => Ty::Long,
            PoolEntry::Double(_) => Ty::Double,
            PoolEntry::String(_) => Ty::class(NameId::STRING),
            PoolEntry::Class(_) if !self.since(5) => {
                return Err(Fault::new("a class cannot be loaded as a constant before Java 5"));
            }
            PoolEntry::Class(_) => Ty::class(NameId::CLASS),
            PoolEntry::MethodType(_) => Ty::class(NameId::METHOD_TYPE),
            PoolEntry::MethodHandle { .. } => Ty::class(NameId::METHOD_HANDLE),
            PoolEntry::Dynamic { name_and_type, .. } => {
                let (_, descriptor) = file.name_and_type(name_and_type).expect("the constants are well-formed");
                self.loader.names.field_type(descriptor)
            }
            _ => Ty::Top,
        };
        if ty == Ty::Top || ty.is_wide() != is_wide {
            let expected = if is_wide { "a value of two slots" } else { "a value of one slot" };
            return Err(wrong_constant(file, id, expected));
        }
        Ok(ty)
    }

    fn switch(&self, step: Step) -> Checked<Action> {
        let padding = &self.operand_bytes(step)[..switch_padding(step.offset)];
        require(
            self.since(7) || padding.iter().all(|&byte| byte == 0),
            "before Java 7, a switch is padded with zeros",
        )?;
        let is_empty = self.bytecode.switches[step.operand as usize].cases.is_empty();
        require(step.opcode != opcode::TABLESWITCH || !is_empty, "the lowest key of the table is above its highest")?;
        Ok(Action::Unary(Ty::Int, None))
    }

    fn new_array(&mut self, step: Step) -> Checked<Action> {
        const FIRST_NEW_ELEMENT: usize = 4;
        if step.op == Op::NewPrimitiveArray {
            let element = NEW_ELEMENTS.get((step.operand as usize).wrapping_sub(FIRST_NEW_ELEMENT));
            let element = element.ok_or_else(|| Fault::new(format!("there is no element type {}", step.operand)))?;
            return Ok(Action::NewArray { ty: Reference::array_of(*element), lengths: 1 });
        }
        let named = self.class_named(ConstantId(step.operand as u16))?;
        if let Op::NewArrays(lengths) = step.op {
            if !(1..=named.dimensions).contains(&lengths) {
                return Err(Fault::new(format!(
                    "`{}` cannot be made from {lengths} lengths",
                    self.loader.names.show(named)
                )));
            }
            return Ok(Action::NewArray { ty: named, lengths });
        }
        let too_deep = || Fault::new(format!("an array has at most {} dimensions", limits::ARRAY_DIMENSIONS));
        let dimensions = named.dimensions.checked_add(1).ok_or_else(too_deep)?;
        Ok(Action::NewArray { ty: Reference { dimensions, ..named }, lengths: 1 })
    }

    #[inline]
    fn field(&mut self, id: ConstantId, is_static: bool) -> Checked<MemberId> {
        let member = self.references.member(self.loader, self.class, id);
        let Some(field) = member.filter(|&member| self.references.get(member).kind == MemberKind::Field) else {
            return Err(wrong_constant(self.file(), id, "a field"));
        };
        require(is_static || !self.references.get(field).owner.is_array(), "an array has no fields")?;
        Ok(field)
    }

    fn invocation(&mut self, step: Step, invocation: Invocation) -> Checked<Action> {
        let id = ConstantId(step.operand as u16);
        let member = self.references.member(self.loader, self.class, id);
        let method = match member.map(|member| (member, self.references.get(member).kind)) {
            Some((method, MemberKind::Method)) if invocation != Invocation::Interface => method,
            Some((method, MemberKind::InterfaceMethod)) if invocation == Invocation::Interface => method,
            Some((method, MemberKind::InterfaceMethod)) if invocation != Invocation::Virtual && self.since(8) => method,
            _ => return Err(self.wrong_method(id, invocation)),
        };
        let reference = *self.references.get(method);
        if reference.key.name.starts_with(b"<") {
            if invocation != Invocation::Special || reference.key.name != b"<init>" {
                return Err(Fault::new(format!("this instruction cannot call `{}`", shown(reference.key.name))));
            }
            return Ok(Action::Construct(method));
        }
        match invocation {
            Invocation::Interface => self.check_argument_count(step, reference.signature)?,
            Invocation::Special => self.check_special_owner(reference.owner, reference.kind)?,
            Invocation::Virtual | Invocation::Static => {}
        }
        Ok(Action::Invoke(invocation, method))
    }

    #[cold]
    fn wrong_method(&self, id: ConstantId, invocation: Invocation) -> Box<Fault> {
        let expected = match invocation {
            Invocation::Interface => "an interface's method",
            Invocation::Virtual => "a class's method",
            _ if self.since(8) => "a method",
            _ => "a class's method, before Java 8,",
        };
        wrong_constant(self.file(), id, expected)
    }

    fn check_argument_count(&self, step: Step, signature: Signature) -> Checked {
        let &[_, _, stated, zero, ..] = self.operand_bytes(step) else {
            unreachable!("the instruction has been decoded")
        };
        let slots = 1 + self.loader.names.parameters(signature).iter().map(|ty| ty.slots()).sum::<usize>();
        if usize::from(stated) != slots {
            return Err(Fault::new(format!("it states {stated} slots of arguments, and they take {slots}")));
        }
        require(zero == 0, "the last byte of `invokeinterface` must be zero")
    }

    /// `invokespecial` reaches a method of this class, of a superclass, or of a direct interface.
    fn check_special_owner(&mut self, owner: Reference, kind: MemberKind) -> Checked {
        let file = self.file();
        let name = self.loader.names.text(owner.base);
        let mut direct = file.superclass_name().into_iter().chain(file.interface_names());
        if !owner.is_array() && (owner.base == self.this || direct.any(|supertype| supertype == name)) {
            return Ok(());
        }
        let is_above = self.loader.is_assignable(Ty::class(self.this), Ty::Object(owner))?;
        let is_interface = self.loader.find(owner.base).is_some_and(|found| found.class.file.is_interface());
        if is_above && kind == MemberKind::Method && !is_interface {
            return Ok(());
        }
        let problem = if is_above { "is no direct interface" } else { "is no supertype" };
        Err(Fault::new(format!(
            "`invokespecial` names `{}`, which {problem} of this class",
            self.loader.names.show(owner)
        )))
    }

    fn call_site(&mut self, step: Step) -> Checked<Action> {
        let file = self.file();
        let id = ConstantId(step.operand as u16);
        let PoolEntry::CallSite { name_and_type, .. } = file.constant(id) else {
            return Err(wrong_constant(file, id, "a call site"));
        };
        let (name, descriptor) = file.name_and_type(name_and_type).expect("the constants are well-formed");
        require(!name.starts_with(b"<"), "a call site cannot be named like a constructor or an initialiser")?;
        require(self.operand_bytes(step)[2..4] == [0, 0], "the last two bytes of `invokedynamic` must be zero")?;
        Ok(Action::InvokeDynamic(self.loader.names.method_signature(descriptor)))
    }
}

/// From `iadd` to `dcmpg`, without `iinc`.
#[inline]
fn arithmetic(code: u8) -> Action {
    let number = |place: u8| NUMBERS[usize::from(place)];
    match code {
        ..opcode::INEG => Action::Binary(number(code % 4), number(code % 4), Some(number(code % 4))),
        opcode::INEG..opcode::ISHL => Action::Unary(number(code % 4), Some(number(code % 4))),
        opcode::ISHL..opcode::IAND => Action::Binary(number(code % 2), Ty::Int, Some(number(code % 2))),
        opcode::IAND..opcode::I2L => Action::Binary(number(code % 2), number(code % 2), Some(number(code % 2))),
        // Each number converts to the three others, in order.
        opcode::I2L..opcode::I2B => {
            let from = (code - opcode::I2L) / 3;
            let other = (code - opcode::I2L) % 3;
            Action::Unary(number(from), Some(number(other + u8::from(other >= from))))
        }
        opcode::I2B..opcode::LCMP => Action::Unary(Ty::Int, Some(Ty::Int)),
        opcode::LCMP => Action::Binary(Ty::Long, Ty::Long, Some(Ty::Int)),
        opcode::FCMPL..opcode::DCMPL => Action::Binary(Ty::Float, Ty::Float, Some(Ty::Int)),
        _ => Action::Binary(Ty::Double, Ty::Double, Some(Ty::Int)),
    }
}
