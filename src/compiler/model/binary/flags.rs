//! Java's modifiers as the JVM's access flags (JVMS 4.1, 4.5, 4.6), and back.

use crate::compiler::syntax::ast::Flags;
use crate::program::{ClassFlags, FieldFlags, MethodFlags};

/// The JVM's bit for each modifier. Some bits mean one thing on a field and another on a method.
const COMMON_BITS: [(Flags, u32); 6] = [
    (Flags::PUBLIC, 0x1),
    (Flags::PRIVATE, 0x2),
    (Flags::PROTECTED, 0x4),
    (Flags::STATIC, 0x8),
    (Flags::FINAL, 0x10),
    (Flags::ABSTRACT, 0x400),
];
const FIELD_BITS: [(Flags, u32); 3] =
    [(Flags::VOLATILE, 0x40), (Flags::TRANSIENT, 0x80), (Flags::ENUM_CONSTANT, 0x4000)];
const METHOD_BITS: [(Flags, u32); 3] = [(Flags::SYNCHRONIZED, 0x20), (Flags::VARARGS, 0x80), (Flags::NATIVE, 0x100)];

impl Flags {
    fn from_jvm(bits: u32, specific: &[(Self, u32)]) -> Self {
        let table = COMMON_BITS.iter().chain(specific);
        table.filter(|(_, bit)| bits & bit != 0).map(|(flag, _)| *flag).collect()
    }

    fn to_jvm(self, specific: &[(Self, u32)]) -> u32 {
        let table = COMMON_BITS.iter().chain(specific);
        table.filter(|(flag, _)| self.contains(*flag)).map(|(_, bit)| bit).sum()
    }

    pub(super) fn from_class_flags(flags: ClassFlags) -> Self {
        Self::from_jvm(flags.bits(), &[])
    }

    pub(super) fn from_field_flags(flags: FieldFlags) -> Self {
        Self::from_jvm(flags.bits(), &FIELD_BITS)
    }

    pub(super) fn from_method_flags(flags: MethodFlags) -> Self {
        Self::from_jvm(flags.bits(), &METHOD_BITS)
    }

    pub fn to_class_flags(self) -> ClassFlags {
        ClassFlags::from_bits_truncate(self.to_jvm(&[]))
    }

    pub fn to_field_flags(self) -> FieldFlags {
        FieldFlags::from_bits_truncate(self.to_jvm(&FIELD_BITS))
    }

    pub fn to_method_flags(self) -> MethodFlags {
        let mut flags = MethodFlags::from_bits_truncate(self.to_jvm(&METHOD_BITS));
        flags.set(MethodFlags::PACKAGE, !self.intersects(Self::ACCESS));
        flags
    }
}
