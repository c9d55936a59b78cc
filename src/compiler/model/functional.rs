//! Functional interfaces and their function types (JLS 9.8, 9.9).

use super::{Class, Method, Model, Signature, Type, TypeVariable, inference};
use crate::compiler::syntax::ast::{ClassKind, Flags, Wildcard};

/// What a lambda or method reference must provide.
#[derive(Clone, Copy)]
pub struct FunctionType<'a> {
    /// The ground target type (JLS 15.27.3): the functional interface, without wildcards.
    pub interface: Type<'a>,
    pub signature: Signature<'a>,
}

impl<'a> Model<'a> {
    /// The abstract methods that the class and its ancestors declare, whether they are implemented or not.
    pub fn declared_abstract_methods(&self, class: &'a Class<'a>) -> impl Iterator<Item = &'a Method<'a>> {
        let owners = self.ancestors(class).iter().filter(move |&&ancestor| ancestor.is_abstract() || ancestor == class);
        let methods = owners.flat_map(|owner| self.members(owner).methods).copied();
        methods.filter(|method| method.is_abstract())
    }

    /// The abstract methods that the class declares or inherits.
    pub fn abstract_methods(&self, class: &'a Class<'a>) -> Vec<&'a Method<'a>> {
        let is_member = |method: &&'a Method<'a>| self.related_members(class, method).contains(method);
        self.declared_abstract_methods(class).filter(is_member).collect()
    }

    /// The abstract methods of an interface, less those that `Object` implements.
    fn methods_to_implement(&self, class: &'a Class<'a>) -> Vec<&'a Method<'a>> {
        let site = self.this_type(class);
        let is_implemented_by_object = |method: &'a Method<'a>| {
            let mut namesakes = self.declared_methods(self.object_class(), method.name);
            namesakes.any(|other| other.flags.contains(Flags::PUBLIC) && self.is_subsignature(site, method, other))
        };
        let mut methods = self.abstract_methods(class);
        methods.retain(|method| !is_implemented_by_object(method));
        methods
    }

    /// The abstract methods that one lambda implements, the most specific first; empty unless it is functional.
    pub fn functional_methods(&self, class: &'a Class<'a>) -> &'a [&'a Method<'a>] {
        class.completion.functional_methods.get_or_init(|| self.find_functional_methods(class))
    }

    fn find_functional_methods(&self, class: &'a Class<'a>) -> &'a [&'a Method<'a>] {
        if class.kind != ClassKind::Interface || class.flags.contains(Flags::SEALED) {
            return &[];
        }
        let site = self.this_type(class);
        let mut methods = self.methods_to_implement(class);

        let can_stand_for = |method: &'a Method<'a>, other: &'a Method<'a>| {
            method.name == other.name && self.is_subsignature(site, method, other)
        };
        let mut leaders = methods.clone();
        leaders.retain(|method| methods.iter().all(|other| can_stand_for(method, other)));
        let signatures: Vec<_> = leaders.iter().map(|method| self.signature_in(site, method)).collect();
        let Some(best) = self.most_specific_result(&signatures) else { return &[] };
        methods.sort_by_key(|&method| method != leaders[best]);
        self.alloc_slice(&methods)
    }

    /// The functional interface in `target`, which may be an intersection with marker interfaces.
    fn functional_interface(&self, target: Type<'a>) -> Option<Type<'a>> {
        match target.actual() {
            ty @ Type::Class(class, _) if !self.functional_methods(class).is_empty() => Some(ty),
            Type::Intersection(parts) if parts.iter().all(|part| part.is_interface() || part.is_object()) => {
                let functional = parts.iter().find_map(|&part| self.functional_interface(part))?;
                let name = self.functional_methods(functional.class()?)[0].name;
                let mut required =
                    parts.iter().filter_map(|part| part.class()).flat_map(|part| self.methods_to_implement(part));
                required.all(|method| method.name == name).then_some(functional)
            }
            _ => None,
        }
    }

    /// The function type of `target`. That of `Function<? super A, ? extends B>` is that of `Function<A, B>`.
    pub fn function_type(&self, target: Type<'a>) -> Option<FunctionType<'a>> {
        let Type::Class(class, arguments) = self.functional_interface(target)? else { return None };
        let pairs = self.bounded_parameters(class).iter().zip(arguments);
        let ground = pairs.map(|(parameter, &argument)| self.non_wildcard_argument(parameter, argument));
        let interface = Type::Class(class, self.alloc_iter(ground));
        let methods = self.functional_methods(class);
        let mut signature = self.signature_in(interface, methods[0]);
        if methods.len() > 1 {
            let all: Vec<_> = methods.iter().map(|method| self.signature_in(interface, method)).collect();
            signature.throws = self.thrown_by_all(signature, &all);
        }
        Some(FunctionType { interface, signature })
    }

    /// One argument of the non-wildcard parameterisation (JLS 9.9).
    fn non_wildcard_argument(&self, parameter: &TypeVariable<'a>, argument: Type<'a>) -> Type<'a> {
        let Type::Wildcard(wildcard) = argument else { return argument };
        let declared = parameter.upper.get();
        let is_declared_usable = !declared.mentions_type_variable();
        match wildcard {
            Wildcard::Unbounded if is_declared_usable => declared,
            Wildcard::Unbounded => self.erasure(declared),
            Wildcard::Extends(&bound) if is_declared_usable && bound.is_proper() => self.glb(&[bound, declared]),
            Wildcard::Extends(&bound) | Wildcard::Super(&bound) => bound,
        }
    }

    /// The function type of `target` for a lambda with these declared parameter types, which decide what its wildcards
    /// stand for (JLS 18.5.3). For `(Number n) -> ..`, `Predicate<? super Integer>` is `Predicate<Number>`.
    pub fn function_type_with_parameters(&self, target: Type<'a>, declared: &[Type<'a>]) -> Option<FunctionType<'a>> {
        let interface = self.functional_interface(target)?;
        if !interface.has_wildcards() {
            return self.function_type(target);
        }
        let class = interface.class()?;
        let unknowns = inference::unbounded_variables(self, class.all_type_parameters);
        let signature = self.signature_in(Type::Class(class, unknowns), self.functional_methods(class)[0]);
        for (&parameter, &declared) in signature.parameters.iter().zip(declared) {
            // The test is made for the bounds that it adds. The caller finds any mismatch.
            self.is_same_type(parameter, declared);
        }
        let inferred = interface.arguments().iter().zip(unknowns).map(|(&argument, unknown)| match unknown {
            Type::Inference(unknown) if argument.is_wildcard() => unknown.proper_equal().unwrap_or(argument),
            _ => argument,
        });
        self.function_type(Type::Class(class, self.alloc_iter(inferred)))
    }
}
