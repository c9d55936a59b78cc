//! Boxing, numeric promotion, and what assignments, calls and casts may convert (JLS 5).

use super::{Class, Model, Type};
use crate::compiler::syntax::ast::{Flags, Primitive, Wildcard};

/// How much a context converts: the first two phases of overload resolution, and assignment.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Phase {
    Strict,
    Loose,
    /// Also narrows constants.
    Assignment,
}

pub fn promote(primitive: Primitive) -> Primitive {
    promote_both(primitive, Primitive::Int)
}

pub fn promote_both(a: Primitive, b: Primitive) -> Primitive {
    a.max(b).max(Primitive::Int)
}

impl<'a> Model<'a> {
    pub fn boxed(&self, ty: Type<'a>) -> Type<'a> {
        ty.primitive().map_or(ty, |primitive| self.named(primitive.box_name()))
    }

    /// The primitive type that `ty` is, or unboxes to.
    pub fn unboxed(&self, ty: Type<'a>) -> Option<Primitive> {
        match ty.upper_bound() {
            Type::Primitive(primitive) => Some(primitive),
            Type::Class(class, _) => Primitive::ALL.into_iter().find(|primitive| primitive.box_name() == class.name),
            Type::Intersection(parts) => parts.iter().find_map(|&part| self.unboxed(part)),
            _ => None,
        }
    }

    pub fn is_convertible(&self, from: Type<'a>, to: Type<'a>, phase: Phase) -> bool {
        match (from.actual(), to.actual()) {
            (Type::Error, _) | (_, Type::Error) => self.is_subtype(from, to),
            (Type::Void, _) => false,
            _ if phase == Phase::Strict || from.is_primitive() == to.is_primitive() => {
                self.is_subtype_unchecked(from, to)
            }
            (Type::Primitive(_), _) => self.is_subtype(self.boxed(from), to),
            (Type::Inference(variable), _) => match variable.proper_bounds().find_map(|bound| self.unboxed(bound)) {
                Some(primitive) => {
                    self.is_subtype(Type::Primitive(primitive), to)
                        && self.is_subtype(from, self.boxed(Type::Primitive(primitive)))
                }
                None => self.is_subtype(from, self.boxed(to)),
            },
            _ => self.unboxed(from).is_some_and(|primitive| self.is_subtype(Type::Primitive(primitive), to)),
        }
    }

    /// JLS 5.5.
    pub fn is_castable(&self, from: Type<'a>, to: Type<'a>) -> bool {
        match (from.actual(), to.actual()) {
            (Type::Error, _) | (_, Type::Error) => true,
            (Type::Void, _) | (_, Type::Void) => false,
            (Type::Primitive(from), Type::Primitive(to)) => from.is_numeric() == to.is_numeric(),
            (Type::Primitive(_), _) => self.is_subtype(self.boxed(from), to),
            (Type::Null, _) => to.is_reference(),
            (_, Type::Primitive(to_primitive)) => match self.unboxed(from) {
                Some(primitive) => primitive.widens_to(to_primitive),
                None => self.is_castable(from, self.boxed(to)),
            },
            (_, Type::Null) => true,
            _ => from
                .components()
                .into_iter()
                .all(|from| to.components().into_iter().all(|to| self.may_overlap(from, to))),
        }
    }

    /// Whether one object could have both types, each a class or an array.
    fn may_overlap(&self, a: Type<'a>, b: Type<'a>) -> bool {
        match (a, b) {
            (Type::Array(&a), Type::Array(&b)) if a.is_primitive() || b.is_primitive() => a == b,
            (Type::Array(&a), Type::Array(&b)) => self.is_castable(a, b),
            (array @ Type::Array(_), Type::Class(class, _)) | (Type::Class(class, _), array @ Type::Array(_)) => {
                self.as_super(array, class).is_some()
            }
            (Type::Class(first, _), Type::Class(second, _)) => {
                let arguments = |ty, ancestor| self.as_super(ty, ancestor).map_or(&[][..], Type::arguments);
                let agrees = |&ancestor: &&'a Class<'a>| {
                    ancestor.all_type_parameters.is_empty()
                        || !arguments(a, ancestor)
                            .iter()
                            .zip(arguments(b, ancestor))
                            .any(|(&a, &b)| self.are_distinct(a, b))
                };
                !self.are_disjoint(first, second) && self.ancestors(first).iter().all(agrees)
            }
            _ => true,
        }
    }

    /// JLS 5.1.6.1.
    fn are_disjoint(&self, a: &'a Class<'a>, b: &'a Class<'a>) -> bool {
        if self.is_subclass(a, b) || self.is_subclass(b, a) {
            return false;
        }
        let excludes = |class: &'a Class<'a>, other| {
            let mut permitted = self.permitted_subclasses(class).iter();
            class.flags.contains(Flags::FINAL)
                || (class.flags.contains(Flags::SEALED)
                    && permitted.all(|below| self.bounded(|| self.are_disjoint(below, other))))
        };
        !(a.is_interface() || b.is_interface()) || excludes(a, b) || excludes(b, a)
    }

    /// Whether two type arguments provably differ (JLS 4.5).
    fn are_distinct(&self, a: Type<'a>, b: Type<'a>) -> bool {
        let is_exact = |ty: Type<'a>| {
            !ty.is_wildcard() && !ty.mentions(&mut |part| matches!(part, Type::Variable(_) | Type::Inference(_)))
        };
        let upper = |ty: Type<'a>| self.erasure(ty);
        match (a, b) {
            _ if is_exact(a) && is_exact(b) => !self.is_same_type(a, b),
            (Type::Wildcard(Wildcard::Super(&lower)), other) | (other, Type::Wildcard(Wildcard::Super(&lower))) => {
                is_exact(lower) && !self.is_subtype(upper(lower), upper(other))
            }
            (exact, other) | (other, exact) if is_exact(exact) => !self.is_subtype(upper(exact), upper(other)),
            _ => !self.is_castable(upper(a), upper(b)),
        }
    }

    /// Whether a test for `to` on a value of type `from` can be made from the value's class alone.
    pub fn is_checkable(&self, from: Type<'a>, to: Type<'a>) -> bool {
        if to.is_reifiable() || self.is_subtype(from, to) {
            return true;
        }
        match (from.upper_bound(), to) {
            (Type::Array(&from), Type::Array(&to)) => self.is_checkable(from, to),
            (Type::Class(known, [_, ..]), Type::Class(class, arguments)) => {
                let fixed = self.as_super(self.this_type(class), known).unwrap_or(Type::Error);
                let is_implied = |(parameter, argument): (_, &Type<'a>)| {
                    [Type::Wildcard(Wildcard::Unbounded), Type::Variable(parameter)].contains(argument)
                        || fixed.mentions(&mut |part| part == Type::Variable(parameter))
                };
                class.all_type_parameters.iter().copied().zip(arguments).all(is_implied)
                    && self.as_super(to, known).is_some_and(|seen| self.is_subtype(from, seen))
            }
            _ => false,
        }
    }
}
