//! Whose guard an object needs where the code does not read it from the guarded field, as with the rest of a list.
//!
//! The holder is known if there is only one, or if the objects are *confined*: each holder keeps them to itself.
//!
//! For that, take the *region*: the guarded objects and all that lead to them, short of the holders. Suppose that
//! nothing global leads to it, and that it enters and leaves a holder's fields and methods only through `this`. Then
//! no object of the region ever passes from one holder to another. So wherever one is seen, its holder is the `this` of
//! the nearest running method of a holder. In `for (Node n = head; n != null; n = n.next)`, that is whose `n` is.

use super::GuardedObjects;
use super::objects::GuardedPlace;
use crate::guards::aliases::Term;
use crate::guards::annotation::Subject;
use crate::guards::index::Site;
use crate::guards::points_to::{Creation, MethodPointers, ObjectId, ObjectSet, Pointer, PointsTo, Slot};
use crate::guards::tracer::Tracer;
use crate::program::{Instruction, MethodHandle, Program, Type};

/// The holder of the field, if a run has at most one: a single chain of calls, through no loop, leads to its creation.
pub(super) fn only_holder(points_to: &PointsTo, places: &[GuardedPlace]) -> Option<ObjectId> {
    let [GuardedPlace { holder: Some(holder), .. }] = *places else { return None };
    let Creation::New(mut site, _) = points_to.graph.object(holder).creation else { return None };
    // A longer chain would be a cycle.
    for _ in 0..points_to.methods.len() {
        if is_in_loop(site) {
            return None;
        }
        let method = &points_to.methods[&site.method];
        match method.callers[..] {
            [] => return runs_once(site.method).then_some(holder),
            [caller] if method.outside_arguments.is_none() => site = caller.site,
            _ => return None,
        }
    }
    None
}

/// For a method that the inputs do not call.
fn runs_once(method: MethodHandle) -> bool {
    method.is_static() && matches!(method.name.as_str(), "<clinit>" | "main(java.lang.String[])")
}

/// Any cycle through an instruction has an edge that leads back over it.
fn is_in_loop(Site { method, pc }: Site) -> bool {
    let Some(code) = &method.code else { return false };
    let mut later_jumps = code.instructions[pc.index()..].iter().flat_map(Instruction::jump_targets);
    later_jumps.any(|target| target <= pc)
        || code.handlers.iter().any(|handler| handler.target <= pc && pc < handler.to)
}

/// Whether the method's `this` has the guarded field.
pub(super) fn is_holder_method(program: &Program, subject: Subject, method: MethodHandle) -> bool {
    !method.is_static() && program.is_subclass(method.class.name, subject.class().name)
}

fn is_holder_field(program: &Program, subject: Subject, slot: Slot) -> bool {
    let Slot::Field(field) = slot else { return false };
    !field.is_static() && program.is_subclass(field.class.name, subject.class().name)
}

pub(super) fn are_confined<'p>(tracer: &mut Tracer<'p>, objects: &GuardedObjects<'_, 'p>) -> bool {
    let Some(region) = Region::of(tracer.index.program, objects) else { return false };
    tracer.index.methods().iter().all(|&method| region.is_kept_by(tracer, method))
}

struct Region<'a, 'p> {
    points_to: &'a PointsTo<'p>,
    subject: Subject<'p>,
    objects: ObjectSet,
}

impl<'a, 'p> Region<'a, 'p> {
    /// `None` if it takes in a holder, the statics, an object from outside, or one that is thrown.
    fn of(program: &'p Program, guarded: &GuardedObjects<'a, 'p>) -> Option<Self> {
        let GuardedObjects { points_to, subject, .. } = *guarded;
        let holder_type = Type::class(subject.class().name);
        let are_private = |objects: &ObjectSet| {
            let mut objects = objects.iter().map(|object| points_to.graph.object(object));
            objects.all(|object| object.creation != Creation::Outside && !program.is_subtype(object.ty, holder_type))
        };
        if !are_private(&guarded.direct) {
            return None;
        }
        let mut objects = points_to.objects_reaching(&guarded.direct, |slot| !is_holder_field(program, subject, slot));
        objects.extend(&guarded.direct);
        if !are_private(&objects) || points_to.objects_at(points_to.thrown).intersects(&objects) {
            return None;
        }
        Some(Self { points_to, subject, objects })
    }

    /// Whether one of the values may be an object of the region.
    fn is_in_any(&self, values: &[Option<Pointer>]) -> bool {
        values.iter().flatten().any(|&pointer| self.points_to.objects_at(pointer).intersects(&self.objects))
    }

    /// Whether the region crosses into a holder only through `this`, at the calls of this method and in its code.
    fn is_kept_by(&self, tracer: &mut Tracer<'p>, method: MethodHandle<'p>) -> bool {
        let Some(pointers) = self.points_to.methods.get(&method) else { return true };
        let returns_it = self.is_in_any(&[pointers.result]);
        if let Some(outside) = &pointers.outside_arguments
            && (returns_it || self.is_in_any(outside))
        {
            return false;
        }
        let crosses_at_calls = is_holder_method(tracer.index.program, self.subject, method)
            && (returns_it || self.is_in_any(&pointers.parameters));
        if crosses_at_calls
            && !pointers.callers.iter().all(|caller| self.is_own_holder(tracer, caller.site, caller.first_argument))
        {
            return false;
        }
        pointers.operands.keys().all(|&pc| {
            let site = Site { method, pc };
            !self.crosses_at_field(tracer, pointers, site) || self.is_own_holder(tracer, site, 0)
        })
    }

    /// Whether the instruction may move an object of the region into or out of a holder's field.
    fn crosses_at_field(&self, tracer: &mut Tracer<'p>, pointers: &MethodPointers, site: Site<'p>) -> bool {
        let instruction = site.instruction();
        if !matches!(instruction, Instruction::Getfield(_) | Instruction::Putfield(_) | Instruction::Cas(_)) {
            return false;
        }
        let written = &pointers.operands[&site.pc][1..];
        let read = pointers.results.get(&site.pc).copied();
        if !self.is_in_any(written) && !self.is_in_any(&[read]) {
            return false;
        }
        let field = tracer.index.field_of(instruction);
        field.is_some_and(|field| is_holder_field(tracer.index.program, self.subject, Slot::Field(field)))
    }

    /// Whether this operand of the instruction is the `this` of a holder's method.
    fn is_own_holder(&self, tracer: &mut Tracer<'p>, site: Site<'p>, operand: usize) -> bool {
        is_holder_method(tracer.index.program, self.subject, site.method)
            && tracer.snapshot(site).is_none_or(|snapshot| snapshot.operands[operand] == Term::THIS)
    }
}
