//! Chooses the owners that unification has left open, so that the obligations have a chance to be met.
//!
//! What a shared object holds is shared too, and what holds an encapsulated object lies inside its owner. An object
//! that must be a lock is owned by `world`. All others belong to the thread. In `new Thread(() -> log.add(x))`, the
//! lambda is shared since the thread keeps it, and so `log` and `x` are, which the lambda holds.

use super::variables::Variables;
use crate::ownership::graph::{Action, Node};
use crate::ownership::obligations::{Obligation, Outside};
use crate::ownership::substitution::Mapping;
use crate::ownership::types::{Owner, Variable};
use crate::program::Symbol;

/// The objects that are locked.
#[derive(Clone, Copy)]
struct Locked<'a> {
    owners: &'a [Owner],
    levels: &'a [(Owner, Symbol)],
}

impl Locked<'_> {
    fn lock_owner(self, variables: &Variables, open: Variable) -> Owner {
        let named = self.levels.iter().find(|(owner, _)| variables.open_owner(owner) == Some(open));
        named.map_or_else(Owner::world, |&(_, level)| Owner::World(level))
    }
}

/// `owners` are those of the objects that are locked, and `levels` has a level for some of them.
pub fn choose_owners(variables: &mut Variables, nodes: &[Node], owners: &[Owner], levels: &[(Owner, Symbol)]) {
    let locked = Locked { owners, levels };
    let mut nestings = Vec::new();
    let mut locks = Vec::new();
    for site in nodes.iter().flat_map(|node| &node.sites) {
        match &site.action {
            Action::Owe(Obligation::Outside(nesting)) if !nesting.is_negated => nestings.push(nesting),
            Action::Owe(Obligation::IsLock(owner)) => locks.push(owner),
            _ => {}
        }
    }
    follow_nestings(variables, &nestings, locked);
    for lock in locks {
        if let Some(open) = variables.open_owner(lock) {
            variables.bind_owner(open, locked.lock_owner(variables, open));
            follow_nestings(variables, &nestings, locked);
        }
    }
    variables.close();
}

/// Goes on until no nesting decides another variable.
fn follow_nestings(variables: &mut Variables, nestings: &[&Outside], locked: Locked) {
    let mut changed = true;
    while changed {
        changed = false;
        for nesting in nestings {
            changed |= follow_nesting(variables, nesting, locked);
        }
    }
}

/// Says whether it has bound a variable.
fn follow_nesting(variables: &mut Variables, nesting: &Outside, locked: Locked) -> bool {
    match (variables.owner(&nesting.outer), variables.owner(&nesting.inner)) {
        (Owner::Variable(open), inner @ (Owner::Region(_) | Owner::Object(_) | Owner::Formal(_))) => {
            variables.bind_owner(open, inner)
        }
        (Owner::Variable(open), Owner::World(_) | Owner::Immutable) => {
            let owner = if variables.is_among(open, locked.owners) {
                locked.lock_owner(variables, open)
            } else {
                Owner::Immutable
            };
            variables.bind_owner(open, owner)
        }
        (outer @ Owner::Object(_), Owner::Variable(open)) => variables.bind_owner(open, outer),
        _ => false,
    }
}
