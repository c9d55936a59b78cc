//! Class declarations: their fields, methods, constructors and static initialiser.

use super::Lowerer;
use super::build::field_ref;
use super::frame::{Frame, Key, hidden_field};
use super::implicit::values_field;
use crate::compiler::check::tree::{ClassBody, MethodBody};
use crate::compiler::core_tree::{Expr, Kind};
use crate::compiler::model::{Field, FieldOrigin, ImplicitMethod, Method, MethodOrigin, Nesting, Type};
use crate::compiler::syntax::ast::{ClassKind, Flags};
use crate::program::{
    self, ClassFlags, Constant, FieldFlags, Instruction, MethodFlags, RecordComponent, Symbol, names, selector,
};

impl<'a> Lowerer<'a, '_> {
    pub(super) fn source_file(&self) -> Symbol {
        let path = self.reporter.path(self.class.span());
        Symbol::new(path.rsplit(std::path::is_separator).next().unwrap_or(path))
    }

    pub(super) fn class(&mut self, body: &'a ClassBody<'a>) -> program::Class {
        let class = body.class;
        self.line = self.reporter.line(class.span());
        let symbol_of = |ty: &Type<'a>| ty.class().map(|class| class.symbol);
        let simple_name = (class.nesting != Nesting::Anonymous).then(|| Symbol::new(class.simple_name));
        program::Class {
            name: class.symbol,
            flags: self.class_flags(),
            superclass: self.supertypes(class).superclass.as_ref().and_then(symbol_of),
            interfaces: self.supertypes(class).interfaces.iter().filter_map(symbol_of).collect(),
            fields: self.fields(),
            methods: self.methods_of(body),
            source_file: Some(self.source_file()),
            signature: self.class_signature(),
            nesting: class.outer.map(|outer| program::Nesting {
                outer: outer.symbol,
                simple_name,
                is_member: class.nesting == Nesting::Member,
            }),
            permitted_subclasses: self.permitted_subclasses(class).iter().map(|permitted| permitted.symbol).collect(),
            record_components: self
                .components()
                .map(|field| RecordComponent { name: Symbol::new(field.name), ty: self.erased(self.field_type(field)) })
                .collect(),
            annotations: class.declaration().map_or(Vec::new(), |declaration| self.annotations(declaration.modifiers)),
        }
    }

    fn class_flags(&self) -> ClassFlags {
        let class = self.class;
        let mut flags = class.flags.to_class_flags();
        flags.set(ClassFlags::INTERFACE, class.is_interface());
        flags.set(ClassFlags::ANNOTATION, class.kind == ClassKind::Annotation);
        flags.set(ClassFlags::RECORD, class.kind == ClassKind::Record);
        flags.set(ClassFlags::ENUM, self.is_enum(class));
        flags.set(ClassFlags::STATIC, class.outer.is_some() && class.outer_instance.is_none());
        if class.kind == ClassKind::Enum && class.is_abstract() {
            flags.set(ClassFlags::ABSTRACT, !self.abstract_methods(class).is_empty());
        }
        flags
    }

    pub(super) fn components(&self) -> impl Iterator<Item = &'a Field<'a>> + use<'a> {
        self.members(self.class)
            .fields
            .iter()
            .copied()
            .filter(|field| matches!(field.origin, FieldOrigin::Component(_)))
    }

    fn fields(&self) -> Vec<program::Field> {
        let declared = self.members(self.class).fields.iter().map(|&field| program::Field {
            constant: field.constant.get().flatten().map(|constant| constant.literal()),
            signature: self.field_signature(field),
            annotations: field.declaration().map_or(Vec::new(), |declaration| self.annotations(declaration.modifiers)),
            ..program::Field::new(
                Symbol::new(field.name),
                field.flags.to_field_flags(),
                self.erased(self.field_type(field)),
            )
        });
        let synthetic = FieldFlags::FINAL | FieldFlags::SYNTHETIC;
        let keys = self.hidden_parameters(self.class).into_iter().flatten();
        let hidden = keys.filter_map(|key| {
            Some(program::Field::new(hidden_field(self.class, key)?.name, synthetic, self.erased(self.key_type(key))))
        });
        let values = (self.class.kind == ClassKind::Enum).then(|| {
            program::Field::new(
                values_field(self.class).name,
                synthetic | FieldFlags::PRIVATE | FieldFlags::STATIC,
                self.erased(self.class.raw()).array(),
            )
        });
        declared.chain(hidden).chain(values).collect()
    }

    fn methods_of(&mut self, body: &'a ClassBody<'a>) -> Vec<program::Method> {
        let mut methods: Vec<_> = body.methods.iter().filter_map(|method| self.method(body, method)).collect();
        if self.class.kind == ClassKind::Enum || body.initializers.iter().any(|initializer| initializer.is_static) {
            methods.push(self.static_initializer(body));
        }
        for &method in self.model.members(self.class).methods {
            match method.origin {
                MethodOrigin::Implicit(ImplicitMethod::Constructor) => {}
                MethodOrigin::Implicit(implicit) => methods.push(self.implicit_method(method, implicit)),
                _ if method.flags.intersects(Flags::ABSTRACT | Flags::NATIVE) => methods.push(self.header(method)),
                _ => {}
            }
        }
        self.add_bridges(&mut methods);
        methods.append(&mut self.lambda_bodies);
        methods
    }

    /// A method without its code.
    pub(super) fn header(&self, method: &'a Method<'a>) -> program::Method {
        let (signature, parameters) = (self.signature(method), self.erased_parameters(method));
        let declared = method.declaration().map_or(&[][..], |declaration| declaration.parameters);
        let mut parameter_annotations = Vec::new();
        if declared.iter().any(|parameter| !parameter.modifiers.annotations.is_empty()) {
            parameter_annotations.resize(
                if method.is_constructor() { self.hidden_parameters(self.class)[0].len() } else { 0 },
                Vec::new(),
            );
            parameter_annotations.extend(declared.iter().map(|parameter| self.annotations(parameter.modifiers)));
            parameter_annotations.resize(parameters.len(), Vec::new());
        }
        program::Method {
            throws: signature.throws.iter().filter_map(|&thrown| self.erased(thrown).class_name()).collect(),
            signature: self.method_signature(method),
            annotations: method.declaration().map_or(Vec::new(), |declaration| self.annotations(declaration.modifiers)),
            parameter_annotations,
            ..program::Method::new(
                selector(method.name, &parameters),
                method.flags.to_method_flags(),
                parameters,
                self.erased(signature.result),
                None,
            )
        }
    }

    fn method(&mut self, class: &ClassBody<'a>, checked: &MethodBody<'a>) -> Option<program::Method> {
        let method = checked.method;
        if self.is_omitted(method) {
            return None;
        }
        let frame =
            Frame::new(if method.is_constructor() { "new" } else { method.name }, self.signature(method).result);
        let (frame, body) =
            self.at(method.span(), |this| this.in_frame(frame, |this| this.method_body(class, checked)));
        Some(self.with_code(self.class.symbol, self.header(method), frame.into_body(body), method.span()))
    }

    fn method_body(&mut self, class: &ClassBody<'a>, checked: &MethodBody<'a>) -> Expr {
        let method = checked.method;
        let [leading, trailing] =
            if method.is_constructor() { self.hidden_parameters(self.class) } else { Default::default() };
        let this = (!method.is_static()).then(|| self.parameter(Key::This));
        let declared = checked.parameters.iter().map(|parameter| Key::Variable(parameter));
        leading.iter().copied().chain(declared).chain(trailing.iter().copied()).for_each(|key| _ = self.parameter(key));
        let mut parts = if method.is_constructor() {
            self.prologue(class, checked, [leading, trailing].concat())
        } else {
            Vec::new()
        };
        let mut body = self.statement(&checked.body);
        if method.flags.contains(Flags::SYNCHRONIZED) {
            let monitor = this.unwrap_or_else(|| self.literal(Constant::Class(self.erased(self.class.raw()))));
            body = self.node(Kind::Synchronized(Box::new(monitor), Box::new(body)));
        }
        parts.push(body);
        for (field, parameter) in self.components().zip(checked.parameters).filter(|_| checked.stores_components) {
            let operands = [self.read(Key::This), self.read(Key::Variable(parameter))];
            parts.push(self.apply(Instruction::Putfield(field_ref(field)), operands));
        }
        if self.frame.result == Type::Void {
            parts.push(self.at(checked.end, |this| this.unit()));
        }
        self.sequence(parts)
    }

    /// What a constructor does before its own statements. The superclass's may already need the hidden fields.
    fn prologue(&mut self, class: &ClassBody<'a>, constructor: &MethodBody<'a>, hidden: Vec<Key<'a>>) -> Vec<Expr> {
        let mut parts = Vec::new();
        for (key, field) in hidden
            .into_iter()
            .filter(|_| constructor.initializes())
            .filter_map(|key| Some((key, hidden_field(class.class, key)?)))
        {
            let operands = [self.read(Key::This), self.read(key)];
            parts.push(self.apply(Instruction::Putfield(field), operands));
        }
        self.frame.in_prologue = true;
        parts.extend(constructor.delegation.map(|call| self.effect(call)));
        self.frame.in_prologue = false;
        let initializers =
            class.initializers.iter().filter(|initializer| !initializer.is_static && constructor.initializes());
        parts.extend(initializers.map(|initializer| self.statement(&initializer.code)));
        parts
    }

    fn static_initializer(&mut self, class: &ClassBody<'a>) -> program::Method {
        let (frame, body) = self.in_frame(Frame::new("static", Type::Void), |this| {
            let initializers = class.initializers.iter().filter(|initializer| initializer.is_static);
            let mut parts: Vec<Expr> = initializers.map(|initializer| this.statement(&initializer.code)).collect();
            if this.class.kind == ClassKind::Enum {
                parts.insert(this.enum_constants(this.class).count(), this.initialize_values());
            }
            parts.push(this.unit());
            this.sequence(parts)
        });
        let method = program::Method::new(
            names::static_initializer(),
            MethodFlags::STATIC,
            Vec::new(),
            program::Type::VOID,
            None,
        );
        self.with_code(self.class.symbol, method, frame.into_body(body), self.class.span())
    }
}
