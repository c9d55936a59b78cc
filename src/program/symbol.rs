//! Interned names. Reading a large jar is mostly interning, so the table is compact and a name's text takes no lock.

use std::cmp::Ordering;
use std::hash::BuildHasher;
use std::num::NonZeroU32;
use std::sync::atomic::{self, AtomicU32};
use std::sync::{Mutex, OnceLock, PoisonError};
use std::{fmt, mem};

use rustc_hash::FxBuildHasher;

/// A name, compared and hashed as one integer. That integer varies between runs, so symbols sort by text.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Symbol(NonZeroU32);

/// Symbols count up from here, and page `n` has the texts of those with `n` significant bits.
const FIRST_SYMBOL: u32 = 1 << 8;
type Page = Box<[OnceLock<&'static str>]>;
static PAGES: [OnceLock<Page>; 32] = [const { OnceLock::new() }; 32];
static NEXT_SYMBOL: AtomicU32 = AtomicU32::new(FIRST_SYMBOL);

/// Threads seldom want the same shard at once.
static SHARDS: [Mutex<Shard>; 32] = [const { Mutex::new(Shard { slots: Vec::new(), used: 0, spare: &mut [] }) }; 32];

/// An open-addressing hash table, at most half full.
#[repr(align(64))]
struct Shard {
    /// A symbol and its text's hash.
    slots: Vec<Option<(Symbol, u32)>>,
    used: usize,
    /// Room for further texts.
    spare: &'static mut [u8],
}

impl Symbol {
    pub fn new(text: &str) -> Self {
        let hash = FxBuildHasher.hash_one(text);
        let shard = &SHARDS[(hash >> 32) as usize % SHARDS.len()];
        shard.lock().unwrap_or_else(PoisonError::into_inner).intern(text, hash as u32)
    }

    pub fn as_str(self) -> &'static str {
        self.text().get().expect("a symbol's text is set before the symbol is handed out")
    }

    pub(super) const fn number(self) -> u32 {
        self.0.get()
    }

    /// The inverse of [`Self::number`]; 0 is no symbol's.
    pub(super) fn from_number(number: u32) -> Option<Self> {
        NonZeroU32::new(number).map(Self)
    }

    fn text(self) -> &'static OnceLock<&'static str> {
        let page = self.0.ilog2();
        let texts = PAGES[page as usize].get_or_init(|| (0..1u32 << page).map(|_| OnceLock::new()).collect());
        &texts[(self.0.get() - (1 << page)) as usize]
    }
}

impl Shard {
    fn intern(&mut self, text: &str, hash: u32) -> Symbol {
        if 2 * self.used >= self.slots.len() {
            let larger = vec![None; (2 * self.slots.len()).max(32)];
            for (symbol, hash) in mem::replace(&mut self.slots, larger).into_iter().flatten() {
                *self.slot(hash, |_| false) = Some((symbol, hash));
            }
        }
        if let Some((symbol, _)) = *self.slot(hash, |symbol| symbol.as_str() == text) {
            return symbol;
        }
        let number = NEXT_SYMBOL.fetch_add(1, atomic::Ordering::Relaxed);
        let symbol = Symbol(NonZeroU32::new(number).expect("memory runs out before the symbols do"));
        symbol.text().get_or_init(|| self.keep(text));
        *self.slot(hash, |_| false) = Some((symbol, hash));
        self.used += 1;
        symbol
    }

    /// The slot of the symbol that `is_it` accepts, or else the empty one where it belongs.
    fn slot(&mut self, hash: u32, is_it: impl Fn(Symbol) -> bool) -> &mut Option<(Symbol, u32)> {
        let mask = self.slots.len() - 1;
        let mut index = hash as usize & mask;
        while self.slots[index].is_some_and(|(symbol, other)| other != hash || !is_it(symbol)) {
            index = (index + 1) & mask;
        }
        &mut self.slots[index]
    }

    fn keep(&mut self, text: &str) -> &'static str {
        if self.spare.len() < text.len() {
            self.spare = vec![0; (8 * self.slots.len()).max(text.len())].leak();
        }
        let room;
        (room, self.spare) = mem::take(&mut self.spare).split_at_mut(text.len());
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
        let [theirs, ours] =
            std::thread::scope(|scope| [(); 2].map(|()| scope.spawn(intern_all)).map(|t| t.join().unwrap()));
        assert_eq!(ours, theirs);
        assert!(ours.iter().zip(&texts).all(|(symbol, text)| symbol.as_str() == text));
    }
}
