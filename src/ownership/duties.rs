//! What code asks of its callers, and the graph along which that travels.
//!
//! Inference leaves each method with a list of sites. A duty that the locks held at its site do not settle becomes part
//! of the method's summary, which is how `requires`, `locks` and `where` clauses are inferred where none are written.

use std::rc::Rc;

use bitflags::bitflags;
use rustc_hash::FxHashMap;

use super::terms::{Formal, Mapping, NodeId, Owned, Owner, Path, Region, Substitution};
use crate::diagnostic::Place;
use crate::program::{MethodHandle, Symbol};

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct Lock {
    pub owner: Owner,
    /// A concurrent collection's own lock, which lies below every level.
    pub is_internal: bool,
}

/// R4 and R5: the thread may use an object, or with no object named, every object that has this owner.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct Access {
    pub owner: Owner,
    pub object: Option<Path>,
    pub writes: bool,
    /// The object's own monitor is held, which is enough if it turns out to be a lock.
    pub is_entered: bool,
    /// It happens at another time or in another thread, so the locks of the callers do not count.
    pub is_detached: bool,
}

/// D7: a monitor is entered, or taken back after a wait.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct Acquire {
    pub lock: Lock,
    pub object: Option<Path>,
    pub waits: bool,
}

bitflags! {
    /// The methods of `Object` and `Comparable` that the library calls on what it is given.
    #[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
    pub struct Callbacks: u8 {
        const PRINT = 1;
        const COMPARE = 2;
    }
}

/// The library prints or compares a value, and all that it holds if it is a collection.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct Inspect {
    pub ty: Owned,
    pub object: Option<Path>,
    /// A class that the value is known to belong to.
    pub class: Option<Symbol>,
    pub callbacks: Callbacks,
    /// The locks held by the methods that it has passed through.
    pub under: Vec<Lock>,
    pub is_detached: bool,
}

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub enum Duty {
    Access(Access),
    Acquire(Acquire),
    Inspect(Inspect),
    /// The held lock's level lies above the acquired one's.
    Order {
        held: Lock,
        acquired: Lock,
        waits: bool,
    },
    /// The paper's `outer ⪰ inner`, or its negation.
    Outside {
        outer: Owner,
        inner: Owner,
        holds: bool,
    },
    Same(Owner, Owner),
    /// An object whose class fixes its owner passes for one with another, which must not be a different lock.
    Admits {
        owner: Owner,
        fixed: Owner,
    },
    IsLock(Owner),
    /// A static field is used, with or without its lock.
    Touch {
        region: Region,
        writes: bool,
    },
    Initializes(Symbol),
}

impl Access {
    pub fn new(owner: Owner, object: Option<Path>, writes: bool) -> Self {
        Self { owner, object, writes, is_entered: false, is_detached: false }
    }
}

impl Lock {
    pub fn monitor(owner: Owner) -> Self {
        Self { owner, is_internal: false }
    }

    pub fn map(&self, mapping: &impl Mapping) -> Self {
        Self { owner: mapping.owner(&self.owner), is_internal: self.is_internal }
    }
}

impl Duty {
    pub fn outside(outer: Owner, inner: Owner) -> Self {
        Self::Outside { outer, inner, holds: true }
    }

    pub fn map(&self, mapping: &impl Mapping) -> Self {
        let owner = |owner| mapping.owner(owner);
        let path = |path: &Option<Path>| mapping.path(path.as_ref()?);
        match self {
            Self::Access(it) => Self::Access(Access { owner: owner(&it.owner), object: path(&it.object), ..*it }),
            Self::Acquire(it) => Self::Acquire(Acquire { lock: it.lock.map(mapping), object: path(&it.object), ..*it }),
            Self::Inspect(it) => {
                let under = it.under.iter().map(|lock| lock.map(mapping)).collect();
                Self::Inspect(Inspect { ty: mapping.ty(&it.ty), object: path(&it.object), under, ..*it })
            }
            Self::Order { held, acquired, waits } => {
                Self::Order { held: held.map(mapping), acquired: acquired.map(mapping), waits: *waits }
            }
            Self::Outside { outer, inner, holds } => {
                Self::Outside { outer: owner(outer), inner: owner(inner), holds: *holds }
            }
            Self::Same(left, right) => Self::Same(owner(left), owner(right)),
            Self::Admits { owner: claimed, fixed } => Self::Admits { owner: owner(claimed), fixed: fixed.clone() },
            Self::IsLock(claimed) => Self::IsLock(owner(claimed)),
            Self::Touch { .. } | Self::Initializes(_) => self.clone(),
        }
    }

    pub fn mentions(&self, test: impl Fn(&Owner) -> bool) -> bool {
        match self {
            Self::Access(Access { owner, .. }) | Self::Admits { owner, .. } | Self::IsLock(owner) => test(owner),
            Self::Acquire(acquire) => test(&acquire.lock.owner),
            Self::Inspect(inspect) => inspect.ty.mentions(&test) || inspect.under.iter().any(|lock| test(&lock.owner)),
            Self::Order { held, acquired, .. } => test(&held.owner) || test(&acquired.owner),
            Self::Outside { outer: left, inner: right, .. } | Self::Same(left, right) => test(left) || test(right),
            Self::Touch { .. } | Self::Initializes(_) => false,
        }
    }

    /// The same duty, owed whatever the callers hold.
    pub fn detached(self) -> Self {
        match self {
            Self::Access(access) => Self::Access(Access { is_detached: true, ..access }),
            Self::Inspect(inspect) => Self::Inspect(Inspect { is_detached: true, ..inspect }),
            other => other,
        }
    }
}

/// The `requires` and `locks` clauses, where they are written: each entry is an owner, with the object if it names one.
#[derive(Clone, Default)]
pub struct Clauses {
    pub requires: Option<Vec<(Owner, Option<Path>)>>,
    pub locks: Option<Vec<(Owner, Option<Path>)>>,
}

impl Clauses {
    pub fn map(&self, mapping: &impl Mapping) -> Self {
        let entry = |(owner, path): &(Owner, Option<Path>)| {
            (mapping.owner(owner), path.as_ref().and_then(|path| mapping.path(path)))
        };
        let [requires, locks] =
            [&self.requires, &self.locks].map(|clause| Some(clause.as_ref()?.iter().map(entry).collect()));
        Self { requires, locks }
    }
}

#[derive(Clone)]
pub struct Held {
    pub lock: Lock,
    pub object: Option<Path>,
    pub entered: Option<Place>,
}

/// What holds at one instruction.
#[derive(Clone, Default)]
pub struct Context {
    pub place: Place,
    pub held: Vec<Held>,
    /// The objects that no other code has seen yet.
    pub fresh: Vec<Path>,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct ClosureId(pub usize);

#[derive(Clone, Copy)]
pub enum Target<'p> {
    Method(MethodHandle<'p>),
    /// The method, and its overrides in the classes below `class`.
    Dispatch {
        method: MethodHandle<'p>,
        class: Symbol,
    },
    /// Its override in one lambda or anonymous class.
    Closure {
        method: MethodHandle<'p>,
        closure: ClosureId,
    },
    /// Code that was checked in place, in the caller's own terms.
    Inline(NodeId),
    /// What a class asks of those who create its objects.
    Creation(Symbol),
}

#[derive(Clone, PartialEq)]
pub enum Timing {
    Now,
    InNewThread,
    /// Later, during some use of a container with this owner.
    Kept(Owner),
}

#[derive(Clone)]
pub struct Call<'p> {
    pub target: Target<'p>,
    pub substitution: Substitution,
    pub timing: Timing,
}

pub enum Action<'p> {
    Duty(Duty),
    Call(Call<'p>),
}

pub struct Site<'p> {
    pub context: Context,
    /// What happens here, as the subject of a sentence.
    pub what: Rc<str>,
    pub action: Action<'p>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Role<'p> {
    Method(MethodHandle<'p>),
    Creation,
    Inline,
    /// Calls an override with the arguments of this method, which it overrides.
    Adapter(MethodHandle<'p>),
}

pub struct Node<'p> {
    pub role: Role<'p>,
    pub clauses: Clauses,
    pub sites: Vec<Site<'p>>,
}

pub struct Override {
    pub adapter: NodeId,
    /// The class whose objects have it.
    pub class: Symbol,
    pub closure: Option<ClosureId>,
    /// False for a lambda that only known call sites see.
    pub escapes: bool,
    /// The types in the adapter that the overridden method's class has formals for.
    pub visible: Vec<(Owned, Formal)>,
    /// Who owes the duties that the overridden method cannot express.
    pub creator: NodeId,
}

#[derive(Default)]
pub struct Graph<'p> {
    pub nodes: Vec<Node<'p>>,
    pub methods: FxHashMap<MethodHandle<'p>, NodeId>,
    pub creations: FxHashMap<Symbol, NodeId>,
    pub overrides: FxHashMap<MethodHandle<'p>, Vec<Override>>,
    pub closure_count: usize,
    /// The waits that the theorem does not cover.
    pub blocking: Vec<(Place, Rc<str>)>,
}

impl<'p> Graph<'p> {
    pub fn add(&mut self, role: Role<'p>, clauses: Clauses) -> NodeId {
        self.nodes.push(Node { role, clauses, sites: Vec::new() });
        NodeId(self.nodes.len() - 1)
    }

    pub fn creation(&mut self, class: Symbol) -> NodeId {
        let node = self.creations.get(&class).copied().unwrap_or_else(|| self.add(Role::Creation, Clauses::default()));
        self.creations.insert(class, node);
        node
    }
}
