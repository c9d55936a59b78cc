//! The instruction set: the paper's 24 instructions, then the extensions that Java needs.

use std::sync::Arc;

use super::{Pc, Register, Symbol, Type};

/// The text of a Java string, which need not be valid Unicode.
pub type Utf16 = Arc<[u16]>;

/// A literal. Floating-point numbers are kept as their bits, so that equal constants are identical.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub enum Constant {
    Unit,
    Null,
    Boolean(bool),
    Int(i32),
    Long(i64),
    Float(u32),
    Double(u64),
    /// An interned `String`.
    String(Utf16),
    /// The `Class` object of a type.
    Class(Type),
}

impl Constant {
    pub fn string(text: &str) -> Self {
        Self::String(text.encode_utf16().collect())
    }

    pub fn ty(&self) -> Type {
        match self {
            Self::Unit => Type::VOID,
            Self::Null => Type::NULL,
            Self::Boolean(_) => Type::BOOLEAN,
            Self::Int(_) => Type::INT,
            Self::Long(_) => Type::LONG,
            Self::Float(_) => Type::FLOAT,
            Self::Double(_) => Type::DOUBLE,
            Self::String(_) => Type::class(super::names::string()),
            Self::Class(_) => Type::class(super::names::class()),
        }
    }
}

/// Operands have one type, but a shift count is an `int`, and `Eq` and `NotEq` take any two types.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum BinOp {
    Eq,
    NotEq,
    LessThan,
    LessOrEqual,
    GreaterThan,
    GreaterOrEqual,
    Add,
    Subtract,
    Mult,
    Div,
    Mod,
    BinAnd,
    BinOr,
    BinXor,
    ShiftLeft,
    ShiftRightZeros,
    ShiftRightSigned,
    /// The `int` -1, 0 or 1, and -1 if an operand is NaN.
    Compare,
    /// As `Compare`, but 1 if an operand is NaN.
    CompareNanHigh,
}

impl BinOp {
    pub const ALL: [Self; 19] = [
        Self::Eq,
        Self::NotEq,
        Self::LessThan,
        Self::LessOrEqual,
        Self::GreaterThan,
        Self::GreaterOrEqual,
        Self::Add,
        Self::Subtract,
        Self::Mult,
        Self::Div,
        Self::Mod,
        Self::BinAnd,
        Self::BinOr,
        Self::BinXor,
        Self::ShiftLeft,
        Self::ShiftRightZeros,
        Self::ShiftRightSigned,
        Self::Compare,
        Self::CompareNanHigh,
    ];

    pub fn is_comparison(self) -> bool {
        use BinOp::*;
        matches!(self, Eq | NotEq | LessThan | LessOrEqual | GreaterThan | GreaterOrEqual)
    }

    /// The paper's `P ⊢ T₁ «bop» T₂ : T`, over stack types; `None` if the operands do not fit.
    pub fn result_type(self, left: Type, right: Type) -> Option<Type> {
        use BinOp::*;
        let numeric = left == right && left.is_numeric();
        let integral = matches!(left, Type::INT | Type::LONG);
        match self {
            Eq | NotEq => Some(Type::BOOLEAN),
            LessThan | LessOrEqual | GreaterThan | GreaterOrEqual => numeric.then_some(Type::BOOLEAN),
            Add | Subtract | Mult | Div | Mod => numeric.then_some(left),
            BinAnd | BinOr | BinXor => (left == right && (integral || left == Type::BOOLEAN)).then_some(left),
            ShiftLeft | ShiftRightZeros | ShiftRightSigned => (integral && right == Type::INT).then_some(left),
            Compare | CompareNanHigh => numeric.then_some(Type::INT),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct FieldRef {
    pub class: Symbol,
    pub name: Symbol,
    /// Without a type this is the paper's reference, and `class` itself declares the field.
    /// With one it is the JVM's: the field has this type, and `class` may inherit it.
    pub ty: Option<Type>,
}

/// A method as the JVM refers to one. The signature types the call even where the class is missing.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct MethodRef {
    /// A class, or an array type (whose methods are `Object`'s).
    pub owner: Type,
    /// See [`super::selector`].
    pub name: Symbol,
    pub parameters: Box<[Type]>,
    pub result: Type,
}

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct SwitchTable {
    /// Strictly ascending by key.
    pub cases: Box<[(i32, Pc)]>,
    pub default: Pc,
}

/// A dynamic call site or constant of a class file that jtvm can type but not run.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct OpaqueCall {
    pub description: Symbol,
    pub parameters: Box<[Type]>,
    pub result: Type,
}

/// Every value takes one stack slot, and the top of the stack is on the right. Jump targets are absolute.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub enum Instruction {
    /// → v
    Load(Register),
    /// v →
    Store(Register),
    /// → v; never throws
    Push(Constant),
    /// v →
    Pop,
    /// v → v v
    Dup,
    /// v w → w v
    Swap,
    /// a b → r
    BinOp(BinOp),
    /// → object; initialises the class, and runs no constructor
    New(Symbol),
    /// length → array of this element type
    NewArray(Type),
    /// array index → element
    ALoad,
    /// array index v →; an `int` is cut to fit a `byte`, `char` or `short` element
    AStore,
    /// array → length
    ALength,
    /// object → v
    Getfield(FieldRef),
    /// object v →; an `int` is cut to fit a `byte`, `char` or `short` field
    Putfield(FieldRef),
    /// object old new → whether the volatile field held `old`, bit for bit, and now holds `new`
    Cas(FieldRef),
    /// v → v
    Checkcast(Type),
    /// v → boolean
    Instanceof(Type),
    /// object a₁ … aₙ → result; finds the method by its name in the receiver's static type
    Invoke {
        name: Symbol,
        arguments: u16,
    },
    /// v →; leaves the method
    Return,
    Goto(Pc),
    /// boolean →
    IfFalse(Pc),
    /// exception →
    ThrowExc,
    /// object →
    MEnter,
    /// object →
    MExit,

    /// number → its negation
    Negate,
    /// number → Java's cast of it to this numeric type
    Convert(Type),
    /// Copies the top `count` slots to below the `under` slots beneath them: `w v` → `v w v` for 1 and 1
    DupUnder {
        count: u8,
        under: u8,
    },
    /// → v; initialises the declaring class
    Getstatic(FieldRef),
    /// v →; initialises the declaring class
    Putstatic(FieldRef),
    /// a₁ … aₙ → result; initialises the declaring class
    InvokeStatic(Arc<MethodRef>),
    /// object a₁ … aₙ → result; calls the resolved method itself: a constructor, a private or a `super` method
    InvokeSpecial(Arc<MethodRef>),
    /// object a₁ … aₙ → result; dispatches on the object's class, through a class or an interface
    InvokeVirtual(Arc<MethodRef>),
    /// a₁ … aₙ → result
    InvokeOpaque(Arc<OpaqueCall>),
    /// int →
    Switch(Arc<SwitchTable>),
}

impl Instruction {
    /// Whether control can pass to the next instruction.
    pub fn falls_through(&self) -> bool {
        !matches!(self, Self::Return | Self::Goto(_) | Self::ThrowExc | Self::Switch(_))
    }

    pub fn jump_targets(&self) -> impl Iterator<Item = Pc> {
        let (target, cases): (_, &[_]) = match self {
            Self::Goto(target) | Self::IfFalse(target) => (Some(*target), &[]),
            Self::Switch(table) => (Some(table.default), &table.cases),
            _ => (None, &[]),
        };
        cases.iter().map(|&(_, target)| target).chain(target)
    }
}
