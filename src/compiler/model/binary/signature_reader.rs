//! From the JVM's generic signatures to the compiler's types.

use crate::compiler::model::{Class, Model, Signature, Supertypes, Type, TypeVariable};
use crate::compiler::syntax::ast::Wildcard;
use crate::limits;
use crate::program::Symbol;
use crate::program::signature::{ClassSignature, MethodSignature, TypeParameter, TypeSignature};

/// The type parameters that a class's signature opens with. Their bounds may mention any of them, and are read later.
pub fn declared_type_parameters<'a>(model: &Model<'a>, signature: &'a str) -> &'a [&'a TypeVariable<'a>] {
    let declared = TypeParameter::parse_leading(signature).unwrap_or_default();
    new_variables(model, &declared).unwrap_or_default()
}

/// With more than the limit, the signature is malformed.
fn new_variables<'a>(model: &Model<'a>, declared: &[TypeParameter<'a>]) -> Option<&'a [&'a TypeVariable<'a>]> {
    if declared.len() > limits::TYPE_PARAMETERS {
        return None;
    }
    Some(model.alloc_map(declared, |parameter| model.alloc(TypeVariable::new(parameter.name))))
}

/// Reads one signature. Each method gives `None` if it is malformed, or names a type variable that is not in scope.
pub struct SignatureReader<'a, 'm> {
    model: &'m Model<'a>,
    text: &'a str,
    class: &'a Class<'a>,
    method_type_parameters: &'a [&'a TypeVariable<'a>],
}

impl<'a, 'm> SignatureReader<'a, 'm> {
    /// For a signature of `class`, or of one of its members.
    pub fn new(model: &'m Model<'a>, class: &'a Class<'a>, signature: Symbol) -> Self {
        Self { model, text: signature.as_str(), class, method_type_parameters: &[] }
    }

    /// Also sets the bounds of the class's type parameters.
    pub fn class_signature(self) -> Option<Supertypes<'a>> {
        let signature = ClassSignature::parse(self.text)?;
        self.set_bounds(self.class.type_parameters, &signature.type_parameters)?;
        let superclass = self.resolve(&signature.superclass)?;
        let interfaces = self.resolve_all(&signature.interfaces)?;
        Some(Supertypes { superclass: Some(superclass), interfaces })
    }

    pub fn method_signature(mut self) -> Option<Signature<'a>> {
        let signature = MethodSignature::parse(self.text)?;
        let type_parameters = new_variables(self.model, &signature.type_parameters)?;
        self.method_type_parameters = type_parameters;
        self.set_bounds(type_parameters, &signature.type_parameters)?;
        let parameters = self.resolve_all(&signature.parameters)?;
        let result = self.resolve(&signature.result)?;
        let throws = self.resolve_all(&signature.throws)?;
        Some(Signature { type_parameters, parameters, result, throws })
    }

    pub fn field_type(self) -> Option<Type<'a>> {
        self.resolve(&TypeSignature::parse(self.text)?)
    }

    fn set_bounds(&self, variables: &'a [&'a TypeVariable<'a>], declared: &[TypeParameter]) -> Option<()> {
        if variables.len() != declared.len() {
            return None;
        }
        for (variable, parameter) in variables.iter().zip(declared) {
            let bounds = self.resolve_all(&parameter.bounds)?;
            let is_acyclic = self.model.set_bounds(variable, bounds);
            if !is_acyclic {
                return None;
            }
        }
        Some(())
    }

    fn resolve_all(&self, signatures: &[TypeSignature]) -> Option<&'a [Type<'a>]> {
        let types: Vec<_> = signatures.iter().map(|signature| self.resolve(signature)).collect::<Option<_>>()?;
        Some(self.model.alloc_slice(&types))
    }

    /// The parser has limited how deep this goes.
    fn resolve(&self, signature: &TypeSignature) -> Option<Type<'a>> {
        let model = self.model;
        let ty = match signature {
            TypeSignature::Primitive(erased) => super::raw_type(model, *erased),
            TypeSignature::Variable(name) => self.type_variable(name)?,
            TypeSignature::Array(element) => model.array_of(self.resolve(element)?),
            TypeSignature::Class { name, arguments } => self.class_type(name, arguments)?,
            TypeSignature::Unbounded => Type::Wildcard(Wildcard::Unbounded),
            TypeSignature::Extends(bound) => Type::Wildcard(Wildcard::Extends(model.alloc(self.resolve(bound)?))),
            TypeSignature::Super(bound) => Type::Wildcard(Wildcard::Super(model.alloc(self.resolve(bound)?))),
        };
        Some(ty)
    }

    fn type_variable(&self, name: &str) -> Option<Type<'a>> {
        let innermost_first = self.class.all_type_parameters.iter().rev();
        let mut in_scope = self.method_type_parameters.iter().chain(innermost_first);
        let variable = in_scope.find(|variable| variable.name == name)?;
        Some(Type::Variable(variable))
    }

    fn class_type(&self, name: &str, arguments: &[TypeSignature]) -> Option<Type<'a>> {
        let arguments = self.resolve_all(arguments)?;
        let class = self.model.class(name);
        if arguments.len() != class.all_type_parameters.len() {
            return Some(class.raw());
        }
        Some(Type::Class(class, arguments))
    }
}
