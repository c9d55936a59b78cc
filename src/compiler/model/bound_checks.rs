//! Whether the parameterised types in the sources are well-formed (JLS 4.5).
//!
//! The test needs subtyping, and so all class headers. A type in a header is resolved before that, so its test waits.

use std::cell::RefCell;

use super::{Model, Type, TypeVariable};
use crate::compiler::report::Span;
use crate::compiler::syntax::ast::Wildcard;

#[derive(Default)]
pub struct BoundChecks<'a> {
    waiting: RefCell<Vec<(Type<'a>, Span)>>,
}

impl<'a> BoundChecks<'a> {
    pub(super) fn defer(&self, ty: Type<'a>, span: Span) {
        self.waiting.borrow_mut().push((ty, span));
    }

    /// Checks the type arguments written so far against the bounds of their parameters.
    pub fn run(&self, model: &Model<'a>) {
        for (ty, span) in self.waiting.take() {
            check_arguments(model, ty, span);
        }
    }
}

fn check_arguments<'a>(model: &Model<'a>, ty: Type<'a>, span: Span) {
    let Some((parameter, argument)) = model.argument_out_of_bounds(ty) else { return };
    let name = parameter.name;
    model.error(span, format!("type argument {argument} is not within bounds of type-variable {name}")).hint(format!(
        "{} declares `{name} extends {}`",
        model.erasure(ty),
        parameter.upper.get()
    ));
}

impl<'a> Model<'a> {
    /// The first type argument that does not fit its parameter, and that parameter.
    pub fn argument_out_of_bounds(&self, ty: Type<'a>) -> Option<(&'a TypeVariable<'a>, Type<'a>)> {
        let Type::Class(class, arguments) = ty else { return None };
        let parameters = self.bounded_parameters(class);
        let mut pairs = parameters.iter().copied().zip(arguments.iter().copied());
        pairs.find(|&(parameter, argument)| {
            !is_within_bound(self, argument, self.substitute(parameter.upper.get(), parameters, arguments))
        })
    }
}

/// A wildcard for another parameter may have been substituted into the bound, or be the bound itself.
fn is_within_bound<'a>(model: &Model<'a>, argument: Type<'a>, bound: Type<'a>) -> bool {
    match (argument, bound) {
        (Type::Wildcard(Wildcard::Unbounded), _) | (Type::Wildcard(_), Type::Wildcard(_)) => true,
        (Type::Wildcard(Wildcard::Extends(&limit) | Wildcard::Super(&limit @ Type::Variable(_))), _) => {
            model.is_castable(bound, limit)
        }
        (Type::Wildcard(Wildcard::Super(&limit)), _) => model.is_erased_subtype(limit, bound),
        (_, Type::Wildcard(Wildcard::Super(&lower))) => model.is_subtype(argument, lower),
        (_, Type::Wildcard(_)) => argument.is_error(),
        _ => model.is_subtype(argument, bound),
    }
}
