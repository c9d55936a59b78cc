//! The fields and methods of a source class, with those that the language declares for it.

use std::cell::{Cell, OnceCell};

use rustc_hash::FxHashSet;

use super::{classes, headers, modifiers};
use crate::compiler::model::{
    CONSTRUCTOR, Class, Field, FieldOrigin, ImplicitMethod, LexicalScope, Members, Method, MethodOrigin, Model,
    Signature, Type, TypeResolver,
};
use crate::compiler::syntax::ast::{self, ClassKind, Flags, Member};
use crate::limits;

/// Collects the members of one class, in the order in which its compiled form lists them.
pub struct MemberDeclarer<'a, 'm> {
    model: &'m Model<'a>,
    class: &'a Class<'a>,
    /// The types of a record's components, whose fields come first.
    component_types: &'a [Type<'a>],
    fields: Vec<&'a Field<'a>>,
    methods: Vec<&'a Method<'a>>,
}

impl<'a, 'm> MemberDeclarer<'a, 'm> {
    pub fn new(model: &'m Model<'a>, class: &'a Class<'a>) -> Self {
        Self { model, class, component_types: &[], fields: Vec::new(), methods: Vec::new() }
    }

    /// An ordinary class that declares no constructor gets `default_constructor`.
    pub fn declare(mut self, declaration: &'a ast::Class<'a>, default_constructor: Signature<'a>) {
        let model = self.model;
        let class = self.class;
        for component in declaration.components {
            self.add_field(component, Flags::PRIVATE | Flags::FINAL, FieldOrigin::Component(component));
        }
        self.component_types = model.alloc_map(&self.fields, |field| model.field_type(field));
        for member in declaration.members {
            match *member {
                Member::Field(field) => {
                    let flags = modifiers::of_field(model.reporter, field, class);
                    self.add_field(field, flags, FieldOrigin::Source(field));
                }
                Member::Method(method) => self.add_method(method),
                Member::Initializer { .. } | Member::Class(_) => {}
            }
        }
        match class.kind {
            ClassKind::Class => self.add_default_constructor(class.flags & Flags::ACCESS, default_constructor),
            ClassKind::Enum => self.add_enum_methods(),
            ClassKind::Record => self.add_record_methods(),
            ClassKind::Interface | ClassKind::Annotation => {}
        }
        self.remove_duplicate_fields();
        self.remove_duplicate_methods();
        if self.fields.len() > limits::MEMBERS || self.methods.len() > limits::MEMBERS {
            model.reporter.limit(class.span(), &format!("{class} has more than {} fields or methods", limits::MEMBERS));
        }
        class.completion.members.get_or_init(|| Members::new(model.arena, &self.fields, &self.methods));
    }

    fn member_scope(&self, flags: Flags) -> LexicalScope<'a> {
        let arena = self.model.arena;
        LexicalScope::of_body(arena, self.class).static_if(arena, flags.contains(Flags::STATIC))
    }

    fn add_field(&mut self, syntax: &'a ast::Variable<'a>, flags: Flags, origin: FieldOrigin<'a>) {
        let ty = match &syntax.ty {
            Some(written) => TypeResolver::new(self.model, self.member_scope(flags)).resolve(written),
            // Only an enum constant has no written type.
            None => self.class.raw(),
        };
        self.fields.push(self.model.alloc(Field {
            name: syntax.name.text,
            owner: self.class,
            flags,
            origin,
            ty: OnceCell::from(ty),
            constant: Cell::new(None),
        }));
    }

    fn add_method(&mut self, syntax: &'a ast::Method<'a>) {
        let model = self.model;
        let mut flags = modifiers::of_method(model.reporter, syntax, self.class);
        let type_parameters = classes::enter_type_parameters(model, syntax.type_parameters);
        let scope = self.member_scope(flags).with_type_parameters(model.arena, type_parameters);
        headers::resolve_bounds(model, scope, type_parameters, syntax.type_parameters);

        let resolver = TypeResolver::new(model, scope);
        let resolve_or_void = |ty: Option<ast::Type<'a>>| ty.map_or(Type::Void, |ty| resolver.resolve(&ty));
        let mut parameters = model.alloc_map(syntax.parameters, |parameter| resolve_or_void(parameter.ty));
        if syntax.is_compact {
            parameters = self.component_types;
            flags |= modifiers::variable_arity(self.class.components());
        }
        if parameters.len() > limits::PARAMETERS {
            model.error(syntax.name.span, "too many parameters");
        }
        let result = resolve_or_void(syntax.result);
        let throws = model.alloc_map(syntax.throws, |thrown| resolver.resolve(thrown));
        self.methods.push(model.alloc(Method {
            name: if syntax.result.is_some() { syntax.name.text } else { CONSTRUCTOR },
            owner: self.class,
            flags,
            origin: MethodOrigin::Source(syntax, scope),
            signature: OnceCell::from(Signature { type_parameters, parameters, result, throws }),
        }));
    }

    fn implicit(&self, name: &'a str, flags: Flags, kind: ImplicitMethod, signature: Signature<'a>) -> &'a Method<'a> {
        let origin = MethodOrigin::Implicit(kind);
        self.model.alloc(Method { name, owner: self.class, flags, origin, signature: OnceCell::from(signature) })
    }

    /// JLS 8.8.9.
    fn add_default_constructor(&mut self, flags: Flags, signature: Signature<'a>) {
        if !self.methods.iter().any(|method| method.is_constructor()) {
            let constructor = self.implicit(CONSTRUCTOR, flags, ImplicitMethod::Constructor, signature);
            self.methods.insert(0, constructor);
        }
    }

    /// JLS 8.9.3. They come first, so that a written method of the same signature is the one reported as a duplicate.
    fn add_enum_methods(&mut self) {
        let model = self.model;
        self.add_default_constructor(Flags::PRIVATE, Signature::plain(&[], Type::Void));
        let flags = Flags::PUBLIC | Flags::STATIC;
        let gives_all = Signature::plain(&[], model.array_of(self.class.raw()));
        let gives_one = Signature::plain(model.alloc_slice(&[model.string()]), self.class.raw());
        let values = self.implicit("values", flags, ImplicitMethod::Values, gives_all);
        let value_of = self.implicit("valueOf", flags, ImplicitMethod::ValueOf, gives_one);
        self.methods.splice(..0, [values, value_of]);
    }

    /// JLS 8.10.3 and 8.10.4. The record may declare any of them itself.
    fn add_record_methods(&mut self) {
        let model = self.model;
        let flags = (self.class.flags & Flags::ACCESS) | modifiers::variable_arity(self.class.components());
        let canonical = Signature::plain(self.component_types, Type::Void);
        if !self.declares(CONSTRUCTOR, canonical) {
            let constructor = self.implicit(CONSTRUCTOR, flags, ImplicitMethod::Constructor, canonical);
            self.methods.insert(0, constructor);
        }
        let of_object = [
            ("toString", ImplicitMethod::ToString, Signature::plain(&[], model.string())),
            ("hashCode", ImplicitMethod::HashCode, Signature::plain(&[], Type::INT)),
            ("equals", ImplicitMethod::Equals, Signature::plain(model.alloc_slice(&[model.object()]), Type::BOOLEAN)),
        ];
        for (name, kind, signature) in of_object {
            self.add_unless_declared(name, Flags::PUBLIC | Flags::FINAL, kind, signature);
        }
        for (component, &ty) in self.class.components().iter().zip(self.component_types) {
            let getter = Signature::plain(&[], ty);
            self.add_unless_declared(component.name.text, Flags::PUBLIC, ImplicitMethod::Accessor, getter);
        }
    }

    fn add_unless_declared(&mut self, name: &'a str, flags: Flags, kind: ImplicitMethod, signature: Signature<'a>) {
        if !self.declares(name, signature) {
            self.methods.push(self.implicit(name, flags, kind, signature));
        }
    }

    fn declares(&self, name: &str, signature: Signature<'a>) -> bool {
        let model = self.model;
        let mut namesakes = self.methods.iter().filter(|method| method.name == name);
        namesakes.any(|method| model.have_same_erasure(model.signature(method).parameters, signature.parameters))
    }

    fn remove_duplicate_fields(&mut self) {
        let mut names = FxHashSet::default();
        for field in std::mem::take(&mut self.fields) {
            let is_new = names.insert(field.name);
            if is_new {
                self.fields.push(field);
            } else if let Some(declaration) = field.declaration() {
                let message = format!("variable {} is already defined in {}", field.name, self.class);
                self.model.error(declaration.name.span, message);
            }
        }
    }

    fn remove_duplicate_methods(&mut self) {
        let model = self.model;
        let mut erased_signatures = FxHashSet::default();
        for method in std::mem::take(&mut self.methods) {
            let parameters = model.signature(method).parameters;
            let erased = model.alloc_map(parameters, |&ty| model.erased(ty));
            // A type with an error erases to `Object`, which would make a false duplicate.
            if parameters.contains(&Type::Error) || erased_signatures.insert((method.name, erased)) {
                self.methods.push(method);
            } else {
                model
                    .error(method.span(), format!("{} is already defined in {}", model.describe(method), self.class))
                    .hint("overloads must differ in their parameter types, after erasure");
            }
        }
    }
}
