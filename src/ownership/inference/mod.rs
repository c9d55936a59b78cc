//! Checks one method at a time against the signatures: infers its owners, and records its sites in the duty graph.
//!
//! A lambda or an anonymous class has no signature of its own, so it is checked as part of the method that creates it.

mod activation;
mod calls;
mod instructions;
mod library_calls;
mod overrides;
mod unify;

pub use calls::has_no_signature;
pub use overrides::overriding_pairs;

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::declarations::{Declarations, argument_name};
use super::duties::{
    Access, Acquire, Action, Call, Clauses, ClosureId, Context, Duty, Graph, Lock, Override, Role, Site, Target, Timing,
};
use super::origins::Flows;
use super::refusal;
use super::terms::{Mapping, NodeId, Owned, Owner, Path, Root, Substitution};
use crate::diagnostic::{Diagnostic, Place};
use crate::program::{Class, MethodHandle, Symbol, Type};
use crate::verifier::place;
use unify::Variables;

type Checked<T = ()> = Result<T, Box<Diagnostic>>;

/// What is known of an operand.
#[derive(Clone)]
struct Value {
    ty: Owned,
    java: Type,
    path: Option<Path>,
    /// Set if it is certainly the object that this closure's `new` made.
    closure: Option<ClosureId>,
}

impl Value {
    fn new(ty: Owned, java: Type) -> Self {
        Self { ty, java, path: None, closure: None }
    }
}

/// Where the inference is.
#[derive(Clone)]
struct At {
    node: NodeId,
    context: Context,
    /// The adapters around it, whose formals and arguments it may name.
    instances: Vec<NodeId>,
}

struct Closure<'p> {
    class: &'p Class,
    ty: Owned,
    created: At,
    fields: FxHashMap<Symbol, Value>,
    escapes: bool,
}

/// A flow that waits until the rest of the method has had its say.
struct Postponed {
    at: At,
    what: Rc<str>,
    value: Value,
    target: Owned,
}

/// The inference for one method with its closures, or for one class's overrides.
pub struct Unit<'a, 'p> {
    declarations: &'a Declarations<'p>,
    flows: &'a Flows<'p>,
    graph: &'a mut Graph<'p>,
    variables: Variables<'a, 'p>,
    /// The graph's nodes from this one on are the unit's.
    first_node: usize,
    first_closure: usize,
    closures: Vec<Closure<'p>>,
    overrides: Vec<(MethodHandle<'p>, Override)>,
    postponed: Vec<Postponed>,
    /// The objects created, whose owners must be in scope where they are.
    created: Vec<(At, Owned)>,
    /// The owners of the objects that are locked, or whose class locks its objects.
    locked: Vec<Owner>,
    /// The methods being checked in place.
    inlining: Vec<MethodHandle<'p>>,
}

impl<'a, 'p> Unit<'a, 'p> {
    pub fn new(declarations: &'a Declarations<'p>, flows: &'a Flows<'p>, graph: &'a mut Graph<'p>) -> Self {
        Self {
            declarations,
            flows,
            variables: Variables::new(declarations),
            first_node: graph.nodes.len(),
            first_closure: graph.closure_count,
            graph,
            closures: Vec::new(),
            overrides: Vec::new(),
            postponed: Vec::new(),
            created: Vec::new(),
            locked: Vec::new(),
            inlining: Vec::new(),
        }
    }

    pub fn check_method(mut self, method: MethodHandle<'p>) -> Checked {
        let signature = self.declarations.signature(method);
        let node = self.graph.add(Role::Method(method), Clauses::default());
        self.graph.methods.insert(method, node);
        let at = At::start(node, place::of_method(method));
        for (duty, what) in &signature.constraints {
            self.owe(&at, what, duty.clone());
        }
        for (owner, object) in signature.clauses.requires.iter().flatten() {
            let access = Access::new(owner.clone(), object.clone(), true);
            self.owe(&at, &format!("the `@Requires` of `{method}`"), Duty::Access(access));
        }
        for (owner, object) in signature.clauses.locks.iter().flatten() {
            let acquire = Acquire { lock: Lock::monitor(owner.clone()), object: object.clone(), waits: false };
            self.owe(&at, &format!("the `@Locks` of `{method}`"), Duty::Acquire(acquire));
        }
        // The clauses bind the callers, so the body is a node of its own that the clauses are checked against.

        let body = self.graph.add(Role::Inline, signature.clauses.clone());
        self.link(&at, &method.to_string(), Target::Inline(body), Substitution::default(), Timing::Now);
        let arguments = arguments_of(method, None, signature.arguments.iter().cloned());
        let outcome = match method.code {
            Some(_) => self.activate(&At { node: body, ..at }, method, arguments, &signature.result, true),
            None => Ok(()),
        };
        self.finish(outcome)
    }

    fn error(&self, at: &At, message: impl Into<String>) -> Box<Diagnostic> {
        Box::new(refusal(at.context.place.clone(), message))
    }

    fn owe(&mut self, at: &At, what: &str, duty: Duty) {
        let site = Site { context: at.context.clone(), what: what.into(), action: Action::Duty(duty) };
        self.graph.nodes[at.node.0].sites.push(site);
    }

    fn link(&mut self, at: &At, what: &str, target: Target<'p>, substitution: Substitution, timing: Timing) {
        let action = Action::Call(Call { target, substitution, timing });
        self.graph.nodes[at.node.0].sites.push(Site { context: at.context.clone(), what: what.into(), action });
    }

    fn owner_of(&self, value: &Value) -> Owner {
        self.variables.owner_of(&value.ty, value.java)
    }

    fn closure(&mut self, id: ClosureId) -> &mut Closure<'p> {
        &mut self.closures[id.0 - self.first_closure]
    }

    /// From here on, calls that do not know the closure may reach it.
    fn escape(&mut self, value: &Value) {
        if let Some(id) = value.closure {
            self.closure(id).escapes = true;
        }
    }

    /// Stores or passes a value where `target` is declared.
    fn flow(&mut self, at: &At, what: &str, value: &Value, target: &Owned) -> Checked {
        self.escape(value);
        if self.variables.is_undecided(&value.ty, value.java, target) {
            self.postpone(at, what, value, target);
            return Ok(());
        }
        self.flow_now(at, what, value, target)
    }

    fn postpone(&mut self, at: &At, what: &str, value: &Value, target: &Owned) {
        self.escape(value);
        if value.ty != Owned::Plain {
            self.postponed.push(Postponed {
                at: at.clone(),
                what: what.into(),
                value: value.clone(),
                target: target.clone(),
            });
        }
    }

    fn flow_now(&mut self, at: &At, what: &str, value: &Value, target: &Owned) -> Checked {
        let outcome = self.variables.flow(&value.ty, value.java, target);
        for duty in std::mem::take(&mut self.variables.duties) {
            self.owe(at, what, duty);
        }
        outcome.map_err(|_| self.mismatch(at, what, value, target))
    }

    fn mismatch(&self, at: &At, what: &str, value: &Value, target: &Owned) -> Box<Diagnostic> {
        let (expected, found) = (self.variables.ty(target), self.variables.ty(&value.ty));
        let (wanted, actual) = (self.variables.owner(&expected.owner()), self.owner_of(value));
        let is_encapsulated = |ty: &Owned| ty.mentions(&|owner| matches!(owner, Owner::Object(_)));
        let error = self.error(at, format!("{what}: expected the owners `{expected}`, found `{found}`"));
        let (note, hint) = match (&wanted, &actual) {
            _ if [&expected, &found].iter().any(|ty| ty.mentions(&|owner| *owner == Owner::Unknown)) => (
                "a cast cannot recover owners that the type before it had lost".to_owned(),
                "keep the value at its own type",
            ),
            (_, Owner::Object(owner)) if wanted != actual => (
                format!("the object is encapsulated in `{}`, and would escape from it (E3)", owner.0),
                "hand out a copy, or give the object an owner outside with `@Owner`",
            ),
            (Owner::Object(owner), _) if wanted != actual => (
                format!("`{}` must own the object, but others may still hold it (E3)", owner.0),
                "keep a copy, or declare both places with one `@Owner`, such as `immutable`",
            ),
            _ if is_encapsulated(&found) && !is_encapsulated(&expected) => (
                "it holds encapsulated objects, which would escape with it (E3)".to_owned(),
                "copy them too, or make them `immutable`",
            ),
            (_, Owner::Thread) if wanted.is_global() => (
                "nothing that belongs to `thisThread` may reach another thread (R5)".to_owned(),
                "mark its class `@Shared` or `@Immutable`",
            ),
            _ => ("an object's owner never changes (E1)".to_owned(), "say which owner is meant with `@Owner`"),
        };
        Box::new(error.with_note(None, note).with_hint(hint))
    }

    /// Checks the closures, chooses the owners that are still open, and writes them into the graph.
    fn finish(mut self, outcome: Checked) -> Checked {
        let outcome = outcome.and_then(|()| self.check_closures()).and_then(|()| self.settle_postponed());
        self.choose_owners();
        self.variables.close();
        self.graph.closure_count += self.closures.len();
        let outcome = outcome.and_then(|()| self.created.iter().try_for_each(|(at, ty)| self.check_scope(at, ty)));

        let variables = &self.variables;
        for node in &mut self.graph.nodes[self.first_node..] {
            // After a failure the owners mean little, and would only lead to more findings.
            node.sites.retain(|_| outcome.is_ok());
            node.clauses = node.clauses.map(variables);
            node.sites.iter_mut().for_each(|site| resolve(site, variables));
        }
        for (method, mut entry) in std::mem::take(&mut self.overrides) {
            entry.visible.iter_mut().for_each(|(ty, _)| *ty = self.variables.ty(ty));
            entry.escapes = entry.closure.is_none_or(|id| self.closure(id).escapes);
            self.graph.overrides.entry(method).or_default().push(entry);
        }
        outcome
    }

    /// A place that receives only one family of self-contained values is typed by it, and any other takes any object.
    fn settle_postponed(&mut self) -> Checked {
        let postponed = std::mem::take(&mut self.postponed);
        let mut families: FxHashMap<Owned, Option<Symbol>> = FxHashMap::default();
        let targets: Vec<_> = postponed.iter().map(|flow| self.variables.shallow(&flow.target)).collect();
        for (Postponed { value, .. }, target) in postponed.iter().zip(&targets) {
            let family =
                self.variables.fixing_class(&value.ty, value.java).map(|class| self.declarations.family(class));
            families
                .entry(target.clone())
                .and_modify(|known| *known = known.filter(|_| *known == family))
                .or_insert(family);
        }
        for (Postponed { at, what, value, .. }, target) in postponed.iter().zip(&targets) {
            let is_formal = matches!(self.variables.shallow(&value.ty), Owned::Formal(_)) && families[target].is_none();
            if let (Owned::Variable(variable), false) = (self.variables.shallow(target), is_formal) {
                let is_open = self.variables.unbound_owner(&target.owner()).is_some();
                let is_alone = is_open || self.variables.owner(&target.owner()) == self.owner_of(value);
                let ty = match families[target].filter(|_| is_alone) {
                    Some(family) => self.variables.fresh_object(family),
                    None => Owned::any(Owner::Variable(variable)),
                };
                self.variables.unify(target, &ty).map_err(|_| self.mismatch(at, what, value, target))?;
            }
            self.flow_now(at, what, value, target)?;
        }
        Ok(())
    }

    /// What a shared object holds is shared too, and what holds an encapsulated object lies inside its owner.
    fn choose_owners(&mut self) {
        let sites = self.graph.nodes[self.first_node..].iter().flat_map(|node| &node.sites);
        let duties = sites.filter_map(|site| if let Action::Duty(duty) = &site.action { Some(duty) } else { None });
        let (mut nestings, mut locks) = (Vec::new(), Vec::new());
        for duty in duties {
            match duty {
                Duty::Outside { outer, inner, holds: true } => nestings.push((outer.clone(), inner.clone())),
                Duty::IsLock(owner) => locks.push(owner.clone()),
                _ => {}
            }
        }
        let choose = |variables: &mut Variables, (outer, inner): &(Owner, Owner)| match (
            variables.owner(outer),
            variables.owner(inner),
        ) {
            (Owner::Variable(open), inner @ (Owner::Region(_) | Owner::Object(_) | Owner::Formal(_))) => {
                variables.choose(open, inner)
            }
            (Owner::Variable(open), inner) if inner.is_global() => {
                let is_locked = self.locked.iter().any(|owner| variables.unbound_owner(owner) == Some(open));
                variables.choose(open, if is_locked { Owner::world() } else { Owner::Immutable })
            }
            (outer @ Owner::Object(_), Owner::Variable(open)) => variables.choose(open, outer),
            _ => false,
        };
        for lock in locks.iter().map(Some).chain([None]) {
            while nestings.iter().filter(|nesting| choose(&mut self.variables, nesting)).count() > 0 {}
            if let Some(open) = lock.and_then(|lock| self.variables.unbound_owner(lock)) {
                self.variables.choose(open, Owner::world());
            }
        }
    }

    /// An owner that was inferred from later code must already have had its meaning at the `new`.
    fn check_scope(&self, at: &At, ty: &Owned) -> Checked {
        let is_foreign = |instance: Option<NodeId>| instance.is_some_and(|instance| !at.instances.contains(&instance));
        let is_out_of_scope = |owner: &Owner| match owner {
            Owner::Formal(formal) => is_foreign(formal.instance),
            Owner::Object(object) => match object.0.root {
                Root::Argument { instance, .. } => is_foreign(instance),
                Root::Local(..) => true,
                Root::Class(_) => false,
            },
            _ => false,
        };
        let ty = self.variables.ty(ty);
        if ty.mentions(&is_out_of_scope) {
            return Err(self.error(at, format!("this object would need the owners `{ty}`, which cannot be named here")));
        }
        Ok(())
    }
}

impl At {
    fn start(node: NodeId, place: Place) -> Self {
        Self { node, context: Context { place, ..Context::default() }, instances: Vec::new() }
    }
}

fn arguments_of(method: MethodHandle, instance: Option<NodeId>, types: impl Iterator<Item = Owned>) -> Vec<Value> {
    let value = |(index, (ty, java))| Value {
        path: Some(Path::argument(instance, index, &argument_name(method, index))),
        ..Value::new(ty, java)
    };
    types.zip(method.argument_types()).enumerate().map(value).collect()
}

fn resolve(site: &mut Site, variables: &Variables) {
    site.context.held.iter_mut().for_each(|held| held.lock = held.lock.map(variables));
    match &mut site.action {
        Action::Duty(duty) => *duty = duty.map(variables),
        Action::Call(call) => {
            call.substitution.formals.iter_mut().for_each(|(_, actual)| *actual = variables.ty(actual));
            if let Timing::Kept(owner) = &mut call.timing {
                *owner = variables.owner(owner);
            }
        }
    }
}
