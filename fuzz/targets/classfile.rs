//! The readers of class files and jars.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    jtvm_fuzz::check("Input.class", bytes);
});
