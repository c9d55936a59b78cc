//! Symbols for the compiled classes of the environment, read from their flags and generic signatures.

use std::cell::{Cell, OnceCell};

use super::constant::Constant;
use super::{
    Class, ClassOrigin, Completion, Field, FieldOrigin, Members, Method, MethodOrigin, Model, Nesting, Signature,
    Supertypes, Type, TypeVariable,
};
use crate::compiler::syntax::ast::{ClassKind, Flags, Primitive, Wildcard};
use crate::limits;
use crate::program::{self, Base, ClassFlags, FieldFlags, MethodFlags, Symbol, names, source_name};

/// The JVM's bit for each modifier. Some bits mean one thing on a field and another on a method.
const COMMON_BITS: [(Flags, u32); 6] = [
    (Flags::PUBLIC, 0x1),
    (Flags::PRIVATE, 0x2),
    (Flags::PROTECTED, 0x4),
    (Flags::STATIC, 0x8),
    (Flags::FINAL, 0x10),
    (Flags::ABSTRACT, 0x400),
];
const FIELD_BITS: [(Flags, u32); 3] =
    [(Flags::VOLATILE, 0x40), (Flags::TRANSIENT, 0x80), (Flags::ENUM_CONSTANT, 0x4000)];
const METHOD_BITS: [(Flags, u32); 3] = [(Flags::SYNCHRONIZED, 0x20), (Flags::VARARGS, 0x80), (Flags::NATIVE, 0x100)];

impl Flags {
    fn from_jvm(bits: u32, specific: &[(Self, u32)]) -> Self {
        COMMON_BITS.iter().chain(specific).filter(|(_, bit)| bits & bit != 0).map(|(flag, _)| *flag).collect()
    }

    fn to_jvm(self, specific: &[(Self, u32)]) -> u32 {
        COMMON_BITS.iter().chain(specific).filter(|(flag, _)| self.contains(*flag)).map(|(_, bit)| bit).sum()
    }

    pub fn of_class(self) -> ClassFlags {
        ClassFlags::from_bits_truncate(self.to_jvm(&[]))
    }

    pub fn of_field(self) -> FieldFlags {
        FieldFlags::from_bits_truncate(self.to_jvm(&FIELD_BITS))
    }

    pub fn of_method(self) -> MethodFlags {
        let mut flags = MethodFlags::from_bits_truncate(self.to_jvm(&METHOD_BITS));
        flags.set(MethodFlags::PACKAGE, !self.intersects(Self::ACCESS));
        flags
    }
}

impl<'a> Model<'a> {
    pub(super) fn load_class(&self, name: &'a str) -> Option<&'a Class<'a>> {
        let binary = self.environment.class(Symbol::new(name))?;
        let kinds = [
            (ClassFlags::ANNOTATION, ClassKind::Annotation),
            (ClassFlags::INTERFACE, ClassKind::Interface),
            (ClassFlags::ENUM, ClassKind::Enum),
            (ClassFlags::RECORD, ClassKind::Record),
        ];
        let kind =
            kinds.iter().find(|(flag, _)| binary.flags.contains(*flag)).map_or(ClassKind::Class, |(_, kind)| *kind);
        let mut flags = Flags::from_jvm(binary.flags.bits(), &[]);
        flags.set(Flags::SEALED, !binary.permitted_subclasses.is_empty());
        let member = binary.nesting.filter(|nesting| nesting.is_member);
        let outer = member.and_then(|nesting| self.find_class(nesting.outer.as_str()));
        let outer_instance = outer.filter(|_| !flags.contains(Flags::STATIC) && kind == ClassKind::Class);
        let type_parameters = self.declared_type_parameters(binary.signature.map_or("", Symbol::as_str));
        let inherited = outer_instance.map_or(&[][..], |outer| outer.all_type_parameters);
        Some(
            self.alloc(Class {
                name,
                symbol: binary.name,
                simple_name: member
                    .and_then(|nesting| nesting.simple_name)
                    .map_or(names::without_package(name), |simple| simple.as_str()),
                kind,
                flags,
                nesting: if outer.is_some() { Nesting::Member } else { Nesting::TopLevel },
                outer,
                outer_instance,
                all_type_parameters: self.collect(inherited.iter().chain(type_parameters).copied()),
                type_parameters,
                origin: ClassOrigin::Binary(binary),
                completion: Completion::default(),
            }),
        )
    }

    /// The type parameters that a signature opens with, without their bounds.
    fn declared_type_parameters(&self, signature: &'a str) -> &'a [&'a TypeVariable<'a>] {
        let (mut variables, mut depth, mut start) = (Vec::new(), 0, 1);
        for (at, byte) in signature.bytes().enumerate() {
            match byte {
                b'<' => depth += 1,
                b'>' if depth > 1 => depth -= 1,
                _ if depth == 0 || byte == b'>' => break,
                b';' if depth == 1 => start = at + 1,
                b':' if depth == 1 && start < at => {
                    variables.push(self.alloc(TypeVariable::new(&signature[start..at])));
                    start = usize::MAX;
                }
                _ => {}
            }
        }
        self.slice(&variables)
    }

    fn reader(&self, signature: Symbol, class: &'a Class<'a>) -> SignatureReader<'a, '_> {
        SignatureReader { model: self, rest: signature.as_str(), class, method_parameters: &[], depth: 0 }
    }

    /// Also sets the bounds of the class's type parameters.
    pub(super) fn load_supertypes(&self, class: &'a Class<'a>, binary: &'a program::Class) -> Supertypes<'a> {
        class.type_parameters.iter().for_each(|parameter| parameter.upper.set(self.object()));
        class.outer_instance.into_iter().for_each(|outer| _ = self.supertypes(outer));
        let generic = binary.signature.and_then(|signature| {
            let mut reader = self.reader(signature, class);
            reader.bounds(class.type_parameters)?;
            Some(Supertypes { superclass: Some(reader.ty()?), interfaces: reader.types_until("")? })
        });
        let raw = |name: &Symbol| self.named(name.as_str());
        generic.unwrap_or_else(|| Supertypes {
            superclass: binary.superclass.as_ref().map(raw),
            interfaces: self.map(&binary.interfaces, raw),
        })
    }

    pub(super) fn load_members(&self, owner: &'a Class<'a>, binary: &'a program::Class) -> Members<'a> {
        let fields = binary.fields.iter().filter(|field| !field.flags.contains(FieldFlags::SYNTHETIC)).map(|field| {
            let flags = Flags::from_jvm(field.flags.bits(), &FIELD_BITS);
            self.alloc(Field {
                name: field.name.as_str(),
                owner,
                flags,
                origin: FieldOrigin::Binary(field),
                ty: OnceCell::new(),
                constant: Cell::new(None),
            })
        });
        let methods = binary
            .methods
            .iter()
            .filter(|method| !method.flags.intersects(MethodFlags::SYNTHETIC | MethodFlags::BRIDGE))
            .map(|method| {
                let flags = Flags::from_jvm(method.flags.bits(), &METHOD_BITS);
                self.alloc(Method {
                    name: source_name(method.name),
                    owner,
                    flags,
                    origin: MethodOrigin::Binary(method),
                    signature: OnceCell::new(),
                })
            });
        self.index_members(fields.collect(), methods.collect())
    }

    pub(super) fn load_field_type(&self, owner: &'a Class<'a>, field: &program::Field) -> Type<'a> {
        field
            .signature
            .and_then(|signature| self.reader(signature, owner).ty())
            .unwrap_or_else(|| self.unerased(field.ty))
    }

    pub fn load_constant(&self, field: &'a program::Field) -> Option<Constant<'a>> {
        let bits = match field.constant.as_ref().filter(|_| field.is_final())? {
            program::Constant::String(units) => return Some(Constant::String(units)),
            program::Constant::Boolean(value) => u64::from(*value),
            program::Constant::Int(value) => program::operators::from_int(*value),
            program::Constant::Long(value) => *value as u64,
            program::Constant::Float(bits) => u64::from(*bits),
            program::Constant::Double(bits) => *bits,
            _ => return None,
        };
        Some(Constant::Primitive(self.unerased(field.ty).primitive()?, bits))
    }

    pub(super) fn load_signature(&self, method: &Method<'a>, binary: &program::Method) -> Signature<'a> {
        let throws = self.map(&binary.throws, |name| self.named(name.as_str()));
        let generic = binary.signature.and_then(|signature| {
            let type_parameters = self.declared_type_parameters(signature.as_str());
            let mut reader =
                SignatureReader { method_parameters: type_parameters, ..self.reader(signature, method.owner) };
            reader.bounds(type_parameters)?;
            reader.eat("(").then_some(())?;
            let (parameters, result, generic_throws) =
                (reader.types_until(")")?, reader.ty()?, reader.types_until("")?);
            Some(Signature {
                type_parameters,
                parameters,
                result,
                throws: if generic_throws.is_empty() { throws } else { generic_throws },
            })
        });
        generic.unwrap_or_else(|| {
            let hidden = usize::from(method.is_constructor() && method.owner.outer_instance.is_some());
            let parameters = self.map(binary.parameters.get(hidden..).unwrap_or_default(), |&ty| self.unerased(ty));
            Signature { type_parameters: &[], parameters, result: self.unerased(binary.result), throws }
        })
    }

    fn unerased(&self, ty: program::Type) -> Type<'a> {
        match (ty.element(), ty.base()) {
            (Some(element), _) => self.array_of(self.unerased(element)),
            (None, Base::Class(name)) => self.named(name.as_str()),
            _ => Primitive::ALL
                .into_iter()
                .find(|primitive| primitive.erased() == ty)
                .map_or(Type::Void, Type::Primitive),
        }
    }
}

/// Reads the JVM's generic signatures (JVMS 4.7.9.1). A malformed one gives `None`, and the erasure is used.
struct SignatureReader<'a, 'm> {
    model: &'m Model<'a>,
    rest: &'a str,
    class: &'a Class<'a>,
    method_parameters: &'a [&'a TypeVariable<'a>],
    depth: usize,
}

impl<'a> SignatureReader<'a, '_> {
    fn eat(&mut self, prefix: &str) -> bool {
        self.rest.strip_prefix(prefix).map(|rest| self.rest = rest).is_some()
    }

    fn identifier(&mut self) -> Option<&'a str> {
        let (identifier, rest) = self.rest.split_at(self.rest.find([':', ';', '<', '.'])?);
        self.rest = rest;
        Some(identifier)
    }

    fn bounds(&mut self, parameters: &'a [&'a TypeVariable<'a>]) -> Option<()> {
        if !self.eat("<") {
            return Some(());
        }
        for parameter in parameters {
            self.identifier()?;
            let mut bounds = Vec::new();
            while self.eat("::") || self.eat(":") {
                bounds.push(self.ty()?);
            }
            self.model.set_bounds(parameter, &bounds).then_some(())?;
        }
        self.eat(">").then_some(())
    }

    /// Reads types up to `end`, or to the end of the text if that is empty.
    fn types_until(&mut self, end: &str) -> Option<&'a [Type<'a>]> {
        let mut types = Vec::new();
        while !(if end.is_empty() { self.rest.is_empty() } else { self.eat(end) }) {
            self.eat("^");
            types.push(self.ty()?);
        }
        Some(self.model.slice(&types))
    }

    fn ty(&mut self) -> Option<Type<'a>> {
        let tag = self.rest.chars().next().filter(|_| self.depth <= limits::TYPE_DEPTH + limits::ARRAY_DIMENSIONS)?;
        self.rest = &self.rest[tag.len_utf8()..];
        self.depth += 1;
        let model = self.model;
        let ty = match tag {
            'V' => Type::Void,
            'L' => self.class_type()?,
            'T' => self.type_variable()?,
            '[' => model.array_of(self.ty()?),
            '*' => Type::Wildcard(Wildcard::Unbounded),
            '+' => Type::Wildcard(Wildcard::Extends(model.alloc(self.ty()?))),
            '-' => Type::Wildcard(Wildcard::Super(model.alloc(self.ty()?))),
            _ => Type::Primitive(Primitive::ALL.into_iter().find(|primitive| primitive.letter() == tag)?),
        };
        self.depth -= 1;
        Some(ty)
    }

    fn type_variable(&mut self) -> Option<Type<'a>> {
        let name = self.identifier()?;
        self.eat(";");
        let mut in_scope = self.method_parameters.iter().chain(self.class.all_type_parameters.iter().rev());
        in_scope.find(|variable| variable.name == name).map(|variable| Type::Variable(variable))
    }

    fn class_type(&mut self) -> Option<Type<'a>> {
        let (mut name, mut arguments) = (String::new(), Vec::new());
        loop {
            name += &self.identifier()?.replace('/', ".");
            if self.eat("<") {
                arguments.extend(self.types_until(">")?);
            }
            if !self.eat(".") {
                break;
            }
            name.push('$');
        }
        self.eat(";").then_some(())?;
        let class = self.model.class(&name);
        let fits = arguments.len() == class.all_type_parameters.len();
        Some(Type::Class(class, if fits { self.model.slice(&arguments) } else { &[] }))
    }
}
