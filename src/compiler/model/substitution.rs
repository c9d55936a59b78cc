//! Types that are made from others: by substitution (JLS 1.3) and by erasure (JLS 4.6).

use super::{Class, Model, Signature, Type, TypeVariable};
use crate::compiler::syntax::ast::Wildcard;
use crate::program;

impl<'a> Model<'a> {
    /// Rebuilds `ty` with each type variable and open inference variable replaced by what `replace` gives.
    pub fn map_variables(&self, ty: Type<'a>, replace: &impl Fn(Type<'a>) -> Type<'a>) -> Type<'a> {
        let map_part = |part: &Type<'a>| self.map_variables(*part, replace);
        match ty.actual() {
            Type::Class(class, arguments @ [_, ..]) => Type::Class(class, self.alloc_map(arguments, map_part)),
            Type::Intersection(parts) => Type::Intersection(self.alloc_map(parts, map_part)),
            Type::Array(element) => match map_part(element) {
                // `T[]` with `? extends A` for `T` is `? extends A[]`.
                Type::Wildcard(wildcard) => self.map_bound(wildcard, |bound| self.array_of(bound)),
                element => self.array_of(element),
            },
            Type::Wildcard(wildcard) => self.map_bound(wildcard, |bound| map_part(&bound)),
            variable @ (Type::Variable(_) | Type::Inference(_)) => replace(variable),
            other => other,
        }
    }

    /// The wildcard with its bound changed. A bound that becomes a wildcard itself is merged in: `? extends ? extends
    /// A` is `? extends A`, and `? extends ? super A` is `?`.
    fn map_bound(&self, wildcard: Wildcard<&'a Type<'a>>, change: impl Fn(Type<'a>) -> Type<'a>) -> Type<'a> {
        let (Wildcard::Extends(bound) | Wildcard::Super(bound)) = wildcard else { return Type::Wildcard(wildcard) };
        let changed = match (wildcard, change(*bound)) {
            (Wildcard::Extends(_), Type::Wildcard(same @ Wildcard::Extends(_)))
            | (Wildcard::Super(_), Type::Wildcard(same @ Wildcard::Super(_))) => same,
            (_, Type::Wildcard(_)) => Wildcard::Unbounded,
            (Wildcard::Extends(_), bound) => Wildcard::Extends(self.alloc(bound)),
            (_, bound) => Wildcard::Super(self.alloc(bound)),
        };
        Type::Wildcard(changed)
    }

    /// `ty[parameters := arguments]`.
    pub fn substitute(&self, ty: Type<'a>, parameters: &[&'a TypeVariable<'a>], arguments: &[Type<'a>]) -> Type<'a> {
        if parameters.is_empty() {
            return ty;
        }
        self.map_variables(ty, &|variable| {
            for (parameter, &argument) in parameters.iter().zip(arguments) {
                if variable == Type::Variable(parameter) {
                    return argument;
                }
            }
            variable
        })
    }

    /// The signature with each of its types changed, and with these type parameters.
    pub fn map_signature(
        &self,
        signature: Signature<'a>,
        type_parameters: &'a [&'a TypeVariable<'a>],
        change: impl Fn(Type<'a>) -> Type<'a>,
    ) -> Signature<'a> {
        Signature {
            type_parameters,
            parameters: self.alloc_map(signature.parameters, |&ty| change(ty)),
            result: change(signature.result),
            throws: self.alloc_map(signature.throws, |&ty| change(ty)),
        }
    }

    /// `ty` with each inference variable that has an instantiation replaced by it.
    pub fn instantiated(&self, ty: Type<'a>) -> Type<'a> {
        self.map_variables(ty, &|variable| variable)
    }

    pub fn as_types(&self, variables: &[&'a TypeVariable<'a>]) -> &'a [Type<'a>] {
        self.alloc_map(variables, |variable| Type::Variable(variable))
    }

    /// The type of `this` in the class.
    pub fn this_type(&self, class: &'a Class<'a>) -> Type<'a> {
        Type::Class(class, self.as_types(class.all_type_parameters))
    }

    pub fn erasure(&self, ty: Type<'a>) -> Type<'a> {
        match ty.upper_bound() {
            Type::Class(class, _) => class.raw(),
            Type::Array(element) => self.array_of(self.erasure(*element)),
            Type::Intersection([first, ..]) | Type::Wildcard(Wildcard::Extends(first)) => self.erasure(*first),
            Type::Wildcard(_) | Type::Inference(_) => self.object(),
            other => other,
        }
    }

    /// The erasure, as the program model has it.
    pub fn erased(&self, ty: Type<'a>) -> program::Type {
        match ty.upper_bound() {
            Type::Void => program::Type::VOID,
            Type::Null => program::Type::NULL,
            Type::Primitive(primitive) => primitive.erased(),
            Type::Class(class, _) => program::Type::class(class.symbol),
            Type::Array(element) => self.erased(*element).array(),
            Type::Intersection([first, ..]) | Type::Wildcard(Wildcard::Extends(first)) => self.erased(*first),
            _ => program::Type::object(),
        }
    }

    pub fn have_same_erasure(&self, these: &[Type<'a>], those: &[Type<'a>]) -> bool {
        these.len() == those.len() && these.iter().zip(those).all(|(&a, &b)| self.erased(a) == self.erased(b))
    }
}
