//! Methods that leave the locks otherwise than they found them, such as a helper that only calls `unlock`.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::facts::{Hold, Release, unite};
use super::{Operation, Part, Step, Trace};
use crate::guards::Analysis;
use crate::guards::aliases::{Link, Shape, Term};
use crate::guards::index::Call;
use crate::program::{FieldHandle, MethodHandle, Symbol, Type};
use crate::verifier::locks::uses_monitors;

/// From this many released locks on, a further one stands for all of its kind.
const NAMED_RELEASES: usize = 16;
/// A recursive method whose effect has changed this often is taken to acquire nothing.
const REVISIONS: usize = 8;

#[derive(Default)]
pub struct Effects<'p> {
    methods: FxHashMap<MethodHandle<'p>, Effect>,
    selectors: FxHashSet<Symbol>,
    /// The fields whose lock is the one that their holder, itself a lock, takes and gives up.
    delegates: FxHashSet<FieldHandle<'p>>,
}

#[derive(Clone, PartialEq, Eq, Default)]
struct Effect {
    releases: Vec<Release>,
    /// The locks that are held on return: for certain, or else if the result is true.
    acquired: Vec<(Term, bool)>,
}

impl<'p> Effects<'p> {
    /// Whether the call's result tells if a lock was taken.
    pub(super) fn are_conditional(&self, call: Call<'p>) -> bool {
        let effect = call.resolved.and_then(|method| self.methods.get(&method));
        effect.is_some_and(|effect| effect.acquired.iter().any(|&(_, is_certain)| !is_certain))
    }
}

impl<'p> Analysis<'p> {
    /// Starts from the methods that use locks, and goes on to the callers of each that has an effect.
    pub fn find_effects(&mut self, monitors_are_balanced: bool) {
        let mut pending = VecDeque::from(match monitors_are_balanced {
            true => self.index.methods_calling(Operation::may_be_named),
            false => self.locking_methods(),
        });
        let mut is_pending: FxHashSet<_> = pending.iter().copied().collect();
        let mut revisions = FxHashMap::<_, usize>::default();
        while let Some(method) = pending.pop_front() {
            is_pending.remove(&method);
            let Some(trace) = self.make_trace(method) else { continue };
            let known = self.effects.methods.get(&method).cloned().unwrap_or_default();
            let count = revisions.entry(method).or_default();
            let acquired = if *count < REVISIONS { self.acquired_in(method, &trace) } else { Vec::new() };
            let mut effect = Effect { releases: known.releases.clone(), acquired };
            unite(&mut effect.releases, &trace.releases);
            if effect != known {
                *count += 1;
                self.note_delegate(method, &effect);
                self.effects.methods.insert(method, effect);
                self.effects.selectors.insert(method.name);
                let callers = self.callers(method);
                pending.extend(callers.iter().map(|site| site.method).filter(|&caller| is_pending.insert(caller)));
            }
        }
    }

    fn note_delegate(&mut self, method: MethodHandle<'p>, effect: &Effect) {
        if let [(lock, true)] = effect.acquired[..]
            && let Some((Term::THIS, Link::Field(field))) = self.terms.last_link(lock)
            && field.class.name == method.class.name
            && Operation::of(self.program, method.class.name, method.name) == Some(Operation::Acquire(Part::Whole))
        {
            self.effects.delegates.insert(field);
        }
    }

    /// The lock that is held by holding this one, which it is built on.
    pub fn wrapper_of(&self, lock: Term) -> Option<Term> {
        let (wrapper, Link::Field(field)) = self.terms.last_link(lock)? else { return None };
        self.effects.delegates.contains(&field).then_some(wrapper)
    }

    /// The methods that may take or give up a lock themselves.
    pub fn locking_methods(&self) -> Vec<MethodHandle<'p>> {
        let explicit: FxHashSet<_> = self.index.methods_calling(Operation::may_be_named).into_iter().collect();
        let locks =
            |method: &MethodHandle| explicit.contains(method) || method.code.as_ref().is_some_and(uses_monitors);
        self.index.methods.iter().copied().filter(locks).collect()
    }

    fn acquired_in(&self, method: MethodHandle<'p>, trace: &Trace) -> Vec<(Term, bool)> {
        let returns: Vec<_> = trace.returns(method).collect();
        let mut acquired: Vec<(Term, bool)> = Vec::new();
        for lock in returns.iter().flat_map(|step| &step.facts.holds).filter(|hold| hold.is_own).map(|hold| hold.lock) {
            let is_certain = returns.iter().all(|step| holds_of(step, lock).any(|hold| hold.is_certain));
            let follows_result = returns.iter().all(|step| {
                let result = step.operands[0];
                result == Term::FALSE || holds_of(step, lock).any(|hold| hold.follows_from(result))
            });
            if follows_result && self.can_export(lock) && !acquired.contains(&(lock, is_certain)) {
                acquired.push((lock, is_certain));
            }
        }
        acquired
    }

    pub(super) fn acquired_by(&mut self, call: Call<'p>) -> Vec<(Term, bool)> {
        let effect = call.resolved.and_then(|method| self.effects.methods.get(&method));
        let acquired = effect.map(|effect| effect.acquired.clone()).unwrap_or_default();
        if acquired.is_empty() || self.targets(call).len() == 1 { acquired } else { Vec::new() }
    }

    pub(super) fn released_by(&mut self, call: Call<'p>) -> Vec<Release> {
        let mut releases = Vec::new();
        if self.effects.selectors.contains(&call.name) {
            for effect in self.targets(call).iter().filter_map(|target| self.effects.methods.get(target)) {
                unite(&mut releases, &effect.releases);
            }
        }
        releases
    }

    /// A term for a released lock that means something to callers, and of which there are only finitely many.
    pub(super) fn widen(&mut self, method: MethodHandle<'p>, lock: Term, released: usize) -> Term {
        let is_crowded = released >= NAMED_RELEASES;
        if self.can_export(lock) && !is_crowded {
            return lock;
        }
        let (object, side) = self.terms.without_side(lock);
        let (ty, field) = match self.terms.last_link(object) {
            _ if is_crowded => (Type::object(), None),
            Some((_, field @ Link::Field(_))) => (Type::object(), Some(field)),
            _ => (self.type_of(method, object), None),
        };
        let any = self.terms.intern(Shape::Any(ty));
        self.terms.chain(any, &Vec::from_iter(field.into_iter().chain(side)))
    }
}

fn holds_of(step: &Step, lock: Term) -> impl Iterator<Item = &Hold> {
    step.facts.holds.iter().filter(move |hold| hold.is_own && hold.lock == lock)
}
