//! Checks one method at a time against the signatures: infers its owners, and records its sites in the graph.
//!
//! The owners of `new` are not written, so each starts as a variable. Wherever a value flows into a place, the two
//! owned types are [unified](unify). A mismatch is an error at once; whatever depends on the callers becomes an
//! obligation.
//!
//! ```java
//! List<Item> list = new ArrayList<>();    // ArrayList<α, β>
//! this.items = list;                      // the field is a List<this, Item<this>>, so α is `this`
//! list.add(item);                         // an obligation: the thread may write objects that α owns
//! ```
//!
//! At the end, the variables that are still open are [chosen](defaults), and all are replaced in the graph. A lambda or
//! an anonymous class has no signature of its own, so it is checked as part of the method that creates it.

mod activation;
mod calls;
mod closures;
mod defaults;
mod fields;
mod instructions;
mod intrinsics;
mod library_calls;
mod mismatch;
mod overrides;
mod unify;
mod variables;

pub use calls::has_no_signature;
pub use overrides::overriding_pairs;

use std::mem;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::choices::{Choice, Declaration, Provenance};
use super::declarations::{Declarations, Signature, argument_name};
use super::graph::{
    Action, CallEdge, Callee, ClosureId, NodeId, NodeKind, ObligationGraph, Override, Site, SiteContext,
};
use super::library::Library;
use super::obligations::{Acquire, Clauses, Location, Lock, Obligation};
use super::origins::OriginAnalysis;
use super::path::{AccessPath, PathRoot};
use super::refusal;
use super::substitution::Mapping;
use super::types::{Objects, OwnedType, Owner};
use crate::diagnostic::{Diagnostic, Kind, Place};
use crate::limits;
use crate::program::{MethodHandle, Program, Symbol, Type};
use crate::verifier::place;
use closures::Closures;
use unify::Unifier;

type Checked<T = ()> = Result<T, Box<Diagnostic>>;

/// What is known of an operand.
#[derive(Clone)]
struct Value {
    ty: OwnedType,
    java: Type,
    path: Option<AccessPath>,
    /// Set if it is certainly the object that this closure's `new` made.
    closure: Option<ClosureId>,
    provenance: Option<Provenance>,
}

/// Where the inference is.
#[derive(Clone)]
struct Position {
    node: NodeId,
    context: SiteContext,
    /// The adapters around it, whose formals and arguments it may name.
    adapters: Vec<NodeId>,
    /// In a whole program, whether a run passes here at most once.
    runs_once: bool,
}

/// A flow that waits until the rest of the method has had its say.
struct PostponedFlow {
    at: Position,
    what: Rc<str>,
    value: Value,
    target: OwnedType,
}

struct CreatedObject {
    at: Position,
    ty: OwnedType,
}

/// The inference for one method with its closures, or for one class's overrides. The other files of this module add
/// the typing rules, one family of instructions each.
pub struct OwnerInference<'a, 'p> {
    program: &'p Program,
    library: &'p Library<'p>,
    declarations: &'a Declarations<'p>,
    origins: &'a OriginAnalysis<'p>,
    graph: &'a mut ObligationGraph<'p>,
    /// The graph's nodes from this one on belong to this inference.
    first_node: NodeId,
    unifier: Unifier<'a, 'p>,
    closures: Closures<'p>,
    /// Each with the method that it overrides. They go into the graph once their owners are known.
    overrides: Vec<(MethodHandle<'p>, Override)>,
    postponed: Vec<PostponedFlow>,
    /// Their owners must be in scope where they are created.
    created: Vec<CreatedObject>,
    /// The owners of the objects that are locked, or whose class locks its objects.
    locked: Vec<Owner>,
    /// In a whole program, the level for each of those that is named by a variable, should it have to be a lock.
    local_levels: Vec<(Owner, Symbol)>,
    /// The types of the values that may come from an earlier round of a loop, or from an earlier call.
    merged: Vec<CreatedObject>,
    /// The local objects from outside of which a part has been taken, each with the part's declaration.
    opened: Vec<(AccessPath, Declaration)>,
    /// What has been stored in each array of objects, one value for each instruction.
    elements: FxHashMap<AccessPath, Vec<Value>>,
    /// The methods being checked in place.
    inlining: Vec<MethodHandle<'p>>,
}

impl Value {
    fn new(ty: OwnedType, java: Type) -> Self {
        Self { ty, java, path: None, closure: None, provenance: None }
    }

    /// Whether it is null or a primitive value.
    fn is_ownerless(&self) -> bool {
        self.ty.is_ownerless()
    }
}

impl Position {
    fn start(node: NodeId, place: Place) -> Self {
        Self { node, context: SiteContext::at(place), adapters: Vec::new(), runs_once: false }
    }

    fn involving(&self, provenance: Option<Provenance>) -> Self {
        let mut position = self.clone();
        position.context.involved.extend(provenance);
        position
    }

    fn refusal(&self, message: impl Into<String>) -> Box<Diagnostic> {
        Box::new(refusal(self.context.place.clone(), message))
    }
}

impl<'a, 'p> OwnerInference<'a, 'p> {
    pub fn new(
        declarations: &'a Declarations<'p>,
        origins: &'a OriginAnalysis<'p>,
        graph: &'a mut ObligationGraph<'p>,
    ) -> Self {
        Self {
            program: declarations.program,
            library: declarations.library,
            declarations,
            origins,
            first_node: NodeId(graph.nodes.len()),
            unifier: Unifier::new(declarations),
            closures: Closures::starting_at(ClosureId(graph.closure_count)),
            graph,
            overrides: Vec::new(),
            postponed: Vec::new(),
            created: Vec::new(),
            locked: Vec::new(),
            local_levels: Vec::new(),
            merged: Vec::new(),
            opened: Vec::new(),
            elements: FxHashMap::default(),
            inlining: Vec::new(),
        }
    }

    pub fn check_method(mut self, method: MethodHandle<'p>) -> Checked {
        let signature = self.declarations.signature(method);
        let node = self.graph.add_node(NodeKind::Method(method), Clauses::default());
        self.graph.methods.insert(method, node);
        let at = Position::start(node, place::of_method(method));
        self.owe_clauses(&at, method, &signature);

        // The clauses bind the callers, so the body is a node of its own that is checked against them.
        let body = self.graph.add_node(NodeKind::Inline, signature.clauses.clone());
        self.add_call(&at, &method.to_string(), CallEdge::plain(Callee::Inline(body)));
        let arguments = argument_values(method, None, signature.arguments.iter().cloned());
        let outcome = self.check_code(&Position { node: body, ..at.clone() }, method, arguments, &signature.result);
        self.finish(&at, outcome)
    }

    /// What is written on a method is asked of its callers, whether or not the body needs it.
    fn owe_clauses(&mut self, at: &Position, method: MethodHandle<'p>, signature: &Signature) {
        for constraint in &signature.constraints {
            self.owe(at, &constraint.what, constraint.obligation.clone());
        }
        for required in signature.clauses.requires.iter().flatten() {
            self.owe(
                at,
                &format!("the `@Requires` of `{method}`"),
                Obligation::access(required.clone(), Location::Stated, true),
            );
        }
        for Objects { owner, object } in signature.clauses.locks.iter().flatten().cloned() {
            let acquire = Acquire { lock: Lock::monitor(owner), object, waits: false };
            self.owe(at, &format!("the `@Locks` of `{method}`"), Obligation::Acquire(acquire));
        }
    }

    fn owe(&mut self, at: &Position, what: &str, obligation: Obligation) {
        self.add_site(at, what, Action::Owe(obligation));
    }

    fn add_call(&mut self, at: &Position, what: &str, call: CallEdge<'p>) {
        self.add_site(at, what, Action::Call(call));
    }

    fn add_site(&mut self, at: &Position, what: &str, action: Action<'p>) {
        self.graph.add_site(at.node, Site { context: at.context.clone(), what: what.into(), action });
    }

    fn owner_of(&self, value: &Value) -> Owner {
        self.unifier.owner_of(value)
    }

    /// Stores or passes a value where `target` is declared.
    fn flow(&mut self, at: &Position, what: &str, value: &Value, target: &OwnedType) -> Checked {
        if self.unifier.is_undecided(value, target) {
            self.postpone(at, what, value, target);
            return Ok(());
        }
        self.closures.let_escape(value);
        self.flow_now(at, what, value, target)
    }

    fn postpone(&mut self, at: &Position, what: &str, value: &Value, target: &OwnedType) {
        self.closures.let_escape(value);
        if !value.is_ownerless() {
            let flow =
                PostponedFlow { at: at.clone(), what: what.into(), value: value.clone(), target: target.clone() };
            self.postponed.push(flow);
        }
    }

    fn flow_now(&mut self, at: &Position, what: &str, value: &Value, target: &OwnedType) -> Checked {
        let outcome = self.unifier.flow(value, target);
        let at = &at.involving(value.provenance);
        for obligation in self.unifier.take_obligations() {
            self.owe(at, what, obligation);
        }
        outcome.map_err(|_| self.mismatch(at, what, value, target))
    }

    fn mismatch(&mut self, at: &Position, what: &str, value: &Value, target: &OwnedType) -> Box<Diagnostic> {
        self.graph.suggestions.extend(mismatch::suggest(&self.unifier, &at.context.involved, value, target));
        mismatch::explain(&self.unifier, at, what, value, target)
    }

    /// Checks the closures, chooses the owners that are still open, and writes them into the graph.
    fn finish(mut self, start: &Position, outcome: Checked) -> Checked {
        let outcome = outcome.and_then(|()| self.check_closures()).and_then(|()| self.settle_postponed());
        defaults::choose_owners(
            &mut self.unifier.variables,
            &self.graph.nodes[self.first_node.0..],
            &self.locked,
            &self.local_levels,
        );
        let outcome = outcome.and_then(|()| self.check_scopes());
        let outcome = outcome.and_then(|()| self.check_opened());
        self.count_locks();
        self.write_owners();
        // A type that was cut short may be the cause of any other failure.
        let outcome = self.check_type_sizes(start).and(outcome);
        if outcome.is_err() {
            // After a failure the owners mean little, and would only lead to more findings.
            for node in &mut self.graph.nodes[self.first_node.0..] {
                node.sites.clear();
            }
        }
        outcome
    }

    fn count_locks(&mut self) {
        for CreatedObject { at, ty } in &self.created {
            if let Owner::World(level) = self.unifier.variables.owner(&ty.owner()) {
                self.graph.is_only_lock.entry(level).and_modify(|is_only| *is_only = false).or_insert(at.runs_once);
            }
        }
    }

    fn write_owners(&mut self) {
        let variables = &self.unifier.variables;
        for node in &mut self.graph.nodes[self.first_node.0..] {
            node.map_owners(variables);
        }
        for (inherited, mut entry) in mem::take(&mut self.overrides) {
            for binding in &mut entry.class_bindings {
                binding.actual = variables.ty(&binding.actual);
            }
            entry.escapes = entry.closure.is_none_or(|closure| self.closures[closure].escapes);
            self.graph.overrides.entry(inherited).or_default().push(entry);
        }
        self.graph.closure_count += self.closures.len();
    }

    /// A place that receives only one family of self-contained values is typed by it, and any other takes any object.
    fn settle_postponed(&mut self) -> Checked {
        let mut postponed = mem::take(&mut self.postponed);
        // For each target, the family of all its values; `None` if they have none or several.
        let mut families: FxHashMap<OwnedType, Option<Symbol>> = FxHashMap::default();
        for flow in &mut postponed {
            flow.target = self.unifier.variables.head(&flow.target);
            let family = self.unifier.fixing_class(&flow.value).map(|class| self.declarations.family(class));
            let common = families.entry(flow.target.clone()).or_insert(family);
            if *common != family {
                *common = None;
            }
        }
        for PostponedFlow { at, what, value, target } in &postponed {
            if let Some(ty) = self.type_for_open_target(value, target, families[target]) {
                self.unifier.unify(target, &ty).map_err(|_| self.mismatch(at, what, value, target))?;
            }
            self.flow_now(at, what, value, target)?;
        }
        Ok(())
    }

    /// `None` if the target has a type already, or is to take the value's.
    fn type_for_open_target(&mut self, value: &Value, target: &OwnedType, family: Option<Symbol>) -> Option<OwnedType> {
        let variables = &self.unifier.variables;
        let OwnedType::Variable(variable) = variables.head(target) else { return None };
        let target_owner = variables.owner(&target.owner());
        let owner_fits = matches!(target_owner, Owner::Variable(_)) || target_owner == self.owner_of(value);
        match family {
            Some(family) if owner_fits => Some(self.unifier.fresh_object(family)),
            None if matches!(variables.head(&value.ty), OwnedType::Formal(_)) => None,
            _ => Some(OwnedType::any(Owner::Variable(variable))),
        }
    }

    /// An owner that was inferred from later code must already have had its meaning at the `new`.
    fn check_scopes(&mut self) -> Checked {
        for CreatedObject { at, ty } in &self.created {
            let is_foreign = |adapter: Option<NodeId>| adapter.is_some_and(|adapter| !at.adapters.contains(&adapter));
            let is_out_of_scope = |owner: &Owner| match owner {
                Owner::Formal(formal) => is_foreign(formal.adapter),
                Owner::Object(object) => match object.path.root {
                    PathRoot::Argument { adapter, .. } => is_foreign(adapter),
                    PathRoot::Local(..) => true,
                    PathRoot::Class(_) => false,
                },
                _ => false,
            };
            let ty = self.unifier.variables.ty(ty);
            if ty.mentions(&is_out_of_scope) {
                self.graph.suggestions.extend(opened_for(&self.opened, &ty));
                return Err(at.refusal(format!("this object would need the owners `{ty}`, which cannot be named here")));
            }
        }
        Ok(())
    }

    /// A local name stands for a new object each time that its instruction runs, so what that object owns must not
    /// meet a value from an earlier time.
    fn check_opened(&mut self) -> Checked {
        for CreatedObject { at, ty } in &self.merged {
            let ty = self.unifier.variables.ty(ty);
            if let Some(suggestion) = opened_for(&self.opened, &ty) {
                self.graph.suggestions.push(suggestion);
                return Err(at.refusal(format!("this value would need the owners `{ty}`, which cannot be named here")));
            }
        }
        Ok(())
    }

    fn check_type_sizes(&self, at: &Position) -> Checked {
        if !self.unifier.variables.is_past_limit() {
            return Ok(());
        }
        let message = format!(
            "an owned type here is past the limit of {} classes, or of {} owners inside one another",
            limits::OWNED_TYPE_SIZE,
            limits::OWNER_DEPTH
        );
        Err(Box::new(Diagnostic::error(Kind::Limit, at.context.place.clone(), message)))
    }

    fn check_node_count(&self, at: &Position) -> Checked {
        if self.graph.nodes.len() - self.first_node.0 > limits::CLOSURE_METHODS {
            return Err(at.refusal(format!("the lambdas here have more than {} methods", limits::CLOSURE_METHODS)));
        }
        Ok(())
    }
}

/// If the type has an owner that was opened, the suggestion that the part which was taken be shared instead.
fn opened_for(opened: &[(AccessPath, Declaration)], ty: &OwnedType) -> Option<super::choices::Suggestion> {
    let is_owner =
        |path: &AccessPath| ty.mentions(&|owner| matches!(owner, Owner::Object(object) if object.path == *path));
    let &(_, part) = opened.iter().find(|(path, _)| is_owner(path))?;
    Some(Provenance::of(part).suggest(Choice::Shared))
}

fn argument_path(method: MethodHandle, adapter: Option<NodeId>, index: usize) -> AccessPath {
    AccessPath::argument(adapter, index, &argument_name(method, index))
}

fn argument_values(
    method: MethodHandle,
    adapter: Option<NodeId>,
    types: impl Iterator<Item = OwnedType>,
) -> Vec<Value> {
    let mut values = Vec::new();
    for (index, (ty, java)) in types.zip(method.argument_types()).enumerate() {
        let provenance = Some(Provenance::of(Declaration::argument(method, index)));
        values.push(Value { path: Some(argument_path(method, adapter, index)), provenance, ..Value::new(ty, java) });
    }
    values
}
