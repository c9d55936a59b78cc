//! A persistent map from names: a digital search tree, in which the bits of a name's hash are the path to it.
//!
//! Adding a name copies the nodes on its path, about log n of them, and shares the rest with the old table.

use std::hash::BuildHasher;

use bumpalo::Bump;
use rustc_hash::FxBuildHasher;

#[derive(Clone, Copy)]
pub struct NameTable<'a, T> {
    root: Option<&'a Node<'a, T>>,
}

#[derive(Clone, Copy)]
struct Node<'a, T> {
    name: &'a str,
    value: T,
    children: [NameTable<'a, T>; 2],
}

/// The turns still to take on the way to a name.
#[derive(Clone, Copy)]
struct Path(u64);

impl Path {
    fn to(name: &str) -> Self {
        Self(FxBuildHasher.hash_one(name))
    }

    fn next_turn(&mut self) -> usize {
        self.0 = self.0.rotate_right(1);
        (self.0 & 1) as usize
    }
}

impl<T> Default for NameTable<'_, T> {
    fn default() -> Self {
        Self { root: None }
    }
}

impl<'a, T: Copy> NameTable<'a, T> {
    pub fn get(self, name: &str) -> Option<T> {
        let mut path = Path::to(name);
        let mut node = self.root?;
        while node.name != name {
            node = node.children[path.next_turn()].root?;
        }
        Some(node.value)
    }

    /// The table in which `name` has this value, whatever it had before.
    pub fn with(self, arena: &'a Bump, name: &'a str, value: T) -> Self {
        self.with_at(arena, Path::to(name), name, value)
    }

    fn with_at(self, arena: &'a Bump, mut path: Path, name: &'a str, value: T) -> Self {
        let mut node = self.root.copied().unwrap_or(Node { name, value, children: Default::default() });
        if node.name == name {
            node.value = value;
        } else {
            let child = &mut node.children[path.next_turn()];
            *child = child.with_at(arena, path, name, value);
        }
        Self { root: Some(arena.alloc(node)) }
    }

    pub fn is_same(self, other: Self) -> bool {
        self.root.map(std::ptr::from_ref) == other.root.map(std::ptr::from_ref)
    }

    /// In the order of the alphabet.
    pub fn names(self) -> Vec<&'a str> {
        let mut names = Vec::new();
        let mut pending = vec![self];
        while let Some(table) = pending.pop() {
            if let Some(node) = table.root {
                names.push(node.name);
                pending.extend(node.children);
            }
        }
        names.sort_unstable();
        names
    }
}
