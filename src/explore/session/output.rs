//! What an execution has printed so far, with a running hash, so that a fingerprint need not read it all again.

pub struct Output {
    bytes: Vec<u8>,
    hash: u128,
}

/// A point that the output can be cut back to.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    length: usize,
    hash: u128,
}

impl Output {
    pub(super) fn new() -> Self {
        // From a hash of 0, zero bytes would leave no trace.
        Self { bytes: Vec::new(), hash: 1 }
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    pub fn hash(&self) -> u128 {
        self.hash
    }

    pub(super) fn append(&mut self, bytes: &[u8]) {
        const MULTIPLIER: u128 = 0x2360_ed05_1fc6_5da4_4385_df64_9fcc_f645;
        for &byte in bytes {
            self.hash = (self.hash ^ (self.hash >> 64) ^ u128::from(byte)).wrapping_mul(MULTIPLIER);
        }
        self.bytes.extend_from_slice(bytes);
    }

    pub(super) fn mark(&self) -> Mark {
        Mark { length: self.bytes.len(), hash: self.hash }
    }

    pub(super) fn cut_back_to(&mut self, mark: Mark) {
        self.bytes.truncate(mark.length);
        self.hash = mark.hash;
    }
}
