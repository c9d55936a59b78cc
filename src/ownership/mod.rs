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
mod types;

use rustc_hash::FxHashSet;

use crate::diagnostic::{Diagnostic, Kind, Place, Severity};
use crate::limits;
use crate::program::{Class, MethodHandle, Program, Symbol};
use crate::verifier::place;
use declarations::{Declarations, annotation, is_closure};
use graph::{Action, ObligationGraph, Site, SiteContext};
use inference::{OwnerInference, has_no_signature, overriding_pairs};
use library::Library;
use origins::OriginAnalysis;

/// The findings, or a note of what was proved. The program has passed the other checks.
pub fn check(program: &Program) -> Vec<Diagnostic> {
    let library = Library::new(program);
    let unsupported: Vec<_> = program.inputs().iter().filter_map(|class| check_class(&library, class).err()).collect();
    if !unsupported.is_empty() {
        return unsupported.into_iter().map(|refusal| *refusal).collect();
    }

    let declarations = Declarations::new(&library);
    let mut graph = ObligationGraph::default();
    for class in program.inputs() {
        declare(&declarations, &mut graph, class);
    }
    let mut findings = declarations.take_errors();
    if !findings.is_empty() {
        findings.dedup();
        return findings;
    }

    findings.extend(infer_owners(&declarations, &mut graph));
    findings.extend(discharge::discharge(&declarations, &graph));
    findings.extend(declarations.take_errors());
    findings.sort_by(|left, right| (&left.place.file, left.place.line).cmp(&(&right.place.file, right.place.line)));
    findings.dedup();
    if findings.is_empty() { vec![theorem(&graph)] } else { findings }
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
fn infer_owners<'p>(declarations: &Declarations<'p>, graph: &mut ObligationGraph<'p>) -> Vec<Diagnostic> {
    let program = declarations.program;
    let overrides = program.inputs().iter().flat_map(|class| overriding_pairs(program, class));
    let origins = OriginAnalysis::new(declarations.library, overrides.map(|pair| pair.inherited).collect());
    let mut findings = Vec::new();
    for class in program.inputs() {
        for method in class.method_handles() {
            // It is checked where it is called.
            if has_no_signature(method) && !is_entry_point(program, method) {
                continue;
            }
            if let Err(finding) = OwnerInference::new(declarations, &origins, graph).check_method(method) {
                findings.push(*finding);
            }
        }
        if !is_closure(class)
            && let Err(finding) = OwnerInference::new(declarations, &origins, graph).check_overrides(class)
        {
            findings.push(*finding);
        }
    }
    findings
}

fn is_entry_point(program: &Program, method: MethodHandle) -> bool {
    program.entry.is_some_and(|entry| entry.class == method.class.name && entry.method == method.name)
}

fn theorem(graph: &ObligationGraph) -> Diagnostic {
    let message = "proved for every schedule: no data race, and no cycle of threads that each wait to enter a monitor";
    let mut note = Diagnostic { severity: Severity::Note, ..refusal(Place::default(), message) };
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
