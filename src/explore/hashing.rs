//! The 128-bit hashes that fingerprints are made of.

use bytemuck::cast_slice;
use xxhash_rust::xxh3::xxh3_128;

pub fn hash_words(words: &[u64]) -> u128 {
    xxh3_128(cast_slice(words))
}

pub fn halves(hash: u128) -> [u64; 2] {
    [hash as u64, (hash >> 64) as u64]
}

/// A hash of entries that come in no fixed order, as from a hash table: the sum of their hashes.
#[derive(Default)]
pub struct UnorderedHash {
    sum: u128,
    /// The entry being added. Kept for its allocation.
    entry: Vec<u64>,
}

impl UnorderedHash {
    pub fn add(&mut self, words: impl IntoIterator<Item = u64>) {
        self.entry.clear();
        self.entry.extend(words);
        self.sum = self.sum.wrapping_add(hash_words(&self.entry));
    }

    /// Returns the hash, and starts again with no entries.
    pub fn finish(&mut self) -> u128 {
        std::mem::take(&mut self.sum)
    }
}
