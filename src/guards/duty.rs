//! Whether a lock is held: by the method itself, by its own `@GuardedBy`, or by all of its callers.

use std::collections::VecDeque;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::aliases::{Link, Term};
use super::annotation::{Subject, guards_in};
use super::guard::{Guard, Path, Root};
use super::held::{Facts, LockKind, Step};
use super::index::{is_accessor, is_visible_to_clients};
use super::{Analysis, Site};
use crate::limits;
use crate::program::{Instruction, MethodFlags, MethodHandle};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Access {
    Read,
    Write,
}

/// The methods whose callers are taken to be all in sight.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    Private,
    /// Also those that could be given a `@GuardedBy` which every call in the inputs meets.
    Annotatable {
        has_main: bool,
    },
}

/// Methods that rely on their callers for a lock.
pub type Reliances<'p> = Vec<(MethodHandle<'p>, Term)>;

impl Access {
    pub fn at(site: Site) -> Self {
        if site.writes() { Self::Write } else { Self::Read }
    }
}

impl<'p> Analysis<'p> {
    /// The lock that an access needs, where the guard's root has this value.
    pub fn needed_lock(&mut self, path: &Path<'p>, root: Term, access: Access, facts: &Facts) -> Term {
        let object = self.follow(root, &path.links, facts);
        let side = if access == Access::Read { Link::ReadSide } else { Link::WriteSide };
        if let (whole, Some(_)) = self.terms.without_side(object) {
            return self.terms.linked(whole, side);
        }
        match self.lock_kind(path) {
            LockKind::Monitor => self.terms.linked(object, Link::Monitor),
            LockKind::ReadWrite => self.terms.linked(object, side),
            // The write side of a read lock is never held.
            kind if access == Access::Write && (kind == LockKind::ReadOnly || self.may_be_read_side(object)) => {
                self.terms.linked(object, side)
            }
            LockKind::Exclusive | LockKind::ReadOnly => object,
        }
    }

    pub fn lock_kind(&mut self, path: &Path<'p>) -> LockKind {
        *self.lock_kinds.entry(path.ty).or_insert_with(|| LockKind::of(self.program, path.ty))
    }

    /// A method's guards. A bridge has those of the method that it stands for.
    pub fn guards_of(&mut self, method: MethodHandle<'p>) -> Rc<[Guard<'p>]> {
        if !self.method_guards.contains_key(&method) {
            let declared = self.bridged(method).unwrap_or(method);
            let guards =
                guards_in(&declared.annotations).map(|text| self.guard(Subject::Method(declared), text)).collect();
            self.method_guards.insert(method, guards);
        }
        Rc::clone(&self.method_guards[&method])
    }

    pub fn bridged(&mut self, method: MethodHandle<'p>) -> Option<MethodHandle<'p>> {
        let code = method.code.as_ref().filter(|_| method.flags.contains(MethodFlags::BRIDGE))?;
        code.instructions.iter().find_map(|instruction| match instruction {
            Instruction::InvokeVirtual(callee) | Instruction::InvokeSpecial(callee) => self.resolver.method(callee),
            _ => None,
        })
    }

    /// The lock that a method's guard asks of a call with these arguments.
    pub fn duty(&mut self, guard: &Guard<'p>, arguments: &[Term], facts: &Facts) -> Option<Term> {
        let (Subject::Method(method), Ok(path)) = (guard.subject, &guard.path) else { return None };
        let root = match path.root {
            Root::Global(root) => root,
            Root::Variable(register) => *arguments.get(register.index())?,
            Root::This | Root::Itself => *arguments.first()?,
        };
        let object = self.follow(root, &path.links, facts);
        let is_shared = match self.terms.without_side(object).1 {
            Some(side) => side == Link::ReadSide,
            None => self.lock_kind(path) == LockKind::ReadOnly || self.may_be_read_side(object) || only_reads(method),
        };
        Some(self.needed_lock(path, root, if is_shared { Access::Read } else { Access::Write }, facts))
    }

    /// The locks that are held at a step, those of the method's own guards included.
    pub fn locks_at(&mut self, method: MethodHandle<'p>, facts: &Facts) -> Vec<Term> {
        let mut locks: Vec<_> = facts.certain_locks().collect();
        for guard in self.guards_of(method).iter() {
            let arguments: Vec<_> = (0..method.argument_count()).map(|index| self.terms.argument(index)).collect();
            let assumed = self.duty(guard, &arguments, facts);
            locks.extend(assumed.filter(|&lock| !self.may_have_released(method, facts, lock)));
        }
        let wrappers: Vec<_> = locks.iter().filter_map(|&lock| self.wrapper_of(lock)).collect();
        locks.into_iter().chain(wrappers).map(|lock| self.normalize(lock, facts)).collect()
    }

    pub fn is_held(&mut self, method: MethodHandle<'p>, facts: &Facts, lock: Term) -> bool {
        let held = self.locks_at(method, facts);
        !held.is_empty() && {
            let lock = self.normalize(lock, facts);
            held.contains(&lock) || held.contains(&self.exclusive_form(lock))
        }
    }

    /// The write side allows all that the read side does.
    fn exclusive_form(&mut self, lock: Term) -> Term {
        match self.terms.without_side(lock) {
            (whole, Some(Link::ReadSide)) => self.terms.linked(whole, Link::WriteSide),
            _ => lock,
        }
    }

    /// Whether the method may have given up a caller's hold of the lock.
    pub fn may_have_released(&mut self, method: MethodHandle<'p>, facts: &Facts, lock: Term) -> bool {
        let forms = [lock, self.exclusive_form(lock)];
        facts.releases.iter().any(|release| forms.iter().any(|&form| self.may_be_same_lock(method, release.lock, form)))
    }

    /// Shows that the lock is held whenever the step is taken. The error is a chain of calls, innermost first, that
    /// gets there without it.
    pub fn prove_held(
        &mut self,
        method: MethodHandle<'p>,
        step: &Step,
        lock: Term,
        reach: Reach,
    ) -> Result<Reliances<'p>, Vec<Site<'p>>> {
        let mut search = CallSearch::new((method, step.facts.clone(), lock));
        let (mut reliances, mut seen) = (Vec::new(), FxHashSet::default());
        while let Some((method, facts, lock)) = search.next() {
            if self.is_held(method, &facts, lock) {
                continue;
            }
            let lock = self.normalize(lock, &facts);
            if !self.is_closed(method, reach) || !self.can_export(lock) || self.may_have_released(method, &facts, lock)
            {
                return Err(search.chain());
            }
            if !seen.insert((method, lock)) {
                continue;
            }
            reliances.push((method, lock));
            for &site in self.callers(method).iter() {
                let Some(call) = self.step(site) else { continue };
                let lock = self.import(lock, site.pc, &call.operands, &call.facts);
                search.push(site, (site.method, call.facts, lock));
            }
            if search.is_exhausted() {
                return Err(Vec::new());
            }
        }
        Ok(reliances)
    }

    fn is_closed(&mut self, method: MethodHandle<'p>, reach: Reach) -> bool {
        let is_closed = has_only_known_callers(method)
            || method.flags.contains(MethodFlags::PACKAGE) && self.overrides_guarded(method)
            || matches!(reach, Reach::Annotatable { has_main } if has_main || !is_visible_to_clients(method))
                && !method.is_constructor()
                && !method.flags.contains(MethodFlags::SYNTHETIC)
                && !self.index.is_main(method)
                && self.index.has_whole_hierarchy(method.class.name)
                && self.overridden_outside(method).is_empty();
        is_closed && !self.callers(method).is_empty()
    }

    fn overrides_guarded(&self, method: MethodHandle<'p>) -> bool {
        let mut inherited =
            self.program.superclasses(method.class.name).skip(1).flat_map(|it| it.methods_named(method.name));
        inherited
            .any(|above| guards_in(&above.annotations).next().is_some() && self.program.may_override(method, above))
    }

    /// The methods outside the inputs whose calls may run this one.
    pub fn overridden_outside(&self, method: MethodHandle<'p>) -> Vec<MethodHandle<'p>> {
        let heirs = self.index.subtypes(method.class.name).iter();
        heirs.flat_map(|class| self.index.overridden_outside(class.name, method)).collect()
    }
}

pub fn has_only_known_callers(method: MethodHandle) -> bool {
    method.flags.contains(MethodFlags::PRIVATE) || is_accessor(method)
}

/// Whether the read side of a read-write lock is all that the method can have a use for.
fn only_reads(method: MethodHandle) -> bool {
    use Instruction as I;
    let may_write = |instruction: &I| {
        matches!(instruction, I::Putfield(_) | I::Putstatic(_) | I::Cas(_) | I::AStore | I::InvokeOpaque(_))
            || matches!(instruction, I::Invoke { .. } | I::InvokeStatic(_) | I::InvokeSpecial(_) | I::InvokeVirtual(_))
    };
    method.code.as_ref().is_some_and(|code| !code.instructions.iter().any(may_write))
}

/// A breadth-first search from an instruction up through the calls that lead to it.
pub struct CallSearch<'p, T> {
    pending: VecDeque<(Option<usize>, T)>,
    /// Each call, with the one that was followed before it.
    calls: Vec<(Site<'p>, Option<usize>)>,
    current: Option<usize>,
}

impl<'p, T> CallSearch<'p, T> {
    pub fn new(start: T) -> Self {
        Self { pending: VecDeque::from([(None, start)]), calls: Vec::new(), current: None }
    }

    pub fn next(&mut self) -> Option<T> {
        let item;
        (self.current, item) = self.pending.pop_front()?;
        Some(item)
    }

    /// Adds a call of the current item's method.
    pub fn push(&mut self, call: Site<'p>, item: T) {
        self.pending.push_back((Some(self.calls.len()), item));
        self.calls.push((call, self.current));
    }

    /// The calls that led to the current item, innermost first.
    pub fn chain(&self) -> Vec<Site<'p>> {
        let indices = std::iter::successors(self.current, |&index| self.calls[index].1);
        let mut chain: Vec<_> = indices.map(|index| self.calls[index].0).collect();
        chain.reverse();
        chain
    }

    pub fn is_exhausted(&self) -> bool {
        self.calls.len() > limits::GUARD_CALLS
    }
}
