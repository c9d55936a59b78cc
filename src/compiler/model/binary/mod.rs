//! Symbols for the compiled classes of the environment.
//!
//! Each part of a class is read when it is first needed, from its generic signature if it has a well-formed one, and
//! otherwise from its erased types.

mod flags;
mod signature_reader;

use std::cell::{Cell, OnceCell};

use self::signature_reader::{SignatureReader, declared_type_parameters};
use super::constant::ConstantValue;
use super::{
    Class, ClassOrigin, Completion, Field, FieldOrigin, Members, Method, MethodOrigin, Model, Nesting, Signature,
    Supertypes, Type,
};
use crate::compiler::report::Span;
use crate::compiler::syntax::ast::{ClassKind, Flags, Primitive};
use crate::limits;
use crate::program::{self, Base, ClassFlags, FieldFlags, MethodFlags, Symbol, names, source_name};

pub fn read_class<'a>(model: &Model<'a>, name: &'a str) -> Option<&'a Class<'a>> {
    let binary = model.environment.class(Symbol::new(name))?;
    let kind = class_kind(binary.flags);
    let mut flags = Flags::from_class_flags(binary.flags);
    flags.set(Flags::SEALED, !binary.permitted_subclasses.is_empty());

    let membership = binary.nesting.filter(|nesting| nesting.is_member);
    let outer = membership.and_then(|nesting| read_outer_class(model, nesting.outer));
    let member_name = membership.and_then(|nesting| nesting.simple_name);
    let is_inner = kind == ClassKind::Class && !flags.contains(Flags::STATIC);
    let outer_instance = if is_inner { outer } else { None };

    let type_parameters = declared_type_parameters(model, binary.signature.map_or("", Symbol::as_str));
    let inherited = outer_instance.map(|outer| outer.all_type_parameters).unwrap_or_default();
    let class = Class {
        name,
        symbol: binary.name,
        simple_name: member_name.map_or(names::without_package(name), |simple| simple.as_str()),
        kind,
        flags,
        nesting: if outer.is_some() { Nesting::Member } else { Nesting::TopLevel },
        outer,
        outer_instance,
        all_type_parameters: model.alloc_slice(&[inherited, type_parameters].concat()),
        type_parameters,
        origin: ClassOrigin::Binary(binary),
        completion: Completion::default(),
    };
    Some(model.alloc(class))
}

fn read_outer_class<'a>(model: &Model<'a>, name: Symbol) -> Option<&'a Class<'a>> {
    let found = model.completion_depth.descend(1, || model.find_class(name.as_str()));
    match found {
        Some(None) => None,
        Some(Some(outer)) if outer.enclosing().count() < limits::CLASS_NESTING => Some(outer),
        _ => {
            let message = format!("compiled classes are nested more than {} deep", limits::CLASS_NESTING);
            model.reporter.limit(Span::default(), &message);
            None
        }
    }
}

fn class_kind(flags: ClassFlags) -> ClassKind {
    if flags.contains(ClassFlags::ANNOTATION) {
        ClassKind::Annotation
    } else if flags.contains(ClassFlags::INTERFACE) {
        ClassKind::Interface
    } else if flags.contains(ClassFlags::ENUM) {
        ClassKind::Enum
    } else if flags.contains(ClassFlags::RECORD) {
        ClassKind::Record
    } else {
        ClassKind::Class
    }
}

/// Also sets the bounds of the class's type parameters, and of those that it has from its outer class.
pub fn read_supertypes<'a>(model: &Model<'a>, class: &'a Class<'a>, binary: &'a program::Class) -> Supertypes<'a> {
    for parameter in class.type_parameters {
        parameter.upper.set(model.object());
    }
    if let Some(outer) = class.outer_instance {
        model.complete_header(outer);
    }
    if let Some(text) = binary.signature
        && let Some(supertypes) = SignatureReader::new(model, class, text).class_signature()
    {
        return supertypes;
    }
    let superclass = binary.superclass.map(|name| model.named(name.as_str()));
    let interfaces = model.alloc_map(&binary.interfaces, |name| model.named(name.as_str()));
    Supertypes { superclass, interfaces }
}

/// The members that Java source can name. Their types are left to be read later.
pub fn read_members<'a>(model: &Model<'a>, owner: &'a Class<'a>, binary: &'a program::Class) -> Members<'a> {
    let mut fields = Vec::new();
    for field in &binary.fields {
        if field.flags.contains(FieldFlags::SYNTHETIC) {
            continue;
        }
        fields.push(model.alloc(Field {
            name: field.name.as_str(),
            owner,
            flags: Flags::from_field_flags(field.flags),
            origin: FieldOrigin::Binary(field),
            ty: OnceCell::new(),
            constant: Cell::new(None),
        }));
    }
    let mut methods = Vec::new();
    for method in &binary.methods {
        if method.flags.intersects(MethodFlags::SYNTHETIC | MethodFlags::BRIDGE) {
            continue;
        }
        methods.push(model.alloc(Method {
            name: source_name(method.name),
            owner,
            flags: Flags::from_method_flags(method.flags),
            origin: MethodOrigin::Binary(method),
            signature: OnceCell::new(),
        }));
    }
    Members::new(model.arena, &fields, &methods)
}

pub fn read_field_type<'a>(model: &Model<'a>, owner: &'a Class<'a>, field: &program::Field) -> Type<'a> {
    let generic = field.signature.and_then(|text| SignatureReader::new(model, owner, text).field_type());
    generic.unwrap_or_else(|| raw_type(model, field.ty))
}

pub fn read_signature<'a>(model: &Model<'a>, method: &Method<'a>, binary: &program::Method) -> Signature<'a> {
    let throws = model.alloc_map(&binary.throws, |name| model.named(name.as_str()));
    if let Some(text) = binary.signature
        && let Some(generic) = SignatureReader::new(model, method.owner, text).method_signature()
    {
        // A generic signature may leave out the exceptions if none is a type variable.
        return if generic.throws.is_empty() { Signature { throws, ..generic } } else { generic };
    }
    let takes_outer_instance = method.is_constructor() && method.owner.outer_instance.is_some();
    let declared = binary.parameters.get(usize::from(takes_outer_instance)..).unwrap_or_default();
    let parameters = model.alloc_map(declared, |&ty| raw_type(model, ty));
    Signature { type_parameters: &[], parameters, result: raw_type(model, binary.result), throws }
}

pub fn constant_of_compiled_field<'a>(model: &Model<'a>, field: &'a program::Field) -> Option<ConstantValue<'a>> {
    if !field.is_final() {
        return None;
    }
    let bits = match field.constant.as_ref()? {
        program::Constant::String(units) => return Some(ConstantValue::String(units)),
        program::Constant::Boolean(value) => u64::from(*value),
        program::Constant::Int(value) => program::operators::from_int(*value),
        program::Constant::Long(value) => *value as u64,
        program::Constant::Float(bits) => u64::from(*bits),
        program::Constant::Double(bits) => *bits,
        _ => return None,
    };
    let primitive = raw_type(model, field.ty).primitive()?;
    Some(ConstantValue::Primitive(primitive, bits))
}

/// The Java type whose erasure is `erased`.
fn raw_type<'a>(model: &Model<'a>, erased: program::Type) -> Type<'a> {
    if let Some(element) = erased.element() {
        return model.array_of(raw_type(model, element));
    }
    if let Base::Class(name) = erased.base() {
        return model.named(name.as_str());
    }
    let primitive = Primitive::ALL.into_iter().find(|primitive| primitive.erased() == erased);
    primitive.map_or(Type::Void, Type::Primitive)
}
