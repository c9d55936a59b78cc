//! Whether a lock is held: by the method itself, by its own `@GuardedBy`, or by all of its callers.
//!
//! An access makes an *obligation*: this lock is held here. If the method's lock set does not meet it, it becomes a
//! *precondition* of the method, and so an obligation at each call, in the caller's terms:
//!
//! ```java
//! private void bump() { count++; }                        // needs `this.lock`, and has no lock
//! void add(Counter c) { synchronized (c.lock) { c.bump(); } }     // needs `c.lock`, and has it
//! ```
//!
//! That works only if all callers are known, they can name the lock, and the method has not released it. A precondition
//! that is met again during the search is taken as proved, which is induction over the depth of recursive calls. The
//! callers of a lambda are the places that run it at once, which [`super::closures`] asks.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::aliases::{Link, Term, may_be_read_side, may_be_same_lock};
use super::annotation::{Subject, guards_in, has_guards};
use super::call_search::{CallSearch, Order};
use super::closures::{Outcome, Runs};
use super::flow::Escape;
use super::guard::{Guard, GuardPath, Root};
use super::held::Facts;
use super::index::{Access, Index, Probes, Site, has_only_known_callers, is_closure, is_visible_to_clients};
use super::lock_api::LockKind;
use super::suppression::is_suppressed;
use super::tracer::Tracer;
use crate::program::{Instruction, MethodFlags, MethodHandle, Program, Type};

pub struct LockProver<'p> {
    pub tracer: Tracer<'p>,
    method_guards: FxHashMap<MethodHandle<'p>, Rc<[Guard<'p>]>>,
    lock_kinds: FxHashMap<Type, LockKind>,
    pub(super) runs: FxHashMap<MethodHandle<'p>, Runs<'p>>,
    purpose: Purpose,
    may_rely_on_callers: FxHashMap<MethodHandle<'p>, bool>,
    /// For inference, the methods that some chain of calls reaches with no lock at all, and the others.
    is_reached_unlocked: FxHashMap<MethodHandle<'p>, bool>,
    /// How often `@SuppressWarnings` has excused an instruction.
    pub suppressions: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// Only private methods may have a precondition which nobody has written, and a failure is explained.
    Check,
    /// So may those that could be given a `@GuardedBy` which every call in the inputs meets.
    Inference { has_main: bool },
}

/// A way to an instruction that lacks a lock.
#[derive(Default)]
pub struct Failure<'p> {
    /// Innermost first.
    pub calls: Vec<Site<'p>>,
    /// If the outermost is a closure's, why that cannot rely on its creator.
    pub escape: Option<Escape<'p>>,
}

/// That `lock` is held at a point of `method` where these facts are known.
pub struct Obligation<'p> {
    pub method: MethodHandle<'p>,
    pub facts: Rc<Facts>,
    pub lock: Term,
}

/// That each caller of `method` holds `lock`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Precondition<'p> {
    pub method: MethodHandle<'p>,
    pub lock: Term,
}

impl<'p> LockProver<'p> {
    pub fn new(tracer: Tracer<'p>, purpose: Purpose) -> Self {
        Self {
            tracer,
            method_guards: FxHashMap::default(),
            lock_kinds: FxHashMap::default(),
            runs: FxHashMap::default(),
            purpose,
            may_rely_on_callers: FxHashMap::default(),
            is_reached_unlocked: FxHashMap::default(),
            suppressions: 0,
        }
    }

    pub fn search_order(&self) -> Order {
        if self.purpose == Purpose::Check { Order::BreadthFirst } else { Order::DepthFirst }
    }

    /// Whether an instruction that lacks a lock is not to be reported. Inference goes by the code alone.
    pub fn excuses(&mut self, site: Site<'p>) -> bool {
        let is_excused = self.purpose == Purpose::Check && is_suppressed(&mut self.tracer.index, site);
        self.suppressions += usize::from(is_excused);
        is_excused
    }

    /// The lock that an access needs, where the guard's root has this value.
    pub fn needed_lock(&mut self, path: &GuardPath<'p>, root: Term, access: Access, facts: &Facts) -> Term {
        let object = self.tracer.follow(root, &path.links, facts);
        let side = match access {
            Access::Read => Link::ReadSide,
            Access::Write => Link::WriteSide,
        };
        if let (whole, Some(_)) = self.tracer.terms.without_side(object) {
            return self.tracer.terms.linked(whole, side);
        }
        let link = match (self.lock_kind(path), access) {
            (LockKind::Monitor, _) => Link::Monitor,
            (LockKind::ReadWrite, _) => side,
            // A write under a read lock asks for that lock's write side, which is never held.
            (LockKind::ReadOnly, Access::Write) => Link::WriteSide,
            (LockKind::Exclusive, Access::Write) if may_be_read_side(&mut self.tracer, object) => Link::WriteSide,
            (LockKind::Exclusive | LockKind::ReadOnly, _) => return object,
        };
        self.tracer.terms.linked(object, link)
    }

    pub fn lock_kind(&mut self, path: &GuardPath<'p>) -> LockKind {
        *self.lock_kinds.entry(path.ty).or_insert_with(|| LockKind::of(self.tracer.index.program, path.ty))
    }

    /// A method's guards. A bridge has those of the method that it stands for.
    pub fn guards_of(&mut self, method: MethodHandle<'p>) -> Rc<[Guard<'p>]> {
        let guards = self.method_guards.entry(method).or_insert_with(|| {
            let declared = self.tracer.index.bridged(method).unwrap_or(method);
            let texts = guards_in(&declared.annotations);
            texts.map(|text| Guard::new(&mut self.tracer, Subject::Method(declared), text)).collect()
        });
        Rc::clone(guards)
    }

    /// The lock that a method's guard asks of a call with these arguments.
    pub fn lock_for_call(&mut self, guard: &Guard<'p>, arguments: &[Term], facts: &Facts) -> Option<Term> {
        let Subject::Method(method) = guard.subject else { return None };
        let path = guard.path.as_ref().ok()?;
        let root = match path.root {
            Root::Global(root) => root,
            Root::Variable(register) => *arguments.get(register.index())?,
            Root::This | Root::Itself => *arguments.first()?,
        };
        let object = self.tracer.follow(root, &path.links, facts);
        let read_side_suffices = match self.tracer.terms.side_of(object) {
            Some(side) => side == Link::ReadSide,
            None => {
                self.lock_kind(path) == LockKind::ReadOnly
                    || may_be_read_side(&mut self.tracer, object)
                    || only_reads(method)
            }
        };
        let access = if read_side_suffices { Access::Read } else { Access::Write };
        Some(self.needed_lock(path, root, access, facts))
    }

    /// The locks that are held where these facts are known, those of the method's own guards included, in normal form.
    pub fn lock_set(&mut self, method: MethodHandle<'p>, facts: &Facts) -> Vec<Term> {
        let mut locks: Vec<_> = facts.certain_locks().collect();
        for guard in self.guards_of(method).iter() {
            let positions = 0..method.argument_count();
            let arguments: Vec<_> = positions.map(|position| self.tracer.terms.argument(position)).collect();
            if let Some(assumed) = self.lock_for_call(guard, &arguments, facts)
                && !self.may_have_released(method, facts, assumed)
            {
                locks.push(assumed);
            }
        }
        let tracer = &mut self.tracer;
        let wrappers: Vec<_> =
            locks.iter().filter_map(|&lock| tracer.effects.wrapper_of(&tracer.terms, lock)).collect();
        locks.extend(wrappers);
        locks.into_iter().map(|lock| tracer.normalize(lock, facts)).collect()
    }

    /// Whether the lock is held without a look at the callers.
    pub fn is_held(&mut self, method: MethodHandle<'p>, facts: &Facts, lock: Term) -> bool {
        let held = self.lock_set(method, facts);
        self.is_among(&held, facts, lock)
    }

    /// Whether one of the locks, which are in normal form, allows all that `lock` does.
    pub fn is_among(&mut self, held: &[Term], facts: &Facts, lock: Term) -> bool {
        if held.is_empty() {
            return false;
        }
        let lock = self.tracer.normalize(lock, facts);
        held.contains(&lock) || held.contains(&self.exclusive_form(lock))
    }

    /// The write side allows all that the read side does.
    fn exclusive_form(&mut self, lock: Term) -> Term {
        match self.tracer.terms.without_side(lock) {
            (whole, Some(Link::ReadSide)) => self.tracer.terms.linked(whole, Link::WriteSide),
            _ => lock,
        }
    }

    /// Whether the method may have given up a caller's hold of the lock.
    pub fn may_have_released(&mut self, method: MethodHandle<'p>, facts: &Facts, lock: Term) -> bool {
        let forms = [lock, self.exclusive_form(lock)];
        let mut released = facts.releases.iter().map(|release| release.lock);
        released.any(|released| forms.iter().any(|&form| may_be_same_lock(&mut self.tracer, method, released, form)))
    }

    /// Proves an obligation of this instruction, and returns the preconditions that the proof gives to methods.
    pub fn prove(&mut self, site: Site<'p>, obligation: Obligation<'p>) -> Result<Vec<Precondition<'p>>, Failure<'p>> {
        let mut search = CallSearch::new((site, obligation), self.search_order());
        let mut preconditions = Vec::new();
        let mut seen = FxHashSet::default();
        while let Some((site, Obligation { method, facts, lock })) = search.next() {
            if self.is_held(method, &facts, lock) || self.excuses(site) {
                continue;
            }
            let lock = self.tracer.normalize(lock, &facts);
            if !self.tracer.terms.can_export(lock) || self.may_have_released(method, &facts, lock) {
                return Err(Failure { calls: search.chain(), escape: None });
            }
            let precondition = Precondition { method, lock };
            if !seen.insert(precondition) {
                continue;
            }
            if self.may_rely_on_callers(method) && !self.is_hopeless(method) {
                preconditions.push(precondition);
                self.ask_callers(precondition, &mut search);
            } else if is_closure(method.class) && method.is_virtual() {
                self.ask_runs(precondition, &mut search)?;
            } else {
                return Err(Failure { calls: search.chain(), escape: None });
            }
            if search.is_past_limit() {
                return Err(Failure::default());
            }
        }
        Ok(preconditions)
    }

    fn ask_callers(&mut self, precondition: Precondition<'p>, search: &mut Search<'p>) {
        for &call in self.tracer.index.callers(precondition.method).iter() {
            let Some(snapshot) = self.tracer.snapshot(call) else { continue };
            let lock = self.tracer.in_caller(precondition.lock, call.pc, &snapshot.operands, &snapshot.facts);
            search.push(call, (call, Obligation { method: call.method, facts: snapshot.facts, lock }));
        }
    }

    fn ask_runs(&mut self, precondition: Precondition<'p>, search: &mut Search<'p>) -> Result<(), Failure<'p>> {
        let runs = self.runs_of(precondition.method);
        for run in runs.map_err(|escape| Failure { calls: search.chain(), escape: Some(escape) })?.iter() {
            match self.meet_in_run(precondition, run) {
                Outcome::Met => {}
                Outcome::Asks(call, obligation) => search.push(call, (call, obligation)),
                Outcome::Fails(call) => {
                    return Err(Failure { calls: [search.chain(), vec![call]].concat(), escape: None });
                }
            }
        }
        Ok(())
    }

    /// A method that nothing calls is left out, or its accesses would pass for want of a caller to blame.
    fn may_rely_on_callers(&mut self, method: MethodHandle<'p>) -> bool {
        let index = &mut self.tracer.index;
        *self.may_rely_on_callers.entry(method).or_insert_with(|| {
            let callers_are_known = has_only_known_callers(method)
                || method.flags.contains(MethodFlags::PACKAGE) && overrides_guarded(index.program, method)
                || matches!(self.purpose, Purpose::Inference { has_main } if is_annotatable(index, method, has_main));
            callers_are_known && !index.callers(method).is_empty()
        })
    }

    /// Whether a chain of calls with no lock at all leads to the method, so that no precondition of it can be proved.
    /// Inference tries many locks on each method, and this answers for all of them at once.
    fn is_hopeless(&mut self, method: MethodHandle<'p>) -> bool {
        if self.purpose == Purpose::Check {
            return false;
        }
        let mut search = CallSearch::new(method, Order::DepthFirst);
        let mut seen = FxHashSet::default();
        while let Some(callee) = search.next() {
            let is_unlocked = match self.is_reached_unlocked.get(&callee) {
                Some(false) => continue,
                Some(true) => true,
                None if !seen.insert(callee) => continue,
                None => !self.may_rely_on_callers(callee) && !is_closure(callee.class),
            };
            if is_unlocked {
                let on_the_way = search.chain().into_iter().map(|call| call.method);
                self.is_reached_unlocked.extend(on_the_way.chain([method]).map(|method| (method, true)));
                return true;
            }
            if !self.may_rely_on_callers(callee) {
                continue;
            }
            for &call in self.tracer.index.callers(callee).iter() {
                if self.tracer.snapshot(call).is_some_and(|at| self.lock_set(call.method, &at.facts).is_empty()) {
                    search.push(call, call.method);
                }
            }
        }
        self.is_reached_unlocked.extend(seen.into_iter().map(|method| (method, false)));
        false
    }
}

type Search<'p> = CallSearch<'p, (Site<'p>, Obligation<'p>)>;

/// Whether the method has a source to annotate, and only the inputs call it.
fn is_annotatable<'p>(index: &mut Index<'p>, method: MethodHandle<'p>, has_main: bool) -> bool {
    (has_main || !is_visible_to_clients(method))
        && !method.is_constructor()
        && !method.flags.contains(MethodFlags::SYNTHETIC)
        && !index.is_main(method)
        && index.has_whole_hierarchy(method.class.name)
        && index.overridden_outside(method).is_empty()
}

fn overrides_guarded<'p>(program: &'p Program, method: MethodHandle<'p>) -> bool {
    let superclasses = program.superclasses(method.class.name).skip(1);
    let mut namesakes = superclasses.flat_map(|class| class.methods_named(method.name));
    namesakes.any(|inherited| has_guards(&inherited.annotations) && program.may_override(method, inherited))
}

/// Whether the read side of a read-write lock is all that the method can have a use for.
fn only_reads(method: MethodHandle) -> bool {
    use Instruction as I;
    let may_write = |instruction: &I| {
        matches!(instruction, I::Putfield(_) | I::Putstatic(_) | I::Cas(_) | I::AStore | I::InvokeOpaque(_))
            || matches!(instruction, I::Invoke { .. } | I::InvokeStatic(_) | I::InvokeSpecial(_) | I::InvokeVirtual(_))
    };
    method.code.as_deref().is_some_and(|code| !Probes::of(code).others().any(may_write))
}
