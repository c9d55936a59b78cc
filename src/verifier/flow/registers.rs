//! A method's registers as a persistent tree, so that the states of its blocks share what they have in common.
//!
//! A copy costs one count and a join skips shared subtrees. Both would otherwise grow with blocks times registers.
//!
//! Each level of the tree takes four bits of a register's number, and a write copies only the nodes on its way that are
//! shared. Most methods need a single leaf, and none more than a few levels, which bounds the recursion here.

use std::fmt;
use std::ops::Index;
use std::rc::Rc;

use super::Budget;

const BITS: u32 = 4;
const WIDTH: usize = 1 << BITS;
/// Comparing two leaves counts as this many steps.
const LEAF_STEPS: usize = 4;

/// A value for each register, or `None` for the paper's `Err`.
#[derive(Clone)]
pub struct Registers<V> {
    root: Tree<V>,
    len: usize,
}

#[derive(Clone)]
enum Tree<V> {
    /// Nothing but `None`, at any height.
    Unusable,
    Leaf(Rc<[Option<V>; WIDTH]>),
    Branch(Rc<[Tree<V>; WIDTH]>),
}

impl<V: Copy + PartialEq> Registers<V> {
    /// The arguments, and then unusable registers up to `len`.
    pub fn new(arguments: impl IntoIterator<Item = V>, len: usize) -> Self {
        if len <= WIDTH {
            let mut values = [None; WIDTH];
            for (register, value) in values.iter_mut().zip(arguments) {
                *register = Some(value);
            }
            return Self { root: Tree::Leaf(Rc::new(values)), len };
        }
        let mut registers = Self { root: Tree::Unusable, len };
        for (register, value) in arguments.into_iter().enumerate() {
            registers.set(register, Some(value), &mut Budget::default());
        }
        registers
    }

    pub fn len(&self) -> usize {
        self.len
    }

    /// `None` for a register that is unusable or does not exist.
    #[inline]
    pub fn get(&self, register: usize) -> Option<V> {
        match &self.root {
            Tree::Leaf(values) => *values.get(register)?,
            _ if register < self.len => self[register],
            _ => None,
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = &Option<V>> {
        (0..self.len).map(|register| &self[register])
    }

    /// Visits the usable registers in ascending order, skipping whole runs of the others.
    pub fn for_each(&self, mut visit: impl FnMut(usize, V)) {
        let unusable = Self { root: Tree::Unusable, len: self.len };
        self.changes(&unusable, |register, value| {
            if let Some(value) = value {
                visit(register, value);
            }
        });
    }

    /// The usable registers with their values, ascending.
    pub fn usable(&self) -> Vec<(usize, V)> {
        let mut usable = Vec::new();
        self.for_each(|register, value| usable.push((register, value)));
        usable
    }

    /// Visits each register that had another value in an earlier version, skipping what the two share.
    pub fn changes(&self, earlier: &Self, mut visit: impl FnMut(usize, Option<V>)) {
        self.root.changes(&earlier.root, 0, self.root_shift(), &mut visit);
    }

    pub fn set(&mut self, register: usize, value: Option<V>, budget: &mut Budget) {
        if self[register] == value {
            return;
        }
        let mut shift = self.root_shift();
        let mut tree = &mut self.root;
        loop {
            let child = (register >> shift) % WIDTH;
            match tree {
                Tree::Unusable if shift == 0 => *tree = Tree::Leaf(budget.allocate([None; WIDTH])),
                Tree::Unusable => *tree = Tree::Branch(budget.allocate([const { Tree::Unusable }; WIDTH])),
                Tree::Leaf(values) => {
                    budget.unshare(values)[child] = value;
                    return;
                }
                Tree::Branch(children) => {
                    tree = &mut budget.unshare(children)[child];
                    shift -= BITS;
                }
            }
        }
    }

    /// Gives each register on which the two differ the value that `join` makes of them, and says whether one changed.
    /// A register that is unusable in either becomes so.
    pub fn join(&mut self, other: &Self, budget: &mut Budget, mut join: impl FnMut(V, V) -> Option<V>) -> bool {
        let Some(joined) = self.root.joined(&other.root, budget, &mut join) else { return false };
        self.root = joined;
        true
    }

    /// Visits each register that is usable in both with different values.
    pub fn differences(&self, other: &Self, budget: &mut Budget, mut visit: impl FnMut(V, V)) {
        self.root.differences(&other.root, budget, &mut visit);
    }

    /// Visits each value that both hold in the same register.
    pub fn agreements(&self, other: &Self, mut visit: impl FnMut(V)) {
        self.root.agreements(&other.root, &mut visit);
    }

    /// The bits of a register's number below those that choose a child of the root.
    fn root_shift(&self) -> u32 {
        (self.len.saturating_sub(1) | 1).ilog2() / BITS * BITS
    }
}

impl<V: Copy + PartialEq> Tree<V> {
    fn is_same(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Unusable, Self::Unusable) => true,
            (Self::Leaf(ours), Self::Leaf(theirs)) => Rc::ptr_eq(ours, theirs),
            (Self::Branch(ours), Self::Branch(theirs)) => Rc::ptr_eq(ours, theirs),
            _ => false,
        }
    }

    fn has_values(&self) -> bool {
        match self {
            Self::Unusable => false,
            Self::Leaf(values) => values.iter().any(Option::is_some),
            Self::Branch(children) => children.iter().any(Self::has_values),
        }
    }

    fn changes(&self, earlier: &Self, first: usize, shift: u32, visit: &mut impl FnMut(usize, Option<V>)) {
        if self.is_same(earlier) {
            return;
        }
        for index in 0..WIDTH {
            if shift > 0 {
                self.child(index).changes(earlier.child(index), first + (index << shift), shift - BITS, visit);
            } else if self.value(index) != earlier.value(index) {
                visit(first + index, self.value(index));
            }
        }
    }

    fn child(&self, index: usize) -> &Self {
        if let Self::Branch(children) = self { &children[index] } else { self }
    }

    fn value(&self, index: usize) -> Option<V> {
        if let Self::Leaf(values) = self { values[index] } else { None }
    }

    fn differences(&self, other: &Self, budget: &mut Budget, visit: &mut impl FnMut(V, V)) {
        if self.is_same(other) {
            return;
        }
        match (self, other) {
            (Self::Leaf(ours), Self::Leaf(theirs)) => {
                budget.work(LEAF_STEPS);
                for (ours, theirs) in ours.iter().zip(**theirs) {
                    if let Some((ours, theirs)) = ours.zip(theirs)
                        && ours != theirs
                    {
                        visit(ours, theirs);
                    }
                }
            }
            (Self::Branch(ours), Self::Branch(theirs)) => {
                for (ours, theirs) in ours.iter().zip(&**theirs) {
                    ours.differences(theirs, budget, visit);
                }
            }
            _ => {}
        }
    }

    fn agreements(&self, other: &Self, visit: &mut impl FnMut(V)) {
        match (self, other) {
            (Self::Leaf(ours), Self::Leaf(theirs)) => {
                for (ours, theirs) in ours.iter().zip(&**theirs) {
                    if let Some(value) = *ours
                        && ours == theirs
                    {
                        visit(value);
                    }
                }
            }
            (Self::Branch(ours), Self::Branch(theirs)) => {
                for (ours, theirs) in ours.iter().zip(&**theirs) {
                    ours.agreements(theirs, visit);
                }
            }
            _ => {}
        }
    }

    /// The join, unless it equals `self`. Where it equals `other` it is `other`, which keeps the states shared.
    fn joined(&self, other: &Self, budget: &mut Budget, join: &mut impl FnMut(V, V) -> Option<V>) -> Option<Self> {
        if self.is_same(other) {
            return None;
        }
        match (self, other) {
            (Self::Leaf(ours), Self::Leaf(theirs)) => Self::joined_leaves(ours, theirs, budget, join),
            (Self::Branch(ours), Self::Branch(theirs)) => Self::joined_branches(ours, theirs, budget, join),
            // One of the two is unusable throughout.
            _ => self.has_values().then_some(Self::Unusable),
        }
    }

    fn joined_leaves(
        ours: &[Option<V>; WIDTH],
        theirs: &Rc<[Option<V>; WIDTH]>,
        budget: &mut Budget,
        join: &mut impl FnMut(V, V) -> Option<V>,
    ) -> Option<Self> {
        budget.work(LEAF_STEPS);
        let mut values = *ours;
        let mut changed = false;
        for (value, theirs) in values.iter_mut().zip(&**theirs) {
            if let Some(ours) = *value
                && *theirs != Some(ours)
            {
                *value = theirs.and_then(|theirs| join(ours, theirs));
                changed |= *value != Some(ours);
            }
        }
        if !changed {
            None
        } else if values == [None; WIDTH] {
            Some(Self::Unusable)
        } else if values == **theirs {
            Some(Self::Leaf(Rc::clone(theirs)))
        } else {
            Some(Self::Leaf(budget.allocate(values)))
        }
    }

    fn joined_branches(
        ours: &[Self; WIDTH],
        theirs: &Rc<[Self; WIDTH]>,
        budget: &mut Budget,
        join: &mut impl FnMut(V, V) -> Option<V>,
    ) -> Option<Self> {
        budget.work(1);
        // Copied when the first child changes.
        let mut copy = None;
        for (index, (child, theirs)) in ours.iter().zip(&**theirs).enumerate() {
            if let Some(joined) = child.joined(theirs, budget, join) {
                let children = copy.get_or_insert_with(|| ours.clone());
                children[index] = joined;
            }
        }
        let children = copy?;
        let equals_theirs = children.iter().zip(&**theirs).all(|(ours, theirs)| ours.is_same(theirs));
        Some(Self::Branch(if equals_theirs { Rc::clone(theirs) } else { budget.allocate(children) }))
    }
}

impl<V: Copy + PartialEq> Index<usize> for Registers<V> {
    type Output = Option<V>;

    fn index(&self, register: usize) -> &Option<V> {
        assert!(register < self.len, "the register was checked against the method's size");
        let mut tree = &self.root;
        let mut shift = self.root_shift();
        loop {
            let child = (register >> shift) % WIDTH;
            match tree {
                Tree::Unusable => return &None,
                Tree::Leaf(values) => return &values[child],
                Tree::Branch(children) => {
                    tree = &children[child];
                    shift -= BITS;
                }
            }
        }
    }
}

impl<V: Copy + PartialEq> PartialEq for Registers<V> {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl<V: Copy + PartialEq + fmt::Debug> fmt::Debug for Registers<V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}
