//! Inference: each candidate guard is spelt out, resolved and checked as if it had been written.

mod candidates;

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::aliases::{Link, Term};
use super::annotation::{Subject, guards_in};
use super::duty::{Reach, Reliances, has_only_known_callers};
use super::guard::{Guard, Path, Root};
use super::held::{Facts, LockKind};
use super::name::Use;
use super::points_to::{PointsTo, may_change};
use super::value::Values;
use super::{Analysis, methods_with_code};
use crate::diagnostic::{Diagnostic, Place};
use crate::guards::Protection;
use crate::program::{Class, FieldFlags, FieldHandle, MethodFlags, MethodHandle, Program, Symbol, Type};
use candidates::Locks;

/// A field that lacks a guard on more lines than this is no near miss.
const NEAR_MISS_LINES: usize = 2;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Member {
    Field(Symbol),
    /// A selector.
    Method(Symbol),
}

/// An annotation that holds.
#[derive(Debug)]
pub struct Inferred {
    pub class: Symbol,
    pub member: Member,
    pub guard: String,
    pub by_name: bool,
    pub by_value: bool,
    /// Whether the program has it already.
    pub is_declared: bool,
}

/// A field whose name is protected everywhere but in a few places.
#[derive(Debug)]
pub struct NearMiss {
    pub class: Symbol,
    pub field: Symbol,
    pub guard: String,
    /// The accesses that hold the guard.
    pub guarded: usize,
    pub unguarded: Vec<Place>,
}

/// In the order of the inputs.
#[derive(Default, Debug)]
pub struct Inference {
    pub annotations: Vec<Inferred>,
    pub near_misses: Vec<NearMiss>,
}

impl Inference {
    /// Drops what is said under name protection alone.
    pub fn keep_value_protection(&mut self) {
        self.annotations.retain(|annotation| annotation.by_value);
        self.annotations.iter_mut().for_each(|annotation| annotation.by_name = false);
        self.near_misses.clear();
    }
}

type Candidate<'p> = (String, Path<'p>);

struct Inferrer<'a, 'p> {
    analysis: Analysis<'p>,
    points_to: Option<&'a PointsTo<'p>>,
    locks: Locks<'p>,
    reach: Reach,
    /// By class, and by whether they are for its static fields.
    candidates: FxHashMap<(Symbol, bool), Rc<[Candidate<'p>]>>,
    /// The guard that each method needs for the inferred fields to pass.
    duties: FxHashMap<MethodHandle<'p>, String>,
    found: Inference,
}

/// How one guard fares on the uses of a field.
#[derive(Default)]
struct Trial<'p> {
    guarded: usize,
    unguarded: Vec<Place>,
    duties: Vec<(MethodHandle<'p>, String)>,
}

/// Infers under name protection, and with `by_value` under value protection too. The program has been verified.
pub fn infer(program: &Program, by_value: bool) -> Result<Inference, Vec<Diagnostic>> {
    let protection = if by_value { Protection::Value } else { Protection::Name };
    let mut analysis = Analysis::new(program, methods_with_code(program).collect(), protection, true);
    let points_to = by_value.then(|| PointsTo::solve(&mut analysis)).transpose().map_err(|limit| vec![*limit])?;
    let (locks, reach) = (Locks::taken_in(&mut analysis), Reach::Annotatable { has_main: analysis.index.has_main() });
    let (candidates, duties, found) = Default::default();
    let mut inferrer = Inferrer { analysis, points_to: points_to.as_ref(), locks, reach, candidates, duties, found };
    program.inputs().iter().flat_map(Class::field_handles).for_each(|field| inferrer.field(field));

    let Inferrer { analysis, mut duties, mut found, .. } = inferrer;
    for method in methods_with_code(program) {
        found.annotations.extend(duties.remove(&method).map(|guard| Inferred {
            class: method.class.name,
            member: Member::Method(method.name),
            guard,
            by_name: true,
            by_value,
            is_declared: false,
        }));
    }
    let positions = super::input_positions(program);
    found.annotations.sort_by_key(|annotation| positions[&annotation.class]);
    if analysis.limits_reached.is_empty() { Ok(found) } else { Err(analysis.limits_reached) }
}

impl<'p> Inferrer<'_, 'p> {
    fn field(&mut self, field: FieldHandle<'p>) {
        if !self.is_worth_guarding(field) {
            return;
        }
        let uses = self.analysis.uses(Subject::Field(field));
        if uses.is_empty() {
            return;
        }
        let guards = self.guards(field);
        let mut best: Option<(&Guard, Trial)> = None;
        for guard in &guards {
            let Some(trial) = self.try_by_name(guard, &uses) else { continue };
            if best.as_ref().is_none_or(|(_, best)| trial.unguarded.len() < best.unguarded.len()) {
                best = Some((guard, trial));
            }
        }
        let favourite = best.as_ref().map(|(guard, _)| *guard);
        let is_near_locks = favourite.is_some() || self.locks.are_near(&self.analysis, field.class);
        let by_value = self.best_by_value(field, favourite.into_iter().chain(&guards), is_near_locks);
        let mut by_name = None;
        match best {
            Some((guard, Trial { unguarded, duties, .. })) if unguarded.is_empty() => {
                self.duties.extend(duties);
                by_name = Some(guard.text.clone());
            }
            // No access to a field that never changes can race.
            Some((guard, Trial { guarded, unguarded, .. })) if !field.is_final() || may_change(field.ty) => {
                let (class, guard) = (field.class.name, guard.text.clone());
                self.found.near_misses.push(NearMiss { class, field: field.name, guard, guarded, unguarded });
            }
            _ => {}
        }
        for guard in by_name.iter().chain(by_value.iter().filter(|_| by_value != by_name)) {
            self.found.annotations.push(Inferred {
                class: field.class.name,
                member: Member::Field(field.name),
                guard: guard.clone(),
                by_name: by_name.as_ref() == Some(guard),
                by_value: by_value.as_ref() == Some(guard),
                is_declared: guards_in(&field.annotations).any(|text| text == *guard),
            });
        }
    }

    /// Leaves out what the compiler made, constants, and fields that only hold a lock or a condition.
    fn is_worth_guarding(&mut self, field: FieldHandle<'p>) -> bool {
        let is_fixed = self.analysis.is_stable(field);
        let is_condition =
            field.ty.class_name().is_some_and(|class| class.as_str() == "java.util.concurrent.locks.Condition");
        let is_lock = is_condition
            || field.ty == Type::object()
            || field.ty.is_reference() && LockKind::of(self.analysis.program, field.ty) != LockKind::Monitor;
        !field.flags.intersects(FieldFlags::SYNTHETIC | FieldFlags::ENUM)
            && !(is_fixed && (is_lock || !may_change(field.ty)))
    }

    /// The declared guards, the candidates of the class, and `itself`.
    fn guards(&mut self, field: FieldHandle<'p>) -> Vec<Guard<'p>> {
        let (analysis, subject) = (&mut self.analysis, Subject::Field(field));
        let candidates = self.candidates.entry((field.class.name, field.is_static())).or_insert_with(|| {
            let texts = self.locks.candidates(analysis, field);
            let resolve = |text: String| Some((text.clone(), analysis.resolve(subject, &text).ok()?));
            texts.into_iter().filter_map(resolve).collect()
        });
        let others = candidates.iter().filter(|(_, path)| path.links.first() != Some(&Link::Field(field)));
        let others: Vec<_> =
            others.map(|(text, path)| Guard { subject, text: text.clone(), path: Ok(path.clone()) }).collect();
        let itself = field.ty.is_reference().then(|| Guard {
            subject,
            text: "itself".to_owned(),
            path: Ok(Path::new(Root::Itself, field.ty)),
        });
        guards_in(&field.annotations).map(|text| analysis.guard(subject, text)).chain(others).chain(itself).collect()
    }

    /// `None` unless the guard is held somewhere, and lacks in few places.
    fn try_by_name(&mut self, guard: &Guard<'p>, uses: &[Use<'p>]) -> Option<Trial<'p>> {
        let mut trial = Trial::default();
        for each in uses {
            if self.analysis.only_names_its_lock(guard, each) {
                continue;
            }
            let reliances = self.analysis.check_use(guard, each, self.reach).ok();
            if reliances.and_then(|reliances| self.add_duties(reliances, &mut trial.duties)).is_some() {
                trial.guarded += 1;
                continue;
            }
            let line = self.analysis.line_of(each.site);
            if !trial.unguarded.contains(&line) {
                trial.unguarded.push(line);
            }
            if trial.unguarded.len() > NEAR_MISS_LINES {
                return None;
            }
        }
        (trial.guarded > 0).then_some(trial)
    }

    /// Annotates the methods that rely on their callers. A private one needs no annotation, and any other can have one.
    fn add_duties(&mut self, reliances: Reliances<'p>, duties: &mut Vec<(MethodHandle<'p>, String)>) -> Option<()> {
        for (method, lock) in reliances {
            let given = duties
                .iter()
                .find(|(other, _)| *other == method)
                .map(|(_, text)| text)
                .or(self.duties.get(&method))
                .cloned();
            match self.spell_duty(method, lock) {
                Some(text) if given.is_none() => duties.push((method, text)),
                Some(text) if given.as_ref() == Some(&text) => {}
                _ if has_only_known_callers(method) => {}
                _ => return None,
            }
        }
        Some(())
    }

    fn spell_duty(&mut self, method: MethodHandle<'p>, lock: Term) -> Option<String> {
        let analysis = &mut self.analysis;
        if method.is_constructor()
            || method.flags.contains(MethodFlags::SYNTHETIC)
            || !analysis.guards_of(method).is_empty()
        {
            return None;
        }
        let text = analysis.spell(Subject::Method(method), analysis.terms.without_side(lock).0)?;
        let guard = analysis.guard(Subject::Method(method), text);
        (analysis.duty(&guard, &[Term::THIS], &Facts::default()) == Some(lock)).then_some(guard.text)
    }

    fn best_by_value<'g>(
        &mut self,
        field: FieldHandle<'p>,
        mut guards: impl Iterator<Item = &'g Guard<'p>>,
        is_near_locks: bool,
    ) -> Option<String>
    where
        'p: 'g,
    {
        let points_to = self.points_to.filter(|_| is_near_locks && may_change(field.ty))?;
        let values = Values::of(points_to, Subject::Field(field));
        let holds = |guard: &&Guard<'p>| {
            let protection = values.check(&mut self.analysis, guard, 1);
            protection.exposures.is_empty() && protection.is_exercised
        };
        guards.find(holds).map(|guard| guard.text.clone())
    }
}
