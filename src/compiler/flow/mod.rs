//! Flow analysis of the checked tree: definite assignment, effectively final variables, checked exceptions.

mod assignment;
mod exceptions;
mod state;

pub use exceptions::thrown_by;

use super::check::tree::ClassBody;
use super::model::Model;

/// Analyses a top-level class with all that is nested in it. Errors come in javac's order.
pub fn analyze<'a>(model: &Model<'a>, class: &'a ClassBody<'a>) {
    let errors = model.reporter.count();
    let captures = assignment::check(model, class);
    model.reporter.sort_by_position_from(errors);
    let errors = model.reporter.count();
    exceptions::check(model, class);
    model.reporter.sort_by_position_from(errors);
    for assignment::Capture { variable, span, user } in captures {
        if variable.is_reassigned.get() {
            model
                .error(span, format!("local variables referenced from {user} must be final or effectively final"))
                .hint(format!(
                    "{} is assigned more than once; copy it into a new variable, or use an array or an atomic",
                    variable.name.text
                ));
        }
    }
}
