//! What an instruction may raise, and which exception table entries cover it.

use bitflags::bitflags;
use rustc_hash::FxHashSet;

use super::Rejection;
use crate::limits;
use crate::program::{Code, Handler, Pc, Symbol, names};

bitflags! {
    /// The system exceptions. All flags together stand for any exception at all.
    #[derive(Clone, Copy, PartialEq, Eq, Hash, Debug, Default)]
    pub struct Raises: u16 {
        const NULL_POINTER = 1 << 0;
        const CLASS_CAST = 1 << 1;
        const OUT_OF_MEMORY = 1 << 2;
        const ARITHMETIC = 1 << 3;
        const ARRAY_INDEX = 1 << 4;
        const NEGATIVE_ARRAY_SIZE = 1 << 5;
        const ARRAY_STORE = 1 << 6;
        const ILLEGAL_MONITOR_STATE = 1 << 7;
        /// Whatever a call, a throw or a static initialiser may add; every entry is relevant to it.
        const OTHER = 1 << 8;
    }
}

impl Raises {
    pub fn system_exceptions() -> [(Self, Symbol); 8] {
        [
            (Self::NULL_POINTER, names::null_pointer()),
            (Self::CLASS_CAST, names::class_cast()),
            (Self::OUT_OF_MEMORY, names::out_of_memory()),
            (Self::ARITHMETIC, names::arithmetic()),
            (Self::ARRAY_INDEX, names::array_index()),
            (Self::NEGATIVE_ARRAY_SIZE, names::negative_array_size()),
            (Self::ARRAY_STORE, names::array_store()),
            (Self::ILLEGAL_MONITOR_STATE, names::illegal_monitor_state()),
        ]
    }
}

/// An exception table entry with what its class means.
pub struct HandlerEntry<'p> {
    pub handler: &'p Handler,
    /// The exceptions that make it relevant.
    catches: Raises,
    pub catches_everything: bool,
}

impl HandlerEntry<'_> {
    /// An entry for `Any` is relevant even to an instruction that raises nothing.
    pub fn is_relevant_to(&self, raises: Raises) -> bool {
        self.handler.class.is_none() || self.catches.intersects(raises)
    }
}

/// A run of instructions that the same entries cover.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Segment(usize);

#[derive(Default)]
pub struct HandlerTable<'p> {
    entries: Vec<HandlerEntry<'p>>,
    /// The first instruction of each segment, ascending.
    starts: Vec<Pc>,
    /// The entries that cover each segment, in table order.
    covering: Vec<Vec<u32>>,
    targets: FxHashSet<Pc>,
}

impl<'p> HandlerTable<'p> {
    pub fn new(code: &'p Code, mut catches: impl FnMut(Symbol) -> Raises) -> Result<Self, Rejection> {
        if code.handlers.is_empty() {
            return Ok(Self::default());
        }
        let mut starts: Vec<_> = code.handlers.iter().flat_map(|handler| [handler.from, handler.to]).collect();
        starts.sort_unstable();
        starts.dedup();
        let position = |pc| starts.partition_point(|&start| start < pc);
        let segments = |handler: &Handler| position(handler.from)..position(handler.to);
        let overlaps: usize = code.handlers.iter().map(|handler| segments(handler).len()).sum();
        if overlaps > limits::HANDLER_OVERLAPS {
            return Err(Rejection::limit("overlaps between exception table entries", limits::HANDLER_OVERLAPS));
        }
        let mut covering = vec![Vec::new(); starts.len()];
        for (index, handler) in (0..).zip(&code.handlers) {
            for segment in segments(handler) {
                covering[segment].push(index);
            }
        }
        let entry = |handler: &'p Handler| HandlerEntry {
            handler,
            catches: handler.class.map_or(Raises::all(), &mut catches),
            catches_everything: handler.class.is_none_or(|class| class == names::throwable()),
        };
        let targets = code.handlers.iter().map(|handler| handler.target).collect();
        Ok(Self { entries: code.handlers.iter().map(entry).collect(), starts, covering, targets })
    }

    pub fn is_target(&self, pc: Pc) -> bool {
        self.targets.contains(&pc)
    }

    /// The instruction at which the segment after that of `pc` starts, or one beyond the code.
    pub fn next_boundary(&self, pc: Pc) -> Pc {
        self.starts.get(self.starts.partition_point(|&start| start <= pc)).copied().unwrap_or(Pc(u32::MAX))
    }

    pub fn segment(&self, pc: Pc) -> Option<Segment> {
        self.starts.partition_point(|&start| start <= pc).checked_sub(1).map(Segment)
    }

    pub fn covering(&self, segment: Segment) -> impl ExactSizeIterator<Item = &HandlerEntry<'p>> {
        self.covering[segment.0].iter().map(|&index| &self.entries[index as usize])
    }
}
