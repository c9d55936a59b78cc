//! Inference: each candidate guard is spelt out, resolved and checked as if it had been written.
//!
//! So whatever is inferred passes the check. Where a field is guarded only if some method's callers hold the lock, that
//! method gets an annotation too.

mod candidates;
mod results;
mod spelling;

pub use results::{Inference, Inferred, Member, NearMiss};

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::aliases::{Link, Term};
use super::annotation::{Subject, guards_in};
use super::guard::{Guard, GuardPath, Root};
use super::held::{self, Facts, Interest};
use super::index::{Index, has_only_known_callers};
use super::lock_api::LockKind;
use super::name::{self, Use};
use super::points_to::{PointsTo, may_change};
use super::prover::{LockProver, Precondition, Purpose};
use super::resolve::resolve;
use super::tracer::Tracer;
use super::value::{self, GuardedObjects};
use super::{Inputs, Progress, Protection, Stage};
use crate::diagnostic::{Diagnostic, Place};
use crate::program::{Class, FieldFlags, FieldHandle, MethodFlags, MethodHandle, Program, Symbol, Type};
use candidates::TakenLocks;
use spelling::spell;

/// A field that lacks a guard on more lines than this is no near miss.
const NEAR_MISS_LINES: usize = 2;

/// The guard that each method needs for some fields to pass.
type MethodGuards<'p> = FxHashMap<MethodHandle<'p>, String>;

/// A guard that may fit any field of a class.
struct Candidate<'p> {
    text: String,
    path: GuardPath<'p>,
}

struct Inferrer<'p> {
    prover: LockProver<'p>,
    /// Only if values are searched too.
    points_to: Option<PointsTo<'p>>,
    locks: TakenLocks<'p>,

    /// By class, and by whether they are for its static fields.
    candidates: FxHashMap<(Symbol, bool), Rc<[Candidate<'p>]>>,
    method_guards: MethodGuards<'p>,
    found: Inference,
}

/// How one guard fares on the uses of a field.
struct Trial<'g, 'p> {
    guard: &'g Guard<'p>,
    guarded: usize,
    unguarded: Vec<Place>,
    method_guards: MethodGuards<'p>,
}

/// Infers under name protection, and with `by_value` under value protection too. The program has been verified.
pub fn infer(program: &Program, by_value: bool, progress: Progress) -> Result<Inference, Vec<Diagnostic>> {
    let inputs = Inputs { program, class_files: None, accepts: &|_| true, progress };
    let mut inferrer = Inferrer::new(&inputs, by_value).map_err(|limit| vec![*limit])?;
    let fields: Vec<_> = program.inputs().iter().flat_map(Class::field_handles).collect();
    for (done, &field) in fields.iter().enumerate() {
        progress(Stage::Fields { done, total: fields.len() });
        inferrer.infer_field(field);
    }

    let Inferrer { prover, mut method_guards, mut found, .. } = inferrer;
    for &method in prover.tracer.index.methods().iter() {
        if let Some(guard) = method_guards.remove(&method) {
            let class = method.class.name;
            let member = Member::Method(method.name);
            found.annotations.push(Inferred { class, member, guard, by_name: true, by_value, is_declared: false });
        }
    }
    let input_order = prover.tracer.index.input_order();
    found.annotations.sort_by_cached_key(|annotation| input_order(annotation.class));
    drop(input_order);
    let limits_reached = prover.tracer.into_limits_reached();
    if limits_reached.is_empty() { Ok(found) } else { Err(limits_reached) }
}

impl<'p> Inferrer<'p> {
    fn new(inputs: &Inputs<'p>, by_value: bool) -> Result<Self, Box<Diagnostic>> {
        let index = Index::new(inputs);
        let purpose = Purpose::Inference { has_main: index.has_main() };
        let protection = if by_value { Protection::Value } else { Protection::Name };
        let mut tracer = Tracer::new(index, protection);
        held::find_effects(&mut tracer, &Interest::AllExplicitLocks);
        let points_to = if by_value { Some(PointsTo::solve(&mut tracer.index, inputs.progress)?) } else { None };
        let mut prover = LockProver::new(tracer, purpose);
        let locks = TakenLocks::find(&mut prover);
        Ok(Self {
            prover,
            points_to,
            locks,
            candidates: FxHashMap::default(),
            method_guards: MethodGuards::default(),
            found: Inference::default(),
        })
    }

    fn infer_field(&mut self, field: FieldHandle<'p>) {
        if !self.is_worth_guarding(field) {
            return;
        }
        let uses = name::uses(&mut self.prover.tracer, Subject::Field(field)).all;
        if uses.is_empty() {
            return;
        }
        let guards = self.guards_to_try(field);
        let trials = guards.iter().filter_map(|guard| self.try_by_name(guard, &uses));
        let best = trials.min_by_key(|trial| trial.unguarded.len());
        let by_value = self.first_by_value(field, best.as_ref().map(|trial| trial.guard), &guards);
        let by_name = best.and_then(|trial| self.adopt(field, trial));

        if let Some(guard) = by_name {
            self.annotate(field, guard, true, by_value == by_name);
        }
        if let Some(guard) = by_value
            && by_value != by_name
        {
            self.annotate(field, guard, false, true);
        }
    }

    /// The trial's guard if it holds everywhere. Otherwise it is noted as a near miss.
    fn adopt<'g>(&mut self, field: FieldHandle<'p>, trial: Trial<'g, 'p>) -> Option<&'g str> {
        let Trial { guard, guarded, unguarded, method_guards } = trial;
        if unguarded.is_empty() {
            self.method_guards.extend(method_guards);
            return Some(&guard.text);
        }
        // No access to a field that never changes can race.
        if !field.is_final() || may_change(field.ty) {
            let class = field.class.name;
            let guard = guard.text.clone();
            self.found.near_misses.push(NearMiss { class, field: field.name, guard, guarded, unguarded });
        }
        None
    }

    fn annotate(&mut self, field: FieldHandle<'p>, guard: &str, by_name: bool, by_value: bool) {
        self.found.annotations.push(Inferred {
            class: field.class.name,
            member: Member::Field(field.name),
            guard: guard.to_owned(),
            by_name,
            by_value,
            is_declared: guards_in(&field.annotations).any(|text| text == guard),
        });
    }

    /// Leaves out what the compiler made, constants, and fields that only hold a lock or a condition.
    fn is_worth_guarding(&mut self, field: FieldHandle<'p>) -> bool {
        if field.flags.intersects(FieldFlags::SYNTHETIC | FieldFlags::ENUM) {
            return false;
        }
        let tracer = &mut self.prover.tracer;
        !tracer.is_stable(field) || may_change(field.ty) && !is_only_for_locking(tracer.index.program, field.ty)
    }

    /// The declared guards, the candidates of the class, and `itself`.
    fn guards_to_try(&mut self, field: FieldHandle<'p>) -> Vec<Guard<'p>> {
        let subject = Subject::Field(field);
        let candidates = self.candidates_of_class(field);
        let declared = guards_in(&field.annotations);
        let mut guards: Vec<_> = declared.map(|text| Guard::new(&mut self.prover.tracer, subject, text)).collect();
        for Candidate { text, path } in candidates.iter() {
            if path.links.first() != Some(&Link::Field(field)) {
                guards.push(Guard { subject, text: text.clone(), path: Ok(path.clone()) });
            }
        }
        if field.ty.is_reference() {
            guards.push(Guard { subject, text: "itself".to_owned(), path: Ok(GuardPath::new(Root::Itself, field.ty)) });
        }
        guards
    }

    fn candidates_of_class(&mut self, field: FieldHandle<'p>) -> Rc<[Candidate<'p>]> {
        let tracer = &mut self.prover.tracer;
        let candidates = self.candidates.entry((field.class.name, field.is_static())).or_insert_with(|| {
            let texts = self.locks.candidates(tracer, field);
            let resolved = texts.into_iter().filter_map(|text| {
                let path = resolve(tracer, Subject::Field(field), &text).ok()?;
                Some(Candidate { text, path })
            });
            resolved.collect()
        });
        Rc::clone(candidates)
    }

    /// `None` unless the guard is held somewhere, and lacks in few places.
    fn try_by_name<'g>(&mut self, guard: &'g Guard<'p>, uses: &[Use<'p>]) -> Option<Trial<'g, 'p>> {
        let mut trial = Trial { guard, guarded: 0, unguarded: Vec::new(), method_guards: MethodGuards::default() };
        for usage in uses {
            if usage.only_names_its_lock(&mut self.prover.tracer.index, guard) {
                continue;
            }
            if let Ok(preconditions) = usage.check(&mut self.prover, guard)
                && self.try_to_annotate(&preconditions, &mut trial.method_guards)
            {
                trial.guarded += 1;
                continue;
            }
            let line = self.prover.tracer.index.line_of(usage.site);
            if !trial.unguarded.contains(&line) {
                trial.unguarded.push(line);
            }
            if trial.unguarded.len() > NEAR_MISS_LINES {
                return None;
            }
        }
        (trial.guarded > 0).then_some(trial)
    }

    /// Annotates the methods that rely on their callers, each with one guard at most. False if that fails for a method
    /// that needs it; a private one does not.
    fn try_to_annotate(&mut self, preconditions: &[Precondition<'p>], proposed: &mut MethodGuards<'p>) -> bool {
        for &precondition in preconditions {
            let method = precondition.method;
            let wanted = self.spell_precondition(precondition);
            let given = proposed.get(&method).or(self.method_guards.get(&method));
            let is_annotated = match (wanted, given) {
                (Some(wanted), Some(given)) => wanted == *given,
                (Some(wanted), None) => {
                    proposed.insert(method, wanted);
                    true
                }
                (None, _) => false,
            };
            if !is_annotated && !has_only_known_callers(method) {
                return false;
            }
        }
        true
    }

    /// The guard that asks a method's callers for exactly this lock, if the method can be given one.
    fn spell_precondition(&mut self, Precondition { method, lock }: Precondition<'p>) -> Option<String> {
        let prover = &mut self.prover;
        if method.is_constructor()
            || method.flags.contains(MethodFlags::SYNTHETIC)
            || !prover.guards_of(method).is_empty()
        {
            return None;
        }
        let (object, _) = prover.tracer.terms.without_side(lock);
        let text = spell(&mut prover.tracer, Subject::Method(method), object)?;
        let guard = Guard::new(&mut prover.tracer, Subject::Method(method), text);
        let asked = prover.lock_for_call(&guard, &[Term::THIS], &Facts::default())?;
        (asked == lock).then_some(guard.text)
    }

    /// The first guard that protects the field's values. The `favourite`, which does best by name, is tried first.
    fn first_by_value<'g>(
        &mut self,
        field: FieldHandle<'p>,
        favourite: Option<&'g Guard<'p>>,
        guards: &'g [Guard<'p>],
    ) -> Option<&'g str> {
        let points_to = self.points_to.as_ref()?;
        let is_near_locks = favourite.is_some() || self.locks.are_near(self.prover.tracer.index.program, field.class);
        if !is_near_locks || !may_change(field.ty) {
            return None;
        }
        let objects = GuardedObjects::of(points_to, Subject::Field(field));
        for guard in favourite.into_iter().chain(guards) {
            let checked = value::check(&mut self.prover, &objects, guard, 1);
            if checked.violations.is_empty() && checked.is_ever_held {
                return Some(&guard.text);
            }
        }
        None
    }
}

/// For a reference type.
fn is_only_for_locking(program: &Program, ty: Type) -> bool {
    let is_condition = ty.class_name().is_some_and(|class| class.as_str() == "java.util.concurrent.locks.Condition");
    is_condition || ty == Type::object() || LockKind::of(program, ty) != LockKind::Monitor
}
