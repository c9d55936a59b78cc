//! The words that the assembler and the disassembler share.

use bitflags::Flags;

use crate::program::{Instruction, MethodFlags};

/// The instructions without operands.
pub const PLAIN_INSTRUCTIONS: [(&str, Instruction); 11] = [
    ("Pop", Instruction::Pop),
    ("Dup", Instruction::Dup),
    ("Swap", Instruction::Swap),
    ("ALoad", Instruction::ALoad),
    ("AStore", Instruction::AStore),
    ("ALength", Instruction::ALength),
    ("Return", Instruction::Return),
    ("ThrowExc", Instruction::ThrowExc),
    ("MEnter", Instruction::MEnter),
    ("MExit", Instruction::MExit),
    ("Negate", Instruction::Negate),
];

/// A method with one of these is a Java method, whose name includes its parameter types.
pub const JAVA_METHOD: MethodFlags = MethodFlags::PUBLIC
    .union(MethodFlags::PRIVATE)
    .union(MethodFlags::PROTECTED)
    .union(MethodFlags::PACKAGE)
    .union(MethodFlags::STATIC);

pub const PUNCTUATION: &str = "(){}[],:=@#";

/// A modifier is its flag's name in lower case.
pub fn modifier<F: Flags + Copy>(word: &str) -> Option<F> {
    let spells = |name: &str| name.bytes().map(|letter| letter.to_ascii_lowercase()).eq(word.bytes());
    F::FLAGS.iter().find(|flag| spells(flag.name())).map(|flag| *flag.value())
}

/// The modifiers, each followed by a space.
pub fn modifiers<F: Flags>(flags: F) -> String {
    flags.iter_names().map(|(name, _)| name.to_ascii_lowercase() + " ").collect()
}

/// Whether a character can be shown as it is, without hiding or reordering its neighbours.
pub fn is_visible(character: char) -> bool {
    character.is_ascii_graphic() || character.is_alphanumeric()
}

/// Whether the text is read as one word, and so needs no quotes.
pub fn is_word(text: &str) -> bool {
    let fits = |character| is_visible(character) && !PUNCTUATION.contains(character) && !"\"\\/".contains(character);
    !text.is_empty() && text.chars().all(fits)
}
