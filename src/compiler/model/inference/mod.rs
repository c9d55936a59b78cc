//! Inference variables and their bounds (JLS 18).
//!
//! The JLS reduces constraint formulas to bounds. Here the ordinary tests do that: when subtyping or type equality
//! meets an open variable, it makes itself true by giving the variable a bound. So `List<String> <: List<α>` adds
//! `α = String`. There is no separate bound set: each variable holds its own bounds.
//!
//! - `incorporation` derives at once what follows from a new bound, so the bounds are always closed.
//! - `resolution` picks a type for each variable, its *instantiation*.
//! - The [`Trail`] records every change, so that trying a candidate method can be undone.

mod incorporation;
mod resolution;
mod variable;

pub(super) use self::incorporation::add_bound;
pub use self::resolution::resolve;
pub use self::variable::{Bound, BoundKind, InferenceVariable, Trail, open_variables};
use super::{Model, Type, TypeVariable};

/// An inference variable for each type parameter, with its declared bounds (JLS 18.1.3).
pub fn fresh_variables<'a>(model: &Model<'a>, parameters: &[&'a TypeVariable<'a>]) -> &'a [Type<'a>] {
    let variables = unbounded_variables(model, parameters);
    for (parameter, &variable) in parameters.iter().zip(variables) {
        let declared_bound = model.substitute(parameter.upper.get(), parameters, variables);
        // The test is made for the bounds that it adds.
        model.is_subtype(variable, declared_bound);
    }
    variables
}

pub fn unbounded_variables<'a>(model: &Model<'a>, parameters: &[&'a TypeVariable<'a>]) -> &'a [Type<'a>] {
    model.alloc_map(parameters, |parameter| Type::Inference(model.alloc(InferenceVariable::new(parameter.name))))
}

/// Closes the variables of a type that an error has made meaningless, so that they cause no second error.
pub(super) fn abandon<'a>(model: &Model<'a>, ty: Type<'a>) {
    for variable in open_variables([ty]) {
        model.trail.set_instantiation(variable, Type::Error);
    }
}

/// For a message: `ty` with its open variables replaced by what their bounds suggest.
pub fn guess<'a>(model: &Model<'a>, ty: Type<'a>) -> Type<'a> {
    let guess_variable = |ty| {
        let Type::Inference(variable) = ty else { return ty };
        let telling = |kind| variable.bounds().find(|bound| bound.kind == kind && !bound.is_variable());
        let best = telling(BoundKind::Equal).or_else(|| telling(BoundKind::Lower));
        best.map_or(ty, |bound| bound.ty)
    };
    // A bound may mention variables itself. Going on until none is left might never end.
    let once = model.map_variables(ty, &guess_variable);
    model.map_variables(once, &guess_variable)
}
