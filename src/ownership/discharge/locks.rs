//! R4, R5 and D7: which lock an access needs, and the order in which locks are taken.
//!
//! An access needs whatever its root owner needs, so two threads that use one object hold the same lock. A lock is
//! taken only under locks of higher levels, so no cycle of threads can each wait for the next.

use super::blame::describe;
use super::{Blame, Discharger, Here, Verdict};
use crate::diagnostic::Note;
use crate::ownership::EXPLORE_HINT;
use crate::ownership::choices::{InferredOrder, Suggestion};
use crate::ownership::graph::{Node, NodeId, NodeKind};
use crate::ownership::obligations::{Access, Acquire, Location, Lock, LockKind, Obligation, Order};
use crate::ownership::path::{AccessPath, PathRoot};
use crate::ownership::types::{Objects, Owner};
use crate::program::Symbol;

#[derive(Clone, Copy, PartialEq)]
enum Level {
    /// No other thread can hold it.
    Uncontended,
    /// Inside the library, below every named level.
    Internal,
    Named(Symbol),
    /// It depends on a formal.
    Open,
    Unknown,
}

fn level(lock: &Lock) -> Level {
    match (&lock.owner, lock.is_internal()) {
        (Owner::Formal(_), _) => Level::Open,
        (Owner::Immutable | Owner::Unknown, true) => Level::Internal,
        (Owner::World(level), false) => Level::Named(*level),
        (Owner::Unknown, false) => Level::Unknown,
        _ => Level::Uncontended,
    }
}

pub(super) fn may_block(lock: &Lock) -> bool {
    level(lock) != Level::Uncontended
}

impl Discharger<'_, '_> {
    pub(super) fn meet_access(&mut self, here: Here, access: Access, blame: &Blame) {
        let Some(access) = self.unmet_at_site(here, access, blame) else { return };
        let blame = &blame.naming_lock(access.target.object.as_ref());
        if !callers_can_meet(&access, here.node) {
            self.fail_unguarded(&access, blame);
            return;
        }
        let verdict = judge_by_requires(&self.graph[here.node], &access);
        self.settle(here.node, verdict, Obligation::Access(access), blame);
    }

    /// The access to the root owner, unless the site itself allows it.
    fn unmet_at_site(&mut self, here: Here, mut access: Access, blame: &Blame) -> Option<Access> {
        let site_counts = !access.is_detached;
        let is_fresh = |object: &AccessPath| site_counts && here.context.fresh.contains(object);
        let is_held = |object: &AccessPath| site_counts && here.context.holds(object);
        // What lies inside a fresh object is out of other threads' reach too.
        loop {
            if access.target.object.as_ref().is_some_and(is_fresh) {
                return None;
            }
            let Owner::Object(outer) = &access.target.owner else { break };
            access.target = Objects { owner: outer.owner.clone(), object: Some(outer.path.clone()) };
            access.is_entered = false;
        }
        access.is_entered |= access.target.object.as_ref().is_some_and(is_held);
        match access.target.owner {
            Owner::Thread => None,
            Owner::Immutable if !access.writes => None,
            Owner::World(level) => match self.declarations.levels.lock_field(level) {
                Some(field) if access.location != Location::Monitor => {
                    let lock = access.target.object.as_ref().and_then(|object| object.extended(&[field]));
                    (!lock.as_ref().is_some_and(is_held)).then_some(Access { is_entered: false, ..access })
                }
                _ => (!access.is_entered).then_some(access),
            },
            Owner::Region(region) => {
                if access.is_detached {
                    self.statics.note_use_in_any_thread(region, access.writes);
                } else {
                    self.pass_on(here.node, Obligation::UsesStatic { region, writes: access.writes }, blame);
                }
                if is_held(&AccessPath::class(region.class)) {
                    return None;
                }
                Some(Access { target: Objects::all_of(Owner::Region(region)), is_entered: false, ..access })
            }
            _ => Some(access),
        }
    }

    /// The access has reached a place where no caller can help.
    pub(super) fn fail_unguarded(&mut self, access: &Access, blame: &Blame) {
        let held = blame.describe_held();
        match &access.target.owner {
            // Whether that is a fault is known only at the end.
            Owner::Region(region) => self.statics.note_unlocked(*region, blame),
            Owner::World(level) => {
                let lock =
                    match (blame.lock().filter(|path| path.has_name()), self.declarations.levels.lock_field(*level)) {
                        (Some(path), Some(field)) => format!("the lock of `{path}.{}`", field.name),
                        (Some(path), None) => format!("the lock of `{path}`"),
                        (None, Some(field)) => format!("the lock of its `{}`", field.name),
                        (None, None) => "its own lock".to_owned(),
                    };
                let problem =
                    format!("needs a lock (R4): the object is protected by {lock}, of level `{level}`, and {held}");
                self.findings.report(blame, &problem, Some("do it inside `synchronized` on that object"));
            }
            Owner::Immutable => {
                let problem = format!(
                    "changes an object that threads share without a lock (R4): its owner is `immutable`, and {held}"
                );
                let hint =
                    "give it a lock: mark its class `@Shared` or its place `@Owner(\"world\")`, and use `synchronized`";
                self.findings.report(blame, &problem, Some(hint));
            }
            Owner::Unknown => {
                let problem = "uses an object whose owner was lost in a cast";
                self.findings.report(blame, problem, Some("keep the value at its own type"));
            }
            _ => {}
        }
    }

    pub(super) fn meet_acquire(&mut self, here: Here, acquire: Acquire, blame: &Blame) {
        let node = &self.graph[here.node];
        let is_it = |object: &Option<AccessPath>| object.is_some() && *object == acquire.object;
        let mut required = node.clauses.requires.iter().flatten();
        // Where an object's lock is a field of it, to require the object is not to hold its monitor.
        let is_required = node.kind == NodeKind::Inline
            && required.any(|required| is_it(&required.object))
            && self.declarations.levels.is_locked_by_monitor(&acquire.lock.owner);
        let is_reentry = is_required || here.context.held.iter().any(|held| is_it(&held.object));
        if !may_block(&acquire.lock) || is_reentry && !acquire.waits {
            return;
        }
        for held in here.context.held.iter().filter(|held| !is_it(&held.object)) {
            let order = Order { held: held.lock.clone(), acquired: acquire.lock.clone(), waits: acquire.waits };
            self.meet_order(here.node, order, blame);
        }
        if !is_required {
            self.check_locks_clause(node, &acquire, blame);
        }
        self.pass_on(here.node, Obligation::Acquire(acquire), blame);
    }

    fn check_locks_clause(&mut self, node: &Node, acquire: &Acquire, blame: &Blame) {
        let Some(listed) = &node.clauses.locks else { return };
        let taken = &acquire.lock.owner;
        let allows = |entry: &Objects| {
            let is_above = match (&entry.owner, taken) {
                (Owner::World(listed), Owner::World(taken)) => self.declarations.levels.is_above(*listed, *taken),
                _ => false,
            };
            let names_it = if entry.object.is_some() { entry.object == acquire.object } else { entry.owner == *taken };
            is_above || names_it
        };
        if acquire.lock.is_internal() || listed.iter().any(allows) {
            return;
        }
        let clause = match node.kind {
            NodeKind::Adapter(inherited) => format!("the `@Locks` of `{inherited}`"),
            _ => "the method's `@Locks`".to_owned(),
        };
        self.findings.report(
            blame,
            &format!("takes a lock owned by `{taken}`, which {clause} does not allow (D7)"),
            None,
        );
    }

    pub(super) fn meet_order(&mut self, node: NodeId, order: Order, blame: &Blame) {
        let verdict = self.judge_order(&order);
        let (Verdict::Fails { problem, .. }, Some(_)) = (&verdict, self.declarations.threads()) else {
            self.settle(node, verdict, Obligation::Order(order), blame);
            return;
        };
        let name = |lock: &Lock| match level(lock) {
            Level::Named(level) => Some(level),
            _ => (lock.kind == LockKind::Stream).then(Lock::stream_level),
        };
        match name(&order.held).zip(name(&order.acquired)) {
            Some((held, taken)) if !order.acquired.is_internal() => self.fail_order(held, taken, problem, blame),
            _ => self.settle(node, verdict, Obligation::Order(order), blame),
        }
    }

    /// In a whole program the order is inferred, so what remains of this in the end is a cycle.
    fn fail_order(&mut self, held: Symbol, taken: Symbol, rule: &str, blame: &Blame) {
        let order = InferredOrder { higher: held, lower: taken, place: blame.place().clone() };
        if !self
            .findings
            .suggestions
            .iter()
            .any(|it| matches!(it, Suggestion::Order(it) if (it.higher, it.lower) == (held, taken)))
        {
            self.findings.suggestions.push(Suggestion::Order(order));
        }
        let problem = if held == taken {
            format!("may deadlock: two threads may each hold one lock of `{held}`, and wait for the other's")
        } else {
            format!(
                "may deadlock: it takes a lock of `{taken}` under one of `{held}`, and they are also taken the other way round"
            )
        };
        let hint = format!("take the locks in one order, or give one up before taking the other; {EXPLORE_HINT}");
        let opposite = self.declarations.levels.inferred_between(taken, held);
        let Some(finding) = self.findings.report(blame, &problem, Some(&hint)) else { return };
        for InferredOrder { higher, lower, place } in opposite {
            let message = format!("here a lock of `{lower}` is taken under one of `{higher}`");
            finding.notes.push(Note { message, place: Some(place.clone()) });
        }
        finding.notes.push(Note { message: format!("by lock levels, it {rule}"), place: None });
    }

    fn judge_order(&self, Order { held, acquired, waits }: &Order) -> Verdict {
        // A wait gives up the root lock, and another thread may then block on a monitor inside it.
        let is_exposed = *waits
            && !held.is_internal()
            && matches!(held.owner, Owner::Object(_) | Owner::Region(_) | Owner::Immutable);
        match (level(held), level(acquired)) {
            (_, Level::Uncontended) => Verdict::Met,
            (Level::Uncontended, _) if is_exposed => {
                Verdict::fails("gives up a lock while a monitor that it may protect is held (D7)")
            }
            (Level::Uncontended, _) => Verdict::Met,
            (Level::Named(_) | Level::Unknown, _) if acquired.is_internal() => Verdict::Met,
            _ if held.kind == LockKind::Collection && acquired.kind == LockKind::Stream => Verdict::Met,
            (Level::Open, _) | (_, Level::Open) => Verdict::DependsOnCallers,
            (Level::Named(held), Level::Named(taken)) => self.judge_levels(held, taken),
            (Level::Internal, _) => Verdict::fails("takes a lock while the library holds one of its own (D7)"),
            _ => Verdict::fails(
                "takes a lock while another is held, and the level of one of them is not known here (D7)",
            ),
        }
    }

    fn judge_levels(&self, held: Symbol, taken: Symbol) -> Verdict {
        let levels = &self.declarations.levels;
        if levels.is_above(held, taken) {
            return Verdict::Met;
        }
        let problem = format!(
            "takes a lock of level `{taken}` while one of level `{held}` is held, and `{held}` is not above `{taken}` (D7)"
        );
        let hint = if held == taken || levels.is_above(taken, held) {
            "take locks in descending order of level; two of one level can never be held together".to_owned()
        } else {
            format!("declare the order with `@LockLevels(\"{held} > {taken}\")`")
        };
        Verdict::fails_with_hint(problem, hint)
    }
}

/// Whether a caller of `node` could yet make an access to a root owner safe: by its choice of owners, or by a lock.
fn callers_can_meet(access: &Access, node: NodeId) -> bool {
    let outlives_node = |path: &AccessPath| !matches!(path.root, PathRoot::Local(owner, _) if owner == node);
    match access.target.owner {
        Owner::Formal(_) => true,
        Owner::Unknown => false,
        Owner::Region(_) => !access.is_detached,
        _ => !access.is_detached && access.target.object.as_ref().is_some_and(outlives_node),
    }
}

/// Where a `requires` clause is written, the callers hold what it lists and nothing else.
pub(super) fn judge_by_requires(node: &Node, access: &Access) -> Verdict {
    let Some(required) = &node.clauses.requires else { return Verdict::DependsOnCallers };
    if access.is_detached {
        return Verdict::DependsOnCallers;
    }
    let target = &access.target;
    if required.iter().any(|entry| protects(&entry.root(), target)) {
        // An override may know more of its object's owner than the caller does.
        return if matches!(node.kind, NodeKind::Adapter(_)) { Verdict::DependsOnCallers } else { Verdict::Met };
    }
    // These may turn out to need no lock of the callers.
    if access.is_entered || matches!(target.owner, Owner::Region(_)) {
        return Verdict::DependsOnCallers;
    }
    let clause = match node.kind {
        NodeKind::Adapter(inherited) => format!("the `@Requires` of `{inherited}`, which it overrides,"),
        _ => "the method's `@Requires`".to_owned(),
    };
    let object = match &target.object {
        Some(path) => describe(Some(path)),
        None => format!("objects owned by `{}`", target.owner),
    };
    Verdict::fails(format!("needs the lock that protects {object}, but {clause} does not list it (R4)"))
}

/// Whether the right to use one root gives the right to use another.
fn protects(held: &Objects, needed: &Objects) -> bool {
    match (&held.object, &needed.owner) {
        (Some(object), Owner::Region(region)) => object.as_class() == Some(region.class),
        (Some(_), _) => held.object == needed.object,
        (None, _) => held.owner == needed.owner,
    }
}
