//! `--safe`: SafeJVML's ownership types and lock levels, which rule out races and deadlocks among monitors.
//!
//! Every object has one owner for life, and the outermost owner says which lock protects it. The check has four stages,
//! and `docs/safe-rules.md` has its rules:
//!
//! | stage | gives |
//! | --- | --- |
//! | [`declarations`] | the owners of each field, parameter and result, from annotations and defaults |
//! | [`origins`] | for each operand in a method, the instructions that it may come from |
//! | [`inference`] | the owners inside a method, and a [`graph`] of its calls and [`obligations`] |
//! | [`discharge`] | a finding for each obligation that neither its method nor the callers meet |
//!
//! If that fails for a program with a `main`, the stages run again on it as a whole. The annotations that it lacks are
//! then inferred, as [`choices`], and an access needs a lock only if [`threads`] shows that another may come beside it.

mod annotations;
mod choices;
mod declarations;
mod discharge;
mod graph;
mod inference;
mod library;
mod obligations;
mod origins;
mod path;
mod substitution;
#[cfg(test)]
mod tests;
mod threads;
mod types;

pub use annotations::{InferredAnnotation, Target};

use std::rc::Rc;

use rustc_hash::FxHashSet;

use crate::diagnostic::{Diagnostic, Kind, Place, Severity};
use crate::limits;
use crate::program::{Class, MethodHandle, Program, Symbol, source_name};
use crate::verifier::place;
use choices::{Choices, Suggestion};
use declarations::{Declarations, WholeProgram, annotation, is_closure};
use graph::{Action, ObligationGraph, Site, SiteContext};
use inference::{OwnerInference, has_no_signature, overriding_pairs};
use library::Library;
use origins::OriginAnalysis;
use threads::Threads;

const EXPLORE_HINT: &str = "`jtvm explore` searches for a schedule that confirms it";

/// What comes of one attempt at a proof.
#[derive(Default)]
pub struct Proof {
    /// The findings, or a note of what was proved.
    pub diagnostics: Vec<Diagnostic>,
    /// Those that the program lacks, if it was proved.
    pub annotations: Vec<InferredAnnotation>,
    suggestions: Vec<Suggestion>,
}

impl Proof {
    fn failed(diagnostics: Vec<Diagnostic>) -> Self {
        Self { diagnostics, ..Self::default() }
    }

    pub fn holds(&self) -> bool {
        !self.diagnostics.iter().any(Diagnostic::is_error)
    }
}

/// The program has passed the other checks.
pub fn prove(program: &Program) -> Proof {
    let library = Library::new(program);
    let unsupported: Vec<_> = program.inputs().iter().filter_map(|class| check_class(&library, class).err()).collect();
    if !unsupported.is_empty() {
        return Proof::failed(unsupported.into_iter().map(|refusal| *refusal).collect());
    }
    let overrides = program.inputs().iter().flat_map(|class| overriding_pairs(program, class));
    let origins = OriginAnalysis::new(&library, overrides.map(|pair| pair.inherited).collect());
    let as_written = attempt(&library, &origins, None);
    if as_written.holds() || !is_whole(program) {
        return as_written;
    }
    prove_as_whole(&library, &origins).unwrap_or(as_written)
}

/// `None` if the program is past a limit.
fn prove_as_whole<'p>(library: &'p Library<'p>, origins: &OriginAnalysis<'p>) -> Option<Proof> {
    let program = library.program;
    let threads = Rc::new(Threads::new(program, origins)?);
    let mut choices = Rc::new(Choices::first(program, origins));
    for _ in 0..limits::PROOF_ATTEMPTS {
        let whole = WholeProgram { choices: Rc::clone(&choices), threads: Rc::clone(&threads) };
        let mut proof = attempt(library, origins, Some(whole));
        if proof.holds() || !Rc::make_mut(&mut choices).adopt(program, std::mem::take(&mut proof.suggestions)) {
            return Some(proof);
        }
    }
    None
}

fn attempt<'p>(library: &'p Library<'p>, origins: &OriginAnalysis<'p>, whole: Option<WholeProgram<'p>>) -> Proof {
    let declarations = Declarations::new(library, whole);
    let mut graph = ObligationGraph::default();
    for class in library.program.inputs() {
        declare(&declarations, &mut graph, class);
    }
    let mut findings = declarations.take_errors();
    if !findings.is_empty() {
        findings.dedup();
        return Proof::failed(findings);
    }

    findings.extend(infer_owners(&declarations, origins, &mut graph));
    // What follows from owners that do not fit is no guide.
    let owners_fit = graph.suggestions.is_empty();
    let discharged = discharge::discharge(&declarations, &graph);
    findings.extend(discharged.findings);
    findings.extend(declarations.take_errors());
    findings.sort_by(|left, right| (&left.place.file, left.place.line).cmp(&(&right.place.file, right.place.line)));
    findings.dedup();
    if !findings.is_empty() {
        let later = discharged.suggestions.into_iter().filter(|it| owners_fit || matches!(it, Suggestion::Order(_)));
        return Proof { suggestions: graph.suggestions.into_iter().chain(later).collect(), ..Proof::failed(findings) };
    }
    let choices = declarations.choices();
    let spell = |choices| annotations::spell(&declarations, choices, &discharged.lock_fields);
    let annotations = choices.map(spell).unwrap_or_default();
    Proof { diagnostics: vec![theorem(&graph, choices.is_some())], annotations, suggestions: Vec::new() }
}

fn is_main(method: MethodHandle) -> bool {
    method.is_static() && method.name.as_str() == "main(java.lang.String[])"
}

/// Whether the program starts at a `main` of its own, and is given no other start.
fn is_whole(program: &Program) -> bool {
    let methods = program.inputs().iter().flat_map(Class::method_handles);
    let mut starts =
        methods.filter(|&method| source_name(method.name) == "main" || is_entry_point(program, method)).peekable();
    starts.peek().is_some() && starts.all(is_main)
}

fn refusal(place: Place, message: impl Into<String>) -> Diagnostic {
    Diagnostic::error(Kind::Owner, place, message)
}

/// Refuses a class whose place in the hierarchy the rules do not cover.
fn check_class(library: &Library, class: &Class) -> Result<(), Box<Diagnostic>> {
    let program = library.program;
    let name = class.name;
    let refuse = |problem| Err(Box::new(refusal(place::of_class(class), problem)));
    // Those who compile with `javac` bring their own copies of the annotations.
    if library.declares(name) && !name.as_str().starts_with("jtvm.safe.") {
        return refuse(format!("`--safe` has no rule for replacing the library's `{name}`"));
    }
    let mut supertypes = class.superclass.iter().chain(&class.interfaces);
    if let Some(above) = supertypes.find(|&&above| !may_be_supertype(library, above)) {
        return refuse(format!(
            "`--safe` has no rule for a class that extends or implements `{above}`, as `{name}` does"
        ));
    }
    let fixes_owner = ["Shared", "Immutable"].iter().any(|mark| annotation(&class.annotations, mark).is_some());
    if fixes_owner && class.is_interface() {
        return refuse(format!("only a class can be `@Shared` or `@Immutable`, and `{name}` is an interface"));
    }
    if program.superinterfaces(name).len() > limits::OWNED_TYPE_SIZE {
        return refuse(format!("`{name}` has too many interfaces"));
    }
    Ok(())
}

fn may_be_supertype(library: &Library, name: Symbol) -> bool {
    let Some(class) = library.program.class(name) else { return false };
    if library.program.is_input(name) { !is_closure(class) } else { library.may_be_extended(name) }
}

/// Reads the class's annotations, so that their faults are reported first.
fn declare<'p>(declarations: &Declarations<'p>, graph: &mut ObligationGraph<'p>, class: &'p Class) {
    declarations.supertypes(class.name);
    for method in class.method_handles().filter(|&method| !has_no_signature(method)) {
        declarations.signature(method);
    }
    if is_closure(class) {
        return;
    }
    let node = graph.creation(class.name);
    for constraint in declarations.creation_constraints(class) {
        let context = SiteContext::at(place::of_class(class));
        graph
            .add_site(node, Site { context, what: constraint.what.into(), action: Action::Owe(constraint.obligation) });
    }
}

/// Adds every method and override to the graph, and returns the first mismatch of owners in each.
fn infer_owners<'p>(
    declarations: &Declarations<'p>,
    origins: &OriginAnalysis<'p>,
    graph: &mut ObligationGraph<'p>,
) -> Vec<Diagnostic> {
    let program = declarations.program;
    let mut findings = Vec::new();
    for class in program.inputs() {
        for method in class.method_handles() {
            // It is checked where it is called.
            if has_no_signature(method) && !is_entry_point(program, method) {
                continue;
            }
            if let Err(finding) = OwnerInference::new(declarations, origins, graph).check_method(method) {
                findings.push(*finding);
            }
        }
        if !is_closure(class)
            && let Err(finding) = OwnerInference::new(declarations, origins, graph).check_overrides(class)
        {
            findings.push(*finding);
        }
    }
    findings
}

fn is_entry_point(program: &Program, method: MethodHandle) -> bool {
    program.entry.is_some_and(|entry| entry.class == method.class.name && entry.method == method.name)
}

fn theorem(graph: &ObligationGraph, is_whole: bool) -> Diagnostic {
    let message = "proved for every schedule: no data race, and no cycle of threads that each wait to enter a monitor";
    let mut note = Diagnostic { severity: Severity::Note, ..refusal(Place::default(), message) };
    if is_whole {
        note = note.with_note(
            None,
            "the proof is of the whole program, from `main`; `jtvm infer --safe` prints what it inferred",
        );
    }
    let mut shown = FxHashSet::default();
    for call in &graph.blocking_calls {
        if shown.insert(instruction_of(&call.place)) {
            let message = format!("outside the proof: `{}` may wait for ever", call.method);
            note = note.with_note(Some(call.place.clone()), message);
        }
    }
    note
}

/// A place's class, method and instruction, which tell it from all others.
type PlaceKey = (Option<Symbol>, Option<Symbol>, Option<u32>);

fn instruction_of(place: &Place) -> PlaceKey {
    (place.class, place.method, place.pc)
}
