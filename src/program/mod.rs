//! What a program is: types, instructions, declarations, and the look-ups over the class hierarchy.
//!
//! Nothing here is known to be well-formed, so every look-up copes with missing classes and cycles.

mod annotation;
mod class;
mod code;
mod decimal;
mod features;
mod hierarchy;
mod instruction;
mod launch;
mod lazy_code;
mod lookup;
pub mod names;
pub mod newer;
pub mod operators;
pub mod signature;
mod symbol;
mod table;
#[cfg(test)]
mod tests;
mod types;

pub use annotation::{Annotation, AnnotationValue};
pub use class::{Class, ClassFlags, Field, FieldFlags, Method, MethodFlags, Nesting, RecordComponent};
pub use class::{parameter_list, selector, source_name};
pub use code::{Code, Handler, LocalVariable, Pc, PcTable, Register};
pub use decimal::java_text;
pub use features::Features;
pub use hierarchy::LinkFault;
pub use instruction::{BinOp, Constant, FieldRef, Instruction, MethodRef, OpaqueCall, SwitchTable, Utf16};
pub use launch::main_selector;
pub use lazy_code::{CodeStore, LazyCode};
#[cfg(test)]
pub use lookup::Member;
pub use lookup::{FieldHandle, Invoked, MethodHandle};
pub use symbol::Symbol;
pub use table::{ClassSource, Detail, EntryPoint, Origin, Part, Program};
pub use types::{Base, Type};
