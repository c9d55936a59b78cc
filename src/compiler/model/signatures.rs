//! The fields and methods of source classes, with those that the language declares for them.

use std::cell::{Cell, OnceCell};

use rustc_hash::FxHashSet;

use super::{CONSTRUCTOR, Class, Entry, Field, FieldOrigin, Implicit, Method, MethodOrigin, Model, Signature, Type};
use crate::compiler::syntax::ast::{self, ClassKind, Flags, Member};
use crate::limits;

impl<'a> Model<'a> {
    /// An anonymous class has no constructors but the one with the given signature.
    pub(super) fn declare_members(
        &self,
        class: &'a Class<'a>,
        declaration: &'a ast::Class<'a>,
        anonymous: Option<Signature<'a>>,
    ) {
        let component = |component| {
            self.new_field(class, component, Flags::PRIVATE | Flags::FINAL, FieldOrigin::Component(component))
        };
        let mut fields: Vec<&Field> = declaration.components.iter().map(component).collect();
        let components = self.map(&fields, |field| self.field_type(field));
        let mut methods = Vec::new();
        for member in declaration.members {
            match *member {
                Member::Field(field) => fields.push(self.new_field(
                    class,
                    field,
                    self.field_flags(field, class),
                    FieldOrigin::Source(field),
                )),
                Member::Method(method) => methods.push(self.new_method(class, method, components)),
                Member::Initializer { .. } | Member::Class(_) => {}
            }
        }
        self.add_implicit_methods(class, &fields[..components.len()], anonymous, &mut methods);
        self.reject_duplicates(class, &mut fields, &mut methods);
        if fields.len().max(methods.len()) > limits::MEMBERS {
            self.reporter.limit(class.span(), &format!("{class} has more than {} fields or methods", limits::MEMBERS));
        }
        class.completion.members.get_or_init(|| self.index_members(fields, methods));
    }

    fn new_field(
        &self,
        owner: &'a Class<'a>,
        field: &'a ast::Variable<'a>,
        flags: Flags,
        origin: FieldOrigin<'a>,
    ) -> &'a Field<'a> {
        let scope = self.static_if(flags.contains(Flags::STATIC), self.body_scope(owner));
        let ty = field.ty.map_or(owner.raw(), |ty| self.resolve_type(scope, &ty));
        self.alloc(Field {
            name: field.name.text,
            owner,
            flags,
            origin,
            ty: OnceCell::from(ty),
            constant: Cell::new(None),
        })
    }

    fn new_method(
        &self,
        owner: &'a Class<'a>,
        method: &'a ast::Method<'a>,
        components: &'a [Type<'a>],
    ) -> &'a Method<'a> {
        let mut flags = self.method_flags(method, owner);
        let mut scope = self.static_if(flags.contains(Flags::STATIC), self.body_scope(owner));
        let type_parameters = self.enter_type_parameters(method.type_parameters);
        if !type_parameters.is_empty() {
            scope = self.extend(scope, Entry::TypeParameters(type_parameters));
            self.resolve_bounds(scope, type_parameters, method.type_parameters);
        }
        let resolve = |ty: Option<ast::Type<'a>>| ty.map_or(Type::Void, |ty| self.resolve_type(scope, &ty));
        let mut parameters = self.map(method.parameters, |parameter| resolve(parameter.ty));
        if method.is_compact {
            parameters = components;
            flags |= varargs_of_components(owner);
        }
        if parameters.len() > limits::PARAMETERS {
            self.error(method.name.span, "too many parameters");
        }
        let signature = Signature {
            type_parameters,
            parameters,
            result: resolve(method.result),
            throws: self.map(method.throws, |&ty| resolve(Some(ty))),
        };
        let name = if method.result.is_some() { method.name.text } else { CONSTRUCTOR };
        self.alloc(Method {
            name,
            owner,
            flags,
            origin: MethodOrigin::Source(method, scope),
            signature: OnceCell::from(signature),
        })
    }

    fn add_implicit_methods(
        &self,
        owner: &'a Class<'a>,
        components: &[&'a Field<'a>],
        anonymous: Option<Signature<'a>>,
        methods: &mut Vec<&'a Method<'a>>,
    ) {
        let has_constructor = methods.iter().any(|method| method.is_constructor());
        let mut add = |name, flags, implicit, signature: Signature<'a>| {
            let is_declared = |method: &&'a Method<'a>| {
                method.name == name && self.have_same_erasure(self.signature(method).parameters, signature.parameters)
            };
            if matches!(implicit, Implicit::Values | Implicit::ValueOf) || !methods.iter().any(is_declared) {
                let method = self.alloc(Method {
                    name,
                    owner,
                    flags,
                    origin: MethodOrigin::Implicit(implicit),
                    signature: OnceCell::from(signature),
                });
                methods.insert(
                    if implicit == Implicit::Accessor || owner.kind == ClassKind::Record && name != CONSTRUCTOR {
                        methods.len()
                    } else {
                        0
                    },
                    method,
                );
            }
        };
        let (access, nothing) = (owner.flags & Flags::ACCESS, Signature::plain(&[], Type::Void));
        match owner.kind {
            ClassKind::Class if !has_constructor => {
                add(CONSTRUCTOR, access, Implicit::Constructor, anonymous.unwrap_or(nothing))
            }
            ClassKind::Enum => {
                if !has_constructor {
                    add(CONSTRUCTOR, Flags::PRIVATE, Implicit::Constructor, nothing);
                }
                add(
                    "valueOf",
                    Flags::PUBLIC | Flags::STATIC,
                    Implicit::ValueOf,
                    Signature::plain(self.slice(&[self.string()]), owner.raw()),
                );
                add(
                    "values",
                    Flags::PUBLIC | Flags::STATIC,
                    Implicit::Values,
                    Signature::plain(&[], self.array_of(owner.raw())),
                );
            }
            ClassKind::Record => {
                let canonical = Signature::plain(self.map(components, |field| self.field_type(field)), Type::Void);
                add(CONSTRUCTOR, access | varargs_of_components(owner), Implicit::Constructor, canonical);
                add("toString", Flags::PUBLIC | Flags::FINAL, Implicit::ToString, Signature::plain(&[], self.string()));
                add("hashCode", Flags::PUBLIC | Flags::FINAL, Implicit::HashCode, Signature::plain(&[], Type::INT));
                add(
                    "equals",
                    Flags::PUBLIC | Flags::FINAL,
                    Implicit::Equals,
                    Signature::plain(self.slice(&[self.object()]), Type::BOOLEAN),
                );
                components.iter().for_each(|field| {
                    add(field.name, Flags::PUBLIC, Implicit::Accessor, Signature::plain(&[], self.field_type(field)))
                });
            }
            _ => {}
        }
    }

    fn reject_duplicates(
        &self,
        class: &'a Class<'a>,
        fields: &mut Vec<&'a Field<'a>>,
        methods: &mut Vec<&'a Method<'a>>,
    ) {
        let mut names = FxHashSet::default();
        fields.retain(|field| {
            let is_new = names.insert(field.name);
            if let (false, Some(declaration)) = (is_new, field.declaration()) {
                self.error(declaration.name.span, format!("variable {} is already defined in {class}", field.name));
            }
            is_new
        });
        let mut selectors = FxHashSet::default();
        methods.retain(|method| {
            let parameters = self.signature(method).parameters;
            let is_new = parameters.contains(&Type::Error)
                || selectors.insert((method.name, self.map(parameters, |&ty| self.erased(ty))));
            if !is_new {
                self.error(method.span(), format!("{} is already defined in {class}", self.describe(method)))
                    .hint("overloads must differ in their parameter types, after erasure");
            }
            is_new
        });
    }
}

fn varargs_of_components(record: &Class) -> Flags {
    let last = record.declaration().and_then(|declaration| declaration.components.last());
    last.map_or(Flags::empty(), |last| last.modifiers.flags & Flags::VARARGS)
}
