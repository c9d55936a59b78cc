//! Method calls: finding the candidates and the receiver (JLS 15.12.1, 15.12.3).

use super::names::{NameResolver, Qualifier, report_static_context};
use crate::compiler::check::Checker;
use crate::compiler::check::env::Env;
use crate::compiler::check::overloads::{Arguments, Candidate, OverloadResolution, ResolvedCall, describe_arguments};
use crate::compiler::check::poly::Poly;
use crate::compiler::check::tree::{Expr, ExprKind};
use crate::compiler::model::{Barriers, Class, ImportKind, Imports, Method, Model, Signature, Type, access, jdk};
use crate::compiler::report::{Span, closest_name};
use crate::compiler::syntax::ast::{self, Flags};

impl<'a> Checker<'a> {
    pub(super) fn arguments(
        &self,
        env: &Env<'a>,
        types: &[ast::Type<'a>],
        values: &'a [ast::Expr<'a>],
        span: Span,
    ) -> Arguments<'a> {
        let mut prepared = Vec::with_capacity(values.len());
        for value in values {
            let mut poly = self.prepare(env, value);
            // No parameter takes `void`, so it is reported here, and not as a fault of each candidate.
            if poly.standalone_type() == Some(Type::Void) {
                poly = Poly::standalone(self.settle_value(poly));
            }
            prepared.push(poly);
        }
        let types = self.alloc_map(types, |written| self.types(env).resolve_reference(written));
        Arguments { types, values: self.alloc_slice(&prepared), span }
    }

    /// `None` after an error.
    pub(super) fn call(&self, env: &Env<'a>, call: &ast::Call<'a>, span: Span) -> Option<Poly<'a>> {
        if call.calls_constructor() {
            self.error(span, format!("call to {} not allowed here", call.name.text))
                .hint("a constructor has one such call, as a statement of its outermost block");
            return None;
        }
        let arguments = self.arguments(env, call.type_arguments, call.arguments, call.name.span);
        let Some(qualifier) = call.qualifier else { return self.simple_call(env, call.name, arguments, span) };
        let qualifier = NameResolver::new(self, env).qualifier(qualifier);
        self.qualified_call(env, qualifier, call.name.text, arguments, span)
    }

    /// The innermost class with any method of this name is searched, even if none of them is applicable.
    fn simple_call(
        &self,
        env: &Env<'a>,
        name: ast::Name<'a>,
        arguments: Arguments<'a>,
        span: Span,
    ) -> Option<Poly<'a>> {
        let names = NameResolver::new(self, env);
        let resolution = OverloadResolution::new(self, arguments);
        let is_accessible =
            |method: &'a Method<'a>| access::is_accessible(self, env.scope, method.flags, method.owner, None);
        let Some((class, barriers)) = self.class_to_search(env, name.text) else {
            let candidates = imported_candidates(self, names.imports(), name.text);
            if candidates.is_empty() && !names.imports().explain_unknown(name) {
                let searched = names.searched_classes(name.text);
                report_unknown_method(self, &searched, name.text, &describe_arguments(arguments), name.span);
            }
            let resolved = resolution.resolve(&candidates, is_accessible)?;
            return Some(self.finish_call(env, resolved, None, false, span));
        };
        let candidates = method_candidates(self, self.this_type(class), name.text);
        let resolved = resolution.resolve(&candidates, is_accessible)?;
        let method = resolved.invocation.method;
        let mut receiver = None;
        if !method.is_static() {
            let describe = || format!("method {}", self.describe(method));
            receiver = Some(names.implicit_this(class, barriers, describe, name.span));
        }
        Some(self.finish_call(env, resolved, receiver, false, span))
    }

    /// The innermost class with a method of this name. One that has such methods only since Java 17 hides no others.
    fn class_to_search(&self, env: &Env<'a>, name: &'a str) -> Option<(&'a Class<'a>, Barriers)> {
        let mut owners = env.scope.enclosing_classes().filter(|(class, _)| !self.methods(class, name).is_empty());
        let has_older =
            |(class, _): &(&'a Class<'a>, _)| !self.methods(class, name).iter().all(|method| method.is_newer());
        let innermost = owners.next()?;
        if has_older(&innermost) {
            return Some(innermost);
        }
        let is_imported = || !imported_candidates(self, Imports::of(self, env.scope.unit), name).is_empty();
        owners.find(has_older).or_else(|| (!is_imported()).then_some(innermost))
    }

    /// `None` after an error.
    pub fn qualified_call(
        &self,
        env: &Env<'a>,
        qualifier: Qualifier<'a>,
        name: &'a str,
        arguments: Arguments<'a>,
        span: Span,
    ) -> Option<Poly<'a>> {
        let site = qualifier.site(self, arguments.span)?;
        let candidates = method_candidates(self, site, name);
        if site.element().is_some() && matches!(name, "length" | "size") {
            self.error(arguments.span, format!("cannot find symbol: method {name}() in {site}"))
                .hint("an array has the field `length`");
        } else if candidates.is_empty() {
            report_unknown_method(
                self,
                &site.component_classes(),
                name,
                &describe_arguments(arguments),
                arguments.span,
            );
        }
        let is_accessible = |method| may_call(self, env, method, qualifier);
        let resolved = OverloadResolution::new(self, arguments).resolve(&candidates, is_accessible)?;
        access::check_receiver_class(self, env.scope, site, name, arguments.span);
        check_receiver(self, resolved.invocation.method, qualifier, arguments.span);
        if resolved.invocation.is_compare_and_set() {
            check_compare_and_set(self, resolved.invocation.arguments[0]);
        }
        let is_super = matches!(qualifier, Qualifier::Super(..));
        Some(self.finish_call(env, resolved, qualifier.receiver(), is_super, span))
    }

    pub(super) fn finish_call(
        &self,
        env: &Env<'a>,
        resolved: ResolvedCall<'a>,
        receiver: Option<&'a Expr<'a>>,
        is_super: bool,
        span: Span,
    ) -> Poly<'a> {
        if let Some(array) = resolved.invocation.packed {
            access::check_implicit_type(self, env.scope, array, span);
        }
        let kind = ExprKind::Call { receiver, is_super, invocation: self.alloc(resolved.invocation) };
        let call = self.node(kind, resolved.result, span);
        self.await_target(call, resolved.context)
    }
}

/// The methods of this name that a receiver of type `ty` has.
pub fn method_candidates<'a>(model: &Model<'a>, ty: Type<'a>, name: &'a str) -> Vec<Candidate<'a>> {
    let overrides = |a: &Candidate<'a>, b: &Candidate<'a>| {
        model.is_subclass(a.method.owner, b.method.owner)
            && model.have_same_erasure(a.signature.parameters, b.signature.parameters)
    };
    let is_intersection = matches!(ty.upper_bound(), Type::Intersection(_));
    let mut candidates: Vec<Candidate> = Vec::new();
    for site in model.receiver_type(ty).components() {
        // An array has the methods of `Object`.
        let class = site.class().unwrap_or(model.object_class());
        for &method in model.methods(class, name) {
            let mut signature = model.signature_in(site, method);
            // The two methods whose type depends on the receiver (JLS 4.3.2, 10.7).
            if method.owner.is_object() && name == "getClass" {
                signature.result = model.parameterized("java.lang.Class", model.extending(model.erasure(ty)));
            } else if matches!(site, Type::Array(_)) && name == "clone" {
                signature = Signature::plain(&[], site);
            }
            let candidate = Candidate { method, signature };
            let is_repeated = is_intersection && candidates.iter().any(|earlier| overrides(earlier, &candidate));
            if !is_repeated {
                candidates.push(candidate);
            }
        }
        if site.is_raw() {
            add_unerased_ancestors(model, class, name, &mut candidates);
        }
    }
    candidates
}

/// In a raw type, a method no longer overrides one whose erasure is another (JLS 4.8). So a raw `EnumMap` has `Map`'s
/// `put(Object, Object)` beside its own `put(Enum, Object)`.
fn add_unerased_ancestors<'a>(
    model: &Model<'a>,
    class: &'a Class<'a>,
    name: &'a str,
    candidates: &mut Vec<Candidate<'a>>,
) {
    for method in model.methods_above(class, name) {
        if method.is_static() || !method.is_inherited_by(class) || !method.owner.is_generic() {
            continue;
        }
        let signature = model.signature_in(class.raw(), method);
        if !candidates.iter().any(|other| model.have_same_erasure(other.signature.parameters, signature.parameters)) {
            candidates.push(Candidate { method, signature });
        }
    }
}

/// The static methods that are imported. A single import shadows one on demand with the same signature (JLS 6.4.1).
fn imported_candidates<'a>(model: &Model<'a>, imports: Imports<'a, '_>, name: &'a str) -> Vec<Candidate<'a>> {
    let mut candidates: Vec<Candidate> = Vec::new();
    for kind in [ImportKind::Single, ImportKind::OnDemand] {
        let shadowing_count = candidates.len();
        for class in imports.static_sources(name, kind) {
            for candidate in method_candidates(model, class.raw(), name) {
                let mut shadowing = candidates[..shadowing_count].iter();
                let parameters = candidate.signature.parameters;
                let is_shadowed =
                    shadowing.any(|other| model.have_same_erasure(other.signature.parameters, parameters));
                let is_repeated = candidates.iter().any(|other| other.method == candidate.method);
                if candidate.method.is_static() && !is_shadowed && !is_repeated {
                    candidates.push(candidate);
                }
            }
        }
    }
    candidates
}

pub fn may_call<'a>(model: &Model<'a>, env: &Env<'a>, method: &'a Method<'a>, qualifier: Qualifier<'a>) -> bool {
    let receiver = match qualifier {
        Qualifier::Value(receiver) => Some(receiver.ty()),
        Qualifier::Type(_) | Qualifier::Super(..) => None,
    };
    // A type parameter does not have the private members of its bound (JLS 4.4).
    if method.is_private() && receiver.is_some_and(|ty| matches!(ty, Type::Variable(_)) && !ty.is_capture()) {
        return false;
    }
    let is_array_clone = method.name == "clone" && receiver.is_some_and(|ty| ty.element().is_some());
    is_array_clone || access::is_accessible(model, env.scope, method.flags, method.owner, receiver)
}

/// Whether the chosen method is appropriate for this form of call (JLS 15.12.3).
pub fn check_receiver<'a>(model: &Model<'a>, method: &'a Method<'a>, qualifier: Qualifier<'a>, span: Span) {
    match qualifier {
        Qualifier::Type(_) if !method.is_static() => {
            report_static_context(model, &format!("method {}", model.describe(method)), span);
        }
        Qualifier::Super(..) if method.is_abstract() => {
            let subject = format!("abstract method {} in {}", model.describe(method), method.owner);
            model.error(span, format!("{subject} cannot be accessed directly"));
        }
        Qualifier::Super(this, named) if named.is_interface() => {
            let direct = this.ty().class().map(|class| model.supertypes(class)).unwrap_or_default();
            let mut inherited = direct.classes().filter_map(|above| {
                model.is_subclass(above, method.owner).then(|| model.implementation(above, method))?
            });
            if let Some(nearer) = inherited.find(|&other| other != method && other.owner.is_interface()) {
                let cause = format!("{} is overridden in {}", model.describe(method), nearer.owner);
                model.error(span, format!("bad type qualifier {named} in default super call: {cause}"));
            }
        }
        Qualifier::Value(_) if method.is_static_in_interface() => {
            model
                .error(span, "illegal static interface method call")
                .hint(format!("call it as {}.{}", method.owner, method.name));
        }
        _ => {}
    }
}

fn check_compare_and_set(model: &Model, location: &Expr) {
    let is_suitable = match location.kind {
        ExprKind::Field { field, .. } => field.flags.contains(Flags::VOLATILE) && !field.is_static(),
        _ => false,
    };
    if !is_suitable {
        model.error(location.span, "the first argument of compareAndSet must name a volatile instance field");
    }
}

/// Reports that none of the `searched` classes has a member method of this name, with the likeliest cause.
pub fn report_unknown_method<'a>(
    model: &Model<'a>,
    searched: &[&'a Class<'a>],
    name: &str,
    arguments: &str,
    span: Span,
) {
    if let Some(owner) = searched.iter().find_map(|class| jdk::lacking_method(model, class, name)) {
        jdk::report_lack(model, span, &format!("the method {}.{name}", owner.name));
        return;
    }
    let ancestors = || searched.iter().flat_map(|class| model.ancestors(class));
    if let Some(missing) = ancestors().find(|class| class.is_missing()) {
        model
            .error(span, format!("cannot access {}", missing.name))
            .hint("pass the jar that has this class as another input");
        return;
    }
    let declared = || ancestors().flat_map(|class| model.members(class).methods);
    if let Some(not_inherited) = declared().find(|method| method.name == name && !method.flags.contains(Flags::PUBLIC))
    {
        model.error(span, access::denial(&model.describe(not_inherited), not_inherited.flags, not_inherited.owner));
        return;
    }
    let place = searched.first().map_or(String::new(), |class| format!(" in {class}"));
    let hint = closest_name(name, declared().map(|method| method.name));
    model.error(span, format!("cannot find symbol: method {name}({arguments}){place}")).maybe_hint(hint);
}
