//! Generic signatures in the JVM's notation (JVMS 4.7.9.1), which let later compilations use these classes.

use crate::compiler::model::{Class, Field, Method, Model, Nesting, Type, TypeVariable};
use crate::compiler::syntax::ast::{Flags, Wildcard};
use crate::program::Symbol;

pub fn of_class<'a>(model: &Model<'a>, class: &'a Class<'a>) -> Option<Symbol> {
    let supertypes: Vec<Type> = model.supertypes(class).iter().collect();
    if !is_wanted(class, Flags::empty()) || !is_generic(model, class.type_parameters, &supertypes) {
        return None;
    }
    let mut writer = SignatureWriter::default();
    writer.type_parameters(class.type_parameters);
    writer.types(&supertypes);
    Some(writer.finish())
}

pub fn of_field<'a>(model: &Model<'a>, field: &'a Field<'a>) -> Option<Symbol> {
    let ty = model.field_type(field);
    if !is_wanted(field.owner, field.flags) || !is_generic(model, &[], &[ty]) {
        return None;
    }
    let mut writer = SignatureWriter::default();
    writer.ty(ty);
    Some(writer.finish())
}

pub fn of_method<'a>(model: &Model<'a>, method: &'a Method<'a>) -> Option<Symbol> {
    let signature = model.signature(method);
    let all_types = [signature.parameters, &[signature.result], signature.throws].concat();
    if !is_wanted(method.owner, method.flags) || !is_generic(model, signature.type_parameters, &all_types) {
        return None;
    }
    let mut writer = SignatureWriter::default();
    writer.type_parameters(signature.type_parameters);
    writer.text.push('(');
    writer.types(signature.parameters);
    writer.text.push(')');
    writer.ty(signature.result);
    for &thrown in signature.throws {
        writer.tagged('^', thrown);
    }
    Some(writer.finish())
}

/// `verify --safe` reads every signature of a program, but of the library only those that other code can see.
fn is_wanted<'a>(class: &'a Class<'a>, member_flags: Flags) -> bool {
    let has_canonical_name =
        class.enclosing().all(|class| matches!(class.nesting, Nesting::TopLevel | Nesting::Member));
    !class.is_in_library() || (has_canonical_name && !member_flags.contains(Flags::PRIVATE))
}

/// Whether a signature would say more than the erasure does.
fn is_generic<'a>(model: &Model<'a>, parameters: &[&TypeVariable], types: &[Type<'a>]) -> bool {
    !parameters.is_empty() || types.iter().any(|&ty| model.erasure(ty) != ty)
}

#[derive(Default)]
struct SignatureWriter {
    text: String,
}

impl SignatureWriter {
    fn finish(self) -> Symbol {
        Symbol::new(&self.text)
    }

    fn type_parameters(&mut self, parameters: &[&TypeVariable]) {
        if parameters.is_empty() {
            return;
        }
        self.text.push('<');
        for parameter in parameters {
            let upper = parameter.upper.get();
            let bounds = if let Type::Intersection(bounds) = upper { bounds } else { &[upper] };
            self.text += parameter.name;
            // The class bound is empty.
            if bounds[0].is_interface() {
                self.text.push(':');
            }
            for &bound in bounds {
                self.tagged(':', bound);
            }
        }
        self.text.push('>');
    }

    fn types(&mut self, types: &[Type]) {
        for &ty in types {
            self.ty(ty);
        }
    }

    fn tagged(&mut self, tag: char, ty: Type) {
        self.text.push(tag);
        self.ty(ty);
    }

    fn ty(&mut self, ty: Type) {
        match ty {
            Type::Primitive(primitive) => self.text.push(primitive.letter()),
            Type::Array(&element) => self.tagged('[', element),
            Type::Wildcard(Wildcard::Unbounded) => self.text.push('*'),
            Type::Wildcard(Wildcard::Extends(&bound)) => self.tagged('+', bound),
            Type::Wildcard(Wildcard::Super(&bound)) => self.tagged('-', bound),
            Type::Variable(variable) => self.text += &format!("T{};", variable.name),
            Type::Class(class, arguments) => {
                self.class(class, arguments);
                self.text.push(';');
            }
            _ => self.text.push('V'),
        }
    }

    /// `La/Outer<..>.Inner<..>`. The outer class is written apart only if it has type arguments.
    fn class(&mut self, class: &Class, arguments: &[Type]) {
        let (inherited, own) = arguments.split_at(arguments.len().saturating_sub(class.type_parameters.len()));
        if let Some(outer) = class.outer
            && !inherited.is_empty()
        {
            self.class(outer, inherited);
            self.text.push('.');
            self.text += class.simple_name;
        } else {
            self.text.push('L');
            self.text += &class.name.replace('.', "/");
        }
        if !own.is_empty() {
            self.text.push('<');
            self.types(own);
            self.text.push('>');
        }
    }
}
