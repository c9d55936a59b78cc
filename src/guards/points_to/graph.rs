//! The graph along which abstract objects flow. Each node passes on only what is new to it.

use std::collections::VecDeque;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::set::{ObjectId, ObjectSet, Word};
use crate::guards::Site;
use crate::program::{FieldHandle, MethodHandle, Program, Type};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Node(u32);

/// All the objects that come to be in one place.
#[derive(Clone, Copy)]
pub struct Object<'p> {
    pub ty: Type,
    pub birth: Birth<'p>,
    /// Whether library code has its own fields or elements to work on in it.
    pub has_library_state: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Birth<'p> {
    /// By `New` or `NewArray`, so that its type is exact.
    Created(Site<'p>, Node),
    /// What the library hands out here.
    Library(Site<'p>, Node),
    /// Passed in by a caller outside the inputs.
    Outside,
}

/// What a node stands for, to tell a reader how an object got somewhere.
#[derive(Clone, Copy)]
pub enum Role<'p> {
    Plumbing,
    ResultOf(Site<'p>),
    Parameter(MethodHandle<'p>),
    Field(FieldHandle<'p>),
    Contents,
    Thrown,
}

/// What is done with each object that reaches a node.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Watch<'p> {
    Load(FieldHandle<'p>, Node),
    Store(FieldHandle<'p>, Node),
    /// Its elements are one with this node.
    Elements(Node),
    /// It is the receiver of the call with this number.
    Receiver(usize),
    /// The library may call its methods, with the objects of this pool.
    Callbacks(Node),
    /// The library reads its contents into the pool.
    Copied(Node),
    /// The library shares its contents with the pool.
    Shared(Node),
    /// It is the receiver of a library call with this pool.
    Served(Node),
    /// It keeps a reference to the objects of this node, on which its methods work.
    Wraps(Node),
    /// If it comes from outside, it may be of this class.
    Cast(Type, Node),
}

struct Entry<'p> {
    objects: ObjectSet,
    /// Those of the objects that have not been passed on.
    pending: ObjectSet,
    successors: Vec<Node>,
    /// Nodes that a watch has given some of the objects to.
    trails: Vec<Node>,
    watches: Vec<Watch<'p>>,
    /// An index into the filters.
    filter: Option<usize>,
    role: Role<'p>,
}

/// Lets the objects of one type pass.
struct Filter {
    ty: Type,
    /// For each word of objects, those that have been tested and those that pass.
    words: Vec<(u64, u64)>,
    /// By an object's type, and whether that is exact.
    verdicts: FxHashMap<(Type, bool), bool>,
}

pub struct Graph<'p> {
    program: &'p Program,
    pub objects: Vec<Object<'p>>,
    nodes: Vec<Entry<'p>>,
    /// For each node itself, or the node that it has been merged into.
    parents: Vec<Node>,
    edges: FxHashSet<(Node, Node)>,
    changed: VecDeque<Node>,
    /// The watches that have objects to deal with.
    pub due: VecDeque<(Watch<'p>, Rc<[Word]>)>,
    filters: Vec<Filter>,
    filter_of_type: FxHashMap<Type, usize>,
    /// Words of sets that have been handled.
    pub steps: usize,
    /// About the memory in use.
    pub bytes: usize,
}

impl<'p> Graph<'p> {
    pub fn new(program: &'p Program) -> Self {
        let (objects, nodes, parents, edges, changed, due, filters, filter_of_type) = Default::default();
        Self { program, objects, nodes, parents, edges, changed, due, filters, filter_of_type, steps: 0, bytes: 0 }
    }

    /// A node that takes only objects of this type.
    pub fn node(&mut self, role: Role<'p>, ty: Type) -> Node {
        let filter = (ty != Type::object()).then(|| {
            *self.filter_of_type.entry(ty).or_insert_with(|| {
                self.filters.push(Filter { ty, words: Vec::new(), verdicts: FxHashMap::default() });
                self.filters.len() - 1
            })
        });
        let (node, (objects, pending, successors, trails, watches)) =
            (Node(self.nodes.len() as u32), Default::default());
        self.nodes.push(Entry { objects, pending, successors, trails, watches, filter, role });
        self.parents.push(node);
        self.bytes += size_of::<Entry>();
        node
    }

    pub fn object(&self, id: ObjectId) -> Object<'p> {
        self.objects[id.index()]
    }

    pub fn find(&self, mut node: Node) -> Node {
        while self.parents[node.0 as usize] != node {
            node = self.parents[node.0 as usize];
        }
        node
    }

    fn entry(&self, node: Node) -> &Entry<'p> {
        &self.nodes[self.find(node).0 as usize]
    }

    fn entry_mut(&mut self, node: Node) -> &mut Entry<'p> {
        let root = self.find(node);
        &mut self.nodes[root.0 as usize]
    }

    pub fn objects_at(&self, node: Node) -> &ObjectSet {
        &self.entry(node).objects
    }

    pub fn role(&self, node: Node) -> Role<'p> {
        self.entry(node).role
    }

    pub fn successors(&self, node: Node) -> impl Iterator<Item = Node> {
        let entry = self.entry(node);
        entry.successors.iter().chain(&entry.trails).map(|&next| self.find(next))
    }

    pub fn add_one(&mut self, node: Node, object: ObjectId) {
        self.add(node, &[object.word()]);
    }

    fn add(&mut self, node: Node, words: &[Word]) {
        let node = self.find(node);
        let entry = &mut self.nodes[node.0 as usize];
        let (was_settled, size) = (entry.pending.is_empty(), entry.objects.size());
        for word in words {
            let mut fresh = Word { bits: word.bits & !entry.objects.bits(word.index), ..*word };
            if let Some(filter) = entry.filter.filter(|_| fresh.bits != 0) {
                fresh.bits &= self.filters[filter].passing(fresh, &self.objects, self.program);
            }
            if fresh.bits != 0 {
                entry.objects.insert(fresh);
                entry.pending.insert(fresh);
            }
        }
        if was_settled && !entry.pending.is_empty() {
            self.changed.push_back(node);
        }
        self.steps += 1 + words.len();
        self.bytes += entry.objects.size().saturating_sub(size) * size_of::<u64>();
    }

    pub fn edge(&mut self, from: Node, to: Node) {
        let (from, to) = (self.find(from), self.find(to));
        if from != to && self.edges.insert((from, to)) {
            self.entry_mut(from).successors.push(to);
            self.bytes += 4 * size_of::<Node>();
            self.add(to, &Vec::from_iter(self.objects_at(from).words()));
        }
    }

    pub fn trail(&mut self, from: Node, to: Node) {
        self.entry_mut(from).trails.push(to);
    }

    pub fn watch(&mut self, node: Node, watch: Watch<'p>) {
        let entry = self.entry_mut(node);
        entry.watches.push(watch);
        let seen = entry.objects.without(&entry.pending);
        if !seen.is_empty() {
            self.due.push_back((watch, seen.words().collect()));
        }
    }

    /// Makes one node of two that have no filter, and no watch but for callbacks with themselves as the pool.
    pub fn merge(&mut self, left: Node, right: Node) {
        let roots = (self.find(left), self.find(right));
        (self.parents[left.0 as usize], self.parents[right.0 as usize]) = roots;
        if roots.0 == roots.1 {
            return;
        }
        let weight = |node| self.entry(node).successors.len() + self.entry(node).objects.size();
        let (kept, lost) = if weight(roots.0) >= weight(roots.1) { roots } else { (roots.1, roots.0) };
        let entry = &mut self.nodes[lost.0 as usize];
        let (objects, successors) = (std::mem::take(&mut entry.objects), std::mem::take(&mut entry.successors));
        let (is_pool, trails) = (!std::mem::take(&mut entry.watches).is_empty(), std::mem::take(&mut entry.trails));
        (self.parents[lost.0 as usize], entry.pending) = (kept, ObjectSet::default());
        self.add(kept, &Vec::from_iter(objects.words()));
        self.entry_mut(kept).trails.extend(trails);
        successors.into_iter().for_each(|next| self.edge(kept, next));
        if is_pool && self.entry(kept).watches.is_empty() {
            self.watch(kept, Watch::Callbacks(kept));
        }
    }

    /// Passes on what is new at one node; false if there is none.
    pub fn propagate(&mut self) -> bool {
        let Some(node) = self.changed.pop_front() else { return false };
        let entry = &mut self.nodes[node.0 as usize];
        let fresh: Rc<[_]> = std::mem::take(&mut entry.pending).words().collect();
        self.due.extend(entry.watches.iter().map(|&watch| (watch, Rc::clone(&fresh))));
        let mut successors = std::mem::take(&mut entry.successors);
        if successors.iter().any(|&next| self.find(next) != next) {
            successors.iter_mut().for_each(|next| *next = self.find(*next));
            successors.sort_unstable();
            successors.dedup();
        }
        successors.iter().for_each(|&next| self.add(next, &fresh));
        self.nodes[node.0 as usize].successors = successors;
        true
    }
}

impl Filter {
    fn passing(&mut self, word: Word, objects: &[Object], program: &Program) -> u64 {
        if word.index >= self.words.len() {
            self.words.resize(word.index + 1, (0, 0));
        }
        let (tested, passing) = &mut self.words[word.index];
        if word.bits & !*tested != 0 {
            for id in (Word { bits: word.bits & !*tested, ..word }).members() {
                let Object { ty, birth, .. } = objects[id.index()];
                let is_exact = matches!(birth, Birth::Created(..));
                if *self.verdicts.entry((ty, is_exact)).or_insert_with(|| may_be(program, ty, is_exact, self.ty)) {
                    *passing |= id.word().bits;
                }
            }
            *tested |= word.bits;
        }
        *passing
    }
}

/// Only the inputs make instances of their classes.
fn may_be(program: &Program, ty: Type, is_exact: bool, wanted: Type) -> bool {
    let is_input = |ty: Type| ty.class_name().is_some_and(|class| program.is_input(class));
    let is_missing = |ty: Type| ty.base_class().is_some_and(|class| program.class(class).is_none());
    let has_missing_ancestor = || {
        let classes = ty.base_class().into_iter().flat_map(|class| program.superclasses(class));
        let mut above = classes.flat_map(|class| class.superclass.iter().chain(&class.interfaces));
        is_missing(ty) || above.any(|&class| program.class(class).is_none())
    };
    program.is_subtype(ty, wanted)
        || !is_input(wanted) && (has_missing_ancestor() || !is_exact && !is_input(ty) && program.is_subtype(wanted, ty))
}
