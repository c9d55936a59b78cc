//! The guards that are worth trying for a class: the locks that the program takes, as seen from that class.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::guards::Analysis;
use crate::guards::aliases::{Link, Shape, Term};
use crate::guards::annotation::{self, Subject};
use crate::guards::guard::{Root, outer_field, simple_name};
use crate::program::{Class, FieldFlags, FieldHandle, Symbol};
use crate::verifier::locks::Alias;

/// The fields that may lead from a holder to the object whose lock guards it.
const STEPS_TO_OWNER: usize = 2;

#[derive(Default)]
pub struct Locks<'p> {
    globals: Vec<Term>,
    /// The chains of fields that end in a lock, by the class of their first field.
    chains: FxHashMap<Symbol, Vec<Vec<Link<'p>>>>,
    /// The classes whose instances are locked as `this`.
    locked: FxHashSet<Symbol>,
    /// The top-level classes in which a lock is taken.
    locking: FxHashSet<Symbol>,
}

impl<'p> Locks<'p> {
    pub fn taken_in(analysis: &mut Analysis<'p>) -> Self {
        let mut locks = Self::default();
        let mut seen = FxHashSet::default();
        let annotated =
            analysis.index.methods.iter().filter(|method| annotation::guards_in(&method.annotations).count() > 0);
        for method in [analysis.locking_methods(), annotated.copied().collect()].concat() {
            locks.locking.extend(analysis.enclosing(method.class).last().map(|class| class.name));
            for step in analysis.trace(method).iter().flat_map(|trace| &trace.steps) {
                for lock in analysis.locks_at(method, &step.facts) {
                    let object = analysis.terms.without_side(lock).0;
                    locks.locked.extend(analysis.type_of(method, object).class_name());
                    if seen.insert(object) {
                        locks.add(analysis, object);
                    }
                }
            }
        }
        locks
    }

    fn add(&mut self, analysis: &Analysis<'p>, object: Term) {
        if analysis.terms.is_global(object) {
            self.globals.push(object);
        }
        let links = analysis.terms.links(object);
        for (index, link) in links.iter().enumerate() {
            if let Link::Field(field) = link
                && !field.is_static()
            {
                let chains = self.chains.entry(field.class.name).or_default();
                if !chains.iter().any(|chain| *chain == links[index..]) {
                    chains.push(links[index..].to_vec());
                }
            }
        }
    }

    /// Whether the class takes a lock, is one or has one. Only then are its values searched for a guard.
    pub fn are_near(&self, analysis: &Analysis<'p>, class: &'p Class) -> bool {
        self.locked.contains(&class.name)
            || self.chains.contains_key(&class.name)
            || analysis.enclosing(class).last().is_some_and(|top| self.locking.contains(&top.name))
    }

    /// The texts of the guards, nearer ones first.
    pub fn candidates(&self, analysis: &mut Analysis<'p>, field: FieldHandle<'p>) -> Vec<String> {
        let mut terms = Vec::new();
        let mut owners = Vec::from_iter((!field.is_static()).then_some((Term::THIS, field.class)));
        for step in 0..=STEPS_TO_OWNER {
            for (owner, class) in std::mem::take(&mut owners) {
                let lineage: Vec<_> = analysis.program.superclasses(class.name).collect();
                if step == 0
                    || lineage.iter().any(|class| class.superclass.is_some() && self.locked.contains(&class.name))
                {
                    terms.push(owner);
                }
                let chains = lineage.iter().filter_map(|class| self.chains.get(&class.name)).flatten();
                terms.extend(chains.map(|chain| analysis.terms.chain(owner, chain)));
                for next in lineage.iter().flat_map(|class| class.field_handles()).filter(|next| !next.is_static()) {
                    let class = next.ty.class_name().filter(|&class| analysis.program.is_input(class));
                    if let Some(class) =
                        class.and_then(|class| analysis.program.class(class)).filter(|_| analysis.is_stable(next))
                    {
                        owners.push((analysis.terms.linked(owner, Link::Field(next)), class));
                    }
                }
            }
        }
        terms.extend(&self.globals);
        let mut seen = FxHashSet::default();
        terms
            .into_iter()
            .filter(|&term| seen.insert(term))
            .filter_map(|term| analysis.spell(Subject::Field(field), term))
            .collect()
    }
}

impl<'p> Analysis<'p> {
    /// A text that resolves, on this declaration, to the object that the term names from `this`.
    pub fn spell(&mut self, subject: Subject<'p>, object: Term) -> Option<String> {
        let (root, links) = (self.terms.root(object), self.terms.links(object));
        let fields: Option<Vec<_>> =
            links.iter().map(|link| if let Link::Field(field) = link { Some(*field) } else { None }).collect();
        let mut fields = &fields?[..];
        let (class, keyword) = match self.terms.shape(root) {
            Shape::Named(Alias::ClassLiteral(ty)) => (self.program.class(ty.class_name()?), Some("class")),
            _ if root == Term::STATICS => (Some(fields.first()?.class), None),
            _ if root != Term::THIS => return None,
            _ => {
                let outward = fields.iter().take_while(|&&field| outer_field(field.class) == Some(field)).count();
                let outer =
                    fields.split_off(..outward)?.last().and_then(|field| self.program.class(field.ty.class_name()?));
                (outer, (outer.is_some() || fields.is_empty()).then_some("this"))
            }
        };
        if !fields.iter().all(|&field| self.is_stable(field)) {
            return None;
        }
        let mut words = Vec::from_iter(keyword);
        for field in fields {
            let name = field.name.as_str();
            words.push(if field.flags.contains(FieldFlags::SYNTHETIC) { name.strip_prefix("val$")? } else { name });
        }
        let qualifiers = class.map_or(vec![String::new(), "this.".to_owned(), "super.".to_owned()], qualifiers);
        qualifiers.into_iter().map(|qualifier| qualifier + &words.join(".")).find(|text| {
            self.resolve(subject, text).is_ok_and(|path| {
                path.links == links && path.root == if root == Term::THIS { Root::This } else { Root::Global(root) }
            })
        })
    }
}

/// The ways to name a class before a dot, shortest first.
fn qualifiers(class: &Class) -> Vec<String> {
    let full = class.name.as_str().replace('$', ".");
    let in_package = full[class.package().len()..].trim_start_matches('.').to_owned();
    simple_name(class).map(str::to_owned).into_iter().chain([in_package, full]).map(|name| name + ".").collect()
}
