//! Whether one of the paper's theorems makes an annotation a guarantee against data races.
//!
//! Theorem 5.1 asks for name protection of a place whose values have no other name, and a guard with no variable but
//! `this` and `itself`. Theorem 5.2 asks for value protection, and a guard with no variable but `itself`.

use super::{Protection, Values};
use crate::diagnostic::{Diagnostic, Kind, Severity};
use crate::guards::Analysis;
use crate::guards::annotation::Subject;
use crate::guards::guard::{Guard, Root};
use crate::guards::index::is_visible_to_clients;
use crate::guards::points_to::{Birth, may_change};

impl<'p> Values<'_, 'p> {
    pub fn verdict(&self, analysis: &mut Analysis<'p>, guard: &Guard<'p>, protection: &Protection<'p>) -> Diagnostic {
        let verdict = match self.theorem(analysis, guard, protection) {
            Ok(theorem) => format!("is a guarantee against races, by {theorem}"),
            Err(reason) => format!("is no guarantee against races: {reason}"),
        };
        let message = format!("@GuardedBy({:?}) on {} {verdict}", guard.text, guard.subject);
        Diagnostic { severity: Severity::Note, ..Diagnostic::error(Kind::Guard, guard.subject.place(), message) }
    }

    fn theorem(
        &self,
        analysis: &mut Analysis<'p>,
        guard: &Guard<'p>,
        protection: &Protection<'p>,
    ) -> Result<&'static str, String> {
        let root = guard.path.as_ref().map_err(|_| "its guard does not name one fixed lock")?.root;
        let ty = match guard.subject {
            Subject::Field(field) => field.ty,
            Subject::Local(local) => analysis.type_of_local(local, local.register),
            Subject::Method(_) => {
                return Err("it binds the callers, and the theorems are about fields and variables".into());
            }
        };
        let is_field = matches!(guard.subject, Subject::Field(_));
        if matches!(root, Root::Variable(_)) || root == Root::This && !is_field {
            return Err("its guard starts from a variable, which may be another object at each use".into());
        }
        let name_is_protected = analysis.name_lapses(guard).is_empty();
        let unless_named = "Theorem 5.1 needs the name protected, which it is not (`--guards name` shows where)";
        if !may_change(ty) {
            let theorem = "Theorem 5.1: the name is protected, and holds no object that could change through an alias";
            let reason = format!("it holds no object for value protection to protect, and {unless_named}");
            return if name_is_protected { Ok(theorem) } else { Err(reason) };
        }
        let not_by_value = match root {
            _ if !protection.exposures.is_empty() => "Theorem 5.2 needs the value protected, which it is not",
            Root::This => "Theorem 5.2 allows no `this` in the guard, since two holders may share a value",
            _ => {
                return self.contact_with_clients(analysis).map_or(
                    Ok("Theorem 5.2: the value is protected, by a lock that is the same wherever it is used"),
                    Err,
                );
            }
        };
        match name_is_protected {
            false => Err(format!("{not_by_value}; {unless_named}")),
            true if protection.exposures.is_empty() && self.is_confined(analysis) => Ok(
                "Theorem 5.1: the name is protected, and no alias of the value leaves its holder or outlasts the lock",
            ),
            true => {
                Err(format!("{not_by_value}; Theorem 5.1 needs a value without aliases, and this one may have some"))
            }
        }
    }

    /// How code that was not checked gets at a guarded object.
    fn contact_with_clients(&self, analysis: &Analysis<'p>) -> Option<String> {
        let points_to = self.points_to;
        if analysis.index.has_main() {
            return None;
        }
        if self.objects.iter().any(|object| points_to.graph.object(object).birth == Birth::Outside) {
            return Some("the value comes from callers outside the inputs, which may go on using it".to_owned());
        }
        let returns_it = |method| {
            let result = points_to.flows.get(&method).and_then(|flow| flow.result);
            is_visible_to_clients(method) && result.is_some_and(|node| self.is_among(points_to.objects_at(node)))
        };
        let method = analysis.index.methods.iter().copied().find(|&method| returns_it(method))?;
        Some(format!("`{method}` returns the value to callers outside the inputs, which were not checked"))
    }
}
