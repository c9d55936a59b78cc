//! Method references (JLS 15.13).
//!
//! Each becomes a function whose body is one call: `String::length` is checked as `(String s) -> s.length()`. An exact
//! reference can mean only one method, so it takes part in overload resolution as an explicitly typed lambda does.

use super::calls::{check_receiver, may_call, method_candidates, report_unknown_method};
use super::creation::{Constructing, constructor_candidates, instantiable_class, may_construct};
use super::lambdas::{define_function, function_node};
use super::names::{NameResolver, Qualifier};
use crate::compiler::check::Checker;
use crate::compiler::check::env::Env;
use crate::compiler::check::overloads::{Arguments, Candidate, Choice, OverloadResolution, ResolvedCall, Unresolved};
use crate::compiler::check::poly::{Compatibility, Mismatch, Obligation, Poly, PolyForm, Reduction};
use crate::compiler::check::tree::{BoundReceiver, ExprKind, Function, FunctionBody, New};
use crate::compiler::model::{ConversionContext, Type, Variable, access};
use crate::compiler::report::Span;
use crate::compiler::syntax::ast;

/// The name in a reference to a constructor, or to the creation of an array.
const NEW: &str = "new";

/// A method reference that waits for its target.
pub struct PendingReference<'a> {
    env: Env<'a>,
    qualifier: Qualifier<'a>,
    name: &'a str,
    type_arguments: &'a [Type<'a>],
    /// The accessible methods of that name.
    candidates: &'a [Candidate<'a>],
    span: Span,
    /// The one method that it can mean, whatever the target.
    pub exact: Option<Candidate<'a>>,
}

/// The compile-time declaration (JLS 15.13.1): the method that a reference means for one function type.
struct Referent<'a> {
    choice: Choice<'a>,
    arguments: Arguments<'a>,
    /// The function's first parameter is the receiver, and not among the arguments.
    is_unbound: bool,
}

impl Referent<'_> {
    fn is_static(&self) -> bool {
        self.choice.candidate.method.is_static()
    }
}

/// The call that a reference stands for.
struct ReferenceBody<'a> {
    call: Poly<'a>,
    bound: Option<BoundReceiver<'a>>,
}

impl<'a> PendingReference<'a> {
    /// `None` after an error.
    pub(super) fn prepare(
        checker: &Checker<'a>,
        env: &Env<'a>,
        qualifier: &'a ast::Expr<'a>,
        type_arguments: &[ast::Type<'a>],
        name: &'a str,
        span: Span,
    ) -> Option<Poly<'a>> {
        let qualifier = NameResolver::new(checker, env).qualifier(qualifier);
        let site = qualifier.site(checker, span)?;
        access::check_receiver_class(checker, env.scope, site, name, span);
        let candidates = if name == NEW {
            accessible_constructors(checker, env, qualifier, span)?
        } else {
            let mut methods = method_candidates(checker, site, name);
            if methods.is_empty() {
                report_unknown_method(checker, &site.component_classes(), name, "..", span);
                return None;
            }
            methods.retain(|candidate| may_call(checker, env, candidate.method, qualifier));
            methods
        };
        let is_raw_type = matches!(qualifier, Qualifier::Type(ty) if ty.is_raw());
        let mut exact = None;
        if let [only] = candidates[..]
            && !is_raw_type
            && !only.method.is_varargs()
            && only.signature.type_parameters.len() <= type_arguments.len()
        {
            exact = Some(only);
        }
        let type_arguments = checker.alloc_map(type_arguments, |written| checker.types(env).resolve_reference(written));
        let candidates = checker.alloc_slice(&candidates);
        let reference = checker.alloc(Self { env: *env, qualifier, name, type_arguments, candidates, span, exact });
        Some(function_node(checker, PolyForm::Reference(reference), span))
    }

    /// `poly` is this reference, and `target` is no inference variable itself.
    pub fn constrain(
        &self,
        checker: &Checker<'a>,
        poly: Poly<'a>,
        target: Type<'a>,
        reduction: &mut Reduction<'a, '_>,
    ) -> Compatibility<'a> {
        let span = self.span;
        let function_type = checker.function_type(target).ok_or(Mismatch::not_functional(span, target))?;
        let wanted = function_type.signature;
        if !self.may_have_arity(wanted.parameters.len()) {
            let message = "invalid method reference: nothing accessible of that name takes as many arguments as % has";
            return Err(Mismatch::other(span, target, message));
        }
        // An inexact reference is not pertinent to applicability, and needs proper parameter types to find its method.
        let has_proper_parameters = wanted.parameters.iter().all(|ty| ty.is_proper());
        if self.exact.is_none() && (reduction.is_trial() || !has_proper_parameters) {
            reduction.defer(&[Obligation::Stuck(poly, target)]);
            return Ok(());
        }

        let parameter_of = |&ty: &Type<'a>| checker.hidden_variable(&self.env, checker.instantiated(ty), span);
        let parameters = checker.alloc_map(wanted.parameters, parameter_of);
        let body = if let Some(array) = self.created_array() {
            let length = checker.load(parameters[0]);
            checker.constrain(Poly::standalone(length), Type::INT, ConversionContext::Loose, reduction)?;
            let creation = checker.node(ExprKind::NewArray(checker.alloc_slice(&[length])), array, span);
            ReferenceBody { call: Poly::standalone(creation), bound: None }
        } else {
            let referent =
                self.referent(checker, parameters).map_err(|message| Mismatch::other(span, target, message))?;
            if reduction.is_trial() {
                return self.try_out(checker, &referent, wanted.result);
            }
            self.commit(checker, &referent, parameters)?
        };

        if wanted.result == Type::Void {
            checker.settle(body.call);
        } else {
            checker.constrain(body.call, wanted.result, ConversionContext::Loose, reduction)?;
        }
        let code = FunctionBody::Expr(body.call.expr);
        let function = Function { function_type, parameters, body: code, is_reference: true, bound: body.bound };
        define_function(checker, poly, target, function);
        Ok(())
    }

    /// The `T[]` of `T[]::new`.
    fn created_array(&self) -> Option<Type<'a>> {
        match self.qualifier {
            Qualifier::Type(array @ Type::Array(_)) if self.name == NEW => Some(array),
            _ => None,
        }
    }

    /// Whether it is potentially compatible with a function of so many parameters (JLS 15.12.2.1).
    fn may_have_arity(&self, arity: usize) -> bool {
        if self.created_array().is_some() {
            return arity == 1;
        }
        let may_be_unbound = matches!(self.qualifier, Qualifier::Type(_)) && self.name != NEW && arity > 0;
        self.candidates.iter().any(|candidate| {
            let fits_unbound = may_be_unbound && !candidate.method.is_static() && candidate.may_take(arity - 1);
            candidate.may_take(arity) || fits_unbound
        })
    }

    /// Finds the method for a function with these parameters, or gives the message of a mismatch.
    ///
    /// `Type::name` is searched twice: for a static method that takes all the parameters, and for an instance method of
    /// the first that takes the rest. Exactly one of the two must be found.
    fn referent(&self, checker: &Checker<'a>, parameters: &[&'a Variable<'a>]) -> Result<Referent<'a>, &'static str> {
        let explain = |failure| match failure {
            Unresolved::NoneApplicable => "invalid method reference: nothing of that name takes the parameters of %",
            Unresolved::Ambiguous(..) => "invalid method reference: it is ambiguous for %",
        };
        let values = checker.alloc_map(parameters, |parameter| Poly::standalone(checker.load(parameter)));
        let first_search = self.search(checker, self.candidates, values, false);
        if self.name == NEW {
            return first_search.map_err(explain);
        }
        let Qualifier::Type(ty) = self.qualifier else {
            let referent = first_search.map_err(explain)?;
            if referent.is_static() {
                return Err("invalid method reference: a static method cannot be bound to an object");
            }
            return Ok(referent);
        };
        let instance_method = match self.search_unbound(checker, ty, values) {
            Err(Unresolved::Ambiguous(first, second)) if !first.is_static() && !second.is_static() => {
                return Err(explain(Unresolved::Ambiguous(first, second)));
            }
            found => found.ok().filter(|referent| !referent.is_static()),
        };
        match (first_search, instance_method) {
            (Ok(first), Some(_)) if first.is_static() => {
                Err("invalid method reference: both a static and an instance method fit %")
            }
            (Ok(first), None) if first.is_static() && !ty.arguments().is_empty() => {
                Err("invalid method reference: a static method's class takes no type arguments")
            }
            (Ok(first), None) if first.is_static() => Ok(first),
            (_, Some(unbound)) => {
                // The search has only tried this test, so it is made again for the bounds that it adds.
                checker.is_subtype_unchecked(values[0].expr.ty(), ty);
                Ok(unbound)
            }
            (Ok(_), None) => {
                Err("invalid method reference: a non-static method cannot be referenced from a static context")
            }
            (Err(failure), None) => Err(explain(failure)),
        }
    }

    fn search(
        &self,
        checker: &Checker<'a>,
        candidates: &[Candidate<'a>],
        values: &'a [Poly<'a>],
        is_unbound: bool,
    ) -> Result<Referent<'a>, Unresolved<'a>> {
        let arguments = Arguments { types: self.type_arguments, values, span: self.span };
        let choice = OverloadResolution::new(checker, arguments).choose(candidates)?;
        Ok(Referent { choice, arguments, is_unbound })
    }

    /// The second search, in which the first value is the receiver.
    fn search_unbound(
        &self,
        checker: &Checker<'a>,
        ty: Type<'a>,
        values: &'a [Poly<'a>],
    ) -> Result<Referent<'a>, Unresolved<'a>> {
        let (receiver, rest) = values.split_first().ok_or(Unresolved::NoneApplicable)?;
        let receiver = receiver.expr.ty();
        if !receiver.is_reference() || !checker.trail.tentatively(|| checker.is_subtype_unchecked(receiver, ty)) {
            return Err(Unresolved::NoneApplicable);
        }
        // A raw type, as in `List::size`, takes its type arguments from the receiver.
        let site = match ty.class() {
            Some(class) if ty.is_raw() => checker.as_super(checker.receiver_type(receiver), class).unwrap_or(ty),
            _ => ty,
        };
        let mut candidates = method_candidates(checker, site, self.name);
        candidates.retain(|candidate| self.candidates.iter().any(|accessible| accessible.method == candidate.method));
        self.search(checker, &candidates, rest, true)
    }

    /// Adds the bounds that the call would, without making a node of it.
    fn try_out(&self, checker: &Checker<'a>, referent: &Referent<'a>, wanted: Type<'a>) -> Compatibility<'a> {
        let resolution = OverloadResolution::new(checker, referent.arguments);
        let result = resolution.apply(referent.choice, &mut Reduction::Trial)?.result;
        if wanted == Type::Void || checker.is_convertible(checker.capture(result), wanted, ConversionContext::Loose) {
            return Ok(());
        }
        Err(Mismatch::of_types(self.span, result, wanted))
    }

    fn commit(
        &self,
        checker: &Checker<'a>,
        referent: &Referent<'a>,
        parameters: &[&'a Variable<'a>],
    ) -> Result<ReferenceBody<'a>, Mismatch<'a>> {
        let span = self.span;
        let resolved = OverloadResolution::new(checker, referent.arguments).commit(referent.choice)?;
        let method = resolved.invocation.method;
        if method.is_constructor() {
            return Ok(ReferenceBody { call: self.constructor_call(checker, resolved), bound: None });
        }
        let mut bound = None;
        let receiver = match self.qualifier {
            Qualifier::Type(_) if referent.is_unbound => Some(checker.load(parameters[0])),
            Qualifier::Type(_) => None,
            Qualifier::Super(this, _) => {
                check_receiver(checker, method, self.qualifier, span);
                Some(this)
            }
            Qualifier::Value(value) => {
                let variable = checker.hidden_variable(&self.env, value.ty(), span);
                bound = Some(BoundReceiver { variable, value });
                Some(checker.load(variable))
            }
        };
        if resolved.invocation.is_compare_and_set() {
            checker.error(span, "compareAndSet can only be called directly");
        }
        let is_super = matches!(self.qualifier, Qualifier::Super(..));
        Ok(ReferenceBody { call: checker.finish_call(&self.env, resolved, receiver, is_super, span), bound })
    }

    fn constructor_call(&self, checker: &Checker<'a>, resolved: ResolvedCall<'a>) -> Poly<'a> {
        let class = resolved.invocation.method.owner;
        checker.captures.note_constructor_call(&self.env, class, self.span);
        let outer = checker.implicit_outer(&self.env, class, self.span);
        let new = checker.alloc(New::calling(outer, resolved.invocation));
        let call = checker.node(ExprKind::New(new), resolved.result, self.span);
        checker.await_target(call, resolved.context)
    }
}

/// The candidates of `qualifier::new`, of which an array has none; `None` after an error.
fn accessible_constructors<'a>(
    checker: &Checker<'a>,
    env: &Env<'a>,
    qualifier: Qualifier<'a>,
    span: Span,
) -> Option<Vec<Candidate<'a>>> {
    let Qualifier::Type(ty) = qualifier else {
        checker.error(span, "a constructor reference needs a class");
        return None;
    };
    if let Type::Array(_) = ty {
        checker.check_reifiable_array(ty, span);
        return Some(Vec::new());
    }
    let class = instantiable_class(checker, ty, false, span)?;
    // A raw type stands for a diamond here.
    let has_diamond = class.type_parameters.len() > ty.arguments().len();
    let mut candidates = constructor_candidates(checker, ty, has_diamond);
    candidates.retain(|candidate| may_construct(checker, env, candidate.method, Constructing::ItsOwnClass));
    Some(candidates)
}
