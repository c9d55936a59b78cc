//! How a guarded object got to the place where it is used without its guard.
//!
//! The explanation is a shortest path in the points-to graph along which that object flows: from the guarded place if
//! the object left it, and otherwise from its creation, as when the code that stored it kept a reference.

use super::{GuardedObjects, ValueViolation};
use crate::diagnostic::Note;
use crate::guards::index::Index;
use crate::guards::points_to::{Creation, Pointer, Role};
use crate::program::Instruction;

/// Of a longer path, the middle is left out.
const STEPS_SHOWN: usize = 8;

pub fn explain_escape<'p>(
    index: &mut Index<'p>,
    objects: &GuardedObjects<'_, 'p>,
    violation: &ValueViolation<'p>,
) -> Vec<Note> {
    let graph = &objects.points_to.graph;
    let arriving = graph.objects_at(violation.pointer);
    let (object, relation) = if let Some(guarded) = arriving.intersection(&objects.direct).iter().next() {
        (guarded, "is stored in")
    } else if let Some(view) = arriving.intersection(&objects.indirect).iter().next() {
        (view, "holds, or is a view of, the value of")
    } else {
        return Vec::new();
    };

    let places: Vec<_> = objects.places.iter().map(|place| place.pointer).collect();
    if let Some(path) = graph.shortest_path(object, &places, violation.pointer) {
        return describe_path(index, objects, &path);
    }

    let subject = objects.subject;
    let (Creation::New(site, created) | Creation::Library(site, created)) = graph.object(object).creation else {
        let message = format!("an object from a caller outside the inputs {relation} {subject}");
        return vec![Note { message, place: None }];
    };
    let message = format!("an object that is made here {relation} {subject}");
    let mut notes = vec![Note { message, place: Some(index.place(site)) }];
    if let Some(path) = graph.shortest_path(object, &[created], violation.pointer) {
        notes.extend(describe_path(index, objects, &path[1..]));
    }
    notes
}

fn describe_path<'p>(index: &mut Index<'p>, objects: &GuardedObjects<'_, 'p>, path: &[Pointer]) -> Vec<Note> {
    let is_guarded_field =
        |pointer| objects.places.iter().any(|place| place.holder.is_some() && place.pointer == pointer);
    let steps = path.iter().filter(|&&pointer| !is_guarded_field(pointer));
    let roles = steps.map(|&pointer| objects.points_to.graph.role(pointer));
    let mut notes: Vec<_> = roles.filter_map(|role| describe_step(index, role)).collect();
    notes.dedup();
    if notes.len() > STEPS_SHOWN {
        let middle = STEPS_SHOWN / 2..notes.len() - STEPS_SHOWN / 2;
        let gap = Note { message: format!("{} more steps follow", middle.len()), place: None };
        notes.splice(middle, [gap]);
    }
    notes
}

fn describe_step<'p>(index: &mut Index<'p>, role: Role<'p>) -> Option<Note> {
    let message = match role {
        Role::Plumbing => return None,
        Role::Parameter(method) => format!("the object is passed to `{method}`"),
        Role::Field(field) => format!("the object is stored in `{field}`"),
        Role::Contents => "the object is kept in an array or by the library".to_owned(),
        Role::Thrown => "the object is thrown".to_owned(),
        Role::ResultOf(site) => {
            let how = match (site.instruction(), index.field_of(site.instruction())) {
                (_, Some(field)) => format!("read from `{field}`"),
                (Instruction::ALoad, _) => "read from an array".to_owned(),
                (Instruction::New(_) | Instruction::NewArray(_), _) => "made".to_owned(),
                _ => format!("returned by `{}`", index.call_at(site)?.resolved?),
            };
            return Some(Note { message: format!("the object is {how} here"), place: Some(index.place(site)) });
        }
    };
    Some(Note { message, place: None })
}
