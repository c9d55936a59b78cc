//! Methods of one name, among which those that could override a given one are found without looking at all.
//!
//! Neither type arguments nor erasure change the class of a parameter that is no type variable. So two methods can be
//! override-equivalent, or clash, only if at each position they have the same class, or one has a type variable.

use rustc_hash::FxHashMap;

use super::{Method, Model, Type};
use crate::program;

/// A method's position in an index.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place(usize);

#[derive(Default)]
pub struct OverloadIndex<'a> {
    /// `None` for one that has been removed.
    methods: Vec<Option<&'a Method<'a>>>,
    /// By the position of a parameter and its erasure, or `None` for a type variable.
    by_parameter: FxHashMap<(usize, Option<program::Type>), Vec<Place>>,
}

impl<'a> OverloadIndex<'a> {
    pub fn of(model: &Model<'a>, methods: &[&'a Method<'a>]) -> Self {
        let mut index = Self::default();
        for method in methods {
            index.push(model, method);
        }
        index
    }

    pub fn push(&mut self, model: &Model<'a>, method: &'a Method<'a>) {
        for key in fixed_erasures(model, method).enumerate() {
            self.by_parameter.entry(key).or_default().push(Place(self.methods.len()));
        }
        self.methods.push(Some(method));
    }

    pub fn remove(&mut self, place: Place) {
        self.methods[place.0] = None;
    }

    /// In the order in which they were added.
    pub fn methods(&self) -> impl Iterator<Item = &'a Method<'a>> {
        self.methods.iter().copied().flatten()
    }

    /// The methods that agree with `method` in the parameter that rules out the most, in the order of `methods`.
    pub fn related_to(&self, model: &Model<'a>, method: &'a Method<'a>) -> Vec<(Place, &'a Method<'a>)> {
        let bucket = |position, erasure| self.by_parameter.get(&(position, erasure)).map_or(&[][..], Vec::as_slice);
        let fixed = fixed_erasures(model, method).enumerate().filter(|(_, erasure)| erasure.is_some());
        let agreeing = fixed.map(|(position, erasure)| [bucket(position, erasure), bucket(position, None)]);
        let mut places = match agreeing.min_by_key(|[same, open]| same.len() + open.len()) {
            Some(buckets) => buckets.concat(),
            None => (0..self.methods.len()).map(Place).collect(),
        };
        places.sort_unstable();
        places.into_iter().filter_map(|place| Some((place, self.methods[place.0]?))).collect()
    }
}

/// The erasure of each parameter, or `None` where it depends on a type variable.
fn fixed_erasures<'a>(model: &Model<'a>, method: &'a Method<'a>) -> impl Iterator<Item = Option<program::Type>> {
    model.signature(method).parameters.iter().map(|&parameter| {
        let mut element = parameter;
        while let Type::Array(&inner) = element {
            element = inner;
        }
        (!matches!(element, Type::Variable(_) | Type::Error)).then(|| model.erased(parameter))
    })
}
