//! Sets of abstract objects: bit sets that keep only their nonzero words while those are few.

/// A set with more words than this keeps them all, so that each is found at once.
const SPARSE_WORDS: usize = 12;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct ObjectId(pub u32);

/// At most one of the two is in use.
#[derive(Clone, Default)]
pub struct ObjectSet {
    /// Ascending by index.
    sparse: Vec<Word>,
    dense: Vec<u64>,
}

/// Up to 64 objects with neighbouring numbers.
#[derive(Clone, Copy)]
pub struct Word {
    pub index: usize,
    pub bits: u64,
}

impl ObjectId {
    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub fn word(self) -> Word {
        Word { index: (self.0 / u64::BITS) as usize, bits: 1 << (self.0 % u64::BITS) }
    }
}

impl Word {
    pub fn members(self) -> impl Iterator<Item = ObjectId> {
        // Each step clears the lowest bit.
        let rests = std::iter::successors(Some(self.bits), |rest| Some(rest & rest.wrapping_sub(1)));
        let first = self.index as u32 * u64::BITS;
        rests.take_while(|&rest| rest != 0).map(move |rest| ObjectId(first + rest.trailing_zeros()))
    }
}

/// Sorts the words, and makes one of those that have the same index.
pub fn coalesce(words: &mut Vec<Word>) {
    if words.is_sorted_by(|earlier, later| earlier.index < later.index) {
        return;
    }
    // They are a few ascending runs, which a stable sort merges.
    words.sort_by_key(|word| word.index);
    words.dedup_by(|later, earlier| {
        let is_same = later.index == earlier.index;
        if is_same {
            earlier.bits |= later.bits;
        }
        is_same
    });
}

impl ObjectSet {
    pub fn of(object: ObjectId) -> Self {
        Self::from_iter([object])
    }

    pub fn is_empty(&self) -> bool {
        self.size() == 0
    }

    /// The words that it takes.
    pub fn size(&self) -> usize {
        2 * self.sparse.len() + self.dense.len()
    }

    /// The nonzero words, ascending.
    pub fn words(&self) -> impl Iterator<Item = Word> {
        let dense = self.dense.iter().enumerate().map(|(index, &bits)| Word { index, bits });
        self.sparse.iter().copied().chain(dense.filter(|word| word.bits != 0))
    }

    pub fn iter(&self) -> impl Iterator<Item = ObjectId> {
        self.words().flat_map(Word::members)
    }

    #[inline]
    pub fn bits(&self, index: usize) -> u64 {
        match self.dense.get(index) {
            Some(&bits) => bits,
            None => self.sparse.iter().find(|word| word.index == index).map_or(0, |word| word.bits),
        }
    }

    pub fn contains(&self, object: ObjectId) -> bool {
        let word = object.word();
        self.bits(word.index) & word.bits != 0
    }

    pub fn intersects(&self, other: &Self) -> bool {
        let (small, large) = if self.size() <= other.size() { (self, other) } else { (other, self) };
        if !small.dense.is_empty() && !large.dense.is_empty() {
            return small.dense.iter().zip(&large.dense).any(|(ours, theirs)| ours & theirs != 0);
        }
        let (sparse, other) = if small.dense.is_empty() { (small, large) } else { (large, small) };
        sparse.sparse.iter().any(|word| word.bits & other.bits(word.index) != 0)
    }

    /// Puts the nonzero words in `words`, in the place of what was there.
    pub fn copy_words(&self, words: &mut Vec<Word>) {
        words.clone_from(&self.sparse);
        words.reserve(self.dense.len());
        for (index, &bits) in self.dense.iter().enumerate() {
            if bits != 0 {
                words.push(Word { index, bits });
            }
        }
    }

    pub fn intersection(&self, other: &Self) -> Self {
        self.words().map(|word| Word { bits: word.bits & other.bits(word.index), ..word }).collect()
    }

    pub fn without(&self, other: &Self) -> Self {
        self.words().map(|word| Word { bits: word.bits & !other.bits(word.index), ..word }).collect()
    }

    pub fn extend(&mut self, other: &Self) {
        for word in other.words() {
            self.insert(word);
        }
    }

    /// Adds the objects of nonzero words that ascend.
    pub fn insert_all(&mut self, words: &[Word]) {
        if self.dense.is_empty() && words.len() <= SPARSE_WORDS {
            words.iter().for_each(|&word| self.insert(word));
            return;
        }
        // The highest comes first, so that the vector grows once.
        for &word in words.iter().rev() {
            self.insert_dense(word);
        }
        self.make_dense();
    }

    /// Adds the objects of a nonzero word.
    pub fn insert(&mut self, word: Word) {
        if !self.dense.is_empty() {
            self.insert_dense(word);
            return;
        }
        match self.sparse.binary_search_by_key(&word.index, |word| word.index) {
            Ok(position) => self.sparse[position].bits |= word.bits,
            Err(position) if self.sparse.len() < SPARSE_WORDS => self.sparse.insert(position, word),
            Err(_) => {
                self.make_dense();
                self.insert_dense(word);
            }
        }
    }

    fn make_dense(&mut self) {
        // The highest comes first, so that the vector grows once.
        for word in std::mem::take(&mut self.sparse).into_iter().rev() {
            self.insert_dense(word);
        }
    }

    fn insert_dense(&mut self, Word { index, bits }: Word) {
        if index >= self.dense.len() {
            self.dense.resize(index + 1, 0);
        }
        self.dense[index] |= bits;
    }
}

impl FromIterator<Word> for ObjectSet {
    fn from_iter<I: IntoIterator<Item = Word>>(words: I) -> Self {
        let mut set = Self::default();
        for word in words.into_iter().filter(|word| word.bits != 0) {
            set.insert(word);
        }
        set
    }
}

impl FromIterator<ObjectId> for ObjectSet {
    fn from_iter<I: IntoIterator<Item = ObjectId>>(objects: I) -> Self {
        objects.into_iter().map(ObjectId::word).collect()
    }
}
