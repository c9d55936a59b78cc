//! The ways in which an object gets its fields, and the terms that hold after all of them.

use super::{Link, Shape, Stability, Term};
use crate::guards::held::Facts;
use crate::guards::index::Site;
use crate::guards::tracer::Tracer;
use crate::program::{Class, ClassFlags, FieldHandle, Instruction, MethodHandle, Type, names};

/// One way in which an object gets its fields: what is known afterwards, and the object's name there.
pub struct Construction {
    pub holder: Term,
    pub facts: Facts,
}

/// A field that keeps its value for good, with that value.
#[derive(Clone, Copy)]
pub struct FixedField<'p> {
    pub field: FieldHandle<'p>,
    pub value: Term,
}

impl Construction {
    pub fn of_statics<'p>(tracer: &mut Tracer<'p>, class: &'p Class) -> Vec<Self> {
        let initializers = class.method_handles().filter(|method| method.name == names::static_initializer());
        initializers.map(|method| Self::by_summary(tracer, method, Term::STATICS)).collect()
    }

    pub fn of_instances<'p>(tracer: &mut Tracer<'p>, class: &'p Class) -> Vec<Self> {
        let is_local = class.flags.contains(ClassFlags::HIDDEN) || class.nesting.is_some_and(|nest| !nest.is_member);
        let is_internal = !class.flags.intersects(ClassFlags::PUBLIC | ClassFlags::PROTECTED);
        // All that create such a class are in sight, and they know which locks it is given and how those are related.
        let asks_creators = is_local || is_internal && tracer.has_guards(class.name);
        let mut all = Vec::new();
        for constructor in class.method_handles().filter(|method| method.is_constructor()) {
            if asks_creators && let Some(creations) = Self::at_each_call(tracer, constructor) {
                all.extend(creations);
            } else {
                all.push(Self::by_summary(tracer, constructor, Term::THIS));
            }
        }
        all
    }

    /// One for each assignment of an object to the field; `None` if one of them cannot be traced.
    pub fn of_assignments<'p>(tracer: &mut Tracer<'p>, field: FieldHandle<'p>) -> Option<Vec<Self>> {
        let mut all = Vec::new();
        for site in tracer.index.writes_of(field) {
            let trace = tracer.trace_without_definitions(site.method)?;
            let Some(snapshot) = trace.snapshot(site.pc) else { continue };
            let holder = snapshot.operands[0];
            let value = *snapshot.operands.last()?;
            if value != Term::NULL {
                let mut facts = Facts::clone(&snapshot.facts);
                facts.equate(tracer.terms.linked(holder, Link::Field(field)), value);
                all.push(Self { holder, facts });
            }
        }
        Some(all)
    }

    fn by_summary<'p>(tracer: &mut Tracer<'p>, initializer: MethodHandle<'p>, holder: Term) -> Self {
        let equalities = tracer.constructor_equalities(initializer).to_vec();
        Self { holder, facts: Facts { equalities, ..Facts::default() } }
    }

    /// `None` unless there are calls, and all can be traced.
    fn at_each_call<'p>(tracer: &mut Tracer<'p>, constructor: MethodHandle<'p>) -> Option<Vec<Self>> {
        let calls = tracer.index.callers(constructor);
        if calls.is_empty() {
            return None;
        }
        calls.iter().map(|&call| Self::at_call(tracer, call)).collect()
    }

    fn at_call<'p>(tracer: &mut Tracer<'p>, call: Site<'p>) -> Option<Self> {
        let Instruction::InvokeSpecial(reference) = call.instruction() else { return None };
        let constructor = tracer.index.resolver.method(reference)?;
        let trace = tracer.trace_without_definitions(call.method)?;
        let snapshot = trace.snapshot(call.pc)?;
        let mut facts = Facts::clone(&snapshot.facts);
        tracer.apply_constructor(constructor, call.pc, &snapshot.operands, &mut facts);
        Some(Self { holder: snapshot.operands[0], facts })
    }

    /// The value that `path` leads to from the holder.
    pub fn value_at<'p>(&self, tracer: &mut Tracer<'p>, path: &[Link<'p>]) -> Term {
        tracer.follow(self.holder, path, &self.facts)
    }

    /// The fields of `object` whose final value is known here.
    pub fn fixed_fields<'p>(&self, tracer: &mut Tracer<'p>, object: Term) -> Vec<FixedField<'p>> {
        let mut fixed = Vec::new();
        for equality in &self.facts.equalities {
            if let Some((holder, Link::Field(field))) = tracer.terms.last_link(equality.place)
                && holder == object
                && equality.value != Term::NULL
                && tracer.stability(field) == Stability::SetByOwnClass
            {
                fixed.push(FixedField { field, value: equality.value });
            }
        }
        fixed
    }

    /// The class of the object in the field, if this construction creates it and stores it there first.
    pub fn class_created_for<'p>(&self, tracer: &mut Tracer<'p>, field: FieldHandle<'p>) -> Option<Type> {
        let value = self.value_at(tracer, &[Link::Field(field)]);
        let first_place = self.facts.equalities.iter().find(|equality| equality.value == value)?.place;
        let mut created = value;
        while let Shape::InCallee(_, inner) = tracer.terms.shape(created) {
            created = inner;
        }
        let Shape::New(_, class) = tracer.terms.shape(created) else { return None };
        // What the creator of a local class passes, it may pass to others too.
        let is_created_inside = matches!(self.holder, Term::THIS | Term::STATICS) || created != value;
        let place = tracer.terms.linked(self.holder, Link::Field(field));
        (is_created_inside && first_place == place).then_some(class)
    }

    /// Whether a term that is global, or starts from the holder as `this`, names what `path` leads to.
    fn confirms<'p>(&self, tracer: &mut Tracer<'p>, term: Term, path: &[Link<'p>]) -> bool {
        let start = tracer.terms.start_from(term, self.holder);
        let links = tracer.terms.links(term);
        tracer.follow(start, &links, &self.facts) == self.value_at(tracer, path)
    }
}

/// Another term for what `path` leads to from the holder, which is right after every one of the `constructions`.
///
/// The first construction suggests the candidates: the value itself if it is global, and each route to it from the
/// holder or from one of `siblings`, which are the holder's fixed fields there.
pub fn common_term<'p>(
    tracer: &mut Tracer<'p>,
    constructions: &[Construction],
    path: &[Link<'p>],
    siblings: &[FixedField<'p>],
) -> Option<Term> {
    let first = constructions.first()?;
    let value = first.value_at(tracer, path);
    let terms = &mut tracer.terms;
    let root = if first.holder == Term::STATICS { Term::STATICS } else { Term::THIS };

    let mut candidates = Vec::new();
    if terms.is_global(value) {
        candidates.push(value);
    }
    if let Some(route) = terms.route(first.holder, value) {
        candidates.push(terms.chain(root, &route));
    }
    for sibling in siblings {
        if let Some(route) = terms.route(sibling.value, value) {
            let start = terms.linked(root, Link::Field(sibling.field));
            candidates.push(terms.chain(start, &route));
        }
    }
    let itself = terms.chain(root, path);
    candidates.retain(|&candidate| candidate != itself);
    candidates
        .into_iter()
        .find(|&candidate| constructions.iter().all(|construction| construction.confirms(tracer, candidate, path)))
}
