//! The join of two states: the most specific terms that fit both, or their anti-unification.
//!
//! As in the verifier's lock check, each pair of differing terms gets one merged name, so slots stay aliases exactly if
//! they are on both paths. Links are kept where both sides have them. That is what follows hand-over-hand locking:
//!
//! | | one path | the other | the join |
//! | --- | --- | --- | --- |
//! | register 1 | `a` | `b` | `m` |
//! | held | `a.lock` | `b.lock` | `m.lock` |
//!
//! A lock that only one path holds survives if a flag tells the paths apart: with `locked` true on one and false on the
//! other, the lock is held on the condition of their merged name.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::TraceState;
use super::facts::{Facts, Hold, unite};
use crate::guards::aliases::{Equality, Shape, Term, Terms};
use crate::program::Pc;
use crate::verifier::flow::Budget;
use crate::verifier::locks::Alias;

/// Throughout, *ours* is from the state that is raised, and *theirs* from the one that arrives.
pub struct Join<'a, 'p> {
    terms: &'a mut Terms<'p>,
    at: Pc,
    /// The pairs that have a merged name. Names are numbered afresh in this order, so equal states get equal names.
    pairs: Vec<(Term, Term)>,
    names: FxHashMap<(Term, Term), Term>,
}

#[derive(Clone, Copy)]
enum Side {
    Ours,
    Theirs,
}

impl<'a, 'p> Join<'a, 'p> {
    pub fn new(terms: &'a mut Terms<'p>, at: Pc) -> Self {
        Self { terms, at, pairs: Vec::new(), names: FxHashMap::default() }
    }

    /// Says whether `into` changed.
    pub fn states(mut self, into: &mut TraceState, other: &TraceState, budget: &mut Budget) -> bool {
        let registers = into.registers.usable();
        let in_registers = registers.iter().filter_map(|&(register, ours)| Some((ours, other.registers[register]?)));
        let on_stack = into.stack.iter().copied().zip(other.stack.iter().copied());
        let slots: Vec<_> = in_registers.chain(on_stack).collect();
        budget.work(slots.len() + into.facts.equalities.len() * 4);
        self.name_slots(slots);

        let mut changed = false;
        for (ours, &theirs) in into.stack.iter_mut().zip(&other.stack) {
            let merged = self.merge(*ours, theirs);
            changed |= merged != *ours;
            *ours = merged;
        }
        for (register, ours) in registers {
            let merged = other.registers[register].map(|theirs| self.merge(ours, theirs));
            changed |= merged != Some(ours);
            into.registers.set(register, merged, budget);
        }
        let facts = self.facts(&into.facts, &other.facts);
        if facts != *into.facts {
            into.facts = Rc::new(facts);
            changed = true;
        }
        changed
    }

    /// Short terms come first, since a base needs its name before the terms that are linked to it.
    fn name_slots(&mut self, mut slots: Vec<(Term, Term)>) {
        slots.sort_by_key(|&(ours, theirs)| self.terms.depth(ours).min(self.terms.depth(theirs)));
        for (ours, theirs) in slots {
            self.merge(ours, theirs);
        }
    }

    /// The term that fits both, which is a new name if need be.
    fn merge(&mut self, ours: Term, theirs: Term) -> Term {
        if let Some(common) = self.common(ours, theirs) {
            return common;
        }
        let name = self.terms.named(Alias::Merged { at: self.at, serial: self.pairs.len() as u32 });
        self.pairs.push((ours, theirs));
        self.names.insert((ours, theirs), name);
        name
    }

    /// The term that fits both, if it needs no new name: equal links are taken off until the bases have one.
    fn common(&mut self, mut ours: Term, mut theirs: Term) -> Option<Term> {
        let keeps_its_name = self.keeps_its_name(self.terms.root(ours));
        let mut links = Vec::new();
        let base = loop {
            if ours == theirs && keeps_its_name {
                break ours;
            }
            if let Some(&name) = self.names.get(&(ours, theirs)) {
                break name;
            }
            let (our_base, link) = self.terms.last_link(ours)?;
            let (their_base, their_link) = self.terms.last_link(theirs)?;
            if link != their_link {
                return None;
            }
            links.push(link);
            ours = our_base;
            theirs = their_base;
        };
        links.reverse();
        Some(self.terms.chain(base, &links))
    }

    /// The names of an earlier join here are given out anew, and a comparison may mention one of them.
    fn keeps_its_name(&self, root: Term) -> bool {
        match self.terms.shape(root) {
            Shape::Named(Alias::Merged { at, .. }) => at != self.at,
            Shape::Same(..) => false,
            _ => true,
        }
    }

    fn facts(&mut self, ours: &Facts, theirs: &Facts) -> Facts {
        let mut facts = Facts { releases: ours.releases.clone(), ..Facts::default() };
        unite(&mut facts.releases, &theirs.releases);
        for equality in &ours.equalities {
            if let Some(their_value) = theirs.value_of(equality.place)
                && let Some(place) = self.common(equality.place, equality.place)
            {
                let value = self.merge(equality.value, their_value);
                facts.equalities.push(Equality { place, value });
            }
        }
        for &past in &ours.past_values {
            if let Some(common) = theirs.past_values.iter().find_map(|&other| self.common_equality(past, other)) {
                facts.past_values.push(common);
            }
        }
        facts.holds = self.holds(&ours.holds, &theirs.holds);
        facts.skips_assertion = ours.skips_assertion && theirs.skips_assertion;
        if ours.skips_assertion != theirs.skips_assertion {
            self.believe_assertion(if ours.skips_assertion { theirs } else { ours }, &mut facts);
        }
        facts
    }

    /// What an `assert` has found held is held too where it is skipped. A lock that it takes is not.
    fn believe_assertion(&mut self, asserted: &Facts, joined: &mut Facts) {
        for hold in asserted.holds.iter().filter(|hold| hold.is_certain && !hold.is_own) {
            let is_known = joined.holds.iter().any(|known| known.is_certain && known.lock == hold.lock);
            if !is_known && self.common(hold.lock, hold.lock) == Some(hold.lock) {
                joined.assure(hold.lock);
            }
        }
    }

    fn common_equality(&mut self, ours: Equality, theirs: Equality) -> Option<Equality> {
        let place = self.common(ours.place, theirs.place)?;
        let value = self.common(ours.value, theirs.value)?;
        Some(Equality { place, value })
    }

    /// Pairs the holds off, each at most once, since a lock may be held several times.
    fn holds(&mut self, ours: &[Hold], theirs: &[Hold]) -> Vec<Hold> {
        let mut unmatched = theirs.to_vec();
        let mut joined = Vec::new();
        for &hold in ours {
            if let Some((position, both)) = self.find_partner(hold, &unmatched) {
                unmatched.remove(position);
                joined.push(both);
            } else if let Some(conditional) = self.held_on_one_side(hold, Side::Ours) {
                joined.push(conditional);
            }
        }
        joined.extend(unmatched.into_iter().filter_map(|hold| self.held_on_one_side(hold, Side::Theirs)));
        joined
    }

    /// The position of the hold that ours joins with, and their join. One whose condition lies in the same slot as ours
    /// is tried first, or else an equal one.
    fn find_partner(&mut self, ours: Hold, theirs: &[Hold]) -> Option<(usize, Hold)> {
        let shares_slot =
            |other: &Hold| ours.condition.zip(other.condition).is_some_and(|pair| self.names.contains_key(&pair));
        let best = theirs.iter().position(shares_slot).or_else(|| theirs.iter().position(|other| *other == ours));
        let mut positions = best.into_iter().chain(0..theirs.len());
        positions.find_map(|position| Some((position, self.held_on_both_sides(ours, theirs[position])?)))
    }

    fn held_on_both_sides(&mut self, ours: Hold, theirs: Hold) -> Option<Hold> {
        let lock = self.common(ours.lock, theirs.lock)?;
        let is_certain = ours.is_certain && theirs.is_certain;
        let mut condition = ours.condition.zip(theirs.condition).and_then(|(ours, theirs)| self.common(ours, theirs));
        if !is_certain && condition.is_none() {
            condition = Some(
                self.flag(|our_value, their_value| ours.follows_from(our_value) && theirs.follows_from(their_value))?,
            );
        }
        Some(Hold { lock, is_certain, condition, is_own: ours.is_own && theirs.is_own })
    }

    /// A lock that only one path holds depends on a flag that is false on the other, as in `locked = true`.
    fn held_on_one_side(&self, hold: Hold, side: Side) -> Option<Hold> {
        // Any other name could come round a loop to the instruction that makes it anew.
        if !self.terms.is_portable(hold.lock) {
            return None;
        }
        let tells_paths_apart = |with_lock: Term, without_lock: Term| {
            let is_set = with_lock == Term::TRUE || hold.condition == Some(with_lock);
            is_set && without_lock == Term::FALSE && hold.follows_from(with_lock)
        };
        let flag = self.flag(|ours, theirs| match side {
            Side::Ours => tells_paths_apart(ours, theirs),
            Side::Theirs => tells_paths_apart(theirs, ours),
        })?;
        Some(Hold { is_certain: false, condition: Some(flag), ..hold })
    }

    /// The first merged name whose two values fit.
    fn flag(&self, fits: impl Fn(Term, Term) -> bool) -> Option<Term> {
        let pair = self.pairs.iter().find(|&&(ours, theirs)| fits(ours, theirs))?;
        Some(self.names[pair])
    }
}
