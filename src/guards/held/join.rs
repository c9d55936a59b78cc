//! The join of two states: the most specific terms that fit both.
//!
//! As in the lock check, each pair of differing names gets one merged name. Links are kept where both sides have
//! them, so `a.lock` and `b.lock` join to `m.lock` if `a` and `b` join to `m`.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::facts::{Facts, Hold, unite};
use super::tracer::TraceState;
use crate::guards::aliases::{Shape, Term, Terms};
use crate::program::Pc;
use crate::verifier::flow::Budget;
use crate::verifier::locks::Alias;

pub struct Join<'a, 'p> {
    terms: &'a mut Terms<'p>,
    at: Pc,
    /// The pairs that have a merged name. Names are numbered afresh in this order, so equal states get equal names.
    pairs: Vec<(Term, Term)>,
    names: FxHashMap<(Term, Term), Term>,
}

impl<'a, 'p> Join<'a, 'p> {
    pub fn new(terms: &'a mut Terms<'p>, at: Pc) -> Self {
        Self { terms, at, pairs: Vec::new(), names: FxHashMap::default() }
    }

    /// Says whether `into` changed.
    pub fn states(mut self, into: &mut TraceState, other: &TraceState, budget: &mut Budget) -> bool {
        let mut registers = Vec::new();
        into.registers.for_each(|register, ours| registers.push((register, ours, other.registers[register])));
        let in_registers = registers.iter().filter_map(|&(_, ours, theirs)| Some((ours, theirs?)));
        let mut slots: Vec<_> =
            in_registers.chain(into.stack.iter().copied().zip(other.stack.iter().copied())).collect();
        budget.work(slots.len() + into.facts.equalities.len() * 4);
        // A base needs its name before the terms that are linked to it.
        slots.sort_by_key(|&(ours, theirs)| self.terms.depth(ours).min(self.terms.depth(theirs)));
        slots.into_iter().for_each(|(ours, theirs)| _ = self.merge(ours, theirs));

        let mut changed = false;
        for (ours, &theirs) in into.stack.iter_mut().zip(&other.stack) {
            let merged = self.merge(*ours, theirs);
            changed |= std::mem::replace(ours, merged) != merged;
        }
        for (register, ours, theirs) in registers {
            let merged = theirs.map(|theirs| self.merge(ours, theirs));
            changed |= merged != Some(ours);
            into.registers.set(register, merged, budget);
        }
        let facts = self.facts(&into.facts, &other.facts);
        if facts != *into.facts {
            (into.facts, changed) = (Rc::new(facts), true);
        }
        changed
    }

    fn merge(&mut self, ours: Term, theirs: Term) -> Term {
        self.common(ours, theirs).unwrap_or_else(|| {
            let name = self.terms.named(Alias::Merged { at: self.at, serial: self.pairs.len() as u32 });
            self.pairs.push((ours, theirs));
            self.names.insert((ours, theirs), name);
            name
        })
    }

    /// The term that fits both, if it needs no new name.
    fn common(&mut self, ours: Term, theirs: Term) -> Option<Term> {
        let is_renamed = match self.terms.shape(self.terms.root(ours)) {
            Shape::Named(Alias::Merged { at, .. }) => at == self.at,
            shape => matches!(shape, Shape::Same(..)),
        };
        if ours == theirs && !is_renamed {
            return Some(ours);
        }
        self.names.get(&(ours, theirs)).copied().or_else(|| {
            let ((ours, link), (theirs, their_link)) = self.terms.last_link(ours).zip(self.terms.last_link(theirs))?;
            let base = (link == their_link).then(|| self.common(ours, theirs))??;
            Some(self.terms.linked(base, link))
        })
    }

    fn facts(&mut self, ours: &Facts, theirs: &Facts) -> Facts {
        let mut facts = Facts { releases: ours.releases.clone(), ..Facts::default() };
        unite(&mut facts.releases, &theirs.releases);
        for &(place, value) in &ours.equalities {
            let Some(other) = theirs.value_of(place) else { continue };
            if let Some(place) = self.common(place, place) {
                facts.equalities.push((place, self.merge(value, other)));
            }
        }
        for &(place, value) in &ours.origins {
            let mut others = theirs.origins.iter();
            facts.origins.extend(others.find_map(|other| self.common(place, other.0).zip(self.common(value, other.1))));
        }
        facts.holds = self.holds(&ours.holds, &theirs.holds);
        facts
    }

    fn holds(&mut self, ours: &[Hold], theirs: &[Hold]) -> Vec<Hold> {
        let (mut unmatched, mut joined) = (theirs.to_vec(), Vec::new());
        for &hold in ours {
            let is_merged =
                |other: &Hold| hold.condition.zip(other.condition).is_some_and(|it| self.names.contains_key(&it));
            let best =
                unmatched.iter().position(is_merged).or_else(|| unmatched.iter().position(|other| *other == hold));
            let mut order = best.into_iter().chain(0..unmatched.len());
            match order.find_map(|index| Some((index, self.both(hold, unmatched[index])?))) {
                Some((index, both)) => {
                    unmatched.remove(index);
                    joined.push(both);
                }
                None => joined.extend(self.one_sided(hold, |ours, theirs| (ours, theirs))),
            }
        }
        joined.extend(unmatched.into_iter().filter_map(|hold| self.one_sided(hold, |ours, theirs| (theirs, ours))));
        joined
    }

    fn both(&mut self, ours: Hold, theirs: Hold) -> Option<Hold> {
        let lock = self.common(ours.lock, theirs.lock)?;
        let is_certain = ours.is_certain && theirs.is_certain;
        let shared = ours.condition.zip(theirs.condition).and_then(|(ours, theirs)| self.common(ours, theirs));
        let condition = shared
            .or_else(|| self.flag(|left, right| !is_certain && ours.follows_from(left) && theirs.follows_from(right)));
        (is_certain || condition.is_some()).then_some(Hold {
            lock,
            is_certain,
            condition,
            is_own: ours.is_own && theirs.is_own,
        })
    }

    /// A lock that only one path holds depends on a flag that is false on the other, as in `locked = true`.
    fn one_sided(&self, hold: Hold, holder_first: fn(Term, Term) -> (Term, Term)) -> Option<Hold> {
        let condition = self.flag(|ours, theirs| {
            let (with, without) = holder_first(ours, theirs);
            let tells = with == Term::TRUE || hold.condition == Some(with);
            without == Term::FALSE && tells && hold.follows_from(with)
        })?;
        // Any other name could come round a loop to the instruction that makes it anew.
        self.terms.is_portable(hold.lock).then_some(Hold { is_certain: false, condition: Some(condition), ..hold })
    }

    fn flag(&self, fits: impl Fn(Term, Term) -> bool) -> Option<Term> {
        self.pairs.iter().find(|&&(ours, theirs)| fits(ours, theirs)).map(|pair| self.names[pair])
    }
}
