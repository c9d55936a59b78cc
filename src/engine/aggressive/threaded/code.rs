//! The threaded code of one function, how it maps back to register code, and the few ways in which it is patched.

use std::cell::Cell;
use std::num::NonZeroUsize;

use super::calls::Receivers;
use super::control::{self, Leave};
use super::dispatch::{Exit, Handler, handler};
use crate::engine::aggressive::ir::{Label, Number, Op, Slot};
use crate::heap::ClassId;

/// The place of a word of threaded code.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
#[repr(transparent)]
pub struct Address(NonZeroUsize);

impl Address {
    pub(super) fn of(pointer: *const u64) -> Self {
        Self::from_link(pointer as usize as u64)
    }

    pub(super) fn pointer(self) -> *const u64 {
        self.0.get() as *const u64
    }

    pub fn from_link(link: u64) -> Self {
        Self(NonZeroUsize::new(link as usize).unwrap_or(NonZeroUsize::MAX))
    }

    pub fn to_link(self) -> u64 {
        self.0.get() as u64
    }

    /// The word before, which for a link is the last of its call.
    pub fn previous(self) -> Self {
        Self::from_link(self.to_link() - 8)
    }
}

/// The slots of which the two accumulators hold copies.
#[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
pub struct Accumulators {
    pub integer: Option<Slot>,
    pub double: Option<Slot>,
}

impl Accumulators {
    /// What they hold once this operation has completed.
    pub(super) fn after(mut self, op: &Op) -> Self {
        if matches!(op, Op::Call(_) | Op::Initialize { .. }) {
            self = Self::default();
        }
        let Some((target, number)) = op.written() else { return self };
        let unless_overwritten = |held: Option<Slot>| held.filter(|&slot| slot != target);
        if number == Number::Double {
            Self { integer: unless_overwritten(self.integer), double: Some(target) }
        } else {
            Self { integer: Some(target), double: unless_overwritten(self.double) }
        }
    }
}

pub struct ThreadedCode {
    /// Cells, since calls are linked and checks removed while the code is in use.
    pub(super) words: Box<[Cell<u64>]>,
    /// For each instruction of the register code: its first word, and what the accumulators hold before it.
    pub(super) starts: Vec<u32>,
    pub(super) accumulators: Vec<Accumulators>,
    /// For each label, its instruction.
    pub(super) labels: Vec<u32>,
}

impl ThreadedCode {
    /// What a thread's first frame returns to: the end of a call whose frame and target are slot 0.
    pub fn thread_end() -> Self {
        let words = [0, word(handler::<Leave<{ Exit::ThreadEnded as u8 }>>())].map(Cell::new);
        Self { words: words.into(), starts: vec![1], accumulators: Vec::new(), labels: Vec::new() }
    }

    pub fn address(&self, instruction: usize) -> Address {
        Address::of(self.words.as_ptr().wrapping_add(self.starts[instruction] as usize).cast())
    }

    pub fn instruction_of(&self, label: Label) -> usize {
        self.labels[label.index()] as usize
    }

    /// The instruction that a word of this code belongs to. Labels take no room, so it is never one.
    pub fn instruction_at(&self, address: Address) -> usize {
        let word = (address.0.get() - self.words.as_ptr().addr()) / size_of::<u64>();
        self.starts.partition_point(|&start| start as usize <= word) - 1
    }

    pub fn accumulators(&self, instruction: usize) -> Accumulators {
        self.accumulators[instruction]
    }

    /// Makes a direct call of a method with code go to this entry, and says whether that is a change.
    pub fn link_call(&self, instruction: usize, entry: Address) -> bool {
        let callee = &self.words[self.starts[instruction] as usize + 1];
        let before = callee.replace(entry.to_link());
        before != entry.to_link()
    }

    /// Notes a receiver of a virtual call that profiles, and says whether that is news.
    pub fn note_receiver(&self, instruction: usize, class: ClassId) -> bool {
        let cell = &self.words[self.starts[instruction] as usize + 1];
        let seen = Receivers(bytemuck::cast(cell.get()));
        let is_new = !seen.admit(class);
        if is_new {
            cell.set(bytemuck::cast(seen.with(class).0));
        }
        is_new
    }

    /// Turns an unobserved `Initialize` into nothing, unless its handler has given way to another.
    pub fn skip_initialization(&self, instruction: usize) {
        let first = &self.words[self.starts[instruction] as usize];
        if first.get() != word(handler::<Leave<{ Exit::MachineCode as u8 }>>()) {
            first.set(word(handler::<control::Skip<2>>()));
        }
    }

    /// Sends a thread that comes to this label to the function's replacement.
    pub fn mark_replaced(&self, label: Label) {
        let start = self.starts[self.instruction_of(label)];
        self.words[start as usize].set(word(handler::<Leave<{ Exit::Replaced as u8 }>>()));
    }
}

/// What it takes to undo [`ThreadedCode::mark_native`].
#[cfg(native_tier)]
pub struct Patch {
    instruction: usize,
    handler: u64,
}

#[cfg(native_tier)]
impl ThreadedCode {
    /// Sends a thread that comes to the label at this instruction to machine code.
    pub fn mark_native(&self, instruction: usize) -> Patch {
        let leave = word(handler::<Leave<{ Exit::MachineCode as u8 }>>());
        Patch { instruction, handler: self.words[self.starts[instruction] as usize].replace(leave) }
    }

    /// Gives the address that was marked.
    pub fn undo(&self, patch: Patch) -> Address {
        self.words[self.starts[patch.instruction] as usize].set(patch.handler);
        self.address(patch.instruction)
    }

    /// Of a virtual call that profiles.
    pub fn address_of_receivers(&self, instruction: usize) -> Address {
        Address::of(self.address(instruction).pointer().wrapping_add(1))
    }
}

pub(super) fn word(handler: Handler) -> u64 {
    handler as usize as u64
}
