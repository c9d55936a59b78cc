//! Least upper and greatest lower bounds, capture, and projection (JLS 4.10.4, 4.10.5, 5.1.10).

use std::cell::Cell;

use super::{Class, Model, Type, TypeVariable};
use crate::compiler::syntax::ast::Wildcard;

/// How often the upper bound of `Integer` and `String` unfolds `Comparable<? extends ..>`, which never ends.
const UNFOLDINGS: usize = 2;

impl<'a> Model<'a> {
    /// Replaces wildcard arguments by fresh type variables.
    pub fn capture(&self, ty: Type<'a>) -> Type<'a> {
        let Type::Class(class, arguments) = ty.actual() else { return ty.actual() };
        if !ty.has_wildcards() {
            return ty.actual();
        }
        let captured = self.map(arguments, |&argument| match argument {
            Type::Wildcard(Wildcard::Super(&bound)) if bound.is_object() => bound,
            Type::Wildcard(wildcard) => {
                let lower = if let Wildcard::Super(&bound) = wildcard { Some(bound) } else { None };
                Type::Variable(self.alloc(TypeVariable {
                    name: "?",
                    upper: Cell::new(self.object()),
                    lower,
                    captured: Some(argument),
                }))
            }
            _ => argument,
        });
        let parameters = self.bounded_parameters(class);
        for ((parameter, argument), fresh) in parameters.iter().zip(arguments).zip(captured) {
            if let (Type::Wildcard(wildcard), Type::Variable(fresh)) = (argument, fresh) {
                let declared = self.substitute(parameter.upper.get(), parameters, captured);
                fresh.upper.set(if let Wildcard::Extends(&bound) = *wildcard {
                    self.glb(&[bound, declared])
                } else {
                    declared
                });
            }
        }
        Type::Class(class, captured)
    }

    /// The type whose members a receiver of type `ty` has.
    pub fn receiver_type(&self, ty: Type<'a>) -> Type<'a> {
        match ty.upper_bound() {
            Type::Intersection(parts) => Type::Intersection(self.map(parts, |&part| self.receiver_type(part))),
            other => self.capture(other),
        }
    }

    pub fn glb(&self, types: &[Type<'a>]) -> Type<'a> {
        let covers = |a: Type<'a>, b: Type<'a>| {
            let same_family = a.class().zip(b.class()).is_some_and(|(a, b)| a != b && self.is_subclass(a, b));
            b.is_object() || same_family || (a.is_proper() && b.is_proper() && self.is_subtype(a, b))
        };
        let mut parts: Vec<Type> = Vec::new();
        let flattened = types.iter().flat_map(|ty| match ty.actual() {
            Type::Intersection(parts) => parts.to_vec(),
            other => vec![other],
        });
        for ty in flattened {
            if !parts.iter().any(|&part| covers(part, ty)) {
                parts.retain(|&part| !covers(ty, part));
                if ty.class().is_none() || parts.iter().all(|part| part.class() != ty.class()) {
                    parts.push(ty);
                }
            }
        }
        parts.sort_by_key(|part| part.is_interface());
        self.intersection(&parts)
    }

    pub fn intersection(&self, parts: &[Type<'a>]) -> Type<'a> {
        match parts {
            [] => self.object(),
            [only] => *only,
            _ => Type::Intersection(self.slice(parts)),
        }
    }

    /// The least upper bound of proper reference types.
    pub fn lub(&self, types: &[Type<'a>]) -> Type<'a> {
        self.lub_unfolding(types, UNFOLDINGS)
    }

    fn lub_unfolding(&self, types: &[Type<'a>], unfoldings: usize) -> Type<'a> {
        let types: Vec<Type> = types.iter().map(|ty| ty.actual()).filter(|&ty| ty != Type::Null).collect();
        let Some(&first) = types.first() else { return Type::Null };
        if types.contains(&Type::Error) {
            return Type::Error;
        }
        let bounds_of_first = std::iter::successors(Some(first), |ty| {
            if let Type::Variable(variable) = ty { Some(variable.upper.get()) } else { None }
        });
        let mut candidates =
            types.iter().copied().chain(bounds_of_first.skip(1).filter(|bound| matches!(bound, Type::Variable(_))));
        if let Some(top) = candidates.find(|&top| types.iter().all(|&ty| self.is_subtype(ty, top))) {
            return top;
        }
        let elements: Option<Vec<Type>> =
            types.iter().map(|ty| ty.element().filter(|element| element.is_reference())).collect();
        if let Some(elements) = elements {
            return self.array_of(self.lub_unfolding(&elements, unfoldings));
        }
        let mut shared: Vec<&Class> = Vec::new();
        for component in first.components() {
            match component.class() {
                Some(class) => shared
                    .extend(self.ancestors(class).iter().filter(|class| !shared.contains(class)).collect::<Vec<_>>()),
                None => shared.extend(["java.io.Serializable", "java.lang.Cloneable"].map(|name| self.class(name))),
            }
        }
        shared.retain(|&class| types.iter().all(|&ty| self.as_super(ty, class).is_some()));
        let is_minimal =
            |class: &&&'a Class<'a>| !shared.iter().any(|&other| other != **class && self.is_subclass(other, class));
        let merged = |&class: &&'a Class<'a>| {
            let views = types.iter().filter_map(|&ty| self.as_super(ty, class));
            views.reduce(|a, b| self.merge_arguments(class, a.arguments(), b.arguments(), unfoldings))
        };
        self.intersection(&shared.iter().filter(is_minimal).filter_map(merged).collect::<Vec<_>>())
    }

    /// The least containing parameterisation.
    fn merge_arguments(&self, class: &'a Class<'a>, a: &[Type<'a>], b: &[Type<'a>], unfoldings: usize) -> Type<'a> {
        let upper = |ty: Type<'a>| match ty {
            Type::Wildcard(Wildcard::Extends(&bound)) => bound,
            Type::Wildcard(_) => self.object(),
            _ => ty,
        };
        let merged = a.iter().zip(b).map(|(&a, &b)| match (a, b) {
            _ if self.is_same_type(a, b) => a,
            (Type::Wildcard(Wildcard::Super(&lower)), other) | (other, Type::Wildcard(Wildcard::Super(&lower)))
                if !other.is_wildcard() =>
            {
                Type::Wildcard(Wildcard::Super(self.alloc(self.glb(&[lower, other]))))
            }
            _ if unfoldings == 0 => Type::Wildcard(Wildcard::Unbounded),
            _ => self.extending(self.lub_unfolding(&[upper(a), upper(b)], unfoldings - 1)),
        });
        Type::Class(class, self.collect(merged))
    }

    /// `? extends bound`.
    pub fn extending(&self, bound: Type<'a>) -> Type<'a> {
        Type::Wildcard(if bound.is_object() { Wildcard::Unbounded } else { Wildcard::Extends(self.alloc(bound)) })
    }

    /// The nearest supertype that mentions no captured wildcard: the type of a `var`.
    pub fn project_upward(&self, ty: Type<'a>) -> Type<'a> {
        self.project(ty, &mut Vec::new())
    }

    fn project(&self, ty: Type<'a>, entered: &mut Vec<Type<'a>>) -> Type<'a> {
        let has_capture = |ty: Type<'a>| {
            ty.mentions(&mut |part| matches!(part, Type::Variable(variable) if variable.captured.is_some()))
        };
        let ty = ty.actual();
        match ty {
            _ if !has_capture(ty) => ty,
            _ if entered.contains(&ty) => self.object(),
            Type::Variable(variable) => {
                entered.push(ty);
                let projected = self.project(variable.upper.get(), entered);
                entered.pop();
                projected
            }
            Type::Array(&element) => self.array_of(self.project(element, entered)),
            Type::Intersection(parts) => Type::Intersection(self.map(parts, |&part| self.project(part, entered))),
            Type::Class(class, arguments) => {
                let projected = self.map(arguments, |argument| match argument.actual() {
                    argument if !has_capture(argument) => argument,
                    Type::Variable(&TypeVariable { lower: Some(lower), .. })
                    | Type::Wildcard(Wildcard::Super(&lower)) => Type::Wildcard(if has_capture(lower) {
                        Wildcard::Unbounded
                    } else {
                        Wildcard::Super(self.alloc(lower))
                    }),
                    Type::Wildcard(Wildcard::Extends(&bound)) | bound => self.extending(self.project(bound, entered)),
                });
                Type::Class(class, projected)
            }
            _ => ty,
        }
    }
}
