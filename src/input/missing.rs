//! Finds, before a run, what class files are certain to need and the program lacks.
//!
//! The search follows the entry method and the methods that it calls without dispatch, up to the first branch. What
//! is missing anywhere else throws its linkage error when it is reached.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use crate::program::{
    Class, ClassFlags, EntryPoint, Instruction as I, MethodHandle, Pc, Program, Symbol, Type, names, source_name,
};

use crate::verifier::Assumption;

/// Calls deeper than this are not followed.
const DEPTH: usize = 64;

/// Why the search ended.
enum Stop {
    Uncertain,
    Missing(String),
}

/// The entry point, unless a run from it is certain to need something that is missing.
pub fn starting_point(program: &Program, requested: Option<&str>) -> Result<EntryPoint, String> {
    let entry = super::choose_entry(program, requested)?;
    certainly_missing(program, entry).map_or(Ok(entry), Err)
}

/// A message that names the first such class, member or call site, and where it is needed.
fn certainly_missing(program: &Program, entry: EntryPoint) -> Option<String> {
    let class = program.class(entry.class).filter(|class| class.flags.contains(ClassFlags::JVM_LINKAGE))?;
    let mut search = Search { program, visited: FxHashSet::default() };
    let mut methods =
        [names::static_initializer(), entry.method].into_iter().flat_map(|name| class.methods_named(name));
    match methods.try_for_each(|method| search.follow(method, 0)) {
        Err(Stop::Missing(message)) => Some(message),
        _ => None,
    }
}

struct Search<'p> {
    program: &'p Program,
    visited: FxHashSet<MethodHandle<'p>>,
}

impl<'p> Search<'p> {
    fn follow(&mut self, method: MethodHandle<'p>, depth: usize) -> Result<(), Stop> {
        let is_new = self.program.is_input(method.class.name) && self.visited.insert(method);
        let Some(code) = method.declaration.code.as_ref().filter(|_| is_new) else { return Ok(()) };
        let guarded_from = code.handlers.iter().filter(|entry| entry.class.is_some()).map(|entry| entry.from).min();
        for (instruction, pc) in code.instructions.iter().zip((0..).map(Pc)) {
            if depth > DEPTH || guarded_from == Some(pc) {
                break;
            }
            if let Some(what) = self.lack(instruction) {
                let place = method.class.source_file.zip(code.lines.get(pc));
                let place = place.map_or(String::new(), |(file, line)| format!(" ({file}:{line})"));
                return Err(Stop::Missing(format!("{method}{place} needs {what}")));
            }
            match instruction {
                I::Return => return Ok(()),
                I::Goto(_) | I::IfFalse(_) | I::Switch(_) | I::ThrowExc => break,
                I::InvokeStatic(called) | I::InvokeSpecial(called) | I::InvokeVirtual(called) => {
                    let callee = self.program.resolve_method(called).ok_or(Stop::Uncertain)?;
                    let is_direct = !matches!(instruction, I::InvokeVirtual(_)) || callee.is_final();
                    if matches!(source_name(callee.name), "exit" | "halt") {
                        break;
                    } else if is_direct {
                        self.follow(callee, depth + 1)?;
                    } else if self.program.is_input(callee.class.name) {
                        break;
                    }
                }
                _ => {}
            }
        }
        Err(Stop::Uncertain)
    }

    fn lack(&self, instruction: &I) -> Option<String> {
        let absent = |what: String| format!("{what}, which is neither in the inputs nor in jtvm's library");
        let class = |name: Symbol| self.missing_ancestor(name).map(|name| absent(format!("the class {name}")));
        let ty = |ty: Type| ty.base_class().and_then(class);
        match instruction {
            I::New(name) => class(*name),
            I::NewArray(element) => ty(*element),
            I::Getfield(field) | I::Putfield(field) | I::Getstatic(field) | I::Putstatic(field) => {
                let member = || absent(format!("the field {}.{}", field.class, field.name));
                self.program.resolve_field(*field).is_none().then(|| class(field.class).unwrap_or_else(member))
            }
            I::InvokeStatic(method) | I::InvokeSpecial(method) | I::InvokeVirtual(method) => {
                let member = || absent(format!("the method {}.{}", method.owner, method.name));
                self.program.resolve_method(method).is_none().then(|| ty(method.owner).unwrap_or_else(member))
            }
            I::InvokeOpaque(call) => Some(format!("{}, which jtvm can verify but not run", call.description)),
            _ => None,
        }
    }

    fn missing_ancestor(&self, name: Symbol) -> Option<Symbol> {
        let top: Option<&Class> = self.program.superclasses(name).last();
        top.map_or(Some(name), |class| class.superclass.filter(|&above| self.program.class(above).is_none()))
    }
}

/// Why a program cannot run whose verification rests on assumptions.
pub fn unverifiable(assumptions: &[Assumption]) -> String {
    let missing: BTreeSet<_> = assumptions.iter().map(|assumption| assumption.missing_class().as_str()).collect();
    format!(
        "the program cannot be verified, and so cannot run, without these classes, which are neither in the inputs \
         nor in jtvm's library: {}",
        Vec::from_iter(missing).join(", ")
    )
}
