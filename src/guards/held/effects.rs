//! Methods that leave the locks otherwise than they found them, such as a helper that only calls `unlock`.
//!
//! A method's *effect* is what it may release and what it surely acquires for its caller, of the locks that are of
//! [`Interest`]. Effects are found by a worklist: each method that uses such a lock is traced, and when its effect
//! changes, so are its callers. That ends because releases only grow and have finitely many names, and acquisitions
//! are given up if they keep changing.
//!
//! A release is *vague* if it names no object, as in "the `lock` of some node". No hold can match it, so it passes
//! through a caller that uses no lock without that caller being traced. Any release is made vague once it has passed
//! through a few such callers. Real code has many that only seem to match no hold, and these reach most of a program.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::facts::{Hold, Release, unite};
use super::{Interest, Snapshot};
use crate::guards::aliases::{Link, Shape, Term, Terms};
use crate::guards::index::{Call, Index};
use crate::guards::lock_api::{LockOperation, LockPart};
use crate::guards::tracer::Tracer;
use crate::program::{FieldHandle, MethodHandle, Program, Type};

/// From this many released locks on, a further one is vague.
const NAMED_RELEASES: usize = 16;
/// The calls through which a released lock keeps its name, from a method that uses locks itself.
const NAMED_DISTANCE: usize = 4;
/// A recursive method whose effect has changed this often is taken to acquire nothing.
const REVISIONS: usize = 8;

#[derive(Default)]
pub struct Effects<'p> {
    methods: FxHashMap<MethodHandle<'p>, Effect>,
    /// What any target of a call may release.
    releases_of_calls: FxHashMap<Call<'p>, Vec<Release>>,
    /// The fields whose lock is the one that their holder, itself a lock, takes and gives up.
    delegates: FxHashSet<FieldHandle<'p>>,
}

#[derive(Clone, PartialEq, Eq, Default)]
struct Effect {
    releases: Vec<Release>,
    acquisitions: Vec<HeldOnReturn>,
}

/// A lock that is held on return: for certain, or else if the result is true.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct HeldOnReturn {
    pub lock: Term,
    pub is_certain: bool,
}

impl<'p> Effects<'p> {
    /// The lock that is held by holding this one, which it is built on.
    pub fn wrapper_of(&self, terms: &Terms<'p>, lock: Term) -> Option<Term> {
        let (wrapper, Link::Field(field)) = terms.last_link(lock)? else { return None };
        self.delegates.contains(&field).then_some(wrapper)
    }

    pub fn may_release_any(&self, method: MethodHandle<'p>) -> bool {
        self.methods.get(&method).is_some_and(|effect| !effect.releases.is_empty())
    }

    /// Whether the call's result tells if a lock was taken.
    pub(super) fn is_conditional(&self, call: Call<'p>) -> bool {
        self.acquisitions_of_named(call).iter().any(|acquisition| !acquisition.is_certain)
    }

    /// Nothing, if an override might acquire less.
    pub(super) fn acquired_by(&self, index: &mut Index<'p>, call: Call<'p>) -> Vec<HeldOnReturn> {
        let acquisitions = self.acquisitions_of_named(call);
        if !acquisitions.is_empty() && index.has_one_target(call) { acquisitions.to_vec() } else { Vec::new() }
    }

    fn acquisitions_of_named(&self, call: Call<'p>) -> &[HeldOnReturn] {
        let effect = call.resolved.and_then(|method| self.methods.get(&method));
        effect.map_or(&[], |effect| &effect.acquisitions)
    }

    /// What any target of the call may release.
    pub(super) fn released_by(&self, call: Call<'p>) -> Vec<Release> {
        self.releases_of_calls.get(&call).cloned().unwrap_or_default()
    }

    fn note_delegate(
        &mut self,
        program: &Program,
        terms: &Terms<'p>,
        method: MethodHandle<'p>,
        taken: &[HeldOnReturn],
    ) {
        if let [HeldOnReturn { lock, is_certain: true }] = *taken
            && let Some((Term::THIS, Link::Field(field))) = terms.last_link(lock)
            && field.class.name == method.class.name
            && takes_its_lock(program, method)
        {
            self.delegates.insert(field);
        }
    }
}

fn takes_its_lock(program: &Program, method: MethodHandle) -> bool {
    LockOperation::of(program, method.class.name, method.name) == Some(LockOperation::Acquire(LockPart::Whole))
}

/// Fills in the tracer's effects.
pub fn find_effects<'p>(tracer: &mut Tracer<'p>, interest: &Interest<'p>) {
    let mut suspects = interest.suspects(tracer);
    // Which locks are built on others must be known before any is ruled out.
    suspects.sort_by_key(|&method| !takes_its_lock(tracer.index.program, method));

    let mut search = EffectSearch { tracer, interest, pending: VecDeque::new(), states: FxHashMap::default() };
    for method in suspects {
        search.schedule(method).distance = Some(0);
    }
    while let Some(method) = search.pending.pop_front() {
        search.revise(method);
    }
}

struct EffectSearch<'a, 'p> {
    tracer: &'a mut Tracer<'p>,
    interest: &'a Interest<'p>,
    pending: VecDeque<MethodHandle<'p>>,
    states: FxHashMap<MethodHandle<'p>, MethodState>,
}

#[derive(Default)]
struct MethodState {
    is_pending: bool,
    /// The fewest calls to a method that uses locks itself; `None` while it has only vague releases to pass on.
    distance: Option<usize>,
    /// Those of its callees.
    vague_releases: Vec<Release>,
    revisions: usize,
}

impl<'p> EffectSearch<'_, 'p> {
    fn schedule(&mut self, method: MethodHandle<'p>) -> &mut MethodState {
        let state = self.states.entry(method).or_default();
        if !state.is_pending {
            self.pending.push_back(method);
        }
        state.is_pending = true;
        state
    }

    fn revise(&mut self, method: MethodHandle<'p>) {
        let state = self.states.entry(method).or_default();
        state.is_pending = false;
        let known = self.tracer.effects.methods.get(&method).cloned().unwrap_or_default();
        let mut effect = Effect { releases: known.releases.clone(), acquisitions: Vec::new() };
        unite(&mut effect.releases, &state.vague_releases);
        if state.distance.is_some() {
            let may_acquire = state.revisions < REVISIONS;
            self.add_own_effect(method, may_acquire, &mut effect);
        }
        if effect == known {
            return;
        }
        self.states.entry(method).or_default().revisions += 1;
        self.tell_callers(method, &effect, effect.acquisitions != known.acquisitions);
        self.tracer.effects.methods.insert(method, effect);
    }

    fn add_own_effect(&mut self, method: MethodHandle<'p>, may_acquire: bool, effect: &mut Effect) {
        let tracer = &mut *self.tracer;
        let Some(trace) = tracer.trace_afresh(method) else { return };
        let mut releases = trace.releases.clone();

        releases.retain(|release| self.interest.includes(tracer, method, release.lock));
        unite(&mut effect.releases, &releases);
        if may_acquire {
            effect.acquisitions = held_on_return(&tracer.terms, &trace.returns(method), |hold| hold.is_own);
            tracer.effects.note_delegate(tracer.index.program, &tracer.terms, method, &effect.acquisitions);
            effect.acquisitions.retain(|acquisition| self.interest.includes(tracer, method, acquisition.lock));
        }
    }

    fn tell_callers(&mut self, method: MethodHandle<'p>, effect: &Effect, acquisitions_changed: bool) {
        let terms = &mut self.tracer.terms;
        let distance = self.states[&method].distance.map_or(NAMED_DISTANCE, |distance| distance + 1);
        let mut releases = effect.releases.clone();
        if distance > NAMED_DISTANCE {
            releases =
                releases.iter().map(|it| Release { lock: blur(terms, method, it.lock), is_repeated: true }).collect();
        }
        let vague: Vec<_> = releases.iter().copied().filter(|release| is_vague(terms, release.lock)).collect();
        let names_a_lock = vague.len() < releases.len() || acquisitions_changed;
        // What an operation of a lock does is known without its code.
        for call in self.tracer.index.calls_of(method).into_iter().filter(|call| call.operation.is_none()) {
            let of_call = self.tracer.effects.releases_of_calls.entry(call).or_default();
            let before = of_call.clone();
            unite(of_call, &releases);
            if *of_call == before && !(acquisitions_changed && call.resolved == Some(method)) {
                continue;
            }
            let index = &self.tracer.index;
            let sites: Vec<_> =
                index.sites_of(call).iter().copied().filter(|site| index.is_analysed(site.method)).collect();
            for site in sites {
                let caller = self.schedule(site.method);
                if names_a_lock {
                    caller.distance = Some(caller.distance.map_or(distance, |known| known.min(distance)));
                }
                unite(&mut caller.vague_releases, &vague);
            }
        }
    }
}

pub(super) fn is_vague(terms: &Terms, lock: Term) -> bool {
    matches!(terms.shape(terms.root(lock)), Shape::Any(_))
}

/// The locks that a caller can name, and of which a hold that `counts` is there at each return that does not give false.
pub(super) fn held_on_return(terms: &Terms, returns: &[&Snapshot], counts: fn(&Hold) -> bool) -> Vec<HeldOnReturn> {
    let holds = returns.iter().flat_map(|snapshot| &snapshot.facts.holds);
    let mut all = Vec::new();
    for &Hold { lock, .. } in holds.filter(|hold| counts(hold)) {
        let has = |snapshot: &Snapshot, test: &dyn Fn(&Hold) -> bool| {
            snapshot.facts.holds.iter().any(|hold| hold.lock == lock && counts(hold) && test(hold))
        };
        let is_certain = returns.iter().all(|snapshot| has(snapshot, &|hold| hold.is_certain));
        let follows_result = returns.iter().all(|snapshot| {
            let result = snapshot.operands[0];
            result == Term::FALSE || has(snapshot, &|hold| hold.follows_from(result))
        });
        let held = HeldOnReturn { lock, is_certain };
        if follows_result && terms.can_export(lock) && !all.contains(&held) {
            all.push(held);
        }
    }
    all
}

/// A term for a released lock that means something to callers, and of which there are only finitely many.
///
/// `known` is a type that the lock has. `released` counts the locks that were released before.
pub(super) fn widen<'p>(
    terms: &mut Terms<'p>,
    method: MethodHandle<'p>,
    lock: Term,
    known: Type,
    released: usize,
) -> Term {
    if terms.can_export(lock) && released < NAMED_RELEASES {
        return lock;
    }
    let blurred = blur(terms, method, lock);
    if terms.shape(blurred) == Shape::Any(Type::object()) { terms.intern(Shape::Any(known)) } else { blurred }
}

/// The vague term for a lock: `node.lock` becomes "the `lock` of any object".
fn blur<'p>(terms: &mut Terms<'p>, method: MethodHandle<'p>, lock: Term) -> Term {
    let (object, side) = terms.without_side(lock);
    let blurred = match terms.last_field(object) {
        Some(field) => {
            let any_object = terms.intern(Shape::Any(Type::object()));
            terms.linked(any_object, Link::Field(field))
        }
        None => {
            let ty = terms.declared_type(method, object);
            terms.intern(Shape::Any(ty))
        }
    };
    terms.chain(blurred, side.as_slice())
}
