//! The half of an object's header that holds its monitor.
//!
//! ```text
//! bit  31 ........ 11   10        9         8          7 ... 0
//!      owner + 1        spilled   waiters   entrants   holds
//! ```

use super::ThreadId;
use crate::limits;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct LockWord(pub u32);

const OWNER_SHIFT: u32 = 11;
const OWNER: u32 = LockWord::OWNER;

const _: () = assert!(limits::ALL_THREADS < (OWNER >> OWNER_SHIFT) as usize);

impl LockWord {
    pub const OWNER: u32 = u32::MAX << OWNER_SHIFT;
    pub const HOLDS: u32 = 0xff;
    /// Threads are blocked on entering, so the last exit has to wake one.
    pub(super) const ENTRANTS: u32 = 1 << 8;
    pub const WAITERS: u32 = 1 << 9;
    /// Further holds are counted in the monitor's queues.
    pub(super) const SPILLED: u32 = 1 << 10;

    /// The word of a monitor that this thread owns, without holds or flags.
    pub fn owned_by(thread: ThreadId) -> Self {
        Self((thread.0 + 1) << OWNER_SHIFT)
    }

    pub fn owner(self) -> Option<ThreadId> {
        (self.0 >> OWNER_SHIFT).checked_sub(1).map(ThreadId)
    }

    /// The holds and the flags.
    pub fn without_owner(self) -> u32 {
        self.0 & !OWNER
    }

    pub fn holds(self) -> u32 {
        self.0 & Self::HOLDS
    }

    /// Whether a notification by `me` is allowed, and has nobody to wake.
    #[inline(always)]
    pub fn notifies_nobody(self, me: Self) -> bool {
        self.0 & (OWNER | Self::WAITERS) == me.0
    }

    /// The word after `me` has entered, if that needs nothing but this word.
    #[inline(always)]
    pub fn entered(self, me: Self) -> Option<Self> {
        if self.0 & OWNER == 0 {
            Some(Self(self.0 | me.0 | 1))
        } else if self.0 & OWNER == me.0 && self.holds() != Self::HOLDS {
            Some(Self(self.0 + 1))
        } else {
            None
        }
    }

    /// The word after `me` has left, if that needs nothing but this word.
    #[inline(always)]
    pub fn exited(self, me: Self) -> Option<Self> {
        if self.0 & !Self::WAITERS == me.0 | 1 {
            Some(Self(self.0 & Self::WAITERS))
        } else if self.0 & OWNER == me.0 && self.holds() > 1 {
            Some(Self(self.0 - 1))
        } else {
            None
        }
    }
}
