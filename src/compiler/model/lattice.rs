//! Capture, greatest lower and least upper bounds, and upward projection.

use std::cell::Cell;

use super::{Class, Model, Type, TypeVariable};
use crate::compiler::syntax::ast::Wildcard;

/// How often the upper bound of `Integer` and `String` unfolds `Comparable<? extends ..>`, which never ends.
const UNFOLDINGS: usize = 2;

/// A capture's bound is a glb, which tests subtyping, which captures. For two classes whose parameters bound each other
/// through wildcards that never ends, so this deep a wildcard's own bound has to do.
pub const NESTED_CAPTURES: usize = 4;

impl<'a> Model<'a> {
    /// Capture conversion (JLS 5.1.10): each wildcard argument becomes a fresh type variable, which stands for the one
    /// type that this value has there.
    ///
    /// Given `class Box<T extends Number>`, `Box<? super Integer>` becomes `Box<X>` with `Integer <: X <: Number`.
    pub fn capture(&self, ty: Type<'a>) -> Type<'a> {
        let ty = ty.actual();
        let Type::Class(class, arguments) = ty else { return ty };
        if !ty.has_wildcards() {
            return ty;
        }
        // A declared bound may mention any parameter, so all variables must exist before their bounds are set.
        let captured = self.alloc_map(arguments, |&argument| self.capture_argument(argument));
        let parameters = self.bounded_parameters(class);
        for ((parameter, argument), fresh) in parameters.iter().zip(arguments).zip(captured) {
            let (Type::Wildcard(wildcard), Type::Variable(fresh)) = (*argument, fresh) else { continue };
            let declared = self.substitute(parameter.upper.get(), parameters, captured);
            let upper = match wildcard {
                Wildcard::Extends(&bound) => {
                    self.capture_depth.descend(1, || self.glb(&[bound, declared])).unwrap_or(bound)
                }
                Wildcard::Super(_) | Wildcard::Unbounded => declared,
            };
            fresh.upper.set(upper);
        }
        Type::Class(class, captured)
    }

    /// A new variable's upper bound is `Object` for now.
    fn capture_argument(&self, argument: Type<'a>) -> Type<'a> {
        let lower = match argument {
            Type::Wildcard(Wildcard::Super(&bound)) if bound.is_object() => return bound,
            Type::Wildcard(Wildcard::Super(&bound)) => Some(bound),
            Type::Wildcard(_) => None,
            _ => return argument,
        };
        let upper = Cell::new(self.object());
        Type::Variable(self.alloc(TypeVariable { name: "?", upper, lower, captured: Some(argument) }))
    }

    /// The type whose members a receiver of type `ty` has.
    pub fn receiver_type(&self, ty: Type<'a>) -> Type<'a> {
        match ty.upper_bound() {
            Type::Intersection(parts) => Type::Intersection(self.alloc_map(parts, |&part| self.receiver_type(part))),
            other => self.capture(other),
        }
    }

    /// The greatest lower bound (JLS 5.1.10): the intersection of the types, less those that another one implies.
    pub fn glb(&self, types: &[Type<'a>]) -> Type<'a> {
        let mut parts = Vec::new();
        for ty in types {
            match ty.actual() {
                Type::Intersection(inner) => {
                    for &part in inner {
                        self.add_to_intersection(&mut parts, part);
                    }
                }
                other => self.add_to_intersection(&mut parts, other),
            }
        }
        parts.sort_by_key(|part| part.is_interface());
        self.intersection(&parts)
    }

    fn add_to_intersection(&self, parts: &mut Vec<Type<'a>>, new: Type<'a>) {
        if parts.iter().any(|&part| self.implies(part, new)) {
            return;
        }
        parts.retain(|&part| !self.implies(new, part));
        // Of two parameterisations of one class, the first stays.
        let repeats_class = new.class().is_some() && parts.iter().any(|part| part.class() == new.class());
        if !repeats_class {
            parts.push(new);
        }
    }

    /// Whether `weaker` adds nothing to an intersection that has `stronger`. No inference variable gets a bound.
    fn implies(&self, stronger: Type<'a>, weaker: Type<'a>) -> bool {
        if let (Some(below), Some(above)) = (stronger.class(), weaker.class())
            && below != above
            && self.is_subclass(below, above)
        {
            return true;
        }
        weaker.is_object() || (stronger.is_proper() && weaker.is_proper() && self.is_subtype(stronger, weaker))
    }

    pub fn intersection(&self, parts: &[Type<'a>]) -> Type<'a> {
        match parts {
            [] => self.object(),
            [only] => *only,
            _ => Type::Intersection(self.alloc_slice(parts)),
        }
    }

    /// The least upper bound of proper reference types (JLS 4.10.4).
    ///
    /// Unless one type lies above all the others, it is the intersection of the lowest classes that all of them
    /// extend, each with type arguments that contain those of all. For `ArrayList<Integer>` and `HashSet<Long>` one
    /// of its parts is `AbstractCollection<? extends lub(Integer, Long)>`.
    pub fn lub(&self, types: &[Type<'a>]) -> Type<'a> {
        self.lub_unfolding(types, UNFOLDINGS)
    }

    fn lub_unfolding(&self, types: &[Type<'a>], unfoldings: usize) -> Type<'a> {
        let types: Vec<Type> = types.iter().map(|ty| ty.actual()).filter(|&ty| ty != Type::Null).collect();
        if types.is_empty() {
            return Type::Null;
        }
        if types.contains(&Type::Error) {
            return Type::Error;
        }
        if let Some(greatest) = self.greatest(&types) {
            return greatest;
        }
        let reference_element = |ty: &Type<'a>| ty.element().filter(|element| element.is_reference());
        let elements: Option<Vec<Type>> = types.iter().map(reference_element).collect();
        if let Some(elements) = elements {
            return self.array_of(self.lub_unfolding(&elements, unfoldings));
        }
        let mut parts = Vec::new();
        for class in self.minimal_erased_candidates(&types) {
            let parameterizations = types.iter().filter_map(|&ty| self.as_super(ty, class));
            parts.extend(parameterizations.reduce(|a, b| self.least_containing(class, a, b, unfoldings)));
        }
        self.intersection(&parts)
    }

    /// One of the types, or a type variable that bounds the first, that lies above them all.
    fn greatest(&self, types: &[Type<'a>]) -> Option<Type<'a>> {
        let bounding_variable = |ty: &Type<'a>| {
            let Type::Variable(variable) = ty else { return None };
            Some(variable.upper.get().actual()).filter(|bound| matches!(bound, Type::Variable(_)))
        };
        let above_first = std::iter::successors(bounding_variable(&types[0]), bounding_variable);
        let mut candidates = types.iter().copied().chain(above_first);
        candidates.find(|&candidate| types.iter().all(|&ty| self.is_subtype(ty, candidate)))
    }

    /// The JLS's MEC: the classes above all the types, less those that lie above another such class.
    fn minimal_erased_candidates(&self, types: &[Type<'a>]) -> Vec<&'a Class<'a>> {
        let mut candidates: Vec<&Class> = Vec::new();
        for component in types[0].components() {
            let Some(class) = component.class() else {
                // An array.
                candidates.push(self.class("java.io.Serializable"));
                candidates.push(self.class("java.lang.Cloneable"));
                continue;
            };
            for ancestor in self.ancestors(class) {
                if !candidates.contains(ancestor) {
                    candidates.push(ancestor);
                }
            }
        }
        candidates.retain(|&class| types.iter().all(|&ty| self.as_super(ty, class).is_some()));
        let is_minimal = |class| !candidates.iter().any(|&other| other != class && self.is_subclass(other, class));
        candidates.iter().copied().filter(|&class| is_minimal(class)).collect()
    }

    /// The JLS's lcp, for two parameterisations of `class`. It is raw if either is.
    fn least_containing(&self, class: &'a Class<'a>, first: Type<'a>, second: Type<'a>, unfoldings: usize) -> Type<'a> {
        let pairs = first.arguments().iter().zip(second.arguments());
        let arguments = pairs.map(|(&a, &b)| self.least_containing_argument(a, b, unfoldings));
        Type::Class(class, self.alloc_iter(arguments))
    }

    /// The JLS's lcta.
    fn least_containing_argument(&self, first: Type<'a>, second: Type<'a>, unfoldings: usize) -> Type<'a> {
        if self.is_same_type(first, second) {
            return first;
        }
        if let (Type::Wildcard(Wildcard::Super(&lower)), other) | (other, Type::Wildcard(Wildcard::Super(&lower))) =
            (first, second)
            && !other.is_wildcard()
        {
            let below_both = self.glb(&[lower, other]);
            return Type::Wildcard(Wildcard::Super(self.alloc(below_both)));
        }
        if unfoldings == 0 {
            return Type::Wildcard(Wildcard::Unbounded);
        }
        let upper_bound = |argument: Type<'a>| match argument {
            Type::Wildcard(Wildcard::Extends(&bound)) => bound,
            Type::Wildcard(_) => self.object(),
            _ => argument,
        };
        let above_both = self.lub_unfolding(&[upper_bound(first), upper_bound(second)], unfoldings - 1);
        self.extending(above_both)
    }

    /// `? extends bound`.
    pub fn extending(&self, bound: Type<'a>) -> Type<'a> {
        Type::Wildcard(if bound.is_object() { Wildcard::Unbounded } else { Wildcard::Extends(self.alloc(bound)) })
    }

    /// Upward projection (JLS 4.10.5): the nearest supertype that mentions no captured wildcard, which is the type of
    /// a `var`. It undoes capture: `List<X>` with `X <: Number` becomes `List<? extends Number>`.
    pub fn project_upward(&self, ty: Type<'a>) -> Type<'a> {
        self.project(ty, &mut Vec::new())
    }

    /// `entered` has the variables whose bounds are being projected. One that is met again, as in `X <: Enum<X>`,
    /// becomes `Object`.
    fn project(&self, ty: Type<'a>, entered: &mut Vec<Type<'a>>) -> Type<'a> {
        let ty = ty.actual();
        if !ty.mentions_capture() {
            return ty;
        }
        if entered.contains(&ty) {
            return self.object();
        }
        match ty {
            Type::Variable(variable) => {
                entered.push(ty);
                let projected = self.project(variable.upper.get(), entered);
                entered.pop();
                projected
            }
            Type::Array(&element) => self.array_of(self.project(element, entered)),
            Type::Intersection(parts) => Type::Intersection(self.alloc_map(parts, |&part| self.project(part, entered))),
            Type::Class(class, arguments) => {
                Type::Class(class, self.alloc_map(arguments, |&argument| self.project_argument(argument, entered)))
            }
            _ => ty,
        }
    }

    fn project_argument(&self, argument: Type<'a>, entered: &mut Vec<Type<'a>>) -> Type<'a> {
        let argument = argument.actual();
        if !argument.mentions_capture() {
            return argument;
        }
        match argument {
            Type::Variable(&TypeVariable { lower: Some(lower), .. }) | Type::Wildcard(Wildcard::Super(&lower)) => {
                let wildcard =
                    if lower.mentions_capture() { Wildcard::Unbounded } else { Wildcard::Super(self.alloc(lower)) };
                Type::Wildcard(wildcard)
            }
            Type::Wildcard(Wildcard::Extends(&upper)) | upper => self.extending(self.project(upper, entered)),
        }
    }
}
