//! Static fields and class initialisation, which are judged for the whole program at once.
//!
//! A static field, with what it owns, is protected by its class's monitor. It needs no lock if only the main thread
//! uses it, or if nothing writes it once its class is initialised.

use rustc_hash::{FxHashMap, FxHashSet};

use super::blame::{Blame, Findings};
use crate::ownership::declarations::is_closure;
use crate::ownership::refusal;
use crate::ownership::types::{Region, simple_name};
use crate::program::{Program, Symbol};
use crate::verifier::place;

#[derive(Default)]
pub struct Statics {
    has_threads: bool,
    written: FxHashSet<Region>,
    /// Those that a thread other than the main one may use.
    shared: FxHashSet<Region>,
    unlocked: Vec<UnlockedUse>,
    /// For each class, those whose initialisation its initialiser may wait for.
    initializes: FxHashMap<Symbol, Vec<Symbol>>,
    /// The classes whose initialisers take a lock of the library's own.
    take_library_locks: FxHashSet<Symbol>,
    has_threads_in_initialisers: bool,
    /// The classes that a callback may wait for while the library holds a lock.
    needed_in_callbacks: Vec<(Symbol, Blame)>,
}

struct UnlockedUse {
    region: Region,
    blame: Blame,
}

impl Statics {
    pub fn note_thread(&mut self) {
        self.has_threads = true;
    }

    pub fn note_use(&mut self, region: Region, writes: bool) {
        if writes {
            self.written.insert(region);
        }
    }

    pub fn note_use_in_any_thread(&mut self, region: Region, writes: bool) {
        self.note_use(region, writes);
        self.shared.insert(region);
    }

    pub fn note_unlocked(&mut self, region: Region, blame: &Blame) {
        let is_same = |known: &UnlockedUse| known.region == region && known.blame.instruction() == blame.instruction();
        if !self.unlocked.iter().any(is_same) {
            self.unlocked.push(UnlockedUse { region, blame: blame.clone() });
        }
    }

    /// The initialiser of `class` may need `other` initialised.
    pub fn note_initialisation(&mut self, class: Symbol, other: Symbol) {
        let known = self.initializes.entry(class).or_default();
        if !known.contains(&other) {
            known.push(other);
        }
    }

    pub fn note_library_lock_in_initialiser(&mut self, class: Symbol) {
        self.take_library_locks.insert(class);
    }

    pub fn note_thread_in_initialiser(&mut self) {
        self.has_threads_in_initialisers = true;
    }

    pub fn note_initialisation_in_callback(&mut self, class: Symbol, blame: &Blame) {
        if !self.needed_in_callbacks.iter().any(|(known, _)| *known == class) {
            self.needed_in_callbacks.push((class, blame.clone()));
        }
    }

    /// In a whole program, only what a clause states is left to be unlocked here, and that binds whoever uses the field.
    pub fn check(&self, program: &Program, is_whole: bool, findings: &mut Findings) {
        if !self.has_threads {
            return;
        }
        for UnlockedUse { region, blame } in &self.unlocked {
            if is_whole || self.shared.contains(region) && self.written.contains(region) {
                let class = simple_name(region.class);
                let held = blame.describe_held();
                let problem =
                    format!("needs a lock (R4): `{region}` is protected by the lock of `{class}.class`, and {held}");
                let hint = "use a `static synchronized` method, or keep the data in a `@Shared` object";
                findings.report(blame, &problem, Some(hint));
            }
        }
        for (class, blame) in &self.needed_in_callbacks {
            if self.may_wait_for_library_lock(program, *class) {
                let problem = "may wait for an initialiser that needs a lock of the library, which holds one here (D7)";
                findings.report(blame, problem, Some("keep that work out of the initialiser, or out of the callback"));
            }
        }
        for class in program.inputs() {
            if let Some(other) = self.last_on_cycle(program, class.name) {
                let name = class.name;
                let message = format!(
                    "the initialisers of `{name}` and `{other}` need each other, so two threads may deadlock in them"
                );
                findings.add(refusal(place::of_class(class), message));
                return;
            }
        }
    }

    /// Whether the class's initialisation may take such a lock while other threads run.
    fn may_wait_for_library_lock(&self, program: &Program, class: Symbol) -> bool {
        let is_first = program.entry.is_some_and(|entry| entry.class == class);
        if is_first && !self.has_threads_in_initialisers {
            return false;
        }
        let mut seen = FxHashSet::from_iter([class]);
        let mut waiting = vec![class];
        while let Some(class) = waiting.pop() {
            if self.take_library_locks.contains(&class) {
                return true;
            }
            waiting.extend(self.needed_by(program, class).into_iter().filter(|&next| seen.insert(next)));
        }
        false
    }

    /// The class that closes a cycle of initialisations through this one.
    fn last_on_cycle(&self, program: &Program, start: Symbol) -> Option<Symbol> {
        if !self.initializes.contains_key(&start) {
            return None;
        }
        let mut seen = FxHashSet::default();
        let mut waiting = vec![start];
        while let Some(class) = waiting.pop() {
            for next in self.needed_by(program, class) {
                if next == start {
                    return Some(class);
                }
                if seen.insert(next) {
                    waiting.push(next);
                }
            }
        }
        None
    }

    /// The other classes whose initialisation that of `name` may wait for.
    fn needed_by(&self, program: &Program, name: Symbol) -> Vec<Symbol> {
        let mut needed = self.initializes.get(&name).cloned().unwrap_or_default();
        // Only its enum creates the class of a constant with a body.
        if let Some(class) = program.class(name)
            && !is_closure(class)
        {
            needed.extend(class.superclass.iter().chain(&class.interfaces));
        }
        needed.retain(|&other| other != name);
        needed
    }
}
