//! The graph along which abstract objects flow, with difference propagation.
//!
//! A pointer's *pending* objects are those that it has gained since it was last visited. The invariant is that all its
//! other objects have been sent along each of its edges, and queued for each of its constraints. So a visit handles
//! only the pending ones, and a new edge or constraint catches up at once.
//!
//! Pointers are visited in *waves*, each in topological order as far as cycles allow, so that what comes to a pointer
//! by several ways goes on from it together.
//!
//! Pointers that must have equal sets are merged, by union-find. That keeps the library's pools from forming cycles.

use std::collections::VecDeque;
use std::mem;
use std::rc::Rc;

use fixedbitset::FixedBitSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::calls::InvocationId;
use super::filter::{Supertypes, TypeFilter};
use super::set::{ObjectId, ObjectSet, Word, coalesce};
use crate::guards::index::Site;
use crate::program::{FieldHandle, MethodHandle, Program, Type};

/// A node of the graph: anything that may refer to objects.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Pointer(u32);

/// All the objects that come to be in one place.
#[derive(Clone, Copy)]
pub struct AbstractObject<'p> {
    pub ty: Type,
    pub creation: Creation<'p>,
    /// Whether library code has its own fields or elements to work on in it.
    pub has_library_state: bool,
}

/// Where an object comes from, with the pointer that has it first.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Creation<'p> {
    /// By `New` or `NewArray`.
    New(Site<'p>, Pointer),
    /// What the library hands out here.
    Library(Site<'p>, Pointer),
    /// Passed in by a caller outside the inputs.
    Outside,
}

/// All that casts and virtual calls can tell of an object.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct ObjectType {
    pub ty: Type,
    /// False if it may be of a subtype.
    pub is_exact: bool,
}

/// What a pointer stands for, to tell a reader how an object got somewhere.
#[derive(Clone, Copy)]
pub enum Role<'p> {
    /// Nothing that the source shows.
    Plumbing,
    ResultOf(Site<'p>),
    Parameter(MethodHandle<'p>),
    Field(FieldHandle<'p>),
    Contents,
    Thrown,
}

/// What follows for each object that reaches a pointer: one of Andersen's complex constraints.
#[derive(Clone, Copy)]
pub enum Constraint<'p> {
    /// Its field flows to this pointer.
    Load(FieldHandle<'p>, Pointer),
    /// This pointer flows to its field.
    Store(FieldHandle<'p>, Pointer),
    /// Its elements are one with this pointer.
    Elements(Pointer),
    /// It is the receiver of this call.
    Receiver(InvocationId),
    /// If it comes from outside, it may be of this class.
    Cast(Type, Pointer),
    Library(LibraryUse),
}

/// What a library call does with an object. In all cases but the last it may call the object back.
#[derive(Clone, Copy)]
pub enum LibraryUse {
    /// It lies in this pool.
    InPool(Pointer),
    /// Its contents are read into this pool.
    Copied(Pointer),
    /// Its contents are one with this pool.
    Shared(Pointer),
    /// It is the receiver of the call with this pool.
    Receiver(Pointer),
    /// It keeps a reference to the objects of this pointer, on which its methods work.
    Wrapper(Pointer),
}

struct Entry<'p> {
    objects: ObjectSet,
    /// Those of the objects that have not been passed on.
    pending: Vec<Word>,
    successors: Vec<Pointer>,
    /// Pointers that a constraint has given some of the objects to. Only explanations follow these edges.
    partial_successors: Vec<Pointer>,
    constraints: Vec<Constraint<'p>>,
    filter: Option<FilterId>,
    role: Role<'p>,
}

#[derive(Clone, Copy)]
struct FilterId(usize);

pub struct PointerGraph<'p> {
    supertypes: Supertypes<'p>,
    objects: Vec<AbstractObject<'p>>,
    entries: Vec<Entry<'p>>,
    /// For each pointer itself, or the one that it has been merged into.
    parents: Vec<Pointer>,
    edges: FxHashSet<(Pointer, Pointer)>,
    /// The pointers that have gained pending objects since the wave began.
    changed: Vec<Pointer>,
    /// The pointers that the wave has yet to visit, the next one last.
    wave: Vec<Pointer>,
    /// For a pool, the objects whose contents it is and that the library has been given.
    sharers: FxHashMap<Pointer, ObjectSet>,
    /// Room for the words of one set, and for those of them that are new to another.
    scratch: Vec<Word>,
    fresh: Vec<Word>,
    /// The constraints that have objects to deal with.
    due: VecDeque<(Constraint<'p>, Rc<[Word]>)>,
    filters: Vec<TypeFilter>,
    filter_of_type: FxHashMap<Type, FilterId>,
    /// Words of sets that have been handled.
    pub steps: usize,
    /// About the memory in use.
    pub bytes: usize,
}

impl Pointer {
    fn index(self) -> usize {
        self.0 as usize
    }
}

impl AbstractObject<'_> {
    pub fn object_type(self) -> ObjectType {
        ObjectType { ty: self.ty, is_exact: matches!(self.creation, Creation::New(..)) }
    }
}

impl<'p> Entry<'p> {
    fn new(role: Role<'p>, filter: Option<FilterId>) -> Self {
        Self {
            objects: ObjectSet::default(),
            pending: Vec::new(),
            successors: Vec::new(),
            partial_successors: Vec::new(),
            constraints: Vec::new(),
            filter,
            role,
        }
    }

    /// What it would cost to move it into another.
    fn weight(&self) -> usize {
        self.successors.len() + self.objects.size()
    }
}

impl<'p> PointerGraph<'p> {
    pub fn new(program: &'p Program) -> Self {
        Self {
            supertypes: Supertypes::new(program),
            objects: Vec::new(),
            entries: Vec::new(),
            parents: Vec::new(),
            edges: FxHashSet::default(),
            changed: Vec::new(),
            wave: Vec::new(),
            sharers: FxHashMap::default(),
            scratch: Vec::new(),
            fresh: Vec::new(),
            due: VecDeque::new(),
            filters: Vec::new(),
            filter_of_type: FxHashMap::default(),
            steps: 0,
            bytes: 0,
        }
    }

    pub fn new_object(&mut self, object: AbstractObject<'p>) -> ObjectId {
        let id = ObjectId(self.objects.len() as u32);
        self.objects.push(object);
        id
    }

    /// A pointer that takes only objects of this type.
    pub fn new_pointer(&mut self, role: Role<'p>, ty: Type) -> Pointer {
        let filter = if ty == Type::object() { None } else { Some(self.filter_for(ty)) };
        let pointer = Pointer(self.entries.len() as u32);
        self.entries.push(Entry::new(role, filter));
        self.parents.push(pointer);
        self.bytes += size_of::<Entry>();
        pointer
    }

    fn filter_for(&mut self, ty: Type) -> FilterId {
        *self.filter_of_type.entry(ty).or_insert_with(|| {
            self.filters.push(TypeFilter::new(ty));
            FilterId(self.filters.len() - 1)
        })
    }

    pub fn object(&self, id: ObjectId) -> AbstractObject<'p> {
        self.objects[id.index()]
    }

    /// The pointer that stands for all that this one has been merged with.
    pub fn find(&self, mut pointer: Pointer) -> Pointer {
        while self.parents[pointer.index()] != pointer {
            pointer = self.parents[pointer.index()];
        }
        pointer
    }

    fn entry(&self, pointer: Pointer) -> &Entry<'p> {
        &self.entries[self.find(pointer).index()]
    }

    fn entry_mut(&mut self, pointer: Pointer) -> &mut Entry<'p> {
        let root = self.find(pointer);
        &mut self.entries[root.index()]
    }

    pub fn objects_at(&self, pointer: Pointer) -> &ObjectSet {
        &self.entry(pointer).objects
    }

    pub fn role(&self, pointer: Pointer) -> Role<'p> {
        self.entry(pointer).role
    }

    pub fn add_object(&mut self, pointer: Pointer, object: ObjectId) {
        self.add_words(pointer, &[object.word()]);
    }

    /// The words ascend.
    pub fn add_words(&mut self, pointer: Pointer, words: &[Word]) {
        let pointer = self.find(pointer);
        let entry = &mut self.entries[pointer.index()];
        let mut filter = entry.filter.map(|filter| &mut self.filters[filter.0]);
        let fresh = &mut self.fresh;
        fresh.clear();
        for &word in words {
            let passing = filter.as_mut().map_or(word.bits, |it| it.passing(word, &self.objects, &mut self.supertypes));
            if passing != 0 {
                let bits = passing & !entry.objects.bits(word.index);
                if bits != 0 {
                    fresh.push(Word { bits, ..word });
                }
            }
        }
        self.steps += 1 + words.len();

        if fresh.is_empty() {
            return;
        }
        let old_size = entry.objects.size();
        entry.objects.insert_all(fresh);
        self.bytes += entry.objects.size().saturating_sub(old_size) * size_of::<u64>();
        // An edge or a constraint that is added later catches up by itself.
        if entry.successors.is_empty() && entry.constraints.is_empty() {
            return;
        }
        if entry.pending.is_empty() {
            self.changed.push(pointer);
        }
        entry.pending.extend_from_slice(fresh);
    }

    pub fn add_edge(&mut self, from: Pointer, to: Pointer) {
        let from = self.find(from);
        let to = self.find(to);
        if from == to || !self.edges.insert((from, to)) {
            return;
        }
        let source = &mut self.entries[from.index()];
        source.successors.push(to);
        let mut words = mem::take(&mut self.scratch);
        source.objects.copy_words(&mut words);
        self.bytes += 4 * size_of::<Pointer>();
        self.add_words(to, &words);
        self.scratch = words;
    }

    /// Notes, for explanations, that some objects go this way.
    pub fn add_partial_edge(&mut self, from: Pointer, to: Pointer) {
        self.entry_mut(from).partial_successors.push(to);
    }

    pub fn add_constraint(&mut self, pointer: Pointer, constraint: Constraint<'p>) {
        let entry = self.entry_mut(pointer);
        entry.constraints.push(constraint);
        // It does no harm that the pending objects come to it once more.
        if !entry.objects.is_empty() {
            let mut words = Vec::new();
            entry.objects.copy_words(&mut words);
            self.due.push_back((constraint, words.into()));
        }
    }

    /// The objects for which nothing is left to do when they are shared with this pool.
    pub fn sharers(&self, pool: Pointer) -> Option<&ObjectSet> {
        self.sharers.get(&self.find(pool))
    }

    pub fn add_sharer(&mut self, pool: Pointer, object: ObjectId) {
        self.sharers.entry(self.find(pool)).or_default().insert(object.word());
    }

    /// A constraint, with objects that it has not been applied to.
    pub fn next_due(&mut self) -> Option<(Constraint<'p>, Rc<[Word]>)> {
        self.due.pop_front()
    }

    /// Makes one pointer of two that have no filter, and no constraint but that of being a pool.
    pub fn merge(&mut self, left: Pointer, right: Pointer) {
        let left = self.find_and_shorten(left);
        let right = self.find_and_shorten(right);
        if left == right {
            return;
        }
        if self.entry(left).weight() >= self.entry(right).weight() {
            self.absorb(left, right);
        } else {
            self.absorb(right, left);
        }
    }

    fn find_and_shorten(&mut self, pointer: Pointer) -> Pointer {
        let root = self.find(pointer);
        self.parents[pointer.index()] = root;
        root
    }

    fn absorb(&mut self, kept: Pointer, lost: Pointer) {
        let absorbed = mem::replace(&mut self.entries[lost.index()], Entry::new(Role::Plumbing, None));
        self.parents[lost.index()] = kept;
        let words: Vec<_> = absorbed.objects.words().collect();
        self.add_words(kept, &words);
        if let Some(sharers) = self.sharers.remove(&lost) {
            self.sharers.entry(kept).or_default().extend(&sharers);
        }
        self.entry_mut(kept).partial_successors.extend(absorbed.partial_successors);
        for successor in absorbed.successors {
            self.add_edge(kept, successor);
        }
        let was_pool = !absorbed.constraints.is_empty();
        if was_pool && self.entry(kept).constraints.is_empty() {
            self.add_constraint(kept, Constraint::Library(LibraryUse::InPool(kept)));
        }
    }

    /// Passes on what is pending at the next pointer that has anything; false if there is none.
    pub fn propagate(&mut self) -> bool {
        let Some(pointer) = self.next_with_pending() else { return false };
        let entry = &mut self.entries[pointer.index()];
        let mut fresh = mem::take(&mut entry.pending);
        coalesce(&mut fresh);
        if !entry.constraints.is_empty() {
            let shared: Rc<[_]> = fresh[..].into();
            self.due.extend(entry.constraints.iter().map(|&constraint| (constraint, Rc::clone(&shared))));
        }

        let mut successors = mem::take(&mut entry.successors);
        self.drop_merged(&mut successors);
        for &successor in successors.iter().filter(|&&successor| successor != pointer) {
            self.add_words(successor, &fresh);
        }
        self.entries[pointer.index()].successors = successors;
        true
    }

    fn next_with_pending(&mut self) -> Option<Pointer> {
        loop {
            if self.wave.is_empty() {
                self.plan_wave();
            }
            let pointer = self.wave.pop()?;
            if !self.entries[pointer.index()].pending.is_empty() {
                return Some(pointer);
            }
        }
    }

    /// A depth-first search from the pointers with pending objects, whose postorder is the wave.
    fn plan_wave(&mut self) {
        let mut seen = FixedBitSet::with_capacity(self.entries.len());
        let mut path = Vec::new();
        for start in mem::take(&mut self.changed) {
            if !self.entries[start.index()].pending.is_empty() && !seen.put(start.index()) {
                path.push((start, self.entries[start.index()].successors.iter()));
            }
            while let Some((pointer, successors)) = path.last_mut() {
                let Some(&successor) = successors.next() else {
                    self.wave.push(*pointer);
                    path.pop();
                    continue;
                };
                let successor = self.find(successor);
                if !seen.put(successor.index()) {
                    path.push((successor, self.entries[successor.index()].successors.iter()));
                }
            }
        }
    }

    /// Leaves one of each group of pointers that have been merged.
    fn drop_merged(&self, pointers: &mut Vec<Pointer>) {
        if pointers.iter().all(|&pointer| self.find(pointer) == pointer) {
            return;
        }
        for pointer in pointers.iter_mut() {
            *pointer = self.find(*pointer);
        }
        pointers.sort_unstable();
        pointers.dedup();
    }

    /// A shortest path for the object from one of `starts` to `end`, with both its ends.
    pub fn shortest_path(&self, object: ObjectId, starts: &[Pointer], end: Pointer) -> Option<Vec<Pointer>> {
        let end = self.find(end);
        let mut predecessors = FxHashMap::default();
        let mut pending: VecDeque<_> = starts.iter().map(|&start| (self.find(start), None)).collect();
        while let Some((pointer, predecessor)) = pending.pop_front() {
            let entry = self.entry(pointer);
            if !entry.objects.contains(object) || predecessors.contains_key(&pointer) {
                continue;
            }
            predecessors.insert(pointer, predecessor);
            if pointer == end {
                let mut path: Vec<_> = std::iter::successors(Some(end), |later| predecessors[later]).collect();
                path.reverse();
                return Some(path);
            }
            for &successor in entry.successors.iter().chain(&entry.partial_successors) {
                pending.push_back((self.find(successor), Some(pointer)));
            }
        }
        None
    }
}
