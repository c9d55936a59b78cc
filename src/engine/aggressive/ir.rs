//! Register code: typed operations over the untagged slots of a frame.
//!
//! ```text
//! | arguments | link | other registers | operand stack ...
//!                                           | callee's arguments | link | ...
//! ```
//!
//! The link is the address at which the caller goes on. A callee's frame begins where its arguments lie on the
//! caller's operand stack, and so does an inlined method's. `validate` states and checks the rules of this code.

use fixedbitset::FixedBitSet;

use crate::engine::VmException;
use crate::engine::linker::{FieldId, MethodId, StaticSlot};
use crate::heap::{ClassId, Offset, Storage};
use crate::program::{BinOp, Code, Constant, Pc, Symbol, Type, operators};

/// The arguments that machine code passes in registers. A caller's slots reach this far into its callee's frame.
pub const REGISTER_ARGUMENTS: usize = 4;
/// Longer arrays, and negative lengths, are the slow path's to place.
pub const SHORT_ARRAY: u32 = 4096;

/// 64 bits of a frame. A narrower value lies in the low half, with zeros above.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub struct Slot(pub u32);

impl Slot {
    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub fn plus(self, count: usize) -> Self {
        Self(self.0 + count as u32)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Label(pub u32);

impl Label {
    /// The label before a function's first instruction.
    pub const ENTRY: Self = Self(0);
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// How an operation reads the bits of its operands. Booleans and references are compared as `Int`.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Number {
    Int,
    Long,
    Float,
    Double,
}

impl Number {
    pub fn of(ty: Type) -> Self {
        match ty {
            Type::LONG => Self::Long,
            Type::FLOAT => Self::Float,
            Type::DOUBLE => Self::Double,
            _ => Self::Int,
        }
    }

    pub const fn ty(self) -> Type {
        match self {
            Self::Int => Type::INT,
            Self::Long => Type::LONG,
            Self::Float => Type::FLOAT,
            Self::Double => Type::DOUBLE,
        }
    }

    pub fn is_integer(self) -> bool {
        matches!(self, Self::Int | Self::Long)
    }
}

/// Where a value is. Reading one from the heap can throw.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Operand {
    Slot(Slot),
    Constant(u64),
    Field { object: Slot, field: FieldId, offset: Offset, storage: Storage },
    Element { array: Slot, index: Slot, storage: Storage },
    Length(Slot),
    Static { field: FieldId, slot: StaticSlot },
}

impl Operand {
    pub const UNIT: Self = Self::Constant(0);

    pub fn slot(self) -> Option<Slot> {
        if let Self::Slot(slot) = self { Some(slot) } else { None }
    }
    /// A slot or a constant.
    pub fn is_simple(self) -> bool {
        matches!(self, Self::Slot(_) | Self::Constant(_))
    }

    pub fn can_throw(self) -> bool {
        matches!(self, Self::Field { .. } | Self::Element { .. } | Self::Length(_))
    }

    /// Those that it reads.
    pub fn slots(self) -> Vec<Slot> {
        match self {
            Self::Slot(slot) | Self::Field { object: slot, .. } | Self::Length(slot) => vec![slot],
            Self::Element { array, index, .. } => vec![array, index],
            Self::Constant(_) | Self::Static { .. } => Vec::new(),
        }
    }

    pub fn reads(self, slot: Slot) -> bool {
        match self {
            Self::Slot(own) | Self::Field { object: own, .. } | Self::Length(own) => own == slot,
            Self::Element { array, index, .. } => array == slot || index == slot,
            Self::Constant(_) | Self::Static { .. } => false,
        }
    }

    /// Whether an operation on this kind of number can take these two operands as they are. Each such pair has a
    /// handler of its own, so only the common ones do.
    pub fn can_pair(op: BinOp, number: Number, left: Self, right: Self) -> bool {
        let is_rare = number == Number::Float
            || number == Number::Double && op.is_comparison()
            || matches!(op, BinOp::Compare | BinOp::CompareNanHigh);
        let is_whole = |operand| match operand {
            Self::Element { storage, .. } => storage.bytes() >= 4,
            _ => true,
        };
        match (left, right) {
            (Self::Slot(_), Self::Slot(_) | Self::Constant(_)) => true,
            _ if is_rare || !is_whole(left) || !is_whole(right) => false,
            (Self::Slot(_), _) => true,
            (Self::Field { .. } | Self::Element { .. }, _) => right.is_simple() || matches!(right, Self::Field { .. }),
            _ => false,
        }
    }
}

/// A comparison. Only one of floating-point numbers is ever `negated`, since NaN gives it no opposite.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Test {
    pub op: BinOp,
    pub negated: bool,
    pub number: Number,
    pub left: Operand,
    pub right: Operand,
}

impl Test {
    pub fn opposite(self) -> Self {
        use BinOp::*;
        let op = match self.op {
            Eq => NotEq,
            NotEq => Eq,
            _ if !self.number.is_integer() => return Self { negated: !self.negated, ..self },
            LessThan => GreaterOrEqual,
            LessOrEqual => GreaterThan,
            GreaterThan => LessOrEqual,
            _ => LessThan,
        };
        Self { op, ..self }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Unary {
    Negate(Number),
    Convert(Number, Type),
    SquareRoot,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Dispatch {
    /// Static, or on a receiver that is known not to be null.
    Direct,
    /// Direct, after a null check.
    Checked,
    Virtual,
}

/// What a call on null complains of.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum CallName {
    Method(MethodId),
    ByName(Symbol),
}

#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Call {
    pub method: MethodId,
    pub dispatch: Dispatch,
    pub name: CallName,
    /// Where the arguments are now; the call copies them to the start of the callee's frame.
    pub arguments: Box<[Slot]>,
    pub frame: Slot,
    pub target: Slot,
    pub result: Number,
    /// It is made only when the guards of inlined methods have failed.
    pub is_fallback: bool,
}

#[derive(Clone, PartialEq, Eq, Debug)]
pub enum Op {
    Label(Label),
    /// Makes sure that the stack has room for this function's whole frame.
    Reserve,

    /// target ← source
    Load {
        target: Slot,
        number: Number,
        source: Operand,
    },
    /// target ← the string or `Class` object, which is made on first use
    Literal {
        target: Slot,
        constant: Constant,
        slot: StaticSlot,
    },
    /// target ← left op right
    Binary {
        target: Slot,
        op: BinOp,
        number: Number,
        left: Operand,
        right: Operand,
    },
    /// target ← whether the test holds
    Compare {
        target: Slot,
        test: Test,
    },
    Unary {
        target: Slot,
        op: Unary,
        source: Slot,
    },

    /// place ← value, which has this type on the stack
    Store {
        place: Operand,
        value: Operand,
        ty: Type,
    },
    /// place ← place op value
    Update {
        place: Operand,
        op: BinOp,
        number: Number,
        value: Operand,
    },
    /// target ← whether the field held `expected`, and now holds `value`
    CompareAndSet {
        target: Slot,
        place: Operand,
        expected: Slot,
        value: Slot,
    },

    New {
        target: Slot,
        class: ClassId,
        words: u32,
    },
    NewArray {
        target: Slot,
        class: ClassId,
        storage: Storage,
        length: Slot,
    },
    CheckCast {
        target: Slot,
        object: Slot,
        class: ClassId,
    },
    InstanceOf {
        target: Slot,
        object: Slot,
        class: ClassId,
    },
    /// Throws as a call on null does; it stands before an inlined method.
    NullCheck {
        object: Slot,
        name: CallName,
    },

    Jump(Label),
    /// `consumes` if nothing reads the test's left slot afterwards.
    Branch {
        test: Test,
        to: Label,
        consumes: bool,
    },
    /// counter ← counter + step, and then a branch on an `int` test whose left operand is the counter
    Step {
        counter: Slot,
        step: Operand,
        test: Test,
        to: Label,
    },
    /// Jumps unless the object has exactly this class.
    Guard {
        object: Slot,
        class: ClassId,
        otherwise: Label,
    },
    Switch {
        key: Slot,
        cases: Box<[(i32, Label)]>,
        default: Label,
    },

    Call(Call),
    /// Runs the class's initialiser, in a frame from this slot on, unless that has been done.
    Initialize {
        class: ClassId,
        frame: Slot,
    },
    Return(Number, Operand),
    Throw(Slot),
    /// Always throws: a linkage error, or what the paper's lax typing lets through.
    Fail(Failure),

    Enter(Slot),
    Exit(Slot),
    /// Notes that the user's code is running, so that a step of the library under a gate is over.
    UserCode,
    /// The user's code is about to pass this object to the library.
    Lend(Slot),
    /// Logs the start or the end of a constructor whose class has final fields.
    Construction {
        object: Slot,
        ends: bool,
    },
}

#[derive(Clone, PartialEq, Eq, Debug)]
pub enum Failure {
    Unreachable,
    Throw(Box<VmException>),
    /// A cast of this reference to a primitive type.
    Cast(Slot, Type),
    /// A store of a value that no element of this array can hold.
    Store {
        place: Operand,
        value: Operand,
        ty: Type,
    },
}

impl Op {
    /// Stands where control never comes, such as after an instruction that always throws.
    pub fn unreachable() -> Self {
        Self::Fail(Failure::Unreachable)
    }
    /// The slot that it writes, and how.
    pub fn written(&self) -> Option<(Slot, Number)> {
        Some(match *self {
            Self::Binary { target, op: BinOp::Compare | BinOp::CompareNanHigh, .. } => (target, Number::Int),
            Self::Load { target, number, .. }
            | Self::Binary { target, number, .. }
            | Self::Call(Call { target, result: number, .. }) => (target, number),
            Self::Unary { target, op: Unary::Convert(_, to), .. } => (target, Number::of(to)),
            Self::Unary { target, op, .. } => (target, op.operand()),
            Self::Literal { target, .. }
            | Self::Compare { target, .. }
            | Self::CompareAndSet { target, .. }
            | Self::New { target, .. }
            | Self::NewArray { target, .. }
            | Self::CheckCast { target, .. }
            | Self::InstanceOf { target, .. }
            | Self::Step { counter: target, .. } => (target, Number::Int),
            _ => return None,
        })
    }

    /// Makes an operation that writes a slot write this one instead.
    pub fn retarget(&mut self, to: Slot) {
        match self {
            Self::Load { target, .. }
            | Self::Literal { target, .. }
            | Self::Binary { target, .. }
            | Self::Compare { target, .. }
            | Self::Unary { target, .. }
            | Self::CompareAndSet { target, .. }
            | Self::New { target, .. }
            | Self::NewArray { target, .. }
            | Self::CheckCast { target, .. }
            | Self::InstanceOf { target, .. }
            | Self::Call(Call { target, .. }) => *target = to,
            _ => unreachable!("{self:?} has no target"),
        }
    }

    /// Everything that it reads, and the place that it stores to.
    pub fn operands(&self) -> Vec<Operand> {
        match *self {
            Self::Load { source, .. } | Self::Return(_, source) => vec![source],
            Self::Binary { left, right, .. }
            | Self::Compare { test: Test { left, right, .. }, .. }
            | Self::Branch { test: Test { left, right, .. }, .. } => vec![left, right],
            Self::Store { place, value, .. }
            | Self::Update { place, value, .. }
            | Self::Fail(Failure::Store { place, value, .. }) => {
                vec![place, value]
            }
            Self::CompareAndSet { place, expected, value, .. } => {
                vec![place, Operand::Slot(expected), Operand::Slot(value)]
            }
            Self::Step { step, test, .. } => vec![test.left, step, test.right],
            Self::Call(ref call) => call.arguments.iter().copied().map(Operand::Slot).collect(),
            Self::Unary { source: slot, .. }
            | Self::NewArray { length: slot, .. }
            | Self::CheckCast { object: slot, .. }
            | Self::InstanceOf { object: slot, .. }
            | Self::NullCheck { object: slot, .. }
            | Self::Guard { object: slot, .. }
            | Self::Construction { object: slot, .. }
            | Self::Switch { key: slot, .. }
            | Self::Lend(slot)
            | Self::Throw(slot)
            | Self::Enter(slot)
            | Self::Exit(slot)
            | Self::Fail(Failure::Cast(slot, _)) => vec![Operand::Slot(slot)],
            Self::Label(_)
            | Self::Reserve
            | Self::Literal { .. }
            | Self::New { .. }
            | Self::Jump(_)
            | Self::Initialize { .. }
            | Self::UserCode
            | Self::Fail(Failure::Throw(_) | Failure::Unreachable) => Vec::new(),
        }
    }

    pub fn falls_through(&self) -> bool {
        !matches!(self, Self::Jump(_) | Self::Switch { .. } | Self::Return(..) | Self::Throw(_) | Self::Fail(_))
    }

    /// Visits the labels that it can jump to.
    pub fn each_label(&self, mut visit: impl FnMut(Label)) {
        match *self {
            Self::Jump(to) | Self::Branch { to, .. } | Self::Step { to, .. } | Self::Guard { otherwise: to, .. } => {
                visit(to)
            }
            Self::Switch { ref cases, default, .. } => {
                for &(_, label) in cases {
                    visit(label);
                }
                visit(default);
            }
            _ => {}
        }
    }
}

/// The method that a function was made for, or one that was inlined into it.
pub struct MethodScope<'p> {
    pub method: MethodId,
    pub code: &'p Code,
    /// The call that it stands for.
    pub caller: Option<Position>,
    /// By exception table entry; `None` for one that cannot be reached.
    pub handlers: Vec<Option<HandlerEntry>>,
}

#[derive(Clone, Copy)]
pub struct HandlerEntry {
    pub label: Label,
    /// The slot that takes the exception.
    pub exception: Slot,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct ScopeId(pub u32);

impl ScopeId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Position {
    pub scope: ScopeId,
    pub pc: Pc,
}

/// The slots that are in use where a thread can stop.
#[derive(Clone, PartialEq, Eq, Debug, Default)]
pub struct SlotMap {
    pub references: FixedBitSet,
    pub primitives: FixedBitSet,
}

impl SlotMap {
    /// Adds an operand that holds a value of this type. Constants and units need no slot.
    pub fn insert(&mut self, operand: Operand, ty: Type) {
        let Operand::Slot(slot) = operand else { return };
        if ty.is_reference() {
            self.references.grow_and_insert(slot.index());
        } else if ty != Type::VOID {
            self.primitives.grow_and_insert(slot.index());
        }
    }

    pub fn remove(&mut self, slot: Slot) {
        for slots in [&mut self.references, &mut self.primitives] {
            if slots.contains(slot.index()) {
                slots.remove(slot.index());
            }
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct MapId(pub u32);

#[derive(Clone, Debug)]
pub struct Instruction {
    pub op: Op,
    /// The stack instruction to blame if it throws.
    pub position: Position,
    /// The slots in use before it, if a thread can stop there.
    pub map: Option<MapId>,
    /// Whether another thread could notice it, and something is looking.
    pub is_observed: bool,
}

pub struct RegisterCode<'p> {
    pub instructions: Vec<Instruction>,
    pub scopes: Vec<MethodScope<'p>>,
    pub maps: Vec<SlotMap>,
    pub label_count: usize,
    /// The labels of the outermost method's loops. Every translation of a method agrees on its frame there.
    pub loops: Vec<(Pc, Label)>,
    pub link: Slot,
    pub frame_slots: usize,
    /// Whether its virtual calls report each new class of receiver, for a later translation.
    pub profiles_receivers: bool,
}

impl<'p> RegisterCode<'p> {
    pub fn scope(&self, id: ScopeId) -> &MethodScope<'p> {
        &self.scopes[id.index()]
    }

    pub fn map(&self, id: MapId) -> &SlotMap {
        &self.maps[id.0 as usize]
    }

    /// `None` if it calls nothing.
    #[cfg(native_tier)]
    pub fn lowest_callee_frame(&self) -> Option<usize> {
        let frame_of = |instruction: &Instruction| match &instruction.op {
            Op::Call(call) => Some(call.frame.index()),
            _ => None,
        };
        self.instructions.iter().filter_map(frame_of).min()
    }

    pub fn inline_chain(&self, position: Position) -> impl Iterator<Item = Position> {
        inline_chain(&self.scopes, position)
    }
}

/// A position and the inlined calls that lead to it, innermost first.
pub fn inline_chain(scopes: &[MethodScope], position: Position) -> impl Iterator<Item = Position> {
    std::iter::successors(Some(position), |position| scopes[position.scope.index()].caller)
}

impl Unary {
    pub fn operand(self) -> Number {
        match self {
            Self::Negate(number) | Self::Convert(number, _) => number,
            Self::SquareRoot => Number::Double,
        }
    }

    #[inline(always)]
    pub fn apply(self, value: u64) -> u64 {
        match self {
            Self::Negate(number) => operators::negate(number.ty(), value),
            Self::Convert(from, to) => operators::convert(from.ty(), to, value),
            Self::SquareRoot => f64::from_bits(value).sqrt().to_bits(),
        }
    }
}
