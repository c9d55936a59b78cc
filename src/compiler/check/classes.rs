//! Class bodies: initialisers, methods and constructors, and the rules for each kind of class (JLS 8, 9).

use super::tree::{ClassBody, ExprKind, Initializer, MethodBody, Stmt, StmtKind};
use super::{Checker, Code, Env, Returns};
use crate::compiler::model::{Class, Field, FieldOrigin, Implicit, Method, MethodOrigin, Nesting, Type};
use crate::compiler::syntax::ast::{self, ClassKind, Flags, Member};

impl<'a> Checker<'a> {
    /// For an anonymous class, `inherited` is the superclass's constructor that its own one calls.
    pub(super) fn class_body(&self, class: &'a Class<'a>, inherited: Option<&'a Method<'a>>) -> &'a ClassBody<'a> {
        let (members, declaration) = (self.members(class), class.declaration());
        declaration.into_iter().for_each(|declaration| self.check_header(class, declaration));
        self.check_inherited_methods(class);
        let (mut initializers, mut methods, mut member_classes) = (Vec::new(), Vec::new(), Vec::new());
        let implicit = members
            .methods
            .iter()
            .filter(|method| matches!(method.origin, MethodOrigin::Implicit(Implicit::Constructor)));
        methods.extend(implicit.map(|constructor| self.implicit_constructor(constructor, inherited)));
        // The symbols are in the order of their declarations, less any duplicates.
        let mut fields =
            members.fields.iter().filter(|field| matches!(field.origin, FieldOrigin::Source(_))).peekable();
        let mut declared = members.methods.iter().filter(|method| method.declaration().is_some()).peekable();
        let mut classes = class.completion.member_classes.get().iter().peekable();
        for member in declaration.map_or(&[][..], |declaration| declaration.members) {
            match *member {
                Member::Field(syntax) => {
                    let field =
                        fields.next_if(|field| field.declaration().is_some_and(|own| std::ptr::eq(own, syntax)));
                    initializers.extend(field.and_then(|field| self.field_initializer(field, syntax)));
                }
                Member::Method(syntax) => methods.extend(
                    declared
                        .next_if(|method| method.span() == syntax.name.span)
                        .and_then(|method| self.method_body(method)),
                ),
                Member::Class(syntax) => member_classes.extend(
                    classes.next_if(|class| class.span() == syntax.span).map(|class| self.class_body(class, None)),
                ),
                Member::Initializer { is_static, body } => {
                    let code = self.block(&self.initializer_env(class, is_static, body.open.start), body);
                    if !code.completes {
                        self.flow_error(
                            body.open,
                            "initializer must be able to complete normally",
                            "it always throws or loops",
                        );
                    }
                    initializers.push(Initializer { is_static, code });
                }
            }
        }
        self.check_constructor_cycles(&methods);
        let body = self.alloc(ClassBody {
            class,
            initializers: self.slice(&initializers),
            methods: self.slice(&methods),
            member_classes: self.slice(&member_classes),
        });
        self.classes.borrow_mut().push(body);
        body
    }

    fn check_header(&self, class: &'a Class<'a>, declaration: &'a ast::Class<'a>) {
        let env = self.initializer_env(class, true, u32::MAX);
        let places: &[&str] =
            if class.kind == ClassKind::Annotation { &["TYPE", "ANNOTATION_TYPE"] } else { &["TYPE"] };
        self.check_annotations(&self.header_env(class), declaration.modifiers.annotations, places);
        declaration.components.iter().for_each(|component| self.check_component(&env, component));
        if let Some(annotation) = self.find_annotation(declaration.modifiers, "java.lang.FunctionalInterface")
            && self.functional_methods(class).is_empty()
        {
            self.error(
                annotation,
                format!("unexpected @FunctionalInterface annotation: {class} is not a functional interface"),
            );
        }
        let superclass_span = declaration.superclass.map_or(class.span(), |written| written.span);
        match self.superclass(class) {
            Some(above) if above.enclosing().any(|outer| outer == class) => {
                _ = self.error(class.span(), format!("cyclic inheritance involving {class}"))
            }
            Some(above) if above.flags.contains(Flags::FINAL) => {
                _ = self.error(superclass_span, format!("cannot inherit from final {above}"))
            }
            Some(above)
                if declaration.superclass.is_some()
                    && (above.kind == ClassKind::Enum
                        || matches!(above.name, "java.lang.Enum" | "java.lang.Record")) =>
            {
                self.error(class.span(), format!("classes cannot directly extend {above}"));
            }
            Some(above) if !class.all_type_parameters.is_empty() && self.is_subtype(above.raw(), self.throwable()) => {
                self.error(superclass_span, "a generic class may not extend java.lang.Throwable");
            }
            _ => {}
        }
        self.check_sealing(class, declaration);
        self.check_parameterizations(class);
    }

    fn check_component(&self, env: &Env<'a>, component: &ast::Variable<'a>) {
        self.check_annotations(
            env,
            component.modifiers.annotations,
            &["RECORD_COMPONENT", "FIELD", "METHOD", "PARAMETER"],
        );
        self.check_modifiers(component.modifiers.flags, Flags::empty(), component.name.span);
        if matches!(
            component.name.text,
            "clone" | "finalize" | "getClass" | "hashCode" | "notify" | "notifyAll" | "toString" | "wait"
        ) {
            self.error(component.name.span, format!("illegal record component name {}", component.name.text));
        }
    }

    fn check_sealing(&self, class: &'a Class<'a>, declaration: &'a ast::Class<'a>) {
        let supertypes = || self.supertypes(class).iter().filter_map(Type::class);
        let sealed: Vec<_> = supertypes().filter(|above| above.flags.contains(Flags::SEALED)).collect();
        let permitted = self.permitted_subclasses(class);
        let fault = if let Some(above) = sealed.iter().find(|above| !self.permitted_subclasses(above).contains(&class))
        {
            format!("class is not allowed to extend sealed class {above}, which does not permit it")
        } else if !sealed.is_empty()
            && class.kind != ClassKind::Enum
            && !class.flags.intersects(Flags::FINAL | Flags::SEALED | Flags::NON_SEALED)
        {
            "sealed, non-sealed or final modifiers expected".to_owned()
        } else if sealed.is_empty() && class.flags.contains(Flags::NON_SEALED) {
            format!("non-sealed modifier not allowed here: {class} has no sealed supertype")
        } else if class.flags.contains(Flags::SEALED) && permitted.is_empty() && declaration.permits.is_empty() {
            "sealed class must have subclasses".to_owned()
        } else if !class.flags.contains(Flags::SEALED) && !permitted.is_empty() {
            "invalid permits clause: the class is not sealed".to_owned()
        } else if let Some(stranger) =
            permitted.iter().find(|below| !self.supertypes(below).iter().any(|above| above.class() == Some(class)))
        {
            format!("invalid permits clause: {stranger} must extend {class}")
        } else {
            return;
        };
        self.error(class.span(), fault);
    }

    /// A class inherits each generic interface with one list of arguments.
    fn check_parameterizations(&self, class: &'a Class<'a>) {
        let supertypes = self.supertypes(class);
        let interfaces = supertypes.interfaces.iter().filter_map(|interface| interface.class());
        for generic in interfaces
            .flat_map(|interface| self.ancestors(interface))
            .filter(|ancestor| !ancestor.type_parameters.is_empty())
        {
            let views: Vec<Type> = supertypes.iter().filter_map(|above| self.as_super(above, generic)).collect();
            if let Some(pair) = views.windows(2).find(|pair| !self.is_same_type(pair[0], pair[1])) {
                self.error(
                    class.span(),
                    format!("{generic} cannot be inherited with different arguments: {} and {}", pair[0], pair[1]),
                );
            }
        }
    }

    fn field_initializer(&self, field: &'a Field<'a>, syntax: &'a ast::Variable<'a>) -> Option<Initializer<'a>> {
        let (class, is_static, span) = (field.owner, field.is_static(), syntax.name.span);
        let env = self.initializer_env(class, is_static, span.start);
        self.check_annotations(&env, syntax.modifiers.annotations, &["FIELD"]);
        if class.kind == ClassKind::Record && !is_static {
            self.error(span, "field declaration must be static").hint("a record's instance fields are its components");
        } else if class.is_interface() && syntax.initializer.is_none() {
            self.error(span, "= expected").hint("an interface's fields are constants");
        }
        let ty = self.field_type(field);
        let value = match self.field_constant(field) {
            Some(_) if is_static => return None,
            Some(constant) => self.constant(constant, span),
            None => self.expect(&env, syntax.initializer?, ty),
        };
        let receiver = (!is_static).then(|| self.node(ExprKind::This(class), class.raw(), span));
        let target = self.node(ExprKind::Field { receiver, field, is_direct: true }, ty, span);
        Some(Initializer {
            is_static,
            code: Stmt::new(StmtKind::Expr(self.node(ExprKind::Assign(target, value), ty, span)), true, span),
        })
    }

    fn implicit_constructor(&self, method: &'a Method<'a>, inherited: Option<&'a Method<'a>>) -> MethodBody<'a> {
        let (class, span, types) = (method.owner, method.span(), self.signature(method).parameters);
        let mut env = Env { code: Code::Constructor { is_compact: false }, ..self.initializer_env(class, false, 0) };
        let (parameters, delegation) = match inherited {
            Some(inherited) => {
                let parameters = self.map(types, |&ty| self.hidden_variable(&env, ty, span));
                (parameters, Some(self.forwarding_delegation(&env, inherited, parameters, span)))
            }
            None => (self.parameters(&mut env, components(class), types), self.delegation(&env, None, span)),
        };
        MethodBody {
            method,
            parameters,
            delegation,
            body: Stmt::empty(span),
            stores_components: class.kind == ClassKind::Record,
            end: span,
        }
    }

    fn method_body(&self, method: &'a Method<'a>) -> Option<MethodBody<'a>> {
        let MethodOrigin::Source(syntax, scope) = method.origin else { return None };
        let (class, signature) = (method.owner, self.signature(method));
        let code =
            if method.is_constructor() { Code::Constructor { is_compact: syntax.is_compact } } else { Code::Method };
        let mut env = Env { scope, class, code, returns: Returns::Method(signature.result), targets: None };
        self.check_annotations(
            &env,
            syntax.modifiers.annotations,
            &[if method.is_constructor() { "CONSTRUCTOR" } else { "METHOD" }],
        );
        self.check_annotation_rules(method, syntax);
        self.check_method_header(method, syntax);
        if let Some(value) = syntax.default_value {
            self.element_value(&env, value, signature.result, 0);
        }
        let parameters = self.parameters(
            &mut env,
            if syntax.is_compact { components(class) } else { syntax.parameters },
            signature.parameters,
        );
        let mut block = syntax.body?;
        let delegation = method.is_constructor().then(|| match block.statements {
            [
                ast::Stmt { kind: ast::StmtKind::Expr(ast::Expr { kind: ast::ExprKind::Call(call), span }), .. },
                rest @ ..,
            ] if call.calls_constructor() => {
                block.statements = rest;
                self.delegation(&env, Some(call), *span)
            }
            _ => self.delegation(&env, None, block.open),
        });
        let body = self.block(&env, block);
        if body.completes && signature.result != Type::Void {
            self.flow_error(
                block.close,
                "missing return statement",
                "the method can get here without having returned a value",
            );
        }
        let checked = MethodBody {
            method,
            parameters,
            delegation: delegation.flatten(),
            body,
            stores_components: syntax.is_compact,
            end: block.close,
        };
        if class.kind == ClassKind::Record {
            self.check_record_method(&checked);
        }
        Some(checked)
    }

    fn check_method_header(&self, method: &'a Method<'a>, syntax: &'a ast::Method<'a>) {
        let needs_body = !method.flags.intersects(Flags::ABSTRACT | Flags::NATIVE);
        match (needs_body, syntax.body) {
            (true, None) => self
                .error(method.span(), "missing method body, or declare abstract")
                .hint("there may be a stray `;` before the body"),
            (false, Some(_)) if method.owner.is_interface() => self
                .error(method.span(), "interface abstract methods cannot have body")
                .hint("declare it `default` or `static`"),
            (false, Some(_)) => {
                _ = self.error(
                    method.span(),
                    format!(
                        "{} methods cannot have a body",
                        (method.flags & (Flags::ABSTRACT | Flags::NATIVE)).keyword()
                    ),
                )
            }
            _ => {}
        }
        for (&thrown, written) in self.signature(method).throws.iter().zip(syntax.throws) {
            self.check_throwable(thrown, written.span);
        }
        if !method.is_constructor() {
            self.check_overriding(method, syntax);
        }
    }

    /// JLS 8.10.3 and 8.10.4: accessors and constructors that a record declares itself.
    fn check_record_method(&self, body: &MethodBody<'a>) {
        let (method, record) = (body.method, body.method.owner);
        let (signature, fields) = (
            self.signature(method),
            &self.members(record).fields[..components(record).len().min(self.members(record).fields.len())],
        );
        let fault = if !method.is_constructor() {
            let Some(field) = fields.iter().find(|field| field.name == method.name && signature.parameters.is_empty())
            else {
                return;
            };
            let is_valid = method.flags.contains(Flags::PUBLIC)
                && !method.is_static()
                && signature.throws.is_empty()
                && self.is_same_type(signature.result, self.field_type(field));
            (!is_valid)
                .then_some("invalid accessor method: it must be public, return the component's type, and throw nothing")
        } else if !self.have_same_erasure(signature.parameters, self.map(fields, |field| self.field_type(field))) {
            body.initializes()
                .then_some("constructor is not canonical, so its first statement must invoke another constructor")
        } else if body.parameters.iter().zip(fields).any(|(parameter, field)| parameter.name.text != field.name) {
            Some("invalid canonical constructor: its parameters must have the components' names")
        } else if record.nesting != Nesting::Local
            && super::overrides::access_rank(method.flags) < super::overrides::access_rank(record.flags)
        {
            Some("invalid canonical constructor: it must be at least as accessible as the record")
        } else {
            (!body.initializes() || !signature.throws.is_empty())
                .then_some("invalid canonical constructor: it can neither call `this(..)` nor declare exceptions")
        };
        fault.into_iter().for_each(|fault| _ = self.error(method.span(), fault));
    }

    fn check_constructor_cycles(&self, methods: &[MethodBody<'a>]) {
        let callee = |caller: &&MethodBody<'a>| match caller.delegation?.kind {
            ExprKind::Delegation(new) if !caller.initializes() => {
                methods.iter().find(|body| body.method == new.invocation.method)
            }
            _ => None,
        };
        let is_cyclic = |start: &&MethodBody<'a>| {
            std::iter::successors(callee(start), callee).take(methods.len()).any(|body| body.method == start.method)
        };
        if let Some(cyclic) = methods.iter().find(is_cyclic) {
            self.error(cyclic.method.span(), "recursive constructor invocation");
        }
    }
}

fn components<'a>(class: &Class<'a>) -> &'a [ast::Variable<'a>] {
    class.declaration().map_or(&[], |declaration| declaration.components)
}
