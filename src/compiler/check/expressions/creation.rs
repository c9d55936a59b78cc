//! `new`, anonymous classes, and a constructor's call of `this(..)` or `super(..)` (JLS 15.9, 8.8.7).

use super::names::NameResolver;
use crate::compiler::check::env::Env;
use crate::compiler::check::overloads::{Arguments, Candidate, OverloadResolution, ResolvedCall};
use crate::compiler::check::poly::{Obligation, Poly};
use crate::compiler::check::tree::{Expr, ExprKind, Invocation, New};
use crate::compiler::check::{Checker, declarations};
use crate::compiler::model::{
    CONSTRUCTOR, Class, Method, Model, Nesting, ScopeEntry, Signature, Type, Variable, access, declare, jdk,
};
use crate::compiler::report::Span;
use crate::compiler::syntax::ast::{self, ClassKind, Flags, TypeKind};

/// For whose sake a constructor is called, which decides the access to a protected one (JLS 6.6.2.2).
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Constructing {
    ItsOwnClass,
    /// By `super(..)`, or for an anonymous class.
    Subclass,
}

/// An anonymous class whose supertype may still mention inference variables.
pub struct PendingAnonymous<'a> {
    env: Env<'a>,
    declaration: &'a ast::Class<'a>,
    supertype: Type<'a>,
    has_diamond: bool,
    new: &'a New<'a>,
}

impl<'a> PendingAnonymous<'a> {
    /// Declares and checks the class, whose constructor passes its arguments on (JLS 15.9.5.1).
    pub fn declare(&self, checker: &Checker<'a>) -> Option<&'a Class<'a>> {
        let inherited = self.new.invocation.method;
        let mut parameters = Vec::new();
        if let Some(outer) = inherited.owner.outer_instance {
            parameters.push(outer.raw());
        }
        parameters.extend(checker.signature(inherited).parameters.iter().map(|&ty| checker.erasure(ty)));
        let throws = self.new.invocation.throws;
        let constructor = Signature { throws, ..Signature::plain(checker.alloc_slice(&parameters), Type::Void) };

        let supertype = checker.instantiated(self.supertype);
        let class = declare::anonymous_class(checker, self.declaration, self.env.scope, supertype, constructor)?;
        checker.captures.note_constructor_call(&self.env, class, self.declaration.span);
        let body = declarations::check_class(checker, class, Some(inherited));
        self.new.anonymous.set(Some(body));
        if self.has_diamond {
            self.check_diamond(checker, class, supertype);
        }
        Some(class)
    }

    /// What was inferred must be a type that could be written, and must not surprise a method that was meant to
    /// override (JLS 15.9.3, 15.9.5).
    fn check_diamond(&self, model: &Model<'a>, class: &'a Class<'a>, supertype: Type<'a>) {
        // javac takes the bound of a capture that is a whole type argument.
        let mut arguments = supertype.arguments().iter().filter(|argument| !argument.actual().is_capture());
        let mut is_undenotable = |part: Type| part.is_capture() || matches!(part, Type::Intersection(_));
        if arguments.any(|argument| argument.mentions(&mut is_undenotable)) {
            model
                .error(
                    self.declaration.span,
                    format!("cannot infer type arguments for an anonymous class: {supertype}"),
                )
                .hint("write them out");
        }
        for method in model.members(class).methods {
            let must_override = !method.is_private() && !method.is_constructor();
            if must_override && model.overridden_by(method).is_empty() {
                model
                    .error(method.span(), "method does not override or implement a method from a supertype")
                    .hint("in an anonymous class with `<>`, any other method must be private");
            }
        }
    }
}

impl<'a> Checker<'a> {
    /// A class instance creation, or the creation of an enum constant; `None` after an error.
    pub(super) fn creation(&self, env: &Env<'a>, syntax: &ast::New<'a>, span: Span) -> Option<Poly<'a>> {
        let explicit_outer = syntax.outer.map(|outer| self.value(env, outer));
        let segments = match syntax.class {
            Some(ast::Type { kind: TypeKind::Named(segments), .. }) => segments,
            _ => &[],
        };
        let is_enum_constant = segments.is_empty();
        let is_anonymous = syntax.body.is_some();
        let has_diamond = matches!(segments.last(), Some(ast::Segment { arguments: Some([]), .. }));
        let ty = if is_enum_constant {
            env.class.raw()
        } else {
            let outer_type = explicit_outer.map(|outer| self.receiver_type(outer.ty()));
            self.types(env).resolve_instantiated(outer_type, segments)
        };
        let arguments = self.arguments(env, syntax.type_arguments, syntax.arguments, span);

        let class = if is_enum_constant { env.class } else { instantiable_class(self, ty, is_anonymous, span)? };
        if is_enum_constant && !is_anonymous && class.is_abstract() && !self.abstract_methods(class).is_empty() {
            self.error(span, format!("{class} is abstract; cannot be instantiated"))
                .hint("give this constant a body with the abstract methods");
        } else if explicit_outer.is_some() && !class.is_inner_member() {
            self.error(span, "qualified new of static class");
        } else if class.is_interface() && !syntax.type_arguments.is_empty() {
            self.error(span, "anonymous class implements interface; cannot have type arguments");
        } else if has_diamond && !syntax.type_arguments.is_empty() {
            self.error(span, "cannot use `<>` with explicit type arguments for the constructor");
        } else if class.is_interface()
            && let Some(first) = syntax.arguments.first()
        {
            self.error(first.span, "anonymous class implements interface; cannot have arguments");
            return None;
        }

        let outer = explicit_outer.or_else(|| self.implicit_outer(env, class, span));
        let constructing = if is_anonymous { Constructing::Subclass } else { Constructing::ItsOwnClass };
        let ResolvedCall { invocation, mut result, mut context } =
            self.resolve_constructor(env, ty, has_diamond, arguments, constructing)?;
        let new = self.alloc(New::calling(outer, invocation));
        if let Some(declaration) = syntax.body {
            let pending = self.alloc(PendingAnonymous { env: *env, declaration, supertype: result, has_diamond, new });
            if result.is_proper() {
                if !context.solve(self, span) {
                    return None;
                }
                result = pending.declare(self)?.raw();
            } else {
                context.add(Obligation::Anonymous(pending));
            }
        }
        let expr = self.node(ExprKind::New(new), result, span);
        Some(self.await_target(expr, context))
    }

    fn resolve_constructor(
        &self,
        env: &Env<'a>,
        ty: Type<'a>,
        has_diamond: bool,
        arguments: Arguments<'a>,
        constructing: Constructing,
    ) -> Option<ResolvedCall<'a>> {
        let class = ty.class()?;
        let candidates = constructor_candidates(self, ty, has_diamond);
        if jdk::lacking_method(self, class, CONSTRUCTOR).is_some() {
            jdk::report_lack(self, arguments.span, &format!("the constructors of {}", class.name));
        } else if candidates.is_empty() {
            self.error(arguments.span, format!("cannot access a constructor of {}", class.name));
        }
        self.captures.note_constructor_call(env, class, arguments.span);
        let is_accessible = |constructor| may_construct(self, env, constructor, constructing);
        OverloadResolution::new(self, arguments).resolve(&candidates, is_accessible)
    }

    /// The enclosing instance for a new object of `class`, where none is written (JLS 15.9.2).
    pub(super) fn implicit_outer(&self, env: &Env<'a>, class: &'a Class<'a>, span: Span) -> Option<&'a Expr<'a>> {
        let wanted = class.outer_instance?;
        let can_serve = |enclosing| match class.nesting {
            Nesting::Member => self.is_subclass(enclosing, wanted),
            _ => enclosing == wanted,
        };
        let candidates = || env.scope.enclosing_classes().filter(|&(enclosing, _)| can_serve(enclosing));
        // An object in its prologue is taken only for the sake of the error that this gives.
        let found = candidates().find(|(_, barriers)| !barriers.prologue).or_else(|| candidates().next());
        let message = match found {
            Some((enclosing, barriers)) if !barriers.static_context => {
                let describe = || "variable this".to_owned();
                return Some(NameResolver::new(self, env).implicit_this(enclosing, barriers, describe, span));
            }
            Some(_) => "non-static variable this cannot be referenced from a static context".to_owned(),
            None => format!("an enclosing instance that contains {class} is required"),
        };
        self.error(span, message).hint(format!("declare {class} static, or write `outer.new {class}(..)`"));
        Some(self.erroneous(span))
    }

    /// The `super(..)` of an anonymous class's constructor, which passes on these parameters.
    pub fn forwarding_delegation(
        &self,
        env: &Env<'a>,
        inherited: &'a Method<'a>,
        parameters: &[&'a Variable<'a>],
        span: Span,
    ) -> &'a Expr<'a> {
        self.captures.note_constructor_call(env, inherited.owner, span);
        let mut arguments = self.alloc_map(parameters, |parameter| self.load(parameter));
        let mut outer = None;
        if inherited.owner.outer_instance.is_some() {
            outer = Some(arguments[0]);
            arguments = &arguments[1..];
        }
        self.delegation_node(outer, Invocation::plain(inherited, arguments), span)
    }

    /// A constructor's `this(..)` or `super(..)`; without `call`, the implicit `super()` (JLS 8.8.7.1).
    pub fn delegation(&self, env: &Env<'a>, call: Option<&ast::Call<'a>>, span: Span) -> Option<&'a Expr<'a>> {
        let env = &env.with(self.arena, ScopeEntry::Prologue);
        let calls_this = call.is_some_and(|call| call.name.text == "this");
        let ty = if calls_this { self.this_type(env.class) } else { self.supertypes(env.class).superclass? };
        let class = ty.class()?;
        let arguments = match call {
            Some(call) => self.arguments(env, call.type_arguments, call.arguments, call.name.span),
            None => Arguments::none(span),
        };
        let outer = match call.and_then(|call| call.qualifier) {
            Some(qualifier) if !calls_this && class.is_inner_member() => {
                let outer = class.outer_instance?;
                let arguments = ty.arguments().get(..outer.all_type_parameters.len()).unwrap_or_default();
                Some(self.expect(env, qualifier, Type::Class(outer, arguments)))
            }
            Some(qualifier) => {
                Some(self.fail(qualifier.span, format!("illegal qualifier; {class} is not an inner class")))
            }
            None if calls_this => class.outer_instance.map(|outer| self.node(ExprKind::This(outer), outer.raw(), span)),
            None => self.implicit_outer(env, class, span),
        };
        if env.class.kind == ClassKind::Enum && !calls_this {
            if call.is_some() {
                self.error(span, "call to super not allowed in enum constructor");
            }
            // Lowering passes the name and the ordinal, as it does to every enum constructor.
            let constructor = *self.constructors(class).first()?;
            return Some(self.delegation_node(outer, Invocation::plain(constructor, &[]), span));
        }
        let mut resolved = self.resolve_constructor(env, ty, false, arguments, Constructing::Subclass)?;
        resolved.context.solve(self, span);
        Some(self.delegation_node(outer, resolved.invocation, span))
    }

    fn delegation_node(&self, outer: Option<&'a Expr<'a>>, invocation: Invocation<'a>, span: Span) -> &'a Expr<'a> {
        self.node(ExprKind::Delegation(self.alloc(New::calling(outer, invocation))), Type::Void, span)
    }
}

/// The constructors of `ty`, as methods that return it. With a diamond they are generic in the class's type
/// parameters too, so that those are inferred as a method's are (JLS 15.9.3).
pub fn constructor_candidates<'a>(model: &Model<'a>, ty: Type<'a>, has_diamond: bool) -> Vec<Candidate<'a>> {
    let Type::Class(class, given) = ty else { return Vec::new() };
    model.complete_header(class);
    let inferred = if has_diamond { class.type_parameters } else { &[] };
    let result = Type::Class(class, model.alloc_slice(&[given, model.as_types(inferred)].concat()));
    // An anonymous class that implements an interface extends `Object`.
    let owner = if class.is_interface() { model.object_class() } else { class };
    let mut candidates = Vec::new();
    for method in model.constructors(owner) {
        let declared = model.signature_in(result, method);
        let type_parameters = model.alloc_slice(&[inferred, declared.type_parameters].concat());
        candidates.push(Candidate { method, signature: Signature { type_parameters, result, ..declared } });
    }
    candidates
}

pub fn may_construct<'a>(
    model: &Model<'a>,
    env: &Env<'a>,
    constructor: &Method<'a>,
    constructing: Constructing,
) -> bool {
    if constructing == Constructing::Subclass && constructor.flags.contains(Flags::PROTECTED) {
        return true;
    }
    access::is_accessible(model, env.scope, constructor.flags - Flags::PROTECTED, constructor.owner, None)
}

/// The class of `ty`, if `new` can make one (JLS 15.9.1); `None` after an error.
pub fn instantiable_class<'a>(
    model: &Model<'a>,
    ty: Type<'a>,
    is_anonymous: bool,
    span: Span,
) -> Option<&'a Class<'a>> {
    if ty.is_error() {
        return None;
    }
    let Some(class) = ty.class() else {
        model
            .error(span, format!("unexpected type: a class is required, not {ty}"))
            .hint("a type variable has no constructor; pass a Supplier instead");
        return None;
    };
    let mut own_arguments = ty.arguments().iter().rev().take(class.type_parameters.len());
    if class.kind == ClassKind::Enum {
        model.error(span, "enum types must not be instantiated").hint("use one of its constants");
    } else if class.is_abstract() && !is_anonymous {
        model
            .error(span, format!("{class} is abstract; cannot be instantiated"))
            .hint("instantiate a concrete subclass");
    } else if own_arguments.any(|argument| argument.is_wildcard()) {
        model
            .error(span, "unexpected type: a wildcard cannot be instantiated")
            .hint("give a type, or use the diamond `<>`");
    } else {
        return Some(class);
    }
    None
}
