//! The assembly text of a program, in both directions. `docs/assembly.md` describes it.

mod code_builder;
mod declarations;
mod error;
mod lexer;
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
    let declared = files.iter().flat_map(declarations::class_names).collect();
    let resolver = ClassResolver { declared, others };
    let mut part = Part::default();
    let mut errors = Vec::new();
    for file in files {
        errors.extend(declarations::parse(file, &resolver, &mut part));
    }
    if errors.is_empty() { Ok(part) } else { Err(errors) }
}

/// Says which class an unquoted name means: one of that very name, or else one of `java.lang`.
struct ClassResolver<'p> {
    declared: FxHashSet<Symbol>,
    others: &'p Program,
}

impl ClassResolver<'_> {
    fn resolve(&self, name: &str) -> Symbol {
        let exact = Symbol::new(name);
        if name.contains('.') || self.declared.contains(&exact) || self.others.is_input(exact) {
            return exact;
        }
        let imported = Symbol::new(&format!("java.lang.{name}"));
        if self.declared.contains(&imported) || self.others.class(imported).is_some() { imported } else { exact }
    }
}
