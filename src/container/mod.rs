//! The binary container, `.jtc`. `docs/container.md` specifies it byte by byte.
//!
//! A container is an `envelope` of sections, and each section is a `table` of entries. An `Encoder` and a `Decoder`
//! hold the constant pool, and go through a class's declarations (`encode`, `decode`) and its code.

mod archive;
mod decode;
mod decode_code;
mod decoder;
mod encode;
mod encode_code;
mod encoder;
mod envelope;
mod layout;
mod primitives;
mod table;

#[cfg(test)]
mod tests;

pub use archive::Archive;
pub use encode::{write, write_for_lazy_reading};
pub use envelope::without_padding;
pub use layout::MAGIC;

use crate::bytes::Decoded;
use crate::program::Part;

/// Checks and decodes a whole container. Nothing in the result refers to `bytes`.
pub fn read(bytes: &[u8]) -> Decoded<Part> {
    let archive = Archive::open(bytes)?;
    envelope::verify_checksum(bytes)?;
    archive.decode_all()
}
