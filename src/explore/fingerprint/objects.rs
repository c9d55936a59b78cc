//! The objects of a state as words in which nothing depends on an address, a class's id or a thread's id.

use std::rc::Rc;

use bytemuck::cast_slice_mut;
use rustc_hash::FxHashSet;

use crate::engine::Machine;
use crate::engine::action::ObjectId;
use crate::engine::linker::{Key, Linker, Mark, ThreadIdentity};
use crate::explore::numbering::Numbering;
use crate::heap::{ARRAY_ELEMENTS, ClassId, Heap, Offset, Ref, Shape, Storage};
use crate::program::names;
use crate::threads::{Life, LockWord, ThreadId, Threads};

/// The classes whose objects are not hashed as they lie in memory.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Ordinary,
    /// A `Class` object holds its class's id. The static that refers to it has said which class that is.
    Mirror,
    Thread,
    /// Its one field is an array whose order makes no difference.
    Unordered,
}

/// Keeps its buffers, and what it knows of classes, from one state to the next.
#[derive(Default)]
pub struct ObjectWalk {
    /// By class.
    kinds: Vec<Option<Kind>>,
    /// By class: the fields that nothing has been seen to read. Good for as long as `fields_read` stays the same.
    unread_fields: Vec<Option<Vec<Offset>>>,
    fields_read: Rc<FxHashSet<Key>>,
    leaves_out_unread: bool,
    /// How many of the numbered objects have had their contents added. The others are the queue of the walk.
    scanned: usize,
    /// The arrays of the unordered objects that have been met, whose elements are added last.
    unordered: Vec<Ref>,
    /// The threads that the objects name, as holders of their monitors or as their own, before those have ranks.
    named_threads: Vec<ThreadId>,
    /// The fields to leave out of a `Thread`, if threads are alike.
    left_out: Option<ThreadIdentity>,
}

impl ObjectWalk {
    /// If `fields_read` is given, the fields that may go unread and are not among them are left out.
    pub fn begin(&mut self, left_out: Option<ThreadIdentity>, fields_read: Option<&Rc<FxHashSet<Key>>>) {
        self.scanned = 0;
        self.named_threads.clear();
        self.left_out = left_out;
        self.leaves_out_unread = fields_read.is_some();
        if let Some(fields_read) = fields_read.filter(|fields| !Rc::ptr_eq(fields, &self.fields_read)) {
            self.fields_read = fields_read.clone();
            self.unread_fields.clear();
        }
    }

    pub fn is_done(&self, numbering: &Numbering) -> bool {
        self.scanned == numbering.objects().len() && self.unordered.is_empty()
    }

    /// Adds the contents of the objects that have been reached, and of all that they reach but through an unordered one.
    pub fn add_reached(&mut self, machine: &Machine, numbering: &mut Numbering, words: &mut Vec<u64>) {
        while let Some(&object) = numbering.objects().get(self.scanned) {
            self.scanned += 1;
            self.add_object(machine, Ref(object.0), numbering, words);
        }
    }

    /// Adds all that is left. By now the threads have numbered the members of the unordered objects that they use.
    pub fn add_rest(&mut self, machine: &Machine, numbering: &mut Numbering, words: &mut Vec<u64>) {
        self.add_reached(machine, numbering, words);
        let heap = &machine.state.heap;
        while let Some(array) = self.unordered.pop() {
            words.push(heap.length(array) as u64);
            let start = words.len();
            for index in 0..heap.length(array) {
                let member = heap.load_reference(array, Storage::Reference.element_offset(index));
                words.push(numbering.reach(ObjectId(member.0)).into());
            }
            words[start..].sort_unstable();
            self.add_reached(machine, numbering, words);
        }
        words.extend(self.named_threads.drain(..).map(|thread| numbering.rank(thread)));
    }

    fn add_object(&mut self, machine: &Machine, object: Ref, numbering: &mut Numbering, words: &mut Vec<u64>) {
        let Machine { linker, state, .. } = machine;
        let heap = &state.heap;
        let class = heap.class_of(object);
        words.push(linker[class].key.0);

        let start = words.len();
        words.extend_from_slice(heap.words_of(&linker.shapes, object));
        let copy = &mut words[start..];
        // The identity hash takes the place of the class's id in the header.
        let identity = heap.identity_hashes.get(object).map_or(0, |hash| u64::from(hash) + 1);
        let lock_word = LockWord(heap.lock_word(object));
        self.named_threads.extend(lock_word.owner());
        copy[0] = (identity << 32) | u64::from(lock_word.without_owner());

        let half_words: &mut [u32] = cast_slice_mut(copy);
        if self.leaves_out_unread && !linker[class].is_library {
            for &offset in self.unread_fields(linker, class) {
                half_words[half_word(offset)] = 0;
            }
        }
        match self.kind(linker, class) {
            Kind::Ordinary => {}
            Kind::Mirror => half_words[2..4].fill(0),
            Kind::Thread => self.make_anonymous(heap, object, half_words),
            Kind::Unordered => self.put_off_members(&linker.shapes[class], half_words),
        }
        match &linker.shapes[class] {
            Shape::Instance { references, .. } => {
                for &offset in references.iter() {
                    let reference = &mut half_words[half_word(offset)];
                    *reference = numbering.reach(ObjectId(*reference));
                }
            }
            Shape::Array(Storage::Reference) => {
                for reference in &mut half_words[half_word(ARRAY_ELEMENTS)..][..heap.length(object)] {
                    *reference = numbering.reach(ObjectId(*reference));
                }
            }
            Shape::Array(_) => {}
        }
    }

    fn make_anonymous(&mut self, heap: &Heap, thread: Ref, half_words: &mut [u32]) {
        if let Life::Alive(id) = Threads::life(heap, thread) {
            half_words[half_word(Threads::LIFE)] = 1;
            self.named_threads.push(id);
        }
        if let Some(ThreadIdentity { name, id }) = self.left_out {
            half_words[half_word(name)] = 0;
            half_words[half_word(id)..][..2].fill(0);
        }
    }

    fn put_off_members(&mut self, shape: &Shape, half_words: &mut [u32]) {
        if let Shape::Instance { references, .. } = shape
            && let [field] = references[..]
        {
            self.unordered.push(Ref(std::mem::take(&mut half_words[half_word(field)])));
        }
    }

    fn unread_fields(&mut self, linker: &Linker, class: ClassId) -> &[Offset] {
        if self.unread_fields.len() <= class.index() {
            self.unread_fields.resize(class.index() + 1, None);
        }
        self.unread_fields[class.index()].get_or_insert_with(|| {
            let fields = linker.fields_that_may_go_unread(class).into_iter();
            fields.filter(|(key, _)| !self.fields_read.contains(key)).map(|(_, offset)| offset).collect()
        })
    }

    fn kind(&mut self, linker: &Linker, class: ClassId) -> Kind {
        if self.kinds.len() <= class.index() {
            self.kinds.resize(class.index() + 1, None);
        }
        *self.kinds[class.index()].get_or_insert_with(|| match linker[class].declaration {
            _ if linker[class].ty.is_array() => Kind::Ordinary,
            Some(class) if class.name == names::class() => Kind::Mirror,
            Some(class) if linker.program.is_subclass(class.name, names::thread()) => Kind::Thread,
            Some(class) if linker.is_marked(class, Mark::Unordered) => Kind::Unordered,
            _ => Kind::Ordinary,
        })
    }
}

fn half_word(offset: Offset) -> usize {
    offset.0 as usize / size_of::<u32>()
}
