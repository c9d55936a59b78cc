//! Whether the parameterised types in the sources are well-formed (JLS 4.5).
//!
//! The test needs subtyping, and so all class headers. A type in a header is resolved before that, so its test waits.

use std::cell::RefCell;

use super::{Model, Type};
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
    let Type::Class(class, arguments) = ty else { return };
    let parameters = model.bounded_parameters(class);
    for (parameter, &argument) in parameters.iter().zip(arguments) {
        let declared = parameter.upper.get();
        let bound = model.substitute(declared, parameters, arguments);
        let is_within_bound = match argument {
            Type::Wildcard(Wildcard::Extends(&limit) | Wildcard::Super(&limit)) => {
                model.is_castable(model.erasure(limit), model.erasure(bound))
            }
            Type::Wildcard(Wildcard::Unbounded) => true,
            // A wildcard for another parameter may have been substituted into the bound.
            _ if ty.has_wildcards() => {
                model.is_subtype(model.erasure(argument), model.erasure(bound)) || model.is_subtype(argument, bound)
            }
            _ => model.is_subtype_unchecked(argument, bound),
        };
        if !is_within_bound {
            let name = parameter.name;
            model
                .error(span, format!("type argument {argument} is not within bounds of type-variable {name}"))
                .hint(format!("{class} declares `{name} extends {declared}`"));
        }
    }
}
