//! Flow analysis of the checked tree: definite assignment, effectively final variables, checked exceptions.

mod assignment;
mod exceptions;
mod state;

pub use exceptions::thrown_by;

use super::check::tree::ClassBody;
use super::model::Model;

/// Analyses a top-level class with all that is nested in it. Errors come in javac's order.
pub fn analyze<'a>(model: &Model<'a>, class: &'a ClassBody<'a>) {
    let reporter = model.reporter;
    let earlier_errors = reporter.count();
    let final_uses = assignment::check(model, class);
    reporter.sort_by_position_from(earlier_errors);

    // A precise rethrow depends on which catch parameters the first pass has found to be reassigned.
    let earlier_errors = reporter.count();
    exceptions::check(model, class);
    reporter.sort_by_position_from(earlier_errors);

    for assignment::FinalUse { variable, span, user } in final_uses {
        if variable.is_reassigned.get() {
            let name = variable.name.text;
            reporter
                .error(span, format!("local variables referenced from {user} must be final or effectively final"))
                .hint(format!(
                    "{name} is assigned more than once; copy it into a new variable, or use an array or an atomic"
                ));
        }
    }
}
