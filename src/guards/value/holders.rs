//! Whose guard an object needs where the code does not read it from the guarded field, as with the rest of a list.
//!
//! The holder is known if there is only one, or if each holder keeps its objects to itself.

use super::Values;
use crate::guards::aliases::Term;
use crate::guards::points_to::{Birth, Node, ObjectId, ObjectSet, PointsTo, Slot};
use crate::guards::{Analysis, Site};
use crate::program::{Instruction, MethodHandle, Type};

/// The objects from which some of `objects` can be reached through the chosen slots.
pub fn keepers<'p>(points_to: &PointsTo<'p>, objects: &ObjectSet, is_chosen: impl Fn(Slot<'p>) -> bool) -> ObjectSet {
    let (mut keepers, mut latest) = (ObjectSet::default(), objects.clone());
    while !latest.is_empty() {
        let cells = points_to.cell_list.iter().filter(|&&(owner, slot, _)| is_chosen(slot) && !keepers.contains(owner));
        latest =
            cells.filter(|&&(_, _, node)| points_to.objects_at(node).intersects(&latest)).map(|cell| cell.0).collect();
        keepers.extend(&latest);
    }
    keepers
}

/// The holder of the field, if a run has at most one.
pub fn only_holder(points_to: &PointsTo, homes: &[(Option<ObjectId>, Node)]) -> Option<ObjectId> {
    let [(Some(holder), _)] = *homes else { return None };
    let Birth::Created(mut site, _) = points_to.graph.object(holder).birth else { return None };
    for _ in 0..points_to.flows.len() {
        let flow = &points_to.flows[&site.method];
        let is_start =
            || site.method.is_static() && matches!(site.method.name.as_str(), "<clinit>" | "main(java.lang.String[])");
        match flow.callers[..] {
            _ if is_in_loop(site) => return None,
            [] => return is_start().then_some(holder),
            [caller] if flow.gate.is_none() => site = caller.site,
            _ => return None,
        }
    }
    None
}

/// Any cycle through an instruction has an edge that leads back over it.
fn is_in_loop(Site { method, pc }: Site) -> bool {
    method.code.as_ref().is_some_and(|code| {
        code.instructions[pc.index()..].iter().flat_map(Instruction::jump_targets).any(|target| target <= pc)
            || code.handlers.iter().any(|handler| handler.target <= pc && pc < handler.to)
    })
}

impl<'p> Values<'_, 'p> {
    pub(super) fn is_holder_method(&self, analysis: &Analysis<'p>, method: MethodHandle<'p>) -> bool {
        !method.is_static() && analysis.program.is_subclass(method.class.name, self.subject.class().name)
    }

    /// Whether an object is seen only while the nearest running method of a holder is one of the same holder.
    ///
    /// The *region* is the guarded objects and all that lead to them, short of the holders. It is confined if nothing
    /// global leads to it, and it enters a holder's fields and methods only through `this`.
    pub(super) fn is_confined(&self, analysis: &mut Analysis<'p>) -> bool {
        *self.is_confined.get_or_init(|| {
            self.region(analysis).is_some_and(|region| {
                let mut methods = analysis.index.methods.clone().into_iter();
                methods.all(|method| self.keeps_region(analysis, method, &region))
            })
        })
    }

    fn region(&self, analysis: &Analysis<'p>) -> Option<ObjectSet> {
        let (points_to, holder_type) = (self.points_to, Type::class(self.subject.class().name));
        let is_private = |objects: &ObjectSet| {
            let mut objects = objects.iter().map(|object| points_to.graph.object(object));
            objects.all(|object| object.birth != Birth::Outside && !analysis.program.is_subtype(object.ty, holder_type))
        };
        if !is_private(&self.objects) {
            return None;
        }
        let mut region = keepers(points_to, &self.objects, |slot| !self.is_holders_field(analysis, slot));
        region.extend(&self.objects);
        (is_private(&region) && !points_to.objects_at(points_to.thrown).intersects(&region)).then_some(region)
    }

    fn is_holders_field(&self, analysis: &Analysis<'p>, slot: Slot<'p>) -> bool {
        let is_holder = |class| analysis.program.is_subclass(class, self.subject.class().name);
        matches!(slot, Slot::Field(field) if !field.is_static() && is_holder(field.class.name))
    }

    fn keeps_region(&self, analysis: &mut Analysis<'p>, method: MethodHandle<'p>, region: &ObjectSet) -> bool {
        let Some(flow) = self.points_to.flows.get(&method) else { return true };
        let carries = |node: &Option<Node>| node.is_some_and(|node| self.points_to.objects_at(node).intersects(region));
        if flow.gate.as_ref().is_some_and(|gate| gate.iter().any(carries) || carries(&flow.result)) {
            return false;
        }
        let mut crossings = Vec::new();
        if self.is_holder_method(analysis, method) && (flow.parameters.iter().any(carries) || carries(&flow.result)) {
            crossings.extend(flow.callers.iter().map(|caller| (caller.site, caller.first)));
        }
        for (&pc, operands) in &flow.operands {
            let site = Site { method, pc };
            if matches!(site.instruction(), Instruction::Getfield(_) | Instruction::Putfield(_) | Instruction::Cas(_))
                && (operands[1..].iter().any(carries) || carries(&flow.results.get(&pc).copied()))
                && analysis
                    .field_of(site.instruction())
                    .is_some_and(|it| self.is_holders_field(analysis, Slot::Field(it)))
            {
                crossings.push((site, 0));
            }
        }
        crossings.into_iter().all(|(site, operand)| {
            self.is_holder_method(analysis, site.method)
                && analysis.step(site).is_none_or(|step| step.operands[operand] == Term::THIS)
        })
    }
}
