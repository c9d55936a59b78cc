//! The numbers that the format fixes.

use crate::program::Type;

pub const MAGIC: &[u8; 4] = b"\x89JTC";
pub const VERSION: u16 = 1;

pub const VERSION_OFFSET: usize = 4;
pub const FEATURES_OFFSET: usize = 8;
pub const LENGTH_OFFSET: usize = 12;
pub const CHECKSUM_OFFSET: usize = 16;
pub const HEADER_BYTES: usize = 20;

/// Every section is a table of entries. Those from `Declarations` on have one entry for each class.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Section {
    FeatureNames,
    Names,
    Strings,
    MethodRefs,
    Entry,
    Directory,
    Declarations,
    Code,
    Lines,
    Variables,
    Annotations,
    Signatures,
    BodySizes,
}

impl Section {
    /// In the order of the variants, and of a written file. A tag in lower case marks an optional section.
    pub const TAGS: [&str; 13] =
        ["feat", "NAME", "TEXT", "CALL", "main", "INDX", "DECL", "CODE", "line", "vars", "anno", "sign", "size"];

    pub fn tag(self) -> &'static str {
        Self::TAGS[self as usize]
    }
}

/// The bytes that method bodies take in the sections `Code`, `Lines` and `Variables`.
#[derive(Clone, Copy, Default)]
pub struct BodySizes {
    pub code: u32,
    pub positions: u32,
    pub variables: u32,
}

/// The types without a class, by their number. A class's number is its name's index plus the length of this.
pub const SCALAR_TYPES: [Type; 10] = [
    Type::VOID,
    Type::BOOLEAN,
    Type::BYTE,
    Type::CHAR,
    Type::SHORT,
    Type::INT,
    Type::LONG,
    Type::FLOAT,
    Type::DOUBLE,
    Type::NULL,
];

macro_rules! numbered {
    ($(mod $module:ident { $($name:ident = $value:literal),* })*) => {$(
        pub mod $module {
            $(pub const $name: u8 = $value;)*
        }
    )*};
}

numbered! {
    mod opcode {
        LOAD = 0, STORE = 1, PUSH = 2, POP = 3, DUP = 4, SWAP = 5, BIN_OP = 6, NEW = 7, NEW_ARRAY = 8, A_LOAD = 9,
        A_STORE = 10, A_LENGTH = 11, GETFIELD = 12, PUTFIELD = 13, CAS = 14, CHECKCAST = 15, INSTANCEOF = 16,
        INVOKE = 17, RETURN = 18, GOTO = 19, IF_FALSE = 20, THROW_EXC = 21, M_ENTER = 22, M_EXIT = 23,
        NEGATE = 24, CONVERT = 25, DUP_UNDER = 26, GETSTATIC = 27, PUTSTATIC = 28, INVOKE_STATIC = 29,
        INVOKE_SPECIAL = 30, INVOKE_VIRTUAL = 31, INVOKE_OPAQUE = 32, SWITCH = 33
    }
    mod constant {
        UNIT = 0, NULL = 1, FALSE = 2, TRUE = 3, INT = 4, LONG = 5, FLOAT = 6, DOUBLE = 7, STRING = 8, CLASS = 9
    }
    mod value {
        CONSTANT = 0, ENUM = 1, ANNOTATION = 2, ARRAY = 3
    }
}
