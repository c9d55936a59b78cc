//! Method references (JLS 15.13). Each becomes a function whose body is one call.

use std::cell::Cell;

use super::names::Qualifier;
use super::overloads::{Arguments, Candidate, Choice, Unresolved};
use super::poly::{Cause, Fit, Form, Mismatch, Mode, Obligation, Poly};
use super::tree::{BoundReceiver, ExprKind, Function, FunctionBody, New};
use super::{Checker, Env};
use crate::compiler::model::{Descriptor, Phase, Type, Variable};
use crate::compiler::report::Span;
use crate::compiler::syntax::ast;

pub struct PendingReference<'a> {
    env: Env<'a>,
    qualifier: Qualifier<'a>,
    /// `new` for a constructor.
    name: &'a str,
    type_arguments: &'a [Type<'a>],
    candidates: &'a [Candidate<'a>],
    function: &'a Cell<Option<Function<'a>>>,
    /// The one method that it can mean, whatever the target.
    pub exact: Option<Candidate<'a>>,
}

/// The method that a reference means for one function type.
struct Referent<'a> {
    choice: Choice<'a>,
    arguments: Arguments<'a>,
    /// The first parameter is the receiver.
    is_unbound: bool,
}

impl<'a> Checker<'a> {
    pub(super) fn method_reference(
        &self,
        env: &Env<'a>,
        qualifier: &'a ast::Expr<'a>,
        type_arguments: &[ast::Type<'a>],
        name: ast::Name<'a>,
        span: Span,
    ) -> Option<Poly<'a>> {
        let (qualifier, name) = (self.qualifier(env, qualifier), name.text);
        let site = self.member_site(qualifier, span)?;
        let mut candidates = match (qualifier, name) {
            (Qualifier::Type(array @ Type::Array(_)), "new") => {
                self.check_reifiable_array(array, span);
                Vec::new()
            }
            (Qualifier::Type(ty), "new") => self.constructor_candidates(
                ty,
                self.check_instantiable(ty, false, span)?.type_parameters.len() > ty.arguments().len(),
            ),
            (_, "new") => return Some(self.fail(span, "a constructor reference needs a class").into()),
            _ => self.candidates(site, name),
        };
        if candidates.is_empty() && name != "new" {
            self.report_unknown_method(
                &site.components().into_iter().filter_map(Type::class).collect::<Vec<_>>(),
                name,
                "..",
                span,
            );
            return None;
        }
        candidates.retain(|candidate| {
            if name == "new" {
                self.may_construct(env, candidate.method, false)
            } else {
                self.may_call(env, candidate.method, qualifier)
            }
        });
        let is_raw_type = matches!(qualifier, Qualifier::Type(ty) if ty.is_raw());
        let is_exact = |only: &Candidate| {
            candidates.len() == 1
                && !is_raw_type
                && !only.method.is_varargs()
                && only.signature.type_parameters.len() <= type_arguments.len()
        };
        let function = self.alloc(Cell::new(None));
        let pending = PendingReference {
            env: *env,
            qualifier,
            name,
            type_arguments: self.map(type_arguments, |ty| self.resolve_reference(env.scope, ty)),
            candidates: self.slice(&candidates),
            function,
            exact: candidates.first().copied().filter(is_exact),
        };
        Some(Poly {
            expr: self.node(ExprKind::Function(function), Type::Error, span),
            form: Form::Reference(self.alloc(pending)),
        })
    }

    pub(super) fn constrain_reference(
        &self,
        poly: Poly<'a>,
        reference: &'a PendingReference<'a>,
        target: Type<'a>,
        mode: &mut Mode<'a, '_>,
    ) -> Fit<'a> {
        let span = poly.expr.span;
        let misfit = |cause| Mismatch { span, target, cause };
        if matches!(target, Type::Inference(_)) {
            mode.owe([Obligation::Stuck(poly, target)]);
            return Ok(());
        }
        let descriptor = self.descriptor(target).ok_or(misfit(Cause::NotFunctional))?;
        let wanted = descriptor.signature;
        if !self.may_have_arity(reference, wanted.parameters.len()) {
            return Err(misfit(Cause::Other(
                "invalid method reference: nothing accessible of that name takes as many arguments as % has",
            )));
        }
        if reference.exact.is_none() && (mode.is_trial() || !wanted.parameters.iter().all(|ty| ty.is_proper())) {
            mode.owe([Obligation::Stuck(poly, target)]);
            return Ok(());
        }
        let parameters =
            self.map(wanted.parameters, |&ty| self.hidden_variable(&reference.env, self.instantiated(ty), span));
        let (body, bound) = match reference.qualifier {
            Qualifier::Type(array @ Type::Array(_)) if reference.name == "new" => {
                let length = self.load(parameters[0]);
                self.constrain(length.into(), Type::INT, Phase::Loose, mode)?;
                (self.node(ExprKind::NewArray(self.slice(&[length])), array, span).into(), None)
            }
            _ => {
                let referent =
                    self.referent(reference, parameters, span).map_err(|message| misfit(Cause::Other(message)))?;
                if mode.is_trial() {
                    let result = self.apply(referent.choice, referent.arguments, mode)?.result;
                    let fits = wanted.result == Type::Void
                        || self.is_convertible(self.capture(result), wanted.result, Phase::Loose);
                    return if fits {
                        Ok(())
                    } else {
                        Err(Mismatch { span, target: wanted.result, cause: Cause::Type(result) })
                    };
                }
                self.referenced_call(reference, &referent, parameters, span)?
            }
        };
        self.constrain_body(body, descriptor, mode)?;
        self.define(
            poly,
            reference.function,
            target,
            Function { descriptor, parameters, body: FunctionBody::Expr(body.expr), is_reference: true, bound },
        );
        Ok(())
    }

    fn constrain_body(&self, body: Poly<'a>, descriptor: Descriptor<'a>, mode: &mut Mode<'a, '_>) -> Fit<'a> {
        if descriptor.signature.result == Type::Void {
            self.settle(body);
            return Ok(());
        }
        self.constrain(body, descriptor.signature.result, Phase::Loose, mode)
    }

    fn may_have_arity(&self, reference: &PendingReference<'a>, arity: usize) -> bool {
        let is_type = matches!(reference.qualifier, Qualifier::Type(_)) && reference.name != "new";
        let fits = |candidate: &Candidate| {
            candidate.may_take(arity)
                || (is_type && !candidate.method.is_static() && arity > 0 && candidate.may_take(arity - 1))
        };
        let makes_array = reference.name == "new" && matches!(reference.qualifier, Qualifier::Type(Type::Array(_)));
        if makes_array { arity == 1 } else { reference.candidates.iter().any(fits) }
    }

    /// The two searches of JLS 15.13.1.
    fn referent(
        &self,
        reference: &PendingReference<'a>,
        parameters: &[&'a Variable<'a>],
        span: Span,
    ) -> Result<Referent<'a>, &'static str> {
        let values = self.map(parameters, |parameter| Poly::from(self.load(parameter)));
        let search = |candidates: &[Candidate<'a>], is_unbound: bool| {
            let arguments =
                Arguments { types: reference.type_arguments, values: &values[usize::from(is_unbound)..], span };
            self.choose(candidates, arguments).map(|choice| Referent { choice, arguments, is_unbound })
        };
        let is_static = |referent: &Referent| referent.choice.candidate.method.is_static();
        let explain = |failure| match failure {
            Unresolved::NoneApplicable => "invalid method reference: nothing of that name takes the parameters of %",
            Unresolved::Ambiguous(..) => "invalid method reference: it is ambiguous for %",
        };
        let direct = search(reference.candidates, false);
        let ty = match reference.qualifier {
            _ if reference.name == "new" => return direct.map_err(explain),
            Qualifier::Type(ty) => ty,
            _ if direct.as_ref().is_ok_and(is_static) => {
                return Err("invalid method reference: a static method cannot be bound to an object");
            }
            _ => return direct.map_err(explain),
        };
        let receiver = values
            .first()
            .map(|first| first.expr.ty())
            .filter(|&first| self.tentatively(|| first.is_reference() && self.is_subtype_unchecked(first, ty)));
        let unbound = receiver.ok_or(Unresolved::NoneApplicable).and_then(|receiver| {
            let view =
                ty.class().filter(|_| ty.is_raw()).and_then(|class| self.as_super(self.receiver_type(receiver), class));
            let mut candidates = self.candidates(view.unwrap_or(ty), reference.name);
            candidates
                .retain(|candidate| reference.candidates.iter().any(|allowed| allowed.method == candidate.method));
            search(&candidates, true)
        });
        match (direct, unbound) {
            (Ok(direct), Ok(unbound)) if is_static(&direct) && !is_static(&unbound) => {
                Err("invalid method reference: both a static and an instance method fit %")
            }
            (Ok(direct), _) if is_static(&direct) => Ok(direct),
            (_, Ok(unbound)) if !is_static(&unbound) => {
                self.is_subtype_unchecked(values[0].expr.ty(), ty);
                Ok(unbound)
            }
            (Ok(_), _) => {
                Err("invalid method reference: a non-static method cannot be referenced from a static context")
            }
            (Err(failure), _) => Err(explain(failure)),
        }
    }

    /// The call that is the reference's body, and the receiver that it is bound to.
    fn referenced_call(
        &self,
        reference: &PendingReference<'a>,
        referent: &Referent<'a>,
        parameters: &[&'a Variable<'a>],
        span: Span,
    ) -> Result<(Poly<'a>, Option<BoundReceiver<'a>>), Mismatch<'a>> {
        let resolved = self.commit(referent.choice, referent.arguments)?;
        let (env, method) = (&reference.env, resolved.invocation.method);
        let (receiver, bound) = match reference.qualifier {
            Qualifier::Type(_) => (referent.is_unbound.then(|| self.load(parameters[0])), None),
            Qualifier::Super(this, _) => {
                self.check_receiver(method, reference.qualifier, span);
                (Some(this), None)
            }
            Qualifier::Value(value) => {
                let variable = self.hidden_variable(env, value.ty(), span);
                (Some(self.load(variable)), Some((variable, value)))
            }
        };
        let kind = if method.is_constructor() {
            self.note_instantiation(env, method.owner, span);
            ExprKind::New(self.alloc(New {
                outer: self.implicit_outer(env, method.owner, span),
                invocation: resolved.invocation,
                anonymous: Cell::new(None),
            }))
        } else {
            if resolved.invocation.is_compare_and_set() {
                self.error(span, "compareAndSet can only be called directly");
            }
            ExprKind::Call {
                receiver,
                is_super: matches!(reference.qualifier, Qualifier::Super(..)),
                invocation: self.alloc(resolved.invocation),
            }
        };
        Ok((self.await_target(self.node(kind, resolved.result, span), &resolved.obligations), bound))
    }
}
