//! Finds, before a run, what class files are certain to need and the program lacks.
//!
//! The search follows the entry method and the methods that it calls without dispatch, up to the first branch. What
//! is missing anywhere else throws its linkage error when it is reached.

use rustc_hash::FxHashSet;

use crate::program::{
    ClassFlags, EntryPoint, Instruction as I, LinkFault, MethodHandle, Origin, Pc, Program, Symbol, Type, names,
    source_name,
};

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
        let Some(code) = method.declaration.code.as_deref().filter(|_| is_new) else { return Ok(()) };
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
        let absent = |what: String| {
            format!("{what}, which is neither in the inputs, nor on the class path, nor in jtvm's library")
        };
        let class = |name: Symbol| self.missing_ancestor(name).map(|name| absent(format!("the class {name}")));
        let ty = |ty: Type| ty.base_class().and_then(class);
        match instruction {
            I::New(name) if self.program.link_fault(*name).is_some() => class(*name),
            I::Getfield(field) | I::Putfield(field) | I::Getstatic(field) | I::Putstatic(field) => {
                let member = || absent(format!("the field {}.{}", field.class, field.name));
                self.program.resolve_field(*field).is_none().then(|| class(field.class).unwrap_or_else(member))
            }
            I::InvokeStatic(method) | I::InvokeSpecial(method) | I::InvokeVirtual(method) => {
                let member = || absent(format!("the method {}.{}", method.owner, method.name));
                self.program.resolve_method(method).is_none().then(|| ty(method.owner).unwrap_or_else(member))
            }
            I::InvokeOpaque(call) if call.handle_method(self.program).is_none() => {
                Some(format!("{}, which jtvm can verify but not run", call.description))
            }
            _ => None,
        }
    }

    /// The class or superclass that is missing, or of which there is only an outline.
    fn missing_ancestor(&self, name: Symbol) -> Option<Symbol> {
        if let Some(LinkFault::Missing(missing)) = self.program.link_fault(name) {
            return Some(missing);
        }
        let mut names = self.program.superclasses(name).map(|class| class.name);
        names.find(|&name| self.program.origin(name) == Some(Origin::Outline))
    }
}
