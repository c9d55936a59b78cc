//! Subtyping, containment and type equality (JLS 4.10, 4.5.1).
//!
//! A test that meets an open inference variable makes itself true by giving that variable a bound.

use super::{Model, Relation, Type, TypeVariable};
use crate::compiler::syntax::ast::Wildcard;
use crate::limits;

impl<'a> Model<'a> {
    /// Runs a recursive test, which fails if it has come implausibly deep or far.
    pub(super) fn bounded(&self, test: impl FnOnce() -> bool) -> bool {
        let depth = self.subtyping_depth.get();
        self.subtyping_depth.set(depth + 1);
        self.subtyping_steps.set(if depth == 0 { 0 } else { self.subtyping_steps.get() + 1 });
        let holds = depth < limits::SUBTYPING_DEPTH && self.subtyping_steps.get() < limits::SUBTYPING_STEPS && test();
        self.subtyping_depth.set(depth);
        holds
    }

    pub fn is_subtype(&self, sub: Type<'a>, sup: Type<'a>) -> bool {
        let (sub, sup) = (sub.actual(), sup.actual());
        match (sub, sup) {
            _ if sub == sup => true,
            (Type::Error, other) | (other, Type::Error) => self.give_up_on(other),
            (Type::Primitive(sub), Type::Primitive(sup)) => sub.widens_to(sup),
            _ if !sub.is_reference() || !sup.is_reference() => false,
            (Type::Null, _) => true,
            (_, Type::Null) => false,
            (Type::Inference(variable), _) => self.add_bound(variable, Relation::Upper, sup),
            (_, Type::Inference(variable)) => self.add_bound(variable, Relation::Lower, sub),
            _ if sup.is_object() => true,
            (_, Type::Intersection(parts)) => parts.iter().all(|&part| self.is_subtype(sub, part)),
            (_, Type::Variable(variable))
                if variable.lower.is_some_and(|lower| self.attempt(|| self.is_subtype(sub, lower))) =>
            {
                true
            }
            (Type::Variable(variable), _) => self.bounded(|| self.is_subtype(variable.upper.get(), sup)),
            (Type::Intersection(parts), _) => parts.iter().any(|&part| self.attempt(|| self.is_subtype(part, sup))),
            (Type::Array(&sub), Type::Array(&sup)) if sub.is_primitive() || sup.is_primitive() => sub == sup,
            (Type::Array(&sub), Type::Array(&sup)) => self.is_subtype(sub, sup),
            (_, Type::Class(class, [])) => self.as_super(sub, class).is_some(),
            (Type::Class(own, _), Type::Class(class, arguments)) if self.is_subclass(own, class) => {
                let found = self.as_super(self.capture(sub), class).map_or(&[][..], Type::arguments);
                !found.is_empty()
                    && self
                        .bounded(|| found.iter().zip(arguments).all(|(&found, &wanted)| self.contains(wanted, found)))
            }
            _ => false,
        }
    }

    /// Subtyping, or a raw type standing for any parameterisation of it (JLS 5.1.9).
    pub fn is_subtype_unchecked(&self, sub: Type<'a>, sup: Type<'a>) -> bool {
        self.needs_unchecked_conversion(sub, sup) || self.is_subtype(sub, sup)
    }

    pub fn needs_unchecked_conversion(&self, sub: Type<'a>, sup: Type<'a>) -> bool {
        match (sub.upper_bound(), sup.actual()) {
            (Type::Array(&sub), Type::Array(&sup)) => self.needs_unchecked_conversion(sub, sup),
            (_, Type::Class(class, [_, ..])) => self.as_super(sub, class).is_some_and(Type::is_raw),
            _ => false,
        }
    }

    /// Whether the type argument `outer` contains the type argument `inner`.
    fn contains(&self, outer: Type<'a>, inner: Type<'a>) -> bool {
        let Type::Wildcard(wildcard) = outer else { return self.is_same_type(outer, inner) };
        match (wildcard, inner) {
            (Wildcard::Unbounded, _) => true,
            (Wildcard::Extends(&bound), Type::Wildcard(Wildcard::Extends(&inner))) => self.is_subtype(inner, bound),
            (Wildcard::Extends(&bound), Type::Wildcard(_)) => self.is_subtype(self.object(), bound),
            (Wildcard::Extends(&bound), _) => self.is_subtype(inner, bound),
            (Wildcard::Super(&bound), Type::Wildcard(Wildcard::Super(&inner))) => self.is_subtype(bound, inner),
            (Wildcard::Super(_), Type::Wildcard(_)) => false,
            (Wildcard::Super(&bound), _) => self.is_subtype(bound, self.lower_if_open(bound, inner)),
        }
    }

    /// An open variable that must lie below the capture of `? super T` is bounded by `T` itself.
    fn lower_if_open(&self, bound: Type<'a>, ty: Type<'a>) -> Type<'a> {
        match (bound.actual(), ty.actual()) {
            (Type::Inference(_), Type::Variable(captured)) => captured.lower.unwrap_or(ty),
            _ => ty,
        }
    }

    pub fn is_same_type(&self, a: Type<'a>, b: Type<'a>) -> bool {
        let (a, b) = (a.actual(), b.actual());

        match (a, b) {
            _ if a == b => true,
            (Type::Error, other) | (other, Type::Error) => self.give_up_on(other),

            (Type::Wildcard(_), _) | (_, Type::Wildcard(_)) => false,
            (Type::Inference(variable), other) | (other, Type::Inference(variable)) => {
                other.is_reference() && self.add_bound(variable, Relation::Equal, other)
            }
            (Type::Class(a, these), Type::Class(b, those)) => {
                let mut arguments = a.all_type_parameters.iter().zip(these.iter().zip(those));
                a == b
                    && these.len() == those.len()
                    && arguments.all(|(parameter, (&a, &b))| self.is_same_argument(parameter, a, b))
            }
            (Type::Array(&a), Type::Array(&b)) => self.is_same_type(a, b),
            (Type::Intersection(a), Type::Intersection(b)) => {
                a.len() == b.len() && a.iter().all(|&a| b.iter().any(|&b| self.attempt(|| self.is_same_type(a, b))))
            }
            _ => false,
        }
    }

    /// A wildcard that repeats its parameter's bound says no more than `?`.
    fn is_same_argument(&self, parameter: &TypeVariable<'a>, a: Type<'a>, b: Type<'a>) -> bool {
        use Wildcard::{Extends, Super, Unbounded};
        let (Type::Wildcard(first), Type::Wildcard(second)) = (a, b) else { return self.is_same_type(a, b) };
        match (first, second) {
            (Unbounded, Unbounded) => true,
            (Extends(&a), Extends(&b)) | (Super(&a), Super(&b)) => self.is_same_type(a, b),
            (Extends(&bound), Unbounded) | (Unbounded, Extends(&bound)) => self.is_subtype(
                Some(parameter.upper.get()).filter(|upper| !upper.is_error()).unwrap_or(self.object()),
                bound,
            ),
            _ => false,
        }
    }
}
