//! D6: the lock levels and their partial order.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{annotation, refusal};
use crate::diagnostic::Diagnostic;
use crate::ownership::choices::{Choice, Choices, InferredOrder};
use crate::ownership::path::FinalField;
use crate::ownership::types::{Owner, simple_name};
use crate::program::{Class, Program, Symbol};
use crate::verifier::place;

#[derive(Default)]
pub struct Levels {
    /// Each declared level, with the levels declared directly below it.
    below: FxHashMap<Symbol, Vec<Symbol>>,
    inferred: Vec<InferredOrder>,
    /// For the level of a class whose lock is not the object itself, the field that holds it.
    lock_fields: FxHashMap<Symbol, FinalField>,
}

/// The level of a class that is its own lock.
pub fn level_of_shared(class: &Class) -> Symbol {
    let names = annotation(&class.annotations, "Shared").unwrap_or_default();
    let named = names.iter().find(|name| !name.is_empty());
    Symbol::new(named.map_or(simple_name(class.name), String::as_str))
}

impl Levels {
    pub fn new(program: &Program, choices: Option<&Choices>, errors: &mut Vec<Diagnostic>) -> Self {
        let mut levels = Self::default();
        levels.below.insert(Symbol::new("world"), Vec::new());
        for class in program.inputs() {
            levels.below.entry(level_of_shared(class)).or_default();
            let chains = annotation(&class.annotations, "LockLevels").unwrap_or_default();
            let mut outcomes: Vec<_> = chains.iter().map(|chain| levels.declare(chain)).collect();
            outcomes.push(levels.declare_lock_field(class));
            errors.extend(outcomes.into_iter().filter_map(Result::err).map(|it| refusal(place::of_class(class), it)));
        }
        for choice in choices.iter().flat_map(|choices| choices.owners.values()) {
            if let Choice::Lock(level) = *choice {
                levels.below.entry(level).or_default();
            }
        }
        // An order that would close a cycle is left out, and so is reported where the locks are taken.
        for order in choices.iter().flat_map(|choices| &choices.orders) {
            if order.higher != order.lower && !levels.is_above(order.lower, order.higher) {
                levels.below.entry(order.higher).or_default().push(order.lower);
                levels.inferred.push(order.clone());
            }
        }
        levels
    }

    fn declare_lock_field(&mut self, class: &Class) -> Result<(), String> {
        let shared = class.annotations.iter().find(|annotation| annotation.class.as_str() == "jtvm.safe.Shared");
        let Some(name) = shared.and_then(|it| it.strings("lock").pop()).filter(|name| !name.is_empty()) else {
            return Ok(());
        };
        let name = Symbol::new(&name);
        if !class.field(name).is_some_and(|field| field.is_final() && !field.is_static() && field.ty.is_reference()) {
            return Err(format!(
                "the lock of `@Shared` must be a final instance field of the class, and `{name}` is none"
            ));
        }
        let level = level_of_shared(class);
        match self.lock_fields.insert(level, FinalField { class: class.name, name }) {
            Some(other) => Err(format!("`{}` has a lock field and the level `{level}` too", other.class)),
            None => Ok(()),
        }
    }

    pub fn lock_field(&self, level: Symbol) -> Option<FinalField> {
        self.lock_fields.get(&level).copied()
    }

    /// False if an object with this owner may have its lock in a field.
    pub fn is_locked_by_monitor(&self, owner: &Owner) -> bool {
        match owner {
            Owner::World(level) => !self.lock_fields.contains_key(level),
            _ => self.lock_fields.is_empty(),
        }
    }

    /// The inferred orders that lie on a way down from one level to another.
    pub fn inferred_between(&self, high: Symbol, low: Symbol) -> impl Iterator<Item = &InferredOrder> {
        let leads = |from, to| from == to || self.is_above(from, to);
        self.inferred.iter().filter(move |order| leads(high, order.higher) && leads(order.lower, low))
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
