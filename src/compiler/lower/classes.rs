//! Class declarations: their fields, methods, constructors and static initialiser.

use super::build::field_ref;
use super::hidden::{Capturable, HiddenParameters, erased_parameters, is_enum};
use super::implicit::values_field;
use super::{Lowerer, signatures};
use crate::compiler::check::tree::{ClassBody, MethodBody};
use crate::compiler::core_tree::{Expr, Kind};
use crate::compiler::model::{Field, FieldOrigin, ImplicitMethod, Method, MethodOrigin, Nesting, Type};
use crate::compiler::syntax::ast::{ClassKind, Flags};
use crate::program::{
    self, Annotation, ClassFlags, Constant, FieldFlags, Instruction, MethodFlags, RecordComponent, Symbol, names,
    selector,
};

impl<'a> Lowerer<'a, '_> {
    pub(super) fn source_file(&self) -> Symbol {
        let path = self.reporter.path(self.class.span());
        Symbol::new(path.rsplit(std::path::is_separator).next().unwrap_or(path))
    }

    pub(super) fn own_class_literal(&self) -> Expr {
        self.literal(Constant::Class(program::Type::class(self.class.symbol)))
    }

    pub(super) fn class(&mut self, body: &'a ClassBody<'a>) -> program::Class {
        let class = body.class;
        let methods = self.methods_of(body);
        let simple_name = (class.nesting != Nesting::Anonymous).then(|| Symbol::new(class.simple_name));
        let is_member = class.nesting == Nesting::Member;
        let describe_component = |field: &'a Field<'a>| RecordComponent {
            name: Symbol::new(field.name),
            ty: self.erased(self.field_type(field)),
        };
        program::Class {
            name: class.symbol,
            flags: self.class_flags(),
            superclass: self.superclass(class).map(|superclass| superclass.symbol),
            interfaces: self.supertypes(class).interface_classes().map(|interface| interface.symbol).collect(),
            fields: self.fields(),
            methods,
            source_file: Some(self.source_file()),
            signature: signatures::of_class(self.model, class),
            nesting: class.outer.map(|outer| program::Nesting { outer: outer.symbol, simple_name, is_member }),
            permitted_subclasses: self.permitted_subclasses(class).iter().map(|permitted| permitted.symbol).collect(),
            record_components: self.components().map(describe_component).collect(),
            annotations: class.declaration().map_or(Vec::new(), |declaration| self.annotations(declaration.modifiers)),
        }
    }

    fn class_flags(&self) -> ClassFlags {
        let class = self.class;
        let mut flags = class.flags.to_class_flags();
        flags.set(ClassFlags::INTERFACE, class.is_interface());
        flags.set(ClassFlags::ANNOTATION, class.kind == ClassKind::Annotation);
        flags.set(ClassFlags::RECORD, class.kind == ClassKind::Record);
        flags.set(ClassFlags::ENUM, is_enum(self.model, class));
        flags.set(ClassFlags::STATIC, class.outer.is_some() && class.outer_instance.is_none());
        if class.kind == ClassKind::Enum && class.is_abstract() {
            flags.set(ClassFlags::ABSTRACT, !self.abstract_methods(class).is_empty());
        }
        flags
    }

    pub(super) fn components(&self) -> impl Iterator<Item = &'a Field<'a>> + use<'a> {
        let fields = self.members(self.class).fields.iter().copied();
        fields.filter(|field| matches!(field.origin, FieldOrigin::Component(_)))
    }

    fn fields(&self) -> Vec<program::Field> {
        let class = self.class;
        let mut fields: Vec<_> = self.members(class).fields.iter().map(|field| self.declared_field(field)).collect();
        let synthetic = FieldFlags::FINAL | FieldFlags::SYNTHETIC;
        for value in HiddenParameters::of_constructors(self.model, class).all() {
            if let Some(field) = value.field(class) {
                fields.push(program::Field::new(field.name, synthetic, self.erased_type_of(value)));
            }
        }
        if class.kind == ClassKind::Enum {
            let flags = synthetic | FieldFlags::PRIVATE | FieldFlags::STATIC;
            fields.push(program::Field::new(values_field(class).name, flags, self.erased(class.raw()).array()));
        }
        fields
    }

    fn declared_field(&self, field: &'a Field<'a>) -> program::Field {
        let ty = self.erased(self.field_type(field));
        program::Field {
            constant: field.constant.get().flatten().map(|constant| constant.literal()),
            signature: signatures::of_field(self.model, field),
            annotations: field.declaration().map_or(Vec::new(), |declaration| self.annotations(declaration.modifiers)),
            ..program::Field::new(Symbol::new(field.name), field.flags.to_field_flags(), ty)
        }
    }

    fn methods_of(&mut self, body: &'a ClassBody<'a>) -> Vec<program::Method> {
        let mut methods = Vec::new();
        for checked in body.methods {
            if !self.is_omitted(checked.method) {
                methods.push(self.method(body, checked));
            }
        }
        if self.class.kind == ClassKind::Enum || body.initializers.iter().any(|initializer| initializer.is_static) {
            methods.push(self.static_initializer(body));
        }
        // The methods for which the checker has no code.
        for &method in self.model.members(self.class).methods {
            match method.origin {
                MethodOrigin::Implicit(ImplicitMethod::Constructor) => {}
                MethodOrigin::Implicit(kind) => methods.push(self.implicit_method(method, kind)),
                _ if method.flags.intersects(Flags::ABSTRACT | Flags::NATIVE) => methods.push(self.header(method)),
                _ => {}
            }
        }
        self.add_bridges(&mut methods);
        methods.append(&mut self.lambda_methods);
        methods
    }

    /// A method without its code.
    pub(super) fn header(&self, method: &'a Method<'a>) -> program::Method {
        let signature = self.signature(method);
        let parameters = erased_parameters(self.model, method);
        let name = selector(method.name, &parameters);
        let result = self.erased(signature.result);
        let mut annotations = Vec::new();
        if let Some(declaration) = method.declaration() {
            annotations = self.annotations(declaration.modifiers);
            annotations.extend(self.checked.annotations.default_of(declaration));
        }
        program::Method {
            throws: signature.throws.iter().filter_map(|&thrown| self.erased(thrown).class_name()).collect(),
            signature: signatures::of_method(self.model, method),
            annotations,
            parameter_annotations: self.parameter_annotations(method, parameters.len()),
            ..program::Method::new(name, method.flags.to_method_flags(), parameters, result, None)
        }
    }

    /// A list for each of the `count` compiled parameters, or none at all if no parameter is annotated.
    fn parameter_annotations(&self, method: &Method<'a>, count: usize) -> Vec<Vec<Annotation>> {
        let declared = method.declaration().map(|declaration| declaration.parameters).unwrap_or_default();
        if declared.iter().all(|parameter| parameter.modifiers.annotations.is_empty()) {
            return Vec::new();
        }
        let mut lists = vec![Vec::new(); HiddenParameters::of_method(self.model, method).leading.len()];
        lists.extend(declared.iter().map(|parameter| self.annotations(parameter.modifiers)));
        lists.resize(count, Vec::new());
        lists
    }

    fn method(&mut self, class: &ClassBody<'a>, checked: &MethodBody<'a>) -> program::Method {
        let method = checked.method;
        let name = if method.is_constructor() { "new" } else { method.name };
        let result = self.signature(method).result;
        let body =
            self.at(method.span(), |this| this.method_body(name, result, |this| this.method_code(class, checked)));
        self.with_code(self.class.symbol, self.header(method), body, method.span())
    }

    fn method_code(&mut self, class: &ClassBody<'a>, checked: &MethodBody<'a>) -> Expr {
        let method = checked.method;
        let receiver = if method.is_static() { None } else { Some(self.parameter(Capturable::This)) };
        let hidden = HiddenParameters::of_method(self.model, method);
        let declared = checked.parameters.iter().map(|parameter| Capturable::Variable(parameter));
        for value in hidden.leading.iter().copied().chain(declared).chain(hidden.trailing.iter().copied()) {
            self.parameter(value);
        }

        let mut steps = if method.is_constructor() { self.prologue(class, checked, &hidden) } else { Vec::new() };
        let mut body = self.statement(&checked.body);
        if method.flags.contains(Flags::SYNCHRONIZED) {
            let monitor = receiver.unwrap_or_else(|| self.own_class_literal());
            body = self.node(Kind::Synchronized(Box::new(monitor), Box::new(body)));
        }
        steps.push(body);
        if checked.stores_components {
            for (field, parameter) in self.components().zip(checked.parameters) {
                steps.push(self.store_in_this(field_ref(field), Capturable::Variable(parameter)));
            }
        }
        // The implicit `return` is on the line of the closing brace.
        if self.frame.result == Type::Void {
            steps.push(self.at(checked.end, |this| this.unit()));
        }
        self.sequence(steps)
    }

    fn store_in_this(&mut self, field: program::FieldRef, value: Capturable<'a>) -> Expr {
        let object = self.read(Capturable::This);
        let value = self.read(value);
        self.apply(Instruction::Putfield(field), [object, value])
    }

    /// What a constructor does before its epilogue (JLS 12.5). The hidden fields are set first, since the
    /// superclass's constructor may call a method that reads them.
    fn prologue(
        &mut self,
        class: &ClassBody<'a>,
        constructor: &MethodBody<'a>,
        hidden: &HiddenParameters<'a>,
    ) -> Vec<Expr> {
        let mut steps = Vec::new();
        if constructor.initializes() {
            for value in hidden.all() {
                if let Some(field) = value.field(class.class) {
                    steps.push(self.store_in_this(field, value));
                }
            }
        }
        self.frame.in_prologue = true;
        steps.push(self.statements(constructor.prologue));
        steps.extend(constructor.delegation.map(|call| self.effect(call)));
        self.frame.in_prologue = false;
        if constructor.initializes() {
            for initializer in class.initializers.iter().filter(|initializer| !initializer.is_static) {
                steps.push(self.statement(&initializer.code));
            }
        }
        steps
    }

    fn static_initializer(&mut self, class: &ClassBody<'a>) -> program::Method {
        let body = self.method_body("static", Type::Void, |this| {
            let mut steps = Vec::new();
            for initializer in class.initializers.iter().filter(|initializer| initializer.is_static) {
                steps.push(this.statement(&initializer.code));
            }
            // An enum's constants are its first initialisers, and the others may call `values()`.
            if this.class.kind == ClassKind::Enum {
                let constant_count = this.enum_constants(this.class).count();
                steps.insert(constant_count, this.initialize_values());
            }
            steps.push(this.unit());
            this.sequence(steps)
        });
        let name = names::static_initializer();
        let header = program::Method::new(name, MethodFlags::STATIC, Vec::new(), program::Type::VOID, None);
        self.with_code(self.class.symbol, header, body, self.class.span())
    }
}
