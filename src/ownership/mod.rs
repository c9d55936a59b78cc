//! `--safe`: SafeJVML's ownership types and lock levels, which rule out races and deadlocks among monitors.
//!
//! `declarations` gives every member its owners. `inference` checks one method at a time against them, on the origins
//! that Kildall's algorithm finds, and leaves duties. `discharge` settles those. `docs/safe.md` has the rules.

mod declarations;
mod discharge;
mod duties;
mod inference;
mod library;
mod origins;
mod terms;
#[cfg(test)]
mod tests;

use crate::diagnostic::{Diagnostic, Kind, Place, Severity};
use crate::program::{Class, Program};
use crate::verifier::place;
use declarations::{Declarations, annotation, is_closure};
use duties::{Action, Context, Graph, Site};
use inference::{Unit, has_no_signature, overriding_pairs};
use origins::Flows;

fn refusal(place: Place, message: impl Into<String>) -> Diagnostic {
    Diagnostic::error(Kind::Owner, place, message)
}

/// The findings, or a note of what was proved. The program has passed the other checks.
pub fn check(program: &Program) -> Vec<Diagnostic> {
    let declarations = Declarations::new(program);
    let mut graph = Graph::default();
    let mut findings: Vec<_> = program.inputs().iter().filter_map(|class| check_supertypes(program, class)).collect();
    if findings.is_empty() {
        program.inputs().iter().for_each(|class| declare(&declarations, &mut graph, class));
        findings = declarations.errors.take();
    }
    if !findings.is_empty() {
        findings.dedup();
        return findings;
    }

    let pairs = program.inputs().iter().flat_map(|class| overriding_pairs(program, class));
    let flows = Flows::new(program, pairs.map(|(inherited, _)| inherited).collect());
    for class in program.inputs() {
        let is_entry = |name| program.entry.is_some_and(|entry| (entry.class, entry.method) == (class.name, name));
        for method in class.method_handles().filter(|&method| !has_no_signature(method) || is_entry(method.name)) {
            findings
                .extend(Unit::new(&declarations, &flows, &mut graph).check_method(method).err().map(|error| *error));
        }
        if !is_closure(class) {
            let creator = graph.creation(class.name);
            findings.extend(
                Unit::new(&declarations, &flows, &mut graph).check_overrides(class, creator).err().map(|error| *error),
            );
        }
    }
    findings.extend(discharge::discharge(&declarations, &graph));
    findings.extend(declarations.errors.take());
    findings.sort_by(|left, right| (&left.place.file, left.place.line).cmp(&(&right.place.file, right.place.line)));
    findings.dedup();
    if findings.is_empty() { vec![theorem(&graph)] } else { findings }
}

fn check_supertypes(program: &Program, class: &Class) -> Option<Diagnostic> {
    let name = class.name;
    let is_unfit = |&above: &_| match program.class(above) {
        Some(declared) if program.is_input(above) => is_closure(declared),
        declared => declared.is_none() || !library::may_be_extended(program, above),
    };
    let is_marked = ["Shared", "Immutable"].iter().any(|mark| annotation(&class.annotations, mark).is_some());
    let problem = match class.superclass.into_iter().chain(class.interfaces.iter().copied()).find(is_unfit) {
        _ if program.sources().iter().any(|source| {
            source.load(name).is_ok_and(|hidden| hidden.is_some() && source.origin() == crate::program::Origin::Library)
        }) && !name.as_str().starts_with("jtvm.safe.") =>
        {
            format!("`--safe` has no rule for replacing the library's `{name}`")
        }
        Some(above) => {
            format!("`--safe` has no rule for a class that extends or implements `{above}`, as `{name}` does")
        }
        None if is_marked && class.is_interface() => {
            format!("only a class can be `@Shared` or `@Immutable`, and `{name}` is an interface")
        }
        None if program.superinterfaces(name).len() > crate::limits::OWNED_TYPE_SIZE => {
            format!("`{name}` has too many interfaces")
        }
        None => return None,
    };
    Some(refusal(place::of_class(class), problem))
}

/// Reads the class's annotations, so that their faults are reported first.
fn declare<'p>(declarations: &Declarations<'p>, graph: &mut Graph<'p>, class: &'p Class) {
    declarations.supertypes(class.name);
    class
        .method_handles()
        .filter(|&method| !has_no_signature(method))
        .for_each(|method| drop(declarations.signature(method)));
    if is_closure(class) {
        return;
    }
    let node = graph.creation(class.name);
    for (duty, what) in declarations.creation_duties(class) {
        let context = Context { place: place::of_class(class), ..Context::default() };
        graph.nodes[node.0].sites.push(Site { context, what: what.into(), action: Action::Duty(duty) });
    }
}

fn theorem(graph: &Graph) -> Diagnostic {
    let message = "proved for every schedule: no data race, and no cycle of threads that each wait to enter a monitor";
    let mut note = Diagnostic { severity: Severity::Note, ..refusal(Place::default(), message) };
    for (index, (place, method)) in graph.blocking.iter().enumerate() {
        if graph.blocking[..index].iter().all(|(earlier, _)| earlier != place) {
            note = note.with_note(Some(place.clone()), format!("outside the proof: `{method}` may wait for ever"));
        }
    }
    note
}
