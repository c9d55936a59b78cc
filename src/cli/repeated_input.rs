//! Standard input for a program that is executed many times.

use std::io::{self, Read};
use std::sync::OnceLock;

use crate::limits;

/// Every execution reads the same input, so it is read once and whole. What cannot be read counts as its end.
#[derive(Default)]
pub struct RepeatedInput {
    bytes: OnceLock<Vec<u8>>,
}

impl RepeatedInput {
    pub fn read(&self, position: usize, target: &mut [u8]) -> usize {
        let bytes = self.bytes.get_or_init(|| {
            let mut bytes = Vec::new();
            let _ = io::stdin().take(limits::FILE_BYTES as u64).read_to_end(&mut bytes);
            bytes
        });
        let mut rest = bytes.get(position..).unwrap_or_default();
        rest.read(target).unwrap_or(0)
    }

    pub fn was_read(&self) -> bool {
        self.bytes.get().is_some()
    }
}
