//! `new`, anonymous classes, and a constructor's call of `this(..)` or `super(..)` (JLS 15.9, 8.8.7).

use std::cell::Cell;

use super::overloads::{Arguments, Candidate, Resolved};
use super::poly::{Obligation, Poly};
use super::tree::{Expr, ExprKind, Invocation, New};
use super::{Checker, Env};
use crate::compiler::model::{CONSTRUCTOR, Class, Entry, Method, Nesting, Signature, Type, Variable};
use crate::compiler::report::Span;
use crate::compiler::syntax::ast::{self, ClassKind, Flags, TypeKind};

pub struct PendingAnonymous<'a> {
    env: Env<'a>,
    declaration: &'a ast::Class<'a>,
    supertype: Type<'a>,
    new: &'a New<'a>,
}

impl<'a> Checker<'a> {
    /// The constructors of `ty`. With a diamond they are generic in the class's type parameters too.
    pub(super) fn constructor_candidates(&self, ty: Type<'a>, has_diamond: bool) -> Vec<Candidate<'a>> {
        let Type::Class(class, given) = ty else { return Vec::new() };
        let inferred = if has_diamond { class.type_parameters } else { &[] };
        let result = Type::Class(class, self.collect(given.iter().chain(self.as_types(inferred)).copied()));
        self.bounded_parameters(class);
        let candidate = |method| {
            let signature = self.signature_in(result, method);
            Candidate {
                method,
                signature: Signature {
                    type_parameters: self.slice(&[inferred, signature.type_parameters].concat()),
                    result,
                    ..signature
                },
            }
        };
        self.constructors(if class.is_interface() { self.object_class() } else { class })
            .into_iter()
            .map(candidate)
            .collect()
    }

    pub(super) fn may_construct(&self, env: &Env<'a>, constructor: &'a Method<'a>, as_superclass: bool) -> bool {
        let flags = if as_superclass && constructor.flags.contains(Flags::PROTECTED) {
            Flags::PUBLIC
        } else {
            constructor.flags - Flags::PROTECTED
        };
        self.is_accessible(env.scope, flags, constructor.owner, None)
    }

    fn resolve_constructor(
        &self,
        env: &Env<'a>,
        ty: Type<'a>,
        has_diamond: bool,
        arguments: Arguments<'a>,
        as_superclass: bool,
    ) -> Option<Resolved<'a>> {
        let (class, candidates) = (ty.class()?, self.constructor_candidates(ty, has_diamond));
        if self.lacking_method(class, CONSTRUCTOR).is_some() {
            self.report_lack(arguments.span, &format!("the constructors of {}", class.name));
        } else if candidates.is_empty() {
            self.error(arguments.span, format!("cannot access a constructor of {}", class.name));
        }
        self.note_instantiation(env, class, arguments.span);
        self.resolve_call(&candidates, arguments, |constructor| self.may_construct(env, constructor, as_superclass))
    }

    pub(super) fn note_instantiation(&self, env: &Env<'a>, class: &'a Class<'a>, span: Span) {
        if class.enclosing().any(|class| matches!(class.nesting, Nesting::Local | Nesting::Anonymous)) {
            self.instantiations.borrow_mut().push((env.class, class, span));
        }
    }

    /// The enclosing instance for a new object of `class`, where none is written.
    pub(super) fn implicit_outer(&self, env: &Env<'a>, class: &'a Class<'a>, span: Span) -> Option<&'a Expr<'a>> {
        let wanted = class.outer_instance?;
        let serves = |enclosing| {
            if class.nesting == Nesting::Member { self.is_subclass(enclosing, wanted) } else { enclosing == wanted }
        };
        let candidates = || env.scope.bodies().filter(|&(enclosing, _)| serves(enclosing));
        Some(match candidates().find(|(_, walk)| !walk.in_prologue).or_else(|| candidates().next()) {
            Some((enclosing, walk)) if !walk.is_static => {
                self.implicit_this(enclosing, walk, || "variable this".to_owned(), span)
            }
            found => {
                let message = match found {
                    Some(_) => "non-static variable this cannot be referenced from a static context".to_owned(),
                    None => format!("an enclosing instance that contains {class} is required"),
                };
                self.error(span, message).hint(format!("declare {class} static, or write `outer.new {class}(..)`"));
                self.erroneous(span)
            }
        })
    }

    /// Reports a class that `new` cannot make.
    pub(super) fn check_instantiable(&self, ty: Type<'a>, is_anonymous: bool, span: Span) -> Option<&'a Class<'a>> {
        let (fault, hint) = match ty.class() {
            None if ty.is_error() => return None,
            None => (
                format!("unexpected type: a class is required, not {ty}"),
                "a type variable has no constructor; pass a Supplier instead",
            ),
            Some(class) if class.kind == ClassKind::Enum => {
                ("enum types must not be instantiated".to_owned(), "use one of its constants")
            }
            Some(class) if class.is_abstract() && !is_anonymous => {
                (format!("{class} is abstract; cannot be instantiated"), "instantiate a concrete subclass")
            }
            Some(class)
                if ty
                    .arguments()
                    .iter()
                    .rev()
                    .take(class.type_parameters.len())
                    .any(|argument| argument.is_wildcard()) =>
            {
                (
                    "unexpected type: a wildcard cannot be instantiated".to_owned(),
                    "give a type, or use the diamond `<>`",
                )
            }
            class => return class,
        };
        self.error(span, fault).hint(hint);
        None
    }

    pub(super) fn creation(&self, env: &Env<'a>, new: &ast::New<'a>, span: Span) -> Option<Poly<'a>> {
        let explicit_outer = new.outer.map(|outer| self.value(env, outer));
        let segments =
            if let Some(ast::Type { kind: TypeKind::Named(segments), .. }) = new.class { segments } else { &[] };
        let has_diamond = segments.last().is_some_and(|last| last.arguments.is_some_and(<[_]>::is_empty));
        let ty = match segments {
            [] => env.class.raw(),
            _ => self.resolve_segments(
                env.scope,
                explicit_outer.map(|outer| self.receiver_type(outer.ty())),
                segments,
                true,
            ),
        };
        let arguments = self.arguments(env, new.type_arguments, new.arguments, span);
        let class =
            if segments.is_empty() { env.class } else { self.check_instantiable(ty, new.body.is_some(), span)? };
        if segments.is_empty() && new.body.is_none() && class.is_abstract() && !self.abstract_methods(class).is_empty()
        {
            self.error(span, format!("{class} is abstract; cannot be instantiated"))
                .hint("give this constant a body with the abstract methods");
        } else if explicit_outer.is_some() && !class.is_inner_member() {
            self.error(span, "qualified new of static class");
        } else if let (true, Some(first)) = (class.is_interface(), new.arguments.first()) {
            self.error(first.span, "anonymous class implements interface; cannot have arguments");
            return None;
        }
        let outer = explicit_outer.or_else(|| self.implicit_outer(env, class, span));
        let Resolved { invocation, mut result, mut obligations } =
            self.resolve_constructor(env, ty, has_diamond, arguments, new.body.is_some())?;
        let node = self.alloc(New { outer, invocation, anonymous: Cell::new(None) });
        if let Some(declaration) = new.body {
            let pending = self.alloc(PendingAnonymous { env: *env, declaration, supertype: result, new: node });
            if result.is_proper() {
                self.discharge(std::mem::take(&mut obligations), span).then_some(())?;
                result = self.anonymous_class(pending)?.raw();
            } else {
                obligations.push(Obligation::Anonymous(pending));
            }
        }
        Some(self.await_target(self.node(ExprKind::New(node), result, span), &obligations))
    }

    /// Declares and checks an anonymous class, whose constructor passes its arguments on.
    pub(super) fn anonymous_class(&self, pending: &'a PendingAnonymous<'a>) -> Option<&'a Class<'a>> {
        let PendingAnonymous { env, declaration, supertype, new } = pending;
        let inherited = new.invocation.method;
        let passed = inherited
            .owner
            .outer_instance
            .map(Class::raw)
            .into_iter()
            .chain(self.signature(inherited).parameters.iter().map(|&ty| self.erasure(ty)));
        let constructor =
            Signature { throws: new.invocation.throws, ..Signature::plain(self.collect(passed), Type::Void) };
        let class = self.declare_anonymous_class(declaration, env.scope, self.instantiated(*supertype), constructor)?;
        self.note_instantiation(env, class, declaration.span);
        new.anonymous.set(Some(self.class_body(class, Some(inherited))));
        Some(class)
    }

    /// The `super(..)` of an anonymous class's constructor.
    pub(super) fn forwarding_delegation(
        &self,
        env: &Env<'a>,
        inherited: &'a Method<'a>,
        parameters: &[&'a Variable<'a>],
        span: Span,
    ) -> &'a Expr<'a> {
        self.note_instantiation(env, inherited.owner, span);
        let (outer, arguments) = self
            .map(parameters, |parameter| self.load(parameter))
            .split_at(inherited.owner.outer_instance.iter().len());
        let invocation = Invocation { method: inherited, arguments, packed: None, throws: &[] };
        self.node(
            ExprKind::Delegation(self.alloc(New {
                outer: outer.first().copied(),
                invocation,
                anonymous: Cell::new(None),
            })),
            Type::Void,
            span,
        )
    }

    /// A constructor's `this(..)` or `super(..)`; without `call`, the implicit `super()`.
    pub(super) fn delegation(&self, env: &Env<'a>, call: Option<&ast::Call<'a>>, span: Span) -> Option<&'a Expr<'a>> {
        let env = &self.with_entry(env, Entry::Prologue);
        let calls_this = call.is_some_and(|call| call.name.text == "this");
        let ty = if calls_this { self.this_type(env.class) } else { self.supertypes(env.class).superclass? };
        let class = ty.class()?;
        let arguments = call.map_or(Arguments { types: &[], values: &[], span }, |call| {
            self.arguments(env, call.type_arguments, call.arguments, call.name.span)
        });
        let outer = match call.and_then(|call| call.qualifier) {
            Some(qualifier) if !calls_this && class.is_inner_member() => {
                class.outer_instance.map(|outer| self.expect(env, qualifier, outer.raw()))
            }
            Some(qualifier) => {
                Some(self.fail(qualifier.span, format!("illegal qualifier; {class} is not an inner class")))
            }
            None if calls_this => class.outer_instance.map(|outer| self.node(ExprKind::This(outer), outer.raw(), span)),
            None => self.implicit_outer(env, class, span),
        };
        let invocation = if env.class.kind == ClassKind::Enum && !calls_this {
            if call.is_some() {
                self.error(span, "call to super not allowed in enum constructor");
            }
            // The name and the ordinal are passed along with every enum constructor's arguments.
            Invocation { method: self.constructors(class).first()?, arguments: &[], packed: None, throws: &[] }
        } else {
            let resolved = self.resolve_constructor(env, ty, false, arguments, true)?;
            self.discharge(resolved.obligations, span);
            resolved.invocation
        };
        Some(self.node(
            ExprKind::Delegation(self.alloc(New { outer, invocation, anonymous: Cell::new(None) })),
            Type::Void,
            span,
        ))
    }

    /// Makes `variable` available to code of `user`, through each class between them.
    /// Returns whether that is news, or `None` if a static class stands in the way.
    pub(super) fn capture_variable(&self, user: &'a Class<'a>, variable: &'a Variable<'a>) -> Option<bool> {
        let mut is_news = false;
        for class in user.enclosing().take_while(|&class| class != variable.owner) {
            if class.flags.contains(Flags::STATIC) || class.outer.is_none() {
                return None;
            }
            if !class.completion.captures.get().contains(&variable) {
                self.append(&class.completion.captures, variable);
                is_news = true;
            }
        }
        Some(is_news)
    }

    /// Gives the code that makes a local class's objects the variables that the class captures.
    pub(super) fn propagate_captures(&self) {
        let instantiations = self.instantiations.take();
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for &(user, class, span) in &instantiations {
                for variable in class.completion.captures.get() {
                    match self.capture_variable(user, variable) {
                        Some(is_news) => changed |= is_news,
                        None => self.report_static_context(&format!("variable {}", variable.name.text), span),
                    }
                }
            }
        }
    }
}
