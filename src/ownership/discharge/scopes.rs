//! What becomes of the names in an obligation when it leaves a node, or an override.

use crate::ownership::graph::{NodeId, NodeKind, Override};
use crate::ownership::obligations::{Access, Acquire, Lock, Obligation, Use};
use crate::ownership::path::{AccessPath, PathRoot};
use crate::ownership::substitution::Mapping;
use crate::ownership::types::{Formal, Objects, OwnedType, Owner};

/// Forgets a node's locals, and outside a method the formals and arguments of its closures.
pub struct LeavingNode {
    node: NodeId,
    is_outermost: bool,
}

impl LeavingNode {
    pub fn new(node: NodeId, kind: NodeKind) -> Self {
        Self { node, is_outermost: matches!(kind, NodeKind::Method(_) | NodeKind::Creation) }
    }
}

impl Mapping for LeavingNode {
    fn leaf(&self, leaf: &OwnedType) -> OwnedType {
        match leaf {
            OwnedType::Formal(formal) if self.is_outermost && formal.adapter.is_some() => {
                OwnedType::any(Owner::Unknown)
            }
            _ => leaf.clone(),
        }
    }

    fn path(&self, path: &AccessPath) -> Option<AccessPath> {
        let is_lost = match path.root {
            PathRoot::Local(node, _) => node == self.node || self.is_outermost,
            PathRoot::Argument { adapter, .. } => self.is_outermost && adapter.is_some(),
            PathRoot::Class(_) => false,
        };
        if is_lost { None } else { Some(path.clone()) }
    }
}

/// An override's obligation in terms of the method that it overrides; `None` if those cannot express it.
pub fn restate_for_overridden(entry: &Override, obligation: &Obligation) -> Option<Obligation> {
    let restated = obligation.map(&LeavingOverride(entry));
    let has_lost_owner = restated.mentions(Owner::is_unknown);
    match restated {
        Obligation::Acquire(acquire) if has_lost_owner && acquire.lock.is_internal() => {
            Some(Obligation::Acquire(Acquire { lock: Lock { owner: Owner::Immutable, ..acquire.lock }, ..acquire }))
        }
        // A lock of unknown level may be taken by a thread that holds no other.
        Obligation::Acquire(_) => Some(restated),
        Obligation::Use(ref usage)
            if has_lost_owner || usage.access.target.object.is_none() && usage.protectors.is_empty() =>
        {
            as_access_to_receiver(entry, obligation).or((!has_lost_owner).then_some(restated))
        }
        // No caller can hold a lock that has lost its name.
        Obligation::Access(Access { target: Objects { owner: Owner::World(_), object: None }, .. }) => {
            as_access_to_receiver(entry, obligation)
        }
        _ if has_lost_owner => as_access_to_receiver(entry, obligation),
        _ => Some(restated),
    }
}

/// Whoever may use all that has the closure's owner holds the lock at the root of that owner.
fn as_access_to_receiver(entry: &Override, obligation: &Obligation) -> Option<Obligation> {
    let (Obligation::Access(access) | Obligation::Use(Use { access, .. })) = obligation else { return None };
    let this_owner = entry.class_bindings.first()?;
    let owner = this_owner.actual.owner();
    if !owner.is_object() || Objects::all_of(owner).root() != access.target {
        return None;
    }
    let target = Objects::all_of(Owner::Formal(this_owner.formal));
    let Obligation::Use(mut usage) = obligation.clone() else {
        return Some(Obligation::Access(Access { target, ..*access }));
    };
    usage.retarget(target);
    Some(Obligation::Use(usage))
}

/// Undoes the substitution into an adapter, as far as it can.
struct LeavingOverride<'a>(&'a Override);

impl LeavingOverride<'_> {
    /// The first formal of the overridden method's class whose actual passes the test.
    fn class_formal(&self, test: impl Fn(&OwnedType) -> bool) -> Option<Formal> {
        let binding = self.0.class_bindings.iter().find(|binding| test(&binding.actual))?;
        Some(binding.formal)
    }
}

impl Mapping for LeavingOverride<'_> {
    fn leaf(&self, leaf: &OwnedType) -> OwnedType {
        if let OwnedType::Formal(formal) = leaf
            && formal.adapter == Some(self.0.adapter)
        {
            return OwnedType::Formal(Formal { adapter: None, ..*formal });
        }
        self.class_formal(|actual| actual == leaf).map_or(OwnedType::any(Owner::Unknown), OwnedType::Formal)
    }

    fn path(&self, path: &AccessPath) -> Option<AccessPath> {
        match path.root {
            PathRoot::Argument { adapter, index } if adapter == Some(self.0.adapter) => {
                Some(path.with_root(PathRoot::Argument { adapter: None, index }))
            }
            PathRoot::Class(_) => Some(path.clone()),
            _ => None,
        }
    }

    /// An owner whose parts have no name there may still be, as a whole, what a formal stands for.
    fn owner(&self, owner: &Owner) -> Owner {
        let restated = self.owner_by_parts(owner);
        if !restated.is_unknown() || owner.is_unknown() {
            return restated;
        }
        let formal = self.class_formal(|actual| !actual.is_ownerless() && actual.owner() == *owner);
        formal.map_or(Owner::Unknown, Owner::Formal)
    }
}
