//! Methods that leave the locks otherwise than they found them, such as a helper that only calls `unlock`.
//!
//! A method's *effect* is what it may release and what it surely acquires for its caller. Effects are found by a
//! worklist: each method that uses a lock is traced, and when its effect changes, so are its callers. That ends because
//! releases only grow and have finitely many names, and acquisitions are given up if they keep changing.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::facts::{Hold, Release, unite};
use super::{Snapshot, Trace};
use crate::guards::aliases::{Link, Shape, Term, Terms};
use crate::guards::index::{Call, Index};
use crate::guards::lock_api::{LockOperation, LockPart};
use crate::guards::tracer::Tracer;
use crate::program::{FieldHandle, MethodHandle, Program, Symbol, Type};

/// From this many released locks on, a further one stands for all of its kind.
const NAMED_RELEASES: usize = 16;
/// A recursive method whose effect has changed this often is taken to acquire nothing.
const REVISIONS: usize = 8;

#[derive(Default)]
pub struct Effects<'p> {
    methods: FxHashMap<MethodHandle<'p>, Effect>,
    /// The selectors of those methods. A call of any other needs no look at its targets.
    selectors: FxHashSet<Symbol>,
    /// The fields whose lock is the one that their holder, itself a lock, takes and gives up.
    delegates: FxHashSet<FieldHandle<'p>>,
}

#[derive(Clone, PartialEq, Eq, Default)]
struct Effect {
    releases: Vec<Release>,
    acquisitions: Vec<Acquisition>,
}

/// A lock that is held on return: for certain, or else if the result is true.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Acquisition {
    pub lock: Term,
    pub is_certain: bool,
}

impl<'p> Effects<'p> {
    /// The lock that is held by holding this one, which it is built on.
    pub fn wrapper_of(&self, terms: &Terms<'p>, lock: Term) -> Option<Term> {
        let (wrapper, Link::Field(field)) = terms.last_link(lock)? else { return None };
        self.delegates.contains(&field).then_some(wrapper)
    }

    /// Whether the call's result tells if a lock was taken.
    pub(super) fn is_conditional(&self, call: Call<'p>) -> bool {
        self.acquisitions_of_named(call).iter().any(|acquisition| !acquisition.is_certain)
    }

    /// Nothing, if an override might acquire less.
    pub(super) fn acquired_by(&self, index: &mut Index<'p>, call: Call<'p>) -> Vec<Acquisition> {
        let acquisitions = self.acquisitions_of_named(call);
        if !acquisitions.is_empty() && index.has_one_target(call) { acquisitions.to_vec() } else { Vec::new() }
    }

    fn acquisitions_of_named(&self, call: Call<'p>) -> &[Acquisition] {
        let effect = call.resolved.and_then(|method| self.methods.get(&method));
        effect.map_or(&[], |effect| &effect.acquisitions)
    }

    /// What any target of the call may release.
    pub(super) fn released_by(&self, index: &mut Index<'p>, call: Call<'p>) -> Vec<Release> {
        let mut releases = Vec::new();
        if self.selectors.contains(&call.name) {
            for effect in index.targets(call).iter().filter_map(|target| self.methods.get(target)) {
                unite(&mut releases, &effect.releases);
            }
        }
        releases
    }

    fn record(&mut self, program: &Program, terms: &Terms<'p>, method: MethodHandle<'p>, effect: Effect) {
        if let [Acquisition { lock, is_certain: true }] = effect.acquisitions[..]
            && let Some((Term::THIS, Link::Field(field))) = terms.last_link(lock)
            && field.class.name == method.class.name
            && LockOperation::of(program, method.class.name, method.name)
                == Some(LockOperation::Acquire(LockPart::Whole))
        {
            self.delegates.insert(field);
        }
        self.methods.insert(method, effect);
        self.selectors.insert(method.name);
    }
}

/// Fills in the tracer's effects. `suspects` are the methods that may have one by their own code.
pub fn find_effects<'p>(tracer: &mut Tracer<'p>, suspects: Vec<MethodHandle<'p>>) {
    let mut is_pending: FxHashSet<_> = suspects.iter().copied().collect();
    let mut pending = VecDeque::from(suspects);
    let mut revisions = FxHashMap::<_, usize>::default();
    while let Some(method) = pending.pop_front() {
        is_pending.remove(&method);
        let Some(trace) = tracer.trace_afresh(method) else { continue };
        let known = tracer.effects.methods.get(&method).cloned().unwrap_or_default();
        let revision = revisions.entry(method).or_default();

        let mut effect = Effect { releases: known.releases.clone(), acquisitions: Vec::new() };
        unite(&mut effect.releases, &trace.releases);
        if *revision < REVISIONS {
            effect.acquisitions = acquisitions(&tracer.terms, method, &trace);
        }
        if effect == known {
            continue;
        }
        *revision += 1;
        tracer.effects.record(tracer.index.program, &tracer.terms, method, effect);
        for call in tracer.index.callers(method).iter() {
            if is_pending.insert(call.method) {
                pending.push_back(call.method);
            }
        }
    }
}

/// The locks that a caller can name, and that are held at each return which does not give false.
fn acquisitions(terms: &Terms, method: MethodHandle, trace: &Trace) -> Vec<Acquisition> {
    let returns = trace.returns(method);
    let holds = returns.iter().flat_map(|snapshot| &snapshot.facts.holds);
    let mut acquisitions = Vec::new();
    for &Hold { lock, .. } in holds.filter(|hold| hold.is_own) {
        let is_certain = returns.iter().all(|snapshot| own_holds(snapshot, lock).any(|hold| hold.is_certain));
        let follows_result = returns.iter().all(|snapshot| {
            let result = snapshot.operands[0];
            result == Term::FALSE || own_holds(snapshot, lock).any(|hold| hold.follows_from(result))
        });
        let acquisition = Acquisition { lock, is_certain };
        if follows_result && terms.can_export(lock) && !acquisitions.contains(&acquisition) {
            acquisitions.push(acquisition);
        }
    }
    acquisitions
}

fn own_holds(snapshot: &Snapshot, lock: Term) -> impl Iterator<Item = &Hold> {
    snapshot.facts.holds.iter().filter(move |hold| hold.is_own && hold.lock == lock)
}

/// A term for a released lock that means something to callers, and of which there are only finitely many.
///
/// A local `node.lock` becomes "the `lock` of any object". `released` counts the locks that were released before.
pub(super) fn widen<'p>(terms: &mut Terms<'p>, method: MethodHandle<'p>, lock: Term, released: usize) -> Term {
    let is_crowded = released >= NAMED_RELEASES;
    if terms.can_export(lock) && !is_crowded {
        return lock;
    }
    let (object, side) = terms.without_side(lock);
    let any_object = terms.intern(Shape::Any(Type::object()));
    let widened = if is_crowded {
        any_object
    } else if let Some(field) = terms.last_field(object) {
        terms.linked(any_object, Link::Field(field))
    } else {
        let ty = terms.declared_type(method, object);
        terms.intern(Shape::Any(ty))
    };
    terms.chain(widened, side.as_slice())
}
