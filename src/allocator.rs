//! The executable's allocator: a free list for each size on each thread, fed from chunks that grow into huge pages.
//!
//! Reading a jar and copying the states of a search are mostly small allocations and page faults. mimalloc helps
//! with both only if its first pages are huge too, which costs a short run a sixth of its time, and it copies the
//! VM's heap to grow it. Here a large block is the system's, which moves it without a copy.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::ptr::{self, null_mut};

use memmap2::MmapMut;

const ALIGNMENT: usize = 16;
const LARGEST_BLOCK: usize = 64 << 10;
/// Sizes are rounded up to this many significant bits, which wastes at most an eighth.
const SIGNIFICANT_BITS: u32 = 4;
const SIZE_CLASSES: usize = SizeClass::of_size(LARGEST_BLOCK).index + 1;
/// A thread's first chunk has ordinary pages, so that a small job clears no more memory than it uses.
const FIRST_CHUNK: usize = 4 << 20;
const LATER_CHUNK: usize = 16 << 20;

pub struct Allocator;

#[derive(Clone, Copy, PartialEq, Eq)]
struct SizeClass {
    index: usize,
    bytes: usize,
}

impl SizeClass {
    fn of(layout: Layout) -> Option<Self> {
        (layout.size() <= LARGEST_BLOCK && layout.align() <= ALIGNMENT).then(|| Self::of_size(layout.size()))
    }

    const fn of_size(size: usize) -> Self {
        let last_unit = size.saturating_sub(1) / ALIGNMENT;
        let dropped = (last_unit >> SIGNIFICANT_BITS << 1 | 1).ilog2();
        let kept = last_unit >> dropped;
        Self {
            index: ((dropped as usize) << (SIGNIFICANT_BITS - 1)) + kept,
            bytes: ((kept + 1) << dropped) * ALIGNMENT,
        }
    }
}

/// Chunks are never unmapped, so a block may join the list of whichever thread frees it.
struct Pool {
    /// The first word of a free block is the next one, or null.
    free: [Cell<*mut u8>; SIZE_CLASSES],
    unused: Cell<*mut u8>,
    unused_bytes: Cell<usize>,
}

thread_local! {
    static POOL: Pool = const {
        Pool { free: [const { Cell::new(null_mut()) }; SIZE_CLASSES], unused: Cell::new(null_mut()), unused_bytes: Cell::new(0) }
    };
}

impl Pool {
    fn take(&self, class: SizeClass) -> *mut u8 {
        let block = self.free[class.index].get();
        if !block.is_null() {
            // SAFETY: `dealloc` wrote this word, and nobody has used the block since.
            self.free[class.index].set(unsafe { block.cast::<*mut u8>().read() });
            return block;
        }
        if self.unused_bytes.get() < class.bytes && !self.add_chunk() {
            return null_mut();
        }
        self.unused_bytes.update(|bytes| bytes - class.bytes);
        self.unused.replace(self.unused.get().wrapping_add(class.bytes))
    }

    #[cold]
    fn add_chunk(&self) -> bool {
        let is_first = self.unused.get().is_null();
        let Ok(mut chunk) = MmapMut::map_anon(if is_first { FIRST_CHUNK } else { LATER_CHUNK }) else { return false };
        #[cfg(target_os = "linux")]
        if !is_first {
            // Without huge pages it is only slower.
            let _ = chunk.advise(memmap2::Advice::HugePage);
        }
        self.unused.set(chunk.as_mut_ptr());
        self.unused_bytes.set(chunk.len());
        std::mem::forget(chunk);
        true
    }
}

// SAFETY: a layout always has the same class, or is always the system's. A class's blocks are disjoint parts of
// mappings that last for ever, aligned and at least as large as its layouts, and each is in at most one list.
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        match SizeClass::of(layout) {
            Some(class) => POOL.with(|pool| pool.take(class)),
            None => unsafe { System.alloc(layout) },
        }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        if SizeClass::of(layout).is_none() {
            return unsafe { System.alloc_zeroed(layout) };
        }
        let block = unsafe { self.alloc(layout) };
        if !block.is_null() {
            unsafe { block.write_bytes(0, layout.size()) };
        }
        block
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        match SizeClass::of(layout) {
            Some(class) => unsafe {
                block.cast::<*mut u8>().write(POOL.with(|pool| pool.free[class.index].replace(block)))
            },
            None => unsafe { System.dealloc(block, layout) },
        }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        let wanted = unsafe { Layout::from_size_align_unchecked(size, layout.align()) };
        match (SizeClass::of(layout), SizeClass::of(wanted)) {
            (None, None) => unsafe { System.realloc(block, layout, size) },
            (old, new) if old == new => block,
            _ => unsafe {
                let moved = self.alloc(wanted);
                if !moved.is_null() {
                    ptr::copy_nonoverlapping(block, moved, layout.size().min(size));
                    self.dealloc(block, layout);
                }
                moved
            },
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_class_has_one_size_that_holds_its_layouts() {
        let mut sizes = [None; SIZE_CLASSES];
        for size in 1..=LARGEST_BLOCK {
            let SizeClass { index, bytes } = SizeClass::of_size(size);
            assert!((size..size + ALIGNMENT + size / 8).contains(&bytes) && bytes % ALIGNMENT == 0, "{size}");
            assert_eq!(*sizes[index].get_or_insert(bytes), bytes);
        }
    }

    #[test]
    fn blocks_keep_their_contents_across_sizes_and_threads() {
        let grown = |mark: u8| {
            let mut bytes = vec![0; usize::from(mark)];
            bytes.iter_mut().for_each(|byte| *byte += mark);
            (0..1_000 * usize::from(mark)).for_each(|_| bytes.push(mark));
            bytes.truncate(bytes.len() / 2);
            bytes.shrink_to_fit();
            bytes
        };
        let mut blocks: Vec<_> = std::thread::spawn(move || (0..=255).map(grown).collect()).join().unwrap();
        (0..=255).step_by(2).for_each(|mark| blocks[usize::from(mark)] = grown(mark));
        assert!(blocks.iter().zip(0..=255).all(|(block, mark)| block.iter().all(|&byte| byte == mark)));
    }
}
