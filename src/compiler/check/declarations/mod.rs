//! Class bodies: initialisers, methods and constructors (JLS 8, 9).
//!
//! The rules that look at no code are in the submodules, which need only the model.

mod class_headers;
mod method_headers;
mod overrides;
mod records;

use super::annotations::{AnnotationChecker, TYPE_PARAMETER, TYPE_USE};
use super::env::{EnclosingMember, Env, Returns};
use super::jumps::JumpTargets;
use super::statements::ConstructorBody;
use super::tree::{ClassBody, ExprKind, Initializer, MethodBody, Stmt, StmtKind};
use super::{Checker, constants, statements};
use crate::compiler::model::{
    Class, Field, FieldOrigin, ImplicitMethod, Method, MethodOrigin, Model, Type, TypeVariable, declare,
};
use crate::compiler::report::Span;
use crate::compiler::syntax::ast::{self, ClassKind, Member};

/// For an anonymous class, `inherited` is the superclass's constructor that its own one calls.
pub fn check_class<'a>(
    checker: &Checker<'a>,
    class: &'a Class<'a>,
    inherited: Option<&'a Method<'a>>,
) -> &'a ClassBody<'a> {
    let declaration = class.declaration().expect("only source classes are checked");
    let mut class_checker =
        ClassChecker { checker, class, initializers: Vec::new(), methods: Vec::new(), member_classes: Vec::new() };
    class_checker.check_header(declaration);
    overrides::check_inherited_methods(checker, class, class.span());
    for method in checker.members(class).methods {
        if let MethodOrigin::Implicit(ImplicitMethod::Constructor) = method.origin {
            class_checker.add_implicit_constructor(method, inherited);
        }
    }
    class_checker.check_members(declaration);
    class_checker.check_constructor_cycles();
    let body = class_checker.finish();
    checker.classes.borrow_mut().push(body);
    body
}

/// A class could have these well-formed supertypes together (JLS 4.9).
pub fn check_notional_class<'a>(model: &Model<'a>, env: &Env<'a>, parts: &'a [Type<'a>], span: Span) {
    let class = declare::notional_class(model, parts, env.scope.unit);
    class_headers::check_parameterizations(model, class, span);
    overrides::check_inherited_methods(model, class, span);
}

/// Collects the checked code of one class.
struct ClassChecker<'a, 'c> {
    checker: &'c Checker<'a>,
    class: &'a Class<'a>,
    initializers: Vec<Initializer<'a>>,
    methods: Vec<MethodBody<'a>>,
    member_classes: Vec<&'a ClassBody<'a>>,
}

impl<'a> ClassChecker<'a, '_> {
    fn finish(self) -> &'a ClassBody<'a> {
        let checker = self.checker;
        checker.alloc(ClassBody {
            class: self.class,
            initializers: checker.alloc_slice(&self.initializers),
            methods: checker.alloc_slice(&self.methods),
            member_classes: checker.alloc_slice(&self.member_classes),
        })
    }

    /// Those of a member or a component, which may be meant for its type.
    fn check_annotations(
        &self,
        env: &Env<'a>,
        modifiers: ast::Modifiers<'a>,
        ty: Option<&ast::Type<'a>>,
        contexts: &[&str],
    ) {
        let may_be_of_type = || ty.is_none_or(|ty| self.checker.types(env).admits_leading_annotation(ty));
        AnnotationChecker::new(self.checker, env).check_modifiers(modifiers, contexts, may_be_of_type);
    }

    fn check_type_parameters(
        &self,
        env: &Env<'a>,
        variables: &[&'a TypeVariable<'a>],
        syntax: &[ast::TypeParameter<'a>],
    ) {
        for (variable, parameter) in variables.iter().zip(syntax) {
            AnnotationChecker::new(self.checker, env).check_all(parameter.annotations, &[TYPE_PARAMETER, TYPE_USE]);
            if let Type::Intersection(parts) = variable.upper.get() {
                check_notional_class(self.checker, env, parts, parameter.name.span);
            }
        }
    }

    fn check_header(&self, declaration: &'a ast::Class<'a>) {
        let checker = self.checker;
        let class = self.class;
        let contexts: &[&str] =
            if class.kind == ClassKind::Annotation { &["TYPE", "ANNOTATION_TYPE"] } else { &["TYPE"] };
        let env = Env::of_header(checker.arena, class);
        self.check_annotations(&env, declaration.modifiers, None, contexts);
        self.check_type_parameters(&env, class.type_parameters, declaration.type_parameters);
        if class.kind == ClassKind::Annotation {
            AnnotationChecker::new(checker, &env).check_meta_annotations(class, declaration.modifiers);
        }
        for component in declaration.components {
            let env = Env::of_components(checker.arena, class);
            let contexts = ["RECORD_COMPONENT", "FIELD", "METHOD", "PARAMETER"];
            self.check_annotations(&env, component.modifiers, component.ty.as_ref(), &contexts);
            records::check_component(checker, component);
        }
        class_headers::check(checker, &checker.annotations, class, declaration);
    }

    /// In the order of the text. The symbols are in that order too, but a duplicate declaration has none.
    fn check_members(&mut self, declaration: &'a ast::Class<'a>) {
        let symbols = self.checker.members(self.class);
        let mut fields =
            symbols.fields.iter().filter(|field| matches!(field.origin, FieldOrigin::Source(_))).peekable();
        let mut methods = symbols.methods.iter().filter(|method| method.declaration().is_some()).peekable();
        let mut classes = self.class.completion.member_classes.get().iter().peekable();
        for member in declaration.members {
            match *member {
                Member::Field(syntax) => {
                    let is_its_symbol =
                        |field: &Field<'a>| field.declaration().is_some_and(|own| std::ptr::eq(own, syntax));
                    if let Some(field) = fields.next_if(|field| is_its_symbol(field)) {
                        self.add_field(field, syntax);
                    }
                }
                Member::Method(syntax) => {
                    if let Some(method) = methods.next_if(|method| method.span() == syntax.name.span) {
                        self.add_method(method);
                    }
                }
                Member::Class(syntax) => {
                    if let Some(class) = classes.next_if(|class| class.span() == syntax.span) {
                        self.member_classes.push(check_class(self.checker, class, None));
                    }
                }
                Member::Initializer { is_static, body } => self.add_initializer_block(is_static, body),
            }
        }
    }

    fn add_initializer_block(&mut self, is_static: bool, block: ast::Block<'a>) {
        let checker = self.checker;
        let env = Env::of_initializer(checker.arena, self.class, is_static, block.open.start);
        let code = statements::block(checker, &env, block);
        if !code.completes {
            let message = "initializer must be able to complete normally";
            checker.reachability.add(block.open, message, "it always throws or loops");
        }
        self.initializers.push(Initializer { is_static, code });
    }

    /// A field's initialiser becomes an assignment. A static constant needs none.
    fn add_field(&mut self, field: &'a Field<'a>, syntax: &'a ast::Variable<'a>) {
        let checker = self.checker;
        let class = self.class;
        let is_static = field.is_static();
        let span = syntax.name.span;
        let env = Env::of_initializer(checker.arena, class, is_static, span.start);
        self.check_annotations(&env, syntax.modifiers, syntax.ty.as_ref(), &["FIELD"]);
        if class.kind == ClassKind::Record && !is_static {
            checker
                .error(span, "field declaration must be static")
                .hint("a record's instance fields are its components");
        } else if class.is_interface() && syntax.initializer.is_none() {
            checker.error(span, "= expected").hint("an interface's fields are constants");
        }

        let ty = checker.field_type(field);
        let constant = constants::of_field(checker, field);
        let Some(initializer) = syntax.initializer else { return };
        let value = match constant {
            Some(_) if is_static => return,
            Some(value) => checker.constant(value, span),
            None => checker.expect(&env, initializer, ty),
        };
        let receiver = if is_static { None } else { Some(checker.node(ExprKind::This(class), class.raw(), span)) };
        let target = checker.node(ExprKind::Field { receiver, field, is_direct: true }, ty, span);
        let assignment = checker.node(ExprKind::Assign(target, value), ty, span);
        self.initializers.push(Initializer { is_static, code: Stmt::completing(StmtKind::Expr(assignment), span) });
    }

    fn add_implicit_constructor(&mut self, method: &'a Method<'a>, inherited: Option<&'a Method<'a>>) {
        let checker = self.checker;
        let span = method.span();
        let types = checker.signature(method).parameters;
        let member = EnclosingMember::Constructor { is_compact: false };
        let mut env = Env { member, ..Env::of_initializer(checker.arena, self.class, false, 0) };
        let parameters = match inherited {
            Some(_) => checker.alloc_map(types, |&ty| checker.hidden_variable(&env, ty, span)),
            None => checker.parameters(&mut env, self.class.components(), types),
        };
        let delegation = match inherited {
            Some(inherited) => Some(checker.forwarding_delegation(&env, inherited, parameters, span)),
            None => checker.delegation(&env, None, span),
        };
        let body = Stmt::empty(span);
        let stores_components = self.class.kind == ClassKind::Record;
        self.methods.push(MethodBody {
            method,
            parameters,
            prologue: &[],
            delegation,
            body,
            stores_components,
            end: span,
        });
    }

    fn add_method(&mut self, method: &'a Method<'a>) {
        let checker = self.checker;
        let MethodOrigin::Source(syntax, scope) = method.origin else { return };
        let signature = checker.signature(method);
        let is_compact = syntax.is_compact;
        let member =
            if method.is_constructor() { EnclosingMember::Constructor { is_compact } } else { EnclosingMember::Method };
        let returns = Returns::Method(signature.result);
        let mut env = Env { scope, class: self.class, member, returns, targets: JumpTargets::default() };

        let context = if method.is_constructor() { "CONSTRUCTOR" } else { "METHOD" };
        self.check_annotations(&env, syntax.modifiers, syntax.result.as_ref(), &[context]);
        self.check_type_parameters(&env, signature.type_parameters, syntax.type_parameters);
        if let Some(receiver) = syntax.receiver {
            self.check_annotations(&env, receiver.modifiers, receiver.ty.as_ref(), &[]);
        }
        method_headers::check(checker, &checker.annotations, method, syntax);
        if let Some(value) = syntax.default_value {
            AnnotationChecker::new(checker, &env).check_default(syntax, value, signature.result);
        }
        let written_parameters = if is_compact { self.class.components() } else { syntax.parameters };
        let parameters = checker.parameters(&mut env, written_parameters, signature.parameters);

        let Some(block) = syntax.body else { return };
        let ConstructorBody { prologue, delegation, epilogue: body } = if method.is_constructor() {
            statements::constructor_body(checker, &env, block)
        } else {
            ConstructorBody { prologue: &[], delegation: None, epilogue: statements::block(checker, &env, block) }
        };
        if body.completes && signature.result != Type::Void {
            let hint = "the method can get here without having returned a value";
            checker.reachability.add(block.close, "missing return statement", hint);
        }
        let checked = MethodBody {
            method,
            parameters,
            prologue,
            delegation,
            body,
            stores_components: is_compact,
            end: block.close,
        };
        if self.class.kind == ClassKind::Record {
            records::check_method(checker, &checked);
        }
        self.methods.push(checked);
    }

    /// JLS 8.8.7.
    fn check_constructor_cycles(&self) {
        let callee = |caller: &&MethodBody<'a>| {
            let alternate = caller.alternate_constructor()?;
            self.methods.iter().find(|body| body.method == alternate)
        };
        for start in &self.methods {
            // The chain may run into a cycle that `start` is not part of.
            let mut chain = std::iter::successors(callee(&start), callee).take(self.methods.len());
            if chain.any(|body| body.method == start.method) {
                self.checker.error(start.method.span(), "recursive constructor invocation");
                return;
            }
        }
    }
}
