//! Why an expression does not fit its target. Most mismatches only rule out an overload, so the text is made on demand.

use crate::compiler::model::{Model, Type, inference};
use crate::compiler::report::Span;

pub type Compatibility<'a> = Result<(), Mismatch<'a>>;

#[derive(Clone, Copy)]
pub struct Mismatch<'a> {
    pub span: Span,
    pub target: Type<'a>,
    pub cause: MismatchCause<'a>,
}

#[derive(Clone, Copy)]
pub enum MismatchCause<'a> {
    /// The expression has this type.
    Type(Type<'a>),
    NotFunctional,
    /// A message, in which `%` stands for the target.
    Other(&'static str),
}

impl<'a> Mismatch<'a> {
    pub fn of_types(span: Span, found: Type<'a>, target: Type<'a>) -> Self {
        Self { span, target, cause: MismatchCause::Type(found) }
    }

    pub fn other(span: Span, target: Type<'a>, message: &'static str) -> Self {
        Self { span, target, cause: MismatchCause::Other(message) }
    }

    pub fn not_functional(span: Span, target: Type<'a>) -> Self {
        Self { span, target, cause: MismatchCause::NotFunctional }
    }

    /// Reports it, unless it only echoes an earlier error.
    pub fn report(self, model: &Model<'a>) {
        let target = inference::guess(model, self.target);
        if target.mentions_error() {
            return;
        }
        let report = |message: String| model.error(self.span, format!("incompatible types: {message}"));
        match self.cause {
            MismatchCause::Type(found) => {
                let found = inference::guess(model, found);
                if found.mentions_error() {
                    return;
                }
                if is_number(found) && is_number(target) {
                    report(format!("possible lossy conversion from {found} to {target}"))
                        .hint(format!("if that is intended, cast it: `({target})`"));
                } else {
                    report(format!("{found} cannot be converted to {target}"))
                        .maybe_hint(conversion_hint(model, found, target));
                }
            }
            MismatchCause::NotFunctional => report(format!("{target} is not a functional interface"))
                .hint("a lambda or method reference needs an interface with exactly one abstract method"),
            MismatchCause::Other(message) => {
                report(message.replace('%', &target.to_string()));
            }
        }
    }
}

fn is_number(ty: Type) -> bool {
    ty.primitive().is_some_and(|primitive| primitive.is_numeric())
}

fn conversion_hint<'a>(model: &Model<'a>, found: Type<'a>, target: Type<'a>) -> Option<String> {
    let hint = if found.class().is_some() && found.class() == target.class() {
        "type arguments must match exactly, unless the target has a wildcard such as `? extends T`"
    } else if found.is_reference() && found.is_proper() && target.is_proper() && model.is_subtype(target, found) {
        return Some(format!("if the value is known to have the type {target}, cast it"));
    } else if found.is_primitive() && target == Type::BOOLEAN {
        "a condition needs a comparison, such as `==`"
    } else if found.is_primitive() && target == model.string() {
        "`String.valueOf(..)` makes a string of it"
    } else if found == model.string() && target == Type::INT {
        "`Integer.parseInt(..)` reads a number from a string"
    } else if found.is_capture() && target.is_reference() {
        "a wildcard stands for some unknown type"
    } else if target.is_capture() {
        "a wildcard stands for some unknown type, so only null is sure to fit it"
    } else {
        return None;
    };
    Some(hint.to_owned())
}
