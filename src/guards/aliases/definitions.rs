//! Fields that every construction sets to a value with another name, such as `mutex = this` or `twin = lock`.
//!
//! That other name is the field's *definition*. It is global, or starts from the field's holder as `this`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::constructions::{Construction, FixedField, common_term};
use super::{Link, Stability, Term};

use crate::guards::tracer::Tracer;
use crate::program::{Class, FieldHandle, Program, Type, names};

/// What holds of the instance fields of one class, or of its static fields.
#[derive(Default)]
pub struct Definitions<'p> {
    fields: FxHashMap<FieldHandle<'p>, Term>,
    /// For a field of the object in a field: after `part = new Part(lock)`, `part.shared` is `this.lock`.
    nested: FxHashMap<(FieldHandle<'p>, FieldHandle<'p>), Term>,
    /// The fields that hold an object created for them alone, with its class.
    exclusive: FxHashMap<FieldHandle<'p>, Type>,
    /// The fields that may hold the read side of a read-write lock.
    read_sides: FxHashSet<FieldHandle<'p>>,
}

/// Whichever object a reassigned field holds, that object's `field` has this value, as a term from the outer holder.
#[derive(Clone, Copy, PartialEq)]
pub struct Invariant<'p> {
    pub field: FieldHandle<'p>,
    pub value: Term,
}

/// Another way to a value.
pub struct Rewrite<'p> {
    pub start: Term,
    pub links: Vec<Link<'p>>,
}

/// What a definition makes of the value that `link` leads to from `base`.
pub fn rewrite<'p>(tracer: &mut Tracer<'p>, base: Term, link: Link<'p>) -> Option<Rewrite<'p>> {
    let Link::Field(field) = link else { return None };
    let from_holder = |tracer: &Tracer<'p>, holder, definition| Rewrite {
        start: tracer.terms.start_from(definition, holder),
        links: tracer.terms.links(definition),
    };
    if let Some(definitions) = tracer.definitions(field)
        && let Some(&definition) = definitions.fields.get(&field)
    {
        return Some(from_holder(tracer, base, definition));
    }
    let (holder, Link::Field(outer)) = tracer.terms.last_link(base)? else { return None };
    let definition = *tracer.definitions(outer)?.nested.get(&(outer, field))?;
    Some(from_holder(tracer, holder, definition))
}

impl<'p> Definitions<'p> {
    pub fn exclusive_class(&self, field: FieldHandle<'p>) -> Option<Type> {
        self.exclusive.get(&field).copied()
    }

    pub fn may_hold_read_side(&self, field: FieldHandle<'p>) -> bool {
        self.read_sides.contains(&field)
    }

    pub fn find(tracer: &mut Tracer<'p>, class: &'p Class, of_statics: bool) -> Self {
        let constructions = if of_statics {
            Construction::of_statics(tracer, class)
        } else {
            Construction::of_instances(tracer, class)
        };
        let Some(first) = constructions.first() else { return Self::default() };
        let mut finder = Finder {
            fields: first.fixed_fields(tracer, first.holder),
            is_cloneable: is_cloneable(tracer.index.program, class),
            tracer,
            class,
            constructions: &constructions,
            found: Self::default(),
        };
        finder.define_all();
        finder.found
    }
}

/// Works out the definitions of one class.
struct Finder<'a, 'p> {
    tracer: &'a mut Tracer<'p>,
    class: &'p Class,
    /// A clone's fields lead back to the original, so none of them is known to lead to `this`.
    is_cloneable: bool,
    /// There is at least one.
    constructions: &'a [Construction],
    /// The holder's fields after the first construction, inherited ones too, in the order of their assignment.
    fields: Vec<FixedField<'p>>,
    found: Definitions<'p>,
}

impl<'p> Finder<'_, 'p> {
    fn define_all(&mut self) {
        for position in 0..self.fields.len() {
            let fixed = self.fields[position];
            if self.is_inherited(fixed.field) {
                continue;
            }
            self.define_field(position);
            if !self.is_cloneable {
                self.define_nested(fixed);
            }
        }
        self.note_read_sides();
    }

    fn is_inherited(&self, field: FieldHandle) -> bool {
        field.class.name != self.class.name
    }

    fn define_field(&mut self, position: usize) {
        let FixedField { field, value } = self.fields[position];
        // Of two fields with one value, the later is defined by the earlier, and not the other way round as well.
        let mut siblings = self.fields[..position].to_vec();
        let later = self.fields[position..].iter();
        siblings.extend(later.filter(|other| other.value != value || self.is_inherited(other.field)));

        if let Some(term) = common_term(self.tracer, self.constructions, &[Link::Field(field)], &siblings)
            && !(self.is_cloneable && term == Term::THIS)
        {
            self.found.fields.insert(field, term);
        } else if let Some(class) = self.class_created_for(field) {
            self.found.exclusive.insert(field, class);
        }
    }

    fn class_created_for(&mut self, field: FieldHandle<'p>) -> Option<Type> {
        let (first, others) = self.constructions.split_first()?;
        let class = first.class_created_for(self.tracer, field)?;
        let all_agree = others.iter().all(|other| other.class_created_for(self.tracer, field) == Some(class));
        all_agree.then_some(class)
    }

    /// Defines the fields of the object that `outer` holds.
    fn define_nested(&mut self, outer: FixedField<'p>) {
        let mut inner_fields = Vec::new();
        // An inherited field may have been set from one of them, as in `super(Outer.this.lock)`.
        for inherited in self.fields.iter().filter(|other| self.is_inherited(other.field)) {
            if let Some((holder, Link::Field(inner))) = self.tracer.terms.last_link(inherited.value)
                && holder == outer.value
            {
                inner_fields.push(inner);
            }
        }
        let assigned = self.constructions[0].fixed_fields(self.tracer, outer.value);
        inner_fields.extend(assigned.iter().map(|inner| inner.field));

        for inner in inner_fields {
            let path = [Link::Field(outer.field), Link::Field(inner)];
            if let Some(term) = common_term(self.tracer, self.constructions, &path, &self.fields) {
                self.found.nested.insert((outer.field, inner), term);
            }
        }
    }

    fn note_read_sides(&mut self) {
        for construction in self.constructions {
            for fixed in construction.fixed_fields(self.tracer, construction.holder) {
                if self.tracer.terms.side_of(fixed.value) == Some(Link::ReadSide) {
                    self.found.read_sides.insert(fixed.field);
                }
            }
        }
    }
}

/// For a field that is reassigned, the fixed fields that all of its objects agree on.
///
/// If every assignment is `current = new Part(lock)`, then `current.shared` is `this.lock` whenever it is read.
pub fn find_invariants<'p>(tracer: &mut Tracer<'p>, field: FieldHandle<'p>) -> Vec<Invariant<'p>> {
    let program = tracer.index.program;
    // Only the guards of the value's own class could profit.
    if !field.ty.class_name().is_some_and(|class| tracer.has_guards(class)) {
        return Vec::new();
    }
    let writes_are_in_sight = matches!(tracer.stability(field), Stability::Reassigned(Some(_)));
    if !writes_are_in_sight || is_cloneable(program, field.class) {
        return Vec::new();
    }
    let assignments = Construction::of_assignments(tracer, field).unwrap_or_default();
    common_invariants(tracer, field, &assignments)
}

/// What holds of the object that each of these constructions has in `field`.
pub(super) fn common_invariants<'p>(
    tracer: &mut Tracer<'p>,
    field: FieldHandle<'p>,
    assignments: &[Construction],
) -> Vec<Invariant<'p>> {
    let Some(first) = assignments.first() else { return Vec::new() };
    let siblings = first.fixed_fields(tracer, first.holder);
    let object = first.value_at(tracer, &[Link::Field(field)]);

    let mut invariants = Vec::new();
    for inner in first.fixed_fields(tracer, object) {
        let path = [Link::Field(field), Link::Field(inner.field)];
        if let Some(value) = common_term(tracer, assignments, &path, &siblings) {
            invariants.push(Invariant { field: inner.field, value });
        }
    }
    invariants
}

pub(super) fn is_cloneable(program: &Program, class: &Class) -> bool {
    program.is_subtype(Type::class(class.name), Type::class(names::cloneable()))
}
