//! Generic signatures in the JVM's notation, which let later compilations use these classes.

use super::Lowerer;
use crate::compiler::model::{Class, Field, Method, Nesting, Type, TypeVariable};
use crate::compiler::syntax::ast::{Flags, Wildcard};
use crate::program::Symbol;

impl<'a> Lowerer<'a, '_> {
    /// `None` where the erasure says it all, or nothing outside the library can see the declaration.
    fn signature_text(
        &self,
        flags: Flags,
        parameters: &[&'a TypeVariable<'a>],
        types: &[Type<'a>],
        write: impl FnOnce(&mut String),
    ) -> Option<Symbol> {
        let is_visible = !flags.contains(Flags::PRIVATE)
            && self.class.enclosing().all(|class| matches!(class.nesting, Nesting::TopLevel | Nesting::Member));
        // `verify --safe` reads every signature of a program, but only the visible ones of the library.
        let is_library = ["java.", "jtvm."].iter().any(|prefix| self.class.symbol.as_str().starts_with(prefix));
        if is_library && !is_visible || (parameters.is_empty() && types.iter().all(|&ty| self.erasure(ty) == ty)) {
            return None;
        }
        let mut text = String::new();
        write_parameters(&mut text, parameters);
        write(&mut text);
        Some(Symbol::new(&text))
    }

    pub(super) fn class_signature(&self) -> Option<Symbol> {
        let supertypes: Vec<Type> = self.supertypes(self.class).iter().collect();
        self.signature_text(Flags::empty(), self.class.type_parameters, &supertypes, |text| {
            write_types(text, &supertypes)
        })
    }

    pub(super) fn field_signature(&self, field: &'a Field<'a>) -> Option<Symbol> {
        let ty = [self.field_type(field)];
        self.signature_text(field.flags, &[], &ty, |text| write_types(text, &ty))
    }

    pub(super) fn method_signature(&self, method: &'a Method<'a>) -> Option<Symbol> {
        let signature = self.signature(method);
        self.signature_text(
            method.flags,
            signature.type_parameters,
            &[signature.parameters, &[signature.result], signature.throws].concat(),
            |text| {
                text.push('(');
                write_types(text, signature.parameters);
                text.push(')');
                write_type(text, signature.result);
                for &thrown in signature.throws {
                    text.push('^');
                    write_type(text, thrown);
                }
            },
        )
    }
}

fn write_parameters(text: &mut String, parameters: &[&TypeVariable]) {
    if parameters.is_empty() {
        return;
    }
    text.push('<');
    for parameter in parameters {
        let upper = parameter.upper.get();
        let bounds = if let Type::Intersection(bounds) = upper { bounds } else { &[upper] };
        *text += parameter.name;
        if bounds[0].is_interface() {
            text.push(':');
        }
        for &bound in bounds {
            text.push(':');
            write_type(text, bound);
        }
    }
    text.push('>');
}

fn write_types(text: &mut String, types: &[Type]) {
    types.iter().for_each(|&ty| write_type(text, ty));
}

fn write_type(text: &mut String, ty: Type) {
    let (tag, inner) = match ty {
        Type::Primitive(primitive) => (primitive.letter(), None),
        Type::Array(element) => ('[', Some(element)),
        Type::Wildcard(Wildcard::Unbounded) => ('*', None),
        Type::Wildcard(Wildcard::Extends(bound)) => ('+', Some(bound)),
        Type::Wildcard(Wildcard::Super(bound)) => ('-', Some(bound)),
        Type::Variable(variable) => {
            text.push('T');
            *text += variable.name;
            (';', None)
        }
        Type::Class(class, arguments) => {
            write_class(text, class, arguments);
            (';', None)
        }
        _ => ('V', None),
    };
    text.push(tag);
    inner.into_iter().for_each(|&inner| write_type(text, inner));
}

fn write_class(text: &mut String, class: &Class, arguments: &[Type]) {
    let (inherited, own) = arguments.split_at(arguments.len().saturating_sub(class.type_parameters.len()));
    match class.outer.filter(|_| !inherited.is_empty()) {
        Some(outer) => {
            write_class(text, outer, inherited);
            text.push('.');
            *text += class.simple_name;
        }
        None => {
            text.push('L');
            *text += &class.name.replace('.', "/");
        }
    }
    if !own.is_empty() {
        text.push('<');
        write_types(text, own);
        text.push('>');
    }
}
