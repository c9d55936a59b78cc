//! The JVM's own checks of a class file: its format (JVMS 4.8), its supertypes (5.3.5) and its code (4.9, 4.10).
//!
//! Nothing is translated. Each class is checked where its bytes lie, on any core, against a shared [`Hierarchy`] that
//! reads other classes as they are needed. Where HotSpot refuses more than the specification does, so does this.
//!
//! | module | its job |
//! | --- | --- |
//! | [`format`] | constants, names, flags and attributes |
//! | [`hierarchy`], [`loader`], [`supertypes`], [`modules`] | finding classes, subtyping, and what loading a class checks |
//! | [`action`], [`effects`] | what an instruction asks for, and what that does to a [`frame`] |
//! | [`checking`], [`stack_map`] | verification by type checking, from Java 6 on |
//! | [`inference`] | verification by type inference, before that |
//! | [`linkage`] | what the JVM would find only when the code runs |
//! | [`fault`], [`listing`] | messages |

mod action;
mod checking;
mod class;
mod effects;
mod fault;
mod format;
mod frame;
mod hierarchy;
mod inference;
mod linkage;
mod listing;
mod loader;
mod members;
mod method;
mod modules;
mod names;
mod references;
mod stack_map;
mod stub;
mod supertypes;
mod types;

use std::sync::atomic::{AtomicUsize, Ordering};

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashSet;

use self::class::Worker;
use self::hierarchy::Hierarchy;
use crate::classfile::{ClassFile, ClassSet};
use crate::diagnostic::Diagnostic;
use crate::parallel;
use crate::program::{Program, Symbol};
use crate::verifier::Assumption;

/// What the check found in one class file.
#[derive(Default)]
pub struct ClassVerdict {
    pub diagnostics: Vec<Diagnostic>,
    /// Whether all but the code of single methods has passed.
    pub is_well_formed: bool,
    /// These two are sets of places among the file's methods.
    pub rejected_methods: FixedBitSet,
    /// Those that have passed, and enter or leave a monitor themselves.
    pub methods_with_monitors: FixedBitSet,
    pub instructions: usize,
}

pub struct Verdict {
    /// In the order of the class files.
    pub classes: Vec<ClassVerdict>,
    pub assumptions: FxHashSet<Assumption>,
    /// Of the inputs and the classes whose members they use, those that [`Options::is_notable`] picks, by name.
    pub notable_classes: Vec<Symbol>,
    /// For each class that was needed and could not be read, a message that names it.
    pub load_errors: Vec<String>,
}

#[derive(Clone, Copy)]
pub struct Options<'a> {
    pub is_notable: fn(&ClassFile) -> bool,
    /// Called from any thread with the number of classes done and their total.
    pub progress: Option<&'a (dyn Fn(usize, usize) + Sync)>,
}

/// Checks the class files. A class that is not among them comes from the program.
pub fn check(class_files: &ClassSet, program: &Program, options: &Options) -> Verdict {
    let hierarchy = Hierarchy::new(class_files, program);
    let inputs = hierarchy.inputs();
    let done = AtomicUsize::new(0);
    let (classes, workers) = parallel::map_with(
        inputs,
        || Worker::new(&hierarchy, options.is_notable),
        |worker, class| {
            let verdict = worker.check(class);
            if let Some(progress) = options.progress {
                progress(done.fetch_add(1, Ordering::Relaxed) + 1, inputs.len());
            }
            verdict
        },
    );
    let mut assumptions = FxHashSet::default();
    let mut notable_classes = Vec::new();
    for mut worker in workers {
        notable_classes.append(&mut worker.notable_classes);
        assumptions.extend(worker.into_assumptions());
    }
    notable_classes.sort();
    notable_classes.dedup();
    Verdict { classes, assumptions, notable_classes, load_errors: hierarchy.load_errors() }
}
