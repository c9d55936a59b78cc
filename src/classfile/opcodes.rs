//! What each JVM opcode (JVMS 6.5) does, and how its operand is encoded.

use crate::program::{BinOp, Type};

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
    const fn nth(position: u8) -> Self {
        if matches!(position, 1 | 3) { Self::Two } else { Self::One }
    }
}

/// What a conditional jump compares the top value with.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Against {
    Zero,
    Null,
    Stack,
}

/// An operation, apart from its operand.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Op {
    Nop,
    // The operand is the value.
    Null,
    Int,
    Long,
    Float,
    Double,
    // The operand is a slot.
    Load(Width),
    Store,
    Increment(i16),
    Ret,
    // The operand is a jump target.
    Goto,
    Jsr,
    /// Jumps unless the comparison holds.
    Unless(BinOp, Against),
    // The operand is the number of a pool entry.
    Constant,
    Getstatic,
    Putstatic,
    Getfield,
    Putfield,
    InvokeVirtual,
    InvokeSpecial,
    InvokeStatic,
    InvokeDynamic,
    New,
    NewReferenceArray,
    NewArrays(u8),
    Checkcast,
    Instanceof,
    // The operand is an index: of the body's switch table, into `ELEMENTS`, into `CONVERSIONS`.
    Switch,
    NewPrimitiveArray,
    Convert,
    // No operand. `Pop` and `Dup` count JVM slots until `widths` has made them count values.
    Pop(u8),
    Dup {
        count: u8,
        under: u8,
    },
    Swap,
    Binary(BinOp, Width),
    Negate(Width),
    Compare {
        op: BinOp,
        is_floating: bool,
    },
    ALoad(Width),
    AStore,
    ALength,
    Return {
        has_value: bool,
    },
    Throw,
    MEnter,
    MExit,
}

impl Op {
    pub fn falls_through(self) -> bool {
        !matches!(self, Self::Goto | Self::Switch | Self::Ret | Self::Return { .. } | Self::Throw)
    }

    pub fn is_jump(self) -> bool {
        matches!(self, Self::Goto | Self::Jsr | Self::Unless(..))
    }
}

/// Where an opcode's operand is.
#[derive(Clone, Copy)]
pub enum Operand {
    Implied(i8),
    Byte,
    SignedByte,
    Short,
    SignedShort,
    /// A short, and two bytes that say nothing new.
    PaddedShort,
    NearJump,
    FarJump,
    SlotAndIncrement,
    ShortAndLengths,
    DenseSwitch,
    SparseSwitch,
    /// Another opcode, whose operands are twice as long.
    Wide,
    Invalid,
}

/// For the JVM's conditions `eq`, `ne`, `lt`, `ge`, `gt` and `le`, the comparison under which it does not jump.
const UNLESS: [BinOp; 6] =
    [BinOp::NotEq, BinOp::Eq, BinOp::GreaterOrEqual, BinOp::LessThan, BinOp::LessOrEqual, BinOp::GreaterThan];
const ARITHMETIC: [BinOp; 5] = [BinOp::Add, BinOp::Subtract, BinOp::Mult, BinOp::Div, BinOp::Mod];
const BITWISE: [BinOp; 6] =
    [BinOp::ShiftLeft, BinOp::ShiftRightSigned, BinOp::ShiftRightZeros, BinOp::BinAnd, BinOp::BinOr, BinOp::BinXor];
/// The results of `i2l` to `i2s`.
pub const CONVERSIONS: &[Type] = [
    [Type::LONG, Type::FLOAT, Type::DOUBLE],
    [Type::INT, Type::FLOAT, Type::DOUBLE],
    [Type::INT, Type::LONG, Type::DOUBLE],
    [Type::INT, Type::LONG, Type::FLOAT],
    [Type::BYTE, Type::CHAR, Type::SHORT],
]
.as_flattened();
/// The element types of `newarray`, which numbers them from [`FIRST_ELEMENT`].
pub const ELEMENTS: [Type; 8] =
    [Type::BOOLEAN, Type::CHAR, Type::FLOAT, Type::DOUBLE, Type::BYTE, Type::SHORT, Type::INT, Type::LONG];
pub const FIRST_ELEMENT: usize = 4;

/// The opcodes that begin a family, or that share their [`Op`] with others.
pub mod opcode {
    pub const LDC2_W: u8 = 0x14;
    pub const ILOAD: u8 = 0x15;
    pub const ALOAD: u8 = 0x19;
    pub const ILOAD_0: u8 = 0x1a;
    pub const ILOAD_3: u8 = 0x1d;
    pub const ALOAD_0: u8 = 0x2a;
    pub const ALOAD_3: u8 = 0x2d;
    pub const IALOAD: u8 = 0x2e;
    pub const ISTORE: u8 = 0x36;
    pub const ISTORE_0: u8 = 0x3b;
    pub const IASTORE: u8 = 0x4f;
    pub const INEG: u8 = 0x74;
    pub const ISHL: u8 = 0x78;
    pub const IAND: u8 = 0x7e;
    pub const I2L: u8 = 0x85;
    pub const I2B: u8 = 0x91;
    pub const LCMP: u8 = 0x94;
    pub const FCMPL: u8 = 0x95;
    pub const DCMPL: u8 = 0x97;
    pub const IF_ACMPEQ: u8 = 0xa5;
    pub const TABLESWITCH: u8 = 0xaa;
    pub const IRETURN: u8 = 0xac;
    pub const INVOKEINTERFACE: u8 = 0xb9;
}

/// In the order of the opcodes.
const MNEMONICS: &str = "nop aconst_null iconst_m1 iconst_0 iconst_1 iconst_2 iconst_3 iconst_4 iconst_5 lconst_0 lconst_1 \
    fconst_0 fconst_1 fconst_2 dconst_0 dconst_1 bipush sipush ldc ldc_w ldc2_w iload lload fload dload aload \
    iload_0 iload_1 iload_2 iload_3 lload_0 lload_1 lload_2 lload_3 fload_0 fload_1 fload_2 fload_3 \
    dload_0 dload_1 dload_2 dload_3 aload_0 aload_1 aload_2 aload_3 \
    iaload laload faload daload aaload baload caload saload istore lstore fstore dstore astore \
    istore_0 istore_1 istore_2 istore_3 lstore_0 lstore_1 lstore_2 lstore_3 fstore_0 fstore_1 fstore_2 fstore_3 \
    dstore_0 dstore_1 dstore_2 dstore_3 astore_0 astore_1 astore_2 astore_3 \
    iastore lastore fastore dastore aastore bastore castore sastore \
    pop pop2 dup dup_x1 dup_x2 dup2 dup2_x1 dup2_x2 swap iadd ladd fadd dadd isub lsub fsub dsub imul lmul fmul dmul \
    idiv ldiv fdiv ddiv irem lrem frem drem ineg lneg fneg dneg ishl lshl ishr lshr iushr lushr iand land ior lor \
    ixor lxor iinc i2l i2f i2d l2i l2f l2d f2i f2l f2d d2i d2l d2f i2b i2c i2s lcmp fcmpl fcmpg dcmpl dcmpg \
    ifeq ifne iflt ifge ifgt ifle if_icmpeq if_icmpne if_icmplt if_icmpge if_icmpgt if_icmple if_acmpeq if_acmpne \
    goto jsr ret tableswitch lookupswitch ireturn lreturn freturn dreturn areturn return \
    getstatic putstatic getfield putfield invokevirtual invokespecial invokestatic invokeinterface invokedynamic \
    new newarray anewarray arraylength athrow checkcast instanceof monitorenter monitorexit wide multianewarray \
    ifnull ifnonnull goto_w jsr_w";

pub fn mnemonic(opcode: u8) -> &'static str {
    MNEMONICS.split(' ').nth(opcode.into()).unwrap_or("?")
}

pub static OPCODES: [(Op, Operand); 256] = {
    let mut table = [(Op::Nop, Operand::Invalid); 256];
    let mut opcode = 0;
    while opcode < table.len() {
        table[opcode] = describe(opcode as u8);
        opcode += 1;
    }
    table
};

const fn describe(code: u8) -> (Op, Operand) {
    use Operand::{Byte, FarJump, Implied, NearJump, PaddedShort, Short};
    const NONE: Operand = Implied(0);
    match code {
        0x00 => (Op::Nop, NONE),
        0x01 => (Op::Null, NONE),
        0x02..=0x08 => (Op::Int, Implied(code as i8 - 0x03)),
        0x09 | 0x0a => (Op::Long, Implied(code as i8 - 0x09)),
        0x0b..=0x0d => (Op::Float, Implied(code as i8 - 0x0b)),
        0x0e | 0x0f => (Op::Double, Implied(code as i8 - 0x0e)),
        0x10 => (Op::Int, Operand::SignedByte),
        0x11 => (Op::Int, Operand::SignedShort),
        0x12 => (Op::Constant, Byte),
        0x13 | 0x14 => (Op::Constant, Short),
        0x15..=0x19 => (Op::Load(Width::nth(code - 0x15)), Byte),
        0x1a..=0x2d => (Op::Load(Width::nth((code - 0x1a) / 4)), Implied((code as i8 - 0x1a) % 4)),
        0x2e..=0x35 => (Op::ALoad(Width::nth(code - 0x2e)), NONE),
        0x36..=0x3a => (Op::Store, Byte),
        0x3b..=0x4e => (Op::Store, Implied((code as i8 - 0x3b) % 4)),
        0x4f..=0x56 => (Op::AStore, NONE),
        0x57 | 0x58 => (Op::Pop(code - 0x56), NONE),
        0x59..=0x5e => (Op::Dup { count: (code - 0x59) / 3 + 1, under: (code - 0x59) % 3 }, NONE),
        0x5f => (Op::Swap, NONE),
        0x60..=0x73 => (Op::Binary(ARITHMETIC[(code as usize - 0x60) / 4], Width::nth(code % 4)), NONE),
        0x74..=0x77 => (Op::Negate(Width::nth(code % 4)), NONE),
        0x78..=0x83 => (Op::Binary(BITWISE[(code as usize - 0x78) / 2], Width::nth(code % 2)), NONE),
        0x84 => (Op::Increment(0), Operand::SlotAndIncrement),
        0x85..=0x93 => (Op::Convert, Implied((code - 0x85) as i8)),
        0x94 | 0x95 | 0x97 => (Op::Compare { op: BinOp::Compare, is_floating: code != 0x94 }, NONE),
        0x96 | 0x98 => (Op::Compare { op: BinOp::CompareNanHigh, is_floating: true }, NONE),
        0x99..=0x9e => (Op::Unless(UNLESS[code as usize - 0x99], Against::Zero), NearJump),
        0x9f..=0xa6 => (Op::Unless(UNLESS[(code as usize - 0x9f) % 6], Against::Stack), NearJump),
        0xa7 => (Op::Goto, NearJump),
        0xa8 => (Op::Jsr, NearJump),
        0xa9 => (Op::Ret, Byte),
        0xaa => (Op::Switch, Operand::DenseSwitch),
        0xab => (Op::Switch, Operand::SparseSwitch),
        0xac..=0xb1 => (Op::Return { has_value: code != 0xb1 }, NONE),
        0xb2 => (Op::Getstatic, Short),
        0xb3 => (Op::Putstatic, Short),
        0xb4 => (Op::Getfield, Short),
        0xb5 => (Op::Putfield, Short),
        0xb6 => (Op::InvokeVirtual, Short),
        0xb7 => (Op::InvokeSpecial, Short),
        0xb8 => (Op::InvokeStatic, Short),
        0xb9 => (Op::InvokeVirtual, PaddedShort),
        0xba => (Op::InvokeDynamic, PaddedShort),
        0xbb => (Op::New, Short),
        0xbc => (Op::NewPrimitiveArray, Byte),
        0xbd => (Op::NewReferenceArray, Short),
        0xbe => (Op::ALength, NONE),
        0xbf => (Op::Throw, NONE),
        0xc0 => (Op::Checkcast, Short),
        0xc1 => (Op::Instanceof, Short),
        0xc2 => (Op::MEnter, NONE),
        0xc3 => (Op::MExit, NONE),
        0xc4 => (Op::Nop, Operand::Wide),
        0xc5 => (Op::NewArrays(0), Operand::ShortAndLengths),
        0xc6 | 0xc7 => (Op::Unless(UNLESS[code as usize - 0xc6], Against::Null), NearJump),
        0xc8 => (Op::Goto, FarJump),
        0xc9 => (Op::Jsr, FarJump),
        _ => (Op::Nop, Operand::Invalid),
    }
}
