//! Says why a value cannot flow into a place, and which owners would let it.

use super::unify::Unifier;
use super::{Position, Value};
use crate::diagnostic::Diagnostic;
use crate::ownership::choices::{Choice, Declaration, Provenance, Suggestion};
use crate::ownership::substitution::Mapping;
use crate::ownership::types::{OwnedType, Owner};

struct Reason {
    note: String,
    hint: &'static str,
}

pub(super) fn explain(
    unifier: &Unifier,
    at: &Position,
    what: &str,
    value: &Value,
    target: &OwnedType,
) -> Box<Diagnostic> {
    let expected = unifier.variables.ty(target);
    let found = unifier.variables.ty(&value.ty);
    let wanted_owner = unifier.variables.owner(&expected.owner());
    let reason = reason(&expected, &found, &wanted_owner, &unifier.owner_of(value));
    let finding = at.refusal(format!("{what}: expected the owners `{expected}`, found `{found}`"));
    Box::new(finding.with_note(None, reason.note).with_hint(reason.hint))
}

/// `involved` are the declarations that the two types come from.
pub(super) fn suggest(
    unifier: &Unifier,
    involved: &[Provenance],
    value: &Value,
    target: &OwnedType,
) -> Vec<Suggestion> {
    let wanted = unifier.variables.owner(&target.owner());
    let actual = unifier.owner_of(value);
    let is_handed_out = |provenance: &&Provenance| matches!(provenance.declaration, Declaration::Result { .. });
    let choice = match (&wanted, &actual) {
        _ if wanted == actual || unifier.fixing_class(value).is_some() => Choice::SharedElements,
        (Owner::World(_), Owner::World(_)) => Choice::any_lock(),
        (Owner::World(level), _) | (_, Owner::World(level)) => Choice::Lock(*level),
        (Owner::Formal(_), Owner::Object(owner)) if owner.path.is_this() => {
            match involved.first().filter(is_handed_out) {
                Some(result) => return vec![result.suggest(Choice::Inside)],
                None => Choice::Shared,
            }
        }
        _ => Choice::Shared,
    };
    involved.iter().map(|provenance| provenance.suggest(choice)).collect()
}

fn reason(expected: &OwnedType, found: &OwnedType, wanted: &Owner, actual: &Owner) -> Reason {
    if expected.mentions(&Owner::is_unknown) || found.mentions(&Owner::is_unknown) {
        return Reason {
            note: "a cast cannot recover owners that the type before it had lost".to_owned(),
            hint: "keep the value at its own type",
        };
    }
    if let Owner::Object(owner) = actual
        && wanted != actual
    {
        return Reason {
            note: format!("the object is encapsulated in `{}`, and would escape from it (E3)", owner.path),
            hint: "hand out a copy, or give the object an owner outside with `@Owner`",
        };
    }
    if let Owner::Object(owner) = wanted
        && wanted != actual
    {
        return Reason {
            note: format!("`{}` must own the object, but others may still hold it (E3)", owner.path),
            hint: "keep a copy, or declare both places with one `@Owner`, such as `immutable`",
        };
    }
    if found.mentions(&Owner::is_object) && !expected.mentions(&Owner::is_object) {
        return Reason {
            note: "it holds encapsulated objects, which would escape with it (E3)".to_owned(),
            hint: "copy them too, or make them `immutable`",
        };
    }
    if *actual == Owner::Thread && wanted.is_global() {
        return Reason {
            note: "nothing that belongs to `thisThread` may reach another thread (R5)".to_owned(),
            hint: "mark its class `@Shared` or `@Immutable`",
        };
    }
    Reason { note: "an object's owner never changes (E1)".to_owned(), hint: "say which owner is meant with `@Owner`" }
}
