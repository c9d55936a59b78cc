//! What must hold for an instruction to be safe, but may depend on the callers of its method.

use bitflags::bitflags;

use super::path::{AccessPath, FinalField};
use super::substitution::Mapping;
use super::threads::{CodeSite, StartSet};
use super::types::{Objects, OwnedType, Owner, Region};
use crate::program::{Symbol, Type};

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub enum Obligation {
    Access(Access),
    Use(Use),
    Acquire(Acquire),
    Inspect(Inspect),
    Order(Order),
    Outside(Outside),
    Same(Owner, Owner),
    /// An object whose class fixes its owner passes for one with the `claimed`, which must not be a different lock.
    Admits {
        claimed: Owner,
        fixed: Owner,
    },
    /// Objects with this owner are their own locks.
    IsLock(Owner),
    /// A static field is used, with or without its lock. This is carried up to learn which threads do so.
    UsesStatic {
        region: Region,
        writes: bool,
    },
    /// The class's static initialiser may run, or be waited for.
    Initializes(Symbol),
    /// Only a static initialiser cares.
    StartsThread,
}

/// R4 and R5: the thread may use these objects.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct Access {
    pub target: Objects,
    pub location: Location,
    pub writes: bool,
    /// The object's own monitor is held, which is enough if it turns out to be a lock.
    pub is_entered: bool,
    /// It happens at another time or in another thread, so the locks of the callers do not count.
    pub is_detached: bool,
}

/// The part of an object that an access touches.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Location {
    Field {
        class: Symbol,
        name: Symbol,
    },
    /// Those of an array of this primitive type, or with `Object`, of any other array.
    Elements(Type),
    /// The state of an object of the library. That of a list may be the elements of an array.
    Library,
    Monitor,
    /// Any of the above.
    Unknown,
    /// None in particular: a clause or a rule of the library asks for the owner's lock, whether or not there is a race.
    Stated,
}

/// In a whole program, an access on its way to the thread that makes it.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct Use {
    pub access: Access,
    pub performer: Performer,
    /// The locks that are held.
    pub protectors: Vec<Protector>,
    /// The instruction that made the target, if that is known.
    pub creation: Option<CodeSite>,
    pub exclusivity: Exclusivity,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Performer {
    /// The thread of the caller, and in the end the main thread, which has started these and not joined them.
    Caller {
        beside: StartSet,
    },
    /// One that this instruction makes or starts.
    Thread(CodeSite),
    Anyone,
}

/// A lock by a name that means the same for all uses of one object.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub enum Protector {
    /// That of the target.
    Monitor,
    /// That of what these final fields of the target lead to.
    Field(Vec<FinalField>),
    Static(AccessPath),
    /// The program makes only one lock of this level.
    OnlyLockOf(Symbol),
}

/// What ties the target of a use to one thread.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Exclusivity {
    None,
    /// It is the `Thread` that makes the use.
    OwnThread,
    /// It is a `Thread` that has been joined.
    Joined,
    /// It was created for the one thread that makes the use, of all that the performer stands for.
    MadeForThread,
}

/// A lock, as far as its level goes.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct Lock {
    pub owner: Owner,
    pub kind: LockKind,
}

/// From the highest to the lowest.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum LockKind {
    /// One that the program enters.
    Monitor,
    /// A concurrent collection's own lock.
    Collection,
    /// That of `System.out` or `System.err`.
    Stream,
}

/// D7: a monitor is entered, or taken back after a wait.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct Acquire {
    pub lock: Lock,
    pub object: Option<AccessPath>,
    pub waits: bool,
}

/// The held lock's level lies above the acquired one's.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct Order {
    pub held: Lock,
    pub acquired: Lock,
    pub waits: bool,
}

/// The paper's `outer ⪰ inner`, or its negation.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct Outside {
    pub outer: Owner,
    pub inner: Owner,
    pub is_negated: bool,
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
    pub ty: OwnedType,
    pub object: Option<AccessPath>,
    /// A class that the value is known to belong to.
    pub class: Option<Symbol>,
    pub callbacks: Callbacks,
    /// The locks held by the methods that it has passed through.
    pub under: Vec<Lock>,
    pub is_detached: bool,
}

impl Access {
    pub fn new(target: Objects, location: Location, writes: bool) -> Self {
        Self { target, location, writes, is_entered: false, is_detached: false }
    }
}

impl Location {
    /// What is touched in a value of this static type by an instruction on arrays, or by the library.
    pub fn inside(java: Type) -> Self {
        match (java.element(), java.class_name().map(Symbol::as_str)) {
            (Some(element), _) if element.is_reference() => Self::Elements(Type::object()),
            (Some(element), _) => Self::Elements(element),
            (None, None | Some("java.lang.Object" | "java.lang.Cloneable" | "java.io.Serializable")) => Self::Unknown,
            (None, Some(_)) => Self::Library,
        }
    }

    pub fn may_overlap(self, other: Self) -> bool {
        match (self, other) {
            (Self::Unknown, _) | (_, Self::Unknown) => true,
            (Self::Library, Self::Elements(element)) | (Self::Elements(element), Self::Library) => {
                element.is_reference()
            }
            _ => self == other,
        }
    }
}

impl Use {
    pub fn new(access: Access) -> Self {
        let performer =
            if access.is_detached { Performer::Anyone } else { Performer::Caller { beside: StartSet::default() } };
        Self { access, performer, protectors: Vec::new(), creation: None, exclusivity: Exclusivity::None }
    }

    /// Unless its thread is known already, it may be any.
    pub fn by_anyone(mut self) -> Self {
        if !self.access.is_detached {
            self.access.is_detached = true;
            self.performer = Performer::Anyone;
        }
        self
    }
}

impl Performer {
    pub fn thread(self) -> Option<CodeSite> {
        match self {
            Self::Thread(site) => Some(site),
            Self::Caller { .. } | Self::Anyone => None,
        }
    }
}

impl Lock {
    pub fn monitor(owner: Owner) -> Self {
        Self { owner, kind: LockKind::Monitor }
    }

    pub fn internal(owner: Owner) -> Self {
        Self { owner, kind: LockKind::Collection }
    }

    pub fn stream() -> Self {
        Self { owner: Owner::Immutable, kind: LockKind::Stream }
    }

    /// The level that the streams have in a program that puts another below them.
    pub fn stream_level() -> Symbol {
        Symbol::new("System.out")
    }

    /// Whether it is the library's own, and so lies below every level.
    pub fn is_internal(&self) -> bool {
        self.kind != LockKind::Monitor
    }

    pub fn map(&self, mapping: &impl Mapping) -> Self {
        Self { owner: mapping.owner(&self.owner), kind: self.kind }
    }
}

impl Obligation {
    pub fn access(target: Objects, location: Location, writes: bool) -> Self {
        Self::Access(Access::new(target, location, writes))
    }

    pub fn outside(outer: Owner, inner: Owner) -> Self {
        Self::Outside(Outside { outer, inner, is_negated: false })
    }

    pub fn map(&self, mapping: &impl Mapping) -> Self {
        match self {
            Self::Access(access) => Self::Access(Access { target: mapping.objects(&access.target), ..*access }),
            Self::Use(usage) => {
                let access = Access { target: mapping.objects(&usage.access.target), ..usage.access };
                Self::Use(Use { access, ..usage.clone() })
            }
            Self::Acquire(acquire) => Self::Acquire(Acquire {
                lock: acquire.lock.map(mapping),
                object: mapping.optional_path(acquire.object.as_ref()),
                ..*acquire
            }),
            Self::Inspect(inspect) => Self::Inspect(Inspect {
                ty: mapping.ty(&inspect.ty),
                object: mapping.optional_path(inspect.object.as_ref()),
                under: inspect.under.iter().map(|lock| lock.map(mapping)).collect(),
                ..*inspect
            }),
            Self::Order(order) => {
                Self::Order(Order { held: order.held.map(mapping), acquired: order.acquired.map(mapping), ..*order })
            }
            Self::Outside(outside) => Self::Outside(Outside {
                outer: mapping.owner(&outside.outer),
                inner: mapping.owner(&outside.inner),
                ..*outside
            }),
            Self::Same(left, right) => Self::Same(mapping.owner(left), mapping.owner(right)),
            Self::Admits { claimed, fixed } => Self::Admits { claimed: mapping.owner(claimed), fixed: fixed.clone() },
            Self::IsLock(owner) => Self::IsLock(mapping.owner(owner)),
            Self::UsesStatic { .. } | Self::Initializes(_) | Self::StartsThread => self.clone(),
        }
    }

    /// Whether one of the owners that [`Self::map`] rewrites passes the test.
    pub fn mentions(&self, test: impl Fn(&Owner) -> bool) -> bool {
        match self {
            Self::Access(access) | Self::Use(Use { access, .. }) => test(&access.target.owner),
            Self::Acquire(acquire) => test(&acquire.lock.owner),
            Self::Inspect(inspect) => inspect.ty.mentions(&test) || inspect.under.iter().any(|lock| test(&lock.owner)),
            Self::Order(order) => test(&order.held.owner) || test(&order.acquired.owner),
            Self::Outside(outside) => test(&outside.outer) || test(&outside.inner),
            Self::Same(left, right) => test(left) || test(right),
            Self::Admits { claimed: owner, .. } | Self::IsLock(owner) => test(owner),
            Self::UsesStatic { .. } | Self::Initializes(_) | Self::StartsThread => false,
        }
    }

    /// The same obligation, to be met whatever the callers hold.
    pub fn detached(self) -> Self {
        match self {
            Self::Access(access) => Self::Access(Access { is_detached: true, ..access }),
            Self::Use(usage) => Self::Use(usage.by_anyone()),
            Self::Inspect(inspect) => Self::Inspect(Inspect { is_detached: true, ..inspect }),
            other => other,
        }
    }
}

/// A method's `@Requires` and `@Locks`, where they are written.
#[derive(Clone, Default)]
pub struct Clauses {
    pub requires: Option<Vec<Objects>>,
    pub locks: Option<Vec<Objects>>,
}

impl Clauses {
    pub fn map(&self, mapping: &impl Mapping) -> Self {
        let map_clause = |entries: &Vec<Objects>| entries.iter().map(|entry| mapping.objects(entry)).collect();
        Self { requires: self.requires.as_ref().map(map_clause), locks: self.locks.as_ref().map(map_clause) }
    }
}
