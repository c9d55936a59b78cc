//! The binary container, `.jtc`. `docs/container.md` specifies it byte by byte.

mod archive;
mod decode;
mod decode_code;
mod encode;
mod encode_code;
mod envelope;
mod layout;
mod pool;

#[cfg(test)]
mod tests;

pub use archive::Archive;
pub use encode::write;
pub use envelope::without_padding;
pub use layout::MAGIC;

use crate::bytes::Decoded;
use crate::program::Part;

/// Checks and decodes a whole container. Nothing in the result refers to `bytes`.
pub fn read(bytes: &[u8]) -> Decoded<Part> {
    let archive = Archive::open(bytes)?;
    envelope::check_sum(bytes)?;
    archive.decode_all()
}
