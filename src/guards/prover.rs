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
//! that is met again during the search is taken as proved, which is induction over the depth of recursive calls.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::aliases::{Link, Term, may_be_read_side, may_be_same_lock};
use super::annotation::{Subject, guards_in, has_guards};
use super::call_search::CallSearch;
use super::guard::{Guard, GuardPath, Root};
use super::held::Facts;
use super::index::{Access, Index, Site, has_only_known_callers, is_visible_to_clients};
use super::lock_api::LockKind;
use super::tracer::Tracer;
use crate::program::{Instruction, MethodFlags, MethodHandle, Program, Type};

pub struct LockProver<'p> {
    pub tracer: Tracer<'p>,
    method_guards: FxHashMap<MethodHandle<'p>, Rc<[Guard<'p>]>>,
    lock_kinds: FxHashMap<Type, LockKind>,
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

/// The methods that may have a precondition which nobody has written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum MayRelyOnCallers {
    Private,
    /// Also those that could be given a `@GuardedBy` which every call in the inputs meets.
    Annotatable {
        has_main: bool,
    },
}

impl<'p> LockProver<'p> {
    pub fn new(tracer: Tracer<'p>) -> Self {
        Self { tracer, method_guards: FxHashMap::default(), lock_kinds: FxHashMap::default() }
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

    /// Proves an obligation, and returns the preconditions that the proof gives to methods. The error is a chain of
    /// calls, innermost first, that gets there without the lock.
    pub fn prove(
        &mut self,
        obligation: Obligation<'p>,
        reliant: MayRelyOnCallers,
    ) -> Result<Vec<Precondition<'p>>, Vec<Site<'p>>> {
        let mut search = CallSearch::new(obligation);
        let mut preconditions = Vec::new();
        let mut seen = FxHashSet::default();
        while let Some(Obligation { method, facts, lock }) = search.next() {
            if self.is_held(method, &facts, lock) {
                continue;
            }
            let lock = self.tracer.normalize(lock, &facts);
            let callers_can_help = reliant.includes(&mut self.tracer.index, method)
                && self.tracer.terms.can_export(lock)
                && !self.may_have_released(method, &facts, lock);
            if !callers_can_help {
                return Err(search.chain());
            }
            let precondition = Precondition { method, lock };
            if !seen.insert(precondition) {
                continue;
            }
            preconditions.push(precondition);
            self.ask_callers(precondition, &mut search);
            if search.is_past_limit() {
                return Err(Vec::new());
            }
        }
        Ok(preconditions)
    }

    fn ask_callers(&mut self, precondition: Precondition<'p>, search: &mut CallSearch<'p, Obligation<'p>>) {
        for &call in self.tracer.index.callers(precondition.method).iter() {
            let Some(snapshot) = self.tracer.snapshot(call) else { continue };
            let lock = self.tracer.in_caller(precondition.lock, call.pc, &snapshot.operands, &snapshot.facts);
            search.push(call, Obligation { method: call.method, facts: snapshot.facts, lock });
        }
    }
}

impl MayRelyOnCallers {
    /// A method that nothing calls is left out, or its accesses would pass for want of a caller to blame.
    fn includes<'p>(self, index: &mut Index<'p>, method: MethodHandle<'p>) -> bool {
        let callers_are_known = has_only_known_callers(method)
            || method.flags.contains(MethodFlags::PACKAGE) && overrides_guarded(index.program, method)
            || matches!(self, Self::Annotatable { has_main } if is_annotatable(index, method, has_main));
        callers_are_known && !index.callers(method).is_empty()
    }
}

/// Whether the method has a source to annotate, and only the inputs call it.
fn is_annotatable<'p>(index: &Index<'p>, method: MethodHandle<'p>, has_main: bool) -> bool {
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
    method.code.as_deref().is_some_and(|code| !code.instructions.iter().any(may_write))
}
