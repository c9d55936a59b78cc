//! Access paths, the names of objects: a root and the final fields that are read from it.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use super::graph::NodeId;
use super::types::simple_name;
use crate::program::Symbol;
use crate::verifier::locks::Alias;

/// A longer chain of final fields names nothing, which keeps the obligations of recursive methods finite.
const PATH_FIELDS: usize = 4;
const UNNAMED: &str = "(unnamed)";

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum PathRoot {
    /// An argument of the method, or of the `adapter` in which an override is checked.
    Argument { adapter: Option<NodeId>, index: usize },
    /// A value in the code of this node.
    Local(NodeId, Alias),
    /// A class's monitor, and the holder of its static fields.
    Class(Symbol),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct FinalField {
    pub class: Symbol,
    pub name: Symbol,
}

/// Equal paths name one object. The label plays no part in that.
#[derive(Clone, Debug)]
pub struct AccessPath {
    pub root: PathRoot,
    pub fields: Vec<FinalField>,
    /// What messages call the root and the first `labelled` fields.
    pub label: Rc<str>,
    labelled: usize,
}

impl AccessPath {
    fn new(root: PathRoot, label: &str) -> Self {
        Self { root, fields: Vec::new(), label: label.into(), labelled: 0 }
    }

    pub fn argument(adapter: Option<NodeId>, index: usize, label: &str) -> Self {
        Self::new(PathRoot::Argument { adapter, index }, label)
    }

    pub fn local(node: NodeId, alias: Alias) -> Self {
        Self::new(PathRoot::Local(node, alias), UNNAMED)
    }

    pub fn class(class: Symbol) -> Self {
        Self::new(PathRoot::Class(class), simple_name(class))
    }

    /// Whether a message can call it by a name from the source.
    pub fn has_name(&self) -> bool {
        !self.label.starts_with(UNNAMED)
    }

    /// Whether it is the receiver of the method that is being checked.
    pub fn is_this(&self) -> bool {
        self.root == PathRoot::Argument { adapter: None, index: 0 } && self.fields.is_empty() && &*self.label == "this"
    }

    /// The class whose monitor this is.
    pub fn as_class(&self) -> Option<Symbol> {
        match self.root {
            PathRoot::Class(class) if self.fields.is_empty() => Some(class),
            _ => None,
        }
    }

    /// The same path, with one label for the whole of it.
    pub fn labelled(self, label: &str) -> Self {
        Self { label: label.into(), labelled: self.fields.len(), ..self }
    }

    pub fn with_root(&self, root: PathRoot) -> Self {
        Self { root, ..self.clone() }
    }

    /// The fields that lead to it from `start`.
    pub fn fields_after(&self, start: &Self) -> Option<&[FinalField]> {
        self.fields.strip_prefix(&start.fields[..]).filter(|_| self.root == start.root)
    }

    /// `None` if that would be too long.
    pub fn extended(&self, fields: &[FinalField]) -> Option<Self> {
        let fields = [&self.fields, fields].concat();
        (fields.len() <= PATH_FIELDS).then(|| Self { fields, ..self.clone() })
    }
}

impl PartialEq for AccessPath {
    fn eq(&self, other: &Self) -> bool {
        self.root == other.root && self.fields == other.fields
    }
}

impl Eq for AccessPath {}

impl Hash for AccessPath {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.root.hash(state);
        self.fields.hash(state);
    }
}

impl fmt::Display for AccessPath {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.label)?;
        if self.as_class().is_some() {
            f.write_str(".class")?;
        }
        for field in &self.fields[self.labelled..] {
            write!(f, ".{}", field.name)?;
        }
        Ok(())
    }
}
