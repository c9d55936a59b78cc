//! What the fuzz targets share. `tools/fuzz` builds and runs them.

use jtvm::{Input, LoadOptions, VerifyOptions};

/// Whatever loads must verify or be rejected without a panic, and must survive the trip through a container.
/// Returns whether it verified, or `None` if it did not load.
pub fn check(name: &str, bytes: &[u8]) -> Option<bool> {
    let load = |name: &str, bytes: &[u8]| jtvm::load([Input::bytes(name, bytes)], &LoadOptions::default());
    let program = load(name, bytes).ok()?;
    let container = jtvm::compile(&program);
    let again = load("again.jtc", &container).expect("a written container can be read");
    assert!(jtvm::compile(&again) == container, "a container changed by being read and written");
    let mut options = VerifyOptions::default();
    options.guards = jtvm::Guards::Off;
    Some(jtvm::verify(&program, &options).is_ok_and(|verification| verification.ok))
}

/// Repairs a container's length and checksum, so that a mutation reaches the decoder.
pub fn sealed(bytes: &[u8]) -> Vec<u8> {
    let mut file = bytes.to_vec();
    if file.len() >= 20 {
        file[12..16].copy_from_slice(&(bytes.len() as u32).to_le_bytes());
        let checksum = crc32fast::hash(&[&file[..16], &file[20..]].concat());
        file[16..20].copy_from_slice(&checksum.to_le_bytes());
    }
    file
}
