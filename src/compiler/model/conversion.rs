//! Boxing, numeric promotion, and what assignments, calls and casts may convert (JLS 5).

use super::inference::InferenceVariable;
use super::{Class, Model, Type, TypeVariable};
use crate::compiler::syntax::ast::{ClassKind, Flags, Primitive, Wildcard};

/// Which conversions a context allows (JLS 5.2, 5.3). Each allows all that the one before it does.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ConversionContext {
    /// Widening and unchecked conversion.
    Strict,
    /// Also boxing and unboxing.
    Loose,
    /// Also the narrowing of constants, which takes an expression and not only its type.
    Assignment,
}

/// JLS 5.6.
pub fn unary_promotion(operand: Primitive) -> Primitive {
    operand.max(Primitive::Int)
}

pub fn binary_promotion(left: Primitive, right: Primitive) -> Primitive {
    unary_promotion(left.max(right))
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

    /// Whether the type `from` is compatible with `to` in the context (JLS 18.2.2).
    pub fn is_convertible(&self, from: Type<'a>, to: Type<'a>, context: ConversionContext) -> bool {
        if from.is_error() || to.is_error() {
            return self.is_subtype(from, to);
        }
        if from == Type::Void {
            return false;
        }
        if context == ConversionContext::Strict || from.is_primitive() == to.is_primitive() {
            return self.is_subtype_unchecked(from, to);
        }
        match from.actual() {
            Type::Primitive(_) => self.is_subtype(self.boxed(from), to),
            Type::Inference(variable) => self.is_unboxable_to(variable, to),
            _ => self.unboxed(from).is_some_and(|primitive| self.is_subtype(Type::Primitive(primitive), to)),
        }
    }

    /// A box among the variable's bounds decides what it unboxes to. Otherwise it must be the box of `to`.
    fn is_unboxable_to(&self, variable: &'a InferenceVariable<'a>, to: Type<'a>) -> bool {
        let from = Type::Inference(variable);
        let Some(primitive) = variable.proper_bounds().find_map(|bound| self.unboxed(bound)) else {
            return self.is_subtype(from, self.boxed(to));
        };
        let primitive = Type::Primitive(primitive);
        self.is_subtype(primitive, to) && self.is_subtype(from, self.boxed(primitive))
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
            _ => {
                let targets = to.components();
                from.components().iter().all(|&source| targets.iter().all(|&target| self.may_overlap(source, target)))
            }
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
                let conflicts = |&ancestor: &&'a Class<'a>| {
                    let these = self.arguments_as_super(a, ancestor);
                    let those = self.arguments_as_super(b, ancestor);
                    these.iter().zip(those).any(|(&a, &b)| self.are_provably_distinct(a, b))
                };
                let mut generic_ancestors = self.ancestors(first).iter().filter(|ancestor| ancestor.is_generic());
                !self.are_disjoint(first, second) && !generic_ancestors.any(conflicts)
            }
            _ => true,
        }
    }

    /// Whether no class can lie below both (JLS 5.1.6.1).
    fn are_disjoint(&self, a: &'a Class<'a>, b: &'a Class<'a>) -> bool {
        if self.is_subclass(a, b) || self.is_subclass(b, a) {
            return false;
        }
        let are_both_classes = !a.is_interface() && !b.is_interface();
        are_both_classes || self.has_no_subclass_below(a, b) || self.has_no_subclass_below(b, a)
    }

    /// Whether all subclasses of `class` are known, and none can lie below `other`.
    fn has_no_subclass_below(&self, class: &'a Class<'a>, other: &'a Class<'a>) -> bool {
        let permitted = self.permitted_subclasses(class);
        let is_disjoint = |below| self.subtyping_budget.step(|| self.are_disjoint(below, other));
        class.flags.contains(Flags::FINAL)
            || class.kind == ClassKind::Enum
            || (class.flags.contains(Flags::SEALED) && permitted.iter().copied().all(is_disjoint))
    }

    /// Whether two type arguments differ, whatever their variables and wildcards stand for (JLS 4.5).
    fn are_provably_distinct(&self, a: Type<'a>, b: Type<'a>) -> bool {
        let is_exact = |ty: Type<'a>| !ty.is_wildcard() && ty.is_proper() && !ty.mentions_type_variable();
        if is_exact(a) && is_exact(b) {
            return !self.is_same_type(a, b);
        }
        if let (Type::Class(first, _), Type::Class(second, _)) = (a, b) {
            return first != second;
        }
        // The capture of `? super T` can be no less than `T`.
        let as_wildcard = |ty: Type<'a>| match ty {
            Type::Variable(variable) if variable.lower.is_some() => variable.captured.unwrap_or(ty),
            _ => ty,
        };
        let (a, b) = (as_wildcard(a), as_wildcard(b));
        // The erasure of a variable or wildcard is that of its upper bound.
        let is_below = |sub, sup| self.is_subtype(self.erasure(sub), self.erasure(sup));
        match (a, b) {
            (Type::Wildcard(Wildcard::Super(&lower)), other) | (other, Type::Wildcard(Wildcard::Super(&lower))) => {
                is_exact(lower) && !is_below(lower, other)
            }
            (exact, other) | (other, exact) if is_exact(exact) => !is_below(exact, other),
            _ => !self.is_castable(self.erasure(a), self.erasure(b)),
        }
    }

    /// Whether a test for `to` on a value of type `from` can be made from the value's class alone (JLS 5.1.6.2).
    ///
    /// Each type argument of `to` must follow from `from`, as it does from `List<String>` to `ArrayList<String>`.
    pub fn is_checkable(&self, from: Type<'a>, to: Type<'a>) -> bool {
        if to.is_reifiable() || self.is_subtype(from, to) {
            return true;
        }
        match (from.upper_bound(), to) {
            (Type::Array(&from), Type::Array(&to)) => self.is_checkable(from, to),
            (_, Type::Class(class, arguments)) => {
                // The generic supertypes of `class` whose arguments `from` vouches for, and so all that they mention.
                let is_known = |ancestor: &&&'a Class<'a>| {
                    ancestor.is_generic()
                        && self.as_super(to, ancestor).is_some_and(|seen| !seen.is_raw() && self.is_subtype(from, seen))
                };
                let known = self.ancestors(class).iter().filter(is_known);
                let known: Vec<Type> =
                    known.filter_map(|ancestor| self.as_super(self.this_type(class), ancestor)).collect();
                let is_implied = |(parameter, &argument): (&'a TypeVariable<'a>, &Type<'a>)| {
                    let is_of_enclosing_instance =
                        argument == Type::Variable(parameter) && !class.type_parameters.contains(&parameter);
                    argument == Type::Wildcard(Wildcard::Unbounded)
                        || (is_of_enclosing_instance && !known.is_empty())
                        || known.iter().any(|ty| ty.mentions(&mut |part| part == Type::Variable(parameter)))
                };
                class.all_type_parameters.iter().copied().zip(arguments).all(is_implied)
            }
            _ => false,
        }
    }
}
