//! Method calls: finding the candidates and the receiver (JLS 15.12.1, 15.12.3).

use super::names::Qualifier;
use super::overloads::{Arguments, Candidate, Resolved};
use super::poly::{Form, Obligation, Poly};
use super::tree::{Expr, ExprKind, Invocation};
use super::{Checker, Env};
use crate::compiler::model::{Class, Method, Signature, Type, closest_name};
use crate::compiler::report::Span;
use crate::compiler::syntax::ast::{self, Flags};

/// The class whose `compareAndSet` methods stand for the `CAS` instruction.
const INTRINSICS: &str = "jtvm.lang.Vm";

impl Invocation<'_> {
    pub fn is_compare_and_set(&self) -> bool {
        self.method.name == "compareAndSet" && self.method.owner.name == INTRINSICS
    }
}

impl<'a> Checker<'a> {
    pub(super) fn arguments(
        &self,
        env: &Env<'a>,
        types: &[ast::Type<'a>],
        values: &'a [ast::Expr<'a>],
        span: Span,
    ) -> Arguments<'a> {
        let prepare = |value| match self.prepare(env, value) {
            void if void.expr.ty() == Type::Void && matches!(void.form, Form::Standalone) => {
                self.settle_value(void).into()
            }
            poly => poly,
        };
        Arguments {
            values: self.collect(values.iter().map(prepare)),
            types: self.map(types, |ty| self.resolve_reference(env.scope, ty)),
            span,
        }
    }

    /// The methods of this name that a receiver of type `ty` has.
    pub(super) fn candidates(&self, ty: Type<'a>, name: &'a str) -> Vec<Candidate<'a>> {
        let mut found: Vec<Candidate> = Vec::new();
        for site in self.receiver_type(ty).components() {
            for &method in self.methods(site.class().unwrap_or(self.object_class()), name) {
                let mut signature = self.signature_in(site, method);
                if method.owner.is_object() && name == "getClass" {
                    signature.result = self.parameterized("java.lang.Class", self.extending(self.erasure(ty)));
                } else if matches!(site, Type::Array(_)) && name == "clone" {
                    signature = Signature::plain(&[], site);
                }
                let overrides = |a: &Candidate<'a>, b: &Candidate<'a>| {
                    self.is_subclass(a.method.owner, b.method.owner)
                        && self.have_same_erasure(a.signature.parameters, b.signature.parameters)
                };
                let candidate = Candidate { method, signature };
                if !matches!(ty.upper_bound(), Type::Intersection(_))
                    || !found.iter().any(|earlier| overrides(earlier, &candidate))
                {
                    found.push(candidate);
                }
            }
        }
        found
    }

    pub(super) fn may_call(&self, env: &Env<'a>, method: &'a Method<'a>, qualifier: Qualifier<'a>) -> bool {
        match qualifier {
            Qualifier::Value(receiver) if receiver.ty().element().is_some() && method.name == "clone" => true,
            Qualifier::Value(receiver) => {
                self.is_accessible(env.scope, method.flags, method.owner, Some(receiver.ty()))
            }
            _ => self.is_accessible(env.scope, method.flags, method.owner, None),
        }
    }

    pub(super) fn call(&self, env: &Env<'a>, call: &ast::Call<'a>, span: Span) -> Poly<'a> {
        if call.calls_constructor() {
            return self
                .fail(span, format!("call to {} must be first statement in constructor", call.name.text))
                .into();
        }
        let arguments = self.arguments(env, call.type_arguments, call.arguments, call.name.span);
        let poly = match call.qualifier {
            Some(qualifier) => {
                self.qualified_call(env, self.qualifier(env, qualifier), call.name.text, arguments, span)
            }
            None => self.simple_call(env, call.name, arguments, span),
        };
        poly.unwrap_or_else(|| self.erroneous(span).into())
    }

    fn simple_call(
        &self,
        env: &Env<'a>,
        name: ast::Name<'a>,
        arguments: Arguments<'a>,
        span: Span,
    ) -> Option<Poly<'a>> {
        let may_call = |method: &'a Method<'a>| self.is_accessible(env.scope, method.flags, method.owner, None);
        if let Some((class, walk)) = env.scope.bodies().find(|(class, _)| !self.methods(class, name.text).is_empty()) {
            let resolved =
                self.resolve_call(&self.candidates(self.this_type(class), name.text), arguments, may_call)?;
            let method = resolved.invocation.method;
            let receiver = (!method.is_static())
                .then(|| self.implicit_this(class, walk, || format!("method {}", self.describe(method)), name.span));
            return Some(self.finish_call(resolved, receiver, false, span));
        }
        let mut imported: Vec<Candidate> = Vec::new();
        for on_demand in [false, true] {
            let nearer = imported.len();
            for candidate in self
                .static_imports(env.scope.unit, name.text, on_demand)
                .flat_map(|class| self.candidates(class.raw(), name.text))
            {
                let is_shadowed = imported[..nearer]
                    .iter()
                    .any(|other| self.have_same_erasure(other.signature.parameters, candidate.signature.parameters));
                if candidate.method.is_static()
                    && !is_shadowed
                    && imported.iter().all(|other| other.method != candidate.method)
                {
                    imported.push(candidate);
                }
            }
        }
        if imported.is_empty() && !self.blame_imports(env.scope.unit, name) {
            let searched =
                env.scope.bodies().map(|(class, _)| class).chain(self.static_imports(env.scope.unit, name.text, true));
            self.report_unknown_method(
                &searched.collect::<Vec<_>>(),
                name.text,
                &self.describe_arguments(arguments),
                name.span,
            );
        }
        Some(self.finish_call(self.resolve_call(&imported, arguments, may_call)?, None, false, span))
    }

    pub(super) fn qualified_call(
        &self,
        env: &Env<'a>,
        qualifier: Qualifier<'a>,
        name: &'a str,
        arguments: Arguments<'a>,
        span: Span,
    ) -> Option<Poly<'a>> {
        let site = self.member_site(qualifier, arguments.span)?;
        let candidates = self.candidates(site, name);
        if site.element().is_some() && matches!(name, "length" | "size") {
            self.error(arguments.span, format!("cannot find symbol: method {name}() in {site}"))
                .hint("an array has the field `length`");
        } else if candidates.is_empty() {
            let classes: Vec<_> = site.components().into_iter().filter_map(Type::class).collect();
            self.report_unknown_method(&classes, name, &self.describe_arguments(arguments), arguments.span);
        }
        let resolved = self.resolve_call(&candidates, arguments, |method| self.may_call(env, method, qualifier))?;
        let method = resolved.invocation.method;
        let (receiver, is_super) = match qualifier {
            Qualifier::Value(receiver) => (Some(receiver), false),
            Qualifier::Super(this, _) => (Some(this), true),
            Qualifier::Type(_) => (None, false),
        };
        self.check_receiver(method, qualifier, arguments.span);
        if resolved.invocation.is_compare_and_set() {
            self.check_compare_and_set(resolved.invocation.arguments[0]);
        }
        Some(self.finish_call(resolved, receiver, is_super, span))
    }

    pub(super) fn check_receiver(&self, method: &'a Method<'a>, qualifier: Qualifier<'a>, span: Span) {
        let name = || self.describe(method);
        match qualifier {
            Qualifier::Type(_) if !method.is_static() => {
                self.report_static_context(&format!("method {}", name()), span)
            }
            Qualifier::Super(..) if method.is_abstract() => {
                _ = self
                    .error(span, format!("abstract method {} in {} cannot be accessed directly", name(), method.owner))
            }
            Qualifier::Value(_) if method.is_static() && method.owner.is_interface() => {
                self.error(span, "illegal static interface method call")
                    .hint(format!("call it as {}.{}", method.owner, method.name));
            }
            _ => {}
        }
    }

    fn check_compare_and_set(&self, location: &Expr<'a>) {
        if !matches!(location.kind, ExprKind::Field { field, .. } if field.flags.contains(Flags::VOLATILE) && !field.is_static())
        {
            self.error(location.span, "the first argument of compareAndSet must name a volatile instance field");
        }
    }

    fn finish_call(
        &self,
        resolved: Resolved<'a>,
        receiver: Option<&'a Expr<'a>>,
        is_super: bool,
        span: Span,
    ) -> Poly<'a> {
        let kind = ExprKind::Call { receiver, is_super, invocation: self.alloc(resolved.invocation) };
        self.await_target(self.node(kind, resolved.result, span), &resolved.obligations)
    }

    /// A call is a poly expression only if its type depends on inference.
    pub(super) fn await_target(&self, expr: &'a Expr<'a>, obligations: &[Obligation<'a>]) -> Poly<'a> {
        let poly = Poly { expr, form: Form::Call(self.slice(obligations)) };
        if expr.ty().is_proper() { self.settle(poly).into() } else { poly }
    }

    pub(super) fn report_unknown_method(&self, searched: &[&'a Class<'a>], name: &'a str, arguments: &str, span: Span) {
        let ancestors = || searched.iter().flat_map(|class| self.ancestors(class));
        let declared = || ancestors().flat_map(|class| self.members(class).methods);
        if let Some(owner) = searched.iter().find_map(|class| self.lacking_method(class, name)) {
            self.report_lack(span, &format!("the method {}.{name}", owner.name));
        } else if let Some(missing) = ancestors().find(|class| class.is_missing()) {
            self.error(span, format!("cannot access {}", missing.name))
                .hint("pass the jar that has this class as another input");
        } else if let Some(hidden) =
            declared().find(|method| method.name == name && !method.flags.contains(Flags::PUBLIC))
        {
            self.error(span, self.access_message(&self.describe(hidden), hidden.flags, hidden.owner));
        } else {
            let place = searched.first().map_or(String::new(), |class| format!(" in {class}"));
            let hint = closest_name(name, declared().map(|method| method.name));
            self.error(span, format!("cannot find symbol: method {name}({arguments}){place}")).maybe_hint(hint);
        }
    }
}
