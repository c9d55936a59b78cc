//! Sets of origins, interned so that a slot can hold one as a number.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::verifier::flow::Budget;
use crate::verifier::locks::Alias;

#[derive(Clone, Copy, PartialEq)]
pub struct OriginSet(Option<usize>);

impl OriginSet {
    /// That of null and of primitive values.
    pub const EMPTY: Self = Self(None);
}

#[derive(Default)]
pub struct OriginSets {
    members: Vec<Rc<[Alias]>>,
    known: FxHashMap<Rc<[Alias]>, OriginSet>,
}

impl OriginSets {
    pub fn intern(&mut self, members: &[Alias]) -> OriginSet {
        if let Some(&known) = self.known.get(members) {
            return known;
        }
        let set = OriginSet(Some(self.members.len()));
        let members: Rc<[Alias]> = members.into();
        self.members.push(Rc::clone(&members));
        self.known.insert(members, set);
        set
    }

    pub fn members(&self, set: OriginSet) -> Rc<[Alias]> {
        set.0.map_or_else(Rc::default, |number| Rc::clone(&self.members[number]))
    }

    pub fn union(&mut self, ours: OriginSet, theirs: OriginSet, budget: &mut Budget) -> OriginSet {
        let known = self.members(ours);
        let arriving = self.members(theirs);
        budget.work(known.len() * arriving.len() / 4);
        let added = arriving.iter().filter(|origin| !known.contains(origin));
        let members: Vec<_> = known.iter().chain(added).copied().collect();
        if members.len() == known.len() {
            return ours;
        }
        budget.keep(size_of_val(members.as_slice()));
        self.intern(&members)
    }
}
