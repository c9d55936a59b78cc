//! The Java 25 compiler: syntax → checked tree → core tree (the paper's J) → registers (J1) → bytecode.

mod check;
pub mod core_tree;
mod emit;
mod flow;
mod lower;
mod model;
mod report;
mod syntax;

pub use model::jdk::{has_package as jdk_has_package, library_lacks_member};
pub use syntax::skim::{Stretch, find_outside_comments, skim, stretches};

use bumpalo::Bump;

use self::core_tree::CoreMethod;
use self::model::Model;
use self::report::Reporter;
use crate::diagnostic::{Diagnostic, Kind, Place, SourceFile};
use crate::limits;
use crate::program::{Class, Program};

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// Prefer the paper's instructions: `Invoke` for calls on classes, and no constructors that do nothing.
    pub core: bool,
    /// Keep each method's core tree.
    pub keep_trees: bool,
}

#[derive(Debug, Default)]
pub struct Compiled {
    pub classes: Vec<Class>,
    /// Empty unless [`Options::keep_trees`] is set.
    pub trees: Vec<CoreMethod>,
}

/// Compiles `sources` together. Classes that they do not declare are looked for in `environment`.
pub fn compile(sources: &[SourceFile], environment: &Program, options: Options) -> Result<Compiled, Vec<Diagnostic>> {
    let refusal = |message: String| vec![Diagnostic::error(Kind::Limit, Place::default(), message)];
    if sources.iter().map(|source| source.text.len() + 1).sum::<usize>() > limits::SOURCE_BYTES {
        return Err(refusal(format!("the Java sources have more than {} bytes", limits::SOURCE_BYTES)));
    }
    on_deep_stack(|| run(sources, environment, options))
        .unwrap_or_else(|error| Err(refusal(format!("no memory for the compiler's stack: {error}"))))
}

/// The trees as `compile --emit core` shows them.
pub fn print_trees(trees: &[CoreMethod]) -> std::io::Result<String> {
    on_deep_stack(|| trees.iter().map(|tree| format!("{tree}\n")).collect())
}

/// Every pass recurses over the tree, whose depth the parser limits to what this stack holds.
fn on_deep_stack<T: Send>(job: impl FnOnce() -> T + Send) -> std::io::Result<T> {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(limits::COMPILER_STACK_BYTES).spawn_scoped(scope, job)?;
        Ok(thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}

fn run(sources: &[SourceFile], environment: &Program, options: Options) -> Result<Compiled, Vec<Diagnostic>> {
    let arena = Bump::new();
    let reporter = Reporter::new(sources);
    let stop_on_errors = || if reporter.count() == 0 { Ok(()) } else { Err(reporter.diagnostics()) };

    let mut units = Vec::new();
    for (text, base) in reporter.texts() {
        units.push(syntax::parse(text, base, &arena, &reporter));
    }
    stop_on_errors()?;

    let model = Model::new(&arena, &reporter, environment);
    let top_level = model::declare::compilation_units(&model, &units);
    let checked = check::check(&model, &top_level);
    stop_on_errors()?;

    let compiled = lower::lower(&model, &checked, options);
    stop_on_errors()?;
    Ok(compiled)
}
