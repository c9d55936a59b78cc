//! The guards that are worth trying for a class: the locks that the program takes, as seen from that class.

use rustc_hash::{FxHashMap, FxHashSet};

use super::spelling::spell;
use crate::guards::aliases::{Link, Term, Terms};
use crate::guards::annotation::{Subject, has_guards};
use crate::guards::distinct;
use crate::guards::prover::LockProver;
use crate::guards::resolve::enclosing;
use crate::guards::tracer::Tracer;
use crate::program::{Class, FieldHandle, Program, Symbol};

/// The fields that may lead from a holder to the object whose lock guards it.
const STEPS_TO_OWNER: usize = 2;

#[derive(Default)]
pub struct TakenLocks<'p> {
    globals: Vec<Term>,
    /// The chains of fields that end in a lock, by the class of their first field.
    chains: FxHashMap<Symbol, Vec<Vec<Link<'p>>>>,
    /// The classes whose instances are locked.
    locked_classes: FxHashSet<Symbol>,
    /// The top-level classes in which a lock is taken.
    locking_classes: FxHashSet<Symbol>,
}

/// The holder of a field, or an object that it leads to.
struct Neighbour<'p> {
    term: Term,
    class: &'p Class,
}

impl<'p> TakenLocks<'p> {
    pub fn find(prover: &mut LockProver<'p>) -> Self {
        let index = &mut prover.tracer.index;
        let program = index.program;
        let mut locking: FxHashSet<_> = index.methods_with_lock_calls(|_| true).into_iter().collect();
        locking.extend(index.methods_with_monitors());
        let mut methods: Vec<_> = index.methods().iter().copied().filter(|method| locking.contains(method)).collect();
        methods.extend(index.methods().iter().filter(|method| has_guards(&method.annotations)));

        let mut locks = Self::default();
        let mut seen = FxHashSet::default();
        for method in methods {
            locks.locking_classes.insert(top_level(program, method.class));
            let Some(trace) = prover.tracer.trace(method) else { continue };
            for snapshot in &trace.snapshots {
                for lock in prover.lock_set(method, &snapshot.facts) {
                    let terms = &prover.tracer.terms;
                    let (object, _) = terms.without_side(lock);
                    locks.locked_classes.extend(terms.declared_type(method, object).class_name());
                    if seen.insert(object) {
                        locks.add(terms, object);
                    }
                }
            }
        }
        locks
    }

    /// A lock `a.pool.lock` gives the class of `a` the chain `pool.lock`, and the class of the pool the chain `lock`.
    fn add(&mut self, terms: &Terms<'p>, object: Term) {
        if terms.is_global(object) {
            self.globals.push(object);
        }
        let links = terms.links(object);
        for (position, link) in links.iter().enumerate() {
            if let Link::Field(field) = link
                && !field.is_static()
            {
                let chain = links[position..].to_vec();
                let known = self.chains.entry(field.class.name).or_default();
                if !known.contains(&chain) {
                    known.push(chain);
                }
            }
        }
    }

    /// Whether the class takes a lock, is one or has one. Only then are its values searched for a guard.
    pub fn are_near(&self, program: &'p Program, class: &'p Class) -> bool {
        self.locked_classes.contains(&class.name)
            || self.chains.contains_key(&class.name)
            || self.locking_classes.contains(&top_level(program, class))
    }

    /// The texts of the guards, nearer ones first.
    pub fn candidates(&self, tracer: &mut Tracer<'p>, field: FieldHandle<'p>) -> Vec<String> {
        let mut objects = if field.is_static() { Vec::new() } else { self.reachable_from(tracer, field.class) };
        objects.extend(&self.globals);
        distinct(objects).into_iter().filter_map(|object| spell(tracer, Subject::Field(field), object)).collect()
    }

    /// `this`, and the locks that it and its neighbours are or have, breadth first.
    fn reachable_from(&self, tracer: &mut Tracer<'p>, class: &'p Class) -> Vec<Term> {
        let program = tracer.index.program;
        let mut objects = vec![Term::THIS];
        let mut level = vec![Neighbour { term: Term::THIS, class }];
        for _ in 0..=STEPS_TO_OWNER {
            let mut next_level = Vec::new();
            for Neighbour { term, class } in level {
                let lineage: Vec<_> = program.superclasses(class.name).collect();
                // That some `Object` is locked says nothing about this one.
                if lineage.iter().any(|class| class.superclass.is_some() && self.locked_classes.contains(&class.name)) {
                    objects.push(term);
                }
                for chain in lineage.iter().filter_map(|class| self.chains.get(&class.name)).flatten() {
                    objects.push(tracer.terms.chain(term, chain));
                }
                let fields = lineage.iter().flat_map(|class| class.field_handles());
                next_level.extend(fields.filter_map(|field| neighbour(tracer, term, field)));
            }
            level = next_level;
        }
        objects
    }
}

/// The object in a field, if the field is stable and of an input class.
fn neighbour<'p>(tracer: &mut Tracer<'p>, holder: Term, field: FieldHandle<'p>) -> Option<Neighbour<'p>> {
    let program = tracer.index.program;
    let name = field.ty.class_name()?;
    if field.is_static() || !program.is_input(name) || !tracer.is_stable(field) {
        return None;
    }
    Some(Neighbour { term: tracer.terms.linked(holder, Link::Field(field)), class: program.class(name)? })
}

fn top_level<'p>(program: &'p Program, class: &'p Class) -> Symbol {
    enclosing(program, class).last().unwrap_or(class).name
}
