//! D6: the lock levels and their partial order.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{annotation, refusal};
use crate::diagnostic::Diagnostic;
use crate::ownership::types::simple_name;
use crate::program::{Class, Program, Symbol};
use crate::verifier::place;

#[derive(Default)]
pub struct Levels {
    /// Each declared level, with the levels declared directly below it.
    below: FxHashMap<Symbol, Vec<Symbol>>,
}

/// The level of a class that is its own lock.
pub fn level_of_shared(class: &Class) -> Symbol {
    let names = annotation(&class.annotations, "Shared").unwrap_or_default();
    let named = names.iter().find(|name| !name.is_empty());
    Symbol::new(named.map_or(simple_name(class.name), String::as_str))
}

impl Levels {
    pub fn new(program: &Program, errors: &mut Vec<Diagnostic>) -> Self {
        let mut levels = Self::default();
        levels.below.insert(Symbol::new("world"), Vec::new());
        for class in program.inputs() {
            levels.below.entry(level_of_shared(class)).or_default();
            for chain in annotation(&class.annotations, "LockLevels").unwrap_or_default() {
                if let Err(problem) = levels.declare(&chain) {
                    errors.push(refusal(place::of_class(class), problem));
                }
            }
        }
        levels
    }

    fn declare(&mut self, chain: &str) -> Result<(), String> {
        let names: Vec<_> = chain.split('>').map(str::trim).collect();
        if names.iter().any(|name| name.is_empty() || name.contains(['<', ',', ' ', '='])) {
            return Err(format!("expected lock levels such as `high > low`, found `{chain}`"));
        }
        let levels: Vec<_> = names.into_iter().map(Symbol::new).collect();
        for (index, &level) in levels.iter().enumerate() {
            let lower = levels.get(index + 1).copied();
            if let Some(lower) = lower
                && (lower == level || self.is_above(lower, level))
            {
                return Err(format!("the lock levels form a cycle (D6): `{level} > {lower}` closes it"));
            }
            self.below.entry(level).or_default().extend(lower);
        }
        Ok(())
    }

    /// The level of a class's monitor needs no declaration.
    pub fn is_declared(&self, level: Symbol) -> bool {
        self.below.contains_key(&level) || level.as_str().ends_with(".class")
    }

    pub fn is_above_any(&self, level: Symbol) -> bool {
        self.below.get(&level).is_some_and(|below| !below.is_empty())
    }

    pub fn is_above(&self, high: Symbol, low: Symbol) -> bool {
        let mut reached = FxHashSet::default();
        let mut waiting = vec![high];
        while let Some(level) = waiting.pop() {
            for &lower in self.below.get(&level).into_iter().flatten() {
                if reached.insert(lower) {
                    waiting.push(lower);
                }
            }
        }
        reached.contains(&low)
    }
}
