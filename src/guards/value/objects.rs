//! The objects that a guarded place may hold, and the instructions that may dereference them.

use std::cell::OnceCell;

use super::holders;
use crate::guards::annotation::{Local, Subject};
use crate::guards::points_to::{Agent, Dereference, ObjectId, ObjectSet, Pointer, PointsTo, Slot};
use crate::guards::tracer::Tracer;

pub struct GuardedObjects<'a, 'p> {
    pub(super) points_to: &'a PointsTo<'p>,
    pub(super) subject: Subject<'p>,
    pub(super) places: Vec<GuardedPlace>,
    /// What the places may hold.
    pub(super) direct: ObjectSet,
    /// The other objects through which the library gets at those: views, wrappers and containers.
    pub(super) indirect: ObjectSet,
    /// The instructions that may reach one of the objects.
    pub(super) dereferences: Vec<Dereference<'p>>,
    /// The object with the guarded field, if a run has at most one.
    pub(super) only_holder: Option<ObjectId>,
    is_confined: OnceCell<bool>,
}

/// The guarded field in one holder, or one source of a guarded variable's value.
#[derive(Clone, Copy)]
pub(super) struct GuardedPlace {
    pub holder: Option<ObjectId>,
    pub pointer: Pointer,
}

impl<'a, 'p> GuardedObjects<'a, 'p> {
    pub fn of(points_to: &'a PointsTo<'p>, subject: Subject<'p>) -> Self {
        let places = places(points_to, subject);
        let mut direct = ObjectSet::default();
        for place in &places {
            direct.extend(points_to.objects_at(place.pointer));
        }
        let open_to_library: ObjectSet =
            direct.iter().filter(|&object| points_to.graph.object(object).has_library_state).collect();
        let is_library_slot = |slot| !matches!(slot, Slot::Field(_));
        let indirect = points_to.objects_reaching(&open_to_library, is_library_slot).without(&direct);

        let may_reach_them = |dereference: &&Dereference| {
            let operand = points_to.objects_at(dereference.pointer);
            match dereference.by {
                Agent::Instruction => operand.intersects(&direct),
                Agent::LibraryOnReceiver => operand.intersects(&direct) || operand.intersects(&indirect),
                Agent::LibraryOnArgument => operand.intersects(&open_to_library) || operand.intersects(&indirect),
            }
        };
        let dereferences = points_to.dereferences.iter().filter(may_reach_them).copied().collect();
        let only_holder = holders::only_holder(points_to, &places);
        Self { points_to, subject, places, direct, indirect, dereferences, only_holder, is_confined: OnceCell::new() }
    }

    /// Whether one of these objects is guarded, or leads the library to one that is.
    pub(super) fn are_among(&self, objects: &ObjectSet) -> bool {
        objects.intersects(&self.direct) || objects.intersects(&self.indirect)
    }

    /// Whether each holder keeps its guarded objects to itself.
    pub(super) fn are_confined(&self, tracer: &mut Tracer<'p>) -> bool {
        *self.is_confined.get_or_init(|| holders::are_confined(tracer, self))
    }
}

fn places<'p>(points_to: &PointsTo<'p>, subject: Subject<'p>) -> Vec<GuardedPlace> {
    match subject {
        Subject::Field(field) => {
            let cells = points_to.cells().iter().filter(|cell| cell.slot == Slot::Field(field));
            cells.map(|cell| GuardedPlace { holder: Some(cell.object), pointer: cell.pointer }).collect()
        }
        Subject::Local(local) => {
            let Some(method) = points_to.methods.get(&local.method) else { return Vec::new() };
            let passed = method.parameters.get(local.register.index()).copied().flatten();
            let with_declaration = Local { from: local.declaration(), ..local };
            let stored = with_declaration.sites().filter_map(|site| method.operands.get(&site.pc)?[0]);
            passed.into_iter().chain(stored).map(|pointer| GuardedPlace { holder: None, pointer }).collect()
        }
        Subject::Method(_) => Vec::new(),
    }
}
