//! Owners and owned types.
//!
//! Owners form a tree. An object may be owned by another, and that by a third, up to a *root owner* that is no object:
//! a thread, `world`, `immutable` or a class's statics. The root says what it takes to use everything below it. If a
//! `Stock` is owned by `world` and owns its list, then the list's fields need the monitor of the `Stock`.

use std::fmt;
use std::rc::Rc;

use super::graph::NodeId;
use super::path::AccessPath;
use crate::program::{Symbol, names};

/// An owner parameter. It stands for a whole owned type, and as an owner for that type's owner.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Formal {
    pub class: Symbol,
    pub of_method: bool,
    pub name: Symbol,
    /// Set for the copy with which an override is checked.
    pub adapter: Option<NodeId>,
}

/// A type that is still to be inferred, or that type's owner.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Variable(pub usize);

/// A static field with the objects that it owns, or with no field, the objects that its class owns.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Region {
    pub class: Symbol,
    pub field: Option<Symbol>,
}

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub enum Owner {
    Thread,
    /// Shared, and its own lock, of this level.
    World(Symbol),
    /// Shared without a lock: written only before anyone else can reach it.
    Immutable,
    Region(Region),
    Object(Rc<OwningObject>),
    Formal(Formal),
    Variable(Variable),
    /// Lost to a cast. The rules take it as equal to nothing, not even itself.
    Unknown,
}

/// An object that owns others, with its own owner.
#[derive(PartialEq, Eq, Hash, Debug)]
pub struct OwningObject {
    pub path: AccessPath,
    pub owner: Owner,
}

/// One object with its owner, or with no object named, all that have this owner.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct Objects {
    pub owner: Owner,
    pub object: Option<AccessPath>,
}

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub enum OwnedType {
    /// A primitive value or null.
    Ownerless,
    Formal(Formal),
    Variable(Variable),
    Object(Rc<ObjectType>),
}

/// The paper's `cn⟨o₁ … oₙ⟩`. The arguments hold for `class` and its supertypes, as far as the object belongs to them.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct ObjectType {
    pub class: Symbol,
    pub owner: Owner,
    pub arguments: Vec<OwnedType>,
}

/// The class of all arrays, whose one argument is the element.
pub fn array_class() -> Symbol {
    Symbol::new("[]")
}

/// Without the package or enclosing classes, unless the class is anonymous or local.
pub fn simple_name(class: Symbol) -> &'static str {
    let name = names::without_package(class.as_str());
    match name.rsplit_once('$') {
        Some((_, inner)) if inner.starts_with(char::is_alphabetic) => inner,
        _ => name,
    }
}

impl Owner {
    /// The owner of a class's monitor.
    pub fn of_class(class: Symbol) -> Self {
        Self::World(Symbol::new(&format!("{}.class", simple_name(class))))
    }

    /// A lock of the level that nobody has named.
    pub fn world() -> Self {
        Self::World(Symbol::new("world"))
    }

    pub fn object(path: AccessPath, its_owner: Self) -> Self {
        Self::Object(Rc::new(OwningObject { path, owner: its_owner }))
    }

    /// Whether every thread may reach its objects.
    pub fn is_global(&self) -> bool {
        matches!(self, Self::World(_) | Self::Immutable | Self::Region(_))
    }

    pub fn is_object(&self) -> bool {
        matches!(self, Self::Object(_))
    }

    pub fn is_formal(&self) -> bool {
        matches!(self, Self::Formal(_))
    }

    pub fn is_unknown(&self) -> bool {
        *self == Self::Unknown
    }
}

impl Objects {
    pub fn all_of(owner: Owner) -> Self {
        Self { owner, object: None }
    }

    /// The paper's root owner, with the outermost object, which has that owner.
    pub fn root(&self) -> Self {
        let mut owner = &self.owner;
        let mut object = self.object.as_ref();
        while let Owner::Object(outer) = owner {
            object = Some(&outer.path);
            owner = &outer.owner;
        }
        Self { owner: owner.clone(), object: object.cloned() }
    }
}

impl OwnedType {
    pub fn new(class: Symbol, owner: Owner, arguments: Vec<Self>) -> Self {
        Self::Object(Rc::new(ObjectType { class, owner, arguments }))
    }

    /// Any object with this owner.
    pub fn any(owner: Owner) -> Self {
        Self::Object(Rc::new(ObjectType::any(owner)))
    }

    /// Every exception belongs to its thread.
    pub fn exception() -> Self {
        Self::new(names::throwable(), Owner::Thread, Vec::new())
    }

    pub fn is_ownerless(&self) -> bool {
        *self == Self::Ownerless
    }

    /// Null may be read by anyone, and a write to it never happens.
    pub fn owner(&self) -> Owner {
        match self {
            Self::Ownerless => Owner::Thread,
            Self::Formal(formal) => Owner::Formal(*formal),
            Self::Variable(variable) => Owner::Variable(*variable),
            Self::Object(object) => object.owner.clone(),
        }
    }

    /// Whether its owner, or that of an argument at any depth, passes the test.
    pub fn mentions(&self, test: &impl Fn(&Owner) -> bool) -> bool {
        match self {
            Self::Ownerless => false,
            Self::Object(object) => {
                test(&object.owner) || object.arguments.iter().any(|argument| argument.mentions(test))
            }
            Self::Formal(_) | Self::Variable(_) => test(&self.owner()),
        }
    }
}

impl ObjectType {
    pub fn any(owner: Owner) -> Self {
        Self { class: names::object(), owner, arguments: Vec::new() }
    }
}

impl fmt::Display for Region {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{}", simple_name(self.class), self.field.map_or("class", Symbol::as_str))
    }
}

impl fmt::Display for Owner {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Thread => f.write_str("thisThread"),
            Self::World(level) if level.as_str() == "world" => f.write_str("world"),
            Self::World(level) => write!(f, "world:{level}"),
            Self::Immutable => f.write_str("immutable"),
            Self::Region(region) => region.fmt(f),
            Self::Object(object) => object.path.fmt(f),
            Self::Formal(formal) => formal.name.fmt(f),
            Self::Variable(_) => f.write_str("_"),
            Self::Unknown => f.write_str("?"),
        }
    }
}

impl fmt::Display for OwnedType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Ownerless => f.write_str("_"),
            Self::Object(object) => {
                let class = if object.class == array_class() { "array" } else { simple_name(object.class) };
                write!(f, "{class}<{}", object.owner)?;
                for argument in object.arguments.iter().filter(|argument| !argument.is_ownerless()) {
                    write!(f, ", {argument}")?;
                }
                f.write_str(">")
            }
            Self::Formal(_) | Self::Variable(_) => self.owner().fmt(f),
        }
    }
}
