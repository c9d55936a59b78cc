//! A number attached to an object, which follows it when it moves and does not keep it alive.

use std::mem;

use rustc_hash::FxHashMap;

use super::Ref;

#[derive(Clone, Default)]
pub struct WeakTable {
    values: FxHashMap<Ref, u32>,
    /// The keys added since the last minor collection, which is all that the next one needs to look at.
    recent: Vec<Ref>,
}

impl WeakTable {
    pub fn get(&self, object: Ref) -> Option<u32> {
        if self.values.is_empty() {
            return None;
        }
        self.values.get(&object).copied()
    }

    pub fn values(&self) -> impl Iterator<Item = u32> {
        self.values.values().copied()
    }

    pub fn get_or_insert_with(&mut self, object: Ref, value: impl FnOnce() -> u32) -> u32 {
        *self.values.entry(object).or_insert_with(|| {
            self.recent.push(object);
            value()
        })
    }

    /// Follows the young keys to where a minor collection has copied them, and drops those that it has not.
    pub(super) fn promote(&mut self, young_end: usize, destination: impl Fn(Ref) -> Option<Ref>) {
        for object in self.recent.drain(..).filter(|object| object.index() < young_end) {
            let Some(value) = self.values.remove(&object) else { continue };
            if let Some(moved) = destination(object) {
                self.values.insert(moved, value);
            }
        }
    }

    /// For a heap whose objects never move.
    pub(super) fn retain(&mut self, is_live: impl Fn(Ref) -> bool) {
        self.values.retain(|&object, _| is_live(object));
        self.recent.clear();
    }

    pub(super) fn relocate(&mut self, destination: impl Fn(Ref) -> Option<Ref>) {
        let entries = mem::take(&mut self.values).into_iter();
        self.values = entries.filter_map(|(object, value)| Some((destination(object)?, value))).collect();
    }
}
