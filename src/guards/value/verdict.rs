//! Whether one of the paper's theorems makes an annotation a guarantee against data races.
//!
//! Theorem 5.1 asks for name protection of a place whose values have no other name, and a guard with no variable but
//! `this` and `itself`. Theorem 5.2 asks for value protection, and a guard with no variable but `itself`.

use super::{GuardedObjects, ValueCheck};
use crate::diagnostic::{Diagnostic, Kind, Severity};
use crate::guards::annotation::Subject;
use crate::guards::guard::{Guard, Root};
use crate::guards::index::{Index, is_visible_to_clients};
use crate::guards::name;
use crate::guards::points_to::{Creation, may_change};
use crate::guards::prover::LockProver;
use crate::guards::resolve::type_of_register;

const NAME_IS_UNPROTECTED: &str = "Theorem 5.1 needs the name protected, which it is not (`--guards name` shows where)";

pub fn verdict<'p>(
    prover: &mut LockProver<'p>,
    objects: &GuardedObjects<'_, 'p>,
    guard: &Guard<'p>,
    checked: &ValueCheck<'p>,
) -> Diagnostic {
    let value_is_protected = checked.violations.is_empty() && !checked.is_suppressed;
    let verdict = match theorem(prover, objects, guard, value_is_protected) {
        Ok(theorem) => format!("is a guarantee against races, by {theorem}"),
        Err(reason) => format!("is no guarantee against races: {reason}"),
    };
    let message = format!("@GuardedBy({:?}) on {} {verdict}", guard.text, guard.subject);
    Diagnostic { severity: Severity::Note, ..Diagnostic::error(Kind::Guard, guard.subject.place(), message) }
}

/// The theorem that applies, or why none does.
fn theorem<'p>(
    prover: &mut LockProver<'p>,
    objects: &GuardedObjects<'_, 'p>,
    guard: &Guard<'p>,
    value_is_protected: bool,
) -> Result<&'static str, String> {
    let Ok(path) = &guard.path else { return Err("its guard does not name one fixed lock".into()) };
    let ty = match guard.subject {
        Subject::Field(field) => field.ty,
        Subject::Local(local) => type_of_register(&mut prover.tracer.index, local.method, local.register, local.from),
        Subject::Method(_) => {
            return Err("it binds the callers, and the theorems are about fields and variables".into());
        }
    };
    if matches!((path.root, guard.subject), (Root::Variable(_), _) | (Root::This, Subject::Local(_))) {
        return Err("its guard starts from a variable, which may be another object at each use".into());
    }

    let earlier_suppressions = prover.suppressions;
    let uses = name::uses(&mut prover.tracer, guard.subject);
    let name_is_protected =
        name::violations(prover, guard, &uses).is_empty() && prover.suppressions == earlier_suppressions;
    if !may_change(ty) {
        if !name_is_protected {
            return Err(format!("it holds no object for value protection to protect, and {NAME_IS_UNPROTECTED}"));
        }
        return Ok("Theorem 5.1: the name is protected, and holds no object that could change through an alias");
    }
    if value_is_protected && path.root != Root::This {
        require_hidden_from_clients(&prover.tracer.index, objects)?;
        return Ok("Theorem 5.2: the value is protected, by a lock that is the same wherever it is used");
    }

    let not_by_value = if value_is_protected {
        "Theorem 5.2 allows no `this` in the guard, since two holders may share a value"
    } else {
        "Theorem 5.2 needs the value protected, which it is not"
    };
    if !name_is_protected {
        return Err(format!("{not_by_value}; {NAME_IS_UNPROTECTED}"));
    }
    if value_is_protected && objects.are_confined(&mut prover.tracer) {
        return Ok(
            "Theorem 5.1: the name is protected, and no alias of the value leaves its holder or outlasts the lock",
        );
    }
    Err(format!("{not_by_value}; Theorem 5.1 needs a value without aliases, and this one may have some"))
}

/// The error says how code that was not checked gets at a guarded object.
fn require_hidden_from_clients<'p>(index: &Index<'p>, objects: &GuardedObjects<'_, 'p>) -> Result<(), String> {
    if index.has_main() {
        return Ok(());
    }
    let points_to = objects.points_to;
    if objects.direct.iter().any(|object| points_to.graph.object(object).creation == Creation::Outside) {
        return Err("the value comes from callers outside the inputs, which may go on using it".to_owned());
    }
    for &method in index.methods().iter() {
        if is_visible_to_clients(method)
            && let Some(result) = points_to.methods.get(&method).and_then(|pointers| pointers.result)
            && objects.are_among(points_to.objects_at(result))
        {
            return Err(format!("`{method}` returns the value to callers outside the inputs, which were not checked"));
        }
    }
    Ok(())
}
