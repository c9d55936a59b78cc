//! Fields that every construction sets to a value with another name, such as `mutex = this` or `twin = lock`.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Link, Shape, Stability, Term};
use crate::guards::held::Facts;
use crate::guards::{Analysis, Site, annotation};
use crate::program::{Class, ClassFlags, FieldHandle, Instruction, Type, names};

/// What holds of the instance fields of one class, or of its static fields. Terms start from the holder, as `this`.
#[derive(Default)]
pub struct Definitions<'p> {
    fields: FxHashMap<FieldHandle<'p>, Term>,
    /// For a field of the object in a field, such as the enclosing instance of an inner object.
    nested: FxHashMap<(FieldHandle<'p>, FieldHandle<'p>), Term>,
    /// The fields that hold an object created for them alone, with its class.
    exclusive: FxHashMap<FieldHandle<'p>, Type>,
    /// The fields that may hold the read side of a read-write lock.
    read_sides: FxHashSet<FieldHandle<'p>>,
}

/// One way in which an object comes to be.
struct Construction {
    holder: Term,
    facts: Facts,
}

impl<'p> Analysis<'p> {
    /// Another name for the value that `link` leads to from `base`, with the holder that it starts from.
    pub(super) fn definition(&mut self, base: Term, link: Link<'p>) -> Option<(Term, Term)> {
        let Link::Field(field) = link else { return None };
        let own = self.definitions(field).and_then(|known| Some((base, *known.fields.get(&field)?)));
        own.or_else(|| {
            let (holder, Link::Field(outer)) = self.terms.last_link(base)? else { return None };
            Some((holder, *self.definitions(outer)?.nested.get(&(outer, field))?))
        })
    }

    /// The class of a value that is read from a field which shares its object with no other such field.
    pub(super) fn exact_class(&mut self, term: Term) -> Option<Type> {
        let (_, Link::Field(field)) = self.terms.last_link(term)? else { return None };
        self.definitions(field)?.exclusive.get(&field).copied()
    }

    pub fn may_be_read_side(&mut self, term: Term) -> bool {
        let Some((_, Link::Field(field))) = self.terms.last_link(term) else { return false };
        self.definitions(field).is_some_and(|known| known.read_sides.contains(&field))
    }

    /// For a field that is reassigned, the fixed fields that all of its objects agree on, as terms from its holder.
    pub fn invariants(&mut self, field: FieldHandle<'p>) -> Rc<[(FieldHandle<'p>, Term)]> {
        if self.knowledge.nesting > 0 {
            return Rc::default();
        }
        if !self.knowledge.invariants.contains_key(&field) {
            self.knowledge.nesting += 1;
            let invariants = self.find_invariants(field).unwrap_or_default();
            self.knowledge.nesting -= 1;
            self.knowledge.invariants.insert(field, invariants.into());
        }
        Rc::clone(&self.knowledge.invariants[&field])
    }

    fn find_invariants(&mut self, field: FieldHandle<'p>) -> Option<Vec<(FieldHandle<'p>, Term)>> {
        let class = self.program.class(field.ty.class_name()?)?;
        let is_cloned = self.program.is_subtype(Type::class(field.class.name), Type::class(names::cloneable()));
        let is_in_sight = matches!(self.stability(field), Stability::Reassigned(Some(_)));
        if is_cloned || !is_in_sight || annotation::declared_in(class).is_empty() {
            return None;
        }
        let (link, mut writes) = (Link::Field(field), Vec::new());
        for site in self.sites_of_field(field).into_iter().filter(|site| site.writes()) {
            let trace = self.plain_trace(site.method)?;
            let Some(step) = trace.step(site.pc) else { continue };
            let (holder, value, mut facts) = (step.operands[0], *step.operands.last()?, Facts::clone(&step.facts));
            facts.equate(self.terms.linked(holder, link), value);
            writes.extend((value != Term::NULL).then_some(Construction { holder, facts }));
        }
        let first = writes.first()?;
        let (fields, value) =
            (self.settled_fields(first.holder, &first.facts), self.follow(first.holder, &[link], &first.facts));
        let inner = self.settled_fields(value, &first.facts).into_iter();
        Some(
            inner
                .filter_map(|(inner, _)| Some((inner, self.express(&[link, Link::Field(inner)], &fields, &writes)?)))
                .collect(),
        )
    }

    fn definitions(&mut self, field: FieldHandle<'p>) -> Option<Rc<Definitions<'p>>> {
        if self.knowledge.nesting > 0 || !self.program.is_input(field.class.name) {
            return None;
        }
        let key = (field.class.name, field.is_static());
        if !self.knowledge.definitions.contains_key(&key) {
            self.knowledge.nesting += 1;
            let constructions = self.constructions(field.class, field.is_static());
            let definitions = self.define(field.class, &constructions);
            self.knowledge.nesting -= 1;
            self.knowledge.definitions.insert(key, Rc::new(definitions));
        }
        self.knowledge.definitions.get(&key).cloned()
    }

    fn constructions(&mut self, class: &'p Class, of_statics: bool) -> Vec<Construction> {
        let is_local = class.flags.contains(ClassFlags::HIDDEN) || class.nesting.is_some_and(|nest| !nest.is_member);
        let initializers = class.method_handles().filter(|method| match of_statics {
            true => method.name == names::static_initializer(),
            false => method.is_constructor(),
        });
        let mut all = Vec::new();
        for method in initializers {
            // All that create a local class are in sight, and they know how its captured values are related.
            let sites = if is_local && !of_statics { self.callers(method) } else { Rc::default() };
            let creations: Option<Vec<_>> = sites.iter().map(|&site| self.creation(site)).collect();
            match creations.filter(|creations| !creations.is_empty()) {
                Some(creations) => all.extend(creations),
                None => all.push(Construction {
                    holder: if of_statics { Term::STATICS } else { Term::THIS },
                    facts: Facts { equalities: self.construction(method).to_vec(), ..Facts::default() },
                }),
            }
        }
        all
    }

    fn creation(&mut self, site: Site<'p>) -> Option<Construction> {
        let Instruction::InvokeSpecial(reference) = site.instruction() else { return None };
        let (constructor, trace) = (self.resolver.method(reference)?, self.plain_trace(site.method)?);
        let step = trace.step(site.pc)?;
        let mut facts = Facts::clone(&step.facts);
        self.construct(constructor, site.pc, &step.operands, &mut facts);
        Some(Construction { holder: step.operands[0], facts })
    }

    fn define(&mut self, class: &'p Class, constructions: &[Construction]) -> Definitions<'p> {
        let mut known = Definitions::default();
        let Some(first) = constructions.first() else { return known };
        let fields = self.settled_fields(first.holder, &first.facts);
        // A clone's fields lead back to the original.
        let is_cloned = self.program.is_subtype(Type::class(class.name), Type::class(names::cloneable()));
        let is_own = |field: FieldHandle| field.class.name == class.name;
        for (position, &(field, value)) in fields.iter().enumerate().filter(|(_, (field, _))| is_own(*field)) {
            // Of two fields with one value, the later is defined by the earlier.
            let others = fields
                .iter()
                .enumerate()
                .filter(|&(at, &(other, its_value))| its_value != value || at < position || !is_own(other));
            let others: Vec<_> = others.map(|(_, &other)| other).collect();
            let link = [Link::Field(field)];
            match self.express(&link, &others, constructions).filter(|&term| !is_cloned || term != Term::THIS) {
                Some(term) => known.fields.extend([(field, term)]),
                None => known.exclusive.extend(self.exclusive_class(field, constructions).map(|ty| (field, ty))),
            }
            // An inherited field may have been set from this one's, as in `super(Outer.this.lock)`.
            let passed_up = fields.iter().filter(|(other, _)| !is_own(*other)).filter_map(|&(_, its_value)| match self
                .terms
                .last_link(its_value)?
            {
                (base, Link::Field(inner)) if base == value => Some((inner, its_value)),
                _ => None,
            });
            let inners = [passed_up.collect(), self.settled_fields(value, &first.facts)].concat();
            for (inner, _) in inners.into_iter().filter(|_| !is_cloned) {
                let term = self.express(&[link[0], Link::Field(inner)], &fields, constructions);
                known.nested.extend(term.map(|term| ((field, inner), term)));
            }
        }
        for construction in constructions {
            let fields = self.settled_fields(construction.holder, &construction.facts).into_iter();
            let sides = fields.filter(|&(_, value)| self.terms.without_side(value).1 == Some(Link::ReadSide));
            known.read_sides.extend(sides.map(|(field, _)| field));
        }
        known
    }

    /// The fields of `holder` whose final value is known, with that value.
    fn settled_fields(&mut self, holder: Term, facts: &Facts) -> Vec<(FieldHandle<'p>, Term)> {
        let settled = |&(place, value): &(Term, Term)| match self.terms.last_link(place)? {
            (base, Link::Field(field)) if base == holder && value != Term::NULL => {
                (self.stability(field) == Stability::Settled).then_some((field, value))
            }
            _ => None,
        };
        facts.equalities.iter().filter_map(settled).collect()
    }

    /// A term for what `path` leads to after every construction: a global one, or one from the holder or its `fields`.
    fn express(
        &mut self,
        path: &[Link<'p>],
        fields: &[(FieldHandle<'p>, Term)],
        constructions: &[Construction],
    ) -> Option<Term> {
        let first = &constructions[0];
        let value = self.follow(first.holder, path, &first.facts);
        let own_root = if first.holder == Term::STATICS { Term::STATICS } else { Term::THIS };
        let mut candidates = Vec::from_iter(self.terms.is_global(value).then_some(value));
        let starts = fields.iter().map(|&(field, value)| (vec![Link::Field(field)], value));
        for (start, base) in [(Vec::new(), first.holder)].into_iter().chain(starts) {
            let links = self.terms.route(base, value).map(|route| [start, route].concat());
            candidates.extend(links.map(|links| self.terms.chain(own_root, &links)));
        }
        let itself = self.terms.chain(own_root, path);
        candidates.into_iter().filter(|&candidate| candidate != itself).find(|&candidate| {
            constructions.iter().all(|Construction { holder, facts }| {
                let root = if self.terms.is_global(candidate) { self.terms.root(candidate) } else { *holder };
                self.follow(root, &self.terms.links(candidate), facts) == self.follow(*holder, path, facts)
            })
        })
    }

    fn exclusive_class(&mut self, field: FieldHandle<'p>, constructions: &[Construction]) -> Option<Type> {
        let mut classes = constructions.iter().map(|Construction { holder, facts }| {
            let value = self.follow(*holder, &[Link::Field(field)], facts);
            let first_home = facts.equalities.iter().find(|&&(_, other)| other == value)?.0;
            let mut made = value;
            while let Shape::InCallee(_, root) = self.terms.shape(made) {
                made = root;
            }
            let Shape::New(_, class) = self.terms.shape(made) else { return None };
            // What the creator of a local class passes, it may pass to others too.
            let is_made_inside = matches!(*holder, Term::THIS | Term::STATICS) || made != value;
            (is_made_inside && first_home == self.terms.linked(*holder, Link::Field(field))).then_some(class)
        });
        let class = classes.next()??;
        classes.all(|other| other == Some(class)).then_some(class)
    }
}
