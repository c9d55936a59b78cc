//! JVM class files and their archives, translated into the model. `docs/class-files.md` describes the translation.
//!
//! A class is translated without looking at any other, so an archive is spread over the cores. A method goes through
//! `bytecode` (decode), `subroutines` (inline), `widths` (one slot a value) and `translate` (emit).

mod annotations;
mod bootstrap;
mod bytecode;
mod class;
mod code;
mod concat;
mod descriptor;
mod emit;
mod jar;
mod jimage;
mod lambda;
mod linked;
mod opcodes;
mod pool;
mod records;
mod source;
mod subroutines;
mod translate;
mod type_switch;
mod widths;
mod zip;

pub use class::{MAGIC, Workspace, translate};
pub use jar::{DEFAULT_RELEASE, Jar};
pub use source::{class_folder, class_jar, jdk};
