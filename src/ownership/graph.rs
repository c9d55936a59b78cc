//! The call graph along which obligations travel. Inference builds it, and discharge reads it.
//!
//! A node is a piece of code, with a *site* for each obligation that it incurs and each call that it makes. An override
//! is reached through an *adapter*: a node that takes the arguments of the overridden method, and calls the override.

use std::ops::Index;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::choices::{Provenance, Suggestion};
use super::obligations::{Clauses, Lock, Obligation};
use super::path::AccessPath;
use super::substitution::{Binding, Mapping, Substitution};
use super::threads::{CodeSite, StartSet};
use super::types::Owner;
use crate::diagnostic::Place;
use crate::program::{MethodHandle, Symbol};

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct NodeId(pub usize);

/// A lambda or an anonymous class, at the place where it is created.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct ClosureId(pub usize);

#[derive(Default)]
pub struct ObligationGraph<'p> {
    pub nodes: Vec<Node<'p>>,
    pub methods: FxHashMap<MethodHandle<'p>, NodeId>,
    pub creations: FxHashMap<Symbol, NodeId>,
    /// By the method that they override.
    pub overrides: FxHashMap<MethodHandle<'p>, Vec<Override>>,
    pub closure_count: usize,
    pub blocking_calls: Vec<BlockingCall<'p>>,
    /// The paths that name the latest result of a `New` or a `NewArray`, or a closure's capture of one.
    pub created_objects: FxHashMap<AccessPath, CodeSite>,
    /// For each level of which locks are created, whether a run creates at most one.
    pub is_only_lock: FxHashMap<Symbol, bool>,
    /// From the methods whose owners do not fit.
    pub suggestions: Vec<Suggestion>,
}

pub struct Node<'p> {
    pub kind: NodeKind<'p>,
    pub clauses: Clauses,
    pub sites: Vec<Site<'p>>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum NodeKind<'p> {
    /// A method as its callers see it.
    Method(MethodHandle<'p>),
    /// What a class asks of those who create its objects.
    Creation,
    /// Code that is checked in the terms of its one caller: a method's body, or a method without a signature.
    Inline,
    /// Calls an override with the arguments of this method, which it overrides.
    Adapter(MethodHandle<'p>),
}

pub struct Site<'p> {
    pub context: SiteContext,
    /// What happens here, as the subject of a sentence.
    pub what: Rc<str>,
    pub action: Action<'p>,
}

/// What holds at one instruction.
#[derive(Clone, Default)]
pub struct SiteContext {
    pub place: Place,
    pub held: Vec<HeldLock>,
    /// The objects that no other code has seen yet.
    pub fresh: Vec<AccessPath>,
    /// The declarations that the owners in question come from.
    pub involved: Vec<Provenance>,
    /// In a whole program, the threads that the method has started and that may be running.
    pub running: StartSet,
    /// And those that it has joined, with none started since.
    pub joined: Vec<AccessPath>,
}

#[derive(Clone)]
pub struct HeldLock {
    pub lock: Lock,
    pub object: Option<AccessPath>,
    /// `None` unless the code of the site has entered it.
    pub entered: Option<Place>,
}

pub enum Action<'p> {
    Owe(Obligation),
    Call(CallEdge<'p>),
}

#[derive(Clone)]
pub struct CallEdge<'p> {
    pub callee: Callee<'p>,
    pub substitution: Substitution,
    pub timing: Timing,
}

#[derive(Clone, Copy)]
pub enum Callee<'p> {
    Method(MethodHandle<'p>),
    /// The method, and its overrides in the classes below `class`.
    Dispatch {
        method: MethodHandle<'p>,
        class: Symbol,
    },
    /// The method, and its override in one lambda or anonymous class.
    Closure {
        method: MethodHandle<'p>,
        closure: ClosureId,
    },
    Inline(NodeId),
    Creation(Symbol),
}

#[derive(Clone, PartialEq)]
pub enum Timing {
    Now,
    InNewThread(NewThread),
    /// Later, during some use of a container with this owner.
    KeptBy(Owner),
}

#[derive(Clone, PartialEq)]
pub struct NewThread {
    /// The call of `start`, or of the constructor that is given the task.
    pub site: CodeSite,
    /// The `Thread`, if what runs is its own `run`.
    pub object: Option<AccessPath>,
}

pub struct Override {
    pub adapter: NodeId,
    /// The class whose objects have it.
    pub class: Symbol,
    pub closure: Option<ClosureId>,
    /// False for a lambda that only known call sites see.
    pub escapes: bool,
    /// The formals of the overridden method's class, that of `this` first, with what they are in the adapter.
    pub class_bindings: Vec<Binding>,
    /// Who meets the obligations that the overridden method cannot express.
    pub creator: NodeId,
}

/// A wait that the theorem does not cover.
pub struct BlockingCall<'p> {
    pub place: Place,
    pub method: MethodHandle<'p>,
}

impl<'p> ObligationGraph<'p> {
    pub fn add_node(&mut self, kind: NodeKind<'p>, clauses: Clauses) -> NodeId {
        self.nodes.push(Node { kind, clauses, sites: Vec::new() });
        NodeId(self.nodes.len() - 1)
    }

    pub fn add_site(&mut self, node: NodeId, site: Site<'p>) {
        self.nodes[node.0].sites.push(site);
    }

    /// The node of the callee itself, without its overrides; `None` for the library.
    pub fn node_of(&self, callee: Callee<'p>) -> Option<NodeId> {
        match callee {
            Callee::Inline(node) => Some(node),
            Callee::Creation(class) => self.creations.get(&class).copied(),
            Callee::Method(method) | Callee::Dispatch { method, .. } | Callee::Closure { method, .. } => {
                self.methods.get(&method).copied()
            }
        }
    }

    pub fn creation_of(&self, object: &AccessPath) -> Option<CodeSite> {
        self.created_objects.get(object).copied()
    }

    pub fn has_one_lock(&self, level: Symbol) -> bool {
        // The monitors of classes are created by no instruction.
        self.is_only_lock.get(&level) == Some(&true)
            && !level.as_str().ends_with(".class")
            && level != Lock::stream_level()
    }

    pub fn creation(&mut self, class: Symbol) -> NodeId {
        if let Some(&known) = self.creations.get(&class) {
            return known;
        }
        let node = self.add_node(NodeKind::Creation, Clauses::default());
        self.creations.insert(class, node);
        node
    }
}

impl<'p> Index<NodeId> for ObligationGraph<'p> {
    type Output = Node<'p>;

    fn index(&self, node: NodeId) -> &Node<'p> {
        &self.nodes[node.0]
    }
}

impl Node<'_> {
    /// Rewrites the owners throughout, by a mapping that leaves paths alone.
    pub fn map_owners(&mut self, mapping: &impl Mapping) {
        self.clauses = self.clauses.map(mapping);
        for site in &mut self.sites {
            for held in &mut site.context.held {
                held.lock = held.lock.map(mapping);
            }
            match &mut site.action {
                Action::Owe(obligation) => *obligation = obligation.map(mapping),
                Action::Call(call) => call.map_owners(mapping),
            }
        }
    }
}

impl<'p> CallEdge<'p> {
    pub fn now(callee: Callee<'p>, substitution: Substitution) -> Self {
        Self { callee, substitution, timing: Timing::Now }
    }

    /// For a callee whose owners need no translation.
    pub fn plain(callee: Callee<'p>) -> Self {
        Self::now(callee, Substitution::default())
    }

    fn map_owners(&mut self, mapping: &impl Mapping) {
        for binding in &mut self.substitution.bindings {
            binding.actual = mapping.ty(&binding.actual);
        }
        if let Timing::KeptBy(owner) = &mut self.timing {
            *owner = mapping.owner(owner);
        }
    }
}

impl SiteContext {
    pub fn at(place: Place) -> Self {
        Self { place, ..Self::default() }
    }

    pub fn holds(&self, object: &AccessPath) -> bool {
        self.held.iter().any(|held| held.object.as_ref() == Some(object))
    }

    /// Adds a lock that the library, or a method further in, holds.
    pub fn assume_held(&mut self, lock: Lock) {
        self.held.push(HeldLock { lock, object: None, entered: None });
    }
}
