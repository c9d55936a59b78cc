//! The assembly text of a program, in both directions. `docs/assembly.md` describes it.

mod body;
mod declarations;
mod line;
mod operands;
mod print;
mod print_code;
mod vocabulary;

#[cfg(test)]
mod tests;

pub use print::disassemble;
pub use print_code::instruction_text;

use rustc_hash::FxHashSet;

use crate::diagnostic::{Diagnostic, SourceFile};
use crate::program::{Part, Program, Symbol};

/// Checks syntax and labels only. `others` holds the remaining inputs and the library, for `java.lang` names.
pub fn assemble(files: &[SourceFile], others: &Program) -> Result<Part, Vec<Diagnostic>> {
    let scope = Scope { declared: files.iter().flat_map(declarations::class_names).collect(), others };
    let mut part = Part::default();
    let errors: Vec<_> = files.iter().flat_map(|file| declarations::parse(file, &scope, &mut part)).collect();
    if errors.is_empty() { Ok(part) } else { Err(errors) }
}

/// The classes that an unquoted name can mean.
struct Scope<'p> {
    declared: FxHashSet<Symbol>,
    others: &'p Program,
}

impl Scope<'_> {
    fn resolve(&self, name: &str) -> Symbol {
        let exact = Symbol::new(name);
        if name.contains('.') || self.declared.contains(&exact) || self.others.is_input(exact) {
            return exact;
        }
        let imported = Symbol::new(&format!("java.lang.{name}"));
        if self.declared.contains(&imported) || self.others.class(imported).is_some() { imported } else { exact }
    }
}
