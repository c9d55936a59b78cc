//! Static fields and class initialisation.
//!
//! A static field, with what it owns, is protected by its class's monitor. It needs no lock if only the main thread
//! uses it, or if nothing writes it once its class is initialised.

use rustc_hash::{FxHashMap, FxHashSet};

use super::super::declarations::is_closure;
use super::super::duties::{Access, Duty};
use super::super::terms::{NodeId, Owner, Region, simple_name};
use super::{Discharge, Trace};
use crate::program::{MethodHandle, Symbol, names};

#[derive(Default)]
pub struct Statics {
    pub has_threads: bool,
    written: FxHashSet<Region>,
    /// Those that a thread other than the main one may use.
    shared: FxHashSet<Region>,
    /// The uses without the lock, each with what is held instead.
    unlocked: Vec<(Region, String, Trace)>,
    /// For each class, those whose initialisation its initialiser may wait for.
    initializes: FxHashMap<Symbol, Vec<Symbol>>,
}

impl Statics {
    pub fn touch(&mut self, region: Region, writes: bool) {
        self.written.extend(writes.then_some(region));
    }

    /// Settles the use, so nothing is left of the duty.
    pub fn touch_elsewhere(&mut self, region: Region, writes: bool) -> Option<Duty> {
        self.touch(region, writes);
        self.shared.insert(region);
        None
    }

    pub(super) fn note_unlocked(&mut self, region: Region, held: String, trace: &Trace) {
        if !self
            .unlocked
            .iter()
            .any(|(known, _, other)| *known == region && other.blamed.0.place == trace.blamed.0.place)
        {
            self.unlocked.push((region, held, trace.clone()));
        }
    }
}

impl Discharge<'_, '_> {
    pub(super) fn touch(&mut self, node: NodeId, region: Region, access: &Access, trace: &Trace) {
        if access.is_detached {
            self.statics.touch_elsewhere(region, access.writes);
        } else {
            self.pass_on(node, Duty::Touch { region, writes: access.writes }, trace);
        }
    }

    /// A static initialiser runs once, in any thread and under any locks, while all other users of its class wait.
    pub(super) fn is_settled_by_initializer(&mut self, method: MethodHandle, duty: &Duty, trace: &Trace) -> bool {
        if method.name != names::static_initializer() {
            return false;
        }
        let class = method.class.name;
        match duty {
            Duty::Touch { region, .. } | Duty::Access(Access { owner: Owner::Region(region), .. })
                if region.class == class => {}
            Duty::Access(access) => self.unguarded(access, trace),
            Duty::Acquire(acquire) if !acquire.lock.is_internal => {
                self.fail(
                    trace,
                    "takes a lock in a static initialiser, for which a thread that holds it may be waiting (D7)",
                    None,
                );
            }
            Duty::Initializes(other) => {
                let known = self.statics.initializes.entry(class).or_default();
                known.extend((!known.contains(other)).then_some(*other));
            }
            _ => return false,
        }

        true
    }

    pub(super) fn check_statics(&mut self) {
        if !self.statics.has_threads {
            return;
        }
        for (region, held, trace) in std::mem::take(&mut self.statics.unlocked) {
            if self.statics.shared.contains(&region) && self.statics.written.contains(&region) {
                let class = simple_name(region.class);
                let problem =
                    format!("needs a lock (R4): `{region}` is protected by the lock of `{class}.class`, and {held}");
                self.fail(
                    &trace,
                    &problem,
                    Some("use a `static synchronized` method, or keep the data in a `@Shared` object"),
                );
            }
        }
        for class in self.declarations.program.inputs() {
            if let Some(other) = self.waits_in_a_cycle(class.name) {
                let message = format!(
                    "the initialisers of `{}` and `{other}` need each other, so two threads may deadlock in them",
                    class.name
                );
                return self.findings.push(super::refusal(crate::verifier::place::of_class(class), message));
            }
        }
    }

    /// Another class on a cycle of initialisations through this one.
    fn waits_in_a_cycle(&self, start: Symbol) -> Option<Symbol> {
        let program = self.declarations.program;
        self.statics.initializes.get(&start)?;
        let (mut seen, mut waiting) = (FxHashSet::default(), vec![start]);
        while let Some(class) = waiting.pop() {
            // Only its enum creates the class of a constant with a body.
            let declared = program.class(class).filter(|class| !is_closure(class));
            let above = declared.into_iter().flat_map(|class| class.superclass.iter().chain(&class.interfaces));
            for &next in
                self.statics.initializes.get(&class).into_iter().flatten().chain(above).filter(|&&next| next != class)
            {
                if next == start {
                    return Some(class);
                }
                waiting.extend(seen.insert(next).then_some(next));
            }
        }
        None
    }
}
