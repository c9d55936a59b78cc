//! Subtyping, containment and type equality (JLS 4.10, 4.5.1).
//!
//! These tests are also the reduction of JLS 18.2.3 and 18.2.4: one that meets an open inference variable makes
//! itself true by giving that variable a bound. So where a test has alternatives, each is an `attempt` on the trail,
//! and a failed one leaves no bounds behind.

use super::inference::{self, BoundKind};
use super::{Model, Type, TypeVariable};
use crate::compiler::syntax::ast::Wildcard;

impl<'a> Model<'a> {
    pub fn is_subtype(&self, sub: Type<'a>, sup: Type<'a>) -> bool {
        let sub = sub.actual();
        let sup = sup.actual();
        if sub == sup {
            return true;
        }
        match (sub, sup) {
            (Type::Error, other) | (other, Type::Error) => {
                inference::abandon(self, other);
                true
            }
            (Type::Primitive(sub), Type::Primitive(sup)) => sub.widens_to(sup),
            (Type::Primitive(_) | Type::Void, _) | (_, Type::Primitive(_) | Type::Void) => false,
            (Type::Null, _) => true,
            (_, Type::Null) => false,
            (Type::Inference(variable), _) => inference::add_bound(self, variable, BoundKind::Upper, sup),
            (_, Type::Inference(variable)) => inference::add_bound(self, variable, BoundKind::Lower, sub),
            _ => self.is_reference_subtype(sub, sup),
        }
    }

    /// JLS 4.10.2 and 4.10.3. Neither type is the null type or an inference variable itself.
    fn is_reference_subtype(&self, sub: Type<'a>, sup: Type<'a>) -> bool {
        if sup.is_object() {
            return true;
        }
        if let Type::Intersection(parts) = sup {
            return parts.iter().all(|&part| self.is_subtype(sub, part));
        }
        if let Type::Variable(&TypeVariable { lower: Some(lower), .. }) = sup
            && self.trail.attempt(|| self.is_subtype(sub, lower))
        {
            return true;
        }
        match (sub, sup) {
            (Type::Variable(variable), _) => self.subtyping_budget.step(|| self.is_subtype(variable.upper.get(), sup)),
            (Type::Intersection(parts), _) => {
                parts.iter().any(|&part| self.trail.attempt(|| self.is_subtype(part, sup)))
            }
            (Type::Array(&sub), Type::Array(&sup)) if sub.is_primitive() || sup.is_primitive() => sub == sup,
            (Type::Array(&sub), Type::Array(&sup)) => self.is_subtype(sub, sup),
            (_, Type::Class(class, [])) => self.as_super(sub, class).is_some(),
            (Type::Class(own, _), Type::Class(class, wanted)) if self.is_subclass(own, class) => {
                let found = self.arguments_as_super(self.capture(sub), class);
                let all_contained = || wanted.iter().zip(found).all(|(&wanted, &found)| self.contains(wanted, found));
                // A raw type is no subtype of a parameterised one.
                !found.is_empty() && self.subtyping_budget.step(all_contained)
            }
            _ => false,
        }
    }

    /// Subtyping, or a raw type standing for any parameterisation of it (JLS 5.1.9).
    pub fn is_subtype_unchecked(&self, sub: Type<'a>, sup: Type<'a>) -> bool {
        self.needs_unchecked_conversion(sub, sup) || self.is_subtype(sub, sup)
    }

    pub fn is_erased_subtype(&self, sub: Type<'a>, sup: Type<'a>) -> bool {
        self.is_subtype(self.erasure(sub), self.erasure(sup))
    }

    /// Whether two proper types give different arguments to a generic class that both extend.
    pub fn are_different_parameterizations(&self, a: Type<'a>, b: Type<'a>) -> bool {
        let Some(class) = a.class().filter(|_| a != b && a.is_proper() && b.is_proper()) else { return false };
        self.ancestors(class).iter().filter(|ancestor| ancestor.is_generic()).any(|ancestor| {
            let mut pairs = self.arguments_as_super(a, ancestor).iter().zip(self.arguments_as_super(b, ancestor));
            pairs.any(|(&first, &second)| !self.is_same_type(first, second))
        })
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

    pub fn is_same_type(&self, first: Type<'a>, second: Type<'a>) -> bool {
        let first = first.actual();
        let second = second.actual();
        if first == second {
            return true;
        }
        match (first, second) {
            (Type::Error, other) | (other, Type::Error) => {
                inference::abandon(self, other);
                true
            }
            (Type::Wildcard(_), _) | (_, Type::Wildcard(_)) => false,
            (Type::Inference(variable), other) | (other, Type::Inference(variable)) => {
                other.is_reference() && inference::add_bound(self, variable, BoundKind::Equal, other)
            }
            (Type::Class(class, these), Type::Class(other_class, those)) => {
                if class != other_class || these.len() != those.len() {
                    return false;
                }
                let mut arguments = class.all_type_parameters.iter().zip(these.iter().zip(those));
                arguments.all(|(parameter, (&a, &b))| self.is_same_argument(parameter, a, b))
            }
            (Type::Array(&a), Type::Array(&b)) => self.is_same_type(a, b),
            (Type::Intersection(these), Type::Intersection(those)) => {
                let has_match = |&a: &Type<'a>| those.iter().any(|&b| self.trail.attempt(|| self.is_same_type(a, b)));
                these.len() == those.len() && these.iter().all(has_match)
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
            (Extends(&bound), Unbounded) | (Unbounded, Extends(&bound)) => {
                let declared = parameter.upper.get();
                // While a header is being completed, the declared bound may not be known yet.
                let declared = if declared.is_error() { self.object() } else { declared };
                self.is_subtype(declared, bound)
            }
            _ => false,
        }
    }
}
