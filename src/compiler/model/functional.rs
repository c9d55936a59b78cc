//! Functional interfaces and their function types (JLS 9.8, 9.9).

use super::{Class, Method, Model, Signature, Type};
use crate::compiler::syntax::ast::{ClassKind, Flags, Wildcard};

/// What a lambda or method reference must provide.
#[derive(Clone, Copy)]
pub struct Descriptor<'a> {
    pub interface: Type<'a>,
    pub signature: Signature<'a>,
}

impl<'a> Model<'a> {
    /// The abstract methods that the class declares or inherits.
    pub fn abstract_methods(&self, class: &'a Class<'a>) -> Vec<&'a Method<'a>> {
        let abstract_ancestors =
            self.ancestors(class).iter().filter(|&&ancestor| ancestor.is_abstract() || ancestor == class);
        let declared = abstract_ancestors
            .flat_map(|ancestor| self.members(ancestor).methods)
            .filter(|method| method.is_abstract());
        declared.copied().filter(|method| self.methods(class, method.name).contains(method)).collect()
    }

    /// The abstract methods that one lambda implements, the most specific first; empty unless it is functional.
    pub fn functional_methods(&self, class: &'a Class<'a>) -> &'a [&'a Method<'a>] {
        class.completion.functional_methods.get_or_init(|| {
            if class.kind != ClassKind::Interface || class.flags.contains(Flags::SEALED) {
                return &[];
            }
            let site = self.this_type(class);
            let mut methods = self.abstract_methods(class);
            methods.retain(|method| {
                let mut of_object = self.declared_methods(self.object_class(), method.name);
                !of_object.any(|other| other.flags.contains(Flags::PUBLIC) && self.is_subsignature(site, method, other))
            });
            let result = |method| self.erasure(self.signature_in(site, method).result);
            let covers_all = |method: &&'a Method<'a>| {
                methods.iter().all(|other| {
                    other.name == method.name
                        && self.is_subsignature(site, method, other)
                        && self.is_subtype(result(method), result(other))
                })
            };
            let Some(best) = methods.iter().position(covers_all) else { return &[] };
            methods.swap(0, best);
            self.slice(&methods)
        })
    }

    /// The functional interface in `target`, which may be an intersection with marker interfaces.
    pub fn functional_interface(&self, target: Type<'a>) -> Option<Type<'a>> {
        match target.actual() {
            ty @ Type::Class(class, _) => (!self.functional_methods(class).is_empty()).then_some(ty),
            Type::Intersection(parts) => parts.iter().find_map(|&part| self.functional_interface(part)),
            _ => None,
        }
    }

    /// The function type of `target`, with each wildcard replaced by its bound.
    pub fn descriptor(&self, target: Type<'a>) -> Option<Descriptor<'a>> {
        let Type::Class(class, arguments) = self.functional_interface(target)? else { return None };
        let ground = self.bounded_parameters(class).iter().zip(arguments).map(|(parameter, &argument)| {
            let declared = parameter.upper.get();
            let is_usable = !declared.mentions(&mut |part| matches!(part, Type::Variable(_)));
            match argument {
                Type::Wildcard(Wildcard::Unbounded) => {
                    if is_usable {
                        declared
                    } else {
                        self.erasure(declared)
                    }
                }
                Type::Wildcard(Wildcard::Extends(&bound)) if is_usable && bound.is_proper() => {
                    self.glb(&[bound, declared])
                }
                Type::Wildcard(Wildcard::Extends(&bound) | Wildcard::Super(&bound)) => bound,
                _ => argument,
            }
        });
        let interface = Type::Class(class, self.collect(ground));
        Some(Descriptor { interface, signature: self.signature_in(interface, self.functional_methods(class)[0]) })
    }

    /// The function type of `target` for a lambda with these declared parameter types (JLS 18.5.3).
    pub fn descriptor_for(&self, target: Type<'a>, declared: &[Type<'a>]) -> Option<Descriptor<'a>> {
        let Type::Class(class, arguments) = self.functional_interface(target)? else { return None };
        if !arguments.iter().any(|argument| argument.is_wildcard()) {
            return self.descriptor(target);
        }
        let unknowns =
            self.map(class.all_type_parameters, |parameter| Type::Inference(self.unbounded_variable(parameter)));
        let signature = self.signature_in(Type::Class(class, unknowns), self.functional_methods(class)[0]);
        for (&parameter, &declared) in signature.parameters.iter().zip(declared) {
            self.is_same_type(parameter, declared);
        }
        let chosen = arguments.iter().zip(unknowns).map(|(&argument, unknown)| match unknown {
            Type::Inference(unknown) if argument.is_wildcard() => unknown.proper_equal().unwrap_or(argument),
            _ => argument,
        });
        self.descriptor(Type::Class(class, self.collect(chosen)))
    }
}
