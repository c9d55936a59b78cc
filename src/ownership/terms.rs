//! Owners, owned types, and the paths that name objects.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use crate::program::{Symbol, names};
use crate::verifier::locks::Alias;

/// A longer chain of final fields names nothing, which keeps the duties of recursive methods finite.
const PATH_FIELDS: usize = 4;

/// A node of the duty graph: one method, or one place where a method stands in for another.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct NodeId(pub usize);

/// An owner parameter. It stands for a whole owned type, and as an owner for that type's owner.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Formal {
    pub class: Symbol,
    pub of_method: bool,
    pub name: Symbol,
    /// Set for the copy with which an override is checked.
    pub instance: Option<NodeId>,
}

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
    /// An object, with that object's own owner.
    Object(Rc<(Path, Owner)>),
    Formal(Formal),
    /// Still to be inferred.
    Variable(usize),
    /// Lost to a cast. It equals nothing, not even itself.
    Unknown,
}

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub enum Owned {
    /// A primitive value or null.
    Plain,
    Formal(Formal),
    Variable(usize),
    Object(Rc<Shape>),
}

/// The paper's `cn⟨o₁ … oₙ⟩`. The arguments hold for `class` and its supertypes, as far as the object belongs to them.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct Shape {
    pub class: Symbol,
    pub owner: Owner,
    pub arguments: Vec<Owned>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Root {
    Argument {
        instance: Option<NodeId>,
        index: usize,
    },
    Local(NodeId, Alias),
    /// A class's monitor, and the holder of its static fields.
    Class(Symbol),
}

/// An object, reached through final fields. Equal paths name one object.
#[derive(Clone, Debug)]
pub struct Path {
    pub root: Root,
    /// Each with its declaring class.
    pub fields: Vec<(Symbol, Symbol)>,
    /// What messages call it, but for the fields from `labelled` on.
    pub label: Rc<str>,
    labelled: usize,
}

/// The class of all arrays, whose one argument is the element.
pub fn array_class() -> Symbol {
    Symbol::new("[]")
}

pub fn simple_name(class: Symbol) -> &'static str {
    let name = names::without_package(class.as_str());
    name.rsplit_once('$').map(|(_, inner)| inner).filter(|inner| inner.starts_with(char::is_alphabetic)).unwrap_or(name)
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

    pub fn object(path: Path, its_owner: Self) -> Self {
        Self::Object(Rc::new((path, its_owner)))
    }

    pub fn is_global(&self) -> bool {
        matches!(self, Self::World(_) | Self::Immutable | Self::Region(_))
    }

    /// The paper's root owner of an object with this owner: the outermost owner, and the object that has it.
    pub fn root<'a>(&'a self, object: Option<&'a Path>) -> (&'a Self, Option<&'a Path>) {
        match self {
            Self::Object(outer) => outer.1.root(Some(&outer.0)),
            _ => (self, object),
        }
    }
}

impl Owned {
    pub fn new(class: Symbol, owner: Owner, arguments: Vec<Self>) -> Self {
        Self::Object(Rc::new(Shape { class, owner, arguments }))
    }

    /// Any object with this owner.
    pub fn any(owner: Owner) -> Self {
        Self::new(names::object(), owner, Vec::new())
    }

    /// Null may be read by anyone, and a write to it never happens.
    pub fn owner(&self) -> Owner {
        match self {
            Self::Plain => Owner::Thread,
            Self::Formal(formal) => Owner::Formal(*formal),
            Self::Variable(variable) => Owner::Variable(*variable),
            Self::Object(shape) => shape.owner.clone(),
        }
    }

    pub fn mentions(&self, test: &impl Fn(&Owner) -> bool) -> bool {
        match self {
            Self::Plain => false,
            Self::Object(shape) => test(&shape.owner) || shape.arguments.iter().any(|argument| argument.mentions(test)),
            _ => test(&self.owner()),
        }
    }
}

impl Path {
    pub fn new(root: Root, label: &str) -> Self {
        Self { root, fields: Vec::new(), label: label.into(), labelled: 0 }
    }

    pub fn argument(instance: Option<NodeId>, index: usize, label: &str) -> Self {
        Self::new(Root::Argument { instance, index }, label)
    }

    pub fn class(class: Symbol) -> Self {
        Self::new(Root::Class(class), simple_name(class))
    }

    pub fn called(self, label: Option<String>) -> Self {
        label.map_or(self.clone(), |label| Self { label: label.into(), labelled: self.fields.len(), ..self })
    }

    pub fn with_root(&self, root: Root) -> Self {
        Self { root, ..self.clone() }
    }

    pub fn extended(&self, fields: &[(Symbol, Symbol)]) -> Option<Self> {
        let fields = [&self.fields, fields].concat();
        (fields.len() <= PATH_FIELDS).then(|| Self { fields, ..self.clone() })
    }
}

impl PartialEq for Path {
    fn eq(&self, other: &Self) -> bool {
        (self.root, &self.fields) == (other.root, &other.fields)
    }
}

impl Eq for Path {}

impl Hash for Path {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.root, &self.fields).hash(state);
    }
}

/// A rewriting of the owners in types and duties.
pub trait Mapping {
    /// What a formal or a variable becomes.
    fn leaf(&self, leaf: &Owned) -> Owned;

    /// `None` if the object has no name on the other side.
    fn path(&self, path: &Path) -> Option<Path>;

    fn owner(&self, owner: &Owner) -> Owner;

    /// The usual [`Self::owner`], by its parts.
    fn owner_by_parts(&self, owner: &Owner) -> Owner {
        match owner {
            Owner::Formal(formal) => self.leaf(&Owned::Formal(*formal)).owner(),
            Owner::Object(object) => {
                self.path(&object.0).map_or(Owner::Unknown, |path| Owner::object(path, self.owner(&object.1)))
            }
            _ => owner.clone(),
        }
    }

    fn ty(&self, ty: &Owned) -> Owned {
        match ty {
            Owned::Plain => Owned::Plain,
            Owned::Object(shape) => {
                let arguments = shape.arguments.iter().map(|argument| self.ty(argument)).collect();
                Owned::new(shape.class, self.owner(&shape.owner), arguments)
            }
            _ => self.leaf(ty),
        }
    }
}

/// The paper's `[o₁/f₁] … [oₙ/fₙ][e/this]`: takes a signature to one of its uses.
#[derive(Clone, Default)]
pub struct Substitution {
    /// Which copy of the formals and arguments it replaces.
    pub instance: Option<NodeId>,
    pub formals: Vec<(Formal, Owned)>,
    /// The objects passed. Empty for a class's formals alone.
    pub arguments: Vec<Option<Path>>,
}

impl Mapping for Substitution {
    fn leaf(&self, leaf: &Owned) -> Owned {
        let replaces = |formal: &Formal| *leaf == Owned::Formal(Formal { instance: self.instance, ..*formal });
        self.formals.iter().find(|(formal, _)| replaces(formal)).map_or(leaf, |(_, actual)| actual).clone()
    }

    fn path(&self, path: &Path) -> Option<Path> {
        match path.root {
            Root::Argument { instance, index } if instance == self.instance && !self.arguments.is_empty() => {
                self.arguments.get(index)?.as_ref()?.extended(&path.fields)
            }
            _ => Some(path.clone()),
        }
    }

    fn owner(&self, owner: &Owner) -> Owner {
        self.owner_by_parts(owner)
    }
}

impl fmt::Display for Path {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.label)?;
        if self.fields.is_empty() && matches!(self.root, Root::Class(_)) {
            f.write_str(".class")?;
        }
        self.fields[self.labelled..].iter().try_for_each(|(_, field)| write!(f, ".{field}"))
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
            Self::Object(object) => object.0.fmt(f),
            Self::Formal(formal) => formal.name.fmt(f),
            Self::Variable(_) => f.write_str("_"),
            Self::Unknown => f.write_str("?"),
        }
    }
}

impl fmt::Display for Owned {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Plain => f.write_str("_"),
            Self::Object(shape) => {
                let class = if shape.class == array_class() { "array" } else { simple_name(shape.class) };
                write!(f, "{class}<{}", shape.owner)?;
                let mut arguments = shape.arguments.iter().filter(|argument| **argument != Self::Plain);
                arguments.try_for_each(|argument| write!(f, ", {argument}"))?;
                f.write_str(">")
            }
            _ => self.owner().fmt(f),
        }
    }
}
