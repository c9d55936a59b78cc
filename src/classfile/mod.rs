//! JVM class files and their archives, read in place and translated into the model. `docs/class-files.md` describes
//! the translation.
//!
//! A class is translated without looking at any other, so an archive is spread over the cores. A method goes through
//! `bytecode` (decode), `subroutines` (inline), `widths` (one slot a value) and `translate` (emit).

mod annotations;
mod bootstrap;
pub mod bytecode;
mod class;
mod code;
mod concat;
mod descriptor;
pub mod emit;
mod jar;
mod jimage;
mod lambda;
mod linked;
pub mod opcodes;
mod pool;
mod records;
mod set;
mod source;
mod source_map;
mod structure;
mod subroutines;
mod translate;
mod type_switch;
mod widths;
mod zip;

pub use class::{Workspace, translate, translate_with};
pub use descriptor::{Descriptors, binary_name, text};
pub use jar::{DEFAULT_RELEASE, Jar, JarClass};
pub use jimage::Image;
pub use set::{ClassSet, FoundClass};
pub use source::{Reach, class_folder, class_jar, jdk};
pub use source_map::map_lines;
pub use structure::{
    Access, Attributes, ClassFile, CodeAttribute, ConstantId, MAGIC, MemberInfo, MemberKind, PoolEntry, Version,
};

pub use zip::{Inflater, stored_archive};
