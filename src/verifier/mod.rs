//! The bytecode verifier: well-formed classes, well-typed code and balanced monitors. See `docs/verifier.md`.
//!
//! The checks run in that order, and a later one only on what passed the earlier ones. [`classes`] looks at
//! declarations. [`types`] and [`locks`] are data-flow passes over one method at a time, built on [`flow`], as the
//! checks of guards and owners above this module are too.

mod classes;
mod dump;
pub mod flow;
pub mod locks;
pub mod place;
mod resolver;
#[cfg(test)]
pub mod testing;
#[cfg(test)]
mod tests;
mod types;
mod workers;

pub use classes::check_alone;
pub use dump::dump;
pub use flow::{Registers, operand_count};
pub use place::of_instruction as place_of;
pub use resolver::{Assumption, Resolver};
pub use types::{TypeState, Typing};

use std::sync::atomic::{AtomicUsize, Ordering};

use rustc_hash::FxHashSet;

use crate::diagnostic::{Diagnostic, Severity};
use crate::program::{Class, Instruction, MethodHandle, Origin, Program, Symbol, Type};
use locks::Locking;
use workers::Workers;

#[derive(Clone, Copy)]
pub struct Options<'a> {
    /// Whether monitors must be balanced.
    pub locks: bool,
    /// How many of the first inputs have passed the JVM's check. Their declarations are taken as they are, and may
    /// lack code. A program with such inputs is never [`Verified`].
    pub vouched_for: usize,
    /// Called from any thread with the number of classes done and their total.
    pub progress: Option<&'a (dyn Fn(usize, usize) + Sync)>,
}

impl Default for Options<'_> {
    fn default() -> Self {
        Self { locks: true, vouched_for: 0, progress: None }
    }
}

/// What the inputs hold; the runtime library is left out.
#[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
pub struct Counts {
    pub classes: usize,
    pub methods: usize,
    pub instructions: usize,
}

pub struct Report<'p> {
    /// In the order of the checks, and then of the inputs.
    pub diagnostics: Vec<Diagnostic>,
    pub counts: Counts,
    pub assumptions: Vec<Assumption>,
    verified: Option<Verified<'p>>,
    workers: Workers<'p>,
    ill_formed: IllFormed<'p>,
    /// The class and method of each rejection.
    rejected: FxHashSet<(Option<Symbol>, Option<Symbol>)>,
}

impl<'p> Report<'p> {
    /// Whether nothing was rejected.
    pub fn is_ok(&self) -> bool {
        self.diagnostics.iter().all(|diagnostic| diagnostic.severity != Severity::Error)
    }

    /// The licence to run, if nothing was rejected.
    pub fn verified(&self) -> Option<Verified<'p>> {
        self.verified.filter(|_| self.is_ok())
    }

    /// Whether a method of the inputs was checked and passed, so that later analyses may rely on its typing.
    pub fn accepts(&self, method: MethodHandle) -> bool {
        !self.ill_formed.affects(method) && !self.rejected.contains(&(Some(method.class.name), Some(method.name)))
    }

    /// The classes beyond the inputs whose members the checked code uses, ordered by name.
    pub fn used_classes(&self) -> Vec<&'p Class> {
        self.workers.used_classes()
    }
}

/// A program whose inputs are well-formed and well-typed. Only [`verify`] makes one.
#[derive(Clone, Copy)]
pub struct Verified<'p> {
    program: &'p Program,
    /// Whether monitors must be balanced.
    locks: bool,
}

/// Why a method cannot run.
#[derive(Debug)]
pub struct Refusal {
    pub diagnostic: Diagnostic,
    /// The class without which it cannot be verified, if that is the cause.
    pub missing: Option<Symbol>,
}

impl<'p> Verified<'p> {
    pub fn program(self) -> &'p Program {
        self.program
    }

    /// The well-typing of a method with code, which rests on no assumption. A method of the library or the class path
    /// is checked here for the first time, so this can fail.
    pub fn typing(self, method: MethodHandle<'p>) -> Result<Typing<'p>, Box<Refusal>> {
        let mut resolver = Resolver::closed(self.program);
        let typing = match Typing::infer(&mut resolver, method) {
            Ok(typing) => typing,
            Err(diagnostic) => return Err(Box::new(Refusal { diagnostic: *diagnostic, missing: resolver.needed })),
        };
        let is_unchecked = self.program.origin(method.class.name) == Some(Origin::ClassPath);
        if self.locks && is_unchecked && locks::uses_monitors(typing.graph().code) {
            Locking::infer(&typing).map_err(|diagnostic| Refusal { diagnostic: *diagnostic, missing: None })?;
        }
        Ok(typing)
    }
}

/// Checks the program's inputs.
pub fn verify<'p>(program: &'p Program, options: &Options) -> Report<'p> {
    let counts = count(program.inputs());
    let mut workers = Workers::new(program, counts.instructions);

    let class_faults = workers.check_from(options.vouched_for, classes::check);
    let ill_formed = IllFormed { program, classes: class_faults.iter().map(|faults| faults.class.name).collect() };

    let done = AtomicUsize::new(0);
    let code_faults = workers.check_from(0, |resolver, class| {
        let faults = check_methods(resolver, class, &ill_formed, options);
        if let Some(progress) = options.progress {
            progress(done.fetch_add(1, Ordering::Relaxed) + 1, counts.classes);
        }
        faults
    });

    let all_faults = class_faults.into_iter().chain(code_faults);
    let diagnostics: Vec<_> = all_faults.flat_map(|faults| faults.diagnostics).collect();
    let rejected = diagnostics.iter().map(|rejection| (rejection.place.class, rejection.place.method)).collect();
    let assumptions = workers.assumptions();
    let mut report = Report { diagnostics, counts, assumptions, verified: None, workers, ill_formed, rejected };
    if report.is_ok() && options.vouched_for == 0 {
        report.verified = Some(Verified { program, locks: options.locks });
    }
    report
}

pub fn count(classes: &[Class]) -> Counts {
    let methods = || classes.iter().flat_map(|class| &class.methods);
    let instructions = methods().filter_map(|method| method.code.as_deref()).map(|code| code.instructions.len()).sum();
    Counts { classes: classes.len(), methods: methods().count(), instructions }
}

/// The first fault of each method.
fn check_methods<'p>(
    resolver: &mut Resolver<'p>,
    class: &'p Class,
    ill_formed: &IllFormed,
    options: &Options,
) -> Vec<Diagnostic> {
    let mut faults = Vec::new();
    for method in class.method_handles() {
        if method.code.is_some()
            && !ill_formed.affects(method)
            && let Err(fault) = check_code(resolver, method, options)
        {
            faults.push(*fault);
        }
    }
    faults
}

fn check_code<'p>(
    resolver: &mut Resolver<'p>,
    method: MethodHandle<'p>,
    options: &Options,
) -> Result<(), Box<Diagnostic>> {
    let typing = Typing::infer(resolver, method)?;
    if options.locks && locks::uses_monitors(typing.graph().code) {
        Locking::infer(&typing)?;
    }
    Ok(())
}

/// The classes whose declarations were rejected. Code that uses one would only repeat its fault in other words.
struct IllFormed<'p> {
    program: &'p Program,
    classes: FxHashSet<Symbol>,
}

impl IllFormed<'_> {
    fn affects(&self, method: MethodHandle) -> bool {
        if self.classes.is_empty() {
            return false;
        }
        let named = method.code.iter().flat_map(|code| &code.instructions).filter_map(named_class);
        let declared = method.parameters.iter().chain([&method.result]).copied().filter_map(Type::base_class);
        let is_ill_formed = |class: &Class| self.classes.contains(&class.name);
        let classes: FxHashSet<_> = named.chain(declared).chain([method.class.name]).collect();
        classes.into_iter().any(|class| self.program.superclasses(class).any(is_ill_formed))
    }
}

fn named_class(instruction: &Instruction) -> Option<Symbol> {
    use Instruction as I;
    match instruction {
        I::New(class) => Some(*class),
        I::NewArray(ty) | I::Checkcast(ty) | I::Instanceof(ty) => ty.base_class(),
        I::Getfield(field) | I::Putfield(field) | I::Cas(field) | I::Getstatic(field) | I::Putstatic(field) => {
            Some(field.class)
        }
        I::InvokeStatic(method) | I::InvokeSpecial(method) | I::InvokeVirtual(method) => method.owner.base_class(),
        _ => None,
    }
}
