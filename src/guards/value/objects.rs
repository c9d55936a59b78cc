//! The objects that a guarded place may hold, and the instructions that may dereference them.

use std::cell::{OnceCell, RefCell};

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
    /// Those of `direct` that the library has state in.
    open_to_library: ObjectSet,
    /// Of the program's dereferences, how many have been looked at, and those that may reach one of the objects.
    dereferences: RefCell<(usize, Vec<Dereference<'p>>)>,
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

        let only_holder = holders::only_holder(points_to, &places);
        Self {
            points_to,
            subject,
            places,
            direct,
            indirect,
            open_to_library,
            dereferences: RefCell::default(),
            only_holder,
            is_confined: OnceCell::new(),
        }
    }

    /// The instructions that may reach one of the objects. They are found as they are asked for, since a search for
    /// violations often ends at the first few.
    pub(super) fn dereferences(&self) -> impl Iterator<Item = Dereference<'p>> {
        (0..).map_while(|number| {
            let (looked_at, found) = &mut *self.dereferences.borrow_mut();
            while found.len() <= number {
                let next = *self.points_to.dereferences.get(*looked_at).filter(|_| !self.direct.is_empty())?;
                *looked_at += 1;
                if self.may_be_reached_by(next) {
                    found.push(next);
                }
            }
            Some(found[number])
        })
    }

    fn may_be_reached_by(&self, dereference: Dereference) -> bool {
        let operand = self.points_to.objects_at(dereference.pointer);
        match dereference.by {
            Agent::Instruction => operand.intersects(&self.direct),
            Agent::LibraryOnReceiver => self.are_among(operand),
            Agent::LibraryOnArgument => operand.intersects(&self.open_to_library) || operand.intersects(&self.indirect),
        }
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
