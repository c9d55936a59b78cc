//! R4, R5 and D7: which lock an access needs, and the order in which locks are taken.

use super::super::duties::{Access, Acquire, Duty, Lock, Role};
use super::super::terms::{Owner, Path, Root};
use super::{Discharge, Here, Trace, describe};
use crate::program::Symbol;

#[derive(Clone, Copy, PartialEq)]
enum Level {
    /// No other thread can hold it.
    Free,
    /// Inside the library, below every named level.
    Internal,
    Named(Symbol),
    /// It depends on a formal.
    Open,
    Unknown,
}

fn level(lock: &Lock) -> Level {
    match (&lock.owner, lock.is_internal) {
        (Owner::Formal(_), _) => Level::Open,
        (Owner::Immutable | Owner::Unknown, true) => Level::Internal,
        (Owner::World(level), false) => Level::Named(*level),
        (Owner::Unknown, false) => Level::Unknown,
        _ => Level::Free,
    }
}

pub(super) fn may_block(lock: &Lock) -> bool {
    level(lock) != Level::Free
}

impl Discharge<'_, '_> {
    pub(super) fn access(&mut self, here: Here, access: Access, trace: &Trace) {
        let counts = !access.is_detached;
        let is_fresh =
            |object: Option<&Path>| counts && object.is_some_and(|object| here.context.fresh.contains(object));
        let is_held = |object: Option<&Path>| {
            counts && object.is_some() && here.context.held.iter().any(|held| held.object.as_ref() == object)
        };
        if is_fresh(access.object.as_ref()) {
            return;
        }
        let guard = match &access.owner {
            Owner::Thread => return,
            Owner::Immutable if !access.writes => return,
            Owner::World(_) if access.is_entered || is_held(access.object.as_ref()) => return,
            Owner::Object(outer) => {
                let outer =
                    Access { owner: outer.1.clone(), object: Some(outer.0.clone()), is_entered: false, ..access };
                return self.access(here, outer, trace);
            }
            Owner::Region(region) => {
                self.touch(here.node, *region, &access, trace);
                let class = Path::class(region.class);
                if is_held(Some(&class)) {
                    return;
                }
                Access { object: None, is_entered: false, ..access }
            }
            _ => Access { is_entered: access.is_entered || is_held(access.object.as_ref()), ..access },
        };
        let trace = &Trace { lock: trace.lock.clone().or_else(|| guard.object.clone()), ..trace.clone() };
        let is_local = |path: &Path| matches!(path.root, Root::Local(node, _) if node == here.node);
        let is_nameless = guard.object.as_ref().is_none_or(is_local) && !matches!(guard.owner, Owner::Region(_));
        if !matches!(guard.owner, Owner::Formal(_))
            && (guard.is_detached || is_nameless || guard.owner == Owner::Unknown)
        {
            return self.unguarded(&guard, trace);
        }
        if self.is_beyond_requires(here, &guard, trace) {
            self.pass_on(here.node, Duty::Access(guard), trace);
        }
    }

    /// Checks the access against a written `requires` clause, and says whether the callers must hear of it too.
    fn is_beyond_requires(&mut self, here: Here, access: &Access, trace: &Trace) -> bool {
        let node = &self.graph.nodes[here.node.0];
        let Some(requires) = node.clauses.requires.as_ref().filter(|_| !access.is_detached) else { return true };
        let covers = |(owner, object): &(Owner, Option<Path>)| match (owner.root(object.as_ref()), &access.owner) {
            ((_, Some(object)), Owner::Region(region)) => *object == Path::class(region.class),
            ((_, Some(object)), _) => Some(object) == access.object.as_ref(),
            ((owner, None), needed) => owner == needed,
        };
        let is_covered = requires.iter().any(covers);
        if is_covered || access.is_entered || matches!(access.owner, Owner::Region(_)) {
            // An override may know more of its object's owner than the caller does.
            return !is_covered || matches!(node.role, Role::Adapter(_));
        }
        let clause = match node.role {
            Role::Adapter(inherited) => format!("the `@Requires` of `{inherited}`, which it overrides,"),
            _ => "the method's `@Requires`".to_owned(),
        };
        let object =
            access.object.as_ref().map_or(format!("objects owned by `{}`", access.owner), |path| describe(Some(path)));
        self.fail(trace, &format!("needs the lock that protects {object}, but {clause} does not list it (R4)"), None);
        false
    }

    /// The access has reached a place where no caller can help.
    pub(super) fn unguarded(&mut self, access: &Access, trace: &Trace) {
        let names: Vec<_> = trace
            .blamed
            .0
            .held
            .iter()
            .filter(|held| held.entered.is_some())
            .map(|held| describe(held.object.as_ref()))
            .collect();
        let held = if names.is_empty() {
            "no lock is held".to_owned()
        } else {
            format!("only {} is held", names.join(" and "))
        };
        let (problem, hint) = match &access.owner {
            Owner::Region(region) => return self.statics.note_unlocked(*region, held, trace),
            Owner::World(level) => {
                let lock = trace.lock.as_ref();
                let lock = lock
                    .filter(|path| !path.label.starts_with('('))
                    .map_or("its own lock".to_owned(), |path| format!("the lock of `{path}`"));
                (
                    format!("needs a lock (R4): the object is protected by {lock}, of level `{level}`, and {held}"),
                    "do it inside `synchronized` on that object",
                )
            }
            Owner::Immutable => (
                format!(
                    "changes an object that threads share without a lock (R4): its owner is `immutable`, and {held}"
                ),
                "give it a lock: mark its class `@Shared` or its place `@Owner(\"world\")`, and use `synchronized`",
            ),
            Owner::Unknown => {
                ("uses an object whose owner was lost in a cast".to_owned(), "keep the value at its own type")
            }
            _ => return,
        };
        self.fail(trace, &problem, Some(hint));
    }

    pub(super) fn acquire(&mut self, here: Here, acquire: Acquire, trace: &Trace) {
        let node = &self.graph.nodes[here.node.0];
        let is_it = |object: &Option<Path>| object.is_some() && *object == acquire.object;
        let is_required = matches!(node.role, Role::Inline)
            && node.clauses.requires.iter().flatten().any(|(_, object)| is_it(object));
        let is_reentry = is_required || here.context.held.iter().any(|held| is_it(&held.object));
        if !may_block(&acquire.lock) || is_reentry && !acquire.waits {
            return;
        }
        for held in here.context.held.iter().filter(|held| !is_it(&held.object)) {
            self.order(here, &held.lock, acquire.lock.clone(), acquire.waits, trace);
        }
        let covers = |(owner, object): &(Owner, Option<Path>)| match (owner, &acquire.lock.owner) {
            (Owner::World(listed), Owner::World(taken)) if self.declarations.levels.is_above(*listed, *taken) => true,
            _ => is_it(object) || object.is_none() && *owner == acquire.lock.owner,
        };
        if node
            .clauses
            .locks
            .as_ref()
            .is_some_and(|locks| !acquire.lock.is_internal && !is_required && !locks.iter().any(covers))
        {
            let clause = if let Role::Adapter(inherited) = node.role {
                format!("the `@Locks` of `{inherited}`")
            } else {
                "the method's `@Locks`".to_owned()
            };
            self.fail(
                trace,
                &format!("takes a lock owned by `{}`, which {clause} does not allow (D7)", acquire.lock.owner),
                None,
            );
        }
        self.pass_on(here.node, Duty::Acquire(acquire), trace);
    }

    pub(super) fn order(&mut self, here: Here, held: &Lock, acquired: Lock, waits: bool, trace: &Trace) {
        // A wait gives up the root lock, and another thread may then block on a monitor inside it.
        let is_exposed = waits && !held.is_internal && matches!(held.owner, Owner::Object(_) | Owner::Region(_));
        let (problem, hint) = match (level(held), level(&acquired)) {
            (_, Level::Free) => return,
            (Level::Free, _) if is_exposed => {
                ("gives up a lock while a monitor that it may protect is held (D7)".to_owned(), None)
            }
            (Level::Free, _) => return,
            (Level::Named(_) | Level::Unknown, _) if acquired.is_internal => return,
            (Level::Open, _) | (_, Level::Open) => {
                return self.pass_on(here.node, Duty::Order { held: held.clone(), acquired, waits }, trace);
            }
            (Level::Named(high), Level::Named(low)) if self.declarations.levels.is_above(high, low) => return,
            (Level::Named(held), Level::Named(taken)) => {
                let problem = format!(
                    "takes a lock of level `{taken}` while one of level `{held}` is held, and `{held}` is not above `{taken}` (D7)"
                );
                let hint = match held == taken || self.declarations.levels.is_above(taken, held) {
                    true => "take locks in descending order of level; two of one level can never be held together"
                        .to_owned(),
                    false => format!("declare the order with `@LockLevels(\"{held} > {taken}\")`"),
                };
                (problem, Some(hint))
            }
            (Level::Internal, _) => ("takes a lock while the library holds one of its own (D7)".to_owned(), None),
            _ => (
                "takes a lock while another is held, and the level of one of them is not known here (D7)".to_owned(),
                None,
            ),
        };
        self.fail(trace, &problem, hint.as_deref());
    }
}
