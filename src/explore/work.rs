//! A measure of effort that is the same in every run, so that a search which shares out its budget by it repeats.

use std::ops::{Add, AddAssign, Div, Mul, Sub};

use crate::engine::Machine;

/// Roughly a nanosecond of an optimised build.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug, Default)]
pub struct Work(u64);

impl Work {
    pub const UNLIMITED: Self = Self(u64::MAX);

    pub const fn millis(count: u64) -> Self {
        Self(count * 1_000_000)
    }

    pub fn of_step(fuel: u64, events: usize, threads: usize) -> Self {
        Self(500 + 5 * fuel + 150 * events as u64 + 15 * threads as u64)
    }

    /// Of hashing so many words, and of saving and restoring the state.
    pub fn of_state(words: usize, machine: &Machine) -> Self {
        let threads = machine.state.threads.iter().len();
        Self((3_000 + 8 * words + machine.state.heap.extent() + 500 * threads) as u64)
    }
}

impl Add for Work {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }
}

impl AddAssign for Work {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Sub for Work {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0.saturating_sub(other.0))
    }
}

impl Mul<u64> for Work {
    type Output = Self;

    fn mul(self, factor: u64) -> Self {
        Self(self.0.saturating_mul(factor))
    }
}

impl Div<u64> for Work {
    type Output = Self;

    fn div(self, divisor: u64) -> Self {
        Self(self.0 / divisor)
    }
}
