//! The heap: one vector of words, holding the null object, then the nursery, then the old space.
//!
//! A reference is a word's index, so the vector can grow and be copied without touching an object.
//!
//! Objects are allocated in the nursery by bumping `top`. A minor collection ([`evacuate`]) copies its survivors to
//! the end of the old space, and a major one ([`compact`]) slides the old space together.
//!
//! The VM sometimes needs a small object where it cannot collect, such as an exception in the middle of an
//! instruction. It then *overdraws* the heap, and collects as soon as the thread is at a safepoint.
//!
//! Invariants:
//! - The nursery is zero from `top` on, so allocating there only writes a header.
//! - Every cell of the old space that refers to the nursery is in `remembered`.
//! - Objects move only in [`Heap::collect`], which is given every root.
//! - No object lies beyond [`ADDRESSABLE_WORDS`], so a reference never wraps.

mod compact;
mod evacuate;
mod object;
mod reachability;
mod sweep;
#[cfg(test)]
mod tests;
mod weak;

use std::ops::Range;

pub use object::{ARRAY_ELEMENTS, ARRAY_LENGTH, ClassId, HEADER_BYTES, LOCK_WORD, Offset, Ref, Shape, Shapes, Storage};
use sweep::Gaps;
pub use sweep::LiveObjects;
use weak::WeakTable;

use crate::limits;

const WORD_BYTES: usize = 8;
/// Null's header and length. Its length is 0, so a bounds check is a null check too.
const NULL_WORDS: usize = 2;
const NURSERY_WORDS: usize = (2 << 20) / WORD_BYTES;
/// The old space is first collected at this size, and then whenever it has doubled.
const FIRST_MAJOR_WORDS: usize = (8 << 20) / WORD_BYTES;
const REMEMBERED_CELLS: usize = 1024;
/// The words that a [`Ref`] can name.
const ADDRESSABLE_WORDS: usize = u32::MAX as usize;
/// The heap is exhausted once this many collections in a row have failed to pay back an overdraft. One or two
/// failures are what it takes to throw an ordinary `OutOfMemoryError`, from which a program may recover.
const UNPAID_OVERDRAFTS: u32 = 3;

// What the largest heap leaves unaddressed has to hold the nursery, its survivors and any overdraft.
const _: () = assert!(limits::HEAP_BYTES + (1 << 30) < ADDRESSABLE_WORDS as u64 * WORD_BYTES as u64);

#[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
pub enum Collection {
    #[default]
    Generational,
    /// Collects the whole heap before every allocation, to flush out a missing root.
    Always,
    /// Objects never move and the vector stays short, which suits a search that copies it at every step. Garbage goes
    /// only when [`Heap::sweep`] is called.
    OnRequest,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Statistics {
    pub minor_collections: u64,
    pub major_collections: u64,
    pub peak_bytes: u64,
    /// The most that was left after a major collection.
    pub peak_live_bytes: u64,
}

/// Calls its argument on every root of the set. A collection may do that more than once.
pub type Roots<'a> = dyn FnMut(RootSet, &mut dyn FnMut(&mut Ref)) + 'a;

/// The roots that a collector needs. It does not mind getting others too.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum RootSet {
    All,
    /// Those into the nursery, which ends at this word. None is older than the last collection.
    Young {
        end: usize,
    },
}

impl RootSet {
    pub fn includes(self, object: Ref) -> bool {
        match self {
            Self::All => true,
            Self::Young { end } => object.index() < end,
        }
    }
}

#[derive(Clone)]
pub struct Heap {
    words: Vec<u64>,
    collection: Collection,
    /// The next free word of the nursery, and the word at which allocating there stops.
    pub top: usize,
    pub limit: usize,
    /// The first word of the old space.
    pub young_end: usize,
    /// The next free word of the old space, and the word at which a major collection is due.
    old_top: usize,
    next_major: usize,
    /// The limit on live data.
    max_words: usize,
    /// Cells, counted in half words.
    pub remembered: Vec<usize>,
    overdrawn: bool,
    /// How many collections of an overdrawn heap have found no room, since the last that found some.
    unpaid_overdrafts: u32,
    pub identity_hashes: WeakTable,
    /// Names for objects that stay the same when they move.
    pub serials: WeakTable,
    /// The arrays and library objects that the user's code has passed to the library, in an observed run.
    pub lent: WeakTable,
    gaps: Gaps,
    statistics: Statistics,
}

impl Heap {
    pub fn new(max_bytes: u64, collection: Collection) -> Self {
        let max_bytes = max_bytes.min(limits::HEAP_BYTES);
        let max_words = usize::try_from(max_bytes).unwrap_or(usize::MAX) / WORD_BYTES;
        let nursery = match collection {
            Collection::Generational => NURSERY_WORDS.min(max_words / 4),
            Collection::Always => 512,
            Collection::OnRequest => 0,
        };
        let end = NULL_WORDS + nursery;
        let moves = collection != Collection::OnRequest;
        let mut heap = Self {
            words: vec![0; end],
            collection,
            top: NULL_WORDS,
            limit: if collection == Collection::Generational { end } else { NULL_WORDS },
            young_end: if moves { end } else { ADDRESSABLE_WORDS },
            old_top: end,
            next_major: end + FIRST_MAJOR_WORDS.min(max_words),
            max_words,
            remembered: Vec::with_capacity(if moves { REMEMBERED_CELLS } else { 0 }),
            overdrawn: false,
            unpaid_overdrafts: 0,
            identity_hashes: WeakTable::default(),
            serials: WeakTable::default(),
            lent: WeakTable::default(),
            gaps: Gaps::default(),
            statistics: Statistics::default(),
        };
        // No thread can take this lock, which sends a monitor operation on null to its slow path.
        heap.set_lock_word(Ref::NULL, u32::MAX);
        heap
    }

    pub fn moves_objects(&self) -> bool {
        self.collection != Collection::OnRequest
    }

    /// The address of word 0, good until the next allocation or collection.
    pub fn base(&mut self) -> *mut u64 {
        self.words.as_mut_ptr()
    }

    /// As [`Self::base`]. The word after the last object may be read too.
    #[cfg(native_tier)]
    pub fn base_with_spare_word(&mut self) -> *mut u64 {
        self.words.reserve_exact(1);
        self.base()
    }

    /// Whether objects of this many words in all can be allocated without a collection.
    pub fn has_room(&mut self, words: usize) -> bool {
        if !self.moves_objects() {
            self.find_gap(words) || (self.top + words <= self.max_words && self.extend_nursery(words))
        } else if self.is_large(words) {
            self.old_top + words <= self.next_major && self.extend(self.old_top + words)
        } else {
            self.top + words <= self.limit
        }
    }

    /// A zeroed object. Unless [`Self::has_room`] has said yes, this may overdraw the heap.
    pub fn allocate(&mut self, class: ClassId, words: usize) -> Ref {
        if !self.moves_objects() && !self.find_gap(words) && self.top + words > self.limit {
            self.limit = self.top + words;
            self.words.resize(self.limit, 0);
        }
        let start = if self.top + words <= self.limit && !self.is_large(words) {
            self.take_from_nursery(words)
        } else {
            self.take_from_old_space(words)
        };
        assert!(start + words <= ADDRESSABLE_WORDS, "an overdraft is far smaller than what the limit leaves");
        let object = Ref(start as u32);
        self.set_class(object, class);
        object
    }

    fn take_from_nursery(&mut self, words: usize) -> usize {
        let start = self.top;
        self.top += words;
        self.overdrawn |= !self.moves_objects() && self.top > self.max_words;
        start
    }

    fn take_from_old_space(&mut self, words: usize) -> usize {
        let start = self.old_top;
        self.old_top += words;
        // A small object comes here only because the nursery is full.
        self.overdrawn |= !self.is_large(words) || self.old_top > self.next_major;
        // Compaction leaves stale words behind.
        let stale_end = self.old_top.min(self.words.len());
        self.words[start..stale_end].fill(0);
        self.words.resize(self.words.len().max(self.old_top), 0);
        start
    }

    /// Whether an allocation that failed might have succeeded, had this heap just been swept.
    pub fn only_garbage_is_in_the_way(&self, words: usize) -> bool {
        !self.moves_objects() && (self.overdrawn || (1..self.max_words).contains(&words))
    }

    /// Whether [`Self::allocate`] has gone past the point at which a collection was due.
    pub fn is_overdrawn(&self) -> bool {
        self.overdrawn
    }

    /// Whether the live data has stayed past the limit for so long that not even the VM may allocate any more.
    pub fn is_exhausted(&self) -> bool {
        self.unpaid_overdrafts >= UNPAID_OVERDRAFTS
    }

    /// Makes room for an object of `wanted` words, and says whether there is any. `thorough` forces a major collection.
    pub fn collect(&mut self, shapes: &Shapes, roots: &mut Roots, wanted: usize, thorough: bool) -> bool {
        if !self.moves_objects() {
            return false;
        }
        self.note_peak();
        self.evacuate_nursery(shapes, roots);
        let always = self.collection == Collection::Always;
        let major_is_due = self.old_top + wanted > self.next_major;
        if thorough || always || major_is_due || !self.is_within_limit(wanted) {
            self.compact_old_space(shapes, roots);
            self.plan_next_major(wanted);
        }

        let has_room = self.is_within_limit(wanted);
        self.limit = match (has_room, always) {
            (true, false) => self.young_end,
            (true, true) => self.young_end.min(self.top + wanted),
            (false, _) => self.top,
        };
        if has_room {
            self.unpaid_overdrafts = 0;
        } else if self.overdrawn {
            self.unpaid_overdrafts = self.unpaid_overdrafts.saturating_add(1);
        }
        self.overdrawn = false;
        has_room
    }

    /// Whether the old space may grow by `wanted` words, and the system has room for the next survivors too.
    fn is_within_limit(&mut self, wanted: usize) -> bool {
        let end = self.old_top + wanted;
        let nursery = self.young_end - NULL_WORDS;
        end - self.young_end <= self.max_words && self.reserve(end + 2 * nursery)
    }

    fn plan_next_major(&mut self, wanted: usize) {
        let live = self.old_top - self.young_end;
        self.statistics.peak_live_bytes = self.statistics.peak_live_bytes.max((live * WORD_BYTES) as u64);
        let allowance = (2 * live).max(FIRST_MAJOR_WORDS).max(live + wanted);
        self.next_major = self.young_end + allowance.min(self.max_words);
    }

    pub fn used_bytes(&self) -> u64 {
        let words = if self.moves_objects() {
            (self.top - NULL_WORDS) + (self.old_top - self.young_end)
        } else {
            self.unmoved_words()
        };
        (words * WORD_BYTES) as u64
    }

    pub fn max_bytes(&self) -> u64 {
        (self.max_words * WORD_BYTES) as u64
    }

    /// Of all objects as they lie, dead ones too.
    pub fn hash_of_contents(&self) -> u64 {
        let hash = |space: Range<usize>| xxhash_rust::xxh3::xxh3_64(bytemuck::cast_slice(&self.words[space]));
        hash(0..self.top).wrapping_add(hash(self.young_end.min(self.old_top)..self.old_top))
    }

    pub fn statistics(&self) -> Statistics {
        Statistics { peak_bytes: self.statistics.peak_bytes.max(self.used_bytes()), ..self.statistics }
    }

    /// Every object, dead ones too.
    pub fn objects<'a>(&'a self, shapes: &'a Shapes) -> impl Iterator<Item = Ref> + 'a {
        let nursery = NULL_WORDS..self.extent();
        let old_space = self.young_end.min(self.old_top)..self.old_top;
        self.objects_in(shapes, nursery).chain(self.objects_in(shapes, old_space))
    }

    fn objects_in<'a>(&'a self, shapes: &'a Shapes, mut space: Range<usize>) -> impl Iterator<Item = Ref> + 'a {
        std::iter::from_fn(move || {
            // A sweep leaves gaps of zeros.
            space.start = space.clone().find(|&word| self.words[word] != 0)?;
            let object = Ref(space.start as u32);
            space.start += self.size_of(shapes, object);
            Some(object)
        })
    }

    /// Records that an old object's cell now refers to the nursery.
    fn remember(&mut self, cell: usize) {
        if self.remembered.len() == self.remembered.capacity() {
            // A loop can store into the same cells for ever without allocating.
            self.remembered.sort_unstable();
            self.remembered.dedup();
            self.remembered.reserve(self.remembered.len().max(1));
        }
        self.remembered.push(cell);
    }

    fn is_young(&self, object: Ref) -> bool {
        !object.is_null() && object.index() < self.young_end
    }

    fn is_large(&self, words: usize) -> bool {
        self.moves_objects() && words > (self.young_end - NULL_WORDS) / 4
    }

    fn note_peak(&mut self) {
        self.statistics.peak_bytes = self.statistics.peak_bytes.max(self.used_bytes());
    }

    fn extend_nursery(&mut self, words: usize) -> bool {
        const STEP: usize = 32;
        if self.top + words > self.limit && self.extend(self.top + words + STEP) {
            self.limit = self.words.len();
        }
        self.top + words <= self.limit
    }

    fn extend(&mut self, length: usize) -> bool {
        let reserved = self.reserve(length);
        if reserved && length > self.words.len() {
            self.words.resize(length, 0);
        }
        reserved
    }

    /// Asks the system for address space, which it may refuse. Pages cost memory only once they are written.
    fn reserve(&mut self, length: usize) -> bool {
        let more = length.saturating_sub(self.words.len());
        self.words.try_reserve(more).is_ok() || self.words.try_reserve_exact(more).is_ok()
    }
}
