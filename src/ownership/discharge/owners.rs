//! The obligations that only compare owners. They need nothing of their site, and wait for a caller if a formal
//! decides.

use super::Verdict;
use crate::ownership::obligations::Outside;
use crate::ownership::types::Owner;

/// An owner lies outside an object if it lies outside that object's owner, so the inner one steps outward until the two
/// can be compared.
pub fn simplify(mut outside: Outside) -> Outside {
    while let Owner::Object(inner) = &outside.inner
        && lies_outside(&outside.outer, &outside.inner).is_none()
    {
        outside.inner = inner.owner.clone();
    }
    outside
}

/// The paper's `⪰`, where these two owners alone decide it. Whatever is shared lies outside everything else.
fn lies_outside(outer: &Owner, inner: &Owner) -> Option<bool> {
    match (outer, inner) {
        (Owner::Unknown, _) | (_, Owner::Unknown) => Some(false),
        (Owner::Object(outer), Owner::Object(inner)) if outer.path == inner.path => Some(true),
        (Owner::World(_) | Owner::Immutable, _) | (Owner::Region(_), Owner::Thread) => Some(true),
        // A class's initialiser uses its static objects without a lock, so they are reached only through the class.
        (Owner::Region(outer), Owner::Region(inner)) => Some(outer.class == inner.class),
        (_, Owner::Object(_)) => None,
        (Owner::Object(_), _) => Some(false),
        (Owner::Formal(_), _) | (_, Owner::Formal(_)) if outer != inner => None,
        _ => Some(outer == inner),
    }
}

/// For an obligation that has been through [`simplify`].
pub(super) fn judge_outside(Outside { outer, inner, is_negated }: &Outside) -> Verdict {
    let Some(is_outside) = lies_outside(outer, inner) else { return Verdict::DependsOnCallers };
    // Of an unknown owner neither the relation nor its negation can be shown.
    if is_outside != *is_negated && !outer.is_unknown() && !inner.is_unknown() {
        Verdict::Met
    } else if *is_negated {
        Verdict::fails(format!("fails, since `{outer}` lies outside `{inner}`"))
    } else if *outer == Owner::Thread {
        Verdict::fails_with_hint(
            "would let other threads reach an object that belongs to `thisThread` (R5)",
            "mark its class `@Shared` or `@Immutable`, or declare it with `@Owner(\"immutable\")`",
        )
    } else {
        Verdict::fails(format!("would let an object owned by `{inner}` refer to one inside `{outer}` (E3)"))
    }
}

pub(super) fn judge_same(left: &Owner, right: &Owner) -> Verdict {
    if left == right && !left.is_unknown() {
        return Verdict::Met;
    }
    match (left, right) {
        (Owner::Formal(_), other) | (other, Owner::Formal(_)) if !other.is_object() => Verdict::DependsOnCallers,
        (other, Owner::Thread) | (Owner::Thread, other) => {
            Verdict::fails(format!("needs an object that belongs to `thisThread`, but its owner is `{other}` (R5)"))
        }
        _ => Verdict::fails(format!("needs one owner, but has both `{left}` and `{right}` (E1)")),
    }
}

pub(super) fn judge_admits(claimed: &Owner, fixed: &Owner) -> Verdict {
    match claimed {
        Owner::Formal(_) => Verdict::DependsOnCallers,
        Owner::World(_) if claimed != fixed => {
            Verdict::fails(format!("takes an object whose owner is `{fixed}` for a lock owned by `{claimed}` (D6)"))
        }
        _ => Verdict::Met,
    }
}

pub(super) fn judge_is_lock(owner: &Owner) -> Verdict {
    match owner {
        Owner::Formal(_) => Verdict::DependsOnCallers,
        Owner::World(_) => Verdict::Met,
        _ => Verdict::fails_with_hint(
            format!("needs an object that is its own lock, but its owner is `{owner}` (D6)"),
            "declare it with `@Owner(\"world\")`, or lock an object of a `@Shared` class",
        ),
    }
}
