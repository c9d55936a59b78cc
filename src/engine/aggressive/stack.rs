//! A thread's stack: a vector of slots and two positions. Nothing in it points into it, so it can grow and be copied.

use super::functions::{Functions, Site};
use super::ir::Slot;
use super::simplify::SMALL_FRAME;
use super::threaded::{Accumulators, Address};
use crate::engine::{Frame, VmException};
use crate::limits;

const FIRST_CALL_LIMIT: usize = 32;
/// Past this a call overflows the stack, however few its frames.
const MAX_SLOTS: usize = 64 << 20;
/// A longer stack is not worth copying at every wait.
const MAX_TRIMMED_SLOTS: usize = 1024;

#[derive(Clone)]
pub struct Stack {
    /// Reaches at least [`SMALL_FRAME`] slots past `call_limit`, and never shrinks, counting the trimmed ones.
    pub(super) slots: Vec<u64>,
    /// The unused slots that were cut off while the thread rests.
    trimmed: usize,
    /// A frame may begin here at the latest. It is raised only after the frames have been counted.
    pub(super) call_limit: usize,
    /// The first slot of the running function's frame.
    pub(super) frame: usize,
    pub(super) ip: Address,
    /// Whether the thread stands at the label before `ip`'s instruction, where the label's map holds.
    pub(super) at_label: bool,
    pub(super) accumulators: Accumulators,
    /// The link of the first frame.
    bottom: Address,
}

/// A frame of the stack, which with inlining stands for several of the program's.
#[derive(Clone, Copy)]
pub(super) struct Activation<'a, 'p> {
    pub site: Site<'a, 'p>,
    pub frame: usize,
    /// The slots from here on, counted from `frame`, belong to the callee.
    pub end: usize,
}

impl Stack {
    pub(super) fn new(entry: Address, bottom: Address, argument: u64) -> Self {
        let mut slots = vec![0; FIRST_CALL_LIMIT + SMALL_FRAME];
        slots[..2].copy_from_slice(&[argument, bottom.to_link()]);
        let accumulators = Accumulators::default();
        Self {
            slots,
            trimmed: 0,
            call_limit: FIRST_CALL_LIMIT,
            frame: 0,
            ip: entry,
            at_label: true,
            accumulators,
            bottom,
        }
    }

    pub(super) fn get(&self, slot: Slot) -> u64 {
        self.slots[self.frame + slot.index()]
    }

    pub(super) fn set(&mut self, slot: Slot, value: u64) {
        self.slots[self.frame + slot.index()] = value;
    }

    pub(super) fn go_to_label(&mut self, address: Address) {
        self.ip = address;
        self.at_label = true;
        self.accumulators = Accumulators::default();
    }

    pub(super) fn go_to(&mut self, site: Site) {
        let code = &site.function.code;
        self.ip = code.address(site.index);
        self.at_label = false;
        self.accumulators = code.accumulators(site.index);
    }

    /// Leaves the running function's frame for its caller's, and gives the call. `None` if it was the first.
    pub(super) fn pop_frame<'a, 'p>(&mut self, functions: &'a Functions<'p>, link: Address) -> Option<Site<'a, 'p>> {
        if link == self.bottom {
            return None;
        }
        let call = functions.site(link.previous());
        self.frame -= call.callee_frame();
        Some(call)
    }

    /// Makes the stack reach this many slots past the start of the frame.
    pub(super) fn reserve(&mut self, slots: usize) {
        self.slots.resize(self.slots.len().max(self.frame + slots), 0);
    }

    /// Cuts off the slots past the running function's frame. No code may run on it before [`Self::untrim`].
    pub(super) fn trim(&mut self, functions: &Functions) {
        let used = self.frame + self.top(functions).site.function.registers.frame_slots;
        if used < self.slots.len() && self.slots.len() <= MAX_TRIMMED_SLOTS {
            self.trimmed += self.slots.len() - used;
            // A copy leaves the whole block to the next thread, where shrinking it would leave a fragment.
            self.slots = self.slots[..used].to_vec();
        }
    }

    pub(super) fn untrim(&mut self) {
        if self.trimmed > 0 {
            self.slots.reserve_exact(self.trimmed);
            self.slots.resize(self.slots.len() + self.trimmed, 0);
            self.trimmed = 0;
        }
    }

    /// Makes room for a frame that begins at this slot of the current one.
    pub(super) fn make_room_for_call(&mut self, functions: &Functions, frame: Slot) -> Result<(), VmException> {
        let start = self.frame + frame.index();
        if start <= self.call_limit {
            return Ok(());
        }
        if start > MAX_SLOTS || self.activations(functions).nth(limits::CALL_DEPTH).is_some() {
            return Err(VmException::stack_overflow());
        }
        let limit = 2 * start;
        let more = (limit + SMALL_FRAME).saturating_sub(self.slots.len());
        self.slots.try_reserve(more).map_err(|_| VmException::stack_overflow())?;
        self.slots.resize(self.slots.len() + more, 0);
        self.call_limit = limit;
        Ok(())
    }

    /// Innermost first.
    pub(super) fn activations<'a, 'p>(&self, functions: &'a Functions<'p>) -> impl Iterator<Item = Activation<'a, 'p>> {
        std::iter::successors(Some(self.top(functions)), move |&callee| self.caller(functions, callee))
    }

    pub(super) fn top<'a, 'p>(&self, functions: &'a Functions<'p>) -> Activation<'a, 'p> {
        let site = functions.site(self.ip);
        Activation {
            site: Site { index: site.index - usize::from(self.at_label), ..site },
            frame: self.frame,
            end: usize::MAX,
        }
    }

    pub(super) fn caller<'a, 'p>(
        &self,
        functions: &'a Functions<'p>,
        callee: Activation,
    ) -> Option<Activation<'a, 'p>> {
        let link = Address::from_link(self.slots[callee.frame + callee.site.function.registers.link.index()]);
        if link == self.bottom {
            return None;
        }
        let site = functions.site(link.previous());
        let end = site.callee_frame();
        Some(Activation { site, frame: callee.frame - end, end })
    }

    pub(super) fn frames(&self, functions: &Functions) -> impl Iterator<Item = Frame> {
        self.activations(functions).flat_map(|activation| activation.site.frames())
    }
}

impl Activation<'_, '_> {
    /// The places in the stack of the slots that hold references, and of those that hold anything else.
    pub fn references(self) -> impl Iterator<Item = usize> {
        self.own(&self.site.map().references)
    }

    pub fn primitives(self) -> impl Iterator<Item = usize> {
        self.own(&self.site.map().primitives)
    }

    fn own(self, slots: &fixedbitset::FixedBitSet) -> impl Iterator<Item = usize> {
        let frame = self.frame;
        let end = self.end;
        slots.ones().take_while(move |&slot| slot < end).map(move |slot| frame + slot)
    }
}
