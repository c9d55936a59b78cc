//! Interned names. Reading a large jar is mostly interning, on all cores.
//!
//! From a text to its symbol leads a hash table, which is cut into shards that each have a lock. From a symbol to its
//! text leads an array, which takes no lock. That array grows by pages, so that nothing in it ever moves.

use std::cmp::Ordering;
use std::hash::BuildHasher;
use std::num::NonZeroU32;
use std::sync::atomic::{self, AtomicU32};
use std::sync::{Mutex, OnceLock, PoisonError};
use std::{fmt, mem};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

/// A name, compared and hashed as one integer. That integer varies between runs, so symbols sort by text.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Symbol(NonZeroU32);

/// Symbols count up from here, and page `n` has the texts of those from `2^n` up to `2^(n+1)`.
const FIRST_SYMBOL: u32 = 1 << 8;
type Page = Box<[OnceLock<&'static str>]>;
static PAGES: [OnceLock<Page>; 32] = [const { OnceLock::new() }; 32];
static NEXT_SYMBOL: AtomicU32 = AtomicU32::new(FIRST_SYMBOL);

/// Threads seldom want the same shard at once.
static SHARDS: [Mutex<Shard>; 32] = [const { Mutex::new(Shard::new()) }; 32];

/// Each lies in a cache line of its own.
#[repr(align(64))]
struct Shard {
    /// A symbol is kept with its text's hash, so that the table can grow without reading the texts.
    symbols: HashTable<(Symbol, ShortHash)>,
    /// Room for further texts.
    spare: &'static mut [u8],
}

/// Half of a text's hash, which keeps an entry at eight bytes.
#[derive(Clone, Copy)]
struct ShortHash(u32);

impl ShortHash {
    /// The table uses both the lowest and the highest bits of a hash.
    fn widened(self) -> u64 {
        (u64::from(self.0) << 32) | u64::from(self.0)
    }
}

impl Symbol {
    pub fn new(text: &str) -> Self {
        let hash = FxBuildHasher.hash_one(text);
        // The upper half of the hash picks the shard, and the lower half the place in it.
        let shard = &SHARDS[(hash >> 32) as usize % SHARDS.len()];
        let mut shard = shard.lock().unwrap_or_else(PoisonError::into_inner);
        shard.intern(text, ShortHash(hash as u32))
    }

    pub fn as_str(self) -> &'static str {
        self.text_slot().get().expect("a symbol's text is set before the symbol is handed out")
    }

    pub(super) const fn number(self) -> u32 {
        self.0.get()
    }

    /// The inverse of [`Self::number`]; 0 is no symbol's.
    pub(super) fn from_number(number: u32) -> Option<Self> {
        NonZeroU32::new(number).map(Self)
    }

    fn fresh(text: &'static str) -> Self {
        let number = NEXT_SYMBOL.fetch_add(1, atomic::Ordering::Relaxed);
        let symbol = Self::from_number(number).expect("memory runs out before the symbols do");
        symbol.text_slot().set(text).expect("each number is given out once");
        symbol
    }

    fn text_slot(self) -> &'static OnceLock<&'static str> {
        let page_number = self.0.ilog2();
        // That is also the number of the page's first symbol.
        let page_length = 1u32 << page_number;
        let page = PAGES[page_number as usize].get_or_init(|| (0..page_length).map(|_| OnceLock::new()).collect());
        &page[(self.0.get() - page_length) as usize]
    }
}

impl Shard {
    /// Spares the table its smallest sizes, which every run would grow through.
    const FIRST_CAPACITY: usize = 28;
    /// Room for texts is allocated in blocks that grow with the table.
    const TEXT_BYTES_PER_SYMBOL: usize = 16;

    const fn new() -> Self {
        Self { symbols: HashTable::new(), spare: &mut [] }
    }

    fn intern(&mut self, text: &str, hash: ShortHash) -> Symbol {
        if let Some(&(symbol, _)) = self.symbols.find(hash.widened(), |(symbol, _)| symbol.as_str() == text) {
            return symbol;
        }
        if self.symbols.is_empty() {
            self.symbols = HashTable::with_capacity(Self::FIRST_CAPACITY);
        }
        let symbol = Symbol::fresh(self.keep(text));
        self.symbols.insert_unique(hash.widened(), (symbol, hash), |(_, hash)| hash.widened());
        symbol
    }

    /// A copy of the text that is never freed.
    fn keep(&mut self, text: &str) -> &'static str {
        if self.spare.len() < text.len() {
            let block_bytes = Self::TEXT_BYTES_PER_SYMBOL * self.symbols.capacity();
            self.spare = vec![0; block_bytes.max(text.len())].leak();
        }
        let (room, spare) = mem::take(&mut self.spare).split_at_mut(text.len());
        self.spare = spare;
        room.copy_from_slice(text.as_bytes());
        str::from_utf8(room).expect("a copy of text is text")
    }
}

impl From<&str> for Symbol {
    fn from(text: &str) -> Self {
        Self::new(text)
    }
}

impl Ord for Symbol {
    fn cmp(&self, other: &Self) -> Ordering {
        if self == other { Ordering::Equal } else { self.as_str().cmp(other.as_str()) }
    }
}

impl PartialOrd for Symbol {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

impl fmt::Debug for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_str().fmt(f)
    }
}

#[cfg(test)]
mod tests {
    use super::Symbol;

    #[test]
    fn threads_agree_on_symbols_and_texts() {
        let texts: Vec<_> = (0..20_000).map(|number| "é".repeat(number % 300) + &number.to_string()).collect();
        let intern_all = || texts.iter().map(|text| Symbol::new(text)).collect::<Vec<_>>();
        std::thread::scope(|scope| {
            let theirs = scope.spawn(intern_all);
            let ours = intern_all();
            assert_eq!(ours, theirs.join().unwrap());
            assert!(ours.iter().zip(&texts).all(|(symbol, text)| symbol.as_str() == text));
        });
    }
}
