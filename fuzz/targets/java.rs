//! The Java parser, and the rest of the compiler on whatever parses.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    jtvm_fuzz::check("Input.java", bytes);
});
