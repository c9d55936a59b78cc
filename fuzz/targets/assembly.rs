//! The assembler.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    jtvm_fuzz::check("input.jta", bytes);
});
