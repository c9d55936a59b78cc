//! Rewriting the owners in types and obligations, as when they pass from a callee to its caller.

use super::graph::NodeId;
use super::path::{AccessPath, PathRoot};
use super::types::{Formal, Objects, OwnedType, Owner};

/// A rewriting is given by what it does to the leaves and the paths.
pub trait Mapping {
    /// What a formal or a variable becomes.
    fn leaf(&self, leaf: &OwnedType) -> OwnedType;

    /// `None` if the object has no name on the other side.
    fn path(&self, path: &AccessPath) -> Option<AccessPath>;

    fn owner(&self, owner: &Owner) -> Owner {
        self.owner_by_parts(owner)
    }

    /// The usual [`Self::owner`], for the use of one that does more.
    fn owner_by_parts(&self, owner: &Owner) -> Owner {
        match owner {
            Owner::Formal(formal) => self.leaf(&OwnedType::Formal(*formal)).owner(),
            Owner::Object(object) => match self.path(&object.path) {
                Some(path) => Owner::object(path, self.owner(&object.owner)),
                None => Owner::Unknown,
            },
            _ => owner.clone(),
        }
    }

    fn ty(&self, ty: &OwnedType) -> OwnedType {
        match ty {
            OwnedType::Ownerless => OwnedType::Ownerless,
            OwnedType::Object(object) => {
                let arguments = object.arguments.iter().map(|argument| self.ty(argument)).collect();
                OwnedType::new(object.class, self.owner(&object.owner), arguments)
            }
            OwnedType::Formal(_) | OwnedType::Variable(_) => self.leaf(ty),
        }
    }

    fn optional_path(&self, path: Option<&AccessPath>) -> Option<AccessPath> {
        self.path(path?)
    }

    fn objects(&self, objects: &Objects) -> Objects {
        Objects { owner: self.owner(&objects.owner), object: self.optional_path(objects.object.as_ref()) }
    }
}

/// What a formal stands for at one use.
#[derive(Clone)]
pub struct Binding {
    pub formal: Formal,
    pub actual: OwnedType,
}

/// The paper's `[o₁/f₁] … [oₙ/fₙ][e/this]`: takes a signature to one of its uses.
#[derive(Clone, Default)]
pub struct Substitution {
    /// Which copy of the formals and arguments it replaces.
    pub adapter: Option<NodeId>,
    /// Of two for one formal, the first counts.
    pub bindings: Vec<Binding>,
    /// The objects passed. Empty for a class's formals alone.
    pub arguments: Vec<Option<AccessPath>>,
}

impl Substitution {
    pub fn bind(&mut self, formal: Formal, actual: OwnedType) {
        self.bindings.push(Binding { formal, actual });
    }
}

impl Mapping for Substitution {
    fn leaf(&self, leaf: &OwnedType) -> OwnedType {
        let replaces =
            |binding: &&Binding| *leaf == OwnedType::Formal(Formal { adapter: self.adapter, ..binding.formal });
        self.bindings.iter().find(replaces).map_or(leaf, |binding| &binding.actual).clone()
    }

    fn path(&self, path: &AccessPath) -> Option<AccessPath> {
        match path.root {
            PathRoot::Argument { adapter, index } if adapter == self.adapter && !self.arguments.is_empty() => {
                self.arguments.get(index)?.as_ref()?.extended(&path.fields)
            }
            _ => Some(path.clone()),
        }
    }
}
